package io.vrpmon.internal.app.config;

import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.corrections.KnownHistory;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.streams.cluster.Cluster;
import io.vrpmon.internal.streams.cluster.JournalCopy;
import io.vrpmon.internal.streams.cluster.JournalReader;
import io.vrpmon.internal.streams.cluster.Publisher;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.schemas.Topic;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where the service's topics are. With none, a sandbox on its usual ports. */
public final class ClusterOptions {
  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "The service's configuration, for its addresses, passwords and topic prefix.")
  private @Nullable Path file;

  @Option(
      names = {"--bootstrap", "--bootstrap-servers"},
      paramLabel = "HOST:PORT",
      description = "Kafka's address (default: 127.0.0.1:9092).")
  private @Nullable String bootstrap;

  @Option(
      names = "--registry",
      paramLabel = "URL",
      description = "The schema registry's address (default: http://127.0.0.1:8081).")
  private @Nullable String registry;

  @Option(
      names = "--prefix",
      paramLabel = "TEXT",
      description = "What stands before every topic's name (default: vrpmon.).")
  private @Nullable String prefix;

  /** The cluster to connect to. Options override the environment, which overrides the file. */
  public Cluster cluster() {
    return Configuration.cluster(root());
  }

  /** The symbol's history as now known: its journal with every correction applied. */
  public List<JournalEntry> readJournal(String symbol) {
    return KnownHistory.of(readJournalAsWritten(symbol)).entries();
  }

  /** Everything in the symbol's journal so far, corrections in their turn. */
  public List<JournalEntry> readJournalAsWritten(String symbol) {
    return JournalReader.read(cluster(), symbol);
  }

  /** The same up to a line, if one is given, with its place in Kafka. */
  public JournalCopy copyJournal(String symbol, @Nullable Long lastLine) {
    JournalCopy copy =
        JournalReader.copy(
            cluster(), symbol, lastLine == null ? Long.MAX_VALUE : Math.max(0, lastLine));
    if (lastLine != null && lastLine != copy.entries().size() - 1) {
      throw new InvalidInputException(
          "the journal of %s has no line %s".formatted(symbol, lastLine));
    }
    return copy;
  }

  /** How the service runs the symbol, if {@code --config} was given and has it. */
  public Optional<SymbolSettings> symbolSettings(String symbol, Consumer<String> notes) {
    if (file == null) {
      return Optional.empty();
    }
    Optional<SymbolSettings> settings =
        Configuration.load(file, System.getenv()).service().symbols().of(symbol);
    if (settings.isEmpty()) {
      notes.accept(
          "%s does not name the symbol %s, so none of its models, markets or rules apply; see --symbol"
              .formatted(file, symbol));
    }
    return settings;
  }

  /** Connects, and creates those of the topics that are missing. */
  public Publisher publisher(Collection<Topic> topics) {
    Setting root = root();
    Cluster cluster = Configuration.cluster(root);
    Configuration.topics(root).prepare(cluster, topics);
    return new Publisher(cluster);
  }

  /** Sends a parameter set to the service, and returns once Kafka has stored it. */
  public void publish(String symbol, ParameterSet set) {
    ModelRun.validate(set);
    try (Publisher publisher = publisher(List.of(Topic.PARAMETERS))) {
      publisher.send(Checks.symbol(symbol), set);
    }
  }

  private Setting root() {
    Setting root = Configuration.read(file, System.getenv());
    root = override(root, "kafka", "bootstrap.servers", "--bootstrap", bootstrap);
    root = override(root, "registry", "schema.registry.url", "--registry", registry);
    return override(root, "topics", "prefix", "--prefix", prefix);
  }

  private static Setting override(
      Setting root, String section, String key, String option, @Nullable String value) {
    return value == null
        ? root
        : root.with(
            Map.of(section, root.get(section).with(Map.of(key, Setting.text(option, "", value)))));
  }
}
