package flnet.gateway.app.config.plc;

import flnet.gateway.app.config.plc.Numbering.Unit;
import flnet.gateway.core.Internal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A family of PLCs: how its tools write addresses, and the word-block bases that its manual gives.
 */
@Internal
public enum Model {
  /** The PLC has no {@code model}, so its entries say everything. */
  NONE,
  MITSUBISHI_Q(Devices.MITSUBISHI),
  MITSUBISHI_IQ_R(Devices.MITSUBISHI),
  OMRON_CS(Devices.OMRON),
  OMRON_CJ(Devices.OMRON),
  YOKOGAWA_FA_M3(new Devices("D B R W", 10, Unit.WORD, 1), new Devices("I E L M", 10, Unit.BIT, 1)),
  YASKAWA_MP(new Devices("M", 10, Unit.WORD, 0), new Devices("I O", 16, Unit.WORD, 0)),
  JTEKT_TOYOPUC(
      new Devices("D R B S N U", 16, Unit.WORD, 0),
      new Devices("L M K X Y EL EM GM", 16, Unit.BIT, 0)),
  KEYENCE_KV(
      new Devices("DM EM FM ZF", 10, Unit.WORD, 0),
      new Devices("W", 16, Unit.WORD, 0),
      new Devices("B", 16, Unit.BIT, 0),
      new Devices("R MR LR", 10, Unit.WORD_AND_BIT, 0)),
  MITSUBISHI_FR_E700;

  /** The values that the key {@code model} takes. */
  public static final List<Model> CHOICES =
      Arrays.stream(values()).filter(model -> model != NONE).toList();

  /** Each device of an FA-M3 has this many word-block addresses before the next device's begin. */
  private static final long YOKOGAWA_DEVICE_WORDS = 0x0100_0000;

  private static final Set<String> ALL_PREFIXES =
      CHOICES.stream().flatMap(Model::prefixes).collect(Collectors.toUnmodifiableSet());
  private static final Pattern YASKAWA_TYPED = Pattern.compile("[MIO][BWLF]");
  private static final Pattern TOYOPUC_PROGRAM = Pattern.compile("^P\\d-");

  /** Devices that are numbered alike. Spaces separate their prefixes. */
  private record Devices(String prefixes, int radix, Unit unit, int first) {
    static final Devices[] MITSUBISHI = {
      new Devices("D R SD ZR", 10, Unit.WORD, 0),
      new Devices("W SW", 16, Unit.WORD, 0),
      new Devices("M L F SM", 10, Unit.BIT, 0),
      new Devices("B SB X Y", 16, Unit.BIT, 0)
    };
    static final Devices[] OMRON = {new Devices("CIO W H A D", 10, Unit.WORD, 0)};
  }

  @SuppressWarnings("ImmutableEnumChecker") // Only the constructor changes it.
  private final Map<String, Numbering> numberings = new HashMap<>();

  Model(Devices... all) {
    for (Devices devices : all) {
      for (String prefix : devices.prefixes().split(" ", -1)) {
        numberings.put(prefix, new Numbering(devices.radix(), devices.unit(), devices.first()));
      }
    }
  }

  /**
   * Returns the device that a prefix names, which is the prefix itself unless the device has
   * several.
   */
  public String device(String prefix) {
    if (isOmron()) {
      return prefix.isEmpty() ? "CIO" : prefix.equals("DM") ? "D" : prefix;
    }
    return this == YASKAWA_MP && YASKAWA_TYPED.matcher(prefix).matches()
        ? prefix.substring(0, 1)
        : prefix;
  }

  /** Returns how a device is numbered unless its entry says otherwise. */
  public Numbering numbering(String device) {
    String kind = this == JTEKT_TOYOPUC ? TOYOPUC_PROGRAM.matcher(device).replaceFirst("") : device;
    return numberings.getOrDefault(kind, Numbering.PLAIN);
  }

  /**
   * Returns whether neighbouring tags may be read in one request unless the PLC's block says
   * otherwise.
   */
  public boolean mergesPolls() {
    return this != MITSUBISHI_FR_E700;
  }

  /** Returns whether some model has a device with this prefix. */
  public static boolean isPrefixOfAny(String text) {
    return ALL_PREFIXES.contains(text);
  }

  /** Returns every prefix that the model knows, whether or not it has a base. */
  Stream<String> prefixes() {
    Stream<String> devices = numberings.keySet().stream();
    if (this == YASKAWA_MP) {
      return devices.flatMap(device -> Stream.of("", "B", "W", "L", "F").map(device::concat));
    }
    return isOmron() ? Stream.concat(devices, Stream.of("", "DM")) : devices;
  }

  /** Returns the entries that hold for each device which the configuration gives no entry. */
  List<Entry> presets() {
    return switch (this) {
      case YOKOGAWA_FA_M3 ->
          List.of(
              yokogawa("B", 0x02),
              yokogawa("D", 0x04),
              yokogawa("E", 0x05),
              yokogawa("I", 0x09),
              yokogawa("M", 0x0D),
              yokogawa("R", 0x12));
      case YASKAWA_MP -> List.of(new Entry("M", numbering("M"), null, 0, Entry.TO_THE_END));
      default -> List.of();
    };
  }

  /** Returns whether the bit after a dot must have two decimal digits. */
  boolean isOmron() {
    return this == OMRON_CS || this == OMRON_CJ;
  }

  /** Returns whether the maker's tools write the bit after a dot as one hexadecimal digit. */
  boolean writesBitsInHex() {
    return this == MITSUBISHI_Q || this == MITSUBISHI_IQ_R || this == JTEKT_TOYOPUC;
  }

  /** Returns whether the letter after this device's own gives the type, as the W of MW100 does. */
  boolean hasTypeLetter(String device) {
    return this == YASKAWA_MP && numberings.containsKey(device);
  }

  private Entry yokogawa(String device, int place) {
    Numbering numbering = numbering(device);
    return new Entry(
        device,
        numbering,
        null,
        place * YOKOGAWA_DEVICE_WORDS,
        YOKOGAWA_DEVICE_WORDS * numbering.perWord());
  }
}
