// Says so while the circuit is not read at the plain time that was typed for τ, and offers a remedy.
import { config } from "../config.mjs";
import { pretty, typeable } from "../format/numbers.mjs";
import { setReadoutTime } from "../state/actions.mjs";
import { withFastestRate } from "../state/ceiling.mjs";
import { fastestRateToReadAt } from "../state/optima.mjs";
import { isOwnWork } from "../state/own-work.mjs";
import { read } from "../state/reading.mjs";
import { isDragging, update } from "../state/store.mjs";
import { rateText, timeText } from "../state/units.mjs";
import { dismiss, inform, noticeButton } from "../ui/notices.mjs";

/** @typedef {import("../state/store.mjs").State} State */

const TOPIC = "missed-time";
const ROUNDING = 1e-9;

/**
 * @param {State} state
 * @param {number} typed the time
 * @param {number} t at which the circuit is read
 */
function report(state, typed, t) {
  const { unit, ceiling, rates } = state;
  const [wanted, actual] = [typeable(typed), pretty(t)].map((time) => timeText(time, unit));
  const [fastest, tau] = [fastestRateToReadAt(state, typed), (state.tau * typed) / t];
  const [least, most] = config.tauRange;
  const rescale = () =>
    update({ rates: withFastestRate(rates, fastest), ceiling: Math.max(ceiling, fastest) });
  if (fastest > ceiling && !isOwnWork(state)) {
    inform(
      `Under the ceiling of ${rateText(typeable(ceiling), unit)}, this circuit is too slow to be ` +
        `read at ${wanted}. It is read at ${actual}.`,
      TOPIC,
      noticeButton(`Raise the ceiling to ${rateText(pretty(fastest), unit)}`, rescale),
    );
    return;
  }
  inform(
    `With these rates, the same τ is a delay of ${actual}, and not the ${wanted} that you typed.`,
    TOPIC,
    least <= tau && tau <= most
      ? noticeButton(`Read at ${wanted} again`, () => setReadoutTime(tau, typed))
      : noticeButton(`Scale all rates to be read at ${wanted}`, rescale),
  );
}

/** @returns {(state: State) => void} the drawing function */
export function mountMissedTime() {
  let shown = "";
  return (state) => {
    if (isDragging()) return;
    const [typed, { t }] = [state.read_at, read(state)];
    const isInSight = config.liveViews.includes(state.view) && !state.seeking;
    const isMissed =
      isInSight && typed !== null && t !== null && Math.abs(t / typed - 1) > ROUNDING;
    const wanted = isMissed ? String([typed, state.tau, state.rates, state.ceiling]) : "";
    if (wanted === shown) return;
    shown = wanted;
    if (isMissed) report(state, typed, t);
    else dismiss(TOPIC);
  };
}
