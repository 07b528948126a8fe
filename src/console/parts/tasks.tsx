import type { ComponentChildren, VNode } from 'preact';
import { Icon } from './icons.js';
import { Link, Named } from './text.js';

export interface Task {
  readonly title: string;
  readonly note: ComponentChildren;
  /** Chooses the icon. A checklist step that is not yet done has no tone, and shows its number instead. */
  readonly tone?: 'success' | 'warning' | 'danger' | undefined;
  readonly link?: readonly [label: string, path: string] | undefined;
}

/** A checklist, or a list of things that need attention. */
export function Tasks({ tasks }: { readonly tasks: readonly Task[] }): VNode {
  return (
    <ol class="tasks">
      {tasks.map(({ title, note, tone, link }, index) => (
        <li>
          <span class={`mark ${tone ?? 'neutral'}`}>
            {tone ? <Icon name={tone === 'success' ? 'check' : 'alert'} /> : index + 1}
            {tone === 'success' && <span class="visually-hidden">Done:</span>}
          </span>
          <Named name={title} note={note} />
          {link && (
            <Link class="button small" to={link[1]}>
              {link[0]}
            </Link>
          )}
        </li>
      ))}
    </ol>
  );
}
