package io.vrpmon.internal.replay.containers;

import com.github.luben.zstd.Zstd;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import net.jpountz.lz4.LZ4Factory;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.jspecify.annotations.Nullable;
import org.xerial.snappy.Snappy;

/** The pages of one column in one row group, read and unpacked one at a time. */
final class ParquetPages implements PageReader {
  private static final int MAX_PAGE_BYTES = 128 << 20;
  private static final int HEADER_BUFFER = 512;

  private final FileChannel file;
  private final ColumnChunkMetaData chunk;
  private final Budget budget;
  private long position;

  /** What all pages of one pass have unpacked to. */
  static final class Budget {
    private final SizeLimit limit;
    private long spent;

    Budget(SizeLimit limit) {
      this.limit = limit;
    }

    void spend(int bytes) throws RefusedFileException {
      if (bytes > MAX_PAGE_BYTES) {
        throw new RefusedFileException(
            "a Parquet page may hold at most " + (MAX_PAGE_BYTES >> 20) + " MB");
      }
      spent += Math.max(bytes, 0);
      limit.check(spent);
    }
  }

  ParquetPages(FileChannel file, ColumnChunkMetaData chunk, Budget budget) {
    this.file = file;
    this.chunk = chunk;
    this.budget = budget;
    position = chunk.getStartingPos();
  }

  static byte[] read(FileChannel file, long start, int length) throws IOException {
    if (start < 0 || length < 0 || start + length > file.size()) {
      throw new EOFException("past the end of the file");
    }
    return Channels.newInputStream(file.position(start)).readNBytes(length);
  }

  @Override
  public long getTotalValueCount() {
    return chunk.getValueCount();
  }

  @Override
  public @Nullable DictionaryPage readDictionaryPage() {
    try {
      long start = position;
      PageHeader header = header();
      if (!header.isSetDictionary_page_header()) {
        position = start;
        return null;
      }
      DictionaryPageHeader page = header.getDictionary_page_header();
      BytesInput values = unpack(body(header), 0, header.getUncompressed_page_size());
      if (page.getNum_values() > values.size()) {
        throw new EOFException("a dictionary has more values than bytes");
      }
      return new DictionaryPage(values, page.getNum_values(), encoding(page.getEncoding()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public DataPage readPage() {
    try {
      PageHeader header = header();
      return header.isSetData_page_header_v2() ? secondVersion(header) : firstVersion(header);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private DataPage firstVersion(PageHeader header) throws IOException {
    DataPageHeader page = header.getData_page_header();
    int size = header.getUncompressed_page_size();
    return new DataPageV1(
        unpack(body(header), 0, size),
        page.getNum_values(),
        size,
        null,
        encoding(page.getRepetition_level_encoding()),
        encoding(page.getDefinition_level_encoding()),
        encoding(page.getEncoding()));
  }

  /** In this version the levels come first, and are never packed. */
  private DataPage secondVersion(PageHeader header) throws IOException {
    DataPageHeaderV2 page = header.getData_page_header_v2();
    byte[] body = body(header);
    int repetitions = page.getRepetition_levels_byte_length();
    int levels = repetitions + page.getDefinition_levels_byte_length();
    return DataPageV2.uncompressed(
        page.getNum_rows(),
        page.getNum_nulls(),
        page.getNum_values(),
        BytesInput.from(body, 0, repetitions),
        BytesInput.from(body, repetitions, levels - repetitions),
        encoding(page.getEncoding()),
        page.isIs_compressed()
            ? unpack(body, levels, header.getUncompressed_page_size() - levels)
            : BytesInput.from(body, levels, body.length - levels),
        null);
  }

  private PageHeader header() throws IOException {
    var bytes =
        new MeteredStream(
            new BufferedInputStream(
                Channels.newInputStream(file.position(position)), HEADER_BUFFER));
    PageHeader header = Util.readPageHeader(bytes);
    position += bytes.count();
    return header;
  }

  private byte[] body(PageHeader header) throws IOException {
    budget.spend(Math.max(header.getCompressed_page_size(), header.getUncompressed_page_size()));
    byte[] body = read(file, position, header.getCompressed_page_size());
    position += body.length;
    if (header.isSetCrc()) {
      CRC32 sum = new CRC32();
      sum.update(body);
      if ((int) sum.getValue() != header.getCrc()) {
        throw new IOException("a page does not match its sum");
      }
    }
    return body;
  }

  private BytesInput unpack(byte[] body, int start, int size) throws IOException {
    if (size == 0) {
      return BytesInput.empty();
    }
    byte[] packed = start == 0 ? body : Arrays.copyOfRange(body, start, body.length);
    byte[] values =
        switch (chunk.getCodec()) {
          case UNCOMPRESSED -> packed;
          case SNAPPY ->
              Snappy.uncompressedLength(packed) == size ? Snappy.uncompress(packed) : new byte[0];
          case ZSTD -> Zstd.decompress(packed, size);
          case LZ4_RAW -> LZ4Factory.safeInstance().safeDecompressor().decompress(packed, size);
          case GZIP -> gunzip(packed, size);
          default ->
              throw new RefusedFileException(
                  "its pages are packed with %s; write it with snappy, zstd, gzip or lz4_raw"
                      .formatted(chunk.getCodec()));
        };
    if (values.length != size) {
      throw new EOFException("a page is not of its stated size");
    }
    return BytesInput.from(values);
  }

  private static byte[] gunzip(byte[] packed, int size) throws IOException {
    try (InputStream unpacked = new GZIPInputStream(new ByteArrayInputStream(packed))) {
      // Asking for one byte more reaches the end, where the sum is checked.
      return unpacked.readNBytes(size + 1);
    }
  }

  private static Encoding encoding(org.apache.parquet.format.Encoding stored) {
    return Encoding.valueOf(stored.name());
  }
}
