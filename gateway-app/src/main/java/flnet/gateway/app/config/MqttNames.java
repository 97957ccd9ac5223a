package flnet.gateway.app.config;

import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.mqtt.settings.MqttSettings;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Checks the names that go into MQTT's topics and Sparkplug's metrics. */
final class MqttNames {
  private static final int MAX_CHARS = 1024;

  /** Matches a character for which a broker may end the connection. */
  private static final Pattern FORBIDDEN =
      Pattern.compile("[\\p{Cc}\\p{Cs}\\p{IsNoncharacter_Code_Point}]");

  /** Matches a character that Ignition is reported to refuse in a tag's path. */
  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}_ '():/-]");

  private MqttNames() {}

  /** Parses a text that MQTT can carry, such as a client id. */
  static String text(String text) {
    if (text.isBlank()) {
      throw new IllegalArgumentException("is empty; give a name");
    }
    if (FORBIDDEN.matcher(text).find()) {
      throw new IllegalArgumentException("has a control character; remove it");
    }
    if (text.length() > MAX_CHARS) {
      throw new IllegalArgumentException("is longer than " + MAX_CHARS + " characters; shorten it");
    }
    return text;
  }

  /** Parses a name that is one level of a topic. */
  static String id(String text) {
    if (Spelling.has(text, c -> c == '+' || c == '#' || c == '/')) {
      throw new IllegalArgumentException("has +, # or /, which have a meaning in a topic; use _");
    }
    return text(text);
  }

  /** Parses an item of {@code publish}. */
  static List<String> path(String text) {
    List<String> names = List.of(text.replaceFirst("/$", "").split("/", -1));
    if (names.contains("")) {
      throw new IllegalArgumentException(
          "is no path; write it like line1, or like \"line1/Press\"");
    }
    return names;
  }

  /** Reports what is wrong with the names of the published networks and tags. */
  static void check(Section keys, MqttSettings settings, List<NetworkConfig> networks) {
    settings.publish().paths().forEach(path -> checkListed(keys, path, networks));
    List<NetworkConfig> published =
        networks.stream()
            .filter(network -> settings.publish().includesNetwork(network.name()))
            .toList();
    boolean sparkplug = settings.format() == MqttSettings.Format.SPARKPLUG;
    for (NetworkConfig network : published) {
      try {
        id(network.name());
      } catch (IllegalArgumentException e) {
        keys.error(
            "publish",
            "the network's name "
                + Problems.quote(network.name())
                + " "
                + e.getMessage()
                + ", or leave the network out of publish");
      }
      if (sparkplug) {
        List<String> metrics =
            network.tags().tags().stream()
                .filter(tag -> settings.publish().includes(network.name(), tag))
                .map(Tag::pathText)
                .toList();
        warnOfCase(keys, "tags of " + network.name(), metrics);
        warnOfPunctuation(keys, network.name(), metrics);
      }
    }
    if (sparkplug) {
      warnOfCase(keys, "networks", published.stream().map(NetworkConfig::name).toList());
    }
  }

  /**
   * A path with no tag is only a warning, since the page can remove a folder's last tag, and the
   * gateway must start after that.
   */
  private static void checkListed(Section keys, List<String> path, List<NetworkConfig> networks) {
    String listed = "publish " + Problems.quote(String.join("/", path));
    NetworkConfig network =
        networks.stream().filter(each -> each.name().equals(path.get(0))).findFirst().orElse(null);
    String inside = String.join("/", path.subList(1, path.size()));
    if (network == null) {
      keys.error(
          "publish",
          listed
              + " does not start with a network's name; "
              + Spelling.advice(path.get(0), networks.stream().map(NetworkConfig::name).toList()));
    } else if (!inside.isEmpty()
        && network.tags().tag(inside) == null
        && network.tags().folder(inside) == null) {
      keys.warning(
          "publish",
          listed
              + " names no tag or folder; write the network and then the path as in the tags block, like \""
              + network.name()
              + "/Press\"");
    }
  }

  private static void warnOfCase(Section keys, String what, List<String> names) {
    Map<String, String> seen = new HashMap<>();
    for (String name : names) {
      String twin = seen.putIfAbsent(name.toLowerCase(Locale.ROOT), name);
      if (twin != null) {
        keys.warning(
            "publish",
            "the "
                + what
                + " "
                + Problems.quote(twin)
                + " and "
                + Problems.quote(name)
                + " differ only in case, so some Sparkplug hosts take them for one; rename one");
        return;
      }
    }
  }

  private static void warnOfPunctuation(Section keys, String network, List<String> metrics) {
    List<String> odd = metrics.stream().filter(name -> PUNCTUATION.matcher(name).find()).toList();
    if (!odd.isEmpty()) {
      keys.warning(
          "publish",
          "the tag "
              + Problems.quote(odd.get(0))
              + " of "
              + network
              + (odd.size() > 1 ? ", like " + (odd.size() - 1) + " more," : "")
              + " has punctuation that Ignition refuses in a metric; use letters, digits, spaces and _ - : ( )");
    }
  }
}
