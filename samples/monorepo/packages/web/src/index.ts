export { addressLabel, orderRow, pageLink } from "./format.js";
export { greeting } from "./session.js";
