import { clientBreaks } from './client.js';
import { commandsBreaks } from './commands.js';
import { missing } from './common.js';
import { inputBreaks } from './input.js';
import { openApiBreaks } from './openapi.js';

/** For each part of the surface, what would break a program written against `old`, as lines of `path: cause`. */
export const BREAKS = {
  openapi: openApiBreaks,
  config: (old, now) => inputBreaks(old, now, 'config', { old, now }),
  client: clientBreaks,
  commands: commandsBreaks,
  names: (old, now) =>
    Object.keys(old).flatMap((kind) => missing(old[kind], now[kind] ?? []).map((name) => `${kind} ${name}: is gone`)),
};
