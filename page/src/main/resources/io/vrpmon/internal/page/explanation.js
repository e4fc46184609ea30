// Why one day's figures moved: each input's share of the change.

import { withCsv } from "./csv.js";
import { button, card, element, setSubtitle, showTable } from "./dom.js";
import { fixed, moment, sessionDate, signed, words } from "./format.js";

const MOVES = { premium: "Premium", implied_volatility: "Implied", expected_volatility: "Expected", intensity: "Jumps a year" };
const CAUSES = { time: "Time passing" };

let ask;
let subject;
const askButton = button("Explain", () => ask(), { id: "explain" });

export const explanationCard = withCsv(card("explanation", "Why it moved", askButton));
explanationCard.classList.add("wide");

/** The service works an explanation out from the journal, so it is asked only when a reader wants one. */
export function showExplanation(source, { symbol, model, state }, date) {
  explanationCard.hidden = !date;
  const wanted = JSON.stringify([symbol, model, date, state?.revision]);
  if (explanationCard.hidden || wanted === subject) return;
  subject = wanted;
  const say = (none) => showTable(explanationCard, { rows: [], none });
  ask = async () => {
    say("Working it out from the journal.");
    try {
      const explanation = await source.explanation(symbol, model, date);
      if (wanted === subject) showShares(explanation);
    } catch (error) {
      if (wanted === subject) say(`No explanation here: ${error.message}.`);
    }
  };
  setSubtitle(explanationCard, `on ${sessionDate(date)}`);
  askButton.hidden = !source.live;
  if (source.live) say("Press Explain for each input's share of the move from the close before.");
  else ask();
}

function showShares(moves) {
  const names = Object.keys(MOVES).filter((name) => Object.keys(moves[name]?.by_input ?? {}).length);
  setSubtitle(explanationCard, `${moment({ ...moves, is_final: moves.final })}; volatilities in points`);
  const causes = [...new Set(names.flatMap((name) => Object.keys(moves[name].by_input)))]
    .filter((cause) => names.some((name) => moves[name].by_input[cause]));
  const row = (label, cell) => [label, ...names.map((name) => cell(moves[name]))];
  showTable(explanationCard, {
    headings: ["", ...names.map((name) => MOVES[name])],
    none: "No earlier close has figures, so there is no move to explain.",
    rows: names.length
      ? [
          row("The close before", ({ before }) => fixed(before, 2)),
          ...causes.map((cause) => row(CAUSES[cause] ?? words(cause), ({ by_input }) => signed(by_input[cause] ?? 0, 2))),
          row(element("b", moves.final ? "This close" : "This nowcast"), ({ after }) => element("b", fixed(after, 2))),
        ]
      : [],
  });
}
