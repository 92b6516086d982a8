/** Names for types that have none, from what the code calls their values. With no good name, there is no suggestion. */
import { groupBy, ranked } from "../../model/order.js";
import type { Site } from "../../model/table/table.js";
import { ATTRIBUTES } from "../evidence/common-words.js";
import { isVague, singular, wordsOf } from "../evidence/words.js";

/** Words that say which value it is, and not what it is. */
const WHICH =
  /^(?:existing|current|new|old|next|prev|previous|initial|default|selected|active|updated|raw|parsed|cached|pending|last|first|other|all|my|the|is|has|on|set|maybe|optional|local|loaded|saved|stored|best|available|enabled|final|target|fallback|original|latest|multiple|single)$/i;
const VERBS =
  /^(?:get|create|make|build|load|fetch|read|parse|compute|calculate|calc|resolve|find|list|use|to|generate|extract|collect|detect|select|derive|query|retrieve|gather|pick|normalize|map)$/i;
const ACTIONS =
  /^(?:handle|render|update|add|remove|delete|save|send|show|apply|check|run|format|draw|open|close|edit|register|process|init|setup|start|stop|attach)$/i;
const CONNECTIVES = /^(?:by|for|from|with|of|in|at|to|and|or|if|on|as|async|sync|internal|impl)$/i;
const MOST_WORDS = 4;
const ADJECTIVE =
  /^(?:\w{3,}[^e]ed|\w+(?:[^ipb]ly|daily)|(?:old|new|lat|best|bigg|small|larg|high|low|near)est|annual|overall|total|global|relative|absolute|unique|external|internal)$/;
const ABBREVIATIONS = /^(?:conv|ctx|cfg|conf|msg|doc|org|repo|src|dest|tmp|temp|url|img|idx|elem|attr|obj|def)$/;
/** For the argument of one function, as in `CreateUserOptions`. */
const SUFFIXES: Readonly<Record<string, string>> = {
  options: "Options",
  opts: "Options",
  params: "Params",
  args: "Args",
  input: "Input",
  config: "Config",
  props: "Props",
  payload: "Payload",
};

type Holder = Pick<Site, "holder" | "owner" | "file">;

/** The best first. Each is backed by most of the holders that give a name, and by two in five of all. */
export function namesFor(sites: readonly Holder[], members: readonly string[]): string[] {
  const agreed = (nameOf: (site: (typeof sites)[number]) => string | undefined, least: number): string[] => {
    const votes = [
      ...groupBy(
        sites.flatMap((site) => nameOf(site) ?? []),
        (name) => name,
      ),
    ];
    const cast = votes.reduce((sum, [, { length }]) => sum + length, 0);
    const backed = votes.filter(
      ([, { length }]) => length >= least && 5 * length >= 3 * cast && 5 * length >= 2 * sites.length,
    );
    return ranked(backed, ([name, { length }]) => [length, name.length]).map(([name]) => name);
  };
  // Two members of a `session` are not the `Session`, and one `region` does not make every row a `Region`.
  const isBackedEnough = (name: string): boolean =>
    wordsOf(name).length > 1 ||
    ATTRIBUTES.has(name.toLowerCase()) ||
    (members.length > 2 &&
      sites.every((site) => [name, undefined].includes(afterValue(site))) &&
      agreed(afterValue, 2).includes(name));
  return [
    ...new Set([
      ...agreed(afterValue, 1)
        .filter(isBackedEnough)
        .flatMap((name) => (ATTRIBUTES.has(name.toLowerCase()) ? qualified(name, sites) : name)),
      ...agreed(
        (site) =>
          afterResult(
            site,
            members.some((name) => name === "success" || name === "ok"),
          ),
        1,
      ),
      ...agreed(afterFunction, 2),
    ]),
  ].filter(readsAsAType);
}

/** It ends in a noun that says what one value is. */
function readsAsAType(name: string): boolean {
  const words = wordsOf(name).map((word) => word.toLowerCase());
  const [first = ""] = words;
  const last = words.at(-1) ?? "";
  if (!/^[A-Z]\w{2,}$/.test(name) || words.length > MOST_WORDS || last === "error" || ADJECTIVE.test(last))
    return false;
  if (words.length === 1) return !ATTRIBUTES.has(last) && !ABBREVIATIONS.test(last) && singular(words)[0] === last;
  // `CompletedData` and `TableName` say only when the value is used, or that it is a name or an id.
  const isEmpty = (word: string): boolean => isVague([word]) || ATTRIBUTES.has(word);
  return (
    !/^(?:name|id)$/.test(last) &&
    !(words.length === 2 && ADJECTIVE.test(first) && isEmpty(last)) &&
    !words.every((word) => isVague([word]))
  );
}

/** `IconWeight` for the `weight` of `IconGridProps` and `IconPicker()`: the word that most owners, or else files, start with. */
function qualified(attribute: string, sites: readonly Holder[]): string[] {
  const subjectOf = (name: string): string[] => {
    const [first] = wordsOf(name).filter((word) => !VERBS.test(word) && !WHICH.test(word) && !ACTIONS.test(word));
    const word = pascal(singular(first === undefined ? [] : [first]));
    return isVague([word]) || ATTRIBUTES.has(word.toLowerCase()) || /^(?:Index|Util|Helper|Route|Page|App)$/.test(word)
      ? []
      : [word];
  };
  const sources = [
    ({ owner }: Holder) => subjectOf(owner.includes(" > ") ? (owner.split(/ > |\./)[0] ?? "") : ""),
    ({ file }: Holder) => subjectOf(/([^/.]*)[^/]*$/.exec(file)?.[1] ?? ""),
  ];
  return sources.flatMap((source) =>
    [...groupBy(sites.flatMap(source), (word) => word)].flatMap(([word, { length }]) =>
      3 * length >= 2 * sites.length ? word + attribute : [],
    ),
  );
}

/** `CreateUserOptions` and `CreateUserResult`, for what belongs to one function that is declared in several places. */
function afterFunction({ holder = "", owner }: Pick<Site, "holder" | "owner">): string | undefined {
  const name = holder.endsWith("()") ? holder : /(?:^|[ .])(\w+)\(\) > \w+$/.exec(owner)?.[1];
  const suffix = holder.endsWith("()") ? "Result" : Object.hasOwn(SUFFIXES, holder) ? SUFFIXES[holder] : undefined;
  // `run` and `findById` say nothing of what they work on.
  const words = wordsOf(name ?? "");
  const isBareVerb = words.every((word) =>
    [ACTIONS, VERBS, CONNECTIVES, /^(?:Id|constructor)$/].some((kind) => kind.test(word)),
  );
  return suffix === undefined || isBareVerb ? undefined : pascal(words) + suffix;
}

function afterValue({ holder, owner }: Pick<Site, "holder" | "owner">): string | undefined {
  if (holder === undefined || holder.includes("()")) return undefined;
  const all = wordsOf(holder);
  // The values of `pathToPage` are pages.
  const words = holder.endsWith("[]") ? all.slice(all.indexOf("To") + 1) : all;
  // The `keyboard` of `AppSettings` is no keyboard.
  const section = /(Settings|Config|Options)\b[^>]*> \w+$/.exec(owner)?.[1];
  if (section !== undefined && words.length === 1 && !holder.endsWith("[]") && !isVague(words))
    return pascal(singular(words)) + section;
  return nounOf(words, holder.endsWith("[]"));
}

function afterResult({ holder }: Pick<Site, "holder">, isOutcome: boolean): string | undefined {
  const [verb = "", ...rest] = holder?.includes("()") ? wordsOf(holder) : [];
  const isElement = holder?.endsWith("[]") === true;
  // `{ success, error, … }` from `getPlatform` is no platform.
  return VERBS.test(verb) && (isElement || rest.length > 1 || !isOutcome) ? nounOf(rest, isElement) : undefined;
}

function nounOf(all: readonly string[], isElement: boolean): string | undefined {
  // `userById` is a user, and `sortBy` no sort.
  const end = all.findIndex((word, i) => CONNECTIVES.test(word) && !(word === "By" && i === all.length - 1));
  const phrase = all.slice(0, end < 0 ? undefined : end).filter((word) => !/^(?:Obj|Arr)$/.test(word));
  const start = phrase.findIndex((word) => !WHICH.test(word));
  const kept = start < 0 ? [] : phrase.slice(start);
  const isContainer =
    isElement &&
    /^(?:list|map|array|set|cache|queue|stack|store|sequence|history|table|index|registry|data)$/i.test(
      kept.at(-1) ?? "",
    );
  const words = isElement ? singular(isContainer ? kept.slice(0, -1) : kept) : kept;
  const last = words.at(-1) ?? "";
  if (isVague(words) || (words.length === 1 && last.endsWith("ing")) || /^ref$/i.test(last)) return undefined;
  // A component has that name, or soon will.
  return pascal(/^(?:dialog|modal|menu|popup|popover)$/i.test(last) ? [...words, "State"] : words);
}

function pascal(words: readonly string[]): string {
  const isShouted = words.every((word) => word === word.toUpperCase());
  return words
    .map((word) => word.charAt(0).toUpperCase() + (isShouted ? word.slice(1).toLowerCase() : word.slice(1)))
    .join("");
}
