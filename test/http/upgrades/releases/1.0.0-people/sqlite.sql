PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE IF NOT EXISTS "migrations" ("id" integer PRIMARY KEY AUTOINCREMENT NOT NULL, "timestamp" bigint NOT NULL, "name" varchar NOT NULL);
INSERT INTO migrations VALUES(1,1,'InitialSchema0000000000001');
CREATE TABLE factors (
  `tenant_id` VARCHAR(36) NOT NULL,
  `user_id` VARCHAR(36) NOT NULL,
  `id` VARCHAR(36) NOT NULL,
  `kind` VARCHAR(16) NOT NULL,
  `name` VARCHAR(100) NOT NULL,
  `totp_secret` MEDIUMTEXT,
  `passkey` MEDIUMTEXT,
  `counter` BIGINT NOT NULL,
  `created_at` BIGINT NOT NULL,
  `last_used_at` BIGINT,
  PRIMARY KEY (`tenant_id`, `user_id`, `id`)
) WITHOUT ROWID;
CREATE TABLE passwords (
  `tenant_id` VARCHAR(36) NOT NULL,
  `user_id` VARCHAR(36) NOT NULL,
  `hash` VARCHAR(255) NOT NULL,
  `changed_at` BIGINT NOT NULL,
  PRIMARY KEY (`tenant_id`, `user_id`)
) WITHOUT ROWID;
CREATE TABLE recovery_codes (
  `tenant_id` VARCHAR(36) NOT NULL,
  `user_id` VARCHAR(36) NOT NULL,
  `code_hash` VARCHAR(64) NOT NULL,
  PRIMARY KEY (`tenant_id`, `user_id`, `code_hash`)
) WITHOUT ROWID;
CREATE TABLE recovery_links (
  `tenant_id` VARCHAR(36) NOT NULL,
  `token_hash` VARCHAR(64) NOT NULL,
  `email` VARCHAR(254) NOT NULL,
  `expires_at` BIGINT NOT NULL,
  PRIMARY KEY (`tenant_id`)
) WITHOUT ROWID;
CREATE TABLE reset_links (
  `tenant_id` VARCHAR(36) NOT NULL,
  `user_id` VARCHAR(36) NOT NULL,
  `token_hash` VARCHAR(64) NOT NULL,
  `email_key` VARCHAR(254),
  `handed_to` MEDIUMTEXT,
  `expires_at` BIGINT NOT NULL,
  PRIMARY KEY (`tenant_id`, `user_id`)
) WITHOUT ROWID;
CREATE TABLE app_keys (
  `key_hash` VARCHAR(64) NOT NULL,
  `app_id` VARCHAR(127) NOT NULL,
  `expires_at` BIGINT,
  PRIMARY KEY (`key_hash`)
) WITHOUT ROWID;
INSERT INTO app_keys VALUES('525b0dd0050b414a56ceb360235acbf574ae98e3c6090fc9acc11979f5a67a59','acme-app',NULL);
CREATE TABLE app_origins (
  `origin_hash` VARCHAR(64) NOT NULL,
  `owner` VARCHAR(63) NOT NULL,
  `app_id` VARCHAR(127) NOT NULL,
  PRIMARY KEY (`origin_hash`, `owner`, `app_id`)
) WITHOUT ROWID;
INSERT INTO app_origins VALUES('b8cda0c14aee1fbe1ffada0a5f8c837605277258124406a6451ec9c8edc6ae40','','acme-app');
CREATE TABLE apps (
  `id` VARCHAR(127) NOT NULL,
  `instance` VARCHAR(36) NOT NULL,
  `owner` VARCHAR(63) NOT NULL,
  `source` VARCHAR(8) NOT NULL,
  `name` VARCHAR(200) NOT NULL,
  `tenants` MEDIUMTEXT NOT NULL,
  `origins` MEDIUMTEXT NOT NULL,
  `redirect_uris` MEDIUMTEXT NOT NULL,
  `access` MEDIUMTEXT NOT NULL,
  `created_at` BIGINT NOT NULL,
  PRIMARY KEY (`id`)
) WITHOUT ROWID;
INSERT INTO apps VALUES('acme-app','01a29217-3e6d-7117-a6a8-6946150a450e','','file','acme-app','["acme"]','["https://app.acme.example"]','[]','[]',1797747326571);
CREATE TABLE oidc_signing_keys (
  `generation` BIGINT NOT NULL,
  `kid` VARCHAR(43) NOT NULL,
  `private_jwk` MEDIUMTEXT NOT NULL,
  `signs_from` BIGINT NOT NULL,
  `expires_at` BIGINT,
  PRIMARY KEY (`generation`)
) WITHOUT ROWID;
CREATE TABLE webhook_cursors (
  `tenant` VARCHAR(36) NOT NULL,
  `sequence` BIGINT NOT NULL,
  PRIMARY KEY (`tenant`)
) WITHOUT ROWID;
CREATE TABLE webhook_deliveries (
  `id` VARCHAR(36) NOT NULL,
  `webhook` VARCHAR(36) NOT NULL,
  `tenant_slug` VARCHAR(63) NOT NULL,
  `event_type` VARCHAR(64) NOT NULL,
  `body` MEDIUMTEXT NOT NULL,
  `status` VARCHAR(16) NOT NULL,
  `attempts` BIGINT NOT NULL,
  `due_at` BIGINT,
  `last_attempt_at` BIGINT,
  `last_status` BIGINT,
  `last_error` VARCHAR(255),
  `created_at` BIGINT NOT NULL,
  `expires_at` BIGINT NOT NULL,
  PRIMARY KEY (`id`)
) WITHOUT ROWID;
CREATE TABLE webhook_starts (
  `webhook` VARCHAR(36) NOT NULL,
  `tenant` VARCHAR(36) NOT NULL,
  `sequence` BIGINT NOT NULL,
  PRIMARY KEY (`webhook`, `tenant`)
) WITHOUT ROWID;
CREATE TABLE webhooks (
  `instance` VARCHAR(36) NOT NULL,
  `app_id` VARCHAR(127) NOT NULL,
  `id` VARCHAR(63) NOT NULL,
  `owner` VARCHAR(63) NOT NULL,
  `source` VARCHAR(8) NOT NULL,
  `url` VARCHAR(2000) NOT NULL,
  `events` MEDIUMTEXT NOT NULL,
  `enabled` BOOLEAN NOT NULL,
  `secret` MEDIUMTEXT NOT NULL,
  `previous_secret` MEDIUMTEXT,
  `previous_secret_expires_at` BIGINT,
  `created_at` BIGINT NOT NULL,
  PRIMARY KEY (`instance`)
) WITHOUT ROWID;
CREATE TABLE audit_events (
  `tenant_id` VARCHAR(36) NOT NULL,
  `sequence` BIGINT NOT NULL,
  `time` BIGINT NOT NULL,
  `event_type` VARCHAR(64) NOT NULL,
  `actor_type` VARCHAR(32) NOT NULL,
  `actor_id` VARCHAR(255) NOT NULL,
  `actor_label` VARCHAR(255) NOT NULL,
  `target_type` VARCHAR(32) NOT NULL,
  `target_id` VARCHAR(255) NOT NULL,
  `target_label` VARCHAR(255) NOT NULL,
  `request_id` VARCHAR(64),
  `data` MEDIUMTEXT NOT NULL,
  `detail` MEDIUMTEXT NOT NULL,
  `detail_salt` VARCHAR(32) NOT NULL,
  `previous_hash` VARCHAR(64) NOT NULL,
  `hash` VARCHAR(64) NOT NULL,
  PRIMARY KEY (`tenant_id`, `sequence`)
) WITHOUT ROWID;
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',1,1797747326540,'tenant.created','config','config','Config file','tenant','01a29217-3e4a-7058-a298-3fe90c598b63','acme',NULL,'{"role_set":"ladder","new":{"name":"acme","default_role":"viewer","just_in_time":true,"invite_hours":72,"seat_limit":null,"require_mfa":"local_accounts","enforce_sso":false,"break_glass":[]}}','{}','b0ba0297c45045f7ad9d5b7fb2b652d6','0000000000000000000000000000000000000000000000000000000000000000','1a90036c0bba8e28d9a58efccf156f3ea9a4516490542e29310541537640f0a1');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',2,1797747326540,'domain.verified','config','config','Config file','domain','acme.example','acme.example',NULL,'{}','{}','5d8d2c6704224037882de610a5fd57ad','1a90036c0bba8e28d9a58efccf156f3ea9a4516490542e29310541537640f0a1','ab2a9aeba6fa3d3e02a7a751cea54a9b220fdd2916b77b03ae01b6094c18ff27');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',3,1797747326540,'domain.verified','config','config','Config file','domain','xn--bcher-kva.example','xn--bcher-kva.example',NULL,'{}','{}','ccffdd706ebb4e9e92ed43ecb77ec6d5','ab2a9aeba6fa3d3e02a7a751cea54a9b220fdd2916b77b03ae01b6094c18ff27','f6efc99e04b31e0c1d053478d941a8940ef9e8f884bcf3b4eedf4259b0619f15');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',4,1797747326540,'connection.created','config','config','Config file','connection','sso','sso',NULL,'{"new":{"id":"sso","allowed_domains":[],"role_attribute":"app_roles","allowed_roles":["analyst","policy_author"],"mfa_values":[],"protocol":"oidc","issuer":"http://127.0.0.1:35381","client_id":"rolegate"},"secret_changed":true}','{}','43e7611273fb49a38eecd40dd52b834e','f6efc99e04b31e0c1d053478d941a8940ef9e8f884bcf3b4eedf4259b0619f15','14492614239c55d8737068e56e680fff8e6069f4e617160acb6e901e1771cf26');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',5,1797747326540,'directory.created','config','config','Config file','directory','directory','directory',NULL,'{"new":{"name":"directory","connection":"sso","status":"active"}}','{}','446fec9c9aaf4294920cc537daf1a3dd','14492614239c55d8737068e56e680fff8e6069f4e617160acb6e901e1771cf26','73e51f27f1fa443b26ee2efe59a95b845c0f042ce318d59b077e0f3734b626c1');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',6,1797747326540,'directory.created','config','config','Config file','directory','second','second',NULL,'{"new":{"name":"second","connection":null,"status":"active"}}','{}','da588ca0c02b4efa8c467c65f55c58fb','73e51f27f1fa443b26ee2efe59a95b845c0f042ce318d59b077e0f3734b626c1','e7fac8ecba96e2e4e0efa15eec6b904b644c5751b048acc773ac1338de2bd8b9');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',7,1797747326540,'directory.credential_created','config','config','Config file','directory','directory','directory',NULL,'{"credential":"01a29217-3e5a-7950-966c-99a075eca751","kind":"token"}','{}','e12250034d7c4f93a8f46dfa84f796d4','e7fac8ecba96e2e4e0efa15eec6b904b644c5751b048acc773ac1338de2bd8b9','3001856e25615e96315d185557a5f2c06197f56121472e52591b6824267bcc61');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',8,1797747326540,'directory.credential_created','config','config','Config file','directory','second','second',NULL,'{"credential":"01a29217-3e5b-70a1-950d-54e1fa7522b5","kind":"token"}','{}','7b6ca08a61fc4a4fb0c764d6b5a4c60c','3001856e25615e96315d185557a5f2c06197f56121472e52591b6824267bcc61','5535cecd1b14420790bf15f0b582d18d632dee9e0beae9bb4bea37380e5fbc8c');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',9,1797747326540,'rule.created','config','config','Config file','rule','file-c95c36d4ff08d8ef010b93f6','group Admins gives admin',NULL,'{"new":{"group":"Admins","id":"file-c95c36d4ff08d8ef010b93f6","role":"admin","scope":null,"connection":null}}','{}','831a89640ae041d99e08e8ad6e561929','5535cecd1b14420790bf15f0b582d18d632dee9e0beae9bb4bea37380e5fbc8c','98cb99b1b6176864d3ddb08da22b4eb832886715b2d319c1bb4baffd172170c1');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',10,1797747326540,'rule.created','config','config','Config file','rule','file-6a7e20ff79417d5184b5ad9a','group Café gives analyst',NULL,'{"new":{"group":"Café","id":"file-6a7e20ff79417d5184b5ad9a","role":"analyst","scope":null,"connection":null}}','{}','98c598928b5d4e83b46076f89470a7de','98cb99b1b6176864d3ddb08da22b4eb832886715b2d319c1bb4baffd172170c1','5efd30adc0f973315e0bad9476d5760b1145ed0e2492fc34906747f338a24340');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',11,1797747326540,'rule.created','config','config','Config file','rule','file-b9089d9ef8da804a58bc4397','group Authors gives policy_author',NULL,'{"new":{"group":"Authors","id":"file-b9089d9ef8da804a58bc4397","role":"policy_author","scope":null,"connection":null}}','{}','bee10fca7ae34260af7a46c9a51b4390','5efd30adc0f973315e0bad9476d5760b1145ed0e2492fc34906747f338a24340','195bc1c226ead7c65a13b52cb242f11442f9201f7ee2195b68efbfd983ae6649');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',12,1797747326540,'rule.created','config','config','Config file','rule','file-21fdcd9917afc27d500334f2','group Legacy gives analyst',NULL,'{"new":{"group":"Legacy","id":"file-21fdcd9917afc27d500334f2","role":"analyst","scope":null,"connection":null}}','{}','bf53d89ef93b4c5dbd8d3718fb8cff61','195bc1c226ead7c65a13b52cb242f11442f9201f7ee2195b68efbfd983ae6649','014a64cc277b6713991f7ecab5211fd6c7f2e96cc06cc20b785a313228cbbb70');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',13,1797747326540,'rule.created','config','config','Config file','rule','file-d9af313668a282dc0e296822','attribute department equals Legal gives policy_author',NULL,'{"new":{"attribute":"department","equals":"Legal","id":"file-d9af313668a282dc0e296822","role":"policy_author","scope":null,"connection":null}}','{}','5fbd7f6c0609418ea4c14e2f3851df37','014a64cc277b6713991f7ecab5211fd6c7f2e96cc06cc20b785a313228cbbb70','bea3f298a3855ac53326093395e9f9020e7c94eb098abdb29fe30c82d69e503d');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',14,1797747326540,'rule.created','config','config','Config file','rule','file-c97fe5edadba923a0177f403','attribute métier equals chef gives policy_author',NULL,'{"new":{"attribute":"métier","equals":"chef","id":"file-c97fe5edadba923a0177f403","role":"policy_author","scope":null,"connection":null}}','{}','bb22a590fbfb4527aa9b5b8c0493db48','bea3f298a3855ac53326093395e9f9020e7c94eb098abdb29fe30c82d69e503d','0f3e6e6fe4e0d5c2c5f4003887cce6f905783816da8914162f19639729c21cd4');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',15,1797747326540,'key.created','config','config','Config file','key','ops','ops',NULL,'{"role":"admin"}','{}','85180a02f6d3462d9dd1bdeb748d7106','0f3e6e6fe4e0d5c2c5f4003887cce6f905783816da8914162f19639729c21cd4','53b6884ae7cdfd964d6ddf4d2696cdb5f35fac97563fa2f2815ab13809d5359b');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',16,1797747326578,'app.created','config','config','Config file','app','acme-app','acme-app',NULL,'{}','{}','664c00b711a24e37a39142b52fb10634','53b6884ae7cdfd964d6ddf4d2696cdb5f35fac97563fa2f2815ab13809d5359b','ca7efa7e9a06d5c9937486e6d34e4eeb0ef5d4d4a2bd280ba24538ca61ccbcb9');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',17,1797747326763,'user.provisioned','directory','directory','directory','user','01a29217-3f2d-7235-8786-b9eeeeb57c98','Ada@acme.example','01a29217-3f17-73b2-b063-6a4edaf76be6','{"directory":"directory","status":"active","old_role":null,"new_role":"policy_author","old_roles":[],"new_roles":[{"role":"policy_author","scope":null},{"role":"analyst","scope":null}]}','{"ip":"127.0.0.1","user_agent":"node"}','8e1c78232efb4ff2bb5ebe6de727690f','ca7efa7e9a06d5c9937486e6d34e4eeb0ef5d4d4a2bd280ba24538ca61ccbcb9','c6e8bea75953371234ac84d9b89732309f6e5c6644f1aadbab55f7c4bb68877a');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',18,1797747326892,'user.linked','connection','sso','sso','user','01a29217-3f2d-7235-8786-b9eeeeb57c98','Ada@acme.example','01a29217-3f80-7844-abd4-6c2e17ee52b6','{"connection":"sso","by":"external_id"}','{"ip":"127.0.0.1","user_agent":"node","subject":"id-ada"}','9fc31c02de17466d847f5c139f1ac661','c6e8bea75953371234ac84d9b89732309f6e5c6644f1aadbab55f7c4bb68877a','3537f1984ecdda040799808a0b7bef0c7c1585ea8e0329b45ef7c947002f7a06');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',19,1797747326892,'user.signed_in','user','01a29217-3f2d-7235-8786-b9eeeeb57c98','Ada@acme.example','user','01a29217-3f2d-7235-8786-b9eeeeb57c98','Ada@acme.example','01a29217-3f80-7844-abd4-6c2e17ee52b6','{"session_id":"01a29217-3fba-7adf-a82e-1a698512ce56","connection":"sso","mfa":false}','{"ip":"127.0.0.1","user_agent":"node"}','8048d2e431a24cb79c3afc39d02f449b','3537f1984ecdda040799808a0b7bef0c7c1585ea8e0329b45ef7c947002f7a06','1e47a5baf990893ea232f69febe910b95943c0f466b0b9ba4e786dced2215213');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',20,1797747326954,'user.provisioned','connection','sso','sso','user','01a29217-3fed-7778-b2cb-42f660c92332','bo@acme.example','01a29217-3fdc-7f55-a253-3a8c12a11d0c','{"connection":"sso","old_role":null,"new_role":"policy_author","old_roles":[],"new_roles":[{"role":"policy_author","scope":null},{"role":"analyst","scope":null}]}','{"ip":"127.0.0.1","user_agent":"node","subject":"id-bo"}','7175fb98e5de457caf0f39fd92c55aa1','1e47a5baf990893ea232f69febe910b95943c0f466b0b9ba4e786dced2215213','dea8e7d5551989dc3b655eda5e5946d5f8c33b51ca1a233d5c34a8a8840bbd85');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',21,1797747326954,'user.signed_in','user','01a29217-3fed-7778-b2cb-42f660c92332','bo@acme.example','user','01a29217-3fed-7778-b2cb-42f660c92332','bo@acme.example','01a29217-3fdc-7f55-a253-3a8c12a11d0c','{"session_id":"01a29217-3ff1-7f2a-90f3-58fd96aab8a6","connection":"sso","mfa":false}','{"ip":"127.0.0.1","user_agent":"node"}','c63080e540374926b1e8ecfaeb622a5f','dea8e7d5551989dc3b655eda5e5946d5f8c33b51ca1a233d5c34a8a8840bbd85','facea24b42653c7497c761f59ce1b51363dd1c39401543d8317231ffacf291f0');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',22,1797747327001,'user.provisioned','connection','sso','sso','user','01a29217-401b-7893-ac89-36be64cda92f','cy@acme.example','01a29217-400b-7d79-9aa6-c8e0da66e812','{"connection":"sso","old_role":null,"new_role":"viewer","old_roles":[],"new_roles":[{"role":"viewer","scope":null}]}','{"ip":"127.0.0.1","user_agent":"node","subject":"id-cy"}','513b20096cab44c29e9523a9dfa8c466','facea24b42653c7497c761f59ce1b51363dd1c39401543d8317231ffacf291f0','fe591e90dbf6647ce682248f2d40b7d33dfc3f1359c192636364b229f759a11f');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',23,1797747327001,'user.signed_in','user','01a29217-401b-7893-ac89-36be64cda92f','cy@acme.example','user','01a29217-401b-7893-ac89-36be64cda92f','cy@acme.example','01a29217-400b-7d79-9aa6-c8e0da66e812','{"session_id":"01a29217-401c-75b3-9e0c-8a490fb95a26","connection":"sso","mfa":false}','{"ip":"127.0.0.1","user_agent":"node"}','afce12052e4b40c287bcf21259b6ee18','fe591e90dbf6647ce682248f2d40b7d33dfc3f1359c192636364b229f759a11f','d867b5708f2238438883f90a1086d935ef5edcd14bd797b7d6ff575d86a528ca');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',24,1797747327019,'user.linked','directory','directory','directory','user','01a29217-401b-7893-ac89-36be64cda92f','cy@acme.example','01a29217-4028-7551-85d4-9aeb0410b574','{"directory":"directory","by":"email"}','{"ip":"127.0.0.1","user_agent":"node"}','33e92dee0df1401eae36b08fddf3406f','d867b5708f2238438883f90a1086d935ef5edcd14bd797b7d6ff575d86a528ca','bff17a8daea7c84ef15f98ed0754ac299ee4b4242d922ecc87330398324c9ae2');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',25,1797747327072,'user.provisioned','connection','sso','sso','user','01a29217-4060-7c6e-a379-77df315197d7','di@acme.example','01a29217-4044-74eb-a996-b7e6aeab2327','{"connection":"sso","old_role":null,"new_role":"viewer","old_roles":[],"new_roles":[{"role":"viewer","scope":null}]}','{"ip":"127.0.0.1","user_agent":"node","subject":"id-di"}','1a921fc15fce46f5be50761c49ccd1fe','bff17a8daea7c84ef15f98ed0754ac299ee4b4242d922ecc87330398324c9ae2','3bd4dea95b5c41d2efec973d892325ee1341e5baec1e55ecc6ce43bbf7c2136e');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',26,1797747327072,'user.signed_in','user','01a29217-4060-7c6e-a379-77df315197d7','di@acme.example','user','01a29217-4060-7c6e-a379-77df315197d7','di@acme.example','01a29217-4044-74eb-a996-b7e6aeab2327','{"session_id":"01a29217-4062-7e45-96b2-7236bb5c7312","connection":"sso","mfa":false}','{"ip":"127.0.0.1","user_agent":"node"}','b900b7fa36cd499a9ac8ad7ece0678f5','3bd4dea95b5c41d2efec973d892325ee1341e5baec1e55ecc6ce43bbf7c2136e','1cabbc099b36b6bf1bda0450a717b4ee26380c807ecafa89c90669ac6cb06743');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',27,1797747327088,'user.linked','directory','directory','directory','user','01a29217-4060-7c6e-a379-77df315197d7','di@acme.example','01a29217-406e-7183-ae37-6349e86271e4','{"directory":"directory","by":"external_id"}','{"ip":"127.0.0.1","user_agent":"node"}','0e8df70a48c341d08c663ff61632b586','1cabbc099b36b6bf1bda0450a717b4ee26380c807ecafa89c90669ac6cb06743','9bf8e190e7fba2dfafba2c573c6e3bab6878c24a98ceb2527e05a58d1251dab9');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',28,1797747327102,'user.provisioned','directory','directory','directory','user','01a29217-407e-70b4-acbf-c6e7261a39b7','inactive@acme.example','01a29217-407b-71d4-9fa1-c2747e040766','{"directory":"directory","status":"active","old_role":null,"new_role":"analyst","old_roles":[],"new_roles":[{"role":"analyst","scope":null}]}','{"ip":"127.0.0.1","user_agent":"node"}','efb6b137cbfa483599011655f8655b91','9bf8e190e7fba2dfafba2c573c6e3bab6878c24a98ceb2527e05a58d1251dab9','ad0b17136ecbb09771bdfbe88e7fa0f63d38f6f67e65c47727f578b69654ef81');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',29,1797747327135,'user.linked','connection','sso','sso','user','01a29217-407e-70b4-acbf-c6e7261a39b7','inactive@acme.example','01a29217-408e-7590-8335-e0671cea7949','{"connection":"sso","by":"email"}','{"ip":"127.0.0.1","user_agent":"node","subject":"id-inactive"}','65a9ac335abd4ca59e61d316dc4bf052','ad0b17136ecbb09771bdfbe88e7fa0f63d38f6f67e65c47727f578b69654ef81','415970569971a26f8b78eb4eaea3a61f506fb50ff2e14bd4336fb3064623de71');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',30,1797747327135,'user.signed_in','user','01a29217-407e-70b4-acbf-c6e7261a39b7','inactive@acme.example','user','01a29217-407e-70b4-acbf-c6e7261a39b7','inactive@acme.example','01a29217-408e-7590-8335-e0671cea7949','{"session_id":"01a29217-40a3-75be-82c4-9f46f917cbbd","connection":"sso","mfa":false}','{"ip":"127.0.0.1","user_agent":"node"}','f3549b040772480f9305fb6c889b35e7','415970569971a26f8b78eb4eaea3a61f506fb50ff2e14bd4336fb3064623de71','424d9f99fcaa118941be187aafa4a52add5075ef98ec5303b933fe2004a20a6f');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',31,1797747327159,'user.signed_out','directory','directory','directory','user','01a29217-407e-70b4-acbf-c6e7261a39b7','inactive@acme.example','01a29217-40b3-7c85-93d0-8bfa2fd63e6f','{"reason":"deactivated","sessions":1}','{"ip":"127.0.0.1","user_agent":"node"}','6135660688bc4800810f9ea5632fe483','424d9f99fcaa118941be187aafa4a52add5075ef98ec5303b933fe2004a20a6f','7458caa53c5d875946efaa0dcb2332e1148d5c91b31fc07a34c7fb0cab568b3b');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',32,1797747327159,'user.deactivated','directory','directory','directory','user','01a29217-407e-70b4-acbf-c6e7261a39b7','inactive@acme.example','01a29217-40b3-7c85-93d0-8bfa2fd63e6f','{"by":"directory","old_status":"active","new_status":"deactivated","old_role":"analyst","new_role":null,"old_roles":[{"role":"analyst","scope":null}],"new_roles":[]}','{"ip":"127.0.0.1","user_agent":"node"}','42dd948ecb9442d1ac65019e9a922cb8','7458caa53c5d875946efaa0dcb2332e1148d5c91b31fc07a34c7fb0cab568b3b','430e02bba657eac49d4dcd6e8c0eb02e364fc15685ff8a0787b14a93f8676dd7');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',33,1797747327181,'user.provisioned','directory','directory','directory','user','01a29217-40ce-7c47-99e3-d4c62367c81b','deleted@acme.example','01a29217-40cb-70bd-ab9c-a0de75eaafff','{"directory":"directory","status":"active","old_role":null,"new_role":"viewer","old_roles":[],"new_roles":[{"role":"viewer","scope":null}]}','{"ip":"127.0.0.1","user_agent":"node"}','1eb72267c64048838cbe1146283b72bd','430e02bba657eac49d4dcd6e8c0eb02e364fc15685ff8a0787b14a93f8676dd7','a95f4788350d9e7620cd50bf573f55424855892ec0416698b06d91036084f349');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',34,1797747327207,'user.linked','connection','sso','sso','user','01a29217-40ce-7c47-99e3-d4c62367c81b','deleted@acme.example','01a29217-40da-76aa-9743-e52f573ecd1d','{"connection":"sso","by":"external_id"}','{"ip":"127.0.0.1","user_agent":"node","subject":"id-deleted"}','4fbbb2d4f9d5450e9a3a9bc50cb504f9','a95f4788350d9e7620cd50bf573f55424855892ec0416698b06d91036084f349','e3127d6066c024027cc7a405325e84b34809c2bf4bad69f9cbe3f16c034c3b71');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',35,1797747327207,'user.signed_in','user','01a29217-40ce-7c47-99e3-d4c62367c81b','deleted@acme.example','user','01a29217-40ce-7c47-99e3-d4c62367c81b','deleted@acme.example','01a29217-40da-76aa-9743-e52f573ecd1d','{"session_id":"01a29217-40ea-7767-a8ad-e5810008158f","connection":"sso","mfa":false}','{"ip":"127.0.0.1","user_agent":"node"}','873fc63ae1f04d719266eef43ccd1e5c','e3127d6066c024027cc7a405325e84b34809c2bf4bad69f9cbe3f16c034c3b71','86b8ab63819bc3788d4997c12b43d36a86d6fe27784c0297596989acfac121ac');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',36,1797747327227,'user.signed_out','directory','directory','directory','user','01a29217-40ce-7c47-99e3-d4c62367c81b','deleted@acme.example','01a29217-40f9-71e6-be04-8c96b58c3a4b','{"reason":"deactivated","sessions":1}','{"ip":"127.0.0.1","user_agent":"node"}','21d63215fdaa426d97ce8679fb002cb8','86b8ab63819bc3788d4997c12b43d36a86d6fe27784c0297596989acfac121ac','04be3a86693ffa4cc3fe874e16e149e6df7dee422c0d208cce9661a04e7c9837');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',37,1797747327227,'user.deactivated','directory','directory','directory','user','01a29217-40ce-7c47-99e3-d4c62367c81b','deleted@acme.example','01a29217-40f9-71e6-be04-8c96b58c3a4b','{"by":"directory","old_status":"active","new_status":"deactivated","old_role":"viewer","new_role":null,"old_roles":[{"role":"viewer","scope":null}],"new_roles":[]}','{"ip":"127.0.0.1","user_agent":"node"}','53035e5bd84643268dcbf6fa73f90c7b','04be3a86693ffa4cc3fe874e16e149e6df7dee422c0d208cce9661a04e7c9837','49713fc5135076b8f2c5b6526ae77541c829e54313c212a1963817922445f8b0');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',38,1797747327227,'user.deleted','directory','directory','directory','user','01a29217-40ce-7c47-99e3-d4c62367c81b','deleted@acme.example','01a29217-40f9-71e6-be04-8c96b58c3a4b','{"directory":"directory"}','{"ip":"127.0.0.1","user_agent":"node"}','d965a0f55acc4c76906a815fbd4cdb42','49713fc5135076b8f2c5b6526ae77541c829e54313c212a1963817922445f8b0','038ead846fe18fc2668d6408f36e0035f8c69d3834bfb72ea80823cb938ea18a');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',39,1797747327245,'user.provisioned','directory','directory','directory','user','01a29217-410e-7a4f-bf45-4279dd129901','ren@acme.example','01a29217-410a-725a-9d86-437cb5f2652e','{"directory":"directory","status":"active","old_role":null,"new_role":"viewer","old_roles":[],"new_roles":[{"role":"viewer","scope":null}]}','{"ip":"127.0.0.1","user_agent":"node"}','c7006b418b1f40f4b9c992889329108e','038ead846fe18fc2668d6408f36e0035f8c69d3834bfb72ea80823cb938ea18a','1bf0352644a30996fbaa8918542a1c28205f755ea321e4eb2f77ec0bd28245b8');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',40,1797747327270,'user.linked','connection','sso','sso','user','01a29217-410e-7a4f-bf45-4279dd129901','ren@acme.example','01a29217-411a-7fce-8dcc-177aae79ac77','{"connection":"sso","by":"email"}','{"ip":"127.0.0.1","user_agent":"node","subject":"ren@acme.example"}','f820417fabd746d1a3b6d0f938042a0b','1bf0352644a30996fbaa8918542a1c28205f755ea321e4eb2f77ec0bd28245b8','6d85aee21d2b55c08c09b27abec20ff553d7558e90d8c30bea81d32747938dec');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',41,1797747327270,'user.signed_in','user','01a29217-410e-7a4f-bf45-4279dd129901','ren@acme.example','user','01a29217-410e-7a4f-bf45-4279dd129901','ren@acme.example','01a29217-411a-7fce-8dcc-177aae79ac77','{"session_id":"01a29217-4129-73c5-8c06-a70505b4b607","connection":"sso","mfa":false}','{"ip":"127.0.0.1","user_agent":"node"}','ce36b5af4bf14054bdbae08c383a1aac','6d85aee21d2b55c08c09b27abec20ff553d7558e90d8c30bea81d32747938dec','125fb14950bbcdeb5f8d4bca08f56d73c0d925c6f73e66ff78ee8e44164cd41f');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',42,1797747327286,'user.updated','directory','directory','directory','user','01a29217-410e-7a4f-bf45-4279dd129901','renata@acme.example','01a29217-4134-713c-a782-0d9ea46f6e44','{"old":{"email":"ren@acme.example","name":null,"email_proved":true},"new":{"email":"renata@acme.example","name":null,"email_proved":true},"changed":["userName"]}','{"ip":"127.0.0.1","user_agent":"node"}','99ec726b94b0463cb8ead4045ae3569c','125fb14950bbcdeb5f8d4bca08f56d73c0d925c6f73e66ff78ee8e44164cd41f','ef4a3987c14d9dd3b7f1ec6bc9dcc3e266dea5ff4e0db55b0aa44c3e65abf3f2');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',43,1797747327299,'user.provisioned','directory','directory','directory','user','01a29217-4143-73ca-9cf9-05d2b10ecf34','sam@acme.example','01a29217-4140-7d72-a722-64bc47248926','{"directory":"directory","status":"active","old_role":null,"new_role":"viewer","old_roles":[],"new_roles":[{"role":"viewer","scope":null}]}','{"ip":"127.0.0.1","user_agent":"node"}','6d6c4886ec38445f849eb8c284514733','ef4a3987c14d9dd3b7f1ec6bc9dcc3e266dea5ff4e0db55b0aa44c3e65abf3f2','af3f069421ffb8ae1b96bfb809351aed6e9fa3e598ed56961ce8975a944fdb2e');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',44,1797747327326,'user.linked','connection','sso','sso','user','01a29217-4143-73ca-9cf9-05d2b10ecf34','sam@acme.example','01a29217-4151-7f9f-a868-8412f4f4268d','{"connection":"sso","by":"email"}','{"ip":"127.0.0.1","user_agent":"node","subject":"samlp|acme|Sam@acme.example"}','3b7d506b104249929bff8a045a593cc0','af3f069421ffb8ae1b96bfb809351aed6e9fa3e598ed56961ce8975a944fdb2e','188925b3b970b18b080ce4bc4b384a788bea30ab94df91687ab7efd4c0fa1385');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',45,1797747327326,'user.signed_in','user','01a29217-4143-73ca-9cf9-05d2b10ecf34','sam@acme.example','user','01a29217-4143-73ca-9cf9-05d2b10ecf34','sam@acme.example','01a29217-4151-7f9f-a868-8412f4f4268d','{"session_id":"01a29217-4160-7e03-9cc7-05f286b11403","connection":"sso","mfa":false}','{"ip":"127.0.0.1","user_agent":"node"}','954bb20aa4454e2fb793aecfd30107be','188925b3b970b18b080ce4bc4b384a788bea30ab94df91687ab7efd4c0fa1385','68a52f392e34d4d3209e4e0f7b79a97fa858b4a937f6465e584ed340c4d7eb76');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',46,1797747327345,'user.provisioned','directory','directory','directory','user','01a29217-4171-7dc0-bb76-3ea5e7c47108','linked@acme.example','01a29217-416f-7b0b-a515-4e01b8d5dc33','{"directory":"directory","status":"active","old_role":null,"new_role":"viewer","old_roles":[],"new_roles":[{"role":"viewer","scope":null}]}','{"ip":"127.0.0.1","user_agent":"node"}','64a33af65a1b43b5b7ff48b7e912199b','68a52f392e34d4d3209e4e0f7b79a97fa858b4a937f6465e584ed340c4d7eb76','a6ef8ded99a853ae2390cb93e01e5bdb36bf7bc4eee31bc98a1b0d0fa36f41fc');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',47,1797747327359,'user.linked','key','ops','ops','user','01a29217-4171-7dc0-bb76-3ea5e7c47108','linked@acme.example','01a29217-4178-73b2-b319-560fbf1c6208','{"connection":"sso","by":"admin"}','{"ip":"127.0.0.1","user_agent":"node","subject":"other-name@acme.example"}','2611a914ce33471eac1d5150c17c32be','a6ef8ded99a853ae2390cb93e01e5bdb36bf7bc4eee31bc98a1b0d0fa36f41fc','56d2489097e5ee7e773b3a74cdee5b1ec07a2625190d73263c6f6b705f68dad8');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',48,1797747327396,'user.provisioned','connection','sso','sso','user','01a29217-41a5-731b-a1d6-54e303a1d42c','nia@other.example','01a29217-418e-7bd5-b3f9-62a8b1aced33','{"connection":"sso","old_role":null,"new_role":"viewer","old_roles":[],"new_roles":[{"role":"viewer","scope":null}]}','{"ip":"127.0.0.1","user_agent":"node","subject":"id-nia"}','167647dcd0c44d49a0f73a300178090e','56d2489097e5ee7e773b3a74cdee5b1ec07a2625190d73263c6f6b705f68dad8','2bba908d1475dacd2301c622a146e52dfd489dba57cb02cfa2e8b1e01b6f0c67');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',49,1797747327396,'user.signed_in','user','01a29217-41a5-731b-a1d6-54e303a1d42c','nia@other.example','user','01a29217-41a5-731b-a1d6-54e303a1d42c','nia@other.example','01a29217-418e-7bd5-b3f9-62a8b1aced33','{"session_id":"01a29217-41a6-7cee-aefc-962beb7e208b","connection":"sso","mfa":false}','{"ip":"127.0.0.1","user_agent":"node"}','5ac011e137f2497e8f2bf3984c0e09c1','2bba908d1475dacd2301c622a146e52dfd489dba57cb02cfa2e8b1e01b6f0c67','4367cfb44f80d92196a0c1dee44b57fce3f5050bfd22bbf87716251333a93757');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',50,1797747327425,'user.provisioned','directory','directory','directory','user','01a29217-41c1-7aff-878c-47f751951f16','nia@other.example','01a29217-41be-73d4-859b-c345a2ce8e87','{"directory":"directory","status":"active","old_role":null,"new_role":"viewer","old_roles":[],"new_roles":[{"role":"viewer","scope":null}]}','{"ip":"127.0.0.1","user_agent":"node"}','112ba77abdf0485e9801e8d5a6cf43ba','4367cfb44f80d92196a0c1dee44b57fce3f5050bfd22bbf87716251333a93757','f7874de7543b378527542cba1599240a3a69ef8cbd50f97ebcc014d3706bb50d');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',51,1797747327425,'user.namesake_found','directory','directory','directory','user','01a29217-41a5-731b-a1d6-54e303a1d42c','nia@other.example','01a29217-41be-73d4-859b-c345a2ce8e87','{"namesake_id":"01a29217-41c1-7aff-878c-47f751951f16"}','{"ip":"127.0.0.1","user_agent":"node"}','d275299aa89a4355b37893e4323295c6','f7874de7543b378527542cba1599240a3a69ef8cbd50f97ebcc014d3706bb50d','74b50575037d44ef9f8e42813134b54fb65337ff3963b69229e0c833215404a2');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',52,1797747327433,'user.provisioned','directory','directory','directory','user','01a29217-41ca-785a-b913-05d860375c97','ned@other.example','01a29217-41c7-7982-a890-014de3d0280c','{"directory":"directory","status":"active","old_role":null,"new_role":"viewer","old_roles":[],"new_roles":[{"role":"viewer","scope":null}]}','{"ip":"127.0.0.1","user_agent":"node"}','6fa35cbd959441e3b11f9c84193972fd','74b50575037d44ef9f8e42813134b54fb65337ff3963b69229e0c833215404a2','c7379aa03b8b538f8ea04c84c0c43a72131cd6f06c5d7c79597771a4d59aa916');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',53,1797747327460,'user.provisioned','connection','sso','sso','user','01a29217-41e5-7c89-a16b-ba2cfead6a90','ned@other.example','01a29217-41d7-7024-86e9-593c27f4a241','{"connection":"sso","old_role":null,"new_role":"viewer","old_roles":[],"new_roles":[{"role":"viewer","scope":null}]}','{"ip":"127.0.0.1","user_agent":"node","subject":"id-ned"}','9257f6c51d1e480e8c03a05c553d470d','c7379aa03b8b538f8ea04c84c0c43a72131cd6f06c5d7c79597771a4d59aa916','8311bfeab0bab7f0233fd817d127920753b2e3735245bc88259ca9739c9bb77c');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',54,1797747327460,'user.namesake_found','connection','sso','sso','user','01a29217-41e5-7c89-a16b-ba2cfead6a90','ned@other.example','01a29217-41d7-7024-86e9-593c27f4a241','{"namesake_id":"01a29217-41ca-785a-b913-05d860375c97"}','{"ip":"127.0.0.1","user_agent":"node"}','cd9ec6bf2a8d4b50b49b4328037ca070','8311bfeab0bab7f0233fd817d127920753b2e3735245bc88259ca9739c9bb77c','034b44228a6194aa7c1a4a68a5211be220a8cbeed869f76674ad1cb8e6455325');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',55,1797747327460,'user.signed_in','user','01a29217-41e5-7c89-a16b-ba2cfead6a90','ned@other.example','user','01a29217-41e5-7c89-a16b-ba2cfead6a90','ned@other.example','01a29217-41d7-7024-86e9-593c27f4a241','{"session_id":"01a29217-41ea-70b0-9a18-e475aaf819e6","connection":"sso","mfa":false}','{"ip":"127.0.0.1","user_agent":"node"}','06df6443d66b441b9d79137aebd17527','034b44228a6194aa7c1a4a68a5211be220a8cbeed869f76674ad1cb8e6455325','e52051c05a3c9c9e2f31b791ae1d627525d7064c7f547a6688d3539ffb912d04');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',56,1797747327480,'user.deactivated','directory','directory','directory','user','01a29217-41ca-785a-b913-05d860375c97','ned@other.example','01a29217-41f6-7082-9ebd-8a55e0182a00','{"by":"directory","old_status":"active","new_status":"deactivated","old_role":"viewer","new_role":null,"old_roles":[{"role":"viewer","scope":null}],"new_roles":[]}','{"ip":"127.0.0.1","user_agent":"node"}','199eb8e13b854034ac4655a3d7a60c3d','e52051c05a3c9c9e2f31b791ae1d627525d7064c7f547a6688d3539ffb912d04','359327f4b17005e5f3d3948d3c0fbe07d3ebf9f9ebe7c95cf6bdd404b7bc4a19');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',57,1797747327480,'user.signed_out','directory','directory','directory','user','01a29217-41e5-7c89-a16b-ba2cfead6a90','ned@other.example','01a29217-41f6-7082-9ebd-8a55e0182a00','{"reason":"deactivated","sessions":1}','{"ip":"127.0.0.1","user_agent":"node"}','2f0df70840cd43be8d70e162eab58e1c','359327f4b17005e5f3d3948d3c0fbe07d3ebf9f9ebe7c95cf6bdd404b7bc4a19','9fb5f2f8920723364c004e07e121ae899cddcfd400fa9ba0303ad0833322752a');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',58,1797747327480,'user.deactivated','directory','directory','directory','user','01a29217-41e5-7c89-a16b-ba2cfead6a90','ned@other.example','01a29217-41f6-7082-9ebd-8a55e0182a00','{"by":"namesake","namesake_id":"01a29217-41ca-785a-b913-05d860375c97","old_status":"active","new_status":"deactivated","old_role":"viewer","new_role":null,"old_roles":[{"role":"viewer","scope":null}],"new_roles":[]}','{"ip":"127.0.0.1","user_agent":"node"}','52d72313b1734f49837df736ea2ae635','9fb5f2f8920723364c004e07e121ae899cddcfd400fa9ba0303ad0833322752a','179abff1f2f8ed7049fc6d3f63cac674c76bce3067f9edcf1c3ed871ea5f6ce6');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',59,1797747327517,'user.provisioned','connection','sso','sso','user','01a29217-421d-7a2f-a47c-17ad8a0e7796','twin@other.example','01a29217-420e-72aa-b6ab-ba093cd05170','{"connection":"sso","old_role":null,"new_role":"viewer","old_roles":[],"new_roles":[{"role":"viewer","scope":null}]}','{"ip":"127.0.0.1","user_agent":"node","subject":"id-twin"}','76e066037df54bd5b8b38e66cf172526','179abff1f2f8ed7049fc6d3f63cac674c76bce3067f9edcf1c3ed871ea5f6ce6','dc9f281fc3b773097289ba9ec6dee179c67885153e180bc37c9f99fd8a38c7cd');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',60,1797747327517,'user.signed_in','user','01a29217-421d-7a2f-a47c-17ad8a0e7796','twin@other.example','user','01a29217-421d-7a2f-a47c-17ad8a0e7796','twin@other.example','01a29217-420e-72aa-b6ab-ba093cd05170','{"session_id":"01a29217-421f-76bf-b931-a3d2e934c1bf","connection":"sso","mfa":false}','{"ip":"127.0.0.1","user_agent":"node"}','14f692a551b548efb60b93ebb0c7dbd6','dc9f281fc3b773097289ba9ec6dee179c67885153e180bc37c9f99fd8a38c7cd','833e0b98cd50619136db64ce12819f16ef8bcb8ee36bd59cc83093dd7c9a9013');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',61,1797747327556,'user.provisioned','connection','sso','sso','user','01a29217-4244-7b69-978f-fded4a4b30d9','twin@other.example','01a29217-4236-7ece-9c8f-550b208cfe33','{"connection":"sso","old_role":null,"new_role":"viewer","old_roles":[],"new_roles":[{"role":"viewer","scope":null}]}','{"ip":"127.0.0.1","user_agent":"node","subject":"id-otherTwin"}','0052f10be4fa40bfb28dfe7c8ca1dbec','833e0b98cd50619136db64ce12819f16ef8bcb8ee36bd59cc83093dd7c9a9013','c128f48e597b885e3dfee5e5f1a267f422ff1d68220e8667ae92225790d548ca');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',62,1797747327556,'user.signed_in','user','01a29217-4244-7b69-978f-fded4a4b30d9','twin@other.example','user','01a29217-4244-7b69-978f-fded4a4b30d9','twin@other.example','01a29217-4236-7ece-9c8f-550b208cfe33','{"session_id":"01a29217-4248-7d73-9734-a800a38a2d10","connection":"sso","mfa":false}','{"ip":"127.0.0.1","user_agent":"node"}','982739db5f4542348602760f55b5cb59','c128f48e597b885e3dfee5e5f1a267f422ff1d68220e8667ae92225790d548ca','2efe49bda6c9796bac7728edf0f2a13e1e19eeef86eef46a2b20b054dc46cbaa');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',63,1797747327575,'user.updated','directory','directory','directory','user','01a29217-4143-73ca-9cf9-05d2b10ecf34','bo@acme.example','01a29217-4256-704c-917b-b65365845c8d','{"old":{"email":"sam@acme.example","name":null,"email_proved":true},"new":{"email":"bo@acme.example","name":null,"email_proved":true},"changed":["emails"]}','{"ip":"127.0.0.1","user_agent":"node"}','e8f81579ec004504895e357bf41deceb','2efe49bda6c9796bac7728edf0f2a13e1e19eeef86eef46a2b20b054dc46cbaa','86687000a48d6227867fd384c55cfea7b3a5ec3fd9103373eb0cad6548eea980');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',64,1797747327590,'user.provisioned','directory','directory','directory','user','01a29217-4266-74b3-a475-0280b7f00a1c','jose@xn--bcher-kva.example','01a29217-4264-7198-a58a-0f857501cd70','{"directory":"directory","status":"active","old_role":null,"new_role":"viewer","old_roles":[],"new_roles":[{"role":"viewer","scope":null}]}','{"ip":"127.0.0.1","user_agent":"node"}','6efaf26d37fb441093b20dc370c0049a','86687000a48d6227867fd384c55cfea7b3a5ec3fd9103373eb0cad6548eea980','6045925bc9bb8d4aa20f00a9887d8e4eb6742bf559c636a8ba2cd84457311994');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',65,1797747327627,'user.provisioned','connection','sso','sso','user','01a29217-428b-7e0e-b9b0-ee640136e878','zoe@acme.example','01a29217-427a-7791-970b-28185a3ae450','{"connection":"sso","old_role":null,"new_role":"policy_author","old_roles":[],"new_roles":[{"role":"policy_author","scope":null},{"role":"analyst","scope":null}]}','{"ip":"127.0.0.1","user_agent":"node","subject":"id-zoe"}','7ccc05c7737d428ea9aee9c5f6fed7b0','6045925bc9bb8d4aa20f00a9887d8e4eb6742bf559c636a8ba2cd84457311994','a47a66152fa8b3f77377ce9a97d6fdbf4e415e11344a56a4f9674e1a297ad71e');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',66,1797747327627,'user.signed_in','user','01a29217-428b-7e0e-b9b0-ee640136e878','zoe@acme.example','user','01a29217-428b-7e0e-b9b0-ee640136e878','zoe@acme.example','01a29217-427a-7791-970b-28185a3ae450','{"session_id":"01a29217-428f-72bc-99a4-208891b03319","connection":"sso","mfa":false}','{"ip":"127.0.0.1","user_agent":"node"}','48eafc5007bd414a87ab40617de495a1','a47a66152fa8b3f77377ce9a97d6fdbf4e415e11344a56a4f9674e1a297ad71e','664eb90f500726e51989a54e6f21dd7e308c73e7b58db2d8610870119a144cc9');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',67,1797747327644,'user.provisioned','directory','second','second','user','01a29217-429d-7ba6-a0b5-f6bc815d23f1','sec@acme.example','01a29217-429a-7361-ac74-6fe4559790cf','{"directory":"second","status":"active","old_role":null,"new_role":"viewer","old_roles":[],"new_roles":[{"role":"viewer","scope":null}]}','{"ip":"127.0.0.1","user_agent":"node"}','abf9cdd8d5b54750b06f6f5e03107a3f','664eb90f500726e51989a54e6f21dd7e308c73e7b58db2d8610870119a144cc9','aa3801ed2732bec5c962acc15b2afba53245feb090106e9f3e3a87cc0361ce27');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',68,1797747327654,'directory.created','key','ops','ops','directory','off','off','01a29217-42a2-7968-9690-317e6fce34b4','{"new":{"name":"off","connection":null,"status":"active"}}','{"ip":"127.0.0.1","user_agent":"node"}','1b61a0afe4fb4f21b1f1bf62e1368c28','aa3801ed2732bec5c962acc15b2afba53245feb090106e9f3e3a87cc0361ce27','534ff2be3cc4275e62088abc7aac0faa3cc1394dccabd832ad2821ef52f7055b');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',69,1797747327654,'directory.credential_created','key','ops','ops','directory','off','off','01a29217-42a2-7968-9690-317e6fce34b4','{"credential":"01a29217-42ab-7beb-9eeb-e3ddfc5a476a","kind":"token"}','{"ip":"127.0.0.1","user_agent":"node"}','ca73f384b7a44257bd2f95311da1c2d8','534ff2be3cc4275e62088abc7aac0faa3cc1394dccabd832ad2821ef52f7055b','71841673c2c3978b2ba907568a2357072ae0de9286505986caa079cff45da816');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',70,1797747327669,'directory.created','key','ops','ops','directory','gone','gone','01a29217-42b3-7fec-ac35-198de6120faf','{"new":{"name":"gone","connection":null,"status":"active"}}','{"ip":"127.0.0.1","user_agent":"node"}','136225c8fc5c49d78d233617e34a10ed','71841673c2c3978b2ba907568a2357072ae0de9286505986caa079cff45da816','fa76ed2e744d03f2363020d914e167fb3e7d6e92e8d445f7934219be64f2e6f7');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',71,1797747327669,'directory.credential_created','key','ops','ops','directory','gone','gone','01a29217-42b3-7fec-ac35-198de6120faf','{"credential":"01a29217-42b7-7b6b-9031-97a567c825e0","kind":"token"}','{"ip":"127.0.0.1","user_agent":"node"}','02c04f2190274c94aefc553bd8159a9a','fa76ed2e744d03f2363020d914e167fb3e7d6e92e8d445f7934219be64f2e6f7','265acc081ed55c1fd6894d0b2c3cf147ca81202c5f60c7fa3bc7ffaa5e11b2b1');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',72,1797747327681,'user.provisioned','directory','off','off','user','01a29217-42c2-789d-a96c-548f9eceb2bc','off@acme.example','01a29217-42c0-76b6-acf8-7525eec518a3','{"directory":"off","status":"active","old_role":null,"new_role":"policy_author","old_roles":[],"new_roles":[{"role":"policy_author","scope":null}]}','{"ip":"127.0.0.1","user_agent":"node"}','1b599e956da740f9b7b51e44e718da8c','265acc081ed55c1fd6894d0b2c3cf147ca81202c5f60c7fa3bc7ffaa5e11b2b1','033025bf9eb687129e0c94ef87ce14128752296001045a7f6d1a4e239f3767a9');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',73,1797747327689,'user.provisioned','directory','gone','gone','user','01a29217-42c9-762f-9b38-f2eaf574f13b','left@acme.example','01a29217-42c7-7b07-9f4f-9e1d2b696fa0','{"directory":"gone","status":"active","old_role":null,"new_role":"viewer","old_roles":[],"new_roles":[{"role":"viewer","scope":null}]}','{"ip":"127.0.0.1","user_agent":"node"}','603238b3f385448797cf9bc78f75a4b0','033025bf9eb687129e0c94ef87ce14128752296001045a7f6d1a4e239f3767a9','a0267923526cc806ceb4c10ef8424493f3d0a40f7921fee58935dc46fe9b2cc8');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',74,1797747327698,'group.created','directory','directory','directory','group','01a29217-42d2-7100-a0b0-ceda41377050','Admins','01a29217-42d0-7bfb-95b7-29317b0b9874','{"old":null,"new":{"name":"Admins","external_id":null,"directory":"directory"}}','{"ip":"127.0.0.1","user_agent":"node"}','0f2a16e1de4842b9bb0e2f316fc7aa90','a0267923526cc806ceb4c10ef8424493f3d0a40f7921fee58935dc46fe9b2cc8','94ffc6a311e453f6b3ddd6c4a833e01923fcca800eb2d567128605b85241255b');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',75,1797747327698,'group.members_added','directory','directory','directory','group','01a29217-42d2-7100-a0b0-ceda41377050','Admins','01a29217-42d0-7bfb-95b7-29317b0b9874','{"user_ids":["01a29217-3f2d-7235-8786-b9eeeeb57c98","01a29217-410e-7a4f-bf45-4279dd129901","01a29217-407e-70b4-acbf-c6e7261a39b7"]}','{"ip":"127.0.0.1","user_agent":"node"}','2bd1725d4658455ba9b677f4619390bb','94ffc6a311e453f6b3ddd6c4a833e01923fcca800eb2d567128605b85241255b','0994b0831efc2543b8e2cf5cc070f9db590e2b046a776bf172c00b168af80f6b');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',76,1797747327698,'user.role_changed','directory','directory','directory','user','01a29217-3f2d-7235-8786-b9eeeeb57c98','Ada@acme.example','01a29217-42d0-7bfb-95b7-29317b0b9874','{"old_role":"policy_author","new_role":"admin","old_roles":[{"role":"policy_author","scope":null},{"role":"analyst","scope":null}],"new_roles":[{"role":"admin","scope":null},{"role":"policy_author","scope":null},{"role":"analyst","scope":null}],"cause":{"type":"group","id":"01a29217-42d2-7100-a0b0-ceda41377050","label":"Admins"}}','{"ip":"127.0.0.1","user_agent":"node"}','0330bc8f3c704de982c5b4c5b83a26db','0994b0831efc2543b8e2cf5cc070f9db590e2b046a776bf172c00b168af80f6b','51653ea6ae14dff1978ffdeb80f1cd951259f43d17f38e95554e6b057ac02925');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',77,1797747327698,'user.role_changed','directory','directory','directory','user','01a29217-410e-7a4f-bf45-4279dd129901','renata@acme.example','01a29217-42d0-7bfb-95b7-29317b0b9874','{"old_role":"viewer","new_role":"admin","old_roles":[{"role":"viewer","scope":null}],"new_roles":[{"role":"admin","scope":null}],"cause":{"type":"group","id":"01a29217-42d2-7100-a0b0-ceda41377050","label":"Admins"}}','{"ip":"127.0.0.1","user_agent":"node"}','6f0946ad47364cde95c2dc20a20d9012','51653ea6ae14dff1978ffdeb80f1cd951259f43d17f38e95554e6b057ac02925','b3349f9a00bfbacc5f55523aa127992a256e4337b26e347f4edabc5276adf14a');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',78,1797747327715,'group.created','directory','directory','directory','group','01a29217-42e3-759e-88e7-c5a1e3bceae7','Café','01a29217-42e2-7ad7-8b95-21a12eee6c2c','{"old":null,"new":{"name":"Café","external_id":"É-1","directory":"directory"}}','{"ip":"127.0.0.1","user_agent":"node"}','4a2c5738b99c46dcaeeaf96d02519921','b3349f9a00bfbacc5f55523aa127992a256e4337b26e347f4edabc5276adf14a','377c266c3df5e23789f769af785dfdf6ff5200e76a4dd3ad14cbb11d56095a4c');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',79,1797747327715,'group.members_added','directory','directory','directory','group','01a29217-42e3-759e-88e7-c5a1e3bceae7','Café','01a29217-42e2-7ad7-8b95-21a12eee6c2c','{"user_ids":["01a29217-4266-74b3-a475-0280b7f00a1c"]}','{"ip":"127.0.0.1","user_agent":"node"}','e30e92b71bb14b9b800b896c4e9796ac','377c266c3df5e23789f769af785dfdf6ff5200e76a4dd3ad14cbb11d56095a4c','c38e149a582dd184a50fb5036de949932959d833378b49b2186a11b2e3b226f4');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',80,1797747327715,'user.role_changed','directory','directory','directory','user','01a29217-4266-74b3-a475-0280b7f00a1c','jose@xn--bcher-kva.example','01a29217-42e2-7ad7-8b95-21a12eee6c2c','{"old_role":"viewer","new_role":"analyst","old_roles":[{"role":"viewer","scope":null}],"new_roles":[{"role":"analyst","scope":null}],"cause":{"type":"group","id":"01a29217-42e3-759e-88e7-c5a1e3bceae7","label":"Café"}}','{"ip":"127.0.0.1","user_agent":"node"}','b5605dfe963049c3927b75099938736d','c38e149a582dd184a50fb5036de949932959d833378b49b2186a11b2e3b226f4','edf72ca0506b7cf6097b7b34f95ab819643f0687cee5d06534778d71db4a0e2c');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',81,1797747327728,'group.created','directory','second','second','group','01a29217-42f0-752c-a5cb-bf0da4aaea3b','Authors','01a29217-42ee-7000-80c8-8e0c5b22461e','{"old":null,"new":{"name":"Authors","external_id":null,"directory":"second"}}','{"ip":"127.0.0.1","user_agent":"node"}','9f1701c7816844dba52bbb0437013896','edf72ca0506b7cf6097b7b34f95ab819643f0687cee5d06534778d71db4a0e2c','fdf5f441213751aab9f2387a648fc1d61376008558b0a98aa0c3aa029b37636f');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',82,1797747327728,'group.members_added','directory','second','second','group','01a29217-42f0-752c-a5cb-bf0da4aaea3b','Authors','01a29217-42ee-7000-80c8-8e0c5b22461e','{"user_ids":["01a29217-429d-7ba6-a0b5-f6bc815d23f1","01a29217-401b-7893-ac89-36be64cda92f"]}','{"ip":"127.0.0.1","user_agent":"node"}','c18d2071ef4c4ba59597ebf5c4568c2d','fdf5f441213751aab9f2387a648fc1d61376008558b0a98aa0c3aa029b37636f','0b4b148d907e1c11b2a1f514a955b4e26b44cef4aa8dc822c6b3ac97538053e7');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',83,1797747327728,'user.role_changed','directory','second','second','user','01a29217-401b-7893-ac89-36be64cda92f','cy@acme.example','01a29217-42ee-7000-80c8-8e0c5b22461e','{"old_role":"viewer","new_role":"policy_author","old_roles":[{"role":"viewer","scope":null}],"new_roles":[{"role":"policy_author","scope":null}],"cause":{"type":"group","id":"01a29217-42f0-752c-a5cb-bf0da4aaea3b","label":"Authors"}}','{"ip":"127.0.0.1","user_agent":"node"}','878d668eabf547739c8be9667ac7bed8','0b4b148d907e1c11b2a1f514a955b4e26b44cef4aa8dc822c6b3ac97538053e7','1b2c4e42451de38479f9ca7382a0e70213169f0ffc9d63904d0b62ba719de8c5');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',84,1797747327728,'user.role_changed','directory','second','second','user','01a29217-429d-7ba6-a0b5-f6bc815d23f1','sec@acme.example','01a29217-42ee-7000-80c8-8e0c5b22461e','{"old_role":"viewer","new_role":"policy_author","old_roles":[{"role":"viewer","scope":null}],"new_roles":[{"role":"policy_author","scope":null}],"cause":{"type":"group","id":"01a29217-42f0-752c-a5cb-bf0da4aaea3b","label":"Authors"}}','{"ip":"127.0.0.1","user_agent":"node"}','9e777ac0f1e94993bda99ca0b850c116','1b2c4e42451de38479f9ca7382a0e70213169f0ffc9d63904d0b62ba719de8c5','c75b058f9a19bada2a40d433509eff5e984ccf7a7de8ac724a1a55c04e7bff70');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',85,1797747327742,'group.created','directory','gone','gone','group','01a29217-42fe-7109-b169-e4ef5a182851','Legacy','01a29217-42fc-7f5f-b10d-3d5c4c363cdd','{"old":null,"new":{"name":"Legacy","external_id":null,"directory":"gone"}}','{"ip":"127.0.0.1","user_agent":"node"}','81758c13322149358aeb644bc4878a0e','c75b058f9a19bada2a40d433509eff5e984ccf7a7de8ac724a1a55c04e7bff70','f1e12adbf46583fbdad8a60f3766e00f2e25d12fc72d4cc5dec4e89e7ffd7702');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',86,1797747327742,'group.members_added','directory','gone','gone','group','01a29217-42fe-7109-b169-e4ef5a182851','Legacy','01a29217-42fc-7f5f-b10d-3d5c4c363cdd','{"user_ids":["01a29217-42c9-762f-9b38-f2eaf574f13b"]}','{"ip":"127.0.0.1","user_agent":"node"}','3f9e94f1d87e417499ba3f85bed83758','f1e12adbf46583fbdad8a60f3766e00f2e25d12fc72d4cc5dec4e89e7ffd7702','a1b3b04f0837dac1dca6328020175a93eeb3f4d56905e7c708d1af396fde3d26');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',87,1797747327742,'user.role_changed','directory','gone','gone','user','01a29217-42c9-762f-9b38-f2eaf574f13b','left@acme.example','01a29217-42fc-7f5f-b10d-3d5c4c363cdd','{"old_role":"viewer","new_role":"analyst","old_roles":[{"role":"viewer","scope":null}],"new_roles":[{"role":"analyst","scope":null}],"cause":{"type":"group","id":"01a29217-42fe-7109-b169-e4ef5a182851","label":"Legacy"}}','{"ip":"127.0.0.1","user_agent":"node"}','6b4269f4d60e498d90e5d2cfb26ac93c','a1b3b04f0837dac1dca6328020175a93eeb3f4d56905e7c708d1af396fde3d26','2f8d810501e9de74700a6b72798c192b30d18791f264b201d8170bcc47f9ee88');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',88,1797747327751,'directory.updated','key','ops','ops','directory','off','off','01a29217-4304-7141-8186-125e922a8f67','{"old":{"name":"off","connection":null,"status":"active"},"new":{"name":"off","connection":null,"status":"disabled"}}','{"ip":"127.0.0.1","user_agent":"node"}','31ff83d5fa4d413e828c2a0e5d9f079f','2f8d810501e9de74700a6b72798c192b30d18791f264b201d8170bcc47f9ee88','35c94d41c8c69c5766950fe3f40ea64a8f1b56619a5381e2f0d987cf59521abe');
INSERT INTO audit_events VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',89,1797747327760,'directory.deleted','key','ops','ops','directory','gone','gone','01a29217-430e-7f50-babe-1aa92393c6f7','{"old":{"name":"gone","connection":null,"status":"active"}}','{"ip":"127.0.0.1","user_agent":"node"}','60559a32cb7049e39ffd5feb98a3fd6c','35c94d41c8c69c5766950fe3f40ea64a8f1b56619a5381e2f0d987cf59521abe','bd93fc2ab24198ca0fe3217b3e2e5c6e49551f9ea6acfe06c160b7771fc2e3b7');
INSERT INTO audit_events VALUES('01a29217-3e4a-7a1b-96b4-91eac40fc06d',1,1797747326563,'tenant.created','config','config','Config file','tenant','01a29217-3e4a-7a1b-96b4-91eac40fc06d','globex',NULL,'{"role_set":"ladder","new":{"name":"globex","default_role":"viewer","just_in_time":true,"invite_hours":72,"seat_limit":null,"require_mfa":"local_accounts","enforce_sso":false,"break_glass":[]}}','{}','502bb7ede4b448c3ba76b99e32d76ca9','0000000000000000000000000000000000000000000000000000000000000000','da33ae7e70dd6be223a1805e6602f045c5c8a8bc1e7036f4818ceeefd556d5e9');
INSERT INTO audit_events VALUES('01a29217-3e4a-7a1b-96b4-91eac40fc06d',2,1797747326563,'domain.verified','config','config','Config file','domain','globex.example','globex.example',NULL,'{}','{}','13bfe2507111426a86247bf2d18ef611','da33ae7e70dd6be223a1805e6602f045c5c8a8bc1e7036f4818ceeefd556d5e9','a17473beea2710c813ae9ddcc5c0f76219220263defa8b3649523ec27be89613');
INSERT INTO audit_events VALUES('01a29217-3e4a-7a1b-96b4-91eac40fc06d',3,1797747326563,'connection.created','config','config','Config file','connection','sso','sso',NULL,'{"new":{"id":"sso","allowed_domains":[],"allowed_roles":[],"mfa_values":[],"protocol":"oidc","issuer":"http://127.0.0.1:35381","client_id":"rolegate"},"secret_changed":true}','{}','b03f4d7270374868bfe0edd435a4d3c2','a17473beea2710c813ae9ddcc5c0f76219220263defa8b3649523ec27be89613','cbf93d9ff3de7decb7fabe34b22fe173e3125d0c3d44debb568ef5fa43c22c7b');
INSERT INTO audit_events VALUES('01a29217-3e4a-7a1b-96b4-91eac40fc06d',4,1797747326563,'directory.created','config','config','Config file','directory','directory','directory',NULL,'{"new":{"name":"directory","connection":"sso","status":"active"}}','{}','acfb7043538a4e3bad842107d56e2d39','cbf93d9ff3de7decb7fabe34b22fe173e3125d0c3d44debb568ef5fa43c22c7b','c8a45f78b92d6ba3ab7873a9d59086adc6b0408f81e18bc9bd08d228b0a12f38');
INSERT INTO audit_events VALUES('01a29217-3e4a-7a1b-96b4-91eac40fc06d',5,1797747326563,'directory.credential_created','config','config','Config file','directory','directory','directory',NULL,'{"credential":"01a29217-3e65-73c5-9ead-abe4a3632e0c","kind":"token"}','{}','3acac0117a3e44e6a73b97c7179456bf','c8a45f78b92d6ba3ab7873a9d59086adc6b0408f81e18bc9bd08d228b0a12f38','fee1db138f6a1b7c230fecd0921c856ba7939750ed1fc33c3fbf2fd63366822a');
INSERT INTO audit_events VALUES('01a29217-3e4a-7a1b-96b4-91eac40fc06d',6,1797747326563,'rule.created','config','config','Config file','rule','file-c95c36d4ff08d8ef010b93f6','group Admins gives admin',NULL,'{"new":{"group":"Admins","id":"file-c95c36d4ff08d8ef010b93f6","role":"admin","scope":null,"connection":null}}','{}','ae42172c14f64f0d84f587816f6803c1','fee1db138f6a1b7c230fecd0921c856ba7939750ed1fc33c3fbf2fd63366822a','e34af24ef7faa242c7bc36b13d444e3a80a60a478d0db7f46ec369b18d5c6571');
INSERT INTO audit_events VALUES('01a29217-3e4a-7a1b-96b4-91eac40fc06d',7,1797747326563,'key.created','config','config','Config file','key','ops','ops',NULL,'{"role":"admin"}','{}','417b39139aeb48bb8927048d9b73d902','e34af24ef7faa242c7bc36b13d444e3a80a60a478d0db7f46ec369b18d5c6571','e160079b76059f68bd0bc70f91030afa7677a5bcbfc7a1bff713295450cea9f3');
INSERT INTO audit_events VALUES('01a29217-3e4a-7a1b-96b4-91eac40fc06d',8,1797747327773,'user.provisioned','directory','directory','directory','user','01a29217-431e-7a84-a28d-cfd9bb278f97','twin@other.example','01a29217-431c-7d39-afd5-37a08e491ccb','{"directory":"directory","status":"active","old_role":null,"new_role":"viewer","old_roles":[],"new_roles":[{"role":"viewer","scope":null}]}','{"ip":"127.0.0.1","user_agent":"node"}','5557f80d36c047918479be24c6cb7474','e160079b76059f68bd0bc70f91030afa7677a5bcbfc7a1bff713295450cea9f3','b03186945a498ea71f74aff48f9a9525393ad0222d94eb8d07466dfd0c42eb63');
CREATE TABLE directories (
  `tenant_id` VARCHAR(36) NOT NULL,
  `id` VARCHAR(63) NOT NULL,
  `name` VARCHAR(200) NOT NULL,
  `connection_id` VARCHAR(63),
  `status` VARCHAR(16) NOT NULL,
  `source` VARCHAR(8) NOT NULL,
  `created_at` BIGINT NOT NULL,
  PRIMARY KEY (`tenant_id`, `id`)
) WITHOUT ROWID;
INSERT INTO directories VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','directory','directory','sso','active','file',1797747326540);
INSERT INTO directories VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','off','off',NULL,'disabled','api',1797747327654);
INSERT INTO directories VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','second','second',NULL,'active','file',1797747326540);
INSERT INTO directories VALUES('01a29217-3e4a-7a1b-96b4-91eac40fc06d','directory','directory','sso','active','file',1797747326563);
CREATE TABLE directory_credentials (
  `tenant_id` VARCHAR(36) NOT NULL,
  `directory_id` VARCHAR(63) NOT NULL,
  `id` VARCHAR(36) NOT NULL,
  `kind` VARCHAR(16) NOT NULL,
  `secret_hash` VARCHAR(64) NOT NULL,
  `parent_id` VARCHAR(36),
  `created_at` BIGINT NOT NULL,
  `expires_at` BIGINT,
  PRIMARY KEY (`tenant_id`, `directory_id`, `id`)
) WITHOUT ROWID;
INSERT INTO directory_credentials VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','directory','01a29217-3e5a-7950-966c-99a075eca751','token','ef82f15a7ef6c985044127cee96e2bec4be2cf3af3764fe06d882141ce27e067',NULL,1797747326540,NULL);
INSERT INTO directory_credentials VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','off','01a29217-42ab-7beb-9eeb-e3ddfc5a476a','token','933dd6e9b8bb13dc332e49db8adf155313e87260da1bb643ed4af9abb4af85b6',NULL,1797747327654,NULL);
INSERT INTO directory_credentials VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','second','01a29217-3e5b-70a1-950d-54e1fa7522b5','token','0c059575f43bed4f42ddde3ebc235e75f46be0224c01c5a51f87558e674caf45',NULL,1797747326540,NULL);
INSERT INTO directory_credentials VALUES('01a29217-3e4a-7a1b-96b4-91eac40fc06d','directory','01a29217-3e65-73c5-9ead-abe4a3632e0c','token','be04889c7f0fa9c57e33e49b3171e05220c9e137c2b6dd9eba29d803377ba756',NULL,1797747326563,NULL);
CREATE TABLE directory_requests (
  `tenant_id` VARCHAR(36) NOT NULL,
  `directory_id` VARCHAR(63) NOT NULL,
  `id` VARCHAR(36) NOT NULL,
  `method` VARCHAR(16) NOT NULL,
  `path` VARCHAR(500) NOT NULL,
  `status` BIGINT NOT NULL,
  `problem` BOOLEAN NOT NULL,
  `detail` VARCHAR(1000),
  `user_agent` VARCHAR(255),
  `milliseconds` BIGINT NOT NULL,
  `created_at` BIGINT NOT NULL,
  PRIMARY KEY (`tenant_id`, `directory_id`, `id`)
) WITHOUT ROWID;
CREATE TABLE directory_users (
  `tenant_id` VARCHAR(36) NOT NULL,
  `user_id` VARCHAR(36) NOT NULL,
  `user_name_key` VARCHAR(255) NOT NULL,
  `external_id` VARCHAR(255),
  `revision` BIGINT NOT NULL,
  `created_at` BIGINT NOT NULL,
  `updated_at` BIGINT NOT NULL,
  `roles` MEDIUMTEXT NOT NULL,
  `attributes` MEDIUMTEXT NOT NULL,
  `resource` MEDIUMTEXT NOT NULL,
  PRIMARY KEY (`tenant_id`, `user_id`)
) WITHOUT ROWID;
INSERT INTO directory_users VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-3f2d-7235-8786-b9eeeeb57c98','ada@acme.example','id-ada',1797747326763,1797747326763,1797747326763,'["analyst"]','{"urn:ietf:params:scim:schemas:core:2.0:user:username":["ada@acme.example"],"username":["ada@acme.example"],"urn:ietf:params:scim:schemas:core:2.0:user:externalid":["id-ada"],"externalid":["id-ada"],"urn:ietf:params:scim:schemas:core:2.0:user:name.givenname":["Ada"],"name.givenname":["Ada"],"urn:ietf:params:scim:schemas:core:2.0:user:name.familyname":["King"],"name.familyname":["King"],"urn:ietf:params:scim:schemas:core:2.0:user:displayname":["Ada King"],"displayname":["Ada King"],"urn:ietf:params:scim:schemas:core:2.0:user:title":["Counsel"],"title":["Counsel"],"urn:ietf:params:scim:schemas:core:2.0:user:roles.value":["analyst"],"roles.value":["analyst"],"urn:ietf:params:scim:schemas:core:2.0:user:roles":["analyst"],"roles":["analyst"],"urn:ietf:params:scim:schemas:extension:enterprise:2.0:user:department":["Legal"],"department":["Legal"]}','{"userName":"ada@acme.example","active":true,"externalId":"id-ada","name":{"givenName":"Ada","familyName":"King"},"displayName":"Ada King","title":"Counsel","roles":[{"value":"analyst"}],"urn:ietf:params:scim:schemas:extension:enterprise:2.0:User":{"department":"Legal"},"emails":[{"value":"Ada@acme.example","type":"work","primary":true}]}');
INSERT INTO directory_users VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-401b-7893-ac89-36be64cda92f','cy@acme.example',NULL,1797747327019,1797747327019,1797747327019,'[]','{"urn:ietf:params:scim:schemas:core:2.0:user:username":["cy@acme.example"],"username":["cy@acme.example"]}','{"userName":"cy@acme.example","active":true}');
INSERT INTO directory_users VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-4060-7c6e-a379-77df315197d7','di','id-di',1797747327088,1797747327088,1797747327088,'[]','{"urn:ietf:params:scim:schemas:core:2.0:user:username":["di"],"username":["di"],"urn:ietf:params:scim:schemas:core:2.0:user:externalid":["id-di"],"externalid":["id-di"]}','{"userName":"di","active":true,"externalId":"id-di"}');
INSERT INTO directory_users VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-407e-70b4-acbf-c6e7261a39b7','inactive@acme.example',NULL,1797747327103,1797747327102,1797747327159,'["analyst"]','{"urn:ietf:params:scim:schemas:core:2.0:user:username":["inactive@acme.example"],"username":["inactive@acme.example"],"urn:ietf:params:scim:schemas:core:2.0:user:roles.value":["analyst"],"roles.value":["analyst"],"urn:ietf:params:scim:schemas:core:2.0:user:roles":["analyst"],"roles":["analyst"]}','{"userName":"inactive@acme.example","active":false,"roles":[{"value":"analyst"}]}');
INSERT INTO directory_users VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-410e-7a4f-bf45-4279dd129901','renata@acme.example',NULL,1797747327246,1797747327245,1797747327286,'[]','{"urn:ietf:params:scim:schemas:core:2.0:user:username":["renata@acme.example"],"username":["renata@acme.example"]}','{"userName":"renata@acme.example","active":true}');
INSERT INTO directory_users VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-4143-73ca-9cf9-05d2b10ecf34','sam@acme.example',NULL,1797747327300,1797747327299,1797747327575,'[]','{"urn:ietf:params:scim:schemas:core:2.0:user:username":["sam@acme.example"],"username":["sam@acme.example"]}','{"userName":"sam@acme.example","active":true,"emails":[{"value":"bo@acme.example","type":"work","primary":true}]}');
INSERT INTO directory_users VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-4171-7dc0-bb76-3ea5e7c47108','linked@acme.example',NULL,1797747327345,1797747327345,1797747327345,'[]','{"urn:ietf:params:scim:schemas:core:2.0:user:username":["linked@acme.example"],"username":["linked@acme.example"]}','{"userName":"linked@acme.example","active":true}');
INSERT INTO directory_users VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-41c1-7aff-878c-47f751951f16','nia@other.example',NULL,1797747327425,1797747327425,1797747327425,'[]','{"urn:ietf:params:scim:schemas:core:2.0:user:username":["nia@other.example"],"username":["nia@other.example"]}','{"userName":"nia@other.example","active":true}');
INSERT INTO directory_users VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-41ca-785a-b913-05d860375c97','ned@other.example',NULL,1797747327434,1797747327433,1797747327480,'[]','{"urn:ietf:params:scim:schemas:core:2.0:user:username":["ned@other.example"],"username":["ned@other.example"]}','{"userName":"ned@other.example","active":false}');
INSERT INTO directory_users VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-4266-74b3-a475-0280b7f00a1c','josé',NULL,1797747327590,1797747327590,1797747327590,'[]','{"urn:ietf:params:scim:schemas:core:2.0:user:username":["José"],"username":["José"],"urn:ietf:params:scim:schemas:core:2.0:user:displayname":["İpek José"],"displayname":["İpek José"]}','{"userName":"José","active":true,"displayName":"İpek José","x509Certificates":[{"value":"xn--Q@xn--bcher-kva.example"}],"emails":[{"value":"jose@xn--bcher-kva.example","type":"work","primary":true}]}');
INSERT INTO directory_users VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-429d-7ba6-a0b5-f6bc815d23f1','sec@acme.example',NULL,1797747327644,1797747327644,1797747327644,'[]','{"urn:ietf:params:scim:schemas:core:2.0:user:username":["sec@acme.example"],"username":["sec@acme.example"]}','{"userName":"sec@acme.example","active":true}');
INSERT INTO directory_users VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-42c2-789d-a96c-548f9eceb2bc','off@acme.example',NULL,1797747327681,1797747327681,1797747327681,'[]','{"urn:ietf:params:scim:schemas:core:2.0:user:username":["off@acme.example"],"username":["off@acme.example"],"urn:ietf:params:scim:schemas:extension:enterprise:2.0:user:department":["Legal"],"department":["Legal"]}','{"userName":"off@acme.example","active":true,"urn:ietf:params:scim:schemas:extension:enterprise:2.0:User":{"department":"Legal"}}');
INSERT INTO directory_users VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-42c9-762f-9b38-f2eaf574f13b','left@acme.example',NULL,1797747327689,1797747327689,1797747327689,'[]','{"urn:ietf:params:scim:schemas:core:2.0:user:username":["left@acme.example"],"username":["left@acme.example"]}','{"userName":"left@acme.example","active":true}');
INSERT INTO directory_users VALUES('01a29217-3e4a-7a1b-96b4-91eac40fc06d','01a29217-431e-7a84-a28d-cfd9bb278f97','twin@other.example',NULL,1797747327773,1797747327773,1797747327773,'[]','{"urn:ietf:params:scim:schemas:core:2.0:user:username":["twin@other.example"],"username":["twin@other.example"]}','{"userName":"twin@other.example","active":true}');
CREATE TABLE directory_values (
  `tenant_id` VARCHAR(36) NOT NULL,
  `user_id` VARCHAR(36) NOT NULL,
  `attribute` VARCHAR(32) NOT NULL,
  `entry` BIGINT NOT NULL,
  `sub` VARCHAR(32) NOT NULL,
  `value_key` MEDIUMTEXT NOT NULL,
  `email_key` VARCHAR(255),
  PRIMARY KEY (`tenant_id`, `user_id`, `attribute`, `entry`, `sub`)
) WITHOUT ROWID;
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-3f2d-7235-8786-b9eeeeb57c98','active',0,'','true',NULL);
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-3f2d-7235-8786-b9eeeeb57c98','department',0,'','legal',NULL);
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-3f2d-7235-8786-b9eeeeb57c98','displayName',0,'','ada king',NULL);
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-3f2d-7235-8786-b9eeeeb57c98','emails',0,'primary','true',NULL);
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-3f2d-7235-8786-b9eeeeb57c98','emails',0,'type','work',NULL);
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-3f2d-7235-8786-b9eeeeb57c98','emails',0,'value','ada@acme.example','ada@acme.example');
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-3f2d-7235-8786-b9eeeeb57c98','name',0,'familyName','king',NULL);
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-3f2d-7235-8786-b9eeeeb57c98','name',0,'givenName','ada',NULL);
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-3f2d-7235-8786-b9eeeeb57c98','roles',0,'value','analyst',NULL);
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-3f2d-7235-8786-b9eeeeb57c98','schemas',0,'','urn:ietf:params:scim:schemas:extension:enterprise:2.0:user',NULL);
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-3f2d-7235-8786-b9eeeeb57c98','title',0,'','counsel',NULL);
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-401b-7893-ac89-36be64cda92f','active',0,'','true',NULL);
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-4060-7c6e-a379-77df315197d7','active',0,'','true',NULL);
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-407e-70b4-acbf-c6e7261a39b7','active',0,'','false',NULL);
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-407e-70b4-acbf-c6e7261a39b7','roles',0,'value','analyst',NULL);
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-410e-7a4f-bf45-4279dd129901','active',0,'','true',NULL);
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-4143-73ca-9cf9-05d2b10ecf34','active',0,'','true',NULL);
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-4143-73ca-9cf9-05d2b10ecf34','emails',0,'primary','true',NULL);
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-4143-73ca-9cf9-05d2b10ecf34','emails',0,'type','work',NULL);
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-4143-73ca-9cf9-05d2b10ecf34','emails',0,'value','bo@acme.example','bo@acme.example');
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-4171-7dc0-bb76-3ea5e7c47108','active',0,'','true',NULL);
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-41c1-7aff-878c-47f751951f16','active',0,'','true',NULL);
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-41ca-785a-b913-05d860375c97','active',0,'','false',NULL);
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-4266-74b3-a475-0280b7f00a1c','active',0,'','true',NULL);
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-4266-74b3-a475-0280b7f00a1c','displayName',0,'','i̇pek josé',NULL);
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-4266-74b3-a475-0280b7f00a1c','emails',0,'primary','true',NULL);
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-4266-74b3-a475-0280b7f00a1c','emails',0,'type','work',NULL);
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-4266-74b3-a475-0280b7f00a1c','emails',0,'value','jose@xn--bcher-kva.example','jose@xn--bcher-kva.example');
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-4266-74b3-a475-0280b7f00a1c','x509Certificates',0,'value','xn--Q@xn--bcher-kva.example',NULL);
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-429d-7ba6-a0b5-f6bc815d23f1','active',0,'','true',NULL);
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-42c2-789d-a96c-548f9eceb2bc','active',0,'','true',NULL);
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-42c2-789d-a96c-548f9eceb2bc','department',0,'','legal',NULL);
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-42c2-789d-a96c-548f9eceb2bc','schemas',0,'','urn:ietf:params:scim:schemas:extension:enterprise:2.0:user',NULL);
INSERT INTO directory_values VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-42c9-762f-9b38-f2eaf574f13b','active',0,'','true',NULL);
INSERT INTO directory_values VALUES('01a29217-3e4a-7a1b-96b4-91eac40fc06d','01a29217-431e-7a84-a28d-cfd9bb278f97','active',0,'','true',NULL);
CREATE TABLE group_members (
  `tenant_id` VARCHAR(36) NOT NULL,
  `group_id` VARCHAR(36) NOT NULL,
  `user_id` VARCHAR(36) NOT NULL,
  PRIMARY KEY (`tenant_id`, `group_id`, `user_id`)
) WITHOUT ROWID;
INSERT INTO group_members VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-42d2-7100-a0b0-ceda41377050','01a29217-3f2d-7235-8786-b9eeeeb57c98');
INSERT INTO group_members VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-42f0-752c-a5cb-bf0da4aaea3b','01a29217-401b-7893-ac89-36be64cda92f');
INSERT INTO group_members VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-42d2-7100-a0b0-ceda41377050','01a29217-407e-70b4-acbf-c6e7261a39b7');
INSERT INTO group_members VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-42d2-7100-a0b0-ceda41377050','01a29217-410e-7a4f-bf45-4279dd129901');
INSERT INTO group_members VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-42e3-759e-88e7-c5a1e3bceae7','01a29217-4266-74b3-a475-0280b7f00a1c');
INSERT INTO group_members VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-42f0-752c-a5cb-bf0da4aaea3b','01a29217-429d-7ba6-a0b5-f6bc815d23f1');
INSERT INTO group_members VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-42fe-7109-b169-e4ef5a182851','01a29217-42c9-762f-9b38-f2eaf574f13b');
CREATE TABLE directory_groups (
  `tenant_id` VARCHAR(36) NOT NULL,
  `id` VARCHAR(36) NOT NULL,
  `directory_id` VARCHAR(63) NOT NULL,
  `name` VARCHAR(512) NOT NULL,
  `name_key` VARCHAR(512) NOT NULL,
  `external_id` VARCHAR(255),
  `external_id_key` VARCHAR(255),
  `revision` BIGINT NOT NULL,
  `created_at` BIGINT NOT NULL,
  `updated_at` BIGINT NOT NULL,
  PRIMARY KEY (`tenant_id`, `id`)
) WITHOUT ROWID;
INSERT INTO directory_groups VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-42d2-7100-a0b0-ceda41377050','directory','Admins','admins',NULL,NULL,1,1797747327698,1797747327698);
INSERT INTO directory_groups VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-42e3-759e-88e7-c5a1e3bceae7','directory','Café','café','É-1','é-1',1,1797747327715,1797747327715);
INSERT INTO directory_groups VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-42f0-752c-a5cb-bf0da4aaea3b','second','Authors','authors',NULL,NULL,1,1797747327728,1797747327728);
INSERT INTO directory_groups VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-42fe-7109-b169-e4ef5a182851','gone','Legacy','legacy',NULL,NULL,1,1797747327742,1797747327742);
CREATE TABLE cookie_records (
  `id` VARCHAR(64) NOT NULL,
  `expires_at` BIGINT NOT NULL,
  `data` MEDIUMTEXT NOT NULL,
  PRIMARY KEY (`id`)
) WITHOUT ROWID;
INSERT INTO cookie_records VALUES('19cfbf27eed4030aea51763d42f79c16ce447901d67577b393ecfb2966204692',4102444800000,'{"cookie":{"originalMaxAge":86400000,"expires":"2026-12-21T06:15:26.912Z","secure":false,"httpOnly":true,"path":"/","sameSite":"lax"},"session_id":"01a29217-3fba-7adf-a82e-1a698512ce56"}');
INSERT INTO cookie_records VALUES('1ea59dfabd113c6fd2a4fc9b39fb433202e947e035ed9f2d9b5ecd11a062b823',4102444800000,'{"cookie":{"originalMaxAge":86400000,"expires":"2026-12-21T06:15:27.214Z","secure":false,"httpOnly":true,"path":"/","sameSite":"lax"},"session_id":"01a29217-40ea-7767-a8ad-e5810008158f"}');
INSERT INTO cookie_records VALUES('21410a5885c746aaf74c03cfb9bfc72a4b4708fe37ed89a0a17212e60759f521',4102444800000,'{"cookie":{"originalMaxAge":86400000,"expires":"2026-12-21T06:15:26.964Z","secure":false,"httpOnly":true,"path":"/","sameSite":"lax"},"session_id":"01a29217-3ff1-7f2a-90f3-58fd96aab8a6"}');
INSERT INTO cookie_records VALUES('21eddea62ba27589757e01b8bc329466959f31b58fcc4854d910100b942a1216',4102444800000,'{"cookie":{"originalMaxAge":86400000,"expires":"2026-12-21T06:15:27.143Z","secure":false,"httpOnly":true,"path":"/","sameSite":"lax"},"session_id":"01a29217-40a3-75be-82c4-9f46f917cbbd"}');
INSERT INTO cookie_records VALUES('31e33d66abd7aef9efdedbc88ffc1fff2522e0a267fca4eb296ea83ec46fc691',4102444800000,'{"cookie":{"originalMaxAge":86400000,"expires":"2026-12-21T06:15:27.333Z","secure":false,"httpOnly":true,"path":"/","sameSite":"lax"},"session_id":"01a29217-4160-7e03-9cc7-05f286b11403"}');
INSERT INTO cookie_records VALUES('4d8435982e6f1b216037c8168048db0d4256a808b97865f04beb288a701832cd',4102444800000,'{"cookie":{"originalMaxAge":86400000,"expires":"2026-12-21T06:15:27.564Z","secure":false,"httpOnly":true,"path":"/","sameSite":"lax"},"session_id":"01a29217-4248-7d73-9734-a800a38a2d10"}');
INSERT INTO cookie_records VALUES('536e8752948f147d11b12cedf7145dd0ff2fd8cd486a8e01326112bab28ee837',4102444800000,'{"cookie":{"originalMaxAge":86400000,"expires":"2026-12-21T06:15:27.403Z","secure":false,"httpOnly":true,"path":"/","sameSite":"lax"},"session_id":"01a29217-41a6-7cee-aefc-962beb7e208b"}');
INSERT INTO cookie_records VALUES('6fe5b5ceea859f5c43986275fbb4831b6f0d59ec0192ba3406cbc082936c6c24',4102444800000,'{"cookie":{"originalMaxAge":86400000,"expires":"2026-12-21T06:15:27.007Z","secure":false,"httpOnly":true,"path":"/","sameSite":"lax"},"session_id":"01a29217-401c-75b3-9e0c-8a490fb95a26"}');
INSERT INTO cookie_records VALUES('7f0148b45ea3d2d9793a96e7431619e3dc98b8a71b0b448449c43c32ec5722fb',4102444800000,'{"cookie":{"originalMaxAge":86400000,"expires":"2026-12-21T06:15:27.077Z","secure":false,"httpOnly":true,"path":"/","sameSite":"lax"},"session_id":"01a29217-4062-7e45-96b2-7236bb5c7312"}');
INSERT INTO cookie_records VALUES('7f888e5e5c2a1ca841a0b98822d649abfdeb42ecb6c7d1f0344239e19e00e32f',4102444800000,'{"cookie":{"originalMaxAge":86400000,"expires":"2026-12-21T06:15:27.522Z","secure":false,"httpOnly":true,"path":"/","sameSite":"lax"},"session_id":"01a29217-421f-76bf-b931-a3d2e934c1bf"}');
INSERT INTO cookie_records VALUES('abe6494c9efb4384b598d4c9e5705177bd8936ed9f9b7de78d7c302bc60d2c6a',4102444800000,'{"cookie":{"originalMaxAge":86400000,"expires":"2026-12-21T06:15:27.634Z","secure":false,"httpOnly":true,"path":"/","sameSite":"lax"},"session_id":"01a29217-428f-72bc-99a4-208891b03319"}');
INSERT INTO cookie_records VALUES('b387cfcb382dde69c688745237a589306a19b96e09846926231284519fe8b4ca',4102444800000,'{"cookie":{"originalMaxAge":86400000,"expires":"2026-12-21T06:15:27.276Z","secure":false,"httpOnly":true,"path":"/","sameSite":"lax"},"session_id":"01a29217-4129-73c5-8c06-a70505b4b607"}');
INSERT INTO cookie_records VALUES('b82afe515e8f61e4eb1b34a5ebbb9406f497a61be9d2e6bc128afb71683a04ea',4102444800000,'{"cookie":{"originalMaxAge":86400000,"expires":"2026-12-21T06:15:27.470Z","secure":false,"httpOnly":true,"path":"/","sameSite":"lax"},"session_id":"01a29217-41ea-70b0-9a18-e475aaf819e6"}');
CREATE TABLE ephemeral_values (
  `id` VARCHAR(64) NOT NULL,
  `expires_at` BIGINT NOT NULL,
  `counter` BIGINT NOT NULL,
  `value` MEDIUMTEXT NOT NULL,
  PRIMARY KEY (`id`)
) WITHOUT ROWID;
CREATE TABLE installation (
  `singleton` BIGINT NOT NULL,
  `id` VARCHAR(36) NOT NULL,
  `key_id` VARCHAR(12) NOT NULL,
  `next_key_id` VARCHAR(12),
  `apps_version` BIGINT NOT NULL,
  `created_at` BIGINT NOT NULL,
  PRIMARY KEY (`singleton`)
) WITHOUT ROWID;
INSERT INTO installation VALUES(1,'01a29217-3e39-7a53-9d12-ba24830c3de9','3f5e760aaef7',NULL,38460634095797,1797747326522);
CREATE TABLE role_sets (
  `digest` VARCHAR(64) NOT NULL,
  `definition` MEDIUMTEXT NOT NULL,
  PRIMARY KEY (`digest`)
) WITHOUT ROWID;
INSERT INTO role_sets VALUES('a451a0fd533125a67dbfd8e4093e7b676ec10b916283908694d64c7cd25329da','{"permissions":[{"key":"dashboards:read","category":"Monitoring","description":"See dashboards"},{"key":"agents:read","category":"Monitoring","description":"See agents"},{"key":"policies:read","category":"Policies","description":"See policies"},{"key":"policies:write","category":"Policies","description":"Change policies"},{"key":"inbound_rules:write","category":"Policies","description":"Change inbound rules"},{"key":"dlp_patterns:write","category":"Policies","description":"Change data-loss patterns"},{"key":"escalations:acknowledge","category":"Response","description":"Acknowledge an escalation"},{"key":"quarantine:release","category":"Response","description":"Let an item out of quarantine"},{"key":"annotations:write","category":"Response","description":"Annotate events"},{"key":"billing:manage","category":"Account","description":"Change the plan and billing"},{"key":"credentials:rotate","category":"Account","description":"Rotate credentials"},{"key":"deployment:manage","category":"Account","description":"Change deployment settings"}],"roles":[{"id":"admin","name":"Admin","description":"Can do everything, and alone manages people.","permissions":[],"own_permissions":[],"inherits":[],"scopable":false},{"id":"policy_author","name":"Policy author","description":"An analyst who also writes policies.","permissions":["policies:write","inbound_rules:write","dlp_patterns:write"],"own_permissions":[],"inherits":["analyst"],"scopable":true},{"id":"analyst","name":"Analyst","description":"A viewer who also responds to events.","permissions":["escalations:acknowledge","quarantine:release","annotations:write"],"own_permissions":[],"inherits":["viewer"],"scopable":true},{"id":"viewer","name":"Viewer","description":"Looks, and changes nothing.","permissions":["dashboards:read","agents:read","policies:read","audit:read"],"own_permissions":[],"inherits":[],"scopable":true}],"default_role":"viewer","scope_owner_role":null}');
CREATE TABLE assignments (
  `tenant_id` VARCHAR(36) NOT NULL,
  `user_id` VARCHAR(36) NOT NULL,
  `id` VARCHAR(36) NOT NULL,
  `role` VARCHAR(63) NOT NULL,
  `scope` VARCHAR(63),
  `author` MEDIUMTEXT NOT NULL,
  `created_at` BIGINT NOT NULL,
  `expires_at` BIGINT,
  PRIMARY KEY (`tenant_id`, `user_id`, `id`)
) WITHOUT ROWID;
CREATE TABLE claimed_groups (
  `tenant_id` VARCHAR(36) NOT NULL,
  `user_id` VARCHAR(36) NOT NULL,
  `connection_id` VARCHAR(63) NOT NULL,
  `name_key` VARCHAR(512) NOT NULL,
  `name` VARCHAR(512) NOT NULL,
  PRIMARY KEY (`tenant_id`, `user_id`, `connection_id`, `name_key`)
) WITHOUT ROWID;
INSERT INTO claimed_groups VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-3fed-7778-b2cb-42f660c92332','sso','authors','Authors');
INSERT INTO claimed_groups VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-428b-7e0e-b9b0-ee640136e878','sso','café','Café');
INSERT INTO claimed_groups VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-428b-7e0e-b9b0-ee640136e878','sso','thé','Thé');
INSERT INTO claimed_groups VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-428b-7e0e-b9b0-ee640136e878','sso','thé','Thé');
CREATE TABLE resource_grants (
  `tenant_id` VARCHAR(36) NOT NULL,
  `user_id` VARCHAR(36) NOT NULL,
  `id` VARCHAR(36) NOT NULL,
  `resource_type` VARCHAR(100) NOT NULL,
  `resource_id` VARCHAR(255) NOT NULL,
  `permissions` MEDIUMTEXT NOT NULL,
  `scope` VARCHAR(63),
  `author` MEDIUMTEXT NOT NULL,
  `created_at` BIGINT NOT NULL,
  `expires_at` BIGINT,
  PRIMARY KEY (`tenant_id`, `user_id`, `id`)
) WITHOUT ROWID;
CREATE TABLE identities (
  `tenant_id` VARCHAR(36) NOT NULL,
  `user_id` VARCHAR(36) NOT NULL,
  `connection_id` VARCHAR(63) NOT NULL,
  `subject_hash` VARCHAR(64) NOT NULL,
  `subject` VARCHAR(1024) NOT NULL,
  `issuer_hash` VARCHAR(64),
  `roles` MEDIUMTEXT NOT NULL,
  `attributes` MEDIUMTEXT NOT NULL,
  `created_at` BIGINT NOT NULL,
  `last_sign_in_at` BIGINT,
  PRIMARY KEY (`tenant_id`, `user_id`, `connection_id`)
) WITHOUT ROWID;
INSERT INTO identities VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-3f2d-7235-8786-b9eeeeb57c98','sso','e06c4359c95b13bd90eefa9085eac26a4e0c59a85f9e986f97255c42e30f621a','id-ada','584e475f5e481368f13e795195070f377f805b9a1730396554c38561060bad7b','[]','{"sub":["id-ada"],"email":["ada@acme.example"]}',1797747326892,1797747326892);
INSERT INTO identities VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-3fed-7778-b2cb-42f660c92332','sso','b30973b3e48a3164641735633708b32d4c480ce932e71c9549347e1e34a84518','id-bo','584e475f5e481368f13e795195070f377f805b9a1730396554c38561060bad7b','["analyst"]','{"sub":["id-bo"],"groups":["Authors"],"app_roles":["analyst"],"email":["bo@acme.example"]}',1797747326954,1797747326954);
INSERT INTO identities VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-401b-7893-ac89-36be64cda92f','sso','33431080ca060ef9209698de028dab978142146cd1b23b5c3adc7bbcb327f883','id-cy','584e475f5e481368f13e795195070f377f805b9a1730396554c38561060bad7b','[]','{"sub":["id-cy"],"email":["cy@acme.example"]}',1797747327001,1797747327001);
INSERT INTO identities VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-4060-7c6e-a379-77df315197d7','sso','05e91e530f475e4ee00b4b8caed2f08a520c0a89c5bb593416eae55f9a3a9ed6','id-di','584e475f5e481368f13e795195070f377f805b9a1730396554c38561060bad7b','[]','{"sub":["id-di"],"email":["di@acme.example"]}',1797747327072,1797747327072);
INSERT INTO identities VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-407e-70b4-acbf-c6e7261a39b7','sso','1bc26afdff9b989993f5fb29d2136d0e4b7fd7eacc59dcd37a23a9858da405e9','id-inactive','584e475f5e481368f13e795195070f377f805b9a1730396554c38561060bad7b','[]','{"sub":["id-inactive"],"email":["inactive@acme.example"]}',1797747327135,1797747327135);
INSERT INTO identities VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-40ce-7c47-99e3-d4c62367c81b','sso','9e5497cb0a6ce81b0c506fc5deadf3ed6d6bf19805d5e4a122548e31807743bb','id-deleted','584e475f5e481368f13e795195070f377f805b9a1730396554c38561060bad7b','[]','{}',1797747327207,1797747327207);
INSERT INTO identities VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-410e-7a4f-bf45-4279dd129901','sso','1f9e7afabc0480d62d4e6ba85c8a824490bd4464396ed4bfa0cc83329c28d9a6','ren@acme.example','584e475f5e481368f13e795195070f377f805b9a1730396554c38561060bad7b','[]','{"sub":["ren@acme.example"],"email":["ren@acme.example"]}',1797747327270,1797747327270);
INSERT INTO identities VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-4143-73ca-9cf9-05d2b10ecf34','sso','e6036cd7055648335d6d294edaeec08d12ce0e01597b78fdc043ab550d3db416','samlp|acme|Sam@acme.example','584e475f5e481368f13e795195070f377f805b9a1730396554c38561060bad7b','[]','{"email":["sam@acme.example"],"sub":["samlp|acme|Sam@acme.example"]}',1797747327326,1797747327326);
INSERT INTO identities VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-4171-7dc0-bb76-3ea5e7c47108','sso','0635a7321340f902e6f5ca834ca80f287d2201d377c2d819bdecad3643b4b2ae','other-name@acme.example',NULL,'[]','{}',1797747327359,NULL);
INSERT INTO identities VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-41a5-731b-a1d6-54e303a1d42c','sso','3ad2972e2499a58fdb00978314cc21fe3cd3001950e6a0c5557ced8cf3fc9ead','id-nia','584e475f5e481368f13e795195070f377f805b9a1730396554c38561060bad7b','[]','{"sub":["id-nia"],"email":["nia@other.example"]}',1797747327396,1797747327396);
INSERT INTO identities VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-41e5-7c89-a16b-ba2cfead6a90','sso','a4ca1eefa106dcdde3a403997e5d82ff8b3d11567cd9c3887372f56d0095e1c0','id-ned','584e475f5e481368f13e795195070f377f805b9a1730396554c38561060bad7b','[]','{"sub":["id-ned"],"email":["ned@other.example"]}',1797747327460,1797747327460);
INSERT INTO identities VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-421d-7a2f-a47c-17ad8a0e7796','sso','ae3cf03add9cb04b39c8ccefff7db1c26c52346e6f609e92965ad50afd55ecc4','id-twin','584e475f5e481368f13e795195070f377f805b9a1730396554c38561060bad7b','[]','{"sub":["id-twin"],"email":["twin@other.example"]}',1797747327517,1797747327517);
INSERT INTO identities VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-4244-7b69-978f-fded4a4b30d9','sso','4c0d9ae4fc17f34cc3a7f22f2e12de33a3d11e1b0cb2074d740ea32c4ea3ae52','id-otherTwin','584e475f5e481368f13e795195070f377f805b9a1730396554c38561060bad7b','[]','{"sub":["id-otherTwin"],"email":["twin@other.example"]}',1797747327556,1797747327556);
INSERT INTO identities VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-428b-7e0e-b9b0-ee640136e878','sso','0efd37672cb47a2d857d9dd08b4f400f92ab94f50ce736a0e2102acf22ba9034','id-zoe','584e475f5e481368f13e795195070f377f805b9a1730396554c38561060bad7b','[]','{"sub":["id-zoe"],"métier":["chef"],"email":["zoe@acme.example"],"groups":["Café","Thé","Thé"]}',1797747327627,1797747327627);
CREATE TABLE namesakes (
  `tenant_id` VARCHAR(36) NOT NULL,
  `pushed_user_id` VARCHAR(36) NOT NULL,
  `user_id` VARCHAR(36) NOT NULL,
  `name_key` VARCHAR(255) NOT NULL,
  PRIMARY KEY (`tenant_id`, `pushed_user_id`, `user_id`)
) WITHOUT ROWID;
INSERT INTO namesakes VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-41c1-7aff-878c-47f751951f16','01a29217-41a5-731b-a1d6-54e303a1d42c','nia@other.example');
INSERT INTO namesakes VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-41ca-785a-b913-05d860375c97','01a29217-41e5-7c89-a16b-ba2cfead6a90','ned@other.example');
CREATE TABLE sessions (
  `tenant_id` VARCHAR(36) NOT NULL,
  `id` VARCHAR(36) NOT NULL,
  `user_id` VARCHAR(36) NOT NULL,
  `cookie_key` VARCHAR(64) NOT NULL,
  `console_hash` VARCHAR(64) NOT NULL,
  `connection_id` VARCHAR(63),
  `provider_subject_hash` VARCHAR(64),
  `provider_session_hash` VARCHAR(64),
  `logout_hint` MEDIUMTEXT,
  `mfa` BOOLEAN NOT NULL,
  `ip` VARCHAR(64),
  `user_agent` VARCHAR(255),
  `authenticated_at` BIGINT,
  `created_at` BIGINT NOT NULL,
  `expires_at` BIGINT NOT NULL,
  PRIMARY KEY (`cookie_key`)
) WITHOUT ROWID;
INSERT INTO sessions VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-3fba-7adf-a82e-1a698512ce56','01a29217-3f2d-7235-8786-b9eeeeb57c98','19cfbf27eed4030aea51763d42f79c16ce447901d67577b393ecfb2966204692','7732be7a316fbf8c17844c18890f7b71276d70fdc92fefd8b4575a97c7bd3cca','sso','e06c4359c95b13bd90eefa9085eac26a4e0c59a85f9e986f97255c42e30f621a','80bb526b6f13d21c767a33c85509b7c9fc698e8fc403a008c9c0d283d25d662d','3f5e760aaef7.ZaONtlx3jdbiUlqY.1w2Mpz5ht5xpE62hki0vqmKABDptPBn4HpMAXwu_qcU5M7J4IeYwFOfyDkfeLlYzuD8DYKFFgEJ7dGgfxcm4eO09VtgxNlWi0MINaW3O5zu8hn93p1RUS3fW6NrqpQQep2V7ZqEBT0o4aIchSPiJodHyy3UVUcadlBoOqPdffZUgjC52ap5BWU0mZmezetXxo_cYoMk7xq7ptB6pb7A9fTqHhUPnYQC04bTGn1WTnUkVSes9PuPeSlGXLoYzlYd7TVuISgmc5QSmtdkgJTspnRAS48fZkyqhKJs2kB3NhmT6QonSps0Jd9aVHn8HmziGk0EZFtr3tuhpylHI1vK1blrzV67pRrs4MqLtDGWPgESzm5L22HLtf9bG46rtF2rasbD_XLtKwjibEPms_38H6CLnwe4HV_FpvU-lKUtdQGXd7vfBpS64IF4DktPH9LnZY0Uyu4bnzH3wA1reCdUjaSFNbJ6r77e6YH7nEEIoGYuG_QLZqwN8NNxMEGUZdug7R8h-hqo15YSDiMs0R0BsDpJc0Po43to.jDDIxx1gyHNfgK-Fe6BTlw',0,'127.0.0.1','node',NULL,1797747326892,4102444800000);
INSERT INTO sessions VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-3ff1-7f2a-90f3-58fd96aab8a6','01a29217-3fed-7778-b2cb-42f660c92332','21410a5885c746aaf74c03cfb9bfc72a4b4708fe37ed89a0a17212e60759f521','e565ff0ad31e36123e3bdde6aa4deac4995813371aa878392cadef2af88cdf71','sso','b30973b3e48a3164641735633708b32d4c480ce932e71c9549347e1e34a84518','c34a74d3e189fa7b9f0e22b7245c27fd50c8b4abca17412baa40df10f0e965d8','3f5e760aaef7.xl00rfLSCdd2RzQy.YipVMJyEAiDsdPZ8gno6_91O5gGuU4n3wDp8-_OY_eI47BtvYM_jp2O1Mmr87xdm1Y3y59adianw-0Q-u5GrSiTtjemzK_NTnfQ4HrNcIo84NGq4YwPTcM_K_ogscBXGAgLpKByOT9vIe99IPFOwImtj6fkKM-fJ6b8welUBe1_F2wxLrowM2lJnQxy3w0HJ-o7_gJqhLTqGDjoPKt4g2FjWQ0_O065DROXT9mtYm4ucIsxDflDQbs_cy5UNfCd7YVwI97fdhDuQUUV4DXpDaE7XLETpgMeK8mehZh8nM7MpwUOTzxb53BsgHtcmOzJbBlzJhYkbLJtUKQ-Rml7uKbJ6K45c3l4CzkYnxrqA6dtSyoqMzz8idERqZnRKJTUrPep1NM9A0tO-5-ClePW2_VXIledshvmSmc3LUbHuq_d3Iok4-7s0T_lRm1ZM7N1v8pi7m8By0l_I2pR3DQ7IoiUxkstDMCbD3hos9zi0LRYloUYyEobioG4qH8XFMRNNGdBOcJT6KU4v30v46OuwjXZ0gag6koXse00uGfFHsK8zR5ucvlfSz6euFodEQseDwR8MXF5v3Tjqr5J5l4HM2PRyAC7N8ZFx1S8_uwb3CLA.zWt3d27upUgxtYrezEM_dA',0,'127.0.0.1','node',NULL,1797747326954,4102444800000);
INSERT INTO sessions VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-4160-7e03-9cc7-05f286b11403','01a29217-4143-73ca-9cf9-05d2b10ecf34','31e33d66abd7aef9efdedbc88ffc1fff2522e0a267fca4eb296ea83ec46fc691','21ad64143d0289af554c428653358f97e7f8b302bfe94add1f2ad1f014ac7c8f','sso','e6036cd7055648335d6d294edaeec08d12ce0e01597b78fdc043ab550d3db416','8359150119c3f51270ba1a5522990d42c87b6df1e0b74e4a50c76fb9c519e679','3f5e760aaef7.OsXDDBwOahuyWDp8.BmEqRxoc8m9LyGb0m6SL4_0K_-mSJsUGUotK_rMUd3eXrFtkN5PB7-Kk0hZoQXbkcReOKZVWlHzZrG71I-RLWn6TC1668i81J-cv5Hewa79YuDNfJWnWT1Zfn1gpC7uBbJz4ZLvxIZIo-XN0xpQqOVqfgEWEPzq6qzueb7HDk3oB3W9DWJYoPrPI1UdaleT5VblK89rMIK0h6QLLAgXw16aMlJm6CP58pftpKnwDkgTOqGNyQpmvniU6e3KVxEmtLb2v3E0UFHvaeT-CFr4MU2V921_EKBk1jl2VPh8r95A4oFndGNI1nsF5YHzsjFITfhK0nhHuQIGEC7PxfuXaSU8vqGnBc1Cp62aawkL5yz5ZRKYEY6iH8wgrNTzR8UG3X6H2wsHY3MDFko1JL_9drwT0vsuNthVnCqaUCxzeoqok18CS2zioNsM1ezz41izY3BRrlPX2cUDbrvm0r2qGcTgws0h8KEM85bUWDAOohjiJgxKlrYa1jW1LXGTdL2oenXTrYZs7kcp7z3qZRP0QL23ltyAYSWQ8F3wmxtBsta5XIaWufEa9BKhx9w-Ci3r4fjxt.HErcs85Z2oYMrEWopWRpwg',0,'127.0.0.1','node',NULL,1797747327326,4102444800000);
INSERT INTO sessions VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-4248-7d73-9734-a800a38a2d10','01a29217-4244-7b69-978f-fded4a4b30d9','4d8435982e6f1b216037c8168048db0d4256a808b97865f04beb288a701832cd','68765d7196e1f3470f7f3147b0c094993ffd0bf22b5b86d43a60078b4203fbef','sso','4c0d9ae4fc17f34cc3a7f22f2e12de33a3d11e1b0cb2074d740ea32c4ea3ae52','fdf3aaea08fc5966a206c130dba8f8694b56975f040dafa708b87dfe1de1386c','3f5e760aaef7.gRJBT7G17px20XwM.r2nOR0LlwocHaPma7hkKPXDAGJRsb1lk2JeZEARvBTo2RFytSznOlpKwx0MqHcAy6jwfvCcKqHjtA3APtLGAfZJMbE8gZI1le1EbVdDlPwl8ZNNCK_wMz_djMAyao0FXiQXyC4BFwA1VVBXcxr9Rtxy4VPp0ZUrJ9JKN5HMkX61mCQ9UQPZAGV9LdEqDmhqLiOZ_CAbVZaZmWMlIlSwTaxz5FhTR29Hz0hyKGp9e1BvoBbJX1o5oCNyj-T4uQjsOyweADEiyTs-Bb_9SGoRgzdkY7_nflNbaIxbC2GgU6NpGmjsm8f1mEc31M_rmZ_wHSp8KDglw8t-oF7CKa8qeH6Y3UyAIoB00pI2QgWEtmygDpWxAbbRaoRpHcZ0gLOuuAh72zc3Qm7YoyQwVEeAeys0tmSXj05tKi1znksN3wzpS_64TlXPA_zbRSmJjLhjN2rXSqsGX-cB2z7dfHIiNsW3Gzsybsh4dQxfQODl3n9cGmL9kG1eDYOoLjYMUD8q6Gx4PqkQ_4k6VGWthx-WOeDpJtDOFYN2UFdzzDa4_bQDwOg.yusRjW31wesOete41Zdb6g',0,'127.0.0.1','node',NULL,1797747327556,4102444800000);
INSERT INTO sessions VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-41a6-7cee-aefc-962beb7e208b','01a29217-41a5-731b-a1d6-54e303a1d42c','536e8752948f147d11b12cedf7145dd0ff2fd8cd486a8e01326112bab28ee837','63dd9c243de206e8d320d8dcf5a3f79453be157123e33f96248d0b79581960ab','sso','3ad2972e2499a58fdb00978314cc21fe3cd3001950e6a0c5557ced8cf3fc9ead','e389ccc537a50dfabf463546f5cf44dceff3e420a2d359e07414176272079280','3f5e760aaef7.LEqwnizrAAgD8RlB.iIjb5pp3aENrshYnO--8QMUJFda6uqlDylftesTrncNjkfAONoefT1fvE0admYHK49u3aXi5OYxDVRpPK4mfdOvzasPL3z4DUqaqOcNwa6URNFi47zhPpLr8KZVjaiJdzWa2MkgUZimMT0hN7VRH9QzehjWWzWbWTkoFsMIxGcVyfGYR9Japd6_XAfrnglYINZe3kTbm9942Y0bkrdWM4msgBSPmTUvUv6X1Ni5FpxTRowMxyH-RSOtRwIgnWE4yjBaV8xZ3yWR3RS4t-uQSo8vOANjw_jLmUTKBGpX7tsUiIXpzEYdBd3t_QR5FojAUwbgaWpoKnu4_Uq1diJgK3aA70vmbyV7tPqA8I_bSdGQgBiChSC1bAZvePLU6kGGL_ULa3_LFcBmmGXeeXfrkpXY-cLG1Jgb_68PmScVWvpf1AB-BQCnJ3Mz9SwWjcJC6VDJlASPM06f1750r3qaUiJC9fkp67XKfQlcR3Fsz_KD_Jey6HlxJzqvGNwmX9zi_0sJ-kwTr8O_Mq44zQdgwHt5nxm2UHTki.uGa7KIw5rUKLF-YP0UPz9A',0,'127.0.0.1','node',NULL,1797747327396,4102444800000);
INSERT INTO sessions VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-401c-75b3-9e0c-8a490fb95a26','01a29217-401b-7893-ac89-36be64cda92f','6fe5b5ceea859f5c43986275fbb4831b6f0d59ec0192ba3406cbc082936c6c24','38daf28e932cfe8b80d948cd2d855ab03cd92bdc1f3dd6c41c764a5bd3e17d9c','sso','33431080ca060ef9209698de028dab978142146cd1b23b5c3adc7bbcb327f883','b92de33c75cf8e9ddf45b556f5e5e2bd0012b45ea3fee8c38b2c5223f9242571','3f5e760aaef7.vicGzwuq0TCflMTA.Vgg4BZ0-7_W86xUyt1dgD6UfQQBJ4qkEo_gGNgbPCXHI-jY1wtN-LKJMdXluH-0_ReLwwbhhukAcTWysaat71WsyZIsInkOAnMta70BAyZq7NFSvcWY84wCkP1Eri4ZaCfKYO8K2BjMoYhI1B5rkFb-EUEUAeVmMOHiicnc_kF9_CWGhH-mHMte61Uu8-vg-cuV-H2mL6coDXMBd_G-gz2_SbvHrlKfmqM10P7uWYPC4y3NWGghvOZtgNO435LMnSe6mYIDP4F2nywTA6ht9WcN2UEuoVq824PQrtk5AMH8ytbAXXLcC0bKorCQXDYpw5OLpbqNSsq09JK6Sv4KEgeKd7Qts0UnUP3YqjQuP_y41vDJR7u8dUc0OHpbjB9EoCFKH6KppvLOwUOYPnavtL2oH8ohvIUaZGFVQU_1xk2a_XpS51BKHxlHK6krBIckO8_X81siThikG5IWzSAkbT4eyZEzUmep_6xOLMo8bd-59LcCOFYPLZnU3EDTXsg9fKM5YSRWDNa0wx1UV6V5D3F7UG34.xuEJx07qWa_hBxCK5K8XPg',0,'127.0.0.1','node',NULL,1797747327001,4102444800000);
INSERT INTO sessions VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-4062-7e45-96b2-7236bb5c7312','01a29217-4060-7c6e-a379-77df315197d7','7f0148b45ea3d2d9793a96e7431619e3dc98b8a71b0b448449c43c32ec5722fb','dcb322a465401be4a000d8b734226f3cc6aad9ed654a48d821295342ca5848f8','sso','05e91e530f475e4ee00b4b8caed2f08a520c0a89c5bb593416eae55f9a3a9ed6','b0066c828342609d7349028c3237f7bfdee130bb4bbdd366e1551812f819bc40','3f5e760aaef7.xm1oyFia4giUdV4D.FbY7y2FeDLFKTaG4nsZHCZMiOech9WfkR06tr3FdDBUGEQTbl391Bu8UTU-MabnHaxh-AssI90qtFgHbeNpMYHo084QLcfO1fxQ_PDYiG5aA2StgKWGuzgjU6TddciNroXsX-J7Szj6iizxKkXyUKzYfgTzkH5dN0BNFTEWAdS9JqZwdkw-bnJ2yzIxj0PyjqmiZkNTOLboLPSHB2uMpKCt7UkxZo5UanGU692PauQn2_9DDbgwJaaaOV0xK6NIRHM7hQOWRb0o7ZXzBmIcGgHNj0Q7Ja5MTotvbWp-5BzS168ITZh2NKvLQemtMhRmtZu0LVFODvzs5PVaWmznTqN_bdkgrtxWhv83pzVvpnkBH-RieG5upvlDqZs3VIPzPMrFqjnxV2Yd-sSx3we9KW33TOyhlL6CsfjYBEoseNGMgoch7eDBBNURRoKJagRIf2DWPlV2Rn-tHsRvA-eNgdkmR6FEaxL7HFP-aaCoKO1eMQcs6ADWSII9XWfysPmtOK-GrlKmAJaoka5Ne1Xr6fqhdlcw.Jfm2q3F-uGlOZzGWgoqLbw',0,'127.0.0.1','node',NULL,1797747327072,4102444800000);
INSERT INTO sessions VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-421f-76bf-b931-a3d2e934c1bf','01a29217-421d-7a2f-a47c-17ad8a0e7796','7f888e5e5c2a1ca841a0b98822d649abfdeb42ecb6c7d1f0344239e19e00e32f','158420517379039e092dcf490141e32d9c322dbf75c469295261a99e1a31b34b','sso','ae3cf03add9cb04b39c8ccefff7db1c26c52346e6f609e92965ad50afd55ecc4','96388d0f706c349b89ed208a2c732fd1595315d4e0341647af96e077b1aebbce','3f5e760aaef7.wQNiItEG2guOoPtU.Zz0A1WWzsBXQrWw1hkTdMfUmWPe4kfDBUN2CY3dG58PfaRBiabcbGrF9WT0EPI3qL8AKOXrWwn0mfMKLqkRp3APjxPWYJvodUiogwVCi5BMqpcr1mxtKTthYIcPsBrISkbD9akep5MOnv0r4rUAP1vcQCafdheR2rfo9A33MwiKNYgH1uliuRKdped9OmaFUwKAJE6oxFXYL68eblJyw87h5AZbTqtU9TDyfRu7orFZe3dVXhrQ0PxvhS0vYXgR5f9ZCg7RkqVcoZRaWeLiYHn0xLvKOy4bIqtB79K14qiHmfhUtKkzKuIZj1kCmCZ-jPD_6XtnGRjTH6hMmBX3iyqS4yrZLpEPcz_8NjmkG6gF5rQm0WlR6Ji-3mtKzJafxc-H4SP5qhfuab2w0Mmc6qr0dQFtDNijhcGCCNMIT04QH67BCwaZEanicI2di3o_MICcbaFtFC9_k4WNPRbukt_oi6AVx1xvvN5OYZRAvTLnA3e8kB0hfYb6DWh3J5vzZyHDYAVegJAmCadJvfoCaxd4sS-zPcJTYkxm-.kTKhaboqS2mTJl03NyXyPg',0,'127.0.0.1','node',NULL,1797747327517,4102444800000);
INSERT INTO sessions VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-428f-72bc-99a4-208891b03319','01a29217-428b-7e0e-b9b0-ee640136e878','abe6494c9efb4384b598d4c9e5705177bd8936ed9f9b7de78d7c302bc60d2c6a','d112bc609a05ec665b47b97c2b078ff70d74dafb2e8f0309570d4c306c7cd1f6','sso','0efd37672cb47a2d857d9dd08b4f400f92ab94f50ce736a0e2102acf22ba9034','2bd2adf10478a0f8b8ab47f35328af07e8668954301dad784fb6b519ad3e7ce1','3f5e760aaef7.zdCqYIomZfAibS5X.P_d8bx8Dehpsb8_hTI7z5F2-P9Gd7TyyY_o6JH94mJqyj5F_Vo6u6Wt6wR90vWv7CkgAk8nUNSr0HnT08rwUKO4TPJGgOdCtM8AhWUA5C-zJEo1ToCQNb1izsFqnLE3P-iSb9I-5FHuC2krigoSLGCjkkJVIaaNXeuRr7UUpL_q9C8yQ316RK_VBfkG60qYsYo76Ep2OY1S-qfmTdU3tkyNhcykHWSYsXjX4BSrpHUDoFKbhG4UgleBO0Cl3jft9v88SzJJaR8uKEy1r8q8NkUYH9HyGGDKxVYaG3y8Q2PFeeSrLeq-xVnvdEXDdmHhjULBWv9KegZhwJqyOIjvVl1Jvqj32QfdPlfonkJ600CDh748DhJ9XNvBPvxXgQdVZZZX8itiYijUFA37izs3Nkc6Rnislug3lUXKgmBCoINO-W6fjr_IvEWAURkSeMwLgnh70EiLBYHRhybLRZ6LjcipmsdEdZJGXinnyi_9vPZ_gXDgj4XLKaglZd_axzb0v1FVf-Cer9zr5iuFVep2FJLiYcEEkDQPbwKHU2VXJVvAsgkz9l7xLwHqBUXB_S76F9j-JbaAaPSTjwe43BTGSryovYeOIb9K1Qdho6Xxw6CowLYiIgHISG14ITA8vdA.XXHHP8z3J8zCT0a5fwArLw',0,'127.0.0.1','node',NULL,1797747327627,4102444800000);
INSERT INTO sessions VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-4129-73c5-8c06-a70505b4b607','01a29217-410e-7a4f-bf45-4279dd129901','b387cfcb382dde69c688745237a589306a19b96e09846926231284519fe8b4ca','7f5734600e6e2c88f9560f42e3d6021c4c215244c08a19f0c441e33c97f8fc67','sso','1f9e7afabc0480d62d4e6ba85c8a824490bd4464396ed4bfa0cc83329c28d9a6','a54f8dc873d56d1da8caa85e4e4a37c0c2d443009239384ab376ac1b86f9170e','3f5e760aaef7.z3bt5c8HznaDuWAP.TH1TLR8q30opuf85BB9znNi3zTioB5STi2U9wDw0W8WeYqcgovbSjuVWt94-XzL0-DDRawMlfn_5yOXcXHLPk8xziGmgsc73807s8iTqJxLOGpx7rwM4PpfxUrRPFxdp28hrGq83lYO7n12GxZlFIT-EdYBmsXvtbIJikHCpPMURtmMbx8CLIwxvdUIsFzUScaMR-QIk4oqwiiRJr2m7Pl2b28NsUVOiOlDXTevCNIWCEO6UdfYTw71MNcUHUXptjw0qSHaYSh8zyJ0CQG2r6vuopgmFCnGETXX519xhN79mxT-J6BZdEY4wygzp_H39shB2r_lNea9Wu_-DdPnZDZ4U-1asQjpUBcyLsskCCNNOVGwuwD4T2_VrF_atUlJY4rS-tEwe9HF40VfTZJfTJc3rBky79ji7Vat3RpejoMTmR4uHMoQW7b412PBryj7v918NLsZwcty1Zb_JoDR_IgbyHv4n192KXTRGFa4_5r582r-Sv9Uj6Vp0PsLh0CXpqHARsdDk2gOixb9oupOFEWuWugbbdw0W0qgvTMp7BMkkiFVP.8sRorxZ2uBT-D_vRRKbe3g',0,'127.0.0.1','node',NULL,1797747327270,4102444800000);
CREATE TABLE users (
  `tenant_id` VARCHAR(36) NOT NULL,
  `id` VARCHAR(36) NOT NULL,
  `version` BIGINT NOT NULL,
  `status` VARCHAR(16) NOT NULL,
  `email` VARCHAR(254),
  `email_key` VARCHAR(254),
  `email_proved` BOOLEAN NOT NULL,
  `name` VARCHAR(255),
  `search_key` VARCHAR(800) NOT NULL,
  `guest` BOOLEAN NOT NULL,
  `activated_at` BIGINT,
  `deactivated_at` BIGINT,
  `deactivated_with` VARCHAR(36),
  `directory_state` VARCHAR(16),
  `directory_id` VARCHAR(63),
  `user_name_key` VARCHAR(255),
  `external_id` VARCHAR(255),
  `override` MEDIUMTEXT,
  `override_expires_at` BIGINT,
  `invite` MEDIUMTEXT,
  `invite_hash` VARCHAR(64),
  `invite_expires_at` BIGINT,
  `mfa_enrolled` BOOLEAN NOT NULL,
  `last_sign_in_at` BIGINT,
  `created_at` BIGINT NOT NULL,
  PRIMARY KEY (`id`)
) WITHOUT ROWID;
INSERT INTO users VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-3f2d-7235-8786-b9eeeeb57c98',144746950161026,'active','Ada@acme.example','ada@acme.example',1,'Ada King',replace('ada king\nada@acme.example\nada@acme.example','\n',char(10)),0,1797747326763,NULL,NULL,'active','directory','ada@acme.example','id-ada',NULL,NULL,NULL,NULL,NULL,0,1797747326892,1797747326763);
INSERT INTO users VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-3fed-7778-b2cb-42f660c92332',9149244717753,'active','bo@acme.example','bo@acme.example',1,NULL,replace('\nbo@acme.example\n','\n',char(10)),0,1797747326954,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,1797747326954,1797747326954);
INSERT INTO users VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-401b-7893-ac89-36be64cda92f',9149244717753,'active','cy@acme.example','cy@acme.example',1,NULL,replace('\ncy@acme.example\ncy@acme.example','\n',char(10)),0,1797747327001,NULL,NULL,'active','directory','cy@acme.example',NULL,NULL,NULL,NULL,NULL,NULL,0,1797747327001,1797747327001);
INSERT INTO users VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-4060-7c6e-a379-77df315197d7',131553093990431,'active','di@acme.example','di@acme.example',1,NULL,replace('\ndi@acme.example\ndi','\n',char(10)),0,1797747327072,NULL,NULL,'active','directory','di','id-di',NULL,NULL,NULL,NULL,NULL,0,1797747327072,1797747327072);
INSERT INTO users VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-407e-70b4-acbf-c6e7261a39b7',144746950161026,'deactivated','inactive@acme.example','inactive@acme.example',1,NULL,replace('\ninactive@acme.example\ninactive@acme.example','\n',char(10)),0,1797747327102,NULL,NULL,'inactive','directory','inactive@acme.example',NULL,NULL,NULL,NULL,NULL,NULL,0,1797747327135,1797747327102);
INSERT INTO users VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-40ce-7c47-99e3-d4c62367c81b',166487327356612,'deactivated','deleted@acme.example','deleted@acme.example',1,NULL,replace('\ndeleted@acme.example\ndeleted@acme.example','\n',char(10)),0,1797747327181,NULL,NULL,'deleted','directory','deleted@acme.example','id-deleted',NULL,NULL,NULL,NULL,NULL,0,1797747327207,1797747327181);
INSERT INTO users VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-410e-7a4f-bf45-4279dd129901',144746950161026,'active','renata@acme.example','renata@acme.example',1,NULL,replace('\nrenata@acme.example\nrenata@acme.example','\n',char(10)),0,1797747327245,NULL,NULL,'active','directory','renata@acme.example',NULL,NULL,NULL,NULL,NULL,NULL,0,1797747327270,1797747327245);
INSERT INTO users VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-4143-73ca-9cf9-05d2b10ecf34',258402824682945,'active','bo@acme.example','bo@acme.example',1,NULL,replace('\nbo@acme.example\nsam@acme.example','\n',char(10)),0,1797747327299,NULL,NULL,'active','directory','sam@acme.example',NULL,NULL,NULL,NULL,NULL,NULL,0,1797747327326,1797747327299);
INSERT INTO users VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-4171-7dc0-bb76-3ea5e7c47108',237446155051156,'active','linked@acme.example','linked@acme.example',1,NULL,replace('\nlinked@acme.example\nlinked@acme.example','\n',char(10)),0,1797747327345,NULL,NULL,'active','directory','linked@acme.example',NULL,NULL,NULL,NULL,NULL,NULL,0,NULL,1797747327345);
INSERT INTO users VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-41a5-731b-a1d6-54e303a1d42c',69399319503475,'active','nia@other.example','nia@other.example',1,NULL,replace('\nnia@other.example\n','\n',char(10)),0,1797747327396,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,1797747327396,1797747327396);
INSERT INTO users VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-41c1-7aff-878c-47f751951f16',20519025012713,'active','nia@other.example','nia@other.example',1,NULL,replace('\nnia@other.example\nnia@other.example','\n',char(10)),0,1797747327425,NULL,NULL,'active','directory','nia@other.example',NULL,NULL,NULL,NULL,NULL,NULL,0,NULL,1797747327425);
INSERT INTO users VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-41ca-785a-b913-05d860375c97',197174861993206,'deactivated','ned@other.example','ned@other.example',1,NULL,replace('\nned@other.example\nned@other.example','\n',char(10)),0,1797747327433,NULL,NULL,'inactive','directory','ned@other.example',NULL,NULL,NULL,NULL,NULL,NULL,0,NULL,1797747327433);
INSERT INTO users VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-41e5-7c89-a16b-ba2cfead6a90',96347774289370,'deactivated','ned@other.example','ned@other.example',1,NULL,replace('\nned@other.example\n','\n',char(10)),0,1797747327460,NULL,'01a29217-41ca-785a-b913-05d860375c97',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,1797747327460,1797747327460);
INSERT INTO users VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-421d-7a2f-a47c-17ad8a0e7796',130932680433048,'active','twin@other.example','twin@other.example',1,NULL,replace('\ntwin@other.example\n','\n',char(10)),0,1797747327517,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,1797747327517,1797747327517);
INSERT INTO users VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-4244-7b69-978f-fded4a4b30d9',244767524298270,'active','twin@other.example','twin@other.example',1,NULL,replace('\ntwin@other.example\n','\n',char(10)),0,1797747327556,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,1797747327556,1797747327556);
INSERT INTO users VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-4266-74b3-a475-0280b7f00a1c',149377795873200,'active','jose@xn--bcher-kva.example','jose@xn--bcher-kva.example',1,'İpek José',replace('i̇pek josé\njose@xn--bcher-kva.example\njosé','\n',char(10)),0,1797747327590,NULL,NULL,'active','directory','josé',NULL,NULL,NULL,NULL,NULL,NULL,0,NULL,1797747327590);
INSERT INTO users VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-428b-7e0e-b9b0-ee640136e878',149377795873200,'active','zoe@acme.example','zoe@acme.example',1,NULL,replace('\nzoe@acme.example\n','\n',char(10)),0,1797747327627,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,1797747327627,1797747327627);
INSERT INTO users VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-429d-7ba6-a0b5-f6bc815d23f1',9149244717753,'active','sec@acme.example','sec@acme.example',1,NULL,replace('\nsec@acme.example\nsec@acme.example','\n',char(10)),0,1797747327644,NULL,NULL,'active','second','sec@acme.example',NULL,NULL,NULL,NULL,NULL,NULL,0,NULL,1797747327644);
INSERT INTO users VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-42c2-789d-a96c-548f9eceb2bc',129532547668570,'active','off@acme.example','off@acme.example',1,NULL,replace('\noff@acme.example\noff@acme.example','\n',char(10)),0,1797747327681,NULL,NULL,'active','off','off@acme.example',NULL,NULL,NULL,NULL,NULL,NULL,0,NULL,1797747327681);
INSERT INTO users VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','01a29217-42c9-762f-9b38-f2eaf574f13b',49777199148089,'active','left@acme.example','left@acme.example',1,NULL,replace('\nleft@acme.example\nleft@acme.example','\n',char(10)),0,1797747327689,NULL,NULL,'active','gone','left@acme.example',NULL,NULL,NULL,NULL,NULL,NULL,0,NULL,1797747327689);
INSERT INTO users VALUES('01a29217-3e4a-7a1b-96b4-91eac40fc06d','01a29217-431e-7a84-a28d-cfd9bb278f97',154642823368267,'active','twin@other.example','twin@other.example',1,NULL,replace('\ntwin@other.example\ntwin@other.example','\n',char(10)),0,1797747327773,NULL,NULL,'active','directory','twin@other.example',NULL,NULL,NULL,NULL,NULL,NULL,0,NULL,1797747327773);
CREATE TABLE review_decisions (
  `tenant_id` VARCHAR(36) NOT NULL,
  `review_id` VARCHAR(36) NOT NULL,
  `user_id` VARCHAR(36) NOT NULL,
  `decision` VARCHAR(8) NOT NULL,
  `note` VARCHAR(500),
  `roles` MEDIUMTEXT NOT NULL,
  `author` MEDIUMTEXT NOT NULL,
  `created_at` BIGINT NOT NULL,
  PRIMARY KEY (`tenant_id`, `review_id`, `user_id`)
) WITHOUT ROWID;
CREATE TABLE access_reviews (
  `tenant_id` VARCHAR(36) NOT NULL,
  `id` VARCHAR(36) NOT NULL,
  `name` VARCHAR(200) NOT NULL,
  `dormant_days` BIGINT NOT NULL,
  `author` MEDIUMTEXT NOT NULL,
  `created_at` BIGINT NOT NULL,
  `completed_at` BIGINT,
  PRIMARY KEY (`tenant_id`, `id`)
) WITHOUT ROWID;
CREATE TABLE saml_keys (
  `tenant_id` VARCHAR(36) NOT NULL,
  `connection_id` VARCHAR(63) NOT NULL,
  `private_key` MEDIUMTEXT NOT NULL,
  `certificate` MEDIUMTEXT NOT NULL,
  `created_at` BIGINT NOT NULL,
  PRIMARY KEY (`tenant_id`, `connection_id`)
) WITHOUT ROWID;
CREATE TABLE saml_metadata (
  `tenant_id` VARCHAR(36) NOT NULL,
  `connection_id` VARCHAR(63) NOT NULL,
  `url` MEDIUMTEXT NOT NULL,
  `provider` MEDIUMTEXT,
  `refreshed_at` BIGINT,
  `attempted_at` BIGINT NOT NULL,
  `error` MEDIUMTEXT,
  `due_at` BIGINT NOT NULL,
  PRIMARY KEY (`tenant_id`, `connection_id`)
) WITHOUT ROWID;
CREATE TABLE setup_links (
  `tenant_id` VARCHAR(36) NOT NULL,
  `id` VARCHAR(63) NOT NULL,
  `name` VARCHAR(200) NOT NULL,
  `token_hash` VARCHAR(64) NOT NULL,
  `status` VARCHAR(16) NOT NULL,
  `maker` MEDIUMTEXT,
  `created_at` BIGINT NOT NULL,
  `expires_at` BIGINT NOT NULL,
  PRIMARY KEY (`tenant_id`, `id`)
) WITHOUT ROWID;
CREATE TABLE connections (
  `tenant_id` VARCHAR(36) NOT NULL,
  `id` VARCHAR(63) NOT NULL,
  `version` BIGINT NOT NULL,
  `status` VARCHAR(16) NOT NULL,
  `source` VARCHAR(8) NOT NULL,
  `allowed_roles` MEDIUMTEXT NOT NULL,
  `settings` MEDIUMTEXT NOT NULL,
  `client_secret` MEDIUMTEXT,
  `created_at` BIGINT NOT NULL,
  `worked_at` BIGINT,
  PRIMARY KEY (`tenant_id`, `id`)
) WITHOUT ROWID;
INSERT INTO connections VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','sso',267191368501588,'active','file','["analyst","policy_author"]','{"id":"sso","allowed_domains":[],"role_attribute":"app_roles","allowed_roles":["analyst","policy_author"],"mfa_values":[],"protocol":"oidc","issuer":"http://127.0.0.1:35381","client_id":"rolegate"}','3f5e760aaef7.CxfPFcLur2j5LpYl.k3srOonXiZ_Zs6MKZRS8mcxGyipEVg.BmOJF_WxSssjw9H9rEH_Zw',1797747326540,1797747326892);
INSERT INTO connections VALUES('01a29217-3e4a-7a1b-96b4-91eac40fc06d','sso',148427663080667,'active','file','[]','{"id":"sso","allowed_domains":[],"allowed_roles":[],"mfa_values":[],"protocol":"oidc","issuer":"http://127.0.0.1:35381","client_id":"rolegate"}','3f5e760aaef7.Usvz6J85wx4vfz56.gSxYbYAvRqNPOBAcSxGIYNmpZT-daw.QQjBnvRsOMfsbvM2jLcOOQ',1797747326563,NULL);
CREATE TABLE domains (
  `tenant_id` VARCHAR(36) NOT NULL,
  `domain` VARCHAR(253) NOT NULL,
  `verified_domain` VARCHAR(253),
  `proof` VARCHAR(100) NOT NULL,
  `source` VARCHAR(8) NOT NULL,
  `created_at` BIGINT NOT NULL,
  PRIMARY KEY (`tenant_id`, `domain`)
) WITHOUT ROWID;
INSERT INTO domains VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','acme.example','acme.example','','file',1797747326540);
INSERT INTO domains VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','xn--bcher-kva.example','xn--bcher-kva.example','','file',1797747326540);
INSERT INTO domains VALUES('01a29217-3e4a-7a1b-96b4-91eac40fc06d','globex.example','globex.example','','file',1797747326563);
CREATE TABLE sign_in_traces (
  `tenant_id` VARCHAR(36) NOT NULL,
  `id` VARCHAR(36) NOT NULL,
  `connection_id` VARCHAR(63) NOT NULL,
  `test` BOOLEAN NOT NULL,
  `reason` VARCHAR(64),
  `message` MEDIUMTEXT,
  `cure` MEDIUMTEXT,
  `detail` MEDIUMTEXT NOT NULL,
  `created_at` BIGINT NOT NULL,
  `expires_at` BIGINT NOT NULL,
  PRIMARY KEY (`tenant_id`, `id`)
) WITHOUT ROWID;
CREATE TABLE admin_keys (
  `tenant_id` VARCHAR(36) NOT NULL,
  `id` VARCHAR(63) NOT NULL,
  `name` VARCHAR(200) NOT NULL,
  `key_hash` VARCHAR(64) NOT NULL,
  `role` VARCHAR(63) NOT NULL,
  `source` VARCHAR(8) NOT NULL,
  `maker` MEDIUMTEXT,
  `user_id` VARCHAR(36),
  `created_at` BIGINT NOT NULL,
  `expires_at` BIGINT,
  PRIMARY KEY (`tenant_id`, `id`)
) WITHOUT ROWID;
INSERT INTO admin_keys VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','ops','ops','235c435e2e0d3aa4e8dedf2f0b256c98c0b4e65348daf1536d6e09e536413d2e','admin','file',NULL,NULL,1797747326540,NULL);
INSERT INTO admin_keys VALUES('01a29217-3e4a-7a1b-96b4-91eac40fc06d','ops','ops','51088fab99d7f801e0cdedaae2109cb54ceb3bf38f2a8383c2259c6d67bed72f','admin','file',NULL,NULL,1797747326563,NULL);
CREATE TABLE custom_roles (
  `tenant_id` VARCHAR(36) NOT NULL,
  `id` VARCHAR(63) NOT NULL,
  `definition` MEDIUMTEXT NOT NULL,
  PRIMARY KEY (`tenant_id`, `id`)
) WITHOUT ROWID;
CREATE TABLE rules (
  `tenant_id` VARCHAR(36) NOT NULL,
  `id` VARCHAR(36) NOT NULL,
  `matcher` MEDIUMTEXT NOT NULL,
  `role` VARCHAR(63) NOT NULL,
  `scope` VARCHAR(63),
  `connection` VARCHAR(63),
  `source` VARCHAR(8) NOT NULL,
  PRIMARY KEY (`tenant_id`, `id`)
) WITHOUT ROWID;
INSERT INTO rules VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','file-21fdcd9917afc27d500334f2','{"group":"Legacy"}','analyst',NULL,NULL,'file');
INSERT INTO rules VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','file-6a7e20ff79417d5184b5ad9a','{"group":"Café"}','analyst',NULL,NULL,'file');
INSERT INTO rules VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','file-b9089d9ef8da804a58bc4397','{"group":"Authors"}','policy_author',NULL,NULL,'file');
INSERT INTO rules VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','file-c95c36d4ff08d8ef010b93f6','{"group":"Admins"}','admin',NULL,NULL,'file');
INSERT INTO rules VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','file-c97fe5edadba923a0177f403','{"attribute":"métier","equals":"chef"}','policy_author',NULL,NULL,'file');
INSERT INTO rules VALUES('01a29217-3e4a-7058-a298-3fe90c598b63','file-d9af313668a282dc0e296822','{"attribute":"department","equals":"Legal"}','policy_author',NULL,NULL,'file');
INSERT INTO rules VALUES('01a29217-3e4a-7a1b-96b4-91eac40fc06d','file-c95c36d4ff08d8ef010b93f6','{"group":"Admins"}','admin',NULL,NULL,'file');
CREATE TABLE scopes (
  `tenant_id` VARCHAR(36) NOT NULL,
  `id` VARCHAR(63) NOT NULL,
  `kind` VARCHAR(16) NOT NULL,
  `name` VARCHAR(200) NOT NULL,
  `source` VARCHAR(8) NOT NULL,
  PRIMARY KEY (`tenant_id`, `id`)
) WITHOUT ROWID;
CREATE TABLE tenants (
  `id` VARCHAR(36) NOT NULL,
  `policy_version` BIGINT NOT NULL,
  `slug` VARCHAR(63) NOT NULL,
  `source` VARCHAR(8) NOT NULL,
  `suspended` BOOLEAN NOT NULL,
  `retired` BOOLEAN NOT NULL,
  `role_set` VARCHAR(255) NOT NULL,
  `role_set_digest` VARCHAR(64) NOT NULL,
  `audit_sequence` BIGINT NOT NULL,
  `audit_hash` VARCHAR(64) NOT NULL,
  `audit_mac` VARCHAR(64) NOT NULL,
  `created_at` BIGINT NOT NULL,
  `settings` MEDIUMTEXT NOT NULL,
  `file_settings` MEDIUMTEXT NOT NULL,
  PRIMARY KEY (`id`)
) WITHOUT ROWID;
INSERT INTO tenants VALUES('01a29217-3e4a-7058-a298-3fe90c598b63',124469213006701,'acme','file',0,0,'ladder','a451a0fd533125a67dbfd8e4093e7b676ec10b916283908694d64c7cd25329da',89,'bd93fc2ab24198ca0fe3217b3e2e5c6e49551f9ea6acfe06c160b7771fc2e3b7','3f5e760aaef7.ZhYj1akwDky13pXxmCQKFP_rb4lVx8iwk-_SPVoz918',1797747326538,'{"name":"acme","default_role":"viewer","just_in_time":true,"invite_hours":72,"seat_limit":null,"require_mfa":"local_accounts","enforce_sso":false,"break_glass":[]}','[]');
INSERT INTO tenants VALUES('01a29217-3e4a-7a1b-96b4-91eac40fc06d',160214359599871,'globex','file',0,0,'ladder','a451a0fd533125a67dbfd8e4093e7b676ec10b916283908694d64c7cd25329da',8,'b03186945a498ea71f74aff48f9a9525393ad0222d94eb8d07466dfd0c42eb63','3f5e760aaef7.YBNNOljwER6R9JLfoAe1zTYp1amogtNe2zXzDjuMn0g',1797747326539,'{"name":"globex","default_role":"viewer","just_in_time":true,"invite_hours":72,"seat_limit":null,"require_mfa":"local_accounts","enforce_sso":false,"break_glass":[]}','[]');
ANALYZE sqlite_schema;
INSERT INTO sqlite_stat1 VALUES('factors','factors','1000000 100000 10 1');
INSERT INTO sqlite_stat1 VALUES('passwords','passwords','1000000 100000 10');
INSERT INTO sqlite_stat1 VALUES('recovery_codes','recovery_codes','1000000 100000 10 1');
INSERT INTO sqlite_stat1 VALUES('recovery_links','recovery_links_by_expires_at','1000000 10');
INSERT INTO sqlite_stat1 VALUES('recovery_links','recovery_links_by_token_hash','1000000 10');
INSERT INTO sqlite_stat1 VALUES('recovery_links','recovery_links','1000000 100000');
INSERT INTO sqlite_stat1 VALUES('reset_links','reset_links_by_expires_at','1000000 10');
INSERT INTO sqlite_stat1 VALUES('reset_links','reset_links_by_token_hash','1000000 10');
INSERT INTO sqlite_stat1 VALUES('reset_links','reset_links','1000000 100000 10');
INSERT INTO sqlite_stat1 VALUES('app_keys','app_keys_by_expires_at','1000000 10');
INSERT INTO sqlite_stat1 VALUES('app_keys','app_keys_by_app_id','1000000 10');
INSERT INTO sqlite_stat1 VALUES('app_keys','app_keys','1000000 10');
INSERT INTO sqlite_stat1 VALUES('app_origins','app_origins_by_app_id','1000000 10');
INSERT INTO sqlite_stat1 VALUES('app_origins','app_origins','1000000 10 10 1');
INSERT INTO sqlite_stat1 VALUES('apps','apps_by_owner_id','1000000 10 10');
INSERT INTO sqlite_stat1 VALUES('apps','apps','1000000 10');
INSERT INTO sqlite_stat1 VALUES('oidc_signing_keys','oidc_signing_keys_by_expires_at','1000000 10');
INSERT INTO sqlite_stat1 VALUES('oidc_signing_keys','oidc_signing_keys','1000000 10');
INSERT INTO sqlite_stat1 VALUES('webhook_cursors','webhook_cursors','1000000 10');
INSERT INTO sqlite_stat1 VALUES('webhook_deliveries','webhook_deliveries_by_expires_at','1000000 10');
INSERT INTO sqlite_stat1 VALUES('webhook_deliveries','webhook_deliveries_by_due_at_webhook','1000000 10 10');
INSERT INTO sqlite_stat1 VALUES('webhook_deliveries','webhook_deliveries_by_webhook_due_at','1000000 10 10');
INSERT INTO sqlite_stat1 VALUES('webhook_deliveries','webhook_deliveries_by_webhook_id','1000000 10 10');
INSERT INTO sqlite_stat1 VALUES('webhook_deliveries','webhook_deliveries','1000000 10');
INSERT INTO sqlite_stat1 VALUES('webhook_starts','webhook_starts','1000000 10 10');
INSERT INTO sqlite_stat1 VALUES('webhooks','webhooks_by_owner','1000000 10');
INSERT INTO sqlite_stat1 VALUES('webhooks','webhooks_by_app_id_id','1000000 10 10');
INSERT INTO sqlite_stat1 VALUES('webhooks','webhooks','1000000 10');
INSERT INTO sqlite_stat1 VALUES('audit_events','audit_events_by_target_id_sequence','1000000 100000 10 1');
INSERT INTO sqlite_stat1 VALUES('audit_events','audit_events_by_actor_id_sequence','1000000 100000 10 1');
INSERT INTO sqlite_stat1 VALUES('audit_events','audit_events_by_event_type_sequence','1000000 100000 10 1');
INSERT INTO sqlite_stat1 VALUES('audit_events','audit_events','1000000 100000 10');
INSERT INTO sqlite_stat1 VALUES('directories','directories','1000000 100000 10');
INSERT INTO sqlite_stat1 VALUES('directory_credentials','directory_credentials_by_expires_at','1000000 10');
INSERT INTO sqlite_stat1 VALUES('directory_credentials','directory_credentials_by_secret_hash','1000000 10');
INSERT INTO sqlite_stat1 VALUES('directory_credentials','directory_credentials','1000000 100000 10 1');
INSERT INTO sqlite_stat1 VALUES('directory_requests','directory_requests','1000000 100000 10 1');
INSERT INTO sqlite_stat1 VALUES('directory_users','directory_users_by_external_id','1000000 100000 10');
INSERT INTO sqlite_stat1 VALUES('directory_users','directory_users_by_user_name_key','1000000 100000 10');
INSERT INTO sqlite_stat1 VALUES('directory_users','directory_users','1000000 100000 10');
INSERT INTO sqlite_stat1 VALUES('directory_values','directory_values_by_email_key','1000000 100000 10');
INSERT INTO sqlite_stat1 VALUES('directory_values','directory_values','1000000 100000 10 1 1 1');
INSERT INTO sqlite_stat1 VALUES('group_members','group_members_by_user_id','1000000 100000 10');
INSERT INTO sqlite_stat1 VALUES('group_members','group_members','1000000 100000 10 1');
INSERT INTO sqlite_stat1 VALUES('directory_groups','directory_groups_by_external_id_key','1000000 100000 10');
INSERT INTO sqlite_stat1 VALUES('directory_groups','directory_groups_by_name_key','1000000 100000 10');
INSERT INTO sqlite_stat1 VALUES('directory_groups','directory_groups','1000000 100000 10');
INSERT INTO sqlite_stat1 VALUES('cookie_records','cookie_records_by_expires_at','1000000 10');
INSERT INTO sqlite_stat1 VALUES('cookie_records','cookie_records','1000000 10');
INSERT INTO sqlite_stat1 VALUES('ephemeral_values','ephemeral_values_by_expires_at','1000000 10');
INSERT INTO sqlite_stat1 VALUES('ephemeral_values','ephemeral_values','1000000 10');
INSERT INTO sqlite_stat1 VALUES('installation','installation','1000000 10');
INSERT INTO sqlite_stat1 VALUES('role_sets','role_sets','1000000 10');
INSERT INTO sqlite_stat1 VALUES('assignments','assignments_by_expires_at','1000000 10');
INSERT INTO sqlite_stat1 VALUES('assignments','assignments_by_scope','1000000 100000 10');
INSERT INTO sqlite_stat1 VALUES('assignments','assignments','1000000 100000 10 1');
INSERT INTO sqlite_stat1 VALUES('claimed_groups','claimed_groups_by_name_key','1000000 100000 10');
INSERT INTO sqlite_stat1 VALUES('claimed_groups','claimed_groups','1000000 100000 10 1 1');
INSERT INTO sqlite_stat1 VALUES('resource_grants','resource_grants_by_expires_at','1000000 10');
INSERT INTO sqlite_stat1 VALUES('resource_grants','resource_grants','1000000 100000 10 1');
INSERT INTO sqlite_stat1 VALUES('identities','identities_by_connection_id_subject_hash','1000000 100000 10 1');
INSERT INTO sqlite_stat1 VALUES('identities','identities','1000000 100000 10 1');
INSERT INTO sqlite_stat1 VALUES('namesakes','namesakes_by_user_id','1000000 100000 10');
INSERT INTO sqlite_stat1 VALUES('namesakes','namesakes','1000000 100000 10 1');
INSERT INTO sqlite_stat1 VALUES('sessions','sessions_by_expires_at','1000000 10');
INSERT INTO sqlite_stat1 VALUES('sessions','sessions_by_provider_session_hash','1000000 100000 10');
INSERT INTO sqlite_stat1 VALUES('sessions','sessions_by_provider_subject_hash','1000000 100000 10');
INSERT INTO sqlite_stat1 VALUES('sessions','sessions_by_user_id','1000000 100000 10');
INSERT INTO sqlite_stat1 VALUES('sessions','sessions','1000000 10');
INSERT INTO sqlite_stat1 VALUES('users','users_by_override_expires_at','1000000 10');
INSERT INTO sqlite_stat1 VALUES('users','users_by_invite_hash','1000000 10');
INSERT INTO sqlite_stat1 VALUES('users','users_by_external_id','1000000 100000 10');
INSERT INTO sqlite_stat1 VALUES('users','users_by_user_name_key','1000000 100000 10');
INSERT INTO sqlite_stat1 VALUES('users','users_by_email_key','1000000 100000 10');
INSERT INTO sqlite_stat1 VALUES('users','users_by_id','1000000 100000 10');
INSERT INTO sqlite_stat1 VALUES('users','users','1000000 10');
INSERT INTO sqlite_stat1 VALUES('review_decisions','review_decisions','1000000 100000 10 1');
INSERT INTO sqlite_stat1 VALUES('access_reviews','access_reviews','1000000 100000 10');
INSERT INTO sqlite_stat1 VALUES('saml_keys','saml_keys','1000000 100000 10');
INSERT INTO sqlite_stat1 VALUES('saml_metadata','saml_metadata_by_due_at','1000000 10');
INSERT INTO sqlite_stat1 VALUES('saml_metadata','saml_metadata','1000000 100000 10');
INSERT INTO sqlite_stat1 VALUES('setup_links','setup_links_by_token_hash','1000000 10');
INSERT INTO sqlite_stat1 VALUES('setup_links','setup_links','1000000 100000 10');
INSERT INTO sqlite_stat1 VALUES('connections','connections','1000000 100000 10');
INSERT INTO sqlite_stat1 VALUES('domains','domains_by_verified_domain','1000000 10');
INSERT INTO sqlite_stat1 VALUES('domains','domains','1000000 100000 10');
INSERT INTO sqlite_stat1 VALUES('sign_in_traces','sign_in_traces_by_expires_at','1000000 10');
INSERT INTO sqlite_stat1 VALUES('sign_in_traces','sign_in_traces','1000000 100000 10');
INSERT INTO sqlite_stat1 VALUES('admin_keys','admin_keys_by_key_hash','1000000 10');
INSERT INTO sqlite_stat1 VALUES('admin_keys','admin_keys','1000000 100000 10');
INSERT INTO sqlite_stat1 VALUES('custom_roles','custom_roles','1000000 100000 10');
INSERT INTO sqlite_stat1 VALUES('rules','rules','1000000 100000 10');
INSERT INTO sqlite_stat1 VALUES('scopes','scopes','1000000 100000 10');
INSERT INTO sqlite_stat1 VALUES('tenants','tenants_by_slug','1000000 10');
INSERT INTO sqlite_stat1 VALUES('tenants','tenants','1000000 10');
ANALYZE sqlite_schema;
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES('migrations',1);
CREATE UNIQUE INDEX recovery_links_by_token_hash ON recovery_links (`token_hash`);
CREATE INDEX recovery_links_by_expires_at ON recovery_links (`expires_at`);
CREATE UNIQUE INDEX reset_links_by_token_hash ON reset_links (`token_hash`);
CREATE INDEX reset_links_by_expires_at ON reset_links (`expires_at`);
CREATE INDEX app_keys_by_app_id ON app_keys (`app_id`);
CREATE INDEX app_keys_by_expires_at ON app_keys (`expires_at`);
CREATE INDEX app_origins_by_app_id ON app_origins (`app_id`);
CREATE INDEX apps_by_owner_id ON apps (`owner`, `id`);
CREATE INDEX oidc_signing_keys_by_expires_at ON oidc_signing_keys (`expires_at`);
CREATE INDEX webhook_deliveries_by_webhook_id ON webhook_deliveries (`webhook`, `id`);
CREATE INDEX webhook_deliveries_by_webhook_due_at ON webhook_deliveries (`webhook`, `due_at`);
CREATE INDEX webhook_deliveries_by_due_at_webhook ON webhook_deliveries (`due_at`, `webhook`);
CREATE INDEX webhook_deliveries_by_expires_at ON webhook_deliveries (`expires_at`);
CREATE UNIQUE INDEX webhooks_by_app_id_id ON webhooks (`app_id`, `id`);
CREATE INDEX webhooks_by_owner ON webhooks (`owner`);
CREATE INDEX audit_events_by_event_type_sequence ON audit_events (`tenant_id`, `event_type`, `sequence`);
CREATE INDEX audit_events_by_actor_id_sequence ON audit_events (`tenant_id`, `actor_id`, `sequence`);
CREATE INDEX audit_events_by_target_id_sequence ON audit_events (`tenant_id`, `target_id`, `sequence`);
CREATE UNIQUE INDEX directory_credentials_by_secret_hash ON directory_credentials (`secret_hash`);
CREATE INDEX directory_credentials_by_expires_at ON directory_credentials (`expires_at`);
CREATE UNIQUE INDEX directory_users_by_user_name_key ON directory_users (`tenant_id`, `user_name_key`);
CREATE INDEX directory_users_by_external_id ON directory_users (`tenant_id`, `external_id`);
CREATE INDEX directory_values_by_email_key ON directory_values (`tenant_id`, `email_key`);
CREATE INDEX group_members_by_user_id ON group_members (`tenant_id`, `user_id`);
CREATE UNIQUE INDEX directory_groups_by_name_key ON directory_groups (`tenant_id`, `name_key`);
CREATE INDEX directory_groups_by_external_id_key ON directory_groups (`tenant_id`, `external_id_key`);
CREATE INDEX cookie_records_by_expires_at ON cookie_records (`expires_at`);
CREATE INDEX ephemeral_values_by_expires_at ON ephemeral_values (`expires_at`);
CREATE INDEX assignments_by_scope ON assignments (`tenant_id`, `scope`);
CREATE INDEX assignments_by_expires_at ON assignments (`expires_at`);
CREATE INDEX claimed_groups_by_name_key ON claimed_groups (`tenant_id`, `name_key`);
CREATE INDEX resource_grants_by_expires_at ON resource_grants (`expires_at`);
CREATE UNIQUE INDEX identities_by_connection_id_subject_hash ON identities (`tenant_id`, `connection_id`, `subject_hash`);
CREATE INDEX namesakes_by_user_id ON namesakes (`tenant_id`, `user_id`);
CREATE INDEX sessions_by_user_id ON sessions (`tenant_id`, `user_id`);
CREATE INDEX sessions_by_provider_subject_hash ON sessions (`tenant_id`, `provider_subject_hash`);
CREATE INDEX sessions_by_provider_session_hash ON sessions (`tenant_id`, `provider_session_hash`);
CREATE INDEX sessions_by_expires_at ON sessions (`expires_at`);
CREATE INDEX users_by_id ON users (`tenant_id`, `id`);
CREATE INDEX users_by_email_key ON users (`tenant_id`, `email_key`);
CREATE INDEX users_by_user_name_key ON users (`tenant_id`, `user_name_key`);
CREATE INDEX users_by_external_id ON users (`tenant_id`, `external_id`);
CREATE INDEX users_by_invite_hash ON users (`invite_hash`);
CREATE INDEX users_by_override_expires_at ON users (`override_expires_at`);
CREATE INDEX saml_metadata_by_due_at ON saml_metadata (`due_at`);
CREATE UNIQUE INDEX setup_links_by_token_hash ON setup_links (`token_hash`);
CREATE UNIQUE INDEX domains_by_verified_domain ON domains (`verified_domain`);
CREATE INDEX sign_in_traces_by_expires_at ON sign_in_traces (`expires_at`);
CREATE UNIQUE INDEX admin_keys_by_key_hash ON admin_keys (`key_hash`);
CREATE UNIQUE INDEX tenants_by_slug ON tenants (`slug`);
COMMIT;
