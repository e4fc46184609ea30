package io.vrpmon.internal.replay.files;

import io.vrpmon.internal.replay.containers.TemporaryFile;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.schema.MessageType;

/**
 * Writes Parquet, with a column for each detail after the others. A schema comes first and details
 * may appear in any row, so the rows wait in a temporary file until {@link #commit}.
 */
final class ParquetOutput implements TableOutput {
  /** The writer holds one row group on the heap. */
  private static final long ROW_GROUP_BYTES = 8 << 20;

  private static final int END_OF_ROW = -1;

  private final AtomicFile file;
  private final int width;
  private final List<String> names;
  private final List<ParquetColumn> types;
  private final Set<Integer> detailCells = new HashSet<>();
  private final Map<String, Integer> detailColumns = new HashMap<>();
  private final FileChannel spool;
  private final DataOutputStream waiting;
  private long rows;

  ParquetOutput(Path path, List<String> header) {
    file = new AtomicFile(path);
    width = header.size();
    names = new ArrayList<>(header);
    types = new ArrayList<>(Collections.nCopies(width, ParquetColumn.EMPTY));
    spool = TemporaryFile.open(".rows");
    waiting = new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(spool)));
  }

  @Override
  public void row(Object... values) {
    List<Object> cells = TableOutput.cells(values);
    try {
      for (int i = 0; i < cells.size(); i++) {
        if (cells.get(i) instanceof Map<?, ?> details) {
          detailCells.add(i);
          for (Map.Entry<?, ?> detail : details.entrySet()) {
            keep(
                detailColumns.computeIfAbsent(detail.getKey().toString(), this::addColumn),
                detail.getValue());
          }
        } else {
          keep(Objects.checkIndex(i, width), cells.get(i));
        }
      }
      waiting.writeInt(END_OF_ROW);
      rows++;
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write the temporary file of a table's rows", e);
    }
  }

  @Override
  public void commit() throws IOException {
    waiting.flush();
    List<Integer> shown =
        IntStream.range(0, names.size())
            .filter(column -> !detailCells.contains(column))
            .boxed()
            .toList();
    var schema =
        new MessageType(
            "table",
            shown.stream().map(column -> types.get(column).field(names.get(column))).toList());
    var kept =
        new DataInputStream(new BufferedInputStream(Channels.newInputStream(spool.position(0))));
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new Target(file.stream()))
            .withConf(new PlainParquetConfiguration())
            .withType(schema)
            .withCompressionCodec(CompressionCodecName.SNAPPY)
            .withRowGroupSize(ROW_GROUP_BYTES)
            .build()) {
      for (long i = 0; i < rows; i++) {
        Group row = new SimpleGroup(schema);
        for (int column = kept.readInt(); column != END_OF_ROW; column = kept.readInt()) {
          String text = new String(kept.readNBytes(kept.readInt()), StandardCharsets.UTF_8);
          types.get(column).add(row, Collections.binarySearch(shown, column), text);
        }
        writer.write(row);
      }
    }
    file.commit();
  }

  @Override
  public void close() throws IOException {
    try (file) {
      spool.close();
    }
  }

  private int addColumn(String detail) {
    names.add(names.contains(detail) ? "details_" + detail : detail);
    types.add(ParquetColumn.NUMBER);
    return names.size() - 1;
  }

  private void keep(int column, Object cell) throws IOException {
    types.set(column, types.get(column).with(cell));
    byte[] text =
        (cell instanceof Double number ? CsvOutput.number(number) : cell.toString())
            .getBytes(StandardCharsets.UTF_8);
    waiting.writeInt(column);
    waiting.writeInt(text.length);
    waiting.write(text);
  }

  /** An open stream, as the file that Parquet's writer asks for. */
  private record Target(OutputStream stream) implements OutputFile {
    @Override
    public PositionOutputStream create(long blockSize) {
      OutputStream buffered = new BufferedOutputStream(stream);
      return new PositionOutputStream() {
        private long position;

        @Override
        public long getPos() {
          return position;
        }

        @Override
        public void write(int one) throws IOException {
          buffered.write(one);
          position++;
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
          buffered.write(bytes, offset, length);
          position += length;
        }

        @Override
        public void close() throws IOException {
          buffered.close();
        }
      };
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSize) {
      return create(blockSize);
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}
