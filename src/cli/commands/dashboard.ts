import { refuse } from "../../logic/diagnostic.js";
import { resolveTargets } from "../../run/targets.js";
import { Verifier } from "../../run/verifier.js";
import { watch } from "../../run/watch.js";
import { type VerifyFlags, verifyOptionsOf } from "../flags.js";
import { print } from "../io.js";
import { DashboardServer } from "../server.js";

export async function run(targets: string[], flags: VerifyFlags & { port?: number }): Promise<number> {
  const { port = 0 } = flags;
  if (!Number.isInteger(port) || port > 65_535) refuse("The port must be a whole number up to 65535.");
  resolveTargets(targets, process.cwd());
  const verifier = new Verifier({ ...verifyOptionsOf(flags), details: true });
  const server = new DashboardServer();
  print(`The dashboard is at ${await server.listen(port)}\nIt follows your sources. Press Ctrl-C to stop.\n`);
  return watch(verifier, targets, async (isStale) => {
    const report = await verifier.verify(targets, ({ snapshot }) => {
      if (!isStale()) server.publish(snapshot);
    });
    if (!isStale()) server.publish(() => report);
    return report;
  });
}
