// What one node has under way, over all tenants and routes. Each route also has limits of its own.
import { getHeapStatistics } from 'node:v8';
import type { Request, RequestHandler } from 'express';
import { AppError } from '../platform/errors.js';
import { FairShare } from '../platform/concurrency/fair-share.js';
import { addressOf } from './request.js';

const REQUESTS_IN_FLIGHT = 5000;
/** Parsed JSON can take twenty times the room of its text. */
const HEAP_BYTES_PER_BODY_BYTE = 32;
/** Never refused for want of room, so that a deactivation gets through beside large uploads. */
const SMALL_BODY_BYTES = 16 * 1024;

function overloaded(): AppError {
  return new AppError(503, 'overloaded', 'This node has too much under way. Try again shortly.', {
    retryAfterSeconds: 1,
  });
}

export function limitRequests(): RequestHandler {
  const places = new FairShare(REQUESTS_IN_FLIGHT);
  return (request, response, next) => {
    const free = places.take(addressOf(request));
    if (!free) throw overloaded();
    response.once('close', free);
    next();
  };
}

/** Parsers would inflate the body past the count, which sees only the bytes that were sent. */
function refuseCompression({ headers }: Request): void {
  if (/^(identity)?$/i.test(headers['content-encoding'] ?? '')) return;
  throw new AppError(415, 'unsupported_encoding', 'Send the request body with no Content-Encoding.');
}

/** Counts bytes as a parser takes them: a declared length costs its sender nothing, and a chunked body has none. */
export function limitBodies(): RequestHandler {
  const room = Math.floor(getHeapStatistics().heap_size_limit / HEAP_BYTES_PER_BODY_BYTE);
  let held = 0;
  return (request, response, next) => {
    refuseCompression(request);
    let own = 0;
    function release(): void {
      request.off('resume', startCounting).off('data', count);
      held -= own;
      own = 0;
    }
    function count({ length }: Buffer): void {
      const isBeingDiscarded = request.listenerCount('data') === 1;
      if (isBeingDiscarded) return;
      own += length;
      held += length;
      if (held <= room || own <= SMALL_BODY_BYTES || request.listenerCount('error') === 0) return;
      const neverFits = Math.max(own, Number(request.headers['content-length'] ?? 0)) > room;
      release();
      // The parser drops what it has read and hands this to the route, which renders it in its protocol's form.
      request.emit(
        'error',
        neverFits ? new AppError(413, 'body_too_large', `This node has room for ${room} bytes of body.`) : overloaded(),
      );
    }
    // Listening any earlier would set the body flowing before its parser is there.
    const startCounting = (): void => void request.on('data', count);
    request.once('resume', startCounting);
    response.on('close', release);
    next();
  };
}
