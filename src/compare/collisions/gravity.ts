/** Whether the copies of an inline type are worth a failed build. An error is what a maintainer would fix today. */
import type { Site } from "../../model/table/table.js";
import { conceptOf } from "../evidence/words.js";
import type { Duplicate } from "./duplicates.js";
import { packagesOf } from "./noise.js";
import { functionOf, isOneParameter, type Weighed } from "./weigh-shapes.js";

export type Gravity = "error" | "warning" | "none";

/** For copies that could import one type. */
export function gravityOf({ candidates: [{ members }], copies }: Duplicate, { tie, weight, worth }: Weighed): Gravity {
  if (worth !== "finding") return "none";
  const sites = copies.map(({ site }) => site);
  /** In rare member names that need no longer be written. */
  const saved = weight * (sites.length - 1);
  const inOneFile = sites.every(({ file }) => file === sites[0]?.file);
  const isGeneric = hasGenericHolder(sites);
  const isUniform = saved >= 4 && ((isOneParameter(sites) && !isGeneric) || (inOneFile && sites.every(isConstant)));
  const isDirect = tie?.kind === "flow" || (tie?.kind !== "rare-names" && !isGeneric);

  if (members.length === 2) {
    if ((isUniform && packagesOf(copies) === 1) || (isDirect && sites.length >= 5)) return "error";
    return tie?.kind === "flow" && sites.length >= 4 ? "warning" : "none";
  }
  if (isUniform) return "error";
  // Within one function, the compiler keeps a few short ones in step.
  if (sites.length <= 3 && members.length === 3 && new Set(sites.map(functionOf)).size === 1) return "none";
  // Three short lines, or a few variables inside functions, are quicker to read than a name.
  const isFew = sites.length <= 3 && (members.length === 3 || sites.every(isLocal));
  if (isFew) return tie?.kind === "flow" && saved >= 6 ? "error" : "warning";
  // Rare names alone are a weaker tie, so they need more members, more copies, or one file.
  const isPlain = isDirect
    ? saved >= (members.length > 3 ? 4 : 4.4)
    : saved >= 6 && (members.length > 3 || sites.length > 4 || inOneFile);
  return isPlain ? "error" : "warning";
}

/** For copies that could not: they are no error while they agree. */
export function gravityApart(
  { candidates: [{ members }], copies }: Duplicate,
  { tie, weight, worth }: Weighed,
): Gravity {
  const isOneThing = weight >= 4 || (tie?.kind === "name" && isOneParameter(copies.map(({ site }) => site)));
  return worth === "finding" && members.length > 2 && isOneThing ? "warning" : "none";
}

/** Each function has `options` of its own, so that they are all called so says little. */
function hasGenericHolder([first]: readonly Site[]): boolean {
  const holder = first?.holder ?? "";
  return holder.length > 1 && !holder.includes("()") && conceptOf(holder) === undefined;
}

function isConstant({ role, owner }: Site): boolean {
  return role === "variable" && !owner.includes(" > ");
}

function isLocal({ role, owner }: Site): boolean {
  return role === "variable" && owner.includes(" > ");
}
