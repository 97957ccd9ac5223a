package flnet.gateway.app.config;

import flnet.gateway.app.config.hocon.Block;
import flnet.gateway.app.config.hocon.Field;
import flnet.gateway.app.config.plc.At;
import flnet.gateway.app.config.plc.Location;
import flnet.gateway.app.config.plc.Plcs;
import flnet.gateway.app.config.text.Literals;
import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.app.config.text.UnreadableException;
import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Address.Space;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Format.Order;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagKeyException;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.wire.Area;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes one tag from its keys, which come from a configuration file or from a row of a table. */
@Internal
public final class TagReader {
  /** Every key of a tag, in the order in which they are written out. */
  public static final List<String> KEYS =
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

  /** The keys inside {@code write-via}. */
  public static final List<String> BLOCK_KEYS = List.of("node", "word-block", "byte-block");

  private static final int MAX_TAGS = 200_000;

  private static final int MAX_POLL_MILLIS = 86_400_000;

  /**
   * The largest count or length: the bits in area 2, and the bytes in the longest block transfer.
   */
  private static final int MAX_COUNT = 131_072;

  private final Section keys;
  private final Plcs plcs;

  /** Where {@code at} lies; null until it has been read, and for a tag that has none. */
  private @Nullable Location location;

  private TagReader(Section keys, Plcs plcs) {
    this.keys = keys;
    this.plcs = plcs;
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
    Address address = hasAt() ? plcAddress() : address();
    Format format = format();
    String unit = keys.get("unit", TagReader::prose).orElse("");
    String description = keys.get("description", TagReader::prose).orElse("");
    Tag.Range range = range();
    boolean writable = keys.flag("writable").orElse(false);
    boolean retain = keys.flag("retain").orElse(false);
    Address.Block via =
        keys.section("write-via").map(inner -> block(inner.allow(BLOCK_KEYS), 0)).orElse(null);
    Object initial = format == null ? null : initial(format);
    if (address == null || format == null || !keys.ok() || (via == null && keys.has("write-via"))) {
      return null;
    }
    if (!fits(address, format)) {
      return null;
    }
    if (format.type() == TagType.BOOL
        && !format.isArray()
        && !keys.has("bit")
        && location == null) {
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
          location == null ? "" : location.at());
    } catch (IllegalArgumentException e) {
      String rule = String.valueOf(e.getMessage());
      String key = e instanceof TagKeyException blamed ? blamed.key() : "";
      keys.error(key, Character.toLowerCase(rule.charAt(0)) + rule.substring(1));
      return null;
    }
  }

  /**
   * Beside an address of another form, a key {@code at} that a substitution uses is the user's own.
   */
  private boolean hasAt() {
    Field at = keys.block().get("at");
    return at != null && !(at.referenced() && (keys.has("area") || keys.has("node")));
  }

  private @Nullable Address plcAddress() {
    refuse(
        "cannot go together with at, which gives the whole address; remove one",
        "area",
        "word",
        "bit",
        "node",
        "word-block",
        "byte-block");
    if (keys.get("at", At::parse).filter(at -> !plcs.isBroken(at.plc())).isEmpty()) {
      return null;
    }
    location = keys.get("at", text -> plcs.locate(At.parse(text))).orElse(null);
    if (location == null) {
      return null;
    }
    keys.explain(location.bothForms());
    if (location.address() instanceof Address.Block block) {
      return polled(block);
    }
    refuse(
        "is for addresses that are reached by messages, and this one is cyclic data; remove it",
        "poll");
    return location.address();
  }

  /** Adds to a message tag's address how it is polled. */
  private Address.@Nullable Block polled(Address.@Nullable Block at) {
    int millis =
        keys.get("poll", text -> Literals.millis(text, MAX_POLL_MILLIS))
            .orElse(Address.Block.DEFAULT_POLL_MILLIS);
    return at == null
        ? null
        : new Address.Block(
            at.node(), at.space(), at.address(), at.bit(), millis, plcs.isPolledAlone(at.node()));
  }

  private @Nullable Address address() {
    if (!keys.has("area") && !keys.has("node")) {
      if (keys.ok()) {
        keys.error(
            "area",
            "area or node is missing; give area and word, or node and word-block, or the PLC's address as at");
      }
      return null;
    }
    if (keys.has("area") && keys.has("node")) {
      keys.error(
          "node",
          "area and node cannot go together; remove node, since an address in common memory is the same for every node");
      return null;
    }
    int bit = keys.whole("bit", 0, keys.has("byte-block") ? 7 : 15).orElse(0);
    if (keys.has("node")) {
      refuse("is for tags with area; give the address as word-block or byte-block", "word");
      return polled(block(keys, bit));
    }
    refuse("is for tags with node; remove it", "word-block", "byte-block", "poll");
    keys.require("word", "add the word's address in the area, like word = 16");
    Optional<Area> area = keys.whole("area", 1, 2).map(Area::of);
    Optional<Integer> word = keys.whole("word", 0, area.orElse(Area.TWO).sizeWords() - 1);
    return area.isPresent() && word.isPresent()
        ? new Address.Cyclic(area.get(), word.get(), bit)
        : null;
  }

  private static Address.@Nullable Block block(Section keys, int bit) {
    Space space = keys.has("byte-block") ? Space.BYTE_BLOCK : Space.WORD_BLOCK;
    String key = Literals.key(space);
    if (keys.has("word-block") && keys.has("byte-block")) {
      keys.error(key, "word-block and byte-block cannot go together; remove one");
    } else if (keys.ok()) {
      keys.require(key, "add the address in the node's memory, as word-block or byte-block");
    }
    keys.require("node", "add the number of the node to write to");
    Optional<Integer> node = keys.whole("node", 1, 254);
    Optional<Long> address = keys.get(key, text -> Literals.whole(text, 0, 0xFFFF_FFFFL));
    return node.isPresent() && address.isPresent() && keys.ok()
        ? new Address.Block(
            node.get(), space, address.get(), bit, Address.Block.DEFAULT_POLL_MILLIS)
        : null;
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
    if (given.isEmpty() && (keys.has("type") || !keys.ok() || (hasAt() && location == null))) {
      return null;
    }
    TagType type =
        given.orElse(
            location != null ? location.type() : keys.has("bit") ? TagType.BOOL : TagType.UINT16);
    String fix = ", and this is " + type.key() + "; remove it, or change type";
    if (type == TagType.STRING) {
      keys.require("length", "add the string's size in bytes, like length = 8");
    } else {
      refuse("is for strings" + fix, "length", "charset", "byte-order");
    }
    if (type != TagType.BOOL && !hasAt()) {
      refuse("is for bools" + fix, "bit");
    }
    if (!type.isNumber()) {
      refuse("is for numbers" + fix, "scale", "offset", "range");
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

  private boolean fits(Address address, Format format) {
    if (location != null) {
      String at = "at " + Problems.quote(location.at()) + " ";
      location.fault(format).ifPresent(fault -> keys.error("at", at + fault));
      location
          .doubt()
          .filter(doubt -> !keys.has("type"))
          .ifPresent(doubt -> keys.warning("at", at + doubt));
      return keys.ok();
    }
    long size = format.sizeAt(address);
    if (address instanceof Address.Cyclic cyclic
        && cyclic.word() + size > cyclic.area().sizeWords()) {
      keys.error(
          "word",
          "it takes "
              + size
              + " words from word "
              + cyclic.word()
              + ", but area "
              + cyclic.area().number()
              + " ends at word "
              + (cyclic.area().sizeWords() - 1)
              + "; use a lower word or a smaller type");
    }
    return keys.ok();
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

  private void refuse(String why, String... refused) {
    for (String key : refused) {
      if (keys.has(key)) {
        keys.error(key, key + " " + why);
      }
    }
  }

  private static String prose(String text) {
    if (text.codePoints().anyMatch(c -> c == 0 || Character.getType(c) == Character.SURROGATE)) {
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
