package flnet.gateway.opcua.security;

import flnet.gateway.core.Internal;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.security.interfaces.RSAPrivateCrtKey;
import java.security.interfaces.RSAPublicKey;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The folder {@code pki} of the data folder, and the gateway's own certificate in it. Every
 * exception's message is for the user; an {@link IllegalArgumentException} means bad input.
 */
@Internal
public final class CertificateFolder {
  private static final String VERSION = "flnet-gateway pki 1";

  private final Path root;

  private CertificateFolder(Path root) {
    this.root = root;
  }

  /** Checks the folder's version, or creates the folder. */
  public static CertificateFolder open(Path dataDir) throws IOException {
    Path root = dataDir.resolve("pki");
    Path marker = root.resolve("version");
    Optional<byte[]> version = PrivateFiles.read(marker);
    if (version.isEmpty()) {
      PrivateFiles.write(marker, (VERSION + "\n").getBytes(StandardCharsets.UTF_8));
    } else if (!new String(version.get(), StandardCharsets.UTF_8).strip().equals(VERSION)) {
      throw new IOException(
          marker
              + " does not say \""
              + VERSION
              + "\". If a newer flnet-gateway wrote this folder,"
              + " use that version; otherwise restore the folder.");
    }
    return new CertificateFolder(root);
  }

  public TrustList clients() {
    return new TrustList(root);
  }

  /** The gateway's certificate; empty before the first start. */
  public Optional<ServerCertificate> own() throws IOException {
    Optional<byte[]> content = PrivateFiles.read(keyFile());
    try {
      return content.map(pem -> pair(ServerCertificate.parseKey(pem), Certificates.parse(pem)));
    } catch (IllegalArgumentException e) {
      throw new IOException(
          "Cannot use the server certificate "
              + keyFile()
              + ": "
              + e.getMessage()
              + ". Restore the file, or make a new certificate with `cert renew`.",
          e);
    }
  }

  /** A copy of the gateway's certificate without its key, for giving to clients. */
  public Path publicFile() {
    return root.resolve("own").resolve("server.der");
  }

  /** Makes a new key and a self-signed certificate. What they replace is kept in another file. */
  public ServerCertificate renew(String machine, List<String> hosts) throws IOException {
    return store(ServerCertificate.create(machine, hosts, Instant.now()));
  }

  /**
   * Installs a certificate that an authority has issued. What it replaces is kept in another file.
   *
   * @param keyFile its private key, or null if it was issued for the present key
   */
  public ServerCertificate install(Path certificateFile, @Nullable Path keyFile)
      throws IOException {
    List<X509Certificate> chain = Certificates.parse(given(certificateFile));
    ServerCertificate issued;
    try {
      PrivateKey key =
          keyFile != null
              ? ServerCertificate.parseKey(given(keyFile))
              : own()
                  .orElseThrow(
                      () ->
                          new IllegalArgumentException(
                              "the gateway has no key yet, so give one with --key"))
                  .keys()
                  .getPrivate();
      issued = pair(key, chain);
      Optional<String> invalid = Certificates.timeProblem(issued.certificate(), Instant.now());
      if (invalid.isPresent()) {
        throw new IllegalArgumentException("it " + invalid.get());
      }
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "Cannot install " + certificateFile + ": " + e.getMessage() + ". Nothing was changed.",
          e);
    }
    return store(issued);
  }

  /** The content of a file that the user has named. */
  static byte[] given(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new IllegalArgumentException(file + " is a folder; name a file in it.");
    }
    return PrivateFiles.read(file)
        .orElseThrow(
            () -> new IllegalArgumentException("There is no file " + file + "; check the path."));
  }

  /**
   * Joins a key and its certificate. A key with a damaged exponent or prime still has the
   * certificate's modulus, and would fail only when a client connects. So the key's numbers are
   * checked against each other, since a trial signature would slow every start.
   */
  private static ServerCertificate pair(PrivateKey key, List<X509Certificate> chain) {
    ServerCertificate pair = new ServerCertificate(key, chain);
    RSAPrivateCrtKey secret = (RSAPrivateCrtKey) key;
    BigInteger exponent = ((RSAPublicKey) pair.keys().getPublic()).getPublicExponent();
    BigInteger p = secret.getPrimeP();
    BigInteger q = secret.getPrimeQ();
    if (!exponent.equals(secret.getPublicExponent())
        || !p.multiply(q).equals(secret.getModulus())
        || !areInverse(exponent, secret.getPrimeExponentP(), p.subtract(BigInteger.ONE))
        || !areInverse(exponent, secret.getPrimeExponentQ(), q.subtract(BigInteger.ONE))
        || !areInverse(q, secret.getCrtCoefficient(), p)) {
      throw new IllegalArgumentException(
          "the private key or the certificate is damaged, since their numbers do not fit together");
    }
    return pair;
  }

  private static boolean areInverse(BigInteger one, BigInteger other, BigInteger modulus) {
    return modulus.signum() > 0 && one.multiply(other).mod(modulus).equals(BigInteger.ONE);
  }

  private ServerCertificate store(ServerCertificate certificate) throws IOException {
    // A key file that is a symbolic link gets no backup. Its target stays where it is, and root
    // must not copy that target to where the service can read it.
    Optional<byte[]> replaced =
        Files.isSymbolicLink(keyFile()) ? Optional.empty() : PrivateFiles.read(keyFile());
    if (replaced.isPresent()) {
      PrivateFiles.write(
          keyFile().resolveSibling("replaced-" + System.currentTimeMillis() + ".pem"),
          replaced.get());
    }
    // Key and certificate share a file, so that no crash can part them.
    PrivateFiles.write(keyFile(), certificate.toPem());
    PrivateFiles.write(publicFile(), Certificates.encoded(certificate.certificate()));
    return certificate;
  }

  private Path keyFile() {
    return root.resolve("own").resolve("server.pem");
  }
}
