// Verifies an exported audit log with only a public key. An export is one event per line, followed by a checkpoint: a
// signed statement of the last event's sequence and hash.
import { createPublicKey, type KeyObject } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { TextDecoder } from 'node:util';
import { z } from 'zod';
import { invalid, messageOf } from '../platform/errors.js';
import { readTextFile } from '../platform/files/text-file.js';
import { checkpointView, isSignedBy, type Checkpoint } from './checkpoint.js';
import { eventView } from './query.js';
import { ChainWalker, type Verdict } from './verify.js';

const LONGEST_LINE = 16 * 2 ** 20;
const trailer = z.strictObject({ checkpoint: checkpointView });
/** The last line of an export when the server found the stored chain damaged, and so signed no checkpoint. */
const refusalToSign = z.strictObject({ problem: z.string() });
/** The accepted forms of a saved checkpoint: the API's reply, the last line of an export, or the bare checkpoint. */
const savedCheckpoint = z.union([
  z.object({ data: checkpointView }).transform(({ data }) => data),
  trailer.transform(({ checkpoint }) => checkpoint),
  checkpointView,
]);

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Reads a public key from a file that holds either the PEM text or the API's JSON reply that contains it. */
export function readPublicKey(path: string): KeyObject {
  const text = readTextFile(path);
  const reply = z.object({ data: z.object({ public_key: z.string() }) }).safeParse(parseJson(text));
  try {
    const key = createPublicKey((reply.data?.data.public_key ?? text).trim().replace(/^[ \t]+|[ \t]+$/gm, ''));
    if (key.asymmetricKeyType === 'ed25519') return key;
  } catch {
    // An unreadable key gets the same error, below, as a key of the wrong type.
  }
  throw invalid(`${path} is not an Ed25519 public key in PEM form.`);
}

export function readCheckpoint(path: string, keys: readonly KeyObject[]): Checkpoint {
  const checkpoint = savedCheckpoint.safeParse(parseJson(readTextFile(path))).data;
  if (!checkpoint) throw invalid(`${path} is not a checkpoint.`);
  if (!isSignedBy(keys, checkpoint))
    throw invalid(`The checkpoint in ${path} was altered, or signed with another key.`);
  return checkpoint;
}

/** Windows PowerShell saves redirected output as UTF-16. */
function decoderFor([first, second]: Buffer): TextDecoder {
  if (first === 0xfe || first === 0) return new TextDecoder('utf-16be');
  return new TextDecoder(first === 0xff || second === 0 ? 'utf-16le' : 'utf-8');
}

async function* linesOf(path: string): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let rest = '';
  try {
    for await (const bytes of createReadStream(path) as AsyncIterable<Buffer>) {
      const lines = (rest + (decoder ??= decoderFor(bytes)).decode(bytes, { stream: true })).split(/\r\n|[\r\n]/);
      rest = lines.pop() ?? '';
      if (rest.length > LONGEST_LINE) throw new Error('a line is too long for an export.');
      yield* lines;
    }
  } catch (error) {
    const missing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw invalid(`Cannot read ${path}: ${missing ? 'there is no such file.' : messageOf(error)}`);
  }
  yield rest;
}

function problemWithEnd(
  walker: ChainWalker,
  checkpoint: Checkpoint | undefined,
  keys: readonly KeyObject[],
): string | null {
  const { sequence, hash } = walker;
  if (!checkpoint) return `The export has no checkpoint after event ${sequence}. It was cut short, or filtered.`;
  if (!isSignedBy(keys, checkpoint)) return "The export's checkpoint was altered, or signed with another key.";
  return (
    walker.end(checkpoint.sequence) ??
    (sequence > checkpoint.sequence ? `Event ${checkpoint.sequence + 1} was added after the checkpoint.` : null) ??
    (hash === checkpoint.hash
      ? null
      : `The chain up to event ${sequence} was rewritten: it does not match the checkpoint.`)
  );
}

export async function verifyExport(
  path: string,
  keys: readonly KeyObject[],
  saved: readonly Checkpoint[],
): Promise<Verdict> {
  const walker = new ChainWalker(saved);
  let checkpoint: Checkpoint | undefined;
  for await (const line of linesOf(path)) {
    if (line.trim() === '') continue;
    if (checkpoint) return { problem: 'Something was added after the checkpoint.' };
    const value = parseJson(line.trim());
    if (eventView.safeParse(value).success) {
      // Hash the raw value. Zod's parsed copy would drop an added "__proto__" key, and that change would go unnoticed.
      const problem = walker.step(value as z.output<typeof eventView>);
      if (problem) return { problem };
      continue;
    }
    checkpoint = trailer.safeParse(value).data?.checkpoint;
    if (checkpoint) continue;
    return refusalToSign.safeParse(value).success
      ? {
          problem: `The server would not sign this export: the stored chain is damaged at or after event ${walker.sequence}.`,
        }
      : { problem: `Event ${walker.sequence + 1} was altered, or this is not a JSON Lines export: it cannot be read.` };
  }
  const problem = problemWithEnd(walker, checkpoint, keys);
  return problem ? { problem } : walker.verdict();
}
