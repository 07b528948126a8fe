import ts from 'typescript';
import { expect, test } from 'vitest';
import { auditEventTypes, SOURCE_OPTIONS } from './audit-events.mjs';

function eventsIn(source) {
  const options = { ...SOURCE_OPTIONS, lib: undefined, noLib: true };
  const getSourceFile = (name, language) => ts.createSourceFile(name, source, language);
  return auditEventTypes(ts.createProgram(['a.ts'], options, { ...ts.createCompilerHost(options), getSourceFile }));
}

test.each([
  ['a literal', "record({ type: 'a.one', target });", ['a.one']],
  ['a conditional', "record({ type: x ? 'a.one' : 'a.two', target });", ['a.one', 'a.two']],
  ['a template', "function f(end: 'one' | 'two') { record({ type: `a.${end}`, target }); }", ['a.one', 'a.two']],
  ['a constant', "const type = 'a.one'; record({ type, target });", ['a.one']],
  ['a helper', "function f(type: string) { record({ type, target }); } f('a.one');", ['a.one']],
  ["an app's event", "change.record(app, 'a.one');", ['a.one']],
])('finds the event types in %s', (_name, source, types) => {
  expect(eventsIn(source)).toEqual(types);
});

test('an event that is only read or listed does not count', () => {
  expect(eventsIn("const USUAL = ['a.one']; count({ event_type: 'a.two' }); type === 'a.three';")).toEqual([]);
});
