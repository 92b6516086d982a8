const trail: string[] = [];

export function audit(event: { userId: string; action: string; at: Date }): void {
  trail.push(`${event.at.toISOString()} ${event.userId} ${event.action}`);
}
