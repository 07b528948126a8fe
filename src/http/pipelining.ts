// Requests that a client sent before the reply to its last one. Node bounds them only by the replies already written.
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';

/** What a request and its reply take beside their text. */
const OVERHEAD_BYTES = 2048;

function sizeOf({ url = '', rawHeaders }: IncomingMessage): number {
  return rawHeaders.reduce((sum, text) => sum + text.length, url.length + OVERHEAD_BYTES);
}

export class PipelinedReplies {
  readonly #waiting = new WeakMap<Socket, Set<ServerResponse>>();

  constructor(private freeBytes: number) {}

  /** For a reply that has no socket until its turn comes. False if there is no room, and its connection is closed. */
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

  /** Node never closes a reply whose connection ends before its turn, so it would count as under way for ever. */
  #watch(socket: Socket): Set<ServerResponse> {
    const waiting = new Set<ServerResponse>();
    this.#waiting.set(socket, waiting);
    socket.once('close', () => {
      for (const response of waiting) response.destroy().emit('close');
    });
    return waiting;
  }
}
