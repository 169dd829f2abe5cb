// Moving through the lessons: what each move does to the state.
import { config } from "../config.mjs";
import { update } from "../state/store.mjs";
import { html } from "../ui/dom.mjs";
import { remember } from "./memory.mjs";

/**
 * @typedef {{state: Partial<import("../state/store.mjs").State>, watch: Array<{id: string, label: string}>}} Scene
 * @typedef {import("./prose.mjs").Prose[]} Text
 * @typedef {object} Step
 * @property {string} title
 * @property {Scene} scene
 * @property {Text} text
 * @property {?import("./goals.mjs").Condition[]} goal
 * @property {Text} [hint]
 * @property {{question: Text, choices: string[], answer: number}} [predict]
 * @property {{text: Text, scene: ?Scene}} [reveal]
 */

/** @typedef {{name: string, title: string, summary: string, steps: Step[]}} Lesson */

/** @type {Lesson[]} */
export const lessons = config.lessons.all;

/**
 * @param {string} name
 * @returns {Lesson | undefined} the lesson
 */
export function findLesson(name) {
  return lessons.find((lesson) => lesson.name === name);
}

/**
 * @param {Lesson} lesson
 * @param {number} step
 * @returns {string} the link that opens the step afresh, which also serves as its key
 */
export function stepLink(lesson, step) {
  return `?lesson=${encodeURIComponent(lesson.name)}&step=${step}`;
}

/**
 * @param {Scene} scene
 * @returns {Partial<import("../state/store.mjs").State>} the changes that put it on the page
 */
export function sceneChanges(scene) {
  return { ...scene.state, story: "", seeking: false };
}

/**
 * @param {Lesson} lesson
 * @param {number} step
 */
export function openStep(lesson, step) {
  remember({ answer: null });
  update({ ...sceneChanges(lesson.steps[step - 1].scene), lesson: lesson.name, step });
}

/** @param {Partial<import("../state/store.mjs").State>} [changes] to make as well */
export function closeLesson(changes = {}) {
  update({ lesson: "", step: 1, panels: [], ...changes });
}

/**
 * @param {Lesson} lesson
 * @param {number} step
 * @param {Record<string, string>} [attributes]
 * @returns {HTMLElement} a link that opens the step in place, and can be copied
 */
export function stepAnchor(lesson, step, attributes = {}) {
  const anchor = html("a", { href: stepLink(lesson, step), ...attributes });
  anchor.addEventListener("click", (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    openStep(lesson, step);
  });
  return anchor;
}
