import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, join, relative, resolve } from "node:path";
import { hasSourceExtension, placeOf, probe } from "../frontend/layout.js";
import { refuse } from "../logic/diagnostic.js";
import { packagePath } from "../package.js";
import { suggestName } from "./suggest-name.js";

/** The entry file of a model. */
export interface Target {
  readonly path: string;
  readonly bundled: boolean;
  /** Found in a folder, where it may turn out to be a helper of another. */
  readonly found: boolean;
}

const SIDES = ["proofs", "models"];
const EXTENSIONS = [".ts", ".mts", ".pyv"];

const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();
const isProject = (folder: string): boolean => SIDES.some((side) => isFolder(join(folder, side)));
const isSource = (path: string): boolean => hasSourceExtension(path) && !/\.d\.m?ts$/.test(path);

function sourcesUnder(folder: string, visited = new Set<string>()): string[] {
  if (visited.has(realpathSync(folder))) return [];
  visited.add(realpathSync(folder));
  return readdirSync(folder).flatMap((name) => {
    const path = join(folder, name);
    if (name.startsWith(".") || name === "node_modules") return [];
    return isFolder(path) ? sourcesUnder(path, visited) : isSource(path) ? [path] : [];
  });
}

/** Each model once: by its proof, if it has one. */
function entriesIn(folder: string): string[] {
  const files = isProject(folder)
    ? SIDES.map((side) => join(folder, side))
        .filter(isFolder)
        .flatMap((side) => sourcesUnder(side))
    : sourcesUnder(folder);
  const entries = files.map((file) => {
    const place = placeOf(file);
    return place?.side === "models" && /ts$/.test(file) && probe(place.counterpart) !== "" ? place.counterpart : file;
  });
  return [...new Set(entries)].sort((a, b) => (basename(a) + a < basename(b) + b ? -1 : 1));
}

/** Where names are looked up: the bundled examples only if the working directory is no project. */
export function homeOf(cwd: string): { folder: string; bundled: boolean } {
  return isProject(cwd) ? { folder: cwd, bundled: false } : { folder: packagePath(), bundled: true };
}

export function namedEntries(folder: string): { name: string; path: string }[] {
  return entriesIn(folder).map((path) => ({ name: relative(folder, path).replace(/^\w+[\\/]|\.\w+$/g, ""), path }));
}

function resolveTarget(written: string, cwd: string): Target[] {
  const path = resolve(cwd, written);
  const { folder, bundled } = homeOf(cwd);
  if (existsSync(path) && !isFolder(path) && isSource(path)) return [{ path, bundled: false, found: false }];
  const isName = !/^[./\\]|\.\./.test(written);
  const named = EXTENSIONS.flatMap((extension) => SIDES.map((side) => join(folder, side, written + extension))).find(
    (file) => isName && probe(file) !== "",
  );
  const inFolder = isFolder(path) && (!named || bundled) ? entriesIn(path) : [];
  if (inFolder.length > 0) return inFolder.map((entry) => ({ path: entry, bundled: false, found: true }));
  if (named) return [{ path: named, bundled, found: false }];
  if (existsSync(path))
    refuse(isFolder(path) ? `The folder ${written} has no models.` : `${written} is neither a .ts nor a .pyv file.`);
  return refuse(
    `There is no model, file or folder named ${written}.`,
    undefined,
    suggestName(
      written,
      namedEntries(folder).map(({ name }) => name),
    ),
  );
}

export function resolveTargets(written: readonly string[], cwd: string): Target[] {
  if (written.length === 0 && !isProject(cwd)) {
    refuse(
      "There is no models or proofs folder here.",
      undefined,
      "Name a file, try an example with `verify pbft`, or start a project with `verify init`.",
    );
  }
  const targets = (written.length === 0 ? ["."] : written).flatMap((one) => resolveTarget(one, cwd));
  return targets.filter(({ path }, index) => targets.findIndex((other) => other.path === path) === index);
}
