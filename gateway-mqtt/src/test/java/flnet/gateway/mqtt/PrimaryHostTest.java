package flnet.gateway.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;

/** Sparkplug's rules for an edge node that has a primary host. */
class PrimaryHostTest extends OnSparkplug {
  private static final String STATE = "spBv1.0/STATE/Scada";

  @BeforeEach
  void nameTheHost() {
    settings.primaryHost = "Scada";
    start();
  }

  @Test
  @DisplayName(
      "message-flow-edge-node-birth-publish-phid-wait, message-flow-edge-node-birth-publish-phid-wait-id, message-flow-edge-node-birth-publish-phid-wait-online, "
          + "operational-behavior-edge-node-birth-sequence-wait")
  void nothingIsBornUntilThatHostIsOnline() {
    assertThat(broker.filters).containsExactly(NCMD, STATE);
    broker.deliver("spBv1.0/STATE/Other", utf8("{\"online\":true,\"timestamp\":5}"), true);
    broker.deliver(STATE, utf8("ONLINE"), true);
    broker.deliver(STATE, utf8("{\"online\":\"true\",\"timestamp\":5}"), true);
    broker.deliver(STATE, utf8("{\"online\":true}"), true);
    state(false, 5);
    askForRebirth();
    count(1, 20);
    assertThat(broker.messages).isEmpty();
    assertThat(publisher.status())
        .extracting(MqttStatus::connected, MqttStatus::publishing, MqttStatus::buffered)
        .containsExactly(true, false, 20L);
    assertThat(log("The primary host Scada is not online")).hasSize(1);

    state(true, 5);
    time.pass(100);
    assertThat(types()).startsWith("NBIRTH", "DBIRTH");
    assertThat(counts(true)).hasSize(20).isSorted();
    assertThat(publisher.status().problems()).isEmpty();
  }

  @Test
  @DisplayName(
      "message-flow-edge-node-birth-publish-phid-offline, operational-behavior-edge-node-termination-host-offline, operational-behavior-edge-node-termination-host-offline-reconnect")
  void whenItGoesOfflineTheNodeDiesAndStartsOver() {
    state(true, 5);
    count(1, 2);
    broker.messages.clear();
    state(false, 5);
    assertThat(types()).containsExactly("NDEATH");
    assertThat(broker.disconnects).isEqualTo(1);

    count(3, 12);
    state(false, 5);
    assertThat(types()).containsExactly("NDEATH");
    state(true, 6);
    time.pass(100);
    assertThat(birthSequence(messages("NBIRTH").get(0))).isEqualTo(1);
    assertThat(counts(true))
        .as("with the values sent before the host's end was noticed")
        .containsExactly(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12);
  }

  @Test
  @DisplayName("operational-behavior-edge-node-termination-host-offline-timestamp")
  void anOlderOfflineIsIgnored() {
    state(true, 5);
    time.pass(100);
    state(false, 4);
    count(1, 1);
    assertThat(types()).containsExactly("NBIRTH", "DBIRTH", "DDATA");
  }

  @Test
  @DisplayName("message-flow-edge-node-birth-publish-phid-wait-timestamp")
  void anOlderOnlineIsIgnoredAndNamed() {
    state(false, 5);
    state(true, 4);
    time.pass(3000);
    assertThat(broker.messages).isEmpty();
    assertThat(publisher.status().problems())
        .singleElement()
        .asString()
        .contains("older than an earlier one");
  }

  private void state(boolean online, long millis) {
    broker.deliver(STATE, utf8("{\"online\":%s,\"timestamp\":%d}".formatted(online, millis)), true);
  }
}
