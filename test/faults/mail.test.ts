import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { useAuthority } from '../support/certificates.js';
import { listenOnLoopback } from '../support/ports.js';
import { startSmtp } from '../support/smtp.js';
import { useWorld } from '../support/world.js';

const [ours, strangers] = [useAuthority(), useAuthority()];
const world = useWorld({ acme: {}, globex: {} }, { backend: 'sqlite', env: { NODE_EXTRA_CA_CERTS: ours.file } });

const LOGIN = 'rolegate:p%40ss@';
/** Reaches our own server, but is not one of the names that Rolegate takes for loopback. */
const AS_IF_REMOTE = '[::ffff:127.0.0.1]';
const GOOD = ours.issue('IP:127.0.0.1');
const startTls = (certificate) => ({ ...certificate, disabledCommands: [] });
const implicitTls = (certificate) => ({ ...certificate, secure: true });

const useUrl = async (url) => world.gateway.restart(await world.configWith(undefined, { smtp_url: url }));

async function useServer(url, options) {
  const smtp = await startSmtp(options);
  onTestFinished(smtp.stop);
  await useUrl(url.replace('PORT', smtp.port));
  return smtp;
}

let invited = 0;
async function invite(tenant = world.acme) {
  const email = `guest-${invited++}@${tenant.slug}.example`;
  return { email, link: (await tenant.admin.post('/users', { email, role: 'viewer' })).body.data.invite_url };
}

test.each([
  ['smtps', `smtps://${LOGIN}127.0.0.1:PORT`, implicitTls(GOOD)],
  ['STARTTLS', `smtp://${LOGIN}127.0.0.1:PORT`, startTls(GOOD)],
  ['STARTTLS to a name', `smtp://${LOGIN}localhost:PORT`, startTls(ours.issue('DNS:localhost'))],
  [
    'required STARTTLS, despite ignoreTLS',
    `smtp://${LOGIN}127.0.0.1:PORT?requireTLS=true&ignoreTLS=true`,
    startTls(GOOD),
  ],
])('the password and the mail go over TLS with %s', async (_, url, options) => {
  const smtp = await useServer(url, options);
  const { email, link } = await invite();
  expect([link, smtp.logins, smtp.to(email).length]).toEqual([null, [{ secure: true }], 1]);
});

test.each([
  [
    'an unknown authority on smtps',
    `smtps://${LOGIN}127.0.0.1:PORT`,
    implicitTls(strangers.issue('IP:127.0.0.1')),
    'verify',
  ],
  [
    'an unknown authority on STARTTLS',
    `smtp://${LOGIN}127.0.0.1:PORT`,
    startTls(strangers.issue('IP:127.0.0.1')),
    'verify',
  ],
  ['another name on smtps', `smtps://${LOGIN}127.0.0.1:PORT`, implicitTls(ours.issue('DNS:localhost')), 'altnames'],
  ['another name on STARTTLS', `smtp://${LOGIN}127.0.0.1:PORT`, startTls(ours.issue('DNS:localhost')), 'altnames'],
  ['no STARTTLS for a password', `smtp://${LOGIN}${AS_IF_REMOTE}:PORT`, {}, 'STARTTLS'],
  [
    'no STARTTLS for a password, despite ignoreTLS',
    `smtp://${LOGIN}${AS_IF_REMOTE}:PORT?ignoreTLS=true`,
    {},
    'STARTTLS',
  ],
  ['no STARTTLS for requireTLS', 'smtp://127.0.0.1:PORT?requireTLS=true', { authOptional: true }, 'STARTTLS'],
])('with %s nothing is sent, the link is handed back and the log says why', async (_, url, options, reason) => {
  const smtp = await useServer(url, options);
  const { email, link } = await invite();
  expect([link, smtp.logins, smtp.to(email)]).toEqual([expect.stringContaining('/invite?token='), [], []]);
  await expect.poll(world.gateway.logs, { timeout: 20_000 }).toMatch(new RegExp(`${reason}.*could not send mail`));
  expect(world.gateway.logs()).not.toMatch(/p(@|%40)ss/);
});

test('ignoreTLS reaches a local relay whose certificate nobody vouches for', async () => {
  const options = { ...startTls(strangers.issue('DNS:localhost')), authOptional: true };
  const smtp = await useServer('smtp://127.0.0.1:PORT?ignoreTLS=true&name=gate.example', options);
  expect(smtp.to((await invite()).email)).toMatchObject([{ greetedAs: 'gate.example' }]);
});

test('a server that never finishes its answer is hung up on, so that no mail follows a link handed back', async () => {
  const server = createServer((socket) => {
    const drip = setInterval(() => socket.write('250-wait\r\n'), 500);
    socket.on('error', () => undefined).on('close', () => clearInterval(drip));
    socket.resume().write('220 ready\r\n');
  });
  onTestFinished(() => void server.close());
  await useUrl(`smtp://127.0.0.1:${await listenOnLoopback(server)}`);
  const [[socket], { link }] = await Promise.all([once(server, 'connection'), invite()]);
  expect(link).toContain('/invite?token=');
  await expect.poll(() => socket.closed, { timeout: 20_000 }).toBe(true);
});

test("past 1,000 mails in an hour a tenant's links are handed back, and another tenant's are mailed", async () => {
  const smtp = await useServer(`smtp://${LOGIN}127.0.0.1:PORT`);
  const links = [];
  for (let round = 0; round < 21; round++) {
    const emails = Array.from({ length: 50 }, (_, index) => `many-${round}-${index}@globex.example`);
    const { data } = (await world.globex.admin.post('/invites', { emails, role: 'viewer' })).body;
    links.push(...data.map(({ invite_url }) => invite_url));
  }
  expect([smtp.logins.length, links.filter((link) => link !== null).length]).toEqual([1000, 50]);
  expect((await invite()).link).toBe(null);
}, 180_000);
