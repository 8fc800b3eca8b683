import * as build from "../../../logic/build.js";
import type { Proof, ProofStep, Subclaim } from "../../../logic/proof.js";
import { BOOL, type SetSort, type Sort } from "../../../logic/sort.js";
import type { LogicSymbol } from "../../../logic/symbol.js";
import { Term } from "../../../logic/term.js";
import { locationOf, refuseAt } from "../compiler.js";
import { abstract, argumentNode, type Builtin, type Call, invoke } from "../interpret/calls.js";
import { asFormula, asTerm, is, NOTHING, type Value } from "../interpret/values.js";
import { boundName } from "./effects.js";

/** Runs the steps of a proof at `leading` values, then at fresh constants for the claim's variables. */
export function readProof(
  call: Call,
  steps: Value | undefined,
  variables: readonly Term[],
  leading: readonly Term[] = [],
): Proof & { result: Value } {
  const { machine } = call;
  const node = is(steps, "closure") ? steps.node : call.node;
  const parameters = variables.map(({ name, sort }) => machine.constant("proof", name, sort));
  const args = [...leading, ...parameters.map((parameter) => build.apply(parameter))];
  const [found, outer]: [ProofStep[], ProofStep[] | undefined] = [[], machine.proofSteps];
  machine.proofSteps = found;
  try {
    const { reads, looksAhead } = machine.mode;
    const run = (): Value => (steps ? invoke({ ...call, node, args }, steps) : NOTHING);
    const result = machine.under(build.TRUE, () =>
      machine.within({ place: "a proof", reads, looksAhead, proof: found }, run),
    );
    return { location: locationOf(node), parameters, steps: found, result };
  } finally {
    machine.proofSteps = outer;
  }
}

export function proofFrom(...args: Parameters<typeof readProof>): Proof {
  const { location, parameters, steps } = readProof(...args);
  return { location, parameters, steps };
}

/** The claim of a `have` or an `always`. */
export function subclaim(call: Call, prefix: string): Subclaim {
  const [claim] = call.args;
  const stated =
    claim instanceof Term
      ? { parameters: [], body: asFormula(claim, call.node) }
      : abstract(call, claim, BOOL, undefined, { reads: true });
  return {
    name: call.machine.names.take(boundName(call.node) ?? prefix),
    variables: stated.parameters,
    body: stated.body,
  };
}

const terms = (call: Call, from = 0): Term[] =>
  call.args.slice(from).map((arg, index) => asTerm(arg, argumentNode(call, from + index)));

function inductionVariable({ args: [value], node }: Call, kind: Sort["kind"]): LogicSymbol {
  if (value instanceof Term && value.op === "apply" && value.symbol.role === "proof" && value.sort.kind === kind)
    return value.symbol;
  return refuseAt(
    node,
    `This induction is on a parameter of the proof whose type is ${kind === "nat" ? "Nat" : "a SetOf"}.`,
  );
}

function naturalInduction(kind: "induction" | "strongInduction"): Builtin {
  return (call) => {
    call.machine.step({ kind, on: inductionVariable(call, "nat") }, call.node);
    return NOTHING;
  };
}

export const PROOF_STEPS: Record<string, Builtin> = {
  use(call) {
    const { machine, node, args } = call;
    const values = args[1] instanceof Term ? terms(call, 1) : undefined;
    for (const fact of values ? args.slice(0, 1) : args) {
      if (is(fact, "step")) machine.step({ kind: "recall", step: fact.name, args: values ?? [] }, node);
      else if (!is(fact, "property")) refuseAt(node, "Only a lemma, a property or an earlier step can be cited.");
      else machine.step({ kind: "cite", name: fact.name, args: values }, node);
    }
    return NOTHING;
  },
  have(call) {
    const claim = subclaim(call, "step");
    call.machine.step(
      { kind: "have", claim: { ...claim, proof: call.args[1] && proofFrom(call, call.args[1], claim.variables) } },
      call.node,
    );
    return { kind: "step", name: claim.name };
  },
  pick(call) {
    const claim = subclaim(call, "pick");
    if (claim.variables.length !== 1) refuseAt(call.node, "pick takes a condition on one value.");
    const proof = call.args[1] && proofFrom(call, call.args[1], []);
    const chosen = call.machine.constant("proof", `${claim.name} picked`, claim.variables[0].sort);
    call.machine.step({ kind: "pick", claim: { ...claim, proof }, chosen }, call.node);
    return build.apply(chosen);
  },
  witness(call) {
    call.machine.step({ kind: "witness", values: terms(call) }, call.node);
    return NOTHING;
  },
  when: ({ args: [condition, proof], node }) => ({ kind: "case", condition: asFormula(condition, node), proof, node }),
  cases(call) {
    const name = call.machine.names.take("cases");
    const cases = call.args.map((branch) => {
      if (!is(branch, "case")) refuseAt(call.node, "Each case is a when(condition, proof).");
      return { condition: branch.condition, proof: proofFrom({ ...call, node: branch.node }, branch.proof, []) };
    });
    call.machine.step({ kind: "cases", name, cases }, call.node);
    return NOTHING;
  },
  induction: naturalInduction("induction"),
  strongInduction: naturalInduction("strongInduction"),
  setInduction(call) {
    const on = inductionVariable(call, "set");
    const element = call.machine.constant("proof", boundName(call.node) ?? "member", (on.result as SetSort).element);
    call.machine.step({ kind: "setInduction", on, element }, call.node);
    return build.apply(element);
  },
  omitted({ machine, node }) {
    machine.step({ kind: "omitted" }, node);
    return NOTHING;
  },
};
