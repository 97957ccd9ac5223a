package flnet.gateway.mqtt;

import flnet.gateway.core.tag.timeline.Timeline;
import flnet.gateway.mqtt.link.Failure;
import flnet.gateway.mqtt.link.Link;
import flnet.gateway.mqtt.link.Message;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** A broker in virtual time, which keeps all that it gets. */
final class ScriptedBroker implements Link.Dialer {
  static final Failure NOT_LISTENING = new Failure(Failure.Kind.UNREACHED, "Nothing listens.");
  static final Failure CLOSED = new Failure(Failure.Kind.CLOSED, "It has closed.");

  final List<Message> messages = new ArrayList<>();
  final List<Message> wills = new ArrayList<>();
  final List<Long> dialedAtMillis = new ArrayList<>();
  List<String> filters;
  int disconnects;
  int maxPacketBytes = 256 << 20;

  /** How each attempt to connect ends; null if it succeeds. */
  Failure failure;

  /** What each message is refused with; null if it is taken. */
  String refusal;

  /** Whether messages vanish while the gateway takes them for written, as on a dead link. */
  boolean swallowing;

  /** Whether messages stay under way until {@link #drain}. */
  boolean stalled;

  boolean grantsSubscriptions = true;
  boolean outOfFiles;

  private final Timeline time;
  private final List<Runnable> underWay = new ArrayList<>();
  private Link.Listener listener;

  ScriptedBroker(Timeline time) {
    this.time = time;
  }

  @Override
  public Link dial(Message will, List<String> subscriptions, Link.Listener dialing) {
    dialedAtMillis.add(time.nowMillis());
    if (outOfFiles) {
      throw new IllegalStateException("failed to create a child event loop");
    }
    wills.add(will);
    filters = subscriptions;
    time.execute(() -> answer(dialing));
    return new Link() {
      @Override
      public void publish(Message message, Consumer<String> done) {
        underWay.add(
            () -> {
              if (!swallowing && refusal == null) {
                messages.add(message);
              }
              done.accept(refusal);
            });
        time.execute(
            () -> {
              if (!stalled) {
                drain();
              }
            });
      }

      @Override
      public CompletableFuture<Boolean> close(Message farewell) {
        drain();
        messages.add(farewell);
        disconnects++;
        listener = null;
        return CompletableFuture.completedFuture(true);
      }
    };
  }

  int underWay() {
    return underWay.size();
  }

  void drain() {
    List<Runnable> taken = List.copyOf(underWay);
    underWay.clear();
    taken.forEach(Runnable::run);
  }

  void grant() {
    listener.subscribed();
  }

  void deliver(String topic, byte[] payload, boolean retained) {
    listener.received(new Message(topic, payload, 0, retained));
  }

  boolean isConnected() {
    return listener != null;
  }

  /** Ends the connection, and lets the next attempt succeed or not as {@link #failure} says. */
  void drop() {
    Link.Listener dropped = listener;
    listener = null;
    underWay.clear();
    dropped.ended(CLOSED);
  }

  void goDown() {
    failure = NOT_LISTENING;
    drop();
  }

  private void answer(Link.Listener dialing) {
    if (failure != null) {
      dialing.ended(failure);
      return;
    }
    listener = dialing;
    dialing.connected(maxPacketBytes, Duration.ofSeconds(15));
    if (grantsSubscriptions) {
      grant();
    }
  }
}
