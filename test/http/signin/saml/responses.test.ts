// Each check on a SAML response, with its exact reason.
import { describe, expect, test } from 'vitest';
import { Browser } from '../../../support/browser.js';
import { base64, newSamlKey, ownCertificate, postToAcs } from '../../../support/saml-provider.js';
import { useSamlWorld } from '../../../support/saml-world.js';

const { idp, world, acme, signIn, trace, baseOf } = await useSamlWorld((provider) => [
  provider.connection(),
  provider.connection('other'),
  provider.connection('legacy', { allow_sha1: true }),
  provider.connection('sealed', { encrypted_assertions: true }),
  provider.connection('tile', { allow_unsolicited: true }),
]);
const stranger = await newSamlKey();
const ada = { nameId: 'ada@acme.example' };
const ELSEWHERE = 'https://elsewhere.example/saml';
const ASSERTION = /<saml:Assertion .*<\/saml:Assertion>/s;
const SIGNATURE = /<Signature .*<\/Signature>/s;

const before = (pattern, replacement) => ({ beforeSigning: (xml) => xml.replace(pattern, replacement) });
const after = (pattern, replacement) => ({ afterSigning: (xml) => xml.replace(pattern, replacement) });
const forgedFrom = (assertion) => assertion.replace(SIGNATURE, '').replace('eve@', 'ada@').replace(' ID="_', ' ID="_x');
const inside = (outer, inner) => outer.replace('</saml:Assertion>', `<saml:Advice>${inner}</saml:Advice>$&`);

test.each([[['assertion']], [['response']], [['assertion', 'response']]])(
  'a signature on %j is enough',
  async (signs) => {
    const { page, user } = await signIn('ada', { signs }, { query: '?return_to=/console/users' });
    expect([user.email, page.location]).toEqual(['ada@acme.example', `${world.gateway.url}/console/users`]);
  },
);

test.each([
  ['no signature', { signs: [] }, 'no_signature'],
  ['an altered assertion', after('eve@', 'ada@'), 'bad_signature'],
  ['an altered response', { signs: ['response'], ...after('eve@', 'ada@') }, 'bad_signature'],
  ["a stranger's key", { key: stranger }, 'bad_signature'],
  ["a stranger's unnamed key", { key: stranger, keyInfo: false }, 'bad_signature'],
  [
    "a stranger's key under the provider's certificate",
    { key: { ...stranger, certificate: idp.key.certificate } },
    'bad_signature',
  ],
  ['a second assertion first', after(ASSERTION, (real) => forgedFrom(real) + real), 'multiple_assertions'],
  ['a second assertion last', after(ASSERTION, (real) => real + forgedFrom(real)), 'multiple_assertions'],
  [
    'an assertion wrapped in a forged one',
    after(ASSERTION, (real) => inside(forgedFrom(real), real)),
    'multiple_assertions',
  ],
  [
    'an assertion moved into Extensions',
    after(ASSERTION, '<samlp:Extensions>$&</samlp:Extensions>'),
    'multiple_assertions',
  ],
  [
    'a signature moved to a forged assertion',
    after(ASSERTION, (real) => real.replace(' ID="_', ' ID="_x')),
    'bad_signature',
  ],
  [
    'a comment inside the NameID',
    { nameId: 'ada@acme.example.evil.example', ...after('.evil', '<!---->.evil') },
    'comment_in_message',
  ],
  ['an instruction inside the NameID', after('eve@', '<?x eve?>@'), 'comment_in_message'],
  ['a wrong issuer', { issuer: ELSEWHERE }, 'wrong_issuer'],
  ['a wrong issuer on the response alone', after(idp.entityId, ELSEWHERE), 'wrong_issuer'],
  ['a wrong audience', { audience: ELSEWHERE }, 'wrong_audience'],
  ['no audience', before(/<saml:AudienceRestriction>.*Restriction>/, ''), 'wrong_audience'],
  ['a wrong recipient', { recipient: ELSEWHERE }, 'wrong_recipient'],
  ['a wrong destination', { destination: ELSEWHERE }, 'wrong_destination'],
  ['a wrong signed destination', { destination: ELSEWHERE, signs: ['response'] }, 'wrong_destination'],
  ['expiry', { notBefore: -900, notAfter: -180 }, 'expired'],
  [
    'an issue time two days ago',
    before(/IssueInstant="[^"]*"/, `IssueInstant="${new Date(Date.now() - 2 * 864e5).toISOString()}"`),
    'expired',
  ],
  ['no end', before(/NotOnOrAfter="[^"]*"/g, ''), 'malformed_message'],
  ['an end that is no time', before(/NotOnOrAfter="[^"]*"/, 'NotOnOrAfter="soon"'), 'malformed_message'],
  ['a failure status beside an assertion', { status: 'Responder' }, 'provider_error'],
  ['no subject', before(/<saml:Subject>.*<\/saml:Subject>/s, ''), 'no_bearer_confirmation'],
  ['attributes alone', before(/<saml:AuthnStatement.*<\/saml:AuthnStatement>/s, ''), 'malformed_message'],
  ['another confirmation method', before('cm:bearer', 'cm:holder-of-key'), 'no_bearer_confirmation'],
  ['an unknown request', { requestId: '_unknown' }, 'wrong_state'],
  ['a request named by unsigned content alone', before(/InResponseTo="[^"]*"/, ''), 'wrong_request'],
  ['no request, though one was relayed', { requestId: null }, 'wrong_request'],
  ['a SHA-1 signature', { hash: 'sha1' }, 'unsupported_algorithm'],
  ['a SHA-1 digest', { digest: 'sha1' }, 'unsupported_algorithm'],
  ['HMAC', after('xmldsig-more#rsa-sha256', 'xmldsig-more#hmac-sha256'), 'unsupported_algorithm'],
  ['encryption that was not agreed', { encryptTo: stranger.certificate }, 'wrong_encryption'],
  ['a DTD', after(/^/, '<!DOCTYPE r [<!ENTITY a "b">]>'), 'malformed_message'],
  ['deep nesting', after('<samlp:Status>', `${'<a>'.repeat(5000)}${'</a>'.repeat(5000)}$&`), 'malformed_message'],
  ['too many elements', after('<samlp:Status>', `${'<a/>'.repeat(20_000)}$&`), 'malformed_message'],
  ['too many elements for its size', after('<samlp:Status>', `${'<a/>'.repeat(1000)}$&`), 'malformed_message'],
  ['an oversized signature', after('<Transforms>', `$&${'<Transform/>'.repeat(50)}`), 'malformed_message'],
  ['a missing end', after('</samlp:Response>', ''), 'malformed_message'],
  ['a second root', after(/$/, '<a/>'), 'malformed_message'],
])('a response is refused for %s', async (_, said, reason) => {
  const { page, session } = await signIn('eve', said);
  expect([page.reason, Math.floor(page.status / 100), session]).toEqual([reason, 4, undefined]);
  expect((await acme.admin.get('/users?email=eve@acme.example')).body.data).toEqual([]);
});

test('the trace says what was expected and received, and holds no assertion', async () => {
  const traced = JSON.stringify(await trace((await signIn('ada', { audience: ELSEWHERE })).page));
  expect(traced).toContain(`"expected":"${baseOf()}/metadata"`);
  expect(traced).toContain(`"received":"${ELSEWHERE}"`);
  expect(traced + world.gateway.logs()).not.toMatch(/saml:Assertion|PHNhbWxw/);
});

test('a clock two seconds ahead is accepted, and one an hour ahead is shown', async () => {
  expect((await signIn('ada', { notBefore: 2 })).role).toBe('viewer');
  const { page } = await signIn('ada', { notBefore: 3600, notAfter: 3900 });
  expect(page.reason).toBe('not_yet_valid');
  expect(JSON.stringify(await trace(page))).toMatch(/3[56]\d\d seconds ahead/);
});

test('a signed response may be the only one to name the request', async () => {
  expect((await signIn('ada', { signs: ['response'], ...before(/InResponseTo="[^"]*"/, '') })).role).toBe('viewer');
});

test('SHA-1 works where it is allowed', async () => {
  expect((await signIn('ada', { hash: 'sha1' }, { connection: 'legacy' })).role).toBe('viewer');
});

test('a form that is not a response is refused', async () => {
  const post = (form) => postToAcs(new Browser(world.gateway), `${baseOf()}/acs`, form);
  for (const form of [{}, { SAMLResponse: '%%%' }, { SAMLResponse: base64('hello') }, { SAMLResponse: base64('<a/>') }])
    expect(await post(form)).toMatchObject({ status: 400, reason: 'malformed_message' });
  expect((await post({ SAMLResponse: 'A'.repeat(2_200_000) })).status).toBe(413);
});

test('a foreign return_to is refused before the provider is asked', async () => {
  const page = await new Browser(world.gateway).send(`${baseOf()}/login?return_to=${ELSEWHERE}`);
  expect(page).toMatchObject({ status: 400, reason: 'foreign_return_to' });
});

describe('a response counts', () => {
  test('once', async () => {
    const { post } = await idp.begin(world.gateway, 'acme', ada);
    expect([(await post()).status, (await post()).reason]).toEqual([303, 'replayed']);
  });

  test('once, when copies reach every node at the same time', async () => {
    const { post } = await idp.begin(world.gateway, 'acme', ada);
    const pages = await Promise.all(Array.from({ length: 6 }, () => post()));
    expect(pages.map((page) => page.reason ?? 'signed in').sort()).toEqual([...Array(5).fill('replayed'), 'signed in']);
  });

  test('once for its request', async () => {
    const { post, request, browser } = await idp.begin(world.gateway, 'acme', ada);
    await post();
    const SAMLResponse = base64(idp.response(baseOf(), { ...ada, requestId: request.id }));
    expect((await postToAcs(browser, `${baseOf()}/acs`, { SAMLResponse })).reason).toBe('wrong_state');
  });

  test('at its own connection', async () => {
    const { post, browser, request } = await idp.begin(world.gateway, 'acme', ada);
    const acs = `${baseOf('other')}/acs`;
    expect((await post(browser, acs)).reason).toBe('wrong_audience');
    const SAMLResponse = base64(idp.response(baseOf('other'), { ...ada, requestId: request.id }));
    expect((await postToAcs(browser, acs, { SAMLResponse })).reason).toBe('wrong_state');
  });

  test('in the browser that began', async () => {
    const { post, browser, request } = await idp.begin(world.gateway, 'acme', ada);
    const { browser: victim } = await idp.begin(world.gateway, 'acme', ada);
    expect([(await post(victim)).reason, victim.session]).toEqual(['wrong_browser', undefined]);
    // Nor can whoever began collect what another browser brought.
    expect((await browser.send(`${baseOf()}/acs?answer=${request.fields.RelayState}`)).reason).toBe('wrong_state');
  });
});

describe('an encrypted assertion', () => {
  const sealed = async (said) =>
    signIn(
      'ada',
      { encryptTo: await ownCertificate(world.gateway, baseOf('sealed')), ...said },
      { connection: 'sealed' },
    );

  test.each(['assertion', 'response'])('is accepted with a signed %s', async (part) => {
    expect((await sealed({ signs: [part] })).role).toBe('viewer');
  });

  test.each([
    ['no encryption', { encryptTo: null }, 'wrong_encryption'],
    ['another key', { encryptTo: stranger.certificate }, 'bad_encrypted_assertion'],
    ['no signature', { signs: [] }, 'bad_encrypted_assertion'],
    ["a stranger's signature", { key: stranger }, 'bad_encrypted_assertion'],
    ['SHA-1', { hash: 'sha1' }, 'bad_encrypted_assertion'],
    ['RSA 1.5', after('rsa-oaep-mgf1p', 'rsa-1_5'), 'unsupported_algorithm'],
    ['a wrong audience', { audience: ELSEWHERE }, 'wrong_audience'],
  ])('is refused with %s', async (_, said, reason) => {
    expect(await sealed(said)).toMatchObject({ reason, session: undefined });
  });
});

describe("the provider's app tile", () => {
  async function clickTile(connection, RelayState) {
    const browser = new Browser(world.gateway);
    const form = { SAMLResponse: base64(idp.response(baseOf(connection), ada)), RelayState };
    const post = () => postToAcs(browser, `${baseOf(connection)}/acs`, form);
    return { page: await post(), session: browser.session, post };
  }

  test('starts an ordinary sign-in by default', async () => {
    const { page, session } = await clickTile('sso', 'https://app.acme.example/');
    expect([page.location, session]).toEqual([
      `${baseOf()}/login?return_to=https%3A%2F%2Fapp.acme.example%2F`,
      undefined,
    ]);
  });

  test('signs in at once where that is allowed, one time, and never leads elsewhere', async () => {
    const { page, session, post } = await clickTile('tile', ELSEWHERE);
    expect([page.location, (await acme.session(session)).active]).toEqual([`${world.gateway.url}/console`, true]);
    expect((await post()).reason).toBe('replayed');
  });

  test('does not take a solicited response whose unsigned InResponseTo was cut out', async () => {
    const { form } = await idp.begin(
      world.gateway,
      'acme',
      { ...ada, ...after(/InResponseTo="[^"]*"/, '') },
      { connection: 'tile' },
    );
    const page = await postToAcs(new Browser(world.gateway), `${baseOf('tile')}/acs`, {
      SAMLResponse: form.SAMLResponse,
    });
    expect(page.reason).toBe('wrong_browser');
  });
});
