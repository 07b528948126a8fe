// Helpers for SCIM JSON, whose keys are case-insensitive (RFC 7643 2.1).
import { badRequest } from './errors.js';

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function requireObject(value: unknown, what: string): JsonObject {
  if (!isObject(value)) throw badRequest('invalidSyntax', `${what} must be a JSON object.`);
  return value;
}

export function sameName(left: string, right: string): boolean {
  return left.toLowerCase() === right.toLowerCase();
}

/** The key in `object` that matches `name` when case is ignored. */
export function keyIn(object: JsonObject, name: string): string | undefined {
  return Object.hasOwn(object, name) ? name : Object.keys(object).find((key) => sameName(key, name));
}

export function getProperty(object: JsonObject, name: string): unknown {
  const key = keyIn(object, name);
  return key === undefined ? undefined : object[key];
}

export function listOf(value: unknown): unknown[] {
  if (value === undefined || value === null) return [];
  return Array.isArray(value) ? value : [value];
}

/** Sets a key, or removes it for a value that counts as unassigned (RFC 7643 2.5). */
export function assign(object: JsonObject, key: string, value: unknown): void {
  const isEmpty = typeof value === 'object' ? value === null || Object.keys(value).length === 0 : value === undefined;
  if (isEmpty) Reflect.deleteProperty(object, key);
  else object[key] = value;
}

/** The object under one of `object`'s own keys, or an empty object if there is none. */
export function objectAt(object: JsonObject, key: string): JsonObject {
  const value = Object.hasOwn(object, key) ? object[key] : undefined;
  return isObject(value) ? value : {};
}
