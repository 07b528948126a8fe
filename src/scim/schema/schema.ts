// The definitions of SCIM user and group attributes (RFC 7643). Validation, PATCH, projection, filters and /Schemas all
// read this one table.
import { sameName } from '../json.js';

export interface Attribute {
  readonly name: string;
  readonly description: string;
  readonly type: 'string' | 'boolean' | 'dateTime' | 'reference' | 'binary' | 'complex';
  readonly multiValued?: boolean;
  readonly required?: boolean;
  readonly caseExact?: boolean;
  readonly mutability?: 'readOnly' | 'writeOnly' | 'immutable';
  readonly uniqueness?: 'server';
  readonly referenceTypes?: readonly string[];
  readonly subAttributes?: readonly Attribute[];
  readonly maxLength?: number;
  /** A JSON number is accepted too, because providers send one when the value has only digits. */
  readonly mayBeNumber?: boolean;
  /** Computed for each reply and not stored, so no filter or sort can use it. */
  readonly computed?: boolean;
}

export interface Schema {
  readonly id: string;
  readonly name: string;
  readonly description: string;
  /** Other spellings of the id that providers send. */
  readonly aliases: readonly string[];
  readonly attributes: readonly Attribute[];
}

export interface ResourceType {
  readonly name: 'User' | 'Group';
  readonly endpoint: '/Users' | '/Groups';
  readonly schema: Schema;
  readonly extensions: readonly Schema[];
}

type Traits = Partial<Attribute>;
const READ_ONLY = { mutability: 'readOnly' } as const;
const COMPUTED = { ...READ_ONLY, computed: true } as const;
const EXTERNAL: Traits = { type: 'reference', referenceTypes: ['external'] };

function simple(name: string, description: string, traits: Traits = {}): Attribute {
  return { name, description, type: 'string', ...traits };
}

function complex(name: string, description: string, subAttributes: Attribute[], traits: Traits = {}): Attribute {
  return { name, description, type: 'complex', subAttributes, ...traits };
}

const KIND = simple('type', 'What the entry is for, such as work');
const PRIMARY = simple('primary', 'Whether this is the preferred entry', { type: 'boolean' });

/** A multi-valued attribute with the standard sub-attributes, such as `emails`. */
function plural(name: string, description: string, valueTraits: Traits = {}): Attribute {
  const subs = [
    simple('value', 'The entry itself', valueTraits),
    simple('display', 'A label for people'),
    KIND,
    PRIMARY,
  ];
  return complex(name, description, subs, { multiValued: true });
}

/** Every resource has these, and no schema lists them (RFC 7643 3.1). */
export const COMMON: readonly Attribute[] = [
  simple('id', "Rolegate's id", { ...READ_ONLY, caseExact: true }),
  simple('externalId', "The provider's id", { caseExact: true, maxLength: 255, mayBeNumber: true }),
  simple('schemas', 'The schemas in use', { ...READ_ONLY, multiValued: true }),
  complex(
    'meta',
    'Facts about the resource',
    [
      simple('resourceType', 'User or Group', READ_ONLY),
      simple('created', 'When it was created', { ...READ_ONLY, type: 'dateTime' }),
      simple('lastModified', 'When it last changed', { ...READ_ONLY, type: 'dateTime' }),
      simple('location', 'Its URL', COMPUTED),
      simple('version', 'Its ETag', COMPUTED),
    ],
    READ_ONLY,
  ),
];

const CORE_USER: Schema = {
  id: 'urn:ietf:params:scim:schemas:core:2.0:User',
  name: 'User',
  description: 'User Account',
  aliases: [],
  attributes: [
    simple('userName', 'The name that the person signs in with', {
      required: true,
      uniqueness: 'server',
      maxLength: 255,
    }),
    complex('name', "The parts of the person's name", [
      simple('formatted', 'The whole name'),
      simple('familyName', 'The family name'),
      simple('givenName', 'The given name'),
      simple('middleName', 'Any middle names'),
      simple('honorificPrefix', 'What goes before the name'),
      simple('honorificSuffix', 'What goes after the name'),
    ]),
    simple('displayName', 'The name to show'),
    simple('nickName', 'An informal name'),
    simple('profileUrl', 'A page about the person', EXTERNAL),
    simple('title', 'The job title'),
    simple('userType', 'The kind of worker, such as Contractor'),
    simple('preferredLanguage', 'The language to write in'),
    simple('locale', 'The locale for dates and numbers'),
    simple('timezone', 'The time zone'),
    simple('active', 'False ends all sessions and takes away all access', { type: 'boolean' }),
    simple('password', 'Accepted and thrown away', { mutability: 'writeOnly', computed: true }),
    plural('emails', 'E-mail addresses'),
    plural('phoneNumbers', 'Telephone numbers', { mayBeNumber: true }),
    plural('ims', 'Instant messaging addresses'),
    plural('photos', 'Pictures of the person', EXTERNAL),
    complex(
      'addresses',
      'Postal addresses',
      [
        simple('formatted', 'The whole address'),
        simple('streetAddress', 'The street and number'),
        simple('locality', 'The town'),
        simple('region', 'The state or region'),
        simple('postalCode', 'The postal code', { mayBeNumber: true }),
        simple('country', 'The country'),
        KIND,
        PRIMARY,
      ],
      { multiValued: true },
    ),
    complex(
      'groups',
      'The groups that the user is in. Change them through /Groups',
      [
        simple('value', "The group's id", { ...READ_ONLY, caseExact: true }),
        simple('display', "The group's name", READ_ONLY),
        simple('$ref', "The group's URL", { ...COMPUTED, type: 'reference', referenceTypes: ['Group'] }),
        simple('type', 'Always direct', COMPUTED),
      ],
      { ...READ_ONLY, multiValued: true },
    ),
    plural('entitlements', 'What the person is entitled to'),
    plural('roles', "Roles, which feed the role attribute of the directory's connection"),
    plural('x509Certificates', 'Certificates', { type: 'binary', caseExact: true }),
  ],
};

const ENTERPRISE_USER: Schema = {
  id: 'urn:ietf:params:scim:schemas:extension:enterprise:2.0:User',
  name: 'EnterpriseUser',
  description: 'Enterprise User',
  aliases: [
    'urn:ietf:params:scim:schemas:extension:enterprise:2.0User',
    'urn:scim:schemas:extension:enterprise:2.0',
    'urn:scim:schemas:extension:enterprise:1.0',
  ],
  attributes: [
    simple('employeeNumber', 'The staff number', { mayBeNumber: true }),
    simple('costCenter', 'The cost centre', { mayBeNumber: true }),
    simple('organization', 'The organisation'),
    simple('division', 'The division'),
    simple('department', 'The department', { mayBeNumber: true }),
    complex('manager', "The person's manager, who need not be a user", [
      simple('value', 'Whatever the provider knows the manager by', { mayBeNumber: true }),
      simple('$ref', "The manager's URL", { type: 'reference', referenceTypes: ['User'] }),
      simple('displayName', "The manager's name"),
    ]),
  ],
};

const CORE_GROUP: Schema = {
  id: 'urn:ietf:params:scim:schemas:core:2.0:Group',
  name: 'Group',
  description: 'Group',
  aliases: [],
  attributes: [
    simple('displayName', "The group's name", { required: true, maxLength: 512 }),
    complex(
      'members',
      'The users and groups in the group',
      [
        simple('value', "The member's id", { mutability: 'immutable', caseExact: true }),
        simple('display', "The member's name", COMPUTED),
        simple('$ref', "The member's URL", { ...COMPUTED, type: 'reference', referenceTypes: ['User', 'Group'] }),
        simple('type', 'User or Group', COMPUTED),
      ],
      { multiValued: true },
    ),
  ],
};

export const USER: ResourceType = {
  name: 'User',
  endpoint: '/Users',
  schema: CORE_USER,
  extensions: [ENTERPRISE_USER],
};
export const GROUP: ResourceType = { name: 'Group', endpoint: '/Groups', schema: CORE_GROUP, extensions: [] };

export function named(attributes: readonly Attribute[] | undefined, name: string): Attribute | undefined {
  return attributes?.find((each) => each.name.length === name.length && sameName(each.name, name));
}
