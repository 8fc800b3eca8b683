import { BOOL, baseSort, INT, type Sort } from "../../logic/sort.js";
import type { LogicSymbol } from "../../logic/symbol.js";
import type { Term } from "../../logic/term.js";
import type { Pointer, Runtime } from "./runtime.js";

/** A Z3 context, and the translation of lowered terms into it. Z3 sees numbers in place of all names. */
export class Context {
  readonly pointer: Pointer;
  readonly true: Pointer;
  /** Most queries take less time than setting a solver up, so one with the same limits is emptied and used again. */
  readonly spareSolvers = new Map<string, Pointer>();
  private readonly sorts = new Map<Sort, Pointer>();
  private readonly declarations = new Map<LogicSymbol, Pointer>();
  private readonly terms = new Map<Term, Pointer>();
  private names = 0;

  constructor(readonly runtime: Runtime) {
    this.pointer = runtime.newContext();
    this.true = runtime.api.mk_true(this.pointer);
    this.sorts.set(BOOL, runtime.api.mk_bool_sort(this.pointer));
    this.sorts.set(INT, runtime.api.mk_int_sort(this.pointer));
  }

  dispose(): void {
    for (const solver of this.spareSolvers.values()) this.runtime.api.solver_dec_ref(this.pointer, solver);
    this.runtime.api.del_context(this.pointer);
  }

  /** A failed call leaves an error code and carries on, so a dropped formula would otherwise go unseen. */
  assertNoError(): void {
    const { api } = this.runtime;
    const code = api.get_error_code(this.pointer);
    if (code !== 0) throw new Error(`Z3: ${this.runtime.readString(api.get_error_msg(this.pointer, code))}`);
  }

  sort(sort: Sort): Pointer {
    const base = baseSort(sort);
    let made = this.sorts.get(base);
    if (!made) this.sorts.set(base, (made = this.runtime.api.mk_uninterpreted_sort(this.pointer, this.freshName())));
    return made;
  }

  declaration(symbol: LogicSymbol): Pointer {
    let made = this.declarations.get(symbol);
    if (!made) {
      const [name, result] = [this.freshName(), this.sort(symbol.result)];
      const domain = this.runtime.array(symbol.parameters.map((sort) => this.sort(sort)));
      made = this.runtime.api.mk_func_decl(this.pointer, name, symbol.parameters.length, domain, result);
      this.declarations.set(symbol, made);
    }
    return made;
  }

  term(term: Term): Pointer {
    let made = this.terms.get(term);
    if (!made) {
      made = this.translate(term);
      if (!made) this.assertNoError();
      this.terms.set(term, made);
    }
    return made;
  }

  freshConstant(sort: Sort): Pointer {
    return this.runtime.api.mk_const(this.pointer, this.freshName(), this.sort(sort));
  }

  /** The value of a numeral in a model. */
  integer(value: Pointer): bigint | undefined {
    const { api } = this.runtime;
    if (!api.is_numeral_ast(this.pointer, value)) return undefined;
    return BigInt(this.runtime.readString(api.get_numeral_string(this.pointer, value)));
  }

  numeral(value: bigint): Pointer {
    return this.runtime.api.mk_numeral(this.pointer, this.runtime.strings(String(value))[0], this.sort(INT));
  }

  items(vector: Pointer): Pointer[] {
    const { api } = this.runtime;
    api.ast_vector_inc_ref(this.pointer, vector);
    const length = api.ast_vector_size(this.pointer, vector);
    const items = Array.from({ length }, (_, index) => api.ast_vector_get(this.pointer, vector, index));
    api.ast_vector_dec_ref(this.pointer, vector);
    return items;
  }

  private freshName(): Pointer {
    // Z3 would write a numbered name out each time that it compares it with one of its own.
    return this.runtime.api.mk_string_symbol(this.pointer, this.runtime.strings(`n${this.names++}`)[0]);
  }

  /** Z3's division is Euclidean, so it is ours only by a positive divisor, and its `mod` only of what is not negative. */
  private divided({ op, args }: Term, dividend: Pointer, divisor: Pointer): Pointer {
    const { runtime, pointer: z3 } = this;
    const { api } = runtime;
    const zero = this.numeral(0n);
    const negated = (value: Pointer): Pointer => api.mk_sub(z3, 2, runtime.array([zero, value]));
    const byPositive = (by: Pointer, isFlipped: boolean): Pointer => {
      if (op === "div") return api.mk_div(z3, isFlipped ? negated(dividend) : dividend, by);
      const [own, opposite] = [dividend, negated(dividend)].map((value) => api.mk_mod(z3, value, by));
      return api.mk_ite(z3, api.mk_le(z3, zero, dividend), own, negated(opposite));
    };
    if (args[1].op === "literal" && (args[1].value as bigint) > 0n) return byPositive(divisor, false);
    const otherwise = api.mk_ite(z3, api.mk_le(z3, zero, divisor), zero, byPositive(negated(divisor), true));
    return api.mk_ite(z3, api.mk_le(z3, divisor, zero), otherwise, byPositive(divisor, false));
  }

  private translate(term: Term): Pointer {
    const { runtime, pointer: z3 } = this;
    const { api } = runtime;
    const args = term.args.map((arg) => this.term(arg));
    switch (term.op) {
      case "literal":
        if (typeof term.value === "bigint") return this.numeral(term.value);
        if (typeof term.value === "boolean") return term.value ? this.true : api.mk_false(z3);
        break;
      case "variable":
        return this.freshConstant(term.sort);
      case "apply": {
        const declaration = this.declaration(term.symbol);
        return api.mk_app(z3, declaration, args.length, runtime.array(args));
      }
      case "not":
      case "implies":
      case "eq":
      case "ite":
      case "le":
        return api[`mk_${term.op}`](z3, ...args);
      case "and":
      case "or":
      case "add":
      case "sub":
      case "mul":
        return api[`mk_${term.op}`](z3, args.length, runtime.array(args));
      case "div":
      case "rem":
        return this.divided(term, args[0], args[1]);
      case "forall":
      case "exists": {
        const bound = runtime.array(term.bound.map((variable) => this.term(variable)));
        return api[`mk_${term.op}_const`](z3, 1, term.bound.length, bound, 0, 0, args[0]);
      }
    }
    throw new Error(`a ${term.op} was not lowered`);
  }
}
