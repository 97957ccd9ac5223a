package flnet.gateway.app.taglist;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * Makes workbooks from XML that is written out here, so that no library of ours decides what they
 * hold.
 */
final class Books {
  private static final String MAIN =
      " xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
  private static final String KINDS =
      "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

  final Map<String, String> parts = new LinkedHashMap<>();
  private final StringBuilder tabs = new StringBuilder();
  private final StringBuilder links = new StringBuilder();

  /** Adds a sheet whose rows are on lines and whose cells, all text, have bars between them. */
  Books text(String name, String state, String rows) {
    return sheet(name, state, rows.lines().map(Books::row).collect(Collectors.joining()), "");
  }

  /**
   * Returns a row of cells with bars between them. One that starts with {@code <} is XML, and any
   * other is text.
   */
  static String row(String cells) {
    return Arrays.stream(cells.split("\\|", -1))
        .map(
            cell ->
                cell.startsWith("<") ? cell : "<c t='inlineStr'><is><t>" + cell + "</t></is></c>")
        .collect(Collectors.joining("", "<row>", "</row>"));
  }

  Books sheet(String name, String state, String rows, String after) {
    String id = "s" + parts.size();
    tabs.append("<sheet name='" + name + "' state='" + state + "' r:id='" + id + "'/>");
    return part(
        id,
        "worksheet",
        "<worksheet" + MAIN + "><sheetData>" + rows + "</sheetData>" + after + "</worksheet>");
  }

  Books strings(String items) {
    return part("strings", "sharedStrings", "<sst" + MAIN + ">" + items + "</sst>");
  }

  /** Makes style 1 the number format with this id, or with this code. */
  Books format(String code) {
    boolean id = code.startsWith("id ");
    return part(
        "styles",
        "styles",
        "<styleSheet"
            + MAIN
            + "><numFmts>"
            + (id ? "" : "<numFmt numFmtId='176' formatCode='" + code + "'/>")
            + "</numFmts><cellStyleXfs><xf numFmtId='14'/></cellStyleXfs><cellXfs><xf numFmtId='0'/><xf numFmtId='"
            + (id ? code.substring(3) : "176")
            + "'/></cellXfs></styleSheet>");
  }

  Path save(Path folder) throws IOException {
    parts.put(
        "xl/workbook.xml",
        "<workbook" + MAIN + " xmlns:r='" + KINDS + "'><sheets>" + tabs + "</sheets></workbook>");
    parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + links + "</Relationships>");
    return zip(folder, parts, StandardCharsets.UTF_8);
  }

  static Path zip(Path folder, Map<String, String> parts, Charset charset) throws IOException {
    Path file = folder.resolve("list.xlsx");
    try (ZipOutputStream zip =
        new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(charset));
      }
    }
    return file;
  }

  private Books part(String id, String kind, String xml) {
    links.append(
        "<Relationship Id='"
            + id
            + "' Type='"
            + KINDS
            + "/"
            + kind
            + "' Target='"
            + id
            + ".xml'/>");
    parts.put("xl/" + id + ".xml", xml);
    return this;
  }
}
