// `rolegate doctor`, against servers that work and servers that do not.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { useServer } from '../../support/apps.js';
import { BACKEND } from '../../support/gateway.js';
import { freePort } from '../../support/ports.js';
import { runCli } from '../../support/processes.js';
import { startSamlProvider } from '../../support/saml-provider.js';
import { startSmtp } from '../../support/smtp.js';
import { useWorld } from '../../support/world.js';

const [smtp, idp, closed] = await Promise.all([startSmtp(), startSamlProvider(), freePort()]);
afterAll(() => Promise.all([smtp.stop(), idp.stop()]));
const fast = useServer((_request, response) => {
  response.setHeader('date', new Date(Date.now() + 3_600_000).toUTCString()).end(idp.metadata());
});
const saml = (id, metadata_url) => ({ id, protocol: 'saml', metadata_url });
const world = useWorld(
  { acme: (provider) => ({ connections: [provider.connection(), saml('saml', `${idp.url}/metadata`)] }) },
  { config: { smtp_url: smtp.url }, nodes: 1 },
);

async function doctor(settings = {}, connections = undefined) {
  await world.gateway.writeConfig(
    await world.configWith(connections && { acme: { connections } }, { smtp_url: smtp.url, ...settings }),
  );
  const { code, stdout, stderr } = await world.gateway.cli('doctor');
  expect(stderr).toBe('');
  return { code, stdout, failures: stdout.split('\n').filter((line) => line.startsWith('FAIL')) };
}

test("a healthy installation passes, with the file's connections and the admins' own", async () => {
  await world.acme.admin.post('/connections', world.provider.connection('made'));
  const { code, stdout } = await doctor();
  const subjects = ['config', 'node', 'database', 'redis', 'smtp', 'proxy'];
  const connections = ['made', 'sso', 'saml'].map((id) => `connection acme/${id}`);
  expect([...stdout.matchAll(/^ok +([^:]+):/gm)].map(([, subject]) => subject)).toEqual([
    ...subjects,
    ...connections,
    'clock',
  ]);
  expect(code).toBe(0);
  await world.acme.admin.delete('/connections/made');
});

test.each([
  [
    'database',
    {
      database_url: `mysql://u:hidden@127.0.0.1:${closed}/d`,
      redis_url: `redis://127.0.0.1:${closed}`,
      secret: 's'.repeat(32),
    },
    'host and port in database_url',
  ],
  ['database', { secret: 'hidden'.repeat(6) }, 'secret'],
  ['redis', { redis_url: `redis://:hidden@127.0.0.1:${closed}` }, 'host and port in redis_url'],
  ['smtp', { smtp_url: smtp.url.replace('p%40ss', 'hidden') }, 'the password in smtp_url'],
  ['smtp', { smtp_url: `${smtp.url}?requireTLS=true` }, 'offers STARTTLS'],
  ['proxy', { outbound_proxy: `http://u:hidden@127.0.0.1:${closed}` }, 'host and port in outbound_proxy'],
  ['connection acme/sso', { allow_private_hosts: [] }, 'allow_private_hosts'],
  ['config', { keep_alive_seconds: 'soon' }, 'keep_alive_seconds'],
])('%s fails with %j, and says what to change', async (subject, settings, advice) => {
  const { code, stdout, failures } = await doctor(settings);
  expect([code, failures.find((line) => line.includes(` ${subject}: `))], stdout).toEqual([
    1,
    expect.stringContaining(advice),
  ]);
  expect(stdout).not.toContain('hidden');
});

test("each provider's fault is its own line", async () => {
  const { provider } = world;
  const { failures } = await doctor({}, [
    provider.connection('down', { issuer: `http://127.0.0.1:${closed}` }),
    provider.connection('renamed', { issuer: provider.issuer.replace('127.0.0.1', 'localhost') }),
    provider.connection('misspelt', { issuer: `${provider.issuer}/realm` }),
    saml('not-metadata', `${provider.issuer}/jwks`),
    saml('fast', fast.url),
  ]);
  expect(failures).toEqual([
    expect.stringMatching(/acme\/down: .*host and port in issuer/),
    expect.stringContaining(`acme/renamed: The provider calls itself ${provider.issuer}`),
    expect.stringMatching(/acme\/misspelt: .*404.*Check issuer/),
    expect.stringMatching(/acme\/not-metadata: .*Check metadata_url/),
    expect.stringMatching(/clock: This machine is 3[56]\d\d seconds behind .*NTP/),
  ]);
});

test('it writes nothing', async () => {
  await world.gateway.stopNodes();
  async function everything() {
    const folder = join(world.gateway.folder, 'data');
    if (BACKEND === 'sqlite')
      return readdirSync(folder).map((name) => [
        name,
        createHash('sha256')
          .update(readFileSync(join(folder, name)))
          .digest('hex'),
      ]);
    const tables = (await world.gateway.sql('SHOW TABLES')).map((row) => `\`${Object.values(row)[0]}\``);
    return world.gateway.sql(`CHECKSUM TABLE ${tables.join()}`);
  }
  const before = await everything();
  expect((await doctor({ revision: 9 }, [world.provider.connection('new')])).code).toBe(0);
  expect(await everything()).toEqual(before);

  const file = join(world.gateway.folder, 'unused.yaml');
  writeFileSync(file, 'data_dir: ./unused');
  expect(await runCli(['doctor', '--config', file])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('will create'),
  });
  expect(existsSync(join(world.gateway.folder, 'unused'))).toBe(false);
});
