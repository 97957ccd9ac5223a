package flnet.gateway.mqtt.json;

import flnet.gateway.mqtt.settings.MqttSettings;
import flnet.gateway.mqtt.store.Point;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The topics of one gateway, which all start with {@code flnet/GROUP/EDGE-NODE/}. */
final class JsonTopics {
  private static final Pattern ESCAPES = Pattern.compile("(?:%\\p{XDigit}{2})++");
  private static final HexFormat PERCENT = HexFormat.of().withPrefix("%").withUpperCase();

  /**
   * Matches the escape itself, MQTT's wildcards, and the characters for which a broker may end the
   * connection.
   */
  private static final Pattern UNSAFE =
      Pattern.compile("[%+#\\p{Cc}\\p{Cs}\\p{IsNoncharacter_Code_Point}]");

  private final String root;

  JsonTopics(MqttSettings settings) {
    root = "flnet/" + settings.group() + "/" + settings.edgeNode() + "/";
  }

  String status() {
    return root + "status";
  }

  String live(Point point) {
    return root + "tags/" + escaped(point);
  }

  String history(Point point) {
    return root + "history/" + escaped(point);
  }

  String writes() {
    return root + "write/#";
  }

  /**
   * Returns the network and the path that the topic of a write names, such as {@code
   * line1/Press/Setpoint}.
   */
  String target(String writeTopic) {
    return ESCAPES
        .matcher(tail(writeTopic))
        .replaceAll(
            run ->
                Matcher.quoteReplacement(
                    new String(PERCENT.parseHex(run.group()), StandardCharsets.UTF_8)));
  }

  String result(String writeTopic) {
    return root + "result/" + tail(writeTopic);
  }

  /** The filter also matches the topic {@code write} itself, which has no tail. */
  private String tail(String writeTopic) {
    return writeTopic.substring(Math.min(writeTopic.length(), writes().length() - 1));
  }

  private static String escaped(Point point) {
    return UNSAFE
        .matcher(point.device().name() + "/" + point.name())
        .replaceAll(unsafe -> PERCENT.formatHex(unsafe.group().getBytes(StandardCharsets.UTF_8)));
  }
}
