// Tapes that slide under their heads.
//
// A tape is a fixed row of slots with the head's in the middle. A new frame fills the slots
// afresh, and the row glides in from where those cells stood before.

import { animate, make, setText } from "./dom.js";

const REACH = 16;
const FARTHEST_GLIDE = 6;

class TapeView {
  #label = make("span.tape-label");
  #row = make("div.cells");
  #slots = [];
  #characters = 1;
  #before = null;

  constructor() {
    for (let offset = -REACH; offset <= REACH; offset++) {
      const [symbol, address, mark] = [make("div.symbol"), make("div.address"), make("div.mark")];
      const element = make(offset ? "div.cell" : "div.cell eso-read", {}, mark, symbol, address);
      this.#slots.push({ element, symbol, address, mark, offset });
      this.#row.append(element);
    }
    const track = make("div.track", {}, this.#row, make("div.reader"));
    this.element = make("div.tape", {}, this.#label, track);
  }

  update(tape, glide, alphabet) {
    const marks = new Map(tape.marks);
    setText(this.#label, tape.label);
    if (marks.size) this.element.classList.add("eso-marked");
    this.#fit(tape);
    for (const slot of this.#slots) this.#fill(slot, tape, marks, alphabet);
    if (this.#before && this.#before !== tape) this.#glideFrom(this.#before, tape, glide);
    this.#before = tape;
  }

  /** Cells only ever widen, so that the tape does not jitter. */
  #fit({ cells, head }) {
    const address = (String(Math.abs(head) + REACH).length + 1) * 0.6;
    this.#characters = Math.max(this.#characters, address, ...cells.map((cell) => cell.length));
    this.element.style.setProperty("--eso-characters", this.#characters);
  }

  #fill(slot, tape, marks, { blank, inks }) {
    const address = tape.head + slot.offset;
    const text = tape.cells[address - tape.first];
    slot.element.classList.toggle("eso-absent", text === undefined);
    slot.element.classList.toggle("eso-blank", text === blank);
    slot.symbol.className = `eso-symbol eso-ink-${inks.get(text) ?? 0}`;
    setText(slot.symbol, text ?? "");
    setText(slot.address, String(address));
    setText(slot.mark, marks.get(address) ?? "");
  }

  #glideFrom(before, tape, glide) {
    const moved = tape.head - before.head;
    if (!glide || Math.abs(moved) > FARTHEST_GLIDE) return;
    if (moved) {
      const start = `translateX(${(100 * moved) / this.#slots.length}%)`;
      animate(this.#row, { transform: [start, "none"] }, glide, "ease-in-out");
    }
    for (const { symbol, offset } of this.#slots) {
      const old = before.cells[tape.head + offset - before.first];
      if (old !== undefined && old !== symbol.textContent) {
        animate(symbol, { transform: ["scale(1.25)", "none"], opacity: [0.4, 1] }, 1.5 * glide);
      }
    }
  }
}

export class Tapes {
  element = make("div.tapes");
  #views = [];
  #alphabet;

  /** Machines without an alphabet have numbers in their cells, and 0 is their blank. */
  open({ blank = "0", inks = [] }) {
    this.#alphabet = { blank, inks: new Map(inks) };
    this.#views = [];
    this.element.replaceChildren();
  }

  draw({ tapes }, glide) {
    while (this.#views.length < tapes.length) {
      this.#views.push(new TapeView());
      this.element.append(this.#views.at(-1).element);
    }
    this.element.classList.toggle("eso-labelled", tapes.length > 1);
    this.#views.forEach((view, index) => {
      // A tape that this frame lacks keeps its room, or the controls would jump.
      view.element.classList.toggle("eso-absent", index >= tapes.length);
      if (index < tapes.length) view.update(tapes[index], glide, this.#alphabet);
    });
  }
}
