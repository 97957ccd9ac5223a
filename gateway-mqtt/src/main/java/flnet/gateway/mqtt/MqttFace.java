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
public final class MqttFace {
  private static final int LAST_STEP_MILLIS = 500;
  private static final int FAREWELL_MILLIS = 1200;

  private final TimelineThread thread = new TimelineThread("flnet-mqtt");
  private final List<NetworkSource> networks;
  private final Supplier<Publisher> maker;
  private volatile @Nullable Publisher publisher;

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
   *
   * @return a future that completes normally within 2.2 s
   */
  public CompletableFuture<?> stop() {
    CompletableFuture<Boolean> taken = new CompletableFuture<>();
    CompletableFuture<Boolean> told =
        CompletableFuture.completedFuture(true)
            .thenComposeAsync(
                start -> {
                  Publisher running = publisher;
                  CompletableFuture<?> closed = running == null ? taken : running.stop();
                  networks.forEach(NetworkSource::close);
                  taken.complete(true);
                  return closed.thenApply(done -> true);
                },
                thread);
    taken.completeOnTimeout(false, LAST_STEP_MILLIS, TimeUnit.MILLISECONDS).join();
    return told.completeOnTimeout(false, FAREWELL_MILLIS, TimeUnit.MILLISECONDS)
        .handleAsync(
            (done, failure) -> {
              thread.close();
              return true;
            });
  }
}
