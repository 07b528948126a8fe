export const APPS = `
CREATE TABLE app_keys (
  "key_hash" VARCHAR(64) NOT NULL,
  "app_id" VARCHAR(127) NOT NULL,
  "expires_at" BIGINT,
  PRIMARY KEY ("key_hash")
);
CREATE INDEX app_keys_by_app_id ON app_keys ("app_id");
CREATE INDEX app_keys_by_expires_at ON app_keys ("expires_at");

CREATE TABLE app_origins (
  "origin_hash" VARCHAR(64) NOT NULL,
  "owner" VARCHAR(63) NOT NULL,
  "app_id" VARCHAR(127) NOT NULL,
  PRIMARY KEY ("origin_hash", "owner", "app_id")
);
CREATE INDEX app_origins_by_app_id ON app_origins ("app_id");

CREATE TABLE apps (
  "id" VARCHAR(127) NOT NULL,
  "instance" VARCHAR(36) NOT NULL,
  "owner" VARCHAR(63) NOT NULL,
  "source" VARCHAR(8) NOT NULL,
  "name" VARCHAR(200) NOT NULL,
  "tenants" MEDIUMTEXT NOT NULL,
  "origins" MEDIUMTEXT NOT NULL,
  "redirect_uris" MEDIUMTEXT NOT NULL,
  "access" MEDIUMTEXT NOT NULL,
  "created_at" BIGINT NOT NULL,
  PRIMARY KEY ("id")
);
CREATE INDEX apps_by_owner_id ON apps ("owner", "id");

CREATE TABLE oidc_signing_keys (
  "generation" BIGINT NOT NULL,
  "kid" VARCHAR(43) NOT NULL,
  "private_jwk" MEDIUMTEXT NOT NULL,
  "signs_from" BIGINT NOT NULL,
  "expires_at" BIGINT,
  PRIMARY KEY ("generation")
);
CREATE INDEX oidc_signing_keys_by_expires_at ON oidc_signing_keys ("expires_at");

CREATE TABLE webhook_cursors (
  "tenant" VARCHAR(36) NOT NULL,
  "sequence" BIGINT NOT NULL,
  PRIMARY KEY ("tenant")
);

CREATE TABLE webhook_deliveries (
  "id" VARCHAR(36) NOT NULL,
  "webhook" VARCHAR(36) NOT NULL,
  "tenant_slug" VARCHAR(63) NOT NULL,
  "event_type" VARCHAR(64) NOT NULL,
  "body" MEDIUMTEXT NOT NULL,
  "status" VARCHAR(16) NOT NULL,
  "attempts" BIGINT NOT NULL,
  "due_at" BIGINT,
  "last_attempt_at" BIGINT,
  "last_status" BIGINT,
  "last_error" VARCHAR(255),
  "created_at" BIGINT NOT NULL,
  "expires_at" BIGINT NOT NULL,
  PRIMARY KEY ("id")
);
CREATE INDEX webhook_deliveries_by_webhook_id ON webhook_deliveries ("webhook", "id");
CREATE INDEX webhook_deliveries_by_webhook_due_at ON webhook_deliveries ("webhook", "due_at");
CREATE INDEX webhook_deliveries_by_due_at_webhook ON webhook_deliveries ("due_at", "webhook");
CREATE INDEX webhook_deliveries_by_expires_at ON webhook_deliveries ("expires_at");

CREATE TABLE webhook_starts (
  "webhook" VARCHAR(36) NOT NULL,
  "tenant" VARCHAR(36) NOT NULL,
  "sequence" BIGINT NOT NULL,
  PRIMARY KEY ("webhook", "tenant")
);

CREATE TABLE webhooks (
  "instance" VARCHAR(36) NOT NULL,
  "app_id" VARCHAR(127) NOT NULL,
  "id" VARCHAR(63) NOT NULL,
  "owner" VARCHAR(63) NOT NULL,
  "source" VARCHAR(8) NOT NULL,
  "url" VARCHAR(2000) NOT NULL,
  "events" MEDIUMTEXT NOT NULL,
  "enabled" BOOLEAN NOT NULL,
  "secret" MEDIUMTEXT NOT NULL,
  "previous_secret" MEDIUMTEXT,
  "previous_secret_expires_at" BIGINT,
  "created_at" BIGINT NOT NULL,
  PRIMARY KEY ("instance")
);
CREATE UNIQUE INDEX webhooks_by_app_id_id ON webhooks ("app_id", "id");
CREATE INDEX webhooks_by_owner ON webhooks ("owner");
`;
