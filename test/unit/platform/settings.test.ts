import { expect, test } from 'vitest';
import { settingsSchema } from '../../../src/platform/settings/settings.js';
import { validate } from '../../../src/platform/validation.js';

const LONG = 'x'.repeat(32);

test.each([
  ['smtp_url', 'smtp://user:pass@mail.invalid?requireTLS=false', 'takes only'],
  ['smtp_url', 'smtps://mail.invalid?tls.rejectUnauthorized=false', 'takes only'],
  ['smtp_url', 'smtp://mail.invalid?logger=true&debug=true', 'takes only'],
  ['smtp_url', 'smtp:mail.invalid', 'must be a URL'],
  ['smtp_url', 'smtp://user:12/34@mail.invalid', 'Percent-encode'],
  ['smtp_url', 'smtp://user:12#34@mail.invalid', 'Percent-encode'],
  ['allow_private_hosts', ['https://sts.invalid'], 'no scheme, port'],
  ['allow_private_hosts', ['sts.invalid:8443'], 'no scheme, port'],
  ['allow_private_hosts', ['*.invalid'], 'no scheme, port'],
  ['allow_private_hosts', ['10.0.0.0/33'], 'no scheme, port'],
  ['dns_servers', ['dns.invalid'], 'must be an IP address'],
  ['dns_servers', ['192.0.2.1:70000'], 'must be an IP address'],
  ['metrics_key', `${LONG} y`, 'no spaces'],
  ['operator_key', `${LONG}é`, 'no spaces'],
])('%s refuses %s', (name, value, words) => {
  expect(validate(settingsSchema, { [name]: value }).issues).toMatchObject([
    { message: expect.stringContaining(words) },
  ]);
});

test.each([
  ['smtp_url', 'smtp://user:p%2Fss@mail.invalid:587/?requireTLS=true&name=gate.invalid'],
  ['allow_private_hosts', ['sts', 'my_service', 'STS.corp.invalid', '10.0.0.0/8', '0.0.0.0/0', '::1', 'fd00::/8']],
  ['dns_servers', ['192.0.2.1', '192.0.2.1:5353', '2001:db8::1', '[2001:db8::1]:53']],
])('%s takes %s', (name, value) => {
  expect(validate(settingsSchema, { [name]: value }).value[name]).toEqual(value);
});
