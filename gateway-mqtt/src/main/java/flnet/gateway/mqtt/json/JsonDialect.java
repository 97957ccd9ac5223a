package flnet.gateway.mqtt.json;

import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.timeline.Timeline;
import flnet.gateway.mqtt.command.Writes;
import flnet.gateway.mqtt.link.Message;
import flnet.gateway.mqtt.settings.MqttSettings;
import flnet.gateway.mqtt.store.Change;
import flnet.gateway.mqtt.store.Device;
import flnet.gateway.mqtt.store.Dialect;
import flnet.gateway.mqtt.store.Outbox;
import flnet.gateway.mqtt.store.Pace;
import flnet.gateway.mqtt.store.Point;
import flnet.gateway.mqtt.store.Store;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Publishes each tag as JSON on a topic of its own. */
@Internal
public final class JsonDialect implements Dialect {
  /**
   * The most buffered values that are sent in one step, so that a broker's queues for its
   * subscribers can keep up.
   */
  private static final int HISTORY_PER_STEP = 100;

  private final MqttSettings settings;
  private final Store store;
  private final Timeline time;
  private final JsonTopics topics;
  private final JsonWrites commands;
  private final @Nullable RetainedTopics retained;

  public JsonDialect(MqttSettings settings, Store store, Writes writes, Timeline time) {
    this.settings = settings;
    this.store = store;
    this.time = time;
    topics = new JsonTopics(settings);
    commands = new JsonWrites(topics, store, writes);
    retained = settings.jsonRetain() ? new RetainedTopics(topics, store) : null;
  }

  @Override
  public Message will() {
    return new Message(topics.status(), JsonPayloads.offline(), 1, true);
  }

  @Override
  public List<String> subscriptions() {
    return settings.writes() ? List.of(topics.writes()) : List.of();
  }

  @Override
  public Session open(Outbox outbox) {
    commands.writes().connected();
    return new JsonSession(outbox);
  }

  private final class JsonSession implements Session {
    private final Outbox outbox;
    private final Pace refreshes = new Pace(time, settings.jsonRefresh());
    private final Pace statuses = new Pace(time, Duration.ofSeconds(1));
    private final Deque<String> toClear = new ArrayDeque<>();

    /**
     * The tags that have had no value on this connection. The status says online only after all
     * have had one.
     */
    private final Set<Point> untold = new HashSet<>();

    private int revision = -1;
    private Store.@Nullable Counts told;

    JsonSession(Outbox outbox) {
      this.outbox = outbox;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // An answer cannot fail.
    public void received(Message message) {
      if (settings.writes() && commands.writes().takesCommands()) {
        commands
            .answer(message)
            .thenAcceptAsync(
                answer -> {
                  if (outbox.hasRoomForNotice()) {
                    outbox.send(answer, List.of());
                  }
                },
                time);
      }
    }

    @Override
    public void send(boolean withHistory) {
      boolean refreshing = !settings.jsonRefresh().isZero() && refreshes.take();
      if (revision != store.revision()) {
        takeTags();
      } else if (refreshing) {
        store.devices().forEach(Device::repeatAll);
      }
      while (retained != null && !toClear.isEmpty() && outbox.hasRoom()) {
        String topic = toClear.remove();
        outbox.send(
            new Message(topic, new byte[0], 1, true), List.of(), () -> retained.cleared(topic));
      }
      store.inTurn(outbox, this::sendLive);
      if (untold.isEmpty() && toClear.isEmpty()) {
        sendStatus();
        for (int i = 0; withHistory && i < HISTORY_PER_STEP; i++) {
          store.devices().forEach(this::sendHistory);
        }
      }
    }

    @Override
    public boolean isOnline() {
      return true;
    }

    @Override
    public boolean attends(Device device) {
      return revision >= 0;
    }

    @Override
    public Message farewell() {
      return will();
    }

    private void takeTags() {
      revision = store.revision();
      untold.clear();
      for (Device device : store.devices()) {
        device.repeatAll();
        untold.addAll(device.points());
      }
      if (retained != null) {
        toClear.clear();
        toClear.addAll(retained.toClear());
      }
    }

    private boolean sendLive(Device device) {
      if (device.peekLive() == null) {
        return false;
      }
      Change change = device.takeLive();
      Point point = change.point();
      untold.remove(point);
      outbox.send(
          new Message(
              topics.live(point),
              JsonPayloads.value(change, point.liveTime(change.millis())),
              1,
              settings.jsonRetain()),
          List.of(change));
      return true;
    }

    private void sendHistory(Device device) {
      if (outbox.hasRoom() && store.buffer().peek(device) != null) {
        Change change = store.buffer().take(device);
        outbox.send(
            new Message(
                topics.history(change.point()),
                JsonPayloads.value(change, change.millis()),
                1,
                false),
            List.of(change));
      }
    }

    /** The status does not wait for room, since a loss matters most when there is none. */
    private void sendStatus() {
      Store.Counts counts = store.counts();
      if (!counts.equals(told) && outbox.hasRoomForNotice() && statuses.take()) {
        told = counts;
        outbox.send(
            new Message(topics.status(), JsonPayloads.online(time.epochMillis(), counts), 1, true),
            List.of());
      }
    }
  }
}
