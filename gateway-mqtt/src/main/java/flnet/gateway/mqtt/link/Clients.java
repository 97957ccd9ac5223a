package flnet.gateway.mqtt.link;

import com.hivemq.client.internal.mqtt.MqttClientConfig;
import com.hivemq.client.internal.mqtt.MqttRxClient;
import com.hivemq.client.mqtt.MqttVersion;
import com.hivemq.client.mqtt.mqtt5.Mqtt5AsyncClient;
import com.hivemq.client.mqtt.mqtt5.Mqtt5Client;
import com.hivemq.client.mqtt.mqtt5.Mqtt5ClientBuilder;
import com.hivemq.client.mqtt.mqtt5.message.auth.Mqtt5SimpleAuth;
import flnet.gateway.mqtt.settings.Broker;
import flnet.gateway.mqtt.settings.MqttSettings;
import io.netty.channel.EventLoopGroup;
import io.reactivex.plugins.RxJavaPlugins;
import io.reactivex.schedulers.Schedulers;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.slf4j.LoggerFactory;

/**
 * Sets HiveMQ's client up for one connection. It never reconnects by itself, since each CONNECT
 * needs a new will.
 */
final class Clients {
  /** How long each of the TCP connection, the TLS handshake and the broker's answer may take. */
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  static {
    // A connection can fail just as its link lets go of it. RxJava then has nobody to tell, and
    // would print a stack trace.
    RxJavaPlugins.setErrorHandler(
        failure ->
            LoggerFactory.getLogger(Clients.class)
                .debug("A connection failed after its end", failure));
  }

  private Clients() {}

  /** Makes a client that does all its work, and calls back, on the one thread of {@code io}. */
  static Mqtt5AsyncClient of(
      MqttSettings settings, Credentials credentials, EventLoopGroup io, Consumer<Throwable> ended)
      throws IOException, GeneralSecurityException {
    Broker broker = settings.broker();
    Mqtt5ClientBuilder builder =
        Mqtt5Client.builder()
            .identifier(settings.clientId())
            .transportConfig()
            // The name is looked up on the network thread, at each connection.
            .serverAddress(InetSocketAddress.createUnresolved(broker.host(), broker.port()))
            .sslConfig(broker.tls() ? credentials.tls(PATIENCE) : null)
            .socketConnectTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS)
            .mqttConnectTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS)
            .applyTransportConfig()
            .executorConfig()
            .nettyExecutor(io)
            .applicationScheduler(Schedulers.from(Runnable::run))
            .applyExecutorConfig()
            .addDisconnectedListener(context -> ended.accept(context.getCause()));
    String username = settings.login().username();
    if (username != null) {
      byte[] password = credentials.password();
      builder =
          builder.simpleAuth(
              password == null
                  ? Mqtt5SimpleAuth.builder().username(username).build()
                  : Mqtt5SimpleAuth.builder().username(username).password(password).build());
    }
    Mqtt5Client client = builder.buildRx();
    return (settings.version5() ? client : speakingVersion3(client)).toAsync();
  }

  /**
   * Returns a client that has the calls of MQTT 5 and puts MQTT 3.1.1 on the wire, as the library's
   * own client for 3.1.1 does inside. That one cannot be given a limit on the size of what it
   * receives, so one message could take 256 MB of the heap.
   */
  private static Mqtt5Client speakingVersion3(Mqtt5Client client) {
    MqttClientConfig config = (MqttClientConfig) client.getConfig();
    return new MqttRxClient(
        new MqttClientConfig(
            MqttVersion.MQTT_3_1_1,
            config.getRawClientIdentifier(),
            config.getTransportConfig(),
            config.getExecutorConfig(),
            config.getAdvancedConfig(),
            config.getConnectDefaults(),
            config.getConnectedListeners(),
            config.getDisconnectedListeners()));
  }
}
