// Brings the environment into the config: ${NAME} inside values, and ROLEGATE_* in place of settings.
import { z } from 'zod';
import { settingsSchema } from '../platform/settings.js';
import type { Mistake } from '../platform/validation.js';

type Environment = Readonly<Record<string, string | undefined>>;
type Mapping = Record<string, unknown>;

export interface SettingVariable {
  readonly name: string;
  readonly path: readonly [string] | readonly [string, string];
  readonly type: unknown;
}

export function isMapping(value: unknown): value is Mapping {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

/** Works on parsed values, so that a secret can never be read as YAML. `$${NAME}` stays as `${NAME}`. */
export function substitute(
  value: unknown,
  environment: Environment,
  mistakes: Mistake[],
  path: Mistake['path'] = [],
): unknown {
  const inner = (item: unknown, key: string | number): unknown =>
    substitute(item, environment, mistakes, [...path, key]);
  if (Array.isArray(value)) return value.map(inner);
  if (isMapping(value)) return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inner(item, key)]));
  if (typeof value !== 'string') return value;
  return value.replace(/\$(\$?)\{(\w+)\}/g, (whole, escaped: string, name: string) => {
    if (escaped) return whole.slice(1);
    const found = Object.hasOwn(environment, name) ? environment[name] : undefined;
    if (!found) mistakes.push({ path, message: `the environment variable ${name} is not set` });
    return found ?? '';
  });
}

export function settingVariables(): SettingVariable[] {
  const { properties = {} } = z.toJSONSchema(settingsSchema, { io: 'input' });
  const variable = (path: SettingVariable['path'], schema: unknown): SettingVariable => ({
    name: `ROLEGATE_${path.join('_').toUpperCase()}`,
    path,
    type: (schema as Mapping).type,
  });
  return Object.entries(properties).flatMap(([key, schema]) =>
    typeof schema === 'object' && schema.properties
      ? Object.entries(schema.properties).map(([inner, innerSchema]) => variable([key, inner], innerSchema))
      : variable([key], schema),
  );
}

function fromText(value: unknown, type: unknown): unknown {
  if (typeof value !== 'string') return value;
  if (type === 'array') return value.split(',').map((item) => item.trim());
  return type === 'integer' && /^\d+$/.test(value) ? Number(value) : value;
}

/** A variable wins over the file. Gives the variables that were used. */
export function overrideSettings(content: unknown, environment: Environment): SettingVariable[] {
  if (!isMapping(content)) return [];
  return settingVariables().filter(({ name, path, type }) => {
    const text = environment[name] === '' ? undefined : environment[name];
    const [first, second] = path;
    if (text !== undefined && second !== undefined) content[first] ??= {};
    const holder = second === undefined ? content : content[first];
    if (!isMapping(holder)) return false;
    const key = second ?? first;
    const value = text ?? holder[key];
    if (value !== undefined) holder[key] = fromText(value, type);
    return text !== undefined;
  });
}
