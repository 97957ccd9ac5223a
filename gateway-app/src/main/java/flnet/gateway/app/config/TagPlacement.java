package flnet.gateway.app.config;

import flnet.gateway.core.memory.Reservation;
import flnet.gateway.core.remoteio.SlaveWrites;
import flnet.gateway.core.slave.Allocation;
import flnet.gateway.core.slave.Hold;
import flnet.gateway.core.slave.SlaveMap;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.WordRange;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Checks each tag against its network's settings, and against the outputs before it. */
final class TagPlacement {
  /** The bits that a tag occupies, without {@code endBit}. Area 2's are numbered after area 1's. */
  private record Claim(int firstBit, int endBit, Tag tag) {}

  private final int node;
  private final boolean monitor;
  private final Map<Area, WordRange> ownAreas;
  private final SlaveMap slaves;
  private final List<Reservation> reserved;
  private final NavigableMap<Integer, Claim> outputs = new TreeMap<>();
  private final NavigableMap<Integer, Claim> startValues = new TreeMap<>();
  private boolean warnedOfMonitor;

  /**
   * Takes the settings as far as they could be read.
   *
   * @param node 0 if it is not known
   * @param ownAreas the words that this node sends; an area that could not be read is left out
   */
  TagPlacement(
      int node,
      boolean monitor,
      Map<Area, WordRange> ownAreas,
      SlaveMap slaves,
      List<Reservation> reserved) {
    this.reserved = reserved;
    this.slaves = slaves;
    this.node = node;
    this.monitor = monitor;
    this.ownAreas = ownAreas;
  }

  /** Returns whether the tag lies where a write can reach it. */
  boolean canWrite(Tag tag) {
    if (tag.address() instanceof Address.Cyclic at && tag.writeVia() == null) {
      return ownAreas.getOrDefault(at.area(), WordRange.EMPTY).contains(at.word(), tag.size())
          && SlaveWrites.whyClosed(slaves, at.area(), at.word(), tag.size()) == null
          && Reservation.find(reserved, at.area(), at.word(), tag.size()) == null;
    }
    return tag.format().type() != TagType.BOOL;
  }

  void check(Tag tag, Section keys) {
    Address.Block via = tag.writeVia();
    if (via != null) {
      checkTarget(via, keys, "write-via");
    }
    if (!tag.writable() && (via != null || tag.retain() || tag.revertAfter() != null)) {
      String key = via != null ? "write-via" : tag.retain() ? "retain" : "revert-after";
      keys.warning(key, key + " has no effect on a read-only tag; add writable = true");
    }
    if (tag.address() instanceof Address.Cyclic cyclic) {
      checkCyclic(tag, cyclic, keys);
    } else if (tag.address() instanceof Address.Block block) {
      checkTarget(block, keys, "node");
    }
  }

  private void checkTarget(Address.Block target, Section keys, String key) {
    if (!monitor && target.node() == node) {
      keys.error(key, "node " + node + " is the gateway itself; give the number of the PLC");
    }
    if (monitor && !warnedOfMonitor) {
      warnedOfMonitor = true;
      keys.warning(
          key,
          "a monitor sends no messages, so this and every other message tag or write-via is refused; use mode = member for them");
    }
  }

  private void checkCyclic(Tag tag, Address.Cyclic address, Section keys) {
    WordRange own = ownAreas.get(address.area());
    if (own == null) {
      return;
    }
    boolean inside = own.contains(address.word(), tag.size());
    SlaveMap.Use use = slaves.at(address.area(), address.word());
    boolean startValue = tag.initial() != null || tag.retain() || tag.revertAfter() != null;
    if (tag.writeVia() != null && inside) {
      keys.error(
          "write-via",
          "it lies in "
              + describe(address, own)
              + ", where a write is sent as cyclic data; remove write-via");
    } else if (tag.writeVia() == null && tag.writable() && !inside && use != null) {
      // An area that lacks the outputs of a driven slave has an error of its own.
      if (use.part() != SlaveMap.Part.OUTPUTS || !use.slave().isDriven()) {
        keys.error(
            "writable",
            "it is writable, but of slave "
                + use.slave().name()
                + " only outputs that the gateway drives can be written; remove writable");
      }
    } else if (tag.writeVia() == null && tag.writable() && !inside) {
      keys.error(
          "writable",
          "it is writable, but lies outside "
              + describe(address, own)
              + "; move it there, add write-via, or remove writable");
    } else if (startValue && !inside) {
      String key = tag.retain() ? "retain" : tag.initial() != null ? "initial" : "revert-after";
      keys.error(
          key,
          key
              + " is for outputs, and this lies outside "
              + describe(address, own)
              + "; remove "
              + key);
    } else if (!inside && own.overlaps(new WordRange(address.word(), tag.size()))) {
      keys.warning(
          "word",
          "it lies only partly in "
              + describe(address, own)
              + ", and so can never be Good; move it");
    } else if (inside && (tag.writable() || startValue)) {
      checkOutput(claim(tag, address), startValue, keys);
      checkSlaveWords(tag, address, keys);
      checkReserved(tag, address, keys);
    }
  }

  private void checkReserved(Tag tag, Address.Cyclic address, Section keys) {
    Reservation other = Reservation.find(reserved, address.area(), address.word(), tag.size());
    if (other != null) {
      keys.error(
          "word",
          "it lies in the words of "
              + other.key()
              + " ("
              + other.words()
              + "), which only a scanner sets; move the tag, or make it read-only with no start value");
    }
  }

  /** Checks an output against the words that this node sends to its slaves. */
  private void checkSlaveWords(Tag tag, Address.Cyclic address, Section keys) {
    SlaveMap.Use status =
        slaves.first(SlaveMap.Part.OUTPUT_STATUS, address.area(), address.word(), tag.size());
    SlaveMap.Use outputs =
        slaves.first(SlaveMap.Part.OUTPUTS, address.area(), address.word(), tag.size());
    if (status != null) {
      keys.error(
          "word",
          "it lies in the words that command slave "
              + status.slave().name()
              + " ("
              + status.region()
              + "), which nothing may set; move the tag, or make it read-only");
    } else if (slaves.hasSpare(
        Allocation.FIXED_OUTPUT_STATUS, address.area(), address.word(), tag.size())) {
      keys.error(
          "word",
          "a master of fixed slaves sets nothing in area 2 words 1024-2047, since they command such slaves; move the tag, or make it read-only");
    } else if (outputs != null
        && tag.revertAfter() != null
        && !Collections.disjoint(
            outputs.slave().holds(), Set.of(Hold.OUTPUTS_IN_STOP, Hold.OUTPUTS_WITHOUT_MASTER))) {
      keys.error(
          "revert-after",
          "slave "
              + outputs.slave().name()
              + " holds its outputs, so a revert may not reach it; remove revert-after, or the slave's hold");
    } else if (outputs != null && tag.initial() != null && tag.revertAfter() != null) {
      keys.error("initial", "a slave's outputs always return to 0; remove initial");
    } else if (outputs != null && (tag.initial() != null || tag.retain())) {
      String key = tag.retain() ? "retain" : "initial";
      keys.warning(
          key, key + " has no effect, since a slave's outputs always start at 0; remove it");
    } else if (outputs != null && tag.at().isEmpty()) {
      keys.warning(
          "word",
          "it lies in the outputs of slave "
              + outputs.slave().name()
              + ", so a write moves them; move the tag, or name the point with at");
    }
  }

  /**
   * Reports outputs that overlap. That is only a warning, since a word often has its bits as tags
   * of their own, but it is an error if both tags have a start value.
   */
  private void checkOutput(Claim claim, boolean startValue, Section keys) {
    Tag rival = startValue ? stake(startValues, claim) : null;
    Tag neighbour = stake(outputs, claim);
    if (rival != null) {
      keys.error(
          "word",
          "it overlaps "
              + describe(rival)
              + ", and both have initial, retain or revert-after, so the value after a start is unclear; move one, or keep those keys on one");
    } else if (neighbour != null) {
      keys.warning(
          "word",
          "it overlaps the output "
              + describe(neighbour)
              + ", so a write to one changes the other; move one, unless that is meant");
    }
  }

  /** Records the claim, or returns a tag that has some of its bits already. */
  private static @Nullable Tag stake(NavigableMap<Integer, Claim> claims, Claim claim) {
    Map.Entry<Integer, Claim> before = claims.lowerEntry(claim.endBit());
    if (before != null && before.getValue().endBit() > claim.firstBit()) {
      return before.getValue().tag();
    }
    claims.put(claim.firstBit(), claim);
    return null;
  }

  private static Claim claim(Tag tag, Address.Cyclic address) {
    int word = address.word() + (address.area() == Area.ONE ? 0 : Area.ONE.sizeWords());
    int firstBit = 16 * word + address.bit();
    int bits =
        tag.format().type() == TagType.BOOL ? Math.max(1, tag.format().count()) : 16 * tag.size();
    return new Claim(firstBit, firstBit + bits, tag);
  }

  private static String describe(Tag tag) {
    return tag.pathText() + (tag.at().isEmpty() ? "" : " (" + tag.addressText() + ")");
  }

  private static String describe(Address.Cyclic address, WordRange own) {
    return "this node's area" + address.area().number() + " (" + own + ")";
  }
}
