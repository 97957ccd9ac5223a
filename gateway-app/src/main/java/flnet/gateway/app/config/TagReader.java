package flnet.gateway.app.config;

import flnet.gateway.app.config.hocon.Block;
import flnet.gateway.app.config.plc.Plcs;
import flnet.gateway.app.config.text.Literals;
import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.app.config.text.UnreadableException;
import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.AlarmRule;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Format.Order;
import flnet.gateway.core.tag.HistoryRule;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagKeyException;
import flnet.gateway.core.tag.TagType;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes one tag from its keys, which come from a configuration file or from a row of a table. */
@Internal
public final class TagReader {
  /** The keys that say what a tag is, in the order in which they are written out. */
  public static final List<String> BASIC_KEYS =
      List.of(
          "at",
          "area",
          "word",
          "bit",
          "node",
          "word-block",
          "byte-block",
          "poll",
          "type",
          "count",
          "length",
          "charset",
          "byte-order",
          "word-order",
          "scale",
          "offset",
          "unit",
          "range",
          "writable",
          "write-via",
          "initial",
          "retain",
          "description");

  /** The keys that have the gateway watch over a tag. */
  public static final List<String> WATCH_KEYS =
      List.of("revert-after", "history", "history-deadband", "alarm");

  /** Every key of a tag. */
  public static final List<String> KEYS =
      Stream.concat(BASIC_KEYS.stream(), WATCH_KEYS.stream()).toList();

  /** The keys inside {@code alarm}. */
  public static final List<String> ALARM_KEYS =
      List.of(
          "when",
          "low-low",
          "low",
          "high",
          "high-high",
          "deadband",
          "delay",
          "severity",
          "message");

  /** The keys inside {@code write-via}. */
  public static final List<String> BLOCK_KEYS = List.of("node", "word-block", "byte-block");

  private static final int MAX_TAGS = 200_000;

  /**
   * The largest count or length: the bits in area 2, and the bytes in the longest block transfer.
   */
  private static final int MAX_COUNT = 131_072;

  private final Section keys;
  private final AddressReader addresses;

  private TagReader(Section keys, Plcs plcs) {
    this.keys = keys;
    addresses = new AddressReader(keys, plcs);
  }

  /** The tag at {@code path} in a network with no PLCs, or nothing once its errors are reported. */
  public static Optional<Tag> read(List<String> path, Block block, Place place, Problems problems) {
    return isNamed(path, place, problems)
        ? read(path, section(path, block, place, problems), Plcs.NONE)
        : Optional.empty();
  }

  /**
   * Returns whether every name of a path can be part of a NodeId, and reports the first that
   * cannot.
   */
  static boolean isNamed(List<String> path, Place place, Problems problems) {
    for (int i = 0; i < path.size(); i++) {
      Optional<String> fault = NodeIdNames.fault(path.get(i), i + 1);
      if (fault.isPresent()) {
        problems.error(place, fault.get());
        return false;
      }
    }
    return true;
  }

  /** Ends the reading if the tag at {@code place}, counted from 1, is one too many. */
  public static void checkCount(int number, Place place) {
    if (number > MAX_TAGS) {
      throw new UnreadableException(
          place, "a network has at most 200,000 tags; use arrays, or remove some");
    }
  }

  static Section section(List<String> path, Block block, Place place, Problems problems) {
    return new Section(block, place, "tag " + String.join("/", path), problems);
  }

  static Optional<Tag> read(List<String> path, Section keys, Plcs plcs) {
    return Optional.ofNullable(new TagReader(keys.allow(KEYS), plcs).tag(path));
  }

  private @Nullable Tag tag(List<String> path) {
    Address address = addresses.read();
    Format format = format();
    String unit = keys.get("unit", TagReader::prose).orElse("");
    String description = keys.get("description", TagReader::prose).orElse("");
    Tag.Range range = range();
    boolean writable = keys.flag("writable").orElse(false);
    boolean retain = keys.flag("retain").orElse(false);
    Address.Block via =
        keys.section("write-via")
            .map(inner -> AddressReader.block(inner.allow(BLOCK_KEYS), 0))
            .orElse(null);
    Object initial = format == null ? null : initial(format);
    WatchReader watch = new WatchReader(keys);
    Duration revertAfter = watch.revertAfter();
    HistoryRule history = watch.history();
    AlarmRule alarm = watch.alarm(format);
    if (address == null
        || format == null
        || !keys.ok()
        || (via == null && keys.has("write-via"))
        || (alarm == null && keys.has("alarm"))) {
      return null;
    }
    if (!addresses.fits(address, format)) {
      return null;
    }
    if (format.type() == TagType.BOOL
        && !format.isArray()
        && !keys.has("bit")
        && !addresses.hasAt()) {
      keys.warning("type", "a bool with no bit is bit 0; add bit = 0 to say so");
    }
    try {
      return new Tag(
          path,
          address,
          format,
          unit,
          range,
          description,
          writable,
          via,
          initial,
          retain,
          addresses.at(),
          revertAfter,
          history,
          alarm);
    } catch (IllegalArgumentException e) {
      String rule = String.valueOf(e.getMessage());
      String key = e instanceof TagKeyException blamed ? blamed.key() : "";
      keys.error(key, Character.toLowerCase(rule.charAt(0)) + rule.substring(1));
      return null;
    }
  }

  private @Nullable Format format() {
    Optional<TagType> given = keys.get("type", TypeNames::parse);
    int count = keys.whole("count", 1, MAX_COUNT).orElse(0);
    int length = keys.whole("length", 1, MAX_COUNT).orElse(0);
    Charset charset = keys.get("charset", TagReader::charset).orElse(Format.DEFAULT_CHARSET);
    Order byteOrder = keys.choice("byte-order", Order.values()).orElse(Order.LOW_FIRST);
    Order wordOrder = keys.choice("word-order", Order.values()).orElse(Order.LOW_FIRST);
    double scale = keys.get("scale", TagReader::scale).orElse(1.0);
    double offset = keys.get("offset", text -> Literals.number(text).doubleValue()).orElse(0.0);
    TagType type =
        given.isPresent()
            ? given.get()
            : keys.has("type") || !keys.ok() ? null : addresses.impliedType();
    if (type == null) {
      return null;
    }
    String fix = ", and this is " + type.key() + "; remove it, or change type";
    if (type == TagType.STRING) {
      keys.require("length", "add the string's size in bytes, like length = 8");
    } else {
      keys.refuse("is for strings" + fix, "length", "charset", "byte-order");
    }
    if (type != TagType.BOOL && !addresses.hasAt()) {
      keys.refuse("is for bools" + fix, "bit");
    }
    if (!type.isNumber()) {
      keys.refuse("is for numbers" + fix, "scale", "offset", "range");
    }
    if (!keys.ok()) {
      return null;
    }
    boolean scaled = keys.has("scale") || keys.has("offset");
    return new Format(
        type,
        count,
        length,
        charset,
        byteOrder,
        wordOrder,
        scaled ? new Format.Scaling(scale, offset) : null);
  }

  private Tag.@Nullable Range range() {
    List<BigDecimal> ends = keys.list("range", Literals::number).orElse(null);
    if (ends == null) {
      return null;
    }
    if (ends.size() != 2 || ends.get(0).compareTo(ends.get(1)) > 0) {
      keys.error("range", "range is two numbers, the lower one first; write it like [0, 5000]");
      return null;
    }
    return new Tag.Range(ends.get(0).doubleValue(), ends.get(1).doubleValue());
  }

  private @Nullable Object initial(Format format) {
    Function<String, Object> parser =
        switch (format.type()) {
          case BOOL -> Literals::flag;
          case STRING -> text -> text;
          default -> Literals::number;
        };
    // An empty string is what an output holds anyway, and a table cannot tell it from no value.
    return format.isArray()
        ? keys.list("initial", parser).orElse(null)
        : keys.get("initial", parser).filter(value -> !"".equals(value)).orElse(null);
  }

  static String prose(String text) {
    if (Spelling.has(text, c -> c == 0 || Character.getType(c) == Character.SURROGATE)) {
      throw new IllegalArgumentException(
          "has a NUL or half a character, which cannot be stored in a tag list; remove the escape");
    }
    return text;
  }

  private static double scale(String text) {
    double scale = Literals.number(text).doubleValue();
    if (scale == 0) {
      throw new IllegalArgumentException(
          "would make every value the same; use a number other than 0");
    }
    return scale;
  }

  private static Charset charset(String text) {
    String name = Spelling.plain(text);
    // Java's Shift_JIS lacks ① and its kind, and its cp932 is IBM's. PLC tools mean Microsoft's.
    if (Set.of("shiftjis", "sjis", "cp932").contains(Spelling.squeezed(name))) {
      return Format.DEFAULT_CHARSET;
    }
    String advice = "cannot be used; use a charset such as windows-31j, UTF-8 or US-ASCII";
    Charset charset;
    try {
      charset = Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(advice, e);
    }
    if (!charset.canEncode()) {
      throw new IllegalArgumentException(advice);
    }
    return charset;
  }
}
