package io.vrpmon.internal.replay.containers;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.format.Util;
import org.apache.parquet.format.converter.ParquetMetadataConverter;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.jspecify.annotations.Nullable;

/**
 * A Parquet file's plain columns, under a row of their names. Lists and nested columns are left
 * out. One page of each column is held at a time, where Parquet's own reader holds a row group.
 */
record ParquetTable(Path path, SizeLimit limit) {
  private static final int MAX_FOOTER_BYTES = 64 << 20;

  /** The footer's length, then the four letters that also begin the file. */
  private static final int TAIL_BYTES = 8;

  CellRows rows() throws IOException {
    FileChannel file = FileChannel.open(path);
    try {
      return new Pass(file, footer(file));
    } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
      file.close();
      throw damaged(e);
    }
  }

  /** The decoders trust the counts in a file, so a false one may end in any error. */
  private static RefusedFileException damaged(Throwable problem) {
    for (Throwable cause = problem; cause != null; cause = cause.getCause()) {
      if (cause instanceof RefusedFileException refusal) {
        return refusal;
      }
    }
    return new RefusedFileException(
        problem instanceof OutOfMemoryError
            ? "the Parquet data is damaged, or its pages need more memory than Java was given"
            : "the Parquet data is damaged, encrypted or cut short",
        problem);
  }

  private static ParquetMetadata footer(FileChannel file) throws IOException {
    long end = file.size() - TAIL_BYTES;
    byte[] tail = ParquetPages.read(file, end, TAIL_BYTES);
    int length = ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt();
    if (tail[TAIL_BYTES - 1] != '1' || length > MAX_FOOTER_BYTES) {
      throw new EOFException("no footer");
    }
    var bytes = new ByteArrayInputStream(ParquetPages.read(file, end - length, length));
    return new ParquetMetadataConverter()
        .fromParquetMetadata(Util.readFileMetaData(bytes, MAX_FOOTER_BYTES));
  }

  private final class Pass implements CellRows {
    private final FileChannel file;
    private final Iterator<BlockMetaData> groups;
    private final List<ColumnDescriptor> columns;
    private final List<Function<ColumnReader, String>> texts;
    private final List<ColumnReader> readers = new ArrayList<>();
    private final ParquetPages.Budget budget = new ParquetPages.Budget(limit);
    private boolean named;
    private long rowsLeft;

    Pass(FileChannel file, ParquetMetadata footer) throws RefusedFileException {
      this.file = file;
      groups = footer.getBlocks().iterator();
      columns =
          footer.getFileMetaData().getSchema().getColumns().stream()
              .filter(column -> column.getPath().length == 1 && column.getMaxRepetitionLevel() == 0)
              .toList();
      if (columns.size() > StoredFile.MAX_ROW_CELLS) {
        throw StoredFile.rowTooLarge();
      }
      if (columns.isEmpty()) {
        throw new RefusedFileException("has only nested columns, and plain ones are needed");
      }
      String writer = String.valueOf(footer.getFileMetaData().getCreatedBy());
      texts =
          columns.stream()
              .map(column -> ParquetCells.of(column.getPrimitiveType(), writer))
              .toList();
    }

    @Override
    public @Nullable List<String> next() throws IOException {
      if (!named) {
        named = true;
        // This is how pandas stores an index with no name.
        return columns.stream()
            .map(column -> column.getPath()[0].replaceFirst("^__index_level_\\d+__$", ""))
            .toList();
      }
      try {
        while (rowsLeft <= 0 && groups.hasNext()) {
          start(groups.next());
        }
        return rowsLeft-- > 0 ? row() : null;
      } catch (RuntimeException | OutOfMemoryError e) {
        throw damaged(e);
      }
    }

    @Override
    public void close() throws IOException {
      file.close();
    }

    private void start(BlockMetaData group) {
      rowsLeft = group.getRowCount();
      readers.clear();
      Map<List<String>, ColumnChunkMetaData> chunks = new HashMap<>();
      group.getColumns().forEach(chunk -> chunks.put(chunk.getPath().toList(), chunk));
      for (int i = 0; rowsLeft != 0 && i < columns.size(); i++) {
        ColumnChunkMetaData chunk =
            Objects.requireNonNull(chunks.get(List.of(columns.get(i).getPath())));
        if (chunk.getValueCount() != rowsLeft) {
          throw new IllegalStateException("a column is not as long as its row group");
        }
        var pages = new ParquetPages(file, chunk, budget);
        readers.add(new ColumnReaderImpl(columns.get(i), pages, new PrimitiveConverter() {}, null));
      }
    }

    private List<String> row() throws RefusedFileException {
      List<String> cells = new ArrayList<>(readers.size());
      long length = 0;
      for (int i = 0; i < readers.size(); i++) {
        ColumnReader reader = readers.get(i);
        boolean present =
            reader.getCurrentDefinitionLevel() == columns.get(i).getMaxDefinitionLevel();
        cells.add(present ? texts.get(i).apply(reader) : "");
        length += cells.get(i).length();
        StoredFile.checkRowLength(length);
        reader.consume();
      }
      return cells;
    }
  }
}
