package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Installs the .deb on this machine and purges it. The package's scripts get a mock of systemctl,
 * and the test runs the unit's commands itself, as the unit's user.
 */
class DebianPackageSystemIT {
  private static final Path ETC = Path.of("/etc/flnet-gateway");
  private static final Path DATA = Path.of("/var/lib/flnet-gateway");
  private static final Path UNIT = Path.of("/lib/systemd/system/flnet-gateway.service");
  private static final Path DEB =
      Launcher.INSTALL.resolveSibling(
          "flnet-gateway_" + System.getProperty("install.version") + "_all.deb");

  @TempDir Path folder;
  private boolean ours;

  @BeforeEach
  void install() throws IOException {
    assumeFalse(Files.exists(ETC) || Files.exists(DATA), "A real gateway is installed here");
    Path systemctl = folder.resolve("systemctl");
    Files.writeString(systemctl, "#!/bin/sh\necho \"systemctl $*\"\n");
    Files.setPosixFilePermissions(systemctl, PosixFilePermissions.fromString("rwx------"));
    ours = true;

    assertThat(dpkg("--install", DEB)).doesNotContain("systemctl start").contains("enable --now");
  }

  @AfterEach
  void purge() {
    if (ours) {
      dpkg("--purge", "flnet-gateway");
      Launcher.of("userdel", "flnet-gateway").run();
    }
  }

  @Test
  void theUnitIsValidAndHardenedAndTheScriptsAreClean() {
    Launched.Result verified = Launcher.of("systemd-analyze", "verify", UNIT).run();
    assertThat(verified.orFail() + verified.err()).doesNotContain("flnet-gateway");
    // An exposure of at most 2.0 out of 10; a unit with no hardening has 9.6.
    Launcher.of("systemd-analyze", "security", "--offline=true", "--threshold=20", UNIT)
        .run()
        .orFail();
    Launcher.of("sh", "-c", "shellcheck /usr/bin/flnet-gateway /var/lib/dpkg/info/flnet-gateway.p*")
        .run()
        .orFail();
    asService("flnet-gateway check --config " + ETC.resolve("gateway.conf")).run().orFail();
  }

  @Test
  void runsTheGatewayAndKeepsConfigurationAndDataUntilThePurge() throws Exception {
    try (Site site = new Site(ETC)) {
      Launcher.of(
              "flnet-gateway", "user", "add", "sato", "--role", "operator", "--config", site.config)
          .runWithInput("a long enough password\n")
          .orFail();
      assertThat(Files.getOwner(DATA.resolve("users")).getName()).isEqualTo("flnet-gateway");
      try (Launched gateway = asService(commands("ExecStart").get(0)).start();
          UaClient client = site.connect(gateway)) {
        site.count(3);
        client.awaitValue(Site.COUNT, (short) 3);
        client.awaitWrite(Site.SETPOINT, (short) 1234);
        site.awaitOnRing(1024, 1234);

        site.configure(Site.TAGS + "Added { area = 3 }");
        assertThat(reload(gateway).err()).contains("gateway.conf:9:");
        site.configure(Site.TAGS + "Added { area = 2, word = 1 }");
        reload(gateway).orFail();
        gateway.awaitLine("1 added");
        gateway.stop().orFail();
        assertThat(gateway.lines("WARN  [")).as("warnings of libraries").isEmpty();
      }
      String configuration = Files.readString(site.config);

      assertThat(dpkg("--install", nextVersion()))
          .containsSubsequence("systemctl stop", "daemon-reload", "systemctl start");

      assertThat(site.config).hasContent(configuration);
      try (Launched gateway = asService(commands("ExecStart").get(0)).start();
          UaClient client = site.connect(gateway)) {
        client.awaitValue(Site.SETPOINT, (short) 1234);
      }
    }

    assertThat(dpkg("--remove", "flnet-gateway")).contains("systemctl stop");
    assertThat(Path.of("/usr/share/flnet-gateway")).doesNotExist();
    assertThat(List.of(ETC.resolve("gateway.conf"), DATA.resolve("users"))).allMatch(Files::exists);
    dpkg("--purge", "flnet-gateway");
    assertThat(List.of(ETC, DATA)).noneMatch(Files::exists);
  }

  private Launched.Result reload(Launched gateway) throws IOException {
    String steps = String.join(" && ", commands("ExecReload"));
    return asService("sh -c '" + steps + "'").with("MAINPID", gateway.pid()).run();
  }

  private static List<String> commands(String key) throws IOException {
    return Files.readAllLines(UNIT).stream()
        .filter(line -> line.startsWith(key + "="))
        .map(line -> line.substring(key.length() + 1))
        .toList();
  }

  private static Launcher asService(String command) {
    return Launcher.of("sh", "-c", "exec " + command)
        .through(
            "setpriv",
            "--reuid=flnet-gateway",
            "--regid=flnet-gateway",
            "--clear-groups",
            "--no-new-privs")
        .with("JAVA_HOME", "")
        .with("PATH", "/usr/bin:/bin")
        .in(Path.of("/"));
  }

  private Path nextVersion() throws IOException {
    Path tree = folder.resolve("next");
    Launcher.of("dpkg-deb", "--raw-extract", DEB, tree).run().orFail();
    Path control = tree.resolve("DEBIAN/control");
    Files.writeString(control, Files.readString(control).replaceFirst("Version: .*", "$0+1"));
    Launcher.of("dpkg-deb", "-Znone", "--build", tree).run().orFail();
    return folder.resolve("next.deb");
  }

  /** With a /run of its own, in which systemd seems to be running. */
  private String dpkg(Object... arguments) {
    String script = "mount -t tmpfs tmpfs /run && mkdir -p /run/systemd/system && exec dpkg \"$@\"";
    return Launcher.of("unshare", "--mount", "sh", "-c", script, "dpkg")
        .with("PATH", folder + ":/usr/sbin:/usr/bin:/sbin:/bin")
        .run(arguments)
        .orFail();
  }
}
