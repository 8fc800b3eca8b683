import * as build from "../../../logic/build.js";
import type { Property } from "../../../logic/model.js";
import type { Proof, ProofStep, Subclaim } from "../../../logic/proof.js";
import { hasPart, type Shape } from "../../../logic/shape.js";
import type { SetSort, Sort } from "../../../logic/sort.js";
import type { LogicSymbol } from "../../../logic/symbol.js";
import { type Lambda, Term } from "../../../logic/term.js";
import { locationOf, refuseAt, ts } from "../compiler.js";
import { flattenAll } from "../data/flatten.js";
import { arrayOf, freshObject } from "../data/objects.js";
import { asTerm, truthOf } from "../data/scalars.js";
import {
  boundParameters,
  constantsFor,
  type Parameter,
  predicateOf,
  valuesOfLeaves,
  valuesOfSymbols,
} from "../interpret/binders.js";
import { argumentNode, type Builtin, type Call, invoke } from "../interpret/calls.js";
import { is, isData, NOTHING, type Value } from "../interpret/values.js";
import { boundName, truthArgument } from "./effects.js";

export const NO_VARIABLES = { variables: [] };

/** Runs the steps of a proof at `leading` values, then at fresh constants for the claim's variables. */
export function readProof(
  call: Call,
  steps: Value | undefined,
  { variables, functions = [], order = [] }: Pick<Property, "variables" | "functions" | "order">,
  leading: readonly LogicSymbol[] = [],
): Proof & { result: Value } {
  const { machine } = call;
  const node = is(steps, "closure") ? steps.node : call.node;
  const parameters = variables.map(({ name, sort }) => machine.constant("proof", name, sort));
  const own = parameters.map((parameter, index) => [variables[index].name, build.lambdaOf(parameter)] as const);
  const contents = functions.map((symbol) => [symbol.name, build.lambdaOf(symbol)] as const);
  const leaves = [...own, ...contents].sort(([a], [b]) => order.indexOf(a) - order.indexOf(b));
  const args = [...valuesOfSymbols(machine, leading), ...valuesOfLeaves(machine, leaves)];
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
  const stated = isData(claim)
    ? { parameters: [], body: truthOf(call.machine, claim, call.node) }
    : predicateOf(call, claim, undefined, { mode: { reads: true } });
  return {
    name: call.machine.names.take(boundName(call.node) ?? prefix),
    variables: stated.parameters,
    body: stated.body,
  };
}

/** Plain values are left as they are, since the rule that takes them asks for their range itself. */
function leavesOf(call: Call, from: number, shapeAt: (index: number) => Shape | undefined): Lambda[] {
  const { machine } = call;
  return call.args.slice(from).flatMap((arg, index) => {
    const [shape, at] = [shapeAt(index), argumentNode(call, from + index)];
    return !shape || shape.kind === "scalar"
      ? [{ parameters: [], body: asTerm(machine, arg, at) }]
      : flattenAll(machine, [arg], [shape], () => at);
  });
}

/** By the types that the call has for them. */
export function leavesOfArguments(call: Call, from: number): Term[] {
  const {
    machine: { analysis },
    node,
    scope,
  } = call;
  const shapeAt = (index: number): Shape | undefined => {
    const listed =
      ts.isCallExpression(node) && node.typeArguments
        ? analysis.checker.getTypeFromTypeNode(node.typeArguments[0])
        : undefined;
    const type = listed && analysis.checker.getTypeArguments(listed as ts.TypeReference)[index];
    return type
      ? analysis.shapes.read(type, scope.types, node)
      : call.args[from + index] instanceof Term
        ? undefined
        : analysis.declaredShape(argumentNode(call, from + index), scope.types);
  };
  return leavesOf(call, from, shapeAt).map(({ parameters, body }) =>
    parameters.length === 0 ? body : refuseAt(node, "An array cannot be given here."),
  );
}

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
    const hasValues = isData(args[1]);
    for (const fact of hasValues ? args.slice(0, 1) : args) {
      if (!is(fact, "step") && !is(fact, "property"))
        refuseAt(node, "Only a lemma, a property or an earlier step can be cited.");
      const shapes = fact.shapes?.() ?? [];
      if (shapes.slice(hasValues ? args.length - 1 : 0).some((shape) => hasPart(shape, "array", "table")))
        refuseAt(
          node,
          `${fact.name} is about any array, and must be cited at one.`,
          `Write use(${fact.name}, …) with a value for each array.`,
        );
      const leaves = hasValues ? leavesOf(call, 1, (index) => shapes[index]) : [];
      const values = leaves.flatMap(({ parameters, body }) => (parameters.length === 0 ? [body] : []));
      const functions = leaves.filter(({ parameters }) => parameters.length > 0);
      machine.step(
        is(fact, "step")
          ? { kind: "recall", step: fact.name, args: values }
          : { kind: "cite", name: fact.name, args: values, functions },
        node,
      );
    }
    return NOTHING;
  },
  have(call) {
    const claim = subclaim(call, "step");
    call.machine.step(
      { kind: "have", claim: { ...claim, proof: call.args[1] && proofFrom(call, call.args[1], claim) } },
      call.node,
    );
    return {
      kind: "step",
      name: claim.name,
      shapes: () => (isData(call.args[0]) ? [] : boundParameters(call, call.args[0]).map(({ shape }) => shape)),
    };
  },
  pick(call) {
    const claim = subclaim(call, "pick");
    const { machine, node } = call;
    const parameters = boundParameters(call, call.args[0]);
    if (parameters.length === 0) refuseAt(node, "pick takes a condition on one value or more.");
    const proof = call.args[1] && proofFrom(call, call.args[1], NO_VARIABLES);
    const pattern =
      ts.isVariableDeclaration(node.parent) && ts.isArrayBindingPattern(node.parent.name)
        ? node.parent.name.elements
        : [];
    const nameOf = ({ name }: Parameter, index: number): string => {
      const part = pattern[index];
      return parameters.length === 1
        ? claim.name
        : machine.names.take(part && ts.isBindingElement(part) && ts.isIdentifier(part.name) ? part.name.text : name);
    };
    const chosen = constantsFor(
      machine,
      "proof",
      parameters.map((one, index) => ({ ...one, name: `${nameOf(one, index)} picked` })),
      node,
    );
    machine.step({ kind: "pick", claim: { ...claim, proof }, chosen }, node);
    const values = valuesOfSymbols(machine, chosen);
    return values.length === 1 ? values[0] : freshObject(machine, arrayOf(values));
  },
  witness(call) {
    call.machine.step({ kind: "witness", values: leavesOfArguments(call, 0) }, call.node);
    return NOTHING;
  },
  when: (call) => ({ kind: "case", condition: truthArgument(call, 0), proof: call.args[1], node: call.node }),
  cases(call) {
    const name = call.machine.names.take("cases");
    const cases = call.args.map((branch) => {
      if (!is(branch, "case")) refuseAt(call.node, "Each case is a when(condition, proof).");
      return {
        condition: branch.condition,
        proof: proofFrom({ ...call, node: branch.node }, branch.proof, NO_VARIABLES),
      };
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
