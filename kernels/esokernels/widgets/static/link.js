// Requests to the kernel, one at a time: that alone keeps a player within the server's limits.

const PATIENCE_MS = 1200;
const RESEND_MS = 10000;

export class Link {
  #model;
  #onWaiting;
  // Answers go to every view of a widget, so each view marks its own requests.
  #name = Math.random().toString(36).slice(2);
  #count = 0;
  #queue = Promise.resolve();
  #pending = null;
  #closed = false;

  /** `onWaiting` hears when the kernel is slow to answer, and when it has answered. */
  constructor(model, onWaiting) {
    this.#model = model;
    this.#onWaiting = onWaiting;
    model.on("msg:custom", this.#receive);
  }

  /** The answer, or null if the request was no longer `wanted` when its turn came. */
  ask(kind, args, wanted = () => true) {
    const send = () => (wanted() && !this.#closed ? this.#send(kind, args) : null);
    this.#queue = this.#queue.then(send);
    return this.#queue;
  }

  close() {
    this.#closed = true;
    this.#model.off("msg:custom", this.#receive);
    this.#settle(null);
    this.#model.send({ id: this.#name, kind: "leave", arguments: {} });
  }

  #send(kind, args) {
    const request = { id: `${this.#name}-${this.#count++}`, kind, arguments: args };
    return new Promise((resolve) => {
      const slow = setTimeout(() => this.#onWaiting(true), PATIENCE_MS);
      // An answer is lost when the connection drops, or another cell floods the server.
      const again = setInterval(() => this.#model.send(request), RESEND_MS);
      this.#pending = { id: request.id, resolve, slow, again };
      this.#model.send(request);
    });
  }

  #receive = (answer) => {
    if (answer.id === this.#pending?.id) this.#settle(answer);
  };

  #settle(answer) {
    if (!this.#pending) return;
    const { resolve, slow, again } = this.#pending;
    this.#pending = null;
    clearTimeout(slow);
    clearInterval(again);
    this.#onWaiting(false);
    resolve(answer);
  }
}
