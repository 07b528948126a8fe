import type { VNode } from 'preact';
import type { View, PageContext } from '../frame/screen.js';
import { Tabs } from '../parts/panels.js';
import { setupLinkOf } from '../setup/link-id.js';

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
  return setupLinkOf(context) === null ? ['Single sign-on', '/sso'] : ['Set-up', ''];
}
