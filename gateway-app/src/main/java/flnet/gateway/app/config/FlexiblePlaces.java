package flnet.gateway.app.config;

import flnet.gateway.core.slave.Allocation;
import flnet.gateway.core.slave.Region;
import flnet.gateway.core.slave.Slave;
import flnet.gateway.core.slave.SlaveType;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.WordRange;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works out the addresses that a flexible slave's block leaves open. Each slave follows the
 * flexible slave before it, and passes over the words of earlier slaves. No later slave is looked
 * at, so one that is added at the end moves no other.
 */
final class FlexiblePlaces {
  /** The network's key for the words that slaves may be given to send. */
  static final String GRANT = "remote-io-inputs";

  static final List<String> KEYS =
      List.of("input-data", "input-status", "output-data", "output-status");

  private final Section network;
  private final @Nullable Region granted;
  private int nextInput;
  private int nextOutput;
  private final int firstOutput;

  /**
   * The key that would fix the first place which follows from this node's area 2. It is null until
   * a slave has words there, and empty if the file has given the first of those.
   */
  private @Nullable String anchor;

  FlexiblePlaces(Section network, WordRange ownArea2) {
    this.network = network;
    granted = network.section(GRANT).map(FlexiblePlaces::grant).orElse(null);
    nextInput = granted == null ? 0 : granted.word();
    firstOutput = firstOutputIn(ownArea2);
    nextOutput = firstOutput;
  }

  /**
   * Returns the advice that keeps every slave in its place if this node's area 2 becomes this one.
   * It is empty if none would move.
   */
  String adviceToStay(WordRange newArea2) {
    return anchor == null || anchor.isEmpty() || firstOutputIn(newArea2) == firstOutput
        ? ""
        : ", and so that no slave moves, add " + anchor;
  }

  /**
   * An area that reaches the words from which fixed slaves take orders has its slaves behind those.
   */
  private static int firstOutputIn(WordRange area2) {
    Region zone = Allocation.FIXED_OUTPUT_STATUS;
    return area2.size() > 0 && area2.end() <= zone.word()
        ? area2.start()
        : Math.max(area2.start(), zone.end());
  }

  /** Returns where a slave's words lie, or null once that has been reported as impossible. */
  @Nullable Allocation allocate(
      int node, SlaveType type, boolean watched, Section keys, Collection<Slave> earlier) {
    int inputWords = SlaveType.wordsFor(type.inputs());
    int outputWords = SlaveType.wordsFor(type.outputs());
    Region inputs = given(keys, "input-data", inputWords);
    Region inputStatus = given(keys, "input-status", type.statusWords());
    Region outputs = given(keys, "output-data", outputWords);
    Region outputStatus = given(keys, "output-status", type.statusWords());
    List<Region> taken = new ArrayList<>();
    earlier.forEach(slave -> taken.addAll(slave.allocation().regions()));
    if (!keys.ok()) {
      return null;
    }
    if (inputStatus == null && (inputs == null || inputWords == 0)) {
      if (watched) {
        keys.require(
            "input-status",
            "its own master has chosen the addresses, so copy the block that flnet-gateway scan prints");
        return null;
      }
      Region both = inGrant(inputWords + type.statusWords(), taken, keys);
      if (both == null) {
        return null;
      }
      inputs = inputWords == 0 ? Region.NONE : new Region(both.area(), both.word(), inputWords);
      inputStatus = new Region(both.area(), both.word() + inputWords, type.statusWords());
    }
    inputStatus =
        inputStatus == null
            ? behind(Objects.requireNonNull(inputs), type.statusWords())
            : inputStatus;
    inputs = inputs == null ? behind(inputStatus, inputWords) : inputs;
    if (inputWords > 0
        && inputs.area() == inputStatus.area()
        && inputs.end() != inputStatus.word()
        && inputStatus.end() != inputs.word()) {
      keys.error(
          "input-status",
          "a node sends one run of words in each area, so input-status must lie next to input-data; leave one of them out, and it follows the other");
    }
    Allocation allocation =
        watched
            ? new Allocation(
                node,
                true,
                inputs,
                inputStatus,
                Objects.requireNonNullElse(outputs, Region.NONE),
                Objects.requireNonNullElse(outputStatus, Region.NONE))
            : withOutputs(
                new Allocation(node, true, inputs, inputStatus, Region.NONE, Region.NONE),
                type,
                outputs,
                outputStatus,
                taken);
    allocation.regions().stream()
        .filter(region -> !region.fits())
        .findFirst()
        .ifPresent(
            region ->
                keys.error(
                    "node",
                    "the slave would take "
                        + region
                        + ", past the area's end; give it lower addresses"));
    return keys.ok() ? allocation : null;
  }

  /**
   * The status comes first, so that a tag which was at the start of the area is an error, and
   * drives no output.
   */
  private Allocation withOutputs(
      Allocation slave,
      SlaveType type,
      @Nullable Region outputs,
      @Nullable Region status,
      List<Region> taken) {
    List<Region> given =
        Stream.of(outputs, status)
            .filter(Objects::nonNull)
            .filter(region -> region.area() == Area.TWO)
            .toList();
    if (!given.isEmpty()) {
      nextOutput = Region.hull(Area.TWO, given).end();
      anchor = Objects.requireNonNullElse(anchor, "");
    }
    Region placedStatus = status == null ? nextOutput(type.statusWords(), taken) : status;
    Region placedOutputs =
        outputs == null ? nextOutput(SlaveType.wordsFor(type.outputs()), taken) : outputs;
    if (anchor == null && (status == null || outputs == null)) {
      anchor =
          (status == null ? "output-status" : "output-data")
              + " { area = 2, word = "
              + (status == null ? placedStatus : placedOutputs).word()
              + " } to the slave with node "
              + slave.node();
    }
    return new Allocation(
        slave.node(), true, slave.inputs(), slave.inputStatus(), placedOutputs, placedStatus);
  }

  private Region nextOutput(int sizeWords, List<Region> taken) {
    Region free = firstFree(new Region(Area.TWO, nextOutput, sizeWords), taken);
    nextOutput = Math.min(free.end(), Area.TWO.sizeWords());
    return free;
  }

  private @Nullable Region inGrant(int sizeWords, List<Region> taken, Section keys) {
    if (granted == null) {
      if (!network.has(GRANT) && !network.isMisspelt(GRANT)) {
        keys.error(
            "mode",
            "a flexible slave needs "
                + sizeWords
                + " words to send; add words that no node uses to the network's block, like "
                + GRANT
                + " { area = 2, start = 4096, size = "
                + Math.max(256, sizeWords)
                + " }");
      }
      return null;
    }
    Region free = firstFree(new Region(granted.area(), nextInput, sizeWords), taken);
    if (free.end() > granted.end()) {
      keys.error(
          "mode",
          "the slave needs "
              + sizeWords
              + " words to send, and "
              + GRANT
              + " has no room for them; raise its size to at least "
              + (free.end() - granted.word()));
      return null;
    }
    nextInput = free.end();
    return free;
  }

  private static Region firstFree(Region wanted, List<Region> taken) {
    Region free = wanted;
    for (Region other : taken.stream().sorted(Comparator.comparingInt(Region::word)).toList()) {
      free = free.overlaps(other) ? behind(other, free.sizeWords()) : free;
    }
    return free;
  }

  private static Region behind(Region before, int sizeWords) {
    return sizeWords == 0 ? Region.NONE : new Region(before.area(), before.end(), sizeWords);
  }

  /**
   * Reads one place. It is {@link Region#NONE} if there are no words to place, and null if it is
   * left open or wrong.
   */
  private static @Nullable Region given(Section slave, String key, int sizeWords) {
    if (sizeWords == 0) {
      slave.refuse("places points that the slave does not have; remove it", key);
      return Region.NONE;
    }
    Section keys = slave.section(key).orElse(null);
    if (keys == null) {
      return null;
    }
    keys.allow(List.of("area", "word")).warnOfRepeats();
    Region start = start(keys, "word");
    if (start == null) {
      slave.fail();
      return null;
    }
    return new Region(start.area(), start.word(), sizeWords);
  }

  private static @Nullable Region grant(Section keys) {
    keys.allow(List.of("area", "start", "size")).warnOfRepeats();
    keys.require("size", "add the number of words that flexible slaves may send");
    Region start = start(keys, "start");
    int most = start == null ? Area.TWO.sizeWords() : start.area().sizeWords() - start.word();
    int size = keys.whole("size", 1, most).orElse(0);
    return start == null || !keys.ok() ? null : new Region(start.area(), start.word(), size);
  }

  private static @Nullable Region start(Section keys, String wordKey) {
    keys.require("area", "add area = 1 or area = 2");
    keys.require(wordKey, "add the address of the first word");
    Area area = keys.whole("area", 1, 2).map(Area::of).orElse(Area.TWO);
    int word = keys.whole(wordKey, 0, area.sizeWords() - 1).orElse(0);
    return keys.ok() ? new Region(area, word, 0) : null;
  }
}
