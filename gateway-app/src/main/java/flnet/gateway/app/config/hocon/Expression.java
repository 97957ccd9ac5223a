package flnet.gateway.app.config.hocon;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueType;
import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.Problems;
import java.util.List;
import java.util.regex.Pattern;

/**
 * The source of a value that has no block in it.
 *
 * @param bare whether it is substitutions and nothing else, and so may stand for blocks
 */
record Expression(String source, List<Substitution> substitutions, boolean bare, Place place) {
  private static final String KEY = "value";
  private static final Pattern PLAIN_NUMBER = Pattern.compile("[0-9]{1,9}");

  /** Text in quotes with no escape, inner quote or control character. */
  private static final Pattern PLAIN_QUOTED = Pattern.compile("\"[^\"\\\\\\p{Cc}]*\"");

  /** {@code ${path}}, or if it is optional {@code ${?path}}. */
  record Substitution(List<String> path, boolean optional) {}

  /** Returns whether the source adds items to a substituted list, as {@code +=} does. */
  boolean extendsList() {
    return !bare && source.contains("[");
  }

  /** Evaluates the source with Typesafe Config. {@code known} holds the substituted values. */
  Value evaluate(Config known, Problems problems) {
    // Plain values bypass the library, whose 50 us for each adds up in a large tag map.
    if (PLAIN_NUMBER.matcher(source).matches()) {
      return new Value.Text(source);
    }
    if (PLAIN_QUOTED.matcher(source).matches()) {
      return new Value.Text(source.substring(1, source.length() - 1));
    }
    try {
      // The value is parsed under the empty key, which no substitution names by accident.
      Config parsed = ConfigFactory.parseString("\"\" = " + source);
      Config resolved = substitutions.isEmpty() ? parsed : parsed.resolveWith(known);
      ConfigValue value = resolved.root().get("");
      if (value == null) {
        return Value.Missing.UNDEFINED;
      }
      if (value instanceof ConfigList list) {
        return new Value.Items(list.stream().map(Expression::text).toList());
      }
      return value.valueType() == ConfigValueType.NULL
          ? Value.Missing.NULL
          : new Value.Text(text(value));
    } catch (ConfigException e) {
      problems.error(place, Problems.quote(source) + " cannot be read; " + advice(e));
      return Value.Missing.BROKEN;
    }
  }

  /** Unlike {@code unwrapped}, this keeps a number as it was written: 1.10 stays 1.10. */
  private static String text(ConfigValue value) {
    return value.atKey(KEY).getString(KEY);
  }

  private String advice(ConfigException failure) {
    if (!(failure instanceof ConfigException.Parse)) {
      return "write either one plain value, or a list of plain values";
    }
    if (source.indexOf('=') >= 0) {
      return "put an ASCII comma or a new line between two keys, and text in double quotes";
    }
    if (source.indexOf('\\') >= 0) {
      return "put it in double quotes, and write a path with / in place of \\";
    }
    return "put text with any of $ : + ` ^ ? ! @ * & in double quotes, and one comma between items";
  }
}
