import { expect, test } from "vitest";
import { cli, project, read, ROOT, write } from "../support/project.js";

/** In the tutorial, a code block that opens with a path is that file, a diff changes the file it names, and `$` runs. */
test("the tutorial's code and commands do what it says", async () => {
  const cwd = project();
  let commands = 0;
  for (const [, language, text] of read(ROOT, "docs/tutorial.md").matchAll(/```(\w+)\n(.*?)```/gs)) {
    const [first, ...rest] = text.trimEnd().split("\n");
    const path = /^ ?\/\/ (\S+\.ts)$/.exec(first)?.[1];
    if (language === "ts") write(cwd, { [path]: text });
    if (language === "diff") {
      const [before, after] = ["-", "+"].map((sign) =>
        rest
          .filter((line) => line[0] === sign || line[0] === " ")
          .map((line) => line.slice(1))
          .join("\n"),
      );
      expect(read(cwd, path)).toContain(before);
      write(cwd, { [path]: read(cwd, path).replace(before, after) });
    }
    if (language !== "console") continue;
    const { stdout, code } = await cli(
      cwd,
      ...first.replace("$ npx quorate", "").split(" ").filter(Boolean),
      ...(first.includes("--no-diagnosis") ? [] : ["--diagnosis", "60"]),
    );
    const unnumbered = (output) => output.replace(/(?<=[a-z])\d\b/g, "").replace(/ +/g, " ");
    for (const line of rest.filter((shown) => shown.trim() !== "…"))
      expect(unnumbered(stdout)).toContain(unnumbered(line.replace(/ \(…\)$/, "")));
    expect(code).toBe(text.includes("✗") ? 1 : 0);
    commands++;
  }
  expect(commands).toBeGreaterThanOrEqual(4);
});
