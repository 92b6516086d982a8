import { button } from "./dom.js";

const KEY = "anoninspect-theme";

/** Storage may be forbidden, as in a sandboxed frame. The choice then lasts until the page is closed. */
function stored(use: (storage: Storage) => void): void {
  try {
    use(localStorage);
  } catch {
    // See above.
  }
}

/** The page follows the system until the reader chooses otherwise. */
export function themeButton(): HTMLElement {
  const system = matchMedia("(prefers-color-scheme: dark)");
  let choice: string | null = null;
  const isDark = (): boolean => (choice === null ? system.matches : choice === "dark");
  const apply = (): void => {
    document.documentElement.dataset.theme = isDark() ? "dark" : "light";
    element.setAttribute("aria-pressed", String(isDark()));
  };
  const element = button({ class: "chip" }, "Dark", () => {
    const dark = !isDark();
    choice = dark === system.matches ? null : dark ? "dark" : "light";
    stored((storage) => (choice === null ? storage.removeItem(KEY) : storage.setItem(KEY, choice)));
    apply();
  });
  stored((storage) => (choice = storage.getItem(KEY)));
  system.addEventListener("change", apply);
  apply();
  return element;
}
