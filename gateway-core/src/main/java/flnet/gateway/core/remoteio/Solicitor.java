package flnet.gateway.core.remoteio;

import flnet.gateway.core.NodeClock;
import flnet.gateway.core.slave.Allocation;
import flnet.gateway.core.slave.Diagnosis;
import flnet.gateway.core.slave.Slave;
import flnet.gateway.core.slave.Solicitation;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.wire.Frame;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Solicits a master's flexible slaves (JEM 1480, V3-072 to V3-076). A solicitation can capture an
 * idle slave or move a running one, so it leaves out each slave that another master has, and each
 * whose words another node sends.
 *
 * <p>Every slave is named once after a start, even if it is in the ring already. Its header does
 * not show where it reads its outputs, and an earlier configuration may have put them elsewhere.
 */
final class Solicitor {
  private static final long MILLI = NodeClock.NANOS_PER_MILLI;

  /** With no ring, the frames follow each other at this interval. */
  private static final long FRAME_GAP_NANOS = 5 * MILLI;

  /**
   * In a ring, V3-073 asks for more than 7200 ms. That is assumed to hold between any two frames.
   */
  private static final long RING_GAP_NANOS = 7210 * MILLI;

  /** While nothing is to be sent, the slaves are looked over at this interval. */
  private static final long LOOK_NANOS = 100 * MILLI;

  private final RingAccess ring;
  private final List<List<DrivenSlave>> frames = new ArrayList<>();

  /** By a slave's number, the other master that solicits it, and until when that counts. */
  private final int[] rivals = new int[Frame.EVERYONE];

  private final long[] rivalUntilNanos = new long[Frame.EVERYONE];

  /** The slaves that have been reported as left out, and have not been named since. */
  private final BitSet reported = new BitSet();

  private int next;
  private long lookAtNanos;
  private long burstAtNanos = NodeClock.NEVER;

  /**
   * Whether the latest attempt to form a ring found nobody, so that nobody need have heard its
   * frames.
   */
  private boolean wasAlone;

  /**
   * A master that has joined a running ring names no absent slave before this time, by which it has
   * heard whether another master solicits it.
   */
  private long listensUntilNanos = NodeClock.NEVER;

  Solicitor(List<DrivenSlave> slaves, RingAccess ring) {
    this.ring = ring;
    List<DrivenSlave> flexible =
        slaves.stream().filter(each -> each.slave.allocation().flexible()).toList();
    for (int from = 0; from < flexible.size(); from += Solicitation.MAX_PER_FRAME) {
      frames.add(
          flexible.subList(from, Math.min(flexible.size(), from + Solicitation.MAX_PER_FRAME)));
    }
  }

  void heard(Solicitation entry, long nowNanos) {
    rivals[entry.allocation().node()] = entry.master();
    rivalUntilNanos[entry.allocation().node()] = nowNanos + Solicitation.LASTS_MILLIS * MILLI;
  }

  /** Begins to send every frame if no ring runs. */
  void formingEnded(boolean alone, long nowNanos) {
    wasAlone = alone;
    listensUntilNanos = nowNanos;
    next = 0;
    burstAtNanos = alone && !frames.isEmpty() ? nowNanos : NodeClock.NEVER;
  }

  long dueNanos() {
    return burstAtNanos;
  }

  void continueBurst(long nowNanos) {
    send(nameable(frames.get(next), nowNanos), nowNanos);
    next = (next + 1) % frames.size();

    burstAtNanos = next == 0 ? NodeClock.NEVER : nowNanos + FRAME_GAP_NANOS;
  }

  /** Sends the next frame that has a missing slave, if one is due, and returns whether it did. */
  boolean inTurn(long nowNanos) {
    if (wasAlone) {
      wasAlone = false;
      lookAtNanos = 0;
      listensUntilNanos = NodeClock.NEVER;
      frames.forEach(frame -> frame.forEach(each -> each.named = false));
    }
    if (nowNanos < lookAtNanos) {
      return false;
    }
    lookAtNanos = nowNanos + LOOK_NANOS;
    listensUntilNanos = Math.min(listensUntilNanos, nowNanos + RING_GAP_NANOS + LOOK_NANOS);
    boolean sent = false;
    for (int i = 0; i < frames.size() && !sent; i++) {
      List<DrivenSlave> frame = frames.get(next);
      next = (next + 1) % frames.size();
      List<DrivenSlave> slaves = hasMissing(frame) ? nameable(frame, nowNanos) : List.of();
      sent = hasMissing(slaves) && send(slaves, nowNanos);
    }
    return sent;
  }

  private static boolean hasMissing(List<DrivenSlave> slaves) {
    for (int i = 0; i < slaves.size(); i++) {
      DrivenSlave each = slaves.get(i);
      if (!each.named
          || each.diagnosis() == Diagnosis.ABSENT
          || each.diagnosis() == Diagnosis.MISPLACED
          || each.isAstray()) {
        return true;
      }
    }
    return false;
  }

  private boolean send(List<DrivenSlave> slaves, long nowNanos) {
    // A master that gave up its areas would point its slaves at another node's words.
    if (slaves.isEmpty() || ring.own().link().overlap()) {
      return false;
    }
    List<Allocation> entries = new ArrayList<>();
    for (DrivenSlave each : slaves) {
      each.named = true;
      reported.clear(each.slave.node());
      entries.add(each.slave.allocation());
    }
    ring.solicit(entries);
    lookAtNanos = nowNanos + RING_GAP_NANOS;
    return true;
  }

  private List<DrivenSlave> nameable(List<DrivenSlave> frame, long nowNanos) {
    List<NodeEntry> members = ring.members();
    List<DrivenSlave> slaves = new ArrayList<>();
    for (DrivenSlave each : frame) {
      if (mayName(each, members, nowNanos)) {
        slaves.add(each);
      }
    }
    return slaves;
  }

  private boolean mayName(DrivenSlave driven, List<NodeEntry> members, long nowNanos) {
    Slave slave = driven.slave;
    int node = slave.node();
    if (driven.isForeign()) {
      return false;
    }
    if (rivals[node] != 0 && nowNanos < rivalUntilNanos[node]) {
      leaveOut(
          slave,
          "node " + rivals[node] + " solicits it. Set watch = true, or take it from that master.");
      return false;
    }
    boolean isMember = false;
    for (NodeEntry member : members) {
      if (member.node() == node) {
        isMember = true;
        // Until its first turn has been heard, it may be another master's.
        if (driven.diagnosis() == Diagnosis.ABSENT) {
          return false;
        }
      } else if ((slave.allocation().inputs().overlaps(member)
              || slave.allocation().inputStatus().overlaps(member))
          && !movesToo(member.node())) {
        leaveOut(
            slave,
            "node "
                + member.node()
                + " sends the words that it would get. If that node is a slave which you have removed, switch it off and on. Otherwise give the slave free words.");
        return false;
      }
    }
    return nowNanos >= listensUntilNanos || isMember;
  }

  /**
   * Returns whether a node is one of this master's slaves, and so leaves its old words when it is
   * named.
   */
  private boolean movesToo(int node) {
    return frames.stream()
        .flatMap(List::stream)
        .anyMatch(each -> each.slave.node() == node && each.isAstray());
  }

  private void leaveOut(Slave slave, String why) {
    if (!reported.get(slave.node())) {
      reported.set(slave.node());
      ring.report("Slave " + slave.name() + " is not solicited, because " + why);
    }
  }
}
