package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.wire.UpperLayerStatus;
import flnet.gateway.loopback.Ports;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * What the standard promises, seen through node-opcua. The module's own tests use Milo's client.
 */
class StandardSystemIT extends OnSite {
  private static final long HOUR_MILLIS = 3_600_000;

  @Test
  void browsingQueuesEventsWritesAndTheServerObject() throws Exception {
    site.configure(
        Site.TAGS
            + "Text { area = 2, word = 1030, type = string, length = 8, writable = true }\nSpare { area = 2, word = 5 }");
    site.edit("anonymous = engineer", "anonymous = engineer, browse-memory = words");
    try (Launched gateway = site.start();
        UaClient ready = site.connect(gateway)) {
      assertThat(
              NodeClient.script("standard.js")
                  .run(url() + "/any/path", pki("a"), site.config)
                  .orFail()
                  .lines())
          .containsSubsequence(
              "browse: 8192 words, paged true",
              "unfinished: BadContinuationPointInvalid Good",
              "bits listed: 0",
              "first values: 4000",
              "overflow: 2! 3 4",
              "server time before publishing: true",
              "negative deadband: BadDeadbandFilterInvalid",
              "changed and back: 4 4",
              "least event queue: 10",
              "chained: 14",
              "viewer: 11 events, first ns=0;i=3035, ActiveState null",
              "semantics changed: false true",
              "model change: line1/Tags/Added 1, line1/Tags 4",
              "null string: Good \"\"",
              "index range: BadIndexRangeDataMismatch",
              "service level: 255",
              "full profiles: 0",
              "queue limit: 1000",
              "namespace: urn:flnet-gateway");
    }
  }

  @Test
  void afterARestartNoClientShowsAnothersValue() throws Exception {
    site.configure(
        Site.TAGS
            + "Speed { area = 2, word = 1030, writable = true, initial = 11 }\nTemp { area = 2, word = 1031, writable = true, initial = 999 }");
    Launcher.built()
        .runWithInput(
            "one login\n", "user", "add", "scada", "--role", "viewer", "--config", site.config)
        .orFail();
    try (Launched first = site.start();
        UaClient ready = site.connect(first);
        Launched slow = watch("slow", "ns=2;s=line1/Tags/Speed", 12_000, "scada", "one login")) {
      slow.awaitLine("value=11 Good");
      try (Launched quick = watch("quick", "ns=2;s=line1/Tags/Temp", 200, "scada", "one login")) {
        quick.awaitLine("value=999 Good");
        first.kill();
        try (Launched second = site.start()) {
          quick.awaitLine("value=999 Good", 2);
          slow.awaitLine(" Good ", 2);

          assertThat(slow.lines(" Good ")).allMatch(line -> line.startsWith("value=11 "));
        }
      }
    }
  }

  @Test
  void aConstantWordHasTheTimeOfEachChangeOfStatusAndTheServiceLevelFollowsTheRing()
      throws Exception {
    try (Launched gateway = site.start();
        UaClient ready = site.connect(gateway);
        Launched word = watch("a", "ns=2;s=" + Site.COUNT, 1000);
        Launched level = watch("b", "i=2267", 1000)) {
      word.awaitLine("Good");
      level.awaitLine("value=255");

      assertChangesNow(
          word, "UncertainLastUsableValue", 1, () -> site.peer.setStatus(new UpperLayerStatus(0)));
      assertChangesNow(word, "Good", 2, () -> site.peer.setStatus(new UpperLayerStatus(0x8000)));
      assertChangesNow(word, "BadNoCommunication", 1, site::close);
      level.awaitLine("value=1 ");
      assertChangesNow(word, "Good", 3, site::restartPeer);
      level.awaitLine("value=255", 2);
    }
  }

  @Test
  void aCounterOnTwoWordsFollowsAClockThatIsSetBackWithBothClients() throws Exception {
    site.edit("word = 0, type = int16", "word = 0, type = int32");
    Path offset = Files.writeString(folder.resolveSibling("clock"), "+0");
    Launcher faked = Launcher.built().withClock(offset);
    try (Launched gateway = faked.start("run", "--config", site.config);
        UaClient milo = site.connect(gateway);
        Launched node = watch("a", "ns=2;s=" + Site.COUNT, 1000)) {
      node.awaitLine("Good");
      Files.writeString(offset, "-1h");
      Thread.sleep(2500);

      for (int count = 1; count <= 3; count++) {
        long before = System.currentTimeMillis() - HOUR_MILLIS;
        site.count(count);
        long stamp = stamp(node.awaitLine("value=" + count + " Good"));
        assertThat(stamp).isBetween(before, System.currentTimeMillis() - HOUR_MILLIS);
        assertThat(milo.read(Site.COUNT).sourceTime().getJavaTime()).isEqualTo(stamp);
      }
    }
  }

  @Test
  void signAndReverseConnect() throws Exception {
    String listenUrl = "opc.tcp://127.0.0.1:" + Ports.claim();
    site.edit("security = [None]", "modes = [Sign], reverse-connect = [\"" + listenUrl + "\"]");
    try (Launched gateway = site.start()) {
      gateway.awaitLine(Site.RUNNING);
      NodeClient.trust(site, pki("a"));
      Launcher reach = NodeClient.script("reach.js");
      assertThat(reach.run(url(), pki("a"), "Basic256Sha256", "Sign").status()).isOne();
      String thumbprint = gateway.awaitLine("cert trust").replaceAll(".*cert trust (\\w+).*", "$1");
      Launcher.built().run("cert", "trust", thumbprint, "--config", site.config).orFail();

      assertThat(reach.run(url() + "/", pki("a"), "Basic256Sha256", "Sign").orFail())
          .contains("node=10");
      assertThat(
              reach
                  .run(
                      "",
                      pki("a"),
                      "Basic256Sha256",
                      "Sign",
                      listenUrl,
                      site.data().resolve("pki/own/server.der"))
                  .orFail())
          .contains("node=10");
      assertThat(reach.run(url(), pki("a"), "Basic256Sha256", "SignAndEncrypt").status()).isOne();
    }
  }

  private void assertChangesNow(Launched watcher, String status, int nth, Runnable change) {
    long before = System.currentTimeMillis();
    change.run();
    assertThat(stamp(watcher.awaitLine(" " + status + " ", nth)))
        .isBetween(before, System.currentTimeMillis());
  }

  private static long stamp(String line) {
    return Long.parseLong(line.substring(line.lastIndexOf(' ') + 1));
  }

  private Launched watch(String name, String nodeId, int retryMillis, String... login) {
    return NodeClient.script("watch.js")
        .start(
            Stream.concat(Stream.of(url(), pki(name), nodeId, retryMillis), Stream.of(login))
                .toArray());
  }

  private String url() {
    return "opc.tcp://127.0.0.1:" + site.port;
  }

  private Path pki(String client) {
    return folder.resolve("client-" + client);
  }
}
