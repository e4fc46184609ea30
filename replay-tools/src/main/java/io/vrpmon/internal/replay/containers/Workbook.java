package io.vrpmon.internal.replay.containers;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * An xlsx file (ECMA-376, part 1). The libraries that read these hold every shared text on the heap
 * and set no limits, so its parts are streamed here.
 */
final class Workbook {
  static final String INDEX = "xl/workbook.xml";

  private static final int MAX_ITEMS = 100_000;
  private static final int ROWS_TRIED = 200;

  private final ZipArchive zip;
  private final Map<String, String> sheetParts = new LinkedHashMap<>();
  private final Set<String> hidden = new HashSet<>();
  private final List<SheetRows.Shown> styles = new ArrayList<>();
  private SharedStrings strings = SharedStrings.NONE;
  private boolean from1904;

  private interface ElementReader {
    void read(String element, XmlPart part) throws IOException;
  }

  Workbook(ZipArchive zip) throws IOException {
    this.zip = zip;
    Map<String, String> partsById = new HashMap<>();
    Map<String, String> partsByType = new HashMap<>();
    scan(
        "xl/_rels/workbook.xml.rels",
        (element, part) -> {
          String target = part.attribute("Target");
          String path = target.startsWith("/") ? target.substring(1) : "xl/" + target;
          String type = part.attribute("Type");
          partsById.put(part.attribute("Id"), path);
          partsByType.put(type.substring(type.lastIndexOf('/') + 1), path);
        });
    scan(
        INDEX,
        (element, part) -> {
          if (element.equals("workbookPr")) {
            from1904 |= part.attribute("date1904").matches("1|true");
          } else if (element.equals("sheet")) {
            sheetParts.put(
                part.attribute("name"), partsById.getOrDefault(part.attribute("id"), ""));
            if (part.attribute("state").matches("hidden|veryHidden")) {
              hidden.add(part.attribute("name"));
            }
          }
        });
    String stylePart = partsByType.get("styles");
    if (stylePart != null) {
      readStyles(stylePart);
    }
    String stringPart = partsByType.get("sharedStrings");
    if (stringPart != null) {
      try (XmlPart part = new XmlPart(zip.read(stringPart))) {
        strings = SharedStrings.read(part);
      }
    }
  }

  /** The sheet of this name, or if none is wanted, the only visible one that holds a table. */
  String pick(String file, String wanted) throws IOException {
    List<String> tables = new ArrayList<>();
    for (String sheet : sheetParts.keySet()) {
      if (sheet.equalsIgnoreCase(wanted)) {
        return sheet;
      }
      if (!wanted.isEmpty()
          || sheetParts.size() == 1
          || (!hidden.contains(sheet) && holdsTable(sheet))) {
        tables.add(sheet);
      }
    }
    if (tables.size() != 1 || !wanted.isEmpty()) {
      throw StoredFile.pickOne(file, wanted, tables);
    }
    return tables.get(0);
  }

  CellRows rows(String sheet) throws IOException {
    XmlPart part = new XmlPart(zip.read(Objects.requireNonNull(sheetParts.get(sheet))));
    return new SheetRows(part, strings, styles, from1904);
  }

  /** Whether one of its first rows has two dates or numbers, which a page of notes has not. */
  private boolean holdsTable(String sheet) throws IOException {
    try (CellRows rows = rows(sheet)) {
      for (int i = 0; i < ROWS_TRIED; i++) {
        List<String> row = rows.next();
        if (row == null) {
          return false;
        }
        if (row.stream().filter(cell -> cell.matches("-?\\d.*")).count() >= 2) {
          return true;
        }
      }
      return false;
    }
  }

  private void readStyles(String name) throws IOException {
    Map<String, String> codes = new HashMap<>();
    scan(
        name,
        (element, part) -> {
          int depth = part.depth();
          boolean list = element.equals("numFmts") || element.equals("cellXfs");
          for (String item = list ? part.nextWithin(depth) : null;
              item != null;
              item = part.nextWithin(depth)) {
            String id = part.attribute("numFmtId");
            if (item.equals("numFmt")) {
              codes.put(id, part.attribute("formatCode"));
            } else if (item.equals("xf")) {
              styles.add(SheetRows.Shown.of(id, codes.get(id)));
            }
            requireFew(codes.size() + styles.size());
          }
        });
  }

  private void scan(String name, ElementReader reader) throws IOException {
    try (XmlPart part = new XmlPart(zip.read(name))) {
      for (String element = part.nextWithin(0); element != null; element = part.nextWithin(0)) {
        reader.read(element, part);
        requireFew(sheetParts.size());
      }
    }
  }

  private static void requireFew(int items) throws RefusedFileException {
    if (items > MAX_ITEMS) {
      throw new RefusedFileException(
          "a workbook may hold at most " + MAX_ITEMS + " sheets or styles");
    }
  }
}
