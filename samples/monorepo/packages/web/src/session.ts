function currentSession(): unknown {
  return { name: "guest", visits: 0 };
}

export function greeting(): string {
  const session = currentSession() as { displayName: string; visits: number };
  return `Hello, ${session.displayName}`;
}
