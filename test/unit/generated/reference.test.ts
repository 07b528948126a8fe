// The files that are made from the source. `npm run docs` rewrites them, and `npm test` fails when they have drifted.
import { format, resolveConfig } from 'prettier';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { settingVariables } from '../../../src/config/environment.js';
import { configSchema } from '../../../src/config/schema.js';
import { ADMISSION_REFUSALS } from '../../../src/people/sign-in/refusals.js';
import { OIDC_REFUSALS } from '../../../src/signin/oidc/refusals.js';
import { SIGN_IN_REFUSALS } from '../../../src/signin/refusals.js';
import { SAML_REFUSALS } from '../../../src/signin/saml/refusals.js';
import { startGateway } from '../../support/gateway.js';

const code = (text) => `\`${text}\``;
const json = (value) => `${JSON.stringify(value, null, 2)}\n`;

function table(headings, rows) {
  const line = (cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [headings, headings.map(() => '---'), ...rows].map(line).join('\n');
}

async function page(...blocks) {
  const text = ['<!-- Made from the source by `npm run docs`. -->', ...blocks].join('\n\n');
  return format(text, { ...(await resolveConfig('README.md')), parser: 'markdown' });
}

function typeOf(schema) {
  if (schema.anyOf) return schema.anyOf.map(typeOf).join(' or ');
  if (schema.enum || schema.const) return (schema.enum ?? [schema.const]).map(code).join(', ');
  if (schema.type === 'array') return schema.items.type === 'string' ? `list of ${typeOf(schema.items)}` : 'list';
  if (schema.type === 'string') return schema.minLength > 10 ? `text, ${schema.minLength}+ characters` : 'text';
  return schema.type === 'null' ? code('null') : schema.type;
}

/** One row for each field, with those of a nested mapping under a dotted name. */
function fieldsOf({ properties, required = [] }, prefix = '') {
  return Object.entries(properties).flatMap(([key, schema]) => {
    if (schema.properties) return fieldsOf(schema, `${prefix}${key}.`);
    const given = schema.default === undefined || schema.default?.length === 0 ? '' : code(schema.default);
    const cells = [code(prefix + key), typeOf(schema), required.includes(key) ? 'required' : given];
    return { name: prefix + key, schema, cells: [...cells, schema.description ?? ''] };
  });
}

const HEADINGS = ['Setting', 'Type', 'Default', 'Meaning'];
const isListOfMappings = ({ schema }) => Boolean(schema.items?.properties ?? schema.items?.oneOf);
const section = (title, fields) => [
  `## ${title}`,
  table(
    HEADINGS,
    fields.map(({ cells }) => cells),
  ),
];

/** The sections for each list of mappings among `fields`, and for the lists inside those. */
function listSections(fields, prefix = '') {
  return fields.filter(isListOfMappings).flatMap(({ name, schema: { items } }) => {
    const path = `${prefix}${name}[]`;
    const [first, ...others] = (items.oneOf ?? [items]).map((each) => fieldsOf(each));
    const isShared = ({ cells }) => others.every((other) => other.some((each) => each.cells.join() === cells.join()));
    const shared = first.filter(isShared);
    const variants = (items.oneOf ?? []).flatMap((variant) =>
      section(
        `${code(path)} with ${code(`protocol: ${variant.properties.protocol.const}`)}`,
        fieldsOf(variant).filter((field) => !shared.some((each) => each.name === field.name)),
      ),
    );
    return [...section(code(path), shared), ...variants, ...listSections(shared, `${path}.`)];
  });
}

test('docs/settings.md', async () => {
  const fields = fieldsOf(z.toJSONSchema(configSchema, { io: 'input' }));
  const variables = new Map(settingVariables().map(({ name, path }) => [path.join('.'), code(name)]));
  const rows = fields
    .filter((field) => !isListOfMappings(field))
    .map(({ name, cells }) => [...cells, variables.get(name)]);
  const text = await page(
    '# Settings',
    [
      'The config file is YAML, and everything in it is optional. `rolegate init` writes a starter, and',
      '`rolegate config check` names the line and cause of each mistake. Editors complete the file from',
      '[its JSON Schema](../config/rolegate.schema.json).',
    ].join('\n'),
    [
      '- Commands read `--config FILE`, or `ROLEGATE_CONFIG`, or `rolegate.yaml` if there is one.',
      '- `${NAME}` in a value comes from the environment. [The config file](config-file.md) has its forms, and secrets from files.',
      '- A `ROLEGATE_*` variable wins over the file. Separate the items of a list with commas.',
      "- A relative path starts at the file's folder.",
      '- Apps and tenants in the file are applied at each start, and are read-only in the console and the API.',
    ].join('\n'),
    '## The process',
    table([...HEADINGS, 'Variable'], rows),
    ...listSections(fields),
  );
  await expect(text).toMatchFileSnapshot('../../../docs/settings.md');
});

test('config/rolegate.schema.json', async () => {
  // An editor sees `${NAME}`, not the value that will stand in its place.
  const allowVariables = (_key, schema) => {
    if (!(schema?.pattern || schema?.minLength > 1 || schema?.enum || schema?.type === 'integer')) return schema;
    const { description, default: given, ...rules } = schema;
    const variable = { $ref: '#/definitions/variable' };
    return { description, default: given, anyOf: [rules, variable] };
  };
  const schema = JSON.parse(
    JSON.stringify(z.toJSONSchema(configSchema, { io: 'input', target: 'draft-7' })),
    allowVariables,
  );
  const definitions = { variable: { type: 'string', pattern: '\\$\\{\\w+(\\}|:?[-?+])' } };
  await expect(json({ title: 'Rolegate config', ...schema, definitions })).toMatchFileSnapshot(
    '../../../config/rolegate.schema.json',
  );
});

test('docs/refusals.md', async () => {
  const groups = {
    'Any protocol': SIGN_IN_REFUSALS,
    OIDC: OIDC_REFUSALS,
    SAML: SAML_REFUSALS,
    'After the provider has vouched for the person': ADMISSION_REFUSALS,
  };
  const text = await page(
    '# Why a sign-in was refused',
    'A refused sign-in shows the employee a message, a reason and a reference. An admin finds its trace by that\nreference, as [Sign-in](sign-in.md) describes.',
    ...Object.entries(groups).flatMap(([title, refusals]) => [
      `## ${title}`,
      table(
        ['Reason', 'What the employee sees', 'Fix'],
        Object.entries(refusals).map(([reason, { message, cure }]) => [code(reason), message, cure]),
      ),
    ]),
  );
  await expect(text).toMatchFileSnapshot('../../../docs/refusals.md');
});

test('docs/openapi.json', async () => {
  const gateway = await startGateway({ public_url: 'https://rolegate.example' });
  const { body } = await gateway.request('GET', '/openapi.json').finally(() => gateway.stop());
  await expect(json(body)).toMatchFileSnapshot('../../../docs/openapi.json');
});
