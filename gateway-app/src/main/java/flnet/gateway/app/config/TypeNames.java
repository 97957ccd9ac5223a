package flnet.gateway.app.config;

import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.core.tag.TagType;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The names of the tag types: ours, and those of IEC 61131-3 and of PLC tools. */
final class TypeNames {
  private static final Map<String, TagType> TYPES = new HashMap<>();
  private static final Set<String> EIGHT_BITS = Set.of("byte", "sint", "usint", "int8", "uint8");

  static {
    add(TagType.BOOL, "bit", "boolean");
    add(TagType.UINT16, "word", "uint");
    add(TagType.INT16, "int");
    add(TagType.UINT32, "dword", "udint");
    add(TagType.INT32, "dint");
    add(TagType.UINT64, "lword", "ulint");
    add(TagType.INT64, "lint");
    add(TagType.FLOAT32, "real", "float");
    add(TagType.FLOAT64, "lreal", "double");
    add(TagType.BCD16, "bcd", "uintbcd");
    add(TagType.BCD32, "udintbcd");
    add(TagType.STRING);
  }

  private TypeNames() {}

  private static void add(TagType type, String... others) {
    TYPES.put(type.key(), type);
    for (String name : others) {
      TYPES.put(name, type);
    }
  }

  static TagType parse(String text) {
    String name = Spelling.squeezed(text);
    TagType type = TYPES.get(name);
    if (type != null) {
      return type;
    }
    if (EIGHT_BITS.contains(name)) {
      throw new IllegalArgumentException(
          "has 8 bits, and no tag type has; read the whole word as uint16");
    }
    if (name.startsWith("string")) {
      throw new IllegalArgumentException("is unknown; use string, and give its bytes as length");
    }
    List<String> keys = Arrays.stream(TagType.values()).map(TagType::key).toList();
    throw new IllegalArgumentException("is unknown; " + Spelling.advice(text, keys));
  }
}
