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
('01a28b2a-aea6-7560-847e-825d25de4884','ops','ops','235c435e2e0d3aa4e8dedf2f0b256c98c0b4e65348daf1536d6e09e536413d2e','admin','file',NULL,NULL,1797631159996,NULL),
('01a28b2a-aea7-7aab-a73c-5463483b1266','ops','ops','51088fab99d7f801e0cdedaae2109cb54ceb3bf38f2a8383c2259c6d67bed72f','admin','file',NULL,NULL,1797631160037,NULL);
CREATE TABLE `app_keys` (
  `key_hash` varchar(64) NOT NULL,
  `app_id` varchar(127) NOT NULL,
  `expires_at` bigint(20) DEFAULT NULL,
  PRIMARY KEY (`key_hash`),
  KEY `app_keys_by_app_id` (`app_id`),
  KEY `app_keys_by_expires_at` (`expires_at`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
INSERT INTO `app_keys` VALUES
('525b0dd0050b414a56ceb360235acbf574ae98e3c6090fc9acc11979f5a67a59','acme-app',NULL),
('c34cd56ddc94d95ecae5398c8505f65f4bdb5e089b9296422e82af3e5912c64c','acme.crm',NULL);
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
('acme-app','01a28b2a-af5d-7cf9-bb00-0fd96eaafd2b','','file','acme-app','[\"acme\"]','[\"https://app.acme.example\"]','[]','[]',1797631160156),
('acme.crm','01a28b2a-bbb0-7a47-8c3f-afb2078164f3','acme','api','acme.crm','[\"acme\"]','[]','[]','[]',1797631163311);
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
INSERT INTO `assignments` VALUES
('01a28b2a-aea6-7560-847e-825d25de4884','01a28b2a-b5d3-7b3f-8b18-5cee41d08761','01a28b2a-b69e-7fef-a152-8326e02179aa','policy_author','staging','{\"type\":\"key\",\"id\":\"ops\",\"label\":\"ops\"}',1797631161988,NULL);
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
('01a28b2a-aea6-7560-847e-825d25de4884',1,1797631159996,'tenant.created','config','config','Config file','tenant','01a28b2a-aea6-7560-847e-825d25de4884','acme',NULL,'{\"role_set\":\"ladder\",\"new\":{\"name\":\"acme\",\"default_role\":\"viewer\",\"just_in_time\":true,\"invite_hours\":72,\"seat_limit\":null,\"require_mfa\":\"local_accounts\",\"enforce_sso\":false,\"break_glass\":[]}}','{}','201169c393fc49768af2358020bc1672','0000000000000000000000000000000000000000000000000000000000000000','bef6173445c8733f515f134d7ed84c155f571ac1418bbeb4d2ae88b91bdd76ae'),
('01a28b2a-aea6-7560-847e-825d25de4884',2,1797631159996,'domain.verified','config','config','Config file','domain','acme.example','acme.example',NULL,'{}','{}','1ccee678258c44c4898bb94ffae2f622','bef6173445c8733f515f134d7ed84c155f571ac1418bbeb4d2ae88b91bdd76ae','da032f815cfb613d9e96b054e11b3d183fb26551d31272ffa4eb54a729e42c02'),
('01a28b2a-aea6-7560-847e-825d25de4884',3,1797631159996,'scope.created','config','config','Config file','scope','staging','staging',NULL,'{\"new\":{\"kind\":\"environment\",\"name\":\"staging\"}}','{}','48456057bf114fbf912e9997c89ca3ff','da032f815cfb613d9e96b054e11b3d183fb26551d31272ffa4eb54a729e42c02','a5587fa0b610dc89fa0456aae44c7f4921f8675873f3e0bf12f8b408bebf074a'),
('01a28b2a-aea6-7560-847e-825d25de4884',4,1797631159996,'connection.created','config','config','Config file','connection','sso','sso',NULL,'{\"new\":{\"id\":\"sso\",\"allowed_domains\":[],\"allowed_roles\":[],\"mfa_values\":[],\"protocol\":\"oidc\",\"issuer\":\"http://127.0.0.1:44835\",\"client_id\":\"rolegate\"},\"secret_changed\":true}','{}','35cfec1b7e6b4b15ae7d6be2bc02e446','a5587fa0b610dc89fa0456aae44c7f4921f8675873f3e0bf12f8b408bebf074a','96ede069a90ff808dfc486698bc657258bb27ce941e04273134d2d4de2acb0ec'),
('01a28b2a-aea6-7560-847e-825d25de4884',5,1797631159996,'connection.created','config','config','Config file','connection','adfs','adfs',NULL,'{\"new\":{\"id\":\"adfs\",\"allowed_domains\":[],\"allowed_roles\":[],\"mfa_values\":[],\"protocol\":\"saml\",\"metadata_url\":\"http://127.0.0.1:44835/metadata.xml\"},\"secret_changed\":false}','{}','db690c8aa54c4427a7fcebb62ffb19ea','96ede069a90ff808dfc486698bc657258bb27ce941e04273134d2d4de2acb0ec','9441a3151a1a52670f911db7aed9fb99afec31dc910df5c056aebc37bda9a919'),
('01a28b2a-aea6-7560-847e-825d25de4884',6,1797631159996,'directory.created','config','config','Config file','directory','directory','directory',NULL,'{\"new\":{\"name\":\"directory\",\"connection\":\"sso\",\"status\":\"active\"}}','{}','4121ee9a69e14a5c9446eaca69abf4e5','9441a3151a1a52670f911db7aed9fb99afec31dc910df5c056aebc37bda9a919','88d1f548f02b38bf0ab3f48b7f31c2725e81d9d71d1cdbefb2c4c2d216191704'),
('01a28b2a-aea6-7560-847e-825d25de4884',7,1797631159996,'directory.credential_created','config','config','Config file','directory','directory','directory',NULL,'{\"credential\":\"01a28b2a-af1f-74bc-9a2c-d2f9b0aef122\",\"kind\":\"token\"}','{}','fbc1fd0c077f4006a0b5896c51395058','88d1f548f02b38bf0ab3f48b7f31c2725e81d9d71d1cdbefb2c4c2d216191704','22443ea0918b63ce2091a1a0d486a990d36bb6408243286d0d9078c74fc72887'),
('01a28b2a-aea6-7560-847e-825d25de4884',8,1797631159996,'rule.created','config','config','Config file','rule','file-c95c36d4ff08d8ef010b93f6','group Admins gives admin',NULL,'{\"new\":{\"group\":\"Admins\",\"id\":\"file-c95c36d4ff08d8ef010b93f6\",\"role\":\"admin\",\"scope\":null,\"connection\":null}}','{}','a41a185b28544b7dbc9158db64b91983','22443ea0918b63ce2091a1a0d486a990d36bb6408243286d0d9078c74fc72887','55fe8fff575d1dece0b3bc9a62c10012d40f2247da3a6cecb06cf5e43b50e366'),
('01a28b2a-aea6-7560-847e-825d25de4884',9,1797631159996,'key.created','config','config','Config file','key','ops','ops',NULL,'{\"role\":\"admin\"}','{}','ade5364675b04936a8145b0f41cf15ac','55fe8fff575d1dece0b3bc9a62c10012d40f2247da3a6cecb06cf5e43b50e366','41d5619aa6f10a38344a302cca664a4d60547d7d3a7453752278dcf712f274f6'),
('01a28b2a-aea6-7560-847e-825d25de4884',10,1797631160173,'app.created','config','config','Config file','app','acme-app','acme-app',NULL,'{}','{}','ea9b747630744e548c4c2e569be68aed','41d5619aa6f10a38344a302cca664a4d60547d7d3a7453752278dcf712f274f6','1f3693b61cd7f769ba6eeaa2b35ef961795d9443078bca0885ffa5104d7eb5cc'),
('01a28b2a-aea6-7560-847e-825d25de4884',11,1797631160615,'user.provisioned','directory','directory','directory','user','01a28b2a-b12e-736e-9493-ccdf2ae1ed6b','ada@acme.example','01a28b2a-b04b-7183-bec0-2e11db94c184','{\"directory\":\"directory\",\"status\":\"active\",\"old_role\":null,\"new_role\":\"viewer\",\"old_roles\":[],\"new_roles\":[{\"role\":\"viewer\",\"scope\":null}]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','4e9d91d5a0974e41b0c5a5f4280bc4f7','1f3693b61cd7f769ba6eeaa2b35ef961795d9443078bca0885ffa5104d7eb5cc','c84845ecd2e8927771037f9c95bca8d669333e2082548a163812b97dd91e4df3'),
('01a28b2a-aea6-7560-847e-825d25de4884',12,1797631160714,'group.created','directory','directory','directory','group','01a28b2a-b18a-7aa1-87ca-5507e9a2ac1b','Admins','01a28b2a-b171-7387-96c2-1b5653bd7496','{\"old\":null,\"new\":{\"name\":\"Admins\",\"external_id\":null,\"directory\":\"directory\"}}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','2a638503bb444fa7a6c2cdc2c0d814d2','c84845ecd2e8927771037f9c95bca8d669333e2082548a163812b97dd91e4df3','f21c54bd9abc47a0a2a451a9a7f2db5ac3e0331740da2ae84c4b63a6023b9c7f'),
('01a28b2a-aea6-7560-847e-825d25de4884',13,1797631160714,'group.members_added','directory','directory','directory','group','01a28b2a-b18a-7aa1-87ca-5507e9a2ac1b','Admins','01a28b2a-b171-7387-96c2-1b5653bd7496','{\"user_ids\":[\"01a28b2a-b12e-736e-9493-ccdf2ae1ed6b\"]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','40e4dc4da3a6401a9d4d62e0a720b852','f21c54bd9abc47a0a2a451a9a7f2db5ac3e0331740da2ae84c4b63a6023b9c7f','fa1f6f29cdaecd7f1a4a606e7cb153f200ebab79d9301cd3ce840d50058d6eda'),
('01a28b2a-aea6-7560-847e-825d25de4884',14,1797631160714,'user.role_changed','directory','directory','directory','user','01a28b2a-b12e-736e-9493-ccdf2ae1ed6b','ada@acme.example','01a28b2a-b171-7387-96c2-1b5653bd7496','{\"old_role\":\"viewer\",\"new_role\":\"admin\",\"old_roles\":[{\"role\":\"viewer\",\"scope\":null}],\"new_roles\":[{\"role\":\"admin\",\"scope\":null}],\"cause\":{\"type\":\"group\",\"id\":\"01a28b2a-b18a-7aa1-87ca-5507e9a2ac1b\",\"label\":\"Admins\"}}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','a967418a1f3049bea740b203561d03b0','fa1f6f29cdaecd7f1a4a606e7cb153f200ebab79d9301cd3ce840d50058d6eda','e2796a5bb28a2f33240d05d079c5e7eead1d12bd155606bbcfde66fe94405d32'),
('01a28b2a-aea6-7560-847e-825d25de4884',15,1797631160927,'user.provisioned','directory','directory','directory','user','01a28b2a-b260-72f1-945b-69af40aea5af','cy@acme.example','01a28b2a-b240-7c5e-b291-f98c48e6f18c','{\"directory\":\"directory\",\"status\":\"deactivated\",\"old_role\":null,\"new_role\":null,\"old_roles\":[],\"new_roles\":[]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','3efaa4d67081492cb757b8a54074ff8f','e2796a5bb28a2f33240d05d079c5e7eead1d12bd155606bbcfde66fe94405d32','ee0946f0459aa7de7c9fe82a33aef06b71ce2bb89a341550df695bb29fc8b9b3'),
('01a28b2a-aea6-7560-847e-825d25de4884',16,1797631161013,'role.created','key','ops','ops','role','auditor','auditor','01a28b2a-b28f-7ce7-9c6f-00b478ed7231','{\"new\":{\"id\":\"auditor\",\"description\":\"\",\"permissions\":[\"audit:read\"],\"own_permissions\":[],\"inherits\":[\"viewer\"],\"name\":\"auditor\",\"scopable\":true}}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','3c4fd781a81749d5a0205c8172009abd','ee0946f0459aa7de7c9fe82a33aef06b71ce2bb89a341550df695bb29fc8b9b3','0481c42f8ba97b2f3510374a1332d02959df47d0d5ca09cae83babbca832bdaa'),
('01a28b2a-aea6-7560-847e-825d25de4884',17,1797631161102,'rule.created','key','ops','ops','rule','01a28b2a-b311-7a13-9bdd-f6726cba9be3','group Audit gives auditor','01a28b2a-b2fc-795f-81f9-26611eb9ad44','{\"new\":{\"group\":\"Audit\",\"id\":\"01a28b2a-b311-7a13-9bdd-f6726cba9be3\",\"role\":\"auditor\",\"scope\":null,\"connection\":null}}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','8e90deccfbd84ceaad0e9c7c0efe8632','0481c42f8ba97b2f3510374a1332d02959df47d0d5ca09cae83babbca832bdaa','069deb2455fdee583a57fbe6b63f9052432dbebfdd9f1ee9cdc42caf4987b4dd'),
('01a28b2a-aea6-7560-847e-825d25de4884',18,1797631161438,'user.provisioned','connection','sso','sso','user','01a28b2a-b46e-75fd-915f-b758c01d1581','di@acme.example','01a28b2a-b3ff-724d-89aa-e6567bec8bb8','{\"connection\":\"sso\",\"old_role\":null,\"new_role\":\"auditor\",\"old_roles\":[],\"new_roles\":[{\"role\":\"auditor\",\"scope\":null}]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\",\"subject\":\"sub-di@acme.example\"}','6e3d47bdf54a4f95ae9c6d457b3c5de9','069deb2455fdee583a57fbe6b63f9052432dbebfdd9f1ee9cdc42caf4987b4dd','875f57acba5329d1ed3daa49a40a98e0a8469f7259dabf4f1111e89a42bcce03'),
('01a28b2a-aea6-7560-847e-825d25de4884',19,1797631161438,'user.signed_in','user','01a28b2a-b46e-75fd-915f-b758c01d1581','di@acme.example','user','01a28b2a-b46e-75fd-915f-b758c01d1581','di@acme.example','01a28b2a-b3ff-724d-89aa-e6567bec8bb8','{\"session_id\":\"01a28b2a-b4aa-7fc4-bc17-64deaa5506a0\",\"connection\":\"sso\",\"mfa\":false}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','bc8e3f3c974d42f5bc3a98545c1e81a8','875f57acba5329d1ed3daa49a40a98e0a8469f7259dabf4f1111e89a42bcce03','0c8fb8c49c7adf4d105497c08895bc6666f3039e652bae3b8cbe7cd854e6a87c'),
('01a28b2a-aea6-7560-847e-825d25de4884',20,1797631161798,'user.provisioned','connection','sso','sso','user','01a28b2a-b5d3-7b3f-8b18-5cee41d08761','bo@acme.example','01a28b2a-b594-7f77-90d5-6e770709e4bd','{\"connection\":\"sso\",\"old_role\":null,\"new_role\":\"viewer\",\"old_roles\":[],\"new_roles\":[{\"role\":\"viewer\",\"scope\":null}]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\",\"subject\":\"sub-bo@acme.example\"}','4ad7a73ac25a42bf8f005f1d86d2303b','0c8fb8c49c7adf4d105497c08895bc6666f3039e652bae3b8cbe7cd854e6a87c','7bd984f21b411508cbcf8a677dd4b88d693a77c91c0670b7955758221a1115f7'),
('01a28b2a-aea6-7560-847e-825d25de4884',21,1797631161798,'user.signed_in','user','01a28b2a-b5d3-7b3f-8b18-5cee41d08761','bo@acme.example','user','01a28b2a-b5d3-7b3f-8b18-5cee41d08761','bo@acme.example','01a28b2a-b594-7f77-90d5-6e770709e4bd','{\"session_id\":\"01a28b2a-b5e7-743e-a80e-7dcc2dd96a12\",\"connection\":\"sso\",\"mfa\":false}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','27f81e57b8fa4ece891781d423a63fe0','7bd984f21b411508cbcf8a677dd4b88d693a77c91c0670b7955758221a1115f7','4c7309f795877d58b224ceab2caa8dcb6f5e27b751970bbbe8d6cc9c9d8319ab'),
('01a28b2a-aea6-7560-847e-825d25de4884',22,1797631161912,'user.override_set','key','ops','ops','user','01a28b2a-b5d3-7b3f-8b18-5cee41d08761','bo@acme.example','01a28b2a-b623-7593-b792-8577e4d04f0c','{\"old\":null,\"new\":{\"role\":\"analyst\",\"scopes\":null,\"expires_at\":null}}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\",\"reason\":\"Promoted\"}','f95439ae863a4308868227b963afa8f5','4c7309f795877d58b224ceab2caa8dcb6f5e27b751970bbbe8d6cc9c9d8319ab','5e0c7918ad3ddd455c318393b1935ce22de51727ea23911236f0bd6a10f33878'),
('01a28b2a-aea6-7560-847e-825d25de4884',23,1797631161912,'user.role_changed','key','ops','ops','user','01a28b2a-b5d3-7b3f-8b18-5cee41d08761','bo@acme.example','01a28b2a-b623-7593-b792-8577e4d04f0c','{\"old_role\":\"viewer\",\"new_role\":\"analyst\",\"old_roles\":[{\"role\":\"viewer\",\"scope\":null}],\"new_roles\":[{\"role\":\"analyst\",\"scope\":null}],\"cause\":{\"type\":\"override\",\"id\":\"01a28b2a-b5d3-7b3f-8b18-5cee41d08761\",\"label\":\"Override set\"}}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','166860a6823349228c71eab3c0912eef','5e0c7918ad3ddd455c318393b1935ce22de51727ea23911236f0bd6a10f33878','41420dbdc429d42cb62427c69094823f8cab4b385e410a50e6e242faaa740061'),
('01a28b2a-aea6-7560-847e-825d25de4884',24,1797631161988,'membership.added','key','ops','ops','user','01a28b2a-b5d3-7b3f-8b18-5cee41d08761','bo@acme.example','01a28b2a-b670-7865-bf95-9b08f808b1ac','{\"scope\":\"staging\",\"old_role\":null,\"new_role\":\"policy_author\",\"expires_at\":null}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','b4baad5da94f4eebb9452235284d0f31','41420dbdc429d42cb62427c69094823f8cab4b385e410a50e6e242faaa740061','a36d469688c1153167e43056520880b940fefdf549b72a65817cfffa4565a362'),
('01a28b2a-aea6-7560-847e-825d25de4884',25,1797631161988,'user.role_changed','key','ops','ops','user','01a28b2a-b5d3-7b3f-8b18-5cee41d08761','bo@acme.example','01a28b2a-b670-7865-bf95-9b08f808b1ac','{\"old_role\":\"analyst\",\"new_role\":\"analyst\",\"old_roles\":[{\"role\":\"analyst\",\"scope\":null}],\"new_roles\":[{\"role\":\"policy_author\",\"scope\":\"staging\"},{\"role\":\"analyst\",\"scope\":null}],\"cause\":{\"type\":\"scope\",\"id\":\"staging\",\"label\":\"staging\"}}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','940f01cd99b947588c7decd00767cf55','a36d469688c1153167e43056520880b940fefdf549b72a65817cfffa4565a362','7aa5f6ac923660330357246ab76084f87edc46939a95a54b86f5f94c9ac9dde2'),
('01a28b2a-aea6-7560-847e-825d25de4884',26,1797631162083,'user.invited','key','ops','ops','user','01a28b2a-b6e5-7a41-9246-e8480cd35407','eve@acme.example','01a28b2a-b6cb-7d9f-919e-7a658093627f','{\"role\":\"viewer\",\"scopes\":null,\"expires_at\":\"2026-12-21T21:59:22.083Z\"}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','4a343160dac347d692d70ab70c4efd3e','7aa5f6ac923660330357246ab76084f87edc46939a95a54b86f5f94c9ac9dde2','c5e671a43f09319a1bdfaa702ef9eea0bd1aac2d04dea3f2c2921b305547169c'),
('01a28b2a-aea6-7560-847e-825d25de4884',27,1797631163030,'user.activated','user','01a28b2a-b6e5-7a41-9246-e8480cd35407','eve@acme.example','user','01a28b2a-b6e5-7a41-9246-e8480cd35407','eve@acme.example','01a28b2a-b742-733e-9fe1-cac680bcc349','{\"invited_role\":\"viewer\",\"invited_scopes\":null}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','0a24d059e95241baaa3c24e1a9f6a41f','c5e671a43f09319a1bdfaa702ef9eea0bd1aac2d04dea3f2c2921b305547169c','d6e3c69b7cb13f6a81ac747f1f5ece57b5b8492d6858974a86e9299bf0a223b6'),
('01a28b2a-aea6-7560-847e-825d25de4884',28,1797631163030,'user.signed_in','user','01a28b2a-b6e5-7a41-9246-e8480cd35407','eve@acme.example','user','01a28b2a-b6e5-7a41-9246-e8480cd35407','eve@acme.example','01a28b2a-b742-733e-9fe1-cac680bcc349','{\"session_id\":\"01a28b2a-baa6-78c8-a564-199571225d9c\",\"connection\":null,\"mfa\":false}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','bb554f4cef6944b8b896e68c58836fd7','d6e3c69b7cb13f6a81ac747f1f5ece57b5b8492d6858974a86e9299bf0a223b6','d9c461aa4597ce750cc0efd73fe0bab79714e6c80aba5d80b3b16a465e1a64d4'),
('01a28b2a-aea6-7560-847e-825d25de4884',29,1797631163222,'user.factor_added','user','01a28b2a-b6e5-7a41-9246-e8480cd35407','eve@acme.example','user','01a28b2a-b6e5-7a41-9246-e8480cd35407','eve@acme.example','01a28b2a-bb22-7808-b23e-07bd301392db','{\"kind\":\"totp\",\"name\":\"Authenticator app\",\"session_id\":\"01a28b2a-baa6-78c8-a564-199571225d9c\"}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','494268cdcecf462c98ee37b57349570d','d9c461aa4597ce750cc0efd73fe0bab79714e6c80aba5d80b3b16a465e1a64d4','17540fbccbb3dce919843592d5493ff82a62d27be13f52d6db9aefde22cc5ca2'),
('01a28b2a-aea6-7560-847e-825d25de4884',30,1797631163283,'user.invited','key','ops','ops','user','01a28b2a-bb94-7e26-b1b1-1d234b8daf73','flo@acme.example','01a28b2a-bb8c-7915-ae13-efe1fc7511fc','{\"role\":\"viewer\",\"scopes\":null,\"expires_at\":\"2026-12-21T21:59:23.283Z\"}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','2ddadcad3ed44a298c5dfa91dc1f83e6','17540fbccbb3dce919843592d5493ff82a62d27be13f52d6db9aefde22cc5ca2','6fc6ce7f91537632491754b16dd959f8d0c29d7b9a426fc21a7029e0564e3b1c'),
('01a28b2a-aea6-7560-847e-825d25de4884',31,1797631163310,'app.created','key','ops','ops','app','acme.crm','acme.crm','01a28b2a-bba4-7926-ab6d-d91be4a072e6','{\"origins\":[],\"redirect_uris\":[]}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','270e3c4b388049cbb33de8dcc8277c51','6fc6ce7f91537632491754b16dd959f8d0c29d7b9a426fc21a7029e0564e3b1c','a214e68628a804d242e6ea5f00f64861da841cd92feea4c6db6ff54ae685d25c'),
('01a28b2a-aea6-7560-847e-825d25de4884',32,1797631163331,'webhook.created','key','ops','ops','app','acme.crm','acme.crm','01a28b2a-bbb8-7e01-b5e5-37543884afca','{\"webhook\":\"main\",\"enabled\":true,\"origin\":\"http://127.0.0.1:44835\"}','{\"ip\":\"127.0.0.1\",\"user_agent\":\"node\"}','2c711a72dbdd4de9a2e45d5ef6221811','a214e68628a804d242e6ea5f00f64861da841cd92feea4c6db6ff54ae685d25c','c39d536d0ff7581eff7a4fc0edc4c951ae791639c6abc89f27941962433fe2ab'),
('01a28b2a-aea7-7aab-a73c-5463483b1266',1,1797631160037,'tenant.created','config','config','Config file','tenant','01a28b2a-aea7-7aab-a73c-5463483b1266','globex',NULL,'{\"role_set\":\"ladder\",\"new\":{\"name\":\"globex\",\"default_role\":\"viewer\",\"just_in_time\":true,\"invite_hours\":72,\"seat_limit\":null,\"require_mfa\":\"local_accounts\",\"enforce_sso\":false,\"break_glass\":[]}}','{}','a606210c71b649819ccb3d7b4563c6aa','0000000000000000000000000000000000000000000000000000000000000000','91bd1b0cc12028ea0e84963f46f82a55ee9f9daa5f1ea3572e334188c81c7fd1'),
('01a28b2a-aea7-7aab-a73c-5463483b1266',2,1797631160037,'domain.verified','config','config','Config file','domain','globex.example','globex.example',NULL,'{}','{}','0c5e6f39257643a784bcbcd6952c1f5d','91bd1b0cc12028ea0e84963f46f82a55ee9f9daa5f1ea3572e334188c81c7fd1','6f507ed3bc2ad63884662d8f2a55bbf1fcc9b041430fdb60b5fb0cd682c0fbad'),
('01a28b2a-aea7-7aab-a73c-5463483b1266',3,1797631160037,'connection.created','config','config','Config file','connection','sso','sso',NULL,'{\"new\":{\"id\":\"sso\",\"allowed_domains\":[],\"allowed_roles\":[],\"mfa_values\":[],\"protocol\":\"oidc\",\"issuer\":\"http://127.0.0.1:44835\",\"client_id\":\"rolegate\"},\"secret_changed\":true}','{}','9fde897ffd824f71950457957a625341','6f507ed3bc2ad63884662d8f2a55bbf1fcc9b041430fdb60b5fb0cd682c0fbad','8058f9b30bd63070c0dcce2f40cb333a7aa513989f0f6014b28e582dbda4d0c2'),
('01a28b2a-aea7-7aab-a73c-5463483b1266',4,1797631160037,'directory.created','config','config','Config file','directory','directory','directory',NULL,'{\"new\":{\"name\":\"directory\",\"connection\":\"sso\",\"status\":\"active\"}}','{}','2c4230ed4c5e4b79be6d082d64e78b11','8058f9b30bd63070c0dcce2f40cb333a7aa513989f0f6014b28e582dbda4d0c2','7cbc105a46e484b20ed5b9bc4627c17ae184ce9fe8fad650c56487d8d5c8985f'),
('01a28b2a-aea7-7aab-a73c-5463483b1266',5,1797631160037,'directory.credential_created','config','config','Config file','directory','directory','directory',NULL,'{\"credential\":\"01a28b2a-af1e-7b8c-bea2-74c8c98a3554\",\"kind\":\"token\"}','{}','5e858df263304faa8e6cad2dfce22f78','7cbc105a46e484b20ed5b9bc4627c17ae184ce9fe8fad650c56487d8d5c8985f','7623a4045a9338ae0dc48465dd5159be74d5203453afe589f8f35fcbdb976a1a'),
('01a28b2a-aea7-7aab-a73c-5463483b1266',6,1797631160037,'rule.created','config','config','Config file','rule','file-c95c36d4ff08d8ef010b93f6','group Admins gives admin',NULL,'{\"new\":{\"group\":\"Admins\",\"id\":\"file-c95c36d4ff08d8ef010b93f6\",\"role\":\"admin\",\"scope\":null,\"connection\":null}}','{}','ab1df06de6ec4c3db42df76518a0343b','7623a4045a9338ae0dc48465dd5159be74d5203453afe589f8f35fcbdb976a1a','4aab18e1f0bfe844b68b6e01200b3c1877267941ec2b53adc9da3fe0bfa9ed1e'),
('01a28b2a-aea7-7aab-a73c-5463483b1266',7,1797631160037,'key.created','config','config','Config file','key','ops','ops',NULL,'{\"role\":\"admin\"}','{}','93d2db094a0c4c4a92460351b297628f','4aab18e1f0bfe844b68b6e01200b3c1877267941ec2b53adc9da3fe0bfa9ed1e','89c900df61656e0f22a5e11c8f47ea055143c5fff9a5ac9c88849c1803dbb077');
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
('01a28b2a-aea6-7560-847e-825d25de4884','01a28b2a-b46e-75fd-915f-b758c01d1581','sso','audit','Audit');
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
('01a28b2a-aea6-7560-847e-825d25de4884','adfs',252703227374571,'active','file','[]','{\"id\":\"adfs\",\"allowed_domains\":[],\"allowed_roles\":[],\"mfa_values\":[],\"protocol\":\"saml\",\"metadata_url\":\"http://127.0.0.1:44835/metadata.xml\"}',NULL,1797631159996,NULL),
('01a28b2a-aea6-7560-847e-825d25de4884','sso',260027976818220,'active','file','[]','{\"id\":\"sso\",\"allowed_domains\":[],\"allowed_roles\":[],\"mfa_values\":[],\"protocol\":\"oidc\",\"issuer\":\"http://127.0.0.1:44835\",\"client_id\":\"rolegate\"}','3f5e760aaef7.FLQjwTR2hhRa6MkT.wJvWFu9esCz0SdBfoOT9d0quEJOPGA.xD0D27DSu650h3DsNYhmyQ',1797631159996,1797631161438),
('01a28b2a-aea7-7aab-a73c-5463483b1266','sso',257557818064376,'active','file','[]','{\"id\":\"sso\",\"allowed_domains\":[],\"allowed_roles\":[],\"mfa_values\":[],\"protocol\":\"oidc\",\"issuer\":\"http://127.0.0.1:44835\",\"client_id\":\"rolegate\"}','3f5e760aaef7.ryWgsxTJbWJvABSw.BLxw5ryvEcaxIhRRfPQBh-aLa3d-bg.Ku7cOl0ZL0C-isZWkZOquQ',1797631160037,NULL);
CREATE TABLE `cookie_records` (
  `id` varchar(64) NOT NULL,
  `expires_at` bigint(20) NOT NULL,
  `data` mediumtext NOT NULL,
  PRIMARY KEY (`id`),
  KEY `cookie_records_by_expires_at` (`expires_at`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
INSERT INTO `cookie_records` VALUES
('0614f11da537539fb4ade0a36b6b4715f5240e0686a5cd6f0e8d0607e0cabf91',4102444800000,'{\"cookie\":{\"originalMaxAge\":86400000,\"expires\":\"2026-12-19T21:59:23.264Z\",\"secure\":false,\"httpOnly\":true,\"path\":\"/\",\"sameSite\":\"lax\"},\"session_id\":\"01a28b2a-baa6-78c8-a564-199571225d9c\"}'),
('6d27a74dc88836ce6f8e5fdc147dcb8fb0a2fcab0e126842cd6623914af59ce9',4102444800000,'{\"cookie\":{\"originalMaxAge\":86400000,\"expires\":\"2026-12-19T21:59:21.540Z\",\"secure\":false,\"httpOnly\":true,\"path\":\"/\",\"sameSite\":\"lax\"},\"session_id\":\"01a28b2a-b4aa-7fc4-bc17-64deaa5506a0\"}'),
('969209072301b6e4f390ae75988c8c35a94984d14f9c047c3095059100b4a753',4102444800000,'{\"cookie\":{\"originalMaxAge\":86400000,\"expires\":\"2026-12-19T21:59:21.844Z\",\"secure\":false,\"httpOnly\":true,\"path\":\"/\",\"sameSite\":\"lax\"},\"session_id\":\"01a28b2a-b5e7-743e-a80e-7dcc2dd96a12\"}');
CREATE TABLE `custom_roles` (
  `tenant_id` varchar(36) NOT NULL,
  `id` varchar(63) NOT NULL,
  `definition` mediumtext NOT NULL,
  PRIMARY KEY (`tenant_id`,`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
INSERT INTO `custom_roles` VALUES
('01a28b2a-aea6-7560-847e-825d25de4884','auditor','{\"id\":\"auditor\",\"description\":\"\",\"permissions\":[\"audit:read\"],\"own_permissions\":[],\"inherits\":[\"viewer\"],\"name\":\"auditor\",\"scopable\":true}');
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
('01a28b2a-aea6-7560-847e-825d25de4884','directory','directory','sso','active','file',1797631159996),
('01a28b2a-aea7-7aab-a73c-5463483b1266','directory','directory','sso','active','file',1797631160037);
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
('01a28b2a-aea6-7560-847e-825d25de4884','directory','01a28b2a-af1f-74bc-9a2c-d2f9b0aef122','token','ef82f15a7ef6c985044127cee96e2bec4be2cf3af3764fe06d882141ce27e067',NULL,1797631159996,NULL),
('01a28b2a-aea7-7aab-a73c-5463483b1266','directory','01a28b2a-af1e-7b8c-bea2-74c8c98a3554','token','be04889c7f0fa9c57e33e49b3171e05220c9e137c2b6dd9eba29d803377ba756',NULL,1797631160037,NULL);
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
('01a28b2a-aea6-7560-847e-825d25de4884','01a28b2a-b18a-7aa1-87ca-5507e9a2ac1b','directory','Admins','admins',NULL,NULL,1,1797631160714,1797631160714);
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
INSERT INTO `directory_requests` VALUES
('01a28b2a-aea6-7560-847e-825d25de4884','directory','01a28b2a-b04b-7183-bec0-2e11db94c184','POST','/scim/v2/Users',201,0,NULL,'node',256,1797631160396),
('01a28b2a-aea6-7560-847e-825d25de4884','directory','01a28b2a-b171-7387-96c2-1b5653bd7496','POST','/scim/v2/Groups',201,0,NULL,'node',176,1797631160689),
('01a28b2a-aea6-7560-847e-825d25de4884','directory','01a28b2a-b240-7c5e-b291-f98c48e6f18c','POST','/scim/v2/Users',201,0,NULL,'node',56,1797631160896),
('01a28b2a-aea6-7560-847e-825d25de4884','directory','01a28b2a-bbf8-7cf2-bdde-fe49669ce7b7','GET','/scim/v2/Groups',200,0,NULL,'node',2,1797631163384);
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
('01a28b2a-aea6-7560-847e-825d25de4884','01a28b2a-b12e-736e-9493-ccdf2ae1ed6b','ada@acme.example',NULL,1797631160615,1797631160615,1797631160615,'[]','{\"urn:ietf:params:scim:schemas:core:2.0:user:username\":[\"ada@acme.example\"],\"username\":[\"ada@acme.example\"],\"urn:ietf:params:scim:schemas:core:2.0:user:displayname\":[\"Ada O\'Brien \\\\ 李 🦊\"],\"displayname\":[\"Ada O\'Brien \\\\ 李 🦊\"]}','{\"userName\":\"ada@acme.example\",\"active\":true,\"displayName\":\"Ada O\'Brien \\\\ 李 🦊\"}'),
('01a28b2a-aea6-7560-847e-825d25de4884','01a28b2a-b260-72f1-945b-69af40aea5af','cy@acme.example',NULL,1797631160927,1797631160927,1797631160927,'[]','{\"urn:ietf:params:scim:schemas:core:2.0:user:username\":[\"cy@acme.example\"],\"username\":[\"cy@acme.example\"]}','{\"userName\":\"cy@acme.example\",\"active\":false}');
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
('01a28b2a-aea6-7560-847e-825d25de4884','01a28b2a-b12e-736e-9493-ccdf2ae1ed6b','active',0,'','true',NULL),
('01a28b2a-aea6-7560-847e-825d25de4884','01a28b2a-b12e-736e-9493-ccdf2ae1ed6b','displayName',0,'','ada o\'brien \\ 李 🦊',NULL),
('01a28b2a-aea6-7560-847e-825d25de4884','01a28b2a-b260-72f1-945b-69af40aea5af','active',0,'','false',NULL);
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
('01a28b2a-aea6-7560-847e-825d25de4884','acme.example','acme.example','','file',1797631159996),
('01a28b2a-aea7-7aab-a73c-5463483b1266','globex.example','globex.example','','file',1797631160037);
CREATE TABLE `ephemeral_values` (
  `id` varchar(64) NOT NULL,
  `expires_at` bigint(20) NOT NULL,
  `counter` bigint(20) NOT NULL,
  `value` mediumtext NOT NULL,
  PRIMARY KEY (`id`),
  KEY `ephemeral_values_by_expires_at` (`expires_at`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
INSERT INTO `ephemeral_values` VALUES
('2f346b53ef0267e1cfb35ac309e7a6eb7b72ceda891cd87b03f5ea8baa61356a',1797632063255,0,'yes'),
('76c5e9a83c0e9452a674de5ceee477142cb4bbb345ef85a6c2e9691c436de3cc',1797631221204,2,'');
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
INSERT INTO `factors` VALUES
('01a28b2a-aea6-7560-847e-825d25de4884','01a28b2a-b6e5-7a41-9246-e8480cd35407','01a28b2a-bb5c-74b2-af9e-1d92b24851fc','totp','Authenticator app','3f5e760aaef7.Y5hxa-76MlWCYPub.AfXuLk0Sn2pWRcVlyQF5JpgkLMJNUtTfl2d3FOXrbl8.NaLXg51JNuPC3QIk4tVk9w',NULL,59921038,1797631163222,NULL);
CREATE TABLE `group_members` (
  `tenant_id` varchar(36) NOT NULL,
  `group_id` varchar(36) NOT NULL,
  `user_id` varchar(36) NOT NULL,
  PRIMARY KEY (`tenant_id`,`group_id`,`user_id`),
  KEY `group_members_by_user_id` (`tenant_id`,`user_id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
INSERT INTO `group_members` VALUES
('01a28b2a-aea6-7560-847e-825d25de4884','01a28b2a-b18a-7aa1-87ca-5507e9a2ac1b','01a28b2a-b12e-736e-9493-ccdf2ae1ed6b');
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
('01a28b2a-aea6-7560-847e-825d25de4884','01a28b2a-b46e-75fd-915f-b758c01d1581','sso','1a1ca04d223f8fced3a6e33b249bf5f636366b8a4591270f964b7d1bce4d6a8e','sub-di@acme.example','3e761f9ea75ee61b70b4164685b31388d82493486fd1e055e473e67defa797cf','[]','{\"groups\":[\"Audit\"],\"email\":[\"di@acme.example\"],\"sub\":[\"sub-di@acme.example\"]}',1797631161438,1797631161438),
('01a28b2a-aea6-7560-847e-825d25de4884','01a28b2a-b5d3-7b3f-8b18-5cee41d08761','sso','1be43fa6c4d737c9d108ad7d3c1f19848100324b8dbaa6b8475e239c501b9c1a','sub-bo@acme.example','3e761f9ea75ee61b70b4164685b31388d82493486fd1e055e473e67defa797cf','[]','{\"name\":[\"Bo\"],\"email\":[\"bo@acme.example\"],\"sub\":[\"sub-bo@acme.example\"]}',1797631161798,1797631161798);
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
(1,'01a28b2a-ae6c-7cf4-bf61-1eb90ec7850f','3f5e760aaef7',NULL,46834771136401,1797631159916);
CREATE TABLE `migrations` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `timestamp` bigint(20) NOT NULL,
  `name` varchar(255) NOT NULL,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB AUTO_INCREMENT=2 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
INSERT INTO `migrations` VALUES
(1,1,'InitialSchema0000000000001');
CREATE TABLE `oidc_signing_keys` (
  `generation` bigint(20) NOT NULL,
  `kid` varchar(43) NOT NULL,
  `private_jwk` mediumtext NOT NULL,
  `signs_from` bigint(20) NOT NULL,
  `expires_at` bigint(20) DEFAULT NULL,
  PRIMARY KEY (`generation`),
  KEY `oidc_signing_keys_by_expires_at` (`expires_at`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
INSERT INTO `oidc_signing_keys` VALUES
(1,'fGQcNgYmYxDYoGcA0dA6l49aYcoHIVtgPkiX4AI6Cj8','3f5e760aaef7.Z7nRV4q5xUDGpSOK.XrHxPNgVlne-Ww5SQ1WmC3l9DgFfGJN08bFUcF9JUMHWUPRBwEeN_ywNbVZZ8asEpYL9LVCD-ZKjTzFHwtHwy5JS6p5OBmBQNrYkZOHMukafaL3iN62QsvlqL8gHzMyH6A_XVtJvrYFo8YtrMAuBcsnryeEozMgZb6_GEiID0g5W_zZJ4r94vu2R71h85VmPUlQ4FUn_QUuZ_27I2H0zCduAJqSMFybyVQ6YKFJzP0KxF05otVb5Vp31HjLWWFEKuV1CIZSEJ_syQqZEjjtV6RKsBNT0-tADEiK8TcdRO5IsmuSV9gv0Lexg1oRaoPUlw_2zmxcPxR3TCUIafavUWLN_nyoVnl0-Ajq-wONT16LA3NUOIUglgiHdcOxdX0idVJwOOCaQ2lPNh2bUU206fO4_QOam1TGISYQSjmYIvUV0gfQPoO62FrmQ1cS1iK9TRKpthviFINMk2HlPVBToE8LvFISeyyuV0CiwnAy9DzxvMNt27IFHT0nqd7jDj9ugzGVN3zjF3zm95WpGHzqa-eEvMgYmHyMQsHf_ngEbitww79NMih6OqIjIRmss14ietlzEZasCkmtNOwKvqMBsrE9i_O5CiQEZQnxTlgDjsvTKPQ6FtYLSG0GJFN4426guIyPt0GsDrlSQt41QkAU46phen61vGbLkx4OhB4cBZly40jdsiw3xXAt6bRbxMIdjpQyXtirEPZuzDVCp4wsBQS4IqUZjMfSg6imJ1zxaFsh7zifoAjU6RUjn_p-Hffow_-ILQPHZJQ6d-c-JBTOqrCd6NqE5tD1t_YxV7vB8QmRBEj5caan6Je3a_7NyWMz1AK_0J3mqFVlXbI5W0MPjwGBij5eFaRyt5n3sWy2hpcrd7vZqRiLAXgyJqBv9O4K1LVL1D782ZJeknzBBy0wuZlNQCa4PDyhPYfypqdFwTqJ2jw_iOqoEHKXZRM1o4ege1xup9SeAMxs2pysjHN_YcUrd-E3MbUxGXP_GDDt3-gr666SrfDZ7l_zVdZL83k0-IJphAikkhrJSfHQp4JhRx82lpCkmZlDkBH7LmjUX6neR2sAqmdg98eHwKgBhI-WeGwjF977rQuK0W3GWAvavf7immAS-d1z0cPbGHjR1XAioTS-xjjxukEj8gW3pvXgJBK3WmncEWbAmuncnYnygB6BGdM37SBvA3HnCrz2ZDoWar39R4uiFQG8NOHJmSdD94rTtRUiB7b7rx26hZGnDI-K5O91luhhi9k3ztntLCyT-SD3ldFgDRJAoIp6Qko6j1SpBsR6IehsFy4KVjLXyQSHJRzwV2sVuGZNzd1rr-CLTfNfL1OtBOkha-vo6j2jB07CAp4A8QM7zjRnWvaQ1jq2vU_RM9pbdJWRwJhzekYVk0Hjbg2GOXIm1IHCoJj1LzGw44TrY6yh9tRZ5b-RxC4iwl8aOkhsUBmbpSuzrn936Ko4C4ove7T270W6Wj5HxPoNVcXygOtGIGrZVjxu5FLOp8QROxG4yZ6kLDil8Fs_nc3SJx3HR7nYtyXgJRElY4JYLTuvAAYCIAOP2Z-pxyf0iF4BaS_DBgf9Y0CMT1iNX_CneZCzA8JCMgKHFyi_CbBQK3Hm7rblC30fU1IrlaN4fT9Wu9hA8ejY06e7IddYlBX5V-_wfXX9oMkMf52TefhAwuQzWHWL5FAElfjGrsS2MoDgxl8DfZi7UKxv-4X8w9_0-xuHM4xcGmqAVT65DSg7LQ491gz1lI3ck6RcDbccvkP2nkUOd6JQYkFwI7WsLlzLoHgzLj4vBZ6zb2aKCMIghpzEXuEHptzlwHa517hHxEWD8gdQxHJykKzQdnhp44QukH11s6sf3wq-CyhJmG5OQe2J5M0fvpfCJt3Sq6cmAA9E0CcEApDwkesklsw7QnUZGcT3OqtlItMlUKfwmiV09ZydB1cvESVwTsb4cSmWmyuMa1BQCCLkUU7IHKsSioiHdgqVuo3C3ZY4zedV1vjQq_Cvme0Y4h7GrKwepkhP-zIrAI6H-hKgeOEVw4UQtmZCxrrtcB6FZeOny9miU9U8T9YoD_Wgm04xVkOjf_oMJ9FcmMGp5nvN25aLhtKvHiovHcedp60cc-4U5QGJD4p1WZkIyPYUL4ZXOqf4ynDwxiv91404-V4ijg3Damg.Thi2pObBYH-p0MDUoctpug',1797631165023,NULL);
CREATE TABLE `passwords` (
  `tenant_id` varchar(36) NOT NULL,
  `user_id` varchar(36) NOT NULL,
  `hash` varchar(255) NOT NULL,
  `changed_at` bigint(20) NOT NULL,
  PRIMARY KEY (`tenant_id`,`user_id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
INSERT INTO `passwords` VALUES
('01a28b2a-aea6-7560-847e-825d25de4884','01a28b2a-b6e5-7a41-9246-e8480cd35407','scrypt$32768$8$3$e8PJa3XruqKzwjT8HGIxew$eR3g_E0Qxi5u94NGPrfQVfa3clC47Nm2m1Wwb9Nyun4',1797631163030);
CREATE TABLE `recovery_codes` (
  `tenant_id` varchar(36) NOT NULL,
  `user_id` varchar(36) NOT NULL,
  `code_hash` varchar(64) NOT NULL,
  PRIMARY KEY (`tenant_id`,`user_id`,`code_hash`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
INSERT INTO `recovery_codes` VALUES
('01a28b2a-aea6-7560-847e-825d25de4884','01a28b2a-b6e5-7a41-9246-e8480cd35407','052d2d3ce20e840807509ff00ca0b82b9ebce93b92bdcf3a6557b0c89cee1797'),
('01a28b2a-aea6-7560-847e-825d25de4884','01a28b2a-b6e5-7a41-9246-e8480cd35407','1058010ef336e7e6b5ca687fc1df9b67a02de2331313c0d765ab45a5fc67ffb3'),
('01a28b2a-aea6-7560-847e-825d25de4884','01a28b2a-b6e5-7a41-9246-e8480cd35407','26e759fb89026dcbbf6761da356cccf07ddecb42a167bd8cb876d0ef9c305f00'),
('01a28b2a-aea6-7560-847e-825d25de4884','01a28b2a-b6e5-7a41-9246-e8480cd35407','604a87716a7d58c1dbb9fefadb1c028ad18dc94b60078621608f70cb2ef77c0f'),
('01a28b2a-aea6-7560-847e-825d25de4884','01a28b2a-b6e5-7a41-9246-e8480cd35407','67abb7b7af5e6f50e722a50eaa15bb3e9c2b70da718d6f225d30f0eb0d4d32cd'),
('01a28b2a-aea6-7560-847e-825d25de4884','01a28b2a-b6e5-7a41-9246-e8480cd35407','80d2b13eecd37bf2511f6bc131e0d9c69d9a8d653771e133702d6ee16f834118'),
('01a28b2a-aea6-7560-847e-825d25de4884','01a28b2a-b6e5-7a41-9246-e8480cd35407','db8b2a754d7f3c576d58ffb85fe1b7f12c5ef329de55db5859f9a3619953d25f'),
('01a28b2a-aea6-7560-847e-825d25de4884','01a28b2a-b6e5-7a41-9246-e8480cd35407','e5432c58694f092e02081481253d79d79af0722f9694ee37b4f8a1c71661ae62'),
('01a28b2a-aea6-7560-847e-825d25de4884','01a28b2a-b6e5-7a41-9246-e8480cd35407','ef5fa00bda59f90913dba68c7b96bbba362a78850bca16f33aeedf988ae7a659'),
('01a28b2a-aea6-7560-847e-825d25de4884','01a28b2a-b6e5-7a41-9246-e8480cd35407','f8f0cdf016c425d3dd6a0a4c8d091e1f44600c02a14ba05d8b8411d4163320a8');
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
('01a28b2a-aea6-7560-847e-825d25de4884','01a28b2a-b311-7a13-9bdd-f6726cba9be3','{\"group\":\"Audit\"}','auditor',NULL,NULL,'api'),
('01a28b2a-aea6-7560-847e-825d25de4884','file-c95c36d4ff08d8ef010b93f6','{\"group\":\"Admins\"}','admin',NULL,NULL,'file'),
('01a28b2a-aea7-7aab-a73c-5463483b1266','file-c95c36d4ff08d8ef010b93f6','{\"group\":\"Admins\"}','admin',NULL,NULL,'file');
CREATE TABLE `saml_keys` (
  `tenant_id` varchar(36) NOT NULL,
  `connection_id` varchar(63) NOT NULL,
  `private_key` mediumtext NOT NULL,
  `certificate` mediumtext NOT NULL,
  `created_at` bigint(20) NOT NULL,
  PRIMARY KEY (`tenant_id`,`connection_id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
INSERT INTO `saml_keys` VALUES
('01a28b2a-aea6-7560-847e-825d25de4884','adfs','3f5e760aaef7.0r7w9BDMUrMF3bnf.SsjZMpgLwaXtj2YZM64nlN-DHxqfeoxWqMHBbeu9Fu3e7tw_ds-5J_lL7bg0hGbRhjU7wXXxeSvC1TUsRjXZs88yUiSf5p-DvmPHnEpX0cJOwsxlqY6_LgAqNX2xX_6UTxsoaxonYY38lG4NX7-FJEiu5Mkb0AN1btcbJVwFuqtuLA2Uipml0X-sEcAuw6eHsQwEkxgFHhY0WmWT-c1YN0k1ZOjnUQEgGTIfdpFdgX7C--KVU5dWDL91GOzxRWC7iWfwS7KtJrIKocYX6E3GGAlxkdr2VjyyAs0HwTzwuPiBQnk9lEoJUwKc4diHJru77Z_4ie-rBurul6ubFpSQpu8TXu99HVHdeTQhOrCCWXaSsu4x38XNpn5bMmHxhG6IaleZ_-VtxPt07hSYy49iAv6amOqdDeNZ8t_A3WLebAJGFUSqVXG7YOP4NJ_x-YBfZ7z4r7iYVSxOU1apQ9wOBCVcQ6Ke4Gu5CMSP5cuHhBWWM7RuCUh8adSEW8zphMlD540MRDEP8b1UsAfo7sowU5tiLJfgIaafKKafvlz5vkRobHONMDaorr8zAj-eWdeLUz-rQ2JnpqlJVytLNTmNZu2LBqAEauWvtCz765VW_14Wq1_p_wiTwxt4W5A1-IBge2bWFcpdX7koLSIeXQm-862fqOUq7l_09LFYtJjN0B2qCqXYnBDWvGq3XkTRic-fjCwHSdTxDRWOAsHIdtiDpa8u1K8evTgJAp1wZHZ2xchQPX6KP_cm9OFlUpQG63kWxjbRTrOsJ1jcXzcowRaYEHG1KiFTnRCNL-t4e8lYNCCBWaqsnwcXh9W0ha2IKelXKUVIkjg9LwbpNUng0PBtzdDcByOp5B86QJw2tXh8KLd7d-asfFl80WM_nQlbTvwMFAmKQF_oC23ZN1x8m_PNpQdDN5J_h76KtRb3ygLSxfFthkaj5j-3-2XvVX9ZbG2xyX7QtRP7iEFV0uTfctiZ4ddTepjS-0gq0_CQob9QtyZ7PCjj9VHFtBfOtAaIg4ir9SktscSSI-j8EX22NIM-VgeZipSLKAVV7mvVPNYcotN-7qtxLwuNYdk0WJOf9lvi4MNc4NfZ0HLguP7Q_wV-U0d149grliCiMM03lNlZi8Vi6mvWkQdgYqKPJrjQwsw7GwurdyFw1s9FAwFLLDXIsxJEx8Qpco7LaLKZpID-8f4arqF95fMD-pTdjDheErKpGbJHLbH8Uyjjh0UbbdjQMxploNMXdmjN0F8b6GiJEg6vBnwYYvSF3IFFq1iqmbBz6yV9os12rVc4I7oxjKxLNjAeBl-6vIzjaQWjOmwjKTnuZPODkfCD3EGn7pWspXEajMDvc0hqiQTnLdF6oTzjGwvhPowyjRKGWoEHdTNsh-h_i-wCP9mvm7vq0_exWnTeyFBtWWbR8gXZHsztzbV15_Ib3Wwv7PyIlRrVI-ve8E__NVArCXYsC27kG7FJ7tapsVsCfm7hlj3nCLU-6ZvuI7_UnIyqsYM7l6vjpjtTsBCWIoVDGs1EXg-RXFwGd8bj55-P-ZMwAgAcF4XVy3EqD2YwjyO9ZNw1JFmEVg1YgFB61dBkTtfH_3u4GnEQzKG9bv9UBu3Eya8QF1kMIUdTq8ZKovI_9IS_sUjcU8ZtfoREB1PJWHKKSrsK-ZDkI3K1FWY7dHB_NpuUDKn31gJVAUo4nZvGx76HzUSUFNaBWc6vKLSvL3HAhbomhANnD6viTCEYLh1xH-93SoJKxvICZIk81wKSv1OQ25EcRweMHTmJR_H37zSyUNUuzjNmlsv08S6Odjoc9__Xi_3UjYMr6aTU3vqJFT_P3SiDTXvDRS9oc4N95QvcvnR7PXDnthlDjHKGNP0bYWNQjkqifTeZvd53H_vXnLTQs7Gg8Hx4zBfZgPmE6nQK6vfgNn_CtzsNMN-9isBEHFquwyZB_4ufe58rZF4FORcJWgCNkm0RCg0KvYKiYo_ibWivCbt_Z5xGET4NhsR6xQ9qhMyGHb-00-Bkukim5htv-5aHAMR_rWouySXN50J4xt5aEUxZyUJA34iR9EXjGc2Dw9HtLRNZfH3UCB5pcOBgQWwh-j86VtWVrOyJ8XQAx68eRgDEgYBlacNHCQpJefDKQ232WkJgqCTXnF4_cIhJC-ldsaF7fNjpfAAtYy37ID7DvJE_JxNjEKmlwTivxtvxCnHzY39Qlqe6120unAR7mPcA3Dwzks9R7wIwMInibZC9erx4rTDkOav93UN3P6G_cPvRv6gbwu7Rn8c1aZ7V.tBdPvaO38vfqfH8hAON9WA','-----BEGIN CERTIFICATE-----\nMIICrjCCAZagAwIBAgIQARnfI9RytloiGma+dPGFGjANBgkqhkiG9w0BAQsFADAT\nMREwDwYDVQQDDAhSb2xlZ2F0ZTAeFw0yNjEyMTcyMTU5MjVaFw00NjEyMTMyMTU5\nMjVaMBMxETAPBgNVBAMMCFJvbGVnYXRlMIIBIjANBgkqhkiG9w0BAQEFAAOCAQ8A\nMIIBCgKCAQEAxFzvsSnsHd5qrOjVSDEdJ4q/+30CrGSvZ/ruMB3D1pII/eLH1NE6\nmrZW1GpQZlBF8ID7O4kuLNreLyCGIAQSuxCYGC8W7F2MCwtjewB1pV8WX79QdbzK\nlUZ/j9PWTcc3Y2qPtVLoD1RfI4NCcuw2jJQG4BUaY6BIBvJMUA+jfMdaMah4ydhS\n15crCSgB8is0vYUPppZhis6exGqEL743xFywltbuE2YMqeT6oiZdK82XfyhxJwnt\nfIf869FnvZyz1ONYUJ2CDPzJn7UauOwhnpIhUPxmulKEzra3OAEuvCM9JkUIi1UP\nO6DNxBJ+lr8uCix5wqsd40X0qjgSXeupAwIDAQABMA0GCSqGSIb3DQEBCwUAA4IB\nAQChj57c0Snqwcrxh3T2/ZYzAdq6g2QddNL6JY/4PXHQKfOfPvvc1ezmBqyE7qpX\nfHBye19R4SQ8QoXhiTP5sAd5o3Z7peou9RElJ/q/USTYyJCWBunA6oDM0vrwceHE\nV2UPl/7FOAeOin4opJS3pCKy5e59TmC7WPI8Hv3/WCvFcHNQbQ+11J9h5u0OA1fK\njGmM3Pw8e9466ZlezGO3aPwZGeiBhF9XGRK5h1Ihd3vijyjUyZ0nnZHTNot7Gc1H\nuYYTSQbdoUr2eqaggaJgvjd1ih6chOlBfoSEJb19CMppEEOi/k1bGBo53Rf3yr1P\nCd6Qp4yq7qKK5Kcrrzb6VDry\n-----END CERTIFICATE-----\n',1797631165760);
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
INSERT INTO `scopes` VALUES
('01a28b2a-aea6-7560-847e-825d25de4884','staging','environment','staging','file');
CREATE TABLE `namesakes` (
  `tenant_id` varchar(36) NOT NULL,
  `pushed_user_id` varchar(36) NOT NULL,
  `user_id` varchar(36) NOT NULL,
  `name_key` varchar(255) NOT NULL,
  PRIMARY KEY (`tenant_id`,`pushed_user_id`,`user_id`),
  KEY `namesakes_by_user_id` (`tenant_id`,`user_id`)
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
('01a28b2a-aea6-7560-847e-825d25de4884','01a28b2a-baa6-78c8-a564-199571225d9c','01a28b2a-b6e5-7a41-9246-e8480cd35407','0614f11da537539fb4ade0a36b6b4715f5240e0686a5cd6f0e8d0607e0cabf91','4171b44507727152227110b4f0ff874c9702bee2470f72e459e71128f710e0a4',NULL,NULL,NULL,NULL,1,'127.0.0.1','node',1797631163030,1797631163030,4102444800000),
('01a28b2a-aea6-7560-847e-825d25de4884','01a28b2a-b4aa-7fc4-bc17-64deaa5506a0','01a28b2a-b46e-75fd-915f-b758c01d1581','6d27a74dc88836ce6f8e5fdc147dcb8fb0a2fcab0e126842cd6623914af59ce9','43bab9a3d3f7e648265e8b250fbe676ecc091a359cce3e69cbccca2d5de5baae','sso','1a1ca04d223f8fced3a6e33b249bf5f636366b8a4591270f964b7d1bce4d6a8e',NULL,'3f5e760aaef7.l1ik-3WDzqN6ieMr.84etDeJgpaE84VfkbGoKoXE8sq0vaJgQxp6QArhE-MpM5dg1Ct8SHfxVERBaILnq7z3wlkBYjrurQDuha0kaAP1MdogCbGOEgV4_i2_BU2p9eDpwTggkI9yX6RLU8qyhpygxekY1r8OqTdtcyFDiVQCx2gAjdh6Obk_Ir703Csn2pwKhPCyYut2HivJX3rgDUtIfEE8TSLt8MZ6r1xAUkU_19ujtAeBERdokjYJzC6d_In7-dFujO0nL62L7V77H3cO_i8hK1aTY9uthkwahaiSn2WCYgitBYbtcrNFGLy5HVbii3Q-ioNIcjCLHcjzlBOACvAq9HFcgt6DnFrwlmbtBEEOGpl0V4ZazYgkiMM33EeGdl0eBGveMjOzu3a0QEL4Mr5ngc5yEB2Mrm6orGZqpEqcvfsxhg2xnAF0AMDOEi1XaOUFeW7T03hDJNH5rhqhdJryrksVbBoJvdTi4kEG0q5wavINxb2myeiL4KvQTW9KX6fYFLruqzMnZY6jxJApT8nF-aR58GIP7lrUFwJrHBlk9kMfzXHH4szfHA4CKhXYw1bFjc9c1zrvY_2dsXTHdmnmTE6pcp3-EfZYgTg.8ZjNu1o-0xKWPD4Cbkavjg',0,'127.0.0.1','node',NULL,1797631161438,4102444800000),
('01a28b2a-aea6-7560-847e-825d25de4884','01a28b2a-b5e7-743e-a80e-7dcc2dd96a12','01a28b2a-b5d3-7b3f-8b18-5cee41d08761','969209072301b6e4f390ae75988c8c35a94984d14f9c047c3095059100b4a753','9ae6858751d75bc70aa341ba7f43e5a3562e18f11e986961103670ed3dfe348c','sso','1be43fa6c4d737c9d108ad7d3c1f19848100324b8dbaa6b8475e239c501b9c1a',NULL,'3f5e760aaef7.hUZpV0-MDDE6Acm-.SmIAkNvuTFGzoid0aqrW5n4wZZ6KIXrSAzV2nc-XAl1lukOdrS2e3o_nBnMvtd3XD27XaOz_dli3F1KBmHsVTYh8LZvS0V1FkeJhKmdkDtXlw1pUUWCVVE0QT-W0wo0j7CeGpVuKhYy331FBOSH5WixOMD1cmdgd4smfXlyDy9KnJyf77Uc6gPykBngazYFQBj6d3eU1-WISqh_mfm6aa4BDH6q4koehIlDabs2TUjfnhVKo3WkqgO8oZoWh8o4tKzSuP-VFkFMS8W3y1tg3kwH8xZP3C6xCHaRO8b7q3BHem8Y8B8-1b8iolDUYEQv75R_cZkV96d5RYWiV2JfeqZwTHZGokY3k6grmkMuk5E2TJiwvivbmzZD_i0rLNDBwp3k-UFoVIjNxSyLuKc0b7wCPRMFqoBDd-WT6qr6TbomVbNccwk0rUuuImT_WHbrYLbTKc8Ruy2L3N8AObt3_VWZkL7kAAGqje3GxFa0_Rotm49C0IFmhBX4um3iVtP25IQ6p-58BEkiM8TwOhn-6f7B6XTqyVT8mlQnrrmiQDfDktgMSegrFf6SYWr-Virhk8wP6Ug9DoQ.7bzjEFVEpNkkTs58coPmmw',0,'127.0.0.1','node',NULL,1797631161798,4102444800000);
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
('01a28b2a-aea6-7560-847e-825d25de4884',200973966871184,'acme','file',0,0,'ladder','a451a0fd533125a67dbfd8e4093e7b676ec10b916283908694d64c7cd25329da',32,'c39d536d0ff7581eff7a4fc0edc4c951ae791639c6abc89f27941962433fe2ab','3f5e760aaef7.CGFS0736ZqCQ6m1SZC4kgRog-7XlgRvkL7KR6uwfwPU',1797631159976,'{\"name\":\"acme\",\"default_role\":\"viewer\",\"just_in_time\":true,\"invite_hours\":72,\"seat_limit\":null,\"require_mfa\":\"local_accounts\",\"enforce_sso\":false,\"break_glass\":[]}','[]'),
('01a28b2a-aea7-7aab-a73c-5463483b1266',43878503325342,'globex','file',0,0,'ladder','a451a0fd533125a67dbfd8e4093e7b676ec10b916283908694d64c7cd25329da',7,'89c900df61656e0f22a5e11c8f47ea055143c5fff9a5ac9c88849c1803dbb077','3f5e760aaef7.lmWKXs9bfGsSSddCofpvHFr_hj4vH3_zNYXYr-w59IQ',1797631159977,'{\"name\":\"globex\",\"default_role\":\"viewer\",\"just_in_time\":true,\"invite_hours\":72,\"seat_limit\":null,\"require_mfa\":\"local_accounts\",\"enforce_sso\":false,\"break_glass\":[]}','[]');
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
('01a28b2a-aea6-7560-847e-825d25de4884','01a28b2a-b12e-736e-9493-ccdf2ae1ed6b',272276739662989,'active','ada@acme.example','ada@acme.example',1,'Ada O\'Brien \\ 李 🦊','ada o\'brien \\ 李 🦊\nada@acme.example\nada@acme.example',0,1797631160615,NULL,NULL,'active','directory','ada@acme.example',NULL,NULL,NULL,NULL,NULL,NULL,0,NULL,1797631160615),
('01a28b2a-aea6-7560-847e-825d25de4884','01a28b2a-b260-72f1-945b-69af40aea5af',220636606323617,'deactivated','cy@acme.example','cy@acme.example',1,NULL,'\ncy@acme.example\ncy@acme.example',0,1797631160927,NULL,NULL,'inactive','directory','cy@acme.example',NULL,NULL,NULL,NULL,NULL,NULL,0,NULL,1797631160927),
('01a28b2a-aea6-7560-847e-825d25de4884','01a28b2a-b46e-75fd-915f-b758c01d1581',99773327722189,'active','di@acme.example','di@acme.example',1,NULL,'\ndi@acme.example\n',0,1797631161438,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,1797631161438,1797631161438),
('01a28b2a-aea6-7560-847e-825d25de4884','01a28b2a-b5d3-7b3f-8b18-5cee41d08761',273882285578055,'active','bo@acme.example','bo@acme.example',1,'Bo','bo\nbo@acme.example\n',0,1797631161798,NULL,NULL,NULL,NULL,NULL,NULL,'{\"role\":\"analyst\",\"scopes\":null,\"author\":{\"type\":\"key\",\"id\":\"ops\",\"label\":\"ops\"},\"reason\":\"Promoted\",\"created_at\":1797631161912,\"expires_at\":null}',NULL,NULL,NULL,NULL,0,1797631161798,1797631161798),
('01a28b2a-aea6-7560-847e-825d25de4884','01a28b2a-b6e5-7a41-9246-e8480cd35407',153059218071066,'active','eve@acme.example','eve@acme.example',0,NULL,'\neve@acme.example\n',0,1797631163030,NULL,NULL,NULL,NULL,NULL,NULL,'{\"role\":\"viewer\",\"scopes\":null,\"author\":{\"type\":\"key\",\"id\":\"ops\",\"label\":\"ops\"},\"reason\":null,\"created_at\":1797631163030,\"expires_at\":null}',NULL,NULL,NULL,NULL,1,1797631163030,1797631162083),
('01a28b2a-aea6-7560-847e-825d25de4884','01a28b2a-bb94-7e26-b1b1-1d234b8daf73',131926569949924,'invited','flo@acme.example','flo@acme.example',0,NULL,'\nflo@acme.example\n',0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"role\":\"viewer\",\"scopes\":null,\"membership\":false,\"author\":{\"type\":\"key\",\"id\":\"ops\",\"label\":\"ops\"},\"handed_to\":{\"type\":\"key\",\"id\":\"ops\",\"label\":\"ops\"}}','0c4f730e065717428971c5b3de5f4b1e8b7351626bc33e1c3c7a24012b20244e',1797890363283,0,NULL,1797631163283);
CREATE TABLE `webhook_cursors` (
  `tenant` varchar(36) NOT NULL,
  `sequence` bigint(20) NOT NULL,
  PRIMARY KEY (`tenant`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin;
INSERT INTO `webhook_cursors` VALUES
('01a28b2a-aea6-7560-847e-825d25de4884',32),
('01a28b2a-aea7-7aab-a73c-5463483b1266',7);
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
INSERT INTO `webhooks` VALUES
('01a28b2a-bbc7-7756-9609-b8635d6ce19d','acme.crm','main','acme','api','http://127.0.0.1:44835/hook','[\"user.reactivated\"]',1,'3f5e760aaef7.EtBSLS5azmarnB44.ANk9QdK9aW-s9njRVkfcBpXHusQ0teJ7AHDtiizbVyeM0ZqaJEJnOZbGPqhLo_AjaIc.2cMmweZJHfqfcQe5Dpbu7g',NULL,NULL,1797631163333);
