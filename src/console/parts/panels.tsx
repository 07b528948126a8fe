// The blocks that console pages are built from: panels, tables, paging links, lists of details and tabs.
import type { ComponentChildren, VNode } from 'preact';
import type { Page } from '../../platform/collections.js';
import { useRenderState } from '../frame/context.js';
import { count, Link } from './text.js';

interface PanelProps {
  readonly title?: string;
  readonly lead?: ComponentChildren;
  readonly buttons?: ComponentChildren;
  readonly children?: ComponentChildren;
}

export function Panel({ title, lead, buttons, children }: PanelProps): VNode {
  return (
    <section class="panel">
      {title && (
        <header>
          <div>
            <h2>{title}</h2>
            {lead && <p class="hint">{lead}</p>}
          </div>
          <div class="row">{buttons}</div>
        </header>
      )}
      {children}
    </section>
  );
}

export function Empty({ title, children }: { readonly title: string; readonly children?: ComponentChildren }): VNode {
  return (
    <div class="empty">
      <strong>{title}</strong>
      {children && <p class="hint">{children}</p>}
    </div>
  );
}

/** A column with no heading holds the row's buttons. */
export type Column<Row> = readonly [heading: string, cell: (row: Row) => ComponentChildren];

interface TableProps<Row> {
  readonly rows: readonly Row[];
  readonly columns: readonly (Column<Row> | false)[];
  readonly empty: VNode | null;
}

/** At phone width each row becomes a block, with the headings beside its values. */
export function Table<Row>({ rows, columns, empty }: TableProps<Row>): VNode | null {
  if (rows.length === 0) return empty;
  const shown = columns.filter((column) => column !== false);
  return (
    <table class="list">
      <thead>
        <tr>
          {shown.map(([heading]) => (
            <th scope="col">{heading || <span class="visually-hidden">Actions</span>}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr>
            {shown.map(([heading, cell]) => (
              <td data-heading={heading || undefined}>
                <div class={heading ? undefined : 'row end'}>{cell(row)}</div>
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function Pager({ page }: { readonly page: Page<unknown> }): VNode | null {
  const { path, query } = useRenderState().context;
  const isPastFirstPage = query.text('cursor') !== undefined;
  if (!isPastFirstPage && page.next_cursor === null) return null;
  return (
    <footer>
      <span class="hint">
        Showing {count(page.items.length)} of {count(page.total)}
      </span>
      <div class="row">
        {isPastFirstPage && (
          <Link class="button small" to={path + query.with({ cursor: undefined })}>
            First page
          </Link>
        )}
        {page.next_cursor !== null && (
          <Link class="button small" to={path + query.with({ cursor: page.next_cursor })}>
            Next page
          </Link>
        )}
      </div>
    </footer>
  );
}

/** A list of labelled values. A row whose value is empty, null, undefined or false is left out. */
export function Details({ of }: { readonly of: Readonly<Record<string, ComponentChildren>> }): VNode {
  return (
    <dl class="facts">
      {Object.entries(of)
        .filter(([, value]) => Boolean(value) || value === 0)
        .map(([label, value]) => (
          <>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </>
        ))}
    </dl>
  );
}

export function Tabs({ tabs }: { readonly tabs: readonly (readonly [label: string, path: string] | false)[] }): VNode {
  const { base, path } = useRenderState().context;
  return (
    <nav class="tabs" aria-label="Sections">
      {tabs.map(
        (tab) =>
          tab && (
            <a href={base + tab[1]} aria-current={tab[1] === path ? 'page' : undefined}>
              {tab[0]}
            </a>
          ),
      )}
    </nav>
  );
}

/** A row of large numbers, each with its label. */
export function Figures({ of }: { readonly of: Readonly<Record<string, number>> }): VNode {
  return (
    <dl class="figures">
      {Object.entries(of).map(([label, value]) => (
        <div>
          <dt>{label}</dt>
          <dd>{count(value)}</dd>
        </div>
      ))}
    </dl>
  );
}
