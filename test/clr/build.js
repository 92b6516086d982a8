import { generateKeyPairSync } from "node:crypto";
import { readFileSync } from "node:fs";
import path from "node:path";
import { inspect } from "../../dist/index.js";
import { mono } from "../il/mono.js";
import { project, REPOSITORY } from "../support/project.js";

export const ZOO = path.join(REPOSITORY, "test/clr/Zoo.cs");
export const SAMPLES = path.join(REPOSITORY, "samples/dotnet");

/** Compiles C# into `folder`, as what the extension of `name` says. Returns the path of the result. */
export function compile(name, source, { flags = [], folder = project() } = {}) {
  const target = { ".dll": "library", ".exe": "exe", ".netmodule": "module" }[path.extname(name)];
  mono("mcs", [`-target:${target}`, `-out:${name}`, ...flags, source], folder);
  return path.join(folder, name);
}

const FRAMEWORK = "Microsoft.AspNetCore.StandIn.dll";
const USINGS = ["System", "System.Collections.Generic", "System.Threading.Tasks", "System.Runtime.CompilerServices"]
  .concat("System.Text.Json", "System.Text.Json.Serialization", "Microsoft.AspNetCore.Mvc")
  .map((name) => `using ${name};`);
let framework;

/** Compiles a C# file against stand-ins for ASP.NET Core and System.Text.Json, which Mono lacks. */
export function compileServer(name, source, { flags = [], folder = project() } = {}) {
  framework ??= readFileSync(compile(FRAMEWORK, path.join(SAMPLES, "StandIns.cs")));
  const reference = path.join(project({ [FRAMEWORK]: framework }), FRAMEWORK);
  return compile(name, source, {
    folder,
    flags: [`-r:${reference}`, "-r:System.ComponentModel.DataAnnotations", ...flags],
  });
}

/** The same for a piece of C#, which needs no `using`. Returns the path of `Api.dll`. */
export function server(code, options) {
  const source = path.join(project({ "Api.cs": `${USINGS.join(" ")}\n${code}` }), "Api.cs");
  return compileServer("Api.dll", source, options);
}

/** A folder with `Shop.dll`, which has the controllers, and `Shared.dll`, which has what they build on. */
export function buildShop() {
  const folder = project();
  compileServer("Shared.dll", path.join(REPOSITORY, "test/clr/Shared.cs"), { folder });
  compileServer("Shop.dll", path.join(REPOSITORY, "test/clr/Shop.cs"), { folder, flags: ["-r:Shared.dll"] });
  return folder;
}

export async function tableOf(file) {
  return (await inspect(file)).packages[0];
}

/** A new strong-name key, in the form that `sn -k` writes: a CryptoAPI private key blob. */
export function strongNameKey() {
  const jwk = generateKeyPairSync("rsa", { modulusLength: 1024 }).privateKey.export({ format: "jwk" });
  const little = (part, size) => Buffer.concat([Buffer.from(jwk[part], "base64url").reverse()], size);
  return Buffer.concat([
    Buffer.from("07020000002400005253413200040000", "hex"),
    little("e", 4),
    little("n", 128),
    ...["p", "q", "dp", "dq", "qi"].map((part) => little(part, 64)),
    little("d", 128),
  ]);
}

const GENERATED = ".custom instance void [mscorlib]System.Runtime.CompilerServices.CompilerGeneratedAttribute::.ctor()";

/** The declarations of an anonymous type as some compiler would emit it. A member is `[property, field, flags]`. */
export function ilClass(name, members, { generated = true, properties = true, overrides = true } = {}) {
  const each = (line) => members.map((member, i) => line(member, i)).join("\n");
  return `.class private sealed '${name}'<${members.map((_, i) => `T${i}`)}> extends [mscorlib]System.Object {
    ${generated ? GENERATED : ""}
    ${each(([, field, flags = "initonly"], i) => `.field private ${flags} !${i} '${field}'`)}
    .method public specialname rtspecialname instance void .ctor(${members.map((_, i) => `!${i}`)}) { ret }
    ${overrides ? ".method public virtual instance string ToString() { ldnull ret }" : ""}
    ${properties ? each(([property], i) => `.property instance !${i} '${property}'() {}`) : ""}
  }`;
}

export function ilAssembly(name, body) {
  return { file: `${name}.il`, il: `.assembly extern mscorlib { .ver 4:0:0:0 }\n.assembly ${name} {}\n${body}\n` };
}
