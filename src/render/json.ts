import { visible } from "../model/text.js";

/** JSON that is also inert on a terminal: `JSON.stringify` leaves C1 controls and direction overrides as they are. */
export function renderJson(value: unknown, indent = 2): string {
  return `${JSON.stringify(value, undefined, indent).replace(/[^\n -~]+/g, visible)}\n`;
}
