import { list } from "../../dist/index.js";
import { fast, onePackage } from "./project.js";

/** Lists one package that holds each source as a module of its own, and gives the shapes of each, in order of site. */
export async function shapesOfEach(sources, { files = {}, manifest, extension = "ts" } = {}) {
  const names = sources.map((_, i) => `case${i}.${extension}`);
  const modules = Object.fromEntries(sources.map((source, i) => [names[i], `${source}\nexport {};\n`]));
  const result = await list(onePackage({ ...files, ...modules }, manifest), fast);
  const sites = sitesOf(result);
  return names.map((name) => sites.filter(({ file }) => file === name));
}

/** Every site of a listing with its shape, in order of position. */
export function sitesOf({ packages }) {
  return packages
    .flatMap((pkg) =>
      pkg.shapes.flatMap((shape) => shape.sites.map((site) => ({ ...shape, ...site, package: pkg.name }))),
    )
    .sort((a, b) => (a.file < b.file ? -1 : a.file > b.file ? 1 : a.line - b.line || a.column - b.column));
}

export const namesOf = (shape) => shape.members.map(({ name }) => name);
