export function pageLink(query: { page: number; pageSize: number; search?: string }): string {
  return `?page=${query.page}&size=${query.pageSize}&q=${encodeURIComponent(query.search ?? "")}`;
}

export function orderRow(order: { id: string; total: string; paid: boolean }): string {
  return `${order.id}: ${order.total.padStart(8)} ${order.paid ? "paid" : "open"}`;
}

export function addressLabel(address: { street: string; city: string; zip: string }): string {
  return `${address.street}, ${address.zip} ${address.city}`;
}
