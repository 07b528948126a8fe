// Installs the product outside the checkout, as a stranger would.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, onTestFinished } from 'vitest';
import { startGateway } from '../support/gateway.js';
import { launch } from '../support/processes.js';
import { startSamlProvider } from '../support/saml-provider.js';
import { startScriptedProvider } from '../support/scripted-provider.js';
import { tellTheStory } from '../support/story.js';
import { appConfig, tenantClient, tenantConfig } from '../support/world.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

const SQLITE = join(ROOT, 'node_modules/better-sqlite3');
export const SQLITE_VERSION = JSON.parse(readFileSync(join(SQLITE, 'package.json'), 'utf8')).version;

/** A folder in which better-sqlite3's installer finds the checkout's own binary, so that it neither downloads nor compiles. */
function packSqlite() {
  const folder = mkdtempSync(join(tmpdir(), 'rolegate-prebuilds-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const { platform, arch, versions } = process;
  const name = `better-sqlite3-v${SQLITE_VERSION}-node-v${versions.modules}-${platform}-${arch}.tar.gz`;
  execFileSync('tar', ['-czf', join(folder, name), 'build/Release/better_sqlite3.node'], { cwd: SQLITE });
  return folder;
}

/** Without the checkout's own tools. */
export const ENV = {
  ...process.env,
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.startsWith(ROOT))
    .join(delimiter),
  npm_config_better_sqlite3_local_prebuilds: packSqlite(),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
};

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'rolegate-package-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }), 120_000);
  return folder;
}

export async function run(cwd, command, ...args) {
  const running = launch(command, args, { cwd, env: ENV });
  expect(await running.exited, `${command} ${args.join(' ')}\n${running.stdout}${running.stderr}`).toBe(0);
  return running.stdout;
}

/** What a clone would hold if the working tree were committed. */
export function freshClone() {
  const folder = temporaryFolder();
  const files = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: ROOT });
  for (const file of files.toString().split('\0').slice(0, -1)) {
    if (existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(folder, file));
  }
  return folder;
}

/**
 * Runs the main job against a server that `start` launches. It is given a gateway with a config file and an address,
 * and no process and no data.
 */
export async function expectMainJob(start, settings = {}) {
  const [provider, idp] = [await startScriptedProvider(), await startSamlProvider()];
  const tenants = [
    tenantConfig('acme', provider),
    tenantConfig('globex', provider, { role_set: 'duties', connections: [idp.connection()] }),
  ];
  const config = { apps: tenants.map(({ slug }) => appConfig(slug)), tenants, ...settings };
  const gateway = await startGateway(config, { backend: 'sqlite' });
  onTestFinished(() => Promise.all([gateway.stop(), provider.stop(), idp.stop()]));
  await gateway.stopNodes();
  rmSync(join(gateway.folder, 'data'), { recursive: true });
  await start(gateway, { ...ENV, ROLEGATE_LISTEN_PORT: new URL(gateway.url).port });

  const [acme, globex] = tenants.map(({ slug }) => tenantClient({ gateway, provider }, slug));
  await tellTheStory(acme, async () => (await acme.signIn('bo')).session);
  const said = { nameId: 'ada@globex.example', attributes: { groups: ['Admins'] } };
  const { browser, session } = await idp.signIn(gateway, 'globex', said);
  expect((await globex.session(session)).role).toBe('admin');

  const page = await browser.send('/console/users');
  expect(page.text).toContain('ada@globex.example');
  const assets = page.text.match(/\/assets\/[^"]+/g);
  expect(assets.length).toBeGreaterThan(1);
  for (const asset of assets) expect((await gateway.fetch(asset)).status, asset).toBe(200);
  expect((await gateway.request('GET', '/oidc/jwks')).body.keys).toHaveLength(1);
  return { gateway, session };
}
