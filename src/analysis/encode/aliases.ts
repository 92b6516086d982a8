import { ts } from "ts-morph";
import { objectFlagsOf, symbolOfType } from "../internals.js";
import { bodyOfAlias, referencedName, resolvedSymbolAt } from "../syntax.js";

/** Decides which aliases are named types and which are seen through. */
export class Aliases {
  private readonly recursive = new Map<ts.Symbol, boolean>();
  private readonly mentions = new Map<ts.Symbol, ts.Symbol[]>();

  constructor(private readonly checker: ts.TypeChecker) {}

  /** The alias that identifies a type, if one does. */
  nameOf(type: ts.Type): ts.Symbol | undefined {
    const alias = type.aliasSymbol;
    if (!alias) return undefined;
    if (this.isTransparent(type)) return this.isRecursive(alias) ? alias : undefined;
    // An alias of `Box<string>` is that instantiation of the interface.
    return objectFlagsOf(type) & (ts.ObjectFlags.Reference | ts.ObjectFlags.ClassOrInterface) ||
      type.flags & ts.TypeFlags.EnumLike
      ? undefined
      : alias;
  }

  private isTransparent(type: ts.Type): boolean {
    if (type.isUnion() || this.checker.isArrayType(type) || this.checker.isTupleType(type)) return true;
    const node = symbolOfType(type)?.declarations?.[0];
    return (
      node !== undefined && (ts.isFunctionTypeNode(node) || ts.isConstructorTypeNode(node) || ts.isJSDocSignature(node))
    );
  }

  /** Seeing through `type Json = string | Json[]` would never end, so it stands by its name. */
  private isRecursive(alias: ts.Symbol): boolean {
    let answer = this.recursive.get(alias);
    if (answer === undefined) {
      const reached = new Set(this.mentionsOf(alias));
      for (const other of reached) for (const next of this.mentionsOf(other)) reached.add(next);
      this.recursive.set(alias, (answer = reached.has(alias)));
    }
    return answer;
  }

  /** The aliases that seeing through this one leads to. */
  private mentionsOf(alias: ts.Symbol): ts.Symbol[] {
    const known = this.mentions.get(alias);
    if (known) return known;
    const found: ts.Symbol[] = [];
    const visit = (node: ts.Node): void => {
      const name = referencedName(node);
      const target = name && resolvedSymbolAt(this.checker, name);
      if (target && target.flags & ts.SymbolFlags.TypeAlias) found.push(target);
      ts.forEachChild(node, visit);
    };
    for (const declaration of alias.declarations ?? []) {
      const body = bodyOfAlias(declaration);
      if (body && !ts.isTypeLiteralNode(body) && !ts.isMappedTypeNode(body) && !ts.isIntersectionTypeNode(body))
        visit(body);
    }
    this.mentions.set(alias, found);
    return found;
  }
}
