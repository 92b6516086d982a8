/** The CLR types of an action's success replies: from its code where that shows them, else from its declaration. */
import { instanceOf } from "../../model/clr/generics.js";
import { addType, type MutableTypes } from "../../model/types/type-builder.js";
import type { TypeRef } from "../../model/types/types.js";
import type { TracedCall, Value } from "../calls/trace.js";
import type { Action } from "./actions.js";

/** `unseen` is a success whose body the code does not show. */
type Reply = TypeRef | typeof UNSEEN;
const UNSEEN = Symbol("unseen");

const TASK = /^System\.Threading\.Tasks\.(?:Value)?Task(?:`1)?$/;
const TYPED_RESULT = "Microsoft.AspNetCore.Mvc.ActionResult`1";
const RESULT = /^Microsoft\.AspNetCore\.(?:Mvc\.\w*Result(?:`1)?|Http\.IResult|Http\.HttpResults\.[\w`]+)$/;
/** Of `Results<A, B>`, and of the results that carry a value. */
const RESULT_UNION = /^Microsoft\.AspNetCore\.Http\.HttpResults\.Results`\d$/;
const RESULT_WITH_VALUE = /^Microsoft\.AspNetCore\.Http\.HttpResults\.(?:Ok|Created\w*|Accepted\w*|JsonHttpResult)`1$/;

/** The methods of a controller and of `Results`, and the classes that they construct, less `Result` or `ObjectResult`. */
const FAILURES =
  /^(?:BadRequest|NotFound|Unauthorized|Forbid|Challenge|Conflict|UnprocessableEntity|(?:Validation)?Problem|InternalServerError|(?:Local)?Redirect\w*)$/;
const SUCCESSES = /^(?:Ok|NoContent|Empty|Created\w*|Accepted\w*|Json|StatusCode)$/;

/** `isResult` says whether a class of the application's own derives from one of the framework's results. */
export function repliesOf(action: Action, types: MutableTypes, isResult: (type: TypeRef) => boolean): TypeRef[] {
  const nameOf = (type: TypeRef): string => instanceOf(types, type).name;
  const isAnyResult = (type: TypeRef): boolean => RESULT.test(nameOf(type)) || isResult(type);
  const nothing = (): TypeRef => addType(types, { kind: "primitive", name: "undefined" });
  const awaited = (type: TypeRef): TypeRef =>
    TASK.test(nameOf(type)) ? (instanceOf(types, type).arguments[0] ?? nothing()) : type;
  // The framework answers 204 in the place of a null.
  const bodiesIn = (value: Value): Reply[] =>
    value.map(({ type, constant }) =>
      constant === null ? nothing() : type === undefined || nameOf(type) === "System.Object" ? UNSEEN : type,
    );

  function declaredBy(type: TypeRef): TypeRef[] {
    const { name, arguments: list } = instanceOf(types, type);
    if (RESULT_UNION.test(name)) return list.flatMap(declaredBy);
    if (name === TYPED_RESULT || RESULT_WITH_VALUE.test(name))
      return list.filter((item) => nameOf(item) !== "System.Object");
    if (name === "System.Void") return [nothing()];
    return isAnyResult(type) || name === "System.Object" ? [] : [type];
  }

  function sentBy(call: TracedCall): Reply[] {
    const owner = nameOf(call.owner);
    const type = call.constructs ? call.owner : call.returns;
    if (type === undefined || !isAnyResult(awaited(type))) return [];
    // A task hands on a result that some other call made.
    if (/^System\.(?:Threading\.Tasks|Runtime\.CompilerServices)\./.test(owner)) return [];
    if (!owner.startsWith("Microsoft.AspNetCore.")) return [UNSEEN];
    const [first = []] = call.arguments;
    if (owner === TYPED_RESULT || RESULT_UNION.test(owner))
      return call.parameters.some(isAnyResult) ? [] : bodiesIn(first);
    const name = call.constructs ? owner.replace(/^.*\.|(?:Object)?Result$/g, "") : call.name;
    if (FAILURES.test(name)) return [];
    // An ObjectResult is given its status afterwards, and a file or a view is no JSON.
    if (!SUCCESSES.test(name)) return [UNSEEN];
    if (name === "StatusCode") {
      if (first.every(({ constant }) => typeof constant === "number" && constant >= 300)) return [];
      if (first.some(({ constant }) => constant === undefined)) return [UNSEEN];
      return call.arguments[1] ? bodiesIn(call.arguments[1]) : [nothing()];
    }
    // With options of its own, it is written in a way that is not known.
    if (name === "Json" && call.arguments.slice(1, 2).some((value) => value.some(({ constant }) => constant !== null)))
      return [addType(types, { kind: "unresolved", text: "Json with options" })];
    const body = name === "Json" ? first : call.arguments.at(-1);
    return body ? bodiesIn(body) : [nothing()];
  }

  const result = awaited(action.returns);
  const declared = declaredBy(result);
  if (!isAnyResult(result) && declared.length > 0) return declared;
  const { calls, returned } = action.trace;
  const isAsync = result !== action.returns;
  const completions = calls.filter(({ name }) => name === "SetResult" || name === "FromResult");
  const values = isAsync ? completions.flatMap((call) => call.arguments[0] ?? []) : returned;
  const plain = nameOf(result) === "System.Object" ? values.filter(({ type }) => !(type && isAnyResult(type))) : [];
  const replies = [...bodiesIn(plain), ...calls.flatMap(sentBy)];
  const stated = [...declared, ...action.promised];
  const fallback = stated.length > 0 ? stated : [addType(types, { kind: "unresolved", text: "the action's result" })];
  const all = replies.flatMap((reply) => (reply === UNSEEN ? fallback : reply));
  // Code that shows no body at all, such as a stub's, leaves the declaration to speak.
  const hasBody = all.some((reply) => reply !== "undefined");
  return [...new Set(hasBody || (all.length > 0 && stated.length === 0) ? all : [...all, ...fallback])];
}
