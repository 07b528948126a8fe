import { allows, catches } from './seed.js';

const CREATE = 'rolegate tenant create';
const flags = (cli) => cli[CREATE].flags;

catches('commands', [
  ['rolegate backup: is gone', (cli) => delete cli['rolegate backup']],
  [`${CREATE} --owner: is gone`, (cli) => delete flags(cli)['--owner']],
  [`${CREATE} --owner: is now required`, (cli) => (flags(cli)['--owner'].required = true)],
  [`${CREATE} --plan: is now required`, (cli) => (flags(cli)['--plan'] = { value: 'required', required: true })],
  [`${CREATE} --config: short changed`, (cli) => delete flags(cli)['--config'].short],
  [`${CREATE} --config: variable changed`, (cli) => delete flags(cli)['--config'].variable],
  [`${CREATE} --admin-key: value changed`, (cli) => (flags(cli)['--admin-key'].value = 'required')],
  [`${CREATE} --role-set: no longer takes any value`, (cli) => (flags(cli)['--role-set'].choices = ['ladder'])],
  [`${CREATE} <slug>: is gone`, (cli) => cli[CREATE].arguments.pop()],
  [`${CREATE} <slug>: has moved`, (cli) => cli[CREATE].arguments.unshift({ name: 'plan' })],
  [`${CREATE} <plan>: is now required`, (cli) => cli[CREATE].arguments.push({ name: 'plan', required: true })],
  ['rolegate init --config: default changed', (cli) => (cli['rolegate init'].flags['--config'].default = 'a.yaml')],
  [
    '--checkpoint: no longer takes several',
    (cli) => delete cli['rolegate audit verify'].flags['--checkpoint'].variadic,
  ],
]);

allows('commands', [
  ['a new command', (cli) => (cli['rolegate doctor'] = { arguments: [], flags: {} })],
  ['a new flag', (cli) => (flags(cli)['--plan'] = { value: 'required' })],
  ['a new short form', (cli) => (flags(cli)['--name'].short = '-n')],
  ['a new optional argument', (cli) => cli[CREATE].arguments.push({ name: 'plan', required: false })],
  ['a renamed argument', (cli) => (cli[CREATE].arguments[0].name = 'tenant')],
  ['a flag that is no longer required', (cli) => delete cli['rolegate recover'].flags['--tenant'].required],
]);
