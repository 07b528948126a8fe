// Expands ${NAME} in the config file's values, with Docker Compose's syntax, such as ${NAME:-default}.

export const VARIABLE_LIMITS = { depth: 8, characters: 2_000_000 };
const OPENING = /\$(\$?)\{/g;
const OPENING_OR_CLOSING = /\$(\$?)\{|\}/g;
const NAME_AND_OPERATOR = /(\w+)(?:\}|(:?)([-?+]))/y;
const SYNTAX_HELP = 'Write ${NAME}, ${NAME:-default} or ${NAME:?message}, or $${ for the text itself';

/** The message never quotes a value, since that may be a secret. */
export class VariableError extends Error {}

export type Variables = (name: string) => string | undefined;

interface Expansion {
  readonly text: string;
  readonly end: number;
}

/**
 * Expands one variable, starting just after its "${". `variables` is null inside an unused default, which must be
 * parsed but not looked up.
 */
function expandVariable(source: string, start: number, variables: Variables | null, depth: number): Expansion {
  if (depth > VARIABLE_LIMITS.depth) throw new VariableError(`nests variables more than ${VARIABLE_LIMITS.depth} deep`);
  NAME_AND_OPERATOR.lastIndex = start;
  const [head, name = '', colon, operator] = NAME_AND_OPERATOR.exec(source) ?? [];
  if (head === undefined) throw new VariableError(`has a "\${" that is no variable. ${SYNTAX_HELP}`);
  const value = variables?.(name);
  const isSet = operator === undefined || colon ? Boolean(value) : value !== undefined;
  const usesOperand = operator === '+' ? isSet : !isSet;
  const operand =
    operator === undefined
      ? { text: '', end: start + head.length }
      : expandText(source, start + head.length, usesOperand && operator !== '?' ? variables : null, depth + 1);
  if (variables && !isSet && (operator === undefined || operator === '?')) {
    const note = operand.text === '' ? '' : `: ${operand.text.slice(0, 200)}`;
    throw new VariableError(`the environment variable ${name.slice(0, 100)} is not set${note}`);
  }
  return { text: usesOperand ? operand.text : operator === '+' ? '' : (value ?? ''), end: operand.end };
}

/** At depth 1, expands to the end of `source`. Inside a variable (a greater depth), stops at its closing brace. */
function expandText(source: string, start: number, variables: Variables | null, depth: number): Expansion {
  const marks = depth === 1 ? OPENING : OPENING_OR_CLOSING;
  let [text, at] = ['', start];
  for (;;) {
    marks.lastIndex = at;
    const mark = marks.exec(source);
    if (!mark && depth > 1) throw new VariableError(`has a "\${" that is never closed. ${SYNTAX_HELP}`);
    text += source.slice(at, mark?.index);
    if (!mark) return { text, end: source.length };
    at = mark.index + mark[0].length;
    if (mark[0] === '}') return { text, end: at };
    const inner = mark[1] ? { text: '${', end: at } : expandVariable(source, at, variables, depth);
    text += inner.text;
    at = inner.end;
    if (text.length > VARIABLE_LIMITS.characters)
      throw new VariableError(`grows to more than ${VARIABLE_LIMITS.characters} characters`);
  }
}

/** Throws `VariableError`. A variable's value is not expanded again, even if it contains "${". */
export function expandVariables(source: string, variables: Variables): string {
  // With no closing brace, "${" in the middle of a value is most likely part of a password.
  const first = source.indexOf('${');
  if (first < 0 || (first > 0 && !source.includes('}', first))) return source;
  return expandText(source, 0, variables, 1).text;
}

/** Expands a value as release 1.0.0 did: only `${NAME}`, with every other form left as literal text. */
export function expandAsRelease1(source: string, variables: NodeJS.ProcessEnv): string {
  return source.replace(/\$(\$?)\{(\w+)\}/g, (whole, escaped: string, name: string) =>
    escaped ? whole.slice(1) : (variables[name] ?? ''),
  );
}
