// Reads the public surface of a built checkout. The same code reads a release and today's product.
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { auditEventTypes, SOURCE_OPTIONS } from './audit-events.mjs';
import { readDeclarations, readJson } from './files.mjs';

const PRINT_COMMANDS = fileURLToPath(new URL('print-commands.mjs', import.meta.url));

/** Such as `exports["./client"]["types"]`. The file behind each may move. */
function entryPoints(path, target) {
  if (target === null) return [];
  if (typeof target === 'string') return [path];
  return Object.entries(target).flatMap(([key, inner]) => entryPoints(`${path}["${key}"]`, inner));
}

const membersOf = (holder, prefix = '') =>
  Object.entries(holder).map(([name, value]) => `${prefix}${name} (${typeof value})`);

export function readProduct(root) {
  const load = createRequire(join(root, 'package.json'));
  const { bin, exports } = readJson(root, 'package.json');
  const commands = JSON.parse(execFileSync(process.execPath, [PRINT_COMMANDS, join(root, bin.rolegate)]));
  const client = load('rolegate/client');
  const refusals = {
    ...load('./dist/signin/refusals.js').SIGN_IN_REFUSALS,
    ...load('./dist/signin/oidc/refusals.js').OIDC_REFUSALS,
    ...load('./dist/signin/saml/refusals.js').SAML_REFUSALS,
    ...load('./dist/people/sign-in/refusals.js').ADMISSION_REFUSALS,
  };
  const variables = load('./dist/config/environment.js').settingVariables();
  const sources = ts.sys.readDirectory(join(root, 'src'), ['.ts', '.tsx']);
  return {
    openapi: readJson(root, 'docs/openapi.json'),
    config: readJson(root, 'config/rolegate.schema.json'),
    client: readDeclarations(root, 'dist/client'),
    commands,
    names: {
      package: [...entryPoints('bin', bin), ...entryPoints('exports', exports)],
      'client export': [
        ...membersOf(client),
        ...membersOf(client.createClient({ url: 'https://rolegate.example', key: 'unused' }), 'createClient().'),
      ],
      variable: variables.map(({ name, path }) => `${name} (${path.join('.')})`),
      permission: load('./dist/access/permissions.js').BUILT_IN_PERMISSIONS.map(({ key }) => key),
      'refusal reason': Object.keys(refusals),
      'webhook event': [...load('./dist/tenants/webhooks/webhook-schema.js').WEBHOOK_EVENTS],
      'audit event': auditEventTypes(ts.createProgram(sources, SOURCE_OPTIONS)),
    },
  };
}
