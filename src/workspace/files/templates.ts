/** Recognises what a scaffolding tool fills in and copies. Until then it is neither code nor configuration. */

const PLACEHOLDER = /<%|%>|\{%|(?<!\w=)\{\{[-~#/>{]?\s*[\w$.@-]+[^{}:]*\}\}/;
const STRING = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`[^`]*`/g;
const TEMPLATE_FOLDER =
  /(?:^|\/)[._]*(?:(?:[\w-]+[-_])?templates?(?:[-_][\w-]+)?|blueprints?|boilerplates?|scaffolds?|skeletons?|stubs|generators?|schematics|fixtures?)_*\//;

/** Whether a line, or a file, has a placeholder of EJS, Handlebars, Jinja or their like outside its strings. */
export function hasPlaceholder(text: string): boolean {
  return PLACEHOLDER.test(text.replace(STRING, '""'));
}

export function inTemplateFolder(file: string): boolean {
  return TEMPLATE_FOLDER.test(file);
}
