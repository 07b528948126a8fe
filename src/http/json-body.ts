// Reads every JSON request body. Parsed JSON can take fifty times as much memory as its text, so the depth and the
// number of values are checked before parsing.
import { isUtf8 } from 'node:buffer';
import express, { type RequestHandler } from 'express';
import { AppError } from '../platform/errors.js';
import { runMiddleware } from './request.js';

const MAX_DEPTH = 64;
/**
 * Any body may hold this many values. A large body may hold more: one value for every `CHARACTERS_PER_VALUE`
 * characters. Real bodies average over twenty characters for each value.
 */
const VALUES_IN_ANY_BODY = 100_000;
const CHARACTERS_PER_VALUE = 12;
/** An object counts as several values, because a numeric key such as "34" makes V8 allocate an array of that length. */
const VALUES_PER_OBJECT = 3;

const malformed = (message: string): AppError => new AppError(400, 'malformed_body', message);

/**
 * Throws if the text is nested too deep or has too many values. It makes one pass and allocates nothing. Syntax errors
 * are left for `JSON.parse` to find.
 */
export function refuseUnboundedJson(text: string): void {
  const maxValues = Math.max(VALUES_IN_ANY_BODY, Math.floor(text.length / CHARACTERS_PER_VALUE));
  for (let at = 0, depth = 0, values = 0, inString = false; at < text.length; at++) {
    const character = text[at];
    if (inString) {
      if (character === '\\') at++;
      else inString = character !== '"';
    } else if (character === '"') inString = true;
    else if (character === '}' || character === ']') depth--;
    else if (character === '{' || character === '[' || character === ',') {
      if (character !== ',' && ++depth > MAX_DEPTH) throw malformed(`The body is nested more than ${MAX_DEPTH} deep.`);
      values += character === '{' ? VALUES_PER_OBJECT : 1;
      if (values > maxValues) throw malformed(`The body has more than ${maxValues} values, the limit for its size.`);
    }
  }
}

/** Rejects invalid UTF-8, which the decoder would silently turn into U+FFFD, for example in someone's name. */
function refuseInvalidEncoding(_request: unknown, _response: unknown, body: Buffer, charset: string): void {
  if (!charset.startsWith('utf-')) throw new AppError(415, 'unsupported_encoding', 'Send the request body as UTF-8.');
  if (charset === 'utf-8' && !isUtf8(body)) throw malformed('The body is not valid UTF-8.');
}

function parse(text: string): unknown {
  if (text === '') return {};
  refuseUnboundedJson(text);
  try {
    const value: unknown = JSON.parse(text);
    if (typeof value === 'object' && value !== null) return value;
  } catch {
    // The parser's own message quotes the body, which may hold a password.
  }
  throw malformed('The request body cannot be parsed. Check its syntax.');
}

/** The caller checks the Content-Type, if it matters. */
export function jsonBody(limitBytes: number): RequestHandler {
  const readText = express.text({ limit: limitBytes, type: () => true, inflate: false, verify: refuseInvalidEncoding });
  return (request, response, next) => {
    runMiddleware(readText, request, response)
      .then(() => {
        const text: unknown = request.body;
        if (typeof text !== 'string') return;
        // Cleared first, so that if parsing fails, nothing that logs the request finds the raw text in `body`.
        request.body = undefined;
        request.body = parse(text);
      })
      .then(() => next(), next);
  };
}
