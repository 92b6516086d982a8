/** The tree of package, template, shape and site. Only the rows in sight are in the document. */
import { ancestorsOf, childrenOf, parentOf, type Entry } from "./catalog.js";
import { fill, h, hasModifier } from "./dom.js";
import type { Matches } from "./search.js";
import { rowContent } from "./tree-row.js";

interface Row {
  readonly entry: Entry;
  readonly level: number;
  readonly position: number;
  readonly siblings: number;
}

/** As `.row` has it. */
const ROW_HEIGHT = 24;
const ROWS_AHEAD = 10;
/** With no more templates than this, the packages start open. */
const SMALL = 30;

export class Tree {
  readonly element = h("div", { class: "tree", role: "tree", tabindex: 0, "aria-label": "Shapes" });
  private readonly sheet = h("div", { class: "sheet", role: "none" });
  private readonly isSmall: boolean;
  private rows: Row[] = [];
  private drawn = new Map<Row, HTMLElement>();
  private matches?: Matches;
  private readonly browsing = new Map<Entry, boolean>();
  /** What the reader opened or closed. A search has its own, so that the tree is as it was afterwards. */
  private opened = this.browsing;
  /** Where the keyboard is. */
  private active = 0;
  /** What the page shows. */
  private selected?: Entry;

  constructor(
    private readonly roots: readonly Entry[],
    private readonly onOpen: (entry: Entry) => void,
  ) {
    this.isSmall = roots.length === 1 || roots.flatMap(childrenOf).length <= SMALL;
    this.element.append(this.sheet);
    this.element.addEventListener("scroll", () => this.draw());
    this.element.addEventListener("keydown", (event) => this.press(event));
    this.element.addEventListener("click", (event) => this.click(event));
    new ResizeObserver(() => this.draw()).observe(this.element);
    this.layOut();
  }

  filter(matches: Matches | undefined): void {
    this.matches = matches;
    this.opened = matches ? new Map<Entry, boolean>() : this.browsing;
    this.element.scrollTop = 0;
    this.layOut();
    // So that Enter opens the first match.
    if (matches) this.moveTo(this.rows.findIndex(({ entry }) => entry.is === "shape"));
    if (!matches) this.select(this.selected);
  }

  /** Marks the entry, and brings it into sight unless a search hides it. */
  select(entry: Entry | undefined): void {
    this.selected = entry;
    if (entry) for (const ancestor of ancestorsOf(entry)) this.opened.set(ancestor, true);
    if (entry && this.isShown(entry)) {
      this.layOut(entry);
      this.moveTo(this.active, true);
    } else this.draw();
  }

  openActive(): void {
    const row = this.rows[this.active];
    if (!row) return;
    this.opened.set(row.entry, true);
    this.layOut(row.entry);
    this.onOpen(row.entry);
  }

  private isShown(entry: Entry): boolean {
    return !this.matches || this.matches.entries.has(entry.is === "site" && entry.shape ? entry.shape : entry);
  }

  private isOpen(entry: Entry): boolean {
    const byDefault = this.matches ? entry.is !== "shape" : entry.is === "package" && this.isSmall;
    return childrenOf(entry).length > 0 && (this.opened.get(entry) ?? byDefault);
  }

  private layOut(active?: Entry): void {
    const rows: Row[] = [];
    const visit = (entries: readonly Entry[], level: number): void => {
      const shown = entries.filter((entry) => this.isShown(entry));
      shown.forEach((entry, i) => {
        rows.push({ entry, level, position: i + 1, siblings: shown.length });
        if (this.isOpen(entry)) visit(childrenOf(entry), level + 1);
      });
    };
    visit(this.roots, 1);
    this.rows = rows;
    this.active = Math.max(this.indexOf(active), 0);
    this.sheet.style.height = `${rows.length * ROW_HEIGHT}px`;
    this.draw();
  }

  private indexOf(entry: Entry | undefined): number {
    return this.rows.findIndex((row) => row.entry === entry);
  }

  private draw(): void {
    const { scrollTop, clientHeight } = this.element;
    const first = Math.max(Math.floor(scrollTop / ROW_HEIGHT) - ROWS_AHEAD, 0);
    const length = Math.ceil(clientHeight / ROW_HEIGHT) + 2 * ROWS_AHEAD;
    // A screen reader needs the active row even when it is out of sight.
    const indexes = [...new Set([...Array.from({ length }, (_, i) => first + i), this.active])].sort((a, b) => a - b);
    const drawn = new Map<Row, HTMLElement>();
    for (const index of indexes) {
      const row = this.rows[index];
      if (!row) continue;
      const element = this.drawn.get(row) ?? this.rowElement(row, index);
      element.classList.toggle("active", index === this.active);
      element.setAttribute("aria-selected", String(row.entry === this.selected));
      drawn.set(row, element);
    }
    const isSame = drawn.size === this.drawn.size && [...drawn.keys()].every((row) => this.drawn.has(row));
    if (!isSame) fill(this.sheet, [...drawn.values()]);
    this.drawn = drawn;
    if (drawn.size > 0) this.element.setAttribute("aria-activedescendant", `row-${this.active}`);
    else this.element.removeAttribute("aria-activedescendant");
  }

  private rowElement({ entry, level, position, siblings }: Row, index: number): HTMLElement {
    const attributes = {
      id: `row-${index}`,
      class: `row ${entry.is}`,
      role: "treeitem",
      "aria-level": level,
      "aria-posinset": position,
      "aria-setsize": siblings,
      "aria-expanded": childrenOf(entry).length > 0 && String(this.isOpen(entry)),
    };
    const element = h("div", attributes, rowContent(entry, this.matches));
    element.style.top = `${index * ROW_HEIGHT}px`;
    return element;
  }

  private moveTo(index: number, isJump = false): void {
    this.active = Math.max(Math.min(index, this.rows.length - 1), 0);
    const top = this.active * ROW_HEIGHT;
    const { scrollTop, clientHeight } = this.element;
    const nearest = Math.max(Math.min(scrollTop, top), top + ROW_HEIGHT - clientHeight);
    // After a jump, the rows on both sides give it a context.
    this.element.scrollTop = isJump && Math.abs(nearest - scrollTop) > ROW_HEIGHT ? top - clientHeight / 3 : nearest;
    this.draw();
  }

  private toggle(entry: Entry): void {
    this.opened.set(entry, !this.isOpen(entry));
    this.layOut(entry);
  }

  private click({ target }: MouseEvent): void {
    if (!(target instanceof Element)) return;
    const [row] = [...this.drawn].find(([, element]) => element.contains(target)) ?? [];
    if (!row) return;
    this.active = this.indexOf(row.entry);
    if (target.matches(".twisty") || (row.entry === this.selected && this.isOpen(row.entry))) this.toggle(row.entry);
    else this.openActive();
  }

  private press(event: KeyboardEvent): void {
    const entry = this.rows[this.active]?.entry;
    if (!entry || hasModifier(event)) return;
    const page = Math.max(Math.floor(this.element.clientHeight / ROW_HEIGHT) - 1, 1);
    const parent = parentOf(entry) ?? entry;
    const actions: Partial<Record<string, () => void>> = {
      ArrowDown: () => this.moveTo(this.active + 1),
      ArrowUp: () => this.moveTo(this.active - 1),
      PageDown: () => this.moveTo(this.active + page),
      PageUp: () => this.moveTo(this.active - page),
      Home: () => this.moveTo(0),
      End: () => this.moveTo(this.rows.length),
      ArrowRight: () => (this.isOpen(entry) ? this.moveTo(this.active + 1) : this.toggle(entry)),
      ArrowLeft: () => (this.isOpen(entry) ? this.toggle(entry) : this.moveTo(this.indexOf(parent))),
      " ": () => this.toggle(entry),
      Enter: () => this.openActive(),
    };
    const action = actions[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }
}
