// Finds forward-auth rules that can never match, so that the console can warn of them. It only compares the rules as
// they are written, and plays no part in deciding requests.
import type { AccessRule } from '../../store/tables/apps.js';

const asFolder = (path = '/'): string => path.replace(/\/?$/, '/');

function covers({ host, path, methods }: AccessRule, later: AccessRule): boolean {
  const matchesMethod = (method: string): boolean =>
    Boolean(methods?.some((each) => each === method || (each === 'GET' && method === 'HEAD')));
  return (
    (host === undefined || host === later.host) &&
    asFolder(later.path).startsWith(asFolder(path)) &&
    (methods === undefined || Boolean(later.methods?.every(matchesMethod)))
  );
}

/** The rules that are never reached, because one earlier rule matches every request that they match. */
export function unreachableRules(rules: readonly AccessRule[]): AccessRule[] {
  return rules.filter((rule, index) => rules.slice(0, index).some((earlier) => covers(earlier, rule)));
}
