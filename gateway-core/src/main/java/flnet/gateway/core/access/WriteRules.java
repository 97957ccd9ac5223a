package flnet.gateway.core.access;

import flnet.gateway.core.Internal;
import flnet.gateway.core.feed.Span;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Reservation;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.remoteio.SlaveWatch;
import flnet.gateway.core.remoteio.SlaveWrites;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.slave.Slave;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.core.tag.Write;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.WordRange;

/**
 * Says who may write what on one network. An operator may write a writable tag or a slave's output,
 * an engineer may also write this node's words unless they are reserved, and in monitor mode nobody
 * may write anything.
 */
@Internal
public record WriteRules(NodeSettings settings) {
  /** The lowest role that may send a message which only reads from another node. */
  public static final Role TO_ASK = Role.OPERATOR;

  /** The lowest role that may send any other message. */
  public static final Role TO_COMMAND = Role.ENGINEER;

  private static final Permission MONITOR_MODE = Permission.nobody(TagService.MONITOR_MODE);

  public Permission forTag(Tag tag) {
    if (settings.monitor()) {
      return MONITOR_MODE;
    }
    if (tag.writable()) {
      return Permission.from(Role.OPERATOR);
    }
    Reservation reserved =
        tag.address() instanceof Address.Cyclic at
            ? settings.reservation(at.area(), at.word(), tag.size())
            : null;
    return Permission.nobody(
        reserved == null ? "The tag does not have writable = true" : reserved.whyClosed());
  }

  /** Who may write all of these words as raw memory, whatever tags lie on them. */
  public Permission forWords(Span words, Snapshot snapshot) {
    Reservation reserved = settings.reservation(words.area(), words.word(), words.sizeWords());
    if (reserved != null) {
      return Permission.nobody(reserved.whyClosed());
    }
    WordRange own = own(words.area(), snapshot);
    boolean isOwn = own.contains(words.word(), words.sizeWords());
    String closed =
        isOwn
            ? SlaveWrites.whyClosed(
                snapshot.slaves().map(), words.area(), words.word(), words.sizeWords())
            : null;
    return closed != null ? Permission.nobody(closed) : forMemory(isOwn, own, words.area());
  }

  /** Who may write a slave's outputs, point by point. */
  public Permission forOutputsOf(Slave slave) {
    if (settings.monitor()) {
      return MONITOR_MODE;
    }
    return slave.isDriven()
        ? Permission.from(SlaveWatch.TO_OPERATE)
        : Permission.nobody("The slave is only watched, so its own master sets its outputs");
  }

  /** Who may write at least one word of an area as raw memory. */
  public Permission forPartOf(Area area, Snapshot snapshot) {
    WordRange own = own(area, snapshot);
    return forMemory(own.size() > 0, own, area);
  }

  /** Who may make a write. */
  public Permission forWrite(Write write, Snapshot snapshot) {
    if (write instanceof Write.Value value) {
      return forTag(value.tag());
    }
    CyclicWrite words = ((Write.Memory) write).words();
    return forWords(new Span(words.area(), words.word(), words.values().length), snapshot);
  }

  private Permission forMemory(boolean isOwn, WordRange own, Area area) {
    if (settings.monitor()) {
      return MONITOR_MODE;
    }
    return isOwn
        ? Permission.from(Role.ENGINEER)
        : Permission.nobody(
            "This node can write only what it sends: " + own + " of area " + area.number());
  }

  /**
   * Areas that were given up after an overlap still count, so that a write is told of the overlap.
   */
  private WordRange own(Area area, Snapshot snapshot) {
    if (snapshot.self().addressOverlap()) {
      return area == Area.ONE ? settings.area1() : settings.area2();
    }
    return snapshot.self().entry().range(area);
  }
}
