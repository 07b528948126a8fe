import type { VNode } from 'preact';
import { useRenderState } from '../frame/context.js';
import { ActionButton } from './forms.js';
import { ConfigFileBadge, Link } from './text.js';

interface StatusButtonsProps {
  readonly id: string;
  readonly status: 'active' | 'pending' | 'disabled';
  readonly source: 'file' | 'api';
}

/**
 * The Enable, Disable and Delete buttons of a connection or a directory. One that was created through a set-up link is
 * pending until an admin confirms it, so it gets a link to the set-up link's page, which has the same id.
 */
export function StatusButtons({ id, status, source }: StatusButtonsProps): VNode {
  const { can } = useRenderState().context;
  if (source === 'file') return <ConfigFileBadge />;
  return (
    <>
      {status === 'active' && <ActionButton action="disable">Disable</ActionButton>}
      {status === 'disabled' && <ActionButton action="enable">Enable</ActionButton>}
      {status === 'pending' && can('sso:manage') && (
        <Link class="button small" to={`/setup-links/${id}`}>
          Review and confirm
        </Link>
      )}
      <ActionButton action="delete" variant="small danger">
        Delete
      </ActionButton>
    </>
  );
}
