package flnet.gateway.app.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.google.gson.Gson;
import flnet.gateway.app.config.WebSettings;
import flnet.gateway.app.web.commissioning.TagRow;
import flnet.gateway.app.web.http.HttpListener;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.table.NodeState;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.transport.Network;
import flnet.gateway.core.transport.NetworkSettings;
import flnet.gateway.core.wire.Area;
import flnet.gateway.loopback.LoopbackRing;
import flnet.gateway.loopback.Ports;
import flnet.gateway.opcua.ConnectedClient;
import flnet.gateway.opcua.security.CertificateExpiry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The server on a real socket, over real networks on loopback. */
class StatusServerIT {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final Duration PATIENCE = Duration.ofMinutes(1);
  private static final ConnectedClient CLIENT =
      new ConnectedClient("HMI", "127.0.0.1", "op", "operator", "None", Instant.EPOCH, 2, 30);

  private final HttpClient http = HttpClient.newHttpClient();
  private final Deque<AutoCloseable> opened = new ArrayDeque<>();
  private final LoopbackRing ring = LoopbackRing.claim();
  private final int port = Ports.claim();
  @TempDir private Path folder;

  @AfterEach
  void closeAll() throws Exception {
    for (AutoCloseable each : opened) {
      each.close();
    }
  }

  @Test
  void followsARingFromBeforeItFormsUntilItIsGone() throws Exception {
    Tag count =
        Tag.builder("Count", new Address.Cyclic(Area.TWO, 1, 0), Format.of(TagType.INT16)).build();
    TagService member = service("line1", node(10).area2(100, 8), List.of(count));
    TagService monitor = service("watch", node(20).monitor(true), List.of());
    serve(true, member, monitor);
    assertThat(get("/health"))
        .returns(503, HttpResponse::statusCode)
        .returns("line1: OFFLINE\nwatch: OFFLINE\n", HttpResponse::body);

    Network plc = network("plc", node(1).name("PRESS").area2(0, 16));
    plc.preset(List.of(CyclicWrite.words(Area.TWO, 1, (short) -7)));
    plc.start();
    member.network().start();
    await().atMost(PATIENCE).untilAsserted(this::assertShowsTheRing);
    assertThat(get("/health").statusCode()).as("while one network is down").isEqualTo(503);
    monitor.network().start();
    await().atMost(PATIENCE).until(() -> get("/health").statusCode() == 200);
    assertThat(status("network=watch").self().state()).isEqualTo(NodeState.MONITORING);

    plc.close();
    await().atMost(PATIENCE).until(() -> !status("").self().ringHeard());
    assertThat(get("/health").statusCode()).isEqualTo(503);
    assertThat(status("").tags().rows().get(0))
        .returns(null, TagRow::value)
        .returns("NO_COMMUNICATION", TagRow::quality);
    assertThat(get("/metrics").body())
        .contains("flnet_node_participating{network=\"line1\",node=\"1\"} 0.0")
        .doesNotContain("flnet_node_running{network=\"line1\"");
  }

  private void assertShowsTheRing() throws Exception {
    Status status = status("");
    assertThat(status.tags().rows().get(0))
        .returns("-7", TagRow::value)
        .returns("GOOD", TagRow::quality);
    assertThat(status.nodes())
        .extracting(node -> node.identity().name())
        .containsExactly("PRESS", "GATEWAY");
    assertThat(status.areas().get(1).runs())
        .containsExactly(
            new Status.Run(0, 16, 1),
            new Status.Run(16, 84, 0),
            new Status.Run(100, 8, 10),
            new Status.Run(108, 8084, 0));
    assertThat(status.events())
        .extracting(EventHistory.Row::kind)
        .contains("JOINED", "NODE_JOINED");
    assertThat(status.cycle()).isNotEmpty();
    assertThat(get("/metrics").body())
        .contains(
            "flnet_ring_up{network=\"line1\"} 1.0",
            "flnet_ring_up{network=\"watch\"} 0.0",
            "flnet_ring_nodes{network=\"line1\"} 2.0",
            "flnet_opcua_monitored_items 30.0")
        .contains(
            "flnet_token_watchdog_seconds{network=\"line1\"} 0.255",
            "flnet_real_time{network=\"line1\"} 0.0")
        .containsPattern(
            "flnet_token_response_seconds_bucket\\{network=\"line1\",le=\"\\+Inf\"} [1-9]")
        .containsPattern("flnet_token_watchdog_margin_seconds\\{network=\"line1\"} 0\\.[0-2]")
        .doesNotContain("flnet_token_watchdog_seconds{network=\"watch\"")
        .containsPattern("flnet_tokens_sent_total\\{network=\"line1\"} [1-9]");
  }

  @Test
  void sendsAHundredThousandTagsAPageAtATime() throws Exception {
    Format word = Format.of(TagType.UINT16);
    List<Tag> tags =
        IntStream.range(0, 100_000)
            .mapToObj(
                i ->
                    Tag.builder(
                            "F" + i / 100 + "/T" + i,
                            new Address.Cyclic(Area.TWO, i % 8192, 0),
                            word)
                        .build())
            .toList();
    serve(true, service("line1", node(10), tags));

    assertThat(get("/api/status").body()).hasSizeLessThan(20_000);
    assertThat(status("offset=50").tags().rows())
        .hasSize(TagPage.SIZE)
        .first()
        .returns("F0/T50", TagRow::path);
    assertThat(status("offset=999999").tags().rows()).last().returns("F999/T99999", TagRow::path);
    assertThat(status("search=t9999").tags())
        .returns(11, TagPage::found)
        .returns(100_000, TagPage::total);
    assertThat(status("search=nothing&offset=50").tags().rows()).isEmpty();
    assertThat(get("/api/status?offset=-1").statusCode()).isEqualTo(400);
  }

  @Test
  void tellsOfTheCertificatesThatExpireWithinThirtyDays() throws Exception {
    serve(true, service("line1", node(10), List.of()));

    assertThat(status("").expiring())
        .containsExactly(
            new Status.Expiring(CertificateExpiry.Kind.CLIENT, "CN=\"old\"", "2020-01-02", true));
    assertThat(get("/metrics").body())
        .contains(
            "flnet_certificates_expiring 1.0",
            "{kind=\"client\",subject=\"CN=\\\"old\\\"\",thumbprint=\"ab\"} 1.5779232E9",
            "kind=\"server\"");
  }

  @Test
  void servesItsOwnFilesAndNoOthers() throws Exception {
    serve(true, service("line1", node(10), List.of()));

    assertThat(get("/").body()).contains("<title>flnet-gateway");
    assertThat(get("/Assets.class").statusCode()).isEqualTo(404);
    assertThat(get("/../Main.class").statusCode()).isEqualTo(404);
  }

  @Test
  void theManualListsEveryMetricAndANetworksNameStaysALabel() throws Exception {
    serve(true, service("第1\"line\\", node(10), List.of()));
    String manual = Files.readString(Path.of("../docs/status-page.md"));

    String metrics = get("/metrics").body();

    assertThat(metrics).contains("flnet_tags{network=\"第1\\\"line\\\\\"} 0.0");
    assertThat(
            metrics
                .lines()
                .filter(line -> line.startsWith("# TYPE "))
                .map(line -> line.split(" ", -1)[2]))
        .isNotEmpty()
        .allSatisfy(
            name -> assertThat(manual).contains(name.replaceAll("^flnet_(.*)_total$", "$1") + "`"));
  }

  @Test
  void turnsAwayConnectionsPastTheLimitAndRecovers() throws Exception {
    serve(true, service("line1", node(10), List.of()));
    List<Socket> idle = new ArrayList<>();
    for (int i = 0; i < HttpListener.MAX_CONNECTIONS; i++) {
      idle.add(new Socket(LOOPBACK, port));
    }
    opened.addAll(idle);

    assertThatThrownBy(() -> get("/")).isInstanceOf(IOException.class);

    for (Socket socket : idle) {
      socket.close();
    }
    await().atMost(PATIENCE).ignoreExceptions().until(() -> get("/").statusCode() == 200);
  }

  @Test
  void namesABusyPortUnlessItIsNotEnabled() throws Exception {
    TagService service = service("line1", node(10), List.of());
    opened.push(new ServerSocket(port, 1, LOOPBACK));

    assertThatThrownBy(() -> serve(true, service))
        .isInstanceOf(IOException.class)
        .hasMessageContainingAll("port " + port + " on 127.0.0.1", "web.port");
    assertThat(serve(false, service).url()).isEmpty();
  }

  private static NodeSettings.Builder node(int number) {
    return NodeSettings.builder(number).tokenWatchdogMillis(255).minFrameIntervalMicros(2000);
  }

  private Network network(String name, NodeSettings.Builder builder) {
    NodeSettings node = builder.build();

    Network network = new Network(new NetworkSettings(name, ring.address(node.node()), node));
    opened.push(network);
    return network;
  }

  private TagService service(String name, NodeSettings.Builder node, List<Tag> tags)
      throws IOException {
    TagService service =
        new TagService(network(name, node), new TagMap(tags), folder.resolve("retained"));
    opened.addLast(service);
    service.start();
    return service;
  }

  private StatusServer serve(boolean enabled, TagService... networks) throws IOException {
    StatusServer server =
        new StatusServer(
            new WebSettings(enabled, LOOPBACK, port),
            List.of(),
            List.of(networks),
            () -> List.of(CLIENT),
            () ->
                List.of(
                    new CertificateExpiry(
                        CertificateExpiry.Kind.CLIENT,
                        "CN=\"old\"",
                        "ab",
                        Instant.parse("2020-01-02T00:00:00Z"),
                        true),
                    new CertificateExpiry(
                        CertificateExpiry.Kind.SERVER,
                        "CN=gateway",
                        "cd",
                        Instant.now().plus(Duration.ofDays(31)),
                        false)));
    opened.push(server);
    server.start();
    return server;
  }

  private Status status(String query) throws Exception {
    return new Gson().fromJson(get("/api/status?" + query).body(), Status.class);
  }

  private HttpResponse<String> get(String target) throws Exception {
    URI uri = URI.create("http://127.0.0.1:" + port + target);
    return http.send(
        HttpRequest.newBuilder(uri).timeout(PATIENCE).build(),
        HttpResponse.BodyHandlers.ofString());
  }
}
