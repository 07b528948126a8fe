// Reads and decodes text files, in whichever encoding an editor or an identity provider saved them.
import { closeSync, openSync, readSync } from 'node:fs';
import { invalid, messageOf } from '../errors.js';

/** A config of 10,000 tenants, each with a connection, a directory and two rules, is 4.5 MB. */
const MAX_FILE_BYTES = 8 * 2 ** 20;
const PART_BYTES = 64 * 1024;

function detectEncoding(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  const start = Buffer.from(bytes.subarray(0, 200)).toString('latin1');
  const declared = /^\s*<\?xml[^>]*encoding=["']([\w-]+)["']/.exec(start)?.[1];
  // XML copied out of a UTF-16 file still declares UTF-16, but the checks above show that these bytes are not.
  return declared === undefined || /^utf-?16/i.test(declared) ? 'utf-8' : declared;
}

function firstDamagedLine(bytes: Uint8Array): number {
  const lines = Buffer.from(bytes).toString('utf8').split('\n');
  return lines.findIndex((line) => line.includes('\uFFFD')) + 1;
}

/** Decodes UTF-8, UTF-16 or the encoding that an XML declaration names. The result has no BOM and ends lines in \n. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = detectEncoding(bytes);
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return text.replace(/^\uFEFF+/, '').replace(/\r+\n?/g, (run) => '\n'.repeat(run.endsWith('\n') ? 1 : run.length));
  } catch {
    const where = encoding === 'utf-8' ? `Line ${firstDamagedLine(bytes)}` : 'The file';
    throw invalid(`${where} is not valid ${encoding.toUpperCase()}. Save the file as UTF-8.`);
  }
}

/** Reads in parts up to the size limit, because a pipe or a device does not report its size in advance. */
function readBounded(path: string): Buffer {
  const file = openSync(path, 'r');
  try {
    const parts: Buffer[] = [];
    for (let size = 0; size <= MAX_FILE_BYTES;) {
      const part = Buffer.allocUnsafe(PART_BYTES);
      const length = readSync(file, part);
      if (length === 0) return Buffer.concat(parts);
      parts.push(part.subarray(0, length));
      size += length;
    }
    throw new Error(`it is larger than ${MAX_FILE_BYTES / 2 ** 20} MiB, which is the limit.`);
  } finally {
    closeSync(file);
  }
}

/**
 * If `namedBy` is given, such as the name of a NAME_FILE variable, error messages show it instead of the path. The path
 * could be a secret that was put in that variable by mistake.
 */
export function readTextFile(path: string, namedBy?: string): string {
  try {
    return decodeText(readBounded(path));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const cause = code === 'ENOENT' ? 'there is no such file.' : messageOf(error).replace(/, \w+ '.*/s, '.');
    throw invalid(`Cannot read ${namedBy === undefined ? path : `the file in ${namedBy}`}: ${cause}`);
  }
}
