import { isDeepStrictEqual } from "node:util";
import type { Location } from "../../logic/diagnostic.js";
import { spreadOf } from "../../logic/layout.js";
import type { Model, Refinement } from "../../logic/model.js";
import { partOf } from "../../logic/parts.js";
import { scalarShape, type Shape } from "../../logic/shape.js";
import type { LogicSymbol } from "../../logic/symbol.js";
import type { Lambda } from "../../logic/term.js";
import { NO_VARIABLES, proofFrom } from "./builtins/proofs.js";
import { valuesFrom } from "./builtins/tables.js";
import { locationOf, refuseAt, ts, withoutParentheses } from "./compiler.js";
import { declarationOf, type Globals } from "./globals.js";
import { evaluate } from "./interpret/expressions.js";
import { is, type Root } from "./interpret/values.js";
import type { Formed } from "./top-level.js";

function rootOfSymbols(symbols: readonly LogicSymbol[], { shapes }: Model): Root {
  const [{ name, parameters, result }] = symbols;
  const plain: Shape = {
    kind: "table",
    form: "function",
    keys: parameters.map(scalarShape),
    value: scalarShape(result),
  };
  return { name, symbols, layout: spreadOf(shapes.get(partOf(name)?.shapeId ?? "") ?? plain).layout };
}

export function refinementOf(
  globals: Globals,
  item: Formed,
  modelIn: (file: ts.SourceFile, at: ts.Node) => Model,
): Refinement {
  const machine = globals.machine({ place: "a refinement mapping", reads: false });
  const call = globals.callOf(machine, item, 0, 2);
  const [spec, steps] = call.args;
  if (!is(spec, "namespace"))
    refuseAt(
      item.call,
      "The first argument names the abstract model.",
      'Write import * as Spec from "../models/spec.js".',
    );
  const model = modelIn(spec.file, item.call);
  const written = withoutParentheses(item.call.arguments[1]);
  if (!ts.isObjectLiteralExpression(written))
    refuseAt(written, "Write the mapping here, as { symbol: (…keys) => value }.");

  const originOf = (name: string): Location | undefined => {
    const node = ts.getNameOfDeclaration(globals.analysis.exported(spec.file, name)?.valueDeclaration);
    return node && locationOf(node);
  };
  const mapping = new Map<LogicSymbol, Lambda>();
  for (const entry of written.properties) {
    const value = ts.isPropertyAssignment(entry)
      ? entry.initializer
      : ts.isShorthandPropertyAssignment(entry)
        ? entry.name
        : undefined;
    if (!value || !entry.name || !ts.isIdentifier(entry.name))
      refuseAt(entry, "Write each part of the mapping as symbol: (…keys) => value.");
    const { text } = entry.name;
    const declared = originOf(text);
    const symbols = [...model.origins].flatMap(([symbol, origin]) =>
      isDeepStrictEqual(origin, declared) ? [symbol] : [],
    );
    if (symbols.length === 0) refuseAt(entry.name, `${text} is not a state symbol or a fixed symbol of ${model.name}.`);
    const reads = symbols[0].role === "state";
    const mode = { reads, place: reads ? "a refinement mapping" : "the value of a fixed symbol" };
    const root = rootOfSymbols(symbols, model);
    for (const [symbol, given] of valuesFrom(
      { ...call, node: entry },
      evaluate(machine, value, call.scope),
      root,
      mode,
    ))
      mapping.set(symbol, given);
  }
  const unmapped = model.state.filter((symbol) => !mapping.has(symbol) && !model.history.includes(symbol));
  const missing = [...new Set(unmapped.map(({ name }) => partOf(name)?.whole ?? name))];
  if (missing.length > 0)
    refuseAt(
      written,
      `The mapping leaves out ${missing.join(", ")}.`,
      `Map each state symbol of ${model.name}; export it there if it is not.`,
    );

  const prover = globals.machine({ place: "a proof", reads: true, looksAhead: true });
  const proof = steps && proofFrom({ ...call, machine: prover }, steps, NO_VARIABLES);
  return {
    ...declarationOf(item),
    abstract: model,
    mapping,
    checks: machine.checks,
    proof,
  };
}
