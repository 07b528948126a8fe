// Runs the examples of each page in order. A json block after an http block is part of that call's reply.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { secretFor } from '../../support/gateway.js';
import { runCli } from '../../support/processes.js';
import { useWorld } from '../../support/world.js';
import { ok } from './support.js';

const TENANT_OF_PAGE = { roles: 'roles', 'admin-api': 'api', tenants: 'tenants', audit: 'acme' };
const world = useWorld(Object.fromEntries(Object.values(TENANT_OF_PAGE).map((slug) => [slug, {}])), {
  config: { operator_key: secretFor('operator') },
});
const save = (name, text) => writeFileSync(join(world.gateway.folder, name), text);

async function saveEvidence({ admin }) {
  save('saved.json', (await admin.get('/audit/checkpoint')).text);
  save('acme-audit.jsonl', (await admin.get('/audit/export')).text);
  save('key.pem', (await ok(admin.get('/audit/public-key'))).public_key);
}

async function runCommands(text) {
  for (const line of text.trim().split('\n')) {
    const result = await runCli(line.split(' ').slice(1), { cwd: world.gateway.folder });
    expect(result, line).toMatchObject({ code: 0, stderr: '' });
  }
}

test.each(Object.entries(TENANT_OF_PAGE))('the examples in docs/%s.md run', async (page, slug) => {
  const markdown = readFileSync(new URL(`../../../docs/${page}.md`, import.meta.url), 'utf8');
  const { id } = await world[slug].signIn('ada@acme.example', { groups: ['Ops'] });
  await saveEvidence(world[slug]);
  const blocks = [...markdown.matchAll(/^```(\w+)\n(.*?)^```/gms)];
  expect(blocks.length).toBeGreaterThan(3);
  let reply;
  for (const [, language, text] of blocks) {
    if (language === 'http') {
      const [, method, path, body] = /^(\w+) (\S+)\s*(.+)?$/s.exec(text.trim().replaceAll('{user}', id));
      const key = secretFor(path.includes('/operator/') ? 'operator' : `${slug}-admin`);
      reply = await ok(world.gateway.request(method, path, { key, body }));
    } else if (language === 'json') expect(reply).toMatchObject(JSON.parse(text));
    else if (language === 'sh') await runCommands(text);
    else {
      save('set.yaml', text);
      save('with-set.yaml', 'tenants: [{ slug: own, role_set: set.yaml }]');
      await runCommands('rolegate config check --config with-set.yaml');
    }
  }
});
