// The player's words: the state, what happens next or how the run ended, and the output.

import { make, makePanel, setText } from "./dom.js";

export class Headline {
  #state = make("span.now");
  #action = make("span.action");
  #widest = 1;

  constructor(counter) {
    this.element = make("div.headline", {}, this.#state, this.#action, counter);
  }

  update({ frame, extent, atEnd }) {
    const action = atEnd ? extent.ending.text : frame.action;
    this.element.dataset.ending = atEnd ? extent.ending.kind : "";
    this.element.dataset.stopped = Boolean(frame.stopped);
    // The badge only ever widens, so that the words beside it keep still.
    this.#widest = Math.max(this.#widest, Math.min(frame.state.length, 16));
    this.#state.style.minWidth = `calc(${this.#widest}ch + 32px)`;
    setText(this.#state, frame.state);
    setText(this.#action, action);
    this.#state.title = frame.state;
    this.#action.title = action;
  }
}

export class Output {
  #text = make("pre.printed");

  constructor() {
    this.element = makePanel("output", "Output", this.#text).element;
  }

  draw({ output }) {
    if (output === this.#text.textContent) return;
    this.#text.textContent = output;
    this.#text.scrollTop = this.#text.scrollHeight;
  }
}

export class Problem {
  element = make("div.problem", { role: "status" });
  waiting = false;

  /** A busy kernel is only worth a mention when it keeps the user waiting. */
  update({ problem, playing, goal, frame }) {
    const stalled = this.waiting && (playing || goal !== frame.step);
    setText(this.element, stalled ? "Waiting for the kernel…" : problem);
  }
}
