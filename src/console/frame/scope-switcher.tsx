import type { VNode } from 'preact';
import { readScope } from '../../changes/read-permissions.js';
import { useRenderState } from './context.js';
import type { View, PageContext } from './screen.js';

function readableScopes({ policy, can }: PageContext): string[] {
  return [...policy.scopes].filter((scope) => can(readScope(scope)));
}

/**
 * The scope menu in the top bar. On a page that can be filtered by scope, choosing one filters that page. On any other
 * page it opens the scope's list of members.
 */
export function ScopeSwitcher({ scope: current }: Pick<View, 'scope'>): VNode | null {
  const { context } = useRenderState();
  const { base, path, query } = context;
  const scopes = readableScopes(context);
  if (scopes.length === 0) return null;
  const linkTo = (scope?: string): string => {
    if (current !== undefined && !path.startsWith('/scopes/'))
      return base + path + query.with({ scope, cursor: undefined });
    return scope === undefined ? base : `${base}/scopes/${scope}`;
  };
  return (
    <>
      <span class="divider" aria-hidden="true">
        /
      </span>
      <details class="menu">
        <summary>
          <span class="visually-hidden">Scope: </span>
          {current ?? 'All scopes'}
        </summary>
        <div class="menu-list">
          {[undefined, ...scopes].map((scope) => (
            <a href={linkTo(scope)} aria-current={scope === (current ?? undefined) ? 'true' : undefined}>
              {scope ?? 'All scopes'}
            </a>
          ))}
        </div>
      </details>
    </>
  );
}
