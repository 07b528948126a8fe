// Whichever order the same pushes and sign-ins arrive in, they end in the same people.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { linkAccount } from '../../../dist/people/linking/linking.js';

const policy = {
  domains: new Set(['acme.example']),
  directoryConnections: new Map([['named', 'sso']]),
  repointedAt: new Map(),
};

/** A shared mailbox is only for those whose sign-in also says their login, or nothing could tell them apart. */
const human = fc
  .record({
    domain: fc.constantFrom('acme.example', 'agency.example'),
    mailbox: fc.constantFrom('login', 'alias', 'team'),
    subject: fc.constantFrom('login', 'externalId', 'opaque'),
    sendsUpn: fc.boolean(),
    verified: fc.boolean(),
    directory: fc.constantFrom('named', 'unnamed', null),
    signsIn: fc.boolean(),
  })
  .filter(({ mailbox, subject, sendsUpn }) => mailbox !== 'team' || subject === 'login' || sendsUpn);

function arrivalsOf({ domain, mailbox, subject: kind, sendsUpn, verified, directory, signsIn }, index) {
  const [login, externalId] = [`user${index}@${domain}`, `id${index}`];
  const email = { login, alias: `alias${index}@${domain}`, team: `team@${domain}` }[mailbox];
  const subject = { login, externalId, opaque: `sub${index}` }[kind];
  const userName = sendsUpn ? login : null;
  const connection = policy.directoryConnections.get(directory) ?? null;
  const push = { directory, connection, ids: [externalId], logins: [login], userName: login, verified: true };
  const signIn = { connection: 'sso', subject, issuerHash: 'issuer', invitedId: null, userName, verified };
  return [
    ...(directory ? [{ type: 'push', ...push }] : []),
    ...(signsIn ? [{ type: 'sign_in', ...signIn, ids: [subject], logins: [subject, userName ?? subject] }] : []),
  ].map((arrival) => ({ ...arrival, email, human: index }));
}

function newPerson(people, { email, verified }) {
  const never = { user_name_key: null, directory_state: null, deactivated_with: null };
  const user = { id: `p${people.length}`, status: 'active', email_key: email, email_proved: verified, ...never };
  people.push({ user, directoryAccounts: [], identities: [] });
  return people.at(-1);
}

/** Stores what `linkAccount` decides, as the use-cases do. Gives the person. */
function arrive(people, arrival) {
  const link = linkAccount(policy, arrival, people);
  expect(link.conflict).toBeUndefined();
  const person = link.match?.candidate ?? newPerson(people, arrival);
  const { type, directory, connection, subject, ids, userName, email } = arrival;
  if (link.match?.by === 'identity') return person;
  // Whoever only claimed an address loses the user to its owner.
  if (link.match?.by === 'email' && !person.user.email_proved) person.identities = [];
  if (type === 'push') {
    const names = { user_name_key: userName, email_key: email };
    Object.assign(person.user, names, { directory_state: 'active', email_proved: true });
    person.directoryAccounts.push({
      directory,
      state: 'active',
      external_id: ids[0],
      owns_external_id: true,
      ...names,
    });
  } else {
    const names = { subject, provider_ids: ids, principal_key: userName };
    person.identities.push({ connection_id: connection, issuer_hash: 'issuer', renamed: false, ...names });
  }
  return person;
}

/** For each arrival, the first one that belongs to the same person once everybody has signed in again. */
function peopleAfter(order, arrivals) {
  const people = [];
  const found = new Map(order.map((arrival) => [arrival, arrive(people, arrival)]));
  const owners = arrivals.map((arrival) => (arrival.type === 'push' ? found.get(arrival) : arrive(people, arrival)));
  return owners.map((person) => owners.indexOf(person));
}

test('the order makes no difference, and no two humans become one person', () => {
  const orders = fc
    .array(human, { minLength: 1, maxLength: 4 })
    .map((humans) => humans.flatMap(arrivalsOf))
    .chain((arrivals) =>
      fc.tuple(fc.constant(arrivals), fc.shuffledSubarray(arrivals, { minLength: arrivals.length })),
    );
  const holds = ([arrivals, shuffled]) => {
    const firsts = peopleAfter(arrivals, arrivals);
    expect(peopleAfter(shuffled, arrivals)).toEqual(firsts);
    expect(firsts.map((first) => arrivals[first].human)).toEqual(arrivals.map((arrival) => arrival.human));
  };
  fc.assert(fc.property(orders, holds), { seed: 1, numRuns: 1500 });
});
