import type { VNode } from 'preact';
import { useRenderState } from '../frame/context.js';
import { ActionButton } from './forms.js';
import { FileOwned, Link } from './text.js';

interface Service {
  readonly id: string;
  readonly status: 'active' | 'pending' | 'disabled';
  readonly source: 'file' | 'api';
}

/** The buttons of a connection or a directory. A pending one is confirmed on the page of the link that made it. */
export function Switches({ id, status, source }: Service): VNode {
  const { can } = useRenderState().visit;
  if (source === 'file') return <FileOwned />;
  return (
    <>
      {status === 'active' && <ActionButton action="disable">Disable</ActionButton>}
      {status === 'disabled' && <ActionButton action="enable">Enable</ActionButton>}
      {status === 'pending' && can('sso:manage') && (
        <Link class="button small" to={`/setup-links/${id}`}>
          Review and confirm
        </Link>
      )}
      <ActionButton action="delete" look="small danger">
        Delete
      </ActionButton>
    </>
  );
}
