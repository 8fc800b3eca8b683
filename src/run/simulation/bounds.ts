import { refuse } from "../../logic/diagnostic.js";
import type { Model } from "../../logic/model.js";
import type { Bounds } from "../../simulate/problem.js";
import { suggestName } from "../suggest-name.js";

const INTEGERS = ["Nat", "number"];
const MOST_ELEMENTS = 64;
const MOST_INTEGERS = 1_000_000;

type Sizes = Readonly<Record<string, number>>;

function namesOfIntegers({ aliases }: Model): string[] {
  return [...INTEGERS, ...[...aliases].flatMap(([{ kind }, name]) => (kind === "nat" || kind === "int" ? [name] : []))];
}

/** Each name must mean something in one of the models. */
export function refuseBadSizes(models: readonly Model[], sizes: Sizes): void {
  const sorts = models.flatMap((model) => model.sorts.map(({ name }) => name));
  const known = [...new Set([...sorts, ...models.flatMap(namesOfIntegers)])];
  for (const [name, size] of Object.entries(sizes)) {
    if (!known.includes(name)) refuse(`There is no sort ${name} to give a size.`, undefined, suggestName(name, known));
    const most = sorts.includes(name) ? MOST_ELEMENTS : MOST_INTEGERS;
    if (!Number.isInteger(size) || size < 1 || size > most)
      refuse(`The size of ${name} must be a whole number from 1 to ${most}.`);
  }
}

export function boundsOf(model: Model, sizes: Sizes = {}): Bounds {
  const given = new Map(Object.entries(sizes));
  const integers = namesOfIntegers(model).flatMap((name) =>
    model.sorts.some((sort) => sort.name === name) ? [] : (given.get(name) ?? []),
  );
  return {
    sizes: new Map(
      model.sorts.flatMap((sort) => (given.has(sort.name) ? [[sort, given.get(sort.name) as number]] : [])),
    ),
    largest: integers.length > 0 ? Math.max(...integers) - 1 : undefined,
  };
}

/** As `--size` takes them. */
export function sizesOf({ sizes, largest }: Bounds): Record<string, number> {
  const integers = largest === undefined ? [] : [[INTEGERS[0], largest + 1] as const];
  return Object.fromEntries([...[...sizes].map(([{ name }, size]) => [name, size] as const), ...integers]);
}
