package flnet.gateway.mqtt;

import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.core.tag.timeline.TimelineThread;
import flnet.gateway.mqtt.link.BrokerLink;
import flnet.gateway.mqtt.link.Credentials;
import flnet.gateway.mqtt.settings.MqttSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Publishes the tags of a gateway's networks to a broker. Nothing that the broker does holds up a
 * caller.
 */
@Internal
public final class MqttFace implements AutoCloseable {
  private static final int LAST_STEP_MILLIS = 500;

  private final TimelineThread thread = new TimelineThread("flnet-mqtt");
  private final TimelineThread auditor = new TimelineThread("flnet-mqtt-audit");
  private final List<NetworkSource> networks;
  private final Supplier<Publisher> maker;
  private volatile @Nullable Publisher publisher;
  private volatile CompletableFuture<?> farewell = CompletableFuture.completedFuture(null);

  /**
   * Touches nothing until {@link #start}.
   *
   * @param folder where the face keeps what outlasts a restart; it is made when it is first needed
   * @param files reads the password and the certificates, at each connection
   */
  public MqttFace(
      MqttSettings settings, List<TagService> services, Path folder, Credentials.Reader files) {
    networks =
        services.stream()
            .filter(
                service -> settings.publish().includesNetwork(service.network().settings().name()))
            .map(service -> new NetworkSource(service, settings.publish()))
            .toList();
    maker =
        () ->
            new Publisher(
                settings,
                networks,
                folder,
                BrokerLink.dialer(settings, files, thread),
                thread,
                auditor,
                new Random());
  }

  /**
   * Begins to connect, and goes on trying for as long as the face is open. It does not wait, and
   * cannot fail.
   */
  public void start() {
    thread.execute(
        () -> {
          Publisher made = maker.get();
          publisher = made;
          made.start();
        });
  }

  public MqttStatus status() {
    Publisher running = publisher;
    return running == null ? MqttStatus.STARTING : running.status();
  }

  /**
   * Takes the last values, and begins to tell consumers that the gateway stops. Call it before the
   * networks close, which would turn those values Bad. It waits for half a second at most.
   */
  public void stop() {
    CompletableFuture.runAsync(this::sayFarewell, thread)
        .exceptionally(failure -> null)
        .completeOnTimeout(null, LAST_STEP_MILLIS, TimeUnit.MILLISECONDS)
        .join();
  }

  /**
   * Waits up to a second for the broker, and ends the threads. Call it after the networks have
   * closed, so that their last writes are audited.
   */
  @Override
  public void close() {
    farewell.join();
    auditor.close();
    thread.close();
  }

  private void sayFarewell() {
    Publisher running = publisher;
    if (running != null) {
      farewell = running.stop();
    }
    networks.forEach(NetworkSource::close);
  }
}
