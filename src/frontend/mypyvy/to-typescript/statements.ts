/** An action, whose updates all happen at once, as statements that run in order. */
import * as build from "../../../logic/build.js";
import type { Action } from "../../../logic/model.js";
import { replaceSymbols, type Valuation } from "../../../logic/rewrite.js";
import type { LogicSymbol } from "../../../logic/symbol.js";
import { type Lambda, symbolsOf, type Term } from "../../../logic/term.js";
import type { LocalSpelling } from "./spelling.js";

/** The keys that a condition pins down, and what else it asks, if that does not depend on them. */
function entryOf(condition: Term, keys: readonly Term[]): { args: Term[]; when: Term } | undefined {
  const parts = build.conjuncts(
    condition.op === "not" && condition.body.op === "or" ? build.and(condition.body.args.map(build.not)) : condition,
  );
  const equations = keys.map((key) =>
    parts.find(({ op, args, free }) => op === "eq" && args.includes(key) && free.length === 1),
  );
  const when = build.and(parts.filter((part) => !equations.includes(part)));
  const args = equations.flatMap((equation) => equation?.args.filter(({ free }) => free.length === 0) ?? []);
  return args.length === keys.length && when.free.length === 0 ? { args, when } : undefined;
}

type Reads = (term: Term, symbol: LogicSymbol) => boolean;

/** `add`, `delete` or `set`, where the new value has that shape. */
function entryChanges(
  symbol: LogicSymbol,
  { parameters: keys, body }: Lambda,
  local: LocalSpelling,
  reads: Reads,
): string[] | undefined {
  const old = build.apply(symbol, keys);
  const call = (method: string, condition: Term, ...more: Term[]): string | undefined => {
    const entry = entryOf(condition, keys);
    if (!entry || more.some(({ free }) => free.length > 0)) return undefined;
    const statement = `${local.spelling.global(symbol.name)}.${method}(${[...entry.args, ...more].map((arg) => local.term(arg)).join(", ")});`;
    return entry.when === build.TRUE ? statement : `if (${local.term(entry.when)}) ${statement}`;
  };
  const whole = (statements: (string | undefined)[]): string[] | undefined =>
    statements.includes(undefined) ? undefined : (statements as string[]);
  if (body === old) return [];
  if ((body.op === "or" || body.op === "and") && body.args.includes(old)) {
    const others = body.args.filter((part) => part !== old);
    // A later statement would see what an earlier one wrote.
    if (others.length > 1 && others.some((part) => reads(part, symbol))) return undefined;
    return whole(others.map((part) => (body.op === "or" ? call("add", part) : call("delete", build.not(part)))));
  }
  if (body.op !== "ite") return undefined;
  const [condition, yes, no] = body.args;
  if (condition.free.length > 0)
    return no === old && symbol.result.kind !== "bool" ? whole([call("set", condition, yes)]) : undefined;
  const [then, otherwise] = [yes, no].map((branch) =>
    assignment(symbol, { parameters: keys, body: branch }, local, reads),
  );
  if (then.length === 0) return [`if (${local.term(build.not(condition))}) { ${otherwise.join(" ")} }`];
  return [
    `if (${local.term(condition)}) { ${then.join(" ")} }${otherwise.length > 0 ? ` else { ${otherwise.join(" ")} }` : ""}`,
  ];
}

function assignment(symbol: LogicSymbol, value: Lambda, local: LocalSpelling, reads: Reads): string[] {
  const name = local.spelling.global(symbol.name);
  if (symbol.parameters.length === 0)
    return value.body === build.apply(symbol) ? [] : [`${name} = ${local.term(value.body)};`];
  return (
    entryChanges(symbol, value, local, reads) ?? [
      `${name}.update((${value.parameters.map(local.variable).join(", ")}) => ${local.term(value.body)});`,
    ]
  );
}

export function statementsOf(
  { guards, choices, updates }: Pick<Action, "guards" | "choices" | "updates">,
  definitions: Valuation,
  local: LocalSpelling,
): string[] {
  const { spelling } = local;
  const expanded = (term: Term): Term =>
    replaceSymbols(term, definitions) === term ? term : expanded(replaceSymbols(term, definitions));
  // As it is written. Writing a definition out may simplify a read away, which the text would still make.
  const reads = (term: Term, symbol: LogicSymbol): boolean => {
    const named = new Set(symbolsOf(term));
    for (const one of named) for (const more of symbolsOf(definitions.get(one)?.body ?? build.TRUE)) named.add(more);
    return named.has(symbol);
  };
  const written: LogicSymbol[] = [];
  // A definition reads the state as it is, so one that needs an overwritten value is written out.
  const current = (term: Term): Term => (written.some((symbol) => reads(term, symbol)) ? expanded(term) : term);
  const assumed = (formulas: readonly Term[]): string[] =>
    formulas.map((formula) => `assume(${local.term(current(formula))});`);
  const snapshot = (symbol: LogicSymbol): string[] => {
    const [name, copy] = [spelling.global(symbol.name), local.fresh(`old_${symbol.name}`)];
    local.renamed.set(symbol, copy);
    return [`const ${copy} = ${name}${symbol.parameters.length > 0 ? ".snapshot()" : ""};`];
  };

  const late = guards.filter((guard) => choices.some(({ symbol }) => symbolsOf(guard).has(symbol)));
  const lines = assumed(guards.filter((guard) => !late.includes(guard)));
  let pending = [...updates].filter(([symbol]) => !choices.some(({ target }) => target === symbol));
  for (const { symbol, target } of choices as readonly Required<Action["choices"][number]>[]) {
    if ([...late, ...pending.map(([, { body }]) => body)].some((term) => reads(term, target)))
      lines.push(...snapshot(target));
    const name = spelling.global(target.name);
    lines.push(
      target.parameters.length > 0 ? `${name}.havoc();` : `${name} = choose<${spelling.type(target.result)}>();`,
    );
    local.renamed.set(symbol, name);
    written.push(target);
  }
  lines.push(...assumed(late));
  while (pending.length > 0) {
    const isNeeded = (symbol: LogicSymbol): boolean =>
      pending.some(([other, { body }]) => other !== symbol && reads(body, symbol));
    const [symbol, value] = pending.find(([candidate]) => !isNeeded(candidate)) ?? pending[0];
    const statements = assignment(symbol, { ...value, body: current(value.body) }, local, reads);
    lines.push(...(isNeeded(symbol) ? snapshot(symbol) : []), ...statements);
    written.push(symbol);
    pending = pending.filter(([other]) => other !== symbol);
  }
  return lines;
}
