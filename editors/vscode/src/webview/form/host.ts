// What the parts of the form can ask for.

import type { FromForm, Intent, Item, Offer } from "../../form/messages.ts";

export interface Host {
  /** Rejects with the cause if the edit is refused. `chosen` is the specification to show afterwards. */
  edit(intent: Intent, chosen?: number): Promise<void>;
  /** The same, for a button: a refusal is shown at the top. `focus` is the id of what gets the focus afterwards. */
  act(intent: Intent, then?: { chosen?: number; focus?: string }): void;
  choices(item: Item, key: string, text: string): Promise<Offer>;
  post(message: FromForm): void;
}
