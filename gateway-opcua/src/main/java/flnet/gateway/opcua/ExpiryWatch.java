package flnet.gateway.opcua;

import flnet.gateway.opcua.security.CertificateExpiry;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

/** Warns of each certificate that is about to expire: when that is first seen, and then daily. */
final class ExpiryWatch {
  private static final Duration REPEAT = Duration.ofDays(1);

  private final BiConsumer<CertificateExpiry, Instant> warn;
  private final Map<String, Instant> warnedAt = new HashMap<>();

  /** {@code warn} gets each certificate that is due for a warning, and the time. */
  ExpiryWatch(BiConsumer<CertificateExpiry, Instant> warn) {
    this.warn = warn;
  }

  /** Looks at the certificates in use, and returns the thumbprints of those that are due. */
  Set<String> check(List<CertificateExpiry> inUse, Instant now) {
    // A warning is remembered for a day, so a client that reconnects does not cause another.
    warnedAt.values().removeIf(at -> Duration.between(at, now).abs().compareTo(REPEAT) >= 0);
    Set<String> due = new HashSet<>();
    for (CertificateExpiry certificate : inUse) {
      if (certificate.isDue(now)) {
        due.add(certificate.thumbprint());
        if (warnedAt.putIfAbsent(certificate.thumbprint(), now) == null) {
          warn.accept(certificate, now);
        }
      }
    }
    return due;
  }
}
