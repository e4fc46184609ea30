package io.vrpmon.internal.streams.settings;

import io.vrpmon.internal.streams.cluster.Frames;

/**
 * What the service takes on. Past a limit a record is rejected with the reason.
 *
 * @param symbolsPerPartition past this, only symbols that the configuration names may start
 * @param quotes option quotes in one record
 * @param waitingRecords records of one symbol that may wait, on disk, for a topic that is behind;
 *     past this the topic is waited for no longer
 */
public record Limits(int symbolsPerPartition, int recordBytes, int quotes, int waitingRecords) {
  public static final Limits DEFAULT = new Limits(1_000, Frames.MAX_BYTES, 50_000, 10_000_000);
}
