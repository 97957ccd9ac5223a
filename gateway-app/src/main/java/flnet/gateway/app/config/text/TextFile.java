package flnet.gateway.app.config.text;

import flnet.gateway.core.Internal;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/** Reads a text file in whichever encoding Notepad, Excel or a PLC tool saved it. */
@Internal
public final class TextFile {
  public static final int MAX_BYTES = 64 << 20;

  private static final Charset CODE_PAGE_932 = Charset.forName("windows-31j");
  private static final String RESAVE = "save the file as UTF-8";

  private record Mark(byte[] bytes, Charset charset) {
    Mark(String hex, String charset) {
      this(HexFormat.of().parseHex(hex), Charset.forName(charset));
    }
  }

  private static final List<Mark> BYTE_ORDER_MARKS =
      List.of(
          new Mark("efbbbf", "UTF-8"),
          new Mark("fffe0000", "UTF-32LE"),
          new Mark("0000feff", "UTF-32BE"),
          new Mark("fffe", "UTF-16LE"),
          new Mark("feff", "UTF-16BE"));

  private TextFile() {}

  /**
   * The file's text, with no byte order mark. Line ends are left as they are.
   *
   * @throws UnreadableException if it is missing, too large, or no text in a known encoding
   */
  public static String read(Path file) {
    Place place = new Place(file.toString(), 0);
    if (Files.isDirectory(file)) {
      throw new UnreadableException(place, "this is a folder; name a file");
    }
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = Files.size(file) > MAX_BYTES ? null : in.readNBytes(MAX_BYTES + 1);
    } catch (NoSuchFileException e) {
      throw new UnreadableException(place, "there is no such file; check the path");
    } catch (AccessDeniedException e) {
      throw new UnreadableException(
          place, "this user may not read the file; check its permissions");
    } catch (IOException e) {
      throw new UnreadableException(place, "the file cannot be read: " + e.getMessage());
    }
    if (bytes == null || bytes.length > MAX_BYTES) {
      throw new UnreadableException(
          place, "the file is larger than the limit of 64 MiB; check that it is the right one");
    }
    return decode(bytes, file.toString());
  }

  /** Turns CR LF, a lone CR, and the CR CR LF of a file converted twice, into LF. */
  public static String withUnixLineEnds(String text) {
    return text.indexOf('\r') < 0
        ? text
        : text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', '\n');
  }

  public static String decode(byte[] bytes, String file) {
    if (startsWith(bytes, new byte[] {'P', 'K', 3, 4})
        || startsWith(bytes, HexFormat.of().parseHex("d0cf11e0"))) {
      throw new UnreadableException(
          new Place(file, 0),
          "this is a workbook or an archive, not text; give a workbook's own path to \"flnet-gateway tags import\", or in Excel save it as \"CSV UTF-8\"");
    }
    Charset charset = charset(bytes, file);
    String text = new String(bytes, charset);
    int start = 0;
    int end = text.length();
    while (start < end && text.charAt(start) == 0xFEFF) {
      start++;
    }
    // Old tools end a file with Ctrl-Z, or pad it with NULs.
    while (end > start && (text.charAt(end - 1) == 0x1A || text.charAt(end - 1) == 0)) {
      end--;
    }
    if (text.lastIndexOf(0, end - 1) >= 0) {
      throw new UnreadableException(
          new Place(file, lastLine(text.substring(0, text.indexOf(0)))),
          "this is not text, or it mixes encodings: it has a NUL character; " + RESAVE);
    }
    return text.substring(start, end);
  }

  private static Charset charset(byte[] bytes, String file) {
    Charset marked =
        BYTE_ORDER_MARKS.stream()
            .filter(mark -> startsWith(bytes, mark.bytes()))
            .map(Mark::charset)
            .findFirst()
            .orElseGet(() -> unmarkedUtf16(bytes).orElse(null));
    Charset unicode = marked == null ? StandardCharsets.UTF_8 : marked;
    int valid = validBytes(bytes, unicode);
    if (valid == bytes.length) {
      return unicode;
    }
    if (marked != null) {
      throw undecodable(bytes, valid, unicode, file, "this line is not valid " + marked);
    }
    int validJapanese = validBytes(bytes, CODE_PAGE_932);
    if (validJapanese < bytes.length || hasUtf8Line(bytes)) {
      throw undecodable(
          bytes,
          Math.max(valid, validJapanese < bytes.length ? validJapanese : 0),
          StandardCharsets.ISO_8859_1,
          file,
          "the file is not all in one of the encodings UTF-8, UTF-16 and code page 932");
    }
    if (!looksJapanese(bytes)) {
      throw undecodable(
          bytes,
          valid,
          unicode,
          file,
          "the encoding is ambiguous: this line could be in code page 932 or in another one");
    }
    return CODE_PAGE_932;
  }

  /**
   * Detects UTF-16 without a byte order mark. Every configuration or tag list has ASCII in it,
   * which in UTF-16 leaves a zero in every other byte.
   */
  private static Optional<Charset> unmarkedUtf16(byte[] bytes) {
    int sample = Math.min(bytes.length, 4096);
    int oddMinusEven = 0;
    for (int i = 0; i < sample; i++) {
      if (bytes[i] == 0) {
        oddMinusEven += i % 2 == 1 ? 1 : -1;
      }
    }
    if (Math.abs(oddMinusEven) <= 1 + sample / 50) {
      return Optional.empty();
    }
    return Optional.of(oddMinusEven > 0 ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE);
  }

  /** Whether some line is Japanese in UTF-8, as when a line in another encoding was appended. */
  private static boolean hasUtf8Line(byte[] bytes) {
    int start = 0;
    int highBytes = 0;
    for (int i = 0; i <= bytes.length; i++) {
      if (i == bytes.length || bytes[i] == '\n' || bytes[i] == '\r') {
        if (highBytes >= 9
            && new String(bytes, start, i - start, StandardCharsets.UTF_8).indexOf(0xFFFD) < 0) {
          return true;
        }
        start = i + 1;
        highBytes = 0;
      } else if (bytes[i] < 0) {
        highBytes++;
      }
    }
    return false;
  }

  /**
   * Returns whether bytes that are valid in code page 932 are likely to be in it. Western text and
   * EUC-JP are often valid in it too, and the degree sign would turn into katakana. Kana and common
   * kanji start with 0x81 to 0x9F, which those two encodings hardly use.
   */
  private static boolean looksJapanese(byte[] bytes) {
    int run = 0;
    boolean halfWidthWord = false;
    for (int i = 0; i < bytes.length; i++) {
      int value = bytes[i] & 0xFF;
      boolean nextIsHigh = i + 1 < bytes.length && bytes[i + 1] < 0;
      if (value >= 0x81 && value <= 0x9F && (nextIsHigh || !isWesternPunctuation(value))) {
        return true;
      }
      run = value >= 0xA1 && value <= 0xDF ? run + 1 : 0;
      halfWidthWord |= run >= 3;
    }
    return halfWidthWord && !isEucJp(bytes);
  }

  /** The ellipsis, curly quotes, bullet, dashes and trade mark sign of code page 1252. */
  private static boolean isWesternPunctuation(int value) {
    return value == 0x85 || (value >= 0x91 && value <= 0x97) || value == 0x99;
  }

  private static boolean isEucJp(byte[] bytes) {
    return Charset.isSupported("EUC-JP")
        && validBytes(bytes, Charset.forName("EUC-JP")) == bytes.length;
  }

  /** How many bytes decode before the first that does not. */
  private static int validBytes(byte[] bytes, Charset charset) {
    CharsetDecoder decoder = charset.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer scratch = CharBuffer.allocate(8192);
    CoderResult result;
    do {
      result = decoder.decode(in, scratch.clear(), true);
    } while (result.isOverflow());
    return in.position();
  }

  private static UnreadableException undecodable(
      byte[] bytes, int validBytes, Charset charset, String file, String why) {
    int line = lastLine(new String(bytes, 0, validBytes, charset));
    return new UnreadableException(new Place(file, line), why + "; " + RESAVE);
  }

  private static int lastLine(String text) {
    return 1 + (int) withUnixLineEnds(text).chars().filter(c -> c == '\n').count();
  }

  private static boolean startsWith(byte[] bytes, byte[] start) {
    return bytes.length >= start.length
        && Arrays.equals(bytes, 0, start.length, start, 0, start.length);
  }
}
