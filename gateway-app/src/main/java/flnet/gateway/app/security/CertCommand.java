package flnet.gateway.app.security;

import flnet.gateway.app.config.GatewayConfig;
import flnet.gateway.core.Internal;
import flnet.gateway.opcua.HostNames;
import flnet.gateway.opcua.security.CertificateFolder;
import flnet.gateway.opcua.security.Certificates;
import flnet.gateway.opcua.security.LogText;
import flnet.gateway.opcua.security.ServerCertificate;
import flnet.gateway.opcua.security.TrustList;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Looks after the gateway's certificate and those of its clients. */
@Command(
    name = "cert",
    description = "Trusts OPC UA clients, and renews the gateway's own certificate.",
    subcommands = {
      CertCommand.Show.class,
      CertCommand.Trust.class,
      CertCommand.Remove.class,
      CertCommand.Renew.class,
      CertCommand.Request.class,
      CertCommand.Install.class
    })
@Internal
public final class CertCommand {
  @Command(
      name = "list",
      description = "Lists the gateway's certificate, and the trusted and the quarantined ones.")
  static final class Show extends DataCommand {
    @Override
    void run(GatewayConfig config, PrintWriter out) throws IOException {
      CertificateFolder folder = CertificateFolder.open(config.dataDir());
      Optional<ServerCertificate> own = folder.own();
      if (own.isPresent()) {
        showOwn(config, folder, own.get(), out);
      } else {
        out.println("The gateway has no certificate yet. It makes one at its first start.");
      }
      TrustList clients = folder.clients();
      section("Trusted", clients.trusted().stream().map(CertCommand::line).toList(), out);
      section(
          "Quarantined (`cert trust THUMBPRINT` admits one)",
          clients.quarantined().stream().map(CertCommand::line).toList(),
          out);
      section(
          "Revocation lists",
          clients.revocationLists().stream().map(CertCommand::line).toList(),
          out);
    }

    private static void section(String title, List<String> lines, PrintWriter out) {
      out.println();
      out.println(title + (lines.isEmpty() ? ": none" : ":"));
      lines.forEach(line -> out.println("  " + line));
    }
  }

  @Command(
      name = "trust",
      description =
          "Admits a client, or adds an authority or its revocation list. No restart is needed.")
  static final class Trust extends DataCommand {
    @Parameters(
        paramLabel = "THUMBPRINT|FILE",
        description = "A quarantined certificate's thumbprint, or a file in DER or PEM.")
    private String what;

    @Override
    void run(GatewayConfig config, PrintWriter out) throws IOException {
      TrustList clients = CertificateFolder.open(config.dataDir()).clients();
      Optional<String> thumbprint = TrustList.parseThumbprint(what);
      if (thumbprint.isPresent()) {
        out.println("Trusted " + line(clients.trust(thumbprint.get())));
        return;
      }
      Path file = Path.of(what);
      if (!Files.exists(file)) {
        throw new IllegalArgumentException(
            LogText.quote(what)
                + " is neither a file nor a thumbprint of 40 hexadecimal digits; `cert list` shows the thumbprints.");
      }
      List<X509CRL> lists = clients.addRevocationLists(file);
      lists.forEach(list -> out.println("Added the revocation list of " + line(list)));
      Optional<X509Certificate> certificate = clients.trust(file);
      certificate.ifPresent(trusted -> out.println("Trusted " + line(trusted)));
      if (certificate.isEmpty() && lists.isEmpty()) {
        throw new IllegalArgumentException(
            file
                + " holds no certificate and no revocation list. Export one as DER or PEM, not as PKCS #12.");
      }
    }
  }

  @Command(
      name = "remove",
      description = "Forgets a trusted or quarantined certificate, closing its sessions.")
  static final class Remove extends DataCommand {
    @Parameters(paramLabel = "THUMBPRINT", description = "As `cert list` shows it.")
    private String what;

    @Override
    void run(GatewayConfig config, PrintWriter out) throws IOException {
      String thumbprint =
          TrustList.parseThumbprint(what)
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          LogText.quote(what)
                              + " is not a thumbprint of 40 hexadecimal digits; `cert list` shows them."));
      CertificateFolder.open(config.dataDir()).clients().remove(thumbprint);
      out.println("Removed " + thumbprint + ".");
    }
  }

  @Command(
      name = "renew",
      description = "Replaces the gateway's key and certificate with a new self-signed one.")
  static final class Renew extends DataCommand {
    @Override
    void run(GatewayConfig config, PrintWriter out) throws IOException {
      CertificateFolder folder = CertificateFolder.open(config.dataDir());
      showReplaced(
          config,
          folder,
          folder.renew(HostNames.machine(), HostNames.certified(config.opcua())),
          out);
    }
  }

  @Command(
      name = "request",
      description =
          "Prints a signing request for the gateway's key, to give to your certificate authority.")
  static final class Request extends DataCommand {
    @Override
    void run(GatewayConfig config, PrintWriter out) throws IOException {
      CertificateFolder folder = CertificateFolder.open(config.dataDir());
      List<String> hosts = HostNames.certified(config.opcua());
      Optional<ServerCertificate> stored = folder.own();
      ServerCertificate own =
          stored.isPresent() ? stored.get() : folder.renew(HostNames.machine(), hosts);
      out.print(own.signingRequest(HostNames.machine(), hosts));
    }
  }

  @Command(
      name = "install",
      description = "Replaces the gateway's certificate with one that an authority has issued.")
  static final class Install extends DataCommand {
    @Parameters(
        paramLabel = "FILE",
        description = "The certificate in DER, or in PEM with its issuers.")
    private Path certificate;

    @Option(
        names = "--key",
        paramLabel = "FILE",
        description = "Its private key in PEM, unless it was issued for `cert request`.")
    private @Nullable Path key;

    @Override
    void run(GatewayConfig config, PrintWriter out) throws IOException {
      CertificateFolder folder = CertificateFolder.open(config.dataDir());
      showReplaced(config, folder, folder.install(certificate, key), out);
    }
  }

  private static void showReplaced(
      GatewayConfig config, CertificateFolder folder, ServerCertificate own, PrintWriter out) {
    showOwn(config, folder, own, out);
    out.println(
        "Restart the gateway to use it. Each client must then trust "
            + (own.isSelfSigned() ? "it." : "it or its authority."));
    out.println(
        "Any earlier key and certificate are kept in " + folder.publicFile().getParent() + ".");
  }

  private static void showOwn(
      GatewayConfig config, CertificateFolder folder, ServerCertificate own, PrintWriter out) {
    out.println("The gateway's certificate (" + folder.publicFile() + "):");
    out.println("  " + line(own.certificate()));
    own.problems(
            HostNames.machine(), HostNames.advertised(config.opcua()), Instant.now(), "cert renew")
        .forEach(problem -> out.println("  Warning: " + problem));
  }

  private static String line(X509Certificate certificate) {
    return Certificates.thumbprint(certificate)
        + "  "
        + Certificates.describe(certificate)
        + (Certificates.isAuthority(certificate)
            ? "; an authority, which stands for every client that it certifies"
            : "")
        + Certificates.timeProblem(certificate, Instant.now())
            .map(problem -> "; REFUSED, since it " + problem)
            .orElse("");
  }

  private static String line(X509CRL list) {
    return LogText.quote(list.getIssuerX500Principal().getName())
        + ", issued "
        + list.getThisUpdate().toInstant()
        + ", "
        + Objects.requireNonNullElse(list.getRevokedCertificates(), Set.of()).size()
        + " revoked";
  }
}
