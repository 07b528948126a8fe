// Reuses the admin API's app and webhook routes in the operator API, where they manage the apps that no tenant owns.
import type { AppManager } from '../../tenants/apps/app-change.js';
import { newOperatorAppSchema, operatorAppSettingsSchema } from '../../tenants/apps/app-schema.js';
import type { Operator } from '../../tenants/operator.js';
import type { DocumentedOperation } from '../openapi.js';
import type { Context, Operation } from '../operation.js';
import { appOperations } from '../apps/apps.js';
import { WEBHOOK_OPERATIONS } from '../apps/webhooks.js';

interface Input {
  readonly params: Readonly<Record<string, string>>;
  readonly query: unknown;
  readonly body: unknown;
}

interface OperatorAppOperation extends DocumentedOperation {
  readonly run: (context: Input & { readonly operator: Operator }) => Promise<unknown>;
}

/**
 * Adapts an admin operation to the operator API. The cast to `Context` is safe because the app and webhook operations
 * read no tenant data: they only pass `caller` to a use-case that accepts any `AppManager`.
 */
function forOperator({ id, needs, run, ...described }: Operation): OperatorAppOperation {
  return {
    ...described,
    id: `operator${id.charAt(0).toUpperCase()}${id.slice(1)}`,
    run({ operator, ...input }) {
      const context: Input & { caller: AppManager } = { ...input, caller: { ...operator, tenantId: null } };
      return Promise.resolve(run(context as Context));
    },
  };
}

export const OPERATOR_APP_OPERATIONS: readonly OperatorAppOperation[] = [
  ...appOperations(newOperatorAppSchema, operatorAppSettingsSchema),
  ...WEBHOOK_OPERATIONS,
].map(forOperator);
