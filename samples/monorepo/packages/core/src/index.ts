export type { Address, Customer } from "./customer.js";
export { add, type Money } from "./money.js";
