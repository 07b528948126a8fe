// Follows each place that records an event back to its literals. A search for the text would also count the filters
// and lists that name an event which nothing records any more.
import ts from 'typescript';

const EVENT_TYPE = /^[a-z_]+(\.[a-z_]+)+$/;

/** Packages are left unresolved: no event type comes from one, and reading them takes seconds. */
export const SOURCE_OPTIONS = {
  noResolve: true,
  strict: true,
  types: [],
  lib: ['lib.es2023.d.ts'],
  module: ts.ModuleKind.Preserve,
  jsx: ts.JsxEmit.Preserve,
};

const calleeName = ({ expression }) => (expression.name ?? expression).text;

/** An event is an object with a `type` and a `target`, or the second argument of an app's `record`. */
function recordedType(node) {
  if (ts.isCallExpression(node)) return calleeName(node) === 'record' ? node.arguments[1] : undefined;
  if (!ts.isObjectLiteralExpression(node)) return undefined;
  const field = (name) => node.properties.find((property) => property.name?.text === name);
  return field('target') && (field('type')?.initializer ?? field('type')?.name);
}

export function auditEventTypes(program) {
  const checker = program.getTypeChecker();
  const calls = [];
  const recorded = [];
  function visit(node) {
    if (ts.isCallExpression(node)) calls.push(node);
    const type = recordedType(node);
    if (type) recorded.push(type);
    ts.forEachChild(node, visit);
  }
  for (const file of program.getSourceFiles()) if (!file.isDeclarationFile) visit(file);

  function argumentsFor(parameter) {
    const owner = parameter.parent;
    const name = (owner.name ?? owner.parent.name)?.text;
    return calls
      .filter((call) => calleeName(call) === name && checker.getResolvedSignature(call)?.declaration === owner)
      .flatMap((call) => call.arguments[owner.parameters.indexOf(parameter)] ?? parameter.initializer ?? []);
  }

  function valuesOf(node, trail = []) {
    if (trail.includes(node)) return [];
    const follow = (next) => valuesOf(next, [...trail, node]);
    if (ts.isStringLiteralLike(node)) return [node.text];
    if (ts.isParenthesizedExpression(node)) return follow(node.expression);
    if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(follow);
    if (ts.isTemplateExpression(node)) {
      return node.templateSpans.reduce(
        (starts, { expression, literal }) =>
          starts.flatMap((start) => follow(expression).map((value) => start + value + literal.text)),
        [node.head.text],
      );
    }
    const symbol = checker.getShorthandAssignmentValueSymbol(node.parent) ?? checker.getSymbolAtLocation(node);
    const declaration = symbol?.valueDeclaration;
    if (declaration && ts.isParameter(declaration)) {
      const passed = argumentsFor(declaration).flatMap(follow);
      if (passed.length > 0) return passed;
    }
    const type = checker.getTypeAtLocation(node);
    const literals = (type.isUnion() ? type.types : [type]).filter((each) => each.isStringLiteral());
    if (literals.length > 0) return literals.map(({ value }) => value);
    return declaration?.initializer ? follow(declaration.initializer) : [];
  }

  return [...new Set(recorded.flatMap((node) => valuesOf(node)))].filter((type) => EVENT_TYPE.test(type)).sort();
}
