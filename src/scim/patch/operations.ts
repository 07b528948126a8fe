// Parses the body of a POST, PUT or PATCH into one form: a list of steps, each of which changes one attribute.
import { AppError } from '../../platform/errors.js';
import { badRequest, quoted } from '../errors.js';
import { isObject, keyIn, getProperty, requireObject, sameName, type JsonObject } from '../json.js';
import { LIMITS } from '../limits.js';
import { isInCustomExtension, isInStandardExtension, schemaNamed } from '../schema/names.js';
import { parsePath, type Path } from './paths.js';
import type { ResourceType } from '../schema/schema.js';

const OPS = ['add', 'replace', 'remove'] as const;
export type Op = (typeof OPS)[number];

/** `value` is undefined only if the client sent none. `path` is a string for an attribute of a custom extension. */
export interface Step {
  readonly op: Op;
  readonly path: Path | string;
  readonly value: unknown;
}

/** Adds a remark to this request's entry in the directory's request log. */
export type Note = (remark: string) => void;

/** The steps that could be parsed, and the errors for the others. */
export interface ParsedPatch {
  readonly steps: readonly Step[];
  readonly errors: readonly AppError[];
}

const ACTIVE = /(^|:)active$/i;

class Steps implements ParsedPatch {
  readonly steps: Step[] = [];
  readonly errors: AppError[] = [];
  #seen = 0;

  constructor(
    private readonly type: ResourceType,
    private readonly note: Note,
  ) {}

  /** Collects an error and carries on parsing, so that a deactivation later in the request is still found. */
  attempt(read: () => void): void {
    try {
      read();
    } catch (error) {
      if (!(error instanceof AppError)) throw error;
      this.errors.push(error);
    }
  }

  /** Adds a step for each key. Clients send whole resources back, so read-only and unknown keys are ignored here. */
  addEach(op: Op, object: JsonObject, prefix = ''): void {
    for (const [key, value] of Object.entries(object)) this.attempt(() => this.add(op, prefix + key, value, false));
  }

  /**
   * Adds the steps for the attribute path `text`. `strict` is for an explicit PATCH path, where a read-only attribute,
   * or an unknown one outside any extension, is an error.
   */
  add(op: Op, text: string, value: unknown, strict: boolean): void {
    if (++this.#seen === 2 * LIMITS.operations + 1)
      this.errors.push(badRequest('tooMany', 'The request names too many attributes.'));
    if (this.#seen > 2 * LIMITS.operations && !ACTIVE.test(text)) return;
    const schema = schemaNamed(this.type, text);
    if (schema && op !== 'remove' && value !== null)
      return this.addEach(op, requireObject(value, schema.id), `${schema.id}:`);
    if (schema)
      return schema.attributes.forEach(({ name }) => this.add('remove', `${schema.id}:${name}`, undefined, strict));
    const path = parsePath(this.type, text);
    if (!path) {
      if (isInCustomExtension(this.type, text)) this.steps.push({ op, path: text, value });
      else if (strict && !isInStandardExtension(this.type, text))
        throw badRequest(
          'invalidPath',
          `A ${this.type.name} has no attribute ${quoted(text.replace(/\[[^]*/, '[...]'))}.`,
        );
      else this.note(`Ignored the unknown attribute ${quoted(text)}.`);
    } else if (path.attribute.mutability === 'readOnly') {
      if (strict) throw badRequest('mutability', `${path.attribute.name} is read-only.`);
    } else if (!strict && value === null && path.attribute.name === 'members' && !path.filter) {
      // By RFC 7643 2.5, null would empty the group. But clients' serialisers write null for any list that is unset.
      this.note('Kept the members, which were null. An empty list removes them.');
    } else if (path.attribute.mutability !== 'writeOnly') this.steps.push({ op, path, value });
  }
}

/** The steps that build the resource in a POST or a PUT from nothing. */
export function readResource(type: ResourceType, body: unknown, note: Note): ParsedPatch {
  const steps = new Steps(type, note);
  steps.addEach('replace', requireObject(body, 'The body'));
  return steps;
}

/** Returns the steps, or throws the first parse error. Use it for a request that is applied in full or not at all. */
export function allSteps({ steps, errors: [parseError] }: ParsedPatch): readonly Step[] {
  if (parseError) throw parseError;
  return steps;
}

export function operationsIn(body: unknown): unknown[] {
  const operations = getProperty(requireObject(body, 'The body'), 'Operations');
  if (!Array.isArray(operations)) throw badRequest('invalidSyntax', 'Operations must be a list.');
  return operations;
}

function readOperation(steps: Steps, given: unknown): void {
  const operation = requireObject(given, 'An operation');
  const [name, path, value] = [
    getProperty(operation, 'op'),
    getProperty(operation, 'path') ?? '',
    getProperty(operation, 'value'),
  ];
  const op = OPS.find((known) => typeof name === 'string' && sameName(known, name));
  if (!op) throw badRequest('invalidSyntax', 'op must be add, replace or remove.');
  if (typeof path !== 'string') throw badRequest('invalidPath', 'path must be a string.');
  if (op !== 'remove' && keyIn(operation, 'value') === undefined)
    throw badRequest('invalidValue', `${op} needs a value.`);
  if (path !== '') steps.add(op, path, value, true);
  else if (op === 'remove') throw badRequest('noTarget', 'remove needs a path.');
  else if (isObject(value)) steps.addEach(op, value);
  else throw badRequest('invalidValue', 'With no path, the value must be an object.');
}

export function readPatch(type: ResourceType, body: unknown, note: Note): ParsedPatch {
  const operations = operationsIn(body);
  const steps = new Steps(type, note);
  if (operations.length > LIMITS.operations)
    steps.errors.push(badRequest('tooMany', `A PATCH has ${LIMITS.operations} operations at most.`));
  // Past the limit, only an operation that could deactivate a user is worth reading.
  const surplus = type.name === 'User' ? operations.slice(LIMITS.operations) : [];
  const withValue = surplus.filter((each) => isObject(each) && keyIn(each, 'value') !== undefined);
  for (const each of [...operations.slice(0, LIMITS.operations), ...withValue])
    steps.attempt(() => readOperation(steps, each));
  return steps;
}
