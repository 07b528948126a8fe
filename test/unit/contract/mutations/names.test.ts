import { allows, catches } from './seed.js';

const dropped = (kind, name) => [
  `${kind} ${name}: is gone`,
  (names) => (names[kind] = names[kind].filter((each) => each !== name)),
];

catches('names', [
  dropped('package', 'bin["rolegate"]'),
  dropped('package', 'exports["./client"]["types"]'),
  dropped('client export', 'createClient().requireRole (function)'),
  dropped('variable', 'ROLEGATE_LISTEN_PORT (listen.port)'),
  dropped('permission', 'audit:export'),
  dropped('refusal reason', 'seat_limit'),
  dropped('webhook event', 'user.activated'),
  dropped('audit event', 'setup_link.confirmed'),
]);

allows('names', [['a new name', (names) => names['audit event'].push('user.merged')]]);
