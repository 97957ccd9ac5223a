package flnet.gateway.app;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.opcua.security.CertificateFolder;
import flnet.gateway.opcua.security.Certificates;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

@Isolated("replaces standard input")
class UserAndCertTest {
  @TempDir Path folder;
  private final InputStream realInput = System.in;
  private String printed;

  @BeforeEach
  void configure() throws IOException {
    Files.writeString(
        folder.resolve("gateway.conf"),
        "networks.line1.address = 127.0.250.10\nopcua.hostnames = [gateway.example]\n");
  }

  @AfterEach
  void restoreInput() {
    System.setIn(realInput);
  }

  @Test
  void addsListsReplacesAndRemovesAUser() {
    expect(0, "There are no users", "user", "list");
    type("long enough\r\n");
    expect(0, "Added 保全 as operator", "user", "add", "保全", "--role", "Operator");
    expect(2, "Add --replace", "user", "add", "保全", "--role", "engineer");
    expect(0, "operator  保全", "user", "list");

    type("another password");
    expect(0, "Replaced", "user", "add", "保全", "--role", "engineer", "--replace");
    expect(0, "engineer  保全", "user", "list");

    expect(0, "Removed", "user", "remove", "保全");
    expect(2, "There is no user", "user", "remove", "保全");
  }

  @ParameterizedTest
  @CsvSource({
    "day, admin, long enough, is not a role",
    "day shift, viewer, long enough, cannot be a user name",
    "day, viewer, '', holds no password",
    "day, viewer, '1234567\r\n', has 7 characters"
  })
  void badInputAddsNobody(String name, String role, String input, String message) {
    type(input);

    expect(2, message, "user", "add", name, "--role", role);
    assertThat(folder.resolve("data/users")).doesNotExist();
  }

  @Test
  void renewsAndListsTheGatewaysCertificate() throws IOException {
    expect(0, "no certificate yet", "cert", "list");
    expect(0, "Restart the gateway", "cert", "renew");
    String first = ownThumbprint();
    expect(0, first, "cert", "list");
    assertThat(printed).doesNotContain("Warning");

    expect(0, "-----BEGIN CERTIFICATE REQUEST-----", "cert", "request");
    assertThat(ownThumbprint()).isEqualTo(first);

    Path saved = Files.copy(folder.resolve("data/pki/own/server.pem"), folder.resolve("saved.pem"));
    expect(0, "Restart the gateway", "cert", "renew");
    assertThat(ownThumbprint()).isNotEqualTo(first);

    expect(2, "not issued for this private key", "cert", "install", saved.toString());
    expect(0, first, "cert", "install", saved.toString(), "--key", saved.toString());
  }

  @Test
  void trustsByThumbprintOrFileAndRemoves() throws IOException {
    expect(0, "Restart the gateway", "cert", "renew");
    String thumbprint = ownThumbprint();
    Path file = folder.resolve("data/pki/own/server.der");
    Files.copy(
        file, Files.createDirectory(folder.resolve("data/pki/rejected")).resolve("client.der"));

    expect(0, "Trusted " + thumbprint, "cert", "trust", thumbprint.toUpperCase(Locale.ROOT));
    expect(0, "admits one): none", "cert", "list");
    expect(0, "Removed", "cert", "remove", thumbprint);
    expect(0, "Trusted: none", "cert", "list");
    expect(2, "No trusted or quarantined certificate", "cert", "trust", thumbprint);

    expect(0, "Trusted " + thumbprint, "cert", "trust", file.toString());
    expect(2, "neither a file nor a thumbprint", "cert", "trust", thumbprint.substring(0, 8));
    expect(2, "holds no certificate", "cert", "trust", folder.resolve("gateway.conf").toString());
  }

  @Test
  void aFolderInPlaceOfAFileIsBadUsage() {
    expect(2, "is a folder", "cert", "trust", folder.toString());
    expect(2, "is a folder", "cert", "install", folder.toString());
  }

  private String ownThumbprint() throws IOException {
    return Certificates.thumbprint(
        CertificateFolder.open(folder.resolve("data")).own().orElseThrow().certificate());
  }

  private static void type(String input) {
    System.setIn(new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8)));
  }

  private void expect(int status, String text, String... words) {
    StringWriter output = new StringWriter();
    CommandLine command =
        Main.commandLine().setOut(new PrintWriter(output)).setErr(new PrintWriter(output));
    int actual =
        command.execute(
            Stream.concat(
                    Stream.of(words),
                    Stream.of("--config", folder.resolve("gateway.conf").toString()))
                .toArray(String[]::new));
    printed = output.toString();
    assertThat(printed).contains(text);
    assertThat(actual).as(printed).isEqualTo(status);
  }
}
