package io.vrpmon.internal.streams.past;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.monitor.outputs.ChartMark;
import io.vrpmon.internal.streams.past.PublishedPast.Span;
import io.vrpmon.internal.streams.records.JournalRecords;
import io.vrpmon.internal.streams.records.OutputRecords;
import io.vrpmon.internal.streams.stage.Micros;
import io.vrpmon.internal.streams.view.RecordJson;
import io.vrpmon.schemas.Alert;
import io.vrpmon.schemas.AlertReading;
import io.vrpmon.schemas.Density;
import io.vrpmon.schemas.JournalRecord;
import io.vrpmon.schemas.Premium;
import io.vrpmon.schemas.Restatement;
import io.vrpmon.schemas.RiskAversion;
import io.vrpmon.schemas.State;
import io.vrpmon.schemas.Valuation;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.specific.SpecificRecordBase;

/**
 * Files one record under the series that it belongs to. A close is kept whole, and a nowcast only
 * as points for the charts.
 *
 * @param published Kafka's timestamp of the record
 */
record PastWriter(DatedRows rows, long published) {
  /** The records of which a close has one, and those of which it has a list. */
  static final List<String> SINGLES = List.of("state", "session", "valuation");

  static final List<String> LISTS = List.of("premia", "densities", "risk_aversion", "readings");

  /** Added to a number, it gives every one the same count of digits, and no sign. */
  private static final long SORTABLE_BASE = 2_000_000_000_000_000_000L;

  static List<String> states(String symbol, String model, Span span) {
    return List.of(symbol, span.name(), model, "state");
  }

  static List<String> premia(String symbol, String model, int days, Span span) {
    return List.of(symbol, span.name(), model, String.valueOf(days));
  }

  /** The model is empty for what belongs to the symbol. */
  static List<String> closes(String symbol, String model) {
    return List.of(symbol, "closes", model);
  }

  static List<String> alerts(String symbol) {
    return List.of(symbol, "alerts");
  }

  static List<String> marks(String symbol) {
    return List.of(symbol, "marks");
  }

  void write(SpecificRecord record) {
    if (record instanceof State state) {
      chart(
          span -> states(state.getSymbol(), state.getModel(), span),
          ChartPoint.of(state),
          state.getRevision());
      keepIfFinal(state, state.getModel(), "state");
      ChartMark.events(state.getDate(), state.getDetails())
          .forEach(event -> mark(state.getSymbol(), event.text(), event));
    } else if (record instanceof Premium premium) {
      int days = premium.getHorizonDays();
      chart(
          span -> premia(premium.getSymbol(), premium.getModel(), days, span),
          ChartPoint.of(premium),
          premium.getRevision());
      keepIfFinal(premium, premium.getModel(), "premia/" + sortable(days));
    } else if (record instanceof Density density) {
      String name = density.getTarget() + sortable(density.getHorizonSessions());
      keepIfFinal(density, density.getModel(), "densities/" + name);
    } else if (record instanceof RiskAversion aversion) {
      String name = aversion.getMeasure() + sortable(aversion.getHorizonSessions());
      keepIfFinal(aversion, aversion.getModel(), "risk_aversion/" + name);
    } else if (record instanceof Valuation valuation) {
      keepIfFinal(valuation, "", "valuation");
    } else if (record instanceof AlertReading reading) {
      keepIfFinal(reading, "", "readings/" + reading.getModel() + "/" + reading.getRule());
    } else if (record instanceof Restatement past) {
      Stream.of(
              Stream.ofNullable(past.getState()).toList(),
              past.getPremia(),
              past.getDensities(),
              past.getRiskAversion())
          .forEach(records -> records.forEach(this::write));
    } else if (record instanceof Alert alert) {
      alert(alert);
    } else if (record instanceof JournalRecord line) {
      line(line);
    }
  }

  private void chart(Function<Span, List<String>> series, ChartPoint point, int revision) {
    byte[] bytes = point.bytes();
    for (Span span : Span.values()) {
      String name = span == Span.DAILY ? "" : sortable(Micros.of(point.time()));
      rows.put(
          series.apply(span), new DatedRows.Row(point.date(), name, bytes), revision, published);
    }
  }

  private void keepIfFinal(SpecificRecordBase output, String model, String name) {
    if ((boolean) output.get("is_final")) {
      put(
          closes((String) output.get("symbol"), model),
          (LocalDate) output.get("date"),
          name,
          (int) output.get("revision"),
          RecordJson.of(output));
    }
  }

  private void alert(Alert alert) {
    if (alert.getRule().equals(OutputRecords.FORGOTTEN_RULE)) {
      rows.drop(List.of(alert.getSymbol()), published);
      return;
    }
    // A restatement may end an episode and start another at one time, so the end sorts first.
    String name =
        String.join(
            "/",
            sortable(Micros.of(alert.getTime())),
            sortable(alert.getRevision()),
            alert.getModel(),
            alert.getRule(),
            String.valueOf(alert.getFiring()));
    put(alerts(alert.getSymbol()), alert.getDate(), name, 0, RecordJson.of(alert));
  }

  private void line(JournalRecord line) {
    if (line.getMeasures() != null && line.getMeasures().getIsFinal()) {
      ObjectNode json = RecordJson.of(line);
      // The panel is most of a line's size, and is not shown.
      json.withObjectProperty("measures").putArray("options");
      put(closes(line.getSymbol(), ""), line.getDate(), "session", 0, json);
    } else if (line.getMeasures() == null && line.getForgotten() == null) {
      mark(line);
    }
  }

  private void mark(JournalRecord line) {
    try {
      ChartMark.of(JournalRecords.toEntry(line))
          .ifPresent(mark -> mark(line.getSymbol(), sortable(line.getSequence()), mark));
    } catch (InvalidInputException e) {
      // The filter that meets this line reports it, and the charts do without its mark.
    }
  }

  private void mark(String symbol, String name, ChartMark mark) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    mark.fields().forEach(json::put);
    put(marks(symbol), mark.date(), name, 0, json);
  }

  private void put(List<String> series, LocalDate date, String name, int revision, JsonNode json) {
    var row = new DatedRows.Row(date, name, json.toString().getBytes(UTF_8));
    rows.put(series, row, revision, published);
  }

  private static String sortable(long number) {
    return Long.toString(SORTABLE_BASE + number);
  }
}
