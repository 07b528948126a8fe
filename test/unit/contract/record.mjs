// Records a built checkout as a release: node test/unit/contract/record.mjs [FOLDER]
import { resolve } from 'node:path';
import { readJson } from './read/files.mjs';
import { readProduct } from './read/product.mjs';
import { releasedVersions, writeRelease } from './read/releases.mjs';

const root = resolve(process.argv[2] ?? '.');
const { version } = readJson(root, 'package.json');
if (releasedVersions().includes(version)) {
  console.error(`${version} is already recorded, and a release never changes. Raise the version first.`);
  process.exitCode = 1;
} else {
  writeRelease(version, readProduct(root));
  console.log(`Recorded ${version}.`);
}
