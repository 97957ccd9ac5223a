package flnet.gateway.core.transport;

import flnet.gateway.core.EventSink;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.memory.TurnJournal;
import flnet.gateway.core.table.TokenResponse;
import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.UpperLayerStatus;
import java.io.IOException;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A node with its ring thread and sockets, in this process or in another. Any thread may call it,
 * and the methods do what those of {@link Network} say.
 */
sealed interface Station permits LocalStation, ProcessStation {
  /** Hears from a station, on one of the station's threads. No method may block. */
  interface Owner extends EventSink {
    /**
     * Says that events, outcomes or changes may be waiting. Until then they need not be noticed.
     */
    void wake();

    /** Takes a warning for the log, which is no event on the ring. */
    void warn(String text);

    /** Takes the warning that the ring thread was refused a real-time priority. */
    void refusedRealTime(String text);

    /** Says that the node has failed, and will stay silent. */
    void died(Throwable cause);
  }

  /** What a station can be asked to do. */
  sealed interface Request {
    /** Whether it is a command to the ring, which must not be carried out late. */
    default boolean isCommand() {
      return this instanceof Write
          || this instanceof Send
          || this instanceof Serve
          || (this instanceof CommandSlave slave && slave.run());
    }
  }

  record Write(List<CyclicWrite> writes) implements Request {}

  record Send(int destination, Message message, boolean urgent) implements Request {}

  /** Starts or stops a slave. A stop is carried out however late it comes. */
  record CommandSlave(int node, boolean run) implements Request {}

  /** Makes a change that a tool has asked the command server for. */
  record Serve(Message request) implements Request {}

  record Preset(List<CyclicWrite> writes) implements Request {}

  record Revert(List<CyclicWrite> writes) implements Request {}

  record SetStatus(UpperLayerStatus status) implements Request {}

  /** Begins to fill the {@link #journal}, from the whole present state; or stops that. */
  record RecordTurns(boolean on) implements Request {}

  void start() throws IOException;

  /**
   * Takes a request. They are carried out in the order in which they were made.
   *
   * @param done is given the response to a {@link Send} or a {@link Serve}, or else null, and the
   *     failure if any
   * @return false if the station cannot take it, so that nothing will be sent
   */
  boolean submit(Request request, BiConsumer<@Nullable Message, @Nullable Throwable> done);

  Snapshot snapshot();

  /** Goes up when a snapshot would show other words, rows or flags. */
  long version();

  /** The journal of every turn, for one reader. The first call allocates it. */
  TurnJournal journal();

  TokenResponse tokenResponse();

  void close();
}
