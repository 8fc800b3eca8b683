import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";

/** The folders of src/ that each may import, besides itself. `cli` and the entry point may import all. */
const MAY_IMPORT = {
  language: [],
  std: [],
  logic: [],
  sat: [],
  frontend: ["logic"],
  obligations: ["logic"],
  solve: ["logic", "sat"],
  simulate: ["logic"],
  infer: ["logic", "sat", "obligations", "simulate"],
  report: ["logic"],
  run: ["logic", "frontend", "obligations", "solve", "simulate", "infer", "report"],
};
const OWNED_PACKAGES = { "#compiler": "frontend", "z3-solver": "solve" };

const directions = Object.entries(MAY_IMPORT).map(([folder, allowed]) => {
  const folders = [...Object.keys(MAY_IMPORT), "cli"].filter((other) => other !== folder && !allowed.includes(other));
  const packages = Object.keys(OWNED_PACKAGES).filter((name) => OWNED_PACKAGES[name] !== folder);
  const forbidden = `^(\\.\\.\\x2f)+(${folders.join("|")})\\x2f|^(${packages.join("|")})`;
  const sources = [
    "ImportDeclaration",
    "ImportExpression",
    "ExportAllDeclaration",
    "ExportNamedDeclaration",
    "TSExternalModuleReference",
  ];
  const message = `${folder} may import ${allowed.join(", ") || "no other folder"}. See ARCHITECTURE.md.`;
  return {
    files: [`src/${folder}/**`],
    rules: {
      "no-restricted-syntax": [
        "error",
        { selector: `:matches(${sources.join()}) > Literal[value=/${forbidden}/]`, message },
      ],
    },
  };
});

export default tseslint.config(
  { ignores: ["dist"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: { "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }] },
  },
  {
    files: ["src/**"],
    rules: {
      "@typescript-eslint/consistent-type-imports": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  // A state variable is a `let` even if no action of the model changes it.
  { files: ["models/**"], rules: { "prefer-const": "off" } },
  directions,
  // A second opinion is worth something only if it shares no translation with the first.
  {
    files: ["src/solve/outside/smtlib.ts"],
    rules: {
      "no-restricted-imports": ["error", { patterns: ["./*", "*/build.js", "*/rewrite.js", "*/recursion.js"] }],
    },
  },
);
