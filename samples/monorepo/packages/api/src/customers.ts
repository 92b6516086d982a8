import type { Customer } from "@acme/core";

const customers: Customer[] = [];

export function listCustomers(query: { page: number; pageSize: number; search?: string }): Customer[] {
  const matches = customers.filter((customer) => customer.email.includes(query.search ?? ""));
  return matches.slice(query.page * query.pageSize, (query.page + 1) * query.pageSize);
}

export function getCustomer(id: string) {
  const customer = customers.find((candidate) => candidate.id === id);
  return customer && { email: customer.email, location: { city: customer.address.city, zip: customer.address.zip } };
}
