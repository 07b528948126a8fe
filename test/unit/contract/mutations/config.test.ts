import { allows, catches } from './seed.js';

const port = (config) => config.properties.listen.properties.port;
const tenant = (config) => config.properties.tenants.items;

catches('config', [
  ['config.smtp_url: is gone', (config) => delete config.properties.smtp_url],
  ['config.secret: is now required', (config) => (config.required = ['secret'])],
  ['config.secret: minLength tightened from 32 to 33', (config) => config.properties.secret.anyOf[0].minLength++],
  ['config.listen.port: default changed from 8080 to 80', (config) => (port(config).default = 80)],
  ['config.listen.port: minimum tightened from 1 to 1024', (config) => (port(config).anyOf[0].minimum = 1024)],
  ['config.listen.port: no longer takes string', (config) => port(config).anyOf.pop()],
  ['config.log_level: no longer takes "silent"', (config) => config.properties.log_level.anyOf[0].enum.pop()],
  ['config.tenants[].role_set: is gone', (config) => delete tenant(config).properties.role_set],
]);

allows('config', [
  ['a new setting', (config) => (tenant(config).properties.locale = { type: 'string', default: 'en' })],
  ['a new log level', (config) => config.properties.log_level.anyOf[0].enum.push('trace')],
  ['a lower minimum', (config) => (port(config).anyOf[0].minimum = 0)],
]);
