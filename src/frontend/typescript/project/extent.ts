import { refuse } from "../../../logic/diagnostic.js";
import { placeOf } from "../../layout.js";
import { startOf } from "../../source.js";
import type { ts } from "../compiler.js";
import type { Files, Import } from "./files.js";

/** The files that make up one model. */
export interface Extent {
  readonly entry: ts.SourceFile;
  /** The order of `files`, if the imports that `isDropped` accepts do not run their file either. */
  readonly orderWithout: (isDropped: (edge: Import) => boolean) => ts.SourceFile[];
  /** In the order in which JavaScript would run them, the model's first. */
  readonly files: readonly ts.SourceFile[];
  /** Those that JavaScript would run too, but that are reached only through `import * as`. */
  readonly unmerged: readonly ts.SourceFile[];
  /** Those that belong to the proof, and so may not change the model. */
  readonly proofSide: ReadonlySet<ts.SourceFile>;
  /** Those that the model alone would not merge, and those of them that it cannot name with `import * as` either. */
  readonly ofProof: { readonly added: ReadonlySet<ts.SourceFile>; readonly hidden: ReadonlySet<ts.SourceFile> };
}

/** Each file after those that it imports, along the imports that `follow` accepts. */
function walk(
  files: Files,
  roots: readonly ts.SourceFile[],
  follow: (edge: Import) => boolean,
  enter: (file: ts.SourceFile) => boolean = () => true,
): ts.SourceFile[] {
  const [seen, order] = [new Set<ts.SourceFile>(), [] as ts.SourceFile[]];
  const visit = (file: ts.SourceFile): void => {
    if (seen.has(file) || !enter(file)) return;
    seen.add(file);
    for (const edge of files.imports.get(file) ?? []) if (follow(edge)) visit(edge.target);
    order.push(file);
  };
  roots.forEach(visit);
  return order;
}

/** `import * as` runs a file though it does not merge it, and `import type` merges one without running it. */
function inRunningOrder(
  files: Files,
  roots: readonly ts.SourceFile[],
  merged: ReadonlySet<ts.SourceFile>,
  isDropped: (edge: Import) => boolean = () => false,
): ts.SourceFile[] {
  const runs = (edge: Import): boolean => !edge.isTypeOnly && !isDropped(edge);
  const run = walk(files, roots, runs);
  // Those that run keep their order. Another waits for all that were met before it.
  let latest = -1;
  return walk(files, [...roots, ...merged], (edge) => runs(edge) || !run.includes(edge.target))
    .map((file) => {
      const own = run.indexOf(file);
      latest = Math.max(latest, own);
      return { file, place: own < 0 ? latest + 0.5 : own };
    })
    .sort((a, b) => a.place - b.place)
    .flatMap(({ file }) => (merged.has(file) ? [file] : []));
}

/** `path` is the entry as it was named, which a link may set apart from where it really is. */
export function extentOf(files: Files, entry: ts.SourceFile, path: string): Extent {
  const isProof = (file: ts.SourceFile): boolean =>
    placeOf(file.fileName)?.side === "proofs" || (file === entry && placeOf(path)?.side === "proofs");
  const reached = (roots: readonly ts.SourceFile[], enter?: (file: ts.SourceFile) => boolean): ts.SourceFile[] =>
    walk(files, roots, ({ isNamespace }) => !isNamespace, enter);
  const namesakes = (proofs: readonly ts.SourceFile[]): ts.SourceFile[] =>
    proofs.flatMap((proof) => files.counterpart(proof === entry ? path : proof.fileName, "proofs") ?? []);

  const onlyModel = (): ts.SourceFile => {
    const included = reached([...namesakes(reached([entry])), entry]);
    const models = included.filter((file) => placeOf(file.fileName)?.side === "models");
    const whole = models.find((model) => models.every((other) => reached([model]).includes(other)));
    const problem = models.length === 0 ? "has no model" : "imports several models";
    return (
      whole ??
      refuse(
        `This proof ${problem}.`,
        startOf(entry.fileName),
        "A proof has exactly one: give it the name of its file under models/.",
      )
    );
  };
  const model = isProof(entry)
    ? (namesakes([entry])[0] ?? files.counterpart(entry.fileName, "proofs") ?? onlyModel())
    : entry;
  const all = new Set(reached([model, entry]));
  // A proof that is imported brings its own model along, so that nothing it was written for is left out.
  for (const file of all) for (const more of reached(namesakes(isProof(file) ? [file] : []))) all.add(more);
  const without = (some: readonly ts.SourceFile[]): Set<ts.SourceFile> =>
    new Set([...all].filter((file) => !some.includes(file)));
  // The order is that of the `init`s, so what a proof imports has no say in the model's.
  const orderWithout = (isDropped?: (edge: Import) => boolean): ts.SourceFile[] => [
    ...new Set([
      ...inRunningOrder(files, [model], new Set(reached([model])), isDropped),
      ...inRunningOrder(files, [model, entry], all, isDropped),
    ]),
  ];
  return {
    entry,
    orderWithout,
    files: orderWithout(),
    unmerged: walk(files, [...all], ({ isTypeOnly }) => !isTypeOnly).filter((file) => !all.has(file)),
    ofProof: { added: without(reached([model])), hidden: without(walk(files, [model], () => true)) },
    proofSide: without(reached([model], (file) => !isProof(file))),
  };
}
