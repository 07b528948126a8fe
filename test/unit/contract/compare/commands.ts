import { changed, eachKept, missing } from './common.js';

/** What an argument and a flag have in common. */
function valueBreaks(old, now, path) {
  const refused = now.choices ? missing(old.choices ?? ['any value'], now.choices) : [];
  return [
    ...(now.required && !old.required ? [`${path}: is now required`] : []),
    ...(old.variadic && !now.variadic ? [`${path}: no longer takes several values`] : []),
    ...refused.map((value) => `${path}: no longer takes ${value}`),
    ...(old.required ? [] : changed(path, 'default', old.default, now.default)),
  ];
}

function flagBreaks(old, now, path) {
  const kept = ['short', 'variable'].filter((key) => old[key] !== undefined);
  const loosened = old.value === 'required' && now.value === 'optional';
  return [
    ...valueBreaks(old, now, path),
    ...kept.flatMap((key) => changed(path, key, old[key], now[key])),
    ...(loosened ? [] : changed(path, 'value', old.value, now.value)),
  ];
}

/** Arguments go by position. A name may change, unless that shows a move. */
function argumentBreaks(old, now, path) {
  return old.flatMap((argument, index) => {
    const at = `${path} <${argument.name}>`;
    if (!now[index]) return [`${at}: is gone`];
    const moved = now.some(({ name }, position) => name === argument.name && position !== index);
    return moved ? [`${at}: has moved`] : valueBreaks(argument, now[index], at);
  });
}

function commandBreaks(old, now, path) {
  const added = [
    ...now.arguments.slice(old.arguments.length).map((argument) => [`<${argument.name}>`, argument]),
    ...missing(Object.keys(now.flags), Object.keys(old.flags)).map((name) => [name, now.flags[name]]),
  ];
  return [
    ...argumentBreaks(old.arguments, now.arguments, path),
    ...eachKept(old.flags, now.flags, (name) => `${path} ${name}`, flagBreaks),
    ...added
      .filter(([, input]) => input.required && input.default === undefined)
      .map(([name]) => `${path} ${name}: is now required`),
  ];
}

export const commandsBreaks = (old, now) => eachKept(old, now, (name) => name, commandBreaks);
