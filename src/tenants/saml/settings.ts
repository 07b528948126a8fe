// The SAML feature owns a SAML provider's settings, metadata and certificates. This file has the settings that only a
// SAML connection has. The sign-in flow is in src/signin/saml.
import { z } from 'zod';
import type { Change } from '../../changes/change.js';
import { httpUrl, singleLine, type ValidationIssue } from '../../platform/validation.js';
import { samlKeys, samlMetadata, type SamlProvider } from '../../store/tables/saml.js';
import { connections } from '../../store/tables/sso.js';
import { CERTIFICATE_LIMIT, readCertificates } from './certificates.js';
import { METADATA_BYTES, parseMetadata, providerWarnings, usableCertificates } from './metadata.js';
import { UnreadableError } from './xml.js';

const flag = z.boolean().optional();

export const samlFields = {
  metadata_url: httpUrl.optional().describe("Where the provider's metadata is fetched and refreshed from"),
  metadata_xml: z.string().max(METADATA_BYTES).optional().describe("The provider's metadata, pasted"),
  idp_entity_id: singleLine(1024)
    .optional()
    .describe("The provider's entity ID. Beside metadata, it chooses one provider"),
  idp_sso_url: httpUrl.optional().describe("In place of metadata: the provider's sign-in URL"),
  idp_slo_url: httpUrl.optional().describe("In place of metadata: the provider's single logout URL, if it has one"),
  idp_certificates: z
    .array(z.string().max(20_000))
    .max(CERTIFICATE_LIMIT)
    .optional()
    .describe("In place of metadata: the provider's signing certificates, as PEM or Base64"),
  request_binding: z.enum(['redirect', 'post']).optional().describe('Defaults to redirect, if the provider offers it'),
  sign_requests: flag.describe("Signs sign-in requests. Defaults to what the provider's metadata asks for"),
  name_id_format: singleLine(255).optional().describe('The NameID format to ask for. By default the provider chooses'),
  encrypted_assertions: flag.describe('Publishes an encryption key, and requires assertions to be encrypted'),
  allow_unsolicited: flag.describe('Accepts a response that no request asked for, instead of starting a sign-in'),
  allow_sha1: flag.describe('Accepts signatures that use SHA-1'),
};
export type SamlFields = z.output<z.ZodObject<typeof samlFields>>;

/**
 * The provider as the settings themselves describe it, for a connection that has no `metadata_url`. Throws
 * `UnreadableError`.
 */
export function providerFromSettings(settings: SamlFields): SamlProvider {
  if (settings.metadata_xml !== undefined) return parseMetadata(settings.metadata_xml, settings.idp_entity_id);
  const binding = settings.request_binding ?? 'redirect';
  const logoutUrls = { [binding]: settings.idp_slo_url };
  return {
    entityId: settings.idp_entity_id ?? '',
    signInUrls: { [binding]: settings.idp_sso_url },
    logoutUrls,
    logoutResponseUrls: logoutUrls,
    wantsSignedRequests: false,
    certificates: usableCertificates((settings.idp_certificates ?? []).flatMap(readCertificates)),
    validUntil: null,
  };
}

/**
 * The provider must be described in exactly one way: by a metadata URL, by pasted metadata, or by the `idp_` settings.
 */
function sourceIssues(settings: SamlFields): ValidationIssue[] {
  const given = (...keys: (keyof SamlFields)[]): string[] => keys.filter((key) => settings[key] !== undefined);
  const metadata = given('metadata_url', 'metadata_xml');
  const values = given('idp_sso_url', 'idp_slo_url', 'idp_certificates');
  if (metadata.length > 0) {
    const message = 'cannot stand beside the metadata that is given already. Describe the provider in one way';
    return [...metadata.slice(1), ...values].map((key) => ({ path: [key], message }));
  }
  if (values.length === 0) {
    const message = "needs the provider's metadata (metadata_url), or idp_entity_id, idp_sso_url and idp_certificates";
    return [{ path: [], message }];
  }
  return (['idp_entity_id', 'idp_sso_url', 'idp_certificates'] as const)
    .filter((key) => settings[key] === undefined)
    .map((key) => ({ path: [key], message: 'is required when no metadata is given' }));
}

/** Validates a SAML connection's settings, without any network call. */
export function inspectSamlSettings(settings: SamlFields): { issues: ValidationIssue[]; warnings: ValidationIssue[] } {
  const issues = sourceIssues(settings);
  if (issues.length > 0 || settings.metadata_url !== undefined) return { issues, warnings: [] };
  const path = [settings.metadata_xml === undefined ? 'idp_certificates' : 'metadata_xml'];
  try {
    const provider = providerFromSettings(settings);
    if (settings.request_binding && !provider.signInUrls[settings.request_binding])
      issues.push({ path: ['request_binding'], message: "is not one that the provider's metadata offers" });
    return { issues, warnings: providerWarnings(provider).map((message) => ({ path, message })) };
  } catch (error) {
    if (!(error instanceof UnreadableError)) throw error;
    return { issues: [{ path, message: error.message }], warnings: [] };
  }
}

/**
 * Call after a connection is written or deleted. Drops the stored metadata unless it still matches the connection's URL
 * and entity ID, and drops the SAML keys of a deleted connection.
 */
export async function dropStaleSamlMetadata({ db }: Change, connectionId: string): Promise<void> {
  const where = { connection_id: connectionId };
  const settings: SamlFields | undefined = (await db.get(connections, { id: connectionId }))?.settings;
  if (!settings) await db.delete(samlKeys, where);
  const copy = await db.get(samlMetadata, where);
  if (!copy) return;
  const entityId = copy.provider?.entityId;
  if (copy.url !== settings?.metadata_url || entityId !== (settings.idp_entity_id ?? entityId))
    await db.delete(samlMetadata, where);
}
