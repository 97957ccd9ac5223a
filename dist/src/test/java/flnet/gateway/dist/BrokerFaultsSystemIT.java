package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.loopback.Ports;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The ways in which a connection to mosquitto fails, each of which the log must explain once. */
class BrokerFaultsSystemIT extends OnBroker {
  private final int guardedPort = Ports.claim();

  @ParameterizedTest
  @ValueSource(strings = {"5", "3.1.1"})
  void aWrongPasswordIsNamedOnceAndMendedWithNoRestart(String version) throws IOException {
    Path users = folder.resolve("users");
    Launcher.of("mosquitto_passwd").run("-b", "-c", users, "press", "right-secret").orFail();
    Path password = Files.writeString(folder.resolve("password"), "wrong-secret\r\n");
    publishTo(
        "tcp://127.0.0.1:" + guardedPort,
        "username = press, password-file = password, version = \"" + version + "\"");
    try (Mosquitto broker =
            new Mosquitto(
                folder, "listener " + guardedPort + " 127.0.0.1\npassword_file " + users);
        Launched gateway = site.start()) {
      broker.awaitLine("not authorised", 2);
      Files.writeString(password, "right-secret\r\n");
      gateway.awaitLine(PUBLISHING);
      assertThat(gateway.lines("MQTT: tcp"))
          .singleElement()
          .asString()
          .contains("refuses the user name or the password");
      assertThat(gateway.output()).doesNotContain("-secret");
    }
  }

  /** The files are read at each connection, so one gateway meets one mistake after another. */
  @Test
  void eachWrongCertificateIsNamedUntilAllAreRight() throws IOException {
    certificate("ca", null, "", 30);
    certificate("other-ca", null, "", 30);
    certificate("broker", "ca", "IP:127.0.0.1", 30);
    certificate("client", "ca", "DNS:press", 30);
    certificate("stranger", "other-ca", "DNS:press", 30);
    use("other-ca.pem", "trusted.pem");
    use("stranger.pem", "own.pem");
    use("stranger.key", "own.key");
    publishTo(
        "ssl://127.0.0.1:" + guardedPort,
        "tls { ca-file = \"trusted.pem\", cert-file = \"own.pem\", key-file = \"own.key\" }");
    try (Mosquitto broker = tlsBroker();
        BrokerClient host = new BrokerClient(broker);
        Launched gateway = site.start()) {
      gateway.awaitLine("not signed by a trusted authority");
      use("ca.pem", "trusted.pem");
      gateway.awaitLine("mqtt.tls.cert-file");
      use("client.pem", "own.pem");
      gateway.awaitLine("does not belong to the certificate");
      use("client.key", "own.key");
      assertThat(BrokerClient.decode(host.awaitOn("/NBIRTH/", 1)).getMetrics(0).getLongValue())
          .as("bdSeq")
          .isLessThanOrEqualTo(1);
      assertNoStackTrace(gateway);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "DNS:elsewhere, 30, ssl, not issued for the name 127.0.0.1",
    "IP:127.0.0.1, -1, ssl, has expired",
    "IP:127.0.0.1, 30, tcp, write ssl://"
  })
  void aBrokerThatCannotBeTrustedOrSpokenToGetsNothing(
      String name, int days, String scheme, String words) throws IOException {
    certificate("ca", null, "", 30);
    certificate("broker", "ca", name, days);
    publishTo(
        scheme + "://127.0.0.1:" + guardedPort,
        scheme.equals("ssl") ? "tls.ca-file = \"ca.pem\"" : "");
    try (Mosquitto broker = tlsBroker();
        Launched gateway = site.start()) {
      assertThat(gateway.awaitLine("MQTT: ")).contains(words);
      assertNoStackTrace(gateway);
    }
  }

  @Test
  void checkNamesAnExpiredCertificateOfTheGatewayThoughPowerShellWroteIt() throws IOException {
    certificate("ca", null, "", 30);
    certificate("client", "ca", "DNS:press", -1);
    Files.writeString(
        folder.resolve("own.pem"),
        "\uFEFF"
            + Files.readString(folder.resolve("client.pem"))
            + Files.readString(folder.resolve("client.key")),
        StandardCharsets.UTF_16LE);
    publishTo("ssl://127.0.0.1", "tls.cert-file = \"own.pem\"");
    assertThat(Launcher.built().run("check", "--config", site.config).err())
        .contains("own.pem has expired");
  }

  @Test
  void twoGatewaysWithOneIdSuspectEachOther() throws IOException {
    try (Mosquitto broker = new Mosquitto(folder, "");
        Site twin = new Site(Files.createDirectory(folder.resolve("twin")))) {
      publishTo(broker.url(), "");
      twin.edit(
          "web.enabled",
          "mqtt { broker = \"" + broker.url() + "\", group = G, edge-node = E }\nweb.enabled");
      try (Launched first = site.start();
          Launched second = twin.start()) {
        first.awaitLine("same client id");
        second.awaitLine("same client id");
      }
    }
  }

  @Test
  @DisplayName("topic-structure-namespace-duplicate-device-id-across-edge-node")
  void twoGatewaysWithTheirOwnNamesShareABrokerAndANetworksName() throws IOException {
    try (Mosquitto broker = new Mosquitto(folder, "");
        BrokerClient host = new BrokerClient(broker);
        Site twin = new Site(Files.createDirectory(folder.resolve("twin")))) {
      publishTo(broker.url(), "");
      twin.edit(
          "web.enabled",
          "mqtt { broker = \"" + broker.url() + "\", group = G, edge-node = F }\nweb.enabled");
      try (Launched first = site.start();
          Launched second = twin.start()) {
        host.awaitOn("G/DBIRTH/E/line1", 1);
        host.awaitOn("G/DBIRTH/F/line1", 1);
        assertThat(host.on("/NDEATH/")).isEmpty();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "5, 'and the broker''s packet limit is 2000'",
    "3.1.1, may be above the broker's packet limit"
  })
  void aBirthAboveTheBrokersLimitIsNamed(String version, String words) throws IOException {
    site.edit(
        Site.TAGS,
        IntStream.range(0, 100)
            .mapToObj(i -> "T" + i + " { area = 2, word = 0 }\n")
            .collect(Collectors.joining()));
    try (Mosquitto broker = new Mosquitto(folder, "max_packet_size 2000")) {
      publishTo(broker.url(), "version = \"" + version + "\"");
      try (Launched gateway = startInRing()) {
        gateway.awaitLine(words);
        assertThat(anyone.get("/api/status").at("mqtt.problems")).contains("packet limit");
        assertNoStackTrace(gateway);
      }
    }
  }

  private Mosquitto tlsBroker() throws IOException {
    return new Mosquitto(
        folder,
        """
        listener %d 127.0.0.1
        allow_anonymous true
        require_certificate true
        cafile %s/ca.pem
        certfile %2$s/broker.pem
        keyfile %2$s/broker.key
        """
            .formatted(guardedPort, folder));
  }

  /**
   * Makes NAME.pem and NAME.key, in OpenSSL's own form for EC keys. With no issuer, they are an
   * authority's.
   */
  private void certificate(String name, String issuer, String alternativeName, int days) {
    Launcher openssl = Launcher.of("openssl").in(folder);
    openssl.run("ecparam", "-genkey", "-name", "prime256v1", "-out", name + ".key").orFail();
    if (issuer == null) {
      openssl
          .run(
              "req",
              "-x509",
              "-key",
              name + ".key",
              "-subj",
              "/CN=" + name,
              "-days",
              days,
              "-out",
              name + ".pem")
          .orFail();
      return;
    }
    String request =
        openssl
            .run(
                "req",
                "-new",
                "-key",
                name + ".key",
                "-subj",
                "/CN=" + name,
                "-addext",
                "subjectAltName=" + alternativeName)
            .orFail();
    openssl
        .runWithInput(
            request,
            "x509",
            "-req",
            "-copy_extensions",
            "copy",
            "-CA",
            issuer + ".pem",
            "-CAkey",
            issuer + ".key",
            "-days",
            days,
            "-out",
            name + ".pem")
        .orFail();
  }

  private void use(String file, String as) throws IOException {
    Files.move(
        Files.copy(folder.resolve(file), folder.resolve("draft")),
        folder.resolve(as),
        StandardCopyOption.ATOMIC_MOVE);
  }
}
