import { allows, catches } from './seed.js';

const edit = (name) => (from, to) => (files) => (files[name] = files[name].replace(from, to));
const [index, client, middleware, types] = ['index', 'client', 'middleware', 'types'].map((name) =>
  edit(`${name}.d.ts`),
);

catches('client', [
  ['client RolegateError: is gone', index("export { RolegateError } from './client.js';", '')],
  ['client Value: is gone', index('{ Target, Value }', '{ Target }')],
  ['client RolegateError().code: is gone', client('readonly code: string;', '')],
  ['client createClient().signOutUrl: is gone', client(/readonly signOutUrl.*/, '')],
  ['client createClient().session(argument 2): is gone', client('Credential, tenant?: string', 'Credential')],
  ['client createClient().signOutUrl(argument 1): takes less', client('(returnTo?: string)', '(returnTo: string)')],
  ['client createClient().check: is not assignable', client('question: Question', 'question: Question, why: string')],
  ['client ClientOptions.timeoutMs: is gone', types('readonly timeoutMs?: number;', '')],
  ['client ClientOptions.app: is now required', types('readonly key: string;', 'key: string; app: string;')],
  ['client Question.owner: takes less', types('owner?: string', "owner?: 'me'")],
  ['client Question: takes less', types('owner?: string | undefined', 'owner?: string')],
  ['client Credential: takes less', types('Credential = string | null', 'Credential = string')],
  ['client Target.owner: is gone', middleware(" | 'owner'", '')],
  ['client User.id: is not assignable', types('id: string', 'id: string | null')],
  ['client ActiveSession.roles: is not assignable', types('readonly roles:', 'readonly roles?:')],
  ['client CheckResult.reason: is not assignable', types("'no_session'", "'no_session' | 'locked'")],
]);

allows('client', [
  ['a new export', index('export type Rolegate', 'export declare const version: string; export type Rolegate')],
  ['a new method', client('interface Client {', 'interface Client { readonly ping: () => void;')],
  ['a new optional argument', client('question: Question', 'question: Question, why?: string')],
  ['a new option', types('readonly key: string;', 'key: string; retries?: number;')],
  ['an option that takes more', types('url: string', 'url: string | URL')],
  ['a new reply field', types('readonly id: string;', 'id: string; locale: string;')],
  ['a reply field that is never null', types('email: string | null', 'email: string')],
]);
