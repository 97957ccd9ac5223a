package flnet.gateway.app.web;

import flnet.gateway.app.control.BrokerStatus;
import flnet.gateway.app.control.FaceStatus;
import flnet.gateway.app.control.ScannerStatus;
import flnet.gateway.app.web.http.Reply;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.slave.Slave;
import flnet.gateway.core.slave.SlaveState;
import flnet.gateway.core.table.MessagingState;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.table.NodeState;
import flnet.gateway.core.table.OwnStatus;
import flnet.gateway.core.table.RingStatus;
import flnet.gateway.core.table.TokenResponse;
import flnet.gateway.core.wire.LogCounter;
import flnet.gateway.opcua.ConnectedClient;
import flnet.gateway.opcua.security.CertificateExpiry;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.prometheus.metrics.config.EscapingScheme;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.ClassicHistogramBuckets;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot.HistogramDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;

/** One scrape by Prometheus. The names are a public contract, listed in the manual. */
final class Metrics {
  private static final String PREFIX = "flnet_";

  private final Map<String, GaugeSnapshot.Builder> gauges = new HashMap<>();
  private final Map<String, CounterSnapshot.Builder> counters = new HashMap<>();

  private final HistogramSnapshot.Builder responses =
      HistogramSnapshot.builder()
          .name(PREFIX + "token_response_seconds")
          .help("From a token's arrival until the gateway passed it on");

  private Metrics() {}

  static Reply of(
      List<NetworkView> networks,
      List<ConnectedClient> clients,
      List<CertificateExpiry> certificates,
      FaceStatus faces) {
    Metrics metrics = new Metrics();
    networks.forEach(metrics::network);
    metrics.server(clients);
    metrics.certificates(certificates);
    if (faces.mqtt() != null) {
      metrics.broker(faces.mqtt());
    }
    if (faces.ethernetIp() != null) {
      metrics.adapter(faces.ethernetIp());
    }
    return metrics.reply();
  }

  private void network(NetworkView network) {
    Snapshot snapshot = network.snapshot();
    OwnStatus self = snapshot.self();
    Labels at = Labels.of("network", network.name());
    flag("ring_up", "In the ring, or hearing it in monitor mode", at, self.ringHeard());
    for (NodeState state : NodeState.values()) {
      flag("state", "The gateway's state", at.add("state", key(state)), state == self.state());
    }
    flag("address_overlap", "The gateway gave up its areas", at, self.addressOverlap());
    gauge(
        "poll_delay_seconds",
        "The most by which a poll of the last minute was late",
        at,
        network.tags().pollDelayMillis() / 1e3);
    flag("messaging_off", "Messages are off", at, self.messaging() == MessagingState.OFF);
    flag(
        "retain_problem",
        "The retain file was damaged or cannot be written",
        at,
        network.tags().retainProblem().isPresent());
    flag(
        "history_problem",
        "The history was damaged or cannot be recorded",
        at,
        network.history().problem().isPresent());
    NetworkView.AlarmCounts alarms = network.alarms();
    gauge("alarms_active", "Alarms that are active", at, alarms.active());
    gauge(
        "alarms_unacknowledged",
        "Alarms that wait for an acknowledgement",
        at,
        alarms.unacknowledged());
    gauge("tags", "Configured tags", at, network.tags().tags().tags().size());
    gauge("ring_nodes", "Members of the ring", at, snapshot.ring().nodeCount());
    flag("real_time", "The ring thread has a real-time priority", at, self.realTime());
    gauge(
        "rejoin_delay_seconds",
        "The wait before rejoining, after repeated drops",
        at,
        self.rejoinDelayMillis() / 1e3);
    if (!network.settings().node().monitor()) {
      tokenResponse(at, network.tokenResponse());
    }
    if (self.ringHeard()) {
      cycle(at, snapshot.ring());
    }
    for (NodeEntry entry : snapshot.nodes()) {
      node(at.add("node", Integer.toString(entry.node())), entry, snapshot);
    }
    for (Slave slave : snapshot.slaves().map().slaves()) {
      for (SlaveState state : SlaveState.values()) {
        flag(
            "slave_state",
            "The state of a configured slave",
            at.add("slave", slave.name()).add("state", key(state)),
            state == snapshot.slaves().state(slave));
      }
    }
    for (LogCounter counter : LogCounter.values()) {
      counter(key(counter), counter.description(), at, snapshot.log().get(counter));
    }
  }

  private void tokenResponse(Labels at, TokenResponse response) {
    double[] bounds =
        DoubleStream.concat(
                TokenResponse.BOUNDS_MICROS.stream().mapToDouble(micros -> micros / 1e6),
                DoubleStream.of(Double.POSITIVE_INFINITY))
            .toArray();
    long[] counts = response.counts().stream().mapToLong(Long::longValue).toArray();
    responses.dataPoint(
        HistogramDataPointSnapshot.builder()
            .labels(at)
            .classicHistogramBuckets(ClassicHistogramBuckets.of(bounds, counts))
            .sum(response.totalMicros() / 1e6)
            .build());
    gauge(
        "token_response_max_seconds",
        "The longest token response",
        at,
        response.worstMicros() / 1e6);
    gauge(
        "token_watchdog_seconds",
        "The gateway's token watchdog",
        at,
        response.watchdogMicros() / 1e6);
    if (response.recentWorstMicros() > 0) {
      gauge(
          "token_watchdog_margin_seconds",
          "The token watchdog less the last minute's longest response",
          at,
          response.marginMicros() / 1e6);
    }
  }

  private void cycle(Labels at, RingStatus ring) {
    gauge("refresh_cycle_seconds", "The last refresh cycle", at, ring.refreshCycleMillis() / 1000);
    gauge(
        "refresh_cycle_min_seconds",
        "The shortest refresh cycle",
        at,
        ring.minRefreshCycleMillis() / 1000);
    gauge(
        "refresh_cycle_max_seconds",
        "The longest refresh cycle",
        at,
        ring.maxRefreshCycleMillis() / 1000);
    gauge(
        "refresh_cycle_allowable_seconds",
        "The allowable refresh cycle",
        at,
        ring.allowableRefreshCycleMillis() / 1000);
  }

  /** Adds one node's gauges. RUN, WARNING and ALARM are left out while it is not in the ring. */
  private void node(Labels at, NodeEntry entry, Snapshot snapshot) {
    boolean present = entry.participating() && snapshot.self().ringHeard();
    flag("node_participating", "The node is in the ring", at, present);
    flag(
        "node_good", "The node's data is Good", at, snapshot.quality(entry.node()) == Quality.GOOD);
    if (present) {
      flag("node_running", "The node is in RUN", at, entry.status().running());
      flag("node_warning", "The node reports WARNING", at, entry.status().warning());
      flag("node_alarm", "The node reports ALARM", at, entry.status().alarm());
    }
  }

  private void server(List<ConnectedClient> clients) {
    gauge("opcua_sessions", "Open OPC UA sessions", Labels.EMPTY, clients.size());
    gauge(
        "opcua_subscriptions",
        "Subscriptions of those sessions",
        Labels.EMPTY,
        clients.stream().mapToInt(ConnectedClient::subscriptions).sum());
    gauge(
        "opcua_monitored_items",
        "Monitored items of those sessions",
        Labels.EMPTY,
        clients.stream().mapToInt(ConnectedClient::monitoredItems).sum());
    Runtime jvm = Runtime.getRuntime();
    gauge(
        "heap_used_bytes",
        "Java heap in use",
        Labels.EMPTY,
        (double) (jvm.totalMemory() - jvm.freeMemory()));
    gauge("heap_max_bytes", "The Java heap's limit", Labels.EMPTY, (double) jvm.maxMemory());
  }

  private void certificates(List<CertificateExpiry> inUse) {
    Instant now = Instant.now();
    gauge(
        "certificates_expiring",
        "Certificates in use that expire within 30 days, or have expired",
        Labels.EMPTY,
        (double) inUse.stream().filter(certificate -> certificate.isDue(now)).count());
    for (CertificateExpiry certificate : inUse) {
      gauge(
          "certificate_expiry_timestamp_seconds",
          "When a certificate in use expires",
          Labels.of(
              "kind",
              key(certificate.kind()),
              "subject",
              certificate.subject(),
              "thumbprint",
              certificate.thumbprint()),
          (double) certificate.expiresAt().getEpochSecond());
    }
  }

  private void broker(BrokerStatus status) {
    flag(
        "mqtt_connected",
        "The MQTT broker has accepted the connection",
        Labels.EMPTY,
        status.connected());
    flag(
        "mqtt_publishing",
        "Values go out to the broker, and do not wait for a primary host",
        Labels.EMPTY,
        status.publishing());
    gauge(
        "mqtt_buffered",
        "Values that wait to be sent as history",
        Labels.EMPTY,
        (double) status.buffered());
    counter(
        "mqtt_dropped",
        "Values that could not be delivered to the broker",
        Labels.EMPTY,
        status.dropped());
  }

  private void adapter(ScannerStatus status) {
    Labels none = Labels.EMPTY;
    flag(
        "ethernet_ip_listening",
        "The EtherNet/IP adapter has its ports open",
        none,
        status.listening());
    gauge("ethernet_ip_sessions", "Open EtherNet/IP sessions", none, status.sessions());
    gauge(
        "ethernet_ip_message_connections",
        "Open class 3 connections",
        none,
        status.messageConnections());
    for (ScannerStatus.Window window : status.windows()) {
      Labels at = Labels.of("window", window.name());
      flag("ethernet_ip_input_good", "Every word of the input is Good", at, window.inputGood());
      for (String kind : ScannerStatus.KINDS) {
        gauge(
            "ethernet_ip_connections",
            "Open class 1 connections",
            at.add("kind", kind),
            (double)
                window.connections().stream().filter(each -> each.kind().equals(kind)).count());
      }
      if (window.output() != null) {
        flag(
            "ethernet_ip_output_driven",
            "An owner in run drives the output, and it reaches the ring",
            at,
            window.isDriven());
      }
    }
    counter(
        "ethernet_ip_refusals",
        "Sockets, sessions and connections refused",
        none,
        status.refusals());
    counter("ethernet_ip_timeouts", "Connections that timed out", none, status.timeouts());
    counter("ethernet_ip_packets_sent", "Class 1 packets sent", none, status.packetsSent());
    counter("ethernet_ip_packets_taken", "Class 1 packets taken", none, status.packetsTaken());
    counter(
        "ethernet_ip_packets_ignored",
        "Class 1 packets that were malformed, old, or of no connection",
        none,
        status.packetsIgnored());
  }

  private void counter(String name, String help, Labels labels, long value) {
    counters
        .computeIfAbsent(name, first -> CounterSnapshot.builder().name(PREFIX + first).help(help))
        .dataPoint(CounterDataPointSnapshot.builder().labels(labels).value((double) value).build());
  }

  private void flag(String name, String help, Labels labels, boolean value) {
    gauge(name, help, labels, value ? 1 : 0);
  }

  private void gauge(String name, String help, Labels labels, double value) {
    gauges
        .computeIfAbsent(name, first -> GaugeSnapshot.builder().name(PREFIX + first).help(help))
        .dataPoint(GaugeDataPointSnapshot.builder().labels(labels).value(value).build());
  }

  private Reply reply() {
    MetricSnapshots.Builder all = MetricSnapshots.builder();
    all.metricSnapshot(responses.build());
    gauges.values().forEach(gauge -> all.metricSnapshot(gauge.build()));
    counters.values().forEach(counter -> all.metricSnapshot(counter.build()));
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    try {
      PrometheusTextFormatWriter.create()
          .write(text, all.build(), EscapingScheme.UNDERSCORE_ESCAPING);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new Reply(
        HttpResponseStatus.OK, PrometheusTextFormatWriter.CONTENT_TYPE, text.toByteArray());
  }

  private static String key(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
