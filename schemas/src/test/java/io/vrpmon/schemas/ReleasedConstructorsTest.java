package io.vrpmon.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;

class ReleasedConstructorsTest {
  @Test
  void everyReleasedRecordKeepsTheConstructorOfItsReleasedFields() throws Exception {
    List<Path> files;
    try (Stream<Path> all = Files.walk(Path.of("released"))) {
      files = all.filter(Files::isRegularFile).toList();
    }

    assertThat(files).isNotEmpty();
    for (Path file : files) {
      for (Schema released : recordsIn(file)) {
        assertThat(Class.forName(released.getFullName()).getConstructors())
            .as(released.getName())
            .extracting(Constructor::getParameterCount)
            .contains(released.getFields().size());
      }
    }
  }

  @Test
  void aReleasedConstructorGivesLaterFieldsTheirDefaults() {
    AvroSerdes.trustRecordClasses();

    assertThat(new Reject(Instant.EPOCH, "SPX", RejectReason.LATE, "why", "t", 1, 2L, null, null))
        .isEqualTo(
            Reject.newBuilder()
                .setTime(Instant.EPOCH)
                .setSymbol("SPX")
                .setReason(RejectReason.LATE)
                .setMessage("why")
                .setTopic("t")
                .setPartition(1)
                .setOffset(2)
                .build());
  }

  private static List<Schema> recordsIn(Path file) throws IOException {
    var parser = new Schema.Parser();
    parser.parse(file.toFile());
    return parser.getTypes().values().stream()
        .filter(type -> type.getType() == Schema.Type.RECORD)
        .toList();
  }
}
