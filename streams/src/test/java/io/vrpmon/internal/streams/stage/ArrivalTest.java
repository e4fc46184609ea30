package io.vrpmon.internal.streams.stage;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.schemas.Topic;
import java.util.List;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;

class ArrivalTest {
  private static final Header SCHEMA_ID = new RecordHeader("__value_schema_id", new byte[17]);

  @Test
  void oneBatchHoldsArrivalsWithAndWithoutHeaders() {
    List<Header> headers = List.of(SCHEMA_ID, new RecordHeader("größe", null));
    List<Arrival> arrivals =
        List.of(
            new Arrival(Topic.TICKS, 1, 2, 3, null, new byte[] {4}, headers),
            new Arrival(Topic.TICKS, 1, 3, 4, null, null, List.of()),
            new Arrival(Topic.TICKS, 1, 4, 5, new byte[] {6}, new byte[0], headers));

    assertThat(Arrival.unpack(Arrival.pack(arrivals)))
        .usingRecursiveComparison()
        .withEqualsForType(Header::equals, Header.class)
        .isEqualTo(arrivals);
  }

  @Test
  void ofOverlongHeadersOnlyTheSchemaIdIsKept() {
    var headers = new RecordHeaders().add(SCHEMA_ID).add("trace", new byte[100]);
    assertThat(Arrival.kept(headers)).hasSize(2);

    headers.add("baggage", new byte[20_000]);
    assertThat(Arrival.kept(headers)).containsExactly(SCHEMA_ID);
  }
}
