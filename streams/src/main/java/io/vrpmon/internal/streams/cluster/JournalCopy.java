package io.vrpmon.internal.streams.cluster;

import io.vrpmon.internal.model.market.journal.JournalEntry;
import java.util.List;

/**
 * A symbol's journal from its first line on, with where each line lies in Kafka.
 *
 * @param sha256 of the records' values, one after the other
 */
public record JournalCopy(
    String topic, int partition, List<JournalEntry> entries, List<Long> offsets, String sha256) {}
