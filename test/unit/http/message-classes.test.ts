// `messageClassesFor` depends on how Express sets prototypes. If that changes, it would silently earn nothing.
import { createServer } from 'node:http';
import express from 'express';
import { expect, onTestFinished, test } from 'vitest';
import { messageClassesFor } from '../../../src/http/express-app.js';
import { closeServer, listenOnLoopback } from '../../support/ports.js';

test('Express keeps the prototypes that requests and responses were created with', async () => {
  const app = express();
  const prototypesOf = (...messages) => messages.map((each) => Object.getPrototypeOf(each));
  let before;
  app.get('/', (request, response) => {
    response.json(prototypesOf(request, response).map((prototype, index) => prototype === before[index]));
  });
  const server = createServer(messageClassesFor(app), (request, response) => {
    before = prototypesOf(request, response);
    app(request, response);
  });
  onTestFinished(() => closeServer(server));
  const reply = await fetch(`http://127.0.0.1:${await listenOnLoopback(server)}`);
  expect(await reply.json()).toEqual([true, true]);
});
