package flnet.gateway.app.config;

import flnet.gateway.app.config.hocon.Value;
import flnet.gateway.app.config.plc.Entry;
import flnet.gateway.app.config.plc.Model;
import flnet.gateway.app.config.plc.Numbering;
import flnet.gateway.app.config.plc.Numbering.Unit;
import flnet.gateway.app.config.plc.Plc;
import flnet.gateway.app.config.plc.Plcs;
import flnet.gateway.app.config.text.Literals;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.app.config.text.UnreadableException;
import flnet.gateway.core.wire.Area;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the block {@code plcs} of a network. */
final class PlcReader {
  private static final List<String> KEYS = List.of("node", "model", "devices", "merge-polls");
  private static final List<String> ENTRY_KEYS =
      List.of("area", "word", "word-block", "prefix", "radix", "unit", "first", "size");
  private static final int MAX_PLCS = 1000;
  private static final int MAX_ENTRIES = 1000;
  private static final long MAX_NUMBER = 0xFFFF_FFFFL;

  private final Model model;

  /** The entries read so far, by their names. */
  private final Map<String, Entry> entries = new LinkedHashMap<>();

  private boolean failed;

  private PlcReader(Model model) {
    this.model = model;
  }

  static Plcs read(Section all) {
    List<Plc> plcs = new ArrayList<>();
    Set<String> broken = new HashSet<>();
    Map<String, String> spellings = new HashMap<>();
    checkCount(all, MAX_PLCS, "a network has at most 1,000 PLCs");
    all.block()
        .forEach(
            (name, field) -> {
              if (field.referenced() && field.value() instanceof Value.Text) {
                return;
              }
              checkName(all, name, spellings);
              all.section(name)
                  .flatMap(keys -> plc(name, keys))
                  .ifPresentOrElse(plcs::add, () -> broken.add(name));
            });
    return new Plcs(plcs, broken);
  }

  /**
   * Reports a name that cannot stand in {@code at}. {@code spellings} collects the names so far.
   */
  static void checkName(Section all, String name, Map<String, String> spellings) {
    String twin = spellings.putIfAbsent(Spelling.plain(name), name);
    if (twin != null) {
      all.error(
          name,
          Problems.quote(name)
              + " and "
              + Problems.quote(twin)
              + " differ only in case or width; rename one");
    } else if (Spelling.plain(name).contains(":")) {
      all.error(
          name,
          "the name "
              + Problems.quote(name)
              + " has a colon, which ends a PLC's name in at; remove it");
    }
    NodeIdNames.fault(name, 1).ifPresent(fault -> all.error(name, fault));
  }

  private static Optional<Plc> plc(String name, Section keys) {
    keys.allow(KEYS).warnOfRepeats();
    int node = keys.whole("node", 1, 254).orElse(0);
    Model model =
        keys.get("model", text -> Literals.choice(text, Model.CHOICES, Literals::key))
            .orElse(Model.NONE);
    boolean merges = keys.flag("merge-polls").orElse(model.mergesPolls());
    PlcReader reader = new PlcReader(model);
    keys.section("devices").ifPresent(reader::readEntries);
    List<Entry> entries = List.copyOf(reader.entries.values());
    if (!merges || entries.stream().anyMatch(entry -> entry.area() == null)) {
      keys.require("node", "add the PLC's node number, which messages are sent to");
    }
    return keys.ok() && !reader.failed
        ? Optional.of(new Plc(name, node, model, !merges, entries))
        : Optional.empty();
  }

  static void checkCount(Section keys, int max, String rule) {
    if (keys.block().size() > max) {
      throw new UnreadableException(keys.place(""), rule + "; remove some");
    }
  }

  private void readEntries(Section devices) {
    checkCount(devices, MAX_ENTRIES, "a PLC has at most 1,000 entries");
    devices
        .block()
        .forEach(
            (name, field) -> {
              Section keys = devices.section(name).orElse(null);
              Entry entry = keys == null ? null : entry(name, keys);
              if (keys != null && entry != null && agreesWithOthers(entry, keys)) {
                entries.put(name, entry);
              } else {
                failed = true;
              }
            });
  }

  private @Nullable Entry entry(String name, Section keys) {
    keys.allow(ENTRY_KEYS)
        .refuseRepeats(
            "give a second entry of one device another name and a prefix, like W2 { prefix = W, ... }");
    String device = model.device(Plc.normalized(keys.get("prefix", text -> text).orElse(name)));
    Numbering numbering = numbering(keys, device);
    long size =
        keys.get("size", text -> Literals.whole(text, 1, 16 * (MAX_NUMBER + 1)))
            .orElse(Entry.TO_THE_END);
    Area area = keys.whole("area", 1, 2).map(Area::of).orElse(null);
    Optional<Long> start = start(keys, area);
    if (start.isEmpty() || !keys.ok()) {
      return null;
    }
    Entry entry = new Entry(device, numbering, area, start.get(), size);
    if (keys.has("size") && entry.size() < size) {
      keys.warning(
          "size",
          "size runs past the end of the "
              + (area == null ? "address space" : "area")
              + ", so the entry covers only "
              + entry.span()
              + "; lower it");
    }
    if (!keys.has("prefix") && device.matches(".*\\d")) {
      keys.warning(
          "",
          "the entry's name is its prefix, so its addresses start with "
              + Problems.quote(device)
              + "; if the digit only tells two entries apart, add a prefix, like prefix = W");
    }
    return entry;
  }

  private static Optional<Long> start(Section keys, @Nullable Area area) {
    if (keys.has("word-block")) {
      if (keys.has("area") || keys.has("word")) {
        keys.error(
            "word-block",
            "word-block cannot go together with area and word; make two entries, or remove one");
      }
      return keys.get("word-block", text -> Literals.whole(text, 0, MAX_NUMBER));
    }
    if (!keys.isMisspelt("word-block")) {
      keys.require("area", "give area and word, or word-block");
      if (keys.has("area")) {
        keys.require(
            "word", "add the word of the area at which the first number lies, like word = 0");
      }
    }
    return keys.get(
        "word", text -> Literals.whole(text, 0, (area == null ? Area.TWO : area).sizeWords() - 1));
  }

  private Numbering numbering(Section keys, String device) {
    Numbering preset = model.numbering(device);
    int radix =
        keys.get("radix", text -> Literals.choice(text, List.of(10, 16), String::valueOf))
            .orElse(preset.radix());
    Unit unit =
        keys.choice("unit", new Unit[] {Unit.WORD, Unit.BIT})
            .map(
                given ->
                    given == Unit.BIT && preset.unit() == Unit.WORD_AND_BIT ? preset.unit() : given)
            .orElse(preset.unit());
    long first =
        keys.get("first", text -> Literals.whole(text, 0, MAX_NUMBER)).orElse(preset.first());
    Numbering numbering = new Numbering(radix, unit, first);
    boolean typedInDecimal =
        keys.get("first", Spelling::plain).filter(text -> text.matches("\\d+0")).isPresent();
    if (radix == 16 && typedInDecimal && first % 16 != 0) {
      keys.warning(
          "first",
          "first = "
              + first
              + " is decimal, and so means "
              + device
              + numbering.text(first)
              + "; write 0x"
              + first
              + " for "
              + device
              + first
              + ", or 0x"
              + numbering.text(first)
              + " to keep it");
    }
    return numbering;
  }

  /** Reports an entry that would make an address of its device mean two things. */
  private boolean agreesWithOthers(Entry entry, Section keys) {
    Numbering own = entry.numbering();
    entries.forEach(
        (name, other) -> {
          if (!keys.ok() || !other.device().equals(entry.device()) || other.equals(entry)) {
            return;
          }
          String both = "the entry " + Problems.quote(name) + " is for the same device, ";
          if (other.numbering().radix() != own.radix() || other.numbering().unit() != own.unit()) {
            keys.error("", both + "and has another radix or unit; give both the same");
          } else if (other.numbering().first() == own.first()) {
            keys.error(
                "first", both + "and starts at the same number; give each a first of its own");
          }
        });
    return keys.ok();
  }
}
