// No filter, path or PATCH may end in anything but a valid result or a 400.
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { parseFilter } from '../../../src/scim/query/filter.js';
import { allSteps, readPatch, readResource } from '../../../src/scim/patch/operations.js';
import { readProjection } from '../../../src/scim/query/projection.js';
import { GROUP, USER } from '../../../src/scim/schema/schema.js';
import { applySteps } from '../../../src/scim/users/patch.js';
import { profileOf } from '../../../src/scim/users/profile.js';

const ENTERPRISE = USER.extensions[0].id;
const CUSTOM = 'urn:example:site:2.0:User';
const NAMES =
  'userName active name givenName emails type value primary roles manager members meta schemas created addresses password __proto__ constructor prototype toString'.split(
    ' ',
  );
const SIGNS = [
  ' eq ',
  ' ne ',
  ' co ',
  ' gt ',
  ' pr',
  ' and ',
  ' or ',
  'not ',
  '(',
  ')',
  '[',
  ']',
  '.',
  ':',
  '"',
  '"work"',
  '\\',
  'null',
  'true',
  ' ',
  '\n',
  ',',
];
const name = fc.constantFrom(...NAMES);
const soup = fc
  .array(fc.constantFrom(...NAMES, ...SIGNS, ENTERPRISE, CUSTOM), { maxLength: 9 })
  .map((parts) => parts.join(''));
const path = fc.oneof(
  soup,
  fc
    .tuple(
      fc.constantFrom('', `${ENTERPRISE}:`, `${CUSTOM}:`),
      name,
      fc.constantFrom('', '[type eq "work"]', '[primary eq "True"]'),
      fc.option(name),
    )
    .map(([urn, first, brackets, sub]) => `${urn}${first}${brackets}${sub ? `.${sub}` : ''}`),
  fc.constantFrom(...NAMES, ENTERPRISE, CUSTOM),
);
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, true, 'False', 'text', '', 7),
    fc.array(tie('value'), { maxLength: 2 }),
    fc.dictionary(name, tie('value'), { maxKeys: 2 }),
  ),
}));
const operation = fc.record({ op: fc.constantFrom('add', 'Replace', 'remove'), path, value }, { requiredKeys: ['op'] });
const build = (body) => applySteps({}, allSteps(readResource(USER, body, () => {})));
const start = () =>
  build({
    userName: 'ada',
    emails: [
      { type: 'work', value: 'w', primary: true },
      { type: 'home', value: 'h' },
    ],
    manager: { value: 'm', displayName: 'M' },
    [CUSTOM]: { tags: ['a'] },
  });
const patch = (...Operations) =>
  applySteps(start(), allSteps(readPatch(USER, JSON.parse(JSON.stringify({ Operations })), () => {})));

function unlessRefused(work) {
  try {
    return work();
  } catch (error) {
    if (error.status !== 400) throw error;
  }
}

const builtIns = () =>
  [Object, Object.prototype, Array.prototype, Function.prototype, Object.prototype.toString].map((each) =>
    Object.getOwnPropertyNames(each),
  );
const untouched = builtIns();
afterAll(() => expect(builtIns()).toEqual(untouched));

test('any filter or attribute list is understood or refused', () => {
  const isSafe = fc.property(
    fc.oneof(
      soup,
      fc.tuple(path, soup).map((parts) => parts.join(' ')),
    ),
    fc.constantFrom(USER, GROUP),
    (text, type) => {
      expect(unlessRefused(() => parseFilter(type, text).op) ?? 'refused').toMatch(
        /^(refused|and|or|not|some|pr|eq|co|gt)$/,
      );
      expect(
        unlessRefused(() => readProjection(type, { attributes: text }).apply({ ...start(), id: '1' }).id) ?? '1',
      ).toBe('1');
    },
  );
  fc.assert(isSafe, { seed: 1, numRuns: 10_000 });
});

test('any PATCH gives a resource that a PUT would store unchanged, or is refused', () => {
  let accepted = 0;
  const isValid = fc.property(fc.array(operation, { minLength: 1, maxLength: 3 }), (operations) => {
    const profile = unlessRefused(() => profileOf(patch(...operations)));
    if (!profile) return;
    accepted++;
    expect(build(JSON.parse(profile.resource))).toEqual(JSON.parse(profile.resource));
  });
  fc.assert(isValid, { seed: 1, numRuns: 10_000 });
  expect(accepted).toBeGreaterThan(300);
});

test.each([
  [
    { op: 'add', path: 'emails', value: [{ type: 'home', value: 'H', primary: true }] },
    'emails',
    [
      { type: 'work', value: 'w', primary: false },
      { type: 'home', value: 'H', primary: true },
    ],
  ],
  [{ op: 'remove', path: 'emails', value: [{ value: 'w' }] }, 'emails', [{ type: 'home', value: 'h' }]],
  [{ op: 'remove', path: 'emails[type eq "work"].value' }, 'emails', [{ type: 'home', value: 'h' }]],
  [{ op: 'add', path: 'roles[primary eq "True"].value', value: 'r' }, 'roles', [{ primary: true, value: 'r' }]],
  [{ op: 'add', path: 'manager', value: [{ $ref: null, value: 'n' }] }, ENTERPRISE, { manager: { value: 'n' } }],
  [{ op: 'replace', path: `${ENTERPRISE}:manager`, value: '' }, ENTERPRISE, undefined],
  [{ op: 'add', path: `${CUSTOM}:TAGS`, value: ['a', 'b'] }, CUSTOM, { tags: ['a', 'b'] }],
  [{ op: 'remove', path: CUSTOM }, CUSTOM, undefined],
])('%j', (given, key, expected) => {
  expect(patch(given)[key]).toEqual(expected);
});
