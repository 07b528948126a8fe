// The admin API's routes for set-up links. Such a link lets IT staff with no account configure one connection and one
// directory, which stay pending (not in use) until an admin confirms them.
import { pageOf } from '../../platform/collections.js';
import { describeSetupLink, newSetupLinkView, setupLinkView } from '../../tenants/setup-links/setup-link-view.js';
import {
  confirmationSchema,
  confirmSetupLink,
  createSetupLink,
  getSetupLink,
  listSetupLinks,
  newSetupLinkSchema,
  revokeSetupLink,
} from '../../tenants/setup-links/setup-links.js';
import { listOperation, operation, type Operation } from '../operation.js';

const needs = 'sso:manage';

export const SETUP_LINK_OPERATIONS: readonly Operation[] = [
  listOperation({
    id: 'listSetupLinks',
    path: '/setup-links',
    summary: 'List set-up links, newest first',
    needs,
    reply: setupLinkView,
    async run({ db, policy, query }) {
      const page = pageOf(await listSetupLinks(db), query);
      return { ...page, items: await Promise.all(page.items.map((link) => describeSetupLink(db, policy, link))) };
    },
  }),
  operation({
    id: 'createSetupLink',
    method: 'post',
    path: '/setup-links',
    summary: 'Make a link with which someone sets up one connection and one directory',
    needs,
    body: newSetupLinkSchema,
    status: 201,
    reply: newSetupLinkView,
    async run({ caller, db, policy, body }) {
      const { link, url } = await createSetupLink(caller, body);
      return { ...(await describeSetupLink(db, policy, link)), url };
    },
  }),
  operation({
    id: 'getSetupLink',
    method: 'get',
    path: '/setup-links/{id}',
    summary: 'Read one set-up link',
    needs,
    reply: setupLinkView,
    run: async ({ db, policy, params }) => describeSetupLink(db, policy, await getSetupLink(db, params.id)),
  }),
  operation({
    id: 'confirmSetupLink',
    method: 'post',
    path: '/setup-links/{id}/confirm',
    summary: 'Activate the connection and directory that the link created, and close the link',
    needs,
    body: confirmationSchema,
    reply: setupLinkView,
    async run({ caller, db, policy, params, body }) {
      await confirmSetupLink(caller, params.id, body);
      return describeSetupLink(db, policy, await getSetupLink(db, params.id));
    },
  }),
  operation({
    id: 'revokeSetupLink',
    method: 'delete',
    path: '/setup-links/{id}',
    summary: 'Revoke a set-up link. Its connection and directory stay pending',
    needs,
    run: ({ caller, params }) => revokeSetupLink(caller, params.id),
  }),
];
