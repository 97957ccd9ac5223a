package flnet.gateway.core.transport;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.message.MessageClient;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** An FL-net node on real sockets. Every method may be called from any thread. */
@SuppressWarnings("DoNotCallSuggester")
public final class Network implements AutoCloseable {
  /** Hears about changes to common memory and the tables. */
  @FunctionalInterface
  public interface ChangeListener {
    /**
     * Called on the network's change thread within a few milliseconds of a change to data or to a
     * status, and at least every 100 ms. If it is slow, changes merge and the last one arrives.
     */
    void changed(Snapshot earlier, Snapshot now);
  }

  private final NetworkSettings settings;

  /** Opens nothing until {@link #start}. */
  public Network(NetworkSettings settings) {
    this.settings = settings;
  }

  public NetworkSettings settings() {
    return settings;
  }

  /**
   * Sets words of this node's configured areas without waiting for a turn, in or out of the ring.
   * Values preset before {@link #start} are in the first turn.
   */
  public void preset(List<CyclicWrite> writes) {
    throw new UnsupportedOperationException();
  }

  /**
   * Warms up, opens the sockets and begins to join. If this machine does not have the address, the
   * network says so and keeps trying.
   *
   * @throws IOException if another program holds an FL-net port; the message is for the user
   */
  public void start() throws IOException {
    throw new UnsupportedOperationException();
  }

  /** The present state. It is cheap, and shows every write that has been answered. */
  public Snapshot snapshot() {
    throw new UnsupportedOperationException();
  }

  /**
   * Sends new values of this node's words, all in one turn. The future completes once that turn has
   * gone out, or fails with a {@link FlnetException}, within a bounded time. Two writes to the same
   * bits never share a turn.
   */
  public CompletableFuture<Void> write(List<CyclicWrite> writes) {
    throw new UnsupportedOperationException();
  }

  /** The message services of the other nodes. Futures complete on the answer thread. */
  public MessageClient messages() {
    throw new UnsupportedOperationException();
  }

  public void onChange(ChangeListener listener) {
    throw new UnsupportedOperationException();
  }

  /** Listeners run on the answer thread and must not block. Events are logged already. */
  public void onEvent(Consumer<NetworkEvent> listener) {
    throw new UnsupportedOperationException();
  }

  /** Completes after {@link #close}, or exceptionally if the ring thread dies. */
  public CompletableFuture<Void> terminated() {
    throw new UnsupportedOperationException();
  }

  /** Finishes the turn under way, fails what waits, and stops the threads, within 2 s. */
  @Override
  public void close() {
    throw new UnsupportedOperationException();
  }
}
