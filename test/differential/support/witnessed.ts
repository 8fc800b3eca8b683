/** What running a whole model as JavaScript shows: its violations, and whether a run that a report shows is one. */
import { expect } from "vitest";
import { range, tuples } from "./enumerate.js";
import { executable, IMPOSSIBLE, keyOf, NUMBERS, OutOfReach } from "./runtime.js";

const DEEPEST = 3;
const MOST_STATES = 60;
/** What a lemma over a union of numbers is tried at. */
const MEMBERS = { "Nat | 0 | -0.5": [0, -0.5], "0 | 1": [0, 1], "Nat | 1 | -1": [1, -1] };

/** Nothing if the code meets a false premise, leaves the tables that are kept, or does not end. */
function attempt(code) {
  try {
    return code();
  } catch (error) {
    if (error === IMPOSSIBLE || error instanceof OutOfReach || error instanceof RangeError) return undefined;
    throw error;
  }
}

const claimsOf = ({ names }, ...kinds) => Object.entries(names).filter(([, value]) => kinds.includes(value?.kind));
const isWellTyped = ({ n, bit, z }) => n >= 0 && (bit === 0 || bit === 1) && Number.isFinite(z);
const meetsAxioms = (execution) => claimsOf(execution, "axiom").every(([, axiom]) => axiom());

function breaks(execution, claim, state, next = state) {
  const all = MEMBERS[claim.types[0]]?.map((value) => [value]) ?? execution.argumentsOf(claim);
  return all.some((values) => attempt(() => execution.across(state, next, () => !claim(...values))));
}

export class Witnessed {
  private readonly start;
  /** For each claim that is false, the fewest steps that show it. "check" stands for all asserts and ranges. */
  readonly violated = new Map();

  /** The ids of the consecution obligations that a step from a state that meets every claim refutes. */
  readonly unpreserved = new Set();

  constructor(text) {
    this.start = executable(text);
    for (const [size, limit, fixed] of tuples([text.includes("edge") ? [1, 2] : [1], NUMBERS, [false, true]])) {
      const execution = this.start(size, { leader: 0, limit, fixed });
      if (meetsAxioms(execution)) this.explore(execution);
    }
  }

  private explore(execution) {
    const note = (name, depth) => this.violated.set(name, Math.min(depth, this.violated.get(name) ?? Infinity));
    // With no fairness, a run may stay in its first state.
    const goal = execution.names.soon && attempt(() => execution.claimOf(execution.names.soon, []));
    if (goal && !goal.to()) note("soon", 0);
    const [seen, pending] = [new Set([keyOf(execution.initial)]), [[execution.initial, 0]]];
    for (const [state, depth] of pending) {
      for (const [name, claim] of claimsOf(execution, "safety", "invariant", "lemma", "stepProperty"))
        if (breaks(execution, claim, state)) note(name, depth);
      if (depth === DEEPEST) continue;
      const claims = claimsOf(execution, "safety", "invariant");
      const isGood = !claims.some(([, claim]) => breaks(execution, claim, state));
      for (const [name, action] of Object.entries(execution.names).filter(([, value]) => value?.isAction)) {
        for (const args of execution.argumentsOf(action)) {
          const { states = [], assertionFailed } = attempt(() => execution.outcomes(state, action, args)) ?? {};
          if (assertionFailed) note(`asserts of ${name}`, depth + 1);
          if (!states.every(isWellTyped)) note(`checks of ${name}`, depth + 1);
          for (const next of states.filter(isWellTyped)) {
            for (const [name, claim] of claimsOf(execution, "stepProperty"))
              if (breaks(execution, claim, state, next)) note(name, depth + 1);
            for (const [claim] of isGood ? claims.filter(([, one]) => breaks(execution, one, next)) : [])
              this.unpreserved.add(`consecution/${name}/${claim}`);
            if (!seen.has(keyOf(next)) && seen.size < MOST_STATES) pending.push([next, depth + 1]);
            seen.add(keyOf(next));
          }
        }
      }
    }
  }

  /** Runs what a report shows. Returns false if that needs more than is kept here. */
  replay({ id, kind, property, step, description }, shown, isRun) {
    // A recursion outside its range has no value to show.
    if (JSON.stringify(shown.states).includes("null")) return false;
    const nodes = shown.sorts.Node;
    const read = (value) => (typeof value === "string" ? nodes.indexOf(value) : value);
    const readAll = (values) => Object.fromEntries(Object.entries(values).map(([name, value]) => [name, read(value)]));
    const execution = this.start(nodes.length, readAll(shown.constants));
    // An entry of a partial table that is not listed may be anything.
    const load = (state) =>
      Object.fromEntries(
        Object.keys(execution.initial).map((name) => {
          const { entries, otherwise } = state[name];
          const at = (keys) => entries.find((entry) => `${entry.keys.map(read)}` === `${keys}`)?.value ?? otherwise;
          return [name, entries ? execution.names[name].keys.map(at) : state[name]];
        }),
      );
    const agree = (actual, stated) =>
      stated === undefined ||
      (Array.isArray(stated) ? stated.every((value, at) => agree(actual[at], value)) : actual === stated);
    const matches = (actual, stated) => Object.keys(stated).every((name) => agree(actual[name], stated[name]));
    const stated = shown.states.map(load);
    const isPartial = Object.values(stated[0]).flat().includes(undefined);
    if (!isRun && kind !== "initiation" && isPartial) return false;
    const states = [isRun || kind === "initiation" ? execution.initial : stated[0]];
    expect(matches(states[0], stated[0]), "the first state").toBe(true);
    expect(meetsAxioms(execution), "the axioms").toBe(true);

    for (const [index, { action, arguments: given }] of shown.steps.entries()) {
      const args = Object.values(given).map(read);
      const outcome =
        action === "(stutter)"
          ? { states: [states[index]] }
          : attempt(() => execution.outcomes(states[index], execution.names[action], args));
      if (!outcome) return false;
      if (!stated[index + 1]) {
        if (/\/assert\d/.test(id)) expect(outcome.assertionFailed, "the assertion").toBe(true);
        return true;
      }
      const next = outcome.states.find((state) => matches(state, stated[index + 1]));
      expect(next, `step ${index + 1}`).toBeDefined();
      for (const name of Object.keys(next).filter((one) => Array.isArray(next[one]))) {
        const isWritten = (at) => next[name][at] !== states[index][name][at];
        const slots = range(0, next[name].length - 1).filter(isWritten);
        // A step that writes up to the last slot kept writes without end.
        if (!isWritten(next[name].length - 1))
          for (const at of slots) expect(stated[index + 1][name][at], `the write to ${name}`).toBeDefined();
      }
      states.push(next);
    }

    const claim = execution.names[property];
    // A step of a proof, or a witness, can be wrong where the claim is right.
    if (!claim?.kind || id.includes("assertion/") || (!isRun && (step || description))) return true;
    const [state, next] = claim.kind === "stepProperty" ? states.slice(-2) : [states.at(-1)];
    const values = Object.values(readAll(shown.variables)).slice(0, claim.types.length);
    const truth = attempt(() => execution.across(state, next, () => claim(...values)));
    if (truth !== undefined) expect(truth, "the claim").toBe(false);
    return truth !== undefined;
  }
}
