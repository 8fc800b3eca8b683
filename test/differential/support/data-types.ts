/** The types of generated models with data, and the ways from a value to its parts. */
export const DATA_PRELUDE = `
type Node = Finite<"Node">;
type Mode = "a" | "b" | "";
enum Color { Red, Green, Blue = 5 }
enum Word { Yes = "yes", No = "" }
const LIMITS = { low: 0, high: 2, modes: ["a", "b"] } as const;
function blocking(condition: unknown): boolean { assume(!!condition); return true; }
interface Entry { term: number; by: Node }
interface Box { n: number; entry: Entry; note?: string; list: number[] }
interface Slots { first?: Entry; second: Entry | null; third?: number | undefined }
type Message =
  | { kind: "ping"; from: Node }
  | { kind: "put"; entry: Entry; n: number }
  | { kind: "ack"; n: number; last: Entry | undefined };
type Result = { ok: true; value: number } | { ok: false; value: Mode; retry: boolean };
const same = <Value>(value: Value): Value => value;
declare const leader: Node;
declare const other: Node;
`;

const scalar = (name, ...literals) => ({ kind: "scalar", name, literals });
const record = (name, fields) => ({ kind: "record", name, fields });
const union = (...members) => ({ kind: "union", name: members.map(({ name }) => name).join(" | "), members });
const array = (element) => ({ kind: "array", name: `(${element.name})[]`, element });
const unit = (name) => ({ ...scalar(name, name), isUnit: true });
const tag = (text) => scalar(text, text);

export const [UNDEFINED, NULL] = [unit("undefined"), unit("null")];
export const NUMBER = scalar("number", "0", "1", "2", "-1", "3", "LIMITS.high");
export const BOOLEAN = scalar("boolean", "true", "false");
export const NODE = scalar("Node", "leader", "other");
export const STRING = scalar("string", '"a"', '""', '"yes"', '"0"');
export const MODE = scalar("Mode", '"a"', '"b"', '""', "LIMITS.modes[1]");
export const COLOR = scalar("Color", "Color.Red", "Color.Green", "Color.Blue");
export const WORD = scalar("Word", "Word.Yes", "Word.No");
export const ENTRY = record("Entry", { term: NUMBER, by: NODE });
export const NUMBERS = array(NUMBER);
export const ENTRIES = array(ENTRY);
export const MAYBE_NUMBER = union(NUMBER, UNDEFINED);
export const MAYBE_ENTRY = union(ENTRY, UNDEFINED);
export const BOX = {
  ...record("Box", { n: NUMBER, entry: ENTRY, note: union(STRING, UNDEFINED), list: NUMBERS }),
  optional: ["note"],
};
export const SLOTS = {
  ...record("Slots", { first: MAYBE_ENTRY, second: union(ENTRY, NULL), third: MAYBE_NUMBER }),
  optional: ["first", "third"],
};
export const PAIR = { kind: "tuple", name: "[number, Entry]", items: [NUMBER, ENTRY] };

const variants = (name, discriminant, ...members) => ({
  ...union(...members.map((fields) => record(`${name} ${fields[discriminant].name}`, fields))),
  name,
  discriminant,
});
export const MESSAGE = variants(
  "Message",
  "kind",
  { kind: tag('"ping"'), from: NODE },
  { kind: tag('"put"'), entry: ENTRY, n: NUMBER },
  { kind: tag('"ack"'), n: NUMBER, last: MAYBE_ENTRY },
);
const RESULT = variants(
  "Result",
  "ok",
  { ok: tag("true"), value: NUMBER },
  { ok: tag("false"), value: MODE, retry: BOOLEAN },
);

export const SCALARS = [NUMBER, BOOLEAN, NODE, STRING, MODE, COLOR, WORD];
/** Those that can be keys of a relation, and choices. */
export const FLAT = [
  ...[ENTRY, MAYBE_NUMBER, MAYBE_ENTRY, MESSAGE, RESULT, PAIR, union(NODE, NULL), union(NODE, tag('"none"'))],
  ...[union(NUMBER, NULL, UNDEFINED), union(NUMBER, BOOLEAN), union(MODE, UNDEFINED), union(COLOR, NULL)],
];
export const NESTED = [
  ...[NUMBERS, ENTRIES, ENTRIES, BOX, BOX, SLOTS, array(MESSAGE), array(MAYBE_NUMBER), array(NUMBERS), array(BOX)],
  ...[array(NODE), union(BOX, UNDEFINED), union(NUMBERS, NULL)],
];

const set = (key) => ({ kind: "Set", name: `Set<${key.name}>`, key });
const map = (key, value) => ({ kind: "Map", name: `Map<${key.name}, ${value.name}>`, key, value });
export const COLLECTIONS = [
  ...[set(NODE), set(NODE), set(MODE), set(NUMBER), set(STRING), set(union(NODE, NULL))],
  ...[
    map(NODE, ENTRY),
    map(NODE, NUMBER),
    map(NODE, MESSAGE),
    map(NUMBER, MAYBE_NUMBER),
    map(MODE, NUMBERS),
    map(NODE, set(NODE)),
  ],
  record("{ votes: Set<Node>; term: number }", { votes: set(NODE), term: NUMBER }),
];

export const orUndefined = (type) =>
  membersOf(type).includes(UNDEFINED) ? type : union(...membersOf(type), UNDEFINED);
export const membersOf = (type) => (type.kind === "union" && !type.discriminant ? type.members : [type]);
export const presentPart = (type) =>
  ((members) => (members.length === 1 ? members[0] : union(...members)))(
    membersOf(type).filter(({ isUnit }) => !isUnit),
  );
export const isNullable = (type) => membersOf(type).some(({ isUnit }) => isUnit);
export const isPrimitive = (type) => membersOf(type).every(({ kind }) => kind === "scalar");
export const fits = (type, wanted) =>
  membersOf(type).every((one) => membersOf(wanted).some(({ name }) => name === one.name));

/** A route's `text` takes a function that writes a key of a type, or an index into the array with a given text. */
export function routesFrom(route, depth = 3) {
  const { type, text } = route;
  const step = (part, suffix, more = {}) => ({
    ...route,
    type: part,
    text: (key) => ((base) => base + suffix(key, base))(text(key)),
    isTarget: !route.isChain,
    isOptional: false,
    ...more,
  });
  const next = () => {
    if (type.kind === "record")
      return Object.entries(type.fields).map(([name, part]) =>
        step(part, () => `.${name}`, { isOptional: type.optional?.includes(name) }),
      );
    if (type.kind === "tuple") return type.items.map((item, at) => step(item, () => `[${at}]`));
    if (type.kind === "array") return [step(type.element, (key, base) => `[${key(base)}]`)];
    if (type.kind === "Map")
      return [step(orUndefined(type.value), (key) => `.get(${key(type.key)})`, { isTarget: false })];
    if (type.kind === "mapping") return [step(type.value, (key) => `(${key(type.key)})`, { isTarget: false })];
    if (!isNullable(type) || type.isUnit || isPrimitive(type)) return [];
    const present = presentPart(type);
    const chained = Object.entries(present.fields ?? {}).filter(([, part]) => isPrimitive(part));
    return [
      step(present, () => "!", { isTarget: false, isRisky: true }),
      ...chained.map(([name, part]) => step(orUndefined(part), () => `?.${name}`, { isTarget: false, isChain: true })),
    ];
  };
  return [route, ...(depth > 0 ? next().flatMap((inner) => routesFrom(inner, depth - 1)) : [])];
}
