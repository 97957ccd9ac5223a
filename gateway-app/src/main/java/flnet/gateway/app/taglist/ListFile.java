package flnet.gateway.app.taglist;

import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.app.config.text.TextFile;
import flnet.gateway.app.config.text.UnreadableException;
import flnet.gateway.app.sheet.FileKinds;
import flnet.gateway.app.sheet.Sheet;
import flnet.gateway.app.sheet.Workbook;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds the table of tags in a file. Its methods throw {@link UnreadableException} if there is not
 * exactly one.
 */
final class ListFile {
  private static final String ADD_HEADER =
      "a header needs a heading for names, such as Name, Tag, Comment or 信号名, and one for addresses, such as Address, Device, デバイス, or area and word";
  private static final int MAX_LISTED = 30;

  private ListFile() {}

  /**
   * Opens a workbook or a text file.
   *
   * @param sheet the name of a workbook's sheet, if the user has chosen one
   * @param notes is told of visible sheets that are left out
   */
  static Header open(Path file, @Nullable String sheet, Consumer<String> notes) {
    // A command has the heap to itself, and leaves some of it for the tags.
    return open(file, sheet, Runtime.getRuntime().maxMemory() / 4, notes);
  }

  /**
   * Opens a file as the other method does. Each part of a workbook may take {@code partBytes} of
   * the heap.
   */
  static Header open(Path file, @Nullable String sheet, long partBytes, Consumer<String> notes) {
    Place place = new Place(file.toString(), 0);
    if (FileKinds.isZip(file)) {
      try (Workbook book = Workbook.open(file, partBytes)) {
        return sheet == null
            ? onlySheet(book, place, notes)
            : header(List.of(book.read(named(book, sheet, place))));
      }
    }
    String text = TextFile.read(file);
    FileKinds.checkIsNoMarkup(text, file);
    if (sheet != null) {
      throw new UnreadableException(
          place, "this is a text file, which has no sheets; remove --sheet");
    }
    return ofText(text, file.toString());
  }

  static Header ofText(String text, String file) {
    return Header.ofSymbols(Sheet.copied(text, file))
        .orElseGet(() -> header(Sheet.readingsOf(text, file)));
  }

  private static Header header(List<Sheet> readings) {
    return Header.find(readings)
        .orElseThrow(
            () ->
                new UnreadableException(
                    new Place(readings.get(0).label(), 0),
                    "none of the first " + Header.MAX_ROW + " rows is a header; " + ADD_HEADER));
  }

  private static Workbook.Tab named(Workbook book, String name, Place place) {
    return book.tabs().stream()
        .filter(tab -> tab.name().equals(name))
        .findFirst()
        .or(
            () ->
                book.tabs().stream()
                    .filter(tab -> Spelling.plain(tab.name()).equals(Spelling.plain(name)))
                    .findFirst())
        .orElseThrow(
            () ->
                new UnreadableException(
                    place,
                    "there is no sheet "
                        + Problems.quote(name)
                        + "; give --sheet with one of "
                        + list(book.tabs())));
  }

  private static Header onlySheet(Workbook book, Place place, Consumer<String> notes) {
    List<Workbook.Tab> visible = book.tabs().stream().filter(Workbook.Tab::visible).toList();
    if (book.tabs().size() == 1 && visible.size() == 1) {
      return header(List.of(book.read(visible.get(0))));
    }
    List<Workbook.Tab> lists = new ArrayList<>();
    Header first = null;
    for (Workbook.Tab tab : visible) {
      Optional<Header> header =
          Header.find(List.of(book.read(tab)))
              .filter(found -> found.isComplete() && found.origin() != Origin.CX_PROGRAMMER);
      if (header.isPresent()) {
        lists.add(tab);
        first = first == null ? header.get() : first;
      }
    }
    if (first == null) {
      throw new UnreadableException(
          place,
          "no visible sheet has a header with a name and an address in its first "
              + Header.MAX_ROW
              + " rows; "
              + ADD_HEADER
              + ". Add those, or give --sheet with one of "
              + list(book.tabs()));
    }
    if (lists.size() > 1) {
      throw new UnreadableException(
          place, "several sheets have a header; give --sheet with one of " + list(lists));
    }
    List<Workbook.Tab> others = visible.stream().filter(tab -> !lists.contains(tab)).toList();
    if (!others.isEmpty()) {
      notes.accept(
          "Read the sheet " + list(lists) + ". There is no header in " + list(others) + ".");
    }
    return first;
  }

  private static String list(List<Workbook.Tab> tabs) {
    return tabs.stream()
        .limit(MAX_LISTED)
        .map(tab -> Problems.quote(tab.name()) + (tab.visible() ? "" : " (hidden)"))
        .collect(Collectors.joining(", ", "", tabs.size() > MAX_LISTED ? " and more" : ""));
  }
}
