// Evaluates a request that a reverse proxy asks about against an app's access rules. The first rule that matches its
// method, host and path decides which role or permission the user needs.
import type { IncomingHttpHeaders } from 'node:http';
import { decide, type Decision } from '../../access/decide.js';
import type { ResolvedUser } from '../../people/sessions/principals.js';
import type { AccessRule } from '../../store/tables/apps.js';
import { TENANT_PLACEHOLDER } from '../../tenants/apps/app-schema.js';
import { interpretationsOf } from './paths.js';

export type Verdict =
  | { readonly allowed: true; readonly scope: string | null }
  | { readonly allowed: false; readonly reason: Decision['reason'] | 'unclear_request' | 'no_rule' | 'wrong_tenant' };

interface CompiledRule {
  readonly rule: AccessRule;
  readonly methods: readonly string[] | null;
  readonly host: RegExp | null;
  readonly path: RegExp | null;
  readonly pathInAnyCase: RegExp | null;
}

interface ForwardedRequest {
  readonly method: string;
  readonly host: string;
  readonly paths: readonly string[];
}

const HOST = /^(\[[\da-f:.]+\]|[\w-]+(?:\.[\w-]+)*)\.?(?::\d{1,5})?$/i;
const METHOD = /^[A-Z-]{1,20}$/;
/**
 * Some servers ignore case in paths and some do not, so a request must be allowed both with case ignored and with exact
 * case.
 */
const MATCHERS = ['pathInAnyCase', 'path'] as const;

function toRegExpSource(text: string, tenant: string): string {
  const literals = text.split(TENANT_PLACEHOLDER).map((part) => part.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'));
  return literals.join(tenant);
}

function compile(rule: AccessRule): CompiledRule {
  const prefix = rule.path?.normalize().replace(/\/$/, '');
  const path = prefix ? `^${toRegExpSource(prefix, '([^/]+)')}(?:/|$)` : null;
  const methods = rule.methods?.includes('GET') ? [...rule.methods, 'HEAD'] : rule.methods;
  return {
    rule,
    methods: methods ?? null,
    host: rule.host === undefined ? null : new RegExp(`^${toRegExpSource(rule.host, '([^.]+)')}$`),
    path: path === null ? null : new RegExp(path),
    pathInAnyCase: path === null ? null : new RegExp(path, 'iu'),
  };
}

/** Whether every tenant placeholder in the match has this slug as its value. */
function capturesOnlySlug(match: RegExpExecArray | undefined, slug: string): boolean {
  for (let index = 1; match && index < match.length; index++) if (match[index] !== slug) return false;
  return true;
}

export class AccessRules {
  readonly #patterns: readonly CompiledRule[];
  readonly #uses: Readonly<Record<'methods' | 'host' | 'path', boolean>>;

  constructor(rules: readonly AccessRule[]) {
    this.#patterns = rules.map(compile);
    const uses = (part: 'methods' | 'host' | 'path'): boolean => this.#patterns.some((each) => each[part] !== null);
    this.#uses = { methods: uses('methods'), host: uses('host'), path: uses('path') };
  }

  evaluate(user: ResolvedUser, headers: IncomingHttpHeaders): Verdict {
    // An app with no rules admits anyone who holds a role.
    if (this.#patterns.length === 0) {
      return user.access.holdings.length > 0
        ? { allowed: true, scope: null }
        : { allowed: false, reason: 'missing_role' };
    }
    const request = this.#read(headers);
    if (!request) return { allowed: false, reason: 'unclear_request' };

    let scope: string | null | undefined;
    for (const path of request.paths) {
      for (const matcher of this.#uses.path ? MATCHERS : (['path'] as const)) {
        const verdict = this.#evaluatePath(user, request, path, matcher);
        if (!verdict.allowed) return verdict;
        // If interpretations match rules with different scopes, we cannot know which one the app will use. Report the
        // tenant-wide role, which applies in every scope.
        scope = scope === undefined || scope === verdict.scope ? verdict.scope : null;
      }
    }
    return { allowed: true, scope: scope ?? null };
  }

  /** Null if a header that the rules depend on is missing, repeated or malformed. */
  #read(headers: IncomingHttpHeaders): ForwardedRequest | null {
    const uses = this.#uses;
    const method = uses.methods ? String(headers['x-forwarded-method'] ?? '') : '';
    const host = uses.host ? HOST.exec(String(headers['x-forwarded-host'] ?? ''))?.[1]?.toLowerCase() : '';
    const paths = uses.path ? interpretationsOf(String(headers['x-forwarded-uri'] ?? '')) : ['/'];
    return host === undefined || !paths || (uses.methods && !METHOD.test(method)) ? null : { method, host, paths };
  }

  #evaluatePath(
    user: ResolvedUser,
    request: ForwardedRequest,
    path: string,
    matcher: (typeof MATCHERS)[number],
  ): Verdict {
    const { slug } = user.policy.tenant;
    for (const pattern of this.#patterns) {
      if (pattern.methods && !pattern.methods.includes(request.method)) continue;
      const inHost = pattern.host?.exec(request.host);
      const inPath = pattern[matcher]?.exec(path);
      if (inHost === null || inPath === null) continue;
      const { rule } = pattern;
      if ((rule.tenant ?? slug) !== slug || !capturesOnlySlug(inHost, slug) || !capturesOnlySlug(inPath, slug))
        return { allowed: false, reason: 'wrong_tenant' };
      const decision = decide(user.policy, user, rule);
      return decision.allowed ? { allowed: true, scope: rule.scope ?? null } : decision;
    }
    return { allowed: false, reason: 'no_rule' };
  }
}
