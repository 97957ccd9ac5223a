package flnet.gateway.mqtt.command;

import flnet.gateway.core.Internal;
import flnet.gateway.core.access.AccessException;
import flnet.gateway.core.access.Actor;
import flnet.gateway.core.access.Audit;
import flnet.gateway.core.access.Result;
import flnet.gateway.core.access.Role;
import flnet.gateway.core.log.RepeatLimit;
import flnet.gateway.core.tag.Write;
import flnet.gateway.core.tag.timeline.Timeline;
import flnet.gateway.mqtt.link.Message;
import flnet.gateway.mqtt.store.Point;
import flnet.gateway.mqtt.store.Source;
import flnet.gateway.mqtt.store.Store;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries commands out under an operator's rules, and audits each value, refused or not. Nothing is
 * queued or tried again.
 */
@Internal
public final class Writes {
  /** The largest payload of a command. It holds all of area 2 as an array in JSON. */
  private static final int MAX_COMMAND_BYTES = 256 << 10;

  /** The most values that may wait for their turn on the ring or for a PLC's answer. */
  static final int MAX_PENDING = 1000;

  /** No command is taken while those that wait for the audit log come to this much. */
  private static final int MAX_UNAUDITED_BYTES = 2 << 20;

  /** What each value counts for in that sum, besides its share of its packet. */
  private static final int RECORD_BYTES = 256;

  /** MQTT does not name the sender of a message. */
  private static final Actor SENDER = new Actor("mqtt", Role.OPERATOR, null);

  private static final String ACTION = "write";
  private static final Logger LOG = LoggerFactory.getLogger(Writes.class);

  /**
   * How a write has ended.
   *
   * @param reason more about a failure, for the sender; null if the result is Good
   */
  public record Outcome(Result result, @Nullable String reason) {
    static Outcome of(@Nullable Throwable failure) {
      Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
      return cause == null
          ? new Outcome(Result.GOOD, null)
          : new Outcome(Result.of(cause), cause.getMessage());
    }
  }

  private final Store store;
  private final Freshness freshness;
  private final Executor auditor;
  private final AtomicInteger unauditedBytes = new AtomicInteger();
  private final RepeatLimit overloads = new RepeatLimit(1);
  private final AtomicInteger pending = new AtomicInteger();

  public Writes(Store store, Timeline time, Executor auditor, Duration maxAge) {
    this.auditor = auditor;
    this.store = store;
    freshness = new Freshness(time, maxAge);
  }

  /** Throws an {@link AccessException} if a command is too large to be decoded. */
  public static void checkSize(Message command) {
    if (command.payload().length > MAX_COMMAND_BYTES) {
      throw new AccessException(
          Result.REQUEST_TOO_LARGE,
          "The command takes "
              + command.payload().length
              + " bytes, and the limit is "
              + MAX_COMMAND_BYTES);
    }
  }

  /** Notes that a connection begins. No command from before it may act. */
  public void connected() {
    freshness.connected();
  }

  /**
   * Returns whether a command can be audited. If not, the caller must drop it, since nothing may
   * act with no record.
   */
  public boolean takesCommands() {
    boolean takes = unauditedBytes.get() < MAX_UNAUDITED_BYTES;
    if (!takes && overloads.judge(this, System.nanoTime()).passes()) {
      LOG.warn(
          "MQTT: Commands arrive faster than the audit log can take them, so some are dropped with no answer. Check the disk, and find the sender.");
    }
    return takes;
  }

  /** Audits a command that could not be read. The future completes normally, on any thread. */
  public CompletableFuture<Outcome> refuse(Message command, AccessException why) {
    return audit(command.topic(), null, CompletableFuture.failedFuture(why), command.packetBytes());
  }

  /**
   * Writes the values of one command, which are all for one network. Those in the gateway's own
   * areas go out in one turn.
   *
   * @param stamps every time that the command has, in milliseconds since the epoch
   * @return a future for each order, which completes normally once it is audited, on any thread
   */
  public List<CompletableFuture<Outcome>> perform(
      Message command, List<Long> stamps, List<Order> orders) {
    List<CompletableFuture<Void>> results;
    try {
      freshness.admit(command, stamps);
      results = write(orders);
    } catch (AccessException e) {
      results = Collections.nCopies(orders.size(), CompletableFuture.failedFuture(e));
    }
    List<CompletableFuture<Outcome>> outcomes = new ArrayList<>();
    for (int i = 0; i < orders.size(); i++) {
      Order order = orders.get(i);
      outcomes.add(
          audit(
              "ns=2;s=" + order.network() + "/Tags/" + order.path(),
              order.value(),
              results.get(i),
              command.packetBytes() / orders.size()));
    }
    return outcomes;
  }

  private List<CompletableFuture<Void>> write(List<Order> orders) {
    Map<Integer, CompletableFuture<Void>> refusals = new TreeMap<>();
    List<Write> writes = new ArrayList<>();
    Source source = null;
    for (int i = 0; i < orders.size(); i++) {
      try {
        Point point = permitted(orders.get(i), writes.size());
        source = point.device().source();
        writes.add(new Write.Value(point.tag(), Objects.requireNonNull(orders.get(i).value())));
      } catch (AccessException e) {
        refusals.put(i, CompletableFuture.failedFuture(e));
      }
    }
    List<CompletableFuture<Void>> results = new ArrayList<>();
    if (source != null) {
      pending.addAndGet(writes.size());
      source
          .write(writes)
          .forEach(
              result ->
                  results.add(result.whenComplete((done, failure) -> pending.decrementAndGet())));
    }
    refusals.forEach(results::add);
    return results;
  }

  private Point permitted(Order order, int earlierInCommand) {
    Point point = store.point(order.network(), order.path());
    if (point == null) {
      throw new AccessException(Result.NODE_ID_UNKNOWN, "No published tag has this name");
    }
    point.device().source().permission(point.tag()).require(SENDER);
    if (order.value() == null) {
      throw new AccessException(
          Result.TYPE_MISMATCH,
          "The command's value is missing, null, historical or of another type than the tag");
    }
    if (pending.get() + earlierInCommand >= MAX_PENDING) {
      throw new AccessException(
          Result.RESOURCE_UNAVAILABLE, MAX_PENDING + " writes are under way already");
    }
    return point;
  }

  /**
   * Records a result on the auditor's thread, so that a slow disk holds up neither the face nor the
   * network that gives the result.
   */
  private CompletableFuture<Outcome> audit(
      String target, @Nullable Object value, CompletableFuture<Void> result, int packetBytes) {
    int bytes = RECORD_BYTES + packetBytes;
    unauditedBytes.addAndGet(bytes);
    return result.handleAsync(
        (done, failure) -> {
          Outcome outcome = Outcome.of(failure);
          Audit.record(
              SENDER, ACTION, target, value, outcome.result().statusName(), outcome.reason());
          unauditedBytes.addAndGet(-bytes);
          return outcome;
        },
        auditor);
  }
}
