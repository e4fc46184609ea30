package io.vrpmon.internal.model.monitor.alerts;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;

class SurpriseTest {
  private static final Observation QUOTED =
      Observation.empty(LocalDate.EPOCH, Instant.EPOCH)
          .withImplied(List.of(new ImpliedVariance(ImpliedVariance.Kind.LOG_CONTRACT, 30, 0.04)));

  private final Surprise surprise = new Surprise();

  private static VarianceTerm.Rates fitted(double variance) {
    return new VarianceTerm.Rates(0.03, 0, variance, 0, variance);
  }

  private void remember(int sessions, double fittedVariance) {
    for (int t = 0; t < sessions; t++) {
      surprise.remember(QUOTED, 0, 0.03, fitted(fittedVariance));
    }
  }

  @Test
  void aQuoteThatTheModelStopsFollowingIsASurpriseEvenAfterABadPrint() {
    remember(30, 0.04);
    remember(1, 4);

    assertThat(surprise.of(QUOTED, 0, 1, fitted(0.042)).isLarge()).isFalse();
    Surprise.Size missed = surprise.of(QUOTED, 0, 1, fitted(0.053));
    assertThat(missed.isLarge()).isTrue();
    assertThat(missed.cause()).contains("fitted and quoted");
  }

  @Test
  void aModelThatAlwaysMissesTheQuoteAlikeIsNotSurprised() {
    remember(30, 0.06);

    assertThat(surprise.of(QUOTED, 0, 1, fitted(0.06)).isLarge()).isFalse();
  }
}
