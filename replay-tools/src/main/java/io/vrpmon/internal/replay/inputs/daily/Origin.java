package io.vrpmon.internal.replay.inputs.daily;

import io.vrpmon.internal.model.market.journal.Channel;
import java.util.Set;

/**
 * Where a file holds something of one session.
 *
 * @param channels the evidence that it can give; none for a rate
 * @param column empty if the session has many rows, as ticks and chains do
 * @param line counted from 1; 0 if the session has many rows
 */
public record Origin(Set<Channel> channels, String file, String column, long line) {}
