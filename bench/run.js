// npm run bench -- [path of a mypyvy checkout] [--only part,part]
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { hard, steadiness } from "./hard.js";
import { inference, seeds, updr } from "./inference.js";
import { protocols, scaling, watching } from "./own.js";
import { agreement, imported, speed } from "./peer.js";
import { bugs, coverage, endurance, simulators } from "./simulation.js";

const { values, positionals } = parseArgs({ allowPositionals: true, options: { only: { type: "string" } } });
const checkout = positionals[0] && resolve(process.env.INIT_CWD ?? ".", positionals[0]);
const parts = {
  ...(checkout && { speed, imported, agreement, inference, updr }),
  protocols,
  hard,
  steadiness,
  scaling,
  watching,
  bugs,
  simulators,
  coverage,
  endurance,
  seeds,
};

console.log(
  `Node ${process.version}, ${availableParallelism()} cores${checkout ? "" : ". Pass the path of a mypyvy checkout to compare with it."}`,
);
for (const name of values.only?.split(",") ?? Object.keys(parts)) {
  if (!Object.hasOwn(parts, name)) {
    console.error(`There is no part ${name}. There are: ${Object.keys(parts).join(", ")}.`);
    process.exit(2);
  }
  console.log(`\n## ${name}`);
  await parts[name](checkout);
}
