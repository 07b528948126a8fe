import { expect, onTestFinished, test } from 'vitest';
import { ALL_TABLES } from '../../../src/store/tables/index.js';
import { mysqlBackend } from '../../support/backends.js';
import { BACKEND, secretFor } from '../../support/gateway.js';
import { runCli } from '../../support/processes.js';
import { expectLocalSignIn, expectSoundChain, observe, startDeployment, temporaryFolder } from './deployment.js';

const NOT_EMPTY = 'The MySQL database is not empty. Create a new one to copy into.\n';

async function rowCounts({ sql }) {
  const counts = ALL_TABLES.map(({ name }) => `(SELECT COUNT(*) FROM ${name}) AS ${name}`);
  return (await sql(`SELECT ${counts.join()}`))[0];
}

test.runIf(BACKEND === 'mysql')(
  'a SQLite deployment moves to MySQL whole, or not at all',
  { timeout: 180_000 },
  async () => {
    const deployment = await startDeployment({ secret: secretFor('secret') }, { backend: 'sqlite' });
    const { gateway, acme, config } = deployment;
    const target = await mysqlBackend();
    onTestFinished(target.drop);
    const { database_url, redis_url } = target.settings;
    const copy = () => gateway.cli('copy-to-mysql', '--to', database_url);
    // More rows than one batch holds, under a key of several columns.
    await Promise.all(
      Array.from({ length: 150 }, (_, index) => acme.scim.post('/Users', { userName: `user ${index}` })),
    );
    const seen = await observe(gateway, deployment);

    expect((await copy()).stderr).toBe(
      'The SQLite database is in use. Stop "rolegate serve" first, so that no change is left behind.\n',
    );
    await gateway.stopNodes();

    await target.sql('CREATE TABLE invoices (id INT)');
    expect((await copy()).stderr).toBe(NOT_EMPTY);
    expect(await target.sql('SHOW TABLES')).toHaveLength(1);
    await target.sql('DROP TABLE invoices');

    // SQLite keeps a fraction in an integer column, and MySQL rounds it without a word.
    await gateway.sql('UPDATE audit_events SET time = time + 0.25 WHERE sequence = 2');
    expect(await copy()).toMatchObject({
      code: 1,
      stderr:
        'Nothing was copied, because the table audit_events failed: what MySQL holds differs from what was sent\n',
    });
    expect(Object.entries(await rowCounts(target)).filter(([, count]) => count > 0)).toEqual([['installation', 1]]);
    await expect(gateway.restart({ ...config, database_url })).rejects.toThrow(
      'A copy into this database did not finish. Run "rolegate copy-to-mysql" again.',
    );
    await gateway.writeConfig(config);
    await gateway.sql('UPDATE audit_events SET time = time - 0.25 WHERE sequence = 2');

    const copied = await copy();
    expect(copied).toMatchObject({ code: 0, stdout: expect.stringMatching(/^Copied and compared \d+ rows\./) });
    expect(copied.stdout).toContain('Now set `database_url`, and give every node the same `secret`.');
    expect(await rowCounts(target)).toEqual(await rowCounts(gateway));
    expect((await copy()).stderr).toBe(NOT_EMPTY);

    await gateway.restart({ ...config, database_url });
    expect(await observe(gateway, deployment)).toEqual(seen);
    await gateway.restart({ ...config, database_url, redis_url });
    expect(await observe(gateway, deployment)).toEqual({ ...seen, session: { active: false } });
    await expectLocalSignIn(gateway, deployment);
    expect(await acme.signIn('bo')).toMatchObject({ id: seen.session.user.id, role: 'analyst' });
    await expectSoundChain(gateway);
  },
);

test('the target must name a database', async () => {
  expect(await runCli(['copy-to-mysql', '--to', 'mysql://127.0.0.1'], { cwd: temporaryFolder() })).toMatchObject({
    code: 1,
    stderr: '--to must have the form mysql://user:password@host/database.\n',
  });
});
