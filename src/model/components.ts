export const COMPONENT_EXTENSIONS = [".vue", ".svelte", ".astro"];

/** Markup with script blocks in it. */
export function isComponent(file: string): boolean {
  return COMPONENT_EXTENSIONS.some((extension) => file.endsWith(extension));
}

/** A file that can hold markup. */
export function isView(file: string): boolean {
  return isComponent(file) || /\.[jt]sx$/.test(file);
}
