// The schema of the config file: the settings of the process, plus the apps and tenants that it declares.
import { z } from 'zod';
import { settingsSchema } from '../platform/settings/settings.js';
import { domainName, slug } from '../platform/validation.js';
import { declaredKeySchema } from '../tenants/keys/admin-keys.js';
import { declaredAppSchema } from '../tenants/apps/app-schema.js';
import { oidcConnectionSchema, samlConnectionSchema } from '../tenants/connections/connection-schema.js';
import { declaredDirectorySchema } from '../tenants/directories/directories.js';
import { ruleSchema } from '../tenants/policy/rules.js';
import { scopeSchema } from '../tenants/policy/scopes.js';
import { tenantSettingsSchema } from '../tenants/tenants.js';

/**
 * `metadata_file` exists only in the config file, because tenant admins must not be able to read files on the server.
 */
const samlInFile = samlConnectionSchema.extend({
  metadata_file: z.string().min(1).optional().describe("A file that holds the provider's metadata"),
});

const tenantSchema = z.strictObject({
  slug: slug.describe('Names the tenant in URLs, checks and commands'),
  role_set: z.string().min(1).max(255).default('ladder').describe('A shipped set, or the path of a YAML file'),
  ...tenantSettingsSchema.shape,
  domains: z.array(domainName).default([]).describe('Trusted without verification by DNS'),
  scopes: z.array(scopeSchema).default([]).describe('Projects and environments'),
  rules: z.array(ruleSchema).default([]).describe('Map groups, domains and attributes to roles. Every match counts'),
  connections: z
    .array(z.discriminatedUnion('protocol', [oidcConnectionSchema, samlInFile], 'must be oidc or saml'))
    .default([])
    .describe('The identity providers that people sign in through'),
  directories: z
    .array(declaredDirectorySchema)
    .default([])
    .describe('The providers that push users and groups over SCIM'),
  admin_keys: z.array(declaredKeySchema).default([]).describe('Keys for the admin API'),
});

export const configSchema = settingsSchema.extend({
  apps: z.array(declaredAppSchema).default([]).describe('The apps that ask about users'),
  tenants: z.array(tenantSchema).default([]).describe('The organisations, each with its own people and roles'),
});

export type ConfigFile = z.output<typeof configSchema>;
export type TenantInFile = z.output<typeof tenantSchema>;
