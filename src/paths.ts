import { isAbsolute, relative } from "node:path";

/** The path from a folder to something in it, with forward slashes. Nothing if it lies outside. */
export function pathWithin(folder: string, path: string): string | undefined {
  const inside = relative(folder, path).replaceAll("\\", "/");
  return /^\.\.(\/|$)/.test(inside) || isAbsolute(inside) ? undefined : inside;
}
