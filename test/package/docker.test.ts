// No engine is needed: the Dockerfile's steps run in folders, and the compose file's services as local processes.
// MariaDB and Redis on loopback stand in for the two store images. No image is built.
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { mysqlBackend } from '../support/backends.js';
import { secretFor } from '../support/gateway.js';
import { freePort } from '../support/ports.js';
import { launch, untilAnswers } from '../support/processes.js';
import { ENV, expectMainJob, freshClone, ROOT, run, temporaryFolder } from './support.js';

const read = (name) => readFileSync(join(ROOT, name), 'utf8');
const linesOf = (text) => text.split('\n').filter((line) => /^[^#]/.test(line));
const interpolated = (environment, values) =>
  Object.fromEntries(
    Object.entries(environment).map(([key, text]) => [
      key,
      text.replace(/\$\{(\w+)[^}]*\}/g, (_, name) => values[name]),
    ]),
  );

async function followDockerfile() {
  const [clone, context] = [freshClone(), temporaryFolder()];
  for (const kept of linesOf(read('.dockerignore')).filter((line) => line.startsWith('!'))) {
    cpSync(join(clone, kept.slice(1)), join(context, kept.slice(1)), { recursive: true });
  }
  const stages = [];
  const image = { folder: '' };
  for (const line of linesOf(read('docker/Dockerfile').replaceAll('\\\n', ''))) {
    const [instruction, ...words] = line.split(/ +/);
    image[instruction] = words.join(' ');
    if (instruction === 'FROM') stages.push((image.folder = temporaryFolder()));
    // The other steps change the system outside /app.
    if (instruction === 'RUN' && words[0] === 'npm') await run(image.folder, 'sh', '-c', image.RUN);
    if (instruction === 'COPY') {
      const target = words.pop();
      const from = words[0] === '--from=build' && words.shift() ? stages[0] : context;
      for (const source of words) {
        const to = join(image.folder, target, target.endsWith('/') ? basename(source) : '');
        cpSync(join(from, source.replace(/^\/app\//, '')), to, { recursive: true, verbatimSymlinks: true });
      }
    }
  }
  return image;
}

/** As the MySQL image makes it: a password, and rights on one database. Gives `written`, aimed at the test's server. */
async function withAccount({ settings, sql }, written) {
  const { password, search } = new URL(written);
  const url = new URL(settings.database_url);
  const name = url.pathname.slice(1);
  await sql(`CREATE USER ${name} IDENTIFIED BY ?`, [password]);
  onTestFinished(() => sql(`DROP USER ${name}`));
  await sql(`GRANT ALL ON ${name}.* TO ${name}`);
  return Object.assign(url, { username: name, password, search }).href;
}

test("the image's files serve behind the compose file's proxy, and survive the loss of a gateway", async () => {
  const image = await followDockerfile();
  const { services } = parse(read('docker/compose.yaml'));
  const rolegate = join(image.folder, /ln -s \/app\/(\S+) \S+\/rolegate/.exec(image.RUN)[1]);
  const [, ...probe] = JSON.parse(image.HEALTHCHECK.split(' CMD ')[1]);
  const stores = await mysqlBackend();
  onTestFinished(stores.drop);
  const nodes = [];

  const { gateway } = await expectMainJob(async ({ configFile, processes, url, folder }) => {
    const values = { PUBLIC_URL: url, ROLEGATE_SECRET: secretFor('secret'), MYSQL_PASSWORD: 'password' };
    const database = await withAccount(
      stores,
      interpolated(services['gateway-1'].environment, values).ROLEGATE_DATABASE_URL,
    );
    for (const name of ['gateway-1', 'gateway-2']) {
      const asWritten = {
        ...ENV,
        ...Object.fromEntries(image.ENV.split(' ').map((pair) => pair.split('='))),
        ...interpolated(services[name].environment, values),
      };
      const check = launch(rolegate, ['config', 'check', '--config', 'docker/rolegate.yaml'], {
        cwd: ROOT,
        env: asWritten,
      });
      expect(await check.exited, check.stderr).toBe(0);
      const env = {
        ...asWritten,
        ROLEGATE_CONFIG: configFile,
        ROLEGATE_LISTEN_HOST: '127.0.0.1',
        ROLEGATE_LISTEN_PORT: String(await freePort()),
        ROLEGATE_DATA_DIR: join(folder, 'data'),
        ROLEGATE_DATABASE_URL: database,
        ROLEGATE_REDIS_URL: stores.settings.redis_url,
      };
      processes.push(launch(rolegate, JSON.parse(image.CMD), { cwd: image.folder, env }));
      const health = () => launch('node', probe, { env }).exited;
      nodes.push({ address: `127.0.0.1:${env.ROLEGATE_LISTEN_PORT}`, running: processes.at(-1), health });
    }
    for (const { running, address } of nodes) await untilAnswers(running, `http://${address}/readyz`);

    const env = {
      ...interpolated(services.proxy.environment, values),
      GATEWAYS: nodes.map(({ address }) => address).join(' '),
      PATH: ENV.PATH,
      HOME: folder,
    };
    const caddyfile = join(folder, 'Caddyfile');
    writeFileSync(caddyfile, read('docker/Caddyfile').replace('admin off', 'admin off\n\tdefault_bind 127.0.0.1'));
    processes.push(launch('caddy', ['run', '--config', caddyfile], { env }));
    await untilAnswers(processes.at(-1), `${url}/readyz`);
  });

  expect(await nodes[0].health()).toBe(0);
  expect(await nodes[0].running.stop()).toBe(0);
  expect(await nodes[0].health()).toBe(1);
  for (let count = 0; count < 4; count++) expect((await gateway.fetch('/readyz')).status).toBe(200);
  expect(existsSync(join(gateway.folder, 'data')), 'a gateway on MySQL writes no file').toBe(false);
});
