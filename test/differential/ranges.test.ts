/** What a quantifier or a choice ranges over, where its type is computed and reaches it through generic helpers. */
import { expect, test } from "vitest";
import { check, messages, obligation } from "../support/project.js";
import { forCases } from "./support/random.js";

/** Each is a type of one value, written as that value is. */
const VALUES = ['"a"', '"b"', "0", "-1", "true", "false", "null", "undefined"];
const isString = (value) => value.startsWith('"');
const isNumber = (value) => /\d/.test(value);
const isPresent = (value) => value !== "null" && value !== "undefined";

/** Types that are not listed, and which of the values are assignable to each. */
const PATTERNS = [
  ["string", isString],
  ["number", isNumber],
  ["{ length: number }", isString],
  ["Iterable<string>", isString],
  ["Number", isNumber],
  ["{ toFixed(): string }", isNumber],
  ["Function", () => false],
  ["{}", isPresent],
];

function listed(dice) {
  const values = [...new Set(dice.list(1, 4, () => dice.pick(VALUES)))];
  return { text: values.join(" | "), values };
}

function computed(dice, depth) {
  if (depth === 0) return listed(dice);
  const { text, values } = computed(dice, depth - 1);
  const other = listed(dice);
  const [pattern, matches] = dice.pick([[other.text, (value) => other.values.includes(value)], ...PATTERNS]);
  const [wider, both] = [`${text} | ${other.text}`, [...values, ...other.values]];
  return dice.pick([
    { text: wider, values: both },
    { text: `Exclude<${text}, ${pattern}>`, values: values.filter((value) => !matches(value)) },
    { text: `Extract<${text}, ${pattern}>`, values: values.filter(matches) },
    { text: `NonNullable<${text}>`, values: values.filter(isPresent) },
    { text: `(${text})[][number]`, values },
    { text: `[${text}, ${other.text}][number]`, values: both },
    { text: `Partial<{ f: ${text} }>["f"]`, values: [...values, "undefined"] },
    { text: `ReturnType<() => ${text}>`, values },
  ]);
}

/** Each makes `own<T>(p)`, which is `inner<T>(p)`. `other` is a type that must not take the place of `T`. */
const HELPERS = [
  (own, inner) => `const ${own} = ${inner};`,
  (own, inner) => `const ${own} = <T>(p: (x: T) => boolean): boolean => ${inner}<T>(p);`,
  (own, inner) => `function ${own}<T>(p: (x: T) => boolean): boolean { return ${inner}((x: T) => p(x)); }`,
  (own, inner, other) => `const ${own}Of = <T, U>(p: (x: U) => boolean) => ${inner}<T>(() => true) && ${inner}<U>(p);
    const ${own} = <T>(p: (x: T) => boolean) => ${own}Of<${other}, T>(p);`,
  (own, inner, other) => `const ${own} = <T>(p: (x: T) => boolean) => ${inner}<${other}>(() => ${inner}<T>(p));`,
  (own, inner) => `const ${own}Of = <T>() => (p: (x: T) => boolean) => ${inner}<T>(p);
    const ${own} = <T>(p: (x: T) => boolean) => ${own}Of<T>()(p);`,
  (own, inner) => `const ${own}Of = <A>(q: (p: (x: A) => boolean) => boolean, p: (x: A) => boolean) => q(p);
    const ${own} = <T>(p: (x: T) => boolean) => ${own}Of<T>((r) => ${inner}<T>(r), p);`,
  (own, inner) => `const ${own}Of = <A>(q: (p: (x: A) => boolean) => boolean, p: (x: A) => boolean) => q(p);
    const ${own} = <T>(p: (x: T) => boolean) => ${own}Of<T>(${inner}, p);`,
  (own, inner) => `const ${own} = { all: ${inner} }.all;`,
];

const BINDERS = ["forall(p)", "forall<[T]>((x) => p(x))", "!exists((x: T) => !p(x))"];

test("a claim that a type lacks a value is proved only if it does, and refuted only if it does not", async () => {
  const tally = await forCases("ranges", { short: 150, long: 10_000 }, async (dice, tally) => {
    const { text, values } = computed(dice, dice.int(0, 2));
    const value = dice.pick(dice.chance(50) && values.length > 0 ? values : VALUES);
    const isChoice = dice.chance(25);
    const helpers = dice.list(0, 3, (at) => dice.pick(HELPERS)(`all${at + 1}`, `all${at}`, listed(dice).text));
    const holds = `all${helpers.length}<${text}>((x) => differ(x, ${value}))`;
    const source = [
      "const differ = <A, B>(a: A | B, b: B): boolean => a !== b;",
      `const all0 = <T>(p: (x: T) => boolean): boolean => ${isChoice ? "p(choose<T>())" : dice.pick(BINDERS)};`,
      ...helpers,
      isChoice
        ? `let ok = true; const step = action(() => { ok = ${holds}; }); const claim = safety(() => ok);`
        : `const claim = lemma(() => ${holds});`,
    ].join("\n");
    const report = await check(source);
    expect(messages(report), source).not.toMatch(/could not finish/);
    if (report.status === "error") return tally.add("refused");
    const { status } = obligation(report, isChoice ? "consecution/step/claim" : "lemma/claim");
    expect(status, source).toBe(values.includes(value) ? "failed" : "proved");
    tally.add(status);
  });
  tally.expectShares(15, "proved", "failed");
});
