// Spoils one part of a good request at a time, so that the rest of it gets past validation.
import { Agent, request as httpRequest } from 'node:http';
import { text } from 'node:stream/consumers';
import { afterAll, expect } from 'vitest';
import { startDnsServer } from './dns-server.js';
import { times } from './load.js';
import { useWorld } from './world.js';

/** Raise MALFORMED_TRIES or change MALFORMED_SEED for a longer hunt. */
const TRIES = Number(process.env.MALFORMED_TRIES ?? 2);
const SEED = Number(process.env.MALFORMED_SEED ?? 1);
let state = SEED;
const pick = (values) => values[(state = (state * 48271) % 2147483647) % values.length];
const some = (values) => Array.from({ length: TRIES }, () => pick(values));

const TEXTS = [
  ...['', ' ', '\0', 'a\0b', '\ud800', 'a\udfffb', '\r\nx: y', '\u2028', '\u202e', '%', '%zz', '\'"`\\?', '<x>&', '..'],
  ...['__proto__', 'constructor', 'toString', 'null', '-1', '1.5', '1e999', '9'.repeat(30), 'NaN', '(', '[', '*'],
  ...['9999-12-31T23:59:59-23:59', '0000-01-01T00:00:00Z', '2030-02-31T00:00:00Z', 'http://[', '{}', '[null]'],
  ...['😀'.repeat(70), 'İß'.repeat(100), '\ufdfa'.repeat(60), 'x'.repeat(64), 'x'.repeat(256), 'x'.repeat(5000)],
];
const DEEP = ['['.repeat(20_000) + ']'.repeat(20_000), '{"a":'.repeat(10_000) + '1' + '}'.repeat(10_000)];
const JSON_VALUES = [
  ...['null', 'true', '0', '-1', '1.5', '1e999', '-1e999', '9007199254740993', '[]', '[null]', '[[]]', '{}', '[{}]'],
  ...['{"__proto__":{"a":1}}', '{"toString":1,"valueOf":1}', '{"length":1e9}', `"${'x'.repeat(70_000)}"`, ...DEEP],
];
const percentEncode = (value) => encodeURIComponent(value.toWellFormed());
const ESCAPES = ['%', '%zz', '%00', '%ff', '%c0%af', '%ed%a0%80', '%e2%82', '%2f', ...TEXTS.map(percentEncode)];
const HOLE = '@hole@';

function* withHoles(value) {
  yield [HOLE, value];
  if (typeof value !== 'object' || value === null) return;
  for (const key of Object.keys(value)) {
    for (const [inner, was] of withHoles(value[key])) {
      yield [Array.isArray(value) ? value.with(Number(key), inner) : { ...value, [key]: inner }, was];
    }
  }
}

function* spoiledJson(good, only = undefined) {
  for (const [inner, was] of withHoles(only ? good[only] : good)) {
    const shape = only ? { ...good, [only]: inner } : inner;
    const texts = typeof was === 'string' ? [...some(TEXTS), ...some(TEXTS).map((tail) => was + tail)] : [];
    const keys = was?.constructor === Object ? some(TEXTS).map((key) => ({ ...was, [key]: 'x' })) : [];
    for (const value of [...some(JSON_VALUES), ...[...texts, ...keys].map((each) => JSON.stringify(each))]) {
      yield JSON.stringify(shape).replace(`"${HOLE}"`, () => value);
    }
  }
}

const encodeFields = (fields) => String(new URLSearchParams(fields));

function* spoiledFields(good, only = undefined) {
  for (const [name, was] of Object.entries(good).filter(([each]) => each === (only ?? each))) {
    const rest = encodeFields(Object.entries(good).filter(([other]) => other !== name));
    for (const value of some(ESCAPES)) yield `${rest}&${name}=${pick(['', percentEncode(String(was))])}${value}`;
    yield pick([rest, `${rest}&${name}[a]=1`, `${encodeFields(good)}&${name}=2`]);
  }
  yield `${encodeFields(good)}&${pick(ESCAPES)}=1`;
}

const HEADERS = ['authorization', 'cookie', 'origin', 'accept', 'content-type', 'content-encoding', 'user-agent'];
const HEADER_VALUES = ['', 'ÿþ', '%zz', ';;==,,', '"', 'x'.repeat(9000), 'Basic %%%', 'Basic JTo=', 'Bearer ÿ', 'gzip'];
const CHARSETS = ['charset=utf-16', 'charset=utf-7', 'charset=nonsense', 'charset="', 'charset=iso-8859-1'];
const BODIES = ['', '{', '\0', '%', '\ufeff{}', Buffer.from([0xff, 0xfe, 0xc0]), 'a=1&'.repeat(4000), ...DEEP];

/** `path` has each of its `params` in braces. `spoil` names more headers to spoil, and `only` one field and no more. */
function* variations({ method = 'GET', path, params = {}, query = {}, json, form, headers = {}, spoil = [], only }) {
  const fill = (values) => path.replace(/\{(\w+)\}/g, (_, name) => values[name]);
  const type = json ? 'application/json' : 'application/x-www-form-urlencoded';
  const body = json ? JSON.stringify(json) : form && encodeFields(form);
  const search = `?${encodeFields(query)}`;
  const good = { method, path: fill(params) + search, body, headers: { 'content-type': type, ...headers } };
  const withHeader = (name, value) => ({ ...good, headers: { ...good.headers, [name]: value } });

  for (const fields of spoiledFields(query, only)) yield { ...good, path: `${fill(params)}?${fields}` };
  if (json && (!only || only in json)) for (const each of spoiledJson(json, only)) yield { ...good, body: each };
  if (only) return;
  for (const name of Object.keys(params).filter((each) => path.includes(`{${each}}`))) {
    for (const value of some(ESCAPES)) yield { ...good, path: fill({ ...params, [name]: value }) + search };
  }
  if (form) for (const each of spoiledFields(form)) yield { ...good, body: each };
  if (body !== undefined) {
    for (const each of some(BODIES)) yield { ...good, body: each };
    yield withHeader('content-type', `${type}; ${pick(CHARSETS)}`);
  }
  for (const name of [...some(HEADERS), ...spoil]) yield withHeader(name, pick(HEADER_VALUES));
  for (const name of spoil) for (const value of some(ESCAPES)) yield withHeader(name, (headers[name] ?? '') + value);
  yield { ...good, headers: { 'content-type': type }, body: body && pick(BODIES) };
  yield { ...good, method: pick(['HEAD', 'OPTIONS', 'PROPFIND']), body: undefined };
  yield good;
}

/** Gives the function that sends every variation of some routes, expects no 5xx, and gives the statuses seen. */
export function useMalformedInput(world) {
  const agent = new Agent({ keepAlive: true });
  afterAll(() => agent.destroy());
  let turn = 0;

  // Not fetch, which would mend a path before sending it.
  function send({ body, headers, ...options }) {
    const { nodeUrls } = world.gateway;
    const { hostname, port } = new URL(nodeUrls[turn++ % nodeUrls.length]);
    const length = body === undefined ? {} : { 'content-length': Buffer.byteLength(body) };
    return new Promise((resolve, reject) => {
      httpRequest({ ...options, headers: { ...headers, ...length }, hostname, port, agent }, (response) => {
        const { statusCode: status, headers: replied } = response;
        text(response).then((said) => resolve({ status, said, id: replied['x-request-id'] }), reject);
      })
        .on('error', reject)
        .end(body && Buffer.from(body));
    }).catch((error) => ({ status: 599, said: error.message }));
  }

  const brief = (value) =>
    JSON.stringify(value)
      .replace(/(.{1,5}?)\1{20,}/gu, '$1$1…')
      .slice(0, 700);
  const causeOf = ({ id, said }) => {
    const line = world.gateway
      .logs()
      .split('\n')
      .find((each) => each.includes(id) && each.includes('"stack"'));
    return (line ? JSON.parse(line).err.stack : said).slice(0, 400);
  };

  return async (routes) => {
    const [failures, statuses] = [[], new Set()];
    for await (const route of routes) {
      const requests = variations(route);
      await times(4, async () => {
        for (const request of requests) {
          const reply = await send(request);
          statuses.add(reply.status);
          if (reply.status >= 500) failures.push({ request, reply });
        }
      });
    }
    const described = failures.map(({ request, reply }) => `${reply.status} ${brief(request)}\n${causeOf(reply)}`);
    expect(described.join('\n\n')).toBe('');
    return [...statuses];
  };
}

/** `useWorld`, with a gateway that can resolve no name, so that generated input leads nowhere off loopback. */
export async function useClosedWorld(tenants, config = {}) {
  expect(process.env.TEST_PROCESSES, 'only shared processes load loopback-only.mjs').toBe('shared');
  // Another file may have used this module before.
  state = SEED;
  const dns = await startDnsServer();
  afterAll(() => void dns.stop());
  return useWorld(tenants, { config: { ...config, dns_servers: [dns.address] } });
}

export const cookiesOf = (browser) => [...browser.cookies()].map((pair) => pair.join('=')).join('; ');
