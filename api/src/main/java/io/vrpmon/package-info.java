/**
 * The vrpmon library. Start from a {@link io.vrpmon.History} and one of the {@link
 * io.vrpmon.Models}:
 *
 * <pre>{@code
 * History spx = History.read(Path.of("spx.csv"));
 * double[] premium = Models.named("desk").filter(spx).premium(30).mean();
 * }</pre>
 *
 * <p>Variances in results are annualised decimals, so that 0.04 is a volatility of 20 points.
 * Intensities are jumps a year. The premium is expected variance less the swap rate, and is usually
 * negative. A missing number is NaN, and every array that is handed out is a copy.
 *
 * <p>Input that cannot be used raises an {@link java.lang.IllegalArgumentException} whose message
 * names the cause, at times by the option that the command line has for it. The same inputs and
 * seed give the same figures as the commands do, bit for bit.
 */
@NullMarked
package io.vrpmon;

import org.jspecify.annotations.NullMarked;
