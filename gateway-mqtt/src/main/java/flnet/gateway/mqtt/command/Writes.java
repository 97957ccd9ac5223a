package flnet.gateway.mqtt.command;

import flnet.gateway.core.Internal;
import flnet.gateway.core.access.AccessException;
import flnet.gateway.core.access.Actor;
import flnet.gateway.core.access.Audit;
import flnet.gateway.core.access.Result;
import flnet.gateway.core.access.Role;
import flnet.gateway.core.tag.Write;
import flnet.gateway.core.tag.timeline.Timeline;
import flnet.gateway.mqtt.link.Message;
import flnet.gateway.mqtt.store.Point;
import flnet.gateway.mqtt.store.Source;
import flnet.gateway.mqtt.store.Store;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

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

  /** MQTT does not name the sender of a message. */
  private static final Actor SENDER = new Actor("mqtt", Role.OPERATOR, null);

  private static final String ACTION = "write";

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
  private final AtomicInteger pending = new AtomicInteger();

  public Writes(Store store, Timeline time, Duration maxAge) {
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

  /** Audits a command that could not be read. */
  public Outcome refuse(Message command, AccessException why) {
    return audit(command.topic(), null, why);
  }

  /**
   * Writes the values of one command, which are all for one network. Those in the gateway's own
   * areas go out in one turn.
   *
   * @param stamps every time that the command has, in milliseconds since the epoch
   * @return a future for each order, which completes normally in bounded time, on any thread
   */
  public List<CompletableFuture<Outcome>> perform(
      Message command, List<Long> stamps, List<Order> orders) {
    try {
      freshness.admit(command, stamps);
    } catch (AccessException e) {
      return orders.stream()
          .map(order -> CompletableFuture.completedFuture(audit(order, e)))
          .toList();
    }
    List<CompletableFuture<Outcome>> outcomes = new ArrayList<>();
    List<Integer> places = new ArrayList<>();
    List<Write> writes = new ArrayList<>();
    Source source = null;
    for (Order order : orders) {
      try {
        Point point = permitted(order, writes.size());
        source = point.device().source();
        writes.add(new Write.Value(point.tag(), Objects.requireNonNull(order.value())));
        places.add(outcomes.size());
        outcomes.add(new CompletableFuture<>());
      } catch (AccessException e) {
        outcomes.add(CompletableFuture.completedFuture(audit(order, e)));
      }
    }
    List<CompletableFuture<Void>> results = source == null ? List.of() : source.write(writes);
    pending.addAndGet(results.size());
    for (int i = 0; i < results.size(); i++) {
      Order order = orders.get(places.get(i));
      outcomes.set(
          places.get(i),
          results
              .get(i)
              .handle(
                  (done, failure) -> {
                    pending.decrementAndGet();
                    return audit(order, failure);
                  }));
    }
    return outcomes;
  }

  private Point permitted(Order order, int earlierInCommand) {
    Point point = store.point(order.network(), order.path());
    if (point == null) {
      throw new AccessException(Result.NODE_ID_UNKNOWN, "No published tag has this name");
    }
    point.device().source().permission(point.tag()).require(SENDER);
    if (order.value() == null) {
      throw new AccessException(
          Result.TYPE_MISMATCH, "The command has no current value of the tag's type");
    }
    if (pending.get() + earlierInCommand >= MAX_PENDING) {
      throw new AccessException(
          Result.RESOURCE_UNAVAILABLE, MAX_PENDING + " writes are under way already");
    }
    return point;
  }

  private static Outcome audit(Order order, @Nullable Throwable failure) {
    return audit("ns=2;s=" + order.network() + "/Tags/" + order.path(), order.value(), failure);
  }

  private static Outcome audit(String target, @Nullable Object value, @Nullable Throwable failure) {
    Outcome outcome = Outcome.of(failure);
    Audit.record(SENDER, ACTION, target, value, outcome.result().statusName(), outcome.reason());
    return outcome;
  }
}
