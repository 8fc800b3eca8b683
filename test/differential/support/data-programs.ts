/** Random models with data. They alias freely: the verifier must follow JavaScript or refuse. */
import * as T from "./data-types.js";
import { Values } from "./data-values.js";

const { NODE, NUMBER, isPrimitive } = T;

export class DataProgram extends Values {
  constructor(
    dice,
    private readonly suffix,
  ) {
    super(dice);
  }

  private anyType = () => this.dice.pick(this.dice.pick([T.NESTED, T.NESTED, T.FLAT, T.COLLECTIONS, T.SCALARS]));
  /** A type that is in use, so that values can move between variables. */
  private usedType = (test = () => true) =>
    this.place(
      (type) =>
        type.kind !== "mapping" &&
        type.kind !== "relation" &&
        !/ ["tf]/.test(type.name) &&
        !/^["tf]/.test(type.name) &&
        test(type),
    )?.type;

  private block = (depth, declared = {}, most = 2) =>
    this.inScope(declared, () => `{ ${this.dice.list(1, most, () => this.statement(depth - 1)).join(" ")} }`);

  private write() {
    const { dice } = this;
    const on = (test, make) => () =>
      this.withPlace((type, route) => !route.isChain && !route.isReadOnly && test(type, route), make);
    const is =
      (...kinds) =>
      ({ kind }) =>
        kinds.includes(kind);
    const assign = on(
      (type, { isTarget }) => isTarget && (type.literals?.length ?? 2) > 1,
      (text, type, { isOptional }) =>
        dice.oneOf(
          () => `${text} = ${this.value(type)};`,
          type === NUMBER && (() => `${text}${dice.pick(["++", "--", ` += ${this.value(NUMBER, 1)}`])};`),
          T.isNullable(type) && (() => `${text} ${dice.pick(["??=", "||=", "&&="])} ${this.value(type)};`),
          isOptional && (() => `delete ${text};`),
        ),
    );
    return this.tryOne(
      [
        ...[assign, assign, assign, assign],
        on(
          is("array"),
          (text, { element }) => `${text}.push(${dice.list(1, 2, () => this.value(element)).join(", ")});`,
        ),
        on(is("array"), (text) => `${text}.${dice.pick(["pop", "shift"])}();`),
        // The array must be there before an argument can block the step, and also for a pattern that takes nothing.
        on(is("array"), (text, { element }) =>
          dice.chance(80)
            ? `${text}.push(blocking(${this.truth(1)}) ? ${this.value(element, 0)} : ${this.value(element, 0)});`
            : `[] = ${text};`,
        ),
        on(
          is("Set", "relation"),
          (text, { key }) => `${text}.${dice.pick(["add", "add", "delete"])}(${this.value(key, 1)});`,
        ),
        on(is("Map", "mapping"), (text, { key, value }) => `${text}.set(${this.value(key, 1)}, ${this.value(value)});`),
        on(is("Set", "Map"), (text, { key }) =>
          dice.chance(30) ? `${text}.clear();` : `${text}.delete(${this.value(key, 1)});`,
        ),
        on(
          ({ kind, key }) => kind === "mapping" && key === NODE,
          (text, { value }) =>
            ((node) => `${text}.update((${node}) => (${this.inScope({ [node]: NODE }, () => this.value(value))}));`)(
              this.name("n"),
            ),
        ),
        on(
          (_, { isTarget }) => isTarget,
          (text, type) =>
            this.withPlace(
              (other, route) => route.isTarget && !route.isReadOnly && other === type && type.literals?.length !== 1,
              (second) => `[${text}, ${second}] = [${second}, ${text}];`,
            ),
        ),
      ],
      () => ";",
    );
  }

  private local() {
    const { dice } = this;
    const name = this.name("v");
    const declared = (text, type, more) => (this.declare(name, type, more), text);
    return this.tryOne(
      [
        () =>
          this.withPlace(
            ({ kind }) => kind !== "scalar" && kind !== "mapping" && kind !== "relation",
            (text, type) => declared(`const ${name} = ${text};`, type),
          ),
        () =>
          ((type) => declared(`let ${name} = same<${type.name}>(${this.value(type)});`, type, { isTarget: true }))(
            this.usedType() ?? this.anyType(),
          ),
        () =>
          this.withPlace(
            ({ kind }, { isChain, isReadOnly }) => kind === "array" && !isChain && !isReadOnly,
            (text, { element }) =>
              declared(`const ${name} = ${text}.${dice.pick(["pop", "shift"])}();`, T.orUndefined(element)),
          ),
        () =>
          this.withPlace(
            ({ kind }) => kind === "record",
            (text, { fields }) => {
              const [field, type] = dice.pick(Object.entries(fields));
              const isDefaulted = T.membersOf(type).includes(T.UNDEFINED);
              const initial = isDefaulted ? ` = ${this.value(T.presentPart(type), 0)}` : "";
              return declared(
                `const { ${field}: ${name}${initial} } = ${text};`,
                isDefaulted ? T.presentPart(type) : type,
              );
            },
          ),
        () =>
          this.withPlace(
            ({ kind }) => kind === "array",
            (text, type) => declared(`const [, ...${name}] = ${text};`, type),
          ),
      ],
      () => ";",
    );
  }

  /** A new object that is stored at once, so that both names reach it. */
  private stored() {
    const name = this.name("v");
    return this.withPlace(
      (type, { isTarget, isReadOnly }) => isTarget && !isReadOnly && !isPrimitive(type) && type.kind !== "union",
      (text, type) => {
        const made = `const ${name}: ${type.name} = ${this.literal(type, 1)}; ${text} = ${name};`;
        this.declare(name, type);
        return made;
      },
    );
  }

  private narrowing(depth) {
    const name = this.name("v");
    const cases = ({ members, discriminant }) =>
      members
        .filter((_, at) => at === 0 || this.dice.chance(70))
        .map((member) => `case ${member.fields[discriminant].name}: ${this.block(depth, { [name]: member })} break;`);
    return this.withPlace(
      (type) => type.discriminant || (T.isNullable(type) && !type.isUnit),
      (text, type) =>
        `{ const ${name} = same<${type.name}>(${text}); ${
          type.discriminant
            ? `switch (${name}.${type.discriminant}) { ${cases(type).join(" ")} }`
            : `if (${name}${this.dice.pick(["", " != null"])}) ${this.block(depth, { [name]: T.presentPart(type) })}`
        } }`,
    );
  }

  private loop(depth) {
    const [item, second] = [this.name("x"), this.name("y")];
    const body = (declared) =>
      this.inScope(declared, () => {
        const keyed = (test, make) => () =>
          this.withPlace((type, { isReadOnly }) => !isReadOnly && test(type) && type.key === declared[item], make);
        const statement = () =>
          this.tryOne(
            [
              keyed(
                ({ value }) => value,
                (text, { value }) => `${text}.set(${item}, ${this.value(value, 1)});`,
              ),
              keyed(
                ({ kind }) => kind !== "mapping",
                (text, { value }) => `${text}.${value || this.dice.chance(30) ? "delete" : "add"}(${item});`,
              ),
              () => `assume(${this.truth(1)});`,
              () => this.statement(depth - 1),
            ],
            () => ";",
          );
        return `{ ${this.dice.chance(30) ? `if (${this.truth(1)}) continue; ` : ""}${this.dice.list(1, this.dice.chance(40) ? 3 : 1, statement).join(" ")} }`;
      });
    return this.withPlace(
      ({ kind, key }) => kind === "array" || ((kind === "Set" || kind === "Map") && key.kind === "scalar"),
      (text, { kind, element, key, value }) =>
        kind === "Map"
          ? `for (const [${item}, ${second}] of ${text}) ${body({ [item]: key, [second]: value })}`
          : `for (const ${item} of ${text}) ${body({ [item]: element ?? key })}`,
    );
  }

  /** An inner loop over a collection that is empty at first, and that the outer one fills. */
  private refilled() {
    const [item, inner] = [this.name("x"), this.name("y")];
    const isSet = ({ kind, key }, { isReadOnly }) => kind === "Set" && key.kind === "scalar" && !isReadOnly;
    return this.withPlace(isSet, (filled, { key }) => {
      const items = `new Set<${key.name}>([${this.dice.list(2, 3, () => this.value(key, 0)).join(", ")}])`;
      return `${filled}.clear(); for (const ${item} of ${items}) { for (const ${inner} of ${filled}) { ${this.write()} } ${filled}.add(${item}); }`;
    });
  }

  /** A helper that may change its argument, and gives back a part of it or of the state. */
  private call(depth) {
    const [type, result] = [this.usedType((one) => !isPrimitive(one)), this.usedType()];
    if (!type || !result) return undefined;
    const [helper, parameter, name] = [this.name("f"), this.name("p"), this.name("v")];
    const body = this.inScope(
      { [parameter]: type },
      () => `${this.statement(depth - 1)} return ${this.value(result)};`,
    );
    const argument = this.place((other) => other.name === type.name)?.text ?? this.value(type);
    this.declare(name, result);
    return `const ${helper} = (${parameter}: ${type.name}): ${result.name} => { ${body} }; const ${name} = ${helper}(${argument});`;
  }

  statement(depth) {
    const write = () => this.write();
    if (depth <= 0) return write();
    const otherwise = () => (this.dice.chance(40) ? ` else ${this.block(depth)}` : "");
    return this.tryOne(
      [
        ...[write, write, write, () => this.local(), () => this.local()],
        () => `if (${this.truth(1)}) ${this.block(depth)}${otherwise()}`,
        () => this.stored(),
        () => this.narrowing(depth),
        () => this.loop(depth),
        () => this.loop(depth),
        () => this.call(depth),
        () => (this.dice.chance(40) ? this.refilled() : undefined),
      ],
      write,
    );
  }

  private stateDeclaration(name) {
    const { dice } = this;
    const type = (dice.chance(50) && this.usedType()) || this.anyType();
    const key = dice.chance(60) ? NODE : dice.pick(T.FLAT);
    // An initial value cannot read the state, and may hold a constant that another holds too.
    const initial = (wanted) => {
      const state = this.routes;
      this.routes = this.constants;
      const text = this.value(wanted, 0);
      this.routes = state;
      return text;
    };
    const declared = (text, kind, more) => (this.declare(name, kind, more), text);
    return (
      dice.oneOf(
        () => declared(`let ${name}: ${type.name} = ${initial(type)};`, type, { isTarget: true }),
        () => declared(`let ${name}: ${type.name} = ${initial(type)};`, type, { isTarget: true }),
        () =>
          declared(`const ${name} = mapping<[${key.name}], ${type.name}>(() => (${initial(type)}));`, {
            kind: "mapping",
            name,
            key,
            value: type,
          }),
        () =>
          type.kind === "scalar" || type.kind === "union"
            ? undefined
            : declared(`const ${name}: ${type.name} = ${initial(type)};`, type),
        () =>
          ((one) => declared(`const ${name} = relation<[${one.name}]>();`, { kind: "relation", name, key: one }))(
            dice.pick(T.FLAT),
          ),
      ) ?? this.stateDeclaration(name)
    );
  }

  private action(name) {
    const types = this.dice.list(
      0,
      2,
      () =>
        (this.dice.chance(60) && this.usedType((type) => !/Set|Map/.test(type.name))) ||
        this.dice.pick([NUMBER, NODE, ...T.FLAT]),
    );
    const outer = this.routes;
    const parameters = types.map((type) =>
      ((one) => (this.declare(one, type, { isReadOnly: true }), `${one}: ${type.name}`))(this.name("p")),
    );
    const statements = this.dice.list(1, 4, () => this.statement(2));
    this.routes = outer;
    return `const ${name} = action((${parameters.join(", ")}) => { ${statements.join(" ")} });`;
  }

  /** On one line each, so that an error's line tells whose it is. */
  text() {
    const { dice, suffix } = this;
    const start = dice.chance(30) ? [`const start${suffix}: Entry = { term: 1, by: leader };`] : [];
    if (start.length > 0) this.declare(`start${suffix}`, T.ENTRY, { isReadOnly: true });
    this.constants = this.routes;
    const state = dice.list(2, 4, (at) => this.stateDeclaration(`s${at}${suffix}`));
    const actions = dice.list(1, 2, (at) => this.action(`step${at}${suffix}`));
    return [...start, ...state, ...actions, `const claim${suffix} = safety(() => ${this.truth(2)});`].join("\n");
  }
}
