import { resolve } from "node:path";
import type { Report } from "../../report/schema.js";
import { errorReport, Verifier } from "../../run/verifier.js";
import { baselineOf, deliver, withErrors } from "../deliver.js";
import { refusalsOf } from "../write.js";
import { type VerifyFlags, verifyOptionsOf } from "../flags.js";
import { print } from "../io.js";
import { progressView } from "../progress.js";

async function check(verifier: Verifier, targets: string[], flags: VerifyFlags): Promise<Report> {
  const view = flags.json ? undefined : await progressView(() => verifier.checks);
  const report = await verifier.verify(targets, (progress) => view?.update(progress)).finally(() => view?.finish());
  const { smtlib } = flags;
  if (smtlib === undefined) return report;
  return withErrors(
    report,
    await refusalsOf(async () => (await import("../files.js")).writeSmtLib(smtlib, verifier.checks)),
  );
}

async function checkAt(revision: string, targets: string[], flags: VerifyFlags): Promise<Report> {
  const { GitFailure } = await import("../git.js");
  const { withProjectAt } = await import("../past-project.js");
  const options = verifyOptionsOf(flags);
  const cache = typeof options.cache === "string" ? resolve(options.cache) : options.cache;
  try {
    return await withProjectAt(revision, targets, async (cwd, there) => {
      const verifier = new Verifier({ ...options, cwd, cache, examples: false });
      const result = await check(verifier, there, flags);
      return { result, read: verifier.filesRead };
    });
  } catch (error) {
    if (!(error instanceof GitFailure)) throw error;
    const reason = `Cannot check out ${revision}: ${error.message}`;
    return errorReport([{ message: reason, location: null }], [{ name: revision, cause: "unavailable", reason }]);
  }
}

/** The first Ctrl-C ends the search, so that what it has proved is shown. The second ends the process. */
function interruption(): AbortSignal {
  const controller = new AbortController();
  process.once("SIGINT", () => controller.abort());
  return controller.signal;
}

export async function run(targets: string[], flags: VerifyFlags): Promise<number> {
  const verifier = new Verifier({
    ...verifyOptionsOf(flags),
    signal: flags.infer && !flags.watch && flags.at === undefined ? interruption() : undefined,
  });
  const baseline = await baselineOf(flags);
  if (flags.at !== undefined) return deliver(await checkAt(flags.at, targets, flags), flags, baseline);
  if (!flags.watch) {
    const report = await check(verifier, targets, flags);
    // The threads take a while to end, and can do so while the report is written.
    verifier.close();
    return deliver(report, flags, baseline);
  }

  const { watch } = await import("../../run/watch.js");
  return watch(verifier, targets, async (isStale) => {
    if (process.stdout.isTTY && !flags.json) console.clear();
    const report = await check(verifier, targets, flags);
    if (isStale()) return report;
    await deliver(report, flags, baseline);
    if (!flags.json) print("\nWatching for changes. Press Ctrl-C to stop.\n");
    return report;
  });
}
