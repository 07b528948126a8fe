// Adds the installation's own audit chain, the revision of the applied config file, and `webhook_clocks`, which keeps
// webhooks' sequence numbers rising after a backup is restored. These steps are released, so they must never change.
import { addColumn, create } from './schema-steps.js';
import { defineMigration } from './steps.js';

export const Operator = defineMigration('Operator0000000000005', [
  addColumn('installation', 'audit_head', 'MEDIUMTEXT'),
  addColumn('installation', 'applied_config', 'MEDIUMTEXT'),
  create(
    'CREATE TABLE webhook_clocks ("tenant" VARCHAR(36) NOT NULL, "time" BIGINT NOT NULL, PRIMARY KEY ("tenant"));',
  ),
]);
