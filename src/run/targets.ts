import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, join, relative, resolve } from "node:path";
import { hasSourceExtension, placeOf, probe } from "../frontend/layout.js";
import { InputError, refuse } from "../logic/diagnostic.js";
import { packagePath } from "../package.js";
import { suggestName } from "./suggest-name.js";

/** The entry file of a model. */
export interface Target {
  readonly path: string;
  readonly bundled: boolean;
  /** Found in a folder, where it may turn out to be a helper of another. */
  readonly found: boolean;
}

/** Bad input of a kind that leaves no model unread: what was named is not there, or claims nothing. */
export class NothingToCheck extends InputError {}

/** A target, or a model of one, that is not checked. */
export interface Refusal {
  readonly name: string;
  readonly error: InputError;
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

function nothingThere(message: string, hint?: string): never {
  throw new NothingToCheck([{ message, hint }]);
}

function resolveTarget(written: string, cwd: string, examples: boolean): Target[] {
  const path = resolve(cwd, written);
  const { folder, bundled } = examples ? homeOf(cwd) : { folder: cwd, bundled: false };
  if (existsSync(path) && !isFolder(path) && isSource(path)) return [{ path, bundled: false, found: false }];
  const isName = !/^[./\\]|\.\./.test(written);
  const named = EXTENSIONS.flatMap((extension) => SIDES.map((side) => join(folder, side, written + extension))).find(
    (file) => isName && probe(file) !== "",
  );
  const inFolder = isFolder(path) && (!named || bundled) ? entriesIn(path) : [];
  if (inFolder.length > 0) return inFolder.map((entry) => ({ path: entry, bundled: false, found: true }));
  if (named) return [{ path: named, bundled, found: false }];
  if (isFolder(path)) nothingThere(`The folder ${written} has no models.`);
  if (existsSync(path)) refuse(`${written} is neither a .ts nor a .pyv file.`);
  const known = isProject(folder) ? namedEntries(folder).map(({ name }) => name) : [];
  return nothingThere(`There is no model, file or folder named ${written}.`, suggestName(written, known));
}

/** One target that is wrong does not keep the others from being checked. `examples`: a name may mean a bundled one. */
export function resolveEach(
  written: readonly string[],
  cwd: string,
  examples = true,
): { targets: Target[]; refusals: Refusal[] } {
  const refusals: Refusal[] = [];
  const targets = (written.length === 0 ? ["."] : written).flatMap((name) => {
    try {
      if (written.length === 0 && !isProject(cwd)) {
        nothingThere(
          "There is no models or proofs folder here.",
          "Name a file, try an example with `quorate pbft`, or start a project with `quorate init`.",
        );
      }
      return resolveTarget(name, cwd, examples);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusals.push({ name, error });
      return [];
    }
  });
  return {
    targets: targets.filter(({ path }, index) => targets.findIndex((other) => other.path === path) === index),
    refusals,
  };
}

export function resolveTargets(written: readonly string[], cwd: string): Target[] {
  const { targets, refusals } = resolveEach(written, cwd);
  if (refusals.length > 0) throw refusals[0].error;
  return targets;
}
