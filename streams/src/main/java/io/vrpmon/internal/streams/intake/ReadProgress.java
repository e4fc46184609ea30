package io.vrpmon.internal.streams.intake;

import io.vrpmon.internal.streams.stage.Micros;

/**
 * How far the intake has read, by the wall clock. This is what tells a quiet topic from one that
 * the service is merely behind on.
 *
 * @param inputs every input written before this instant, in microseconds, has been read
 * @param parameters the same for the parameters topic alone
 * @param tasks how many intake tasks there are
 */
public record ReadProgress(long inputs, long parameters, int tasks) {
  public static final ReadProgress NOTHING = new ReadProgress(Micros.NEVER, Micros.NEVER, 1);
}
