// The HTML building blocks that the console and the sign-in pages share. Pages are Preact components rendered on the
// server. This file holds the document shell, forms.tsx the form fields and notices, error-page.tsx the error page, and
// assets/ the stylesheets and browser scripts, which assets.ts serves. Start here, with `Document` and `CardPage`.
import type { Response } from 'express';
import type { ComponentChildren, VNode } from 'preact';
import { renderToString } from 'preact-render-to-string';

export function sendPage(response: Response, page: VNode, status = 200): void {
  response
    .status(status)
    .type('html')
    .send(`<!doctype html>${renderToString(page)}`);
}

interface PageProps {
  readonly title: string;
  /** The name of a file in ui/assets. */
  readonly script?: string;
  readonly children: ComponentChildren;
}

export function Document({
  title,
  script,
  styles = [],
  children,
}: PageProps & { readonly styles?: readonly string[] }): VNode {
  return (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{`${title} · Rolegate`}</title>
        <link rel="icon" href="/assets/logo.svg" />
        {['base.css', 'controls.css', ...styles].map((file) => (
          <link rel="stylesheet" href={`/assets/${file}`} />
        ))}
        {script && <script type="module" src={`/assets/${script}`} />}
      </head>
      {children}
    </html>
  );
}

/** A page with one card on it, for signing in, invites, MFA and errors. */
export function CardPage({ title, script, children }: PageProps): VNode {
  return (
    <Document title={title} script={script}>
      <body class="card-page">
        <header class="brand">
          <img src="/assets/logo.svg" alt="" width="28" height="28" />
          Rolegate
        </header>
        <main class="card">
          <h1>{title}</h1>
          {children}
        </main>
      </body>
    </Document>
  );
}
