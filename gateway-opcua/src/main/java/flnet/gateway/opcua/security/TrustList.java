package flnet.gateway.opcua.security;

import flnet.gateway.core.Internal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.security.cert.CRLException;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.util.DigestUtil;

/**
 * The trusted certificates, the quarantined ones and the revocation lists. Every call reads the
 * folders, so a running server sees changes. Every exception's message is for the user; an {@link
 * IllegalArgumentException} means bad input.
 */
@Internal
public final class TrustList {
  static final int MAX_QUARANTINED = 100;

  /**
   * A whole thumbprint. A prefix is not accepted, since a certificate could be made to match it.
   */
  private static final Pattern THUMBPRINT = Pattern.compile("[0-9a-f]{40}");

  private final Path trusted;
  private final Path rejected;
  private final Path revoked;

  TrustList(Path root) {
    trusted = root.resolve("trusted");
    rejected = root.resolve("rejected");
    revoked = root.resolve("crl");
  }

  public List<X509Certificate> trusted() throws IOException {
    return certificatesIn(trusted);
  }

  /** The certificates of clients that were refused for being unknown. */
  public List<X509Certificate> quarantined() throws IOException {
    return certificatesIn(rejected);
  }

  /**
   * Reads the revocation lists. It fails on a damaged one, since skipping that list would admit
   * what it revokes.
   */
  public List<X509CRL> revocationLists() throws IOException {
    List<X509CRL> lists = new ArrayList<>();
    for (Path file : PrivateFiles.list(revoked)) {
      Optional<List<X509CRL>> found =
          PrivateFiles.read(file).map(Certificates::parseRevocationLists);
      if (found.isPresent() && found.get().isEmpty()) {
        throw new IOException(
            file
                + " is not a revocation list. Delete it, and add the list again with `cert trust FILE`.");
      }
      found.ifPresent(lists::addAll);
    }
    return lists;
  }

  /** The thumbprint in this text, which may have colons, spaces and capitals as clients show it. */
  public static Optional<String> parseThumbprint(String text) {
    return Optional.of(text.replaceAll("[:\\s]", "").toLowerCase(Locale.ROOT))
        .filter(THUMBPRINT.asMatchPredicate());
  }

  /** Admits a quarantined client. */
  public X509Certificate trust(String thumbprint) throws IOException {
    X509Certificate certificate =
        Stream.concat(quarantined().stream(), trusted().stream())
            .filter(candidate -> Certificates.thumbprint(candidate).equals(thumbprint))
            .findFirst()
            .orElseThrow(() -> unknown(thumbprint));
    add(certificate);
    return certificate;
  }

  /**
   * Trusts the first certificate in the file. Those after it are its issuers, and trusting them
   * unasked would admit everything else that they have issued.
   *
   * @return empty if the file holds no certificate
   */
  public Optional<X509Certificate> trust(Path file) throws IOException {
    Optional<X509Certificate> first =
        Certificates.parse(CertificateFolder.given(file)).stream().findFirst();
    if (first.isPresent()) {
      add(first.get());
    }
    return first;
  }

  /** Adds the file's revocation lists, each in place of its issuer's earlier one. */
  public List<X509CRL> addRevocationLists(Path file) throws IOException {
    List<X509CRL> lists = Certificates.parseRevocationLists(CertificateFolder.given(file));
    for (X509CRL list : lists) {
      String issuer =
          HexFormat.of().formatHex(DigestUtil.sha1(list.getIssuerX500Principal().getEncoded()));
      Path target = revoked.resolve(issuer + ".crl");
      Instant issued = list.getThisUpdate().toInstant();
      if (PrivateFiles.read(target)
          .map(Certificates::parseRevocationLists)
          .orElse(List.of())
          .stream()
          .anyMatch(present -> present.getThisUpdate().toInstant().isAfter(issued))) {
        throw new IllegalArgumentException(
            file + " is older than the revocation list in use. Get the authority's latest list.");
      }
      try {
        PrivateFiles.write(target, list.getEncoded());
      } catch (CRLException e) {
        throw new IllegalArgumentException(
            file + " is damaged. Get the list from the authority again.", e);
      }
    }
    return lists;
  }

  /** Forgets a trusted or quarantined certificate. */
  public void remove(String thumbprint) throws IOException {
    if (delete(trusted, thumbprint) + delete(rejected, thumbprint) == 0) {
      throw unknown(thumbprint);
    }
  }

  /** Keeps an unknown client's certificate, dropping the oldest when there are too many. */
  synchronized void quarantine(X509Certificate certificate) throws IOException {
    Path file = fileIn(rejected, certificate);
    if (!Files.exists(file)) {
      List<Path> present = new ArrayList<>(PrivateFiles.list(rejected));
      present.sort(Comparator.comparing(TrustList::modified));
      for (Path oldest : present.subList(0, Math.max(0, present.size() - MAX_QUARANTINED + 1))) {
        PrivateFiles.delete(oldest);
      }
      PrivateFiles.write(file, Certificates.encoded(certificate));
    }
  }

  private void add(X509Certificate certificate) throws IOException {
    PrivateFiles.write(fileIn(trusted, certificate), Certificates.encoded(certificate));
    delete(rejected, Certificates.thumbprint(certificate));
  }

  private static int delete(Path folder, String thumbprint) throws IOException {
    int deleted = 0;
    for (Path file : PrivateFiles.list(folder)) {
      if (certificateIn(file)
          .map(Certificates::thumbprint)
          .filter(thumbprint::equals)
          .isPresent()) {
        PrivateFiles.delete(file);
        deleted++;
      }
    }
    return deleted;
  }

  private static List<X509Certificate> certificatesIn(Path folder) throws IOException {
    List<X509Certificate> certificates = new ArrayList<>();
    for (Path file : PrivateFiles.list(folder)) {
      certificateIn(file).ifPresent(certificates::add);
    }
    return certificates;
  }

  private static Optional<X509Certificate> certificateIn(Path file) throws IOException {
    return PrivateFiles.read(file)
        .flatMap(content -> Certificates.parse(content).stream().findFirst());
  }

  private static Path fileIn(Path folder, X509Certificate certificate) {
    return folder.resolve(Certificates.thumbprint(certificate) + ".der");
  }

  private static FileTime modified(Path file) {
    return FileTime.fromMillis(file.toFile().lastModified());
  }

  private static IllegalArgumentException unknown(String thumbprint) {
    return new IllegalArgumentException(
        "No trusted or quarantined certificate has the thumbprint "
            + thumbprint
            + "; `cert list` shows those that there are.");
  }
}
