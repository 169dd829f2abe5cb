// Moving through the lessons: what each move does to the state.
import { config } from "../config.mjs";
import { impliedCeiling } from "../state/ceiling.mjs";
import { readLink, writeLink } from "../state/link.mjs";
import { DEFAULTS, getState, update } from "../state/store.mjs";
import { html } from "../ui/dom.mjs";
import { circuitLink, predictionOf, solutionOf } from "./answers.mjs";

/**
 * @typedef {{state: Partial<import("../state/store.mjs").State>, watch: Array<{id: string, label: string}>, controls: ?string[]}} Scene
 * @typedef {import("./prose.mjs").Prose[]} Text
 * @typedef {object} Step
 * @property {string} title
 * @property {Scene} scene
 * @property {Text} text
 * @property {import("../state/store.mjs").State["pins"]} pins
 * @property {?import("./goals.mjs").Condition[]} goal
 * @property {Text} [hint]
 * @property {{question: Text, choices: string[], answer: number}} [predict]
 * @property {{text: Text, scene: ?Scene}} [reveal]
 * @property {Text} [why]
 */

/** @typedef {{name: string, title: string, summary: string, steps: Step[]}} Lesson */

/** @type {Lesson[]} */
export const lessons = config.lessons.all;

// All that a lesson changes: it starts from their defaults, and gives the user's values back.
const SET_BY_LESSONS = [
  ...["model", "tau", "rates", "start", "unit", "follow", "seeking", "story", "pins"],
  ...["ceiling", "read_at", "hulls", "scale", "time_scale", "panels", "seed", "cells"],
  ...["origin", "matrix"],
];

/**
 * @param {string} name
 * @returns {Lesson | undefined} the lesson
 */
export function findLesson(name) {
  return lessons.find((lesson) => lesson.name === name);
}

/**
 * @param {import("../state/store.mjs").State} state
 * @returns {Scene | undefined} that of the open step, as it stands
 */
export function sceneOf({ lesson, step, revealed }) {
  const { scene, reveal } = findLesson(lesson)?.steps[step - 1] ?? {};
  return (revealed && reveal?.scene) || scene;
}

/**
 * @param {import("../state/store.mjs").State} state
 * @returns {boolean} whether a lesson is on screen: beside the sliders, or in its step's own view
 */
export function isLessonShown(state) {
  const [scene, { view }] = [sceneOf(state), state];
  return Boolean(scene) && (config.liveViews.includes(view) || view === scene.state.view);
}

const ABOUT_ENERGY = lessons.filter((lesson) =>
  /dissipation|current/i.test(JSON.stringify(lesson)),
);

/**
 * @param {string} name
 * @returns {boolean} whether that lesson speaks of the ring current or the dissipation
 */
export function isAboutEnergy(name) {
  return ABOUT_ENERGY.some((lesson) => lesson.name === name);
}

/**
 * @param {Lesson} lesson
 * @returns {number[]} the numbers of its steps that ask a question or set a challenge
 */
export function askedSteps(lesson) {
  return lesson.steps.flatMap(({ predict, goal }, index) => (predict || goal ? index + 1 : []));
}

/**
 * @param {Lesson} lesson
 * @param {number} step
 * @returns {string} the link that opens the step
 */
export function stepLink(lesson, step) {
  return `?lesson=${encodeURIComponent(lesson.name)}&step=${step}`;
}

/**
 * @param {import("../state/store.mjs").State} state
 * @returns {Partial<import("../state/store.mjs").State>} the part of it that a lesson changes
 */
function lessonPart(state) {
  return Object.fromEntries(SET_BY_LESSONS.map((key) => [key, state[key]]));
}

/**
 * @param {Scene} scene
 * @returns {Partial<import("../state/store.mjs").State>} the changes that put it on the page
 */
function sceneChanges(scene) {
  return {
    ...scene.state,
    story: "",
    ceiling: impliedCeiling({ ...DEFAULTS, ...scene.state }),
    read_at: null,
    origin: null,
    previous: null,
    seeking: false,
    sceneCount: getState().sceneCount + 1,
  };
}

/**
 * @param {Lesson} lesson
 * @param {number} number
 * @param {boolean} [answered] whether to show the step answered; by default, as the student left it
 * @returns {Partial<import("../state/store.mjs").State>} the changes that put it on the page
 */
export function stepChanges(lesson, number, answered) {
  const { scene, predict, reveal, pins } = lesson.steps[number - 1];
  const revealed = predict ? (answered ?? Boolean(predictionOf(lesson, number))) : null;
  const solution = answered !== false && solutionOf(lesson, number);
  return {
    ...sceneChanges((revealed && reveal.scene) || scene),
    ...(solution && {
      ...solution,
      ceiling: impliedCeiling({ ...DEFAULTS, ...solution }),
      follow: false,
    }),
    pins,
    revealed,
    isRetry: answered === false,
  };
}

/**
 * The user's own pins last through a lesson; the pin of the step that is left does not.
 * @param {import("../state/store.mjs").State} left
 * @param {{lesson: string, step: number}} reached
 * @returns {import("../state/store.mjs").State["pins"]} the pins after that move
 */
export function pinsAfterMove(left, reached) {
  const pinsOf = ({ lesson, step }) => findLesson(lesson)?.steps[step - 1]?.pins ?? [];
  const leaving = JSON.stringify(pinsOf(left)[0]);
  const stepsPin = left.pins.findLast((pin) => JSON.stringify(pin) === leaving);
  const ownPins = left.pins.filter((pin) => pin !== stepsPin);
  return [...ownPins, ...pinsOf(reached)].slice(0, config.mostPins);
}

/**
 * @param {Lesson} lesson
 * @param {number} step
 * @param {boolean} [answered] as for `stepChanges`
 */
export function openStep(lesson, step, answered) {
  const state = getState();
  if (!state.lesson) update({ beforeLesson: writeLink(state) });
  if (state.lesson !== lesson.name) update(lessonPart(DEFAULTS));
  const reached = { lesson: lesson.name, step };
  const pins = pinsAfterMove(getState(), reached);
  update({ ...stepChanges(lesson, step, answered), pins, ...reached });
}

/** @returns {boolean} whether a step is on screen, which is then set up anew and unanswered */
export function restartStep() {
  const state = getState();
  if (isLessonShown(state)) openStep(findLesson(state.lesson), state.step, false);
  return isLessonShown(state);
}

/**
 * @param {import("../state/store.mjs").State} state
 * @returns {?string} if its link would give a step's answer away, the link that does not
 */
export function unansweredLink(state) {
  const lesson = findLesson(state.lesson);
  if (!lesson) return null;
  const { goal, scene } = lesson.steps[state.step - 1];
  const isWorkedOn = goal && circuitLink(state) !== circuitLink(scene.state);
  return state.revealed || isWorkedOn ? stepLink(lesson, state.step) : null;
}

/** @param {Step} step whose question has just been answered */
export function revealStep({ reveal }) {
  update({ ...(reveal.scene && sceneChanges(reveal.scene)), revealed: true });
}

/**
 * A lesson that was opened by a link has no circuit to give back, and leaves its own.
 * @param {Partial<import("../state/store.mjs").State>} [changes] to make as well
 */
export function closeLesson(changes = {}) {
  const { beforeLesson, sceneCount } = getState();
  update({
    ...(beforeLesson ? lessonPart(readLink(beforeLesson).state) : { panels: [] }),
    lesson: "",
    step: 1,
    revealed: null,
    beforeLesson: null,
    sceneCount: sceneCount + 1,
    ...changes,
  });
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
