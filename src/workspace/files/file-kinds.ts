import { isComponent } from "../../model/components.js";

export { isComponent };

const SOURCE = /\.(?:[cm]?[jt]s|[jt]sx)$/;
const DECLARATION = /\.d\.(?:[cm]?ts|[^./]+\.ts)$/;

export function isSourceFile(file: string): boolean {
  return SOURCE.test(file) || isComponent(file);
}

export function isJavaScriptFile(file: string): boolean {
  return /\.(?:[cm]?js|jsx)$/.test(file);
}

export function isDeclarationFile(file: string): boolean {
  return DECLARATION.test(file);
}

/** TypeScript that is not a declaration file: the one form that no build produces. */
export function isTypeScriptSource(file: string): boolean {
  return /\.(?:[cm]?ts|tsx)$/.test(file) && !isDeclarationFile(file);
}

export function isTsconfig(name: string): boolean {
  return /^(?:[tj]sconfig(?:[.-].*)?|.*\.tsconfig)\.json$/.test(name);
}

/** Takes a path relative to the package. */
export function isTest(path: string): boolean {
  return /(?:^|\/)(?:tests?|__tests__|__mocks__)\/|(?:\.(?:test|spec)(?:-d)?|_test)\.[^/]*$/.test(path);
}

/** The path without `.ts`, `.d.mts`, `.js` and the like. */
export function stemOf(file: string): string {
  return file.replace(/\.(?:d\.[cm]?ts|[cm]?[jt]s|[jt]sx)$/, "");
}

/** Whether a file of an archive or a commit can bear on the result. */
export function isNeededFile(file: string): boolean {
  return (
    isSourceFile(file) ||
    /\.jsonc?$|(?:^|\/)(?:pnpm-workspace\.yaml|\.gitignore|\.flowconfig|\.yarnrc\.yml)$/.test(file)
  );
}
