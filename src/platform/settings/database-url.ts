// Parses the query string of `database_url`. Hosting providers give out URLs written for other drivers, each with its
// own TLS options. mysql2 would ignore those options and connect unencrypted, so it is given the parsed options and
// never the URL itself.
import { ignoredOptionsWarning } from './service-url.js';

/** From the weakest to the strictest. If a URL asks for several, the strictest applies. */
const TLS_MODES = ['off', 'preferred', 'required', 'verify_ca', 'verify_identity'] as const;
export type TlsMode = (typeof TLS_MODES)[number];

type ModesByValue = Readonly<Record<string, TlsMode>>;
const onOrOff = (on: TlsMode): ModesByValue => ({ true: on, 1: on, on, yes: on, false: 'off', 0: 'off', off: 'off' });
const MODE_NAMES: ModesByValue = {
  disabled: 'off',
  disable: 'off',
  none: 'off',
  preferred: 'preferred',
  prefer: 'preferred',
  allow: 'preferred',
  required: 'required',
  require: 'required',
  trust: 'required',
  skipverify: 'required',
  noverify: 'required',
  verifyca: 'verify_ca',
  verifyidentity: 'verify_identity',
  verifyfull: 'verify_identity',
};

/** Option names and values are matched ignoring case, "-" and "_". */
const TLS_OPTIONS: Readonly<Record<string, ModesByValue>> = {
  sslmode: MODE_NAMES,
  ssl: { ...MODE_NAMES, ...onOrOff('verify_identity') },
  tls: { ...MODE_NAMES, ...onOrOff('verify_identity') },
  sslaccept: { strict: 'verify_identity', acceptinvalidcerts: 'required' },
  usessl: onOrOff('required'),
  requiressl: onOrOff('required'),
  verifyservercertificate: onOrOff('verify_ca'),
  sslverifycert: onOrOff('verify_ca'),
  sslverifyidentity: onOrOff('verify_identity'),
  sslverifyservercert: onOrOff('verify_identity'),
};

type TlsFile = 'ca' | 'cert' | 'key';
const FILE_OPTIONS: Readonly<Record<string, TlsFile>> = {
  sslca: 'ca',
  sslrootcert: 'ca',
  sslcert: 'cert',
  sslkey: 'key',
};

/** The mysql2 options that a URL may set. The rest are set by Rolegate, or would change how rows are returned. */
const DRIVER_OPTIONS = new Set(
  `allowPublicKeyRetrieval serverPublicKey enableCleartextPlugin insecureAuth password1 password2 password3 socketPath
   localAddress compress flags connectAttributes enableKeepAlive keepAliveInitialDelay maxAllowedPacket disableEval`.split(
    /\s+/,
  ),
);
const DRIVER_TLS_OPTIONS = new Set(
  `ca cert key pfx passphrase crl ciphers ecdhCurve minVersion maxVersion secureOptions sigalgs rejectUnauthorized
   verifyIdentity`.split(/\s+/),
);

export interface DatabaseOptions {
  readonly tls: TlsMode;
  readonly tlsFiles: Partial<Record<TlsFile, string>>;
  /** `?ssl=` in mysql2's own forms: JSON, or the name of a profile. */
  readonly driverTls: Record<string, unknown> | 'Amazon RDS' | undefined;
  readonly driver: Record<string, unknown>;
  readonly issues: string[];
  readonly warnings: string[];
}

const normalize = (text: string): string => text.toLowerCase().replace(/[-_\s]/g, '');
const lookUp = <T>(table: Readonly<Record<string, T>>, key: string): T | undefined =>
  Object.hasOwn(table, normalize(key)) ? table[normalize(key)] : undefined;

function parseDriverValue(value: string): unknown {
  try {
    return JSON.parse(value);
  } catch {
    return value;
  }
}

function driverTlsIn(value: string): DatabaseOptions['driverTls'] {
  const given = parseDriverValue(value);
  if (given === 'Amazon RDS') return given;
  return typeof given === 'object' && given !== null ? { ...given } : undefined;
}

export function readDatabaseOptions(url: string): DatabaseOptions {
  const { searchParams, hash } = new URL(url);
  const modes = new Set<TlsMode>();
  const [issues, ignored]: [string[], string[]] = [[], []];
  const driver: Record<string, unknown> = {};
  let files: DatabaseOptions['tlsFiles'] = {};
  let driverTls: DatabaseOptions['driverTls'];
  for (const [name, value] of searchParams) {
    const [modesByValue, file] = [lookUp(TLS_OPTIONS, name), lookUp(FILE_OPTIONS, name)];
    const mode = modesByValue && lookUp(modesByValue, value);
    if (name === 'ssl' && driverTlsIn(value)) driverTls = driverTlsIn(value);
    else if (mode) modes.add(mode);
    else if (modesByValue) issues.push(`has a value of ${name} that is not known. Write ssl-mode=VERIFY_IDENTITY`);
    else if (file) files[file] = value;
    else if (DRIVER_OPTIONS.has(name)) driver[name] = parseDriverValue(value);
    else ignored.push(name);
  }
  if (typeof driverTls === 'object')
    ignored.push(...Object.keys(driverTls).flatMap((key) => (DRIVER_TLS_OPTIONS.has(key) ? [] : `ssl.${key}`)));
  if (hash !== '') ignored.push('everything after "#"');
  // Without `sslkey`, `sslcert` is not a client certificate: Prisma uses that name for the server's CA certificate.
  if (files.cert !== undefined && files.key === undefined) files = { ca: files.ca ?? files.cert };
  // As in MySQL's own client, giving a CA turns on verification of the server's certificate.
  const saysOnlyOff = modes.size === 1 && modes.has('off');
  if (!saysOnlyOff && files.ca !== undefined) modes.add('verify_ca');
  if (!saysOnlyOff && files.key !== undefined) modes.add('required');
  const tls = TLS_MODES.findLast((mode) => modes.has(mode)) ?? 'off';
  return { tls, tlsFiles: files, driverTls, driver, issues, warnings: ignoredOptionsWarning(ignored) };
}

/** Makes the paths of certificates absolute. */
export function resolveTlsFiles(url: string, resolvePath: (path: string) => string): string {
  const parsed = new URL(url);
  const files = [...parsed.searchParams].filter(([name]) => lookUp(FILE_OPTIONS, name));
  for (const [name, path] of files) parsed.searchParams.set(name, resolvePath(path));
  return files.length === 0 ? url : parsed.href;
}
