// What a user does in VS Code. Each step waits for what it needs to see, never for a time.

import path from "node:path";
import type { FrameLocator, Locator, Page } from "playwright-core";

/** In milliseconds. Only a failing test waits this long. */
export const PATIENCE = 60_000;

export class Workbench {
  readonly page: Page;
  readonly folder: string;

  constructor(page: Page, folder: string) {
    this.page = page;
    this.folder = folder;
  }

  get panel(): FrameLocator {
    return this.page
      .locator("iframe.webview.ready")
      .filter({ visible: true })
      .last()
      .contentFrame()
      .frameLocator("#active-frame");
  }

  find(selector: string, hasText: string | RegExp = ""): Locator {
    return this.page.locator(selector, { hasText }).filter({ visible: true }).first();
  }

  async see(selector: string, text?: string | RegExp): Promise<void> {
    await this.find(selector, text).waitFor();
  }

  async status(text: string): Promise<void> {
    await this.see(".statusbar-item", text);
  }

  async pick(label: string): Promise<void> {
    await this.find(".quick-input-list .monaco-list-row", label).click();
  }

  async command(title: string): Promise<void> {
    const label = new RegExp(`^${title.replace(/[.()]/g, "\\$&")}`);
    // An open list does not gain the commands of an extension that loads later.
    for (const start = Date.now(); ;) {
      await this.find(".command-center-center").click();
      // A resting pointer would raise a tooltip.
      await this.page.mouse.move(0, 0);
      await this.find(".quick-input-box input").fill(`>${title}`);
      try {
        await this.find(".quick-input-list .focused .label-name", label).waitFor({ timeout: PATIENCE / 10 });
        break;
      } catch (error) {
        if (Date.now() - start > PATIENCE) throw error;
        await this.press("Escape");
      }
    }
    await this.page.keyboard.press("Enter");
  }

  async open(name: string): Promise<void> {
    await this.find(".explorer-item", name).dblclick();
    await this.see(`.monaco-editor.focused[data-uri$="${name}"]`);
  }

  async goTo(line: number, column: number): Promise<void> {
    await this.page.keyboard.press("Control+G");
    await this.find(".quick-input-box input").fill(`:${line}:${column}`);
    await this.see(".quick-input-list .focused", `line ${line}`);
    await this.page.keyboard.press("Enter");
    await this.status(`Ln ${line}, Col ${column}`);
  }

  async press(key: string, times = 1): Promise<void> {
    for (let count = 0; count < times; count++) await this.page.keyboard.press(key);
  }

  async complete(label: string): Promise<void> {
    await this.press("Control+Space");
    await this.find(".suggest-widget .monaco-list-row .label-name", new RegExp(`^${label}$`)).click();
  }

  /** Accepts the name that a save dialog proposes. */
  async saveAs(name: string): Promise<string> {
    const file = path.join(this.folder, name);
    await this.page.waitForFunction(
      (wanted) => document.querySelector<HTMLInputElement>(".quick-input-box input")?.value === wanted,
      file,
    );
    await this.find(".quick-input-action .monaco-button", "OK").click();
    return file;
  }

  /** The middle of what is red in the panel's building, once there is any. */
  async red(): Promise<{ x: number; y: number }> {
    const canvas = this.panel.locator("canvas");
    for (const start = Date.now(); Date.now() - start < PATIENCE;) {
      const found = await this.page.evaluate(
        async (png) => {
          const picture = await createImageBitmap(new Blob([Uint8Array.from(atob(png), (byte) => byte.charCodeAt(0))]));
          const context = new OffscreenCanvas(picture.width, picture.height).getContext("2d");
          context?.drawImage(picture, 0, 0);
          // The legend above has red too.
          const top = 50;
          const bytes = context?.getImageData(0, top, picture.width, picture.height - top).data ?? [];
          const pixels = Array.from({ length: bytes.length / 4 }, (_, at) => at);
          const red = pixels.filter((at) => (bytes[4 * at] ?? 0) > 150 && (bytes[4 * at + 1] ?? 0) < 70);
          const mean = (of: (at: number) => number): number => red.reduce((sum, at) => sum + of(at), 0) / red.length;
          return red.length > 100 && { x: mean((at) => at % picture.width), y: top + mean((at) => at / picture.width) };
        },
        (await canvas.screenshot()).toString("base64"),
      );
      if (found) return found;
    }
    throw new Error("nothing in the building is red");
  }

  /** Saves a picture if the variable SCREENSHOTS names a folder. */
  async screenshot(name: string): Promise<void> {
    const folder = process.env.SCREENSHOTS;
    if (folder) await this.page.screenshot({ path: path.join(folder, `${name}.png`), animations: "disabled" });
  }
}
