// A real SMTP server on loopback that keeps what it is sent.
import { once } from 'node:events';
import { SMTPServer } from 'smtp-server';
import { vi } from 'vitest';

function decodeBody(head, body) {
  if (/^content-transfer-encoding: base64/im.test(head)) return Buffer.from(body, 'base64').toString();
  if (!/^content-transfer-encoding: quoted-printable/im.test(head)) return body;
  const bytes = body
    .replace(/=\r\n/g, '')
    .replace(/=([0-9A-F]{2})/g, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
  return Buffer.from(bytes, 'latin1').toString();
}

/** It wants a password, and refuses addresses that begin with "bounce". `options` are smtp-server's. */
export async function startSmtp(options = {}) {
  const [mails, logins] = [[], []];
  const server = new SMTPServer({
    disabledCommands: ['STARTTLS'],
    allowInsecureAuth: true,
    disableReverseLookup: true,
    closeTimeout: 100,
    onAuth({ username, password }, { secure }, done) {
      logins.push({ secure });
      done(password === 'p@ss' ? null : new Error('Wrong password'), { user: username });
    },
    onRcptTo: ({ address }, _session, done) => done(address.startsWith('bounce') ? new Error('No mailbox') : null),
    async onData(stream, { envelope, hostNameAppearsAs: greetedAs }, done) {
      const raw = Buffer.concat(await stream.toArray()).toString();
      const split = raw.indexOf('\r\n\r\n');
      const head = raw.slice(0, split);
      const text = decodeBody(head, raw.slice(split + 4));
      mails.push({
        to: envelope.rcptTo.map(({ address }) => address),
        greetedAs,
        head,
        text,
        link: /http\S+/.exec(text)?.[0],
      });
      done();
    },
    ...options,
  });
  server.on('error', () => undefined);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const to = (address) => mails.filter((mail) => mail.to.includes(address));
  const { port } = server.server.address();
  return {
    url: `smtp://rolegate:p%40ss@127.0.0.1:${port}`,
    port,
    logins,
    to,
    /** Waits for the address's `count`th mail. */
    mail: (address, count = 1) => vi.waitUntil(() => to(address)[count - 1], { timeout: 20_000 }),
    stop: () => new Promise((resolve) => server.close(resolve)),
  };
}
