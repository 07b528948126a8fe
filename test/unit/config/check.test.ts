import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { loadConfig } from '../../../src/config/load.js';
import { secretFor } from '../../support/backends.js';
import { runCli } from '../../support/processes.js';

const folder = mkdtempSync(join(tmpdir(), 'rolegate-test-'));
afterAll(() => rmSync(folder, { recursive: true }));
const file = join(folder, 'c.yaml');
const example = readFileSync('config/rolegate.example.yaml', 'utf8');
const env = Object.fromEntries(
  ['WIKI_KEY', 'OKTA_SECRET', 'SCIM_TOKEN', 'OPS_KEY'].map((name) => [name, secretFor(name)]),
);

function load(content, environment = env) {
  writeFileSync(file, content);
  return loadConfig(file, environment);
}

describe('rolegate config check', () => {
  test('passes the example, and writes nothing', async () => {
    writeFileSync(file, example);
    expect(await runCli(['config', 'check', '--config', file], { env })).toMatchObject({
      code: 0,
      stdout: 'The config is valid: 1 tenant, 1 app.\n',
    });
    expect(readdirSync(folder)).toEqual(['c.yaml']);
  });

  test('names the line and the cause of each mistake', async () => {
    writeFileSync(file, 'listen:\n  port: eighty\ntenants:\n  - slug: acme\n    defualt_role: viewer\n');
    expect(await runCli(['config', 'check', '--config', 'c.yaml'], { cwd: folder })).toMatchObject({
      code: 1,
      stderr: 'c.yaml:2: listen.port: must be a number\nc.yaml:5: tenants.0.defualt_role: is not a known key\n',
    });
  });
});

const tenant = (lines) => `tenants:\n  - slug: acme\n    ${lines}`;
const key = secretFor('key');

test.each([
  ['public_url: http://sso.acme.example', ':1: public_url: must use https'],
  ['public_url: https://acme.example/sso', ':1: public_url: must be an origin'],
  ['public_url: nonsense', ':1: public_url: must be an http or https URL'],
  ['listen: { host: 10.0.0.1 }', 'public_url: is required, with https'],
  ['database_url: mysql://db/rolegate', 'secret: is required with database_url'],
  ['secret: short', ':1: secret: must be 32 characters or more'],
  ['\nsecret: ${UNSET}', ':2: secret: the environment variable UNSET is not set'],
  ['cookie_domain: other.example', ':1: cookie_domain: must be 127.0.0.1 or a domain above it'],
  ['a: 1\na: 2', ':2: Map keys must be unique'],
  ['tenants:\n\t- slug: a', ':2: Tabs are not allowed'],
  ['data_dir:\u00a0./data\nlog_level: info', ':1: Tabs are not allowed here, nor no-break spaces'],
  ['- a list', ':1: must be a mapping'],
  [tenant('default_role: root'), ':3: tenants.0.default_role: there is no role "root"'],
  [tenant('role_set: steps'), ':3: tenants.0.role_set: must be a path, or one of'],
  [tenant('role_set: ./missing.yaml'), 'there is no such file'],
  [
    tenant('rules: [{ group: A, domain: a.example, role: admin }]'),
    ':3: tenants.0.rules.0: a rule needs exactly one of',
  ],
  [tenant('rules: [{ group: A, role: viewer, scope: qa }]'), 'rules.0.scope: there is no scope "qa"'],
  [
    tenant('scopes: [{ id: qa }]\n    rules: [{ group: A, role: admin, scope: qa }]'),
    ':4: tenants.0.rules.0.role: the role "admin" applies to the whole tenant',
  ],
  [tenant('connections: [{ id: a, protocol: ldap }]'), 'connections.0.protocol: must be oidc or saml'],
  [tenant(`directories: [{ id: a, token: ${key}, connection: okta }]`), 'there is no connection "okta"'],
  [
    tenant(`directories: [{ id: a, token: ${key} }]\n    admin_keys: [{ id: a, key: ${key}, role: admin }]`),
    'is used twice',
  ],
  [
    tenant('domains: [a.example]\n  - { slug: b, domains: [A.example] }'),
    ':4: tenants.1.domains.0: "a.example" is declared twice',
  ],
])('%j is refused', (content, message) => expect(() => load(content)).toThrow(message));

test('a mistake never quotes a secret', () => {
  for (const content of [
    `secret: "${key}`,
    `secret: ${key}: x`,
    `secret: *${key}`,
    `secret: !${key}`,
    `database_url: postgres://u:${key}@db/x`,
  ]) {
    expect(() => load(content)).toThrow(expect.objectContaining({ message: expect.not.stringContaining(key) }));
  }
});

test('a role set names its own mistakes by line', () => {
  writeFileSync(
    join(folder, 'set.yaml'),
    'roles:\n  - id: boss\n  - { id: a, inherits: [b], permissions: [nope] }\n  - { id: b, inherits: [a, boss] }\n',
  );
  const messages = [
    'set.yaml:3: roles.1.permissions.0: there is no permission "nope"',
    'would inherit itself',
    'set.yaml:4: roles.2.inherits.1: the owner role cannot be inherited',
  ];
  for (const message of messages) expect(() => load(tenant('role_set: ./set.yaml'))).toThrow(message);
});

test('variables win over the file, and their values are never read as YAML', () => {
  const variables = {
    ROLEGATE_LISTEN_PORT: '9',
    ROLEGATE_ALLOW_PRIVATE_HOSTS: 'a, b',
    SECRET: `${key}: #"`,
    IDLE: '60',
  };
  expect(
    load('listen: { port: 1 }\nsecret: ${SECRET}\nsession:\n  idle_seconds: ${IDLE}', variables).settings,
  ).toMatchObject({
    public_url: 'http://127.0.0.1:9',
    allow_private_hosts: ['a', 'b'],
    secret: variables.SECRET,
    session: { idle_seconds: 60 },
  });
  expect(() => loadConfig(undefined, { ROLEGATE_LISTEN_PORT: 'x' })).toThrow('ROLEGATE_LISTEN_PORT: must be a number');
});

describe('a file as people save it', () => {
  const text = example.replace('name: Acme', 'name: Åcme');
  const utf16 = Buffer.from(`\uFEFF${text}`, 'utf16le');

  test.each([
    ['a byte-order mark', `\uFEFF${text}`],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['UTF-16', utf16],
    ['big-endian UTF-16', Buffer.from(utf16).swap16()],
    ['UTF-16 with no mark', utf16.subarray(2)],
  ])('reads the same with %s', (_name, content) => expect(load(content)).toEqual(load(text)));

  test('in a legacy code page is refused, not guessed at', () => {
    expect(() => load(Buffer.from(tenant('name: Åcme'), 'latin1'))).toThrow(
      'Line 3 is not valid UTF-8. Save the file as UTF-8.',
    );
  });
});
