package flnet.gateway.opcua;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.opcua.security.CertificateExpiry;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ExpiryWatchTest {
  private static final Instant END = Instant.parse("2030-02-01T00:00:00Z");

  private final List<Instant> warnedAt = new ArrayList<>();
  private final ExpiryWatch watch = new ExpiryWatch((certificate, now) -> warnedAt.add(now));
  private final List<CertificateExpiry> inUse =
      List.of(new CertificateExpiry(CertificateExpiry.Kind.CLIENT, "CN=scada", "ab", END, true));

  @Test
  void warnsFromThirtyDaysBeforeAndThenDaily() {
    for (int hour = -40 * 24; hour < 48; hour++) {
      assertThat(watch.check(inUse, END.plus(Duration.ofHours(hour))).contains("ab"))
          .isEqualTo(hour > -30 * 24);
    }

    assertThat(warnedAt)
        .hasSize(32)
        .startsWith(Instant.parse("2030-01-02T01:00:00Z"), Instant.parse("2030-01-03T01:00:00Z"));
  }

  @Test
  void onlyATrustedCertificateIsSaidToNeedRemoving() {
    CertificateExpiry issued =
        new CertificateExpiry(CertificateExpiry.Kind.CLIENT, "CN=scada", "ab", END, false);

    assertThat(inUse.get(0).warning(END, words -> words))
        .contains("expires on 2030-02-01")
        .endsWith("cert remove ab");
    assertThat(issued.warning(END.plusSeconds(1), words -> words))
        .contains("expired on", "Have its issuer")
        .doesNotContain("cert remove");
  }

  @Test
  void aClientThatComesAndGoesIsWarnedOfOnceADay() {
    for (int minute = 0; minute < 600; minute++) {
      watch.check(minute % 2 == 0 ? inUse : List.of(), END.plusSeconds(60L * minute));
    }

    assertThat(warnedAt).hasSize(1);
  }
}
