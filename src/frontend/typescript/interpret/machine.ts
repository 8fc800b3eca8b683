import * as build from "../../../logic/build.js";
import type { Assumption, Check, Choice } from "../../../logic/model.js";
import type { ProofMove, ProofStep } from "../../../logic/proof.js";
import { applyLambda } from "../../../logic/rewrite.js";
import { baseSort, type Sort } from "../../../logic/sort.js";
import { type LogicSymbol, logicSymbol, NameSupply } from "../../../logic/symbol.js";
import { type Lambda, Term } from "../../../logic/term.js";
import type { Analysis } from "../analysis.js";
import { locationOf, refuseAt, type ts } from "../compiler.js";
import type { Globals } from "../globals.js";
import { type Cell, is, NOTHING, type Value } from "./values.js";

/** What the code being read may do. */
export interface Mode {
  /** For messages: "an axiom", "a formula". */
  readonly place: string;
  readonly reads: boolean;
  /** `assume`, and writes to the state. */
  readonly acts?: boolean;
  readonly chooses?: boolean;
  /** `after` */
  readonly looksAhead?: boolean;
  /** Where proof steps go. */
  readonly proof?: ProofStep[];
  /** Where a liveness property's assumptions go. */
  readonly assumptions?: Assumption[];
}

/** The recursive function whose body is being read. */
export interface Recurring {
  readonly node: ts.Node;
  readonly call: (args: Term[], at: ts.Node) => Term;
  /** The other functions of its cycle that are being inlined. */
  readonly through: Set<ts.Node>;
}

/** The state of a symbolic run of one declaration: all paths at once, merged after each branch. */
export class Machine {
  readonly guards: Term[] = [];
  readonly checks: Check[] = [];
  readonly choices: Choice[] = [];
  readonly names = new NameSupply();
  /** Under which the current code runs. */
  path: Term = build.TRUE;
  /** The variables of the enclosing binders. */
  bound: readonly Term[] = [];
  /** How many formulas enclose the current code. */
  depth = 0;
  calls = 0;
  recurring?: Recurring;
  /** Where checks go inside a proof, its formulas included. */
  proofSteps?: ProofStep[];
  private cells = new Map<Cell, Value>();
  private readonly checked = new Set<Term>();
  private readonly isStep: boolean;

  constructor(
    readonly globals: Globals,
    public mode: Mode,
    public state: Map<LogicSymbol, Lambda>,
  ) {
    this.isStep = mode.acts === true;
  }

  get analysis(): Analysis {
    return this.globals.analysis;
  }

  read(symbol: LogicSymbol, at: ts.Node): Lambda {
    if (!this.mode.reads)
      refuseAt(
        at,
        `${symbol.name} is state, which ${this.mode.place} cannot read.`,
        "Only a function that an action or a property calls can read state.",
      );
    return (
      this.state.get(symbol) ??
      refuseAt(at, `${symbol.name} is read before it has its initial value.`, "Declare it earlier.")
    );
  }

  write(symbol: LogicSymbol, value: Lambda, at: ts.Node): void {
    this.mustAct("Changing the state", at);
    this.read(symbol, at);
    this.analysis.guard.admit(value.body, () => locationOf(at));
    this.state.set(symbol, value);
  }

  mustAct(what: string, at: ts.Node): void {
    if (!this.mode.acts)
      refuseAt(at, `${what} is not possible in ${this.mode.place}.`, "Do it in a statement of an action or of init.");
  }

  /** A function can be returned from the one whose variables it uses. They would then be state that nobody declared. */
  live(cell: Cell, at: ts.Node): Cell {
    if (this.cells.has(cell)) return cell;
    return refuseAt(
      at,
      `${at.getText()} is a variable of a call that is over.`,
      "Make it a const, or declare it as state at the top level.",
    );
  }

  get(cell: Cell): Value {
    return this.cells.get(cell) ?? NOTHING;
  }

  set(cell: Cell, value: Value): void {
    this.cells.set(cell, value);
  }

  forget(cell: Cell): void {
    this.cells.delete(cell);
  }

  /** That `condition` holds wherever the current code runs. */
  here(condition: Term): Term {
    const body = build.implies(this.path, condition);
    return build.forall(
      this.bound.filter((variable) => body.free.includes(variable)),
      body,
    );
  }

  require(condition: Term): void {
    this.guards.push(...build.conjuncts(this.here(condition)));
  }

  check(kind: Check["kind"], description: string, condition: Term, at: ts.Node): void {
    const [formula, location] = [this.here(condition), locationOf(at)];
    if (kind !== "assert" && (formula === build.TRUE || this.checked.has(formula))) return;
    if (this.proofSteps) {
      const claim = { name: this.names.take(kind), variables: [], body: formula };
      this.proofSteps.push({ kind: "check", claim, description, location, when: build.TRUE });
      return;
    }
    if (kind !== "assert") this.checked.add(formula);
    const soFar = this.isStep ? { choices: [...this.choices], updates: new Map(this.state) } : undefined;
    this.checks.push({ kind, description, location, formula, guardsBefore: this.guards.length, soFar });
  }

  step(move: ProofMove, at: ts.Node): void {
    if (!this.mode.proof)
      refuseAt(at, `A proof step is not possible in ${this.mode.place}.`, "Write it as a statement of a proof.");
    this.mode.proof.push({ ...move, location: locationOf(at), when: this.path });
  }

  constant(role: "local" | "proof", name: string, sort: Sort, parameters: readonly Sort[] = []): LogicSymbol {
    return logicSymbol(role, this.names.take(name), parameters, sort);
  }

  /** Runs `code` in another mode. It cannot assign to variables from outside. */
  within<T>(mode: Mode, code: () => T, bound: readonly Term[] = []): T {
    const outer = [this.mode, this.bound] as const;
    [this.mode, this.bound] = [mode, [...this.bound, ...bound]];
    this.depth++;
    try {
      return code();
    } finally {
      [this.mode, this.bound] = outer;
      this.depth--;
    }
  }

  formula<T>(code: () => T, bound: readonly Term[] = [], more: Partial<Mode> = {}): T {
    const { reads, looksAhead, place } = this.mode;
    return this.within({ place: reads ? "a formula" : place, reads, looksAhead, ...more }, code, bound);
  }

  under<T>(path: Term, code: () => T): T {
    const outer = this.path;
    this.path = path;
    try {
      return code();
    } finally {
      this.path = outer;
    }
  }

  branch(condition: Term, whenTrue: () => Value, whenFalse: () => Value, at: ts.Node): Value {
    if (condition.op === "literal") return condition.value ? whenTrue() : whenFalse();
    const [state, cells, outliving] = [this.state, this.cells, [...this.cells.keys()]];
    [this.state, this.cells] = [this.mode.acts ? new Map(state) : state, new Map(cells)];
    const yes = this.under(build.and([this.path, condition]), whenTrue);
    const [stateIfTrue, cellsIfTrue] = [this.state, this.cells];
    [this.state, this.cells] = [state, cells];
    const no = this.under(build.and([this.path, build.not(condition)]), whenFalse);
    for (const [symbol, value] of this.mode.acts ? stateIfTrue : []) {
      const other = this.state.get(symbol) as Lambda;
      if (value === other) continue;
      const body = build.ite(condition, value.body, applyLambda(other, value.parameters));
      this.write(symbol, { ...value, body }, at);
    }
    // Variables declared inside a branch end with it.
    this.cells = new Map(
      outliving.map((cell) => [cell, merge(condition, cellsIfTrue.get(cell) ?? NOTHING, this.get(cell), at)]),
    );
    return merge(condition, yes, no, at);
  }
}

function merge(condition: Term, yes: Value, no: Value, at: ts.Node): Value {
  if (yes === no) return yes;
  const parts = (value: Value): [defined: Term, value: Term | undefined] => {
    if (value instanceof Term) return [build.TRUE, value];
    if (is(value, "partial")) return [value.defined, value.value];
    if (is(value, "nothing")) return [build.FALSE, undefined];
    return refuseAt(
      at,
      "Only plain values can depend on a condition: not functions, relations or parts of proofs.",
      "Move the condition inside, or use it in each branch.",
    );
  };
  const [[ifYes, a], [ifNo, b]] = [parts(yes), parts(no)];
  if (a && b && baseSort(a.sort) !== baseSort(b.sort))
    refuseAt(at, "The branches here have values of different sorts.", "Give them one type.");
  const [defined, value] = [
    build.ite(condition, ifYes, ifNo),
    a && b ? build.ite(condition, a, b) : ((a ?? b) as Term),
  ];
  return defined === build.TRUE ? value : { kind: "partial", defined, value };
}
