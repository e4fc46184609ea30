package io.vrpmon.internal.benchmarks.page;

import io.vrpmon.internal.benchmarks.harness.Bench;
import io.vrpmon.internal.benchmarks.harness.Group;
import io.vrpmon.internal.model.core.Quantiles;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.sandbox.Sandbox;
import io.vrpmon.internal.streams.cluster.Cluster;
import io.vrpmon.internal.streams.cluster.Frames;
import io.vrpmon.internal.streams.http.HttpSettings;
import io.vrpmon.internal.streams.http.WebServer;
import io.vrpmon.internal.streams.past.PublishedPast;
import io.vrpmon.internal.streams.records.OutputRecords;
import io.vrpmon.internal.streams.service.Service;
import io.vrpmon.internal.streams.service.ServiceSettings;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.internal.streams.settings.Symbols;
import io.vrpmon.internal.streams.view.LiveView;
import io.vrpmon.internal.streams.view.ModelView;
import io.vrpmon.schemas.Premium;
import io.vrpmon.schemas.State;
import io.vrpmon.schemas.Topic;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** The overview of 5,000 symbols, and what history costs the service in heap and disk. */
public final class OverviewGroup implements Group {
  private static final int SYMBOLS = 5_000;
  private static final int SESSIONS = 100;
  private static final int HISTORY_SYMBOLS = 20;
  private static final int SHORT_HISTORY = 100;
  private static final int LONG_HISTORY = 2_500;
  private static final List<String> SORTS = List.of("-premium", "symbol", "percentile");
  private static final SequencerSettings MARKET =
      SequencerSettings.of(ExchangeCalendar.named("XNYS"));

  private long offset;

  @Override
  public String name() {
    return "overview";
  }

  @Override
  public void run(Bench bench) throws IOException, InterruptedException {
    Map<Topic, List<SpecificRecord>> outputs =
        OutputRecords.of("S", ReportGroup.monitor(), ReportGroup.journal(MARKET, SESSIONS));
    List<State> states =
        outputs.getOrDefault(Topic.STATES, List.of()).stream().map(State.class::cast).toList();
    List<Premium> premia =
        outputs.getOrDefault(Topic.PREMIA, List.of()).stream()
            .map(Premium.class::cast)
            .filter(premium -> premium.getHorizonDays() == ModelView.HEADLINE_DAYS)
            .toList();
    // The heap is read before the broker starts, whose own garbage would hide any growth.
    heap(bench, Files.createTempDirectory(bench.scratch(""), "heap"), states.get(0), premia.get(0));
    disk(bench, Files.createTempDirectory(bench.scratch(""), "disk"), outputs);
    try (var sandbox = Sandbox.start(Sandbox.Options.TEMPORARY)) {
      overview(bench, sandbox, states, premia);
    }
  }

  /** One session's figures stand for every session's, since only their count matters here. */
  private void heap(Bench bench, Path folder, State state, Premium premium) {
    var view = new LiveView(symbol -> MARKET);
    double[] bytes = new double[2];
    try (var past = new PublishedPast(folder)) {
      for (int day = 1; day <= LONG_HISTORY; day++) {
        LocalDate date = state.getDate().plusDays(day);
        Instant time = MARKET.finalAt(date);
        for (int symbol = 0; symbol < HISTORY_SYMBOLS; symbol++) {
          String name = "S" + symbol;
          for (SpecificRecord record :
              List.of(
                  State.newBuilder(state).setSymbol(name).setDate(date).setTime(time).build(),
                  Premium.newBuilder(premium)
                      .setSymbol(name)
                      .setDate(date)
                      .setTime(time)
                      .build())) {
            keep(past, record);
            view.accept(record, null);
          }
        }
        if (day == SHORT_HISTORY || day == LONG_HISTORY) {
          ManagementFactory.getMemoryMXBean().gc();
          bytes[day / LONG_HISTORY] =
              (double) ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
        }
      }
      double closes = (double) view.symbols().size() * (LONG_HISTORY - SHORT_HISTORY);
      // Even a reference and a number for each close would be more than this.
      bench.atMost("bytes of heap for each further close", (bytes[1] - bytes[0]) / closes, 8);
    }
  }

  private void disk(Bench bench, Path folder, Map<Topic, List<SpecificRecord>> outputs)
      throws IOException {
    try (var past = new PublishedPast(folder)) {
      outputs.values().forEach(records -> records.forEach(record -> keep(past, record)));
    }
    // Opening it again turns its log into compressed tables.
    new PublishedPast(folder).close();
    try (Stream<Path> files = Files.list(folder)) {
      long bytes =
          files
              .filter(file -> file.toString().endsWith(".sst"))
              .mapToLong(file -> file.toFile().length())
              .sum();
      bench.note("kB of disk for one model's close", bytes / 1e3 / SESSIONS);
    }
  }

  /** Each symbol is given the outputs of one of the sessions, on a running service's topics. */
  @SuppressWarnings("FutureReturnValueIgnored") // The page waits for the last symbol.
  private static void overview(
      Bench bench, Sandbox sandbox, List<State> states, List<Premium> premia)
      throws IOException, InterruptedException {
    var cluster = new Cluster(sandbox.access().kafka(), sandbox.access().registry(), "overview.");
    var symbol =
        SymbolSettings.of(Set.of(Topic.CLOSES, Topic.IMPLIED), MARKET, ReportGroup.monitor());
    var settings =
        ServiceSettings.of(
            cluster,
            1,
            sandbox.directory().resolve("state"),
            new Symbols(Map.of(Symbols.ANY, symbol)));
    try (var service = Service.start(settings);
        var web =
            WebServer.start(
                new HttpSettings(HttpSettings.LOOPBACK, 0, null), cluster.source(), service, "");
        var page = new PageTimer(bench)) {
      var frames = new Frames(cluster);
      try (var producer =
          new KafkaProducer<>(
              new HashMap<String, Object>(cluster.kafka()),
              new StringSerializer(),
              new ByteArraySerializer())) {
        for (int i = 0; i < SYMBOLS; i++) {
          String name = "S" + i;
          Map.of(
                  Topic.STATES,
                      State.newBuilder(states.get(i % states.size())).setSymbol(name).build(),
                  Topic.PREMIA,
                      Premium.newBuilder(premia.get(i % premia.size())).setSymbol(name).build())
              .forEach(
                  (topic, record) ->
                      producer.send(
                          new ProducerRecord<>(
                              cluster.name(topic), name, frames.write(topic, record))));
        }
      }
      // This waits for the last symbol, and warms the server as any service that has run is warm.
      page.secondsToOpen(web.url() + "#search=S" + (SYMBOLS - 1), "#symbols tbody a");
      double[] seconds = new double[5];
      Arrays.setAll(seconds, run -> page.secondsToOpen(web.url(), "#symbols tbody a"));
      bench.atMost("seconds to open the overview of 5,000 symbols", Quantiles.median(seconds), 1);
      page.timeChanges(
          "sort it",
          step -> "#sort=" + SORTS.get(step % SORTS.size()),
          ReportGroup.IMMEDIATE_MILLIS);
      page.timeChanges("search it", step -> "#search=" + step, ReportGroup.IMMEDIATE_MILLIS);
    }
  }

  private void keep(PublishedPast past, SpecificRecord record) {
    past.keep(new ConsumerRecord<>("outputs", 0, offset++, "", ""), record);
  }
}
