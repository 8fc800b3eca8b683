/** Input beyond these is refused at once. docs/limits.md lists them. */
export const LIMITS = {
  fileBytes: 2_000_000,
  reportBytes: 200_000_000,
  /** Of brackets, blocks and operators in source text. */
  nesting: 400,
  /** Of a formula, once helpers are inlined and updates substituted. */
  formulaHeight: 1_500,
  /** Expressions evaluated, and terms made, while inlining one model. */
  inlinedSize: 1_000_000,
  obligations: 100_000,
  boundedSteps: 100,
} as const;
