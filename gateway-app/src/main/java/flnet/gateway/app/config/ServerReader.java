package flnet.gateway.app.config;

import flnet.gateway.app.config.hocon.Hocon;
import flnet.gateway.app.config.text.Literals;
import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.opcua.OpcUaSettings;
import flnet.gateway.opcua.OpcUaSettings.Mode;
import flnet.gateway.opcua.OpcUaSettings.Policy;
import flnet.gateway.opcua.security.Role;
import flnet.gateway.opcua.space.BrowseMemory;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads the blocks {@code opcua} and {@code web}. A wrong value gives way to its default. */
final class ServerReader {
  private static final List<Optional<Role>> ANONYMOUS =
      Stream.concat(
              Stream.of(Optional.<Role>empty()), Arrays.stream(Role.values()).map(Optional::of))
          .toList();

  /** The keys whose default is a list that is not empty, which {@code +=} must add to. */
  static final Map<String, List<String>> DEFAULT_LISTS =
      Map.of(
          "security", OpcUaSettings.DEFAULTS.security().stream().map(Policy::key).toList(),
          "modes", OpcUaSettings.DEFAULTS.modes().stream().map(Mode::key).toList());

  private ServerReader() {}

  static OpcUaSettings opcua(Section keys) {
    keys.allow(
            List.of(
                "bind",
                "port",
                "hostnames",
                "security",
                "modes",
                "anonymous",
                "browse-memory",
                "reverse-connect"))
        .warnOfRepeats();
    OpcUaSettings defaults = OpcUaSettings.DEFAULTS;
    Optional<List<Policy>> security =
        keys.list("security", text -> Literals.choice(text, List.of(Policy.values()), Policy::key));
    if (security.filter(List::isEmpty).isPresent()) {
      keys.error(
          "security",
          "security lists no policy, so no client could connect; list one, such as Basic256Sha256");
    }
    Optional<List<Mode>> modes =
        keys.list("modes", text -> Literals.choice(text, List.of(Mode.values()), Mode::key));
    if (modes.filter(List::isEmpty).isPresent()) {
      keys.error("modes", "modes lists no mode; list SignAndEncrypt, Sign or both");
    }
    return new OpcUaSettings(
        keys.get("bind", ServerReader::bind).orElse(defaults.bind()),
        keys.whole("port", 1, 65535).orElse(defaults.port()),
        keys.list("hostnames", ServerReader::hostname).orElse(defaults.hostnames()),
        security
            .filter(policies -> !policies.isEmpty())
            .map(ServerReader::distinct)
            .orElse(defaults.security()),
        keys.get(
                "anonymous",
                text ->
                    Literals.choice(text, ANONYMOUS, role -> role.map(Role::key).orElse("none")))
            .orElse(defaults.anonymous()),
        modes
            .filter(listed -> !listed.isEmpty())
            .map(ServerReader::distinct)
            .orElse(defaults.modes()),
        keys.choice("browse-memory", BrowseMemory.values()).orElse(defaults.browseMemory()),
        keys.list("reverse-connect", OpcUaSettings::reverseUrl).orElse(defaults.reverseConnect()));
  }

  /** Reads the block {@code web} of a configuration, from whose folder relative paths start. */
  static WebSettings web(Section keys, Path file) {
    keys.allow(List.of("enabled", "bind", "port", "tls", "certificate", "key", "anonymous"))
        .warnOfRepeats();
    WebSettings defaults = WebSettings.DEFAULTS;
    Function<String, Path> path =
        text -> file.toAbsolutePath().resolveSibling(Hocon.path(text)).normalize();
    Optional<Path> key = keys.get("key", path);
    WebSettings web =
        new WebSettings(
            keys.flag("enabled").orElse(defaults.enabled()),
            keys.get("bind", ServerReader::bind).orElse(defaults.bind()),
            keys.whole("port", 1, 65535).orElse(defaults.port()),
            keys.flag("tls").orElse(defaults.tls()),
            keys.get("certificate", path)
                .map(chain -> new WebSettings.CertificateFiles(chain, key.orElse(chain))),
            keys.get(
                    "anonymous",
                    text ->
                        Literals.choice(text, List.of(true, false), may -> may ? "viewer" : "none"))
                .orElse(defaults.anonymous()));
    if (keys.has("key")) {
      keys.require("certificate", "add the file of the certificate that belongs to key");
    }
    if (!keys.has("tls")) {
      keys.refuse("is for HTTPS; add tls = true", "certificate");
    }
    if (web.enabled() && !web.bind().isLoopbackAddress()) {
      warnOfReach(keys, web);
    }
    return web;
  }

  private static void warnOfReach(Section keys, WebSettings web) {
    if (web.anonymous() && !keys.has("anonymous")) {
      keys.warning(
          "bind",
          "looking at the page needs no login, so whoever reaches this address sees every tag; use 127.0.0.1, or set anonymous to none, or to viewer if that is meant");
    }
    if (!web.anonymous() && !web.tls()) {
      keys.warning(
          "anonymous",
          "a password is accepted only over loopback or HTTPS, so no other machine can see the page; add tls = true");
    }
  }

  static boolean collide(OpcUaSettings opcua, WebSettings web) {
    return web.enabled()
        && web.port() == opcua.port()
        && (web.bind().equals(opcua.bind())
            || web.bind().isAnyLocalAddress()
            || opcua.bind().isAnyLocalAddress());
  }

  /** Drops repeats, which {@code +=} makes when it adds what the default has already. */
  private static <T> List<T> distinct(List<T> items) {
    return items.stream().distinct().toList();
  }

  private static InetAddress bind(String text) {
    return Spelling.plain(text).equals("localhost")
        ? InetAddress.getLoopbackAddress()
        : Literals.address(text);
  }

  private static String hostname(String text) {
    try {
      OpcUaSettings.checkHostname(text);
      return text;
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "is no host name or IP address; write it in ASCII, with no opc.tcp:// and no port", e);
    }
  }
}
