import { createHash } from "node:crypto";
import { readString } from "./attributes.js";
import { attributesOf } from "./definitions.js";
import type { Metadata } from "./metadata.js";

export interface Identity {
  readonly name: string;
  readonly version: string;
  readonly culture: string;
  /** Empty unless it has a strong name. */
  readonly publicKeyToken: Buffer;
  readonly retargetable: boolean;
}

const FLAGS = { wholeKey: 0x001, retargetable: 0x100 } as const;

/** Of the AssemblyRef `row`, or without one of the assembly itself. */
export function identityOf(metadata: Metadata, reference?: number): Identity {
  const [table, row] = reference === undefined ? (["Assembly", 1] as const) : (["AssemblyRef", reference] as const);
  const flags = metadata.number(table, row, "flags");
  const key = metadata.blob(table, row, "key").bytes;
  const isToken = key.length === 0 || (table === "AssemblyRef" && !(flags & FLAGS.wholeKey));
  return {
    name: metadata.string(table, row, "name"),
    version: (["major", "minor", "build", "revision"] as const)
      .map((part) => metadata.number(table, row, part))
      .join("."),
    culture: metadata.string(table, row, "culture"),
    publicKeyToken: isToken ? key : createHash("sha1").update(key).digest().subarray(-8).reverse(),
    retargetable: (flags & FLAGS.retargetable) !== 0,
  };
}

/** A netmodule is part of whichever assembly links it, and so has no identity. */
export function isNetmodule(metadata: Metadata): boolean {
  return metadata.count("Assembly") === 0;
}

export function ownName(metadata: Metadata): string {
  return metadata.string(isNetmodule(metadata) ? "Module" : "Assembly", 1, "name");
}

/** As `Assembly.FullName` prints it. */
export function displayName({ name, version, culture, publicKeyToken, retargetable }: Identity): string {
  return [
    name.replace(/[\\,='"]/g, "\\$&"),
    `Version=${version}`,
    `Culture=${culture || "neutral"}`,
    `PublicKeyToken=${publicKeyToken.toString("hex") || "null"}`,
    ...(retargetable ? ["Retargetable=Yes"] : []),
  ].join(", ");
}

/** The rows of the assembly's `InternalsVisibleTo` attributes. */
export function friendAttributes(metadata: Metadata): readonly number[] {
  const assembly = { table: "Assembly", row: 1 } as const;
  return attributesOf(metadata, assembly, "System.Runtime.CompilerServices.InternalsVisibleToAttribute");
}

export function friendsOf(metadata: Metadata): string[] {
  return friendAttributes(metadata).flatMap((row) => {
    const value = metadata.blob("CustomAttribute", row, "value");
    value.skip(2);
    return readString(value) ?? [];
  });
}
