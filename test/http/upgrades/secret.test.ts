import { expect, test } from 'vitest';
import { Keyring } from '../../../src/platform/crypto/keyring.js';
import { ALL_TABLES } from '../../../src/store/tables/index.js';
import { secretFor } from '../../support/gateway.js';
import { expectLocalSignIn, expectSoundChain, observe, startDeployment } from './deployment.js';

const [OLD, NEW, THIRD] = ['old', 'new', 'third'].map(secretFor);
const SLOW = { timeout: 180_000 };

/** Every column is searched, so that a protected value outside a `sealed` column is found too. */
async function columnsUnder(gateway, secret) {
  const { keyId } = new Keyring(secret);
  const found = new Set();
  for (const { name } of ALL_TABLES) {
    for (const row of await gateway.sql(`SELECT * FROM ${name}`)) {
      for (const [key, value] of Object.entries(row)) if (String(value).includes(keyId)) found.add(`${name}.${key}`);
    }
  }
  return [...found].sort();
}

test('a rotation beside running nodes keeps every secret and the chain', SLOW, async () => {
  const deployment = await startDeployment({ secret: OLD });
  const { gateway, acme, config, seen } = deployment;
  const withSecrets = (secret, ...previous_secrets) => ({ ...config, secret, previous_secrets });
  const refusal = async (...secrets) => {
    await gateway.writeConfig(withSecrets(...secrets));
    return (await gateway.cli('secret', 'rotate')).stderr;
  };
  const protectedColumns = await columnsUnder(gateway, OLD);
  expect(protectedColumns).toEqual([
    'connections.client_secret',
    'factors.totp_secret',
    'installation.audit_head',
    'installation.key_id',
    'oidc_signing_keys.private_jwk',
    'saml_keys.private_key',
    'sessions.logout_hint',
    'tenants.audit_mac',
    'webhooks.secret',
  ]);
  expect(await refusal(OLD)).toBe(
    'Give the new secret as `secret` and the old one in `previous_secrets`, then run this again.\n',
  );
  await expect(gateway.restart(withSecrets(NEW))).rejects.toThrow(
    '`secret` is not the one that this database was set up with. Restore it, or list it in `previous_secrets`.',
  );

  await gateway.restart(withSecrets(NEW, OLD));
  expect(await refusal(OLD)).toMatch(/^A rotation of `secret` has begun, and the new secret is missing\./);
  expect(await refusal(THIRD, NEW, OLD)).toMatch(/^Another rotation of `secret` has not ended\./);

  await gateway.writeConfig(withSecrets(NEW, OLD));
  let result;
  const rotation = gateway.cli('secret', 'rotate').then((ended) => (result = ended));
  for (let count = 0; !result && count < 2000; count++) {
    expect((await acme.admin.patch(`/users/${seen.users[0].id}`, { role: 'admin', reason: `${count}` })).status).toBe(
      200,
    );
  }
  expect(await rotation).toMatchObject({ code: 0, stderr: '' });
  expect(await columnsUnder(gateway, OLD)).toEqual([]);
  expect(await columnsUnder(gateway, NEW)).toEqual(protectedColumns);
  expect(await observe(gateway, deployment)).toEqual(seen);
  expect((await gateway.cli('secret', 'rotate')).stdout).toMatch(/^Moved 0 stored secrets and 0 audit heads/);

  await gateway.restart(withSecrets(NEW));
  expect(await observe(gateway, deployment)).toEqual({ ...seen, session: { active: false } });
  expect((await acme.signIn('bo')).role).toBe('analyst');
  await expectLocalSignIn(gateway, deployment);
  for (const slug of ['acme', 'globex']) await expectSoundChain(gateway, slug);
});

test('a rotation vouches for no forged head, and a node that missed it spoils no chain', SLOW, async () => {
  const { gateway, acme, config } = await startDeployment({ secret: OLD });
  const globex = "(SELECT id FROM tenants WHERE slug = 'globex')";
  await gateway.sql(`DELETE FROM audit_events WHERE tenant_id = ${globex} AND sequence > 1`);
  const [{ hash }] = await gateway.sql(`SELECT hash FROM audit_events WHERE tenant_id = ${globex}`);
  await gateway.sql("UPDATE tenants SET audit_sequence = 1, audit_hash = ? WHERE slug = 'globex'", [hash]);
  await gateway.sql("UPDATE webhooks SET secret = 'damaged'");
  const [{ instance }] = await gateway.sql('SELECT instance FROM webhooks');

  await gateway.writeConfig({ ...config, secret: NEW, previous_secrets: [OLD] });
  expect(await gateway.cli('secret', 'rotate')).toMatchObject({
    code: 1,
    stderr:
      `No secret opens webhooks.secret of ${instance}. It was left as it is.\n` +
      'The audit chain of globex has a head that no secret vouches for. It was left as it is.\n',
  });
  expect((await gateway.cli('audit', 'verify', '--tenant', 'globex')).stderr).toBe(
    'The chain up to event 1 was rewritten or cut short by someone without the secret.\n',
  );

  const invite = () => acme.admin.post('/users', { email: 'gus@acme.example', role: 'viewer' });
  expect(await invite()).toMatchObject({ status: 503, body: { code: 'secret_rotated' } });
  await gateway.restart({ ...config, secret: NEW });
  expect((await invite()).status).toBe(201);
  await expectSoundChain(gateway);
});

test('a database under a secret that 1.0.0 took as text opens, until it is rotated to the variable', SLOW, async () => {
  const written = '${THE_SECRET_FROM_THE_ENVIRONMENT:-change-me}';
  const deployment = await startDeployment(
    { secret: `$${written}` },
    { env: { THE_SECRET_FROM_THE_ENVIRONMENT: NEW } },
  );
  const { gateway, config, seen } = deployment;
  await gateway.restart({ ...config, secret: written });
  expect(await observe(gateway, deployment)).toEqual(seen);
  expect((await gateway.cli('doctor')).stdout).toMatch(/warn +database: .*rolegate secret rotate/);

  expect((await gateway.cli('secret', 'rotate')).code).toBe(0);
  expect(await columnsUnder(gateway, written)).toEqual([]);
  await gateway.restart();
  expect(await deployment.acme.session(deployment.session)).toEqual({ active: false });
  await expectLocalSignIn(gateway, deployment);
});
