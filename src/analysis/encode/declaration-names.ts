import { ts } from "ts-morph";
import type { Declaration } from "../../model/types/types.js";
import { splitSpecifier } from "../../workspace/packages/manifest.js";
import { symbolOfNode } from "../internals.js";
import type { PackageIndex } from "../program/package-index.js";
import { isLibFile } from "../program/standard-library.js";
import { compareNodes, declaredNameOf } from "../syntax.js";

/** Names each symbol by where it is declared, never by how a use spells it. */
export class Declarations {
  private readonly known = new Map<ts.Symbol, Declaration>();
  private readonly locals = new Map<ts.SourceFile, Map<ts.Symbol | undefined, string>>();

  constructor(private readonly packageIndex: Pick<PackageIndex, "identityOf">) {}

  of(symbol: ts.Symbol): Declaration {
    let declaration = this.known.get(symbol);
    if (!declaration) this.known.set(symbol, (declaration = this.identify(symbol)));
    return declaration;
  }

  moduleOf(source: ts.SourceFile): Omit<Declaration, "name"> {
    return this.packageIndex.identityOf(source.fileName);
  }

  private identify(symbol: ts.Symbol): Declaration {
    const node = mainDeclarationOf(symbol);
    if (!node) return { package: "", module: "", name: symbol.name };
    const source = node.getSourceFile();
    const owner = this.packageIndex.identityOf(source.fileName);
    if (ts.isSourceFile(node)) return { ...owner, name: `import("${owner.module}")` };

    const name = isLocal(node) ? this.localName(node, source) : qualifiedName(node);
    const outer = ts.findAncestor(node, isModuleBoundary);
    if (outer && ts.isStringLiteral(outer.name)) {
      const [pkg, subpath] = splitSpecifier(outer.name.text);
      return pkg.startsWith(".") ? { ...owner, name } : { package: pkg, module: subpath.slice(2) || "index", name };
    }
    const isGlobal = outer !== undefined || (symbolOfNode(source) === undefined && !isLocal(node));
    return { package: owner.package, module: isGlobal ? "" : owner.module, name };
  }

  /** Two blocks of one function may each declare a `Row`. The second is `Row~2`. */
  private localName(node: ts.Declaration, source: ts.SourceFile): string {
    let names = this.locals.get(source);
    if (!names) {
      const found = (names = new Map<ts.Symbol | undefined, string>());
      const uses = new Map<string, number>();
      const visit = (child: ts.Node): void => {
        const symbol = declaresType(child) ? symbolOfNode(child) : undefined;
        if (symbol && !found.has(symbol) && isLocal(child)) {
          const name = qualifiedName(child);
          const ordinal = (uses.get(name) ?? 0) + 1;
          uses.set(name, ordinal);
          found.set(symbol, name.includes(".") && ordinal === 1 ? name : `${name}~${ordinal}`);
        }
        ts.forEachChild(child, visit);
      };
      visit(source);
      this.locals.set(source, found);
    }
    return names.get(symbolOfNode(node)) ?? qualifiedName(node);
  }
}

/** Of merged declarations, the one that was there first: the library's, or else one that augments nothing. */
export function mainDeclarationOf(symbol: ts.Symbol): ts.Declaration | undefined {
  const all = symbol.declarations ?? [];
  if (all.length <= 1) return all[0];
  const rank = (node: ts.Node): number =>
    isLibFile(node.getSourceFile().fileName) ? 0 : ts.findAncestor(node, isModuleBoundary) ? 2 : 1;
  const kind = (node: ts.Node): number => (declaresType(node) ? 0 : 1);
  return all.toSorted((a, b) => rank(a) - rank(b) || kind(a) - kind(b) || compareNodes(a, b))[0];
}

/** `declare module "x"` or `declare global`. */
function isModuleBoundary(node: ts.Node): node is ts.ModuleDeclaration {
  return (
    ts.isModuleDeclaration(node) &&
    (ts.isStringLiteral(node.name) || (node.flags & ts.NodeFlags.GlobalAugmentation) !== 0)
  );
}

function declaresType(node: ts.Node): boolean {
  return (
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isClassLike(node) ||
    ts.isEnumDeclaration(node) ||
    ts.isEnumMember(node) ||
    ts.isJSDocTypedefTag(node)
  );
}

export function isLocal(node: ts.Node): boolean {
  return (
    ts.findAncestor(node, (above) => ts.isBlock(above) || ts.isCaseBlock(above) || ts.isClassExpression(above)) !==
    undefined
  );
}

function qualifiedName(node: ts.Node): string {
  const names = [declaredNameOf(node) ?? (ts.isClassExpression(node) ? "(class)" : "default")];
  for (let above = node.parent; !ts.isSourceFile(above) && !isModuleBoundary(above); above = above.parent) {
    // A JSDoc comment hangs on whichever statement happens to follow it.
    if (ts.isJSDoc(above)) above = above.parent;
    else if (!ts.isPropertyAccessExpression(above)) names.unshift(...[declaredNameOf(above) ?? []].flat());
    if (ts.isSourceFile(above)) break;
  }
  return names.join(".");
}
