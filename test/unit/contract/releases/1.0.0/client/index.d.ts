import { type Client } from './client.js';
import { type Middleware } from './middleware.js';
import type { ClientOptions } from './types.js';
export { RolegateError } from './client.js';
export type { Target, Value } from './middleware.js';
export type * from './types.js';
export type Rolegate = Client & Middleware;
export declare function createClient(options: ClientOptions): Rolegate;
