package io.vrpmon.schemas;

import java.nio.ByteBuffer;
import java.util.UUID;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/**
 * How a record names the schema that it was written with. In Confluent's wire format that is a zero
 * byte and a four-byte number or, since Confluent Platform 8, a one byte and a 16-byte GUID. Either
 * stands before the Avro data, or in the record's header {@link #HEADER}.
 *
 * @param number the schema's number in the registry; unused if there is a GUID
 */
record SchemaId(int number, @Nullable UUID guid) {
  static final String HEADER = "__value_schema_id";

  private static final byte NUMBER_FOLLOWS = 0;
  private static final byte GUID_FOLLOWS = 1;
  private static final int NUMBER_BYTES = 1 + Integer.BYTES;
  private static final int GUID_BYTES = 1 + 2 * Long.BYTES;

  /** The id at the start of these bytes. */
  static SchemaId read(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    if (bytes.length >= NUMBER_BYTES && bytes[0] == NUMBER_FOLLOWS) {
      return new SchemaId(in.getInt(1), null);
    } else if (bytes.length >= GUID_BYTES && bytes[0] == GUID_FOLLOWS) {
      return new SchemaId(0, new UUID(in.getLong(1), in.getLong(1 + Long.BYTES)));
    }
    throw new SerializationException(
        "not in Confluent's wire format (a schema id before the Avro data, or in the header "
            + HEADER
            + ")");
  }

  /** What stands before a record that was written with the schema of this number. */
  static byte[] prefix(int number) {
    return ByteBuffer.allocate(NUMBER_BYTES).put(NUMBER_FOLLOWS).putInt(number).array();
  }

  int length() {
    return guid == null ? NUMBER_BYTES : GUID_BYTES;
  }

  @Override
  public String toString() {
    return guid == null ? Integer.toString(number) : guid.toString();
  }
}
