package flnet.gateway.enip.settings;

import flnet.gateway.core.Internal;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/**
 * The block {@code ethernet-ip}.
 *
 * @param address this machine's address towards the scanners
 * @param scanners the addresses that may connect. If there are none, anyone may read.
 * @param windows the windows in the order of their numbers
 */
@Internal
public record AdapterSettings(
    Inet4Address address, Identity identity, Set<Inet4Address> scanners, List<Window> windows) {
  public AdapterSettings {
    scanners = Set.copyOf(scanners);
    windows = windows.stream().sorted(Comparator.comparingInt(Window::number)).toList();
  }

  public boolean admits(InetAddress scanner) {
    return scanners.isEmpty() || lists(scanner);
  }

  /** Returns whether a scanner may reset the adapter and set its inactivity time. */
  public boolean lists(InetAddress scanner) {
    return scanners.contains(scanner);
  }
}
