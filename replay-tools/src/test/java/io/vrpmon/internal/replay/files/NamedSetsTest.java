package io.vrpmon.internal.replay.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import org.junit.jupiter.api.Test;

class NamedSetsTest {
  @Test
  void everySetIsWholeAndSaysWhatItSaw() {
    for (ModelDefinition model : ModelCatalog.all()) {
      for (String name : NamedSets.namesOf(model)) {
        ModelRun run = NamedSets.run(model.name() + "@" + name);

        assertThat(run.parameters().model()).isEqualTo(model.name());
        assertThat(run.parameters().version()).matches("default|" + name + ".*");
        assertThat(run.leftOut()).as("%s@%s", model.name(), name).isEmpty();
        assertThat(run.dataThrough()).isNotNull();
        assertThat(FittedRun.of(run).isBuiltIn()).isTrue();
      }
    }
  }

  @Test
  void thePublishedSetHoldsThePapersEstimates() {
    assertThat(NamedSets.run("Chen-Poon@Published").values().get("kappa_v")).isEqualTo(2.391);
    // Table 2 prints a daily speed.
    assertThat(NamedSets.run("martin-forbes-grose@published").values().get("kappa") / 252)
        .isCloseTo(0.16607, within(1e-6));
  }

  @Test
  void anUnknownSetIsRefusedWithTheChoices() {
    assertThatThrownBy(() -> NamedSets.run("chen-poon@latest"))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("no parameter set 'latest'; it has default, published");
    assertThatThrownBy(() -> NamedSets.run("desk@published"))
        .hasMessageEndingWith("it has default");
  }
}
