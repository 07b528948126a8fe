CREATE TABLE `access_reviews` (
  `tenant_id` varchar(36) NOT NULL,
  `id` varchar(36) NOT NULL,
  `name` varchar(200) NOT NULL,
  `dormant_days` bigint(20) NOT NULL,
  `author` mediumtext NOT NULL,
  `created_at` bigint(20) NOT NULL,
  `completed_at` bigint(20) DEFAULT NULL,
  PRIMARY KEY (`tenant_id`,`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
CREATE TABLE `admin_keys` (
  `tenant_id` varchar(36) NOT NULL,
  `id` varchar(63) NOT NULL,
  `name` varchar(200) NOT NULL,
  `key_hash` varchar(64) NOT NULL,
  `role` varchar(63) NOT NULL,
  `source` varchar(8) NOT NULL,
  `maker` mediumtext DEFAULT NULL,
  `user_id` varchar(36) DEFAULT NULL,
  `created_at` bigint(20) NOT NULL,
  `expires_at` bigint(20) DEFAULT NULL,
  PRIMARY KEY (`tenant_id`,`id`),
  UNIQUE KEY `admin_keys_by_key_hash` (`key_hash`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
INSERT INTO `admin_keys` VALUES
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','ops','ops','235c435e2e0d3aa4e8dedf2f0b256c98c0b4e65348daf1536d6e09e536413d2e','admin','file',NULL,NULL,1797747330368,NULL),
('01a29217-4d3a-7c89-8062-5b9d890f34c1','ops','ops','51088fab99d7f801e0cdedaae2109cb54ceb3bf38f2a8383c2259c6d67bed72f','admin','file',NULL,NULL,1797747330371,NULL);
CREATE TABLE `app_keys` (
  `key_hash` varchar(64) NOT NULL,
  `app_id` varchar(127) NOT NULL,
  `expires_at` bigint(20) DEFAULT NULL,
  PRIMARY KEY (`key_hash`),
  KEY `app_keys_by_app_id` (`app_id`),
  KEY `app_keys_by_expires_at` (`expires_at`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
INSERT INTO `app_keys` VALUES
('525b0dd0050b414a56ceb360235acbf574ae98e3c6090fc9acc11979f5a67a59','acme-app',NULL);
CREATE TABLE `app_origins` (
  `origin_hash` varchar(64) NOT NULL,
  `owner` varchar(63) NOT NULL,
  `app_id` varchar(127) NOT NULL,
  PRIMARY KEY (`origin_hash`,`owner`,`app_id`),
  KEY `app_origins_by_app_id` (`app_id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
INSERT INTO `app_origins` VALUES
('b8cda0c14aee1fbe1ffada0a5f8c837605277258124406a6451ec9c8edc6ae40','','acme-app');
CREATE TABLE `apps` (
  `id` varchar(127) NOT NULL,
  `instance` varchar(36) NOT NULL,
  `owner` varchar(63) NOT NULL,
  `source` varchar(8) NOT NULL,
  `name` varchar(200) NOT NULL,
  `tenants` mediumtext NOT NULL,
  `origins` mediumtext NOT NULL,
  `redirect_uris` mediumtext NOT NULL,
  `access` mediumtext NOT NULL,
  `created_at` bigint(20) NOT NULL,
  PRIMARY KEY (`id`),
  KEY `apps_by_owner_id` (`owner`,`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
INSERT INTO `apps` VALUES
('acme-app','01a29217-4d7e-7bb4-9421-a39e01c18141','','file','acme-app','[\"acme\"]','[\"https://app.acme.example\"]','[]','[]',1797747330428);
CREATE TABLE `assignments` (
  `tenant_id` varchar(36) NOT NULL,
  `user_id` varchar(36) NOT NULL,
  `id` varchar(36) NOT NULL,
  `role` varchar(63) NOT NULL,
  `scope` varchar(63) DEFAULT NULL,
  `author` mediumtext NOT NULL,
  `created_at` bigint(20) NOT NULL,
  `expires_at` bigint(20) DEFAULT NULL,
  PRIMARY KEY (`tenant_id`,`user_id`,`id`),
  KEY `assignments_by_scope` (`tenant_id`,`scope`),
  KEY `assignments_by_expires_at` (`expires_at`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
CREATE TABLE `audit_events` (
  `tenant_id` varchar(36) NOT NULL,
  `sequence` bigint(20) NOT NULL,
  `time` bigint(20) NOT NULL,
  `event_type` varchar(64) NOT NULL,
  `actor_type` varchar(32) NOT NULL,
  `actor_id` varchar(255) NOT NULL,
  `actor_label` varchar(255) NOT NULL,
  `target_type` varchar(32) NOT NULL,
  `target_id` varchar(255) NOT NULL,
  `target_label` varchar(255) NOT NULL,
  `request_id` varchar(64) DEFAULT NULL,
  `data` mediumtext NOT NULL,
  `detail` mediumtext NOT NULL,
  `detail_salt` varchar(32) NOT NULL,
  `previous_hash` varchar(64) NOT NULL,
  `hash` varchar(64) NOT NULL,
  PRIMARY KEY (`tenant_id`,`sequence`),
  KEY `audit_events_by_event_type_sequence` (`tenant_id`,`event_type`,`sequence`),
  KEY `audit_events_by_actor_id_sequence` (`tenant_id`,`actor_id`,`sequence`),
  KEY `audit_events_by_target_id_sequence` (`tenant_id`,`target_id`,`sequence`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
INSERT INTO `audit_events` VALUES
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',1,1797747330368,'tenant.created','config','config','Config file','tenant','01a29217-4d39-7991-a26f-bc4e7fbeb7d9','acme',NULL,'{\"role_set\":\"ladder\",\"new\":{\"name\":\"acme\",\"default_role\":\"viewer\",\"just_in_time\":true,\"invite_hours\":72,\"seat_limit\":null,\"require_mfa\":\"local_accounts\",\"enforce_sso\":false,\"break_glass\":[]}}','{}','c11b247a927b487ab7dc2c5365034719','0000000000000000000000000000000000000000000000000000000000000000','89dff921d91179e9ab77da72cf2894d1421da40034c18a5af54b4b054b6361f1'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',2,1797747330368,'domain.verified','config','config','Config file','domain','acme.example','acme.example',NULL,'{}','{}','422283e6227249cb86596790869062d2','89dff921d91179e9ab77da72cf2894d1421da40034c18a5af54b4b054b6361f1','112c27ee355e17e53476ba2e94d7557023093c4e670f884d482fa7b467f276b2'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',3,1797747330368,'domain.verified','config','config','Config file','domain','xn--bcher-kva.example','xn--bcher-kva.example',NULL,'{}','{}','a06758b014c0481fbe980b3de619b5d1','112c27ee355e17e53476ba2e94d7557023093c4e670f884d482fa7b467f276b2','e72a27574c3b323484b378c08f3e990a9a70fcd223f93ade433fec885485c460'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',4,1797747330368,'connection.created','config','config','Config file','connection','sso','sso',NULL,'{\"new\":{\"id\":\"sso\",\"allowed_domains\":[],\"role_attribute\":\"app_roles\",\"allowed_roles\":[\"analyst\",\"policy_author\"],\"mfa_values\":[],\"protocol\":\"oidc\",\"issuer\":\"http://127.0.0.1:42845\",\"client_id\":\"rolegate\"},\"secret_changed\":true}','{}','d42f8e8b3b7f44af89f0ebbda3b974e3','e72a27574c3b323484b378c08f3e990a9a70fcd223f93ade433fec885485c460','5f36fd95bf08f6db3ec50942443399c270abc2b21b435325cacca0309056512d'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',5,1797747330368,'directory.created','config','config','Config file','directory','directory','directory',NULL,'{\"new\":{\"name\":\"directory\",\"connection\":\"sso\",\"status\":\"active\"}}','{}','b28712186f7846b38bfd24652897b86e','5f36fd95bf08f6db3ec50942443399c270abc2b21b435325cacca0309056512d','5cd6c4d2bbaeff1e2ab8373229f6b04b9861303465906beffc9eb856edf7c4b8'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',6,1797747330368,'directory.created','config','config','Config file','directory','second','second',NULL,'{\"new\":{\"name\":\"second\",\"connection\":null,\"status\":\"active\"}}','{}','a6d1afb806034c969de8d079f460fa3c','5cd6c4d2bbaeff1e2ab8373229f6b04b9861303465906beffc9eb856edf7c4b8','3e6bb187ea6bafd837c933c3abcd40aaaabede280af52d1f4ff39dadef18b177'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',7,1797747330368,'directory.credential_created','config','config','Config file','directory','directory','directory',NULL,'{\"credential\":\"01a29217-4d5f-7ee4-af54-21b571970e61\",\"kind\":\"token\"}','{}','ca1e0eb126314bb2ba46f7cb043047d9','3e6bb187ea6bafd837c933c3abcd40aaaabede280af52d1f4ff39dadef18b177','ba95a5e71653ea963b8c97e07cbe68be1ccadfb2f98151ba7ad26cc7daa2c7d2'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',8,1797747330368,'directory.credential_created','config','config','Config file','directory','second','second',NULL,'{\"credential\":\"01a29217-4d60-7ae2-9563-a7cbfa8279aa\",\"kind\":\"token\"}','{}','757cd0c8e6104e20b1f62b5eb0e8d2fc','ba95a5e71653ea963b8c97e07cbe68be1ccadfb2f98151ba7ad26cc7daa2c7d2','164983b3a49cf16439e54e838847aa7daf1bb47338cf814d43ec9c9c42781beb'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',9,1797747330368,'rule.created','config','config','Config file','rule','file-c95c36d4ff08d8ef010b93f6','group Admins gives admin',NULL,'{\"new\":{\"group\":\"Admins\",\"id\":\"file-c95c36d4ff08d8ef010b93f6\",\"role\":\"admin\",\"scope\":null,\"connection\":null}}','{}','bc23bb9025f54723b52fbd6b7b2ee809','164983b3a49cf16439e54e838847aa7daf1bb47338cf814d43ec9c9c42781beb','f97e4f70f6a96949ce9986ddff046242e0210202d061f1657d43a8187b0469f2'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',10,1797747330368,'rule.created','config','config','Config file','rule','file-6a7e20ff79417d5184b5ad9a','group Café gives analyst',NULL,'{\"new\":{\"group\":\"Café\",\"id\":\"file-6a7e20ff79417d5184b5ad9a\",\"role\":\"analyst\",\"scope\":null,\"connection\":null}}','{}','1ccd5311ac8d4d429ed2477f68efcdbe','f97e4f70f6a96949ce9986ddff046242e0210202d061f1657d43a8187b0469f2','2a97ef86fd492457b5af39713349dec15a8858bea025a2ad4385bf023821142d'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',11,1797747330368,'rule.created','config','config','Config file','rule','file-b9089d9ef8da804a58bc4397','group Authors gives policy_author',NULL,'{\"new\":{\"group\":\"Authors\",\"id\":\"file-b9089d9ef8da804a58bc4397\",\"role\":\"policy_author\",\"scope\":null,\"connection\":null}}','{}','fecdec03ecbe45ebb68568c318574443','2a97ef86fd492457b5af39713349dec15a8858bea025a2ad4385bf023821142d','67a844193dae4fdc523d4cd05307bafb1d19824b96f0dadd268d7178dc33700f'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',12,1797747330368,'rule.created','config','config','Config file','rule','file-21fdcd9917afc27d500334f2','group Legacy gives analyst',NULL,'{\"new\":{\"group\":\"Legacy\",\"id\":\"file-21fdcd9917afc27d500334f2\",\"role\":\"analyst\",\"scope\":null,\"connection\":null}}','{}','23fd8fc25d714f46b379a7876cf1f5f6','67a844193dae4fdc523d4cd05307bafb1d19824b96f0dadd268d7178dc33700f','277970e88dace68922fef71f71d9fee7bb3f2fb4e86004bbdd62dc5fb3a6db85'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',13,1797747330368,'rule.created','config','config','Config file','rule','file-d9af313668a282dc0e296822','attribute department equals Legal gives policy_author',NULL,'{\"new\":{\"attribute\":\"department\",\"equals\":\"Legal\",\"id\":\"file-d9af313668a282dc0e296822\",\"role\":\"policy_author\",\"scope\":null,\"connection\":null}}','{}','369be8df7c1440a3b684dd0ee2fe19c3','277970e88dace68922fef71f71d9fee7bb3f2fb4e86004bbdd62dc5fb3a6db85','507d0989e3480089b9ed1d0098ab6d03c32a6f960aaadd23bf5d99bd6e52a029'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',14,1797747330368,'rule.created','config','config','Config file','rule','file-c97fe5edadba923a0177f403','attribute métier equals chef gives policy_author',NULL,'{\"new\":{\"attribute\":\"métier\",\"equals\":\"chef\",\"id\":\"file-c97fe5edadba923a0177f403\",\"role\":\"policy_author\",\"scope\":null,\"connection\":null}}','{}','1131b460119144658e76d2c569f043dd','507d0989e3480089b9ed1d0098ab6d03c32a6f960aaadd23bf5d99bd6e52a029','d42662e2a5fc5572b81ec87c56ac7dac108ecbd9505ecc1fe721a419ba666ad5'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',15,1797747330368,'key.created','config','config','Config file','key','ops','ops',NULL,'{\"role\":\"admin\"}','{}','f33169b37dfc4e5f956cd10ebec4dec6','d42662e2a5fc5572b81ec87c56ac7dac108ecbd9505ecc1fe721a419ba666ad5','e62334366c20d94bd816107a851572e68d8005d55ea7ef70d509a1b764998d9a'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',16,1797747330439,'app.created','config','config','Config file','app','acme-app','acme-app',NULL,'{}','{}','2441deb56ada4aa49d0f998eb4898bbe','e62334366c20d94bd816107a851572e68d8005d55ea7ef70d509a1b764998d9a','b4f5d0b5d231706146d91564a469a559406252817043af6c9df3265fc817ca0e'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',17,1797747330588,'user.provisioned','directory','directory','directory','user','01a29217-4e1e-725d-9ea6-81d013dfbb61','Ada@acme.example','01a29217-4e10-7c16-abb6-a90baae32640','{\"directory\":\"directory\",\"status\":\"active\",\"old_role\":null,\"new_role\":\"policy_author\",\"old_roles\":[],\"new_roles\":[{\"role\":\"policy_author\",\"scope\":null},{\"role\":\"analyst\",\"scope\":null}]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','9aaeeb0f452c47eebcc685cf3c11a446','b4f5d0b5d231706146d91564a469a559406252817043af6c9df3265fc817ca0e','d35db7b24535f161352fb8c2fc9f590c0a8f19a2e093d036e309c92508eb46d8'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',18,1797747330696,'user.linked','connection','sso','sso','user','01a29217-4e1e-725d-9ea6-81d013dfbb61','Ada@acme.example','01a29217-4e61-76b5-be0c-a00d4926d635','{\"connection\":\"sso\",\"by\":\"external_id\"}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\",\"subject\":\"id-ada\"}','23d0ffa46c86412ba707cecac7e5a0f7','d35db7b24535f161352fb8c2fc9f590c0a8f19a2e093d036e309c92508eb46d8','7caf4cf6d17b3bafc911c41b0e83bf31fd504794da05166871007f3f4b68f887'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',19,1797747330696,'user.signed_in','user','01a29217-4e1e-725d-9ea6-81d013dfbb61','Ada@acme.example','user','01a29217-4e1e-725d-9ea6-81d013dfbb61','Ada@acme.example','01a29217-4e61-76b5-be0c-a00d4926d635','{\"session_id\":\"01a29217-4eaf-7b1e-a273-daaf510faf45\",\"connection\":\"sso\",\"mfa\":false}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','09a7d084fdaa428081eb0d8b21ad762a','7caf4cf6d17b3bafc911c41b0e83bf31fd504794da05166871007f3f4b68f887','495e703d2b184b548826d5a10582661afbf6daea8debca8da8f6e91df2e58749'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',20,1797747330813,'user.provisioned','connection','sso','sso','user','01a29217-4f02-7018-adf9-56514c4e1b12','bo@acme.example','01a29217-4ee6-7522-adc7-38e480526787','{\"connection\":\"sso\",\"old_role\":null,\"new_role\":\"policy_author\",\"old_roles\":[],\"new_roles\":[{\"role\":\"policy_author\",\"scope\":null},{\"role\":\"analyst\",\"scope\":null}]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\",\"subject\":\"id-bo\"}','553b7721632e4290bd44cbd006572999','495e703d2b184b548826d5a10582661afbf6daea8debca8da8f6e91df2e58749','90cfee09371b38841201f786f723b0896cbc73e52eadcbf64c940f622e287692'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',21,1797747330813,'user.signed_in','user','01a29217-4f02-7018-adf9-56514c4e1b12','bo@acme.example','user','01a29217-4f02-7018-adf9-56514c4e1b12','bo@acme.example','01a29217-4ee6-7522-adc7-38e480526787','{\"session_id\":\"01a29217-4f0e-777b-97dc-fe1f2e9ce3ad\",\"connection\":\"sso\",\"mfa\":false}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','78079749a388432bbbeaf15acf634e6b','90cfee09371b38841201f786f723b0896cbc73e52eadcbf64c940f622e287692','72309e50e5c8b2d9ba5de43dcdf9db534b4a13f479bfc2060c3f8e47db365605'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',22,1797747330886,'user.provisioned','connection','sso','sso','user','01a29217-4f49-73e9-a4e5-bd25de4b60ca','cy@acme.example','01a29217-4f35-7d56-bc15-cfc63f975c5c','{\"connection\":\"sso\",\"old_role\":null,\"new_role\":\"viewer\",\"old_roles\":[],\"new_roles\":[{\"role\":\"viewer\",\"scope\":null}]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\",\"subject\":\"id-cy\"}','3e4ef7ea9e784798a257e084a139ed84','72309e50e5c8b2d9ba5de43dcdf9db534b4a13f479bfc2060c3f8e47db365605','fc45737bcd3aa412486761babd034fa824a2fcb57407cb75200ebfb054e009e2'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',23,1797747330886,'user.signed_in','user','01a29217-4f49-73e9-a4e5-bd25de4b60ca','cy@acme.example','user','01a29217-4f49-73e9-a4e5-bd25de4b60ca','cy@acme.example','01a29217-4f35-7d56-bc15-cfc63f975c5c','{\"session_id\":\"01a29217-4f51-70ec-9042-dfbfb8ddce46\",\"connection\":\"sso\",\"mfa\":false}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','74465231f6424b32b20cfdf5440fe977','fc45737bcd3aa412486761babd034fa824a2fcb57407cb75200ebfb054e009e2','1532e70f4a5f58bed3f0f1e6eb7efcedeb84e6aa8acee5df457e06059c6c7a25'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',24,1797747330925,'user.linked','directory','directory','directory','user','01a29217-4f49-73e9-a4e5-bd25de4b60ca','cy@acme.example','01a29217-4f69-70b6-917b-d8ef38db8362','{\"directory\":\"directory\",\"by\":\"email\"}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','21412e86dee54cc88dbdcb1115dd96aa','1532e70f4a5f58bed3f0f1e6eb7efcedeb84e6aa8acee5df457e06059c6c7a25','5baeaf84832856b15a29262a568ed728f1dbc11a1c72a213be26b20d02ba6c96'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',25,1797747330981,'user.provisioned','connection','sso','sso','user','01a29217-4fac-7746-b23e-64b7338c0499','di@acme.example','01a29217-4f91-748e-8611-2a45945f028c','{\"connection\":\"sso\",\"old_role\":null,\"new_role\":\"viewer\",\"old_roles\":[],\"new_roles\":[{\"role\":\"viewer\",\"scope\":null}]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\",\"subject\":\"id-di\"}','166572f613a249a1b7eb122fc0f41126','5baeaf84832856b15a29262a568ed728f1dbc11a1c72a213be26b20d02ba6c96','3c8116343c545118a7e4fc17acf29588dfcd6d3c20bedd6ac0f222175a3ad414'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',26,1797747330981,'user.signed_in','user','01a29217-4fac-7746-b23e-64b7338c0499','di@acme.example','user','01a29217-4fac-7746-b23e-64b7338c0499','di@acme.example','01a29217-4f91-748e-8611-2a45945f028c','{\"session_id\":\"01a29217-4fb6-73c8-b704-176e775f999b\",\"connection\":\"sso\",\"mfa\":false}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','cd743b6b78d046e1990061dfbbafc981','3c8116343c545118a7e4fc17acf29588dfcd6d3c20bedd6ac0f222175a3ad414','f266be6a783dc5f2898c00563356a14e2af2f63cffe30f075b023a16db767a03'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',27,1797747331023,'user.linked','directory','directory','directory','user','01a29217-4fac-7746-b23e-64b7338c0499','di@acme.example','01a29217-4fcc-7114-a738-66dc23c8a56b','{\"directory\":\"directory\",\"by\":\"external_id\"}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','fb3e903442db4a9e99a70ae14bbe40ac','f266be6a783dc5f2898c00563356a14e2af2f63cffe30f075b023a16db767a03','bdca4df5caf2fbc4399a927957d921e34f82cbbd2c476f936473a3502dc9ef52'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',28,1797747331057,'user.provisioned','directory','directory','directory','user','01a29217-4ff2-7587-8b12-b38e608a1486','inactive@acme.example','01a29217-4fed-7cb2-ae03-56e05ce9a58b','{\"directory\":\"directory\",\"status\":\"active\",\"old_role\":null,\"new_role\":\"analyst\",\"old_roles\":[],\"new_roles\":[{\"role\":\"analyst\",\"scope\":null}]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','646547ad09124afe8c37eccf2737a34a','bdca4df5caf2fbc4399a927957d921e34f82cbbd2c476f936473a3502dc9ef52','e8ec0c89902f6a6354aff8aefc4d310d69f729e537b73190c2686b2eb64f07da'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',29,1797747331099,'user.linked','connection','sso','sso','user','01a29217-4ff2-7587-8b12-b38e608a1486','inactive@acme.example','01a29217-5006-7286-ae88-b62a9194b273','{\"connection\":\"sso\",\"by\":\"email\"}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\",\"subject\":\"id-inactive\"}','ac3b624db40b42fa9097fee133c1990b','e8ec0c89902f6a6354aff8aefc4d310d69f729e537b73190c2686b2eb64f07da','c9f00676649aae0b95fac94db1440c65ba64d35a206c7ea2ac7a49902b77996b'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',30,1797747331099,'user.signed_in','user','01a29217-4ff2-7587-8b12-b38e608a1486','inactive@acme.example','user','01a29217-4ff2-7587-8b12-b38e608a1486','inactive@acme.example','01a29217-5006-7286-ae88-b62a9194b273','{\"session_id\":\"01a29217-5028-795d-bac1-82af75c1b4a8\",\"connection\":\"sso\",\"mfa\":false}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','154ed938e7a744bd87bde622f4d6490d','c9f00676649aae0b95fac94db1440c65ba64d35a206c7ea2ac7a49902b77996b','971eea5d0c7e994fd9166f5fa1c8b497261014cb64b71f994bc91b3c5d584dd5'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',31,1797747331135,'user.signed_out','directory','directory','directory','user','01a29217-4ff2-7587-8b12-b38e608a1486','inactive@acme.example','01a29217-503c-7b1e-9155-9f3a86368d64','{\"reason\":\"deactivated\",\"sessions\":1}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','6cabc58fe32b4a9d98970d883041375b','971eea5d0c7e994fd9166f5fa1c8b497261014cb64b71f994bc91b3c5d584dd5','6f4622c4a5afa5744e03916d9e20a078b1f98d4540cc11a31b2ff7719415e541'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',32,1797747331135,'user.deactivated','directory','directory','directory','user','01a29217-4ff2-7587-8b12-b38e608a1486','inactive@acme.example','01a29217-503c-7b1e-9155-9f3a86368d64','{\"by\":\"directory\",\"old_status\":\"active\",\"new_status\":\"deactivated\",\"old_role\":\"analyst\",\"new_role\":null,\"old_roles\":[{\"role\":\"analyst\",\"scope\":null}],\"new_roles\":[]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','ad04e744adf345c79df89e8d95a21ff2','6f4622c4a5afa5744e03916d9e20a078b1f98d4540cc11a31b2ff7719415e541','1f22f57be126046872f499715f3a64c7873d204681a1b4f51d9340952ca7c7e1'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',33,1797747331170,'user.provisioned','directory','directory','directory','user','01a29217-5063-7f9f-b325-d8c23df7e339','deleted@acme.example','01a29217-505f-7fa0-b8d0-104b2ee043fd','{\"directory\":\"directory\",\"status\":\"active\",\"old_role\":null,\"new_role\":\"viewer\",\"old_roles\":[],\"new_roles\":[{\"role\":\"viewer\",\"scope\":null}]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','4f4c03e22fcd4d058e7174a2d9d29fa2','1f22f57be126046872f499715f3a64c7873d204681a1b4f51d9340952ca7c7e1','3eb9bc484a1299d75e84f1d3e05627692502bd2659cea08293e5303890119459'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',34,1797747331216,'user.linked','connection','sso','sso','user','01a29217-5063-7f9f-b325-d8c23df7e339','deleted@acme.example','01a29217-5082-7389-b19b-9aef4a125fd2','{\"connection\":\"sso\",\"by\":\"external_id\"}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\",\"subject\":\"id-deleted\"}','43913f6c763549779cbb6fcb4ab7372d','3eb9bc484a1299d75e84f1d3e05627692502bd2659cea08293e5303890119459','0c723521fc23d6fcb8a56d5c6d2649e04a858144deb10538acd752cb07b41856'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',35,1797747331216,'user.signed_in','user','01a29217-5063-7f9f-b325-d8c23df7e339','deleted@acme.example','user','01a29217-5063-7f9f-b325-d8c23df7e339','deleted@acme.example','01a29217-5082-7389-b19b-9aef4a125fd2','{\"session_id\":\"01a29217-509a-789c-b727-1f17b24a8ff5\",\"connection\":\"sso\",\"mfa\":false}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','3a00198a3ea74901b532481cfc601ded','0c723521fc23d6fcb8a56d5c6d2649e04a858144deb10538acd752cb07b41856','7830741c91e3177f6e52d61b4c058df407e0aa3b3d104e013ec1bc963ff54855'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',36,1797747331251,'user.signed_out','directory','directory','directory','user','01a29217-5063-7f9f-b325-d8c23df7e339','deleted@acme.example','01a29217-50b1-7194-8fed-e9b8938f47d5','{\"reason\":\"deactivated\",\"sessions\":1}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','ad67ac835e174ccdb32e04258ef1ed65','7830741c91e3177f6e52d61b4c058df407e0aa3b3d104e013ec1bc963ff54855','3f58086e348ce9396976b1b3390fe417036391e773558dc202e58b39a548316d'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',37,1797747331251,'user.deactivated','directory','directory','directory','user','01a29217-5063-7f9f-b325-d8c23df7e339','deleted@acme.example','01a29217-50b1-7194-8fed-e9b8938f47d5','{\"by\":\"directory\",\"old_status\":\"active\",\"new_status\":\"deactivated\",\"old_role\":\"viewer\",\"new_role\":null,\"old_roles\":[{\"role\":\"viewer\",\"scope\":null}],\"new_roles\":[]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','93d39d0ec39f4f779964f4e218bbe8a5','3f58086e348ce9396976b1b3390fe417036391e773558dc202e58b39a548316d','149b3331a62d6d707e65d04a6b8d7309b41db4dba39e11977917fb696746d9bf'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',38,1797747331251,'user.deleted','directory','directory','directory','user','01a29217-5063-7f9f-b325-d8c23df7e339','deleted@acme.example','01a29217-50b1-7194-8fed-e9b8938f47d5','{\"directory\":\"directory\"}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','abc1a155ad1a4d70a0baec6afcb309f5','149b3331a62d6d707e65d04a6b8d7309b41db4dba39e11977917fb696746d9bf','ea981bffbc584bbe7ea4136259c7ee94bc2635603df5d9f2af04ef526b0a096d'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',39,1797747331300,'user.provisioned','directory','directory','directory','user','01a29217-50e6-71a9-ad94-ef79f49e08ec','ren@acme.example','01a29217-50e0-75b7-ab0b-1e451f652ddb','{\"directory\":\"directory\",\"status\":\"active\",\"old_role\":null,\"new_role\":\"viewer\",\"old_roles\":[],\"new_roles\":[{\"role\":\"viewer\",\"scope\":null}]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','5945bb0c6d9144b08853f3f80252818b','ea981bffbc584bbe7ea4136259c7ee94bc2635603df5d9f2af04ef526b0a096d','fe6a346fd96ffbe8955f3dfce683569cd2dba7cfb8ab59c0164cf3690f429541'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',40,1797747331346,'user.linked','connection','sso','sso','user','01a29217-50e6-71a9-ad94-ef79f49e08ec','ren@acme.example','01a29217-50fc-7169-b562-1568fb2aa072','{\"connection\":\"sso\",\"by\":\"email\"}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\",\"subject\":\"ren@acme.example\"}','5de91ddae67f45328c266bd7b436ab5e','fe6a346fd96ffbe8955f3dfce683569cd2dba7cfb8ab59c0164cf3690f429541','cb22c9fbb8dde526b9f934aeb0d65f47703209bf24a6aaf85f6f3f7001744fd5'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',41,1797747331346,'user.signed_in','user','01a29217-50e6-71a9-ad94-ef79f49e08ec','ren@acme.example','user','01a29217-50e6-71a9-ad94-ef79f49e08ec','ren@acme.example','01a29217-50fc-7169-b562-1568fb2aa072','{\"session_id\":\"01a29217-511f-7531-a81d-f03f69744bae\",\"connection\":\"sso\",\"mfa\":false}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','9039141f3d914a9892f91068750d4440','cb22c9fbb8dde526b9f934aeb0d65f47703209bf24a6aaf85f6f3f7001744fd5','d315b43376f0faaf06836be6cc73913f7f3110a7b56e1b635328c900aff80d3b'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',42,1797747331390,'user.updated','directory','directory','directory','user','01a29217-50e6-71a9-ad94-ef79f49e08ec','renata@acme.example','01a29217-513b-70f8-8e72-3fdb7df0cce2','{\"old\":{\"email\":\"ren@acme.example\",\"name\":null,\"email_proved\":true},\"new\":{\"email\":\"renata@acme.example\",\"name\":null,\"email_proved\":true},\"changed\":[\"userName\"]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','6abd39834b1b49a68120b494b34e570e','d315b43376f0faaf06836be6cc73913f7f3110a7b56e1b635328c900aff80d3b','d9927b498797467cac1591496e89aad6ababcb50720d157d3658f1cc3bc081f2'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',43,1797747331410,'user.provisioned','directory','directory','directory','user','01a29217-5153-7d52-8daa-c993a0f0381b','sam@acme.example','01a29217-514f-7146-bd6f-212725b4bdd4','{\"directory\":\"directory\",\"status\":\"active\",\"old_role\":null,\"new_role\":\"viewer\",\"old_roles\":[],\"new_roles\":[{\"role\":\"viewer\",\"scope\":null}]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','7784537adfdb441f81fcc6024e7de2fd','d9927b498797467cac1591496e89aad6ababcb50720d157d3658f1cc3bc081f2','efa8b56daa0c02c1826ebb139b95e6f1efdabdf750914044dc485aa3935f3007'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',44,1797747331449,'user.linked','connection','sso','sso','user','01a29217-5153-7d52-8daa-c993a0f0381b','sam@acme.example','01a29217-5169-71fd-8e2f-392f69209d38','{\"connection\":\"sso\",\"by\":\"email\"}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\",\"subject\":\"samlp|acme|Sam@acme.example\"}','faffcc212f1c4442994eb96f8aeacbb3','efa8b56daa0c02c1826ebb139b95e6f1efdabdf750914044dc485aa3935f3007','7b5daf24bd1f9e3844e74a01ebeedb8b8ffcd30bc289ef2d4180246d9ae495d8'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',45,1797747331449,'user.signed_in','user','01a29217-5153-7d52-8daa-c993a0f0381b','sam@acme.example','user','01a29217-5153-7d52-8daa-c993a0f0381b','sam@acme.example','01a29217-5169-71fd-8e2f-392f69209d38','{\"session_id\":\"01a29217-5184-78b3-ac1e-118b86bbbd4c\",\"connection\":\"sso\",\"mfa\":false}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','8fd9a9f5f70242cd9dbc7c9877106f08','7b5daf24bd1f9e3844e74a01ebeedb8b8ffcd30bc289ef2d4180246d9ae495d8','a46e94e38d997c0c77790ca38349407b22ca1334e73344ad9d0abc6fee08aa1c'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',46,1797747331487,'user.provisioned','directory','directory','directory','user','01a29217-51a0-7a58-abd4-610cf3d5224e','linked@acme.example','01a29217-519c-78a6-9bf6-154689841325','{\"directory\":\"directory\",\"status\":\"active\",\"old_role\":null,\"new_role\":\"viewer\",\"old_roles\":[],\"new_roles\":[{\"role\":\"viewer\",\"scope\":null}]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','7ab7f66deb02458cbbd583e291313589','a46e94e38d997c0c77790ca38349407b22ca1334e73344ad9d0abc6fee08aa1c','eac0b94f9afe73557831242b876f6b358cdcd9bdc12a9d9c5c78e92620203362'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',47,1797747331505,'user.linked','key','ops','ops','user','01a29217-51a0-7a58-abd4-610cf3d5224e','linked@acme.example','01a29217-51a7-7e06-abb8-675dfb76efb6','{\"connection\":\"sso\",\"by\":\"admin\"}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\",\"subject\":\"other-name@acme.example\"}','61234c8c6d814c74b8d6e41422b9b705','eac0b94f9afe73557831242b876f6b358cdcd9bdc12a9d9c5c78e92620203362','44cd7ea2d2b5c416b3f3f616e5ae52876a41fbe11d13af28d7473bee8d50ae0d'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',48,1797747331542,'user.provisioned','connection','sso','sso','user','01a29217-51da-74b0-9950-64dbabe6285e','nia@other.example','01a29217-51c8-7b02-8ecc-fb5739dd93c1','{\"connection\":\"sso\",\"old_role\":null,\"new_role\":\"viewer\",\"old_roles\":[],\"new_roles\":[{\"role\":\"viewer\",\"scope\":null}]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\",\"subject\":\"id-nia\"}','3e62b62b163c4712a6f5ccffe6445fbe','44cd7ea2d2b5c416b3f3f616e5ae52876a41fbe11d13af28d7473bee8d50ae0d','febc46a2215e5d9a2df872470af8fbf6978fca30a0f8b93eeffdf4e7b80431e8'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',49,1797747331542,'user.signed_in','user','01a29217-51da-74b0-9950-64dbabe6285e','nia@other.example','user','01a29217-51da-74b0-9950-64dbabe6285e','nia@other.example','01a29217-51c8-7b02-8ecc-fb5739dd93c1','{\"session_id\":\"01a29217-51e5-76c5-a9ef-3def47117119\",\"connection\":\"sso\",\"mfa\":false}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','0e214631fb3b4b038a643bb57bfbdae5','febc46a2215e5d9a2df872470af8fbf6978fca30a0f8b93eeffdf4e7b80431e8','42cf7badc4a8070f081d57429d6dbae4879d2b87d6460bdebc2dc75b10bcc041'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',50,1797747331596,'user.provisioned','directory','directory','directory','user','01a29217-520e-7183-997a-45dd37813b76','nia@other.example','01a29217-5207-78b2-bda2-5d5e5d266ad4','{\"directory\":\"directory\",\"status\":\"active\",\"old_role\":null,\"new_role\":\"viewer\",\"old_roles\":[],\"new_roles\":[{\"role\":\"viewer\",\"scope\":null}]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','a3efdc0916b548ce8fc2cba7cb09088f','42cf7badc4a8070f081d57429d6dbae4879d2b87d6460bdebc2dc75b10bcc041','d5d6812b2cf4b16b538a0dfe97be299c488f9e928f71edc7b2c7abe525a13105'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',51,1797747331596,'user.namesake_found','directory','directory','directory','user','01a29217-51da-74b0-9950-64dbabe6285e','nia@other.example','01a29217-5207-78b2-bda2-5d5e5d266ad4','{\"namesake_id\":\"01a29217-520e-7183-997a-45dd37813b76\"}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','40c6acdc71744e319d8e73f472f2a03e','d5d6812b2cf4b16b538a0dfe97be299c488f9e928f71edc7b2c7abe525a13105','1193582fdd388122227147509ba9acbed5e599406cddcccd2494111387f5572b'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',52,1797747331609,'user.provisioned','directory','directory','directory','user','01a29217-521a-7fa7-b621-317066fa3b2a','ned@other.example','01a29217-5216-76cb-8fa3-6d83479e8950','{\"directory\":\"directory\",\"status\":\"active\",\"old_role\":null,\"new_role\":\"viewer\",\"old_roles\":[],\"new_roles\":[{\"role\":\"viewer\",\"scope\":null}]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','4179ac955e7e499a97ac4ba13d2f2f92','1193582fdd388122227147509ba9acbed5e599406cddcccd2494111387f5572b','b26272b630b18ea7d399275cce3a18bd4aacea5db98d77353f7b9957c8f74cd2'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',53,1797747331637,'user.provisioned','connection','sso','sso','user','01a29217-523a-79de-a75c-a2d13b6b6a21','ned@other.example','01a29217-5229-708e-8a16-65754f85a29e','{\"connection\":\"sso\",\"old_role\":null,\"new_role\":\"viewer\",\"old_roles\":[],\"new_roles\":[{\"role\":\"viewer\",\"scope\":null}]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\",\"subject\":\"id-ned\"}','d13edf09295440208b736d407b816cd4','b26272b630b18ea7d399275cce3a18bd4aacea5db98d77353f7b9957c8f74cd2','1a62785a8956a086a0c1c3debb0e6872734378b7e0904390022f4e9d2e31d6ad'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',54,1797747331637,'user.namesake_found','connection','sso','sso','user','01a29217-523a-79de-a75c-a2d13b6b6a21','ned@other.example','01a29217-5229-708e-8a16-65754f85a29e','{\"namesake_id\":\"01a29217-521a-7fa7-b621-317066fa3b2a\"}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','9147e23efa614cf498f69a70b3a3bdfb','1a62785a8956a086a0c1c3debb0e6872734378b7e0904390022f4e9d2e31d6ad','a61fba4edf989488a7e5308683b3d3009bfe5e517e415ca79564f6b859d03d14'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',55,1797747331637,'user.signed_in','user','01a29217-523a-79de-a75c-a2d13b6b6a21','ned@other.example','user','01a29217-523a-79de-a75c-a2d13b6b6a21','ned@other.example','01a29217-5229-708e-8a16-65754f85a29e','{\"session_id\":\"01a29217-5245-7052-ad50-fa9f47643f85\",\"connection\":\"sso\",\"mfa\":false}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','a00d010357644a88b0069ae1752499e4','a61fba4edf989488a7e5308683b3d3009bfe5e517e415ca79564f6b859d03d14','65c767f6f485e00cd5f3c526900f9a3f8b90e79a72a3ab24de057d1037a00fe0'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',56,1797747331680,'user.deactivated','directory','directory','directory','user','01a29217-521a-7fa7-b621-317066fa3b2a','ned@other.example','01a29217-525d-710c-a7f2-bd8b4f593085','{\"by\":\"directory\",\"old_status\":\"active\",\"new_status\":\"deactivated\",\"old_role\":\"viewer\",\"new_role\":null,\"old_roles\":[{\"role\":\"viewer\",\"scope\":null}],\"new_roles\":[]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','d9999ae30d0f4b90a2714b81b3d956ec','65c767f6f485e00cd5f3c526900f9a3f8b90e79a72a3ab24de057d1037a00fe0','51d8b9beeeff674c888fbfd66e2bbf6cb095b47e4cc99db82cabe36cdd473141'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',57,1797747331680,'user.signed_out','directory','directory','directory','user','01a29217-523a-79de-a75c-a2d13b6b6a21','ned@other.example','01a29217-525d-710c-a7f2-bd8b4f593085','{\"reason\":\"deactivated\",\"sessions\":1}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','27ac3235c7a34a4481f02b50ee7a704f','51d8b9beeeff674c888fbfd66e2bbf6cb095b47e4cc99db82cabe36cdd473141','a3fbf23be37a6b6a9f05f683f24c38c0685ff1cee20e1a7dd98e844f770ec881'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',58,1797747331680,'user.deactivated','directory','directory','directory','user','01a29217-523a-79de-a75c-a2d13b6b6a21','ned@other.example','01a29217-525d-710c-a7f2-bd8b4f593085','{\"by\":\"namesake\",\"namesake_id\":\"01a29217-521a-7fa7-b621-317066fa3b2a\",\"old_status\":\"active\",\"new_status\":\"deactivated\",\"old_role\":\"viewer\",\"new_role\":null,\"old_roles\":[{\"role\":\"viewer\",\"scope\":null}],\"new_roles\":[]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','2a59e45edaf84c1c9bf506b1d1b56a89','a3fbf23be37a6b6a9f05f683f24c38c0685ff1cee20e1a7dd98e844f770ec881','06fa02bd6be88a53c81aeff13b0a052b3721641e1502f027b504ed0c42019e14'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',59,1797747331772,'user.provisioned','connection','sso','sso','user','01a29217-52bf-7843-bf2d-55aeaa3ac793','twin@other.example','01a29217-52ad-78bd-8321-f1673a5759c6','{\"connection\":\"sso\",\"old_role\":null,\"new_role\":\"viewer\",\"old_roles\":[],\"new_roles\":[{\"role\":\"viewer\",\"scope\":null}]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\",\"subject\":\"id-twin\"}','483649df80304e2b86cbde31922594fb','06fa02bd6be88a53c81aeff13b0a052b3721641e1502f027b504ed0c42019e14','91a55e54101cb0d76135744feb11ec14570bca674b173cf0be3e315074426825'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',60,1797747331772,'user.signed_in','user','01a29217-52bf-7843-bf2d-55aeaa3ac793','twin@other.example','user','01a29217-52bf-7843-bf2d-55aeaa3ac793','twin@other.example','01a29217-52ad-78bd-8321-f1673a5759c6','{\"session_id\":\"01a29217-52c8-7b17-a331-0c0694a44aed\",\"connection\":\"sso\",\"mfa\":false}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','8d347310756c4a86bf1d803e3dfbe257','91a55e54101cb0d76135744feb11ec14570bca674b173cf0be3e315074426825','6b32bf088b550b78448a666473fd57109ace753b5e5e713ca0ebd603ef54ad53'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',61,1797747331827,'user.provisioned','connection','sso','sso','user','01a29217-52f6-74e4-b881-6c4cbb004877','twin@other.example','01a29217-52e6-7e59-b8d1-635cbb9cc948','{\"connection\":\"sso\",\"old_role\":null,\"new_role\":\"viewer\",\"old_roles\":[],\"new_roles\":[{\"role\":\"viewer\",\"scope\":null}]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\",\"subject\":\"id-otherTwin\"}','802df6c6537a41babfa3890ea6bec445','6b32bf088b550b78448a666473fd57109ace753b5e5e713ca0ebd603ef54ad53','bd6504476a6b06abeceb47105eefbc618da1876c3c485c60bf457063faa5609a'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',62,1797747331827,'user.signed_in','user','01a29217-52f6-74e4-b881-6c4cbb004877','twin@other.example','user','01a29217-52f6-74e4-b881-6c4cbb004877','twin@other.example','01a29217-52e6-7e59-b8d1-635cbb9cc948','{\"session_id\":\"01a29217-52ff-7af5-a794-3279b3c7d3a7\",\"connection\":\"sso\",\"mfa\":false}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','072e522f53b943eeac18469fea075505','bd6504476a6b06abeceb47105eefbc618da1876c3c485c60bf457063faa5609a','75c9b7ea22e725206a88a0d41411d3d31babf721238ecacf6011bc28f0dfeb62'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',63,1797747331874,'user.updated','directory','directory','directory','user','01a29217-5153-7d52-8daa-c993a0f0381b','bo@acme.example','01a29217-5320-7dfc-9749-ed8c55ae94c1','{\"old\":{\"email\":\"sam@acme.example\",\"name\":null,\"email_proved\":true},\"new\":{\"email\":\"bo@acme.example\",\"name\":null,\"email_proved\":true},\"changed\":[\"emails\"]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','9fad03bdfb6a45d3ab51e9f16976ae2b','75c9b7ea22e725206a88a0d41411d3d31babf721238ecacf6011bc28f0dfeb62','c0883d1ae922736ce1c433a9d8c0d6e8e6cafe6610dded4f44934bcfb7f6d302'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',64,1797747331910,'user.provisioned','directory','directory','directory','user','01a29217-5349-7a13-8df2-1320ba53b92a','jose@xn--bcher-kva.example','01a29217-5343-7a95-a482-781fbe89886b','{\"directory\":\"directory\",\"status\":\"active\",\"old_role\":null,\"new_role\":\"viewer\",\"old_roles\":[],\"new_roles\":[{\"role\":\"viewer\",\"scope\":null}]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','0c119b77fd344205b1b98ed38c0b2447','c0883d1ae922736ce1c433a9d8c0d6e8e6cafe6610dded4f44934bcfb7f6d302','c4b97c00344710ebf89a71a30f19f18edd2db653a6cc74398f99c10b830b354f'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',65,1797747331950,'user.provisioned','connection','sso','sso','user','01a29217-5371-749c-b04a-df42756447cb','zoe@acme.example','01a29217-535f-7c19-8adb-8e6ed051a43f','{\"connection\":\"sso\",\"old_role\":null,\"new_role\":\"policy_author\",\"old_roles\":[],\"new_roles\":[{\"role\":\"policy_author\",\"scope\":null},{\"role\":\"analyst\",\"scope\":null}]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\",\"subject\":\"id-zoe\"}','5449ec174ac74977adf27a3358f45e7a','c4b97c00344710ebf89a71a30f19f18edd2db653a6cc74398f99c10b830b354f','bed111b5c2353d8e34742d31fd4bbedceeb4efae54d48502ecf24ee32a051c36'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',66,1797747331950,'user.signed_in','user','01a29217-5371-749c-b04a-df42756447cb','zoe@acme.example','user','01a29217-5371-749c-b04a-df42756447cb','zoe@acme.example','01a29217-535f-7c19-8adb-8e6ed051a43f','{\"session_id\":\"01a29217-5379-7150-a845-150673556bb2\",\"connection\":\"sso\",\"mfa\":false}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','ddeeb89d20314162940d809a5d0ef233','bed111b5c2353d8e34742d31fd4bbedceeb4efae54d48502ecf24ee32a051c36','ec6e96df8e499dd742b68e9e223f14ede4b27cf5a3ff4d2f0ea77b7bf9683673'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',67,1797747331984,'user.provisioned','directory','second','second','user','01a29217-5393-7ca8-8841-6a1205a184c2','sec@acme.example','01a29217-538b-7b52-80c5-f37c7fef0bb5','{\"directory\":\"second\",\"status\":\"active\",\"old_role\":null,\"new_role\":\"viewer\",\"old_roles\":[],\"new_roles\":[{\"role\":\"viewer\",\"scope\":null}]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','73e9fb63bb1d4f269c64195f92437713','ec6e96df8e499dd742b68e9e223f14ede4b27cf5a3ff4d2f0ea77b7bf9683673','0f168841c543f3aea1b37e935e5f8246167615468c7c21b535afc3cdd78531e0'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',68,1797747332004,'directory.created','key','ops','ops','directory','off','off','01a29217-5399-791a-9911-e5969fb79739','{\"new\":{\"name\":\"off\",\"connection\":null,\"status\":\"active\"}}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','52528959d3db4429b6e167e960a6b6c3','0f168841c543f3aea1b37e935e5f8246167615468c7c21b535afc3cdd78531e0','9a6c6d35d35a60c3fc58a1dacd3767aed3fe25c5de27a492ffa8acbb216560c1'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',69,1797747332004,'directory.credential_created','key','ops','ops','directory','off','off','01a29217-5399-791a-9911-e5969fb79739','{\"credential\":\"01a29217-53aa-763e-81a9-633f55d960ce\",\"kind\":\"token\"}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','32916510c73846c2879e81d7c54372b0','9a6c6d35d35a60c3fc58a1dacd3767aed3fe25c5de27a492ffa8acbb216560c1','a74a85675ec3c39f01f1f22859d443fcd1dc40c60425139eb46491a6278ce06b'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',70,1797747332023,'directory.created','key','ops','ops','directory','gone','gone','01a29217-53b5-7a7e-a471-ec93153ce7c4','{\"new\":{\"name\":\"gone\",\"connection\":null,\"status\":\"active\"}}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','58b62c6ba39040a99d313a0d6ca5274b','a74a85675ec3c39f01f1f22859d443fcd1dc40c60425139eb46491a6278ce06b','36aa614c0b873ef13258b9aa8372938abef774876c8b73057c5b34c5c8884c8d'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',71,1797747332023,'directory.credential_created','key','ops','ops','directory','gone','gone','01a29217-53b5-7a7e-a471-ec93153ce7c4','{\"credential\":\"01a29217-53bb-781f-9a50-5b0d7e50827e\",\"kind\":\"token\"}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','603b75eb62dd40edbafd45d732f5ead7','36aa614c0b873ef13258b9aa8372938abef774876c8b73057c5b34c5c8884c8d','60f28503293b0ae59fe8438de0dddf8169977bca6c782aa1e9d8496498c42840'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',72,1797747332040,'user.provisioned','directory','off','off','user','01a29217-53c9-78fb-86d3-4eecd1b7317d','off@acme.example','01a29217-53c6-747d-b1b9-493e2ccce851','{\"directory\":\"off\",\"status\":\"active\",\"old_role\":null,\"new_role\":\"policy_author\",\"old_roles\":[],\"new_roles\":[{\"role\":\"policy_author\",\"scope\":null}]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','905da747f83b4c808f940c576d24b04e','60f28503293b0ae59fe8438de0dddf8169977bca6c782aa1e9d8496498c42840','b62763e414c96165f4697c199c0abe4c2aa354ffedcbcb285e5ae046962b8175'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',73,1797747332052,'user.provisioned','directory','gone','gone','user','01a29217-53d5-7738-af2c-d634b7eeb417','left@acme.example','01a29217-53d2-769f-8322-3b8eaf8f2f91','{\"directory\":\"gone\",\"status\":\"active\",\"old_role\":null,\"new_role\":\"viewer\",\"old_roles\":[],\"new_roles\":[{\"role\":\"viewer\",\"scope\":null}]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','1c5bcd3f7cb4434fa9d6bc916ce2f210','b62763e414c96165f4697c199c0abe4c2aa354ffedcbcb285e5ae046962b8175','0af0e2bf9baaaa62200937d66f8848171930c1a7fe21de6e15c4c55300985979'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',74,1797747332061,'group.created','directory','directory','directory','group','01a29217-53dd-77ed-9f84-38c0ee2c5cc8','Admins','01a29217-53db-7a33-9b13-000707806695','{\"old\":null,\"new\":{\"name\":\"Admins\",\"external_id\":null,\"directory\":\"directory\"}}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','7355845b75524239913ff029ff0a14de','0af0e2bf9baaaa62200937d66f8848171930c1a7fe21de6e15c4c55300985979','df9ac4cc884e4ba045571a9773b589fa4933674b02690290d5c31e1e24d1a225'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',75,1797747332061,'group.members_added','directory','directory','directory','group','01a29217-53dd-77ed-9f84-38c0ee2c5cc8','Admins','01a29217-53db-7a33-9b13-000707806695','{\"user_ids\":[\"01a29217-4e1e-725d-9ea6-81d013dfbb61\",\"01a29217-50e6-71a9-ad94-ef79f49e08ec\",\"01a29217-4ff2-7587-8b12-b38e608a1486\"]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','064668126d6b49ceb9d8054623b3daa2','df9ac4cc884e4ba045571a9773b589fa4933674b02690290d5c31e1e24d1a225','fbe734f9ab31e07c3012d42720289d882867a33dd915e682e9a8121f23662e19'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',76,1797747332061,'user.role_changed','directory','directory','directory','user','01a29217-4e1e-725d-9ea6-81d013dfbb61','Ada@acme.example','01a29217-53db-7a33-9b13-000707806695','{\"old_role\":\"policy_author\",\"new_role\":\"admin\",\"old_roles\":[{\"role\":\"policy_author\",\"scope\":null},{\"role\":\"analyst\",\"scope\":null}],\"new_roles\":[{\"role\":\"admin\",\"scope\":null},{\"role\":\"policy_author\",\"scope\":null},{\"role\":\"analyst\",\"scope\":null}],\"cause\":{\"type\":\"group\",\"id\":\"01a29217-53dd-77ed-9f84-38c0ee2c5cc8\",\"label\":\"Admins\"}}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','336b000bfb1944c7a78169dcb44acda3','fbe734f9ab31e07c3012d42720289d882867a33dd915e682e9a8121f23662e19','3e773d640354e552361d3cb58538a0cd0ece4607670d60e3a4086fe287d6366c'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',77,1797747332061,'user.role_changed','directory','directory','directory','user','01a29217-50e6-71a9-ad94-ef79f49e08ec','renata@acme.example','01a29217-53db-7a33-9b13-000707806695','{\"old_role\":\"viewer\",\"new_role\":\"admin\",\"old_roles\":[{\"role\":\"viewer\",\"scope\":null}],\"new_roles\":[{\"role\":\"admin\",\"scope\":null}],\"cause\":{\"type\":\"group\",\"id\":\"01a29217-53dd-77ed-9f84-38c0ee2c5cc8\",\"label\":\"Admins\"}}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','f99a1fa18b0d4826a5d9f54ae4ee5234','3e773d640354e552361d3cb58538a0cd0ece4607670d60e3a4086fe287d6366c','424df43d69783bca303981b42c62c86732ee3cc8c3737a9c73f19953e2080869'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',78,1797747332092,'group.created','directory','directory','directory','group','01a29217-53fc-76e3-a3fc-a3dd8d96e9ff','Café','01a29217-53f7-70b8-b22c-323fa4306198','{\"old\":null,\"new\":{\"name\":\"Café\",\"external_id\":\"É-1\",\"directory\":\"directory\"}}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','53f5a8b6790044c789b89035c9560ada','424df43d69783bca303981b42c62c86732ee3cc8c3737a9c73f19953e2080869','014f68e42ad0683f3dbb0536573b5e4be460052da8cdd378a8a4e700f3fb592d'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',79,1797747332092,'group.members_added','directory','directory','directory','group','01a29217-53fc-76e3-a3fc-a3dd8d96e9ff','Café','01a29217-53f7-70b8-b22c-323fa4306198','{\"user_ids\":[\"01a29217-5349-7a13-8df2-1320ba53b92a\"]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','7b8d77dc3dd645929ad7c0c99b8c9556','014f68e42ad0683f3dbb0536573b5e4be460052da8cdd378a8a4e700f3fb592d','3bb9c47e7570a288c402c275c395657dfe2fd441a6cee162ca22345f0f9dfede'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',80,1797747332092,'user.role_changed','directory','directory','directory','user','01a29217-5349-7a13-8df2-1320ba53b92a','jose@xn--bcher-kva.example','01a29217-53f7-70b8-b22c-323fa4306198','{\"old_role\":\"viewer\",\"new_role\":\"analyst\",\"old_roles\":[{\"role\":\"viewer\",\"scope\":null}],\"new_roles\":[{\"role\":\"analyst\",\"scope\":null}],\"cause\":{\"type\":\"group\",\"id\":\"01a29217-53fc-76e3-a3fc-a3dd8d96e9ff\",\"label\":\"Café\"}}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','355207cbfbb54e0c94b81986eca88d67','3bb9c47e7570a288c402c275c395657dfe2fd441a6cee162ca22345f0f9dfede','239b9f92b6bdaccd1a9af9ff1aae54d71890b1c549ae0891f763f911e6e66f53'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',81,1797747332115,'group.created','directory','second','second','group','01a29217-5414-7f22-95c7-718ff39de4a7','Authors','01a29217-5411-7337-9209-168760bc41bc','{\"old\":null,\"new\":{\"name\":\"Authors\",\"external_id\":null,\"directory\":\"second\"}}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','85c55e77f8b945e2b4e618c588bca3e1','239b9f92b6bdaccd1a9af9ff1aae54d71890b1c549ae0891f763f911e6e66f53','d92981c734b8a260a1bbf0f98b2b3f351acde7cb8612c721c28fd72f4ce921fd'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',82,1797747332115,'group.members_added','directory','second','second','group','01a29217-5414-7f22-95c7-718ff39de4a7','Authors','01a29217-5411-7337-9209-168760bc41bc','{\"user_ids\":[\"01a29217-5393-7ca8-8841-6a1205a184c2\",\"01a29217-4f49-73e9-a4e5-bd25de4b60ca\"]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','c8cc03f5e6b140059786a251a323ada7','d92981c734b8a260a1bbf0f98b2b3f351acde7cb8612c721c28fd72f4ce921fd','c2cda345f4038c605692e2b58137a72b3505a674e17cc74a4b1673d5e34ff9b8'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',83,1797747332115,'user.role_changed','directory','second','second','user','01a29217-4f49-73e9-a4e5-bd25de4b60ca','cy@acme.example','01a29217-5411-7337-9209-168760bc41bc','{\"old_role\":\"viewer\",\"new_role\":\"policy_author\",\"old_roles\":[{\"role\":\"viewer\",\"scope\":null}],\"new_roles\":[{\"role\":\"policy_author\",\"scope\":null}],\"cause\":{\"type\":\"group\",\"id\":\"01a29217-5414-7f22-95c7-718ff39de4a7\",\"label\":\"Authors\"}}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','ec8203ae1f5c4d778e8a55c6e227313f','c2cda345f4038c605692e2b58137a72b3505a674e17cc74a4b1673d5e34ff9b8','da0fdb18c8b34623ecf95937147ec4c823c9d144cc9cadee58207706b1e5058c'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',84,1797747332115,'user.role_changed','directory','second','second','user','01a29217-5393-7ca8-8841-6a1205a184c2','sec@acme.example','01a29217-5411-7337-9209-168760bc41bc','{\"old_role\":\"viewer\",\"new_role\":\"policy_author\",\"old_roles\":[{\"role\":\"viewer\",\"scope\":null}],\"new_roles\":[{\"role\":\"policy_author\",\"scope\":null}],\"cause\":{\"type\":\"group\",\"id\":\"01a29217-5414-7f22-95c7-718ff39de4a7\",\"label\":\"Authors\"}}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','ce73b18dfd304e098bd32897aeb09361','da0fdb18c8b34623ecf95937147ec4c823c9d144cc9cadee58207706b1e5058c','99fd939a148b3966a56889060bad14b9db8c88bdf7b40d4ad998dafd71f43d9a'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',85,1797747332142,'group.created','directory','gone','gone','group','01a29217-542e-7f21-82cf-4414fa0a5128','Legacy','01a29217-542b-78d1-8322-d86dcd64dcf8','{\"old\":null,\"new\":{\"name\":\"Legacy\",\"external_id\":null,\"directory\":\"gone\"}}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','fedbeb0ec6114c5297f089c55962599b','99fd939a148b3966a56889060bad14b9db8c88bdf7b40d4ad998dafd71f43d9a','3811f586855ae52b72a933258d69e0bab711eccf18b522494397cb51a993d496'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',86,1797747332142,'group.members_added','directory','gone','gone','group','01a29217-542e-7f21-82cf-4414fa0a5128','Legacy','01a29217-542b-78d1-8322-d86dcd64dcf8','{\"user_ids\":[\"01a29217-53d5-7738-af2c-d634b7eeb417\"]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','01c1eb831a7c4017984b2f30888efd29','3811f586855ae52b72a933258d69e0bab711eccf18b522494397cb51a993d496','2513517e5f2fe7e258c553bd3b0d61a6d95efa777f5d5b3dd466d83f5558ff25'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',87,1797747332142,'user.role_changed','directory','gone','gone','user','01a29217-53d5-7738-af2c-d634b7eeb417','left@acme.example','01a29217-542b-78d1-8322-d86dcd64dcf8','{\"old_role\":\"viewer\",\"new_role\":\"analyst\",\"old_roles\":[{\"role\":\"viewer\",\"scope\":null}],\"new_roles\":[{\"role\":\"analyst\",\"scope\":null}],\"cause\":{\"type\":\"group\",\"id\":\"01a29217-542e-7f21-82cf-4414fa0a5128\",\"label\":\"Legacy\"}}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','6e4a1c8507f440cfb93d47c5b1743dae','2513517e5f2fe7e258c553bd3b0d61a6d95efa777f5d5b3dd466d83f5558ff25','d2a536fa1edc62538fac2d224f198f104ad911a933811fbb09fc8380959ce028'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',88,1797747332162,'directory.updated','key','ops','ops','directory','off','off','01a29217-543a-7855-854a-5aeb325ab98a','{\"old\":{\"name\":\"off\",\"connection\":null,\"status\":\"active\"},\"new\":{\"name\":\"off\",\"connection\":null,\"status\":\"disabled\"}}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','4b17d327317c46d6b96129f0ff0252a4','d2a536fa1edc62538fac2d224f198f104ad911a933811fbb09fc8380959ce028','cafac49ce086106b8ad1e19df79c2112ebc6a8fd7c29be34f1de9e4f8eee9dcd'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',89,1797747332200,'directory.deleted','key','ops','ops','directory','gone','gone','01a29217-5461-7a55-9048-35ae0eccb7cf','{\"old\":{\"name\":\"gone\",\"connection\":null,\"status\":\"active\"}}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','14fe86a468d243e99c8de6003fc8540b','cafac49ce086106b8ad1e19df79c2112ebc6a8fd7c29be34f1de9e4f8eee9dcd','77ce8dc1ba6e4f27a4fbc66aab927224418492466da93f8b11d351ba667ecd47'),
('01a29217-4d3a-7c89-8062-5b9d890f34c1',1,1797747330371,'tenant.created','config','config','Config file','tenant','01a29217-4d3a-7c89-8062-5b9d890f34c1','globex',NULL,'{\"role_set\":\"ladder\",\"new\":{\"name\":\"globex\",\"default_role\":\"viewer\",\"just_in_time\":true,\"invite_hours\":72,\"seat_limit\":null,\"require_mfa\":\"local_accounts\",\"enforce_sso\":false,\"break_glass\":[]}}','{}','176623dcbf554c0aade77a4b3981d316','0000000000000000000000000000000000000000000000000000000000000000','dcf55c64c891764795f168040dfc97e5609d43a21b62aace04aa6e82bcb6ceed'),
('01a29217-4d3a-7c89-8062-5b9d890f34c1',2,1797747330371,'domain.verified','config','config','Config file','domain','globex.example','globex.example',NULL,'{}','{}','b02367724ddd43718b9eda1afdc1326e','dcf55c64c891764795f168040dfc97e5609d43a21b62aace04aa6e82bcb6ceed','fcdcc9038b72e8ee14bc5253dabb4de955ae342b9a58d14fc7d7a3c8defaf890'),
('01a29217-4d3a-7c89-8062-5b9d890f34c1',3,1797747330371,'connection.created','config','config','Config file','connection','sso','sso',NULL,'{\"new\":{\"id\":\"sso\",\"allowed_domains\":[],\"allowed_roles\":[],\"mfa_values\":[],\"protocol\":\"oidc\",\"issuer\":\"http://127.0.0.1:42845\",\"client_id\":\"rolegate\"},\"secret_changed\":true}','{}','e476aa601cf2420796ddef477add2e43','fcdcc9038b72e8ee14bc5253dabb4de955ae342b9a58d14fc7d7a3c8defaf890','ca6a3df6cd3115eb8375f66ce79f29e5ad2294bf028a04a6df56f4aa975a0e4c'),
('01a29217-4d3a-7c89-8062-5b9d890f34c1',4,1797747330371,'directory.created','config','config','Config file','directory','directory','directory',NULL,'{\"new\":{\"name\":\"directory\",\"connection\":\"sso\",\"status\":\"active\"}}','{}','b8e4bf1f4c7946808b17e83a0516817c','ca6a3df6cd3115eb8375f66ce79f29e5ad2294bf028a04a6df56f4aa975a0e4c','87891fbef06cb1c334762363e8d4067097f8bbf4439b7cb022dbb7d752e652a5'),
('01a29217-4d3a-7c89-8062-5b9d890f34c1',5,1797747330371,'directory.credential_created','config','config','Config file','directory','directory','directory',NULL,'{\"credential\":\"01a29217-4d5d-7969-a76d-0c9100e98311\",\"kind\":\"token\"}','{}','702c9fc4e7b44c7f918d49fc57f37b66','87891fbef06cb1c334762363e8d4067097f8bbf4439b7cb022dbb7d752e652a5','487f1a8e0765dfe36b1fbde05fd01c5120672fc2539f1b909974d81cbf4bf84e'),
('01a29217-4d3a-7c89-8062-5b9d890f34c1',6,1797747330371,'rule.created','config','config','Config file','rule','file-c95c36d4ff08d8ef010b93f6','group Admins gives admin',NULL,'{\"new\":{\"group\":\"Admins\",\"id\":\"file-c95c36d4ff08d8ef010b93f6\",\"role\":\"admin\",\"scope\":null,\"connection\":null}}','{}','abdd18e1f64b498b941d77bdce53dacc','487f1a8e0765dfe36b1fbde05fd01c5120672fc2539f1b909974d81cbf4bf84e','42bdd4c428ea759a6994651aecb88798531e520e8619b6304ee17b2af5b0002e'),
('01a29217-4d3a-7c89-8062-5b9d890f34c1',7,1797747330371,'key.created','config','config','Config file','key','ops','ops',NULL,'{\"role\":\"admin\"}','{}','6d661994fd524fe18d40f1c7307e3fd7','42bdd4c428ea759a6994651aecb88798531e520e8619b6304ee17b2af5b0002e','837c40d18782c7732e016461324b2eabb9fab6e189f67b9da4eafae47b9400c1'),
('01a29217-4d3a-7c89-8062-5b9d890f34c1',8,1797747332220,'user.provisioned','directory','directory','directory','user','01a29217-547f-7219-8260-debc999772f3','twin@other.example','01a29217-5473-7c5c-af76-160b15fd19e9','{\"directory\":\"directory\",\"status\":\"active\",\"old_role\":null,\"new_role\":\"viewer\",\"old_roles\":[],\"new_roles\":[{\"role\":\"viewer\",\"scope\":null}]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','d3c3e7f45d5249d2ae4849b461c351b3','837c40d18782c7732e016461324b2eabb9fab6e189f67b9da4eafae47b9400c1','88127bfa6bc7bb84f971ef9abaf349440fe216de4ec8a16e672e0ee7933bb448');
CREATE TABLE `claimed_groups` (
  `tenant_id` varchar(36) NOT NULL,
  `user_id` varchar(36) NOT NULL,
  `connection_id` varchar(63) NOT NULL,
  `name_key` varchar(512) NOT NULL,
  `name` varchar(512) NOT NULL,
  PRIMARY KEY (`tenant_id`,`user_id`,`connection_id`,`name_key`),
  KEY `claimed_groups_by_name_key` (`tenant_id`,`name_key`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
INSERT INTO `claimed_groups` VALUES
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4f02-7018-adf9-56514c4e1b12','sso','authors','Authors'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-5371-749c-b04a-df42756447cb','sso','café','Café'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-5371-749c-b04a-df42756447cb','sso','thé','Thé'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-5371-749c-b04a-df42756447cb','sso','thé','Thé');
CREATE TABLE `connections` (
  `tenant_id` varchar(36) NOT NULL,
  `id` varchar(63) NOT NULL,
  `version` bigint(20) NOT NULL,
  `status` varchar(16) NOT NULL,
  `source` varchar(8) NOT NULL,
  `allowed_roles` mediumtext NOT NULL,
  `settings` mediumtext NOT NULL,
  `client_secret` mediumtext DEFAULT NULL,
  `created_at` bigint(20) NOT NULL,
  `worked_at` bigint(20) DEFAULT NULL,
  PRIMARY KEY (`tenant_id`,`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
INSERT INTO `connections` VALUES
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','sso',276455971790977,'active','file','[\"analyst\",\"policy_author\"]','{\"id\":\"sso\",\"allowed_domains\":[],\"role_attribute\":\"app_roles\",\"allowed_roles\":[\"analyst\",\"policy_author\"],\"mfa_values\":[],\"protocol\":\"oidc\",\"issuer\":\"http://127.0.0.1:42845\",\"client_id\":\"rolegate\"}','3f5e760aaef7.ZYps8w-nty43OOpg.kEm5-ynOVtvhd4uB5s11fULhJJkS2Q.812wwYdavCvBYvUtZaboAg',1797747330368,1797747330696),
('01a29217-4d3a-7c89-8062-5b9d890f34c1','sso',172880762797075,'active','file','[]','{\"id\":\"sso\",\"allowed_domains\":[],\"allowed_roles\":[],\"mfa_values\":[],\"protocol\":\"oidc\",\"issuer\":\"http://127.0.0.1:42845\",\"client_id\":\"rolegate\"}','3f5e760aaef7.H50uu_RMqJViHIr6.wW01ylpyTeom2mrRui-GU9zzK2NaKg.n_XzMIZy8PKdUz2KDNfp4A',1797747330371,NULL);
CREATE TABLE `cookie_records` (
  `id` varchar(64) NOT NULL,
  `expires_at` bigint(20) NOT NULL,
  `data` mediumtext NOT NULL,
  PRIMARY KEY (`id`),
  KEY `cookie_records_by_expires_at` (`expires_at`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
INSERT INTO `cookie_records` VALUES
('03d34d3164ea4af90ec47ad42f725de9d1ba7d68646350e717eadf2c00110898',4102444800000,'{\"cookie\":{\"originalMaxAge\":86400000,\"expires\":\"2026-12-21T06:15:31.003Z\",\"secure\":false,\"httpOnly\":true,\"path\":\"/\",\"sameSite\":\"lax\"},\"session_id\":\"01a29217-4fb6-73c8-b704-176e775f999b\"}'),
('14ad5f65b4aa69a6ae01a6d7214d367d05a487cb1b4a059f3622b35101cf9092',4102444800000,'{\"cookie\":{\"originalMaxAge\":86400000,\"expires\":\"2026-12-21T06:15:31.660Z\",\"secure\":false,\"httpOnly\":true,\"path\":\"/\",\"sameSite\":\"lax\"},\"session_id\":\"01a29217-5245-7052-ad50-fa9f47643f85\"}'),
('24ca68576a3cbdd93e27426b4b859bda473d8f6163a4d2490d9d63995b3e56fa',4102444800000,'{\"cookie\":{\"originalMaxAge\":86400000,\"expires\":\"2026-12-21T06:15:31.117Z\",\"secure\":false,\"httpOnly\":true,\"path\":\"/\",\"sameSite\":\"lax\"},\"session_id\":\"01a29217-5028-795d-bac1-82af75c1b4a8\"}'),
('58118bf56d70f2af286f2ef782f73cd5f768286bf4b559136f127f6d5cb71abe',4102444800000,'{\"cookie\":{\"originalMaxAge\":86400000,\"expires\":\"2026-12-21T06:15:30.744Z\",\"secure\":false,\"httpOnly\":true,\"path\":\"/\",\"sameSite\":\"lax\"},\"session_id\":\"01a29217-4eaf-7b1e-a273-daaf510faf45\"}'),
('66aff3bead77640ae1baa3aba81a6958883bf4fbe8a08e55e112d96a495ae19d',4102444800000,'{\"cookie\":{\"originalMaxAge\":86400000,\"expires\":\"2026-12-21T06:15:31.366Z\",\"secure\":false,\"httpOnly\":true,\"path\":\"/\",\"sameSite\":\"lax\"},\"session_id\":\"01a29217-511f-7531-a81d-f03f69744bae\"}'),
('74e4ab879505691e2e35d99907d54a856c1d2198529c93cdd536eb3f589f87bd',4102444800000,'{\"cookie\":{\"originalMaxAge\":86400000,\"expires\":\"2026-12-21T06:15:30.904Z\",\"secure\":false,\"httpOnly\":true,\"path\":\"/\",\"sameSite\":\"lax\"},\"session_id\":\"01a29217-4f51-70ec-9042-dfbfb8ddce46\"}'),
('ae05abd0770d20d4e91662b2b701e4eb477f8eef9fff434ea90c4423b42d2a43',4102444800000,'{\"cookie\":{\"originalMaxAge\":86400000,\"expires\":\"2026-12-21T06:15:31.965Z\",\"secure\":false,\"httpOnly\":true,\"path\":\"/\",\"sameSite\":\"lax\"},\"session_id\":\"01a29217-5379-7150-a845-150673556bb2\"}'),
('b05baf92902029e37fb1cebbc544ffffd09193c564fc034bf64ff68331586212',4102444800000,'{\"cookie\":{\"originalMaxAge\":86400000,\"expires\":\"2026-12-21T06:15:31.231Z\",\"secure\":false,\"httpOnly\":true,\"path\":\"/\",\"sameSite\":\"lax\"},\"session_id\":\"01a29217-509a-789c-b727-1f17b24a8ff5\"}'),
('b8d0ae519ffb0b7578e55724b6ada34e0d976669fa65092301cf29b519b35e7e',4102444800000,'{\"cookie\":{\"originalMaxAge\":86400000,\"expires\":\"2026-12-21T06:15:31.568Z\",\"secure\":false,\"httpOnly\":true,\"path\":\"/\",\"sameSite\":\"lax\"},\"session_id\":\"01a29217-51e5-76c5-a9ef-3def47117119\"}'),
('d244422f285e378d979c2ef29a30dcfd5d2eb50398e5b412de61954614e10cd1',4102444800000,'{\"cookie\":{\"originalMaxAge\":86400000,\"expires\":\"2026-12-21T06:15:31.788Z\",\"secure\":false,\"httpOnly\":true,\"path\":\"/\",\"sameSite\":\"lax\"},\"session_id\":\"01a29217-52c8-7b17-a331-0c0694a44aed\"}'),
('d4d907b9e35b4c235f4a41cd4ecfd66f5e1d1c8d2b5518ee1dd5701a01053f49',4102444800000,'{\"cookie\":{\"originalMaxAge\":86400000,\"expires\":\"2026-12-21T06:15:30.836Z\",\"secure\":false,\"httpOnly\":true,\"path\":\"/\",\"sameSite\":\"lax\"},\"session_id\":\"01a29217-4f0e-777b-97dc-fe1f2e9ce3ad\"}'),
('dd5207fb52cf2df474634ef43468c8adbc99b8ef57e3b3601af281be6d548cf0',4102444800000,'{\"cookie\":{\"originalMaxAge\":86400000,\"expires\":\"2026-12-21T06:15:31.845Z\",\"secure\":false,\"httpOnly\":true,\"path\":\"/\",\"sameSite\":\"lax\"},\"session_id\":\"01a29217-52ff-7af5-a794-3279b3c7d3a7\"}'),
('f74428c79d7e49ebc0c8946bb53c123535eb44a4f6f7f978bd15d026963f98f6',4102444800000,'{\"cookie\":{\"originalMaxAge\":86400000,\"expires\":\"2026-12-21T06:15:31.466Z\",\"secure\":false,\"httpOnly\":true,\"path\":\"/\",\"sameSite\":\"lax\"},\"session_id\":\"01a29217-5184-78b3-ac1e-118b86bbbd4c\"}');
CREATE TABLE `custom_roles` (
  `tenant_id` varchar(36) NOT NULL,
  `id` varchar(63) NOT NULL,
  `definition` mediumtext NOT NULL,
  PRIMARY KEY (`tenant_id`,`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
CREATE TABLE `directories` (
  `tenant_id` varchar(36) NOT NULL,
  `id` varchar(63) NOT NULL,
  `name` varchar(200) NOT NULL,
  `connection_id` varchar(63) DEFAULT NULL,
  `status` varchar(16) NOT NULL,
  `source` varchar(8) NOT NULL,
  `created_at` bigint(20) NOT NULL,
  PRIMARY KEY (`tenant_id`,`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
INSERT INTO `directories` VALUES
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','directory','directory','sso','active','file',1797747330368),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','off','off',NULL,'disabled','api',1797747332004),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','second','second',NULL,'active','file',1797747330368),
('01a29217-4d3a-7c89-8062-5b9d890f34c1','directory','directory','sso','active','file',1797747330371);
CREATE TABLE `directory_credentials` (
  `tenant_id` varchar(36) NOT NULL,
  `directory_id` varchar(63) NOT NULL,
  `id` varchar(36) NOT NULL,
  `kind` varchar(16) NOT NULL,
  `secret_hash` varchar(64) NOT NULL,
  `parent_id` varchar(36) DEFAULT NULL,
  `created_at` bigint(20) NOT NULL,
  `expires_at` bigint(20) DEFAULT NULL,
  PRIMARY KEY (`tenant_id`,`directory_id`,`id`),
  UNIQUE KEY `directory_credentials_by_secret_hash` (`secret_hash`),
  KEY `directory_credentials_by_expires_at` (`expires_at`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
INSERT INTO `directory_credentials` VALUES
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','directory','01a29217-4d5f-7ee4-af54-21b571970e61','token','ef82f15a7ef6c985044127cee96e2bec4be2cf3af3764fe06d882141ce27e067',NULL,1797747330368,NULL),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','off','01a29217-53aa-763e-81a9-633f55d960ce','token','c0f8dc729dbac0b11b8cb7c2e29bbda816295942fd1d7cdc74d41bcceddd51c3',NULL,1797747332004,NULL),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','second','01a29217-4d60-7ae2-9563-a7cbfa8279aa','token','0c059575f43bed4f42ddde3ebc235e75f46be0224c01c5a51f87558e674caf45',NULL,1797747330368,NULL),
('01a29217-4d3a-7c89-8062-5b9d890f34c1','directory','01a29217-4d5d-7969-a76d-0c9100e98311','token','be04889c7f0fa9c57e33e49b3171e05220c9e137c2b6dd9eba29d803377ba756',NULL,1797747330371,NULL);
CREATE TABLE `directory_groups` (
  `tenant_id` varchar(36) NOT NULL,
  `id` varchar(36) NOT NULL,
  `directory_id` varchar(63) NOT NULL,
  `name` varchar(512) NOT NULL,
  `name_key` varchar(512) NOT NULL,
  `external_id` varchar(255) DEFAULT NULL,
  `external_id_key` varchar(255) DEFAULT NULL,
  `revision` bigint(20) NOT NULL,
  `created_at` bigint(20) NOT NULL,
  `updated_at` bigint(20) NOT NULL,
  PRIMARY KEY (`tenant_id`,`id`),
  UNIQUE KEY `directory_groups_by_name_key` (`tenant_id`,`name_key`),
  KEY `directory_groups_by_external_id_key` (`tenant_id`,`external_id_key`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
INSERT INTO `directory_groups` VALUES
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-53dd-77ed-9f84-38c0ee2c5cc8','directory','Admins','admins',NULL,NULL,1,1797747332061,1797747332061),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-53fc-76e3-a3fc-a3dd8d96e9ff','directory','Café','café','É-1','é-1',1,1797747332092,1797747332092),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-5414-7f22-95c7-718ff39de4a7','second','Authors','authors',NULL,NULL,1,1797747332115,1797747332115),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-542e-7f21-82cf-4414fa0a5128','gone','Legacy','legacy',NULL,NULL,1,1797747332142,1797747332142);
CREATE TABLE `directory_requests` (
  `tenant_id` varchar(36) NOT NULL,
  `directory_id` varchar(63) NOT NULL,
  `id` varchar(36) NOT NULL,
  `method` varchar(16) NOT NULL,
  `path` varchar(500) NOT NULL,
  `status` bigint(20) NOT NULL,
  `problem` tinyint(1) NOT NULL,
  `detail` varchar(1000) DEFAULT NULL,
  `user_agent` varchar(255) DEFAULT NULL,
  `milliseconds` bigint(20) NOT NULL,
  `created_at` bigint(20) NOT NULL,
  PRIMARY KEY (`tenant_id`,`directory_id`,`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
CREATE TABLE `directory_users` (
  `tenant_id` varchar(36) NOT NULL,
  `user_id` varchar(36) NOT NULL,
  `user_name_key` varchar(255) NOT NULL,
  `external_id` varchar(255) DEFAULT NULL,
  `revision` bigint(20) NOT NULL,
  `created_at` bigint(20) NOT NULL,
  `updated_at` bigint(20) NOT NULL,
  `roles` mediumtext NOT NULL,
  `attributes` mediumtext NOT NULL,
  `resource` mediumtext NOT NULL,
  PRIMARY KEY (`tenant_id`,`user_id`),
  UNIQUE KEY `directory_users_by_user_name_key` (`tenant_id`,`user_name_key`),
  KEY `directory_users_by_external_id` (`tenant_id`,`external_id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
INSERT INTO `directory_users` VALUES
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4e1e-725d-9ea6-81d013dfbb61','ada@acme.example','id-ada',1797747330588,1797747330588,1797747330588,'[\"analyst\"]','{\"urn:ietf:params:scim:schemas:core:2.0:user:username\":[\"ada@acme.example\"],\"username\":[\"ada@acme.example\"],\"urn:ietf:params:scim:schemas:core:2.0:user:externalid\":[\"id-ada\"],\"externalid\":[\"id-ada\"],\"urn:ietf:params:scim:schemas:core:2.0:user:name.givenname\":[\"Ada\"],\"name.givenname\":[\"Ada\"],\"urn:ietf:params:scim:schemas:core:2.0:user:name.familyname\":[\"King\"],\"name.familyname\":[\"King\"],\"urn:ietf:params:scim:schemas:core:2.0:user:displayname\":[\"Ada King\"],\"displayname\":[\"Ada King\"],\"urn:ietf:params:scim:schemas:core:2.0:user:title\":[\"Counsel\"],\"title\":[\"Counsel\"],\"urn:ietf:params:scim:schemas:core:2.0:user:roles.value\":[\"analyst\"],\"roles.value\":[\"analyst\"],\"urn:ietf:params:scim:schemas:core:2.0:user:roles\":[\"analyst\"],\"roles\":[\"analyst\"],\"urn:ietf:params:scim:schemas:extension:enterprise:2.0:user:department\":[\"Legal\"],\"department\":[\"Legal\"]}','{\"userName\":\"ada@acme.example\",\"active\":true,\"externalId\":\"id-ada\",\"name\":{\"givenName\":\"Ada\",\"familyName\":\"King\"},\"displayName\":\"Ada King\",\"title\":\"Counsel\",\"roles\":[{\"value\":\"analyst\"}],\"urn:ietf:params:scim:schemas:extension:enterprise:2.0:User\":{\"department\":\"Legal\"},\"emails\":[{\"value\":\"Ada@acme.example\",\"type\":\"work\",\"primary\":true}]}'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4f49-73e9-a4e5-bd25de4b60ca','cy@acme.example',NULL,1797747330925,1797747330925,1797747330925,'[]','{\"urn:ietf:params:scim:schemas:core:2.0:user:username\":[\"cy@acme.example\"],\"username\":[\"cy@acme.example\"]}','{\"userName\":\"cy@acme.example\",\"active\":true}'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4fac-7746-b23e-64b7338c0499','di','id-di',1797747331023,1797747331023,1797747331023,'[]','{\"urn:ietf:params:scim:schemas:core:2.0:user:username\":[\"di\"],\"username\":[\"di\"],\"urn:ietf:params:scim:schemas:core:2.0:user:externalid\":[\"id-di\"],\"externalid\":[\"id-di\"]}','{\"userName\":\"di\",\"active\":true,\"externalId\":\"id-di\"}'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4ff2-7587-8b12-b38e608a1486','inactive@acme.example',NULL,1797747331058,1797747331057,1797747331135,'[\"analyst\"]','{\"urn:ietf:params:scim:schemas:core:2.0:user:username\":[\"inactive@acme.example\"],\"username\":[\"inactive@acme.example\"],\"urn:ietf:params:scim:schemas:core:2.0:user:roles.value\":[\"analyst\"],\"roles.value\":[\"analyst\"],\"urn:ietf:params:scim:schemas:core:2.0:user:roles\":[\"analyst\"],\"roles\":[\"analyst\"]}','{\"userName\":\"inactive@acme.example\",\"active\":false,\"roles\":[{\"value\":\"analyst\"}]}'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-50e6-71a9-ad94-ef79f49e08ec','renata@acme.example',NULL,1797747331301,1797747331300,1797747331390,'[]','{\"urn:ietf:params:scim:schemas:core:2.0:user:username\":[\"renata@acme.example\"],\"username\":[\"renata@acme.example\"]}','{\"userName\":\"renata@acme.example\",\"active\":true}'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-5153-7d52-8daa-c993a0f0381b','sam@acme.example',NULL,1797747331411,1797747331410,1797747331874,'[]','{\"urn:ietf:params:scim:schemas:core:2.0:user:username\":[\"sam@acme.example\"],\"username\":[\"sam@acme.example\"]}','{\"userName\":\"sam@acme.example\",\"active\":true,\"emails\":[{\"value\":\"bo@acme.example\",\"type\":\"work\",\"primary\":true}]}'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-51a0-7a58-abd4-610cf3d5224e','linked@acme.example',NULL,1797747331487,1797747331487,1797747331487,'[]','{\"urn:ietf:params:scim:schemas:core:2.0:user:username\":[\"linked@acme.example\"],\"username\":[\"linked@acme.example\"]}','{\"userName\":\"linked@acme.example\",\"active\":true}'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-520e-7183-997a-45dd37813b76','nia@other.example',NULL,1797747331596,1797747331596,1797747331596,'[]','{\"urn:ietf:params:scim:schemas:core:2.0:user:username\":[\"nia@other.example\"],\"username\":[\"nia@other.example\"]}','{\"userName\":\"nia@other.example\",\"active\":true}'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-521a-7fa7-b621-317066fa3b2a','ned@other.example',NULL,1797747331610,1797747331609,1797747331680,'[]','{\"urn:ietf:params:scim:schemas:core:2.0:user:username\":[\"ned@other.example\"],\"username\":[\"ned@other.example\"]}','{\"userName\":\"ned@other.example\",\"active\":false}'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-5349-7a13-8df2-1320ba53b92a','josé',NULL,1797747331910,1797747331910,1797747331910,'[]','{\"urn:ietf:params:scim:schemas:core:2.0:user:username\":[\"José\"],\"username\":[\"José\"],\"urn:ietf:params:scim:schemas:core:2.0:user:displayname\":[\"İpek José\"],\"displayname\":[\"İpek José\"]}','{\"userName\":\"José\",\"active\":true,\"displayName\":\"İpek José\",\"x509Certificates\":[{\"value\":\"xn--Q@xn--bcher-kva.example\"}],\"emails\":[{\"value\":\"jose@xn--bcher-kva.example\",\"type\":\"work\",\"primary\":true}]}'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-5393-7ca8-8841-6a1205a184c2','sec@acme.example',NULL,1797747331984,1797747331984,1797747331984,'[]','{\"urn:ietf:params:scim:schemas:core:2.0:user:username\":[\"sec@acme.example\"],\"username\":[\"sec@acme.example\"]}','{\"userName\":\"sec@acme.example\",\"active\":true}'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-53c9-78fb-86d3-4eecd1b7317d','off@acme.example',NULL,1797747332040,1797747332040,1797747332040,'[]','{\"urn:ietf:params:scim:schemas:core:2.0:user:username\":[\"off@acme.example\"],\"username\":[\"off@acme.example\"],\"urn:ietf:params:scim:schemas:extension:enterprise:2.0:user:department\":[\"Legal\"],\"department\":[\"Legal\"]}','{\"userName\":\"off@acme.example\",\"active\":true,\"urn:ietf:params:scim:schemas:extension:enterprise:2.0:User\":{\"department\":\"Legal\"}}'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-53d5-7738-af2c-d634b7eeb417','left@acme.example',NULL,1797747332052,1797747332052,1797747332052,'[]','{\"urn:ietf:params:scim:schemas:core:2.0:user:username\":[\"left@acme.example\"],\"username\":[\"left@acme.example\"]}','{\"userName\":\"left@acme.example\",\"active\":true}'),
('01a29217-4d3a-7c89-8062-5b9d890f34c1','01a29217-547f-7219-8260-debc999772f3','twin@other.example',NULL,1797747332220,1797747332220,1797747332220,'[]','{\"urn:ietf:params:scim:schemas:core:2.0:user:username\":[\"twin@other.example\"],\"username\":[\"twin@other.example\"]}','{\"userName\":\"twin@other.example\",\"active\":true}');
CREATE TABLE `directory_values` (
  `tenant_id` varchar(36) NOT NULL,
  `user_id` varchar(36) NOT NULL,
  `attribute` varchar(32) NOT NULL,
  `entry` bigint(20) NOT NULL,
  `sub` varchar(32) NOT NULL,
  `value_key` mediumtext NOT NULL,
  `email_key` varchar(255) DEFAULT NULL,
  PRIMARY KEY (`tenant_id`,`user_id`,`attribute`,`entry`,`sub`),
  KEY `directory_values_by_email_key` (`tenant_id`,`email_key`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
INSERT INTO `directory_values` VALUES
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4e1e-725d-9ea6-81d013dfbb61','active',0,'','true',NULL),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4e1e-725d-9ea6-81d013dfbb61','department',0,'','legal',NULL),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4e1e-725d-9ea6-81d013dfbb61','displayName',0,'','ada king',NULL),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4e1e-725d-9ea6-81d013dfbb61','emails',0,'primary','true',NULL),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4e1e-725d-9ea6-81d013dfbb61','emails',0,'type','work',NULL),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4e1e-725d-9ea6-81d013dfbb61','emails',0,'value','ada@acme.example','ada@acme.example'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4e1e-725d-9ea6-81d013dfbb61','name',0,'familyName','king',NULL),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4e1e-725d-9ea6-81d013dfbb61','name',0,'givenName','ada',NULL),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4e1e-725d-9ea6-81d013dfbb61','roles',0,'value','analyst',NULL),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4e1e-725d-9ea6-81d013dfbb61','schemas',0,'','urn:ietf:params:scim:schemas:extension:enterprise:2.0:user',NULL),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4e1e-725d-9ea6-81d013dfbb61','title',0,'','counsel',NULL),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4f49-73e9-a4e5-bd25de4b60ca','active',0,'','true',NULL),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4fac-7746-b23e-64b7338c0499','active',0,'','true',NULL),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4ff2-7587-8b12-b38e608a1486','active',0,'','false',NULL),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4ff2-7587-8b12-b38e608a1486','roles',0,'value','analyst',NULL),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-50e6-71a9-ad94-ef79f49e08ec','active',0,'','true',NULL),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-5153-7d52-8daa-c993a0f0381b','active',0,'','true',NULL),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-5153-7d52-8daa-c993a0f0381b','emails',0,'primary','true',NULL),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-5153-7d52-8daa-c993a0f0381b','emails',0,'type','work',NULL),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-5153-7d52-8daa-c993a0f0381b','emails',0,'value','bo@acme.example','bo@acme.example'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-51a0-7a58-abd4-610cf3d5224e','active',0,'','true',NULL),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-520e-7183-997a-45dd37813b76','active',0,'','true',NULL),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-521a-7fa7-b621-317066fa3b2a','active',0,'','false',NULL),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-5349-7a13-8df2-1320ba53b92a','active',0,'','true',NULL),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-5349-7a13-8df2-1320ba53b92a','displayName',0,'','i̇pek josé',NULL),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-5349-7a13-8df2-1320ba53b92a','emails',0,'primary','true',NULL),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-5349-7a13-8df2-1320ba53b92a','emails',0,'type','work',NULL),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-5349-7a13-8df2-1320ba53b92a','emails',0,'value','jose@xn--bcher-kva.example','jose@xn--bcher-kva.example'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-5349-7a13-8df2-1320ba53b92a','x509Certificates',0,'value','xn--Q@xn--bcher-kva.example',NULL),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-5393-7ca8-8841-6a1205a184c2','active',0,'','true',NULL),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-53c9-78fb-86d3-4eecd1b7317d','active',0,'','true',NULL),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-53c9-78fb-86d3-4eecd1b7317d','department',0,'','legal',NULL),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-53c9-78fb-86d3-4eecd1b7317d','schemas',0,'','urn:ietf:params:scim:schemas:extension:enterprise:2.0:user',NULL),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-53d5-7738-af2c-d634b7eeb417','active',0,'','true',NULL),
('01a29217-4d3a-7c89-8062-5b9d890f34c1','01a29217-547f-7219-8260-debc999772f3','active',0,'','true',NULL);
CREATE TABLE `domains` (
  `tenant_id` varchar(36) NOT NULL,
  `domain` varchar(253) NOT NULL,
  `verified_domain` varchar(253) DEFAULT NULL,
  `proof` varchar(100) NOT NULL,
  `source` varchar(8) NOT NULL,
  `created_at` bigint(20) NOT NULL,
  PRIMARY KEY (`tenant_id`,`domain`),
  UNIQUE KEY `domains_by_verified_domain` (`verified_domain`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
INSERT INTO `domains` VALUES
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','acme.example','acme.example','','file',1797747330368),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','xn--bcher-kva.example','xn--bcher-kva.example','','file',1797747330368),
('01a29217-4d3a-7c89-8062-5b9d890f34c1','globex.example','globex.example','','file',1797747330371);
CREATE TABLE `ephemeral_values` (
  `id` varchar(64) NOT NULL,
  `expires_at` bigint(20) NOT NULL,
  `counter` bigint(20) NOT NULL,
  `value` mediumtext NOT NULL,
  PRIMARY KEY (`id`),
  KEY `ephemeral_values_by_expires_at` (`expires_at`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
CREATE TABLE `factors` (
  `tenant_id` varchar(36) NOT NULL,
  `user_id` varchar(36) NOT NULL,
  `id` varchar(36) NOT NULL,
  `kind` varchar(16) NOT NULL,
  `name` varchar(100) NOT NULL,
  `totp_secret` mediumtext DEFAULT NULL,
  `passkey` mediumtext DEFAULT NULL,
  `counter` bigint(20) NOT NULL,
  `created_at` bigint(20) NOT NULL,
  `last_used_at` bigint(20) DEFAULT NULL,
  PRIMARY KEY (`tenant_id`,`user_id`,`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
CREATE TABLE `group_members` (
  `tenant_id` varchar(36) NOT NULL,
  `group_id` varchar(36) NOT NULL,
  `user_id` varchar(36) NOT NULL,
  PRIMARY KEY (`tenant_id`,`group_id`,`user_id`),
  KEY `group_members_by_user_id` (`tenant_id`,`user_id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
INSERT INTO `group_members` VALUES
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-53dd-77ed-9f84-38c0ee2c5cc8','01a29217-4e1e-725d-9ea6-81d013dfbb61'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-53dd-77ed-9f84-38c0ee2c5cc8','01a29217-4ff2-7587-8b12-b38e608a1486'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-53dd-77ed-9f84-38c0ee2c5cc8','01a29217-50e6-71a9-ad94-ef79f49e08ec'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-53fc-76e3-a3fc-a3dd8d96e9ff','01a29217-5349-7a13-8df2-1320ba53b92a'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-5414-7f22-95c7-718ff39de4a7','01a29217-4f49-73e9-a4e5-bd25de4b60ca'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-5414-7f22-95c7-718ff39de4a7','01a29217-5393-7ca8-8841-6a1205a184c2'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-542e-7f21-82cf-4414fa0a5128','01a29217-53d5-7738-af2c-d634b7eeb417');
CREATE TABLE `identities` (
  `tenant_id` varchar(36) NOT NULL,
  `user_id` varchar(36) NOT NULL,
  `connection_id` varchar(63) NOT NULL,
  `subject_hash` varchar(64) NOT NULL,
  `subject` varchar(1024) NOT NULL,
  `issuer_hash` varchar(64) DEFAULT NULL,
  `roles` mediumtext NOT NULL,
  `attributes` mediumtext NOT NULL,
  `created_at` bigint(20) NOT NULL,
  `last_sign_in_at` bigint(20) DEFAULT NULL,
  PRIMARY KEY (`tenant_id`,`user_id`,`connection_id`),
  UNIQUE KEY `identities_by_connection_id_subject_hash` (`tenant_id`,`connection_id`,`subject_hash`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
INSERT INTO `identities` VALUES
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4e1e-725d-9ea6-81d013dfbb61','sso','e06c4359c95b13bd90eefa9085eac26a4e0c59a85f9e986f97255c42e30f621a','id-ada','568a253d437cd2b14ebb1a10493acb58222b6e93a8b26c609dd51cfdb087f54f','[]','{\"sub\":[\"id-ada\"],\"email\":[\"ada@acme.example\"]}',1797747330696,1797747330696),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4f02-7018-adf9-56514c4e1b12','sso','b30973b3e48a3164641735633708b32d4c480ce932e71c9549347e1e34a84518','id-bo','568a253d437cd2b14ebb1a10493acb58222b6e93a8b26c609dd51cfdb087f54f','[\"analyst\"]','{\"sub\":[\"id-bo\"],\"groups\":[\"Authors\"],\"app_roles\":[\"analyst\"],\"email\":[\"bo@acme.example\"]}',1797747330813,1797747330813),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4f49-73e9-a4e5-bd25de4b60ca','sso','33431080ca060ef9209698de028dab978142146cd1b23b5c3adc7bbcb327f883','id-cy','568a253d437cd2b14ebb1a10493acb58222b6e93a8b26c609dd51cfdb087f54f','[]','{\"sub\":[\"id-cy\"],\"email\":[\"cy@acme.example\"]}',1797747330886,1797747330886),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4fac-7746-b23e-64b7338c0499','sso','05e91e530f475e4ee00b4b8caed2f08a520c0a89c5bb593416eae55f9a3a9ed6','id-di','568a253d437cd2b14ebb1a10493acb58222b6e93a8b26c609dd51cfdb087f54f','[]','{\"sub\":[\"id-di\"],\"email\":[\"di@acme.example\"]}',1797747330981,1797747330981),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4ff2-7587-8b12-b38e608a1486','sso','1bc26afdff9b989993f5fb29d2136d0e4b7fd7eacc59dcd37a23a9858da405e9','id-inactive','568a253d437cd2b14ebb1a10493acb58222b6e93a8b26c609dd51cfdb087f54f','[]','{\"sub\":[\"id-inactive\"],\"email\":[\"inactive@acme.example\"]}',1797747331099,1797747331099),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-5063-7f9f-b325-d8c23df7e339','sso','9e5497cb0a6ce81b0c506fc5deadf3ed6d6bf19805d5e4a122548e31807743bb','id-deleted','568a253d437cd2b14ebb1a10493acb58222b6e93a8b26c609dd51cfdb087f54f','[]','{}',1797747331216,1797747331216),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-50e6-71a9-ad94-ef79f49e08ec','sso','1f9e7afabc0480d62d4e6ba85c8a824490bd4464396ed4bfa0cc83329c28d9a6','ren@acme.example','568a253d437cd2b14ebb1a10493acb58222b6e93a8b26c609dd51cfdb087f54f','[]','{\"sub\":[\"ren@acme.example\"],\"email\":[\"ren@acme.example\"]}',1797747331346,1797747331346),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-5153-7d52-8daa-c993a0f0381b','sso','e6036cd7055648335d6d294edaeec08d12ce0e01597b78fdc043ab550d3db416','samlp|acme|Sam@acme.example','568a253d437cd2b14ebb1a10493acb58222b6e93a8b26c609dd51cfdb087f54f','[]','{\"email\":[\"sam@acme.example\"],\"sub\":[\"samlp|acme|Sam@acme.example\"]}',1797747331449,1797747331449),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-51a0-7a58-abd4-610cf3d5224e','sso','0635a7321340f902e6f5ca834ca80f287d2201d377c2d819bdecad3643b4b2ae','other-name@acme.example',NULL,'[]','{}',1797747331505,NULL),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-51da-74b0-9950-64dbabe6285e','sso','3ad2972e2499a58fdb00978314cc21fe3cd3001950e6a0c5557ced8cf3fc9ead','id-nia','568a253d437cd2b14ebb1a10493acb58222b6e93a8b26c609dd51cfdb087f54f','[]','{\"sub\":[\"id-nia\"],\"email\":[\"nia@other.example\"]}',1797747331542,1797747331542),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-523a-79de-a75c-a2d13b6b6a21','sso','a4ca1eefa106dcdde3a403997e5d82ff8b3d11567cd9c3887372f56d0095e1c0','id-ned','568a253d437cd2b14ebb1a10493acb58222b6e93a8b26c609dd51cfdb087f54f','[]','{\"sub\":[\"id-ned\"],\"email\":[\"ned@other.example\"]}',1797747331637,1797747331637),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-52bf-7843-bf2d-55aeaa3ac793','sso','ae3cf03add9cb04b39c8ccefff7db1c26c52346e6f609e92965ad50afd55ecc4','id-twin','568a253d437cd2b14ebb1a10493acb58222b6e93a8b26c609dd51cfdb087f54f','[]','{\"sub\":[\"id-twin\"],\"email\":[\"twin@other.example\"]}',1797747331772,1797747331772),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-52f6-74e4-b881-6c4cbb004877','sso','4c0d9ae4fc17f34cc3a7f22f2e12de33a3d11e1b0cb2074d740ea32c4ea3ae52','id-otherTwin','568a253d437cd2b14ebb1a10493acb58222b6e93a8b26c609dd51cfdb087f54f','[]','{\"sub\":[\"id-otherTwin\"],\"email\":[\"twin@other.example\"]}',1797747331827,1797747331827),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-5371-749c-b04a-df42756447cb','sso','0efd37672cb47a2d857d9dd08b4f400f92ab94f50ce736a0e2102acf22ba9034','id-zoe','568a253d437cd2b14ebb1a10493acb58222b6e93a8b26c609dd51cfdb087f54f','[]','{\"sub\":[\"id-zoe\"],\"métier\":[\"chef\"],\"email\":[\"zoe@acme.example\"],\"groups\":[\"Café\",\"Thé\",\"Thé\"]}',1797747331950,1797747331950);
CREATE TABLE `installation` (
  `singleton` bigint(20) NOT NULL,
  `id` varchar(36) NOT NULL,
  `key_id` varchar(12) NOT NULL,
  `next_key_id` varchar(12) DEFAULT NULL,
  `apps_version` bigint(20) NOT NULL,
  `created_at` bigint(20) NOT NULL,
  PRIMARY KEY (`singleton`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
INSERT INTO `installation` VALUES
(1,'01a29217-4d1f-7e76-bc87-b4fd879bb3d3','3f5e760aaef7',NULL,23222624594410,1797747330335);
CREATE TABLE `migrations` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `timestamp` bigint(20) NOT NULL,
  `name` varchar(255) NOT NULL,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB AUTO_INCREMENT=2 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
INSERT INTO `migrations` VALUES
(1,1,'InitialSchema0000000000001');
CREATE TABLE `namesakes` (
  `tenant_id` varchar(36) NOT NULL,
  `pushed_user_id` varchar(36) NOT NULL,
  `user_id` varchar(36) NOT NULL,
  `name_key` varchar(255) NOT NULL,
  PRIMARY KEY (`tenant_id`,`pushed_user_id`,`user_id`),
  KEY `namesakes_by_user_id` (`tenant_id`,`user_id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
INSERT INTO `namesakes` VALUES
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-520e-7183-997a-45dd37813b76','01a29217-51da-74b0-9950-64dbabe6285e','nia@other.example'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-521a-7fa7-b621-317066fa3b2a','01a29217-523a-79de-a75c-a2d13b6b6a21','ned@other.example');
CREATE TABLE `oidc_signing_keys` (
  `generation` bigint(20) NOT NULL,
  `kid` varchar(43) NOT NULL,
  `private_jwk` mediumtext NOT NULL,
  `signs_from` bigint(20) NOT NULL,
  `expires_at` bigint(20) DEFAULT NULL,
  PRIMARY KEY (`generation`),
  KEY `oidc_signing_keys_by_expires_at` (`expires_at`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
CREATE TABLE `passwords` (
  `tenant_id` varchar(36) NOT NULL,
  `user_id` varchar(36) NOT NULL,
  `hash` varchar(255) NOT NULL,
  `changed_at` bigint(20) NOT NULL,
  PRIMARY KEY (`tenant_id`,`user_id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
CREATE TABLE `recovery_codes` (
  `tenant_id` varchar(36) NOT NULL,
  `user_id` varchar(36) NOT NULL,
  `code_hash` varchar(64) NOT NULL,
  PRIMARY KEY (`tenant_id`,`user_id`,`code_hash`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
CREATE TABLE `recovery_links` (
  `tenant_id` varchar(36) NOT NULL,
  `token_hash` varchar(64) NOT NULL,
  `email` varchar(254) NOT NULL,
  `expires_at` bigint(20) NOT NULL,
  PRIMARY KEY (`tenant_id`),
  UNIQUE KEY `recovery_links_by_token_hash` (`token_hash`),
  KEY `recovery_links_by_expires_at` (`expires_at`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
CREATE TABLE `reset_links` (
  `tenant_id` varchar(36) NOT NULL,
  `user_id` varchar(36) NOT NULL,
  `token_hash` varchar(64) NOT NULL,
  `email_key` varchar(254) DEFAULT NULL,
  `handed_to` mediumtext DEFAULT NULL,
  `expires_at` bigint(20) NOT NULL,
  PRIMARY KEY (`tenant_id`,`user_id`),
  UNIQUE KEY `reset_links_by_token_hash` (`token_hash`),
  KEY `reset_links_by_expires_at` (`expires_at`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
CREATE TABLE `resource_grants` (
  `tenant_id` varchar(36) NOT NULL,
  `user_id` varchar(36) NOT NULL,
  `id` varchar(36) NOT NULL,
  `resource_type` varchar(100) NOT NULL,
  `resource_id` varchar(255) NOT NULL,
  `permissions` mediumtext NOT NULL,
  `scope` varchar(63) DEFAULT NULL,
  `author` mediumtext NOT NULL,
  `created_at` bigint(20) NOT NULL,
  `expires_at` bigint(20) DEFAULT NULL,
  PRIMARY KEY (`tenant_id`,`user_id`,`id`),
  KEY `resource_grants_by_expires_at` (`expires_at`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
CREATE TABLE `review_decisions` (
  `tenant_id` varchar(36) NOT NULL,
  `review_id` varchar(36) NOT NULL,
  `user_id` varchar(36) NOT NULL,
  `decision` varchar(8) NOT NULL,
  `note` varchar(500) DEFAULT NULL,
  `roles` mediumtext NOT NULL,
  `author` mediumtext NOT NULL,
  `created_at` bigint(20) NOT NULL,
  PRIMARY KEY (`tenant_id`,`review_id`,`user_id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
CREATE TABLE `role_sets` (
  `digest` varchar(64) NOT NULL,
  `definition` mediumtext NOT NULL,
  PRIMARY KEY (`digest`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
INSERT INTO `role_sets` VALUES
('a451a0fd533125a67dbfd8e4093e7b676ec10b916283908694d64c7cd25329da','{\"permissions\":[{\"key\":\"dashboards:read\",\"category\":\"Monitoring\",\"description\":\"See dashboards\"},{\"key\":\"agents:read\",\"category\":\"Monitoring\",\"description\":\"See agents\"},{\"key\":\"policies:read\",\"category\":\"Policies\",\"description\":\"See policies\"},{\"key\":\"policies:write\",\"category\":\"Policies\",\"description\":\"Change policies\"},{\"key\":\"inbound_rules:write\",\"category\":\"Policies\",\"description\":\"Change inbound rules\"},{\"key\":\"dlp_patterns:write\",\"category\":\"Policies\",\"description\":\"Change data-loss patterns\"},{\"key\":\"escalations:acknowledge\",\"category\":\"Response\",\"description\":\"Acknowledge an escalation\"},{\"key\":\"quarantine:release\",\"category\":\"Response\",\"description\":\"Let an item out of quarantine\"},{\"key\":\"annotations:write\",\"category\":\"Response\",\"description\":\"Annotate events\"},{\"key\":\"billing:manage\",\"category\":\"Account\",\"description\":\"Change the plan and billing\"},{\"key\":\"credentials:rotate\",\"category\":\"Account\",\"description\":\"Rotate credentials\"},{\"key\":\"deployment:manage\",\"category\":\"Account\",\"description\":\"Change deployment settings\"}],\"roles\":[{\"id\":\"admin\",\"name\":\"Admin\",\"description\":\"Can do everything, and alone manages people.\",\"permissions\":[],\"own_permissions\":[],\"inherits\":[],\"scopable\":false},{\"id\":\"policy_author\",\"name\":\"Policy author\",\"description\":\"An analyst who also writes policies.\",\"permissions\":[\"policies:write\",\"inbound_rules:write\",\"dlp_patterns:write\"],\"own_permissions\":[],\"inherits\":[\"analyst\"],\"scopable\":true},{\"id\":\"analyst\",\"name\":\"Analyst\",\"description\":\"A viewer who also responds to events.\",\"permissions\":[\"escalations:acknowledge\",\"quarantine:release\",\"annotations:write\"],\"own_permissions\":[],\"inherits\":[\"viewer\"],\"scopable\":true},{\"id\":\"viewer\",\"name\":\"Viewer\",\"description\":\"Looks, and changes nothing.\",\"permissions\":[\"dashboards:read\",\"agents:read\",\"policies:read\",\"audit:read\"],\"own_permissions\":[],\"inherits\":[],\"scopable\":true}],\"default_role\":\"viewer\",\"scope_owner_role\":null}');
CREATE TABLE `rules` (
  `tenant_id` varchar(36) NOT NULL,
  `id` varchar(36) NOT NULL,
  `matcher` mediumtext NOT NULL,
  `role` varchar(63) NOT NULL,
  `scope` varchar(63) DEFAULT NULL,
  `connection` varchar(63) DEFAULT NULL,
  `source` varchar(8) NOT NULL,
  PRIMARY KEY (`tenant_id`,`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
INSERT INTO `rules` VALUES
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','file-21fdcd9917afc27d500334f2','{\"group\":\"Legacy\"}','analyst',NULL,NULL,'file'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','file-6a7e20ff79417d5184b5ad9a','{\"group\":\"Café\"}','analyst',NULL,NULL,'file'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','file-b9089d9ef8da804a58bc4397','{\"group\":\"Authors\"}','policy_author',NULL,NULL,'file'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','file-c95c36d4ff08d8ef010b93f6','{\"group\":\"Admins\"}','admin',NULL,NULL,'file'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','file-c97fe5edadba923a0177f403','{\"attribute\":\"métier\",\"equals\":\"chef\"}','policy_author',NULL,NULL,'file'),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','file-d9af313668a282dc0e296822','{\"attribute\":\"department\",\"equals\":\"Legal\"}','policy_author',NULL,NULL,'file'),
('01a29217-4d3a-7c89-8062-5b9d890f34c1','file-c95c36d4ff08d8ef010b93f6','{\"group\":\"Admins\"}','admin',NULL,NULL,'file');
CREATE TABLE `saml_keys` (
  `tenant_id` varchar(36) NOT NULL,
  `connection_id` varchar(63) NOT NULL,
  `private_key` mediumtext NOT NULL,
  `certificate` mediumtext NOT NULL,
  `created_at` bigint(20) NOT NULL,
  PRIMARY KEY (`tenant_id`,`connection_id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
CREATE TABLE `saml_metadata` (
  `tenant_id` varchar(36) NOT NULL,
  `connection_id` varchar(63) NOT NULL,
  `url` mediumtext NOT NULL,
  `provider` mediumtext DEFAULT NULL,
  `refreshed_at` bigint(20) DEFAULT NULL,
  `attempted_at` bigint(20) NOT NULL,
  `error` mediumtext DEFAULT NULL,
  `due_at` bigint(20) NOT NULL,
  PRIMARY KEY (`tenant_id`,`connection_id`),
  KEY `saml_metadata_by_due_at` (`due_at`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
CREATE TABLE `scopes` (
  `tenant_id` varchar(36) NOT NULL,
  `id` varchar(63) NOT NULL,
  `kind` varchar(16) NOT NULL,
  `name` varchar(200) NOT NULL,
  `source` varchar(8) NOT NULL,
  PRIMARY KEY (`tenant_id`,`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
CREATE TABLE `sessions` (
  `tenant_id` varchar(36) NOT NULL,
  `id` varchar(36) NOT NULL,
  `user_id` varchar(36) NOT NULL,
  `cookie_key` varchar(64) NOT NULL,
  `console_hash` varchar(64) NOT NULL,
  `connection_id` varchar(63) DEFAULT NULL,
  `provider_subject_hash` varchar(64) DEFAULT NULL,
  `provider_session_hash` varchar(64) DEFAULT NULL,
  `logout_hint` mediumtext DEFAULT NULL,
  `mfa` tinyint(1) NOT NULL,
  `ip` varchar(64) DEFAULT NULL,
  `user_agent` varchar(255) DEFAULT NULL,
  `authenticated_at` bigint(20) DEFAULT NULL,
  `created_at` bigint(20) NOT NULL,
  `expires_at` bigint(20) NOT NULL,
  PRIMARY KEY (`cookie_key`),
  KEY `sessions_by_user_id` (`tenant_id`,`user_id`),
  KEY `sessions_by_provider_subject_hash` (`tenant_id`,`provider_subject_hash`),
  KEY `sessions_by_provider_session_hash` (`tenant_id`,`provider_session_hash`),
  KEY `sessions_by_expires_at` (`expires_at`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
INSERT INTO `sessions` VALUES
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4fb6-73c8-b704-176e775f999b','01a29217-4fac-7746-b23e-64b7338c0499','03d34d3164ea4af90ec47ad42f725de9d1ba7d68646350e717eadf2c00110898','262c23bae73107052216bad77bedc255939b1b57eaa922b2bb66950984cace26','sso','05e91e530f475e4ee00b4b8caed2f08a520c0a89c5bb593416eae55f9a3a9ed6','b0066c828342609d7349028c3237f7bfdee130bb4bbdd366e1551812f819bc40','3f5e760aaef7.yrH6cExvQ5VLXGC_.hY-rzinAA761wyYeqqfrgg8EbaWARMJo4H-4lU7-eVvqBL20VKTkfWWf0LjOJwRojFx0bn_P3uJUzh7gkXUm1lvaCJnQ4SiblMceX9ryXvYBZAOc6a27-zwqpWhX9DOkwp5-iW_S6f7XUiTiGPcEEzfLKBzpRPVusUnwTHldbOTclyK3cXVCJC_XuegFoedO7gR1GzU9MUVtgUiM3IafcSYq1mGNZY_YMilaQqQe6G3XqCehjr3ITqEVerQWcabP7cUyDI_8ZZaVN5bVE5IolD4j0eOr8tCAois9VHlYeO-zJTg22D0x82X38DQ4Ak21kWbRfoqPSiXwN3YpTHgVQUS4YrPSsFSQfIfw1gJXHpOr4SoK9xbpzpP-g_AoRwPqzmSjuGXAT2-8gm4B6ZGY_V1ClxfiyMeAC3Glbn8EDPSyK2j8AahtfkGwmr6nNZuz2F2XTU9hxXw79LQ8k7y8grngjYtqYqMrKJWhlrNnWDesmaPz4oun7VqipYatYjpexqu65HRWucOMb217x1LRXZaucd4.EByVxwWFQn4-60tqO6NDAA',0,'127.0.0.1','node',NULL,1797747330981,4102444800000),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4eaf-7b1e-a273-daaf510faf45','01a29217-4e1e-725d-9ea6-81d013dfbb61','58118bf56d70f2af286f2ef782f73cd5f768286bf4b559136f127f6d5cb71abe','5f793e85a31ae0223cccb7d0c9dd310b5e5f0e422afcc03fe7a9b6c4e68875f0','sso','e06c4359c95b13bd90eefa9085eac26a4e0c59a85f9e986f97255c42e30f621a','80bb526b6f13d21c767a33c85509b7c9fc698e8fc403a008c9c0d283d25d662d','3f5e760aaef7.erexOJVLWVHTrwAB.rfRDDwz2D_-TEYzf-_9NsRYX0eZzw2XtIvDmQuw6mS67gi89rb4DsyV47YlVBP2Ef0TeU6Iyqtu1UZt0RZ0xsojkisxXfoJ829vJSJLjczWVRI0_9_F8vkHzxQUG4uc_R52bDYcss5KxeF0a6EWKP4CwCO-4Vw4H8ysywiKHKNNjKaTEfrPJr4Xpkx64F-soCNF9w8R8k5VsiPQGYR3HkIeep-UFsHoUE5FbZtCvwEa4OH6X0Uj0zb6cAMXbhuPpGgdJ-vcI3IbLq5CB6nhT1xzxu88OZxAf8dKx8GgUXAjihs3jDET2CWh1CJMctKVC408wg2jlH7lg1yE2gUJvfGfBubFNVM7sraO7w60LSJNcbIT1SCtZcgvphnFvUGbcqu-g-0125TkVuwAPtTMaSl_gcy9SG302MGak_X0tv_ZFph9R4VbZTsHL82zeYop96RJFCtJWN2sMw9rmCWE89Xm6n8w3X_hPdBkC7DiXAGljDWGtlNnZ9bEPo-GsSvACN1kuuoONz7GQksRXnuy7nrVdKQbGe88.SuA7Ma3KxePvB8VZxJFG0g',0,'127.0.0.1','node',NULL,1797747330696,4102444800000),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-511f-7531-a81d-f03f69744bae','01a29217-50e6-71a9-ad94-ef79f49e08ec','66aff3bead77640ae1baa3aba81a6958883bf4fbe8a08e55e112d96a495ae19d','da3f81fb6bf75d5fae456c235c9eb9de4ddbcf8bbd2d9a54cb652b6e1799dfe3','sso','1f9e7afabc0480d62d4e6ba85c8a824490bd4464396ed4bfa0cc83329c28d9a6','a54f8dc873d56d1da8caa85e4e4a37c0c2d443009239384ab376ac1b86f9170e','3f5e760aaef7.z3NkpBJdk6pE5wNH.wuMXUaFBuMBW8Ai0x61NedSDNML0btsn-J5FH2mLL0m064d3Amz24889_RxquS32QlaiqXcBdlFVQNtluu23pVVnBas5-W8Nto3kJ10KGphfyMKIYcahR6MUYSRUhf6YweoZiWLKGpkR-jp1sKMHksY-V5hPuq0zlgdvoCCxgRbv1-wzqxhy8fWXkJpY5ilSCpLbn1AhZqI4dvGu_sFR24rL_zx7vq3rrG-JwQJOqXIFB_8K4dzRO53rdzOojiqt3fPBNz2TESet4Re6o3zFU_JZtEk9knqwhD0_2lwKOO0Ydb1t4MDjqNEmXo2YCHYFeGahezW-2yYGbwg85d0IGSHVXWydo5AtQWsU5TOMPR70pwrmnSy1t_pVn7D0frLsYUkUe1pP2nj2mwfr5SxmlQOZAH7iFRwdicVEQIrbd4Zx2q14zvgkQKZ22sOZCvNYfzGMyO4ru8a7cKFYtW28vcvwfDzRbOKHA1Y5gd6MTVRcSOk15mhazS52QI4LQOvLQPqMzHJrXraFdM7kyhgVZ_-4YV8e6rk1qcc7lh1hzpQOGNw3.TBzKRRXkVj16FGwMhnT3fQ',0,'127.0.0.1','node',NULL,1797747331346,4102444800000),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4f51-70ec-9042-dfbfb8ddce46','01a29217-4f49-73e9-a4e5-bd25de4b60ca','74e4ab879505691e2e35d99907d54a856c1d2198529c93cdd536eb3f589f87bd','a2c213ddaffcc021c506477ca4dc8f2c3e6d0a527291efed9168557151fc84ea','sso','33431080ca060ef9209698de028dab978142146cd1b23b5c3adc7bbcb327f883','b92de33c75cf8e9ddf45b556f5e5e2bd0012b45ea3fee8c38b2c5223f9242571','3f5e760aaef7.3-d4Ql0NDePjv0ah.OSdFH8H1kvfw-v7IWO8lMOrEDIQkxzPcQSDx1Nk_6hpERb8mIcW4F-PcTw5EMYEhSzrxAiWbkxMn_vkB9ZoU-2WdAGGm3xqaGmHz3VBkMcO29DWhNhmlbcfFQWxGRsTQfWDTJWC2gy33Ns6n3_17zF1n5j00tIesf3N4q6UuxRjYIhtt0Qy6LiFfBBBcYd4AyawEoAAB5D7d_dAL6MOxyQxgMsg1NlVUxyIdtKd1xsgGIgK0DaWcmVeyAMft3K6tAx_xp-wYXj6ruAMzx5Gq4QG1Safx-qMq7fF3QCU-ne8o8wQzaTpP81LGehUjD_rER0xL9LNGWYxpk3ahSYLxewC3udDD_Aynp-S7mEwON0Gpr-AdiiJS11guDwb5V5M_IIhJWEhMc1BWraVJZIOtWnNJlbXaUmmwlwRBy95_O1_9MeDpkpZ66TRtRpr2Yf8Z1HgIYLpEHST4lEu9nVYucI9o9aAhq8RmCmQtUCyy-E1dfJiSLYRuKiWNjL__PCz04LQtbGEi2vmDJcG6NByM24dal3I.rwUPJe8qZewruwfX2XOZJw',0,'127.0.0.1','node',NULL,1797747330886,4102444800000),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-5379-7150-a845-150673556bb2','01a29217-5371-749c-b04a-df42756447cb','ae05abd0770d20d4e91662b2b701e4eb477f8eef9fff434ea90c4423b42d2a43','b7efbcdbcae6fa344d45682e128ccdd86db7387129e020064d314014bdccbeef','sso','0efd37672cb47a2d857d9dd08b4f400f92ab94f50ce736a0e2102acf22ba9034','2bd2adf10478a0f8b8ab47f35328af07e8668954301dad784fb6b519ad3e7ce1','3f5e760aaef7.YDdChjX_Gks7IT9M.iYNiRqlDcBtIvrhAXNqCtaCVET5tHfWGOg7KOS4CzXxZIc0_OsTCp_wGqkYc0aczOFXBkFJOghmnDkdTwoB_JgX2rmgLnRXRBhB0mHW2_YBANfue-y9f8Qb7DGnU0pLemLf3msmV9DT38jFoHX5Nedw7cheMx6twNj5epxwbaDy8JbSairuZA4o8wHzDQ7ml7-EaQp1lKjV7DYxMuNLQ8yDzQNDOcq1TSDuNZsEEY6Gv0COTk_B7a9dvfT6vEwBy1vNddeWnJhEyuqh3nDYPsNdXChU0Lb5y6ZXzp3vaThauk2VuabIBevHeL75CjoGmW0Jh9OOO8adYJ2Rheoa90e30p_Ig3Ip78ogFEavcguwcN9N_dF6D7soIKywqhuBSVwhkIhuJfptDPRi1dv4-lF-U5QyZTk8BNVqSYMQ_t8PPcYi2k2CqYIXiDeV8yC2u-aYiKdCdJmu0VhuJAkLoTK50-G4cxnOkJW7skZobrXIcOl_r22E5eGgMS8mve_DDiiYN3HIGOpswoU0sSQ_PTX4ZFyWK8WODsfEfbG_91b-HLHkmuAnkYrRr5utauGCYCC71s-SH_Ee1iUK2IhrzKpp3Bb-pGSUgEi2VfCbQLMLHjpXH0xsyTkPAiGfVww.NVtfenebSxIuSh5och5pcw',0,'127.0.0.1','node',NULL,1797747331950,4102444800000),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-51e5-76c5-a9ef-3def47117119','01a29217-51da-74b0-9950-64dbabe6285e','b8d0ae519ffb0b7578e55724b6ada34e0d976669fa65092301cf29b519b35e7e','9b4e3249d75effb6cc0ec8307d27b530b120b6fda335d63161414db51a5fc564','sso','3ad2972e2499a58fdb00978314cc21fe3cd3001950e6a0c5557ced8cf3fc9ead','e389ccc537a50dfabf463546f5cf44dceff3e420a2d359e07414176272079280','3f5e760aaef7.jLIZAZy0BnQo3e93.bIIhv2Hi9RpomJg-NOnp5mVQRzXzb3lVYakY52Ex4yOO0o6lOzY4jGBtZ3SyqcdPl2LR6siKWks4dafUEJKc5LMESec0oboB0QhLdoRETmEVnCLI0lfn5UXCwGU2SP4OWw91zYqZniZAIWcI5aKC7zNnk_sOymM00XpEpv1zBJ8HGqOv1koVnymi_ikr3oPi8e6qOr-YUhqGn6uXSnt37HY4_O4igqojgLqSLh-W41HQ6G0W_7OcCC_NQNHxPFQnWHOvfWcLVZQvYJXSxn_coUyHUwN-HmRH1Ystp0C1PAuF8YxvIMULT3ydtIJcLFO9ElJ4W2fRN10fCHhhtK-50TtJs8B6TuJa3z1mtcfOcVqdgKhb2-uWKz-KEeDw1lBgnYwrpCUVwLNpbNLI2af97CV-yprZsH7QLp5ytDl0bmEIw3-AYdz2GcKpTv32l1eXsmOjoyEluRJt51NtMBJmN46YM0LBaa4jtBjKZfg2oxjVMxkJzk5LZb32OuLNRDPYa1sAjnWI2_rbBJLs2G7WkK8jxS392L7-.J4GluN3N8nHVbQrfpcVuDg',0,'127.0.0.1','node',NULL,1797747331542,4102444800000),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-52c8-7b17-a331-0c0694a44aed','01a29217-52bf-7843-bf2d-55aeaa3ac793','d244422f285e378d979c2ef29a30dcfd5d2eb50398e5b412de61954614e10cd1','133e15582be136c256dbcbc0be8317e6812207b72d2f5ad7b27e9a9e9f20a50b','sso','ae3cf03add9cb04b39c8ccefff7db1c26c52346e6f609e92965ad50afd55ecc4','96388d0f706c349b89ed208a2c732fd1595315d4e0341647af96e077b1aebbce','3f5e760aaef7.lLUS-wZISVHW9Dyo.h6xL2wT1CFW5QFgS2aJoESlypCQUpfuzfqTchK2akC927hGhuVXj-iEtUJaSv-LD0yOV-hPf1by6qypT3tnV41TlGWEAVz3ZEmXs1J38X80rR49bQ0E0kFbekFwc1chLkU-yptM83N_K7eTNZ-CgtwXr7qJBb6qCCy2GG4faMsfDQHX6iw6i3e_L_AQ0yk1VDQwk_Kc1Lkmg6MmGHfKTDrxwfIITMBtJ9anmixLA5ny4GwohbLk4-fpMJXNq8vJy7FGHAlv8HRWCMuoU7fvmQD4HBKzySgY2scS63haZkJ2GRb02mJsiYFrRXZQ3d2DX7Lqvf7I9wpLT-NArCnSXY2fCNjrtdnYNmi5zbjoAPMU1HVVYQ98NeyLIpp6R7SJnukkz4HjJHGtsZU95yon8tmZBCtfHFvmwfGHcIGdRGWpHyCh5y4_uJQB0j90y9t_rMyvK5gNQ4TIiriHpafQNnftki8_yNkx4g5Jak9754Urhr2T0ClGowODxt_2Ebgu7F4SYlYHWibc0pFAu074nKWUjq9JMCoOh-7DF.AsvMYEJmsbx7Yhy8McTi4w',0,'127.0.0.1','node',NULL,1797747331772,4102444800000),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4f0e-777b-97dc-fe1f2e9ce3ad','01a29217-4f02-7018-adf9-56514c4e1b12','d4d907b9e35b4c235f4a41cd4ecfd66f5e1d1c8d2b5518ee1dd5701a01053f49','5e6af443fdc3a881c47becc703bf0b2504484e25753c3cc785a5c9b3b0d01f77','sso','b30973b3e48a3164641735633708b32d4c480ce932e71c9549347e1e34a84518','c34a74d3e189fa7b9f0e22b7245c27fd50c8b4abca17412baa40df10f0e965d8','3f5e760aaef7.ZSadPhsyHzBdFZ9d.p5vAC6KwDE7oXmwqLl4WTqRj9ZEwcY5EK0E518oMcH8aYXHSXekuhQ0sujpCpbaXyB6tdoM0JWNCXHOiLrfoXo1AaoWoN7Y91WkiqbSdLyL0hqEwaYBAS3VgpcIcnzRINPFldl_XB5F3TY5kGe5LgkBpWMi7nX7VdxvdsRzpR3u81XZUb8Uk2y_Bra_EucbEHu8xn9mgsbzUB6p3N1nm7qZ4oF9hVGjbyGaxInqpEvHONvXc8hIyo_BK9czEPChOXoariNDN-9kGVKvq5EBvgiC1jkcQtZYfqDKLq5LCqOWyhh5TNf8NUXZXtAUS7OfY1Z8gwSCRuVxcgjIJbxjqlI9in5ZKgDUA0FXT5MJLR2JESvHoWCjCxIPyD8gAXvuy-UhLfTescLCARDMx6ItUV_r7Q-IQdng9kiSUQqyOL8R3wZsMjp82wNbIrvGd1A70VvKMVRSxyI9oplC8hGcfRVhKvCNo2X_JDsOc_gSgoWGGSfnVgyhrQuqKHSp4-LH8fMV1jCE08U4FeihQNWwgQjIZFM_Y3X9a5XiZ35ih4gPureA9EONfkcIMJObr-8i8kENtOcUvR0actvvGHR86g7AOdHt9Y2ZiySIrG5dcJCc.XhLpkYttfmmcvMDozkvM0g',0,'127.0.0.1','node',NULL,1797747330813,4102444800000),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-52ff-7af5-a794-3279b3c7d3a7','01a29217-52f6-74e4-b881-6c4cbb004877','dd5207fb52cf2df474634ef43468c8adbc99b8ef57e3b3601af281be6d548cf0','4bdf68a8eda3b97b82bb817497d7adcecdf9a6e09788c2e446d7b0fd01debe4c','sso','4c0d9ae4fc17f34cc3a7f22f2e12de33a3d11e1b0cb2074d740ea32c4ea3ae52','fdf3aaea08fc5966a206c130dba8f8694b56975f040dafa708b87dfe1de1386c','3f5e760aaef7.A5WMrYGeL2AhH_nW.1Lrya3uGanmPwoBuds-i1TnSBYxpjjc5FyBhH21L2HF6ub8ze-8uHfpIFwJp7j5hpVOYN8bErPKyHskOg6ZIJ3RuJ1DdHC5wd1rxnBluiozH6zbDbIFapUyCnsYQmAGnhEk6T7nfxWb2ZuyhF2BmKYBV5AwaPsFWPJeKjwlU8_pYUuZ-OqPP1Ja6AsDFmVqzlqqKhRGPIseDRHkt4y4F2PADKvAtEw-oJsndoCoi1WStYWnamnJcqOZGwR3UiWHYSBnwprbY0hUA2VwUAq16q6qilklghIVS9V_FPuvC9m3qtbt4MaP7E4DGvNs91h0DT_GIohQye6EAjOjh0XeeWJ_IEy5sztgF4O93ao-PgN-qfL_blcghQ41DTbYnM2x-3tDdz-rgEMC9uovBupci0mlXFla4RMinqtkUeZ7fMMoIeZZXxuc2LMmmmK63P_E6T5ellwdCRIBqW9RdhwJJceiagn_O8apLmqLfXELKD6krBuShvUtQVXnctt9I6xLcmszV-UTyF_gFjgzPorvCh2sUrEfILYhwJGzA2j-DfM2vuw.z9ZB-iO4FREddg39SgaqSA',0,'127.0.0.1','node',NULL,1797747331827,4102444800000),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-5184-78b3-ac1e-118b86bbbd4c','01a29217-5153-7d52-8daa-c993a0f0381b','f74428c79d7e49ebc0c8946bb53c123535eb44a4f6f7f978bd15d026963f98f6','1627ff1f15d80b35cf66a1616f60baa81f44db6c478b06cb459e01043e890580','sso','e6036cd7055648335d6d294edaeec08d12ce0e01597b78fdc043ab550d3db416','8359150119c3f51270ba1a5522990d42c87b6df1e0b74e4a50c76fb9c519e679','3f5e760aaef7.TjhoKyR61lI_VmDJ.XZeNIa2HrprkrbuSxtAvTlQ7cgXsdVWPtW4dhMxQHjfJ1i8zsVjKobAbw0GBOv4zkxSkAkWKuvMV89dmzB0nBfJLqGJO4ORW-ToxLv-pTRFcwZ78JeJxa8jB9O0hklqxRPEcnWt3yeQdGsaEt1xDipDhP7wp1-34x1Yo1G7M0fCwc8HAyL4oNQL1_Kl448hIMvSpoQlvG-7qYKfcTOymd42LfTLFQzQPZE-FjsrAFgd9k9hTWyUhXIg9iUoRxKkicq0jnkdPOKwzJQhgdAvmqw0O9fjGEjhLAXMhI7w2D2VaDAkA_NHdoKT9xfYSapAEr-PBLK33pOT8hRfet9uOsgKKB0QrUcaaE-c1Wsp7V-9mTjNrgBfpTzWaxDaDrH3PzVLvYrjEaxDRuad_WRg4smn53OIdCjlTzRYtDNEUas432fpU-RFW7VLQ6UV4qs2TWfTuee0Bek4lwRQ2TEPch5Ji_wH2nPJwKRujkRoeJ-j-CkgBgZps7KxMUmtzLEBLsoctMLFg6vT-fpt9aU3n-XHyFCTYNwfnVPO2eGpn_tiqWtk35s3oNE4zxYjOSBc2sXEY.AKVQ_dAGt7JT-96qzp-I8A',0,'127.0.0.1','node',NULL,1797747331449,4102444800000);
CREATE TABLE `setup_links` (
  `tenant_id` varchar(36) NOT NULL,
  `id` varchar(63) NOT NULL,
  `name` varchar(200) NOT NULL,
  `token_hash` varchar(64) NOT NULL,
  `status` varchar(16) NOT NULL,
  `maker` mediumtext DEFAULT NULL,
  `created_at` bigint(20) NOT NULL,
  `expires_at` bigint(20) NOT NULL,
  PRIMARY KEY (`tenant_id`,`id`),
  UNIQUE KEY `setup_links_by_token_hash` (`token_hash`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
CREATE TABLE `sign_in_traces` (
  `tenant_id` varchar(36) NOT NULL,
  `id` varchar(36) NOT NULL,
  `connection_id` varchar(63) NOT NULL,
  `test` tinyint(1) NOT NULL,
  `reason` varchar(64) DEFAULT NULL,
  `message` mediumtext DEFAULT NULL,
  `cure` mediumtext DEFAULT NULL,
  `detail` mediumtext NOT NULL,
  `created_at` bigint(20) NOT NULL,
  `expires_at` bigint(20) NOT NULL,
  PRIMARY KEY (`tenant_id`,`id`),
  KEY `sign_in_traces_by_expires_at` (`expires_at`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
CREATE TABLE `tenants` (
  `id` varchar(36) NOT NULL,
  `policy_version` bigint(20) NOT NULL,
  `slug` varchar(63) NOT NULL,
  `source` varchar(8) NOT NULL,
  `suspended` tinyint(1) NOT NULL,
  `retired` tinyint(1) NOT NULL,
  `role_set` varchar(255) NOT NULL,
  `role_set_digest` varchar(64) NOT NULL,
  `audit_sequence` bigint(20) NOT NULL,
  `audit_hash` varchar(64) NOT NULL,
  `audit_mac` varchar(64) NOT NULL,
  `created_at` bigint(20) NOT NULL,
  `settings` mediumtext NOT NULL,
  `file_settings` mediumtext NOT NULL,
  PRIMARY KEY (`id`),
  UNIQUE KEY `tenants_by_slug` (`slug`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
INSERT INTO `tenants` VALUES
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9',175826183986249,'acme','file',0,0,'ladder','a451a0fd533125a67dbfd8e4093e7b676ec10b916283908694d64c7cd25329da',89,'77ce8dc1ba6e4f27a4fbc66aab927224418492466da93f8b11d351ba667ecd47','3f5e760aaef7.7PzBaxXPP8tzoZ27FsrvCzGOyvxKAKaQEKik--kdqXA',1797747330364,'{\"name\":\"acme\",\"default_role\":\"viewer\",\"just_in_time\":true,\"invite_hours\":72,\"seat_limit\":null,\"require_mfa\":\"local_accounts\",\"enforce_sso\":false,\"break_glass\":[]}','[]'),
('01a29217-4d3a-7c89-8062-5b9d890f34c1',24557127390597,'globex','file',0,0,'ladder','a451a0fd533125a67dbfd8e4093e7b676ec10b916283908694d64c7cd25329da',8,'88127bfa6bc7bb84f971ef9abaf349440fe216de4ec8a16e672e0ee7933bb448','3f5e760aaef7.6Bx-14b-7xHKEVw99ImUsue_5tj8UFZyS0IAlEpJfgc',1797747330364,'{\"name\":\"globex\",\"default_role\":\"viewer\",\"just_in_time\":true,\"invite_hours\":72,\"seat_limit\":null,\"require_mfa\":\"local_accounts\",\"enforce_sso\":false,\"break_glass\":[]}','[]');
CREATE TABLE `users` (
  `tenant_id` varchar(36) NOT NULL,
  `id` varchar(36) NOT NULL,
  `version` bigint(20) NOT NULL,
  `status` varchar(16) NOT NULL,
  `email` varchar(254) DEFAULT NULL,
  `email_key` varchar(254) DEFAULT NULL,
  `email_proved` tinyint(1) NOT NULL,
  `name` varchar(255) DEFAULT NULL,
  `search_key` varchar(800) NOT NULL,
  `guest` tinyint(1) NOT NULL,
  `activated_at` bigint(20) DEFAULT NULL,
  `deactivated_at` bigint(20) DEFAULT NULL,
  `deactivated_with` varchar(36) DEFAULT NULL,
  `directory_state` varchar(16) DEFAULT NULL,
  `directory_id` varchar(63) DEFAULT NULL,
  `user_name_key` varchar(255) DEFAULT NULL,
  `external_id` varchar(255) DEFAULT NULL,
  `override` mediumtext DEFAULT NULL,
  `override_expires_at` bigint(20) DEFAULT NULL,
  `invite` mediumtext DEFAULT NULL,
  `invite_hash` varchar(64) DEFAULT NULL,
  `invite_expires_at` bigint(20) DEFAULT NULL,
  `mfa_enrolled` tinyint(1) NOT NULL,
  `last_sign_in_at` bigint(20) DEFAULT NULL,
  `created_at` bigint(20) NOT NULL,
  PRIMARY KEY (`id`),
  KEY `users_by_id` (`tenant_id`,`id`),
  KEY `users_by_email_key` (`tenant_id`,`email_key`),
  KEY `users_by_user_name_key` (`tenant_id`,`user_name_key`),
  KEY `users_by_external_id` (`tenant_id`,`external_id`),
  KEY `users_by_invite_hash` (`invite_hash`),
  KEY `users_by_override_expires_at` (`override_expires_at`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
INSERT INTO `users` VALUES
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4e1e-725d-9ea6-81d013dfbb61',218522487947415,'active','Ada@acme.example','ada@acme.example',1,'Ada King','ada king\nada@acme.example\nada@acme.example',0,1797747330588,NULL,NULL,'active','directory','ada@acme.example','id-ada',NULL,NULL,NULL,NULL,NULL,0,1797747330696,1797747330588),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4f02-7018-adf9-56514c4e1b12',148474788022071,'active','bo@acme.example','bo@acme.example',1,NULL,'\nbo@acme.example\n',0,1797747330813,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,1797747330813,1797747330813),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4f49-73e9-a4e5-bd25de4b60ca',148474788022071,'active','cy@acme.example','cy@acme.example',1,NULL,'\ncy@acme.example\ncy@acme.example',0,1797747330886,NULL,NULL,'active','directory','cy@acme.example',NULL,NULL,NULL,NULL,NULL,NULL,0,1797747330886,1797747330886),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4fac-7746-b23e-64b7338c0499',141862698600345,'active','di@acme.example','di@acme.example',1,NULL,'\ndi@acme.example\ndi',0,1797747330981,NULL,NULL,'active','directory','di','id-di',NULL,NULL,NULL,NULL,NULL,0,1797747330981,1797747330981),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-4ff2-7587-8b12-b38e608a1486',218522487947415,'deactivated','inactive@acme.example','inactive@acme.example',1,NULL,'\ninactive@acme.example\ninactive@acme.example',0,1797747331057,NULL,NULL,'inactive','directory','inactive@acme.example',NULL,NULL,NULL,NULL,NULL,NULL,0,1797747331099,1797747331057),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-5063-7f9f-b325-d8c23df7e339',201887922532061,'deactivated','deleted@acme.example','deleted@acme.example',1,NULL,'\ndeleted@acme.example\ndeleted@acme.example',0,1797747331170,NULL,NULL,'deleted','directory','deleted@acme.example','id-deleted',NULL,NULL,NULL,NULL,NULL,0,1797747331216,1797747331170),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-50e6-71a9-ad94-ef79f49e08ec',218522487947415,'active','renata@acme.example','renata@acme.example',1,NULL,'\nrenata@acme.example\nrenata@acme.example',0,1797747331300,NULL,NULL,'active','directory','renata@acme.example',NULL,NULL,NULL,NULL,NULL,NULL,0,1797747331346,1797747331300),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-5153-7d52-8daa-c993a0f0381b',225461569401277,'active','bo@acme.example','bo@acme.example',1,NULL,'\nbo@acme.example\nsam@acme.example',0,1797747331410,NULL,NULL,'active','directory','sam@acme.example',NULL,NULL,NULL,NULL,NULL,NULL,0,1797747331449,1797747331410),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-51a0-7a58-abd4-610cf3d5224e',27348133872340,'active','linked@acme.example','linked@acme.example',1,NULL,'\nlinked@acme.example\nlinked@acme.example',0,1797747331487,NULL,NULL,'active','directory','linked@acme.example',NULL,NULL,NULL,NULL,NULL,NULL,0,NULL,1797747331487),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-51da-74b0-9950-64dbabe6285e',258622596935717,'active','nia@other.example','nia@other.example',1,NULL,'\nnia@other.example\n',0,1797747331542,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,1797747331542,1797747331542),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-520e-7183-997a-45dd37813b76',125307699189198,'active','nia@other.example','nia@other.example',1,NULL,'\nnia@other.example\nnia@other.example',0,1797747331596,NULL,NULL,'active','directory','nia@other.example',NULL,NULL,NULL,NULL,NULL,NULL,0,NULL,1797747331596),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-521a-7fa7-b621-317066fa3b2a',213216843532658,'deactivated','ned@other.example','ned@other.example',1,NULL,'\nned@other.example\nned@other.example',0,1797747331609,NULL,NULL,'inactive','directory','ned@other.example',NULL,NULL,NULL,NULL,NULL,NULL,0,NULL,1797747331609),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-523a-79de-a75c-a2d13b6b6a21',267817697657791,'deactivated','ned@other.example','ned@other.example',1,NULL,'\nned@other.example\n',0,1797747331637,NULL,'01a29217-521a-7fa7-b621-317066fa3b2a',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,1797747331637,1797747331637),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-52bf-7843-bf2d-55aeaa3ac793',185206611386407,'active','twin@other.example','twin@other.example',1,NULL,'\ntwin@other.example\n',0,1797747331772,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,1797747331772,1797747331772),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-52f6-74e4-b881-6c4cbb004877',15248565866690,'active','twin@other.example','twin@other.example',1,NULL,'\ntwin@other.example\n',0,1797747331827,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,1797747331827,1797747331827),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-5349-7a13-8df2-1320ba53b92a',258710882655598,'active','jose@xn--bcher-kva.example','jose@xn--bcher-kva.example',1,'İpek José','i̇pek josé\njose@xn--bcher-kva.example\njosé',0,1797747331910,NULL,NULL,'active','directory','josé',NULL,NULL,NULL,NULL,NULL,NULL,0,NULL,1797747331910),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-5371-749c-b04a-df42756447cb',258710882655598,'active','zoe@acme.example','zoe@acme.example',1,NULL,'\nzoe@acme.example\n',0,1797747331950,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,1797747331950,1797747331950),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-5393-7ca8-8841-6a1205a184c2',148474788022071,'active','sec@acme.example','sec@acme.example',1,NULL,'\nsec@acme.example\nsec@acme.example',0,1797747331984,NULL,NULL,'active','second','sec@acme.example',NULL,NULL,NULL,NULL,NULL,NULL,0,NULL,1797747331984),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-53c9-78fb-86d3-4eecd1b7317d',53176397982233,'active','off@acme.example','off@acme.example',1,NULL,'\noff@acme.example\noff@acme.example',0,1797747332040,NULL,NULL,'active','off','off@acme.example',NULL,NULL,NULL,NULL,NULL,NULL,0,NULL,1797747332040),
('01a29217-4d39-7991-a26f-bc4e7fbeb7d9','01a29217-53d5-7738-af2c-d634b7eeb417',264730977686694,'active','left@acme.example','left@acme.example',1,NULL,'\nleft@acme.example\nleft@acme.example',0,1797747332052,NULL,NULL,'active','gone','left@acme.example',NULL,NULL,NULL,NULL,NULL,NULL,0,NULL,1797747332052),
('01a29217-4d3a-7c89-8062-5b9d890f34c1','01a29217-547f-7219-8260-debc999772f3',159055159706901,'active','twin@other.example','twin@other.example',1,NULL,'\ntwin@other.example\ntwin@other.example',0,1797747332220,NULL,NULL,'active','directory','twin@other.example',NULL,NULL,NULL,NULL,NULL,NULL,0,NULL,1797747332220);
CREATE TABLE `webhook_cursors` (
  `tenant` varchar(36) NOT NULL,
  `sequence` bigint(20) NOT NULL,
  PRIMARY KEY (`tenant`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
CREATE TABLE `webhook_deliveries` (
  `id` varchar(36) NOT NULL,
  `webhook` varchar(36) NOT NULL,
  `tenant_slug` varchar(63) NOT NULL,
  `event_type` varchar(64) NOT NULL,
  `body` mediumtext NOT NULL,
  `status` varchar(16) NOT NULL,
  `attempts` bigint(20) NOT NULL,
  `due_at` bigint(20) DEFAULT NULL,
  `last_attempt_at` bigint(20) DEFAULT NULL,
  `last_status` bigint(20) DEFAULT NULL,
  `last_error` varchar(255) DEFAULT NULL,
  `created_at` bigint(20) NOT NULL,
  `expires_at` bigint(20) NOT NULL,
  PRIMARY KEY (`id`),
  KEY `webhook_deliveries_by_webhook_id` (`webhook`,`id`),
  KEY `webhook_deliveries_by_webhook_due_at` (`webhook`,`due_at`),
  KEY `webhook_deliveries_by_due_at_webhook` (`due_at`,`webhook`),
  KEY `webhook_deliveries_by_expires_at` (`expires_at`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
CREATE TABLE `webhook_starts` (
  `webhook` varchar(36) NOT NULL,
  `tenant` varchar(36) NOT NULL,
  `sequence` bigint(20) NOT NULL,
  PRIMARY KEY (`webhook`,`tenant`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
CREATE TABLE `webhooks` (
  `instance` varchar(36) NOT NULL,
  `app_id` varchar(127) NOT NULL,
  `id` varchar(63) NOT NULL,
  `owner` varchar(63) NOT NULL,
  `source` varchar(8) NOT NULL,
  `url` varchar(2000) NOT NULL,
  `events` mediumtext NOT NULL,
  `enabled` tinyint(1) NOT NULL,
  `secret` mediumtext NOT NULL,
  `previous_secret` mediumtext DEFAULT NULL,
  `previous_secret_expires_at` bigint(20) DEFAULT NULL,
  `created_at` bigint(20) NOT NULL,
  PRIMARY KEY (`instance`),
  UNIQUE KEY `webhooks_by_app_id_id` (`app_id`,`id`),
  KEY `webhooks_by_owner` (`owner`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
