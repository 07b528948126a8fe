// Loaded into every shared process, so that no host name in a fixture or in generated input is ever looked up.
import dns from 'node:dns';
import { syncBuiltinESMExports } from 'node:module';

const [lookup, promisedLookup] = [dns.lookup, dns.promises.lookup];
const isLoopback = (host) => host === 'localhost' || host === '127.0.0.1';
const unknown = (host) => Object.assign(new Error(`getaddrinfo ENOTFOUND ${host}`), { code: 'ENOTFOUND' });

dns.lookup = (host, ...rest) =>
  isLoopback(host) ? lookup(host, ...rest) : process.nextTick(rest.at(-1), unknown(host));
dns.promises.lookup = (host, options) =>
  isLoopback(host) ? promisedLookup(host, options) : Promise.reject(unknown(host));
syncBuiltinESMExports();
