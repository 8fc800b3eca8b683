// Records a hash of the compiled code, so that no cache entry outlives the code that wrote it.
import { createHash } from "node:crypto";
import { chmodSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

const hash = createHash("sha256");
for (const file of readdirSync("dist", { recursive: true })
  .filter((name) => /\.(js|ts)$/.test(name))
  .sort()) {
  hash.update(readFileSync(`dist/${file}`));
}
writeFileSync("dist/stamp.txt", hash.digest("hex"));
chmodSync("dist/cli/main.js", 0o755);
