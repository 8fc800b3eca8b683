/** Standard output and error. A reader that goes away changes no verdict; any other failure to write is an error. */
let failure: Error | undefined;

for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (stream === process.stdout && error.code !== "EPIPE") failure ??= error;
  });
}

export function print(text: string): void {
  if (!process.stdout.destroyed) process.stdout.write(text);
}

export function printError(text: string): void {
  if (!process.stderr.destroyed) process.stderr.write(text);
}

export function usesColor(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  return !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== "0" : stream.isTTY && TERM !== "dumb");
}

/** Ends the process, and any solver thread with it, once all output has left. */
export async function exit(code: number): Promise<never> {
  const flushed = (stream: NodeJS.WriteStream): Promise<unknown> =>
    new Promise((resolve) => stream.write("", () => setImmediate(resolve)));
  await flushed(process.stdout);
  if (failure) printError(`error: Cannot write to standard output: ${failure.message}.\n`);
  await flushed(process.stderr);
  process.exit(failure ? 2 : code);
}
