// The limits on SCIM requests. docs/scim.md lists them.
const KIB = 1024;
const MIB = 1024 * KIB;

export const LIMITS = {
  groupBodyBytes: 32 * MIB,
  bulkBodyBytes: 4 * MIB,
  otherBodyBytes: 256 * KIB,
  storedUserCharacters: 64 * KIB,
  attributeNameCharacters: 64 * KIB,
  extensionKeys: 200,
  entriesPerAttribute: 500,
  extensionDepth: 4,
  /**
   * For both Bulk and PATCH, because the provider authentik applies the advertised Bulk limit to its PATCH requests.
   */
  operations: 1000,
  filterCharacters: 8 * KIB,
  filterTerms: 100,
  filterDepth: 16,
  projectedAttributes: 100,
  defaultPage: 100,
  largestPage: 1000,
  requestsInFlight: 1000,
  bytesInFlight: 128 * MIB,
} as const;
