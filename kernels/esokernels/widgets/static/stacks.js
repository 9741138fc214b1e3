// Stacks, lying on their sides with the top on the right, as Forth writes them.

import { animate, make, setText } from "./dom.js";

class StackView {
  #label = make("span.stack-label");
  #items = make("div.items");
  #before = [];

  constructor() {
    this.element = make("div.stack", {}, this.#label, this.#items);
  }

  update({ label, items }, glide) {
    const chips = items.map((item) => make("span.item", {}, item));
    setText(this.#label, label);
    this.#items.replaceChildren(...chips);
    this.#items.scrollLeft = this.#items.scrollWidth;
    chips.forEach((chip, index) => {
      if (this.#before[index] !== items[index]) {
        animate(chip, { transform: ["translateX(14px)", "none"], opacity: [0, 1] }, glide);
      }
    });
    this.#before = items;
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
