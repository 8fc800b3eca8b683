import { expect, test } from "vitest";
import { expectProved, project, read, replaced, ROOT, verifyIn } from "../support/project.js";

const RECIPE = /## (.*)\n[^]*?```ts\n([^]*?)```\n\n(?:Without|With `(.*?)` for) `(.*?)`/g;
const page = read(ROOT, "docs/recipes.md");
const recipes = [...page.matchAll(RECIPE)].map((match) => match.slice(1));

test("every recipe is checked", () => {
  expect(recipes).toHaveLength(page.match(/^## /gm).length);
});

test.each(recipes)("%s is proved, and its fault has a run", async (_, text, faulty = "", right) => {
  const report = await verifyIn(project({ "model.ts": text }), ["model.ts"]);
  expectProved(report);
  expect(report.warnings).toEqual([]);
  const broken = await verifyIn(project({ "model.ts": replaced(text, right, faulty) }), ["model.ts"], { bounded: 5 });
  expect(broken.status).toBe("failed");
});
