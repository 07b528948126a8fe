// Limits the memory of pipelined requests, which a client sends without waiting for the previous reply. Node stops
// reading them only once replies are waiting to be written, so requests whose replies are slow could fill the heap.
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';

/** The memory that the request and response objects take, in addition to the request's text. */
const OVERHEAD_BYTES = 2048;

function sizeOf({ url = '', rawHeaders }: IncomingMessage): number {
  return rawHeaders.reduce((sum, text) => sum + text.length, url.length + OVERHEAD_BYTES);
}

export class PipelinedReplies {
  readonly #waiting = new WeakMap<Socket, Set<ServerResponse>>();

  constructor(private freeBytes: number) {}

  /** Counts a reply that is queued behind another. Over the limit, it closes the connection and returns false. */
  admit(response: ServerResponse): boolean {
    const { socket } = response.req;
    const size = sizeOf(response.req);
    if (size > this.freeBytes) socket.destroy();
    if (socket.destroyed) return false;
    const waiting = this.#waiting.get(socket) ?? this.#watch(socket);
    const release = (): void => {
      if (waiting.delete(response)) this.freeBytes += size;
    };
    this.freeBytes -= size;
    waiting.add(response.once('socket', release).once('close', release));
    return true;
  }

  /**
   * When a connection ends, Node emits no 'close' for its queued replies, so they would count for ever toward the limit
   * on requests in flight. This emits it.
   */
  #watch(socket: Socket): Set<ServerResponse> {
    const waiting = new Set<ServerResponse>();
    this.#waiting.set(socket, waiting);
    socket.once('close', () => {
      for (const response of waiting) response.destroy().emit('close');
    });
    return waiting;
  }
}
