package io.vrpmon.internal.streams.past;

import io.vrpmon.internal.streams.stage.Micros;
import io.vrpmon.schemas.Premium;
import io.vrpmon.schemas.State;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;

/**
 * Some figures at one time, in single precision, since they are for drawing.
 *
 * @param values in the order of {@link #STATE_COLUMNS} or {@link #PREMIUM_COLUMNS}; NaN for none
 */
public record ChartPoint(
    Instant time, LocalDate date, boolean isFinal, boolean warmingUp, float[] values) {
  public static final List<String> STATE_COLUMNS =
      List.of(
          "variance",
          "variance_q05",
          "variance_q95",
          "intensity",
          "intensity_q05",
          "intensity_q95");

  public static final List<String> PREMIUM_COLUMNS =
      List.of("expected_variance", "implied_variance", "vrp", "vrp_q05", "vrp_q95", "percentile");

  private static final int HEADER_BYTES = Long.BYTES + 2;

  static ChartPoint of(State state) {
    float[] values =
        floats(
            state.getVariance(),
            state.getVarianceQ05(),
            state.getVarianceQ95(),
            state.getIntensity(),
            state.getIntensityQ05(),
            state.getIntensityQ95());
    return new ChartPoint(
        state.getTime(), state.getDate(), state.getIsFinal(), state.getWarmingUp(), values);
  }

  static ChartPoint of(Premium premium) {
    float[] values =
        floats(
            premium.getExpectedVariance(),
            premium.getImpliedVariance(),
            premium.getVrp(),
            premium.getVrpQ05(),
            premium.getVrpQ95(),
            Objects.requireNonNullElse(premium.getPercentile(), Double.NaN));
    return new ChartPoint(
        premium.getTime(), premium.getDate(), premium.getIsFinal(), premium.getWarmingUp(), values);
  }

  static ChartPoint of(DatedRows.Row row) {
    ByteBuffer in = ByteBuffer.wrap(row.value());
    Instant time = Micros.instant(in.getLong());
    boolean isFinal = in.get() == 1;
    boolean warmingUp = in.get() == 1;
    float[] values = new float[in.remaining() / Float.BYTES];
    in.asFloatBuffer().get(values);
    return new ChartPoint(time, row.date(), isFinal, warmingUp, values);
  }

  byte[] bytes() {
    ByteBuffer out = ByteBuffer.allocate(HEADER_BYTES + Float.BYTES * values.length);
    out.putLong(Micros.of(time)).put((byte) (isFinal ? 1 : 0)).put((byte) (warmingUp ? 1 : 0));
    out.asFloatBuffer().put(values);
    return out.array();
  }

  private static float[] floats(double... values) {
    float[] narrow = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      narrow[i] = (float) values[i];
    }
    return narrow;
  }
}
