package flnet.gateway.core.remoteio;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.Internal;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.slave.NodeWords;
import flnet.gateway.core.slave.Solicitation;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * What a node does at the device level, as the ring thread calls on it. By default it does nothing.
 */
@Internal
public interface DeviceLevel {
  DeviceLevel NONE = new DeviceLevel() {};

  /** Returns whether the node must send nothing until a solicitation names it. */
  default boolean awaitsSolicitation() {
    return false;
  }

  /** Takes another node's whole turn. The view is only lent. */
  default void turnHeard(NodeWords turn) {}

  /** Notes that another node's data is no longer current, as when either node has left the ring. */
  default void dataLost(int node) {}

  /** Takes one entry of another node's solicitation. */
  default void solicited(Solicitation entry, long nowNanos) {}

  /**
   * Sends a solicitation in place of this turn's message if one is due, and returns whether it did.
   */
  default boolean solicitInTurn(long nowNanos) {
    return false;
  }

  /** Gives the last chance to set the words of a turn. */
  default void beforeCyclicData() {}

  /** Notes the end of an attempt to form a new ring, in which this node may have been alone. */
  default void formingEnded(boolean alone, long nowNanos) {}

  /** Returns when {@link #advance} is next due. */
  default long dueNanos() {
    return NodeClock.NEVER;
  }

  default void advance(long nowNanos) {}

  /** Fails the commands whose time had run out at the given time. */
  default void expire(long atNanos) {}

  /** Returns why these words may not be written now, or null if they may. */
  default @Nullable FlnetException refusal(List<CyclicWrite> writes) {
    return null;
  }

  /** Returns the part of a preset that may be carried out. */
  default List<CyclicWrite> permitted(List<CyclicWrite> preset) {
    return preset;
  }

  /** Starts or stops a slave. The future completes once the slave shows that it has obeyed. */
  default CompletableFuture<Void> command(int node, boolean run, long nowNanos) {
    return CompletableFuture.failedFuture(
        new FlnetException(
            FlnetException.Reason.REFUSED,
            "The slave is only watched, so its own master starts and stops it"));
  }
}
