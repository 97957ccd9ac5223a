package flnet.gateway.app.config;

import flnet.gateway.app.config.hocon.Hocon;
import flnet.gateway.app.config.text.Literals;
import flnet.gateway.mqtt.settings.Broker;
import flnet.gateway.mqtt.settings.MqttSettings;
import flnet.gateway.mqtt.settings.Selection;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads the block {@code mqtt}. It is loaded only for a configuration that has one. */
final class MqttReader {
  private static final Duration DAY = Duration.ofDays(1);

  /** The buffer shares the heap, which is 1 GiB unless JAVA_OPTS sets another. */
  private static final long MOST_BUFFER_BYTES = 512 << 20;

  private final Section keys;
  private final Function<String, Path> path;

  private MqttReader(Section keys, Path file) {
    this.keys = keys;
    path = text -> file.toAbsolutePath().resolveSibling(Hocon.path(text)).normalize();
  }

  /**
   * Reads the block of a configuration, from whose folder relative paths start. The result is empty
   * if a key is missing or wrong.
   *
   * @param networks null if errors elsewhere may have left some of them out
   */
  static Optional<MqttSettings> read(
      Section keys, Path file, @Nullable List<NetworkConfig> networks) {
    Optional<MqttSettings> settings = new MqttReader(keys, file).settings();
    if (networks != null) {
      settings.ifPresent(read -> MqttNames.check(keys, read, networks));
    }
    return settings;
  }

  private Optional<MqttSettings> settings() {
    keys.allow(
            ConfigLoader.MQTT_KEYS,
            List.of("password"),
            "put the password into the first line of a file, and name that in password-file")
        .warnOfRepeats();
    keys.require("broker", "add its address, like broker = \"tcp://192.168.1.20:1883\"");
    keys.require("group", "add the name of the plant or the area, like group = Plant1");
    keys.require("edge-node", "add this gateway's name, like edge-node = PressShop");
    Optional<Broker> broker = broker();
    String group = keys.get("group", MqttNames::id).orElse("");
    String edgeNode = keys.get("edge-node", MqttNames::id).orElse("");
    MqttSettings.Format format =
        keys.choice("format", MqttSettings.Format.values()).orElse(MqttSettings.Format.SPARKPLUG);
    boolean version5 = keys.get("version", MqttReader::isVersion5).orElse(true);
    boolean writes = keys.flag("writes").orElse(false);
    if (writes && !version5) {
      keys.error(
          "writes",
          "writes needs version = 5, since MQTT 3.1.1 does not show that a command is retained");
    }
    Optional<Section> json =
        keys.section("json")
            .map(inner -> inner.allow(List.of("retain", "refresh")).warnOfRepeats());
    if (format == MqttSettings.Format.JSON) {
      keys.refuse("is for Sparkplug; remove it, or set format = sparkplug", "primary-host");
    } else if (keys.has("json") && keys.ok()) {
      keys.warning("json", "json has no effect with Sparkplug; remove it, or set format = json");
    }
    MqttSettings settings =
        new MqttSettings(
            broker.orElse(new Broker(false, "", 0)),
            format,
            version5,
            group,
            edgeNode,
            keys.get("client-id", MqttNames::text).orElse("flnet-" + group + "-" + edgeNode),
            keys.get("keep-alive", MqttReader::keepAlive).orElse(Duration.ofSeconds(15)),
            login(broker),
            selection(),
            keys.get("interval", text -> time(text, Duration.ZERO, DAY, "0 to 1d"))
                .orElse(Duration.ofMillis(100)),
            keys.get("buffer", MqttReader::buffer).orElse(16L << 20),
            keys.get("primary-host", MqttNames::id).orElse(null),
            json.flatMap(inner -> inner.flag("retain")).orElse(false),
            json.flatMap(inner -> inner.get("refresh", MqttReader::refresh))
                .orElse(Duration.ofMinutes(1)),
            writes,
            keys.get(
                    "write-max-age",
                    text -> time(text, Duration.ofMillis(100), Duration.ofHours(1), "100ms to 1h"))
                .orElse(Duration.ofSeconds(5)));
    return keys.ok() ? Optional.of(settings) : Optional.empty();
  }

  /** An error quotes the value, so one that may hold a password is refused without that. */
  private Optional<Broker> broker() {
    Optional<String> url = keys.get("broker", text -> text);
    if (url.filter(text -> text.contains("@")).isPresent()) {
      keys.error("broker", "broker cannot hold a login; set username and password-file");
      return Optional.empty();
    }
    return url.flatMap(text -> keys.get("broker", Broker::parse));
  }

  private MqttSettings.Login login(Optional<Broker> broker) {
    boolean plain = broker.filter(known -> !known.tls()).isPresent();
    if (keys.has("password-file")) {
      keys.require("username", "add the user whose password is in password-file");
      if (plain) {
        keys.warning(
            "password-file", "the password crosses the network unencrypted; use ssl:// in broker");
      }
    }
    if (plain) {
      keys.refuse(
          "has no effect with tcp://, so nothing would be encrypted; use ssl:// in broker", "tls");
    }
    Optional<Section> tls =
        keys.section("tls")
            .map(inner -> inner.allow(List.of("ca-file", "cert-file", "key-file")).warnOfRepeats());
    tls.filter(inner -> inner.has("key-file"))
        .ifPresent(
            inner ->
                inner.require(
                    "cert-file", "add the file of the certificate that belongs to key-file"));
    Optional<Path> certificate = tls.flatMap(inner -> inner.get("cert-file", path));
    return new MqttSettings.Login(
        keys.get("username", MqttNames::text).orElse(null),
        keys.get("password-file", path).orElse(null),
        tls.flatMap(inner -> inner.get("ca-file", path)).orElse(null),
        certificate.orElse(null),
        tls.flatMap(inner -> inner.get("key-file", path)).or(() -> certificate).orElse(null));
  }

  private Selection selection() {
    Optional<List<List<String>>> paths = keys.list("publish", MqttNames::path);
    if (paths.filter(List::isEmpty).isPresent()) {
      keys.error(
          "publish",
          "publish lists nothing; list networks, folders or tags, or remove it to publish every tag");
    }
    return paths
        .map(listed -> new Selection(Collections.unmodifiableSet(new LinkedHashSet<>(listed))))
        .orElse(Selection.ALL);
  }

  private static boolean isVersion5(String text) {
    if (!List.of("5", "5.0", "3.1.1").contains(text)) {
      throw new IllegalArgumentException("is unknown; write 5 or \"3.1.1\"");
    }
    return text.startsWith("5");
  }

  private static Duration keepAlive(String text) {
    Duration time = time(text, Duration.ofSeconds(1), Duration.ofHours(1), "1s to 1h");
    if (time.toNanosPart() != 0) {
      throw new IllegalArgumentException("is not a whole number of seconds, as MQTT needs");
    }
    return time;
  }

  private static Duration refresh(String text) {
    return Literals.durationWithUnit(text).isZero()
        ? Duration.ZERO
        : time(text, Duration.ofSeconds(1), DAY, "1s to 1d, or 0 for none");
  }

  private static Duration time(String text, Duration least, Duration most, String range) {
    if (text.matches("[1-9]\\d*")) {
      throw new IllegalArgumentException(
          "has no unit; write it like " + text + "s or " + text + "ms, from " + range);
    }
    Duration time = Literals.durationWithUnit(text);
    if (time.compareTo(least) < 0 || time.compareTo(most) > 0) {
      throw new IllegalArgumentException("is out of range; use " + range);
    }
    return time;
  }

  private static long buffer(String text) {
    long bytes = Literals.size(text);
    if (bytes > MOST_BUFFER_BYTES) {
      throw new IllegalArgumentException("is too large for the gateway's memory; use up to 512MiB");
    }
    return bytes;
  }
}
