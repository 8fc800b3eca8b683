import { basename } from "node:path";
import type { Diagnostic } from "../../logic/diagnostic.js";
import type { Model } from "../../logic/model.js";
import type { Sort } from "../../logic/sort.js";
import { memoize } from "../../logic/term.js";
import { startOf } from "../source.js";
import type { Analysis } from "./analysis.js";
import { AttachedProofs } from "./attached-proofs.js";
import { axiomOf, livenessOf, propertiesOf, scenarioOf } from "./claims.js";
import { locationOf, refuseAt, ts } from "./compiler.js";
import { refuseUnsureOrder } from "./dropped-imports.js";
import { Globals, isHistory } from "./globals.js";
import { withHistory } from "./history.js";
import { initialState } from "./initial-state.js";
import { type Extent, extentOf } from "./project/extent.js";
import type { Files } from "./project/files.js";
import { refinementOf } from "./refinements.js";
import { type Form, type Formed, type Item, itemsOf } from "./top-level.js";
import { refuseChangesOnLoading } from "./unmerged.js";

const CHANGES_THE_MODEL: Partial<Record<Item["form"], string>> = {
  axiom: "an axiom",
  variable: "state",
  relation: "state",
  mapping: "state",
  init: "an init",
  action: "an action",
};

/** Puts models together from the declarations of their files. Errors go to the analysis. */
export class Assembler {
  readonly warnings: Diagnostic[] = [];
  /** The top level of the model that was last put together. */
  top?: { readonly globals: Globals; readonly items: readonly Item[] };
  private readonly itemsIn = memoize((file: ts.SourceFile) => itemsOf(this.analysis, file));
  private readonly byDeclaration = memoize(
    (file: ts.SourceFile) => new Map(this.itemsIn(file).map((item) => [item.declaration as ts.Node, item])),
  );
  private readonly inProgress = new Set<ts.SourceFile>();

  constructor(
    private readonly files: Files,
    private readonly analysis: Analysis,
  ) {}

  model(extent: Extent, path: string): Model {
    const { analysis } = this;
    this.inProgress.add(extent.entry);
    const items = extent.files.flatMap(this.itemsIn);
    const formed = (...forms: Form[]): Formed[] =>
      items.filter((item): item is Formed => forms.includes(item.form as Form));
    const each = <T, R>(list: readonly T[], read: (item: T) => R): R[] =>
      list.flatMap((item) => analysis.errors.attempt(() => read(item)) ?? []);

    const aliases = new Map<Sort, string>();
    each(
      extent.files.flatMap((file) => file.statements.filter(ts.isTypeAliasDeclaration)),
      (alias) => {
        const shape = analysis.shapes.read(analysis.checker.getTypeAtLocation(alias), new Map(), alias.name);
        const sort = shape?.kind === "scalar" ? shape.sort : undefined;
        if (sort?.kind === "declared" && !aliases.has(sort)) aliases.set(sort, alias.name.text);
      },
    );
    each(items, (item) => this.refuseIfProofChangesModel(item, extent));
    const seen = new Set<string>();
    each(
      items.filter((item) => "call" in item && item.declaration && !["relation", "mapping"].includes(item.form)),
      ({ node }) => {
        if (seen.has(node.getText()))
          refuseAt(
            node,
            `The model has two declarations named ${node.getText()}.`,
            "Obligations are named after them, so rename one.",
          );
        seen.add(node.getText());
      },
    );

    const itemAt = (declaration: ts.Node): Item | undefined =>
      this.byDeclaration(declaration.getSourceFile()).get(declaration);
    const globals = new Globals(analysis, items, itemAt, extent.ofProof);
    const location = startOf(extent.entry.fileName);
    each(
      items.filter(({ form }) => form === "constant"),
      (item) => globals.valueOfItem(item),
    );
    const axioms = each(formed("axiom"), (item) => axiomOf(globals, item));
    const init = initialState(globals, items, location);
    const actions = withHistory(
      globals,
      each(formed("action"), (item) => globals.action(item)),
      formed("whenever"),
    );
    const properties = propertiesOf(globals, formed("safety", "invariant", "lemma", "stepProperty"));
    const liveness = each(formed("liveness"), (item) => globals.reliance.of(() => livenessOf(globals, item))[0]);
    const scenarios = each(formed("scenario"), (item) => scenarioOf(globals, item));
    const proofs = new AttachedProofs(globals, properties, liveness);
    each(
      formed("lemma", "stepProperty", "proof").filter(({ call }) => call.arguments.length > 1),
      (item) => proofs.add(item),
    );
    const refined = new Set<ts.SourceFile>();
    const refinements = each(formed("refinement"), (item) =>
      refinementOf(globals, item, (file, at) => {
        refined.add(file);
        return this.abstractModel(file, at);
      }),
    );
    const abstract = each([...refined], (file) => extentOf(this.files, file, file.fileName).files).flat();
    refuseChangesOnLoading(globals, extent, abstract);
    analysis.errors.add(globals.sharing.errors);
    if (analysis.errors.all.length === 0)
      analysis.errors.attempt(() => refuseUnsureOrder(analysis, extent, items, itemAt));
    const sorts = each([...analysis.shapes.sorts.declared.values()], ({ sort, mentions }) => {
      const own = [...mentions].filter((node) => extent.files.includes(node.getSourceFile()));
      if (
        (sort.finite || sort.ordered) &&
        own.length === mentions.size &&
        own.every((node) => extent.proofSide.has(node.getSourceFile()))
      ) {
        refuseAt(own[0], `A proof cannot make the sort ${sort.name} finite or ordered.`, "Declare it in the model.");
      }
      return sort;
    });
    this.warnOfUnmerged(extent, refined);
    this.inProgress.delete(extent.entry);
    this.top = { globals, items };
    return {
      ...{
        name: basename(path).replace(/\.m?ts$/, ""),
        location,
        sorts,
        aliases,
        axioms,
        init,
        actions,
        properties,
        refinements,
        scenarios,
      },
      fixed: [...globals.origins.keys()].filter(({ role }) => role === "fixed"),
      shapes: analysis.shapes.known,
      state: globals.state,
      history: globals.history,
      origins: globals.origins,
      constants: globals.constants,
      recursions: [...globals.recursions.values()],
      proofs: proofs.ofProperties,
      liveness: liveness.map((property) => ({ ...property, proof: proofs.ofLiveness.get(property.name) })),
    };
  }

  private refuseIfProofChangesModel(item: Item, { proofSide }: Extent): void {
    const [{ node }, what] = [item, CHANGES_THE_MODEL[item.form]];
    if (what && !isHistory(item) && proofSide.has(node.getSourceFile())) {
      refuseAt(
        node,
        `A proof cannot declare ${what}, nor can a file that only a proof imports.`,
        what === "state"
          ? "Wrap its first value in history(…), or move it into the model. To refine another model, name it with import * as."
          : "Move it into the model. To refine another model, name it with import * as.",
      );
    }
  }

  /** An abstract model comes with its proof, if it has one. */
  private abstractModel(file: ts.SourceFile, at: ts.Node): Model {
    const entry = this.files.counterpart(file.fileName, "models") ?? file;
    if (this.inProgress.has(entry) || this.inProgress.has(file))
      refuseAt(at, "These models refine each other in a cycle.");
    return this.model(extentOf(this.files, entry, entry.fileName), entry.fileName);
  }

  private warnOfUnmerged({ files }: Extent, refined: ReadonlySet<ts.SourceFile>): void {
    for (const { target, node } of files.flatMap((file) => this.files.imports.get(file) ?? [])) {
      if (files.includes(target) || refined.has(target)) continue;
      const reached = this.analysis.errors.attempt(() => extentOf(this.files, target, target.fileName).files) ?? [];
      if (
        reached.some(
          (file) =>
            !files.includes(file) && this.itemsIn(file).some((item) => "call" in item || item.form === "variable"),
        )
      ) {
        const message =
          "import * as does not merge a model, so that file's state, actions, axioms and properties are left out.";
        this.warnings.push({
          message,
          location: locationOf(node),
          hint: "Import from it by name to merge it, or pass it to refinement(…).",
        });
      }
    }
  }
}
