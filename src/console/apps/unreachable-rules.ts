// Only for a warning. It compares rules as they are written, and decides no request.
import type { AccessRule } from '../../store/tables/apps.js';

const asFolder = (path = '/'): string => path.replace(/\/?$/, '/');

function covers({ host, path, methods }: AccessRule, later: AccessRule): boolean {
  const takes = (method: string): boolean =>
    Boolean(methods?.some((each) => each === method || (each === 'GET' && method === 'HEAD')));
  return (
    (host === undefined || host === later.host) &&
    asFolder(later.path).startsWith(asFolder(path)) &&
    (methods === undefined || Boolean(later.methods?.every(takes)))
  );
}

/** Those whose every request an earlier rule decides. */
export function unreachableRules(rules: readonly AccessRule[]): AccessRule[] {
  return rules.filter((rule, index) => rules.slice(0, index).some((earlier) => covers(earlier, rule)));
}
