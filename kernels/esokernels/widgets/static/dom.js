// Making elements. Strings only ever become text nodes, so users' text cannot turn into markup.

const SVG_NAMESPACE = "http://www.w3.org/2000/svg";

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** An HTML element with the class `eso-NAME`, given as "tag.NAME". */
export function make(spec, attributes = {}, ...children) {
  const [tag, name] = spec.split(".");
  const element = document.createElement(tag);
  if (name) element.className = `eso-${name}`;
  return fill(element, attributes, children);
}

/** An SVG element from a `Shape` of `figures/svg.py`. */
export function makeShape([tag, attributes, children = []]) {
  const built = children.map((child) => (typeof child === "string" ? child : makeShape(child)));
  return fill(document.createElementNS(SVG_NAMESPACE, tag), attributes, built);
}

/** A titled part of the player. `note` stands beside the title. */
export function makePanel(name, title, ...children) {
  const note = make("span.note");
  const heading = make("div.heading", {}, make("span.title", {}, title), note);
  return { element: make(`section.panel eso-${name}`, {}, heading, ...children), note };
}

/** Leaves equal text alone, which spares the layout and keeps a selection. */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

export function grouped(number) {
  return number.toLocaleString("en-US");
}

export function clamp(value, low, high) {
  return Math.max(low, Math.min(high, value));
}

export function animate(element, keyframes, duration, easing = "ease-out") {
  if (duration > 0 && !matchMedia("(prefers-reduced-motion: reduce)").matches) {
    element.animate(keyframes, { duration, easing });
  }
}
