export const PEOPLE = `
CREATE TABLE assignments (
  "tenant_id" VARCHAR(36) NOT NULL,
  "user_id" VARCHAR(36) NOT NULL,
  "id" VARCHAR(36) NOT NULL,
  "role" VARCHAR(63) NOT NULL,
  "scope" VARCHAR(63),
  "author" MEDIUMTEXT NOT NULL,
  "created_at" BIGINT NOT NULL,
  "expires_at" BIGINT,
  PRIMARY KEY ("tenant_id", "user_id", "id")
);
CREATE INDEX assignments_by_scope ON assignments ("tenant_id", "scope");
CREATE INDEX assignments_by_expires_at ON assignments ("expires_at");

CREATE TABLE claimed_groups (
  "tenant_id" VARCHAR(36) NOT NULL,
  "user_id" VARCHAR(36) NOT NULL,
  "connection_id" VARCHAR(63) NOT NULL,
  "name_key" VARCHAR(512) NOT NULL,
  "name" VARCHAR(512) NOT NULL,
  PRIMARY KEY ("tenant_id", "user_id", "connection_id", "name_key")
);
CREATE INDEX claimed_groups_by_name_key ON claimed_groups ("tenant_id", "name_key");

CREATE TABLE resource_grants (
  "tenant_id" VARCHAR(36) NOT NULL,
  "user_id" VARCHAR(36) NOT NULL,
  "id" VARCHAR(36) NOT NULL,
  "resource_type" VARCHAR(100) NOT NULL,
  "resource_id" VARCHAR(255) NOT NULL,
  "permissions" MEDIUMTEXT NOT NULL,
  "scope" VARCHAR(63),
  "author" MEDIUMTEXT NOT NULL,
  "created_at" BIGINT NOT NULL,
  "expires_at" BIGINT,
  PRIMARY KEY ("tenant_id", "user_id", "id")
);
CREATE INDEX resource_grants_by_expires_at ON resource_grants ("expires_at");

CREATE TABLE identities (
  "tenant_id" VARCHAR(36) NOT NULL,
  "user_id" VARCHAR(36) NOT NULL,
  "connection_id" VARCHAR(63) NOT NULL,
  "subject_hash" VARCHAR(64) NOT NULL,
  "subject" VARCHAR(1024) NOT NULL,
  "issuer_hash" VARCHAR(64),
  "roles" MEDIUMTEXT NOT NULL,
  "attributes" MEDIUMTEXT NOT NULL,
  "created_at" BIGINT NOT NULL,
  "last_sign_in_at" BIGINT,
  PRIMARY KEY ("tenant_id", "user_id", "connection_id")
);
CREATE UNIQUE INDEX identities_by_connection_id_subject_hash ON identities ("tenant_id", "connection_id", "subject_hash");

CREATE TABLE namesakes (
  "tenant_id" VARCHAR(36) NOT NULL,
  "pushed_user_id" VARCHAR(36) NOT NULL,
  "user_id" VARCHAR(36) NOT NULL,
  "name_key" VARCHAR(255) NOT NULL,
  PRIMARY KEY ("tenant_id", "pushed_user_id", "user_id")
);
CREATE INDEX namesakes_by_user_id ON namesakes ("tenant_id", "user_id");

CREATE TABLE sessions (
  "tenant_id" VARCHAR(36) NOT NULL,
  "id" VARCHAR(36) NOT NULL,
  "user_id" VARCHAR(36) NOT NULL,
  "cookie_key" VARCHAR(64) NOT NULL,
  "console_hash" VARCHAR(64) NOT NULL,
  "connection_id" VARCHAR(63),
  "provider_subject_hash" VARCHAR(64),
  "provider_session_hash" VARCHAR(64),
  "logout_hint" MEDIUMTEXT,
  "mfa" BOOLEAN NOT NULL,
  "ip" VARCHAR(64),
  "user_agent" VARCHAR(255),
  "authenticated_at" BIGINT,
  "created_at" BIGINT NOT NULL,
  "expires_at" BIGINT NOT NULL,
  PRIMARY KEY ("cookie_key")
);
CREATE INDEX sessions_by_user_id ON sessions ("tenant_id", "user_id");
CREATE INDEX sessions_by_provider_subject_hash ON sessions ("tenant_id", "provider_subject_hash");
CREATE INDEX sessions_by_provider_session_hash ON sessions ("tenant_id", "provider_session_hash");
CREATE INDEX sessions_by_expires_at ON sessions ("expires_at");

CREATE TABLE users (
  "tenant_id" VARCHAR(36) NOT NULL,
  "id" VARCHAR(36) NOT NULL,
  "version" BIGINT NOT NULL,
  "status" VARCHAR(16) NOT NULL,
  "email" VARCHAR(254),
  "email_key" VARCHAR(254),
  "email_proved" BOOLEAN NOT NULL,
  "name" VARCHAR(255),
  "search_key" VARCHAR(800) NOT NULL,
  "guest" BOOLEAN NOT NULL,
  "activated_at" BIGINT,
  "deactivated_at" BIGINT,
  "deactivated_with" VARCHAR(36),
  "directory_state" VARCHAR(16),
  "directory_id" VARCHAR(63),
  "user_name_key" VARCHAR(255),
  "external_id" VARCHAR(255),
  "override" MEDIUMTEXT,
  "override_expires_at" BIGINT,
  "invite" MEDIUMTEXT,
  "invite_hash" VARCHAR(64),
  "invite_expires_at" BIGINT,
  "mfa_enrolled" BOOLEAN NOT NULL,
  "last_sign_in_at" BIGINT,
  "created_at" BIGINT NOT NULL,
  PRIMARY KEY ("id")
);
CREATE INDEX users_by_id ON users ("tenant_id", "id");
CREATE INDEX users_by_email_key ON users ("tenant_id", "email_key");
CREATE INDEX users_by_user_name_key ON users ("tenant_id", "user_name_key");
CREATE INDEX users_by_external_id ON users ("tenant_id", "external_id");
CREATE INDEX users_by_invite_hash ON users ("invite_hash");
CREATE INDEX users_by_override_expires_at ON users ("override_expires_at");
`;
