// The tables below the charts.

import { byId, element, setSubtitle, showTable } from "./dom.js";
import * as format from "./format.js";

const { dayAndClock, fixed, significant, volatility, words } = format;

export function showTables(detail) {
  setSubtitle("aversion", detail.risk_aversion.map(({ date }) => `on ${format.sessionDate(date)}`).at(-1));
  showTable(byId("alerts"), {
    prose: true,
    none: "No alert has fired.",
    rows: detail.alerts.map((alert) => [episode(alert)]),
  });
  showTable(byId("aversion"), {
    headings: ["Measure", "Ahead", "Mean", "90% band"],
    none: "This model publishes no risk aversion.",
    rows: detail.risk_aversion.map((each) => [
      words(each.measure),
      each.horizon_sessions ? format.sessions(each.horizon_sessions) : "now",
      element("b", significant(each.mean)),
      format.range(each.q05, each.q95, significant),
    ]),
  });
  showTable(byId("inputs"), {
    prose: true,
    none: "No input has been seen.",
    rows: [...detail.inputs.map((input) => inputRow(input, detail.session.measures)), ...modelRows(detail.state)],
  });
}

export function showRejects(rejects) {
  byId("rejects").hidden = !rejects.length;
  showTable(byId("rejects"), {
    prose: true,
    headings: ["Rejected", "Symbol", "Reason", "Record", "Why"],
    rows: rejects.map((reject) => [
      dayAndClock(reject.time),
      element("bdi", reject.symbol),
      words(reject.reason.toLowerCase()),
      `${reject.topic}-${reject.partition} at ${reject.offset}`,
      reject.message,
    ]),
  });
}

function episode({ rule, firing, time, model, message }) {
  const status = firing ? element("span.badge.bad", "fired") : element("span.badge.good", "resolved");
  return element(
    "div",
    element("div.episode", element("b", words(rule)), status),
    element("div.note", [dayAndClock(time), model].filter(Boolean).join(" · ")),
    message,
  );
}

function inputRow({ name, last_seen, stale }, measures) {
  const seen = last_seen ? `last seen ${dayAndClock(last_seen)}` : "not seen";
  const reading = READINGS[name]?.(measures);
  return [
    words(name),
    element("span", stale ? element("span.badge.bad", "stale") : reading, " ", element("small", seen)),
  ];
}

const asVolatility = (variance) => (variance == null ? "" : `${fixed(volatility(variance))}% a year`);

const READINGS = {
  return: (measures) => format.priceMove(measures.log_return),
  realized: (measures) => asVolatility(measures.realized_variance),
  bipower: (measures) => asVolatility(measures.bipower),
  cumulants: (measures) =>
    measures.cumulants.slice(0, 1).map(({ days, second, third }) => `${fixed(days, 0)}d skewness ${fixed(third / second ** 1.5, 2)}`)[0],
  implied: (measures) => measures.implied.map(({ days, variance }) => `${fixed(days, 0)}d ${fixed(volatility(variance))}`).join(" · "),
};

function modelRows(state) {
  if (!state) return [];
  const fitted = state.parameters_through && `fitted through ${format.sessionDate(state.parameters_through)}`;
  return [
    ["Parameters", element("span", state.parameter_version, " ", element("small", fitted))],
    [
      "Fit",
      element(
        "span",
        state.surprise ? element("span.badge.bad", "surprise") : null,
        ` log score ${fixed(state.log_score)}, effective particles ${fixed(state.ess, 0)}`,
      ),
    ],
  ];
}
