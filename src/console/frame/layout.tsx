// The layout around every console page: the sidebar, top bar, heading, flash message and error notice.
import type { VNode } from 'preact';
import { Form, Notice } from '../../ui/forms.js';
import { Document } from '../../ui/page.js';
import { summaryOf } from '../parts/form-errors.js';
import { Avatar, Copyable, Link } from '../parts/text.js';
import { useRenderState } from './context.js';
import { NavigationLinks, type Navigation } from './navigation.js';
import { ScopeSwitcher } from './scope-switcher.js';
import type { Flash, View } from './screen.js';

function TopBar({ view, navigation }: { readonly view: View; readonly navigation: Navigation }): VNode {
  const { caller, policy, csrf } = useRenderState().context;
  const { type, label } = caller.actor;
  return (
    <header class="top-bar">
      <details class="menu phone-menu">
        <summary>Menu</summary>
        <nav class="menu-list" aria-label="Pages">
          <NavigationLinks navigation={navigation} />
        </nav>
      </details>
      <strong class="tenant">{policy.settings.name}</strong>
      <ScopeSwitcher scope={view.scope} />
      {type === 'user' && (
        <details class="menu viewer">
          <summary>
            <Avatar name={label} />
            <span>{label}</span>
          </summary>
          <div class="menu-list">
            <Link to="/account">My account</Link>
            <Form action="/logout" csrf={csrf}>
              <button>Sign out</button>
            </Form>
          </div>
        </details>
      )}
    </header>
  );
}

function FlashNotice({ message, tone = 'success', details = [], secrets = [] }: Flash): VNode {
  return (
    <Notice tone={tone}>
      <div class="stack tight">
        <p>{message}</p>
        {details.map((detail) => (
          <p>{detail}</p>
        ))}
        {secrets.map(([label, value]) => (
          <Copyable label={label} value={value} />
        ))}
      </div>
    </Notice>
  );
}

interface LayoutProps {
  readonly view: View;
  readonly flash: Flash | undefined;
  readonly navigation: Navigation;
}

export function Layout({ view, flash, navigation }: LayoutProps): VNode {
  const { context, submission } = useRenderState();
  const error = submission?.error;
  return (
    <Document title={view.title} script="console.js" styles={['frame.css', 'parts.css', 'figures.css']}>
      <body class="console">
        <a class="button skip" href="#content">
          Skip to content
        </a>
        <nav class="sidebar" aria-label="Pages">
          <a class="brand" href={context.base}>
            <img src="/assets/logo.svg" alt="" width="24" height="24" />
            Rolegate
          </a>
          <NavigationLinks navigation={navigation} />
        </nav>
        <TopBar view={view} navigation={navigation} />
        <main id="content" class={view.narrow ? 'narrow' : undefined}>
          <div class="heading">
            <div>
              {view.parent && (
                <Link class="parent" to={view.parent[1]}>
                  {view.parent[0]}
                </Link>
              )}
              <h1>{view.title}</h1>
              {view.lead && <p class="lead">{view.lead}</p>}
            </div>
            <div class="row">{view.buttons}</div>
          </div>
          {flash && <FlashNotice {...flash} />}
          {error && (
            <Notice tone="danger">
              {summaryOf(error)}
              <code hidden id="reason">
                {error.code}
              </code>
            </Notice>
          )}
          {view.body}
        </main>
      </body>
    </Document>
  );
}
