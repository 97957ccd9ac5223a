package flnet.gateway.mqtt.link;

import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.exceptions.MqttEncodeException;
import com.hivemq.client.mqtt.mqtt5.Mqtt5AsyncClient;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5PubAckException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5SubAckException;
import com.hivemq.client.mqtt.mqtt5.message.connect.connack.Mqtt5ConnAck;
import com.hivemq.client.mqtt.mqtt5.message.disconnect.Mqtt5DisconnectReasonCode;
import com.hivemq.client.mqtt.mqtt5.message.publish.Mqtt5Publish;
import com.hivemq.client.mqtt.mqtt5.message.subscribe.Mqtt5Subscribe;
import com.hivemq.client.mqtt.mqtt5.message.subscribe.Mqtt5Subscription;
import com.hivemq.client.mqtt.mqtt5.message.subscribe.suback.Mqtt5SubAck;
import flnet.gateway.core.Internal;
import flnet.gateway.core.log.Quoting;
import flnet.gateway.core.log.RepeatLimit;
import flnet.gateway.mqtt.settings.MqttSettings;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollEventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.reactivex.disposables.CompositeDisposable;
import io.reactivex.disposables.Disposables;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A link over a real socket. */
@Internal
@SuppressWarnings(
    "FutureReturnValueIgnored") // The client's listener hears of every failure of the connection.
public final class BrokerLink implements Link {
  /** A broker of MQTT 5 holds larger packets back. With 3.1.1, one ends the connection. */
  static final int MAX_RECEIVED_PACKET_BYTES = 1 << 20;

  /** Received messages are dropped while those that wait for the face's thread take this much. */
  private static final int MAX_WAITING_BYTES = 8 << 20;

  /** The memory that a waiting message takes besides its packet. */
  private static final int MESSAGE_BYTES = 256;

  private static final int SUBSCRIBE_SECONDS = 10;
  private static final int FAREWELL_MILLIS = 1000;
  private static final Logger LOG = LoggerFactory.getLogger(BrokerLink.class);

  private final Diagnosis diagnosis;
  private final Executor face;
  private final Listener listener;

  /**
   * The bytes that wait, for each filter that is a whole topic and for all others together. So a
   * flood of commands does not displace a host's state.
   */
  private final Map<Integer, AtomicInteger> waiting = new HashMap<>();

  private final RepeatLimit floods = new RepeatLimit(1);

  /**
   * The client would keep a request that has outlived its connection for ever, and with it the
   * network thread's objects.
   */
  private final CompositeDisposable flows = new CompositeDisposable();

  /**
   * Shutting this thread down closes the socket, even if the broker has stopped reading from it.
   */
  private final EventLoopGroup io;

  private @Nullable Mqtt5AsyncClient client;

  private boolean connected;
  private boolean over;

  private BrokerLink(MqttSettings settings, Executor face, Listener listener) {
    diagnosis = new Diagnosis(settings);
    this.face = face;
    this.listener = listener;
    // The client chooses its kind of channel by this same test.
    ThreadFactory threads = new DefaultThreadFactory("flnet-mqtt-io", true);
    io =
        Epoll.isAvailable()
            ? new EpollEventLoopGroup(1, threads)
            : new NioEventLoopGroup(1, threads);
  }

  /** Returns a dialer for the thread {@code face}, on which the links call their listeners. */
  public static Dialer dialer(MqttSettings settings, Credentials.Reader files, Executor face) {
    return (will, filters, listener) -> {
      BrokerLink link = new BrokerLink(settings, face, listener);
      try {
        link.connect(settings, files.read(), will, filters);
      } catch (IOException e) {
        link.tell(
            () -> link.end(new Failure(Failure.Kind.UNREACHED, String.valueOf(e.getMessage()))));
      } catch (GeneralSecurityException | RuntimeException e) {
        link.tell(() -> link.end(link.diagnosis.unusable(e)));
      }
      return link;
    };
  }

  @Override
  public void publish(Message message, Consumer<@Nullable String> done) {
    send(message)
        .whenComplete(
            (result, failure) ->
                tell(
                    () -> {
                      Throwable cause = failure == null ? null : Diagnosis.unwrapped(failure);
                      if (cause == null) {
                        done.accept(null);
                      } else if (cause instanceof Mqtt5PubAckException
                          || cause instanceof MqttEncodeException
                          || cause instanceof IllegalArgumentException) {
                        done.accept(diagnosis.refusal(cause));
                      }
                    }));
  }

  @Override
  public CompletableFuture<Boolean> close(Message farewell) {
    over = true;
    Mqtt5AsyncClient open = client;
    if (open == null || !open.getState().isConnected()) {
      release();
      return CompletableFuture.completedFuture(false);
    }
    // A DISCONNECT would overtake a farewell that still waits, and cancel the will. So if the
    // farewell does not get through, the socket is only closed, and the broker sends the will.
    Mqtt5DisconnectReasonCode reason =
        farewell.qos() > 0
            ? Mqtt5DisconnectReasonCode.NORMAL_DISCONNECTION
            : Mqtt5DisconnectReasonCode.DISCONNECT_WITH_WILL_MESSAGE;
    return send(farewell)
        .thenCompose(sent -> open.disconnectWith().reasonCode(reason).send())
        .handle((result, failure) -> failure == null)
        .completeOnTimeout(false, FAREWELL_MILLIS, TimeUnit.MILLISECONDS)
        .whenComplete((orderly, never) -> release());
  }

  private void connect(
      MqttSettings settings, Credentials credentials, Message will, List<String> filters)
      throws IOException, GeneralSecurityException {
    Mqtt5AsyncClient made =
        Clients.of(
            settings, credentials, io, cause -> tell(() -> end(diagnosis.of(cause, connected))));
    client = made;
    flows.add(
        made.toRx()
            .publishes(MqttGlobalPublishFilter.ALL)
            .subscribe(packet -> received(packet, filters), ended -> {}));
    made.connectWith()
        .cleanStart(true)
        .sessionExpiryInterval(0)
        .keepAlive((int) settings.keepAlive().toSeconds())
        .willPublish(packet(will))
        .restrictions()
        .maximumPacketSize(MAX_RECEIVED_PACKET_BYTES)

        // A topic's alias would be lost with a first message that is refused for its size.
        .sendTopicAliasMaximum(0)
        .applyRestrictions()
        .send()
        .thenAccept(answer -> tell(() -> accepted(made, answer, settings.keepAlive(), filters)));
  }

  private void accepted(
      Mqtt5AsyncClient open, Mqtt5ConnAck answer, Duration keepAlive, List<String> filters) {
    connected = true;
    int brokersSeconds = answer.getServerKeepAlive().orElse(0);
    listener.connected(
        answer.getRestrictions().getMaximumPacketSize(),
        brokersSeconds > 0 ? Duration.ofSeconds(brokersSeconds) : keepAlive);
    if (filters.isEmpty()) {
      listener.subscribed();
      return;
    }

    // Without retain-as-published, the broker clears the flag by which a retained command is known.
    Mqtt5Subscribe request =
        Mqtt5Subscribe.builder()
            .addSubscriptions(
                filters.stream()
                    .map(
                        filter ->
                            Mqtt5Subscription.builder()
                                .topicFilter(filter)
                                .qos(MqttQos.AT_LEAST_ONCE)
                                .retainAsPublished(true)
                                .build()))
            .build();
    CompletableFuture<Mqtt5SubAck> subscribing = open.subscribe(request);
    flows.add(Disposables.fromFuture(subscribing));
    subscribing
        .orTimeout(SUBSCRIBE_SECONDS, TimeUnit.SECONDS)
        .whenComplete(
            (granted, failure) ->
                tell(
                    () -> {
                      Throwable cause = failure == null ? null : Diagnosis.unwrapped(failure);
                      if (cause == null
                          && granted.getReasonCodes().stream().noneMatch(code -> code.isError())) {
                        listener.subscribed();
                      } else if (cause == null
                          || cause instanceof Mqtt5SubAckException
                          || cause instanceof TimeoutException) {
                        end(diagnosis.notSubscribed(filters));
                      }
                    }));
  }

  /** Runs on the network thread. */
  private void received(Mqtt5Publish packet, List<String> filters) {
    Message message =
        new Message(
            packet.getTopic().toString(),
            packet.getPayloadAsBytes(),
            packet.getQos().getCode(),
            packet.isRetain());
    int bytes = MESSAGE_BYTES + message.packetBytes();
    AtomicInteger waitingBytes =
        waiting.computeIfAbsent(filters.indexOf(message.topic()), first -> new AtomicInteger());
    if (waitingBytes.get() >= MAX_WAITING_BYTES) {
      if (floods.judge(this, System.nanoTime()).passes()) {
        LOG.warn(
            "MQTT: Commands arrive faster than they can be handled, so some are dropped with no answer and no audit. Find the client that sends to {}.",
            Quoting.quote(message.topic()));
      }
      return;
    }
    waitingBytes.addAndGet(bytes);
    tell(
        () -> {
          waitingBytes.addAndGet(-bytes);
          listener.received(message);
        });
  }

  private CompletableFuture<?> send(Message message) {
    try {
      return Objects.requireNonNull(client).publish(packet(message));
    } catch (IllegalArgumentException topicTooLong) {
      return CompletableFuture.failedFuture(topicTooLong);
    }
  }

  private static Mqtt5Publish packet(Message message) {
    return Mqtt5Publish.builder()
        .topic(message.topic())
        .payload(ByteBuffer.wrap(message.payload()))
        .qos(message.qos() == 0 ? MqttQos.AT_MOST_ONCE : MqttQos.AT_LEAST_ONCE)
        .retain(message.retained())
        .build();
  }

  /** Runs a task on the face's thread, unless the link is over by then. */
  private void tell(Runnable task) {
    face.execute(
        () -> {
          if (!over) {
            task.run();
          }
        });
  }

  private void end(Failure failure) {
    over = true;
    release();
    listener.ended(failure);
  }

  /** Ends the network thread after a short quiet time, in which the client tidies up. */
  private void release() {
    flows.dispose();
    io.shutdownGracefully(100, 1000, TimeUnit.MILLISECONDS);
  }
}
