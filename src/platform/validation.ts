// The Zod field types that the config file and the API share, and the wording of validation errors.
import { z } from 'zod';
import { isEmail, normalizeDomain } from './addresses.js';
import { invalid } from './errors.js';

export function isLoopbackHost(hostname: string): boolean {
  return hostname === 'localhost' || hostname === '[::1]' || /^127(\.\d{1,3}){3}$/.test(hostname);
}

/** Safe in a URL path, a header and a log line. */
export const identifier = z
  .string()
  .regex(/^[a-z0-9][a-z0-9_-]{0,62}$/, 'must be 1 to 63 lower-case letters, digits, "-" or "_"');

/** Like `identifier`, but with no underscore, because Okta refuses a SCIM or SSO URL that contains one. */
export const slug = z.string().regex(/^[a-z0-9][a-z0-9-]{0,62}$/, 'must be 1 to 63 lower-case letters, digits or "-"');

export const permissionKey = z.string().regex(/^[\w][\w.:-]{0,99}$/, 'must be 1 to 100 letters, digits or "_.:-"');

/** A single line of text, trimmed and not empty. */
export function singleLine(maxLength: number): z.ZodString {
  return z
    .string()
    .trim()
    .min(1, 'must not be empty')
    .max(maxLength)
    .regex(/^\P{Cc}*$/u, 'must be one line of text');
}

export const longSecret = z.string().min(32, 'must be 32 characters or more').max(512);

export const bearerSecret = longSecret.regex(/^[\x21-\x7e]*$/, 'must be printable ASCII with no spaces');

export const emailAddress = z.string().trim().refine(isEmail, 'must be an e-mail address');

export const domainName = z
  .string()
  .trim()
  .refine((text) => normalizeDomain(text) !== null, 'must be a domain name, such as acme.example')
  .overwrite((text) => normalizeDomain(text) ?? text);

export const httpUrl = z
  .string()
  .trim()
  .max(2000)
  .refine(
    (text) =>
      /^https?:\/\/\S+$/i.test(text) && URL.canParse(text) && !new URL(text).username && !new URL(text).password,
    { error: 'must be an http or https URL with no user name in it', abort: true },
  );

/** Parses an ISO 8601 time into Unix milliseconds. */
export const instant = z.iso
  .datetime({ offset: true, error: 'must be an ISO 8601 time, such as 2030-01-31T09:00:00Z' })
  .transform((text) => Date.parse(text));

export const futureInstant = instant.refine((time) => time > Date.now(), 'must be in the future');

export function isoTime(time: number): string;
export function isoTime(time: number | null): string | null;
export function isoTime(time: number | null): string | null {
  return time === null ? null : new Date(time).toISOString();
}

/** A validation error: the path of the field at fault, and what is wrong with it. */
export interface ValidationIssue {
  readonly path: readonly (string | number)[];
  readonly message: string;
}

function issueMessage(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === 'invalid_value') return `must be one of: ${issue.values.map(String).join(', ')}`;
  if (issue.code !== 'invalid_type') return undefined;
  if (issue.input === undefined) return 'is required';
  const kinds: Record<string, string> = { string: 'text', array: 'a list', object: 'a mapping', int: 'a whole number' };
  return `must be ${kinds[issue.expected] ?? `a ${issue.expected}`}`;
}

export function validate<T>(schema: z.ZodType<T>, input: unknown): { value: T } | { issues: ValidationIssue[] } {
  const result = schema.safeParse(input, { error: issueMessage });
  if (result.success) return { value: result.data };
  const issues = result.error.issues.flatMap((issue): ValidationIssue[] => {
    const path = issue.path.filter((part) => typeof part !== 'symbol');
    if (issue.code !== 'unrecognized_keys') return [{ path, message: issue.message }];
    return issue.keys.map((key) => ({ path: [...path, key.slice(0, 100)], message: 'is not a known key' }));
  });
  return { issues };
}

export function describeIssue({ path, message }: ValidationIssue): string {
  return path.length === 0 ? message : `${path.join('.')}: ${message}`;
}

/** Throws a 400 that names the first few issues, if there are any. */
export function throwIfIssues(issues: readonly ValidationIssue[]): void {
  const [first] = issues;
  if (first) throw invalid(issues.slice(0, 5).map(describeIssue).join('; '), first.path.join('.') || undefined);
}

export function parseInput<T>(schema: z.ZodType<T>, input: unknown): T {
  const result = validate(schema, input);
  if ('value' in result) return result.value;
  throwIfIssues(result.issues);
  throw invalid('The input is not valid.');
}
