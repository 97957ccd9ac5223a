package flnet.gateway.mqtt.sparkplug;

import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.timeline.Timeline;
import flnet.gateway.mqtt.command.Writes;
import flnet.gateway.mqtt.link.Message;
import flnet.gateway.mqtt.settings.MqttSettings;
import flnet.gateway.mqtt.store.Dialect;
import flnet.gateway.mqtt.store.Outbox;
import flnet.gateway.mqtt.store.Pace;
import flnet.gateway.mqtt.store.Store;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The gateway as a Sparkplug edge node: what lasts from one connection to the next. */
@Internal
public final class EdgeNode implements Dialect {
  static final String BIRTH_SEQUENCE = "bdSeq";

  final MqttSettings settings;
  final Store store;
  final Timeline time;
  final Writes writes;
  final Pace births;
  final @Nullable PrimaryHost host;
  private final BirthSequence birthSequence;

  /** {@code file} is where {@code bdSeq} is kept. */
  public EdgeNode(MqttSettings settings, Store store, Writes writes, Timeline time, Path file) {
    this.settings = settings;
    this.store = store;
    this.time = time;
    this.writes = writes;
    births = new Pace(time, Duration.ofSeconds(1));
    String hostName = settings.primaryHost();
    host = hostName == null ? null : new PrimaryHost(hostName);
    birthSequence = new BirthSequence(file);
  }

  @Override
  public Message will() {
    return death(birthSequence.next(), 1);
  }

  @Override
  public List<String> subscriptions() {
    List<String> filters = new ArrayList<>(List.of(topic("NCMD")));
    if (settings.writes()) {
      filters.add(topic("DCMD") + "/+");
    }
    if (host != null) {
      filters.add(host.topic());
    }
    return filters;
  }

  @Override
  public void refused() {
    birthSequence.use();
  }

  @Override
  public Session open(Outbox outbox) {
    writes.connected();
    return new EdgeSession(this, outbox, birthSequence.use());
  }

  Message death(int number, int qos) {
    return new Message(topic("NDEATH"), PayloadWriter.death(number), qos, false);
  }

  /** Returns the node's topic for a type of message, such as NBIRTH. */
  String topic(String type) {
    return "spBv1.0/" + settings.group() + "/" + type + "/" + settings.edgeNode();
  }
}
