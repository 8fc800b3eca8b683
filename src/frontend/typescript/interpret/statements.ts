import * as build from "../../../logic/build.js";
import { membersOf, type Shape } from "../../../logic/shape.js";
import type { Term } from "../../../logic/term.js";
import { refuseAt, ts } from "../compiler.js";
import { identical } from "../data/equality.js";
import { conform } from "../data/flatten.js";
import { asRead } from "../data/objects.js";
import { AlreadyReported } from "../errors.js";
import { condition, evaluate } from "./expressions.js";
import { runLoop } from "./loops.js";
import { type Machine, refuseDependentLoop } from "./machine.js";
import { bindPattern } from "./targets.js";
import { type Cell, NOTHING, Scope, UNDEFINED, type Value } from "./values.js";

/** One call of a function, or one iteration. Its cells say on which paths it has ended, and on which it has left a `switch`. */
interface Frame {
  readonly machine: Machine;
  readonly returned: Cell;
  readonly broken: Cell;
  readonly result: Cell;
  readonly resultShape?: Shape;
  readonly isIteration?: boolean;
}

export function runBody(machine: Machine, body: ts.ConciseBody, scope: Scope, resultShape?: Shape): Value {
  if (!ts.isBlock(body)) return conform(machine, evaluate(machine, body, scope), resultShape, body);
  const result = runFrame(machine, body.statements, scope, { resultShape });
  return resultShape && mayBeUndefined(resultShape) ? asRead(result) : result;
}

const mayBeUndefined = (shape: Shape): boolean =>
  membersOf(shape).some((member) => member.kind === "unit" && member.unit === "undefined");

function runFrame(machine: Machine, statements: readonly ts.Statement[], scope: Scope, more: Partial<Frame>): Value {
  const cell = (): Cell => ({ kind: "cell", frame: machine.frame });
  const frame = { machine, returned: cell(), broken: cell(), result: cell(), ...more };
  for (const flag of [frame.returned, frame.broken]) machine.set(flag, build.FALSE);
  machine.set(frame.result, NOTHING);
  try {
    runBlock(frame, statements, scope);
    return machine.get(frame.result);
  } finally {
    for (const own of [frame.returned, frame.broken, frame.result]) machine.forget(own);
  }
}

function runBlock(frame: Frame, statements: readonly ts.Statement[], outer: Scope): Value {
  const scope = new Scope(outer);
  for (const node of statements.filter(ts.isFunctionDeclaration)) {
    scope.bind(frame.machine.analysis.symbolAt(node.name ?? node), { kind: "closure", node, scope });
  }
  return runFrom(frame, statements, 0, scope);
}

/** Runs `code` on the paths that have not stopped and meet `condition`. */
function whereRunning(frame: Frame, condition: Term, code: () => Value, at: ts.Node): Value {
  const { machine, returned, broken } = frame;
  const running = [returned, broken].map((flag) => build.not(machine.get(flag) as Term));
  const resume = (): Value => {
    for (const flag of [returned, broken]) machine.set(flag, build.FALSE);
    machine.set(frame.result, NOTHING);
    return code();
  };
  return machine.branch(build.and([condition, ...running]), resume, () => NOTHING, at);
}

function runFrom(frame: Frame, statements: readonly ts.Statement[], start: number, scope: Scope): Value {
  const { machine } = frame;
  let failed = false;
  for (let index = start; index < statements.length; index++) {
    if ([frame.returned, frame.broken].some((flag) => machine.get(flag) !== build.FALSE)) {
      whereRunning(frame, build.TRUE, () => runFrom(frame, statements, index, scope), statements[index]);
      break;
    }
    // The statements after a faulty one are still read, for their own errors.
    if (!machine.analysis.errors.attempt(() => run(frame, statements[index], scope))) failed = true;
  }
  if (failed) throw new AlreadyReported();
  return NOTHING;
}

function run(frame: Frame, node: ts.Statement, scope: Scope): Value {
  const { machine } = frame;
  if (ts.isExpressionStatement(node)) evaluate(machine, node.expression, scope);
  else if (ts.isVariableStatement(node))
    for (const variable of node.declarationList.declarations) declare(machine, variable, scope);
  else if (ts.isBlock(node)) runBlock(frame, node.statements, scope);
  else if (ts.isSwitchStatement(node)) runSwitch(frame, node, scope);
  else if (ts.isForOfStatement(node))
    runLoop(machine, node, scope, (inner) => runFrame(machine, [node.statement], inner, { isIteration: true }));
  else if (frame.isIteration && leavesLoop(node))
    refuseDependentLoop("Which iterations run before this depends on their order.", node);
  else if (ts.isContinueStatement(node)) machine.set(frame.returned, build.TRUE);
  else if (ts.isBreakStatement(node)) machine.set(frame.broken, build.TRUE);
  else if (ts.isIfStatement(node)) {
    const arm = (statement?: ts.Statement) => (): Value => runBlock(frame, statement ? [statement] : [], scope);
    machine.branch(condition(machine, node.expression, scope), arm(node.thenStatement), arm(node.elseStatement), node);
  } else if (ts.isReturnStatement(node)) {
    if (node.expression)
      machine.set(
        frame.result,
        conform(machine, evaluate(machine, node.expression, scope), frame.resultShape, node.expression),
      );
    machine.set(frame.returned, build.TRUE);
  } else if (!isInert(node))
    refuseAt(
      node,
      "This kind of statement is not supported in a model.",
      "Use const, let, if, switch, for…of, return, assignments and calls.",
    );
  return NOTHING;
}

function leavesLoop(node: ts.Statement): boolean {
  const target = ts.findAncestor(node, (outer) => ts.isSwitchStatement(outer) || ts.isForOfStatement(outer));
  return (
    ts.isReturnStatement(node) || (ts.isBreakStatement(node) && target !== undefined && ts.isForOfStatement(target))
  );
}

export function isInert(node: ts.Statement): boolean {
  return (
    ts.isFunctionDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isEnumDeclaration(node) ||
    ts.isEmptyStatement(node)
  );
}

function declare(machine: Machine, node: ts.VariableDeclaration, scope: Scope): void {
  const isConstant = (node.parent.flags & ts.NodeFlags.Const) !== 0;
  const shape =
    node.type || (!isConstant && ts.isIdentifier(node.name))
      ? machine.analysis.declaredShape(node.type ?? node, scope.types)
      : undefined;
  const unset = shape && mayBeUndefined(shape) ? UNDEFINED : NOTHING;
  const value = node.initializer
    ? conform(machine, evaluate(machine, node.initializer, scope), shape, node.initializer)
    : unset;
  bindPattern(machine, node.name, value, scope, () => !isConstant);
}

function runSwitch(frame: Frame, node: ts.SwitchStatement, scope: Scope): void {
  const { machine } = frame;
  const subject = evaluate(machine, node.expression, scope);
  const matches = new Map<ts.Node, Term>();
  const noneSoFar = (): Term => build.not(build.or([...matches.values()]));
  for (const clause of node.caseBlock.clauses.filter(ts.isCaseClause)) {
    const test = (): Term =>
      identical(machine, subject, evaluate(machine, clause.expression, scope), clause.expression);
    matches.set(
      clause,
      machine.under(build.and([machine.path, noneSoFar()]), () => machine.formula(test)),
    );
  }
  let entered = build.FALSE;
  for (const clause of node.caseBlock.clauses) {
    entered = build.or([entered, matches.get(clause) ?? noneSoFar()]);
    if (clause.statements.length === 0) continue;
    whereRunning(frame, entered, () => runBlock(frame, clause.statements, scope), clause);
  }
  machine.set(frame.broken, build.FALSE);
}
