package io.vrpmon.internal.model.monitor.outputs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PremiumRanksTest {
  @Test
  void thePercentileIsTheExactRankToHalfAPointAndSurvivesSaving() {
    Random random = new Random(1);
    double[] premia = random.doubles(5000).map(u -> 3 + Math.tan(3 * (u - 0.5))).toArray();
    PremiumRanks ranks = new PremiumRanks();
    Arrays.stream(premia).forEach(ranks::add);
    StateWriter saved = new StateWriter();
    ranks.save(saved);
    PremiumRanks restored = PremiumRanks.restore(new StateReader(saved.toBytes()));

    for (double points = -20; points < 25; points += 0.37) {
      double probe = points;
      double exact = Arrays.stream(premia).filter(one -> one < probe).count() / 50.0;
      assertThat(ranks.percentile(probe))
          .isCloseTo(exact, within(0.5))
          .isEqualTo(restored.percentile(probe));
    }
    assertThat(saved.toBytes().length).isLessThan(1000);
  }

  @Test
  void aShortHistoryGivesNoPercentile() {
    PremiumRanks ranks = new PremiumRanks();
    for (int i = 0; i < PremiumRanks.MIN_HISTORY; i++) {
      assertThat(ranks.percentile(1)).isNaN();
      ranks.add(-i);
    }
    assertThat(ranks.percentile(1)).isEqualTo(100);
  }

  @Test
  void peopleSeeNoLossAboveTheWholeValueAndNoNegativeZero() {
    assertThat(TraderWords.percent(TraderWords.shareLost(1.52), 0)).isEqualTo("78%");
    assertThat(TraderWords.signed(-0.04, 1)).isEqualTo("+0.0");
    assertThat(TraderWords.verdict(-0.5, 99)).isEqualTo("cheap");
  }
}
