package flnet.gateway.core.ring;

import flnet.gateway.core.memory.MemoryReader;
import flnet.gateway.core.message.Host;
import flnet.gateway.core.table.Counters;
import flnet.gateway.core.table.MessagingState;
import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.NetworkParameters;
import flnet.gateway.core.wire.NodeLog;
import flnet.gateway.core.wire.ParameterChange;
import flnet.gateway.core.wire.Port;
import org.jspecify.annotations.Nullable;

/** This node as its message layer sees it. */
final class MessageHost implements Host {
  private final OwnNode own;
  private final Sender sender;
  private final RefreshCycle cycle;
  private final Counters counters;
  private final TurnTimes times;
  private final MemoryReader reader;
  private final TwinProbe probe;

  /** New areas from a parameter write. Between two turns the node leaves the ring to take them. */
  private @Nullable ParameterChange newAreas;

  MessageHost(
      OwnNode own,
      Sender sender,
      RefreshCycle cycle,
      Counters counters,
      TurnTimes times,
      MemoryReader reader,
      TwinProbe probe) {
    this.own = own;
    this.sender = sender;
    this.cycle = cycle;
    this.counters = counters;
    this.times = times;
    this.reader = reader;
    this.probe = probe;
  }

  @Nullable ParameterChange takeNewAreas() {
    ParameterChange change = newAreas;
    newAreas = null;
    return change;
  }

  @Override
  public boolean transmit(int destination, int sequence, Message message) {
    return sender.send(Port.MESSAGE, sender.frames.message(destination, sequence, message));
  }

  @Override
  public NetworkParameters parameters() {
    return reader.snapshot().parameters();
  }

  @Override
  public NodeLog log() {
    return reader.snapshot().log();
  }

  @Override
  public void clearLog() {
    counters.clear();
    times.clear();
    cycle.clearExtremes();
    own.set(OwnNode.Flag.TOKEN_WATCHDOG_ERROR, false);
  }

  @Override
  public void setRunning(boolean running) {
    own.setStatus(own.entry().status().withRunning(running));
  }

  @Override
  public void change(ParameterChange change) {
    if (change.setsAreas()) {
      newAreas = change;
    } else {
      own.change(change);
    }
  }

  @Override
  public void messagingChanged(MessagingState state) {
    own.setMessaging(state);
  }

  @Override
  public void mistakenForAnother(long nowNanos) {
    probe.noteSigns(1, nowNanos);
  }
}
