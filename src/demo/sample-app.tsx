// The demo's sample app, which shows how to protect routes with Rolegate's client library.
import express, { type Express } from 'express';
import { createClient, type ActiveSession } from '../client/index.js';
import { serveAssets } from '../ui/assets.js';
import { CardPage, sendPage } from '../ui/page.js';

export function createSampleApp(options: { url: string; key: string; tenant: string; origin: string }): Express {
  const rolegate = createClient(options);
  const app = express().use('/assets', serveAssets());

  app.get('/', rolegate.requireSession(), (_request, response) => {
    const { user, role } = response.locals.rolegate as ActiveSession;
    sendPage(
      response,
      <CardPage title="Sample app">
        <dl class="facts">
          <dt>Signed in as</dt>
          <dd>{user.name ?? user.email}</dd>
          <dt>Role</dt>
          <dd>
            <strong id="role">{role ?? 'none'}</strong>
          </dd>
        </dl>
        <a class="button wide" href="/reports">
          Reports (analysts and above)
        </a>
        <a class="button wide" href="/policies">
          Policy editor (policies:write)
        </a>
        <p class="hint">
          <a href={`${options.url}/console`}>Console</a> · <a href={rolegate.signOutUrl(options.origin)}>Sign out</a>
        </p>
      </CardPage>,
    );
  });

  const guarded = [
    { path: '/reports', title: 'Reports', guard: rolegate.requireRole('analyst') },
    { path: '/policies', title: 'Policy editor', guard: rolegate.requirePermission('policies:write') },
  ];
  for (const { path, title, guard } of guarded) {
    app.get(path, guard, (_request, response) => {
      sendPage(
        response,
        <CardPage title={title}>
          <p>Rolegate let you in. It is asked again on every request.</p>
          <a class="button wide" href="/">
            Back
          </a>
        </CardPage>,
      );
    });
  }
  return app;
}
