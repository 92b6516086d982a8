/** Scans each package that a target touches, and settles what the manifests nested in them are. */
import type { Diagnostic } from "../../model/table/diagnostics.js";
import type { LeftOut, Reason } from "../../model/table/file-counts.js";
import type { Disk } from "../disk/disk.js";
import { ancestors, isWithin, relative } from "../disk/paths.js";
import { orUndefined } from "../disk/read.js";
import { isMarker, type Package } from "../packages/manifest.js";
import { isNxRoot, NX_PROJECT, nxProjectAt } from "../packages/other-tools.js";
import { manifestAt, packageAt, packageFinder, toolPackageAt, type Workspace } from "../packages/workspace.js";
import { isSourceFile, isTest } from "./file-kinds.js";
import { unpackedView, workTreeView } from "./git/ignore-rules.js";
import { scanPackage, type Scan, type ScanOptions } from "./scan.js";
import { hasPlaceholder, inTemplateFolder } from "./templates.js";

export interface Scanned {
  /** With the nested packages that the scan found. */
  readonly workspace: Workspace;
  readonly scans: ReadonlyMap<Package, Scan>;
  readonly diagnostics: readonly Diagnostic[];
}

interface Request {
  readonly folder: string;
  readonly file?: string;
  readonly tsconfig?: string;
  readonly ceiling?: string;
  readonly committed?: boolean;
  readonly includeTests: boolean;
  readonly isExcluded: (file: string) => boolean;
}

export function scanWorkspace(disk: Disk, workspace: Workspace, request: Request): Scanned {
  const { root } = workspace;
  const packages = [...workspace.packages];
  const options = scanOptionsOf(disk, workspace, request);
  const home = packageFinder(packages)(request.folder);
  const whole = request.tsconfig !== undefined || request.folder === root;
  const installs = options.git.trackedInstalls().filter(isSourceFile);
  const scans = new Map<Package, Scan>();
  const diagnostics: Diagnostic[] = [];
  const scanAt = (folder: string): Scan =>
    scanPackage(disk, folder, orUndefined(() => manifestAt(folder)) ?? {}, options);

  /** Adds the package in a nested folder to those that are read, or else gives the reason not to. */
  const admit = (outer: Package, nested: string): Reason | undefined => {
    const folder = `${outer.folder}/${nested}`;
    const file = `${folder}/package.json`;
    const warn = (code: Diagnostic["code"], message: string): void => {
      if (isWithin(request.folder, folder)) diagnostics.push({ code, file, message });
    };
    if (request.isExcluded(file)) return "excluded";
    if (!request.includeTests && isTest(nested) && !isTest(`${relative(outer.folder, request.folder)}/`))
      return "tests";
    const manifest = orUndefined(() => manifestAt(folder));
    const isBroken = manifest === undefined && disk.kind(file) === "file";
    if (isBroken && (inTemplateFolder(`${nested}/`) || hasPlaceholder(orUndefined(() => disk.read(file).text) ?? "")))
      return "templates";
    const isManaged = !workspace.declared && (isBroken || (manifest !== undefined && !isMarker(manifest)));
    if (isManaged) packages.push(packageAt(root, folder, manifest ?? {}));
    else if (isNxRoot(root) && nxProjectAt(folder)) packages.push(toolPackageAt(root, folder, "nx"));
    else {
      warn("not-in-workspace", "No workspace pattern matches this package, so it was not read.");
      return "outsideWorkspace";
    }
    if (isBroken) warn("config", "Not a valid manifest, so the package was read without it.");
    return undefined;
  };

  /** Every source file of a package that is not read, and of those inside it. */
  const allIn = (outer: string, nested: string, reason: Reason): LeftOut[] => {
    const scan = orUndefined(() => scanAt(`${outer}/${nested}`));
    if (!scan) return [];
    const files = [...scan.sources, ...scan.doubtful.map(([file]) => file)].map((file): LeftOut => [file, reason]);
    return [
      ...[...files, ...scan.leftOut].map(([file, why]): LeftOut => [`${nested}/${file}`, why]),
      ...scan.nestedPackages.flatMap((inner) => allIn(outer, `${nested}/${inner}`, reason)),
    ];
  };

  for (const pkg of packages) {
    const wanted = pkg === home || (request.file === undefined && (whole || isWithin(request.folder, pkg.folder)));
    if (!wanted) continue;
    const scan = scanAt(pkg.folder);
    const unread = scan.nestedPackages.flatMap((nested) => {
      const reason = admit(pkg, nested);
      return reason ? allIn(pkg.folder, nested, reason) : [];
    });
    const installed = (pkg === home ? installs : [])
      .map((file): LeftOut => [relative(pkg.folder, file), "vendored"])
      .filter(([file]) => !file.startsWith("../") && file.includes("node_modules/"));
    scans.set(pkg, { ...scan, leftOut: [...scan.leftOut, ...unread, ...installed] });
  }
  return { workspace: { ...workspace, packages }, scans, diagnostics };
}

function scanOptionsOf(disk: Disk, { root, packages }: Workspace, request: Request): ScanOptions {
  const packageFolders = new Set(packages.map((pkg) => pkg.folder));
  const named = new Set([...packageFolders, ...ancestors(request.folder)]);
  const isNx = isNxRoot(root);
  return {
    git:
      request.ceiling === undefined
        ? workTreeView(disk, (folder) => named.has(folder))
        : unpackedView(request.committed === true),
    packageFolders,
    asked: request.folder,
    manifestIn: (folder, files) => {
      if (files.includes("package.json") && !isMarker(orUndefined(() => manifestAt(folder)) ?? {}))
        return "package.json";
      return isNx && files.includes(NX_PROJECT) && nxProjectAt(folder) ? NX_PROJECT : undefined;
    },
  };
}
