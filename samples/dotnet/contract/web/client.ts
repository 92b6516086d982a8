declare function get<T>(url: string): Promise<T>;

export const getOrder = (id: string) =>
  get<{
    id: string;
    placedAt: string;
    total: number;
    paid: boolean | null;
    lines: { sku: string; quantity: number }[];
  }>(`/orders/${id}`);

// The server sends customerId as a number.
export const getCustomer = (id: string) =>
  get<{ customerId: string; name: string; tags: string[] }>(`/customers/${id}`);

export const getHealth = () => get<{ status: string; details: string[] }>("/health");
