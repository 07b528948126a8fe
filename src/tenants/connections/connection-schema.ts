// A connection's settings, as the config file and the API both take them.
import { z } from 'zod';
import { sha256 } from '../../platform/crypto/crypto.js';
import { domainName, httpUrl, identifier, singleLine, type ValidationIssue } from '../../platform/validation.js';
import { PRESET_NAMES, presetFor } from './presets.js';
import { roleReferenceIssues, type KnownRolesAndScopes } from '../policy/references.js';
import { inspectSamlSettings, samlFields } from '../saml/settings.js';

const attributeName = singleLine(255).optional();
const GUID = /[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}/i;

const sharedFields = {
  id: identifier.describe('Appears in the sign-in URLs'),
  name: singleLine(200).optional().describe('Shown on the sign-in page'),
  preset: z.enum(PRESET_NAMES).optional().describe("Turns on a provider's own defaults and checks"),
  allowed_domains: z
    .array(domainName)
    .max(100)
    .default([])
    .describe('If given, only verified addresses on these domains get in'),
  trust_email: z
    .boolean()
    .optional()
    .describe("This provider's addresses count as verified, whatever it says. Only if people cannot edit their own"),
  subject_attribute: attributeName.describe("The stable key for a person, in place of the protocol's own"),
  email_attribute: attributeName.describe('Defaults to the usual names'),
  name_attribute: attributeName.describe('Defaults to the usual names'),
  groups_attribute: attributeName.describe('Defaults to the usual names. A nested claim is a dotted path'),
  groups_separator: z.string().min(1).max(5).optional().describe('Splits groups that arrive joined in one string'),
  role_attribute: attributeName.describe('An attribute whose values are role ids. Needs `allowed_roles`'),
  allowed_roles: z
    .array(identifier)
    .max(100)
    .default([])
    .describe("The roles that the role attribute, or a directory's `roles`, may give"),
  mfa_values: z
    .array(singleLine(255))
    .max(20)
    .default([])
    .describe('Values of amr, acr or the SAML authentication context that prove MFA'),
  single_logout: z
    .boolean()
    .optional()
    .describe('Set to false to stay signed in at the provider after signing out here'),
  entra_tenant_id: z
    .string()
    .trim()
    .check(z.guid('must be the directory (tenant) ID, a GUID'))
    .toLowerCase()
    .optional()
    .describe('Only this Entra tenant gets in'),
};

export const oidcConnectionSchema = z.strictObject({
  ...sharedFields,
  protocol: z.literal('oidc').describe('OpenID Connect'),
  issuer: httpUrl.optional().describe('Not needed with the entra and google presets'),
  discovery_url: httpUrl
    .optional()
    .describe('The full URL of the discovery document, if it is not under the issuer. Its `issuer` must still match'),
  client_id: singleLine(500).describe('The id that the provider gave to Rolegate'),
  client_secret: singleLine(2000).optional().describe('Write-only'),
  client_auth: z
    .enum(['client_secret_basic', 'client_secret_post'])
    .optional()
    .describe("Defaults to the preset's, or to what the provider advertises"),
  oidc_scopes: z
    .array(z.string().regex(/^[!#-[\]-~]{1,200}$/, 'must be one scope, with no spaces'))
    .max(50)
    .optional()
    .describe("Defaults to openid, email, profile and the preset's own"),
});

export const samlConnectionSchema = z.strictObject({
  ...sharedFields,
  protocol: z.literal('saml').describe('SAML 2.0'),
  ...samlFields,
});

export const connectionSchema = z.discriminatedUnion(
  'protocol',
  [oidcConnectionSchema, samlConnectionSchema],
  'must be oidc or saml',
);

export type ConnectionInput = z.output<typeof connectionSchema>;
export type OidcSettings = Omit<z.output<typeof oidcConnectionSchema>, 'client_secret'>;
export type SamlSettings = z.output<typeof samlConnectionSchema>;
export type ConnectionSettings = OidcSettings | SamlSettings;

export function issuerOf({ issuer, preset, entra_tenant_id }: OidcSettings): string {
  if (issuer !== undefined) return issuer;
  if (preset === 'google') return 'https://accounts.google.com';
  return preset === 'entra' && entra_tenant_id ? `https://login.microsoftonline.com/${entra_tenant_id}/v2.0` : '';
}

/** The Entra tenant that a connection is pinned to: the one it names, or the one in its issuer. */
export function entraTenantOf(settings: ConnectionSettings, issuer: string): string | undefined {
  return settings.entra_tenant_id ?? GUID.exec(issuer)?.[0].toLowerCase();
}

function oidcIssues(settings: OidcSettings): ValidationIssue[] {
  const issuer = issuerOf(settings);
  const preset = presetFor(settings.preset, issuer);
  if (
    preset === 'entra' &&
    (!entraTenantOf(settings, issuer) || /\/(common|organizations|consumers)\b/i.test(issuer))
  ) {
    return [
      {
        path: ['entra_tenant_id'],
        message: 'is required, with no shared issuer such as /common, which admits every Entra tenant',
      },
    ];
  }
  if (preset === 'google' && settings.allowed_domains.length === 0) {
    return [
      { path: ['allowed_domains'], message: 'is required for Google, whose one issuer serves every Google account' },
    ];
  }
  if (issuer === '') return [{ path: ['issuer'], message: 'is required' }];
  // Given such a URL, openid-client would skip its comparison of issuers.
  if (/\/\.well-known\/|[?#]/.test(issuer)) {
    return [
      {
        path: ['issuer'],
        message: 'must be the issuer itself, with no /.well-known/ part and no query. Such a URL goes in discovery_url',
      },
    ];
  }
  return [];
}

/** Validates a connection without any network call. `hasSecret` means that the stored client secret will be kept. */
export function inspectConnection(
  known: KnownRolesAndScopes,
  input: ConnectionInput,
  hasSecret = false,
): { issues: ValidationIssue[]; warnings: ValidationIssue[] } {
  const { issues, warnings } =
    input.protocol === 'saml' ? inspectSamlSettings(input) : { issues: oidcIssues(input), warnings: [] };
  if (input.protocol === 'oidc' && input.client_secret === undefined && !hasSecret) {
    issues.push({ path: ['client_secret'], message: 'is required' });
  }
  if (input.role_attribute !== undefined && input.allowed_roles.length === 0) {
    issues.push({ path: ['allowed_roles'], message: 'must list the roles that role_attribute may give' });
  }
  issues.push(
    ...input.allowed_roles.flatMap((role) => roleReferenceIssues(known, role, [], { role: 'allowed_roles' })),
  );
  return { issues, warnings };
}

/**
 * Identifies the namespace of a connection's subjects. A subject is unique only within one issuer and one
 * `subject_attribute`.
 */
export function issuerHashOf({ subject_attribute }: ConnectionSettings, issuer: string): string {
  return sha256(JSON.stringify([issuer, subject_attribute ?? null]));
}
