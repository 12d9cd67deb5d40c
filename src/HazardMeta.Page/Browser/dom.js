// Text enters the page through these functions, and stays text.

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} kind
 * @param {ParentNode} within
 * @returns {T}
 */
export function find(selector, kind, within = document) {
  const element = within.querySelector(selector);
  if (!(element instanceof kind)) {
    throw new Error(`The page lacks ${selector}.`);
  }
  return element;
}

/** @param {string} id */
export const byId = (id) => find(`#${id}`, HTMLElement);

/**
 * @param {string} selector
 * @param {ParentNode} within
 */
export const all = (selector, within = document) =>
  [...within.querySelectorAll(selector)].filter((element) => element instanceof HTMLElement);

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<HTMLElementTagNameMap[K]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * @param {string} text
 * @param {() => unknown} act
 * @param {string | null} label What a screen reader says in place of the text.
 */
export const link = (text, act, label = null) => make("button", { className: "link", onclick: act, ariaLabel: label }, text);

/**
 * The entries of a menu, under the names of their groups.
 * @param {Choice[]} choices
 */
export const grouped = (choices) =>
  [...new Set(choices.map((choice) => choice.group))].map((label) =>
    make("optgroup", { label }, ...choices.filter((choice) => choice.group === label).map((choice) => new Option(choice.label, choice.value))),
  );

/**
 * Shows what the server has rendered, and escaped.
 * @param {HTMLElement} element
 * @param {string | null | undefined} markup
 */
export function render(element, markup) {
  const { content } = make("template", { innerHTML: markup ?? "" });
  all(".wide", element).forEach((wide) => widths.unobserve(wide));

  // A searchable table has listeners of its own.
  if (element.querySelector(".searchable")) {
    element.replaceChildren();
  }
  patch(element, content);
  all(".wide", element).forEach((wide) => widths.observe(wide));
}

/**
 * Changes only what differs, so that a refit is laid out sooner, a wide figure stays where it was scrolled to, and what was unfolded stays so.
 * @param {Element} element
 * @param {Node} model
 */
function patch(element, model) {
  const [present, wanted] = [[...element.childNodes], [...model.childNodes]];
  present.slice(wanted.length).forEach((node) => node.remove());
  wanted.forEach((node, index) => {
    const old = present[index];
    if (!old) {
      element.append(node);
    } else if (old.isEqualNode(node)) {
      return;
    } else if (old instanceof Element && node instanceof Element && old.tagName === node.tagName) {
      old.getAttributeNames().forEach((name) => node.hasAttribute(name) || name === "open" || old.removeAttribute(name));
      [...node.attributes].forEach(({ name, value }) => old.getAttribute(name) === value || old.setAttribute(name, value));
      patch(old, node);
    } else {
      old.replaceWith(node);
    }
  });
}

// What scrolls must be within the keyboard's reach.
const widths = new ResizeObserver((changes) => changes.forEach(({ target }) => target.setAttribute("tabindex", target.scrollWidth > target.clientWidth || target.scrollHeight > target.clientHeight ? "0" : "-1")));

/**
 * Runs `build` only if what it builds from has changed, so that focus and open menus survive a refit.
 * @param {HTMLElement} element
 * @param {unknown} basis
 * @param {() => Node[]} build
 */
export function rebuild(element, basis, build) {
  const key = JSON.stringify(basis);
  if (built.get(element) !== key) {
    built.set(element, key);
    element.replaceChildren(...build());
  }
}

/** @type {WeakMap<HTMLElement, string>} */
const built = new WeakMap();

/**
 * @param {number} number
 * @param {string} noun
 */
export const count = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;

/**
 * Without the quotes that a command line would need around it.
 * @param {string} text
 */
export const unquoted = (text) => text.trim().replace(/^(['"])([^'"]*)\1$/, "$2").trim();

let lasting = "";

/**
 * @param {string} text Empty to take the last one away.
 * @param {boolean} lasts Whether it holds whatever the user does next. It then stays.
 */
export function warn(text, lasts = false) {
  lasting = lasts ? text : lasting;
  byId("alert").textContent = text || lasting;
}
