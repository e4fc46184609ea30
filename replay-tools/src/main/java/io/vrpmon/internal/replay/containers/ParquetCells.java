package io.vrpmon.internal.replay.containers;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.Objects;
import java.util.function.Function;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;

/** Writes the values of each Parquet type as text. */
final class ParquetCells {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;

  /** A decimal of 76 digits, the widest in use, takes this many bytes. */
  private static final int MAX_DECIMAL_BYTES = 32;

  private ParquetCells() {}

  /** The writer is the name that the file gives for the program that made it. */
  static Function<ColumnReader, String> of(PrimitiveType type, String writer) {
    LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
    PrimitiveTypeName stored = type.getPrimitiveTypeName();
    if (meaning instanceof DateLogicalTypeAnnotation) {
      return reader -> LocalDate.ofEpochDay(reader.getInteger()).toString();
    }
    if (meaning instanceof TimestampLogicalTypeAnnotation stamp) {
      return reader ->
          moment(
              Instant.EPOCH.plus(reader.getLong(), unit(stamp.getUnit())), stamp.isAdjustedToUTC());
    }
    if (meaning instanceof TimeLogicalTypeAnnotation time) {
      return reader ->
          CellText.clock(LocalTime.MIDNIGHT.plus(whole(reader, stored), unit(time.getUnit())));
    }
    if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
      return reader ->
          CellText.number(new BigDecimal(unscaled(reader, stored), decimal.getScale()));
    }
    boolean unsigned = meaning instanceof IntLogicalTypeAnnotation integer && !integer.isSigned();
    return switch (stored) {
      case BOOLEAN -> reader -> String.valueOf(reader.getBoolean());
      case INT32 ->
          reader ->
              unsigned
                  ? Integer.toUnsignedString(reader.getInteger())
                  : Integer.toString(reader.getInteger());
      case INT64 ->
          reader ->
              unsigned ? Long.toUnsignedString(reader.getLong()) : Long.toString(reader.getLong());
      case FLOAT -> reader -> CellText.floating(Float.toString(reader.getFloat()));
      case DOUBLE -> reader -> CellText.floating(Double.toString(reader.getDouble()));
      // This old type names no zone. Spark and Hive, which write through parquet-mr, store UTC.
      case INT96 -> reader -> moment(julian(reader.getBinary()), writer.startsWith("parquet-mr"));
      case BINARY -> reader -> reader.getBinary().toStringUsingUTF8();
      case FIXED_LEN_BYTE_ARRAY ->
          reader -> "0x" + HexFormat.of().formatHex(reader.getBinary().getBytes());
    };
  }

  private static long whole(ColumnReader reader, PrimitiveTypeName stored) {
    return stored == PrimitiveTypeName.INT32 ? reader.getInteger() : reader.getLong();
  }

  private static BigInteger unscaled(ColumnReader reader, PrimitiveTypeName stored) {
    if (stored == PrimitiveTypeName.INT32 || stored == PrimitiveTypeName.INT64) {
      return BigInteger.valueOf(whole(reader, stored));
    }
    Binary digits = reader.getBinary();
    Objects.checkIndex(digits.length(), MAX_DECIMAL_BYTES + 1);
    return new BigInteger(digits.getBytes());
  }

  private static Instant julian(Binary value) {
    ByteBuffer bytes = value.toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
    return Instant.EPOCH
        .plusNanos(bytes.getLong())
        .plus(bytes.getInt() - JULIAN_DAY_OF_1970, ChronoUnit.DAYS);
  }

  private static String moment(Instant time, boolean inUtc) {
    return CellText.moment(LocalDateTime.ofInstant(time, ZoneOffset.UTC)) + (inUtc ? "Z" : "");
  }

  private static ChronoUnit unit(TimeUnit unit) {
    return switch (unit) {
      case MILLIS -> ChronoUnit.MILLIS;
      case MICROS -> ChronoUnit.MICROS;
      case NANOS -> ChronoUnit.NANOS;
    };
  }
}
