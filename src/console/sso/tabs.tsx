// The heading, tabs and parent link that the single sign-on pages share.
import type { VNode } from 'preact';
import type { View, PageContext } from '../frame/screen.js';
import { Tabs } from '../parts/panels.js';
import { setupLinkIdOf } from '../setup/link-id.js';

export const SSO_HEADING = {
  title: 'Single sign-on',
  lead: 'Your provider says who someone is. Rules then decide what they may do.',
};

export function SsoTabs(): VNode {
  return (
    <Tabs
      tabs={[
        ['Connections', '/sso'],
        ['Domains', '/sso/domains'],
        ['Sign-in traces', '/sso/traces'],
      ]}
    />
  );
}

export function ssoParent(context: PageContext): View['parent'] {
  return setupLinkIdOf(context) === null ? ['Single sign-on', '/sso'] : ['Set-up', ''];
}
