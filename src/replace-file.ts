import { randomUUID } from "node:crypto";
import { existsSync, lstatSync, mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

/**
 * A reader sees the old file or the new one, never a part. `write-file-atomic` does not notice a short write, as on a
 * disk that fills up, and would put the part in place.
 */
export function replaceFile(path: string, content: string): void {
  // Renaming over a device or a pipe would replace it.
  if (existsSync(path) && !statSync(path).isFile()) return writeFileSync(path, content);
  // So would renaming over a link that leads nowhere yet. There is no old content to keep.
  if (!existsSync(path) && lstatSync(path, { throwIfNoEntry: false })) return writeFileSync(path, content);
  const target = existsSync(path) ? realpathSync(path) : path;
  const draft = `${target}.${randomUUID()}.tmp`;
  mkdirSync(dirname(target), { recursive: true });
  try {
    writeFileSync(draft, content, { mode: statSync(target, { throwIfNoEntry: false })?.mode });
    renameSync(draft, target);
  } finally {
    rmSync(draft, { force: true });
  }
}
