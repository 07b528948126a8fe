// Plays a company's identity provider, which knows which human is which, and checks each sign-in against that.
import { expect } from 'vitest';
import { add } from '../support.js';

const NAMES = ['ada', 'bo', 'cy'];
let companies = 0;

export class Company {
  /** Each request and its outcome, for the message of a failure. */
  story = [];
  humans = [];
  /** The human behind each user id that a sign-in has given. */
  #owners = new Map();
  #prefix = `c${++companies}`;

  /** `subjects` is what the provider sends: the 'name', its 'localPart', the first directory's 'externalId', or an 'opaque' value. */
  constructor(tenant, directories, leads, { signIn: [subjects, connection], method }) {
    Object.assign(this, { tenant, directories, leads, subjects, connection, method });
  }

  #address = (name) => `${this.#prefix}.${name}@${this.tenant.slug}.example`;
  #externalId = (human, directory) => `${human.key}-in-${this.directories.indexOf(directory)}`;
  #pick = (choice, among) => among[choice % among.length];
  #employee = (choice) =>
    this.#pick(
      choice,
      this.humans.filter(({ employed }) => employed),
    );
  #leaver = (choice) =>
    this.#pick(
      choice,
      this.humans.filter(({ employed }) => !employed),
    );

  #freeName(choice) {
    const isFree = (name) => !this.humans.some((human) => human.employed && human.userName === name);
    return this.#pick(choice, NAMES.map(this.#address).filter(isFree));
  }

  #give(human, userName) {
    for (const other of this.humans) if (other !== human && other.userName === userName) other.lostName = true;
    Object.assign(human, { userName, lostName: false });
  }

  async #write(directory, record, fields) {
    this.story.push(`  ${this.directories.indexOf(directory)}: write ${record.id} ${JSON.stringify(fields)}`);
    return directory[this.method](record, fields);
  }

  /** A provider looks the name up, and writes over whatever it finds. */
  async #push(human, directory) {
    const { userName, key: displayName } = human;
    const fields = { userName, displayName, externalId: this.#externalId(human, directory), active: true };
    const [found] = await directory.find(`userName eq "${userName}"`);
    const record = await (found ? this.#write(directory, found, fields) : directory.user(fields));
    if (!found) this.story.push(`  ${this.directories.indexOf(directory)}: create ${record.id} ${userName}`);
    for (const other of this.humans.filter(({ records }) => records.get(directory)?.id === record.id)) {
      other.records.delete(directory);
      other.userId = undefined;
    }
    human.records.set(directory, record);
  }

  /** A leaver's record may still hold the name, and must give it up first. */
  async #rename(human, directory, fields) {
    const record = human.records.get(directory);
    const [holder] = await directory.find(`userName eq "${human.userName}"`);
    if (holder && holder.displayName !== human.key)
      await this.#write(directory, holder, { userName: this.#address(`former-${this.story.length}`) });
    await this.#write(directory, record, { userName: human.userName, ...fields });
  }

  async #signIn(human) {
    const { key, userName, directories } = human;
    const subjects = {
      name: userName,
      localPart: userName.split('@')[0],
      externalId: this.#externalId(human, directories[0]),
      opaque: `sub-${key}`,
    };
    const result = await this.tenant.login(
      subjects[this.subjects],
      { email: userName },
      { connection: this.connection },
    );
    this.story.push(`  ${key} signs in as ${userName}: ${result.id ?? result.reason}`);
    if (result.id === undefined) return result;
    expect(this.#owners.get(result.id) ?? key, "the user id is somebody else's").toBe(key);
    expect(human.roles, "the role is somebody else's").toContain(result.role);
    this.#owners.set(result.id, key);
    Object.assign(human, { knownAs: userName, sessions: [...human.sessions, result.session] });
    return result;
  }

  async #admit(human) {
    const { id, reason } = await this.#signIn(human);
    expect(reason, 'an employee is locked out').toBeUndefined();
    expect(id, 'an employee has lost their user').toBe(human.userId ?? id);
    human.userId = id;
  }

  async hire(choice, variant) {
    const userName = this.#freeName(choice);
    if (!userName) return;
    const [one, two] = this.directories;
    const directories = this.#pick(variant, [[one], [two], [one, two], [two, one]]);
    const key = `${this.#prefix}-h${this.humans.length}`;
    const human = { key, directories, employed: true, records: new Map(), roles: ['viewer'], sessions: [] };
    this.humans.push(human);
    this.#give(human, userName);
    if (variant % 3 === 0) human.userId = (await this.#signIn(human)).id;
    for (const directory of directories) await this.#push(human, directory);
  }

  async rename(choice, variant) {
    const [human, userName] = [this.#employee(choice), this.#freeName(variant)];
    if (!human || !userName) return;
    this.#give(human, userName);
    for (const directory of human.directories) await this.#rename(human, directory, {});
  }

  async leave(choice, variant) {
    const human = this.#employee(choice);
    if (!human) return;
    const how = this.#pick(variant, ['deactivate', 'park', 'delete']);
    const parked = how === 'park' && { userName: this.#address(`left-${this.story.length}`) };
    human.employed = false;
    for (const [directory, record] of human.records) {
      if (how === 'delete') await directory.remove(record);
      else await this.#write(directory, record, { active: false, ...parked });
    }
    if (how === 'delete') {
      this.story.push(`  ${human.key} is deleted`);
      Object.assign(human, { records: new Map(), userId: undefined });
    }
    for (const session of human.sessions.splice(0))
      expect(await this.tenant.session(session)).toEqual({ active: false });
  }

  /** Only an admin can tie a new record to an opaque subject, or to the old record that another directory kept. */
  async rehire(choice, variant) {
    const [human, userName] = [this.#leaver(choice), this.#freeName(variant)];
    if (!human || !userName) return;
    const { records, directories } = human;
    if (records.size < directories.length && (records.size > 0 || this.subjects === 'opaque')) return;
    human.employed = true;
    this.#give(human, userName);
    for (const directory of human.directories)
      await (human.records.has(directory)
        ? this.#rename(human, directory, { active: true })
        : this.#push(human, directory));
  }

  async signIn(choice) {
    const human = this.#employee(choice);
    if (human) await this.#admit(human);
  }

  /** Only where the sign-in could be told from that of a new person, or of whoever has the name now. */
  async sneakIn(choice) {
    const human = this.#leaver(choice);
    if (!human) return;
    const byName = human.knownAs === human.userName && !human.lostName;
    const isKnown = { externalId: true, opaque: human.knownAs !== undefined }[this.subjects] ?? byName;
    if (isKnown) expect((await this.#signIn(human)).id, 'a leaver is let in').toBeUndefined();
  }

  async promote(choice, variant) {
    const human = this.#employee(choice);
    if (!human) return;
    await this.#admit(human);
    human.roles.push(variant % 2 === 0 ? 'policy_author' : 'analyst');
    if (variant % 2 === 0) return this.tenant.promote({ id: human.userId });
    const [[directory, record]] = human.records;
    await directory.change(this.leads, add(record));
  }

  async everyoneSignsIn() {
    for (const human of this.humans.filter(({ employed }) => employed)) await this.#admit(human);
  }
}
