// Prints the commands of the CLI whose entry file is given. That file parses as it loads and then ends the process,
// so this runs in a process of its own.
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';

const entry = process.argv[2];
const { Command } = createRequire(entry)('commander');

const valueOf = (input) => ({
  variadic: input.variadic || undefined,
  choices: input.argChoices,
  default: input.defaultValue,
});

const argumentOf = (argument) => ({ name: argument.name(), required: argument.required, ...valueOf(argument) });

const flagOf = (option) => ({
  short: option.short,
  value: option.required ? 'required' : option.optional ? 'optional' : 'none',
  required: option.mandatory || undefined,
  variable: option.envVar,
  ...valueOf(option),
});

function entriesOf(command, prefix = '') {
  const flags = Object.fromEntries(command.options.map((option) => [option.long ?? option.short, flagOf(option)]));
  return [command.name(), ...command.aliases()].flatMap((name) => [
    [prefix + name, { arguments: command.registeredArguments.map(argumentOf), flags }],
    ...command.commands.flatMap((inner) => entriesOf(inner, `${prefix}${name} `)),
  ]);
}

Command.prototype.parse = Command.prototype.parseAsync = function () {
  console.log(JSON.stringify(Object.fromEntries(entriesOf(this))));
};
await import(pathToFileURL(entry).href);
