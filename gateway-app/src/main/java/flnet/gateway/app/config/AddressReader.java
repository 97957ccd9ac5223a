package flnet.gateway.app.config;

import flnet.gateway.app.config.hocon.Field;
import flnet.gateway.app.config.plc.At;
import flnet.gateway.app.config.plc.Location;
import flnet.gateway.app.config.plc.Plcs;
import flnet.gateway.app.config.text.Literals;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Address.Space;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.wire.Area;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads the keys that say where one tag lies, in the ring's form or in a PLC's. */
final class AddressReader {
  private static final int MAX_POLL_MILLIS = 86_400_000;

  private static final Map<String, String> REPLACED_BY_AT = Map.of("word", "at", "node", "at");

  private final Section keys;
  private final Plcs plcs;

  /** Where {@code at} lies; null until it has been read, and for a tag that has none. */
  private @Nullable Location location;

  AddressReader(Section keys, Plcs plcs) {
    this.keys = keys;
    this.plcs = plcs;
  }

  /** Returns the address, or null after an error. It is called before the other methods. */
  @Nullable Address read() {
    return hasAt() ? plcAddress() : ringAddress();
  }

  /** Returns the address in the PLC's form; empty if the tag has none. */
  String at() {
    return location == null ? "" : location.at();
  }

  /** Returns the type of a tag that names none; null if an error leaves it unknown. */
  @Nullable TagType impliedType() {
    if (hasAt()) {
      return location == null ? null : location.type();
    }
    return keys.has("bit") ? TagType.BOOL : TagType.UINT16;
  }

  /** Returns whether a value of this format can lie at the address, and reports why not. */
  boolean fits(Address address, Format format) {
    if (location != null) {
      String at = location.at();
      location
          .fault(format)
          .ifPresent(fault -> keys.error("at", "at " + Problems.quote(at) + " " + fault));
      location
          .doubt()
          .filter(doubt -> !keys.has("type"))
          .ifPresent(doubt -> keys.warning("at", "at " + Problems.quote(at) + " " + doubt));
      return keys.ok();
    }
    long size = format.sizeAt(address);
    if (address instanceof Address.Cyclic cyclic
        && cyclic.word() + size > cyclic.area().sizeWords()) {
      keys.error(
          "word",
          "it takes "
              + size
              + " words from word "
              + cyclic.word()
              + ", but area "
              + cyclic.area().number()
              + " ends at word "
              + (cyclic.area().sizeWords() - 1)
              + "; use a lower word or a smaller type");
    }
    return keys.ok();
  }

  /**
   * Beside an address of another form, a key {@code at} that a substitution uses is the user's own.
   */
  boolean hasAt() {
    Field at = keys.block().get("at");
    return at != null && !(at.referenced() && (keys.has("area") || keys.has("node")));
  }

  private @Nullable Address plcAddress() {
    keys.standIns(REPLACED_BY_AT);
    keys.refuse(
        "cannot go together with at, which gives the whole address; remove one",
        "area",
        "word",
        "bit",
        "node",
        "word-block",
        "byte-block");
    location = keys.get("at", this::locate).flatMap(Function.identity()).orElse(null);
    if (location == null) {
      return null;
    }
    keys.explain(location::bothForms);
    if (location.address() instanceof Address.Block block) {
      return polled(block);
    }
    keys.refuse(
        "is for addresses that are reached by messages, and this one is cyclic data; remove it",
        "poll");
    return location.address();
  }

  /** Finds an address; empty if its PLC's block has errors, which have been reported. */
  private Optional<Location> locate(String text) {
    At at = At.parse(text);
    return plcs.isBroken(at.plc()) ? Optional.empty() : Optional.of(plcs.locate(at));
  }

  /** Adds to a message tag's address how it is polled. */
  private Address.@Nullable Block polled(Address.@Nullable Block at) {
    int millis =
        keys.get("poll", text -> Literals.millis(text, MAX_POLL_MILLIS))
            .orElse(Address.Block.DEFAULT_POLL_MILLIS);
    return at == null
        ? null
        : new Address.Block(
            at.node(), at.space(), at.address(), at.bit(), millis, plcs.isPolledAlone(at.node()));
  }

  private @Nullable Address ringAddress() {
    if (!keys.has("area") && !keys.has("node")) {
      if (keys.ok()) {
        keys.error(
            "area",
            "area or node is missing; give area and word, or node and word-block, or the PLC's address as at");
      }
      return null;
    }
    if (keys.has("area") && keys.has("node")) {
      keys.error(
          "node",
          "area and node cannot go together; remove node, since an address in common memory is the same for every node");
      return null;
    }
    int bit = keys.whole("bit", 0, keys.has("byte-block") ? 7 : 15).orElse(0);
    if (keys.has("node")) {
      keys.refuse("is for tags with area; give the address as word-block or byte-block", "word");
      return polled(block(keys, bit));
    }
    keys.refuse("is for tags with node; remove it", "word-block", "byte-block", "poll");
    keys.require("word", "add the word's address in the area, like word = 16");
    Optional<Area> area = keys.whole("area", 1, 2).map(Area::of);
    Optional<Integer> word = keys.whole("word", 0, area.orElse(Area.TWO).sizeWords() - 1);
    return area.isPresent() && word.isPresent()
        ? new Address.Cyclic(area.get(), word.get(), bit)
        : null;
  }

  /**
   * Reads the keys {@code node} and {@code word-block} or {@code byte-block}; null after an error.
   */
  static Address.@Nullable Block block(Section keys, int bit) {
    Space space = keys.has("byte-block") ? Space.BYTE_BLOCK : Space.WORD_BLOCK;
    String key = Literals.key(space);
    if (keys.has("word-block") && keys.has("byte-block")) {
      keys.error(key, "word-block and byte-block cannot go together; remove one");
    } else if (keys.ok()) {
      keys.require(key, "add the address in the node's memory, as word-block or byte-block");
    }
    keys.require("node", "add the number of the node to write to");
    Optional<Integer> node = keys.whole("node", 1, 254);
    Optional<Long> address = keys.get(key, text -> Literals.whole(text, 0, 0xFFFF_FFFFL));
    return node.isPresent() && address.isPresent() && keys.ok()
        ? new Address.Block(
            node.get(), space, address.get(), bit, Address.Block.DEFAULT_POLL_MILLIS)
        : null;
  }
}
