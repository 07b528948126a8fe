// Appends a transaction's events to the audit log's hash chain, and updates the chain's head (its last sequence and
// hash, with a MAC).
import { randomUUID } from 'node:crypto';
import type { Keyring } from '../platform/crypto/keyring.js';
import type { Transaction } from '../store/commit/batch.js';
import { auditEvents, type AuditEventRow } from '../store/tables/audit.js';
import { hashEvent, headStatement, toEvent, type AuditRef } from './chain.js';
import { isAuthenticHead, type ChainHead } from './heads.js';

export interface NewEvent {
  readonly type: string;
  readonly actor: AuditRef;
  readonly target: AuditRef;
  /** Seen by everyone who may read the log. Plain JSON values only. */
  readonly data?: object;
  /** Sensitive: network addresses, reasons, attribute values. Never a secret. */
  readonly detail?: object;
}

const EVENTS_IN_MEMORY = 64;

const storable = (text: string): string => text.slice(0, 255).toWellFormed();

type ChainTransaction = Pick<Transaction, 'db' | 'extendChain'> & { readonly tenant: ChainHead };

/** Links one transaction's events onto the chain of a tenant, or of the installation. */
export class AuditAppender {
  readonly #pending: AuditEventRow[] = [];
  #head: { sequence: number; hash: string };

  constructor(
    private readonly transaction: ChainTransaction,
    private readonly keyring: Keyring,
  ) {
    this.#head = { sequence: transaction.tenant.audit_sequence, hash: transaction.tenant.audit_hash };
  }

  add({ type, actor, target, data = {}, detail = {} }: NewEvent, time: number, requestId: string | null): void {
    const row: AuditEventRow = {
      sequence: this.#head.sequence + 1,
      time,
      event_type: type,
      actor_type: actor.type,
      actor_id: storable(actor.id),
      actor_label: storable(actor.label),
      target_type: target.type,
      target_id: storable(target.id),
      target_label: storable(target.label),
      request_id: requestId,
      data: { ...data },
      detail: { ...detail },
      detail_salt: randomUUID().replaceAll('-', ''),
      previous_hash: this.#head.hash,
      hash: '',
      erasure: null,
    };
    row.hash = hashEvent(toEvent(this.transaction.tenant.id, row));
    this.#head = row;
    this.#pending.push(row);
  }

  /** Inserts the pending events if enough have built up. A long write calls this regularly to limit its memory use. */
  async flush(): Promise<void> {
    if (this.#pending.length >= EVENTS_IN_MEMORY)
      await this.transaction.db.insert(auditEvents, this.#pending.splice(0));
  }

  finish(): void {
    const { tenant, extendChain } = this.transaction;
    const { sequence, hash } = this.#head;
    if (sequence === tenant.audit_sequence) return;
    // If the stored head was tampered with, keep its old MAC, because a fresh one would make the forgery look genuine.
    // Writes still succeed, and verification keeps failing.
    const authentic = isAuthenticHead(this.keyring, tenant);
    const mac = authentic ? this.keyring.authenticate(headStatement(tenant.id, sequence, hash)) : tenant.audit_mac;
    extendChain(this.#pending, { audit_sequence: sequence, audit_hash: hash, audit_mac: mac });
  }
}
