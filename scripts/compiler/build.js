// The TypeScript compiler of ts-morph, in the form that starts soonest: one small file, its bytecode, and one library.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { buildSync } from "esbuild";
import { Project, ts } from "ts-morph";

const LIBRARY = "lib.es2024.d.ts";

/** Every declaration of JavaScript's library, in the compiler's order. Only the comments go, which are most of its bytes. */
function writeLibrary() {
  const project = new Project({ useInMemoryFileSystem: true, compilerOptions: { lib: [LIBRARY], types: [] } });
  project.createSourceFile("empty.ts");
  const parts = project
    .getProgram()
    .compilerObject.getSourceFiles()
    .filter((file) => file.isDeclarationFile);
  if (parts.some(ts.isExternalModule))
    throw new Error(`A part of ${LIBRARY} is a module, and cannot be joined to the rest.`);
  const printer = ts.createPrinter({ removeComments: true });
  const statements = parts.flatMap((file) =>
    file.statements.map((statement) => printer.printNode(ts.EmitHint.Unspecified, statement, file)),
  );
  writeFileSync("dist/library.d.ts", statements.join("\n").replace(/^ +/gm, ""));
}

export function writeCompiler() {
  const ofTsMorph = createRequire(createRequire(import.meta.url).resolve("ts-morph"));
  writeLibrary();
  buildSync({
    entryPoints: [ofTsMorph.resolve("@ts-morph/common/dist/typescript.js")],
    outfile: "dist/compiler.bundle.cjs",
    minify: true,
    lineLimit: 200,
    tsconfigRaw: {},
  });
  // If it fails, the compiler only starts later.
  spawnSync(process.execPath, ["scripts/compiler/rehearse.js"]);
}
