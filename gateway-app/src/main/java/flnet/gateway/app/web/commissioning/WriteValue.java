package flnet.gateway.app.web.commissioning;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonPrimitive;
import flnet.gateway.app.config.text.Literals;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.core.tag.TagType;
import java.math.BigDecimal;

/** Turns the JSON of a write into the value that a tag takes. */
final class WriteValue {
  private WriteValue() {}

  /**
   * Converts a value exactly, so that 64-bit numbers keep every digit. The tag refuses one of the
   * wrong kind when it is written.
   */
  static Object exact(JsonElement json) {
    if (json instanceof JsonArray items) {
      return items.asList().stream().map(WriteValue::exact).toList();
    }
    if (!(json instanceof JsonPrimitive plain)) {
      return json;
    }
    try {
      return plain.isBoolean()
          ? plain.getAsBoolean()
          : plain.isNumber() ? plain.getAsBigDecimal() : plain.getAsString();
    } catch (NumberFormatException e) {
      // The exponent is past any type's, and as a double it is refused for being out of range.
      return plain.getAsDouble();
    }
  }

  /**
   * Reads a text, or a list of texts, as a person has typed it for a tag of this type.
   *
   * @throws IllegalArgumentException with a message for the user
   */
  static Object typed(JsonElement json, TagType type) {
    if (json instanceof JsonArray items) {
      return items.asList().stream().map(item -> typed(item, type)).toList();
    }
    if (!(json instanceof JsonPrimitive plain)) {
      return json;
    }
    String text = plain.getAsString();
    try {
      return switch (type) {
        case STRING -> text;
        case BOOL -> Literals.flag(text);
        // The audit log would otherwise have 6E+3 for 6000.
        default -> new BigDecimal(Literals.number(text).toPlainString());
      };
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("value " + Problems.quote(text) + " " + e.getMessage(), e);
    }
  }
}
