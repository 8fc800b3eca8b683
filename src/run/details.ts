import type { Obligation } from "../logic/obligation.js";
import { printTerm } from "../logic/print.js";
import type { Hypothesis } from "../logic/query.js";
import type { LogicSymbol } from "../logic/symbol.js";
import { memoize, type Term } from "../logic/term.js";
import type { ModelReport, ObligationReport } from "../report/schema.js";
import { smtLibOf } from "../solve/outside/smtlib.js";
import type { Job } from "./job.js";

const symbolName = ({ name, role }: LogicSymbol): string =>
  role === "local" || role === "proof" ? name.replace(/^(.* )?for | picked$/, "").replaceAll(" ", "_") : name;

/** What the dashboard shows of each obligation. Obligations share most of their text, so each line is kept once. */
export class Details {
  private readonly positions = new Map<string, number>();
  private readonly hypothesis = memoize(({ name, formula }: Hypothesis) =>
    this.position(`${name}: ${this.print(formula)}`),
  );

  constructor(private readonly job: Job) {}

  readonly of = memoize(({ query, id }: Obligation): ObligationReport["detail"] => ({
    hypotheses: query.hypotheses.map(this.hypothesis),
    goal: this.position(this.print(query.goal)),
    smtlib: smtLibOf(query, id).lines.map((line) => this.position(line)),
  }));

  /** To be asked after `of`. */
  shared(): Pick<ModelReport, "texts" | "sources"> {
    const { loaded, presenter } = this.job;
    const sources = [...loaded.inputs.hashes.keys()].map(
      (file) => [presenter.path(file), presenter.text(file) ?? ""] as const,
    );
    return { texts: [...this.positions.keys()], sources: Object.fromEntries(sources) };
  }

  private print(formula: Term): string {
    return printTerm(formula, { symbolName, shapes: this.job.loaded.model.shapes });
  }

  private position(text: string): number {
    if (!this.positions.has(text)) this.positions.set(text, this.positions.size);
    return this.positions.get(text) as number;
  }
}
