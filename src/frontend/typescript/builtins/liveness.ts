import * as build from "../../../logic/build.js";
import type { Assumption } from "../../../logic/model.js";
import type { Progress, StepSet } from "../../../logic/proof.js";
import { baseSort, INT, NAT } from "../../../logic/sort.js";
import type { LogicSymbol } from "../../../logic/symbol.js";
import { symbolsOf, symbolsOfAll, Term } from "../../../logic/term.js";
import { locationOf, refuseAt, type ts } from "../compiler.js";
import { sameContent } from "../data/equality.js";
import { asTerm, truthOf } from "../data/scalars.js";
import { boundParameters, constantsFor, predicateOf, underBinder, valuesOfSymbols } from "../interpret/binders.js";
import { argumentNode, type Builtin, type Call, invoke } from "../interpret/calls.js";
import { is, NOTHING, type Value } from "../interpret/values.js";
import { leavesOfArguments, subclaim } from "./proofs.js";

/** A condition on the state is written as a function, since the code around it is about whole runs. */
const stateFormula = (call: Call, index: number): Term =>
  predicateOf(call, call.args[index], [], { mode: { reads: true } }).body;

export function stepsOf(value: Value | undefined, at: ts.Node): StepSet {
  if (is(value, "action")) return new Map([[value.action().name, build.TRUE]]);
  return is(value, "steps") ? value.steps : refuseAt(at, "Expected an action, or steps(anAction, …).");
}

export function progressOf(value: Value | undefined, at: ts.Node): Progress {
  return is(value, "progress")
    ? value.progress
    : refuseAt(at, "Expected a proof of progress here.", "Return byFairness(…), byRanking(…), chain(…) or the like.");
}

function labelOf({ args: [label], node }: Call): string {
  return label instanceof Term && label.op === "literal"
    ? String(label.value)
    : refuseAt(node, "The label must be a string literal.");
}

type Content<Whole> = Whole extends unknown ? Omit<Whole, "text" | "location"> : never;

function assuming({ machine, node }: Call, content: Content<Assumption>): Value {
  if (!machine.mode.assumptions || machine.path !== build.TRUE) {
    refuseAt(
      node,
      "An assumption must be a statement of a liveness property, and not under a condition.",
      "For a condition, write steps(…).where(condition).",
    );
  }
  machine.mode.assumptions.push({ ...content, text: node.getText().replace(/\s+/g, " "), location: locationOf(node) });
  return NOTHING;
}

export function assumePremise(call: Call, formula: Term): Value {
  const { checks, globals } = call.machine;
  // Any value computed so far may have gone into it, except one that reads the state.
  const earlier = checks.filter((check) => ![...symbolsOf(check.formula)].some(({ role }) => role === "state"));
  return assuming(call, {
    kind: "premise",
    variables: [],
    formula,
    presupposes: [...globals.reliance.soFar, ...earlier],
  });
}

function aboutSteps(kind: "fair" | "never"): Builtin {
  return (call) => {
    const {
      node,
      args: [given],
    } = call;
    if (!is(given, "closure")) return assuming(call, { kind, variables: [], steps: stepsOf(given, node) });
    const each = (result: Value, variables: Term[]): Content<Assumption> => ({
      kind,
      variables,
      steps: stepsOf(result, node),
    });
    return assuming(call, underBinder(call, given, boundParameters(call, given), each));
  };
}

function derivation(call: Call, rule: Content<Progress>): Value {
  // Steps and arguments must mean the same in every state, which holds where the state cannot be read.
  if (call.machine.mode.reads || !call.machine.mode.proof)
    refuseAt(call.node, "This rule belongs in the proof of a liveness property.");
  return { kind: "progress", progress: { ...rule, location: locationOf(call.node) } };
}

/** The proof that a function gives at arbitrary values. */
function atConstants(call: Call, callee: Value, constants: readonly LogicSymbol[]): Progress {
  const node = is(callee, "closure") ? callee.node : call.node;
  return progressOf(invoke({ ...call, node, args: valuesOfSymbols(call.machine, constants) }, callee), node);
}

function overValues(rule: "some" | "all"): Builtin {
  return (call) => {
    const {
      machine,
      args: [each],
    } = call;
    const parameters = constantsFor(machine, "proof", boundParameters(call, each), call.node);
    return derivation(call, { rule, parameters, each: atConstants(call, each, parameters) });
  };
}

function combined(rule: "chain" | "cases"): Builtin {
  return (call) =>
    derivation(call, { rule, parts: call.args.map((part, index) => progressOf(part, argumentNode(call, index))) });
}

export const LIVENESS: Record<string, Builtin> = {
  eventually: (call) => ({ kind: "goal", to: stateFormula(call, 0) }),
  leadsTo: (call) => ({ kind: "goal", from: stateFormula(call, 0), to: stateFormula(call, 1) }),
  steps(call) {
    const [named, ...args] = call.args;
    if (!is(named, "action") || call.machine.mode.reads)
      refuseAt(
        call.node,
        "steps takes an action, and belongs in a liveness property, its proof, or the steps of a scenario.",
      );
    const { name, parameters } = named.action();
    const values = valuesOfSymbols(call.machine, parameters);
    if (args.length > values.length)
      refuseAt(
        argumentNode(call, values.length + 1),
        `${name} takes ${values.length} arguments, and gets ${args.length}.`,
      );
    const fixed = args.map((arg, index) =>
      sameContent(call.machine, values[index], arg, argumentNode(call, index + 1)),
    );
    if (parameters.some((parameter) => parameter.parameters.length > 0 && symbolsOfAll(fixed).has(parameter)))
      refuseAt(
        call.node,
        "steps cannot fix an argument that holds an array, a Set or a Map.",
        "Put that parameter last, and leave it out here.",
      );
    return { kind: "steps", steps: new Map([[name, build.and(fixed)]]) };
  },
  fair: aboutSteps("fair"),
  never: aboutSteps("never"),
  assumeEventually(call) {
    const shapes = boundParameters(call, call.args[1], 1).map(({ shape }) => shape);
    const { parameters, body } = predicateOf(call, call.args[1], shapes, { mode: { reads: true } });
    return assuming(call, { kind: "eventually", label: labelOf(call), variables: parameters, formula: body });
  },
  always(call) {
    if (call.machine.mode.reads)
      refuseAt(call.node, "always belongs in the proof of a liveness property.", "Use have here.");
    call.machine.step({ kind: "have", claim: subclaim(call, "always") }, call.node);
    return NOTHING;
  },
  byFairness: (call) =>
    derivation(call, {
      rule: "fairness",
      from: stateFormula(call, 0),
      to: stateFormula(call, 1),
      steps: stepsOf(call.args[2], call.node),
    }),
  byRanking(call) {
    const [from, to] = [stateFormula(call, 0), stateFormula(call, 1)];
    const rank = underBinder(call, call.args[2], [], (value, _, at) => asTerm(call.machine, value, at), {
      mode: { reads: true },
    });
    if (rank.sort.kind !== "set" && baseSort(rank.sort) !== INT)
      refuseAt(argumentNode(call, 2), "A rank is a number or a set.");
    const level = call.machine.constant("proof", "level", rank.sort.kind === "set" ? rank.sort : NAT);
    return derivation(call, {
      rule: "ranking",
      from,
      to,
      rank,
      level,
      descent: atConstants(call, call.args[3], [level]),
    });
  },
  byAssumption: (call) =>
    derivation(call, {
      rule: "assumption",
      label: labelOf(call),
      args: leavesOfArguments(call, 1),
    }),
  chain: combined("chain"),
  byCases: combined("cases"),
  forSome: overValues("some"),
  forEvery: overValues("all"),
};

export function stepsMethods(steps: StepSet): Record<string, Builtin> {
  return {
    or({ args: [others], node }) {
      const all = new Map(steps);
      for (const [action, condition] of stepsOf(others, node))
        all.set(action, build.or([all.get(action) ?? build.FALSE, condition]));
      return { kind: "steps", steps: all };
    },
    where({ args: [condition], node, machine }) {
      if (machine.mode.reads) refuseAt(node, "where belongs in a liveness property or its proof.");
      return {
        kind: "steps",
        steps: new Map(
          [...steps].map(([action, own]) => [action, build.and([truthOf(machine, condition, node), own])]),
        ),
      };
    },
  };
}
