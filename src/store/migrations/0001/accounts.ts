export const ACCOUNTS = `
CREATE TABLE factors (
  "tenant_id" VARCHAR(36) NOT NULL,
  "user_id" VARCHAR(36) NOT NULL,
  "id" VARCHAR(36) NOT NULL,
  "kind" VARCHAR(16) NOT NULL,
  "name" VARCHAR(100) NOT NULL,
  "totp_secret" MEDIUMTEXT,
  "passkey" MEDIUMTEXT,
  "counter" BIGINT NOT NULL,
  "created_at" BIGINT NOT NULL,
  "last_used_at" BIGINT,
  PRIMARY KEY ("tenant_id", "user_id", "id")
);

CREATE TABLE passwords (
  "tenant_id" VARCHAR(36) NOT NULL,
  "user_id" VARCHAR(36) NOT NULL,
  "hash" VARCHAR(255) NOT NULL,
  "changed_at" BIGINT NOT NULL,
  PRIMARY KEY ("tenant_id", "user_id")
);

CREATE TABLE recovery_codes (
  "tenant_id" VARCHAR(36) NOT NULL,
  "user_id" VARCHAR(36) NOT NULL,
  "code_hash" VARCHAR(64) NOT NULL,
  PRIMARY KEY ("tenant_id", "user_id", "code_hash")
);

CREATE TABLE recovery_links (
  "tenant_id" VARCHAR(36) NOT NULL,
  "token_hash" VARCHAR(64) NOT NULL,
  "email" VARCHAR(254) NOT NULL,
  "expires_at" BIGINT NOT NULL,
  PRIMARY KEY ("tenant_id")
);
CREATE UNIQUE INDEX recovery_links_by_token_hash ON recovery_links ("token_hash");
CREATE INDEX recovery_links_by_expires_at ON recovery_links ("expires_at");

CREATE TABLE reset_links (
  "tenant_id" VARCHAR(36) NOT NULL,
  "user_id" VARCHAR(36) NOT NULL,
  "token_hash" VARCHAR(64) NOT NULL,
  "email_key" VARCHAR(254),
  "handed_to" MEDIUMTEXT,
  "expires_at" BIGINT NOT NULL,
  PRIMARY KEY ("tenant_id", "user_id")
);
CREATE UNIQUE INDEX reset_links_by_token_hash ON reset_links ("token_hash");
CREATE INDEX reset_links_by_expires_at ON reset_links ("expires_at");
`;
