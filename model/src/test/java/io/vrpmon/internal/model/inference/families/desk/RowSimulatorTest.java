package io.vrpmon.internal.model.inference.families.desk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.Rows;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.model.inference.contract.PathBatch;
import io.vrpmon.internal.model.inference.contract.SessionPath;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RowSimulatorTest {
  private static final int PATHS = 200;

  /** Gives each path the numbers of a plain stream, in the places where one path would use them. */
  private record Replayed(double[][] states, Outcomes outcomes, long key) implements PathBatch {
    @Override
    public int size() {
      return PATHS;
    }

    @Override
    public double[][] scratch(int rows) {
      return rows(rows);
    }

    @Override
    public RandomStream random(int path) {
      return new RandomStream(RandomStream.derive(key, path));
    }

    /** One path draws its jump's size last, where the rows number it sixth. */
    private double uniform(int path, int draw) {
      RandomStream random = random(path);
      for (int before = draw == 5 ? 16 : draw > 5 ? draw - 1 : draw; before > 0; before--) {
        random.uniform();
      }
      return random.uniform();
    }

    @Override
    public void normals(int draw, double[] to) {
      Arrays.setAll(to, path -> StandardNormal.quantile(uniform(path, draw)));
    }

    @Override
    public void uniforms(int draw, double[] to) {
      Arrays.setAll(to, path -> uniform(path, draw));
    }

    @Override
    public void occur(int draw, double[] chances) {
      Arrays.setAll(chances, path -> uniform(path, draw) < chances[path] ? 1 : 0);
    }
  }

  private static double[][] rows(int count) {
    return Stream.generate(() -> Rows.row(PATHS)).limit(count).toArray(double[][]::new);
  }

  @Test
  void rowsMoveAsSinglePathsDoThroughJumpsAndTheYearsEnd() {
    DeskModel model = new DeskModel(ModelCatalog.named("desk").defaults());
    double[] start = model.typicalState();
    start[DeskState.INTENSITY] = 40;
    start[DeskState.DAY] = LocalDate.of(2024, 12, 18).toEpochDay();
    double[][] single = Stream.generate(start::clone).limit(PATHS).toArray(double[][]::new);
    double[][] states = rows(start.length);
    for (int entry = 0; entry < start.length; entry++) {
      Arrays.fill(states[entry], start[entry]);
    }
    SessionPath session = new SessionPath();
    int jumps = 0;
    for (int t = 0; t < 12; t++) {
      Replayed batch = new Replayed(states, new PathBatch.Outcomes(PATHS), t);
      model.advanceAll(batch);
      for (int i = 0; i < PATHS; i++) {
        int path = i;
        model.advance(single[i], batch.random(i), session);
        jumps += session.jumps;
        assertThat(Arrays.stream(states).mapToDouble(row -> row[path]).toArray())
            .containsExactly(single[i], within(1e-9));
        PathBatch.Outcomes rows = batch.outcomes();
        assertThat(rows.logReturn()[i]).isCloseTo(session.logReturn, within(1e-10));
        assertThat(rows.quadraticVariation()[i])
            .isCloseTo(session.quadraticVariation(), within(1e-9));
        assertThat(rows.realizedVariance()[i]).isCloseTo(session.realizedVariance, within(1e-9));
        assertThat(rows.spotVariance()[i]).isCloseTo(model.variance(single[i]), within(1e-9));
      }
    }
    assertThat(jumps).isGreaterThan(50);
  }
}
