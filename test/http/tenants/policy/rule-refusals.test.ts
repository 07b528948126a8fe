import { expect, test } from 'vitest';
import { useWorld } from '../../../support/world.js';

const { acme } = useWorld();

test('a refusal that a rule causes says what the rule is', async () => {
  await acme.admin.post('/roles', { id: 'counsel' });
  await acme.admin.post('/scopes', { id: 'cases' });
  const rule = { group: 'Legal', role: 'counsel', scope: 'cases' };
  const { id } = (await acme.admin.post('/rules', rule)).body.data;
  for (const reply of [
    await acme.admin.post('/rules', rule),
    await acme.admin.delete('/roles/counsel'),
    await acme.admin.delete('/scopes/cases'),
  ])
    expect(reply.body.detail).toContain(`The rule ${id} (group Legal gives counsel)`);
});
