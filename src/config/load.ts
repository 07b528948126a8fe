// The config module reads the operator's config file and applies it to the database. `schema.ts` defines the file,
// `environment.ts` and `variables.ts` bring in environment variables, and `inspect.ts` and `likely-mistakes.ts` find
// errors and warnings. `apply.ts` writes the tenants and apps to the database, and `revision.ts` keeps an older file
// from overwriting a newer one.
// Start with `loadConfig` here, which makes no network call and writes nothing, and then read `apply.ts`.
import { isIPv6 } from 'node:net';
import { dirname, resolve } from 'node:path';
import { resolveTlsFiles } from '../platform/settings/database-url.js';
import type { Settings } from '../platform/settings/settings.js';
import { describeIssue, validate, type ValidationIssue } from '../platform/validation.js';
import { FileError, describeFirstFew, readYamlFile } from '../platform/files/yaml-file.js';
import type { DeclaredApp } from '../tenants/apps/app-schema.js';
import { Environment, isMapping } from './environment.js';
import { Inspection, type DeclaredTenant } from './inspect.js';
import { configSchema } from './schema.js';
import { likelyTextMistakes } from './likely-mistakes.js';
import { expandAsRelease1 } from './variables.js';

const LISTS = ['tenants', 'apps'] as const;
export type FileList = (typeof LISTS)[number];

export interface Config {
  readonly settings: Settings;
  /** False when no file was given. Nothing that an earlier file declared is then taken out of service. */
  readonly hasFile: boolean;
  /**
   * The top-level lists that the file does not have at all, as happens when it is truncated. `tenants: []` does not
   * count as omitted.
   */
  readonly omitted: readonly FileList[];
  readonly apps: readonly DeclaredApp[];
  readonly tenants: readonly DeclaredTenant[];
  readonly warnings: readonly string[];
}

function originOf({ host, port }: Settings['listen']): string {
  if (host === '0.0.0.0' || host === '::') return `http://127.0.0.1:${port}`;
  return `http://${isIPv6(host) ? `[${host}]` : host}:${port}`;
}

function proxyWarnings({ outbound_proxy }: Settings, variables: NodeJS.ProcessEnv): string[] {
  const name = ['HTTPS_PROXY', 'https_proxy'].find((each) => variables[each]);
  if (name === undefined || outbound_proxy !== undefined) return [];
  return [`${name} is set, but Rolegate does not read it. To use that proxy, write outbound_proxy: \${${name}}`];
}

/** Throws a `FileError` that lists the validation issues. */
export function loadConfig(path: string | undefined, variables: NodeJS.ProcessEnv): Config {
  const file =
    path === undefined ? { content: {}, locate: describeIssue, warnings: [] } : readYamlFile(path, configSchema);
  // Starting on the defaults would open a new, empty database instead of the one that the file named.
  if (path !== undefined && isMapping(file.content) && Object.keys(file.content).length === 0) {
    const message = 'the file has no settings. Restore it, or remove it to run on the defaults and the environment';
    throw new FileError([file.locate({ path: [], message })]);
  }
  const environment = new Environment(variables);
  const content = environment.substitute(file.content);
  const overrides = environment.overrideSettings(content);
  const variableAt = (issue: ValidationIssue): string | undefined =>
    overrides.find((variable) => variable.path.every((part, index) => part === issue.path[index]))?.name;
  const isNotOverridden = (issue: ValidationIssue): boolean => variableAt(issue) === undefined;
  const locate = (issue: ValidationIssue): string => {
    const variable = variableAt(issue);
    return variable === undefined ? file.locate(issue) : `${variable}: ${issue.message}`;
  };

  const result = validate(configSchema, content);
  const unexpanded = environment.issues.filter(isNotOverridden);
  const unexpandedPaths = new Set(unexpanded.map((each) => each.path.join()));
  const malformed = ('issues' in result ? result.issues : []).filter((each) => !unexpandedPaths.has(each.path.join()));
  if ('issues' in result || unexpanded.length > 0)
    throw new FileError(describeFirstFew([...unexpanded, ...malformed], locate));

  const { apps, tenants, ...given } = result.value;
  const url = given.public_url ?? originOf(given.listen);
  if (!URL.canParse(url))
    throw new FileError([locate({ path: ['listen', 'host'], message: 'must be a host name or an address' })]);
  const folder = path === undefined ? '.' : dirname(path);
  const public_url = new URL(url).origin;
  const inspection = new Inspection({ ...result.value, public_url }, folder);
  if (inspection.issues.length > 0) throw new FileError(describeFirstFew(inspection.issues, locate));

  const settings: Settings = { ...given, public_url, data_dir: resolve(folder, given.data_dir) };
  settings.database_url &&= resolveTlsFiles(settings.database_url, (each) => resolve(folder, each));
  // Release 1.0.0 did not expand forms such as `${NAME:-default}`, and used the literal text as the secret. The
  // database may still be encrypted with that text, so it is kept in `misread_secret`.
  const rawSecret = isMapping(file.content) ? file.content.secret : undefined;
  const unexpandedSecret = typeof rawSecret === 'string' ? expandAsRelease1(rawSecret, variables) : '';
  if (unexpandedSecret.includes('${') && unexpandedSecret !== given.secret) settings.misread_secret = unexpandedSecret;
  const likelyMistakes = [
    ...environment.likelyMistakes.filter(isNotOverridden),
    ...likelyTextMistakes(result.value),
    ...inspection.warnings,
  ];
  return {
    settings,
    hasFile: path !== undefined,
    omitted: LISTS.filter((list) => isMapping(content) && !(list in content)),
    apps,
    tenants: inspection.tenants,
    warnings: [
      ...file.warnings,
      ...describeFirstFew(likelyMistakes, locate),
      ...environment.warnings(),
      ...proxyWarnings(settings, variables),
    ],
  };
}
