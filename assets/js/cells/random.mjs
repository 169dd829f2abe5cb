// Seeded random numbers, one stream a cell: xoshiro128** of Blackman and Vigna.
// A stream is four words of a shared array, so that all of them can be copied at once.

export const STREAM_WORDS = 4;
const GOLDEN = 0x9e3779b9;

/**
 * @param {number} word
 * @returns {number} another word; close words give unrelated ones, and no two give the same
 */
function scramble(word) {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

/**
 * @param {number} seed
 * @param {number} cells
 * @returns {Int32Array} the streams; that of a cell depends only on the seed and its number
 */
export function createStreams(seed, cells) {
  const streams = new Int32Array(STREAM_WORDS * cells);
  const [key, mask] = [scramble(seed + GOLDEN), scramble(seed + 2 * GOLDEN)];
  for (let at = 0; at < streams.length; at++) streams[at] = scramble(scramble(key + at) ^ mask);
  return streams;
}

/**
 * @param {Int32Array} streams
 * @param {number} cell
 * @returns {number} its next number, uniform strictly between 0 and 1
 */
export function uniform(streams, cell) {
  const at = STREAM_WORDS * cell;
  const second = streams[at + 1];
  const third = streams[at + 2] ^ streams[at];
  const fourth = streams[at + 3] ^ second;
  streams[at] ^= fourth;
  streams[at + 1] = second ^ third;
  streams[at + 2] = third ^ (second << 9);
  streams[at + 3] = (fourth << 11) | (fourth >>> 21);
  const product = Math.imul(second, 5);
  return ((Math.imul((product << 7) | (product >>> 25), 9) >>> 0) + 0.5) / 2 ** 32;
}
