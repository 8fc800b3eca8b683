import { Command, CommanderError, Option } from "commander";
import { type Diagnostic, InputError, messageOf } from "../logic/diagnostic.js";
import { packageVersion } from "../package.js";
import {
  number,
  type OutputFlags,
  outputPath,
  shard,
  type VerifyFlags,
  withCheckFlags,
  withOutputFlags,
} from "./flags.js";
import { exit } from "./io.js";

let exitCode = 0;
/** The flags of the command that is running, so that its errors reach the files asked for. */
let outputs: OutputFlags = { json: process.argv.includes("--json") };

/** Each command is loaded only when it runs, which keeps the start quick. */
function running<Flags extends OutputFlags>(
  load: () => Promise<{ run: (operands: string[], flags: Flags) => number | Promise<number> }>,
) {
  return async (...args: unknown[]): Promise<void> => {
    const command = args[args.length - 1] as Command;
    const flags = { ...command.opts<Flags>(), json: command.opts<Flags>().json ?? command.parent?.opts<Flags>().json };
    outputs = flags;
    exitCode = await (await load()).run(command.args, flags);
  };
}

/** The command without its subcommands. */
function checking(): Command {
  const command = new Command("quorate")
    .description("Prove distributed protocols, written in TypeScript, for any number of nodes.")
    .version(packageVersion())
    .argument("[target...]", "files, folders or names of models; by default every model of the project")
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ outputError: () => {} })
    .action(running<VerifyFlags>(() => import("./commands/verify.js")));
  return withOutputFlags(withCheckFlags(command).option("--watch", "check again whenever a source is saved"))
    .addOption(new Option("--write", "add the inferred invariants to the proof file").conflicts("at"))
    .option("--shard <i/n>", "check one of n parts; join their reports with `quorate merge`", shard)
    .addOption(
      new Option("--at <commit>", "check the project as it is in a Git commit, branch or tag").conflicts("watch"),
    )
    .option("--no-examples", "never take a name for a bundled example")
    .optionsGroup("Output:")
    .option("--details", "add sources, hypotheses and SMT-LIB to the JSON report")
    .option("--smtlib <folder>", "write each obligation as stand-alone SMT-LIB", outputPath);
}

const program = checking();

program
  .command("list")
  .description("list the models, or the contents of those named")
  .argument("[target...]")
  .option("--json", "print JSON")
  .action(running(() => import("./commands/list.js")));

program
  .command("init")
  .description("start a project with a model, its proof and a tsconfig.json")
  .argument("[folder]")
  .addOption(new Option("--ci <system>", "also add a pre-merge workflow").choices(["github", "gitlab"]))
  .action(running(() => import("./commands/init.js")));

program
  .command("import")
  .description("translate mypyvy files to TypeScript under models/ and proofs/")
  .argument("<file.pyv...>")
  .option("--force", "overwrite files that exist")
  .action(running(() => import("./commands/import.js")));

withCheckFlags(
  program.command("dashboard").description("serve a live dashboard on this machine").argument("[target...]"),
)
  .option("--port <n>", "the port on 127.0.0.1 (default: any free one)", number)
  .action(running(() => import("./commands/dashboard.js")));

withOutputFlags(program.command("merge").description("join the JSON reports of shards").argument("<report...>")).action(
  running(() => import("./commands/merge.js")),
);

/** After flags and `--`, a model named like a command is a model. Listing it instead would exit 0 with nothing checked. */
function namesOnlyTargets(args: readonly string[]): boolean {
  const before = args.slice(0, Math.max(0, args.indexOf("--")));
  return before.length > 0 && !program.commands.some((command) => before.includes(command.name()));
}

function diagnosticsOf(error: unknown): readonly Diagnostic[] {
  if (error instanceof InputError) return error.diagnostics;
  if (error instanceof CommanderError)
    return [{ message: error.message.replace(/^error: /, ""), hint: "See quorate --help." }];
  return [
    {
      message: `Quorate could not finish: ${messageOf(error)}`,
      hint: "Nothing is proved by this run. If the input is sound, please report it.",
    },
  ];
}

export async function main(): Promise<void> {
  try {
    await (namesOnlyTargets(process.argv.slice(2)) ? checking() : program).parseAsync();
  } catch (error) {
    if (!(error instanceof CommanderError && error.exitCode === 0)) {
      if (process.env.QUORATE_DEBUG) console.error(error);
      exitCode = await (await import("./deliver.js")).deliverErrors(diagnosticsOf(error), outputs);
    }
  }
  await exit(exitCode);
}
