// The compiler judges what is assignable. Members are walked as well, to name the place, and because a type that
// has lost an optional property or a last parameter is still assignable.
import ts from 'typescript';
import { compileClients, isClientNode } from './client-program.js';
import { eachKept } from './common.js';

/** The types that a caller makes: those that a parameter names, directly or through another. */
function inputTypes(checker, symbols) {
  const found = { input: new Set(), output: new Set() };
  function visit(node, direction) {
    if (ts.isTypeReferenceNode(node)) {
      const symbol = checker.getSymbolAtLocation(node.typeName);
      follow(symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol, direction);
    }
    ts.forEachChild(node, (child) => visit(child, ts.isParameter(node) ? 'input' : direction));
  }
  function follow(symbol, direction) {
    if (found[direction].has(symbol)) return;
    found[direction].add(symbol);
    for (const declaration of symbol.declarations.filter(isClientNode)) visit(declaration, direction);
  }
  for (const symbol of symbols) follow(symbol, 'output');
  return found.input;
}

const isOwnProperty = ({ declarations }) => !declarations || declarations.some(isClientNode);

/** Keyed by the step in a path. A member lists several types where the branches of a union differ. */
function membersOf(checker, types) {
  const members = {};
  const add = (step, inner, traits = {}) => (members[step] ??= { types: [], ...traits }).types.push(inner);
  for (const branch of types.flatMap((type) => (type.isUnion() ? type.types : [type]))) {
    if (!(branch.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) continue;
    for (const property of branch.getProperties().filter(isOwnProperty)) {
      const required = !(property.flags & ts.SymbolFlags.Optional);
      if (property.name !== 'prototype') add(`.${property.name}`, checker.getTypeOfSymbol(property), { required });
    }
    for (const signature of [...branch.getCallSignatures(), ...branch.getConstructSignatures()]) {
      if (!signature.declaration || !isClientNode(signature.declaration)) continue;
      signature.parameters.forEach((each, index) =>
        add(`(argument ${index + 1})`, checker.getTypeOfSymbol(each), { flips: true }),
      );
      add('()', checker.getAwaitedType(signature.getReturnType()));
    }
  }
  return members;
}

function typeBreaks(checker, olds, nows, path, isInput, trail = []) {
  if (olds.every((old) => trail.includes(old))) return [];
  const [before, after] = [membersOf(checker, olds), membersOf(checker, nows)];
  const inner = eachKept(
    before,
    after,
    (step) => path + step,
    (old, now, at) =>
      typeBreaks(checker, old.types, now.types, at, old.flips ? !isInput : isInput, [...trail, ...olds]),
  );
  if (inner.length > 0) return inner;
  const [sources, targets] = isInput ? [olds, nows] : [nows, olds];
  if (sources.every((source) => targets.some((target) => checker.isTypeAssignableTo(source, target)))) return [];
  const demanded = Object.keys(after).filter((step) => after[step].required && !before[step]?.required);
  if (isInput && demanded.length > 0) return demanded.map((step) => `${path}${step}: is now required`);
  const text = (types) => [...new Set(types.map((type) => checker.typeToString(type)))].join(' | ');
  const change = text(olds) === text(nows) ? '' : ` (was ${text(olds)}, is ${text(nows)})`;
  return [`${path}: ${isInput ? 'takes less than it did' : 'is not assignable to its old type'}${change}`];
}

export function clientBreaks(oldFiles, newFiles) {
  const { checker, exportsOf } = compileClients({ old: oldFiles, now: newFiles });
  const inputs = inputTypes(checker, Object.values(exportsOf('old')));
  function exportBreaks(old, now, path) {
    const isValue = old.flags & ts.SymbolFlags.Value;
    if (isValue && !(now.flags & ts.SymbolFlags.Value)) return [`${path}: is now only a type`];
    const typeOf = (symbol) => (isValue ? checker.getTypeOfSymbol(symbol) : checker.getDeclaredTypeOfSymbol(symbol));
    return typeBreaks(checker, [typeOf(old)], [typeOf(now)], path, !isValue && inputs.has(old));
  }
  return eachKept(exportsOf('old'), exportsOf('now'), (name) => `client ${name}`, exportBreaks);
}
