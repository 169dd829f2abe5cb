// A student's answers, kept in their browser. docs/lessons.md has the format.
import { impliedCeiling } from "../state/ceiling.mjs";
import { readLink, writeLink } from "../state/link.mjs";
import { DEFAULTS } from "../state/store.mjs";
import { isUnsaved, readStored, writeStored } from "../ui/storage.mjs";
import { check } from "./goals.mjs";

const KEY = "infodyn-answers";
const VERSION = 1;

/** @typedef {import("./course.mjs").Lesson} Lesson */
/** @typedef {import("../state/store.mjs").Circuit} Circuit */
/** @typedef {{first?: string, latest?: string, circuit?: string}} Entry */
/** @typedef {{version: number, student: string, steps: Record<string, Entry | undefined>}} Answers */

/** @returns {Answers} read anew each time, since another tab may have added to them */
function load() {
  const stored = /** @type {?Partial<Answers>} */ (readStored(KEY));
  return { version: VERSION, student: String(stored?.student ?? ""), steps: { ...stored?.steps } };
}

/**
 * By title and not by number, so that answers stay with their steps when a teacher adds one.
 * @param {Lesson} lesson
 * @param {number} number of the step
 * @returns {string} the key of its entry
 */
function keyOf({ name, steps }, number) {
  const { title } = steps[number - 1];
  const occurrence = steps.slice(0, number).filter((step) => step.title === title).length;
  return `${name}/${title}/${occurrence}`;
}

/**
 * @param {Lesson} lesson
 * @param {number} number
 * @returns {Entry} what is kept for that step
 */
function entryOf(lesson, number) {
  return load().steps[keyOf(lesson, number)] ?? {};
}

/**
 * @param {Lesson} lesson
 * @param {number} number
 * @param {Entry} entry
 */
function saveEntry(lesson, number, entry) {
  const answers = load();
  answers.steps[keyOf(lesson, number)] = entry;
  writeStored(KEY, answers);
}

/**
 * @param {string[]} choices
 * @returns {string[]} the choices as they are kept: any that reads like an earlier one is numbered
 */
export function distinctChoices(choices) {
  return choices.map((choice, index) => {
    const earlier = choices.slice(0, index).filter((other) => other === choice).length;
    return earlier ? `${choice} (${earlier + 1})` : choice;
  });
}

/**
 * @param {Lesson} lesson
 * @param {number} number
 * @returns {?{first: string, latest: string}} the student's choices, if the step still offers them
 */
export function predictionOf(lesson, number) {
  const { first = "", latest = "" } = entryOf(lesson, number);
  const choices = distinctChoices(lesson.steps[number - 1].predict?.choices ?? []);
  return choices.includes(first) && choices.includes(latest) ? { first, latest } : null;
}

/**
 * @param {Lesson} lesson
 * @param {number} number
 * @param {string} choice
 */
export function savePrediction(lesson, number, choice) {
  const first = predictionOf(lesson, number)?.first ?? choice;
  saveEntry(lesson, number, { first, latest: choice });
}

/**
 * @param {Lesson} lesson
 * @param {number} number
 * @returns {?Circuit} the circuit with which the student last met the step's challenge
 */
export function solutionOf(lesson, number) {
  const [{ circuit }, { goal }] = [entryOf(lesson, number), lesson.steps[number - 1]];
  if (typeof circuit !== "string" || !goal) return null;
  const { state } = readLink(circuit);
  // The teacher may have changed the goal since. A share at a typed τ needs the server to tell.
  const stillMeets = goal.every((condition) => {
    const { met, now } = check(condition, state);
    return met || (condition.quantity === "share" && now === "undefined");
  });
  const { model, tau, rates, start } = state;
  return stillMeets ? { model, tau, rates, start } : null;
}

/**
 * @param {Circuit} circuit
 * @returns {string} a link that holds the circuit and nothing else
 */
export function circuitLink({ model, tau, rates, start }) {
  const circuit = { ...DEFAULTS, model, tau, rates, start };
  return writeLink({ ...circuit, ceiling: impliedCeiling(circuit) });
}

/**
 * @param {Lesson} lesson
 * @param {number} number
 * @param {Circuit} circuit
 */
export function saveSolution(lesson, number, circuit) {
  saveEntry(lesson, number, { circuit: circuitLink(circuit) });
}

/**
 * @param {Lesson} lesson
 * @param {number} number
 * @returns {boolean} whether the student has answered that step's question or met its challenge
 */
export function isAnswered(lesson, number) {
  return Boolean(predictionOf(lesson, number) ?? solutionOf(lesson, number));
}

/** @returns {string} the name to hand in under */
export function studentName() {
  return load().student;
}

/** @param {string} student */
export function saveStudentName(student) {
  writeStored(KEY, { ...load(), student });
}

/** @returns {boolean} whether the answers will be gone once the page is closed */
export function areUnsaved() {
  return isUnsaved(KEY);
}

/** Forget all answers, and the student's name. */
export function clearAnswers() {
  writeStored(KEY, null);
}
