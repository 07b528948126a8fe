import { fileURLToPath } from 'node:url';
import express, { type RequestHandler } from 'express';

/**
 * The stylesheets, scripts and images. The build does not copy them: the npm package includes src/ui/assets, and this
 * relative path finds it from both src/ and dist/.
 */
const FOLDER = fileURLToPath(new URL('../../src/ui/assets', import.meta.url));

export function serveAssets(): RequestHandler {
  return express.static(FOLDER, {
    index: false,
    redirect: false,
    setHeaders: (response) => response.setHeader('cache-control', 'no-cache'),
  });
}
