import { expect, test } from "vitest";
import { compilePyv } from "../../dist/frontend/mypyvy/compile.js";
import { translate } from "../../dist/frontend/mypyvy/to-typescript/translate.js";
import { planOf } from "../../dist/obligations/plan.js";
import { isLocated, resultOrRefusal } from "./support/fuzz.js";
import { forCases } from "./support/random.js";

/** Between them they use every form of the syntax. */
const SEEDS = [
  `sort node @no_minimize
mutable relation holds(node)
mutable relation free()
mutable constant last: node
immutable function peer(node): node
axiom [paired] peer(peer(N)) = N
init !holds(N) & free
transition take(n: node) modifies holds, free, last
  & free & !new(free) & new(last) = n
  & (forall N. new(holds(N)) <-> holds(N) | N = n)
transition drop(n) modifies holds, free
  holds(n) & free' & (holds'(N) <-> holds(N) & N != n)
safety [mutex] holds(A) & holds(B) -> A = B
invariant free -> ~(exists N: node. holds(N))
sat trace { take any transition assert free }
unsat trace { assert init take(*) | drop assert !safety }`,
  `sort key
sort value @printed_by(ordered, le)
immutable relation le(value, value)
immutable constant zero: value
mutable function stored(key): value
mutable constant writes: int
mutable function dirty(key): bool
derived relation blank(key): blank(K) <-> stored(K) = zero
zerostate definition below(a: value, b: value) = le(a, b) & a ~= b
definition fresh(k: key) = let v = stored(k) in if dirty(k) then below(zero, v) else blank(k)
twostate definition counted() modifies writes new(writes) = writes + 2 * 1 - 1
init stored(K) = zero & writes = 0 & dirty(K) = false
transition put(k: key, v: value) modifies stored, writes
  counted & new(stored(K)) = (if K = k then v else stored(K))
invariant [grows] writes >= 0 | distinct(stored(K), zero, V)
theorem fresh(K) -> true
twostate theorem [later] counted -> new(writes) > writes`,
  `# Earlier files name the state before a step.
sort t
mutable relation r(t, t)
mutable constant c: t
init r(X, Y) <-> X = Y
transition link(a: t, b: t) modifies r, c
  (r(X, Y) <-> old(r(X, Y)) | X = a & Y = b) & (exists z. c = z & old(r(c, z)))
safety [reflexive] r(X, X)
fbii { { skipped } }`,
].map((text) => text.match(/#.*\n|@?\w+|<->|->|[!~<>]=|\n|\S/g));

const ODD = [
  "constructor",
  "__proto__",
  "class",
  "Math",
  "forall_",
  "old",
  "X",
  "9".repeat(30),
  "007",
  "é",
  "😀",
  "$",
  "@",
  "\t",
];
const isName = (token) => /^[A-Za-z_]/.test(token);

function mutated(dice, tokens) {
  const at = dice.int(0, Math.max(tokens.length - 1, 0));
  const [some, length] = [() => dice.pick(dice.chance(15) ? ODD : dice.pick(SEEDS)), dice.int(1, 6)];
  const lines = tokens
    .join("\0")
    .split(
      /\n(?=\0(?:sort|mutable|immutable|axiom|init|transition|safety|invariant|\w+state|definition|theorem|derived))/,
    );
  const line = dice.int(0, lines.length - 1);
  const fromLines = (changed) => changed.join("\n").split("\0");
  // Most random edits stop in the parser. Those that keep the shape reach the type checker and the translation.
  const operators = ["&", "|", "->", "<->", "=", "!=", "+", "<"];
  const own = tokens.filter((token, index) => isName(token) && ["(", ",", ":", "=", "&"].includes(tokens[index - 1]));
  const swap = (kind) => {
    const places = tokens.flatMap((token, index) => (kind.includes(token) ? [index] : []));
    return places.length > 0 ? tokens.with(dice.pick(places), dice.pick(kind)) : tokens;
  };
  return dice.oneOf(
    () => tokens.toSpliced(at, dice.pick([1, length, tokens.length])),
    () => tokens.toSpliced(at, dice.int(0, 1), some()),
    () =>
      tokens.toSpliced(
        at,
        0,
        ...Array(dice.pick([1, 1, 2, 500]))
          .fill(tokens.slice(at, at + length))
          .flat(),
      ),
    () => swap(own),
    () => swap(own),
    () => swap(operators),
    () =>
      swap(
        dice.pick([
          ["mutable", "immutable"],
          ["init", "axiom", "invariant", "safety", "theorem"],
          ["forall", "exists"],
        ]),
      ),
    () =>
      ((from, to) => tokens.map((token) => (token === from ? to : token)))(
        dice.pick([...own, "X"]),
        dice.pick([...ODD, ...own]),
      ),
    () => fromLines(lines.toSpliced(line, 1)),
    () => fromLines(lines.toSpliced(line, 0, dice.pick(lines))),
  );
}

const sourceOf = (tokens) => ({ file: "fuzz.pyv", text: tokens.join(" "), hash: "" });

test("the seeds are accepted", () => {
  for (const seed of SEEDS) expect(translate(sourceOf(seed)).model).toContain("action(");
});

test("any .pyv text gives a model or a located error", async () => {
  const tally = await forCases(".pyv inputs", { short: 1_000, long: 50_000 }, (dice, tally) => {
    let tokens = dice.pick(SEEDS);
    for (let edits = dice.pick([1, 1, 2, 4]); edits > 0; edits--) tokens = mutated(dice, tokens);
    const source = sourceOf(tokens);
    const readers = {
      compile: () => planOf(compilePyv(source, { traces: true }).model),
      translate: () => translate(source),
    };
    for (const [name, read] of Object.entries(readers)) {
      const { diagnostics } = resultOrRefusal(read, source.text);
      for (const one of diagnostics ?? [])
        expect(isLocated(one, source.file, source.text), `${one.message}\n${source.text}`).toBe(true);
      tally.add(`${name} ${diagnostics ? "refused" : "accepted"}`);
    }
  });
  tally.expectShares(10, "compile accepted", "compile refused");
});
