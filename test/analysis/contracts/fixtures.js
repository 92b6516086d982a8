import { contracts } from "../../../dist/index.js";
import { fast, monorepo } from "../../support/project.js";

/** The contracts of a workspace with a `server` and a `web` package, with nothing installed. */
export function contractsOf(server, web = {}) {
  return contracts(monorepo({ server, web }), fast);
}

export function callsOf({ routes, unpaired }) {
  const calls = [...routes.flatMap((route) => route.calls.map((call) => ({ ...call, route }))), ...unpaired];
  return calls.sort((a, b) => a.file.localeCompare(b.file) || a.line - b.line || a.column - b.column);
}

/** One line for each call: its route, its verdict or the reason for it, and the members that differ. */
export function verdictsOf(result) {
  return callsOf(result).map(({ route, verdict, reason, mismatches }) => {
    const faults = mismatches.flatMap(({ direction, differences }) =>
      differences.map(({ kind, path }) => `${kind} ${[direction, ...path.map((step) => step ?? "[]")].join(".")}`),
    );
    return `${route ? `${route.method} ${route.path}` : "-"}: ${faults.join(", ") || (reason ?? verdict)}`;
  });
}

/** One line for each route, with its replies. */
export function routesOf({ routes }) {
  return routes.map(({ method, path, replies }) =>
    `${method} ${path} ${replies.map(({ type }) => type).join(" / ")}`.trim(),
  );
}
