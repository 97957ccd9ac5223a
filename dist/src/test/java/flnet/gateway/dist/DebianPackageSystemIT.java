package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import flnet.gateway.loopback.Ports;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The .deb under a real systemd, in a container, on a ring with one simulated PLC. */
class DebianPackageSystemIT {
  private static final String CONFIG = "/etc/flnet-gateway/gateway.conf";
  private static final String DATA = "/var/lib/flnet-gateway";
  private static final String RESERVED = "cat /proc/sys/net/ipv4/ip_local_reserved_ports";
  private static final String SETPOINT = "line1/Tags/Setpoint";
  private static final String REFUSED = "refused a real-time priority";
  private static final String MAIN_SOURCE =
      "JAVA_OPTS=-Xlog:class+load flnet-gateway --version | grep 'app.Main source'";
  private static final String CONFIGURATION =
      """
      networks.line1 {
        address = 127.0.250.10
        token-watchdog = 255ms
        min-frame-interval = 2ms
        area2 { start = 8000, size = 16 }
        tags.Setpoint { area = 2, word = 8000, type = int16, writable = true, retain = true }
        %s
      }
      opcua { bind = 127.0.0.1, port = %d, security = [None], anonymous = engineer }
      """;

  private final int port = Ports.claim();
  private Path folder;
  private Container debian;
  private Launched door;

  @BeforeEach
  void boot(@TempDir Path temporary) throws IOException {
    folder = temporary;
    debian = new Container(folder);
    // The client gets in through a socket file, so that no interface leads out of the container.
    door =
        Launcher.of("socat", "-d", "-d", "TCP-LISTEN:" + port + ",bind=127.0.0.1,fork", "UNIX:door")
            .in(debian.file("/root"))
            .start();
    door.awaitLine("listening");
  }

  @AfterEach
  void shutDown() {
    try (Container booted = debian;
        Launched opened = door) {
      System.out.println(debian.tryTo("journalctl -u 'flnet-*' -p warning --no-pager").out());
    }
  }

  @Test
  void installsRunsReloadsRestartsAndPurges() throws Exception {
    Files.writeString(
        debian.file("/etc/sysctl.d/50-host.conf"),
        "net.ipv4.ip_local_reserved_ports = 8000-8002,55004\n");
    debian.run("/lib/systemd/systemd-sysctl");

    assertThat(install(Packages.BUILT).orFail()).contains("enable --now");
    assertThat(property("ActiveState")).isEqualTo("inactive");
    assertThat(debian.run(RESERVED)).isEqualTo("8000-8002,55000-55004");
    assertTheUnitsAndScriptsAreClean();

    configure("");
    debian.run("systemctl enable flnet-gateway");
    debian.reboot();
    assertThat(debian.run(RESERVED)).isEqualTo("8000-8002,55000-55004");
    startPlant();
    try (UaClient client = connect(1)) {
      client.awaitWrite(SETPOINT, (short) 1234);
      String process = property("MainPID");
      assertThat(debian.run("cat /proc/" + process + "/maps")).contains("classes.jsa");
      configure("tags.Added { area = 3 }");
      assertThat(debian.tryTo("systemctl reload flnet-gateway").status()).isNotZero();
      configure("tags.Added { area = 2, word = 0, history = true }");
      debian.run("systemctl reload flnet-gateway");
      awaitLog("1 added", 1);
      client.awaitGood("line1/Tags/Added");
      await()
          .atMost(Launched.PATIENCE)
          .until(() -> debian.run("flnet-gateway history export --tag Added").contains(",Good"));
      assertThat(property("MainPID")).isEqualTo(process);
      assertThat(debian.run("flnet-gateway status"))
          .contains("process " + process, "line1: healthy");
      assertThat(debian.run("flnet-gateway reload")).contains("0 added, 0 changed, 0 removed");
      assertThat(debian.tryTo("setpriv --reuid nobody flnet-gateway reload").err())
          .contains("sudo");
    }

    debian.run("kill -KILL " + property("MainPID"));
    try (UaClient client = connect(2)) {
      client.awaitValue(SETPOINT, (short) 1234);
    }
    debian.run("pkill -KILL -P " + property("MainPID"));
    connect(3).close();
    assertThat(property("NRestarts")).isEqualTo("2");
    assertItGetsItsPriority(3);

    debian.run("systemctl stop plc; dpkg --remove flnet-gateway");
    assertThat(debian.run("journalctl -u flnet-gateway -o cat | grep INFO")).endsWith("Stopped");
    assertThat(debian.tryTo("pgrep java").out()).isEmpty();
    assertThat(debian.run(RESERVED)).isEqualTo("8000-8002,55004");
    assertThat(debian.file("/usr/share/flnet-gateway")).doesNotExist();
    assertThat(List.of(debian.file(CONFIG), debian.file(DATA + "/retained")))
        .allMatch(Files::exists);
    debian.run("dpkg --purge flnet-gateway");
    assertThat(List.of(debian.file("/etc/flnet-gateway"), debian.file(DATA)))
        .noneMatch(Files::exists);
  }

  @Test
  void takesOverAFirstTryThroughABackupAndSaysWhatAPurgeKeeps() throws Exception {
    install(Packages.BUILT).orFail();
    assertThat(debian.file("/usr/share/bash-completion/completions/flnet-gateway"))
        .content()
        .contains("restore");
    Path trial = Files.createDirectory(debian.file("/root/trial"));
    Files.writeString(trial.resolve("line.conf"), "Count { area = 2, word = 0 }");
    Files.writeString(
        trial.resolve("try.conf"),
        CONFIGURATION.formatted("tags { include \"line.conf\" }", port)
            + "data-dir = \"/root/trial/state\"\n");
    String asTrial = " --config /root/trial/try.conf";
    startPlant();
    debian.run("systemd-run --unit trial flnet-gateway run" + asTrial);
    await()
        .atMost(Launched.PATIENCE)
        .until(() -> debian.tryTo("flnet-gateway status" + asTrial).status() == 0);
    assertThat(debian.run("journalctl -u trial -o cat")).contains("/root/trial/state is new");
    debian.run(
        "echo a long enough password | flnet-gateway user add line --role operator" + asTrial);
    try (UaClient client = new UaClient(port)) {
      client.awaitWrite(SETPOINT, (short) 1777);
    }

    debian.run("systemctl stop trial && flnet-gateway backup /root/try.zip" + asTrial);
    debian.run("umask 077 && flnet-gateway restore /root/try.zip && systemctl start flnet-gateway");

    try (UaClient client = connect(1)) {
      client.awaitValue(SETPOINT, (short) 1777);
      client.awaitGood("line1/Tags/Count");
    }
    assertThat(debian.run("flnet-gateway user list")).contains("line");
    assertThat(
            debian.run(
                "cd "
                    + DATA
                    + " && find . ! -user flnet-gateway && cmp pki/own/server.pem /root/trial/state/pki/own/server.pem"))
        .isEmpty();
    assertThePageKeepsATag();
    assertThat(debian.run("systemctl stop plc; dpkg --purge flnet-gateway"))
        .contains(
            "/etc/flnet-gateway/page-tags/line1.conf",
            "Kept these tag maps",
            "/etc/flnet-gateway/line.conf",
            "Deleted " + DATA);
    assertThat(debian.file("/etc/flnet-gateway/line.conf")).exists();
  }

  @Test
  void upgradesFromTheReleaseWithItsDataAndOutlivesAFailedUpgrade() throws Exception {
    install(Packages.released()).orFail();
    configure("");
    debian.run(
        "echo a long enough password | flnet-gateway user add line --role operator --config "
            + CONFIG);
    debian.run("systemctl start flnet-gateway");
    startPlant();
    try (UaClient client = connect(1)) {
      client.awaitWrite(SETPOINT, (short) 4321);
    }
    String sums = "cd " + DATA + " && stat -c %U users && sha256sum users pki/own/* " + CONFIG;
    String stored = debian.run(sums);
    assertThat(stored).startsWith("flnet-gateway");

    install(Packages.BUILT).orFail();
    try (UaClient client = connect(2)) {
      client.awaitValue(SETPOINT, (short) 4321);
      client.awaitValue("line1/Self/RejoinDelay", 0.0);
    }
    assertThat(debian.run(sums)).isEqualTo(stored);
    assertThat(debian.run("flnet-gateway user list --config " + CONFIG))
        .contains("line", "operator");
    assertThat(debian.run(RESERVED)).isEqualTo("55000-55004");

    assertThat(install(Packages.next(folder, "exit 1")).status()).isNotZero();
    try (UaClient client = connect(3)) {
      client.awaitValue(SETPOINT, (short) 4321);
    }

    debian.run("systemctl stop flnet-gateway");
    // The next version's jars have the same size and packaged time, yet the old classes must go.
    assertThat(debian.run(MAIN_SOURCE)).contains("shared objects file");
    Files.copy(Packages.next(folder, "exit 0"), debian.file("/root/next.deb"));
    debian.run("dpkg --unpack /root/next.deb");
    assertThat(debian.run(MAIN_SOURCE)).contains("gateway-app");
    debian.run("dpkg --configure --force-confold flnet-gateway");
    assertThat(debian.run(MAIN_SOURCE)).contains("shared objects file");
    assertThat(property("ActiveState")).isEqualTo("inactive");
  }

  /** The service may write neither its configuration nor the folder that holds it. */
  private void assertThePageKeepsATag() throws Exception {
    debian.run("echo " + Api.PASSWORD + " | flnet-gateway user add me --role engineer");
    debian.run("systemd-run socat UNIX-LISTEN:/root/page,fork,unlink-early TCP:127.0.0.1:8080");
    int webPort = Ports.claim();
    try (Launched page =
        Launcher.of(
                "socat", "-d", "-d", "TCP-LISTEN:" + webPort + ",bind=127.0.0.1,fork", "UNIX:page")
            .in(debian.file("/root"))
            .start()) {
      page.awaitLine("listening");
      await().atMost(Launched.PATIENCE).until(() -> Files.exists(debian.file("/root/page")));
      Api engineer = new Api(webPort).as("me");
      byte[] list = "name,area,word\nFound,2,1\n".getBytes(StandardCharsets.UTF_8);
      engineer
          .post(
              "/api/tags/apply",
              "{draft: '%s'}",
              engineer.send("POST", "/api/tags/upload", list).ok().at("draft"))
          .ok();
      assertThat(engineer.get("/api/tags/download").ok().text()).contains("Found");
    }
    debian.run("systemctl reload flnet-gateway; systemctl restart flnet-gateway");
    try (UaClient client = connect(2)) {
      client.awaitGood("line1/Tags/Found");
    }
    assertThat(
            debian
                .tryTo(
                    "setpriv --reuid=nobody --regid=nogroup --clear-groups flnet-gateway tags export")
                .err())
        .contains("any tags that were made on the page are left out");
  }

  private void assertTheUnitsAndScriptsAreClean() {
    Launched.Result verified =
        debian.tryTo("systemd-analyze verify flnet-gateway.service flnet-gateway-ports.service");
    assertThat(verified.orFail() + verified.err()).doesNotContain("flnet-gateway");
    // An exposure of at most 2.0 out of 10; a unit with no hardening has 9.6.
    debian.run("systemd-analyze security --threshold=20 flnet-gateway");
    assertThat(property("CapabilityBoundingSet") + property("AmbientCapabilities")).isEmpty();
    String scripts =
        "usr/share/flnet-gateway/bin/* usr/share/flnet-gateway/lib/reserve-ports var/lib/dpkg/info/flnet-gateway.p*";
    Launcher.of("sh", "-c", "shellcheck " + scripts).in(debian.file("/")).run().orFail();
  }

  /**
   * Some sandboxes let nobody raise a limit, systemd included. There the gateway must explain the
   * refusal, and a capability then stands in for the limit, to show that nothing else forbids it.
   */
  private void assertItGetsItsPriority(int starts) throws Exception {
    assertThat(property("LimitRTPRIO")).isEqualTo("20");
    boolean limitsCanRise = debian.tryTo("prlimit --rtprio=20:20 true").status() == 0;
    assertThat(logLines(REFUSED)).isEqualTo(limitsCanRise ? 0 : starts);
    if (!limitsCanRise) {
      System.out.println(
          "This machine cannot apply LimitRTPRIO, so CAP_SYS_NICE stands in for it.");
      Path dropIns =
          Files.createDirectories(debian.file("/etc/systemd/system/flnet-gateway.service.d"));
      Files.writeString(
          dropIns.resolve("nice.conf"),
          "[Service]\nCapabilityBoundingSet=CAP_SYS_NICE\nAmbientCapabilities=CAP_SYS_NICE\n");
    }
    debian.run("systemctl daemon-reload && systemctl restart flnet-gateway");
    try (UaClient client = connect(starts + 1)) {
      client.awaitValue("line1/Self/RealTime", true);
    }
    assertThat(debian.run("ps -L -u flnet-gateway -o cls=,rtprio=,comm="))
        .containsPattern("FF +20 line1-ring");
  }

  private Launched.Result install(Path deb) throws IOException {
    Files.copy(deb, debian.file("/root/package.deb"), StandardCopyOption.REPLACE_EXISTING);
    return debian.tryTo("dpkg --install --force-confold /root/package.deb");
  }

  private void configure(String more) throws IOException {
    Files.writeString(debian.file(CONFIG), CONFIGURATION.formatted(more, port));
  }

  /** The PLC runs from a copy of the program, which an upgrade does not replace. */
  private void startPlant() {
    debian.run("cp -r /usr/share/flnet-gateway /root/plc");
    debian.run(
        "systemd-run --unit plc /root/plc/bin/flnet-gateway simulate --address 127.0.250.1 --token-watchdog 255");
    debian.run("systemd-run socat UNIX-LISTEN:/root/door,fork,unlink-early TCP:127.0.0.1:" + port);
  }

  /** A client of the gateway's nth start, once that is in the ring. */
  private UaClient connect(int nth) throws UaException {
    awaitLog(Site.RUNNING, nth);
    UaClient client = new UaClient(port);
    client.awaitValue("line1/Self/InRing", true);
    return client;
  }

  private void awaitLog(String text, int nth) {
    await()
        .atMost(Launched.PATIENCE)
        .pollInterval(Duration.ofMillis(500))
        .untilAsserted(
            () ->
                assertThat(logLines(text))
                    .as(() -> debian.run("journalctl -u flnet-gateway"))
                    .isEqualTo(nth));
  }

  private long logLines(String text) {
    return debian
        .run("journalctl -u flnet-gateway -o cat")
        .lines()
        .filter(line -> line.contains(text))
        .count();
  }

  private String property(String name) {
    return debian.run("systemctl show --value --property " + name + " flnet-gateway");
  }
}
