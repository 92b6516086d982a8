export interface Order {
  id: number;
  total: number;
  placedAt: string;
}

async function request<T>(method: string, path: string, body?: unknown): Promise<T> {
  const headers = { "content-type": "application/json" };
  const response = await fetch(`/api${path}`, { method, headers, body: JSON.stringify(body) });
  if (!response.ok) throw new Error(response.statusText);
  return response.json();
}

export const listOrders = () => request<{ orders: { id: number; item: string }[] }>("GET", "/orders");
export const getOrder = (id: number) => request<Order>("GET", `/orders/${id}`);
export const placeOrder = (item: string, cents: number) => request<{ id: number }>("POST", "/orders", { item, cents });
