package io.vrpmon.internal.model.monitor.outputs;

/**
 * How much of a symbol's journal was known when a figure was made.
 *
 * @param line the last line that had been taken, counted from 0; the figure is a function of the
 *     lines up to it
 * @param revision how many times the symbol's past had been restated
 */
public record Vintage(long line, int revision) {
  /** Of a journal's first line. */
  public static final Vintage FIRST = new Vintage(0, 0);
}
