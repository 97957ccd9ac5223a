package flnet.gateway.app.taglist;

import flnet.gateway.app.config.TagScope;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.UnreadableException;
import flnet.gateway.app.sheet.Workbook;
import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads and writes lists of tags for the page, in the forms of the {@code tags} commands. */
@Internal
public final class PageLists {
  private PageLists() {}

  /**
   * Returns the tags of the rows that are right; the others are reported.
   *
   * @param sheet the name of a workbook's sheet, if the user has chosen one
   * @param plc the PLC of the addresses that name none; empty if there is none
   * @param partBytes how much of the heap each part of a workbook may take
   * @param notes is told what was skipped or made writable, a sentence each
   * @throws UnreadableException if the file is no list of tags
   */
  public static List<Tag> read(
      Path file,
      @Nullable String sheet,
      String plc,
      TagScope scope,
      long partBytes,
      Consumer<String> notes,
      Problems problems) {
    Imported imported =
        ListImport.read(ListFile.open(file, sheet, partBytes, notes), scope, plc, problems);
    imported.notes().forEach(notes);
    return imported.tags().tags();
  }

  /** Returns the names of a workbook's sheets, or none if the file is no readable workbook. */
  public static List<String> sheets(Path file, long partBytes) {
    try (Workbook book = Workbook.open(file, partBytes)) {
      return book.tabs().stream().map(Workbook.Tab::name).toList();
    } catch (UnreadableException e) {
      return List.of();
    }
  }

  /** Writes tags as the body of a {@code tags} block. */
  public static void writeHocon(TagMap tags, Writer out) throws IOException {
    HoconWriter.write(tags, Set.of(), out);
  }

  public static void writeCsv(TagMap tags, OutputStream out) throws IOException {
    CsvExport.write(
        ExportTable.of(tags, false),
        new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8)));
  }

  /** Writes a workbook, or throws {@link CommandException} if a cell is too long for one. */
  public static void writeWorkbook(TagMap tags, OutputStream out) throws IOException {
    XlsxExport.write(ExportTable.of(tags, false), out);
  }

  /** Returns the keys that make a tag. Each value is a text, a list of texts, or a map of texts. */
  public static Map<String, Object> keys(Tag tag) {
    Map<String, Object> keys = TagKeys.of(tag);
    keys.replaceAll((key, value) -> plain(value));
    return keys;
  }

  private static Object plain(Object value) {
    if (value instanceof List<?> items) {
      return items.stream().map(PageLists::plain).toList();
    }
    if (value instanceof Map<?, ?> keys) {
      Map<Object, Object> texts = new LinkedHashMap<>();
      keys.forEach((key, inner) -> texts.put(key, plain(inner)));
      return texts;
    }
    return value instanceof TagKeys.Literal literal ? literal.text() : value;
  }
}
