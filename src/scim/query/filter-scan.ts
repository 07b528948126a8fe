// Tokenises and checks a SCIM filter before the scim2-parse-filter library parses it. That parser takes exponential
// time on an unclosed quote, decodes escapes wrongly and lacks two forms that Entra sends. So it gets only the
// structure: `userName eq "jo"` becomes `a0 eq null`, and the name and value are kept in `terms[0]`.
import { badRequest, quoted } from '../errors.js';
import { LIMITS } from '../limits.js';

export interface Term {
  readonly name: string;
  /** Null for the literal null. Anything else stays text until its attribute's type is known. */
  value: string | null;
}

export interface ScannedFilter {
  readonly text: string;
  readonly terms: readonly Term[];
}

const OPERATORS = new Set(['eq', 'ne', 'co', 'sw', 'ew', 'gt', 'ge', 'lt', 'le']);

function filterError(reason: string): Error {
  return badRequest('invalidFilter', `The filter is not valid: ${reason}.`);
}

function tokenize(filter: string): string[] {
  if (filter.length > LIMITS.filterCharacters)
    throw filterError(`it is longer than ${LIMITS.filterCharacters} characters`);
  const pattern = /"(?:[^"\\]|\\[^])*"|[()[\]]|[^\s()[\]"]+|"/g;
  const tokens: string[] = [];
  for (const [token] of filter.matchAll(pattern)) {
    if (token === '"') throw filterError('a quote is not closed');
    tokens.push(token);
  }
  return tokens;
}

function decode(token: string): string | null {
  if (!token.startsWith('"')) return token.toLowerCase() === 'null' ? null : token;
  try {
    return JSON.parse(token) as string;
  } catch {
    // authentik puts a name such as CORP\jo between the quotes with no escaping.
    return token.slice(1, -1);
  }
}

class Scanner {
  readonly output: string[] = [];
  readonly terms: Term[] = [];
  readonly #closers: string[] = [];
  #at = 0;

  constructor(private readonly tokens: readonly string[]) {}

  scan(): void {
    for (;;) {
      this.#operand();
      while (this.#peek() === this.#closers.at(-1)) this.#close();
      const word = this.#take().toLowerCase();
      if (word === '' && this.#closers.length === 0) return;
      if (word !== 'and' && word !== 'or')
        throw filterError('"and", "or" or a matching bracket must follow a comparison');
      this.output.push(word);
    }
  }

  #peek(): string {
    return this.tokens[this.#at] ?? '';
  }

  #take(): string {
    return this.tokens[this.#at++] ?? '';
  }

  #open(text: string, closer: string): void {
    if (this.#closers.push(closer) > LIMITS.filterDepth)
      throw filterError(`it nests deeper than ${LIMITS.filterDepth}`);
    this.output.push(text);
  }

  #operand(): void {
    for (;;) {
      const token = this.#take();
      if (token === '(') this.#open('(', ')');
      else if (token.toLowerCase() === 'not') {
        if (this.#take() !== '(') throw filterError('"not" must be followed by a bracket');
        this.#open('not (', ')');
      } else if (this.#peek() === '[') {
        this.#name(token);
        this.#take();
        this.#open('[ (', ']');
      } else return this.#comparison(token);
    }
  }

  /** `emails[type eq "work"].value eq "x"` becomes `emails[(type eq "work") and value eq "x"]`. */
  #close(): void {
    this.#take();
    this.output.push(')');
    if (this.#closers.pop() === ')') return;
    if (this.#peek().startsWith('.')) {
      this.output.push('and');
      this.#comparison(this.#take().slice(1));
    }
    this.output.push(']');
  }

  #name(name: string): Term {
    if (!/^[a-z$]/i.test(name)) throw filterError('an attribute name is missing');
    const term = { name, value: null };
    this.output.push(`a${this.terms.length}`);
    if (this.terms.push(term) > LIMITS.filterTerms) throw filterError(`it has more than ${LIMITS.filterTerms} terms`);
    return term;
  }

  #comparison(name: string): void {
    const term = this.#name(name);
    const operator = this.#take().toLowerCase();
    if (operator === 'pr') return void this.output.push(operator);
    if (!OPERATORS.has(operator)) throw filterError(`a known operator must follow ${quoted(name)}`);
    const token = this.#take();
    if (/^[()[\]]?$/.test(token)) throw filterError(`${quoted(name)} is compared with nothing`);
    term.value = decode(token);
    if (term.value?.includes('\0')) throw filterError('a value holds a NUL character');
    this.output.push(operator, 'null');
  }
}

export function scanFilter(filter: string): ScannedFilter {
  const scanner = new Scanner(tokenize(filter));
  scanner.scan();
  return { text: scanner.output.join(' '), terms: scanner.terms };
}

/** The filter with its values left out, for the request log. */
export function redactFilter(filter: string): string {
  try {
    const { text, terms } = scanFilter(filter);
    return text.replace(/\ba(\d+)|null/g, (_, index?: string) => terms[Number(index)]?.name ?? '?');
  } catch {
    return '(not valid)';
  }
}
