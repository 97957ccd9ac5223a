package flnet.gateway.app.config;

import flnet.gateway.app.config.hocon.Block;
import flnet.gateway.app.config.hocon.Field;
import flnet.gateway.app.config.text.Literals;
import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Reservation;
import flnet.gateway.core.remoteio.SlaveWrites;
import flnet.gateway.core.slave.Region;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.WordRange;
import flnet.gateway.enip.settings.Window;
import java.net.Inet4Address;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Reads the blocks under {@code ethernet-ip.windows}, and checks their outputs against the
 * networks.
 */
final class WindowReader {
  static final List<String> KEYS = List.of("network", "number", "input", "output");
  private static final List<String> INPUT_KEYS = List.of("area", "start", "size");
  private static final List<String> OUTPUT_KEYS =
      List.of("area", "start", "size", "writers", "on-idle", "on-timeout");

  /** An output that waits for its network to be read. */
  private record Claim(String network, Reservation words, Section keys) {}

  private final List<String> networks;
  private final Set<Inet4Address> scanners;
  private final List<Window> windows = new ArrayList<>();
  private final Map<Integer, String> namesByNumber = new HashMap<>();
  private final List<Claim> claims = new ArrayList<>();

  WindowReader(List<String> networks, Set<Inet4Address> scanners) {
    this.networks = networks;
    this.scanners = scanners;
  }

  /**
   * Returns whether a key's value is a block with an input, as a window that is named like a key
   * has.
   */
  static boolean isWindow(Section all, String name) {
    Field field = all.block().get(name);
    return field != null && field.value() instanceof Block block && block.get("input") != null;
  }

  /** Parses the address of one machine, as a function of {@link Literals} would. */
  static Inet4Address machine(String text) {
    try {
      return Literals.hostAddress(text);
    } catch (IllegalArgumentException e) {
      // The usual advice has an address of the ring, where no scanner should be.
      throw new IllegalArgumentException(
          "is not the IPv4 address of one machine; write four numbers, like 192.168.1.10", e);
    }
  }

  List<Window> all() {
    return windows;
  }

  void read(String name, Section keys) {
    keys.allow(KEYS, List.of("writers", "on-idle", "on-timeout"), "move it into the block output")
        .warnOfRepeats();
    keys.require(
        "input",
        "add the words that a scanner reads, like input { area = 2, start = 0, size = 64 }");
    Optional<String> network = network(keys);
    int number = number(name, keys);
    Optional<Region> input =
        keys.section("input")
            .flatMap(inner -> words(inner.allow(INPUT_KEYS), Window.MAX_INPUT_WORDS));
    Section outputKeys = keys.section("output").orElse(null);
    Window.Output output = outputKeys == null ? null : output(outputKeys).orElse(null);
    if (network.isPresent() && outputKeys != null && output != null) {
      claims.add(
          new Claim(
              network.get(), new Reservation(Window.outputKey(name), output.words()), outputKeys));
    }
    if (network.isPresent() && input.isPresent()) {
      windows.add(new Window(name, number, network.get(), input.get(), output));
    }
  }

  /**
   * Returns a network's outputs in the order of their words, and reports those that it cannot have.
   */
  List<Reservation> reserve(String network, Reserver.Own own) {
    List<Reservation> reserved = new ArrayList<>();
    for (Claim claim : claims) {
      if (claim.network().equals(network)) {
        fault(network, claim.words().words(), own, reserved)
            .ifPresentOrElse(
                fault -> claim.keys().error("start", fault), () -> reserved.add(claim.words()));
      }
    }
    reserved.sort(
        Comparator.comparing((Reservation each) -> each.words().area())
            .thenComparingInt(each -> each.words().word()));
    return reserved;
  }

  private static Optional<String> fault(
      String network, Region words, Reserver.Own own, List<Reservation> earlier) {
    WordRange area = own.areas().get(words.area());
    Reservation other = Reservation.find(earlier, words.area(), words.word(), words.sizeWords());
    if (own.monitor()) {
      return Optional.of(
          "network "
              + network
              + " is a monitor, which sends nothing; remove the output, or set mode = member");
    }
    if (area != null && !area.contains(words.word(), words.sizeWords())) {
      return Optional.of(
          words.range()
              + " are not all in this node's area"
              + words.area().number()
              + " on "
              + network
              + " ("
              + area
              + "); move the output there, or make the area larger");
    }
    if (other != null) {
      return Optional.of("it overlaps " + other.key() + " (" + other.words() + "); move one");
    }
    if (SlaveWrites.reachesSlaves(
        own.slaves(),
        CyclicWrite.words(words.area(), words.word(), new short[words.sizeWords()]))) {
      return Optional.of(
          "a slave of remote I/O takes its orders from "
              + words
              + ", which a scanner may not give; move the output");
    }
    return Optional.empty();
  }

  private Optional<String> network(Section keys) {
    if (networks.isEmpty()) {
      return Optional.empty();
    }
    if (!keys.has("network") && networks.size() == 1) {
      return Optional.of(networks.get(0));
    }
    keys.require("network", "there are several, so add one of " + String.join(", ", networks));
    return keys.get(
        "network",
        text -> {
          if (!networks.contains(text)) {
            throw new IllegalArgumentException("is unknown; " + Spelling.advice(text, networks));
          }
          return text;
        });
  }

  private int number(String name, Section keys) {
    Optional<Integer> number =
        keys.has("number") || keys.isMisspelt("number")
            ? keys.whole("number", 0, Window.MAX_NUMBER)
            : Optional.of(0);
    number
        .map(read -> namesByNumber.putIfAbsent(read, name))
        .ifPresent(
            other ->
                keys.error(
                    "number",
                    "window "
                        + other
                        + " has the number "
                        + number.get()
                        + " too; give each window its own, like number = 1, up to "
                        + Window.MAX_NUMBER));
    return number.orElse(0);
  }

  private Optional<Window.Output> output(Section keys) {
    Optional<Region> words = words(keys.allow(OUTPUT_KEYS), Window.MAX_OUTPUT_WORDS);
    String addWriters =
        "list the scanners that may drive these words, like writers = [192.168.1.20]";
    keys.require("writers", addWriters);
    Optional<List<Inet4Address>> writers = keys.list("writers", WindowReader::machine);
    if (writers.filter(List::isEmpty).isPresent()) {
      keys.error("writers", "writers lists nobody; " + addWriters);
    }
    for (Inet4Address writer : writers.orElse(List.of())) {
      if (!scanners.isEmpty() && !scanners.contains(writer)) {
        keys.error(
            "writers",
            "the writer "
                + writer.getHostAddress()
                + " may not connect; add it to ethernet-ip.scanners too");
      }
    }
    Window.Fallback onIdle =
        keys.choice("on-idle", Window.Fallback.values()).orElse(Window.Fallback.ZERO);
    Window.Fallback onTimeout =
        keys.choice("on-timeout", Window.Fallback.values()).orElse(Window.Fallback.ZERO);
    return words.map(
        read -> new Window.Output(read, Set.copyOf(writers.orElse(List.of())), onIdle, onTimeout));
  }

  private static Optional<Region> words(Section keys, int maxWords) {
    keys.warnOfRepeats();
    keys.require("area", "add area = 1 or area = 2");
    keys.require("start", "add the first word");
    keys.require("size", "add the number of words, from 1 to " + maxWords);
    Optional<Area> area = keys.whole("area", 1, 2).map(Area::of);
    Optional<Integer> start = keys.whole("start", 0, area.orElse(Area.TWO).sizeWords() - 1);
    Optional<Integer> size = keys.get("size", text -> sizeWords(text, maxWords));
    if (area.isEmpty() || start.isEmpty() || size.isEmpty()) {
      return Optional.empty();
    }
    Region words = new Region(area.get(), start.get(), size.get());
    if (!words.fits()) {
      keys.error("size", NetworkReader.pastTheEnd(words.range(), words.area()));
      return Optional.empty();
    }
    return Optional.of(words);
  }

  /** A scanner's software counts in bytes, so the error names the unit. */
  private static int sizeWords(String text, int maxWords) {
    long size = Literals.whole(text, Long.MIN_VALUE, Long.MAX_VALUE);
    if (size < 1 || size > maxWords) {
      throw new IllegalArgumentException(
          "is out of range; use 1 to " + maxWords + " words, of 2 bytes each");
    }
    return (int) size;
  }
}
