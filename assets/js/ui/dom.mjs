// Small helpers for building and updating elements. Text is never parsed as HTML.

/**
 * @param {string} id
 * @returns {HTMLElement} the element
 */
export function byId(id) {
  return document.getElementById(id);
}

/**
 * Attributes that already have their value are left alone, which spares the browser a repaint.
 * @template {Element} E
 * @param {E} element
 * @param {Record<string, string | number>} attributes
 * @returns {E} the element
 */
export function setAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (element.getAttribute(name) !== String(value)) element.setAttribute(name, value);
  }
  return element;
}

/**
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} [attributes]
 * @param {...(Node | string)} children
 * @returns {HTMLElement} a new element
 */
export function html(tag, attributes = {}, ...children) {
  const element = setAttributes(document.createElement(tag), attributes);
  element.append(...children);
  return element;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} [attributes]
 * @param {...(Node | string)} children
 * @returns {SVGElement} a new SVG element
 */
export function svg(tag, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  element.append(...children);
  return setAttributes(element, attributes);
}

/**
 * @param {string} id a group of radio buttons
 * @param {(value: string) => void} onChoose
 * @returns {(value: string) => void} a function that shows a choice
 */
export function bindChoices(id, onChoose) {
  const radios = [...byId(id).querySelectorAll("input")];
  for (const radio of radios) radio.addEventListener("change", () => onChoose(radio.value));
  return (value) => radios.forEach((radio) => (radio.checked = radio.value === value));
}

/**
 * @param {string} id a checkbox
 * @param {(checked: boolean) => void} onToggle
 * @returns {(checked: boolean) => void} a function that shows its state
 */
export function bindCheckbox(id, onToggle) {
  const box = byId(id);
  box.addEventListener("change", () => onToggle(box.checked));
  return (checked) => (box.checked = checked);
}
