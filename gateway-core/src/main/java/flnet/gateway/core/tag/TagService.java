package flnet.gateway.core.tag;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.transport.Network;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** The tags of one network. Every method may be called from any thread. */
@SuppressWarnings("DoNotCallSuggester")
public final class TagService implements AutoCloseable {
  /** Keeps a message tag polled until it is closed. */
  public interface Watch extends AutoCloseable {
    @Override
    void close();
  }

  private final Network network;
  private volatile TagMap tags;

  /**
   * Touches nothing until {@link #start}.
   *
   * @param retainFile where this network's retained values are kept; made on the first such write
   */
  public TagService(Network network, TagMap tags, Path retainFile) {
    this.network = network;
    this.tags = tags;
  }

  /**
   * Presets the initial and retained values and starts the threads. Call it before {@link
   * Network#start}, so that the first turn carries them.
   *
   * @throws IOException if the retain file is there and cannot be read; the message is for the user
   */
  public void start() throws IOException {
    throw new UnsupportedOperationException();
  }

  public Network network() {
    return network;
  }

  public TagMap tags() {
    return tags;
  }

  /**
   * A cyclic tag's value in a snapshot. For a message tag, its last value if that is still fresh,
   * and otherwise WAITING_FOR_DATA. It sends nothing and does not wait.
   */
  public Reading read(Tag tag, Snapshot snapshot) {
    throw new UnsupportedOperationException();
  }

  /**
   * Reads message tags, with one future for each. Those older than their poll time or than {@code
   * maxAgeMillis} are fetched, neighbours together. Each future completes normally, in bounded
   * time.
   */
  public List<CompletableFuture<Reading>> fetch(List<Tag> messageTags, long maxAgeMillis) {
    throw new UnsupportedOperationException();
  }

  /**
   * Polls a message tag. The listener gets the first reading and then each change of value or
   * quality, on the polling thread, and must not block. If a reload changes or removes the tag, the
   * watch ends with no further call.
   */
  public Watch watch(Tag messageTag, Consumer<Reading> listener) {
    throw new UnsupportedOperationException();
  }

  /**
   * Writes one request, with one future for each item. All items in this node's areas go out in one
   * turn. A future completes in bounded time, once the value has gone out, or fails with a {@link
   * TagException} or a {@link FlnetException}. Roles are for the caller to check.
   */
  public List<CompletableFuture<Void>> write(List<Write> writes) {
    throw new UnsupportedOperationException();
  }

  /**
   * Call when a block write that bypassed this service has ended, so that no older value is read.
   */
  public void invalidate(int node) {
    throw new UnsupportedOperationException();
  }

  /**
   * Replaces the tag map, and tells the listeners before it returns. Unchanged tags keep their
   * outputs and their watches.
   */
  public TagMap.Change replace(TagMap after) {
    throw new UnsupportedOperationException();
  }

  /** Listeners run on the thread that calls {@link #replace}, after {@link #tags} has changed. */
  public void onReplace(Consumer<TagMap.Change> listener) {
    throw new UnsupportedOperationException();
  }

  /** What an engineer should know about the retain file, such as that it was damaged; or empty. */
  public Optional<String> retainProblem() {
    throw new UnsupportedOperationException();
  }

  /** Stops the threads within 2 s. Call it after {@link Network#close}. */
  @Override
  public void close() {
    throw new UnsupportedOperationException();
  }
}
