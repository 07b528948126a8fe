// Brings every way of writing a change to one form: a list of steps, each on one attribute.
import { badRequest, quoted } from './errors.js';
import { isObject, keyIn, member, requireObject, sameName, type JsonObject } from './json.js';
import { LIMITS } from './limits.js';
import { isInCustomExtension, schemaNamed } from './names.js';
import { parsePath, type Path } from './paths.js';
import type { ResourceType } from './schema.js';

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

class Steps {
  readonly list: Step[] = [];
  #seen = 0;

  constructor(
    private readonly type: ResourceType,
    private readonly note: Note,
  ) {}

  /** Clients send whole resources back, so here a read-only or unknown key is passed over, not refused. */
  addEach(op: Op, object: JsonObject, prefix = ''): void {
    for (const [key, value] of Object.entries(object)) this.add(op, prefix + key, value, false);
  }

  add(op: Op, text: string, value: unknown, strict: boolean): void {
    if (++this.#seen > 2 * LIMITS.operations) throw badRequest('tooMany', 'The request names too many attributes.');
    const schema = schemaNamed(this.type, text);
    if (schema && op !== 'remove' && value !== null)
      return this.addEach(op, requireObject(value, schema.id), `${schema.id}:`);
    if (schema)
      return schema.attributes.forEach(({ name }) => this.add('remove', `${schema.id}:${name}`, undefined, strict));
    const path = parsePath(this.type, text);
    if (!path) {
      if (isInCustomExtension(this.type, text)) this.list.push({ op, path: text, value });
      else if (strict)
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
    } else if (path.attribute.mutability !== 'writeOnly') this.list.push({ op, path, value });
  }
}

/** The steps that build the resource in a POST or a PUT from nothing. */
export function stepsOfResource(type: ResourceType, body: unknown, note: Note): Step[] {
  const steps = new Steps(type, note);
  steps.addEach('replace', requireObject(body, 'The body'));
  return steps.list;
}

export function operationsIn(body: unknown): unknown[] {
  const operations = member(requireObject(body, 'The body'), 'Operations');
  if (!Array.isArray(operations)) throw badRequest('invalidSyntax', 'Operations must be a list.');
  return operations;
}

export function stepsOfPatch(type: ResourceType, body: unknown, note: Note): Step[] {
  const operations = operationsIn(body);
  if (operations.length > LIMITS.operations)
    throw badRequest('tooMany', `A PATCH has ${LIMITS.operations} operations at most.`);
  const steps = new Steps(type, note);
  for (const each of operations) {
    const operation = requireObject(each, 'An operation');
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
  return steps.list;
}
