import type { Contracts } from "../../../model/table/contracts.js";
import type { Reader } from "../reader.js";

/** A framework. It gives the routes and mounts that one file declares, and rules most files out at a glance. */
export type Server = (reader: Reader) => Contracts;
