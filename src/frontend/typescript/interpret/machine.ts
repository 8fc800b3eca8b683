import * as build from "../../../logic/build.js";
import type { Assumption, Check, Choice } from "../../../logic/model.js";
import { partOf } from "../../../logic/parts.js";
import type { ProofMove, ProofStep } from "../../../logic/proof.js";
import { applyLambda } from "../../../logic/rewrite.js";
import type { Sort } from "../../../logic/sort.js";
import { type LogicSymbol, logicSymbol, NameSupply } from "../../../logic/symbol.js";
import type { Lambda, Term } from "../../../logic/term.js";
import type { Analysis } from "../analysis.js";
import { locationOf, refuseAt, type ts } from "../compiler.js";
import { merge, refuseFraction } from "../data/either.js";
import { Heap } from "../data/heap.js";
import type { Globals } from "../globals.js";
import { type Cell, is, isData, NOTHING, type Value } from "./values.js";

/** What the code being read may do. */
export interface Mode {
  /** For messages: "an axiom", "a formula". */
  readonly place: string;
  readonly reads: boolean;
  /** `assume`, and writes to the state. */
  readonly acts?: boolean;
  readonly chooses?: boolean;
  /** It may write only a proof's own state, and never block. */
  readonly keepsHistory?: boolean;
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

/** A read or a write of a symbol at some first keys. */
export interface Access {
  readonly symbol: LogicSymbol;
  readonly keys: readonly Term[];
  readonly written?: Term;
  readonly when?: Term;
  readonly bound?: readonly Term[];
}

/** The loop whose body is being read, at an arbitrary element. */
export interface Loop {
  readonly outer?: Loop;
  frame?: number;
  /** The variables of the binders around it. */
  readonly bound: readonly Term[];
  /** How many changes the step had made before it. */
  readonly since: number;
  readonly accesses: Access[];
  /** The keys that it adds to the state's collections, or deletes. */
  readonly keyEdits: { readonly symbols: readonly LogicSymbol[]; readonly adds: boolean; readonly when: Term }[];
  /** Tests to repeat once the body is read, since another iteration may have done anything in it before. */
  readonly rechecks: ((loop: Loop) => void)[];
  /** Those of this iteration. */
  readonly guards: Term[];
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
  /** Formulas and loop bodies are numbered as they begin. One cannot change what is older than itself. */
  frame = 0;
  private frames = 0;
  /** Inside `after`. */
  isAhead = false;
  /** It reads history that a proof keeps. */
  isInProof = false;
  calls = 0;
  recurring?: Recurring;
  loop?: Loop;
  /** Where checks go inside a proof, its formulas included. */
  proofSteps?: ProofStep[];
  /** Inside an update: the guards of the present key, and those of all keys so far. */
  private keyGuards?: { own: Term[]; readonly all: Term[] };
  private cells = new Map<Cell, Value>();
  private readonly checked = new Set<Term>();
  /** Whether it reads an action, the initialisation or history, also inside their formulas. */
  readonly isStep: boolean;

  constructor(
    readonly globals: Globals,
    public mode: Mode,
    public state: Map<LogicSymbol, Lambda>,
    readonly heap = new Heap(),
  ) {
    this.isStep = mode.acts === true;
  }

  get analysis(): Analysis {
    return this.globals.analysis;
  }

  /** The symbol's value at all keys. */
  read(symbol: LogicSymbol, at: ts.Node): Lambda {
    this.loop?.accesses.push({ symbol, keys: [] });
    return this.peek(symbol, at);
  }

  /** As `read`, for a caller that tells the loop itself which keys it uses. */
  peek(symbol: LogicSymbol, at: ts.Node): Lambda {
    const name = (): string => partOf(symbol.name)?.whole ?? symbol.name;
    if (!this.mode.reads)
      refuseAt(
        at,
        `${name()} is state, which ${this.mode.place} cannot read.`,
        "Only a function that an action or a property calls can read state.",
      );
    // Its next value is what the whenevers are still working out.
    if (this.isStep && this.isAhead && this.globals.history.includes(symbol))
      refuseAt(
        at,
        `${name()} is history, which after cannot read in a whenever.`,
        "Read it outside after, once it is written.",
      );
    const value = this.state.get(symbol);
    if (value) return value;
    return this.globals.history.includes(symbol) && !this.mode.keepsHistory
      ? refuseAt(at, `${name()} is history, which the model itself cannot use.`, "Change it in whenever(anAction, …).")
      : refuseAt(at, `${name()} is read before it has its initial value.`, "Declare it earlier.");
  }

  write(symbol: LogicSymbol, value: Lambda, at: ts.Node): void {
    this.mustAct("Changing the state", at);
    this.peek(symbol, at);
    if (this.mode.keepsHistory && !this.globals.history.includes(symbol))
      refuseAt(at, "History cannot change the model's own state.", "Write only to what is declared with history(…).");
    // The model's claims may be about its own history.
    if (this.isInProof && !this.globals.historyOfProof.includes(symbol))
      refuseAt(
        at,
        "A proof cannot change history that the model declares.",
        "Write only to what is declared with history(…) in the proof.",
      );
    this.analysis.guard.admit(value.body, () => locationOf(at));
    this.state.set(symbol, value);
  }

  refuseOuterChange(what: string, at: ts.Node): never {
    if (this.loop?.frame === this.frame)
      return refuseDependentLoop(`${what} is declared outside this loop, and each iteration would change it.`, at);
    return refuseAt(
      at,
      `${what} is declared outside this formula, which cannot change it.`,
      "Return the value instead.",
    );
  }

  /** A variable for an index or a key, apart from all that a value here can mention. */
  indexVariable(sort: Sort, others: readonly Term[] = [], name = "i"): Term {
    return build.freshVariable(name + build.GENERATED, sort, [...this.bound, ...others]);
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
    const own = this.loop?.guards ?? this.keyGuards?.own;
    own?.push(build.implies(this.path, condition));
    if (!this.loop) (this.keyGuards?.all ?? this.guards).push(...build.conjuncts(this.here(condition)));
  }

  /** Each of `cases` runs at an arbitrary key. What it chooses there guards the step only once all have run. */
  atEachKey<T>(cases: readonly (() => T)[]): T[] {
    const [outer, guards] = [this.keyGuards, { own: [] as Term[], all: [] as Term[] }];
    this.keyGuards = guards;
    try {
      const results = cases.map((run) => ((guards.own = [...(outer?.own ?? [])]), run()));
      (outer?.all ?? this.guards).push(...guards.all);
      return results;
    } finally {
      this.keyGuards = outer;
    }
  }

  check(kind: Check["kind"], description: string, condition: Term, at: ts.Node): void {
    // The order of iterations or keys is not known, so each can count only on its own guards.
    const own = [...(this.keyGuards?.own ?? [])];
    for (let { loop } = this; loop; loop = loop.outer) own.push(...loop.guards);
    const formula = this.here(build.implies(build.and(own), condition));
    if (kind !== "assert" && (formula === build.TRUE || this.checked.has(formula))) return;
    const location = locationOf(at);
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
      refuseAt(
        at,
        `A proof step is not possible in ${this.loop ? "a loop" : this.mode.place}.`,
        "Write it as a statement of a proof.",
      );
    this.mode.proof.push({ ...move, location: locationOf(at), when: this.path });
  }

  constant(role: "local" | "proof", name: string, sort: Sort, parameters: readonly Sort[] = []): LogicSymbol {
    return logicSymbol(role, this.names.take(name), parameters, sort);
  }

  /** Runs `code` in another mode. It cannot assign to variables from outside. */
  within<T>(mode: Mode, code: () => T, bound: readonly Term[] = []): T {
    const outer = [this.mode, this.bound, this.frame] as const;
    [this.mode, this.bound, this.frame] = [mode, [...this.bound, ...bound], ++this.frames];
    try {
      return code();
    } finally {
      [this.mode, this.bound, this.frame] = outer;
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
    const objects = this.heap.contents;
    this.heap.contents = new Map(objects);
    const yes = this.under(build.and([this.path, condition]), whenTrue);
    const [stateIfTrue, cellsIfTrue] = [this.state, this.cells];
    const objectsIfTrue = this.heap.contents;
    [this.state, this.cells, this.heap.contents] = [state, cells, objects];
    const no = this.under(build.and([this.path, build.not(condition)]), whenFalse);
    for (const [symbol, value] of this.mode.acts ? stateIfTrue : []) {
      const other = this.state.get(symbol) as Lambda;
      if (value === other) continue;
      const body = build.ite(condition, value.body, applyLambda(other, value.parameters));
      this.write(symbol, { ...value, body }, at);
    }
    this.heap.join(condition, objectsIfTrue);
    // Variables declared inside a branch end with it.
    this.cells = new Map(
      outliving.map((cell) => [cell, joined(condition, cellsIfTrue.get(cell) ?? NOTHING, this.get(cell), at)]),
    );
    return joined(condition, yes, no, at);
  }
}

function joined(condition: Term, yes: Value, no: Value, at: ts.Node): Value {
  if (yes !== no && (is(yes, "fraction") || is(no, "fraction"))) refuseFraction(at);
  if (yes === no || (isData(yes) && isData(no))) return merge(condition, yes, no);
  return refuseAt(
    at,
    "Only plain values can depend on a condition: not functions, relations or parts of proofs.",
    "Move the condition inside, or use it in each branch.",
  );
}

export function refuseDependentLoop(message: string, at: ts.Node): never {
  return refuseAt(
    at,
    message,
    "Use forall or exists for a test, count, sum or reduce for a total, choose for a best element, and update to change many entries at once.",
  );
}
