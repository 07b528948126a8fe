// Compiles two versions of the client's declarations side by side, from memory.
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

/** Inside the project, so that `express` resolves. Nothing is written there. */
const FOLDER = fileURLToPath(new URL('in-memory', import.meta.url));
const OPTIONS = {
  strict: true,
  // Without it, an optional property that stops taking `undefined` would look unchanged.
  exactOptionalPropertyTypes: true,
  types: [],
  lib: ['lib.es2023.d.ts'],
  module: ts.ModuleKind.Preserve,
};

const disk = ts.createCompilerHost(OPTIONS);
const libraries = new Map();

export const isClientNode = (node) => node.getSourceFile().fileName.startsWith(FOLDER);

export function compileClients(versions) {
  const files = new Map(
    Object.entries(versions).flatMap(([version, texts]) =>
      Object.entries(texts).map(([name, text]) => [join(FOLDER, version, name), text]),
    ),
  );
  const program = ts.createProgram([...files.keys()], OPTIONS, {
    ...disk,
    fileExists: (path) => files.has(path) || disk.fileExists(path),
    directoryExists: (path) => [...files.keys()].some((file) => dirname(file) === path) || disk.directoryExists(path),
    getSourceFile(path, language) {
      if (files.has(path)) return ts.createSourceFile(path, files.get(path), language);
      if (!libraries.has(path)) libraries.set(path, disk.getSourceFile(path, language));
      return libraries.get(path);
    },
  });
  // A type that does not resolve becomes `any`, which would pass every comparison.
  const errors = [...files.keys()].flatMap((path) => program.getSemanticDiagnostics(program.getSourceFile(path)));
  if (errors.length > 0) throw new Error(ts.formatDiagnostics(errors, disk));

  const checker = program.getTypeChecker();
  function exportsOf(version) {
    const index = checker.getSymbolAtLocation(program.getSourceFile(join(FOLDER, version, 'index.d.ts')));
    const target = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
    return Object.fromEntries(checker.getExportsOfModule(index).map((symbol) => [symbol.name, target(symbol)]));
  }
  return { checker, exportsOf };
}
