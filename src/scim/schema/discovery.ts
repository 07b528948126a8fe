// The discovery endpoints (RFC 7644 4): /ServiceProviderConfig, /ResourceTypes and /Schemas. They are generated from
// the schema table and the limits, so they match what the server does.
import { AppError, notFound } from '../../platform/errors.js';
import type { ScimRequest, Reply } from '../request.js';
import { getProperty, sameName, type JsonObject } from '../json.js';
import { LIMITS } from '../limits.js';
import { listReply } from '../query/lists.js';
import { GROUP, USER, type Attribute } from './schema.js';

const CORE = 'urn:ietf:params:scim:schemas:core:2.0';

function document(kind: string, location: string, content: JsonObject): JsonObject {
  return { schemas: [`${CORE}:${kind}`], ...content, meta: { resourceType: kind, location } };
}

function describeAttribute(attribute: Attribute): object {
  const { name, type, description, referenceTypes, mutability = 'readWrite', uniqueness = 'none' } = attribute;
  const { multiValued = false, required = false, caseExact = false } = attribute;
  const returned = mutability === 'writeOnly' ? 'never' : 'default';
  const subAttributes = attribute.subAttributes?.map(describeAttribute);
  return {
    name,
    type,
    description,
    multiValued,
    required,
    caseExact,
    mutability,
    returned,
    uniqueness,
    referenceTypes,
    subAttributes,
  };
}

function serviceProviderConfig({ baseUrl }: ScimRequest): Reply {
  const body = document('ServiceProviderConfig', `${baseUrl}/ServiceProviderConfig`, {
    patch: { supported: true },
    bulk: { supported: true, maxOperations: LIMITS.operations, maxPayloadSize: LIMITS.bulkBodyBytes },
    filter: { supported: true, maxResults: LIMITS.largestPage },
    changePassword: { supported: false },
    sort: { supported: true },
    etag: { supported: true },
    authenticationSchemes: [
      { type: 'oauthbearertoken', name: 'Bearer token', description: "The directory's token", primary: true },
      {
        type: 'oauth2',
        name: 'OAuth 2.0 client credentials',
        description: "An access token for the directory's client",
      },
    ],
  });
  return { status: 200, body };
}

function oneOrAll({ query }: ScimRequest, documents: JsonObject[], id: string | undefined, what: string): Reply {
  if (getProperty(query, 'filter') !== undefined)
    throw new AppError(403, 'not_filterable', 'This endpoint takes no filter.');
  if (id === undefined) return listReply({ total: documents.length, resources: documents });
  const body = documents.find((each) => sameName(each.id as string, id));
  if (!body) throw notFound(what);
  return { status: 200, body };
}

function resourceTypes(scimRequest: ScimRequest, id: string | undefined): Reply {
  const documents = [USER, GROUP].map(({ name, endpoint, schema, extensions }) =>
    document('ResourceType', `${scimRequest.baseUrl}/ResourceTypes/${name}`, {
      id: name,
      name,
      endpoint,
      description: schema.description,
      schema: schema.id,
      schemaExtensions: extensions.map((extension) => ({ schema: extension.id, required: false })),
    }),
  );
  return oneOrAll(scimRequest, documents, id, 'resource type');
}

function schemas(scimRequest: ScimRequest, wanted: string | undefined): Reply {
  const documents = [USER.schema, GROUP.schema, ...USER.extensions].map(({ id, name, description, attributes }) =>
    document('Schema', `${scimRequest.baseUrl}/Schemas/${id}`, {
      id,
      name,
      description,
      attributes: attributes.map(describeAttribute),
    }),
  );
  return oneOrAll(scimRequest, documents, wanted, 'schema');
}

/** The handlers, keyed by the lower-case name of the endpoint. */
export const DISCOVERY: ReadonlyMap<string, (scimRequest: ScimRequest, id: string | undefined) => Reply> = new Map([
  ['serviceproviderconfig', serviceProviderConfig],
  ['resourcetypes', resourceTypes],
  ['schemas', schemas],
]);
