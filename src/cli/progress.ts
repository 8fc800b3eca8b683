import type { ObligationReport } from "../report/schema.js";
import { groupBy } from "../report/status.js";
import { abridged, many, oneLine, plural } from "../report/wording.js";
import type { ModelCheck } from "../run/check-model.js";
import type { Progress } from "../run/verifier.js";
import { print } from "./io.js";

export interface ProgressView {
  update(progress: Progress): void;
  finish(): void;
}

const REDRAW_MILLISECONDS = 100;
const LOG_MILLISECONDS = 5_000;
const BAR_WIDTH = 24;

function inferenceProgress(checks: readonly ModelCheck[]): string | undefined {
  const progress = checks.find(({ inference }) => inference?.progress)?.inference?.progress;
  if (!progress) return undefined;
  const { model, seed, samples, candidates, invariants, open } = progress;
  const figures = [many(samples, "sample"), many(candidates, "candidate"), `${plural(invariants, "invariant")} so far`];
  return oneLine(
    `inferring ${model} with seed ${seed}: ${figures.join(", ")}${open.length > 0 ? `; open: ${abridged(open)}` : ""}`,
  );
}

function simulationProgress(checks: readonly ModelCheck[]): string | undefined {
  const check = checks.findLast(({ simulation }) => simulation);
  if (!check?.simulation) return undefined;
  const { states, exhausted, neverTaken, seed } = check.simulation.report();
  const figures = [
    many(states, "state"),
    `${plural(exhausted.length, "size")} exhausted`,
    `${plural(neverTaken.length, "action")} not seen yet`,
  ];
  return oneLine(`simulating ${check.job.loaded.model.name} with seed ${seed}: ${figures.join(", ")}`);
}

/** A bar that is redrawn in place, with what is still being solved. */
async function liveView(checks: () => readonly ModelCheck[]): Promise<ProgressView> {
  const redraw = (await import("log-update")).createLogUpdate(process.stdout, { showCursor: true });
  const start = performance.now();
  const draw = (): void => {
    const searching = simulationProgress(checks()) ?? inferenceProgress(checks());
    if (searching) return redraw(`${((performance.now() - start) / 1000).toFixed(0)} s  ${searching}`);
    const results = checks().flatMap((check) => [...check.results.values()]);
    const pending = results.filter((result) => result.pending);
    const failed = results.filter(({ status }) => status === "failed").length;
    const done = results.length - pending.length;
    const bar = "█".repeat(Math.floor((BAR_WIDTH * done) / Math.max(1, results.length))).padEnd(BAR_WIDTH, "░");
    const activity =
      results.length === 0
        ? "reading"
        : pending.length > 0
          ? oneLine(pending[0].id)
          : failed > 0
            ? "looking for the cause"
            : "finishing";
    redraw(
      `${bar} ${done}/${results.length}${failed > 0 ? `, ${failed} failed` : ""}  ${((performance.now() - start) / 1000).toFixed(0)} s  ${activity}`,
    );
  };
  draw();
  const timer = setInterval(draw, REDRAW_MILLISECONDS);
  return {
    update: () => {},
    finish() {
      clearInterval(timer);
      redraw.clear();
      redraw.done();
    },
  };
}

function groupOf({ id, kind, action }: ObligationReport): string {
  if (kind === "bounded") return `depth ${id.split("/")[1]}`;
  return kind === "consecution" ? `${kind} ${action}` : kind;
}

/** One line as each group of obligations is finished, and one now and then during a search. */
function plainView(checks: () => readonly ModelCheck[]): ProgressView {
  const timer = setInterval(() => {
    const searching = simulationProgress(checks()) ?? inferenceProgress(checks());
    if (searching) print(`${searching}\n`);
  }, LOG_MILLISECONDS).unref();
  const remaining = new Map<string, number>();
  return {
    update({ check, finished }) {
      const group = groupOf(finished);
      const members = (): ObligationReport[] =>
        [...check.results.values()].filter((result) => groupOf(result) === group);
      const key = `${check.job.loaded.target.path} ${group}`;
      remaining.set(key, (remaining.get(key) ?? members().length) - 1);
      if (remaining.get(key) !== 0) return;
      const word = (status: string): string => (status === "proved" ? "ok" : status);
      const counts = [...groupBy(members(), ({ status }) => status)].map(
        ([status, { length }]) => `${length} ${word(status)}`,
      );
      print(`${oneLine(`${check.job.loaded.model.name}: ${group}`)}: ${counts.join(", ")}\n`);
    },
    finish() {
      clearInterval(timer);
      print(remaining.size > 0 ? "\n" : "");
    },
  };
}

export async function progressView(checks: () => readonly ModelCheck[]): Promise<ProgressView> {
  return process.stdout.isTTY && process.env.TERM !== "dumb" ? liveView(checks) : plainView(checks);
}
