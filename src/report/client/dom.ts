/** The only way that the page is built. A string is always a text node, so no text can become markup. */

export type Child = Node | string | false | undefined | readonly Child[];

/** `true` sets an attribute with no value; `false` and `undefined` leave it out. */
export type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

/** A string in place of the attributes is the class. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes | string = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(typeof attributes === "string" ? { class: attributes } : attributes)) {
    if (value !== false && value !== undefined) element.setAttribute(name, value === true ? "" : String(value));
  }
  append(element, children);
  return element;
}

export function append(parent: ParentNode, child: Child): void {
  if (child === false || child === undefined) return;
  if (typeof child === "string" || child instanceof Node) parent.append(child);
  else for (const item of child) append(parent, item);
}

export function fill(parent: ParentNode, child: Child): void {
  parent.replaceChildren();
  append(parent, child);
}

export function button(attributes: Attributes, label: string, onClick: (self: HTMLElement) => void): HTMLElement {
  const element = h("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", () => onClick(element));
  return element;
}

/** Browsers keep such keys for themselves: Alt+Left goes back. */
export function hasModifier({ altKey, ctrlKey, metaKey }: KeyboardEvent): boolean {
  return altKey || ctrlKey || metaKey;
}
