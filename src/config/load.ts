// Reads the config file and the environment. It makes no network call and writes nothing.
import { isIPv6 } from 'node:net';
import { dirname, resolve } from 'node:path';
import type { Settings } from '../platform/settings.js';
import { describeMistake, validate, type Mistake } from '../platform/validation.js';
import { FileError, readYamlFile } from '../platform/yaml-file.js';
import type { DeclaredApp } from '../tenants/app-schema.js';
import { isMapping, overrideSettings, substitute } from './environment.js';
import { Inspection, type DeclaredTenant } from './inspect.js';
import { configSchema } from './schema.js';

const LISTS = ['tenants', 'apps'] as const;
export type FileList = (typeof LISTS)[number];

export interface Config {
  readonly settings: Settings;
  /** False when no file was given. Nothing that an earlier file declared is then taken out of service. */
  readonly hasFile: boolean;
  /** The lists that the file leaves out, as one that was cut short does. An empty list is not left out. */
  readonly omitted: readonly FileList[];
  readonly apps: readonly DeclaredApp[];
  readonly tenants: readonly DeclaredTenant[];
  readonly warnings: readonly string[];
}

function originOf({ host, port }: Settings['listen']): string {
  if (host === '0.0.0.0' || host === '::') return `http://127.0.0.1:${port}`;
  return `http://${isIPv6(host) ? `[${host}]` : host}:${port}`;
}

/** Throws a `FileError` that lists the mistakes. */
export function loadConfig(path: string | undefined, environment: NodeJS.ProcessEnv): Config {
  const file = path === undefined ? { content: {}, locate: describeMistake } : readYamlFile(path);
  // Starting on the defaults would open a new, empty database in place of the one that the file named.
  if (path !== undefined && isMapping(file.content) && Object.keys(file.content).length === 0) {
    const message = 'the file has no settings. Restore it, or remove it to run on the defaults and the environment';
    throw new FileError([file.locate({ path: [], message })]);
  }
  const unset: Mistake[] = [];
  const content = substitute(file.content, environment, unset);
  const variables = overrideSettings(content, environment);
  const variableAt = (mistake: Mistake): string | undefined =>
    variables.find((variable) => variable.path.every((part, index) => part === mistake.path[index]))?.name;
  const locate = (mistake: Mistake): string => {
    const variable = variableAt(mistake);
    return variable === undefined ? file.locate(mistake) : `${variable}: ${mistake.message}`;
  };

  const result = validate(configSchema, content);
  const missing = unset.filter((mistake) => variableAt(mistake) === undefined);
  const malformed = ('mistakes' in result ? result.mistakes : []).filter(
    (mistake) => !missing.some((each) => each.path.join() === mistake.path.join()),
  );
  if ('mistakes' in result || missing.length > 0) throw new FileError([...missing, ...malformed].map(locate));

  const { apps, tenants, ...given } = result.value;
  const address = given.public_url ?? originOf(given.listen);
  if (!URL.canParse(address))
    throw new FileError([locate({ path: ['listen', 'host'], message: 'must be a host name or an address' })]);
  const folder = path === undefined ? '.' : dirname(path);
  const settings = { ...given, public_url: new URL(address).origin, data_dir: resolve(folder, given.data_dir) };
  const inspection = new Inspection({ ...settings, apps, tenants }, folder);
  if (inspection.mistakes.length > 0) throw new FileError(inspection.mistakes.map(locate));
  return {
    settings,
    hasFile: path !== undefined,
    omitted: LISTS.filter((list) => isMapping(content) && !(list in content)),
    apps,
    tenants: inspection.tenants,
    warnings: inspection.warnings.map(locate),
  };
}
