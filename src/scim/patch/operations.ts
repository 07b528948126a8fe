// Brings every way of writing a change to one form: a list of steps, each on one attribute.
import { AppError } from '../../platform/errors.js';
import { badRequest, quoted } from '../errors.js';
import { isObject, keyIn, member, requireObject, sameName, type JsonObject } from '../json.js';
import { LIMITS } from '../limits.js';
import { isInCustomExtension, isInStandardExtension, schemaNamed } from '../schema/names.js';
import { parsePath, type Path } from './paths.js';
import type { ResourceType } from '../schema/schema.js';

const OPS = ['add', 'replace', 'remove'] as const;
export type Op = (typeof OPS)[number];

/** `value` is undefined only where the client sent none. A string `path` lies in a custom extension. */
export interface Step {
  readonly op: Op;
  readonly path: Path | string;
  readonly value: unknown;
}

/** Takes a remark for the directory's request log. */
export type Note = (remark: string) => void;

/** The steps that could be read, and what is wrong with the others. */
export interface ParsedPatch {
  readonly steps: readonly Step[];
  readonly faults: readonly AppError[];
}

const ACTIVE = /(^|:)active$/i;

class Steps implements ParsedPatch {
  readonly steps: Step[] = [];
  readonly faults: AppError[] = [];
  #seen = 0;

  constructor(
    private readonly type: ResourceType,
    private readonly note: Note,
  ) {}

  /** Reading goes on after a fault, so that a deactivation further down is found. */
  attempt(read: () => void): void {
    try {
      read();
    } catch (error) {
      if (!(error instanceof AppError)) throw error;
      this.faults.push(error);
    }
  }

  /** Clients send whole resources back, so here a read-only or unknown key is passed over, not refused. */
  addEach(op: Op, object: JsonObject, prefix = ''): void {
    for (const [key, value] of Object.entries(object)) this.attempt(() => this.add(op, prefix + key, value, false));
  }

  add(op: Op, text: string, value: unknown, strict: boolean): void {
    if (++this.#seen === 2 * LIMITS.operations + 1)
      this.faults.push(badRequest('tooMany', 'The request names too many attributes.'));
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
      // RFC 7643 2.5 would empty the group, but a serialiser writes null for any list that it was not given.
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

/** For a request that is applied whole or not at all. */
export function allSteps({ steps, faults: [fault] }: ParsedPatch): readonly Step[] {
  if (fault) throw fault;
  return steps;
}

export function operationsIn(body: unknown): unknown[] {
  const operations = member(requireObject(body, 'The body'), 'Operations');
  if (!Array.isArray(operations)) throw badRequest('invalidSyntax', 'Operations must be a list.');
  return operations;
}

function readOperation(steps: Steps, given: unknown): void {
  const operation = requireObject(given, 'An operation');
  const [name, path, value] = [member(operation, 'op'), member(operation, 'path') ?? '', member(operation, 'value')];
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
    steps.faults.push(badRequest('tooMany', `A PATCH has ${LIMITS.operations} operations at most.`));
  // Past the limit, only an operation that could deactivate a user is worth reading.
  const surplus = type.name === 'User' ? operations.slice(LIMITS.operations) : [];
  const withValue = surplus.filter((each) => isObject(each) && keyIn(each, 'value') !== undefined);
  for (const each of [...operations.slice(0, LIMITS.operations), ...withValue])
    steps.attempt(() => readOperation(steps, each));
  return steps;
}
