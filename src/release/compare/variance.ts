/** How a generic type uses each of its parameters, read from its syntax so that nothing need be instantiated. */
import { ts } from "ts-morph";
import { resolveAlias } from "../declarations.js";
import { isFromLibrary } from "../type-facts.js";

/** `along` is where the type's own values flow, `against` is in the parameters of its functions. */
export type Use = "along" | "against" | "computed";

type Generic = ts.InterfaceDeclaration | ts.ClassLikeDeclaration | ts.TypeAliasDeclaration;

function isGeneric(node: ts.Node): node is Generic {
  return ts.isInterfaceDeclaration(node) || ts.isClassLike(node) || ts.isTypeAliasDeclaration(node);
}

function within(outer: Use, inner: Use): Use {
  if (outer === "computed" || inner === "computed") return "computed";
  return outer === inner ? "along" : "against";
}

export class Variances {
  private readonly uses = new Map<ts.Symbol, Set<Use>[]>();
  private readonly unsettled = new Set<ts.Symbol>();
  private grew = false;

  constructor(private readonly checker: ts.TypeChecker) {}

  /** A parameter that is never mentioned, and any of the standard library's, goes along. */
  usesOf(symbol: ts.Symbol, index: number): readonly Use[] {
    this.current(symbol);
    // Types that mention one another are scanned until nothing is added.
    while (this.unsettled.size > 0) {
      this.grew = false;
      for (const open of this.unsettled) this.scan(open);
      if (!(this.grew as boolean)) this.unsettled.clear();
    }
    const uses = [...(this.current(symbol)[index] ?? [])].sort();
    return uses.length > 0 ? uses : ["along"];
  }

  private current(symbol: ts.Symbol): Set<Use>[] {
    let uses = this.uses.get(symbol);
    if (!uses) {
      const parameters = symbol.declarations?.find(isGeneric)?.typeParameters ?? [];
      const isContainer = isFromLibrary(symbol) && !(symbol.flags & ts.SymbolFlags.TypeAlias);
      uses = parameters.map(() => new Set<Use>(isContainer ? ["along"] : []));
      this.uses.set(symbol, uses);
      if (!isContainer) this.unsettled.add(symbol);
      this.grew = true;
    }
    return uses;
  }

  private scan(symbol: ts.Symbol): void {
    for (const declaration of symbol.declarations?.filter(isGeneric) ?? []) {
      const names = declaration.typeParameters?.map(({ name }) => name.text) ?? [];
      const visit = (node: ts.Node, use: Use): void => {
        if (ts.isBlock(node) || (ts.isTypeParameterDeclaration(node) && node.parent === declaration)) return;
        if (
          ts.isClassElement(node) &&
          ts.getCombinedModifierFlags(node) & (ts.ModifierFlags.Private | ts.ModifierFlags.Static)
        )
          return;
        if (ts.isConstructorDeclaration(node)) return;
        if (ts.isTypeReferenceNode(node) || ts.isExpressionWithTypeArguments(node)) {
          const name = ts.isTypeReferenceNode(node) ? node.typeName : node.expression;
          const own = ts.isIdentifier(name) ? this.current(symbol)[names.indexOf(name.text)] : undefined;
          if (own && !own.has(use)) this.grew = Boolean(own.add(use));
          const target = node.typeArguments && this.checker.getSymbolAtLocation(name);
          const inner = target && this.current(resolveAlias(target, this.checker));
          node.typeArguments?.forEach((argument, i) => {
            for (const how of [...(inner?.[i] ?? ["along" as const])]) visit(argument, within(use, how));
          });
          return;
        }
        ts.forEachChild(node, (child) => visit(child, within(use, useOf(child, node))));
      };
      if (names.length > 0) visit(declaration, "along");
    }
  }
}

function useOf(child: ts.Node, parent: ts.Node): Use {
  if (ts.isParameter(child)) return ts.isIndexSignatureDeclaration(parent) ? "computed" : "against";
  if (ts.isConditionalTypeNode(parent) && (child === parent.checkType || child === parent.extendsType))
    return "computed";
  if (ts.isTypeOperatorNode(parent) && parent.operator === ts.SyntaxKind.KeyOfKeyword) return "computed";
  return ts.isTypeParameterDeclaration(child) ? "computed" : "along";
}
