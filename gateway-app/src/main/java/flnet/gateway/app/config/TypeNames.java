package flnet.gateway.app.config;

import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.TagType;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The names of the tag types: ours, and those of IEC 61131-3 and of PLC tools. */
@Internal
public final class TypeNames {
  private static final Map<String, TagType> TYPES = new HashMap<>();
  private static final Set<String> EIGHT_BITS = Set.of("byte", "sint", "usint", "int8", "uint8");

  static {
    add(TagType.BOOL, "BIT", "BOOLEAN", "ビット");
    add(
        TagType.UINT16,
        "WORD",
        "UINT",
        "CHANNEL",
        "Word [Unsigned]/Bit String [16-bit]",
        "ワード",
        "ワード[符号なし]/ビット列[16ビット]",
        "符号なし16ビット");
    add(TagType.INT16, "INT", "Short", "Word [Signed]", "ワード[符号付き]", "符号付き16ビット");
    add(
        TagType.UINT32,
        "DWORD",
        "UDINT",
        "Double Word [Unsigned]/Bit String [32-bit]",
        "ダブルワード",
        "ダブルワード[符号なし]/ビット列[32ビット]",
        "符号なし32ビット");
    add(TagType.INT32, "DINT", "Long", "Double Word [Signed]", "ダブルワード[符号付き]", "符号付き32ビット");
    add(TagType.UINT64, "LWORD", "ULINT", "QWord");
    add(TagType.INT64, "LINT", "LLong");
    add(TagType.FLOAT32, "REAL", "FLOAT", "FLOAT [Single Precision]", "単精度実数", "実数");
    add(TagType.FLOAT64, "LREAL", "DOUBLE", "FLOAT [Double Precision]", "倍精度実数");
    add(TagType.BCD16, "BCD", "UINT_BCD", "BCD16ビット");
    add(TagType.BCD32, "UDINT_BCD", "LBCD", "BCD32ビット");
    add(TagType.STRING, "文字列");
  }

  private TypeNames() {}

  private static void add(TagType type, String... others) {
    TYPES.put(type.key(), type);
    for (String name : others) {
      TYPES.put(spelling(name), type);
    }
  }

  /** Returns a type's name as names are compared, which takes round brackets for square ones. */
  private static String spelling(String text) {
    return Spelling.squeezed(text).replace('(', '[').replace(')', ']');
  }

  public static Optional<TagType> find(String text) {
    return Optional.ofNullable(TYPES.get(spelling(text)));
  }

  static TagType parse(String text) {
    String name = spelling(text);
    TagType type = TYPES.get(name);
    if (type != null) {
      return type;
    }
    if (EIGHT_BITS.contains(name)) {
      throw new IllegalArgumentException(
          "has 8 bits, and no tag type has; read the whole word as uint16");
    }
    if (name.startsWith("string") || name.startsWith("文字列")) {
      throw new IllegalArgumentException("is unknown; use string, and give its bytes as length");
    }
    List<String> keys = Arrays.stream(TagType.values()).map(TagType::key).toList();
    throw new IllegalArgumentException("is unknown; " + Spelling.advice(text, keys));
  }
}
