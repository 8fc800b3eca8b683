import type { Diagnostic } from "../../logic/diagnostic.js";
import type { Shape } from "../../logic/shape.js";
import type { Sort } from "../../logic/sort.js";
import { memoize } from "../../logic/term.js";
import { SizeGuard } from "../size-guard.js";
import { assignedBy, descendants, refuseAt, ts, withoutParentheses, withOwner } from "./compiler.js";
import { Errors } from "./errors.js";
import type { Root } from "./interpret/values.js";
import { isLanguage } from "./project/program.js";
import { ShapeReader, type TypeArguments } from "./shapes.js";

const { SyntaxKind: Kind } = ts;

export function isTopLevel(declaration: ts.Node): boolean {
  if (ts.isBindingElement(declaration)) return isTopLevel(declaration.parent.parent);
  return ts.isSourceFile(ts.isVariableDeclaration(declaration) ? declaration.parent.parent.parent : declaration.parent);
}

/** What the type checker knows of a program's names and types, whichever model they belong to. */
export class Analysis {
  readonly errors = new Errors();
  readonly guard = new SizeGuard();
  readonly shapes: ShapeReader;
  /** By declaration. A model and one that it refines share exactly the fixed symbols that they both import. */
  readonly fixed = new Map<ts.Node, Root>();

  private readonly resolving = new Set<ts.Node>();

  /** At most one for each place. */
  readonly warnings = new Map<ts.Node, Diagnostic>();

  /** `changedConstants` are the names of those top-level constants whose objects are changed in place. They are state. */
  constructor(
    readonly checker: ts.TypeChecker,
    readonly sources: readonly ts.SourceFile[],
    readonly changedConstants: Set<ts.Node>,
  ) {
    this.shapes = new ShapeReader(checker);
  }

  /** What a name refers to, through any imports. */
  readonly lookUp: (node: ts.Node) => ts.Symbol | undefined = memoize((node: ts.Node) => {
    const { checker } = this;
    const found = ts.isShorthandPropertyAssignment(node.parent)
      ? checker.getShorthandAssignmentValueSymbol(node.parent)
      : checker.getSymbolAtLocation(node);
    return this.behindAlias(found);
  });

  symbolAt(node: ts.Node): ts.Symbol {
    return this.lookUp(node) ?? refuseAt(node, `${node.getText()} is not declared.`);
  }

  private declarationAt(node: ts.Expression): ts.Declaration | undefined {
    const name = withoutParentheses(node);
    if (!ts.isPropertyAccessExpression(name)) return this.lookUp(name)?.valueDeclaration;
    const owner = this.constantBehind(name.expression);
    return owner && ts.isSourceFile(owner) ? this.exported(owner, name.name.text)?.valueDeclaration : undefined;
  }

  /** What a file exports under a name. The type of a value that holds the file may be another file's. */
  exported(file: ts.SourceFile, name: string): ts.Symbol | undefined {
    const { checker } = this;
    return this.behindAlias(checker.tryGetMemberInModuleExports(name, checker.getSymbolAtLocation(file) as ts.Symbol));
  }

  private behindAlias(found: ts.Symbol | undefined): ts.Symbol | undefined {
    const symbol = found && found.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(found) : found;
    return symbol && this.checker.getExportSymbolOfSymbol(symbol);
  }

  /** The declaration that a name stands for, through constants that only rename. Giving one of the language's functions a type is more. */
  private constantBehind(node: ts.Expression): ts.Declaration | undefined {
    if (this.resolving.has(node)) return undefined;
    this.resolving.add(node);
    const declaration = this.declarationAt(node);
    const renamed =
      declaration &&
      ts.isVariableDeclaration(declaration) &&
      declaration.parent.flags & ts.NodeFlags.Const &&
      declaration.initializer;
    const behind = renamed ? this.constantBehind(renamed) : declaration;
    this.resolving.delete(node);
    const isRetyped = renamed && declaration.type && behind && isLanguage(behind) && !ts.isSourceFile(behind);
    return isRetyped ? declaration : behind;
  }

  /** The name of the language's function that is called, under whatever name it goes here. */
  builtinCalled(call: ts.CallExpression): string | undefined {
    const declaration = this.constantBehind(call.expression);
    return declaration && ts.isVariableDeclaration(declaration) && isLanguage(declaration)
      ? declaration.name.getText()
      : undefined;
  }

  private readonly typeOf = memoize((node: ts.Node) => this.checker.getTypeAtLocation(node));

  declaredShape(node: ts.Node, types: TypeArguments): Shape | undefined {
    return this.shapes.read(this.typeOf(node), types, node);
  }

  /** The types of the parameters of the function that a call takes at `position`, as they are for this call. */
  callbackParameters(call: ts.CallExpression, position: number): readonly ts.Type[] | undefined {
    const { checker } = this;
    const parameter = checker.getResolvedSignature(call)?.parameters[position];
    const type = parameter && checker.getTypeOfSymbol(parameter);
    const signatures = (type?.isUnion() ? type.types : [type]).flatMap((member) => member?.getCallSignatures() ?? []);
    if (signatures.length !== 1) return undefined;
    const types = signatures[0].parameters.map((symbol) => checker.getTypeOfSymbol(symbol));
    const last = signatures[0].declaration?.parameters.at(-1);
    if (!last || !ts.isParameter(last) || !last.dotDotDotToken) return types;
    const rest = types[0] as ts.TupleTypeReference;
    const isPlain =
      types.length === 1 &&
      checker.isTupleType(rest) &&
      rest.target.elementFlags.every((flag) => flag === ts.ElementFlags.Required || flag === ts.ElementFlags.Optional);
    return isPlain ? checker.getTypeArguments(rest).slice(0, rest.target.fixedLength) : undefined;
  }

  /**
   * Whether a call sees a function under its own type, or under the one that was expected where it is named. A type
   * parameter in that may have stood for another type there.
   */
  isCalledAsNamed(call: ts.CallExpression, mention: ts.Node, { size }: TypeArguments): boolean {
    const named = withOwner(mention);
    if (ts.isOptionalChain(call)) return false;
    if (call.expression === named) return true;
    const types = [this.typeOf(named), size === 0 && ts.isExpression(named) && this.checker.getContextualType(named)];
    return types.some((type) => type && type.getNonNullableType() === this.typeOf(call.expression));
  }

  /** The sorts that a call's signature names, if it goes through a function type rather than to a declared function. */
  promisedAt(call: ts.CallExpression, types: TypeArguments): { parameters: (Sort | undefined)[]; result?: Sort } {
    const signature = this.checker.getResolvedSignature(call);
    const declaration = signature?.declaration;
    const isType = declaration?.kind === Kind.FunctionType || declaration?.kind === Kind.CallSignature;
    if (!signature || !isType) return { parameters: [] };
    const read = (type: ts.Type): Sort | undefined => {
      const shape = this.shapes.read(type, types, call);
      return shape?.kind === "scalar" ? shape.sort : undefined;
    };
    return {
      parameters: signature.parameters.map((parameter) => read(this.checker.getTypeOfSymbol(parameter))),
      result: read(signature.getReturnType()),
    };
  }

  /** Whether the function assigns to this name of one of its parameters. */
  readonly isAssigned: (name: ts.Identifier) => boolean = memoize((name: ts.Identifier) =>
    [...descendants(ts.findAncestor(name, ts.isFunctionLike) as ts.Node)].some(([node]) => {
      const target = assignedBy(node);
      const isIt = ([part]: [ts.Node, number]): boolean =>
        ts.isIdentifier(part) && this.lookUp(part) === this.lookUp(name);
      return target !== undefined && [...descendants(target)].some(isIt);
    }),
  );

  /** The top-level functions that a function names. */
  private readonly mentions = memoize((node: ts.Node): ts.Node[] =>
    [...descendants((node as ts.FunctionLikeDeclaration).body ?? node)].flatMap(([part]) => {
      const declaration =
        ts.isIdentifier(part) || ts.isPropertyAccessExpression(part) ? this.declarationAt(part) : undefined;
      if (!declaration || ts.isSourceFile(declaration) || !isTopLevel(declaration)) return [];
      const value = ts.isVariableDeclaration(declaration)
        ? declaration.initializer && withoutParentheses(declaration.initializer)
        : declaration;
      return value && ts.isFunctionLike(value) && "body" in value && value.body ? [value] : [];
    }),
  );

  private readonly reachable = memoize((node: ts.Node): ReadonlySet<ts.Node> => {
    const found = new Set(this.mentions(node));
    for (const next of found) for (const further of this.mentions(next)) found.add(further);
    return found;
  });

  /** Whether each of the two functions can come to call the other. A function is recursive if it is so with itself. */
  inOneCycle(first: ts.Node, second: ts.Node): boolean {
    const isNamed = (node: ts.Node): boolean => ts.findAncestor(node.parent, ts.isFunctionLike) === undefined;
    return isNamed(first) && this.reachable(first).has(second) && this.reachable(second).has(first);
  }
}
