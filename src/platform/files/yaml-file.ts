// Reads a YAML file, and reports each validation issue with its line number.
import { Composer, isMap, isNode, isPair, isScalar, isSeq, LineCounter, visit, type Document } from 'yaml';
import type { z } from 'zod';
import { messageOf } from '../errors.js';
import { readTextFile } from './text-file.js';
import { describeIssue, type ValidationIssue } from '../validation.js';
import { boundedTokens, YamlLimitError } from './yaml-limits.js';
import { valuesAsWritten } from './yaml-values.js';

const MAX_LINES = 50;

/** Each problem is a whole line for the operator, in the form `file:line: cause`. */
export class FileError extends Error {
  constructor(readonly problems: readonly string[]) {
    super(problems.join('\n'));
  }
}

export interface YamlFile {
  readonly content: unknown;
  /** Formats an issue as `file:line: path: message`. */
  readonly locate: (issue: ValidationIssue) => string;
  readonly warnings: readonly string[];
}

/** Describes the first `MAX_LINES` items, one to a line, and ends with a count of any that are left out. */
export function describeFirstFew<T>(all: readonly T[], describe: (each: T) => string): string[] {
  const lines = all.slice(0, MAX_LINES).map(describe);
  return all.length > MAX_LINES ? [...lines, `and ${all.length - MAX_LINES} more`] : lines;
}

/** The offset in the file of the value at `path`. If that value is missing, the offset of its nearest parent. */
function offsetOf(document: Document, path: ValidationIssue['path']): number {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0] ?? 0;
  for (const part of path) {
    let child: unknown;
    if (isSeq(node)) child = node.items[Number(part)];
    if (isMap(node)) child = node.items.find(({ key }) => isScalar(key) && String(key.value) === String(part));
    const marker = isPair(child) ? child.key : child;
    if (!isNode(marker)) break;
    offset = marker.range?.[0] ?? offset;
    node = isPair(child) ? child.value : child;
  }
  return offset;
}

/**
 * Removes the offending value from a parser message. An unquoted secret that starts with * or ! is read as an alias or
 * a tag, and the message would then reveal it.
 */
function withoutQuotedValue(message: string): string {
  return message.replace(
    /^((?:Unresolved|Could not resolve|Block scalar header)[^:]*):.*/s,
    '$1. Put the value in quotes.',
  );
}

/** Recognises a file that is not YAML at all. The parser would read it as one long string, or fail on a later line. */
function wrongFormatMessage(text: string): string | undefined {
  const firstLine = /^[ \t]*([^#\s].{0,200})/m.exec(text)?.[1] ?? '';
  if (/^(export +)?\w+=/.test(firstLine))
    return 'this is a file of environment variables, such as .env, and not YAML. Load it into the environment instead';
  if (firstLine.startsWith('```')) return 'the lines of ``` are Markdown, and not YAML. Remove them';
  if (/^(\[[\w.]+\]$|[\w.]+ = )/.test(firstLine)) return 'this is TOML or INI, and not YAML';
  return /^<[?!\w]/.test(firstLine) ? 'this is XML or HTML, and not YAML' : undefined;
}

/**
 * Finds values that an accidental comment cuts short: in `group: Team #1`, the group is just "Team". A "#" with a space
 * after it is taken to be a deliberate comment.
 */
function valuesCutShort(document: Document): number[] {
  const offsets: number[] = [];
  visit(document, {
    Scalar(_position, { type, comment, range, source }) {
      const isCut = type === 'PLAIN' && source !== '' && /^[^\s#]/.test(comment ?? '');
      if (isCut && range) offsets.push(range[0]);
    },
  });
  return offsets;
}

/** `schema` is used only to tell which fields are strings. The caller must validate the content. */
export function readYamlFile(path: string, schema: z.ZodType): YamlFile {
  const text = readTextFile(path);
  const lineCounter = new LineCounter();
  const at = (offset: number, message: string): string =>
    `${path}:${lineCounter.linePos(offset).line || 1}: ${message}`;
  const wrongFormat = wrongFormatMessage(text);
  if (wrongFormat !== undefined) throw new FileError([at(0, wrongFormat)]);
  try {
    const [document, second] = new Composer({ merge: true }).compose(
      boundedTokens(text, lineCounter),
      true,
      text.length,
    );
    if (!document || second) throw new FileError([at(second?.range[0] ?? 0, 'the file must hold one YAML document')]);
    // The parser gives a misleading error for a tab or a no-break space, often on the following line.
    const badWhitespace = document.errors.length > 0 ? /^ *\t|^[ -]*(?:\w[\w-]*:)?\u00a0/m.exec(text) : null;
    if (badWhitespace)
      throw new FileError([
        at(badWhitespace.index, 'Tabs are not allowed here, nor no-break spaces. Use plain spaces.'),
      ]);
    const faults = [...document.errors, ...document.warnings];
    if (faults.length > 0)
      throw new FileError(faults.slice(0, 5).map(({ pos, message }) => at(pos[0], withoutQuotedValue(message))));
    return {
      content: valuesAsWritten(document, schema),
      locate: (issue) => at(offsetOf(document, issue.path), describeIssue(issue)),
      warnings: describeFirstFew(valuesCutShort(document), (offset) =>
        at(offset, 'the value ends before "#", which begins a comment. Put it in quotes, or add a space after "#"'),
      ),
    };
  } catch (error) {
    if (error instanceof FileError) throw error;
    throw new FileError([at(error instanceof YamlLimitError ? error.offset : 0, withoutQuotedValue(messageOf(error)))]);
  }
}
