// Rules about the store's SQL that types cannot enforce, checked on its source.
import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { ALL_TABLES } from '../../../src/store/tables/index.js';

const STORE = fileURLToPath(new URL('../../../src/store', import.meta.url));
const FILES = readdirSync(STORE, { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('.ts'))
  .map((path) => path.replaceAll(sep, '/'));
const TABLE_NAME = new RegExp(`\\b(${ALL_TABLES.map(({ name }) => name).join('|')})\\b`);

/** The source of each node for which `isFault` is true. */
function faultsIn(source, isFault) {
  const faults = [];
  const visit = (node) => {
    if (ts.isImportDeclaration(node)) return;
    if (isFault(node)) faults.push(node.getText());
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile('source.ts', source, ts.ScriptTarget.Latest, true));
  return faults;
}

function faultsOutside(exempt, isFault) {
  return FILES.filter((path) => !exempt.test(path)).flatMap((path) =>
    faultsIn(readFileSync(join(STORE, path), 'utf8'), isFault).map((fault) => `${path}: ${fault}`),
  );
}

const textOf = (node) => (ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node) ? node.text : '');
const isSqlTemplate = (node) => ts.isTaggedTemplateExpression(node) && node.tag.getText() === 'sql';

function namesAnEngine(node) {
  if (ts.isIdentifier(node)) return /^(SQLITE|MYSQL)$/.test(node.text);
  return /^(sqlite|better-sqlite3|mysql|mariadb)$/.test(textOf(node));
}

function hidesATable(node) {
  // A table's `name`, or a fragment's `text`, is a plain string and declares nothing.
  if (ts.isTemplateSpan(node) && /\.(name|text)$/.test(node.expression.getText()))
    return isSqlTemplate(node.parent.parent) || /\b(FROM|JOIN|INTO|UPDATE)\b/.test(node.parent.getText());
  // 'installation' is also a kind of owner, and the name of a queue.
  return (
    TABLE_NAME.test(textOf(node)) && textOf(node) !== 'installation' && !ts.findAncestor(node, ts.isThrowStatement)
  );
}

function writesAsARead(node) {
  if (!isSqlTemplate(node) || !/\b(INSERT|UPDATE|DELETE|REPLACE)\b/i.test(node.getText())) return false;
  return !(ts.isCallExpression(node.parent) && node.parent.expression.getText().endsWith('.write'));
}

test('only engines/ knows which database is in use', () => {
  const exempt = /^(engines\/|migrations\/create-tables|maintenance\/copy-to-mysql)/;
  expect(faultsOutside(exempt, namesAnEngine)).toEqual([]);
});

test('a statement declares every table that it names', () => {
  // None of these sends SQL through a shared transaction.
  const exempt = /^(tables\/|migrations\/|engines\/(mysql|sqlite)\/|maintenance\/(copy-to-mysql|inspect))/;
  expect(faultsOutside(exempt, hidesATable)).toEqual([]);
});

test('a statement that changes rows is sent as a write', () => {
  expect(faultsOutside(/^$/, writesAsARead)).toEqual([]);
});

test.each([
  [namesAnEngine, "if (source.options.type === 'mysql') lock();"],
  [namesAnEngine, 'if (db.dialect === SQLITE) lock();'],
  [hidesATable, 'sql`SELECT 1 FROM ${users} WHERE id IN (SELECT user_id FROM group_members)`'],
  [hidesATable, "const join = 'JOIN tenants t';"],
  [hidesATable, 'sql`SELECT 1 FROM ${users.name}`'],
  [hidesATable, 'sql`SELECT 1 ${from.text}`'],
  [writesAsARead, 'connection.read(sql`DELETE FROM ${users}`)'],
])('mistake %# is caught', (isFault, source) => {
  expect(faultsIn(source, isFault)).toHaveLength(1);
});
