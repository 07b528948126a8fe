import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

/** The text of each declaration file in a folder, by its name. */
export function readDeclarations(...folder) {
  const names = readdirSync(join(...folder), { recursive: true }).filter((name) => name.endsWith('.d.ts'));
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(...folder, name), 'utf8')]));
}
