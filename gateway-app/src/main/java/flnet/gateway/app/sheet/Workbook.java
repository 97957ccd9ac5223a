package flnet.gateway.app.sheet;

import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.UnreadableException;
import flnet.gateway.app.file.BoundedZip;
import flnet.gateway.core.Internal;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * An .xlsx or .xlsm workbook. Its methods throw {@link UnreadableException} if it cannot be read.
 */
@Internal
public final class Workbook implements AutoCloseable {
  /** The most that all the files in a workbook may unpack to. */
  static final long MAX_UNPACKED_BYTES = 256L << 20;

  private static final int BYTES_AN_ITEM = 400;

  /**
   * One sheet, as its tab names it.
   *
   * @param part the name of the sheet's file in the workbook
   */
  public record Tab(String name, boolean visible, String part) {}

  /** A link from one file of the workbook to another. {@code kind} is the last word of its type. */
  private record Link(String id, String kind, String part) {}

  private final Path file;
  private final BoundedZip zip;
  private final long partBytes;
  private final Allowance allowance;

  /** The zip file's names, by their form in lower case and with forward slashes. */
  private final Map<String, String> parts = new HashMap<>();

  private final List<Tab> tabs = new ArrayList<>();
  private final List<Cell> strings = new ArrayList<>();
  private final List<NumberStyle> styles = new ArrayList<>();

  private boolean uncalculated;

  private Workbook(Path file, BoundedZip zip, long partBytes) {
    this.partBytes = partBytes;
    this.file = file;
    this.zip = zip;
    allowance = new Allowance(new Place(file.toString(), 0), partBytes);
    zip.names().forEach(name -> parts.put(name.replace('\\', '/').toLowerCase(Locale.ROOT), name));
  }

  /**
   * Opens a workbook, whose shared texts and each of whose sheets may take {@code partBytes} of the
   * heap.
   */
  public static Workbook open(Path file, long partBytes) {
    Workbook book;
    try {
      book = new Workbook(file, BoundedZip.open(file, MAX_UNPACKED_BYTES), partBytes);
    } catch (IOException e) {
      throw refusal(file, e);
    }
    try {
      book.readContents();
      return book;
    } catch (IOException e) {
      book.close();
      throw refusal(file, e);
    } catch (UnreadableException e) {
      book.close();
      throw e;
    }
  }

  /** Returns the sheets of cells in the order of their tabs, hidden ones too. */
  public List<Tab> tabs() {
    return tabs;
  }

  public Sheet read(Tab tab) {
    String label = file + ", sheet " + Problems.quote(tab.name());
    try (XmlPart xml = part(tab.part())) {
      return new Sheet(
          label,
          Dialect.TABS,
          SheetReader.read(
              xml,
              new SheetReader.Contents(strings, styles, uncalculated),
              new Allowance(new Place(label, 0), partBytes)));
    } catch (IOException e) {
      throw refusal(file, e);
    }
  }

  @Override
  public void close() {
    try {
      zip.close();
    } catch (IOException e) {
      throw refusal(file, e);
    }
  }

  private void readContents() throws IOException {
    String main =
        links("").stream()
            .filter(link -> link.kind().equals("officeDocument"))
            .map(Link::part)
            .findFirst()
            .orElse("xl/workbook.xml");
    if (!parts.containsKey(main)
        || !main.endsWith(".xml")
        || main.startsWith("word/")
        || main.startsWith("ppt/")) {
      throw FileKinds.otherZip(file, parts.keySet());
    }
    Map<String, String> sheets = new HashMap<>();
    for (Link link : links(main)) {
      if (link.kind().equals("worksheet")) {
        sheets.put(link.id(), link.part());
      } else if (link.kind().equals("sharedStrings")
          && parts.containsKey(link.part())
          && strings.isEmpty()) {
        readStrings(link.part());
      } else if (link.kind().equals("styles") && styles.isEmpty()) {
        readStyles(link.part());
      }
    }
    try (XmlPart xml = part(main)) {
      Set<String> listed = new HashSet<>();
      while (xml.next(0)) {
        uncalculated |=
            xml.name().equals("calcPr") && xml.attribute("fullCalcOnLoad").matches("1|true");
        String part = xml.name().equals("sheet") ? sheets.get(xml.attribute("id")) : null;
        // No file is read for two tabs, so the limit on the files' size bounds the time too.
        if (part != null && listed.add(part)) {
          tabs.add(
              new Tab(
                  xml.attribute("name"),
                  !xml.attribute("state").toLowerCase(Locale.ROOT).contains("hidden"),
                  part));
        }
      }
    }
  }

  /**
   * Returns the links from a file of the workbook, or from the workbook as a whole if the name is
   * empty.
   */
  private List<Link> links(String from) throws IOException {
    String folder = from.substring(0, from.lastIndexOf('/') + 1);
    String list = folder + "_rels/" + from.substring(folder.length()) + ".rels";
    List<Link> links = new ArrayList<>();
    if (!parts.containsKey(list)) {
      return links;
    }
    try (XmlPart xml = part(list)) {
      while (xml.next(0)) {
        String type = xml.attribute("Type");
        String target = xml.attribute("Target").toLowerCase(Locale.ROOT).replaceFirst("^\\./", "");
        allowance.spend(BYTES_AN_ITEM + 2L * (type.length() + target.length()));
        links.add(
            new Link(
                xml.attribute("Id"),
                type.substring(type.lastIndexOf('/') + 1),
                target.startsWith("/") ? target.substring(1) : folder + target));
      }
    }
    return links;
  }

  private void readStrings(String name) throws IOException {
    try (XmlPart xml = part(name)) {
      while (xml.next(0)) {
        if (xml.name().equals("si")) {
          strings.add(allowance.keep(Cell.text(xml.richText())));
        }
      }
    }
  }

  private void readStyles(String name) throws IOException {
    Map<Integer, String> codes = new HashMap<>();
    Map<Integer, NumberStyle> byId = new HashMap<>();
    try (XmlPart xml = part(name)) {
      String list = "";
      while (xml.next(0)) {
        if (xml.depth() == 2) {
          list = xml.name();
        } else if (list.equals("numFmts") && xml.name().equals("numFmt")) {
          allowance.spend(BYTES_AN_ITEM + 2L * xml.attribute("formatCode").length());
          codes.put(formatId(xml), xml.attribute("formatCode"));
        } else if (list.equals("cellXfs") && xml.name().equals("xf")) {
          allowance.spend(BYTES_AN_ITEM);
          styles.add(byId.computeIfAbsent(formatId(xml), id -> NumberStyle.of(id, codes)));
        }
      }
    }
  }

  private static int formatId(XmlPart xml) {
    String id = xml.attribute("numFmtId");
    return id.matches("\\d{1,9}") ? Integer.parseInt(id) : 0;
  }

  private XmlPart part(String name) throws IOException {
    return new XmlPart(zip.read(parts.getOrDefault(name, name)));
  }

  private static UnreadableException refusal(Path file, IOException e) {
    String message;
    if (e instanceof BoundedZip.TooLargeException) {
      message =
          "the workbook unpacks to more than the limit of 256 MiB, or to more than it declares; copy the tags to a workbook of their own, or save the sheet as \"CSV UTF-8\"";
    } else if (String.valueOf(e.getMessage()).contains("encrypted entry")) {
      message =
          "this is a zip archive that is encrypted with a password; unpack it, and import the file inside";
    } else {
      String why =
          e instanceof CharacterCodingException ? "its XML is not valid UTF-8" : e.getMessage();
      message =
          "the workbook is damaged or cut short ("
              + why
              + "); copy it again, or open it in Excel and save it as .xlsx";
    }
    return new UnreadableException(new Place(file.toString(), 0), message);
  }
}
