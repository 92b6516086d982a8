export { check, type CheckOptions, type CheckResult } from "./api/check.js";
export { watch, type WatchOptions } from "./api/watch.js";
export type { Config } from "./model/config.js";
export type { BaselineEntry, Finding } from "./model/finding.js";
export { diff, type DiffChange, type DiffOptions, type DiffPair, type DiffResult } from "./api/diff.js";
export {
  collisions,
  collisionsOf,
  type CollisionFilter,
  type CollisionsOptions,
  type CollisionsResult,
} from "./api/collisions.js";
export type { ChangeView } from "./compare/change.js";
export type { CollisionView } from "./compare/collision-views.js";
export { inspect, type TableOptions, type Targets } from "./api/inspect.js";
export { list, type ListedPackage, type ListOptions, type ListResult, type ShapeFilter } from "./api/list.js";
export { show, type ShownInitializer, type ShownShape, type ShowOptions, type ShowResult } from "./api/show.js";
export { snapshot } from "./api/snapshot.js";
export type { Inspection } from "./inspect/inspect.js";
export type { InspectOptions, Progress } from "./inspect/options.js";
export { Pool } from "./inspect/pool.js";
export { InspectError } from "./model/error.js";
export { printType } from "./model/print.js";
export type * from "./model/table.js";
export { membersOf, resolve, type Member, type TypeNode, type TypeRef, type Types } from "./model/types.js";
export type { MemberView, PackageView, ShapeView, SiteView } from "./model/views.js";
export type { Snapshot } from "./store/snapshot.js";
export * from "./api/dump.js";
export * from "./api/extract.js";
export * from "./api/report.js";
