package io.vrpmon.internal.model.monitor.outputs;

import io.vrpmon.internal.model.market.journal.Correction;
import io.vrpmon.internal.model.market.journal.CorrectionEntry;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.ParameterChange;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.market.journal.RuleChange;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Something that a chart marks, since it may explain a step in the figures.
 *
 * @param through the last session that it concerns
 * @param model empty if it concerns all
 */
public record ChartMark(String kind, LocalDate date, LocalDate through, String model, String text) {
  /** A state's details have event_KIND for a session that held an event. */
  private static final Pattern HELD_EVENT = Pattern.compile("event_(?!weekend$|holiday$)(.+)");

  private static final Pattern COMING_EVENT = Pattern.compile(".*_(days|move)");

  /** The scheduled events that a session held, by its state's details. */
  public static List<ChartMark> events(LocalDate date, Map<String, Double> details) {
    return details.keySet().stream()
        .filter(COMING_EVENT.asMatchPredicate().negate())
        .map(HELD_EVENT::matcher)
        .filter(Matcher::matches)
        .map(held -> new ChartMark("event", date, date, "", held.group(1)))
        .toList();
  }

  /** The mark of an entry; most have none. */
  public static Optional<ChartMark> of(JournalEntry entry) {
    if (entry instanceof ParameterChange change) {
      ParameterSet set = change.set();
      return Optional.of(
          new ChartMark(
              "parameters",
              entry.date(),
              entry.date(),
              set.model(),
              "version " + set.version() + " takes effect"));
    }
    if (entry instanceof CorrectionEntry corrected) {
      Correction correction = corrected.correction();
      return Optional.of(
          new ChartMark(
              "correction",
              corrected.firstDate(),
              correction.sessions().get(correction.sessions().size() - 1).date(),
              "",
              "by %s on %s: %s".formatted(correction.author(), entry.date(), correction.reason())));
    }
    if (entry instanceof RuleChange) {
      return Optional.of(
          new ChartMark("rules", entry.date(), entry.date(), "", "the alert rules change"));
    }
    return Optional.empty();
  }

  /** As the page and the API name them. */
  public Map<String, String> fields() {
    Map<String, String> fields = new LinkedHashMap<>();
    fields.put("kind", kind);
    fields.put("date", date.toString());
    fields.put("through", through.toString());
    fields.put("model", model);
    fields.put("text", text);
    return fields;
  }
}
