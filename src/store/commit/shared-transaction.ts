// One transaction that several writes use in turn. A write that fails takes nothing from the others.
// Round trips are what a write costs, so new rows are held back until a statement could meet them or the commit
// comes, and then go in together. A write that has sent no change needs no savepoint: its rows are just forgotten.
import { DatabaseError, type Connection, type Dialect, type QueryResult } from '../engines/engine.js';
import type { Statements } from '../query/statements.js';
import type { Table } from '../tables/table.js';

const ROWS_PER_INSERT = 64;
/** Even at three bytes each, well under the smallest default of max_allowed_packet. */
const CHARACTERS_PER_INSERT = 500_000;

/** Each row's values, in the order of its table's columns. */
type Values = readonly (readonly unknown[])[];
type Held = Map<Table, Values>;
type IsDue = (table: Table, rows: Values) => boolean;

/** The rows of these tables in which some column equals one of these values. */
interface Reach {
  readonly tables: readonly Table[];
  readonly values: readonly string[];
}

/** Rows that were held back were refused, and it is not known whose they were. Run the writes again without holding. */
export class HeldRowsRefused extends DatabaseError {}

function hold(held: Held, table: Table, rows: Values): number {
  const all = (held.get(table) ?? []).concat(rows);
  held.set(table, all);
  return all.length;
}

/** How many rows from `start` on go into one statement. */
function rowsThatFit(rows: Values, start: number): number {
  let [count, characters] = [0, 0];
  for (const row of rows.slice(start, start + ROWS_PER_INSERT)) {
    for (const value of row) if (typeof value === 'string') characters += value.length;
    if (count > 0 && characters > CHARACTERS_PER_INSERT) break;
    count++;
  }
  return count;
}

export class SharedTransaction implements Connection {
  /** From writes that have succeeded. Empty while there is a savepoint, or a rollback would take them along. */
  readonly #earlier: Held = new Map();
  readonly #own: Held = new Map();
  readonly #answers = new Map<object, unknown>();
  #hasSavepoint = false;
  #refusal: HeldRowsRefused | undefined;
  #lastStep: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly connection: Connection,
    private readonly statements: Statements,
    readonly dialect: Dialect,
    private readonly holdsRows: boolean,
  ) {}

  query(sql: string, parameters?: readonly unknown[]): Promise<QueryResult> {
    return this.#inOrder(async () => {
      const isRead = sql.startsWith('SELECT');
      if (!isRead) await this.#beginChanges();
      await this.#releaseForStatement((table) => sql.includes(table.name));
      return isRead ? this.connection.query(sql, parameters) : this.#change(sql, parameters);
    });
  }

  /**
   * For a read under the tenant's lock that can find only rows within `reach`. Other rows stay held.
   * `readMany` may also answer the questions of that tenant's later writes. Those answers stand until a change is sent.
   */
  seek<Question extends object, Answer>(
    question: Question,
    { tables, values }: Reach,
    readMany: (connection: Connection) => Promise<ReadonlyMap<Question, Answer>>,
  ): Promise<Answer> {
    const isSought = (row: readonly unknown[]): boolean => values.some((value) => row.includes(value));
    return this.#inOrder(async () => {
      await this.#releaseForStatement((table, rows) => tables.includes(table) && rows.some(isSought));
      if (!this.#answers.has(question))
        for (const [each, answer] of await readMany(this.connection)) this.#answers.set(each, answer);
      return this.#answers.get(question) as Answer;
    });
  }

  insert(table: Table, rows: Values): Promise<void> {
    return this.#inOrder(async () => {
      if (rows.length === 0 || (hold(this.#own, table, rows) < ROWS_PER_INSERT && this.holdsRows)) return;
      await this.#beginChanges();
      await this.#release(this.#own, (each) => each === table);
    });
  }

  /** Ends the current write, and keeps what it did. */
  keep(): Promise<void> {
    return this.#inOrder(async () => {
      for (const [table, rows] of this.#own) hold(this.#earlier, table, rows);
      await this.#endWrite();
    });
  }

  /** Ends the current write, and undoes it. */
  undo(): Promise<void> {
    return this.#inOrder(async () => {
      if (this.#hasSavepoint) await this.#change('ROLLBACK TO SAVEPOINT one_write');
      await this.#endWrite();
    });
  }

  /** `last` runs after every write has ended. If it fails they all do, so it gets no savepoint. */
  async finish(last: () => Promise<void>): Promise<void> {
    await this.#inOrder(() => this.#release(this.#earlier));
    this.#hasSavepoint = true;
    await last();
    await this.#inOrder(() => this.#release(this.#own));
  }

  /** A step can be several statements, and a write may ask for the next before it has ended. */
  #inOrder<T>(step: () => Promise<T>): Promise<T> {
    const result = this.#lastStep.then(() => (this.#refusal ? Promise.reject(this.#refusal) : step()));
    this.#lastStep = result.catch(() => undefined);
    return result;
  }

  #change(sql: string, parameters?: readonly unknown[]): Promise<QueryResult> {
    this.#answers.clear();
    return this.connection.query(sql, parameters);
  }

  async #releaseForStatement(couldMeet: IsDue): Promise<void> {
    if ([...this.#own].some(([table, rows]) => couldMeet(table, rows))) await this.#beginChanges();
    await this.#release(this.#hasSavepoint ? this.#own : this.#earlier, couldMeet);
  }

  async #beginChanges(): Promise<void> {
    if (this.#hasSavepoint) return;
    await this.#release(this.#earlier);
    await this.connection.query('SAVEPOINT one_write');
    this.#hasSavepoint = true;
  }

  async #endWrite(): Promise<void> {
    // MySQL replaces a savepoint of the same name. SQLite would stack them, and slow down with each.
    if (this.#hasSavepoint && this.dialect === 'sqlite') await this.connection.query('RELEASE one_write');
    this.#hasSavepoint = false;
    this.#own.clear();
  }

  async #release(held: Held, isDue: IsDue = () => true): Promise<void> {
    for (const [table, rows] of held) {
      if (!isDue(table, rows)) continue;
      held.delete(table);
      try {
        await this.#send(table, rows);
      } catch (error) {
        if (error instanceof DatabaseError || !this.holdsRows) throw error;
        throw (this.#refusal = new HeldRowsRefused(error));
      }
    }
  }

  async #send(table: Table, rows: Values): Promise<void> {
    for (let start = 0; start < rows.length;) {
      const fit = rowsThatFit(rows, start);
      // Powers of two keep the number of SQLite's prepared statements small.
      const size = this.dialect === 'sqlite' ? 2 ** Math.floor(Math.log2(fit)) : fit;
      const parameters = ([] as unknown[]).concat(...rows.slice(start, (start += size)));
      await this.#change(this.statements.insert(table, size, false), parameters);
    }
  }
}
