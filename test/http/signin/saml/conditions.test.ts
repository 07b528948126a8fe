// The limits that a provider puts on an assertion, and a logout that overtakes one.
import { describe, expect, test } from 'vitest';
import { Browser } from '../../../support/browser.js';
import { base64, postToAcs } from '../../../support/saml-provider.js';
import { useSamlWorld } from '../../../support/saml-world.js';

const { idp, world, acme, signIn, baseOf } = await useSamlWorld((provider) => [
  provider.connection(),
  provider.connection('tile', { allow_unsolicited: true }),
]);
const inSeconds = (seconds) => new Date(Date.now() + seconds * 1000).toISOString();
const before = (pattern, replacement) => ({ beforeSigning: (xml) => xml.replace(pattern, replacement) });
const condition = (xml) => before('</saml:Conditions>', `${xml}$&`);
const sessionEnd = (seconds) => before('<saml:AuthnStatement', `$& SessionNotOnOrAfter="${inSeconds(seconds)}"`);
const OTHER = '<saml:Audience>https://other.example</saml:Audience>';
const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

test.each([
  ['OneTimeUse', condition('<saml:OneTimeUse/>')],
  ['a ProxyRestriction', condition('<saml:ProxyRestriction Count="0"/>')],
  ['a second audience', before('<saml:Audience>', `${OTHER}$&`)],
  ['a session that ends later', sessionEnd(3600)],
  ['no destination outside the signature', { destination: null }],
])('an assertion is accepted with %s', async (_, said) => {
  expect((await signIn('ada', said)).role).toBe('viewer');
});

test.each([
  ['an extension condition', condition(`<saml:Condition ${XSI} xsi:type="Delegation"/>`), 'unknown_condition'],
  ['a known name in another namespace', condition('<OneTimeUse xmlns="urn:other"/>'), 'unknown_condition'],
  [
    'a second restriction that leaves us out',
    condition(`<saml:AudienceRestriction>${OTHER}</saml:AudienceRestriction>`),
    'wrong_audience',
  ],
  ['a bearer confirmation with no end', before(/NotOnOrAfter="[^"]*"/, ''), 'malformed_message'],
  ['a session that has ended', sessionEnd(-600), 'expired'],
  ['a signed response with no destination', { signs: ['response'], destination: null }, 'malformed_message'],
])('an assertion is refused with %s', async (_, said, reason) => {
  expect(await signIn('eve', said)).toMatchObject({ reason, session: undefined });
});

describe('a logout request', () => {
  const begin = (name, sessionIndex) =>
    idp.begin(world.gateway, 'acme', { nameId: `${name}@acme.example`, sessionIndex });
  async function logOut(name, said = {}, base = baseOf()) {
    const xml = idp.logoutRequest(base, { nameId: `${name}@acme.example`, ...said });
    expect((await new Browser(world.gateway).send(`${base}/slo?${idp.signedQuery(xml)}`)).status).toBe(302);
  }
  const outcomeOf = async ({ post }) => (await post()).reason ?? 'signed in';

  test('stops an assertion of the named session that arrives after it', async () => {
    const late = [await begin('bo', '1'), await begin('bo', '2'), await begin('cy', '1')];
    await logOut('bo', { sessionIndexes: ['1'] });
    expect(await Promise.all(late.map(outcomeOf))).toEqual(['signed_out', 'signed in', 'signed in']);
  });

  test("that names no session stops all of the person's earlier assertions, and no later one", async () => {
    const late = await begin('di', '1');
    await logOut('di');
    await logOut('di', { issued: -60 });
    expect([await outcomeOf(late), await outcomeOf(await begin('di', '1'))]).toEqual(['signed_out', 'signed in']);
  });

  test('stops an assertion that is waiting for its browser', async () => {
    const { browser, base, form } = await begin('ed', '1');
    const init = { method: 'POST', body: new URLSearchParams(form), withCookies: false };
    const { location } = await browser.send(`${base}/acs`, init);
    await logOut('ed', { sessionIndexes: ['1'] });
    expect([(await browser.send(location)).reason, browser.session]).toEqual(['signed_out', undefined]);
  });

  test('stops an unsolicited assertion', async () => {
    const SAMLResponse = base64(idp.response(baseOf('tile'), { nameId: 'flo@acme.example' }));
    await logOut('flo', {}, baseOf('tile'));
    const page = await postToAcs(new Browser(world.gateway), `${baseOf('tile')}/acs`, { SAMLResponse });
    expect(page.reason).toBe('signed_out');
  });

  test("ends a session by the index in any of its assertion's statements", async () => {
    const twice = (statement) => statement + statement.replace('SessionIndex="1"', 'SessionIndex="2"');
    const said = { sessionIndex: '1', ...before(/<saml:AuthnStatement.*<\/saml:AuthnStatement>/s, twice) };
    const { session, role } = await signIn('gus', said);
    await logOut('gus', { sessionIndexes: ['2'] });
    expect([role, await acme.session(session)]).toEqual(['viewer', { active: false }]);
  });
});
