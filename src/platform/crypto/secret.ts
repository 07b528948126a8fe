import { existsSync, linkSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { newId, newToken } from './crypto.js';
import type { Settings } from '../settings/settings.js';
import { readTextFile } from '../files/text-file.js';

/** The configured secret, or one generated once and kept in the data folder. */
export function obtainSecret(settings: Settings, hasDatabase: boolean): string {
  if (settings.secret !== undefined) return settings.secret;
  const path = join(settings.data_dir, 'secret');
  if (!existsSync(path)) {
    if (hasDatabase) throw new Error(`The database has no secret. Restore ${path}, or give its \`secret\`.`);
    mkdirSync(settings.data_dir, { recursive: true, mode: 0o700 });
    // Hard-linking a finished file makes it appear atomically, and fails if another process created it first.
    const temporary = `${path}.${newId()}`;
    writeFileSync(temporary, `${newToken()}\n`, { mode: 0o600, flush: true });
    try {
      linkSync(temporary, path);
    } catch (error) {
      if (!existsSync(path)) throw error;
    } finally {
      rmSync(temporary);
    }
  }
  const secret = readTextFile(path).trim();
  if (secret.length < 32) throw new Error(`${path} must hold a secret of 32 characters or more.`);
  return secret;
}
