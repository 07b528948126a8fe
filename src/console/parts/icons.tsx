import type { VNode } from 'preact';

/** The SVG path of each icon, drawn as strokes on a 16 by 16 grid. */
const PATHS = {
  overview: 'M2.5 2.5h4.5v6H2.5zM9 2.5h4.5v3H9zM9 7.5h4.5v6H9zM2.5 10.5h4.5v3H2.5z',
  people:
    'M6 7.5a2.5 2.5 0 1 0 0-5 2.5 2.5 0 0 0 0 5zM1.5 13.5a4.5 4 0 0 1 9 0M10.5 2.7a2.5 2.5 0 0 1 0 4.6M12.2 10a4 4 0 0 1 2.3 3.5',
  groups: 'M6 2h4v3.5H6zM1.5 10.5h4V14h-4zM10.5 10.5h4V14h-4zM8 5.5V8M3.5 10.5V8h9v2.5',
  roles: 'M8 1.8l5.2 2v4c0 3-2.1 5.2-5.2 6.4C4.9 13 2.8 10.8 2.8 7.8v-4z',
  rules: 'M2 4h3.5l4 8H14M9.5 4H14M12 2l2 2-2 2M12 10l2 2-2 2',
  scopes: 'M8 2l6 3-6 3-6-3zM2 8l6 3 6-3M2 11l6 3 6-3',
  sso: 'M9.5 2.5h4v11h-4M2 8h8M7.5 5.5L10 8l-2.5 2.5',
  directory: 'M13.5 7A5.5 5.5 0 0 0 3.3 5M2.5 9a5.5 5.5 0 0 0 10.2 2M3 2v3.2h3.2M13 14v-3.2H9.8',
  link: 'M6.5 9.5l3-3M7 4.5l1.3-1.3a3.2 3.2 0 0 1 4.5 4.5L11.5 9M9 11.5l-1.3 1.3a3.2 3.2 0 0 1-4.5-4.5L4.5 7',
  apps: 'M2 3h12v10H2zM2 6h12',
  keys: 'M5 13.5a3 3 0 1 0 0-6 3 3 0 0 0 0 6zM7.2 8.3L13 2.5M11 4.5l2 2',
  audit: 'M3.5 2h9v12h-9zM6 5.5h4M6 8h4M6 10.5h2',
  review: 'M8 14A6 6 0 1 0 8 2a6 6 0 0 0 0 12zM5.5 8.2l1.8 1.8 3.2-3.7',
  settings: 'M2 4.5h7M12 4.5h2M2 11.5h2M7 11.5h7M9 3h3v3H9zM4 10h3v3H4z',
  account: 'M8 8a2.8 2.8 0 1 0 0-5.6A2.8 2.8 0 0 0 8 8zM3 14a5 4 0 0 1 10 0',
  check: 'M3.5 8.5l3 3 6-7',
  alert: 'M8 2.2l6.3 11.3H1.7zM8 6.5v3M8 11.5v.1',
} as const;

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { readonly name: IconName }): VNode {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
