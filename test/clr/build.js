import { generateKeyPairSync } from "node:crypto";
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
