// The demo's made-up company: its employees, groups, scopes and rules.
import type { Account } from './provider.js';

export interface Employee extends Account {
  readonly department: string;
}

const GIVEN_NAMES = 'Amara Ben Chen Dalia Emil Farah Goran Hana Ivo Jun Kira Luis Mei Noor Otto Priya Rafa Sana'.split(
  ' ',
);
const FAMILY_NAMES = 'Abara Berg Costa Dahl Eze Fox Gill Haas Ito Jansen Khan Lopez Mori Novak Okoye Park Quinn'.split(
  ' ',
);
const TEAMS = [
  { department: 'Engineering', groups: ['Engineering'] },
  { department: 'Security', groups: ['Security'] },
  { department: 'Engineering', groups: ['Engineering', 'Deployers'] },
  { department: 'Sales', groups: ['Sales'] },
  { department: 'Support', groups: ['Support'] },
  { department: 'Legal', groups: [] },
  { department: 'Engineering', groups: ['Engineering'] },
];

function employee(
  name: string,
  department: string,
  groups: readonly string[],
  login = name.replace(' ', '.'),
): Employee {
  return { sub: login.toLowerCase(), name, email: `${login.toLowerCase()}@acme.example`, department, groups };
}

const ADA = employee('Ada Lindqvist', 'IT', ['Admins'], 'ada');
export const BO = employee('Bo Tanaka', 'Engineering', ['Engineering'], 'bo');
const CY = employee('Cy Moreau', 'Security', ['Security'], 'cy');
const DEE = employee('Dee Okafor', 'Sales', [], 'dee');

export const COLLEAGUES: readonly Employee[] = Array.from({ length: 60 }, (_, index) => {
  const { department, groups } = TEAMS[index % TEAMS.length] ?? BO;
  const name = `${GIVEN_NAMES[index % GIVEN_NAMES.length] ?? ''} ${FAMILY_NAMES[index % FAMILY_NAMES.length] ?? ''}`;
  return employee(name, department, index === 0 ? ['Admins', ...groups] : groups);
});

/**
 * The people listed on the provider's sign-in page. Dee is not in the directory, so her first sign-in creates her user.
 */
export const FEATURED: readonly Employee[] = [ADA, BO, CY, DEE];
export const IN_DIRECTORY: readonly Employee[] = [ADA, BO, CY, ...COLLEAGUES];

export const TENANT = {
  slug: 'acme',
  name: 'Acme',
  domains: ['acme.example'],
  scopes: [
    { id: 'staging', kind: 'environment', name: 'Staging' },
    { id: 'production', kind: 'environment', name: 'Production' },
  ],
  rules: [{ group: 'Admins', role: 'admin' }],
};

/** These rules are created through the API, not the config file, so that they can be changed in the console. */
export const RULES = [
  { group: 'Security', role: 'analyst' },
  { group: 'Deployers', role: 'viewer' },
  { group: 'Deployers', role: 'policy_author', scope: 'staging' },
  { attribute: 'department', equals: 'Legal', role: 'analyst' },
];
