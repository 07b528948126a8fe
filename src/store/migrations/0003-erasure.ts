// Lets an audit event name the erasure that redacted it. These steps are released, so they must never change.
import { addColumn } from './schema-steps.js';
import { defineMigration } from './steps.js';

export const Erasure = defineMigration('Erasure0000000000003', [addColumn('audit_events', 'erasure', 'MEDIUMTEXT')]);
