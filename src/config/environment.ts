// Applies environment variables to the config: expands ${NAME} inside values, and lets ROLEGATE_* variables override
// settings.
import { z } from 'zod';
import { AppError } from '../platform/errors.js';
import { settingsSchema } from '../platform/settings/settings.js';
import { readTextFile } from '../platform/files/text-file.js';
import type { ValidationIssue } from '../platform/validation.js';
import { expandVariables, VariableError } from './variables.js';

type Mapping = Record<string, unknown>;

/** Variable syntax from shells, Kubernetes, Windows and templates, which Rolegate does not expand. */
const OTHER_PLACEHOLDER = /^(\$[A-Z_][A-Z\d_]*|\$\(.+\)|%\w+%|\{\{.+\}\}|\{\$\w+\})$/;
/** `$NAME` inside a value, or `${NAME` with no brace to close it. */
const LOOSE_VARIABLE = /(?<!\$)\$(?:([A-Za-z_]\w+)|\{\w[^{}]*$)/g;

export interface SettingVariable {
  readonly name: string;
  readonly path: readonly [string] | readonly [string, string];
  readonly type: unknown;
}

export function isMapping(value: unknown): value is Mapping {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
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

function coerceToType(value: unknown, type: unknown): unknown {
  if (typeof value !== 'string') return value;
  if (type === 'array') return value.split(',').map((item) => item.trim());
  return type === 'integer' && /^\s*\d+\s*$/.test(value) ? Number(value) : value;
}

export class Environment {
  /** Values in the config file whose variables could not be expanded. */
  readonly issues: ValidationIssue[] = [];
  readonly likelyMistakes: ValidationIssue[] = [];
  readonly #variableWarnings: string[] = [];
  readonly #values = new Map<string, string | undefined>();

  constructor(private readonly variables: Readonly<Record<string, string | undefined>>) {}

  /**
   * Expands ${NAME} in every string. It runs after parsing, so that the content of a variable is never read as YAML.
   */
  substitute(value: unknown, path: ValidationIssue['path'] = []): unknown {
    if (Array.isArray(value)) return value.map((item, index) => this.substitute(item, [...path, index]));
    if (isMapping(value))
      return Object.fromEntries(
        Object.entries(value).map(([key, item]) => [key, this.substitute(item, [...path, key])]),
      );
    if (typeof value !== 'string') return value;
    const seemsIntended = ([, name]: RegExpExecArray): boolean =>
      name === undefined || Object.hasOwn(this.variables, name);
    if (OTHER_PLACEHOLDER.test(value) || [...value.matchAll(LOOSE_VARIABLE)].some(seemsIntended))
      this.likelyMistakes.push({ path, message: 'looks like a variable, but is taken as text. Write ${NAME}' });
    try {
      return expandVariables(value, (name) => this.#get(name));
    } catch (error) {
      if (!(error instanceof VariableError || error instanceof AppError)) throw error;
      this.issues.push({ path, message: error.message });
      return '';
    }
  }

  /** Overwrites settings in `content` with their ROLEGATE_* variables, and returns the variables that were used. */
  overrideSettings(content: unknown): SettingVariable[] {
    if (!isMapping(content)) return [];
    return settingVariables().filter(({ name, path, type }) => {
      const text = this.#get(name) || undefined;
      const [first, second] = path;
      if (text !== undefined && second !== undefined) content[first] ??= {};
      const parent = second === undefined ? content : content[first];
      if (!isMapping(parent)) return false;
      const key = second ?? first;
      const value = text ?? parent[key];
      if (value !== undefined) parent[key] = coerceToType(value, type);
      return text !== undefined;
    });
  }

  /**
   * Warnings about the variables themselves, such as a misspelt name. Call it last, once all variables have been read.
   */
  warnings(): string[] {
    const prefixOf = (name: string): string => name.split('_', 2).join('_');
    const prefixes = new Set(settingVariables().map(({ name }) => prefixOf(name)));
    const unread = Object.keys(this.variables).filter(
      (name) =>
        prefixes.has(prefixOf(name)) && !this.#values.has(name) && !this.#values.has(name.replace(/_FILE$/, '')),
    );
    // Kubernetes sets variables such as ROLEGATE_REDIS_PORT for a service called rolegate-redis. They are not typos.
    const misspelt = unread.filter((name) => !/_(SERVICE_|PORT(_|$))/.test(name));
    return [...this.#variableWarnings, ...misspelt.map((name) => `${name}: is not a setting, and is ignored`)];
  }

  #get(name: string): string | undefined {
    if (!this.#values.has(name)) this.#values.set(name, this.#read(name));
    return this.#values.get(name);
  }

  /** NAME_FILE names a file that holds NAME's value, as Docker and Kubernetes mount secrets. */
  #read(name: string): string | undefined {
    const [value, file] = [name, `${name}_FILE`].map((each) =>
      Object.hasOwn(this.variables, each) ? this.variables[each] : undefined,
    );
    const warn = (message: string): number => this.#variableWarnings.push(`${name}: ${message}`);
    if (value && file) warn(`is used, and ${name}_FILE is ignored. Set only one`);
    if (value && (OTHER_PLACEHOLDER.test(value) || /^\$\{.+\}$/.test(value)))
      warn('holds what looks like another variable, which is taken as text');
    if (value || !file) return value;
    const content = readTextFile(file, `${name}_FILE`).replace(/\n+$/, '');
    // Treating an empty file as an unset variable could open a new, empty database, or turn a key off.
    if (content === '') throw new VariableError(`${name}_FILE names a file that is empty`);
    return content;
  }
}
