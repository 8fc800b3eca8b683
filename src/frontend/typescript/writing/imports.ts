/** Adds names to a file's imports, and touches no other statement. */
import { withLineEndsOf } from "../../amendment.js";
import { descendants, ts } from "../compiler.js";

export interface Wanted {
  readonly name: string;
  readonly isType: boolean;
  readonly from: string;
}

const parsed = (text: string): ts.SourceFile => ts.createSourceFile("file.ts", text, ts.ScriptTarget.ES2022, true);

/** The names that some code reads, and those that it binds. */
export function identifiersIn(code: string): string[] {
  const isLabel = (node: ts.Node): boolean =>
    (ts.isPropertyAccessExpression(node.parent) ||
      ts.isPropertyAssignment(node.parent) ||
      ts.isPropertySignature(node.parent)) &&
    node.parent.name === node;
  return [...descendants(parsed(code))].flatMap(([node]) =>
    ts.isIdentifier(node) && !isLabel(node) ? [node.text] : [],
  );
}

export function importedNames(text: string): string[] {
  return parsed(text)
    .statements.filter(ts.isImportDeclaration)
    .flatMap(({ importClause }) => {
      const bindings = importClause?.namedBindings;
      const named = !bindings ? [] : ts.isNamedImports(bindings) ? bindings.elements : [bindings];
      return [...named.map(({ name }) => name.text), ...(importClause?.name ? [importClause.name.text] : [])];
    });
}

const withoutExtension = (specifier: string): string => specifier.replace(/\.m?[jt]s$/, "");
const bareName = (element: string): string => element.replace(/^type /, "").toLowerCase();

export async function withImports(
  text: string,
  wanted: readonly Wanted[],
  format: (code: string) => Promise<string>,
): Promise<string> {
  let result = text;
  for (const from of new Set(wanted.map((one) => one.from))) {
    const added = wanted.filter((one) => one.from === from).map(({ name, isType }) => (isType ? `type ${name}` : name));
    const imports = parsed(result).statements.filter(ts.isImportDeclaration);
    const existing = imports.find(
      (statement) =>
        isPlainList(statement) &&
        withoutExtension((statement.moduleSpecifier as ts.StringLiteral).text) === withoutExtension(from),
    );
    const earlier =
      (existing?.importClause?.namedBindings as ts.NamedImports | undefined)?.elements.map((one) => one.getText()) ??
      [];
    const all = added.reduce((list, name) => {
      const place = list.findIndex((other) => bareName(other) > bareName(name));
      return list.toSpliced(place < 0 ? list.length : place, 0, name);
    }, earlier);
    const statement = await format(
      `import { ${all.join(", ")} } from ${existing?.moduleSpecifier.getText() ?? JSON.stringify(from)};`,
    );
    const last = imports.at(-1);
    const lineEnd = last ? last.end + result.slice(last.end).search(/\r?\n|$/) : Number(result.startsWith("\ufeff"));
    const [start, end, piece] = existing
      ? [existing.getStart(), existing.end, statement]
      : [lineEnd, lineEnd, last ? `\n${statement}` : `${statement}\n`];
    result = result.slice(0, start) + withLineEndsOf(text, piece) + result.slice(end);
  }
  return result;
}

/** One with comments inside is left as it is. */
function isPlainList(statement: ts.ImportDeclaration): boolean {
  const { importClause: clause, attributes } = statement;
  const isList = clause?.namedBindings !== undefined && ts.isNamedImports(clause.namedBindings);
  return isList && !clause.name && !clause.phaseModifier && !attributes && !/\/[/*]/.test(clause.getText());
}
