package flnet.gateway.app.config;

import flnet.gateway.app.config.text.Literals;
import flnet.gateway.core.memory.Reservation;
import flnet.gateway.core.transport.Subnet;
import flnet.gateway.enip.settings.AdapterSettings;
import flnet.gateway.enip.settings.Identity;
import java.net.Inet4Address;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Reads the block {@code ethernet-ip}. It is loaded only for a configuration that has one. It reads
 * before the networks do, since their tags are checked against its outputs.
 */
final class EthernetIpReader implements Reserver {
  private static final String ADD_WINDOW =
      "add one, like windows.press { input { area = 2, start = 0, size = 64 } }";

  /** A ring's subnet is the first three numbers of its address. */
  private static final int RING_PREFIX_BITS = 24;

  private final Section keys;
  private final Optional<Inet4Address> address;
  private final Identity identity;
  private final Set<Inet4Address> scanners;
  private final WindowReader windows;

  /** Reads the block, and reports its errors. {@code networks} has the names of all networks. */
  EthernetIpReader(Section keys, List<String> networks) {
    this.keys = keys;
    keys.allow(
            ConfigLoader.ETHERNET_IP_KEYS,
            WindowReader.KEYS,
            "move it into a window's block, like windows.press { ... }")
        .warnOfRepeats();
    keys.require(
        "address", "add this machine's address towards the scanners, like address = 192.168.1.10");
    keys.require(
        "vendor-id",
        "add your own ODVA vendor id; for a trial, use the placeholder vendor-id = 65535");
    keys.require("windows", ADD_WINDOW);
    address = keys.get("address", WindowReader::machine);
    identity =
        new Identity(
            keys.whole("vendor-id", 1, 0xFFFF).orElse(1),
            keys.whole("product-code", 1, 0xFFFF).orElse(1),
            keys.get("product-name", EthernetIpReader::productName).orElse("flnet-gateway"),
            keys.get("serial-number", text -> (int) Literals.whole(text, 0, 0xFFFF_FFFFL))
                .orElse(address.map(own -> ByteBuffer.wrap(own.getAddress()).getInt()).orElse(0)));
    scanners = Set.copyOf(keys.list("scanners", WindowReader::machine).orElse(List.of()));
    windows = new WindowReader(networks, scanners);
    keys.section("windows").ifPresent(this::readWindows);
  }

  /** Returns the settings, which are of use only if no error was reported. */
  Optional<AdapterSettings> settings() {
    return address.map(own -> new AdapterSettings(own, identity, scanners, windows.all()));
  }

  @Override
  public List<Reservation> reserve(String network, Own own) {
    if (address.isPresent()
        && own.address()
            .filter(new Subnet(address.get(), RING_PREFIX_BITS)::contains)
            .isPresent()) {
      keys.warning(
          "address",
          "the address is on the subnet of network "
              + network
              + ", so the scanners' traffic would share the ring's cable and delay its token; give the adapter an interface of its own");
    }
    return windows.reserve(network, own);
  }

  private void readWindows(Section all) {
    List<String> names = new ArrayList<>();
    all.block().forEach((name, field) -> names.add(name));
    if (names.isEmpty()) {
      keys.error("windows", "there is no window; " + ADD_WINDOW);
    }
    for (String name : names) {
      if (WindowReader.KEYS.contains(name) && !WindowReader.isWindow(all, name)) {
        all.error(
            name,
            name + " is not in a window; put it in a named block, like windows.press { ... }");
      } else {
        NodeIdNames.fault(name, 1).ifPresent(fault -> all.error(name, fault));
        all.section(name).ifPresent(window -> windows.read(name, window));
      }
    }
  }

  private static String productName(String text) {
    if (text.isBlank() || !Literals.fitsAscii(text, Identity.MAX_NAME_CHARACTERS)) {
      throw new IllegalArgumentException(
          "does not fit in the Identity object; use 1 to "
              + Identity.MAX_NAME_CHARACTERS
              + " ASCII characters");
    }
    return text;
  }
}
