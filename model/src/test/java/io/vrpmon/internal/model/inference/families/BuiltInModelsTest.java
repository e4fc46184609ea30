package io.vrpmon.internal.model.inference.families;

import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.testing.ModelContract;
import java.util.stream.Stream;

class BuiltInModelsTest extends ModelContract {
  @Override
  protected Stream<String> models() {
    return ModelCatalog.all().stream().map(ModelDefinition::name);
  }
}
