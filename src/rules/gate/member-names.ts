/** The member names of a printed shape, in one order: `a b?` for both `{ b?: 2; a: { c: 1 } }` and `{ b?, a }`. */
export function memberNames(subject: string): string | undefined {
  if (!subject.startsWith("{")) return undefined;
  let flat = subject.slice(1, -1).replace(/"(?:[^"\\]|\\.)*"(?!\??(?::|,| $))|=>/g, "");
  for (let before = ""; before !== flat;) {
    before = flat;
    flat = flat.replace(/[<([{][^<>()[\]{}]*[>)\]}]/g, "");
  }
  return flat
    .split(/[;,]/)
    .map((member) => member.replace(/:.*|\breadonly /gs, "").trim())
    .sort()
    .join(" ");
}
