// Questions of a page to the extension, whose answers come as messages.

export class Questions<Question> {
  readonly #waiting = new Map<number, { resolve: (answer: unknown) => void; reject: (error: Error) => void }>();
  readonly #post: (message: Question & { question: number }) => void;
  #count = 0;

  constructor(post: (message: Question & { question: number }) => void) {
    this.#post = post;
  }

  ask(about: Question): Promise<unknown> {
    const question = this.#count++;
    this.#post({ ...about, question });
    return new Promise((resolve, reject) => this.#waiting.set(question, { resolve, reject }));
  }

  settle({ question, answer, error }: { question: number; answer?: unknown; error?: string }): void {
    if (error === undefined) this.#waiting.get(question)?.resolve(answer);
    else this.#waiting.get(question)?.reject(new Error(error));
    this.#waiting.delete(question);
  }
}
