package io.vrpmon.internal.streams.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import io.javalin.http.NotFoundResponse;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.explanation.Explainer;
import io.vrpmon.internal.model.monitor.fold.Monitor;
import io.vrpmon.internal.streams.cluster.JournalReader;
import io.vrpmon.internal.streams.service.Service;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;

/** Explains a day by folding its symbol's journal again, for one request at a time. */
final class JournalExplanations implements WebServer.Explanations {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Service service;
  private final Semaphore turn = new Semaphore(1);

  JournalExplanations(Service service) {
    this.service = service;
  }

  @Override
  public JsonNode of(String symbol, String model, LocalDate date) {
    SymbolSettings settings =
        service
            .symbols()
            .of(symbol)
            .orElseThrow(() -> new NotFoundResponse("this instance does not run " + symbol));
    if (!turn.tryAcquire()) {
      throw new HttpResponseException(
          HttpStatus.TOO_MANY_REQUESTS.getCode(), "another is being worked out; ask again soon");
    }
    try {
      return JSON.valueToTree(
          Explainer.explain(symbol, settings.monitor(), model, journal(symbol, date), date).tree());
    } catch (InvalidInputException e) {
      throw new NotFoundResponse(String.valueOf(e.getMessage()));
    } finally {
      turn.release();
    }
  }

  /**
   * Nowcasts are most of a journal, and those that are old or come later count only as lines. So
   * the first of each kind stands for the rest.
   */
  private List<JournalEntry> journal(String symbol, LocalDate date) {
    Map<Boolean, JournalEntry> standIns = new HashMap<>();
    return JournalReader.read(
        service.cluster(),
        symbol,
        entry -> {
          boolean later =
              entry instanceof Observation seen && !seen.isFinal() && seen.date().isAfter(date);
          return later || Monitor.isOldNowcast(entry, date)
              ? standIns.computeIfAbsent(later, first -> entry)
              : entry;
        });
  }
}
