package io.vrpmon.internal.streams.settings;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.model.monitor.alerts.AlertRules;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.schemas.Topic;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * How one symbol is run.
 *
 * @param inputs the market topics it is fed on, and so waits for
 * @param grace how far out of order a topic's records may be and still make their nowcast
 * @param quietAfter how long an input waits for a topic that has nothing to read
 */
public record SymbolSettings(
    Set<Topic> inputs,
    Duration grace,
    Duration quietAfter,
    SequencerSettings sequencing,
    MonitorSettings monitor) {
  /** In the order of {@link SequencerSettings#rank}. */
  public static final List<Topic> MARKET_TOPICS =
      List.of(
          Topic.RATES,
          Topic.TICKS,
          Topic.IMPLIED,
          Topic.OPTION_QUOTES,
          Topic.CLOSES,
          Topic.REALIZED);

  public static final Duration DEFAULT_GRACE = Duration.ofSeconds(2);
  public static final Duration DEFAULT_QUIET_AFTER = Duration.ofSeconds(10);

  public SymbolSettings {
    inputs = Set.copyOf(inputs);
    if (inputs.isEmpty()) {
      throw new InvalidInputException("a symbol needs at least one input");
    }
    Set<Channel> channels =
        inputs.stream().flatMap(SymbolSettings::channels).collect(Collectors.toSet());
    monitor.runs().forEach(run -> run.definition().requireInputs(channels));
  }

  public static SymbolSettings of(
      Set<Topic> inputs, SequencerSettings sequencing, MonitorSettings monitor) {
    return new SymbolSettings(inputs, DEFAULT_GRACE, DEFAULT_QUIET_AFTER, sequencing, monitor);
  }

  public SymbolSettings withAlerts(AlertRules rules) {
    return new SymbolSettings(inputs, grace, quietAfter, sequencing, monitor.withAlerts(rules));
  }

  private static Stream<Channel> channels(Topic topic) {
    return switch (topic) {
      case TICKS -> Stream.of(Channel.RETURN, Channel.REALIZED, Channel.BIPOWER);
      case CLOSES -> Stream.of(Channel.RETURN);
      case REALIZED -> Stream.of(Channel.REALIZED, Channel.BIPOWER);
      case IMPLIED -> Stream.of(Channel.IMPLIED, Channel.CUMULANTS);
      case OPTION_QUOTES -> Stream.of(Channel.IMPLIED, Channel.CUMULANTS, Channel.OPTIONS);
      default -> Stream.empty();
    };
  }
}
