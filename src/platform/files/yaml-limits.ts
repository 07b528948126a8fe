// Enforces size limits on YAML while it is parsed. The `yaml` package can use a hundred times as much memory as the
// text, and its time grows with the square of a mapping's size.
import { getHeapStatistics } from 'node:v8';
import { Lexer, Parser, type CST, type LineCounter } from 'yaml';

export const YAML_LIMITS = { depth: 32, keys: 1000, items: 50_000, values: 1_000_000 };
const RESERVED_HEAP_BYTES = 40 * 2 ** 20;

export class YamlLimitError extends Error {
  constructor(
    message: string,
    readonly offset = 0,
  ) {
    super(message);
  }
}

/** The heap available to long-lived objects. V8's `heap_size_limit` overstates it by including the young generation. */
function oldSpaceBytes(): number {
  const flags = [process.env.NODE_OPTIONS ?? '', ...process.execArgv].join(' ');
  const megabytes = [...flags.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1];
  return Number(megabytes) * 2 ** 20 || getHeapStatistics().heap_size_limit * 0.85;
}

/** The heap that one lexeme costs, including the nodes that the parser builds from it. The figures are measured. */
function heapBytesFor(lexeme: string, previous: string): number {
  // White space, and the control characters that the lexer inserts as markers.
  if (lexeme.charAt(0) <= ' ') return 40;
  const makesErrorOrEmptyPair = /^[?!]/.test(lexeme) || (lexeme === ',' && previous === ',');
  return makesErrorOrEmptyPair ? 1400 : 400;
}

function sizeViolation(token: CST.Token): string | undefined {
  if (token.type !== 'block-map' && token.type !== 'block-seq' && token.type !== 'flow-collection') return undefined;
  const isMapping = token.type === 'block-map' || (token.type === 'flow-collection' && token.start.source === '{');
  if (token.items.length <= (isMapping ? YAML_LIMITS.keys : YAML_LIMITS.items)) return undefined;
  return isMapping
    ? `a mapping has more than ${YAML_LIMITS.keys} keys, which is the limit`
    : `a list has more than ${YAML_LIMITS.items} items, which is the limit`;
}

/** Yields the parser's tokens, and throws `YamlLimitError` as soon as a limit is passed. */
export function* boundedTokens(text: string, lineCounter: LineCounter): Generator<CST.Token> {
  const parser = new Parser(lineCounter.addNewLine);
  const heapBytes = oldSpaceBytes();
  let freeBytes = heapBytes - RESERVED_HEAP_BYTES;
  let previous = '';
  lineCounter.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) {
      yield token;
      if (token.type === 'error') return;
    }
    freeBytes -= heapBytesFor(lexeme, previous);
    previous = lexeme;
    if (freeBytes < 0) {
      const limit = `the limit of this process's heap, ${Math.round(heapBytes / 2 ** 20)} MB`;
      throw new YamlLimitError(`the file is too large for ${limit}. Raise --max-old-space-size`, parser.offset);
    }
    // The stack also holds the document, and the scalar that is being read.
    if (parser.stack.length > YAML_LIMITS.depth + 2)
      throw new YamlLimitError(`it is nested more than ${YAML_LIMITS.depth} deep, which is the limit`, parser.offset);
    const fault = parser.stack.slice(-2).map(sizeViolation).find(Boolean);
    if (fault) throw new YamlLimitError(fault, parser.offset);
  }
  yield* parser.end();
}
