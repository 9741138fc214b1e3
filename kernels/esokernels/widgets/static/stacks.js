// Stacks, lying on their sides with the top on the right, as Forth writes them.

import { animate, grouped, make, setText } from "./dom.js";

class StackView {
  #label = make("span.stack-label");
  #items = make("div.items");
  #depth = make("span.depth");
  #before = new Map();

  constructor() {
    this.element = make("div.stack", {}, this.#label, this.#items, this.#depth);
  }

  /** `items` are the topmost of `depth`. */
  update({ label, depth, items }, glide) {
    const base = depth - items.length;
    const chips = items.map((item) => make("span.item", {}, item));
    setText(this.#label, label);
    setText(this.#depth, depth ? `${grouped(depth)} deep` : "empty");
    this.#items.replaceChildren(...(base ? [make("span.rest", {}, "…")] : []), ...chips);
    this.#items.scrollLeft = this.#items.scrollWidth;
    chips.forEach((chip, index) => {
      if (this.#before.get(base + index) !== items[index]) {
        animate(chip, { transform: ["translateX(14px)", "none"], opacity: [0, 1] }, glide);
      }
    });
    this.#before = new Map(items.map((item, index) => [base + index, item]));
  }
}

export class Stacks {
  element = make("div.stacks");
  #views = [];

  draw({ stacks }, glide) {
    stacks.forEach((stack, index) => {
      this.#views[index] ??= new StackView();
      const view = this.#views[index];
      if (!view.element.parentNode) this.element.append(view.element);
      view.update(stack, glide);
    });
  }
}
