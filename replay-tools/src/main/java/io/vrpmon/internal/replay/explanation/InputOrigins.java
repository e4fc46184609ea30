package io.vrpmon.internal.replay.explanation;

import io.vrpmon.internal.model.core.JsonFields;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.ClosingPrices;
import io.vrpmon.internal.model.market.journal.Correction;
import io.vrpmon.internal.model.market.journal.CorrectionEntry;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.SessionCorrection;
import io.vrpmon.internal.model.monitor.explanation.Explanation;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import io.vrpmon.internal.replay.inputs.daily.Origin;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Says where the inputs of an explained session came from. */
public final class InputOrigins {
  private final Function<Channel, List<Place>> places;

  /** One origin, in words and as JSON. */
  private record Place(String words, JsonFields fields) {}

  private InputOrigins(Function<Channel, List<Place>> places) {
    this.places = places;
  }

  /** Where both a daily file and ticks could give an input, the one that did is named. */
  public static InputOrigins inFiles(Explanation why, List<Origin> origins) {
    return new InputOrigins(
        input -> {
          List<Origin> able =
              origins.stream().filter(one -> one.channels().contains(input)).toList();
          boolean intraday = why.isFromTicks(input) || !why.inputs().isFinal();
          List<Origin> used = able.stream().filter(one -> (one.line() == 0) == intraday).toList();
          boolean merged = input == Channel.IMPLIED && !intraday;
          return (used.isEmpty() || merged ? able : used)
              .stream().map(InputOrigins::place).toList();
        });
  }

  private static Place place(Origin origin) {
    JsonFields fields = new JsonFields().put("file", origin.file());
    return origin.line() == 0
        ? new Place(origin.file(), fields)
        : new Place(
            "%s, line %s, %s".formatted(origin.file(), origin.line(), origin.column()),
            fields.put("line", origin.line()).put("column", origin.column()));
  }

  /**
   * Names the input topics, and whoever corrected the input.
   *
   * @param applied the journal's lines whose corrections are in the session as explained
   */
  public static InputOrigins inJournal(Explanation why, List<JournalEntry> applied) {
    return new InputOrigins(
        input -> {
          List<String> topics = topics(why, input);
          List<Place> places = new ArrayList<>();
          places.add(
              new Place(
                  "the topic " + String.join(" or ", topics),
                  new JsonFields().put("topics", topics)));
          for (int line = 0; why.inputs().isFinal() && line < applied.size(); line++) {
            if (applied.get(line) instanceof CorrectionEntry entry
                && entry.correction().sessions().stream().anyMatch(one -> gives(one, why, input))) {
              places.add(place(entry.correction(), line));
            }
          }
          return places;
        });
  }

  /** The journal does not say whether an implied figure was reported or worked out from quotes. */
  private static List<String> topics(Explanation why, Channel input) {
    return switch (input) {
      case RETURN -> List.of(why.isFromTicks(input) ? "ticks" : "closes");
      case REALIZED, BIPOWER -> List.of(why.isFromTicks(input) ? "ticks" : "realized");
      case IMPLIED, CUMULANTS -> List.of("implied", "option-quotes");
      case OPTIONS -> List.of("option-quotes");
    };
  }

  /** A close ends one return and starts the next. */
  private static boolean gives(SessionCorrection correction, Explanation why, Channel input) {
    boolean sameDay = correction.date().equals(why.stamp().date());
    if (input != Channel.RETURN) {
      return sameDay && correction.values().has(input);
    }
    Stamp since = why.since();
    boolean startsIt =
        since != null
            && correction.date().equals(since.date())
            && !correction.values().prices().equals(ClosingPrices.NONE);
    return startsIt || (sameDay && correction.givesClose());
  }

  private static Place place(Correction correction, int line) {
    return new Place(
        "corrected by %s in line %s: %s".formatted(correction.author(), line, correction.reason()),
        new JsonFields()
            .put("journal_line", line)
            .put("corrected_by", correction.author())
            .put("reason", correction.reason()));
  }

  List<String> words(Channel input) {
    return places.apply(input).stream().map(Place::words).toList();
  }

  public List<Map<String, @Nullable Object>> trees(Channel input) {
    return places.apply(input).stream().map(place -> place.fields.map()).toList();
  }
}
