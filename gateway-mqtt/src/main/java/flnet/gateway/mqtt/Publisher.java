package flnet.gateway.mqtt;

import flnet.gateway.core.tag.timeline.Timeline;
import flnet.gateway.mqtt.command.Writes;
import flnet.gateway.mqtt.json.JsonDialect;
import flnet.gateway.mqtt.link.Failure;
import flnet.gateway.mqtt.link.Link;
import flnet.gateway.mqtt.link.Message;
import flnet.gateway.mqtt.settings.MqttSettings;
import flnet.gateway.mqtt.sparkplug.EdgeNode;
import flnet.gateway.mqtt.store.Device;
import flnet.gateway.mqtt.store.Dialect;
import flnet.gateway.mqtt.store.Losses;
import flnet.gateway.mqtt.store.Outbox;
import flnet.gateway.mqtt.store.Source;
import flnet.gateway.mqtt.store.Store;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a connection to the broker, and moves values from the feed to it a step at a time. It has
 * no socket and no clock of its own.
 */
final class Publisher {
  static final int STEP_MILLIS = 20;

  /**
   * The wait after a planned disconnect, which lets the broker deal with the old connection first.
   */
  private static final int RESTART_MILLIS = 1000;

  private static final Logger LOG = LoggerFactory.getLogger(Publisher.class);

  private final Store store;
  private final Dialect dialect;
  private final Link.Dialer dialer;
  private final Timeline time;
  private final Attempts attempts;
  private final ProblemLog log;
  private @Nullable Connection connection;
  private boolean stopped;
  private volatile MqttStatus status = MqttStatus.STARTING;

  /**
   * Makes the publisher on the face's thread.
   *
   * @param folder the face's own in the data folder
   * @param auditor writes the audit log, and may be held up by the disk
   */
  Publisher(
      MqttSettings settings,
      List<? extends Source> networks,
      Path folder,
      Link.Dialer dialer,
      Timeline time,
      Executor auditor,
      RandomGenerator random) {
    this.dialer = dialer;
    this.time = time;
    store = Store.of(networks, settings, time);
    Writes writes = new Writes(store, time, auditor, settings.writeMaxAge());
    dialect =
        settings.format() == MqttSettings.Format.JSON
            ? new JsonDialect(settings, store, writes, time)
            : new EdgeNode(settings, store, writes, time, folder.resolve("bdseq.dat"));
    attempts = new Attempts(time, random);
    log = new ProblemLog(settings.broker());
  }

  void start() {
    step();
    dial();
  }

  /** Returns the status as of the last step. Any thread may call it. */
  MqttStatus status() {
    return status;
  }

  /** Sends the last values and the farewell. The future completes within about a second. */
  CompletableFuture<?> stop() {
    stopped = true;
    store.devices().forEach(Device::step);
    store.devices().forEach(Device::releaseAll);
    CompletableFuture<?> closed = CompletableFuture.completedFuture(null);
    if (connection != null) {
      connection.send(false);
      boolean published = connection.isPublishing();
      closed =
          connection
              .close()
              .thenAccept(
                  orderly -> {
                    if (published && !orderly) {
                      LOG.warn(
                          "MQTT: The broker has not taken the last messages in time, so their values may be lost.");
                    }
                  });
    }
    store.devices().forEach(Device::store);
    store.buffer().losses().report();
    if (store.buffer().size() > 0) {
      LOG.warn("MQTT: The buffer is lost with this stop. Values in it: {}.", store.buffer().size());
    }
    return closed;
  }

  private void step() {
    if (stopped) {
      return;
    }
    time.schedule(this::step, STEP_MILLIS);
    store.devices().forEach(Device::step);
    if (connection != null) {
      connection.step();
    }
    Dialect.Session session = connection == null ? null : connection.session;
    for (Device device : store.devices()) {
      if (session == null || !session.attends(device)) {
        device.store();
      }
    }
    boolean publishing = connection != null && connection.isPublishing();
    Losses losses = store.buffer().losses();
    if (publishing) {
      losses.reportIfEnded();
    }
    List<String> problems =
        Stream.concat(
                Stream.of(attempts.problem(), losses.problem()),
                connection == null ? Stream.empty() : connection.problems())
            .filter(Objects::nonNull)
            .toList();
    status =
        new MqttStatus(
            session != null, publishing, store.buffer().size(), losses.total(), problems);
    log.show(problems, publishing && attempts.problem() == null);
  }

  private void dial() {
    if (stopped) {
      return;
    }
    try {
      connection = new Connection();
    } catch (RuntimeException e) {
      LOG.debug("Could not dial", e);
      attempts.failed(
          new Failure(
              Failure.Kind.UNREACHED,
              "This machine cannot open a connection. Check its limits on open files and threads."));
      time.schedule(this::dial, attempts.nextDelayMillis());
    }
  }

  /** One link, and once the broker has accepted it, its session. */
  private final class Connection implements Link.Listener {
    private final Link link = dialer.dial(dialect.will(), dialect.subscriptions(), this);
    private @Nullable Outbox outbox;
    private Dialect.@Nullable Session session;
    private Duration unnoticed = Duration.ZERO;
    private boolean subscribed;

    @Override
    public void connected(int maxPacketBytes, Duration keepAlive) {
      unnoticed = keepAlive.multipliedBy(2).plusSeconds(1);
      outbox = new Outbox(link, maxPacketBytes, store.buffer(), time, () -> send(false));
      session = dialect.open(outbox);
      attempts.connected();
    }

    @Override
    public void subscribed() {
      subscribed = true;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // The link closes by itself.
    public void received(Message message) {
      if (message.retained() && message.payload().length == 0) {
        // This only clears a retained message on the broker.
        return;
      }
      Dialect.Session open = Objects.requireNonNull(session);
      open.received(message);
      if (open.isOver()) {
        close();
        Objects.requireNonNull(outbox).abandon();
        time.schedule(Publisher.this::dial, RESTART_MILLIS);
      }
    }

    @Override
    public void ended(Failure failure) {
      connection = null;
      if (outbox != null) {
        outbox.abandon();
        attempts.lost(failure, outbox.largest());
      } else {
        attempts.failed(failure);
        if (failure.kind() != Failure.Kind.UNREACHED) {
          dialect.refused();
        }
      }
      time.schedule(Publisher.this::dial, attempts.nextDelayMillis());
    }

    boolean isPublishing() {
      return subscribed
          && session != null
          && session.isOnline()
          && outbox != null
          && !outbox.isShutOut();
    }

    void step() {
      if (session != null) {
        attempts.stillConnected();
        store.buffer().forgetSent(unnoticed);
        send(true);
      }
    }

    void send(boolean withHistory) {
      if (subscribed && session != null) {
        session.send(withHistory);
      }
    }

    CompletableFuture<Boolean> close() {
      connection = null;
      return link.close(session == null ? dialect.will() : session.farewell());
    }

    Stream<@Nullable String> problems() {
      return session == null || outbox == null
          ? Stream.empty()
          : Stream.concat(session.problems().stream(), Stream.of(outbox.problem()));
    }
  }
}
