/** Errors that can be seen without interpreting anything: nesting, syntax, types, and constructs with no translation. */
import type { Diagnostic } from "../../../logic/diagnostic.js";
import { LIMITS } from "../../../logic/limits.js";
import { descendants, locationAt, locationOf, ts } from "../compiler.js";

const { SyntaxKind: Kind } = ts;

const UNSUPPORTED: [what: string, instead: string, ...kinds: ts.SyntaxKind[]][] = [
  [
    "This kind of loop",
    "Use forall or exists for a condition, update to change many entries, for…of where the iterations are independent, or a recursive function.",
    Kind.ForStatement,
    Kind.ForInStatement,
    Kind.WhileStatement,
    Kind.DoStatement,
  ],
  [
    "An exception",
    "It would leave half a step behind. Use assume(…) to rule the step out, assert(…) to prove that it cannot happen, or return to end it here.",
    Kind.ThrowStatement,
    Kind.TryStatement,
  ],
  [
    "A class",
    "Use an object type, and functions that take it.",
    Kind.ClassDeclaration,
    Kind.ClassExpression,
    Kind.ThisKeyword,
  ],
  [
    "A method or accessor",
    "Write a function that takes the object.",
    Kind.MethodDeclaration,
    Kind.GetAccessor,
    Kind.SetAccessor,
  ],
  ["A namespace or ambient module", "Use a file of its own.", Kind.ModuleDeclaration],
  [
    "This kind of import or export",
    "Use import { … } from and export const.",
    Kind.ImportEqualsDeclaration,
    Kind.ExportAssignment,
    Kind.ImportType,
    Kind.ImportKeyword,
  ],
  ["The type any", "Write the value's type.", Kind.AnyKeyword],
  ["A computed type", "Write the type out.", Kind.ConditionalType, Kind.MappedType, Kind.TemplateLiteralType],
  [
    "Asynchronous code",
    "An action is one atomic step. Split it into several.",
    Kind.AsyncKeyword,
    Kind.AwaitExpression,
    Kind.YieldExpression,
  ],
  [
    "Building a string",
    "Use the number or the value itself, or an object that holds the parts.",
    Kind.TemplateExpression,
    Kind.TaggedTemplateExpression,
    Kind.RegularExpressionLiteral,
  ],
  ["A bigint", "Use a number, which is a mathematical integer here.", Kind.BigIntLiteral],
  ["A label", "Use return in a helper function.", Kind.LabeledStatement],
];
const BY_KIND = new Map(
  UNSUPPORTED.flatMap(([what, instead, ...kinds]) => kinds.map((kind) => [kind, [what, instead]] as const)),
);

function objection(node: ts.Node, checker: ts.TypeChecker): readonly [what: string, instead: string] | undefined {
  if (
    ts.isVariableDeclarationList(node) &&
    ![ts.NodeFlags.Let, ts.NodeFlags.Const].includes(node.flags & ts.NodeFlags.BlockScoped)
  ) {
    return ["This kind of variable", "Use let or const."];
  }
  if (ts.isParameter(node) && (node.dotDotDotToken || node.name.getText() === "this"))
    return ["A rest or this parameter", "List each parameter, or take an array."];
  if ((ts.isFunctionDeclaration(node) || ts.isFunctionExpression(node)) && node.asteriskToken)
    return ["A generator", "Use a plain function."];
  if (ts.isEnumMember(node) && checker.getConstantValue(node) === undefined)
    return ["A computed member of an enum", "Give each member of the enum a literal, or none."];
  if (
    ts.isEnumDeclaration(node) &&
    checker.getSymbolAtLocation(node.name)?.declarations?.find(ts.isEnumDeclaration) !== node
  )
    return ["A second declaration of an enum", "Put all its members into one."];
  if (ts.isImportClause(node) && node.phaseModifier === Kind.DeferKeyword) return ["import defer", "Leave defer out."];
  return BY_KIND.get(node.kind);
}

/** Too deep a tree would overflow the type checker's stack, so this comes first. */
export function nestingErrors(file: ts.SourceFile): Diagnostic[] {
  for (const [node, depth] of descendants(file)) {
    if (depth <= LIMITS.nesting) continue;
    return [
      {
        message: `This is nested more than ${LIMITS.nesting} deep.`,
        location: locationAt(file, node.pos),
        hint: "Move parts of it into helper functions.",
      },
    ];
  }
  return [];
}

export function constructErrors(file: ts.SourceFile, checker: ts.TypeChecker): Diagnostic[] {
  const constructs = [...descendants(file, (node) => !objection(node, checker))].flatMap(([node]) => {
    const [what, hint] = objection(node, checker) ?? [];
    return what ? [{ message: `${what} is not supported in a model.`, location: locationOf(node), hint }] : [];
  });
  const silencers = [...file.text.matchAll(/@ts-(?:ignore|nocheck|expect-error)/gi)].map(({ index }) => ({
    message: "A model cannot turn the type checker off.",
    location: locationAt(file, index),
    hint: "Remove the comment, and fix the error that it hides.",
  }));
  const references = file.referencedFiles.map(({ pos }) => ({
    message: "A reference directive is not supported in a model.",
    location: locationAt(file, pos),
    hint: "Use an import.",
  }));
  return [...constructs, ...silencers, ...references];
}

/** These are reported by `Files` or above, with a better hint. */
const MISSING_MODULE = [2307, 2882, 6053];
const MISSING_NAME = [2304, 2583, 2584, 2591, 2592, 2593];

const COMMON_MISTAKES: [complaint: RegExp, hint: string][] = [
  [
    /type 'Finite<string>' is not assignable|constraint 'Finite<string>'/i,
    'Only a finite sort can be counted. Declare it as Finite<"…">.',
  ],
  [
    /^(Argument of t|T)ype '[^(']*' is not assignable to (parameter of )?type '(Formula<|\()/,
    "A function goes here. Write () => … before the value.",
  ],
  [/^Property '(has|get)' does not exist on type '(Relation|Mapping)</, "Read it by calling it, as in r(n)."],
  [
    /^Type '(Relation|Mapping)<.*iterator/,
    "Search it with exists, forall and count, as in exists((m: Message) => r(m) && …).",
  ],
  [/^The left-hand side of an assignment/, "Change an entry with r.add(n), r.delete(n) or m.set(n, value)."],
];

function hintFor(code: number, message: string): string | undefined {
  const common = COMMON_MISTAKES.find(([complaint]) => complaint.test(message));
  if (common || !MISSING_NAME.includes(code)) return common?.[1];
  return "A model sees only what it declares or imports. It has no input, output or clock.";
}

export function compilerErrors(diagnostics: readonly ts.Diagnostic[]): Diagnostic[] {
  return diagnostics
    .filter(({ category, code }) => category === ts.DiagnosticCategory.Error && !MISSING_MODULE.includes(code))
    .map(({ messageText, file, start, code }) => {
      const message = ts.flattenDiagnosticMessageText(messageText, "\n").replace(/ Do you need to .*/s, "");
      return { message, location: file && locationAt(file, start ?? 0), hint: hintFor(code, message) };
    });
}
