// The parsers that are written here, on seeded nonsense. Each gives a result or its own kind of refusal, and ends.
// scim-input.test.ts does the same for what follows the parsing of filters and paths.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { interpretationsOf } from '../../src/apps/forward-auth/paths.js';
import { expandVariables, VariableError } from '../../src/config/variables.js';
import { refuseUnboundedJson } from '../../src/http/json-body.js';
import { AppError } from '../../src/platform/errors.js';
import { settingsSchema } from '../../src/platform/settings/settings.js';
import { readDatabaseOptions } from '../../src/platform/settings/database-url.js';
import { readRedisOptions } from '../../src/platform/settings/redis-url.js';
import { parseFilter } from '../../src/scim/query/filter.js';
import { readPatch } from '../../src/scim/patch/operations.js';
import { USER } from '../../src/scim/schema/schema.js';
import { parseMetadata } from '../../src/tenants/saml/metadata.js';
import { UnreadableError } from '../../src/tenants/saml/xml.js';
import { metadataXml, newSamlKey } from '../support/saml-provider.js';

const holds = (arbitrary, check, numRuns = 1500) => fc.assert(fc.property(arbitrary, check), { seed: 15, numRuns });

/** Pieces in any order. Some are repeated many times, which is what finds a pattern that backtracks. */
function soupOf(pieces) {
  const piece = fc.oneof(
    { weight: 9, arbitrary: fc.constantFrom(...pieces) },
    fc.string({ unit: 'binary', maxLength: 2 }),
  );
  const run = fc
    .tuple(piece, fc.constantFrom(...Array(20).fill(1), 40, 3000))
    .map(([text, count]) => text.repeat(count));
  return fc.array(run, { maxLength: 12 }).map((parts) => parts.join(''));
}

/** Null if it was refused in the expected way. */
function attempt(work, isRefusal) {
  try {
    return work();
  } catch (error) {
    if (!isRefusal(error)) throw error;
    expect(error.message.length).toBeLessThan(1500);
    return null;
  }
}
const isBadRequest = (error) => error instanceof AppError && error.status === 400;

test('SCIM filters and paths', () => {
  const pieces =
    'userName|emails|value|type|urn:ietf:params:scim:schemas:core:2.0:User:| eq | and | or |not | pr|(|)|[|]|.|"|"a"|\\|\\u|\n| |1|-'.split(
      '|',
    );
  holds(soupOf(pieces), (text) => {
    attempt(() => parseFilter(USER, text), isBadRequest);
    attempt(
      () => readPatch(USER, { Operations: [{ op: 'add', path: text, value: 'a' }] }, () => undefined),
      isBadRequest,
    );
  });
});

test('forward-auth paths have few readings, and each is a path', () => {
  const pieces = [
    '/',
    'admin',
    '.',
    '..',
    '%2e',
    '%2f',
    '%25',
    '%',
    '%c3',
    '%a9',
    '%00',
    ';',
    '\\',
    '?',
    '#',
    '%20',
    '\xe9',
  ];
  holds(soupOf(pieces), (text) => {
    const readings = interpretationsOf(`/${text}`) ?? [];
    expect(readings.length).toBeLessThan(80);
    expect(readings.filter((path) => !path.startsWith('/') || /\p{Cc}/u.test(path))).toEqual([]);
  });
});

test('no variable is left in a value, unless it was escaped', () => {
  const variables = (name) => ({ SET: 'value', EMPTY: '' })[name];
  holds(
    soupOf(['${', '$', '{', '}', 'SET', 'EMPTY', 'UNSET', ':-', ':?', '-', '+', '${SET}', '${UNSET:-', ' ']),
    (text) => {
      const expanded = attempt(
        () => expandVariables(text, variables),
        (error) => error instanceof VariableError,
      );
      if (!/\$[$}]|[-+]\{|\}\{/.test(text)) expect(expanded ?? '').not.toMatch(/\$\{[^$]*\}/);
    },
  );
});

test('metadata', async () => {
  const good = metadataXml({ entityId: 'https://idp.example', url: 'https://idp.example', keys: [await newSamlKey()] });
  const pieces =
    '<|>|</|/>|"|\'|=|&|&amp;|&#0;|&#x110000;|<!--|-->|<![CDATA[|]]>|<?|?>|<!DOCTYPE |<a>|</a>|<a/>| a="b"|xmlns:|md:| |\n'.split(
      '|',
    );
  const edit = fc.tuple(fc.nat(good.length), fc.constantFrom(0, 0, 1, 30), soupOf(pieces));
  holds(
    fc.array(edit, { minLength: 1, maxLength: 2 }),
    (edits) => {
      const text = edits.reduce((xml, [at, cut, added]) => xml.slice(0, at) + added + xml.slice(at + cut), good);
      const provider = attempt(
        () => parseMetadata(text),
        (error) => error instanceof UnreadableError,
      );
      if (provider) expect(provider.certificates.length).toBeGreaterThan(0);
    },
    800,
  );
});

test('the bound on JSON agrees with the depth that the parser finds', () => {
  const depthOf = (value) =>
    typeof value === 'object' && value !== null ? 1 + Math.max(0, ...Object.values(value).map(depthOf)) : 0;
  const tricky = fc.jsonValue({ stringUnit: fc.constantFrom('[', ']', '{', '"', '\\', ',', 'a') });
  holds(fc.tuple(tricky, fc.integer({ min: 58, max: 66 })), ([value, levels]) => {
    const text = `${'['.repeat(levels)}${JSON.stringify(value)}${']'.repeat(levels)}`;
    expect(attempt(() => refuseUnboundedJson(text), isBadRequest) === null).toBe(levels + depthOf(value) > 64);
  });
});

test("a store's URL that passes the schema can be read", () => {
  const pieces = 'user|:|@|db|/|?|#|%|%41|&|=|[|]|::1|3306|ssl|ssl-mode|{}|null|addr|__proto__|constructor'.split('|');
  holds(soupOf(pieces), (text) => {
    const [database_url, redis_url] = [`mysql://${text}`, `redis://${text}`];
    if (settingsSchema.safeParse({ database_url }).success)
      expect(readDatabaseOptions(database_url).tls).toBeTypeOf('string');
    if (settingsSchema.safeParse({ redis_url }).success) expect(readRedisOptions(redis_url).addresses).not.toEqual([]);
  });
});
