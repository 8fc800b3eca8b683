/** One error for each cause, with a hint that works when followed. */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { compileTypeScript } from "../../dist/frontend/typescript/compile.js";
import { project, read, ROOT, withImports } from "../support/project.js";
import { IN_MODELS, IN_PROOFS, NEIGHBOURS, PRELUDE } from "./support/hints.js";

const given = new Set();
const side = (text, which) => text.replaceAll(/«([^¦]*)¦([^»]*)»/g, `$${which}`);

function errorsOf(entry, files) {
  try {
    compileTypeScript(join(project(files), entry));
    return [];
  } catch (error) {
    if (!error.diagnostics) throw error;
    return error.diagnostics;
  }
}

function follow(errorsWith) {
  const refused = errorsWith(1);
  expect(refused).toEqual([expect.objectContaining({ hint: expect.any(String) })]);
  expect(errorsWith(2)).toEqual([]);
  given.add(refused[0].hint);
}

test.each(IN_MODELS.map((text) => [text.slice(0, 150), text]))("%s", (_, text) => {
  follow((which) =>
    errorsOf("model.ts", {
      ...NEIGHBOURS,
      "model.ts": withImports(PRELUDE + side(text, which)).replace(/^(.*\n)(\/\/\/.*)/, "$2\n$1"),
    }),
  );
});

test.each(IN_PROOFS)("%s: %s", (path, text) => {
  const model = { "models/model.ts": withImports(PRELUDE) };
  follow((which) => errorsOf(side(path, which), { ...model, [side(path, which)]: withImports(side(text, which)) }));
});

test("a file that is not merged changes the model as it loads", () => {
  const text = {
    "shared.ts": "export const peers = [1];",
    "more.ts":
      'import { peers } from "./shared.js"; export const k = 1; «let n = peers.push(2);¦init(() => { peers.push(2); });»',
    "model.ts": 'import { peers } from "./shared.js"; import «* as More¦{ k }» from "./more.js";',
  };
  const files = (which) => Object.entries(text).map(([name, own]) => [name, withImports(side(own, which))]);
  follow((which) => errorsOf("model.ts", Object.fromEntries(files(which))));
});

test("a whenever reads history's next value", () => {
  const text = `let h = history(0); let g = history(0); const go = action(() => {});
    whenever(go, () => { h++; g = «after(() => h)¦h»; });`;
  follow((which) => errorsOf("model.ts", { "model.ts": withImports(side(text, which)) }));
});

test("a proof changes the model's history", () => {
  const model = withImports("export const seen = history(relation<[]>()); export const go = action(() => {});");
  const proof = `import { go, seen } from "../models/m.js"; const own = history(relation<[]>());
    whenever(go, () => { «seen¦own».add(); });`;
  follow((which) => errorsOf("proofs/m.ts", { "models/m.ts": model, "proofs/m.ts": withImports(side(proof, which)) }));
});

test.each(['import «¦type »{ Id } from "./c.js";', '«¦import "./c.js";» import { Id } from "./c.js";'])(
  "%s",
  (first) => {
    const setting = (value) =>
      withImports(`import { x } from "./x.js"; export type Id = 1; init(() => { x.set(${value}); });`);
    const files = {
      "x.ts": withImports("export const x = mapping<[], number>();"),
      "b.ts": setting(1),
      "c.ts": setting(2),
    };
    follow((which) =>
      errorsOf("model.ts", { ...files, "model.ts": `${side(first, which)} import "./b.js"; import "./c.js";` }),
    );
  },
);

/** The words of each hint that the source passes to a refusal, up to the first that it fills in. */
function hintsIn(node) {
  const isRefusal = ts.isCallExpression(node) && /^refuse(At)?$/.test(node.expression.getText());
  const isNamed =
    (ts.isPropertyAssignment(node) || ts.isVariableDeclaration(node)) && /^hint$/i.test(node.name.getText());
  const hint = isRefusal ? node.arguments[2] : isNamed && node.initializer;
  const text = hint && (ts.isTemplateExpression(hint) ? hint.head.text : ts.isStringLiteral(hint) && hint.text);
  return [...(text ? [text] : []), ...node.getChildren().flatMap(hintsIn)];
}

/** An earlier refusal or the type checker gets there first, in all the code that has been tried. */
const BACKSTOPS =
  /^(Shorten its longest|Write \(n: Node\)|Test which|Call it directly|Move what it does|Write declare function|Declare it with let|For an entry)/;
/** Warnings and a file's name, which have tests of their own. */
const ELSEWHERE = /^(Import from it by name|Give both the same type|Rename it|Import the file itself)/;

test("no hint is left out above", () => {
  const folder = join(ROOT, "src/frontend/typescript");
  const written = readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith(".ts") && !file.endsWith("slips.ts"))
    .flatMap((file) => hintsIn(ts.createSourceFile(file, read(folder, file), ts.ScriptTarget.Latest, true)));
  expect(written.length).toBeGreaterThan(80);
  const missing = written.filter((text) => ![...given].some((hint) => hint.startsWith(text)));
  expect(missing.filter((text) => !BACKSTOPS.test(text) && !ELSEWHERE.test(text))).toEqual([]);
});
