package io.vrpmon.internal.sandbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SubjectsTest {
  private static final Schema FIRST =
      SchemaBuilder.record("R").fields().requiredInt("a").endRecord();
  private static final Schema WITH_DEFAULT =
      SchemaBuilder.record("R").fields().requiredInt("a").nullableInt("b", 0).endRecord();
  private static final Schema WITHOUT_A =
      SchemaBuilder.record("R").fields().nullableInt("b", 0).endRecord();
  private static final Schema WITH_REQUIRED =
      SchemaBuilder.record("R").fields().requiredInt("a").requiredInt("c").endRecord();

  private Subjects subjects;

  @BeforeEach
  void open(@TempDir Path directory) {
    subjects = new Subjects(directory.resolve("log"));
    subjects.register("s", FIRST);
  }

  @Test
  void aSchemaHasOneIdUnderAllSubjectsAndOneVersionUnderEach() {
    var second = subjects.register("s", WITH_DEFAULT);

    assertThat(subjects.register("s", WITH_DEFAULT)).isEqualTo(second);
    assertThat(second.version()).isEqualTo(2);
    assertThat(subjects.register("other", WITH_DEFAULT))
        .extracting("id", "version")
        .containsExactly(second.id(), 1);
  }

  @Test
  void byDefaultANewSchemaMustReadTheLastOnesData() {
    assertThatThrownBy(() -> subjects.register("s", WITH_REQUIRED))
        .hasMessageContaining("incompatible");
    assertThat(subjects.register("s", WITHOUT_A).version()).isEqualTo(2);
  }

  @Test
  void fullCompatibilityAlsoProtectsOldReaders() {
    subjects.setLevel("s", Compatibility.FULL);

    assertThatThrownBy(() -> subjects.register("s", WITHOUT_A))
        .hasMessageContaining("incompatible");
  }

  @Test
  void onlyATransitiveLevelLooksPastTheLastVersion() {
    Schema requiresB =
        SchemaBuilder.record("R")
            .fields()
            .requiredInt("a")
            .name("b")
            .type()
            .nullable()
            .intType()
            .noDefault()
            .endRecord();
    List<Schema> history = List.of(FIRST, WITH_DEFAULT);

    assertThat(Compatibility.BACKWARD.objections(requiresB, history)).isEmpty();
    assertThat(Compatibility.BACKWARD_TRANSITIVE.objections(requiresB, history)).isNotEmpty();
  }
}
