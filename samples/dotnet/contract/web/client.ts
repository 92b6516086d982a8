async function get<T>(path: string): Promise<T> {
  const response = await fetch(`/api${path}`);
  return (await response.json()) as T;
}

// The server calls it totalPrice, and sends its enum as a number.
export interface Order {
  id: string;
  placedAt: string;
  total: number;
  status: "Open" | "Paid";
}

export const getOrder = (id: string) => get<Order>(`/orders/${id}`);

// The server sends customerId as a number.
export const getCustomer = (id: string) =>
  get<{ customerId: string; name: string; tags: string[] }>(`/customers/${id}`);

export const getStock = () => get<{ sku: string; quantity: number; reserved: boolean | null }>("/stock");

export const getHealth = () => get<{ status: string; details: string[] }>("/health");
