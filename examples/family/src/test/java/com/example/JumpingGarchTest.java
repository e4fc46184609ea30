package com.example;

import io.vrpmon.internal.testing.ModelContract;
import java.util.stream.Stream;

/** The checks that every built-in model passes. */
class JumpingGarchTest extends ModelContract {
  @Override
  protected Stream<String> models() {
    return Stream.of("jumping-garch");
  }
}
