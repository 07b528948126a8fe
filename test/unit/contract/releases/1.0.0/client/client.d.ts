import type { CheckResult, ClientOptions, Credential, Question, Session } from './types.js';
/** Rolegate gave no answer. `code` is `unavailable`, or the gateway's own for a mistake such as a wrong key. */
export declare class RolegateError extends Error {
    readonly code: string;
    readonly name = "RolegateError";
    constructor(code: string, message: string, options?: ErrorOptions);
}
export interface Client {
    readonly session: (credential: Credential, tenant?: string) => Promise<Session>;
    readonly check: (credential: Credential, question: Question) => Promise<CheckResult>;
    readonly signInUrl: (returnTo?: string, tenant?: string) => string;
    readonly signOutUrl: (returnTo?: string) => string;
}
export declare function createFetchClient(options: ClientOptions): Client;
