/** The project as it is in another commit, in a temporary folder. The clone's files, index and hooks are left alone. */
import {
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readlinkSync,
  realpathSync,
  rmSync,
  symlinkSync,
  unlinkSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, isAbsolute, join, relative, resolve } from "node:path";
import { placeOf, probe } from "../frontend/layout.js";
import { messageOf } from "../logic/diagnostic.js";
import { packagePath } from "../package.js";
import { pathWithin } from "../paths.js";
import { commitOf, git, GitFailure, unlessGitFails } from "./git.js";

interface Submodule {
  readonly path: string;
  readonly commit: string;
}

const STD = packagePath("src", "std");
const [SUBMODULE, LINK] = ["160000", "120000"];

function entriesOf(repository: string, commit: string): (Submodule & { mode: string })[] {
  return git(repository, ["ls-tree", "-r", "-z", "--full-tree", commit])
    .split("\0")
    .flatMap((entry) => {
      const [, mode, object, path] = /^(\d+) \w+ (\w+)\t(.*)$/s.exec(entry) ?? [];
      return mode ? [{ mode, path, commit: object }] : [];
    });
}

class Exporter {
  readonly links: string[] = [];

  constructor(private readonly scratch: string) {}

  /** Writes the files of a commit, and of its submodules at the commits that it records. */
  write(repository: string, commit: string, folder: string): void {
    const own = { GIT_INDEX_FILE: join(mkdtempSync(join(this.scratch, "index-")), "index"), GIT_WORK_TREE: folder };
    const GIT_DIR = git(repository, ["rev-parse", "--absolute-git-dir"]);
    mkdirSync(folder, { recursive: true });
    git(folder, ["read-tree", "--reset", "-u", "--no-recurse-submodules", "--no-sparse-checkout", commit], {
      ...own,
      GIT_DIR,
    });
    const entries = entriesOf(repository, commit);
    this.links.push(...entries.flatMap(({ mode, path }) => (mode === LINK ? [join(folder, path)] : [])));
    for (const submodule of entries.filter(({ mode }) => mode === SUBMODULE)) {
      try {
        const clone = this.cloneOf(repository, commit, submodule);
        if (clone) this.write(clone, commitOf(clone, submodule.commit), join(folder, submodule.path));
      } catch (error) {
        // An empty folder in its place would make its models look new.
        if (error instanceof GitFailure) throw new GitFailure(`the submodule ${submodule.path}: ${messageOf(error)}`);
        throw error;
      }
    }
  }

  /** Nothing for a submodule that the working tree leaves empty too. One that is gone from there is fetched anew. */
  private cloneOf(repository: string, commit: string, { path }: Submodule): string | undefined {
    if (existsSync(join(repository, path, ".git"))) return join(repository, path);
    const current = unlessGitFails(() => git(repository, ["ls-files", "--stage", "--", `:(literal)${path}`]));
    if (current?.startsWith(`${SUBMODULE} `)) return undefined;

    const settings = git(repository, ["config", "--blob", `${commit}:.gitmodules`, "--list", "-z"]).split("\0");
    const key = settings.find((setting) => setting.endsWith(`.path\n${path}`))?.split("\n")[0];
    const prefix = key?.replace(/path$/, "url\n");
    const url = prefix && settings.find((setting) => setting.startsWith(prefix))?.slice(prefix.length);
    if (!url) throw new GitFailure("it has no URL in .gitmodules.");
    const origin = /^\.\.?\//.test(url) ? besideOrigin(repository, url) : url;
    const clone = mkdtempSync(join(this.scratch, "submodule-"));
    // As for `git submodule`, the protocols that Git keeps for URLs that the user typed are not allowed.
    git(this.scratch, ["clone", "--quiet", "--no-checkout", "--", origin, clone], { GIT_PROTOCOL_FROM_USER: "0" });
    return clone;
  }
}

function besideOrigin(repository: string, url: string): string {
  const origin = git(repository, ["remote", "get-url", "origin"]).replace(/\/$/, "");
  return url
    .split("/")
    .reduce(
      (base, part) => (part === ".." ? base.replace(/[/\\][^/\\]*$/, "") : part === "." ? base : `${base}/${part}`),
      origin,
    );
}

/** Links are followed only until the path is in the repository: from there on, the commit decides. */
function placeIn(root: string, path: string): string | undefined {
  const above = dirname(path) === path ? undefined : placeIn(root, dirname(path));
  if (above !== undefined) return join(above, basename(path));
  return existsSync(path) ? pathWithin(root, realpathSync(path)) : undefined;
}

/** In the copy, a link leads where it would in the repository: to the commit's file, or to the same one outside. */
function redirect(link: string, copy: string, root: string): void {
  // Where Git makes no links, it is a plain file.
  if (!lstatSync(link).isSymbolicLink()) return;
  const written = readlinkSync(link);
  const path = resolve(root, relative(copy, dirname(link)), written);
  const inside = placeIn(root, path);
  const wanted = inside === undefined ? path : join(copy, inside);
  if (wanted === resolve(dirname(link), written)) return;
  unlinkSync(link);
  symlinkSync(wanted, link);
}

/** A path into the repository, however it is written, means the commit's file. A proof that is not there yet means its model. */
function targetIn(copy: string, root: string, cwd: string, written: string): string {
  const path = resolve(written);
  const inside = placeIn(root, path);
  if (inside === undefined) return path;
  const there = join(copy, inside);
  const place = placeOf(there);
  if (!existsSync(there) && place?.side === "proofs" && probe(place.counterpart) !== "")
    return relative(cwd, place.counterpart);
  return isAbsolute(written) || written.includes("..") ? `./${relative(cwd, there)}` : written;
}

export async function withProjectAt<T>(
  revision: string,
  targets: readonly string[],
  work: (cwd: string, targets: string[]) => Promise<{ result: T; read: readonly string[] }>,
): Promise<T> {
  const root = realpathSync(git(".", ["rev-parse", "--show-toplevel"]));
  const commit = commitOf(root, revision);
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "quorate-")));
  try {
    const copy = join(scratch, "tree", basename(root));
    const exporter = new Exporter(scratch);
    exporter.write(root, commit, copy);
    for (const link of exporter.links) redirect(link, copy, root);
    const cwd = join(copy, git(".", ["rev-parse", "--show-prefix"]));
    mkdirSync(cwd, { recursive: true });
    const { result, read } = await work(
      cwd,
      targets.map((target) => targetIn(copy, root, cwd, target)),
    );
    // A folder above the repository, or a file outside it, may lead back into the working tree.
    const isIn = (folder: string, file: string): boolean => pathWithin(folder, file) !== undefined;
    const stray = read.map(probe).find((file) => file && isIn(root, file) && !isIn(scratch, file) && !isIn(STD, file));
    if (stray) throw new GitFailure(`${relative(root, stray)} would be read from the working tree.`);
    return result;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
