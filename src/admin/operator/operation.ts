// One route of the operator's API. It needs no permission, because the operator's key is checked before any route.
import type { z } from 'zod';
import type { Operator } from '../../tenants/operator.js';
import type { DocumentedOperation } from '../openapi.js';

export interface OperatorOperation<Query = unknown, Body = unknown> extends DocumentedOperation {
  readonly query?: z.ZodObject & z.ZodType<Query>;
  readonly body?: z.ZodType<Body>;
  run(context: {
    operator: Operator;
    params: Readonly<Record<string, string>>;
    query: Query;
    body: Body;
  }): Promise<unknown>;
}

export function operatorOperation<Query, Body>(operation: OperatorOperation<Query, Body>): OperatorOperation {
  return operation;
}
