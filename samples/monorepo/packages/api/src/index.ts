export { audit } from "./audit.js";
export { getCustomer, listCustomers } from "./customers.js";
export { getOrder, listOrders, refund } from "./orders.js";
