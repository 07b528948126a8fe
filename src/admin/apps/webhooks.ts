import { z } from 'zod';
import { rotationSchema } from '../../tenants/apps/app-schema.js';
import { deliveryView, listDeliveries, replayDeliveries, replayView } from '../../tenants/webhooks/deliveries.js';
import { newWebhookSchema, webhookChangesSchema } from '../../tenants/webhooks/webhook-schema.js';
import {
  createWebhook,
  deleteWebhook,
  listWebhooks,
  rotateWebhookSecret,
  updateWebhook,
  webhookView,
  webhookWithSecretView,
} from '../../tenants/webhooks/webhooks.js';
import { listOperation, operation, type Operation } from '../operation.js';

const needs = 'apps:manage';

export const WEBHOOK_OPERATIONS: readonly Operation[] = [
  listOperation({
    id: 'listWebhooks',
    path: '/apps/{app}/webhooks',
    summary: "List an app's webhooks",
    needs,
    reply: webhookView,
    run: ({ caller, params, query }) => listWebhooks(caller, params.app, query),
  }),
  operation({
    id: 'createWebhook',
    method: 'post',
    path: '/apps/{app}/webhooks',
    summary: 'Add a webhook, and get its signing secret',
    needs,
    body: newWebhookSchema,
    status: 201,
    reply: webhookWithSecretView,
    run: ({ caller, params, body }) => createWebhook(caller, params.app, body),
  }),
  operation({
    id: 'updateWebhook',
    method: 'patch',
    path: '/apps/{app}/webhooks/{webhook}',
    summary: 'Change, disable or enable a webhook',
    needs,
    body: webhookChangesSchema,
    reply: webhookView,
    run: ({ caller, params, body }) => updateWebhook(caller, params, body),
  }),
  operation({
    id: 'deleteWebhook',
    method: 'delete',
    path: '/apps/{app}/webhooks/{webhook}',
    summary: 'Delete a webhook with its delivery log',
    needs,
    run: ({ caller, params }) => deleteWebhook(caller, params),
  }),
  operation({
    id: 'rotateWebhookSecret',
    method: 'post',
    path: '/apps/{app}/webhooks/{webhook}/rotate-secret',
    summary: 'Get a new secret. Messages are signed with both secrets until the overlap ends',
    needs,
    body: rotationSchema,
    reply: webhookWithSecretView,
    run: ({ caller, params, body }) => rotateWebhookSecret(caller, params, body),
  }),
  listOperation({
    id: 'listWebhookDeliveries',
    path: '/apps/{app}/webhooks/{webhook}/deliveries',
    summary: 'Read the delivery log, newest first',
    needs,
    query: z.strictObject({ status: deliveryView.shape.status.optional() }),
    reply: deliveryView,
    run: ({ caller, params, query }) => listDeliveries(caller, params, query),
  }),
  operation({
    id: 'replayWebhookDelivery',
    method: 'post',
    path: '/apps/{app}/webhooks/{webhook}/deliveries/{delivery}/replay',
    summary: 'Send one delivery again',
    needs,
    reply: replayView,
    run: ({ caller, params }) => replayDeliveries(caller, params, params.delivery),
  }),
  operation({
    id: 'replayFailedWebhookDeliveries',
    method: 'post',
    path: '/apps/{app}/webhooks/{webhook}/replay-failed',
    summary: 'Send every failed delivery again',
    needs,
    reply: replayView,
    run: ({ caller, params }) => replayDeliveries(caller, params),
  }),
];
