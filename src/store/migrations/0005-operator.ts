// Gives the installation an audit chain and the config file's revision, and webhooks a sequence that survives the
// restore of a backup. Databases were made by these steps, so they never change.
import { addColumn, create } from './schema-steps.js';
import { defineMigration } from './steps.js';

export const Operator = defineMigration('Operator0000000000005', [
  addColumn('installation', 'audit_head', 'MEDIUMTEXT'),
  addColumn('installation', 'applied_config', 'MEDIUMTEXT'),
  create(
    'CREATE TABLE webhook_clocks ("tenant" VARCHAR(36) NOT NULL, "time" BIGINT NOT NULL, PRIMARY KEY ("tenant"));',
  ),
]);
