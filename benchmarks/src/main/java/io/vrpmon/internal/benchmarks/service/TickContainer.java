package io.vrpmon.internal.benchmarks.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vrpmon.internal.replay.files.TableFormat;
import io.vrpmon.internal.replay.files.TableOutput;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Iterator;
import java.util.Locale;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes a CSV file of times and prices again in another container. */
enum TickContainer {
  ZIP,
  PARQUET,
  XLSX;

  String ending() {
    return name().toLowerCase(Locale.ROOT);
  }

  Path pack(Path csv) throws IOException {
    Path packed = csv.resolveSibling(csv.getFileName() + "." + ending());
    if (this == PARQUET) {
      try (TableOutput table = TableFormat.PARQUET.open(packed, "time,price");
          Stream<String[]> rows = rows(csv)) {
        rows.forEach(row -> table.row(Instant.parse(row[0]), Double.valueOf(row[1])));
        table.commit();
      }
      return packed;
    }
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(packed))) {
      zip.setLevel(1);
      if (this == ZIP) {
        zip.putNextEntry(new ZipEntry("ticks.csv"));
        Files.copy(csv, zip);
      } else {
        writeWorkbook(csv, zip);
      }
    }
    return packed;
  }

  /**
   * The costliest kind of workbook: each time is a shared text. A sheet holds a million rows, so
   * this one has every other tick.
   */
  private static void writeWorkbook(Path csv, ZipOutputStream zip) throws IOException {
    part(zip, "workbook.xml", "workbook", Stream.of("<sheet name='Ticks' id='1'/>"));
    part(
        zip,
        "_rels/workbook.xml.rels",
        "Relationships",
        Stream.of(
            "<Relationship Id='1' Target='sheet.xml'/><Relationship Type='sharedStrings' Target='texts.xml'/>"));
    try (Stream<String[]> times = rows(csv);
        Stream<String[]> prices = rows(csv)) {
      part(zip, "texts.xml", "sst", times.map(row -> "<si><t>" + row[0] + "</t></si>"));
      int[] count = {0};
      part(
          zip,
          "sheet.xml",
          "worksheet",
          prices.map(
              row ->
                  count[0]++ % 2 > 0
                      ? ""
                      : "<row><c t='s'><v>"
                          + (count[0] - 1)
                          + "</v></c><c><v>"
                          + row[1]
                          + "</v></c></row>"));
    }
  }

  private static void part(ZipOutputStream zip, String name, String root, Stream<String> items)
      throws IOException {
    zip.putNextEntry(new ZipEntry("xl/" + name));
    Writer text = new BufferedWriter(new OutputStreamWriter(zip, UTF_8));
    text.write("<" + root + ">");
    for (Iterator<String> item = items.iterator(); item.hasNext(); ) {
      text.write(item.next());
    }
    text.write("</" + root + ">");
    text.flush();
  }

  @SuppressWarnings("StreamResourceLeak") // The caller closes it.
  private static Stream<String[]> rows(Path csv) throws IOException {
    return Files.lines(csv).skip(1).map(line -> line.split(",", -1));
  }
}
