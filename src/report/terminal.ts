import colors from "picocolors";
import { countermodelRows } from "./facts.js";
import type {
  Comparison,
  Countermodel,
  DiagnosticReport,
  ModelReport,
  ObligationReport,
  Report,
  TheoremReport,
} from "./schema.js";
import { Foundations, groupBy } from "./status.js";
import {
  abridged,
  changeText,
  diagnosisText,
  duration,
  headline,
  inferenceText,
  many,
  oneLine,
  place,
  plural,
  printable,
  problemsOf,
  simulationLines,
  statusText,
  suggestionText,
  verdictText,
} from "./wording.js";

export interface TerminalOptions {
  readonly color?: boolean;
  /** Say what each property rests on. */
  readonly explain?: boolean;
}

/** The rest of a model's problems get a line each. */
const SHOWN_IN_FULL = 3;
const NOTABLE_MILLISECONDS = 2_000;

const indented = (lines: readonly string[]): string[] =>
  lines.flatMap((line) => line.split("\n")).map((line) => line && `  ${line}`);

/** A report as text. Everything that a user wrote goes through `printable`. */
export class Terminal {
  private readonly paint: ReturnType<typeof colors.createColors>;

  constructor(private readonly options: TerminalOptions = {}) {
    this.paint = colors.createColors(options.color ?? false);
  }

  report(report: Report): string {
    const blocks = [
      ...report.models.flatMap((model) => this.problems(model)),
      ...report.models.flatMap((model) => this.inferred(model)),
      ...report.warnings.map((warning) => this.diagnostic("warning", warning)),
      ...report.models.flatMap((model) => this.timing(model)),
      ...(report.comparison ? [this.comparison(report.comparison)] : []),
      ...report.models.map((model) => this.summary(model)),
      ...(report.rejections ?? []).map((rejection) => this.diagnostic("failed", rejection)),
    ];
    return blocks.map((lines) => `${lines.join("\n")}\n`).join("\n");
  }

  errors({ errors }: Report): string {
    return errors.map((error) => `${this.diagnostic("error", error).join("\n")}\n`).join("\n");
  }

  diagnostic(
    label: "error" | "warning" | "failed" | "cause",
    { message, location, frame, hint }: DiagnosticReport,
  ): string[] {
    const { red, yellow, dim } = this.paint;
    const where = location ? `${oneLine(place(location))}: ` : "";
    const details = [
      ...(frame && label !== "cause" ? [dim(printable(frame))] : []),
      ...(hint ? [printable(hint)] : []),
    ];
    return [
      `${where}${(label === "warning" || label === "cause" ? yellow : red)(label)}: ${printable(message).replaceAll("\n", "\n  ")}`,
      ...indented(details),
    ];
  }

  /** What went wrong with one obligation, without its title. */
  details(obligation: ObligationReport): string[] {
    const { location, frame, countermodel, diagnosis, causes = [], kind } = obligation;
    const suggestion = diagnosis?.outcome === "unreached" ? diagnosis.suggestion : undefined;
    const isSameRun =
      diagnosis?.outcome === "violation" &&
      kind === "initiation" &&
      obligation.status === "failed" &&
      diagnosis.run.steps.length === 0;
    return [
      oneLine(headline(obligation)),
      this.paint.dim(oneLine(place(location))),
      ...(frame ? [this.paint.dim(printable(frame))] : []),
      ...(countermodel ? this.countermodel(countermodel, kind === "bounded" || kind === "scenario") : []),
      ...causes.flatMap((cause) => this.diagnostic("cause", cause)),
      ...(diagnosis && !isSameRun ? ["", diagnosisText(diagnosis)] : []),
      ...(diagnosis?.outcome === "violation" && !isSameRun ? this.countermodel(diagnosis.run, true).slice(1) : []),
      ...(suggestion ? [suggestionText(suggestion), `  ${oneLine(suggestion.code)}`] : []),
    ];
  }

  private mark(status: string): string {
    const { green, red, yellow } = this.paint;
    return status === "proved"
      ? green("✓")
      : status === "failed"
        ? red("✗")
        : yellow(status === "bounded" || status === "partial" ? "~" : "?");
  }

  private countermodel(countermodel: Countermodel, isRun: boolean): string[] {
    const rows = countermodelRows(countermodel, isRun);
    const width = Math.max(...rows.map(([label]) => label.length)) + 2;
    const lines = rows.flatMap(([label, own]) =>
      own.map((line, index) => this.paint.cyan((index === 0 ? label : "").padEnd(width)) + oneLine(line)),
    );
    return ["", ...lines];
  }

  private problems(model: ModelReport): string[][] {
    const problems = problemsOf(model);
    const title = ({ status, id }: ObligationReport): string =>
      `${this.mark(status)} ${this.paint.bold(oneLine(`${model.name}: ${id}`))}`;
    const rest = problems.slice(SHOWN_IN_FULL).map((problem) => `${title(problem)}  ${oneLine(headline(problem))}`);
    return [
      ...problems.slice(0, SHOWN_IN_FULL).map((problem) => [title(problem), ...indented(this.details(problem))]),
      ...(rest.length > 0
        ? [[...rest, this.paint.dim("See one in full with --property <name> and --action <name>.")]]
        : []),
    ];
  }

  private inferred({ name, inference, status }: ModelReport): string[][] {
    if (!inference) return [];
    const { before, after } = inferenceText(inference, status);
    const code = inference.invariants.map((invariant) => indented([printable(invariant.code)]));
    return [
      [`${this.paint.bold(oneLine(name))}: ${before}`],
      ...code,
      ...(after.length > 0 ? [after.map(oneLine)] : []),
    ];
  }

  /** Times depend on the machine, so they are no warnings of the report, which `--strict` would fail. */
  private timing({ name, obligations }: ModelReport): string[][] {
    const near = obligations
      .filter(({ slow }) => slow)
      .flatMap(({ id, location }) =>
        this.diagnostic("warning", {
          message: `${id} used over half of its time, and may be unknown on a slower machine.`,
          location,
          hint: "Give it a proof that cites what it needs, or raise --timeout.",
        }),
      );
    const slowest = obligations
      .filter(({ milliseconds, status }) => status === "proved" && milliseconds >= NOTABLE_MILLISECONDS)
      .sort((a, b) => b.milliseconds - a.milliseconds)
      .slice(0, SHOWN_IN_FULL)
      .map(({ id, milliseconds }) => `${id} (${duration(milliseconds)})`);
    const lines = [...near, ...(slowest.length > 0 ? [printable(`${name}: slowest: ${slowest.join(", ")}`)] : [])];
    return lines.length > 0 ? [lines] : [];
  }

  private summary(model: ModelReport): string[] {
    const { name, status, obligations, milliseconds, bundled, properties, assumptions } = model;
    const cached = obligations.filter((obligation) => obligation.cached).length;
    const opinions = obligations.flatMap(({ secondOpinion }) => secondOpinion ?? []);
    const figures = [
      model.simulation ? many(model.simulation.steps, "step") : plural(obligations.length, "obligation"),
      ...(cached > 0 ? [`${cached} cached`] : []),
      duration(milliseconds),
      ...(opinions.length > 0
        ? [
            `${opinions[0].solver} agrees on ${opinions.filter(({ answer }) => answer === "agrees").length} of ${opinions.length}`,
          ]
        : []),
    ];
    const title = `${this.paint.bold(oneLine(name))}${bundled ? " (bundled example)" : ""}: ${verdictText(model)}`;
    const foundations = new Foundations(model);
    // A violation of one property ends the search for all.
    const remarkOn = (property: TheoremReport): string =>
      property.status === "bounded" && status !== "bounded" && model.bound !== undefined
        ? `bounded: searched only to ${plural(model.bound, "step")}`
        : statusText(property, foundations);
    const groups = [...groupBy(properties, (property) => `${property.kind} ${remarkOn(property)}`).values()];
    return [
      `${this.mark(status)} ${title} ${this.paint.dim(`(${figures.join(", ")})`)}`,
      ...indented(groups.map((group) => this.group(group, remarkOn(group[0])))),
      ...indented(model.unsearched ? [this.paint.dim(oneLine(`not searched: ${abridged(model.unsearched)}`))] : []),
      ...indented(model.simulation ? simulationLines(model.simulation).map(oneLine) : []),
      ...indented(assumptions.map(({ property, text }) => this.paint.dim(oneLine(`${property} assumes ${text}`)))),
      ...indented(this.options.explain ? this.explanation(model) : []),
    ];
  }

  private group(group: readonly TheoremReport[], remark: string): string {
    const [{ kind, status }] = group;
    const names = group.map(({ name }) => name);
    const listed = oneLine(status === "failed" ? names.join(", ") : abridged(names));
    return `${this.mark(status)} ${kind.padEnd(10)} ${listed}${status === "proved" ? "" : this.paint.dim(oneLine(` (${remark})`))}`;
  }

  private explanation({ properties, unused }: ModelReport): string[] {
    const proved = properties.filter(({ uses, kind }) => uses && kind !== "scenario");
    const lines = proved.map(
      ({ name, uses = [] }) => `${name} rests on ${uses.length > 0 ? uses.join(", ") : "nothing else"}`,
    );
    return [
      "",
      ...lines,
      ...(unused
        ? [unused.length > 0 ? `never needed: ${unused.join(", ")}` : "every axiom, invariant and lemma was used"]
        : []),
    ].map(oneLine);
  }

  private comparison({ newlyFailing, fixed, removed, claims }: Comparison): string[] {
    const listed = (label: string, references: Comparison["fixed"]): string[] =>
      references.map(({ model, id }) => oneLine(`${label} ${model}: ${id}`));
    const lines = [
      ...claims.map((change) =>
        change.weakens ? this.paint.yellow(`! ${oneLine(changeText(change))}`) : `  ${oneLine(changeText(change))}`,
      ),
      ...listed("✗ newly failing", newlyFailing),
      ...listed("✓ fixed", fixed),
      ...listed("- removed", removed),
    ];
    return lines.length > 0
      ? ["Compared with the baseline:", ...indented(lines)]
      : ["Nothing differs from the baseline."];
  }
}
