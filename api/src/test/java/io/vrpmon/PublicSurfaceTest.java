package io.vrpmon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.replay.history.MarketHistory;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PublicSurfaceTest {
  @Test
  void noSignatureNamesATypeFromOutsideTheJdkAndThisPackage() throws Exception {
    List<Class<?>> types = publicTypes();

    assertThat(types)
        .hasSizeBetween(10, 16)
        .allMatch(type -> Modifier.isFinal(type.getModifiers()));
    assertThat(types.stream().flatMap(PublicSurfaceTest::namedBy))
        .contains("java.nio.file.Path", "io.vrpmon.Columns")
        .allMatch(name -> name.matches("java\\..*|io\\.vrpmon\\.[A-Z]\\w*"));
  }

  @Test
  void theCheckSeesAnInternalTypeInsideAGenericOne() {
    assertThat(namedBy(MarketHistory.class)).contains(Observation.class.getName());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "org.apache.kafka.common.Uuid",
        "org.apache.avro.Schema",
        "jcuda.Pointer",
        "picocli.CommandLine"
      })
  void theLibraryBringsNoKafkaAndNoJCuda(String name) {
    assertThatThrownBy(() -> Class.forName(name)).isInstanceOf(ClassNotFoundException.class);
  }

  private static List<Class<?>> publicTypes() throws Exception {
    Path folder = Path.of(Model.class.getResource("Model.class").toURI()).getParent();
    List<Class<?>> types = new ArrayList<>();
    for (String file : folder.toFile().list((parent, name) -> name.endsWith(".class"))) {
      types.add(Class.forName("io.vrpmon." + file.replace(".class", "")));
    }
    return types.stream().filter(type -> Modifier.isPublic(type.getModifiers())).toList();
  }

  /** Every class in the type's supertypes and public members, with their type arguments. */
  private static Stream<String> namedBy(Class<?> type) {
    return Stream.of(
            Stream.of(type.getGenericSuperclass().getTypeName()),
            Stream.of(type.getGenericInterfaces()).map(one -> one.getTypeName()),
            Stream.of(type.getConstructors()).map(one -> one.toGenericString()),
            Stream.of(type.getMethods()).map(one -> one.toGenericString()),
            Stream.of(type.getFields()).map(one -> one.toGenericString()))
        .flatMap(Function.identity())
        .flatMap(text -> Pattern.compile("([a-z]\\w*\\.)+[A-Z][\\w$]*").matcher(text).results())
        .map(found -> found.group());
  }
}
