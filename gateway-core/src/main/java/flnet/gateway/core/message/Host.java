package flnet.gateway.core.message;

import flnet.gateway.core.Internal;
import flnet.gateway.core.table.MessagingState;
import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.NetworkParameters;
import flnet.gateway.core.wire.NodeLog;
import flnet.gateway.core.wire.ParameterChange;

/** What the message layer needs from the node that it is part of. */
@Internal
public interface Host {
  /** Puts a message on the wire, and returns false if the socket refused it. */
  boolean transmit(int destination, int sequence, Message message);

  NetworkParameters parameters();

  NodeLog log();

  void clearLog();

  void setRunning(boolean running);

  /**
   * Applies a parameter write. New areas make the node leave the ring, so this is called only once
   * the response has been delivered or given up.
   */
  void change(ParameterChange change);

  void messagingChanged(MessagingState state);

  /**
   * Reports an ACK which shows that another node knows this node's number under another V_SEQ. A
   * second device may have that number.
   */
  default void mistakenForAnother(long nowNanos) {}
}
