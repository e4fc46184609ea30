package io.vrpmon.internal.replay.files;

import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.EnumSet;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;

/** The types of the columns that are written to Parquet, and how a cell's text becomes each. */
enum ParquetColumn {
  /** No cell has held anything yet. */
  EMPTY,
  TEXT,
  NUMBER,
  COUNT,
  FLAG,
  DATE,
  INSTANT;

  /** The type of a column that has held this type so far, once it also holds the cell. */
  ParquetColumn with(Object cell) {
    ParquetColumn own = of(cell);
    if (this == EMPTY || own == EMPTY || own == this) {
      return this == EMPTY ? own : this;
    }
    return EnumSet.of(this, own).equals(EnumSet.of(NUMBER, COUNT)) ? NUMBER : TEXT;
  }

  Type field(String name) {
    return switch (this) {
      case EMPTY, TEXT ->
          Types.optional(PrimitiveTypeName.BINARY)
              .as(LogicalTypeAnnotation.stringType())
              .named(name);
      case NUMBER -> Types.optional(PrimitiveTypeName.DOUBLE).named(name);
      case COUNT -> Types.optional(PrimitiveTypeName.INT64).named(name);
      case FLAG -> Types.optional(PrimitiveTypeName.BOOLEAN).named(name);
      case DATE ->
          Types.optional(PrimitiveTypeName.INT32).as(LogicalTypeAnnotation.dateType()).named(name);
      // Not every program reads nanoseconds.
      case INSTANT ->
          Types.optional(PrimitiveTypeName.INT64)
              .as(LogicalTypeAnnotation.timestampType(true, TimeUnit.MICROS))
              .named(name);
    };
  }

  /** An empty cell is left null. */
  void add(Group row, int field, String text) {
    switch (text.isEmpty() ? EMPTY : this) {
      case EMPTY -> {}
      case TEXT -> row.add(field, text);
      case NUMBER -> row.add(field, Double.parseDouble(text));
      case COUNT -> row.add(field, Long.parseLong(text));
      case FLAG -> row.add(field, Boolean.parseBoolean(text));
      case DATE -> row.add(field, (int) LocalDate.parse(text).toEpochDay());
      case INSTANT -> row.add(field, ChronoUnit.MICROS.between(Instant.EPOCH, Instant.parse(text)));
    }
  }

  private static ParquetColumn of(Object cell) {
    if (cell instanceof Number) {
      return cell instanceof Integer || cell instanceof Long ? COUNT : NUMBER;
    } else if (cell instanceof Boolean) {
      return FLAG;
    } else if (cell instanceof LocalDate) {
      return DATE;
    } else if (cell instanceof Instant) {
      return INSTANT;
    }
    return cell.toString().isEmpty() ? EMPTY : TEXT;
  }
}
