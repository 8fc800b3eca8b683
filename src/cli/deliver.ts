/** The last stage of a command: a report goes to the files and streams that were asked for. */
import { type Diagnostic, refuse } from "../logic/diagnostic.js";
import type { DiagnosticReport, Report } from "../report/schema.js";
import { concludeReport, EXIT_CODES } from "../report/status.js";
import { Terminal } from "../report/terminal.js";
import { Presenter } from "../run/presenter.js";
import type { OutputFlags } from "./flags.js";
import { print, printError, usesColor } from "./io.js";

const FILE_FLAGS = ["report", "html", "junit", "sarif", "markdown", "itf"] as const;

function shown(diagnostics: readonly Diagnostic[]): DiagnosticReport[] {
  const presenter = new Presenter(process.cwd());
  return diagnostics.map((diagnostic) => presenter.diagnostic(diagnostic));
}

export function withErrors(report: Report, diagnostics: readonly Diagnostic[]): Report {
  return concludeReport({ ...report, errors: [...report.errors, ...shown(diagnostics)] });
}

/** Read before the work starts, so that a bad one costs no time and `--report` may overwrite it. */
export async function baselineOf({ baseline, failOnClaimChange }: OutputFlags): Promise<Report | undefined> {
  if (failOnClaimChange && baseline === undefined) refuse("--fail-on-claim-change needs a --baseline to compare with.");
  return baseline === undefined ? undefined : (await import("./read-report.js")).readReport(baseline);
}

/** Returns the exit code. */
export async function deliver(result: Report, flags: OutputFlags, baseline?: Report): Promise<number> {
  let report = baseline
    ? (await import("../report/baseline.js")).compared(result, baseline, flags.failOnClaimChange ?? false)
    : result;
  if (FILE_FLAGS.some((flag) => flags[flag] !== undefined)) {
    const { writeFiles } = await import("./files.js");
    const failures = await writeFiles(report, flags);
    if (failures.length > 0) {
      report = withErrors(report, failures);
      // The files that could be written must not tell of a better outcome than the exit code does.
      await writeFiles(report, flags);
    }
  }
  if (flags.annotations) {
    const text = (await import("../report/formats/annotations.js")).annotations(
      report,
      (await import("./repository.js")).repositoryPath(),
    );
    (flags.json ? printError : print)(text);
  }
  if (flags.json) print(`${JSON.stringify(report, undefined, 2)}\n`);
  else {
    print(new Terminal({ color: usesColor(process.stdout), explain: flags.explain }).report(report));
    printError(new Terminal({ color: usesColor(process.stderr) }).errors(report));
  }
  return EXIT_CODES[report.status];
}

export function deliverErrors(diagnostics: readonly Diagnostic[], flags: OutputFlags): Promise<number> {
  return deliver(concludeReport({ version: 1, errors: shown(diagnostics), warnings: [], models: [] }), flags);
}
