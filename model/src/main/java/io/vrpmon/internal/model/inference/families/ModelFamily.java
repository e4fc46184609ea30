package io.vrpmon.internal.model.inference.families;

import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import java.util.List;

/**
 * Related models, found through {@link ServiceLoader}. A built-in family is listed in this module's
 * {@code META-INF/services}, whose first model is the product's default.
 */
public interface ModelFamily {
  List<ModelDefinition> definitions();
}
