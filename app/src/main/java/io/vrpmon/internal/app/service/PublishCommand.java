package io.vrpmon.internal.app.service;

import io.vrpmon.internal.app.config.ClusterOptions;
import io.vrpmon.internal.app.corrections.AuthorOptions;
import io.vrpmon.internal.app.corrections.ClosedOverlap;
import io.vrpmon.internal.app.inputs.InputOptions;
import io.vrpmon.internal.app.inputs.PositionOptions;
import io.vrpmon.internal.app.terminal.Shutdown;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.agenda.AdvanceNotice;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.replay.files.ParameterFile;
import io.vrpmon.internal.replay.table.Cursor;
import io.vrpmon.internal.streams.cluster.Publisher;
import io.vrpmon.internal.streams.intake.Intake;
import io.vrpmon.internal.streams.records.NoticeRecords;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.schemas.Topic;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code publish} command, which sends the events in files to the input topics. */
@Command(
    name = "publish",
    description = "Sends market data or positions from files to the service's input topics.",
    footer = {
      "",
      "Examples:",
      "  vrpmon publish --daily spx.csv --symbol SPX --config vrpmon.yaml",
      "  vrpmon publish --positions book.csv --config vrpmon.yaml",
      "  vrpmon publish --daily spx-since-2010.csv --restate --reason back-fill --config vrpmon.yaml"
    })
public final class PublishCommand implements Callable<Integer> {
  /** A producer needs no rights on these unless it sends to them. */
  private static final Set<Topic> OPTIONAL_TOPICS =
      Set.of(Topic.CORRECTIONS, Topic.POSITIONS, Topic.EVENTS, Topic.ADJUSTMENTS);

  @Spec private CommandSpec spec;
  @Mixin private InputOptions inputs;
  @Mixin private ClusterOptions cluster;

  @Option(
      names = "--params",
      paramLabel = "FILE",
      description =
          "A parameter file to send first; an older one rolls the service back. Repeatable.")
  private List<Path> parameterFiles = new ArrayList<>();

  @Option(
      names = "--speed",
      paramLabel = "X",
      description =
          "X times the market's own pace, with at most a second between sessions (default: no pauses).")
  private double speed = Feed.UNPACED;

  @Option(
      names = "--keep-open",
      description = "More of the last session is to come: do not tell the service to close it.")
  private boolean keepOpen;

  @Option(
      names = "--restate",
      description =
          "Correct or add the sessions that the service has closed, from these files. Needs --reason.")
  private boolean restate;

  @Mixin private AuthorOptions author;
  @Mixin private PositionOptions positions;

  @Override
  public Integer call() throws InterruptedException {
    Feed.requireSpeed(speed);
    if (restate) {
      author.requireReason();
    } else if (author.isGiven()) {
      throw new InvalidInputException("--reason and --author go with --restate");
    }
    if (positions.isGiven()) {
      if (inputs.hasFiles() || restate || !parameterFiles.isEmpty()) {
        throw new InvalidInputException(
            "publish positions by themselves, with no market data, --params or --restate");
      }
      PositionFeed.send(
          positions.read(inputs.readingRules()), inputs, cluster, spec.commandLine().getOut());
      return 0;
    }
    String symbol = inputs.symbol();
    Optional<SequencerSettings> configured =
        cluster.symbolSettings(symbol, inputs::note).map(SymbolSettings::sequencing);
    configured.ifPresent(known -> inputs.useConfiguredMarket(known.calendar()));
    inputs.keepNamedMarket();
    SequencerSettings market = configured.orElseGet(() -> SequencerSettings.of(inputs.calendar()));
    List<ParameterSet> sets = parameterFiles.stream().map(ParameterFile::readPassed).toList();
    List<AdvanceNotice> notices = inputs.notices();
    if (inputs.hasMarketData() || (sets.isEmpty() && notices.isEmpty()) || restate) {
      inputs.requireEvents();
    }
    PrintWriter out = spec.commandLine().getOut();
    try (var stop = Shutdown.onSignal();
        Publisher publisher = cluster.publisher(topicsFor(notices))) {
      for (ParameterSet set : sets) {
        publisher.send(symbol, set);
        publisher.flush();
        out.println(
            "Published version " + set.version() + " of " + set.model() + " for " + symbol + ".");
      }
      if (inputs.hasMarketData()) {
        return publishFiles(publisher, market, stop, out) ? 0 : 1;
      } else if (!notices.isEmpty()) {
        var feed = new Feed(publisher, symbol, inputs.calendar(), stop);
        feed.announce(notices);
        out.println("Published " + symbol + ": " + feed.summary() + ".");
      }
      return 0;
    }
  }

  private List<Topic> topicsFor(List<AdvanceNotice> notices) {
    return Stream.concat(
            Intake.INPUTS.stream().filter(topic -> !OPTIONAL_TOPICS.contains(topic)),
            notices.stream().map(notice -> NoticeRecords.toRecord(inputs.symbol(), notice).topic()))
        .distinct()
        .toList();
  }

  /** Returns false if it was stopped before the end. */
  private boolean publishFiles(
      Publisher publisher, SequencerSettings market, Shutdown stop, PrintWriter out)
      throws InterruptedException {
    ClosedOverlap closed = overlap(market);
    if (restate) {
      closed.restate(cluster, author, out);
    } else if (!closed.differs()) {
      closed.reportKnown(out);
    }

    var feed = new Feed(publisher, inputs.symbol(), inputs.calendar(), stop);
    feed.announce(inputs.notices().stream().filter(closed::precedes).toList());
    boolean whole;
    try (Cursor<MarketEvent> events = inputs.events()) {
      whole = feed.send(events.iterator(), closed::precedes, speed);
    }
    if (whole && !keepOpen) {
      feed.complete();
    }
    publisher.flush();
    String sent = feed.summary();
    if (!restate && closed.differs()) {
      throw closed.refusal(
          sent.isEmpty() ? "Nothing was sent" : "Only later records were sent: " + sent);
    } else if (!sent.isEmpty() || !whole) {
      out.println(
          (whole ? "Published " : "Stopped after publishing ")
              + inputs.symbol()
              + ": "
              + sent
              + ".");
    }
    return whole;
  }

  /** A producer need not have the right to read the journal, and then publishes unchecked. */
  private ClosedOverlap overlap(SequencerSettings market) {
    try {
      return ClosedOverlap.of(inputs, market, cluster, restate);
    } catch (InvalidInputException e) {
      if (restate) {
        throw e;
      }
      inputs.note(
          "the journal cannot be read, so sessions that the service has closed are sent too, and will be rejected: "
              + e.getMessage());
      return ClosedOverlap.none(inputs, market);
    }
  }
}
