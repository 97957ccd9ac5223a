package flnet.gateway.app.config.plc;

import flnet.gateway.app.config.plc.Location.Kind;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.wire.Area;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One block under {@code plcs}, which turns that PLC's addresses into the ring's. */
@Internal
public final class Plc {
  /** Matches a group of bit devices that is read as a number, such as K4M0. */
  private static final Pattern GROUP = Pattern.compile("K[1-8]([A-Z].*)");

  private final String name;
  private final int node;
  private final Model model;
  private final boolean polledAlone;

  /** Each device's entries, by their first number. */
  private final Map<String, NavigableMap<Long, Entry>> entries = new TreeMap<>();

  /** Every prefix of the model and the entries, the longest first. */
  private final List<String> prefixes;

  /**
   * Makes a PLC.
   *
   * @param node its node number, or 0 if the configuration gives none
   * @param own the entries in the configuration. Those of one device have the same radix and unit.
   */
  public Plc(String name, int node, Model model, boolean polledAlone, List<Entry> own) {
    this.name = name;
    this.node = node;
    this.model = model;
    this.polledAlone = polledAlone;
    own.forEach(this::add);
    model.presets().stream()
        .filter(preset -> !entries.containsKey(preset.device()))
        .forEach(this::add);
    prefixes =
        Stream.concat(model.prefixes(), entries.keySet().stream())
            .distinct()
            .sorted(Comparator.comparingInt(String::length).reversed())
            .toList();
  }

  /** Returns an address or a prefix in capitals and half width, with no spaces. */
  public static String normalized(String address) {
    return Spelling.withoutSpaces(Spelling.plain(address)).toUpperCase(Locale.ROOT);
  }

  String name() {
    return name;
  }

  /** Returns whether this is the PLC at that node, and each of its tags must be read by itself. */
  boolean isPolledAloneAt(int number) {
    return polledAlone && isAt(number);
  }

  /**
   * Returns whether the text, which is {@link #normalized}, is the prefix of one of this PLC's
   * devices.
   */
  public boolean isPrefix(String text) {
    return prefixes.contains(text);
  }

  /** Finds a {@link #normalized} address, or throws {@link AddressException}. */
  public Location locate(String address) {
    String prefix = prefixOf(address);
    NavigableMap<Long, Entry> runs = prefix == null ? null : entries.get(model.device(prefix));
    if (prefix == null || runs == null) {
      throw unknownDevice(address);
    }
    Entry lowest = runs.firstEntry().getValue();
    Numbering numbering = lowest.numbering();
    String digits = address.substring(prefix.length());
    char next = digits.isEmpty() ? '0' : digits.charAt(0);
    // A further letter makes it another device, as BL0 is no address of B.
    if (next != '.'
        && Character.digit(next, numbering.radix()) < 0
        && !isYaskawaBit(prefix, digits)) {
      throw unknownDevice(address);
    }
    String letter = typeLetter(prefix, lowest.device());
    DeviceNumber number =
        letter.equals("B")
            ? DeviceNumber.endingInBit(digits, numbering.radix(), 1, 16)
            : DeviceNumber.parse(digits, numbering, model);
    Map.Entry<Long, Entry> run = runs.floorEntry(number.number());
    if (run == null || number.number() - run.getKey() >= run.getValue().size()) {
      throw AddressException.uncovered(
          "is in no entry of "
              + name
              + ", which has "
              + spans(runs.values())
              + "; correct the address, or the entry's first and size");
    }
    TagType type =
        switch (letter) {
          case "W" -> TagType.INT16;
          case "L" -> TagType.INT32;
          case "F" -> TagType.FLOAT32;
          default -> TagType.UINT16;
        };
    return location(
        address, run.getValue(), number, number.kind() == Kind.WORD ? type : TagType.BOOL);
  }

  /**
   * Returns this PLC's address of a word of common memory, or of one of its bits; empty if it has
   * none.
   */
  Optional<Location> addressOf(Area area, int word, OptionalInt bit) {
    Address wanted = new Address.Cyclic(area, word, bit.orElse(0));
    return entries.values().stream()
        .flatMap(runs -> runs.values().stream())
        .flatMap(entry -> entry.spellings(area, word, bit, model))
        .flatMap(this::located)
        .filter(location -> location.address().equals(wanted))
        .findFirst();
  }

  boolean isAt(int number) {
    return node == number;
  }

  /** Reads an address back, since one such as SB1 may name another device than it was spelt for. */
  private Stream<Location> located(String address) {
    try {
      return Stream.of(locate(address));
    } catch (AddressException e) {
      return Stream.empty();
    }
  }

  private @Nullable String prefixOf(String address) {
    for (String prefix : prefixes) {
      if (address.startsWith(prefix)) {
        return prefix;
      }
    }
    return null;
  }

  /** Returns whether the address is one such as MBF, whose only digit is the bit of word 0. */
  private boolean isYaskawaBit(String prefix, String digits) {
    return model == Model.YASKAWA_MP && prefix.equals("MB") && digits.matches("\\p{XDigit}");
  }

  private String typeLetter(String prefix, String device) {
    if (!model.hasTypeLetter(device)) {
      return "";
    }
    if (prefix.equals(device)) {
      throw AddressException.wrong(
          "has no B, W, L or F after its first letter; write it like " + device + "W00100");
    }
    return prefix.substring(device.length());
  }

  private Location location(String address, Entry entry, DeviceNumber number, TagType type) {
    int bitsEach = 16 / entry.numbering().perWord();
    long bits = (number.number() - entry.first()) * bitsEach + number.bit();
    long word = entry.start() + bits / 16;
    int bit = (int) (bits % 16);
    Area area = entry.area();
    if (area == null && node == 0) {
      throw AddressException.wrong(
          "is reached by messages, and the PLC has no node number; add node to plcs." + name);
    }
    Address place =
        area == null
            ? new Address.Block(
                node, Address.Space.WORD_BLOCK, word, bit, Address.Block.DEFAULT_POLL_MILLIS)
            : new Address.Cyclic(area, (int) word, bit);
    return new Location(
        name + ":" + address,
        place,
        number.kind(),
        type,
        entry::span,
        entry.size() * bitsEach - bits,
        model);
  }

  private AddressException unknownDevice(String address) {
    Matcher group = GROUP.matcher(address);
    if (group.matches()) {
      String inner = group.group(1);
      String advice =
          "is a group of bits, which no tag can be; give the first bit, "
              + Problems.quote(inner)
              + ", with a number type or with count";
      return entries.keySet().stream()
              .anyMatch(device -> !device.isEmpty() && inner.startsWith(device))
          ? AddressException.wrong(advice)
          : AddressException.uncovered(advice);
    }
    String known =
        entries.isEmpty()
            ? "none"
            : spans(entries.values().stream().flatMap(runs -> runs.values().stream()).toList());
    return AddressException.uncovered(
        "is in no entry of "
            + name
            + ", which has "
            + known
            + "; correct the address, or add its device to plcs."
            + name
            + ".devices");
  }

  private static String spans(Collection<Entry> runs) {
    return runs.stream()
        .limit(8)
        .map(Entry::span)
        .collect(Collectors.joining(", ", "", runs.size() > 8 ? " and more" : ""));
  }

  /** Adds an entry. Each entry ends where the next one of its device begins. */
  private void add(Entry entry) {
    NavigableMap<Long, Entry> runs =
        entries.computeIfAbsent(entry.device(), device -> new TreeMap<>());
    Map.Entry<Long, Entry> below = runs.lowerEntry(entry.first());
    if (below != null) {
      runs.put(below.getKey(), below.getValue().endingBefore(entry.first()));
    }
    Long above = runs.higherKey(entry.first());
    runs.put(entry.first(), above == null ? entry : entry.endingBefore(above));
  }
}
