package flnet.gateway.core.ring;

import flnet.gateway.core.EventSink;
import flnet.gateway.core.FlnetException;
import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.memory.CommonMemory;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.message.Device;
import flnet.gateway.core.remoteio.DeviceLevel;
import flnet.gateway.core.remoteio.Master;
import flnet.gateway.core.remoteio.RingAccess;
import flnet.gateway.core.remoteio.SlaveDevice;
import flnet.gateway.core.remoteio.SlaveRole;
import flnet.gateway.core.slave.Allocation;
import flnet.gateway.core.slave.Solicitation;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.table.NodeState;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.ParameterChange;
import flnet.gateway.core.wire.Port;
import flnet.gateway.core.wire.WordRange;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * This node as its device level sees it. It also keeps the solicitations that any master has sent.
 */
final class RemoteIoHost implements RingAccess {
  /** The solicitations are published at most this often, since each time copies them all. */
  private static final long PUBLISH_NANOS = 500 * NodeClock.NANOS_PER_MILLI;

  private final OwnNode own;
  private final Members members;
  private final Participation participation;
  private final Sender sender;
  private final CommonMemory memory;
  private final NodeClock clock;
  private final EventSink events;
  private final Map<Integer, Solicitation> latest = new TreeMap<>();
  private boolean unpublished;
  private long publishAtNanos;

  RemoteIoHost(
      OwnNode own,
      Members members,
      Participation participation,
      Sender sender,
      CommonMemory memory,
      NodeClock clock,
      EventSink events) {
    this.own = own;
    this.members = members;
    this.participation = participation;
    this.sender = sender;
    this.memory = memory;
    this.clock = clock;
    this.events = events;
  }

  /**
   * Returns the part that a node with this device, which may be null, plays at the device level.
   */
  DeviceLevel roleFor(@Nullable Device device) {
    if (device instanceof SlaveDevice slave) {
      return new SlaveRole(slave, this);
    }
    return own.settings.isMaster() ? new Master(own.slaves, this) : DeviceLevel.NONE;
  }

  /** Takes another node's solicitation, and returns false if it names no slave. */
  boolean receive(Frame frame, long nowNanos) {
    List<Solicitation> entries = Solicitation.decode(frame, clock.epochMillis());
    for (Solicitation entry : entries) {
      note(entry);
      own.deviceLevel.solicited(entry, nowNanos);
    }
    return !entries.isEmpty();
  }

  void publish(long nowNanos) {
    if (unpublished && nowNanos >= publishAtNanos) {
      unpublished = false;
      publishAtNanos = nowNanos + PUBLISH_NANOS;
      memory.setSolicitations(List.copyOf(latest.values()));
    }
  }

  @Override
  public NodeEntry own() {
    return own.entry();
  }

  @Override
  public NodeState state() {
    return own.state();
  }

  @Override
  public boolean hearsRing() {
    return own.inRing() && !memory.isSilent(clock.nanos());
  }

  @Override
  public List<NodeEntry> members() {
    return members.listedRows();
  }

  @Override
  public void force(List<CyclicWrite> words, String why) {
    own.outputs.cancel(words, FlnetException.Reason.REFUSED, why);
    own.preset(words);
  }

  @Override
  public void solicit(List<Allocation> slaves) {
    List<Solicitation> entries = new ArrayList<>();
    for (Allocation slave : slaves) {
      entries.add(new Solicitation(own.node, slave, clock.epochMillis()));
    }
    sender.send(Port.JOIN, sender.frames.solicitation(Solicitation.encode(entries)));
    entries.forEach(this::note);
  }

  @Override
  public void joinWith(WordRange area1, WordRange area2) {
    participation.changeAreas(new ParameterChange(true, area1, area2, false, ""), clock.nanos());
  }

  @Override
  public void report(String fault) {
    events.offer(new NetworkEvent.Fault(NetworkEvent.Fault.Kind.REMOTE_IO, fault));
  }

  private void note(Solicitation entry) {
    latest.put(entry.allocation().node(), entry);
    unpublished = true;
  }
}
