// Limits the requests in flight on one node, and the memory that their bodies take, across all tenants and routes. Each
// route also has limits of its own.
import { getHeapStatistics } from 'node:v8';
import type { Request, RequestHandler } from 'express';
import { AppError } from '../platform/errors.js';
import { FairShare } from '../platform/concurrency/fair-share.js';
import { clientNetworkOf } from './request.js';

const REQUESTS_IN_FLIGHT = 5000;
/** Bodies may total 1/32 of the heap, because JSON that we accept can take twenty times the memory of its text. */
const HEAP_BYTES_PER_BODY_BYTE = 32;
/**
 * A body this small is accepted even at the limit, so that large uploads cannot block a request that deactivates a
 * user.
 */
const SMALL_BODY_BYTES = 16 * 1024;

function overloaded(): AppError {
  return new AppError(503, 'overloaded', 'This node has too much under way. Try again shortly.', {
    retryAfterSeconds: 1,
  });
}

export function limitRequests(): RequestHandler {
  const slots = new FairShare(REQUESTS_IN_FLIGHT);
  return (request, response, next) => {
    const release = slots.take(clientNetworkOf(request));
    if (!release) throw overloaded();
    response.once('close', release);
    next();
  };
}

/** `limitBodies` counts the bytes that were sent, so a compressed body could expand past the limit unnoticed. */
function refuseCompression({ headers }: Request): void {
  if (/^(identity)?$/i.test(headers['content-encoding'] ?? '')) return;
  throw new AppError(415, 'unsupported_encoding', 'Send the request body with no Content-Encoding.');
}

/**
 * Limits the total size of the bodies of all requests in flight. It counts bytes as a body parser reads them, and not
 * by Content-Length: a client could declare a large length and send nothing, and a chunked body declares none.
 */
export function limitBodies(): RequestHandler {
  const maxBytes = Math.floor(getHeapStatistics().heap_size_limit / HEAP_BYTES_PER_BODY_BYTE);
  let totalBytes = 0;
  return (request, response, next) => {
    refuseCompression(request);
    let requestBytes = 0;
    function release(): void {
      request.off('resume', startCounting).off('data', count);
      totalBytes -= requestBytes;
      requestBytes = 0;
    }
    function count({ length }: Buffer): void {
      const isBeingDiscarded = request.listenerCount('data') === 1;
      if (isBeingDiscarded) return;
      requestBytes += length;
      totalBytes += length;
      if (totalBytes <= maxBytes || requestBytes <= SMALL_BODY_BYTES || request.listenerCount('error') === 0) return;
      const neverFits = Math.max(requestBytes, Number(request.headers['content-length'] ?? 0)) > maxBytes;
      release();
      // The body parser drops what it has read and passes this error to the route's own error handler.
      request.emit(
        'error',
        neverFits
          ? new AppError(413, 'body_too_large', `This node has room for ${maxBytes} bytes of body.`)
          : overloaded(),
      );
    }
    // A 'data' listener starts the stream, so adding ours before the body parser has added its own would lose data.
    const startCounting = (): void => void request.on('data', count);
    request.once('resume', startCounting);
    response.on('close', release);
    next();
  };
}
