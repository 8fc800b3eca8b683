/** Small random models with their claims and proofs, as source text. */

/** The names that the verifier makes up, or once did. */
const NAMES = ["k0", "k1", "x", "x_2", "k0_2", "choice", "element", "smaller_k0", "$0", "result", "own", "step"];
const STATE = { n: "Nat", bit: "Bit", z: "number", flag: "boolean", bad: "boolean" };

export class WholeModel {
  private readonly functions = [];
  private readonly tables = [];
  private readonly lines = ['type Node = Finite<"Node">;', "type Bit = 0 | 1;"];
  private chooses = false;

  constructor(private readonly dice) {}

  /** Parameters with different names, which may hide outer ones. */
  private bind(types, scope) {
    const names = [...NAMES];
    const own = types.map((type) => ({
      type,
      name: names.splice(this.dice.pick([0, 0, 1, 1, this.dice.int(0, names.length - 1)]), 1)[0],
    }));
    const inner = [...scope.filter(({ name }) => !own.some((one) => one.name === name)), ...own];
    return {
      own: own.map(({ name }) => name),
      inner,
      head: `(${own.map(({ name, type }) => `${name}: ${type}`).join(", ")})`,
    };
  }

  private named(type, scope) {
    const local = scope.filter((value) => value.type === type).map(({ name }) => name);
    return [...local, ...local, ...Object.keys(STATE).filter((name) => STATE[name] === type)];
  }

  private node = (scope) => this.dice.pick([...this.named("Node", scope), "leader"]);
  private natural = (scope) => this.dice.pick([...this.named("Nat", scope), "0", "1", "2"]);

  private call(type, scope) {
    const fitting = this.functions.filter((one) => one.type === type);
    return (
      fitting.length > 0 &&
      (() => `${this.dice.pick(fitting).name}(${this.dice.pick(["0", "1", this.natural(scope)])})`)
    );
  }

  private number(depth, scope) {
    const { dice } = this;
    const of = () => this.number(depth - 1, scope);
    return dice.oneOf(
      () => this.natural(scope),
      () => dice.pick(["z", "bit", "n", "limit"]),
      this.call("number", scope),
      this.tables.includes("load") && (() => `load(${this.natural(scope)})`),
      depth > 0 && (() => `(${of()} ${dice.pick(["+", "-"])} ${of()})`),
      depth > 0 && dice.chance(30) && (() => `(${of()} % ${dice.pick(["2", "3", "(-2)"])})`),
    );
  }

  private condition(depth, scope) {
    const { dice } = this;
    const of = (inner = scope) => this.condition(depth - 1, inner);
    const quantified = () => {
      const { head, inner } = this.bind(["Node"], scope);
      return `${dice.pick(["forall", "exists"])}(${head} => ${of(inner)})`;
    };
    const compared = () =>
      `(${this.number(depth, scope)} + 0 ${dice.pick(["===", "!==", "<", "<=", ">="])} ${this.number(0, scope)})`;
    return dice.oneOf(
      () => dice.pick(["flag", "!flag", "bad", "!bad", "fixed"]),
      compared,
      compared,
      this.call("boolean", scope),
      this.tables.includes("seen") && (() => `${dice.pick(["", "!"])}seen(${this.natural(scope)})`),
      this.tables.includes("edge") && (() => `${dice.pick(["", "!"])}edge(${this.node(scope)}, ${this.node(scope)})`),
      depth > 0 && this.tables.includes("edge") && quantified,
      depth > 0 && (() => `(${of()} ${dice.pick(["&&", "||", "||"])} ${of()})`),
      depth > 0 && (() => `implies(${of()}, ${of()})`),
    );
  }

  private recursion(name) {
    const {
      own: [k],
      head,
    } = this.bind(["Nat"], []);
    const back = `${name}(${k} - 1)`;
    const [type, result, body] = this.dice.pick([
      ["number", "Nat", `${k} === 0 ? n : ${back} + 1`],
      ["number", "number", `n < 0 ? ${name}(${k}) + 1 : ${k}`],
      ["number", "number", `n < 0 ? ${name}(0) - 1 : z`],
      ["number", "Bit", `${k} === 0 ? bit : ${back}`],
      ["number", "number", `${k} === 0 ? z : ${back} + ${this.tables.includes("load") ? `load(${k} - 1)` : "bit"}`],
      ["boolean", "boolean", `${k} === 0 || (${this.tables.includes("seen") ? `seen(${k} - 1)` : "flag"} && ${back})`],
      ["boolean", "boolean", `bit + 0 > 1 ? !${name}(${k}) : flag`],
    ]);
    this.lines.push(`function ${name}${head}: ${result} { return ${body}; }`);
    this.functions.push({ name, type });
  }

  private tableChange(scope) {
    const { dice } = this;
    const [natural, node] = [() => this.natural(scope), () => this.node(scope)];
    const updated = (table, types, value) => {
      const { head, own, inner } = this.bind(types, scope);
      return `${table}.update(${head} => ${value(own, inner)});`;
    };
    const changes = {
      seen: [
        () => `seen.${dice.pick(["add", "add", "delete"])}(${natural()});`,
        () => updated("seen", ["Nat"], ([k]) => `seen(${k}) || ${k} < n`),
      ],
      load: [
        () => `load.set(${natural()}, ${this.number(1, scope)});`,
        () => updated("load", ["Nat"], ([k]) => `load(${k}) + 1`),
      ],
      edge: [
        () => `edge.${dice.pick(["add", "add", "delete"])}(${node()}, ${node()});`,
        ...[0, 1].map(() => () => updated("edge", ["Node", "Node"], ([a, b]) => `edge(${b}, ${a})`)),
        () => updated("edge", ["Node", "Node"], (_, inner) => this.condition(1, inner)),
      ],
    };
    return dice.oneOf(...changes[dice.pick(this.tables)]);
  }

  private statement(depth, scope) {
    const { dice } = this;
    const some = () => dice.list(1, 2, () => this.statement(depth - 1, scope)).join(" ");
    // A value that is in its range on this branch only, and then a function of it.
    const narrow = () => {
      const [guard, write] = dice.pick([
        ["n > 0", "n--;"],
        ["n > 1", "n -= 2;"],
        ["bit + 0 === 0", "bit = (bit + 1) as Bit;"],
      ]);
      const use = dice.oneOf(
        (this.functions.length === 0 || dice.chance(30)) && some,
        ...[this.call("number", scope), this.call("boolean", scope)].map(
          (call, isTruth) =>
            call &&
            (() =>
              isTruth
                ? `${dice.pick(["flag", "bad"])} = ${call()};`
                : dice.pick([`z = ${call()};`, `bad = ${call()} < 0;`])),
        ),
      );
      return `if (${dice.chance(6) ? this.condition(0, scope) : guard}) { ${write} ${use} } else { ${dice.chance(50) ? "bad = true;" : some()} }`;
    };
    return dice.oneOf(
      () => dice.pick(["n++;", "z++;", "z--;", "flag = !flag;", "bit = (1 - bit) as Bit;"]),
      () => `z = ${this.number(1, scope)};`,
      depth > 0 && this.tables.includes("edge") && (() => this.tableChange(scope)),
      depth > 0 && this.functions.length > 0 && narrow,
      () => `${dice.pick(["flag", "flag", "bad"])} = ${this.condition(1, scope)};`,
      ...[0, 1].map(() => this.tables.length > 0 && (() => this.tableChange(scope))),
      ...[0, 1].map(() => depth > 0 && narrow),
      depth > 0 && (() => `if (${this.condition(1, scope)}) { ${some()} }`),
      () => `assume(${this.condition(0, scope)});`,
      dice.chance(25) && (() => `assert(${this.condition(1, scope)});`),
      dice.chance(15) && (() => `z = Math.floor(z / ${dice.pick(["(n + 1)", "limit", "(bit + 1)"])});`),
      !this.chooses &&
        dice.chance(30) &&
        (() => ((this.chooses = true), "z = choose<number>((v: number) => v >= -1 && v <= 2);")),
    );
  }

  private action(name) {
    const { head, inner } = this.bind(
      this.dice.list(0, 2, () => this.dice.pick(this.tables.includes("edge") ? ["Node"] : ["Nat"])),
      [],
    );
    const bounds = inner.flatMap((one) => (one.type === "Nat" ? [`assume(${one.name} <= 2);`] : []));
    this.chooses = false;
    this.lines.push(
      `const ${name} = action(${head} => { ${[...bounds, ...this.dice.list(1, 2, () => this.statement(1, inner))].join(" ")} });`,
    );
  }

  private axioms() {
    const { dice } = this;
    this.lines.push("const small = axiom(() => limit >= -1 && limit <= 2);");
    if (!dice.chance(25)) return;
    const isPremise = dice.chance(35);
    const [before, formula] = dice.pick([
      ["", "limit > 0 && 2 % limit === 0"],
      ["const zero: number = 0;", "fixed || limit % zero !== 0"],
      ["function off() { if (fixed) return !fixed; }", "!off()"],
      ["const rest = 1 % limit;", "fixed || rest !== 0"],
      ["const rest = 1 % limit;", "limit !== 0"],
    ]);
    const premised = `const soon = liveness(() => { assume(${formula}); return eventually(() => ${dice.pick(["fixed", "limit !== 0"])}); });`;
    this.lines.push(before, isPremise ? premised : `const more = axiom(() => ${formula});`);
  }

  /** Steps that may or may not hold. None of them may make a false claim proved. */
  private proofSteps(depth, scope, facts) {
    const { dice } = this;
    const nested = () => `() => { ${this.proofSteps(depth - 1, scope, facts)} }`;
    const truth = () =>
      dice.chance(50) ? this.condition(1, scope) : `(${((c) => `${c} || !(${c})`)(this.condition(0, scope))})`;
    const step = () =>
      dice.oneOf(
        () => `have(${truth()}${depth > 0 && dice.chance(30) ? `, ${nested()}` : ""});`,
        facts.length > 0 && (() => `use(${dice.pick(facts)});`),
        () => `have(pick((p: Nat) => p ${dice.pick([">", "<", "==="])} ${this.natural(scope)}) >= 0);`,
        depth > 0 && (() => `if (${this.condition(0, scope)}) { ${this.proofSteps(0, scope, facts)} }`),
        depth > 0 &&
          (() =>
            ((c) => `cases(when(${c}, ${nested()}), when(${dice.chance(80) ? `!(${c})` : this.condition(0, scope)}));`)(
              this.condition(0, scope),
            )),
        dice.chance(10) && (() => "omitted();"),
      );
    return dice.list(1, 2, step).join(" ");
  }

  private lemma(name, facts) {
    const { dice } = this;
    const {
      head,
      own: [k],
      inner,
    } = this.bind(["Nat"], []);
    const called = this.functions.filter(({ type }) => type === "number").map((one) => `${one.name}(${k})`);
    const [claim, steps] = dice.oneOf(
      this.lines.some((line) => line.includes("const more")) && (() => ["fixed", ""]),
      () => [`implies(${k} > n, ${k} > 0)`, this.proofSteps(1, inner, facts)],
      () => [this.condition(1, inner), this.proofSteps(1, inner, facts)],
      () => [
        `exists((w: Bit) => w + ${k} ${dice.pick([">", ">=", "==="])} ${this.natural(inner)})`,
        `witness(${dice.pick(["0", "1", "bit", "2"])});`,
      ],
      called.length > 0 &&
        (() => [
          `${dice.pick(called)} ${dice.pick([">=", "===", "<="])} ${dice.pick([`n + ${k}`, "bit", "0", k])}`,
          `${dice.pick(["induction", "strongInduction"])}(${k});`,
        ]),
    );
    const mixed = `(u: ${dice.pick(["Nat | 0 | -0.5", "0 | 1", "Nat | 1 | -1"])}) => u >= 0`;
    this.lines.push(
      `const ${name} = lemma(${dice.chance(12) ? mixed : `${head} => ${claim}, ${head} => { ${steps} }`});`,
    );
  }

  private claim(types, body) {
    const { head, inner } = this.bind(types, []);
    return { inner, text: `${head} => ${body(inner)}` };
  }

  private stateClaim() {
    const { dice } = this;
    const types = this.tables.includes("edge") ? dice.pick([[], ["Node"], ["Node"], ["Node", "Node"]]) : [];
    return this.claim(types, (inner) =>
      dice.oneOf(
        () => "!bad",
        () => "!bad",
        types.length > 0 && (() => `!edge(${inner[0].name}, leader)`),
        this.lines.some((line) => line.includes("const more")) && (() => "fixed"),
        () => dice.pick(["n >= 0", "bit <= 1", "z >= 0", "z <= n", "n + bit >= 0 || bad"]),
        () => `${this.condition(1, inner)} || ${this.condition(1, inner)}`,
        types.length === 2 && (() => `implies(edge(${inner[0].name}, ${inner[1].name}), ${inner[0].name} === leader)`),
      ),
    );
  }

  text() {
    const { dice, lines } = this;
    lines.push("declare const leader: Node;", "declare const limit: number;", "declare const fixed: boolean;");
    this.axioms();
    lines.push(
      `let n: Nat = ${dice.int(0, 2)};`,
      `let bit: Bit = ${dice.int(0, 1)};`,
      "let z = 0;",
      "let flag = false;",
      "let bad = false;",
    );
    const tables = {
      seen: "relation<[Nat]>()",
      load: `mapping<[Nat], number>((i: Nat) => ${dice.pick(["0", "2 * i", "(i < 2 ? 1 : 0)"])})`,
      edge: "relation<[Node, Node]>()",
    };
    for (const name of dice.pick([[], ["seen"], ["load"], ["edge"], ["edge"]])) {
      this.tables.push(name);
      lines.push(`const ${name} = ${tables[name]};`);
    }
    if (this.tables.includes("edge"))
      lines.push("init(() => { edge.update((a: Node, b: Node) => a === leader && b !== a); });");
    dice.list(0, 2, (index) => this.recursion(`f${index}`));
    const actions = dice.list(1, 2, (index) => (this.action(`act${index}`), `act${index}`));
    const facts = dice.chance(30) ? (this.lemma("lem", []), ["lem"]) : [];
    const { text } = this.stateClaim();
    lines.push(`const safe = safety(${text});`);
    const layers = dice.chance(45) ? dice.list(1, 2, (layer) => layer) : [];
    for (const layer of layers)
      lines.push(
        `const inv${layer} = invariant(${dice.chance(40) ? text : this.stateClaim().text}, { layer: ${layer} });`,
      );
    if (dice.chance(20))
      lines.push(
        `proof(${layers.length > 0 ? "inv0" : "safe"}, ${dice.pick(actions)}, () => { ${this.proofSteps(1, [], [...facts, ...layers.map((layer) => `inv${layer}`)])} });`,
      );
    if (dice.chance(25)) {
      const value = this.number(0, []);
      lines.push(
        `const each = stepProperty(() => after(() => ${value}) + 0 ${dice.pick([">=", "===", ">"])} ${value} || ${this.condition(0, [])});`,
      );
    }
    return lines.join("\n");
  }
}
