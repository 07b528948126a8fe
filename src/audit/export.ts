// Streams the audit log as JSON Lines or CSV, a batch at a time.
import type { Keyring } from '../platform/crypto/keyring.js';
import type { AuditEvent } from './chain.js';
import { signCheckpoint } from './checkpoint.js';
import type { ChainHead } from './heads.js';
import { ChainWalker } from './verify.js';

type Batches = AsyncIterable<readonly AuditEvent[]>;

const jsonLine = (value: object): string => `${JSON.stringify(value)}\n`;

export async function* asJsonLines(batches: Batches): AsyncGenerator<string> {
  for await (const events of batches) yield events.map(jsonLine).join('');
}

/**
 * Yields every event, then a checkpoint: a signed statement of the last sequence and hash. A log whose hash chain is
 * damaged is still exported, but its last line describes the damage instead.
 */
export async function* asSignedJsonLines(
  batches: Batches,
  keyring: Keyring,
  stored: { readonly head: ChainHead },
): AsyncGenerator<string> {
  const walker = new ChainWalker();
  let problem: string | null = null;
  for await (const events of batches) {
    for (const event of events) problem ??= walker.step(event);
    yield events.map(jsonLine).join('');
  }
  problem ??= walker.endAtHead(keyring, stored.head);
  yield jsonLine(problem === null ? { checkpoint: signCheckpoint(keyring, stored.head) } : { problem });
}

const CSV_COLUMNS: Record<string, (event: AuditEvent) => unknown> = {
  sequence: (event) => event.sequence,
  time: (event) => event.time,
  event_type: (event) => event.event_type,
  actor_type: ({ actor }) => actor.type,
  actor_id: ({ actor }) => actor.id,
  actor_label: ({ actor }) => actor.label,
  target_type: ({ target }) => target.type,
  target_id: ({ target }) => target.id,
  target_label: ({ target }) => target.label,
  request_id: (event) => event.request_id,
  data: (event) => event.data,
  detail: (event) => event.detail,
  hash: (event) => event.hash,
};

/** Prevents CSV formula injection. Leading white space is escaped too, since spreadsheets skip it before a formula. */
const asText = (cell: string): string => (/^(\s|[=+\-@＝＋－＠])/.test(cell) ? `'${cell}` : cell);

export async function* asCsv(batches: Batches): AsyncGenerator<string> {
  const { stringify } = await import('csv-stringify/sync');
  // Quoting a semicolon or a tab keeps a cell whole where a spreadsheet splits on those.
  const options = { record_delimiter: 'windows', quoted_match: /[;\t\n\r]/, cast: { string: asText } };
  // The byte order mark is how Excel learns that the file is UTF-8.
  yield stringify([Object.keys(CSV_COLUMNS)], { ...options, bom: true });
  const cells = Object.values(CSV_COLUMNS);
  for await (const events of batches)
    yield stringify(
      events.map((event) => cells.map((cell) => cell(event))),
      options,
    );
}
