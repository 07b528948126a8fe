// Random lives of a company. PEOPLE_SEED and PEOPLE_RUNS choose others, or more.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ok } from '../../admin/support.js';
import { Company } from './company.js';
import { useCompanies } from '../support.js';

const { acme, world } = await useCompanies({ acme: { rules: [{ group: 'Leads', role: 'analyst' }] } });
const seed = Number(process.env.PEOPLE_SEED ?? 1);
const numRuns = Number(process.env.PEOPLE_RUNS ?? 25);

const step = fc.tuple(
  fc.constantFrom('hire', 'hire', 'leave', 'leave', 'rehire', 'rename', 'signIn', 'sneakIn', 'promote'),
  fc.nat(11),
  fc.nat(11),
);
const life = fc.record({
  signIn: fc.constantFrom(
    ['name', 'sso'],
    ['localPart', 'sso'],
    ['externalId', 'sso'],
    ['opaque', 'sso'],
    ['name', 'unnamed'],
    ['opaque', 'unnamed'],
  ),
  method: fc.constantFrom('PUT', 'PATCH'),
  steps: fc.array(step, { maxLength: 30, size: 'max' }),
});

test("nobody gets another's user or role, and no employee is locked out", { timeout: numRuns * 10_000 }, async () => {
  await ok(acme.admin.post('/connections', world.provider.connection('unnamed')));
  const directories = [acme.directory, await acme.addDirectory('second', 'sso')];
  const leads = await acme.directory.group([], { displayName: 'Leads' });
  let people = 0;
  const play = async ({ steps, ...habits }) => {
    const company = new Company(acme, directories, leads, habits);
    try {
      for (const [name, ...choices] of steps) {
        company.story.push(name);
        await company[name](...choices);
      }
      await company.everyoneSignsIn();
    } catch (cause) {
      throw new Error(`${company.story.join('\n')}\n${cause.message}`, { cause });
    }
    people += company.humans.length;
  };
  // Shrinking would take minutes, and the story shows what happened.
  await fc.assert(fc.asyncProperty(life, play), { seed, numRuns, endOnFailure: true });
  expect(people).toBeGreaterThan(numRuns);
});
