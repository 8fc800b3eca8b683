/** Random expressions over data. */
import * as T from "./data-types.js";

const { BOOLEAN, NODE, NUMBER, fits, isPrimitive, orUndefined, presentPart } = T;

export class Values {
  /** What is in scope. */
  routes = [];
  private names = 0;

  constructor(readonly dice) {}

  name = (prefix) => `${prefix}${this.names++}`;

  declare(name, type, more = {}) {
    this.routes = [...this.routes, ...T.routesFrom({ type, text: () => name, ...more })];
  }

  /** Runs `make` with more names in scope. */
  inScope(declared, make) {
    const outer = this.routes;
    for (const [name, type] of Object.entries(declared)) this.declare(name, type);
    const made = make();
    this.routes = outer;
    return made;
  }

  private key = (of) =>
    typeof of === "string"
      ? this.dice.pick([
          "0",
          "0",
          "0",
          "0",
          "1",
          `${of}.length - 1`,
          `${of}.length - 1`,
          `Math.abs(${this.value(NUMBER, 0)} % 2)`,
        ])
      : this.value(of, 0);

  /** A variable or a part of one, with its text. The newest are likeliest, since aliases are among them. */
  place(test) {
    const found = this.routes.filter(
      (route) => test(route.type, route) && (!route.isRisky || this.routes.length % 3 === 0),
    );
    if (found.length === 0 || this.nesting > 2) return undefined;
    const route = this.dice.pick(this.dice.chance(30) ? found.slice(-3) : found);
    this.nesting++;
    const text = route.text(this.key);
    this.nesting--;
    return { ...route, text };
  }
  private nesting = 0;

  /** Calls `make` with a place, or gives nothing. */
  withPlace = (test, make) => ((place) => place && make(place.text, place.type, place))(this.place(test));

  /** The first of some random tries that gives something. */
  tryOne(makers, otherwise) {
    for (let tries = 0; tries < 4; tries++) {
      const made = this.dice.oneOf(...makers);
      if (made) return made;
    }
    return otherwise();
  }

  literal(type, depth) {
    const { dice } = this;
    const part = (inner) => this.value(inner, depth - 1);
    if (type.kind === "scalar") return dice.pick(type.literals);
    if (type.kind === "union") return this.literal(dice.pick([type.members[0], ...type.members]), depth);
    if (type.kind === "tuple") return `[${type.items.map(part).join(", ")}]`;
    if (type.kind === "array") return `[${dice.list(dice.chance(85) ? 1 : 0, 2, () => part(type.element)).join(", ")}]`;
    if (type.kind === "Set") return `new ${type.name}([${dice.list(0, 2, () => part(type.key))}])`;
    if (type.kind === "Map")
      return `new ${type.name}([${dice.list(0, 2, () => `[${part(type.key)}, ${part(type.value)}]`)}])`;
    const fields = Object.entries(type.fields).filter(([name]) => !type.optional?.includes(name) || dice.chance(50));
    return `{ ${(dice.chance(20) ? fields.toReversed() : fields).map(([name, inner]) => `${name}: ${part(inner)}`).join(", ")} }`;
  }

  value(type, depth = 2) {
    const { dice } = this;
    const same = (other) => other.name === type.name;
    const read = () =>
      this.withPlace(
        (other) => fits(other, type),
        (text) => text,
      );
    const literal = () => this.literal(type, depth);
    if (depth <= 0) return (dice.chance(isPrimitive(type) ? 60 : 15) && read()) || literal();
    const inner = (wanted = type) => this.value(wanted, depth - 1);
    const element = (other) => other.kind === "array" && fits(orUndefined(other.element), orUndefined(type));
    const orElse = (text) => (type.members?.includes(T.UNDEFINED) ? text : `(${text} ?? ${inner()})`);
    return this.tryOne(
      [
        literal,
        read,
        isPrimitive(type) ? read : literal,
        () => `(${this.truth(depth - 1)} ? ${inner()} : ${inner()})`,
        () =>
          this.withPlace(
            (other) => T.isNullable(other) && !other.isUnit && fits(presentPart(other), type),
            (text) => `(${text} ${dice.pick(["??", "||"])} ${inner()})`,
          ),
        () => this.withPlace(element, (text) => orElse(`${text}.at(${this.value(NUMBER, 0)})`)),
        ...(type.kind === "record" && !type.name.includes(" ")
          ? [() => this.withPlace(same, (text) => this.copy(text, type, inner))]
          : []),
        ...(type.kind === "array" ? this.arrays(type, inner) : []),
        ...(type.key ? [() => this.withPlace(same, (text) => `new ${type.name}(${text})`)] : []),
        ...(type === NUMBER ? this.numbers(depth, inner) : []),
        ...(type === BOOLEAN ? [() => this.condition(depth), () => `!${this.truth(depth)}`] : []),
      ],
      literal,
    );
  }

  private copy(text, type, inner) {
    const [name, part] = this.dice.pick(Object.entries(type.fields));
    return this.dice.oneOf(
      () => `{ ...${text} }`,
      () => `{ ...${text}, ${name}: ${inner(part)} }`,
      () => `{ ...${text}, ...${this.place((other) => other === type)?.text ?? text} }`,
    );
  }

  private arrays(type, inner) {
    const from = (make) => () => this.withPlace((other) => other.name === type.name, make);
    const bound = () => this.value(NUMBER, 0);
    return [
      from((text) => `${text}.slice(${this.dice.list(0, 2, bound).join(", ")})`),
      from((text) => `[...${text}, ${inner(type.element)}]`),
      from((text) => `[${inner(type.element)}, ...${text}]`),
      from(
        (text) =>
          `${text}.concat(${inner(type.element.kind === "array" || this.dice.chance(50) ? type : type.element)})`,
      ),
    ];
  }

  private numbers(depth, inner) {
    const { dice } = this;
    const isArray = ({ kind }) => kind === "array";
    const over = (declared, make) => this.inScope(declared, make);
    return [
      () => `(${inner()} ${dice.pick(["+", "-"])} ${inner()})`,
      () => `Math.${dice.pick(["ceil", "trunc", "floor"])}(${inner()} / ${dice.pick(["2", "-2", "3"])})`,
      () => this.withPlace(isArray, (text) => `${text}.length`),
      () =>
        this.withPlace(
          ({ kind, key }) => kind !== "mapping" && kind !== "relation" && (key === NODE || key === T.MODE),
          (text) => `${text}.size`,
        ),
      () =>
        this.withPlace(isArray, (text, { element }) => {
          const [item, index] = [this.name("e"), this.name("i")];
          const amount = over({ [item]: element, [index]: NUMBER }, inner);
          return `${text}.reduce((all: number, ${item}, ${index}) => all ${dice.pick(["+", "-"])} (${amount}), ${inner()})`;
        }),
      () => ((node) => `sum((${node}: Node) => ${over({ [node]: NODE }, inner)})`)(this.name("n")),
      () =>
        ((node) => `count((${node}: Node) => ${over({ [node]: NODE }, () => this.truth(depth - 1))})`)(this.name("n")),
    ];
  }

  /** Anything that has a truth. */
  truth(depth) {
    const hasTruth = (type) =>
      type.kind !== "mapping" && type.kind !== "relation" && (isPrimitive(type) || T.isNullable(type));
    return (this.dice.chance(35) && this.withPlace(hasTruth, (text) => text)) || this.condition(depth);
  }

  condition(depth) {
    const { dice } = this;
    const inner = (type) => this.value(type, depth - 1);
    const compare = () => `(${inner(NUMBER)} ${dice.pick(["<", "<=", ">"])} ${inner(NUMBER)})`;
    const isValue = ({ kind }) => kind !== "mapping" && kind !== "relation";
    const equality = () => dice.pick(["===", "!=="]);
    const search = (text, { element }) => {
      const [item, index] = [this.name("e"), this.name("i")];
      const test = this.inScope({ [item]: element, [index]: NUMBER }, () => this.truth(depth - 1));
      return `${text}.${dice.pick(["some", "every"])}((${item}, ${index}) => ${test})`;
    };
    const member = (text, { key }) => {
      const name = this.name("k");
      const test = this.inScope({ [name]: key }, () => this.truth(depth - 1));
      return `exists((${name}: ${key.name}) => ${text}(${name}) && ${test})`;
    };
    const place = (test, make) => () => this.withPlace(test, make);
    return this.tryOne(
      [
        compare,
        place(isPrimitive, (text, type) => `(${text} ${equality()} ${inner(type)})`),
        place(
          T.isNullable,
          (text) => `(${text} ${dice.pick(["===", "!==", "==", "!="])} ${dice.pick(["null", "undefined"])})`,
        ),
        place(
          ({ name }) => name === "number | boolean",
          (text) => `(typeof ${text} ${equality()} "number")`,
        ),
        place(
          (type) => isValue(type) && !/Set|Map/.test(type.name),
          (text, type) => `equals<${type.name}>(${text}, ${inner(type)})`,
        ),
        place(
          ({ kind }) => kind === "Set" || kind === "Map",
          (text, { key }) => `${text}.has(${inner(key)})`,
        ),
        place(
          ({ kind }) => kind === "relation",
          (text, { key }) => `${text}(${inner(key)})`,
        ),
        place(
          ({ kind, element }) => kind === "array" && isPrimitive(element),
          (text, type) => `${text}.includes(${inner(type.element)})`,
        ),
        place(
          (type) => type === T.MESSAGE,
          (text) => (dice.chance(50) ? `("n" in ${text})` : `(${text}.kind ${equality()} "put")`),
        ),
        depth > 0 &&
          (() => `(${inner(NUMBER)} ${dice.pick(["<", ">=", "==="])} ${inner(NUMBER)} / ${dice.pick(["2", "-3"])})`),
        depth > 0 && (() => `!!(${this.truth(depth - 1)} ${dice.pick(["&&", "||"])} ${this.truth(depth - 1)})`),
        depth > 0 && place(({ kind }) => kind === "array", search),
        depth > 0 && place(({ kind }) => kind === "relation", member),
      ],
      () => `(leader ${equality()} ${this.value(NODE, 0)})`,
    );
  }
}
