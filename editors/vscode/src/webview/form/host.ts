// What the parts of the form can ask for.

import type { FromForm, Intent, Item, Offer } from "../../form/messages.ts";

/** Specifications and rows are named by their `Identities` here, not by their positions. */
export interface Host {
  /** Rejects with the cause if the edit is refused. */
  edit(intent: Intent): Promise<void>;
  /**
   * The same, for a button: a refusal is shown at the top. Afterwards the specification is shown that is `step` places
   * from the intent's, and `focus` is the id of what gets the focus.
   */
  act(intent: Intent, then?: { step?: number; focus?: string }): void;
  /** Shows a refusal at the top. */
  refuse(cause: string): void;
  choices(item: Item, key: string, text: string): Promise<Offer>;
  post(message: FromForm): void;
}
