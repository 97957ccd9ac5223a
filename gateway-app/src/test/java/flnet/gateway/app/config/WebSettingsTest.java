package flnet.gateway.app.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WebSettingsTest {
  private static final String NETWORK = Configs.withTags("");

  @Test
  void findsTheFilesBesideTheConfigurationAndTheKeyInTheCertificatesFile() {
    Path file = Path.of("page.pem").toAbsolutePath();

    assertThat(
            Configs.parse(NETWORK + "web { tls = true, certificate = page.pem, anonymous = none }")
                .web())
        .isEqualTo(
            new WebSettings(
                true,
                InetAddress.getLoopbackAddress(),
                8080,
                true,
                Optional.of(new WebSettings.CertificateFiles(file, file)),
                false));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "anonymous = engineer | use one of viewer, none",
        "certificate = a.pem | add tls = true",
        "tls = true, key = a.key | certificate is missing"
      })
  void refusesWhatWouldProtectLessThanItSeems(String keys, String error) {
    assertThat(Configs.errors(NETWORK + "web { " + keys + " }"))
        .singleElement()
        .asString()
        .contains(error);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "tls = true | sees every tag",
        "anonymous = none | add tls = true",
        "anonymous = viewer |",
        "anonymous = none, tls = true |"
      })
  void warnsOfWhatOtherMachinesCanOrCannotSee(String keys, String warning) {
    List<String> warnings =
        Configs.parse(NETWORK + "web { bind = 0.0.0.0, " + keys + " }").warnings();

    assertThat(warnings).hasSize(warning == null ? 0 : 1).allMatch(line -> line.contains(warning));
  }
}
