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
INSERT INTO factors VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','01a28b2a-f215-7cc3-abd1-1a21c8db3820','01a28b2a-f75f-7f6f-b309-924b806061a6','totp','Authenticator app','3f5e760aaef7.zRNTamFy_kK1-Xkv.UIFH6V1kRNh0suogEIiDWxzx85ThT5wIL_h3AiBnqVI.rQPcepDNCnrYqWqbptYePg',NULL,59921039,1797631178585,NULL);
CREATE TABLE passwords (
  `tenant_id` VARCHAR(36) NOT NULL,
  `user_id` VARCHAR(36) NOT NULL,
  `hash` VARCHAR(255) NOT NULL,
  `changed_at` BIGINT NOT NULL,
  PRIMARY KEY (`tenant_id`, `user_id`)
) WITHOUT ROWID;
INSERT INTO passwords VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','01a28b2a-f215-7cc3-abd1-1a21c8db3820','scrypt$32768$8$3$yctKTm6kNaKJTAyJwDur0g$TUfc4WYsI1Bm-yU3Nfsci1FRKFhJtG-dqYz5xY-TkBU',1797631178371);
CREATE TABLE recovery_codes (
  `tenant_id` VARCHAR(36) NOT NULL,
  `user_id` VARCHAR(36) NOT NULL,
  `code_hash` VARCHAR(64) NOT NULL,
  PRIMARY KEY (`tenant_id`, `user_id`, `code_hash`)
) WITHOUT ROWID;
INSERT INTO recovery_codes VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','01a28b2a-f215-7cc3-abd1-1a21c8db3820','02d1d9218e5241f162d8167d32c62ccbfdafc37556c4d32220a8a845a2dc3dcd');
INSERT INTO recovery_codes VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','01a28b2a-f215-7cc3-abd1-1a21c8db3820','122fdfa0ec4b917182c772ab62ed512bba1757dfcc5f9cbd3d1ebccbbbfd11fd');
INSERT INTO recovery_codes VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','01a28b2a-f215-7cc3-abd1-1a21c8db3820','2d5a464124e5918a9ab2c876e8c0a34b6670cf73ee9d51b66527179ef880cd2f');
INSERT INTO recovery_codes VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','01a28b2a-f215-7cc3-abd1-1a21c8db3820','3bbbb5edc2f31e40bdec7bd16677c411c561ca2660dd47d78dfe8d8d291aeafb');
INSERT INTO recovery_codes VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','01a28b2a-f215-7cc3-abd1-1a21c8db3820','64f8545dfa65c847cc5eae705d74f7e5b79ce9e51c086cc9db481d62f16089b1');
INSERT INTO recovery_codes VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','01a28b2a-f215-7cc3-abd1-1a21c8db3820','6dc4f89355ebcd6259ba478d4a57c89adafcda91aee319d6e3795ece39a491a9');
INSERT INTO recovery_codes VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','01a28b2a-f215-7cc3-abd1-1a21c8db3820','7854b4ceeb3079af22198b91480b3d0ef5fb7b1a35e7d6b44f25a9cdeed16ec1');
INSERT INTO recovery_codes VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','01a28b2a-f215-7cc3-abd1-1a21c8db3820','dde18069e7a631ac202239caad13b4276dcef07d1fbe9cb78f0bc16a0a7dc6df');
INSERT INTO recovery_codes VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','01a28b2a-f215-7cc3-abd1-1a21c8db3820','f0c53ef59cd599d87a6b3a71465cf12d99acdf141499f162d7a6486e0e3eb480');
INSERT INTO recovery_codes VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','01a28b2a-f215-7cc3-abd1-1a21c8db3820','f9565ed405642e83888c4fc78f660dfecea21d03f4b0ea05a9815ec6b1c03b09');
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
INSERT INTO app_keys VALUES('28229bbb033425ba21ec5c5ff2c83a46cf259896797bfed603c2e9c8c8037a0a','acme.crm',NULL);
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
INSERT INTO apps VALUES('acme-app','01a28b2a-e958-77bd-be8a-19fbda4937cf','','file','acme-app','["acme"]','["https://app.acme.example"]','[]','[]',1797631174999);
INSERT INTO apps VALUES('acme.crm','01a28b2a-f7f3-7cd8-983b-ad51e0088942','acme','api','acme.crm','["acme"]','[]','[]','[]',1797631178729);
CREATE TABLE oidc_signing_keys (
  `generation` BIGINT NOT NULL,
  `kid` VARCHAR(43) NOT NULL,
  `private_jwk` MEDIUMTEXT NOT NULL,
  `signs_from` BIGINT NOT NULL,
  `expires_at` BIGINT,
  PRIMARY KEY (`generation`)
) WITHOUT ROWID;
INSERT INTO oidc_signing_keys VALUES(1,'KyHZwfNxFzzYdWui65jkTcdDFmsvC8A_7HSZciLG74s','3f5e760aaef7.c-NlpIckJH40BP8r.rMnMuvOpYEf4t4SaqTZr3u0v0i3iODL-bls9hhHkPFU15YscsJfEO_scfC8KzNuMTBc6IYsTdv5-sP4wcA6DPNx_mRg9UUQGaO2OXAYBtvUuSAyyCNMiXaTlZ4NjeXxZpLvdkTy7nwPUv18Zv2NbBcRfUpLyBKdEkxMm1SoWeOD2xhXArH8MIYzYtFBWFemvgI7QGBZwfPX5jl_ELL18fvURAPi518SFq6ijFz_Lq4nCzRkckL86-s6gDngDUBy7ftHqRWCGmMIgT_IXi9f-nkCOGwjKyh46Pgzv23gIlbDiL7x8wGAR4SA93j_kLMvn0IH9SSGCAhxK53WKq0UE4Fz4mZreY_Wg4WBRq3CL3w5ENEcp_ygdsS5pw2YpdE5ALZOxecDCv5Xw28w0jxHpwzhsJkYsDGug_2ISjfFpyV6dxqe4mLKRSJWN32mGb67tOuOYYYrUWgofzCIlA0NY5HEjqen0AFjPg9IfgQ5XD8XLbYswFQfpqYAdTjLwmBfmjblgFm2FaBQqsQ4lqMjmxEi3LL0qXT-HTP-mxNQuEcuCxFUDUjzeGg38lL0pdu8aeb9EkIjK5pocTp2Bf5WEoDd5F6j3ZaOaO1cwrAoVle-yHpvTmMNEsIHwudt2tFxFXkbX4QKrlZxdBTIpAdkiOfuSSF8JtITaDCGiqXQ0vPIEwXxUiSV03aAcaCKbhr7_nKhYPh_fl7j4zIX9B-FwR2rv7B_kxhXwT8MBHG5A3qcb8nQb34pOu3ZiVa7FeaX0F9wjLSbLE8soI9HEkHEWUSE4qI93h2Wm_BGjmdkqG0abjr720BN4iznzBTqBosyKaOaSHDWxxoGNd3O1nzIlNOaIa_5tDG2kE4-auK01eMq_eWluQjVIQ4VucRR4Dpfen9P9BPS_gwH7XpNRJabJeCwEDivie1Y2Q2bsKkSR6RWlLOnskvNfQ3bo5__0Umz8PjPzbIqKn4tN-qOF4P2keQihscvu00GgBPji3f6gXnEu9xekUBoAoJlVmz32MmUxUYgeuEcZ4HnsQhZjdd__p4S-gYWU495JV6ziS63eQqFLFndQkQIBl8k6ySaoSxZAiHwkZrg0ZKdhGuzdafsDgH-LfDdFfQOnLLjwwKZhcRWpw8QkM-42QDW5plFgNH4bujPOkyKix95uMCgDn2dbVLVtIt0EwcK4_YJ0EJSYtkPO0ZknJ07x0IFhiq2eANSvJbL3cJ6GNk6UXofCL27iGUARbO_nb2-Ai4BDJkhmbA0Vqktnb4Nz23cT1ovrijGgLaAur-4byw2tWXCtxZHUo740Oi02ClsBxwQ3O2F0e-cGcLryOj0QxsUue8vcRWgIX1NAmVhbKAEq0E0tRACEfSWFQyYpfVLCNFcM-XMt-EG0ELknkLLQqhnz8XdiIumm2GLeZUxEwc5Q5tyXz-QJmdASuAiyPtva5ha8LExwZRTEHB2a7TErHmC4dtHJH37rjg-EBfN30Vgy4E4t9HOEJr0JxcAo8vYbZr7U54-SoHI_K-lOP7oxBZlDddeJU0KBMg8JiiBohrpCs-7uYhKfjw-vVv9CleCiTsQlmvSt6GrWpgV0-qjfEb6Rqvho88QQzlwkNlgkUp2FHOundHkyapUhp7gURE6V128hae_A3UjGR9y1H6pBJ6XflA9bJA6bWoyZi0VxvzSTa20_w_yOmps2O--GmSvhU3U2FgBg1d5GjOhdev5uYfKBYni4QxkX8Ki1twQkxua0QjW3hNVx5ZuzzheSK9miTxDoRQK2iRRkBt01tPqulCVE6wG5YHYmRgkgXUJSh3X7ZLFBIiFP2Bj36JNElvbadeMNPGg4egzmoEsbH0todSCPfVwT4FPrNHrWYoNhuKRI1glxgUp7-r-HA1uSEimx3Arp9CqEdFx2XtqXZu7OVwBzd2vfOOyZEJlUUrFhbGOJzDEBJkY6b6zqCN5LcxmIm4Q2anWtnA9byJYi_sCuGKxLBuJADiqGpBhQYGnMtFlYIr3amk4IJ_5RutvbPdMPCoGK8FOWAjX5gCtdeJh6UgRIHxysdtGk-vPPGlq7TBSZkptc_Ig8oPUeD-CXAmJSus0hpFVmWHEl03j_S52Xo97OP61ynw905YZ2WHZC5LrxSmeAOkcpP3Ch_stXufBaIy8Htig.IC6O1L2yhMEcW5iAC5Rl8g',1797631179982,NULL);
CREATE TABLE webhook_cursors (
  `tenant` VARCHAR(36) NOT NULL,
  `sequence` BIGINT NOT NULL,
  PRIMARY KEY (`tenant`)
) WITHOUT ROWID;
INSERT INTO webhook_cursors VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',32);
INSERT INTO webhook_cursors VALUES('01a28b2a-e872-7100-b6aa-284204d57c76',7);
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
INSERT INTO webhooks VALUES('01a28b2a-f813-7581-b3d7-d6893de7c3f5','acme.crm','main','acme','api','http://127.0.0.1:35465/hook','["user.reactivated"]',1,'3f5e760aaef7.EV128PbPQAfYoZSF.F8GovKEkRYVchhCIQYrQ1p9ECUKil3nB3nyl0yvmTzn6BAd9HveCoSQUoYTel6ACKZ8.OweXDNMp9NB0NsDCViAUBw',NULL,NULL,1797631178770);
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
INSERT INTO audit_events VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',1,1797631174778,'tenant.created','config','config','Config file','tenant','01a28b2a-e86e-7dc8-a272-08b5bf1f5121','acme',NULL,'{"role_set":"ladder","new":{"name":"acme","default_role":"viewer","just_in_time":true,"invite_hours":72,"seat_limit":null,"require_mfa":"local_accounts","enforce_sso":false,"break_glass":[]}}','{}','3e060c4feba94692a3a9b333d1dad371','0000000000000000000000000000000000000000000000000000000000000000','5736b63d7182a4437c9cfbb3bf4adb07ed56bd94fad3bb5f9eb46a9723db5677');
INSERT INTO audit_events VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',2,1797631174778,'domain.verified','config','config','Config file','domain','acme.example','acme.example',NULL,'{}','{}','4e11a656b45b4d5f96a73c68c48767a9','5736b63d7182a4437c9cfbb3bf4adb07ed56bd94fad3bb5f9eb46a9723db5677','64b513e412ca06d898459c81e1f18f2702c958fe2ec426c5a06242336e9cf632');
INSERT INTO audit_events VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',3,1797631174778,'scope.created','config','config','Config file','scope','staging','staging',NULL,'{"new":{"kind":"environment","name":"staging"}}','{}','a47578164bb043acbedee86ed928d554','64b513e412ca06d898459c81e1f18f2702c958fe2ec426c5a06242336e9cf632','49f1d752d9a4da0ddd0ed178f892a9e2373834e776e4f20e17021913ee28e6d4');
INSERT INTO audit_events VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',4,1797631174778,'connection.created','config','config','Config file','connection','sso','sso',NULL,'{"new":{"id":"sso","allowed_domains":[],"allowed_roles":[],"mfa_values":[],"protocol":"oidc","issuer":"http://127.0.0.1:35465","client_id":"rolegate"},"secret_changed":true}','{}','805429398e21429582452e9254d398f5','49f1d752d9a4da0ddd0ed178f892a9e2373834e776e4f20e17021913ee28e6d4','f448cc0b90a8d6eea23e1f4e951593b4923120a6fa22b75b38b11c4661ed44c9');
INSERT INTO audit_events VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',5,1797631174778,'connection.created','config','config','Config file','connection','adfs','adfs',NULL,'{"new":{"id":"adfs","allowed_domains":[],"allowed_roles":[],"mfa_values":[],"protocol":"saml","metadata_url":"http://127.0.0.1:35465/metadata.xml"},"secret_changed":false}','{}','ebe222c7b50d4cc09e37e2b68bb51d5a','f448cc0b90a8d6eea23e1f4e951593b4923120a6fa22b75b38b11c4661ed44c9','f721d6f31eb18d559f459963a97742854b33219ab2bd7ba7bd2912032ef33686');
INSERT INTO audit_events VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',6,1797631174778,'directory.created','config','config','Config file','directory','directory','directory',NULL,'{"new":{"name":"directory","connection":"sso","status":"active"}}','{}','8246f1d0a29843baa4568b9d0c01a66c','f721d6f31eb18d559f459963a97742854b33219ab2bd7ba7bd2912032ef33686','b5d973a29a29752611d159ebe485c04d39af0a00d0e7388e1e495de73dbd7c1f');
INSERT INTO audit_events VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',7,1797631174778,'directory.credential_created','config','config','Config file','directory','directory','directory',NULL,'{"credential":"01a28b2a-e930-771a-aed7-aa0398ed41b8","kind":"token"}','{}','eff9703072664be78a09684533bf57ee','b5d973a29a29752611d159ebe485c04d39af0a00d0e7388e1e495de73dbd7c1f','c9e9121df60e0688e3492443e2d4b9f709b5fa35ea634a48bfc9c24ae54e785b');
INSERT INTO audit_events VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',8,1797631174778,'rule.created','config','config','Config file','rule','file-c95c36d4ff08d8ef010b93f6','group Admins gives admin',NULL,'{"new":{"group":"Admins","id":"file-c95c36d4ff08d8ef010b93f6","role":"admin","scope":null,"connection":null}}','{}','8b6420f4654f4a1585c3706c667dfbcd','c9e9121df60e0688e3492443e2d4b9f709b5fa35ea634a48bfc9c24ae54e785b','e0f3b155353b3cc9b13b01734cbe5e370c8d3606d4dd4db7336226c38ad57b99');
INSERT INTO audit_events VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',9,1797631174778,'key.created','config','config','Config file','key','ops','ops',NULL,'{"role":"admin"}','{}','4f5f3bfd4c0f4beb8dff7a1b0f3521e3','e0f3b155353b3cc9b13b01734cbe5e370c8d3606d4dd4db7336226c38ad57b99','9c23e0d940659f82c1886af8e7096fe71be27ccbc104c52d6d96c85880a92cf2');
INSERT INTO audit_events VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',10,1797631175014,'app.created','config','config','Config file','app','acme-app','acme-app',NULL,'{}','{}','0acbb77c9e8747afb4ccf203a7c2c289','9c23e0d940659f82c1886af8e7096fe71be27ccbc104c52d6d96c85880a92cf2','965da06c0580403a84ec1f713e86e42ae6a79bb46f905dc9044f931d37073733');
INSERT INTO audit_events VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',11,1797631175528,'user.provisioned','directory','directory','directory','user','01a28b2a-eb8c-7ffc-ae35-156f1178218e','ada@acme.example','01a28b2a-eb15-783a-bdea-506c19940fe2','{"directory":"directory","status":"active","old_role":null,"new_role":"viewer","old_roles":[],"new_roles":[{"role":"viewer","scope":null}]}','{"ip":"127.0.0.1","user_agent":"node"}','fc4103dc896a4612bdb5defd516cbf8c','965da06c0580403a84ec1f713e86e42ae6a79bb46f905dc9044f931d37073733','3d39c8464b2e10dc1443b8a26cd1acc647596efc527231d2b4d8ba219ed060ed');
INSERT INTO audit_events VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',12,1797631175604,'group.created','directory','directory','directory','group','01a28b2a-ebb4-7636-8429-b18fc572b637','Admins','01a28b2a-ebb2-7cb5-a81c-defcbfa8f8fc','{"old":null,"new":{"name":"Admins","external_id":null,"directory":"directory"}}','{"ip":"127.0.0.1","user_agent":"node"}','f27bac90067344839b618fe3ad81d325','3d39c8464b2e10dc1443b8a26cd1acc647596efc527231d2b4d8ba219ed060ed','31045f2ab72d28cdd1fcfd1408270e6c23d31c3954a6ed0c8ce16e504489f803');
INSERT INTO audit_events VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',13,1797631175604,'group.members_added','directory','directory','directory','group','01a28b2a-ebb4-7636-8429-b18fc572b637','Admins','01a28b2a-ebb2-7cb5-a81c-defcbfa8f8fc','{"user_ids":["01a28b2a-eb8c-7ffc-ae35-156f1178218e"]}','{"ip":"127.0.0.1","user_agent":"node"}','873080234ea94f18b413018893aaced7','31045f2ab72d28cdd1fcfd1408270e6c23d31c3954a6ed0c8ce16e504489f803','cf04aad70ce4b096c3ac60ddeda2c0dc44c92f8debbdaf123c4ad3165820a680');
INSERT INTO audit_events VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',14,1797631175604,'user.role_changed','directory','directory','directory','user','01a28b2a-eb8c-7ffc-ae35-156f1178218e','ada@acme.example','01a28b2a-ebb2-7cb5-a81c-defcbfa8f8fc','{"old_role":"viewer","new_role":"admin","old_roles":[{"role":"viewer","scope":null}],"new_roles":[{"role":"admin","scope":null}],"cause":{"type":"group","id":"01a28b2a-ebb4-7636-8429-b18fc572b637","label":"Admins"}}','{"ip":"127.0.0.1","user_agent":"node"}','24362b544962469f962ac8cf0882c5fe','cf04aad70ce4b096c3ac60ddeda2c0dc44c92f8debbdaf123c4ad3165820a680','94c959d871e6fc37ab192686de7370a20f4124cef94f24e344a7b242a56ee4f8');
INSERT INTO audit_events VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',15,1797631175827,'user.provisioned','directory','directory','directory','user','01a28b2a-ec93-756b-bce5-32e5bf638b75','cy@acme.example','01a28b2a-ec90-750a-a8b7-17e719092d83','{"directory":"directory","status":"deactivated","old_role":null,"new_role":null,"old_roles":[],"new_roles":[]}','{"ip":"127.0.0.1","user_agent":"node"}','a732b289c7564f1a883d1ef6f97ffd08','94c959d871e6fc37ab192686de7370a20f4124cef94f24e344a7b242a56ee4f8','07b20aeab93db473781047c3766296797aec5ced9909d892aad924267c183d5b');
INSERT INTO audit_events VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',16,1797631175876,'role.created','key','ops','ops','role','auditor','auditor','01a28b2a-ecae-7da8-8630-5a4640430f32','{"new":{"id":"auditor","description":"","permissions":["audit:read"],"own_permissions":[],"inherits":["viewer"],"name":"auditor","scopable":true}}','{"ip":"127.0.0.1","user_agent":"node"}','c7e3db2d5bde43b492bc1f8e5d82691c','07b20aeab93db473781047c3766296797aec5ced9909d892aad924267c183d5b','1b37cd6affa7146828716576d0d9750433997acab1c5e98edc0973023d45b680');
INSERT INTO audit_events VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',17,1797631175953,'rule.created','key','ops','ops','rule','01a28b2a-ed11-7736-954a-325987135cc4','group Audit gives auditor','01a28b2a-ed05-78dd-87c6-1f09b6ae434a','{"new":{"group":"Audit","id":"01a28b2a-ed11-7736-954a-325987135cc4","role":"auditor","scope":null,"connection":null}}','{"ip":"127.0.0.1","user_agent":"node"}','f221fefb9cfd4493a4f6886445dcb35a','1b37cd6affa7146828716576d0d9750433997acab1c5e98edc0973023d45b680','27d4ec8169fa8f70775f8ba58fe2d1cc8f9a942aadfbc02081615040759456f3');
INSERT INTO audit_events VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',18,1797631176748,'user.provisioned','connection','sso','sso','user','01a28b2a-f03a-7ca7-8c4d-3b98a64cf8c6','di@acme.example','01a28b2a-ef42-77ec-8dee-bce93883a4de','{"connection":"sso","old_role":null,"new_role":"auditor","old_roles":[],"new_roles":[{"role":"auditor","scope":null}]}','{"ip":"127.0.0.1","user_agent":"node","subject":"sub-di@acme.example"}','e0e47092806345cd9f752ccc532b8ff9','27d4ec8169fa8f70775f8ba58fe2d1cc8f9a942aadfbc02081615040759456f3','eac8c38e0822dc70b315e926eb71f64898a9ffb3955c5150496290c1dbeb7ac7');
INSERT INTO audit_events VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',19,1797631176748,'user.signed_in','user','01a28b2a-f03a-7ca7-8c4d-3b98a64cf8c6','di@acme.example','user','01a28b2a-f03a-7ca7-8c4d-3b98a64cf8c6','di@acme.example','01a28b2a-ef42-77ec-8dee-bce93883a4de','{"session_id":"01a28b2a-f04e-7146-8a57-0745124e03c6","connection":"sso","mfa":false}','{"ip":"127.0.0.1","user_agent":"node"}','5205952dcb79436a940407674c8f8d84','eac8c38e0822dc70b315e926eb71f64898a9ffb3955c5150496290c1dbeb7ac7','7d4a4e8ca1f072dc1d852eb670208254cdfa05a58f511a80c3005ddc6bd35a6f');
INSERT INTO audit_events VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',20,1797631177035,'user.provisioned','connection','sso','sso','user','01a28b2a-f14b-70cd-9e92-062c8781ad53','bo@acme.example','01a28b2a-f11e-7869-9ae7-19737fb047d5','{"connection":"sso","old_role":null,"new_role":"viewer","old_roles":[],"new_roles":[{"role":"viewer","scope":null}]}','{"ip":"127.0.0.1","user_agent":"node","subject":"sub-bo@acme.example"}','5f46d1d998b34605a5e927c76553ee85','7d4a4e8ca1f072dc1d852eb670208254cdfa05a58f511a80c3005ddc6bd35a6f','5fdc08807cefd7c9f20b0a8f6f4868cb489ed57e63a72a9ec9fed738f6f42fc0');
INSERT INTO audit_events VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',21,1797631177035,'user.signed_in','user','01a28b2a-f14b-70cd-9e92-062c8781ad53','bo@acme.example','user','01a28b2a-f14b-70cd-9e92-062c8781ad53','bo@acme.example','01a28b2a-f11e-7869-9ae7-19737fb047d5','{"session_id":"01a28b2a-f14c-70ce-a90b-ca742c0689cd","connection":"sso","mfa":false}','{"ip":"127.0.0.1","user_agent":"node"}','c88d940cf16e4ccd908f925aff349fe1','5fdc08807cefd7c9f20b0a8f6f4868cb489ed57e63a72a9ec9fed738f6f42fc0','5d012b8cda9b15a43adcf65837417af4286e2f977e8c7e5dcf03179a5259f3fd');
INSERT INTO audit_events VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',22,1797631177117,'user.override_set','key','ops','ops','user','01a28b2a-f14b-70cd-9e92-062c8781ad53','bo@acme.example','01a28b2a-f18b-76d7-bfbc-3fa3c78d6daf','{"old":null,"new":{"role":"analyst","scopes":null,"expires_at":null}}','{"ip":"127.0.0.1","user_agent":"node","reason":"Promoted"}','2042710f04064e569e9a78c7b825e1ee','5d012b8cda9b15a43adcf65837417af4286e2f977e8c7e5dcf03179a5259f3fd','3b85ec86e6c2b825ac8bf28f7ddabeea451ca0297efb24ff52b21362867592f2');
INSERT INTO audit_events VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',23,1797631177117,'user.role_changed','key','ops','ops','user','01a28b2a-f14b-70cd-9e92-062c8781ad53','bo@acme.example','01a28b2a-f18b-76d7-bfbc-3fa3c78d6daf','{"old_role":"viewer","new_role":"analyst","old_roles":[{"role":"viewer","scope":null}],"new_roles":[{"role":"analyst","scope":null}],"cause":{"type":"override","id":"01a28b2a-f14b-70cd-9e92-062c8781ad53","label":"Override set"}}','{"ip":"127.0.0.1","user_agent":"node"}','a89d0b85de1643eb821ca0b5344d029e','3b85ec86e6c2b825ac8bf28f7ddabeea451ca0297efb24ff52b21362867592f2','eedc00e6fbf199f653d0d78bc900736df21cca0bf5cda8768179de0fea4e9ed0');
INSERT INTO audit_events VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',24,1797631177174,'membership.added','key','ops','ops','user','01a28b2a-f14b-70cd-9e92-062c8781ad53','bo@acme.example','01a28b2a-f1cc-7c62-9ca7-96bd0ede816c','{"scope":"staging","old_role":null,"new_role":"policy_author","expires_at":null}','{"ip":"127.0.0.1","user_agent":"node"}','dcd668176cce43168d5da7a13f48fcaa','eedc00e6fbf199f653d0d78bc900736df21cca0bf5cda8768179de0fea4e9ed0','abd286fe56e54ad8e60e17024d225c78ce6faf31d7a5d6bedf15ec6a0de0783d');
INSERT INTO audit_events VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',25,1797631177174,'user.role_changed','key','ops','ops','user','01a28b2a-f14b-70cd-9e92-062c8781ad53','bo@acme.example','01a28b2a-f1cc-7c62-9ca7-96bd0ede816c','{"old_role":"analyst","new_role":"analyst","old_roles":[{"role":"analyst","scope":null}],"new_roles":[{"role":"policy_author","scope":"staging"},{"role":"analyst","scope":null}],"cause":{"type":"scope","id":"staging","label":"staging"}}','{"ip":"127.0.0.1","user_agent":"node"}','3f0baac340ec40ab84f4919db4eeb721','abd286fe56e54ad8e60e17024d225c78ce6faf31d7a5d6bedf15ec6a0de0783d','3b41e1b4c883cbb83409a1101e6586fd48aea4b596686adf507ad0402917e267');
INSERT INTO audit_events VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',26,1797631177236,'user.invited','key','ops','ops','user','01a28b2a-f215-7cc3-abd1-1a21c8db3820','eve@acme.example','01a28b2a-f212-70db-aae7-08cb09081dd2','{"role":"viewer","scopes":null,"expires_at":"2026-12-21T21:59:37.236Z"}','{"ip":"127.0.0.1","user_agent":"node"}','b5bb0fdd8106425d8dd8984b9fc99edc','3b41e1b4c883cbb83409a1101e6586fd48aea4b596686adf507ad0402917e267','3aaf34daa9b27c36a88dbbc690367231ed3134a4761d5fba8f84a9c940f5c7e9');
INSERT INTO audit_events VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',27,1797631178371,'user.activated','user','01a28b2a-f215-7cc3-abd1-1a21c8db3820','eve@acme.example','user','01a28b2a-f215-7cc3-abd1-1a21c8db3820','eve@acme.example','01a28b2a-f273-7cf9-9267-c7a67dca1c65','{"invited_role":"viewer","invited_scopes":null}','{"ip":"127.0.0.1","user_agent":"node"}','6050c57d21a94ec1aad668b72ff6ff2e','3aaf34daa9b27c36a88dbbc690367231ed3134a4761d5fba8f84a9c940f5c7e9','0637a0eb9ed80cbbb17544a7b27310dee537465f7e3d74f109544ee480ec9c89');
INSERT INTO audit_events VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',28,1797631178371,'user.signed_in','user','01a28b2a-f215-7cc3-abd1-1a21c8db3820','eve@acme.example','user','01a28b2a-f215-7cc3-abd1-1a21c8db3820','eve@acme.example','01a28b2a-f273-7cf9-9267-c7a67dca1c65','{"session_id":"01a28b2a-f69b-7c2b-89f2-ef65c160d17a","connection":null,"mfa":false}','{"ip":"127.0.0.1","user_agent":"node"}','0c33f0bc88294604b68351db2af6cf65','0637a0eb9ed80cbbb17544a7b27310dee537465f7e3d74f109544ee480ec9c89','c9e13988f42195e2a03ff45f69e86338b7b18066f1ac061758dfe64bf92d4a24');
INSERT INTO audit_events VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',29,1797631178585,'user.factor_added','user','01a28b2a-f215-7cc3-abd1-1a21c8db3820','eve@acme.example','user','01a28b2a-f215-7cc3-abd1-1a21c8db3820','eve@acme.example','01a28b2a-f740-743e-90ab-54e103373d53','{"kind":"totp","name":"Authenticator app","session_id":"01a28b2a-f69b-7c2b-89f2-ef65c160d17a"}','{"ip":"127.0.0.1","user_agent":"node"}','705c19ab0de04a82ae4433f47ef195e5','c9e13988f42195e2a03ff45f69e86338b7b18066f1ac061758dfe64bf92d4a24','c725adcfca13e01aa5f90486070c244760aab0eeab76ce10a473d99ca29be816');
INSERT INTO audit_events VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',30,1797631178675,'user.invited','key','ops','ops','user','01a28b2a-f7b3-75bd-a27a-3ea6cb2d3afd','flo@acme.example','01a28b2a-f799-723c-89fe-3747491f3a92','{"role":"viewer","scopes":null,"expires_at":"2026-12-21T21:59:38.675Z"}','{"ip":"127.0.0.1","user_agent":"node"}','34afdc27b6594e7b8dd08e803c2161a5','c725adcfca13e01aa5f90486070c244760aab0eeab76ce10a473d99ca29be816','c85b86e02abcaefb91e0cf43fa313ea67a6cdd12ae28776455d9aa2a431a6641');
INSERT INTO audit_events VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',31,1797631178729,'app.created','key','ops','ops','app','acme.crm','acme.crm','01a28b2a-f7e6-797c-907a-8d84d951bf45','{"origins":[],"redirect_uris":[]}','{"ip":"127.0.0.1","user_agent":"node"}','46c7679e3b474a9888295b24cd4c3430','c85b86e02abcaefb91e0cf43fa313ea67a6cdd12ae28776455d9aa2a431a6641','3873c4146bebfffc47282bf40331a41bebeab18769316f86ddecc896c019ed24');
INSERT INTO audit_events VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',32,1797631178770,'webhook.created','key','ops','ops','app','acme.crm','acme.crm','01a28b2a-f805-7568-94f8-2bca83e7dcfb','{"webhook":"main","enabled":true,"origin":"http://127.0.0.1:35465"}','{"ip":"127.0.0.1","user_agent":"node"}','ce1944ca8f0c42aab78d5863e7a946c6','3873c4146bebfffc47282bf40331a41bebeab18769316f86ddecc896c019ed24','1f3099348b7fa6fd3e7d7adcb7851421bab4cbf9bc09f1936348d72fa2b65879');
INSERT INTO audit_events VALUES('01a28b2a-e872-7100-b6aa-284204d57c76',1,1797631174974,'tenant.created','config','config','Config file','tenant','01a28b2a-e872-7100-b6aa-284204d57c76','globex',NULL,'{"role_set":"ladder","new":{"name":"globex","default_role":"viewer","just_in_time":true,"invite_hours":72,"seat_limit":null,"require_mfa":"local_accounts","enforce_sso":false,"break_glass":[]}}','{}','d9671613d0034e278742dc6897bd0b0d','0000000000000000000000000000000000000000000000000000000000000000','5bf68dafafbb08acda940f305643f2377ed4b1a8d2aeafb112a1473de2439b23');
INSERT INTO audit_events VALUES('01a28b2a-e872-7100-b6aa-284204d57c76',2,1797631174974,'domain.verified','config','config','Config file','domain','globex.example','globex.example',NULL,'{}','{}','154e7651bbf54fe3a84535e772ad6361','5bf68dafafbb08acda940f305643f2377ed4b1a8d2aeafb112a1473de2439b23','8496ca58d8659de92b2e1f5b4e1cdb933bf97ec837ca13b41f52174be343b610');
INSERT INTO audit_events VALUES('01a28b2a-e872-7100-b6aa-284204d57c76',3,1797631174974,'connection.created','config','config','Config file','connection','sso','sso',NULL,'{"new":{"id":"sso","allowed_domains":[],"allowed_roles":[],"mfa_values":[],"protocol":"oidc","issuer":"http://127.0.0.1:35465","client_id":"rolegate"},"secret_changed":true}','{}','c2b74b48138742ff98875d2fcbdbe90c','8496ca58d8659de92b2e1f5b4e1cdb933bf97ec837ca13b41f52174be343b610','bc1302ed240f6f163223013a047b655f7ea4bde64c9ddf038ee3eda3d12d650f');
INSERT INTO audit_events VALUES('01a28b2a-e872-7100-b6aa-284204d57c76',4,1797631174974,'directory.created','config','config','Config file','directory','directory','directory',NULL,'{"new":{"name":"directory","connection":"sso","status":"active"}}','{}','820f0cfdfb7f428591e86423064ab08e','bc1302ed240f6f163223013a047b655f7ea4bde64c9ddf038ee3eda3d12d650f','dc0e2cde064d74a9cf9d03ca9550f4eaf462079366d06d68c941ad32e4f5a7bd');
INSERT INTO audit_events VALUES('01a28b2a-e872-7100-b6aa-284204d57c76',5,1797631174974,'directory.credential_created','config','config','Config file','directory','directory','directory',NULL,'{"credential":"01a28b2a-e93f-7391-9433-6379cdd48923","kind":"token"}','{}','c6f6c717efb842a6bd47627bf4a18853','dc0e2cde064d74a9cf9d03ca9550f4eaf462079366d06d68c941ad32e4f5a7bd','410e608305197a1473a503f81a6c9c25b0998a986dd61774467c177e22bc3236');
INSERT INTO audit_events VALUES('01a28b2a-e872-7100-b6aa-284204d57c76',6,1797631174974,'rule.created','config','config','Config file','rule','file-c95c36d4ff08d8ef010b93f6','group Admins gives admin',NULL,'{"new":{"group":"Admins","id":"file-c95c36d4ff08d8ef010b93f6","role":"admin","scope":null,"connection":null}}','{}','2715789cbdcc402ca2737d69a7634a03','410e608305197a1473a503f81a6c9c25b0998a986dd61774467c177e22bc3236','47a077cc0e2577d9577ef496a723b5fefaedf3b5ff25419f157539f9a3193702');
INSERT INTO audit_events VALUES('01a28b2a-e872-7100-b6aa-284204d57c76',7,1797631174974,'key.created','config','config','Config file','key','ops','ops',NULL,'{"role":"admin"}','{}','bf72a980d2cd4e8b9bd35d5294ce7d44','47a077cc0e2577d9577ef496a723b5fefaedf3b5ff25419f157539f9a3193702','5f2a16126f98e7ed0a017e47341d6f6bdce36fb7b641183b2039b703996d8f61');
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
INSERT INTO directories VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','directory','directory','sso','active','file',1797631174778);
INSERT INTO directories VALUES('01a28b2a-e872-7100-b6aa-284204d57c76','directory','directory','sso','active','file',1797631174974);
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
INSERT INTO directory_credentials VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','directory','01a28b2a-e930-771a-aed7-aa0398ed41b8','token','ef82f15a7ef6c985044127cee96e2bec4be2cf3af3764fe06d882141ce27e067',NULL,1797631174778,NULL);
INSERT INTO directory_credentials VALUES('01a28b2a-e872-7100-b6aa-284204d57c76','directory','01a28b2a-e93f-7391-9433-6379cdd48923','token','be04889c7f0fa9c57e33e49b3171e05220c9e137c2b6dd9eba29d803377ba756',NULL,1797631174974,NULL);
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
INSERT INTO directory_requests VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','directory','01a28b2a-eb15-783a-bdea-506c19940fe2','POST','/scim/v2/Users',201,0,NULL,'node',147,1797631175446);
INSERT INTO directory_requests VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','directory','01a28b2a-ebb2-7cb5-a81c-defcbfa8f8fc','POST','/scim/v2/Groups',201,0,NULL,'node',166,1797631175603);
INSERT INTO directory_requests VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','directory','01a28b2a-ec90-750a-a8b7-17e719092d83','POST','/scim/v2/Users',201,0,NULL,'node',22,1797631175824);
INSERT INTO directory_requests VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','directory','01a28b2a-f84a-7cf8-8886-e9d4880b772e','GET','/scim/v2/Groups',200,0,NULL,'node',2,1797631178826);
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
INSERT INTO directory_users VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','01a28b2a-eb8c-7ffc-ae35-156f1178218e','ada@acme.example',NULL,1797631175528,1797631175528,1797631175528,'[]','{"urn:ietf:params:scim:schemas:core:2.0:user:username":["ada@acme.example"],"username":["ada@acme.example"],"urn:ietf:params:scim:schemas:core:2.0:user:displayname":["Ada O''Brien \\ 李 🦊"],"displayname":["Ada O''Brien \\ 李 🦊"]}','{"userName":"ada@acme.example","active":true,"displayName":"Ada O''Brien \\ 李 🦊"}');
INSERT INTO directory_users VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','01a28b2a-ec93-756b-bce5-32e5bf638b75','cy@acme.example',NULL,1797631175827,1797631175827,1797631175827,'[]','{"urn:ietf:params:scim:schemas:core:2.0:user:username":["cy@acme.example"],"username":["cy@acme.example"]}','{"userName":"cy@acme.example","active":false}');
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
INSERT INTO directory_values VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','01a28b2a-eb8c-7ffc-ae35-156f1178218e','active',0,'','true',NULL);
INSERT INTO directory_values VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','01a28b2a-eb8c-7ffc-ae35-156f1178218e','displayName',0,'','ada o''brien \ 李 🦊',NULL);
INSERT INTO directory_values VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','01a28b2a-ec93-756b-bce5-32e5bf638b75','active',0,'','false',NULL);
CREATE TABLE group_members (
  `tenant_id` VARCHAR(36) NOT NULL,
  `group_id` VARCHAR(36) NOT NULL,
  `user_id` VARCHAR(36) NOT NULL,
  PRIMARY KEY (`tenant_id`, `group_id`, `user_id`)
) WITHOUT ROWID;
INSERT INTO group_members VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','01a28b2a-ebb4-7636-8429-b18fc572b637','01a28b2a-eb8c-7ffc-ae35-156f1178218e');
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
INSERT INTO directory_groups VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','01a28b2a-ebb4-7636-8429-b18fc572b637','directory','Admins','admins',NULL,NULL,1,1797631175604,1797631175604);
CREATE TABLE cookie_records (
  `id` VARCHAR(64) NOT NULL,
  `expires_at` BIGINT NOT NULL,
  `data` MEDIUMTEXT NOT NULL,
  PRIMARY KEY (`id`)
) WITHOUT ROWID;
INSERT INTO cookie_records VALUES('af64d418f7e94887e713dc5894eee1b2455cb8202164363601eea6f93ff9a2c1',4102444800000,'{"cookie":{"originalMaxAge":86400000,"expires":"2026-12-19T21:59:36.803Z","secure":false,"httpOnly":true,"path":"/","sameSite":"lax"},"session_id":"01a28b2a-f04e-7146-8a57-0745124e03c6"}');
INSERT INTO cookie_records VALUES('d3605b0f8e952a02a43bbcb71d8e9c9e3ef997560abfff62270c02f7e276857f',4102444800000,'{"cookie":{"originalMaxAge":86400000,"expires":"2026-12-19T21:59:38.626Z","secure":false,"httpOnly":true,"path":"/","sameSite":"lax"},"session_id":"01a28b2a-f69b-7c2b-89f2-ef65c160d17a"}');
INSERT INTO cookie_records VALUES('dcd267e7ef6c3015f6139627fe831d68b505b731d90dcef59c6379aadbc0f47a',4102444800000,'{"cookie":{"originalMaxAge":86400000,"expires":"2026-12-19T21:59:37.059Z","secure":false,"httpOnly":true,"path":"/","sameSite":"lax"},"session_id":"01a28b2a-f14c-70ce-a90b-ca742c0689cd"}');
CREATE TABLE ephemeral_values (
  `id` VARCHAR(64) NOT NULL,
  `expires_at` BIGINT NOT NULL,
  `counter` BIGINT NOT NULL,
  `value` MEDIUMTEXT NOT NULL,
  PRIMARY KEY (`id`)
) WITHOUT ROWID;
INSERT INTO ephemeral_values VALUES('687bedbf6ecb7f2ece6a1b5bc3be9838d2d64609f10525824a2b31a91a30b66f',1797632078611,0,'yes');
INSERT INTO ephemeral_values VALUES('76c5e9a83c0e9452a674de5ceee477142cb4bbb345ef85a6c2e9691c436de3cc',1797631236002,2,'');
CREATE TABLE installation (
  `singleton` BIGINT NOT NULL,
  `id` VARCHAR(36) NOT NULL,
  `key_id` VARCHAR(12) NOT NULL,
  `next_key_id` VARCHAR(12),
  `apps_version` BIGINT NOT NULL,
  `created_at` BIGINT NOT NULL,
  PRIMARY KEY (`singleton`)
) WITHOUT ROWID;
INSERT INTO installation VALUES(1,'01a28b2a-e846-776f-a5d2-43e6095a998f','3f5e760aaef7',NULL,215401563265220,1797631174727);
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
INSERT INTO assignments VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','01a28b2a-f14b-70cd-9e92-062c8781ad53','01a28b2a-f1d8-77b4-b810-61928eaab40b','policy_author','staging','{"type":"key","id":"ops","label":"ops"}',1797631177174,NULL);
CREATE TABLE claimed_groups (
  `tenant_id` VARCHAR(36) NOT NULL,
  `user_id` VARCHAR(36) NOT NULL,
  `connection_id` VARCHAR(63) NOT NULL,
  `name_key` VARCHAR(512) NOT NULL,
  `name` VARCHAR(512) NOT NULL,
  PRIMARY KEY (`tenant_id`, `user_id`, `connection_id`, `name_key`)
) WITHOUT ROWID;
INSERT INTO claimed_groups VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','01a28b2a-f03a-7ca7-8c4d-3b98a64cf8c6','sso','audit','Audit');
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
INSERT INTO identities VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','01a28b2a-f03a-7ca7-8c4d-3b98a64cf8c6','sso','1a1ca04d223f8fced3a6e33b249bf5f636366b8a4591270f964b7d1bce4d6a8e','sub-di@acme.example','73a7e132be70246809cd295c21a165e7a6c19de6fbcd8428cae594364f73e829','[]','{"groups":["Audit"],"email":["di@acme.example"],"sub":["sub-di@acme.example"]}',1797631176748,1797631176748);
INSERT INTO identities VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','01a28b2a-f14b-70cd-9e92-062c8781ad53','sso','1be43fa6c4d737c9d108ad7d3c1f19848100324b8dbaa6b8475e239c501b9c1a','sub-bo@acme.example','73a7e132be70246809cd295c21a165e7a6c19de6fbcd8428cae594364f73e829','[]','{"name":["Bo"],"email":["bo@acme.example"],"sub":["sub-bo@acme.example"]}',1797631177035,1797631177035);
CREATE TABLE namesakes (
  `tenant_id` VARCHAR(36) NOT NULL,
  `pushed_user_id` VARCHAR(36) NOT NULL,
  `user_id` VARCHAR(36) NOT NULL,
  `name_key` VARCHAR(255) NOT NULL,
  PRIMARY KEY (`tenant_id`, `pushed_user_id`, `user_id`)
) WITHOUT ROWID;
CREATE INDEX namesakes_by_user_id ON namesakes (`tenant_id`, `user_id`);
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
INSERT INTO sessions VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','01a28b2a-f04e-7146-8a57-0745124e03c6','01a28b2a-f03a-7ca7-8c4d-3b98a64cf8c6','af64d418f7e94887e713dc5894eee1b2455cb8202164363601eea6f93ff9a2c1','4b890a98ea0967ad1399c7fb0a845c37f621f44e989eeb65c8e3cc8d995905ac','sso','1a1ca04d223f8fced3a6e33b249bf5f636366b8a4591270f964b7d1bce4d6a8e',NULL,'3f5e760aaef7.PCspKFGSlbYEHexV.eUc6Qjvktpb1ZJacP0TtlKzowLtE6QXV1V8CmYr9s8A7K-x0pvLIqY6s3qfT17PtVpmuEGq4WgdkNCVYY9TI8FDraoqlycgyt-4vTkqsRrPflDpRYZ1jRXOdeRA-wedDxHu84qNza904zuGFPesbeYb5sJlod-P5HBgt-5hb_JZdoive8920ldbmiv4n7xu5_dfF7O_k3L_LbnBGpBH8xC51jCZ3ywJSXQ9gSLcDE1cMHrNmz0i9CrmUKJ4ltrRkPsb11Zj0ks4hUJWIGq0cnJbEYxO-sBas4zEZoW0pFnQe86fzMRJQ4TncCbugGBbQ9s8BN-KUCqfGErxKxM6ReXcKru3hyE1m2N_FD3eztyj5HQiWyo5O24rmpFOE9CAYYOVweXoDLx_HjVO3jcnfnND4ifV1Ck_vRypajomENvHKhtPTmoz4yaQfMXXAtG6pmlRU2Pe9v7mCYveEdSkIh8BuMhLVpFKc85992dCaRhn_njUaL3Yo5Kf-vBzTsHc8-hyUO-aTX-mMBVcGmvKdClof-3SHbDXLvXgmw4ysmMt_n655mm0eNUKyEG8QbVanCalb_NvM8lBFwANklntWjg.Gxsyy21CYTverufNh5D7Qg',0,'127.0.0.1','node',NULL,1797631176748,4102444800000);
INSERT INTO sessions VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','01a28b2a-f69b-7c2b-89f2-ef65c160d17a','01a28b2a-f215-7cc3-abd1-1a21c8db3820','d3605b0f8e952a02a43bbcb71d8e9c9e3ef997560abfff62270c02f7e276857f','4c2a175ca51ef7f4b0e2047f09cfcbb5e54a5abfa87ba740177ed6bffbb03c18',NULL,NULL,NULL,NULL,1,'127.0.0.1','node',1797631178371,1797631178371,4102444800000);
INSERT INTO sessions VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','01a28b2a-f14c-70ce-a90b-ca742c0689cd','01a28b2a-f14b-70cd-9e92-062c8781ad53','dcd267e7ef6c3015f6139627fe831d68b505b731d90dcef59c6379aadbc0f47a','eec9852baa7ed3e0e499e99b4c0bbbda6561af296424f88a2c4d50ad04b7483c','sso','1be43fa6c4d737c9d108ad7d3c1f19848100324b8dbaa6b8475e239c501b9c1a',NULL,'3f5e760aaef7.egjcdzOtzmcSukVm.ovFxzRwl01bLTDwOSlDtqpFzwUrBdWr2tcVTcWXiyZaap_nE_nSSckQ254Bb5KK1EuXugBweVkKopXgvTEiYCeNw3Cy1D7tOL5tl-Vj9RjvXQ6XTMe_r2DNTi0DJZdYTBaaqZQpSYnfWRCEpHGdcbUhvvFlkgsKO0y837BX32mTt5fo_f75aLY_6vg1XjqJWDaPsJBvWOYfOSTwD5-IA4Et-oKWxc0iUbamRSbSovMi9Y90DtzbH9kgLAR53TOwz7JxnIupjCUVd7DOP2sZnciwh_I84euMwZAsnDOO0ip1AV9-8HEa_RPjF9ydZc9olXlwq4PWVTGlRnakjwQoYytx767DQ4FEiHwB3_9XgG00zYweYxGZOiK8_XUdLA1mHNKh4dMonkRXWq7Sk-FbpvmjtBgBvfRmIu_u9sMwxEz2OeihXWkQzll-aF0OogwlTLNy4sqvgpS3CLamg_77K26gcaWITmLl08P6GnjW5OiwnDaYH-t8Nl0B6-Dqw1UWyBunyEmQgJVHRLX2fVwu73DU7s8jGhdTgkOn6-eVa2B-iQDErso4XjAUc-ogd2wm00r6urPQv3w.1Rf33RSkwYOHgnGrsHDDTQ',0,'127.0.0.1','node',NULL,1797631177035,4102444800000);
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
INSERT INTO users VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','01a28b2a-eb8c-7ffc-ae35-156f1178218e',187897581587365,'active','ada@acme.example','ada@acme.example',1,'Ada O''Brien \ 李 🦊',replace('ada o''brien \ 李 🦊\nada@acme.example\nada@acme.example','\n',char(10)),0,1797631175528,NULL,NULL,'active','directory','ada@acme.example',NULL,NULL,NULL,NULL,NULL,NULL,0,NULL,1797631175528);
INSERT INTO users VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','01a28b2a-ec93-756b-bce5-32e5bf638b75',83870366487090,'deactivated','cy@acme.example','cy@acme.example',1,NULL,replace('\ncy@acme.example\ncy@acme.example','\n',char(10)),0,1797631175827,NULL,NULL,'inactive','directory','cy@acme.example',NULL,NULL,NULL,NULL,NULL,NULL,0,NULL,1797631175827);
INSERT INTO users VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','01a28b2a-f03a-7ca7-8c4d-3b98a64cf8c6',51824455983630,'active','di@acme.example','di@acme.example',1,NULL,replace('\ndi@acme.example\n','\n',char(10)),0,1797631176748,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,1797631176748,1797631176748);
INSERT INTO users VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','01a28b2a-f14b-70cd-9e92-062c8781ad53',260585922296573,'active','bo@acme.example','bo@acme.example',1,'Bo',replace('bo\nbo@acme.example\n','\n',char(10)),0,1797631177035,NULL,NULL,NULL,NULL,NULL,NULL,'{"role":"analyst","scopes":null,"author":{"type":"key","id":"ops","label":"ops"},"reason":"Promoted","created_at":1797631177117,"expires_at":null}',NULL,NULL,NULL,NULL,0,1797631177035,1797631177035);
INSERT INTO users VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','01a28b2a-f215-7cc3-abd1-1a21c8db3820',2432379124486,'active','eve@acme.example','eve@acme.example',0,NULL,replace('\neve@acme.example\n','\n',char(10)),0,1797631178371,NULL,NULL,NULL,NULL,NULL,NULL,'{"role":"viewer","scopes":null,"author":{"type":"key","id":"ops","label":"ops"},"reason":null,"created_at":1797631178371,"expires_at":null}',NULL,NULL,NULL,NULL,1,1797631178371,1797631177236);
INSERT INTO users VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','01a28b2a-f7b3-75bd-a27a-3ea6cb2d3afd',71529523097200,'invited','flo@acme.example','flo@acme.example',0,NULL,replace('\nflo@acme.example\n','\n',char(10)),0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"role":"viewer","scopes":null,"membership":false,"author":{"type":"key","id":"ops","label":"ops"},"handed_to":{"type":"key","id":"ops","label":"ops"}}','910ae592f7a3dd835d89b154c3482a99097a15bc42be5014ce0677801dc40775',1797890378675,0,NULL,1797631178675);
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
INSERT INTO saml_keys VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','adfs','3f5e760aaef7.F1M7mXHaiR5lEZ5z.K3Xx7csq5nbEzZGKuENpdxhG7eOEdzTHRCnbK6dHngom44F3llpCgydzMjwNWLC1MHmosxgECPIKvRUdpqBwF5OdxDFX6FUegp_UTKG13l77WSkgMIjw7d_yoiaOuzkM2UZMXFuDMUOyjQbxW83H5Is0bCEmUPsduuAh_WMS6wfWLM51tgcMQE9dv7johFTmNXo8ZcRch6Ftoh0icCAgbQLkO_Gb_JfSYRTy6o6y2EhC66KD0RyMsanL4Krm0RTliWKgNWKs-yWbSbTPu9CfKPf5Q8HV67Jm7w7sKYvb0CfVxRhD47sxmmi6_QG4hGPs0Um-1LXMxtdj_tT4KkOWMN8rsm3NcJCotEDijB9uBF0wlX008VOkOMUXFw2RFW16O5CRw0nwg2QYZC8ir5ablIuZ7QZBvlI5Zj1DI78ffHQV1wBdT2jPpKF698l0SyAMeaLBucbbXLL2oR3cew-x3Fg9Yd2A9X_pFO_Yxqh3n_chx4-xRNz-YpkBw9xU_4JV2yzvY2-9zCzfc_rIofImfUwE-iq2ttn5MAymqoDrjEpFTh7kNXZ7666MI7nAPE0ezmUZa1TH0A7AGg-LFVymLLZ8UOaDqZMXRHlNBM77S2ey166nEgZomLWzYej3_V_Vc8sAOkTZQVX71yNmn8t_HLtvPbbzNsQuKDmpNcZvKXGcfXcEUW4yB-UEawZ2Q6hXFK47AbnjyU5m1KMRnTEGA1b-9h56oKRlG6djUrXgSvf8IrkoV8TQ0KCHAIPrWIIoye0hpDIY2ZWp6mvU2OtBq9Sbp1cR1RhVbZmCgNJvffbVE_In8D9_egY29BOIAp6T0yJxOm3_GVnVTul6SHzRMp5BazfBvuYaHVY8dmLZYE-EdRcvggq-jgM8W8C_Wt-KWAWQou2RVzesBx1aJ5C1F8jVb0kCZ_JgrAh2l1nhDk78kMZ4szzdyUJc1MdTVAsNMd4-A-OlJIM6g0BpiMAvMfl5YF6tHQuTulR23jBOWe9dAM51AtPvc61euRYGHWrLgMSClTNzzjAcNtcYCQZsxbh0AmaqWjolUxZdB928FRYKPX91Taz9VE70-v0NXOLmWYQU8o8Osp31eBU-WHqtkso3qnIkUWgaaNLKASe7PLE9Ks5vYeVcvPMvDYEz_OUHSRgv4C8EPiJkK_zVvA7xdKAOhgcRL4fFhxHtrJCUhQ1f_5x-VlWWXSBH7PDurc0PsyOB37PAFpv0-1a7VDuoFSEH41eLTl5tMQfJUl_1Y56Xwkt_WcS-kuNyWgTF5RK3rnVyszY_Vnlz1HE4Ry9bYmqjV0u6xWpB5YHc4MfVKU_S1XNsZ30phIgAc6o_xtpCYY42HyjSgvuPFjLLH9IqTLQHROORV7jx2T7TZQo1F207wdK26JQ9lJh7Vg6ne2fcHL9kG3QNmuJed7NCSLmJcJkKVYSQN0_P47U_xt3X22gQpmzb-dtqGJv_v-4UIjFbDWkCJYXS8KIVrdxCQ_8mCcqz8K-MeBA1keWprYBr_LQFrw26x19wt8YLq7ozzvjKOHkH5cSDCUbYZqeDyy2PojMQaA2DI25Ne655wjKjnzRDgldZ5V67_NBHaE4PSOBm4sJhsydK4OeeOHjIZ--fDTfZ0hTf1rplPTMbsDOcB1M1Jrn8NRzRRKFXmOMVXjCHMKAMXmRUMOgg8woq5i35PzYbBowKuxncWxvHQBh943fIwFsqx2Qk8QE4Hlw7ZacbbqduU1RrrzaFyybkVYeQAXrI9y5BQaaHX67ghqHXHm6TggvL6DIHuJoqqlMf8z4NzIaCa4QdCttzHupelXf671isnKcgsfxcR6VgckYyULWzIv3bZ0MW-7mnVoxfqQUe-v2OoYSKguM7YIxt6X0rwCfBH8UfzMJi9KKCJAvWGiisDvoV_rjL0l25Dy7FUfXfPTVzsLMBxllNCLJaUhAIKWAD9L5fjDZ3YVLoUTKHy9rHNln815pgd1o5TsWebQKjNRrUfSJ73eME08HSrIK_HpbAt7NfOApm7mayYtWIT-vObTs1H1Q-5T9CWUQqbhzMEDeFxBjQZz_rAxHWMQV1zg1nOIsY7mwtDdTXaLeaC_S4wSIzN2GzKlMTDzHmO9ZydDKFUUHNGnbnPsNY770X89_hx8VNwjrHeGAjsP7aPmxq5JzGnUyEAzmYa706cCOJib2tX5Bl8OD2WZ4LZjaPfR4M9HolsbCocbON2Zb1qJ2bLquFBcjUTVjQTxUoKiwtyiJq8pKbFMBqN1EorCNkbqCaqfWDyXBd.jOAoorYe0HeSdDE-T7Ly1Q',replace('-----BEGIN CERTIFICATE-----\nMIICrjCCAZagAwIBAgIQAV9663VuH39FY87ItWgVNzANBgkqhkiG9w0BAQsFADAT\nMREwDwYDVQQDDAhSb2xlZ2F0ZTAeFw0yNjEyMTcyMTU5NDBaFw00NjEyMTMyMTU5\nNDBaMBMxETAPBgNVBAMMCFJvbGVnYXRlMIIBIjANBgkqhkiG9w0BAQEFAAOCAQ8A\nMIIBCgKCAQEA7eVJ8+E4rgvd8ow5QuKkHEgJiyc5XBFod5Sh5laQZwHD18A6aYdb\nWFgF2orFYGi24I2lUpu8FTBZOd6Rr0jsgNRpQL8UmSwXMFj9pFzAL3fTZTVDO7wM\nG5lyzweSBUWTzprrfWs5r1UnqkrMvSx3vmgB6llCvZwMhxRrLysO/ToNmVbU9ces\n9WQFa2Q4F6qrB70WlDdSC6KKSviisByT7IIJh6xhIJyey4CjBFVnykTqGgmoFT/r\nWK+uUAK5exfDF54hCxBxhQ2/7XlAHAmvZsWkzvm6Gwmy9VTdtNAwUDEsRk+djl46\nz+JULsbSj4dhT4rBwhcoGnyR82xqy2+V9QIDAQABMA0GCSqGSIb3DQEBCwUAA4IB\nAQCy/b185CziHPocDtTxFW+A/bGseczt+eSMJPf0+XABWATixyC/IkWXzj0I3iO4\n7PU0Cbg4EzOd13MV53RXXHgA8SdBjPfr/D3Nx485X6AdmSYkXdhApjaOmjrmtg15\nEbH/PjBwMRXC+Wwt14hWM99QSJugQq033jjma7R9LAC1F9vuMSpz7EMjrxqXXBhl\ns4G2MIuNOqWkx/zeI0iqUXSNRSe2FGRsXUORDJgTEyIxMSwpxiwVqKl5Z+4x/6BQ\ncTQAm3QzenLh89XRWNPGEkpIaQU6wg9bZuKwdD6Tn1AXJ4wD3pCit6E+Tnl9u4c0\nlYwmE9DocanuS4k5wv2J2V4A\n-----END CERTIFICATE-----\n','\n',char(10)),1797631180314);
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
INSERT INTO connections VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','adfs',221263288521275,'active','file','[]','{"id":"adfs","allowed_domains":[],"allowed_roles":[],"mfa_values":[],"protocol":"saml","metadata_url":"http://127.0.0.1:35465/metadata.xml"}',NULL,1797631174778,NULL);
INSERT INTO connections VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','sso',74826761512190,'active','file','[]','{"id":"sso","allowed_domains":[],"allowed_roles":[],"mfa_values":[],"protocol":"oidc","issuer":"http://127.0.0.1:35465","client_id":"rolegate"}','3f5e760aaef7.I4jACCGur-ZdftJj.FSGpJfKqFQFYAUqm9gJjyT9W4OWNNQ.BsSBOPU0BpHn2akj69t0QQ',1797631174778,1797631176748);
INSERT INTO connections VALUES('01a28b2a-e872-7100-b6aa-284204d57c76','sso',22091653838923,'active','file','[]','{"id":"sso","allowed_domains":[],"allowed_roles":[],"mfa_values":[],"protocol":"oidc","issuer":"http://127.0.0.1:35465","client_id":"rolegate"}','3f5e760aaef7.xjfXse72HnPlDAQp.-eqFDTqRqWLya3qSrMIgY9KV0N8r4g.8qhC0aiSL-fFkYBJ1IKEAA',1797631174974,NULL);
CREATE TABLE domains (
  `tenant_id` VARCHAR(36) NOT NULL,
  `domain` VARCHAR(253) NOT NULL,
  `verified_domain` VARCHAR(253),
  `proof` VARCHAR(100) NOT NULL,
  `source` VARCHAR(8) NOT NULL,
  `created_at` BIGINT NOT NULL,
  PRIMARY KEY (`tenant_id`, `domain`)
) WITHOUT ROWID;
INSERT INTO domains VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','acme.example','acme.example','','file',1797631174778);
INSERT INTO domains VALUES('01a28b2a-e872-7100-b6aa-284204d57c76','globex.example','globex.example','','file',1797631174974);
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
INSERT INTO admin_keys VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','ops','ops','235c435e2e0d3aa4e8dedf2f0b256c98c0b4e65348daf1536d6e09e536413d2e','admin','file',NULL,NULL,1797631174778,NULL);
INSERT INTO admin_keys VALUES('01a28b2a-e872-7100-b6aa-284204d57c76','ops','ops','51088fab99d7f801e0cdedaae2109cb54ceb3bf38f2a8383c2259c6d67bed72f','admin','file',NULL,NULL,1797631174974,NULL);
CREATE TABLE custom_roles (
  `tenant_id` VARCHAR(36) NOT NULL,
  `id` VARCHAR(63) NOT NULL,
  `definition` MEDIUMTEXT NOT NULL,
  PRIMARY KEY (`tenant_id`, `id`)
) WITHOUT ROWID;
INSERT INTO custom_roles VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','auditor','{"id":"auditor","description":"","permissions":["audit:read"],"own_permissions":[],"inherits":["viewer"],"name":"auditor","scopable":true}');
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
INSERT INTO rules VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','01a28b2a-ed11-7736-954a-325987135cc4','{"group":"Audit"}','auditor',NULL,NULL,'api');
INSERT INTO rules VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','file-c95c36d4ff08d8ef010b93f6','{"group":"Admins"}','admin',NULL,NULL,'file');
INSERT INTO rules VALUES('01a28b2a-e872-7100-b6aa-284204d57c76','file-c95c36d4ff08d8ef010b93f6','{"group":"Admins"}','admin',NULL,NULL,'file');
CREATE TABLE scopes (
  `tenant_id` VARCHAR(36) NOT NULL,
  `id` VARCHAR(63) NOT NULL,
  `kind` VARCHAR(16) NOT NULL,
  `name` VARCHAR(200) NOT NULL,
  `source` VARCHAR(8) NOT NULL,
  PRIMARY KEY (`tenant_id`, `id`)
) WITHOUT ROWID;
INSERT INTO scopes VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121','staging','environment','staging','file');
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
INSERT INTO tenants VALUES('01a28b2a-e86e-7dc8-a272-08b5bf1f5121',59436422796884,'acme','file',0,0,'ladder','a451a0fd533125a67dbfd8e4093e7b676ec10b916283908694d64c7cd25329da',32,'1f3099348b7fa6fd3e7d7adcb7851421bab4cbf9bc09f1936348d72fa2b65879','3f5e760aaef7.kHh89bTaju59lPwPSD8JC5E0QjJ-MixW7k_f8eNSBUc',1797631174774,'{"name":"acme","default_role":"viewer","just_in_time":true,"invite_hours":72,"seat_limit":null,"require_mfa":"local_accounts","enforce_sso":false,"break_glass":[]}','[]');
INSERT INTO tenants VALUES('01a28b2a-e872-7100-b6aa-284204d57c76',222191403902201,'globex','file',0,0,'ladder','a451a0fd533125a67dbfd8e4093e7b676ec10b916283908694d64c7cd25329da',7,'5f2a16126f98e7ed0a017e47341d6f6bdce36fb7b641183b2039b703996d8f61','3f5e760aaef7.EFdCSTIfK1jlSSCkKomEtfQeAz_37emUXLtMEG-ixUs',1797631174775,'{"name":"globex","default_role":"viewer","just_in_time":true,"invite_hours":72,"seat_limit":null,"require_mfa":"local_accounts","enforce_sso":false,"break_glass":[]}','[]');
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
