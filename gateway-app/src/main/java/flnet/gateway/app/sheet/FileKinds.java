package flnet.gateway.app.sheet;

import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.TextFile;
import flnet.gateway.app.config.text.UnreadableException;
import flnet.gateway.core.Internal;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Tells a workbook from text by its content, whatever its name, and names the files that are
 * neither.
 */
@Internal
public final class FileKinds {
  private static final String RESAVE =
      "; open it in Excel or LibreOffice, and save it as \"Excel Workbook (*.xlsx)\" or \"CSV UTF-8\"";
  private static final String ZIP = "504b0304";
  private static final String COMPOUND = "d0cf11e0";
  private static final String PDF = "25504446";
  private static final int CHUNK_BYTES = 1 << 16;

  /** An encrypted workbook is a compound file, whose directory has this name in UTF-16. */
  private static final String ENCRYPTED =
      new String(
          "EncryptedPackage".getBytes(StandardCharsets.UTF_16LE), StandardCharsets.ISO_8859_1);

  private static final Pattern MARKUP =
      Pattern.compile("(?is)\\s*+<(\\?xml|!doctype|html|table|workbook)\\b");

  private FileKinds() {}

  /**
   * Returns whether a file is a zip file, as a workbook is. A file that cannot be opened is not, so
   * that reading it as text gives the reason.
   *
   * @throws UnreadableException if it is of a known kind that cannot be read
   */
  public static boolean isZip(Path file) {
    // Looking at the start of a pipe would take those bytes away.
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      String start = HexFormat.of().formatHex(in.readNBytes(4));
      switch (start) {
        case COMPOUND ->
            throw refusal(
                file,
                isEncrypted(in)
                    ? "this workbook is encrypted with a password; open it in Excel, remove the password under File > Info > Protect Workbook, and save a copy"
                    : "this is an .xls workbook of Excel 97-2003, or another file in that old format, which cannot be read"
                        + RESAVE);
        case PDF ->
            throw refusal(
                file,
                "this is a PDF file, not a table; import the workbook that it was printed from");
        default -> {
          return start.equals(ZIP);
        }
      }
    } catch (IOException e) {
      return false;
    }
  }

  /** Refuses XML and HTML, which some programs save under the name of a workbook. */
  public static void checkIsNoMarkup(String text, Path file) {
    if (MARKUP.matcher(text).lookingAt()) {
      throw refusal(file, "this is an XML or HTML file, which cannot be read" + RESAVE);
    }
  }

  /** Says what a zip file with these entries is, since it is no .xlsx workbook. */
  static UnreadableException otherZip(Path file, Set<String> names) {
    if (names.contains("xl/workbook.bin")) {
      return refusal(file, "this is a binary .xlsb workbook, which cannot be read" + RESAVE);
    }
    if (names.contains("mimetype") && names.contains("content.xml")) {
      return refusal(
          file, "this is an OpenDocument file, such as .ods, which cannot be read" + RESAVE);
    }
    if (names.contains("word/document.xml")) {
      return refusal(file, "this is a Word document; copy its table into a workbook");
    }
    return refusal(
        file,
        "this is a zip archive, not an .xlsx workbook; unpack it, or export the list from the program that made it");
  }

  private static boolean isEncrypted(InputStream in) throws IOException {
    String tail = "";
    for (int read = 0; read < TextFile.MAX_BYTES; read += CHUNK_BYTES) {
      String bytes = tail + new String(in.readNBytes(CHUNK_BYTES), StandardCharsets.ISO_8859_1);
      if (bytes.contains(ENCRYPTED)) {
        return true;
      }
      tail = bytes.substring(Math.max(0, bytes.length() - ENCRYPTED.length()));
    }
    return false;
  }

  private static UnreadableException refusal(Path file, String message) {
    return new UnreadableException(new Place(file.toString(), 0), message);
  }
}
