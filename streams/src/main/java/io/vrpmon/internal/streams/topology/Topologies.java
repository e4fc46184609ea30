package io.vrpmon.internal.streams.topology;

import io.vrpmon.internal.streams.cluster.Frames;
import io.vrpmon.internal.streams.filtering.Filtering;
import io.vrpmon.internal.streams.filtering.JournalSource;
import io.vrpmon.internal.streams.filtering.Workers;
import io.vrpmon.internal.streams.intake.Heartbeat;
import io.vrpmon.internal.streams.intake.Intake;
import io.vrpmon.internal.streams.intake.ReadProgress;
import io.vrpmon.internal.streams.ordering.Ordering;
import io.vrpmon.internal.streams.settings.Limits;
import io.vrpmon.internal.streams.settings.Symbols;
import io.vrpmon.internal.streams.stage.Gauge;
import io.vrpmon.internal.streams.stage.Outgoing;
import io.vrpmon.internal.streams.stage.Stage;
import io.vrpmon.internal.streams.stage.SymbolStore;
import io.vrpmon.schemas.Topic;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.Stores;

/**
 * Builds both topologies. Names here become those of internal topics and stores, so they are fixed.
 *
 * @param symbols gives the same object until the configuration changes
 * @param probe how far the intake has read
 * @param journal gives filters the lines that their stores lack
 * @param waiting counts the inputs that wait for their watermark
 * @param stalled counts the symbols whose inputs have waited too long
 * @param backlog counts the journal lines that wait for a filter
 */
public record Topologies(
    Frames frames,
    Supplier<Symbols> symbols,
    Limits limits,
    Supplier<ReadProgress> probe,
    Workers workers,
    JournalSource journal,
    Gauge waiting,
    Gauge stalled,
    Gauge backlog) {
  private static final String ARRIVALS = "arrivals";

  /** The topic that holds the state behind the journal, for the service of this id. */
  public static String journalChangelog(String id) {
    return id + "-" + Ordering.STORE + "-changelog";
  }

  /** The topic between the intake and the ordering stage, for the service of this id. */
  public static String arrivals(String id) {
    return id + "-" + ARRIVALS + "-repartition";
  }

  /** Symbols are spread over this many partitions. */
  public Topology build(int partitions) {
    return build(partitions, Stores::persistentKeyValueStore);
  }

  Topology build(int partitions, Function<String, KeyValueBytesStoreSupplier> disk) {
    var builder = new StreamsBuilder();
    builder
        .addStateStore(Intake.store())
        .addStateStore(SymbolStore.store(Stores.inMemoryKeyValueStore(Intake.OFFSETS_STORE)))
        .addStateStore(SymbolStore.store(disk.apply(Ordering.STORE)))
        .addStateStore(SymbolStore.store(disk.apply(Filtering.STORE)));
    addJournal(builder, partitions);
    addFilters(builder);
    return builder.build();
  }

  private void addJournal(StreamsBuilder builder, int partitions) {
    KStream<String, Outgoing> screened =
        builder.stream(Intake.INPUTS.stream().map(frames::name).toList(), bytes("inputs"))
            .process(
                Stage.supplier(context -> new Intake(context, frames, symbols, limits, probe)),
                Named.as("intake"),
                Intake.STORE,
                Intake.OFFSETS_STORE);
    Outgoing.toTheirTopics(
        screened.filterNot(
            (key, out) -> out.topic().equals(Outgoing.ARRIVALS), Named.as("refused")),
        "intake-rejects");
    KStream<String, Outgoing> lines =
        screened
            .filter((key, out) -> out.topic().equals(Outgoing.ARRIVALS), Named.as("passed"))
            .mapValues(Outgoing::value, Named.as("batches"))
            .repartition(
                Repartitioned.with(Serdes.String(), Serdes.ByteArray())
                    .withName(ARRIVALS)
                    .withNumberOfPartitions(partitions)
                    .withStreamPartitioner(new BySymbol()))
            .process(
                Stage.supplier(
                    context -> new Ordering(context, frames, symbols, limits, waiting, stalled)),
                Named.as("ordering"),
                Ordering.STORE);
    Outgoing.toTheirTopics(lines, "journal-and-rejects");
  }

  private void addFilters(StreamsBuilder builder) {
    Outgoing.toTheirTopics(
        builder.stream(frames.name(Topic.JOURNAL), bytes("journal"))
            .process(
                Stage.supplier(
                    context -> new Filtering(context, frames, symbols, workers, journal, backlog)),
                Named.as("filtering"),
                Filtering.STORE),
        "outputs");
  }

  /**
   * Kafka's timestamps choose what is read next: the oldest record, but parameters and notices
   * first. Theirs are cut to seconds, which puts them before all others and still shows which of
   * them is newer.
   */
  private Consumed<byte[], byte[]> bytes(String name) {
    List<String> first = Intake.READ_FIRST.stream().map(frames::name).toList();
    return Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
        .withName(name)
        .withTimestampExtractor(
            (record, previous) ->
                Math.max(1, record.timestamp()) / (first.contains(record.topic()) ? 1_000 : 1));
  }

  /** A heartbeat goes to every partition; empty leaves a symbol to the default partitioner. */
  private static final class BySymbol implements StreamPartitioner<String, byte[]> {
    @Override
    @SuppressWarnings("removal") // It is still the interface's one abstract method.
    public Optional<Set<Integer>> partitions(String topic, String key, byte[] value, int count) {
      return key.equals(Heartbeat.KEY)
          ? Optional.of(IntStream.range(0, count).boxed().collect(Collectors.toSet()))
          : Optional.empty();
    }
  }
}
