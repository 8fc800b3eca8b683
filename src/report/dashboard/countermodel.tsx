import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { assignments, changesBetween, describeChange, factsOf, momentsOf, sortLine, stepText } from "../facts.js";
import type { Countermodel, Interpretation } from "../schema.js";
import { Picture } from "./picture.js";

interface Shown {
  readonly title: string;
  readonly states: readonly Interpretation[];
  readonly index: number;
}

function Panels({
  countermodel,
  shown,
  whole,
}: {
  countermodel: Countermodel;
  shown: readonly Shown[];
  whole?: boolean;
}): JSX.Element {
  return (
    <div class="panels">
      {shown.map(({ title, states, index }) => (
        <figure key={title}>
          <figcaption>{title}</figcaption>
          <Picture
            countermodel={countermodel}
            state={states[index] ?? {}}
            changes={index > 0 ? changesBetween(states[index - 1], states[index]) : []}
            violating={index >= states.length - 1}
            whole={whole}
          />
        </figure>
      ))}
    </div>
  );
}

function Table({ countermodel, shown }: { countermodel: Countermodel; shown: readonly Shown[] }): JSX.Element {
  const cell = (symbol: string, values: Interpretation): string =>
    factsOf(symbol, values[symbol]).join("\n") || "empty";
  const { sorts, constants, states } = countermodel;
  return (
    <details open>
      <summary>As a table</summary>
      <div class="scroll" tabIndex={0}>
        <table class="list facts">
          <thead>
            <tr>
              <th>Symbol</th>
              {shown.map(({ title }) => (
                <th key={title}>{title}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {Object.keys(sorts).map((sort) => (
              <tr key={sort}>
                <th class="muted">sort</th>
                <td colSpan={shown.length}>{sortLine(countermodel, sort)}</td>
              </tr>
            ))}
            {Object.keys(constants).map((symbol) => (
              <tr key={symbol}>
                <th>{symbol}</th>
                <td colSpan={shown.length}>{cell(symbol, constants)}</td>
              </tr>
            ))}
            {Object.keys(states[0] ?? {}).map((symbol) => (
              <tr key={symbol}>
                <th>{symbol}</th>
                {shown.map(({ title, index }) => (
                  <td key={title}>{cell(symbol, states[index])}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </details>
  );
}

function Violation({
  countermodel: { variables, falsePart, interrupted },
}: {
  countermodel: Countermodel;
}): JSX.Element {
  return (
    <>
      {interrupted && <p>⚠ The step stops at the failing check.</p>}
      {Object.keys(variables).length > 0 && (
        <p>
          ⚠ Fails for <code>{assignments(variables)}</code>
        </p>
      )}
      {falsePart && (
        <p>
          ⚠ False part: <code>{falsePart}</code>
        </p>
      )}
    </>
  );
}

const startText = ({ chosen }: Countermodel): string => (chosen ? `init, choosing ${assignments(chosen)}` : "init");

/** One state, or one step with the states before and after it. */
export function CountermodelView({ countermodel }: { countermodel: Countermodel }): JSX.Element {
  const [{ steps, abstract, chosen, interrupted }, states] = [countermodel, momentsOf(countermodel)];
  const sideBySide = (all: readonly Interpretation[], prefix: string): Shown[] =>
    (all.length === 2 ? ["Before", interrupted ? "At the check" : "After"] : ["State"]).map((title, index) => ({
      title: title + prefix,
      states: all,
      index,
    }));
  return (
    <section class="countermodel">
      {chosen && (
        <p>
          Start <code>{startText(countermodel)}</code>
        </p>
      )}
      {steps.map((step) => (
        <p key={step.action}>
          Step <code>{stepText(step)}</code>
        </p>
      ))}
      <Violation countermodel={countermodel} />
      <Panels countermodel={countermodel} shown={sideBySide(states, "")} />
      {abstract && (
        <Panels countermodel={countermodel} shown={sideBySide(abstract, ", as the abstract model sees it")} whole />
      )}
      <Table countermodel={countermodel} shown={sideBySide(states, "")} />
    </section>
  );
}

/** A run from an initial state, one step at a time. */
export function TraceView({ run }: { run: Countermodel }): JSX.Element {
  const [{ steps }, states] = [run, momentsOf(run)];
  const [wanted, setIndex] = useState(0);
  const last = Math.max(0, states.length - 1);
  const index = Math.min(wanted, last);
  const move = (by: number): void => setIndex(Math.max(0, Math.min(last, index + by)));
  const shown = [{ title: index === 0 ? "Initial state" : `After step ${index} of ${steps.length}`, states, index }];
  const changesOf = (step: number): string =>
    states[step + 1]
      ? changesBetween(states[step], states[step + 1])
          .map(describeChange)
          .join("  ")
      : "";
  return (
    <section class="trace" onKeyDown={({ key }) => move(key === "ArrowRight" ? 1 : key === "ArrowLeft" ? -1 : 0)}>
      <p>
        <button onClick={() => move(-1)} aria-disabled={index === 0}>
          ← Previous
        </button>{" "}
        <button onClick={() => move(1)} aria-disabled={index === last}>
          Next →
        </button>
      </p>
      <div class="panels">
        <ol class="steps" start={0}>
          {[startText(run), ...steps.map(stepText)].map((text, position) => (
            <li key={position}>
              <button aria-current={position === index && "step"} onClick={() => setIndex(position)}>
                {text}
                {position > 0 && <small>{changesOf(position - 1)}</small>}
              </button>
            </li>
          ))}
        </ol>
        <div aria-live="polite">
          <Panels countermodel={run} shown={shown} />
          {index === last && <Violation countermodel={run} />}
        </div>
      </div>
      <Table countermodel={run} shown={shown} />
    </section>
  );
}
