package flnet.gateway.app.config;

import flnet.gateway.app.config.text.Literals;
import flnet.gateway.core.message.OptionalService;
import flnet.gateway.core.ring.NodeSettings;
import java.net.Inet4Address;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/**
 * Reads the block {@code command-server} of a network, and warns of entries of {@code serve} that
 * cannot take effect.
 */
final class CommandServerReader {
  static final String KEY = "command-server";

  private static final int MAX_TOOLS = 64;

  private CommandServerReader() {}

  /**
   * Returns the addresses of the tools that are served, of which there are none unless the server
   * is enabled.
   */
  static Set<Inet4Address> read(Section network, boolean monitor) {
    Section keys = network.section(KEY).orElse(null);
    if (keys == null) {
      return Set.of();
    }
    keys.allow(List.of("enabled", "allow")).warnOfRepeats();
    boolean enabled = keys.flag("enabled").orElse(false);
    List<Inet4Address> tools = keys.list("allow", Literals::hostAddress).orElse(List.of());
    if (tools.size() > MAX_TOOLS) {
      keys.error("allow", "allow lists at most " + MAX_TOOLS + " tools; remove some");
    }
    if (enabled && monitor) {
      keys.warning(
          "enabled",
          "a monitor sends nothing, so its command server stays closed; use mode = member for it");
    } else if (!keys.has("enabled") && !tools.isEmpty()) {
      keys.warning("allow", "the port stays closed; add enabled = true to open it");
    } else if (enabled && tools.isEmpty() && keys.ok()) {
      keys.warning(
          "allow",
          "no tool is allowed, so the port stays closed; add the tools' addresses, like allow = [\"192.168.250.254\"]");
    }
    return enabled && !monitor ? Set.copyOf(tools) : Set.of();
  }

  static void checkServices(Section network, NodeSettings node, Set<Inet4Address> tools) {
    Set<OptionalService> services = node.services();
    if (node.isMaster()
        && !Collections.disjoint(
            services,
            Set.of(
                OptionalService.PARAMETER_WRITE,
                OptionalService.START_STOP,
                OptionalService.RESET))) {
      network.warning(
          "serve",
          "a master of remote I/O lets nobody stop it, reset it or move its areas; remove parameter-write, start-stop and reset from serve");
    } else if (services.contains(OptionalService.RESET) && tools.isEmpty() && !node.monitor()) {
      network.warning(
          "serve",
          "only the command server offers reset, and it is closed; enable it, or remove reset from serve");
    }
  }
}
