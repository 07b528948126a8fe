import type { VNode } from 'preact';
import { Icon, type IconName } from '../parts/icons.js';
import { useRenderState } from './context.js';
import { needsOf, type Screen } from './screen.js';

type Item = readonly [label: string, icon: IconName, screen: Screen];
export type Navigation = readonly { readonly heading?: string; readonly items: readonly Item[] }[];

/** The links of the console's main menu. It lists only the pages that the current user may open. */
export function NavigationLinks({ navigation }: { readonly navigation: Navigation }): VNode {
  const { context } = useRenderState();
  const section = `/${context.path.split('/')[1] ?? ''}`;
  return (
    <>
      {navigation.map(({ heading, items }) => {
        const permitted = items.filter(([, , { needs }]) => context.can(needsOf(needs, context)));
        return (
          permitted.length > 0 && (
            <div class="nav-group">
              {heading && <p>{heading}</p>}
              {permitted.map(([label, icon, { path }]) => (
                <a href={context.base + path.replace(/\/$/, '')} aria-current={path === section ? 'page' : undefined}>
                  <Icon name={icon} />
                  {label}
                </a>
              ))}
            </div>
          )
        );
      })}
    </>
  );
}
