const archive: string[] = [];

export function archiveEvent(event: { userID: string; action: string; at: Date }): void {
  archive.push(JSON.stringify(event));
}

export function reminder(order: { paid: boolean; id: string; total: number }): string | undefined {
  return order.paid ? undefined : `Order ${order.id} is still open: ${order.total / 100}`;
}
