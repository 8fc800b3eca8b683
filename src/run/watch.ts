import { existsSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { watch as watchPaths } from "chokidar";
import { hasSourceExtension } from "../frontend/layout.js";
import type { Report } from "../report/schema.js";
import { isUnchanged } from "./load.js";
import { resolveEach } from "./targets.js";
import type { Verifier } from "./verifier.js";

/** An editor's save is often several events. */
const SETTLE_MILLISECONDS = 30;
/** Events get lost: a second save is throttled, and a new folder or a changed link has none. So the sources are compared too. */
const COMPARE_MILLISECONDS = 1_000;

/** The entry files that the targets name now, each with the time and size of its last change. */
function entriesOf(targets: readonly string[], cwd: string): string {
  try {
    return resolveEach(targets, cwd)
      .targets.map(({ path }) => {
        const { ctimeMs, size } = statSync(path);
        return [path, ctimeMs, size];
      })
      .join();
  } catch {
    return "";
  }
}

const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;

/** Runs `check` now and after every change to a source. A change abandons the run under way, which is then stale. */
export async function watch(
  verifier: Verifier,
  targets: readonly string[],
  check: (isStale: () => boolean) => Promise<Report>,
): Promise<never> {
  const { cwd } = verifier.settings;
  const watched = new Set(
    [join(cwd, "models"), join(cwd, "proofs"), ...targets.map((target) => resolve(cwd, target))].filter(existsSync),
  );
  const watcher = watchPaths([...watched], {
    ignoreInitial: true,
    ignored: (path, stats) =>
      /^(node_modules|\.git)$/.test(basename(path)) || (stats?.isFile() === true && !hasSourceExtension(path)),
  });
  let [changed, wake] = [false, (): void => {}];
  watcher.on("error", () => {});
  const noteChange = (): void => {
    changed = true;
    verifier.pool.cancel();
    wake();
  };
  watcher.on("all", noteChange);
  if (watched.size > 0) await new Promise<void>((ready) => watcher.once("ready", ready));
  let entries = "";
  const isAsRead = (): boolean => entries === entriesOf(targets, cwd) && verifier.models.every(isUnchanged);
  // It also keeps the process alive while there is nothing to watch.
  setInterval(() => changed || isAsRead() || noteChange(), COMPARE_MILLISECONDS);
  for (;;) {
    [changed, entries] = [false, entriesOf(targets, cwd)];
    verifier.pool.resume();
    const report = await check(() => changed);
    const faulty = report.errors.flatMap(({ location }) => (location ? [resolve(cwd, location.file)] : []));
    const isCovered = (file: string): boolean =>
      watched.has(file) || (file !== dirname(file) && isCovered(dirname(file)));
    for (const file of [...verifier.filesRead, ...faulty].filter((path) => !isCovered(path) && !isFolder(path))) {
      watcher.add(file);
      watched.add(file);
    }
    if (!changed) await verifier.warmUp();
    if (!changed) await new Promise<void>((resolve) => (wake = resolve));
    await new Promise((resolve) => setTimeout(resolve, SETTLE_MILLISECONDS));
  }
}
