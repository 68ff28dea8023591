// Lasting numbers for specifications and rows. The server knows them by position, which an edit may change while
// the next one waits, or while someone types.

import type { Form, Intent, Item, Side } from "../../form/messages.ts";

export const SIDES: Side[] = ["applicability", "requirements"];
export const GONE = "That is no longer in the file.";

/** A member of a list, with what it said when it was last seen. */
interface Member {
  id: number;
  text: string;
}

export class Identities {
  #specifications: Member[] = [];
  /** Of the specifications that have been open, by their id. */
  readonly #rows = new Map<number, Record<Side, Member[]>>();
  #version: number | undefined;
  #count = 0;

  /** `cause` is the edit, by position, that may have led to this form. */
  follow({ version, specifications, chosen, obstacle }: Form, cause?: Intent): void {
    if (obstacle !== null) return;
    const isNew = version !== this.#version;
    const change = isNew && cause && "item" in cause ? cause : undefined;
    this.#version = version;
    const names = specifications.map(({ name }) => name);
    this.#specifications = this.#matched(this.#specifications, names, change?.item.facet ? undefined : change);
    const open = this.#specifications[chosen?.index ?? -1]?.id ?? -1;
    const before = this.#rows.get(open);
    // Rows that are out of sight may have moved.
    const keepsRows = cause?.do === "set" || cause?.do === "addSpecification" || (change && !change.item.facet);
    if (isNew && !keepsRows) this.#rows.clear();
    if (!chosen) return;
    const rows = (side: Side): Member[] => {
      const isHere = change?.item.specification === chosen.index && change.item.facet?.[0] === side;
      const words = chosen[side].map((row) => row.words);
      return this.#matched(before?.[side] ?? [], words, isHere ? change : undefined);
    };
    this.#rows.set(open, { applicability: rows("applicability"), requirements: rows("requirements") });
  }

  specificationAt(index: number): number {
    return this.#specifications[index]?.id ?? -1;
  }

  rowsOf(specification: number, side: Side): number[] {
    return this.#rows.get(specification)?.[side].map(({ id }) => id) ?? [];
  }

  /** Throws if it is gone, as do `place` and `placeIntent`. */
  positionOf(specification: number): number {
    return found(this.#specifications.findIndex(({ id }) => id === specification));
  }

  place({ specification, facet }: Item): Item {
    const position = { specification: this.positionOf(specification) };
    return facet
      ? { ...position, facet: [facet[0], found(this.rowsOf(specification, facet[0]).indexOf(facet[1]))] }
      : position;
  }

  placeIntent(intent: Intent): Intent {
    if ("item" in intent) return { ...intent, item: this.place(intent.item) };
    if ("specification" in intent) return { ...intent, specification: this.positionOf(intent.specification) };
    return intent.after === undefined ? intent : { ...intent, after: this.positionOf(intent.after) };
  }

  #matched(before: Member[], texts: string[], change: Intent | undefined): Member[] {
    // Only the edit itself tells which of two equal rows has gone.
    const expected = change ? rearranged(before, change) : before;
    const isAsExpected = expected.length === texts.length && expected.every(({ text }, at) => text === texts[at]);
    const ids = isAsExpected ? expected.map(({ id }) => id) : compared(before, texts);
    return texts.map((text, at) => ({ id: ids[at] ?? ++this.#count, text }));
  }
}

function found(index: number): number {
  if (index < 0) throw new Error(GONE);
  return index;
}

/** A copy has no id yet. */
function rearranged(members: Member[], change: Intent): Partial<Member>[] {
  const at = "item" in change ? (change.item.facet?.[1] ?? change.item.specification) : -1;
  const member = members[at];
  if (!member || change.do === "set") return members;
  if (change.do === "copy") return [...members.slice(0, at + 1), { text: member.text }, ...members.slice(at + 1)];
  const others = members.toSpliced(at, 1);
  return change.do === "move" ? others.toSpliced(change.up ? at - 1 : at + 1, 0, member) : others;
}

/** For each text the id of the member that it was, if any. */
function compared(before: Member[], texts: string[]): (number | undefined)[] {
  const shortest = Math.min(before.length, texts.length);
  let [head, tail] = [0, 0];
  while (head < shortest && before[head]?.text === texts[head]) head++;
  while (head + tail < shortest && before.at(-1 - tail)?.text === texts.at(-1 - tail)) tail++;
  const ids = before.map(({ id }) => id);
  const [old, changed] = [before.slice(head, before.length - tail), texts.slice(head, texts.length - tail)];
  const byText = new Map<string, number[]>();
  for (const { id, text } of old) byText.set(text, [...(byText.get(text) ?? []), id]);
  const moved = changed.map((text) => byText.get(text)?.shift());
  // The rest were reworded, if there are as many as before.
  const taken = new Set(moved);
  const reworded = old.length === changed.length ? old.filter(({ id }) => !taken.has(id)) : [];
  const middle = moved.map((id) => id ?? reworded.shift()?.id);
  return [...ids.slice(0, head), ...middle, ...ids.slice(ids.length - tail)];
}
