// The admin API's routes for SCIM directories, their groups, and the data that deleted directories left behind.
import type { Operation } from '../operation.js';
import { DIRECTORY_SETUP_OPERATIONS } from './directories.js';
import { GROUP_OPERATIONS } from './groups.js';
import { ORPHANED_DATA_OPERATIONS } from './orphaned-data.js';

export const DIRECTORY_OPERATIONS: readonly Operation[] = [
  ...DIRECTORY_SETUP_OPERATIONS,
  ...GROUP_OPERATIONS,
  ...ORPHANED_DATA_OPERATIONS,
];
