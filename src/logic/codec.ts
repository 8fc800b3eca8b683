/** Data that holds terms, symbols, sorts, maps and big integers, as JSON text that keeps the sharing. */
import { type Literal, reviveSort, type Sort } from "./sort.js";
import { type LogicSymbol, logicSymbol } from "./symbol.js";
import { node, type Op, Term } from "./term.js";

type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

function isSymbol(value: object): value is LogicSymbol {
  return "role" in value && "key" in value;
}

function isSort(value: object): value is Sort {
  return "kind" in value && "key" in value;
}

function isTerms(value: object): value is Term[] {
  return Array.isArray(value) && value.every((item) => item instanceof Term);
}

/** Sends each term, symbol and sort once, however many messages mention it. Read them in order with one `Decoder`. */
export class Encoder {
  private readonly indices = new Map<object, number>();
  private fresh: Json[] = [];

  encode(value: unknown): string {
    const root = this.flatten(value);
    const text = JSON.stringify([this.fresh, root]);
    this.fresh = [];
    return text;
  }

  private flatten(value: unknown): Json {
    if (typeof value === "bigint") return ["bigint", String(value)];
    if (typeof value !== "object" || value === null) return (value ?? null) as Json;
    if (isTerms(value)) return ["terms", value.map((term) => this.share(term))];
    if (Array.isArray(value)) return ["array", ...value.map((item) => this.flatten(item))];
    if (value instanceof Map) return ["map", this.flatten([...value])];
    if (value instanceof Term || isSymbol(value) || isSort(value)) return ["shared", this.share(value)];
    return this.fields(value);
  }

  private fields(value: object): Json {
    const present = Object.entries(value).filter(([, field]) => field !== undefined);
    return Object.fromEntries(present.map(([name, field]) => [name, this.flatten(field)]));
  }

  private share(value: Term | LogicSymbol | Sort): number {
    const known = this.indices.get(value);
    if (known !== undefined) return known;
    if (value instanceof Term) {
      const shareAll = (terms: readonly Term[]): Json => terms.map((term) => this.share(term));
      const parts = [this.share(value.sort), shareAll(value.args), shareAll(value.bound), this.flatten(value.value)];
      this.fresh.push([value.op, ...parts]);
    } else {
      this.fresh.push(this.fields(value));
    }
    this.indices.set(value, this.indices.size);
    return this.indices.size - 1;
  }
}

export class Decoder {
  private readonly shared: unknown[] = [];

  decode(text: string): unknown {
    const [fresh, root] = JSON.parse(text) as [Json[], Json];
    for (const entry of fresh) this.shared.push(this.revive(entry));
    return this.inflate(root);
  }

  private revive(entry: Json): unknown {
    if (Array.isArray(entry)) {
      const [op, sort, args, bound, payload] = entry as [Op, number, number[], number[], Json];
      const terms = (indices: number[]): Term[] => indices.map((index) => this.shared[index] as Term);
      const content = this.inflate(payload) as LogicSymbol | Literal | undefined;
      return node(op, this.shared[sort] as Sort, terms(args), terms(bound), content);
    }
    const copy = this.inflate(entry) as LogicSymbol | Sort;
    return isSymbol(copy) ? logicSymbol(copy.role, copy.name, copy.parameters, copy.result) : reviveSort(copy);
  }

  private inflate(json: Json): unknown {
    if (typeof json !== "object" || json === null) return json ?? undefined;
    if (!Array.isArray(json)) {
      return Object.fromEntries(Object.entries(json).map(([name, field]) => [name, this.inflate(field)]));
    }
    const [tag, content] = json;
    if (tag === "bigint") return BigInt(content as string);
    if (tag === "shared") return this.shared[content as number];
    if (tag === "terms") return (content as number[]).map((index) => this.shared[index]);
    if (tag === "map") return new Map(this.inflate(content) as [unknown, unknown][]);
    return json.slice(1).map((item) => this.inflate(item));
  }
}
