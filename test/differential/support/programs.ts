/** Random well-typed models, as source text. Every name of one ends in its suffix, so that many can share a file. */
export const PRELUDE = `
type Node = Finite<"Node">;
type Round = Ordered<"Round">;
type Mode = "a" | "b" | "c";
declare const leader: Node;
declare const first: Round;
declare const limit: number;
declare function good(n: Node): boolean;
`;

const SET = "SetOf<Node>";
const TYPES = ["boolean", "number", "Node", "Mode", "Round", SET, "boolean", "number"];
const VARIABLES = {
  flag: "boolean",
  x: "number",
  y: "number",
  mode: "Mode",
  owner: "Node",
  round: "Round",
  group: SET,
};
const TABLES = {
  seen: [["Node"], "boolean"],
  link: [["Node", "Node"], "boolean"],
  load: [["Node"], "number"],
  next: [["Node"], "Node"],
  status: [["boolean"], "Mode"],
};
/** Both sides list every outcome of a step, so their number has to stay small. */
const MOST_CHOICES = 2;

const typed = (parameters) => parameters.map(({ name, type }) => `${name}: ${type}`).join(", ");

/**
 * A scope has `values` and `tables` to read, and `helpers` to call. Under `acts` effects are allowed, and under
 * `blocks` also those that can make a step impossible.
 */
export class Program {
  private names = 0;
  private choices = 0;

  constructor(
    private readonly dice,
    readonly suffix,
  ) {}

  private fresh(type) {
    return { name: `v${this.names++}${this.suffix}`, type };
  }

  private mayChoose(scope, cost = 1) {
    return scope.blocks && this.choices + cost <= MOST_CHOICES;
  }

  private lambda(types, scope, body) {
    const parameters = types.map((type) => this.fresh(type));
    const inner = { ...scope, acts: false, blocks: false, values: [...scope.values, ...parameters, ...parameters] };
    return `(${typed(parameters)}) => ${body(inner, parameters)}`;
  }

  private choice(type, scope) {
    this.choices++;
    if (type !== "number" && this.dice.chance(40)) return `choose<${type}>()`;
    const bounds = ({ name }) => (type === "number" ? `${name} >= -1 && ${name} <= 2 && ` : "");
    return `choose<${type}>(${this.lambda([type], scope, (inner, [value]) => bounds(value) + this.expression("boolean", 1, inner))})`;
  }

  private call(helper, depth, scope) {
    this.choices += helper.choices;
    return `${helper.name}(${helper.types.map((type) => this.expression(type, depth - 1, scope)).join(", ")})`;
  }

  private callable(scope) {
    return scope.helpers.filter((helper) => !helper.acts || this.mayChoose(scope, helper.choices));
  }

  private leaf(type, scope) {
    const { dice } = this;
    const values = scope.values.filter((value) => value.type === type);
    if (values.length > 0 && dice.chance(75)) return dice.pick(values).name;
    return dice.pick(
      {
        boolean: ["true", "false"],
        number: ["0", "1", "2", "(-1)", "(-3)", "5", "limit"],
        Mode: ['"a"', '"b"', '"c"'],
        Node: ["leader"],
        Round: ["first"],
        [SET]: ["setOf((n: Node) => good(n))"],
      }[type],
    );
  }

  expression(type, depth, scope) {
    if (depth <= 0) return this.leaf(type, scope);
    const { dice } = this;
    const of = (wanted = type) => this.expression(wanted, depth - 1, scope);
    const tables = scope.tables.filter((table) => table.type === type);
    const helpers = this.callable(scope).filter((helper) => helper.type === type);
    const targets = scope.acts ? scope.values.filter((value) => value.mutable && value.type === type) : [];
    const own = () =>
      this.operation(
        type,
        of,
        (types) => this.lambda(types, scope, (inner) => this.expression("boolean", depth - 1, inner)),
        scope,
      );
    const hasOperators = ["boolean", "number", SET].includes(type);
    return dice.oneOf(
      () => this.leaf(type, scope),
      ...[own, own, own].map((make) => hasOperators && make),
      () => `(${of("boolean")} ? ${of()} : ${of()})`,
      tables.length > 0 &&
        (() => (({ name, keys }) => `${name}(${keys.map((key) => of(key)).join(", ")})`)(dice.pick(tables))),
      helpers.length > 0 && (() => this.call(dice.pick(helpers), depth, scope)),
      targets.length > 0 && dice.chance(50) && (() => `(${this.assignment(dice.pick(targets), of)})`),
      this.mayChoose(scope) && dice.chance(25) && (() => this.choice(type, scope)),
    );
  }

  private operation(type, of, condition, scope) {
    const { dice } = this;
    // The cast undoes narrowing, which would make many comparisons type errors.
    const compare = (side, operators) => `((${of(side)} as ${side}) ${dice.pick(operators)} (${of(side)} as ${side}))`;
    const divide = (by) =>
      dice.oneOf(
        () => `(${of()} % ${by})`,
        () => `Math.floor(${of()} / ${by})`,
      );
    if (type === SET)
      return dice.oneOf(
        () => `setOf(${condition(["Node"])})`,
        () => `${of()}.${dice.pick(["union", "intersection", "difference"])}(${of()})`,
        () => `${of()}.with(${of("Node")})`,
      );
    if (type === "number")
      return dice.oneOf(
        () => `(${of()} ${dice.pick(["+", "-"])} ${of()})`,
        () => `(${of()} * (${of()} % 3))`,
        () => `(-(${of()}))`,
        () => divide(dice.pick(["2", "3", "(-2)", "(-3)"])),
        () => divide(`(2 * ${this.leaf("number", scope)} + 1)`),
        () => `Math.${dice.pick(["min", "max"])}(${of()}, ${of()})`,
        () => (dice.chance(50) ? `count(${condition(["Node"])})` : `${of(SET)}.size`),
      );
    return dice.oneOf(
      () => `(!${of()})`,
      () => `(${of()} && ${of()})`,
      () => `(${of()} || ${of()})`,
      () => compare(dice.pick(["boolean", "number", "Node", "Mode", "Round"]), ["===", "!=="]),
      () => compare(dice.pick(["number", "number", "Round"]), ["<", "<=", ">", ">="]),
      () =>
        `${dice.pick(["forall", "exists"])}(${condition(dice.list(1, 2, () => dice.pick(["Node", "Round", "Mode", "boolean"])))})`,
      // The conclusion is read lazily, as no JavaScript function can, so it has no effects.
      () =>
        `${dice.pick(["implies", "iff"])}(${of()}, ${this.expression(type, 1, { ...scope, acts: false, blocks: false })})`,
      () =>
        dice.oneOf(
          () => `${of(SET)}.has(${of("Node")})`,
          () => `${of(SET)}.${dice.pick(["equals", "isSubsetOf"])}(${of(SET)})`,
        ),
    );
  }

  private assignment({ name, type }, of) {
    if (type !== "number") return `${name} = ${of(type)}`;
    return this.dice.oneOf(
      () => `${name} ${this.dice.pick(["=", "+=", "-="])} ${of(type)}`,
      () => this.dice.pick([`${name}++`, `${name}--`, `++${name}`, `--${name}`, `${name} *= -2`, `${name} %= 3`]),
    );
  }

  private tableChange(scope, of) {
    const { dice } = this;
    const { name, keys, type } = dice.pick(scope.tables.filter((table) => table.mutable));
    const isSmall = keys.length === 1 && type !== "number" && this.mayChoose(scope);
    const each = (body) => this.lambda(keys, scope, body);
    const one = (method, types) => `${name}.${method}(${types.map((key) => of(key)).join(", ")});`;
    return dice.oneOf(
      () => (type === "boolean" ? one(dice.pick(["add", "delete"]), keys) : one("set", [...keys, type])),
      () => `${name}.update(${each((inner) => this.expression(type, 2, inner))});`,
      isSmall &&
        dice.chance(60) &&
        (() =>
          dice.oneOf(
            () => (
              this.choices++,
              `${name}.havoc(${dice.chance(70) ? each((inner) => this.expression("boolean", 1, inner)) : ""});`
            ),
            () =>
              `${name}.update(${each((inner) => `${this.expression("boolean", 1, inner)} ? ${this.choice(type, inner)} : ${this.leaf(type, inner)}`)});`,
          )),
    );
  }

  private switchOn(depth, scope, of) {
    const { dice } = this;
    const [type, all] = dice.pick([
      ["Mode", ['"b"', '"a"', '"c"']],
      ["number", ["0", "-1", "1"]],
    ]);
    const labels = all.slice(0, dice.int(1, 3)).map((label) => `case ${label}:`);
    if (dice.chance(60)) labels.splice(dice.int(0, labels.length), 0, "default:");
    const subject = of(type);
    const clause = (label) =>
      dice.chance(15)
        ? label
        : `${label} ${this.block(depth - 1, { ...scope, breaks: true })} ${dice.chance(60) ? "break;" : ""}`;
    return `switch (${subject} as ${type}) {\n${labels.map(clause).join("\n")}\n}`;
  }

  /** It adds what it declares to `scope`. */
  private statement(depth, scope) {
    const { dice } = this;
    const of = (type) => this.expression(type, dice.int(1, 2), scope);
    const targets = scope.values.filter((value) => value.mutable && (scope.acts || value.local));
    const helpers = this.callable(scope).filter((helper) => helper.acts);
    const declare = () => {
      const local = { ...this.fresh(dice.pick(TYPES)), mutable: dice.chance(50), local: true };
      const text = `${local.mutable ? "let" : "const"} ${local.name}: ${local.type} = ${of(local.type)};`;
      scope.values = [...scope.values, local, local];
      return text;
    };
    const snapshot = () => {
      const [table, { name }] = [dice.pick(scope.tables.filter((one) => one.mutable)), this.fresh("")];
      scope.tables = [...scope.tables, { ...table, name, mutable: false }];
      return `const ${name} = ${table.name}.snapshot();\n${this.tableChange({ ...scope, tables: [table, scope.tables.at(-1)] }, of)}`;
    };
    const assign = targets.length > 0 && (() => `${this.assignment(dice.pick(targets), of)};`);
    const callOf = (helper) => {
      const call = this.call(helper, 2, scope);
      return helper.type === "boolean" ? `${of("boolean")} ${dice.pick(["&&", "||"])} ${call};` : `${call};`;
    };
    const branch = () => this.block(depth - 1, scope);
    const leave = () =>
      scope.breaks && dice.chance(50) ? "break;" : scope.result ? `return ${of(scope.result)};` : "return;";
    return dice.oneOf(
      declare,
      assign,
      assign,
      scope.acts && (() => this.tableChange(scope, of)),
      scope.acts && (() => (dice.chance(50) ? snapshot() : this.tableChange(scope, of))),
      depth > 0 && (() => `if (${of("boolean")}) ${branch()}${dice.chance(50) ? ` else ${branch()}` : ""}`),
      depth > 0 && (() => this.switchOn(depth, scope, of)),
      () => `if (${of("boolean")}) ${leave()}`,
      helpers.length > 0 && (() => callOf(dice.pick(helpers))),
      scope.blocks && (() => `${dice.pick(["assume", "assert"])}(${of("boolean")} || ${of("boolean")});`),
      scope.blocks && dice.chance(30) && (() => `natural${this.suffix} = ${of("number")};`),
    );
  }

  private block(depth, outer, { most = 2, last = () => "" } = {}) {
    const scope = { ...outer };
    return `{\n${[...this.dice.list(Math.ceil(most / 2), most, () => this.statement(depth, scope)), last(scope)].join("\n")}}`;
  }

  private helper(scope) {
    const { dice } = this;
    const [acts, type] = [dice.chance(60), dice.pick(["boolean", "number", "boolean", "Node"])];
    const parameters = dice.list(0, 2, () => this.fresh(dice.pick(TYPES)));
    const { name } = this.fresh("");
    this.choices = 0;
    const inner = { ...scope, acts, blocks: acts, result: type, values: [...scope.values, ...parameters] };
    const body = this.block(1, inner, { last: (end) => `return ${this.expression(type, 2, end)};\n` });
    scope.helpers = [
      ...scope.helpers,
      { name, type, acts, choices: this.choices, types: parameters.map((one) => one.type) },
    ];
    const signature = `(${typed(parameters)}): ${type}`;
    return dice.chance(50) ? `function ${name}${signature} ${body}` : `const ${name} = ${signature} => ${body};`;
  }

  /** The text, and the types of the state's variables and tables. */
  model() {
    const { dice, suffix } = this;
    const scope = { values: [], tables: [], helpers: [] };
    const lines = [`let natural${suffix}: Nat = 0;`];
    for (const [base, type] of Object.entries(VARIABLES)) {
      lines.push(`let ${base}${suffix}: ${type} = ${this.leaf(type, scope)};`);
      scope.values.push({ name: base + suffix, type, mutable: true });
    }
    for (const [base, [keys, type]] of Object.entries(TABLES)) {
      const initial = () => this.lambda(keys, scope, (inner) => this.expression(type, 1, inner));
      const value = type === "boolean" ? `relation<[${keys}]>()` : `mapping<[${keys}], ${type}>(${initial()})`;
      lines.push(`const ${base}${suffix} = ${value};`);
      scope.tables.push({ name: base + suffix, keys, type, mutable: true });
    }
    if (dice.chance(25)) lines.push(`init(() => ${this.block(1, { ...scope, acts: true })});`);
    lines.push(...dice.list(0, 2, () => this.helper(scope)));
    const parameters = dice.list(0, 2, () => this.fresh(dice.pick(TYPES)));
    this.choices = 0;
    const body = this.block(
      2,
      { ...scope, acts: true, blocks: true, values: [...scope.values, ...parameters] },
      { most: 4 },
    );
    lines.push(`const step${suffix} = action((${typed(parameters)}) => ${body});`);
    return {
      suffix,
      text: lines.join("\n"),
      state: [{ name: `natural${suffix}`, type: "Nat" }, ...scope.values, ...scope.tables],
    };
  }
}
