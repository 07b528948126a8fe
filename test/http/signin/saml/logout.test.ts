// Single logout, in both directions and both bindings.
import { verify } from 'node:crypto';
import { expect, test } from 'vitest';
import { Browser } from '../../../support/browser.js';
import { base64, FORMATS, messageIn, newSamlKey, ownCertificate } from '../../../support/saml-provider.js';
import { useSamlWorld } from '../../../support/saml-world.js';

const { idp, world, acme, signIn, baseOf } = await useSamlWorld((provider) => [
  provider.connection(),
  provider.connection('keyed', { subject_attribute: 'uid' }),
  provider.connection('local', { single_logout: false }),
]);
const stranger = await newSamlKey();
const live = (...people) => Promise.all(people.map(async ({ session }) => (await acme.session(session)).active));
const redirect = (query, connection = 'sso') => new Browser(world.gateway).send(`${baseOf(connection)}/slo?${query}`);
const post = (xml) =>
  new Browser(world.gateway).send(`${baseOf()}/slo`, {
    method: 'POST',
    body: new URLSearchParams({ SAMLRequest: base64(xml) }),
  });
const request = (name, said = {}) => idp.logoutRequest(baseOf(), { nameId: `${name}@acme.example`, ...said });
const signOut = ({ browser }) =>
  browser.send('/logout', {
    method: 'POST',
    body: new URLSearchParams({ return_to: '/login' }),
    headers: { origin: world.gateway.url },
  });

test('signing out ends our session, then asks the provider in a signed request, then returns', async () => {
  const ada = await signIn('Ada', { sessionIndex: 's1' });
  const page = await signOut(ada);
  expect(await live(ada)).toEqual([false]);
  const { xml, fields } = messageIn(page);
  expect(xml).toContain(`SPNameQualifier="${baseOf()}/metadata">Ada@acme.example</saml:NameID><samlp:SessionIndex>s1<`);
  const signed = Buffer.from(new URL(page.location).search.slice(1).split('&Signature=')[0]);
  expect(
    verify('sha256', signed, await ownCertificate(world.gateway, baseOf()), Buffer.from(fields.Signature, 'base64')),
  ).toBe(true);
  expect((await redirect(`SAMLResponse=x&RelayState=${fields.RelayState}`)).location).toBe(
    `${world.gateway.url}/login`,
  );
  expect((await redirect('SAMLResponse=x&RelayState=//elsewhere.example')).location).toBe(
    `${world.gateway.url}/signed-out`,
  );
});

test('single logout can be turned off', async () => {
  expect((await signOut(await signIn('ada', {}, { connection: 'local' }))).location).toBe(`${world.gateway.url}/login`);
});

test('a request with lower-case escapes ends the sessions that it names, of that person, once', async () => {
  const people = [];
  for (const [name, sessionIndex] of [
    ['bo', '1'],
    ['bo', '2'],
    ['bo', '3'],
    ['cy', '1'],
  ])
    people.push(await signIn(name, { sessionIndex }));
  const xml = request('BO', { sessionIndexes: ['1', '2'] });
  const query = idp.signedQuery(xml);
  expect(query).toContain('%3a%2f');
  const answer = messageIn(await redirect(query));
  expect(await live(...people)).toEqual([false, false, true, true]);
  expect(answer.xml).toContain(`InResponseTo="${/ ID="([^"]*)"/.exec(xml)[1]}"`);
  expect(answer.fields).toMatchObject({ RelayState: 'a/b', Signature: expect.any(String) });
  expect((await redirect(query)).reason).toBe('replayed');
});

test("a posted request that names no session ends all of the person's", async () => {
  const people = [await signIn('di'), await signIn('di'), await signIn('ed')];
  expect(messageIn(await post(idp.signed(request('di')))).xml).toContain('status:Success');
  expect(await live(...people)).toEqual([false, false, true]);
});

test('a transient name ends its own session', async () => {
  const said = { nameId: '_t', format: FORMATS.transient };
  const flo = await signIn(
    '',
    { ...said, attributes: { uid: 'flo', email: 'flo@acme.example' } },
    { connection: 'keyed' },
  );
  expect(await live(flo)).toEqual([true]);
  await redirect(idp.signedQuery(idp.logoutRequest(baseOf('keyed'), said)), 'keyed');
  expect(await live(flo)).toEqual([false]);
});

test.each([
  ['no signature in its query', () => redirect(idp.signedQuery(request('gus')).split('&SigAlg')[0]), 'no_signature'],
  ['no signature in its XML', () => post(request('gus')), 'no_signature'],
  ["a stranger's signature", () => redirect(idp.signedQuery(request('gus'), stranger)), 'bad_signature'],
  ['an altered name', () => post(idp.signed(request('eve')).replace('eve@', 'gus@')), 'bad_signature'],
  ['a wrong issuer', () => redirect(idp.signedQuery(request('gus', { issuer: 'other' }))), 'wrong_issuer'],
  ['another destination', () => redirect(idp.signedQuery(request('gus')), 'keyed'), 'wrong_destination'],
  ['no destination', () => redirect(idp.signedQuery(request('gus', { destination: null }))), 'malformed_message'],
  ['its age', () => redirect(idp.signedQuery(request('gus', { issued: -3600 }))), 'expired'],
  ['inflating too far', () => redirect(idp.signedQuery(request('gus') + ' '.repeat(1_000_000))), 'malformed_message'],
  ['being absent', () => redirect(''), 'malformed_message'],
])('a logout request is refused for %s', async (_, send, reason) => {
  const gus = await signIn('gus');
  const page = await send();
  expect([page.reason, ...(await live(gus))]).toEqual([reason, true]);
  expect(page.text).toContain('You could not be signed out');
});
