import { z } from 'zod';
import { previewChange, previewView, type Preview } from '../../people/roles/policy-preview.js';
import { operation, type Context, type Operation } from '../operation.js';

const dryRunQuery = z.strictObject({
  dry_run: z.enum(['true', 'false']).optional().describe('Save nothing, and say who would gain and lose what'),
});
type Query = z.output<typeof dryRunQuery>;

/**
 * Declares an admin API route that changes roles, rules, scopes or settings. With `?dry_run=true` it saves nothing, and
 * replies with who would gain and lose access.
 */
export function previewableOperation<Path extends string, Body, Reply>(
  declaration: Omit<Parameters<typeof operation<Path, Query, Body>>[0], 'query' | 'body' | 'reply' | 'run'> & {
    readonly body?: z.ZodType<Body>;
    readonly reply: z.ZodType<Reply>;
    readonly run: (context: Context<Path, Query, Body>) => Promise<NoInfer<Reply>>;
  },
): Operation {
  const { reply, run } = declaration;
  return operation<Path, Query, Body, Reply | Preview>({
    ...declaration,
    query: dryRunQuery,
    reply: z.union([reply, previewView]),
    run: (context) =>
      context.query.dry_run === 'true'
        ? previewChange(context.caller, (caller) => run({ ...context, caller }))
        : run(context),
  });
}
