import type { Money } from "@acme/core";

const orders = new Map<string, Money>();

export function listOrders(query: { page: number; pageSize: number; search?: string }): string[] {
  const matches = [...orders.keys()].filter((id) => id.startsWith(query.search ?? ""));
  return matches.slice(query.page * query.pageSize, (query.page + 1) * query.pageSize);
}

export function getOrder(id: string): { id: string; total: number; paid: boolean } {
  return { id, total: orders.get(id)?.cents ?? 0, paid: orders.has(id) };
}

export function refund(cents: number, currency: Money["currency"]): Money {
  return { currency, cents: -cents };
}
