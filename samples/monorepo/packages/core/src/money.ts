export interface Money {
  cents: number;
  currency: "EUR" | "USD";
}

export function add(a: Money, b: Money): Money {
  return { cents: a.cents + b.cents, currency: a.currency };
}
