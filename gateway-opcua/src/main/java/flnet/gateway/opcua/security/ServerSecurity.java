package flnet.gateway.opcua.security;

import flnet.gateway.core.Internal;
import flnet.gateway.opcua.security.Caller.Grant;
import flnet.gateway.opcua.security.UserFile.Account;
import java.io.IOException;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.SessionManager;
import org.eclipse.milo.opcua.sdk.server.identity.IdentityValidator;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.CertificateManager;
import org.eclipse.milo.opcua.stack.core.security.DefaultApplicationGroup;
import org.eclipse.milo.opcua.stack.core.security.DefaultCertificateManager;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateQuarantine;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateStore;
import org.eclipse.milo.opcua.stack.core.security.MemoryTrustListManager;
import org.eclipse.milo.opcua.stack.core.security.RsaSha256CertificateFactory;

/** A running server's certificate, trust and users, in the forms that Milo takes. */
@Internal
public final class ServerSecurity {
  /**
   * The most certificates of one client's chain whose expiry is watched. It may send any number.
   */
  private static final int MAX_CHAIN = 4;

  private final ServerCertificate own;
  private final TrustList clients;
  private final UserFile users;
  private final Passwords passwords;
  private final RefusedClients refused = new RefusedClients();
  private final UnaryOperator<String> command;
  private final ClientValidator validator;
  private final Warnings warnings = new Warnings(ServerSecurity.class);

  /**
   * Makes the security of a server from its certificate, trust list and users.
   *
   * @param command turns a command's words, such as {@code cert list}, into a line to paste
   */
  public ServerSecurity(
      ServerCertificate own, TrustList clients, UserFile users, UnaryOperator<String> command) {
    this.own = own;
    this.clients = clients;
    this.users = users;
    this.command = command;
    passwords = new Passwords(users);
    validator = new ClientValidator(clients, refused, command);
  }

  public ServerCertificate own() {
    return own;
  }

  public TrustList clients() {
    return clients;
  }

  public Passwords passwords() {
    return passwords;
  }

  public RefusedClients refused() {
    return refused;
  }

  /** Turns a command's words, such as {@code cert list}, into a line to paste. */
  public String command(String words) {
    return command.apply(words);
  }

  public IdentityValidator logins(Optional<Role> anonymous) {
    return new Logins(passwords, refused, anonymous);
  }

  /** Refuses a client whose certificate is not admitted, and logs why with the client's address. */
  public void checkClient(List<X509Certificate> chain, String address) throws UaException {
    validator.check(chain, null, address);
  }

  /**
   * Returns Milo's certificate manager, with the gateway's one certificate and its validator.
   * Milo's own trust list and quarantine stay empty and unused.
   */
  public CertificateManager certificates() {
    RsaSha256CertificateFactory stored =
        new RsaSha256CertificateFactory() {
          @Override
          protected KeyPair createRsaSha256KeyPair() {
            return own.keys();
          }

          @Override
          protected X509Certificate[] createRsaSha256CertificateChain(KeyPair keys) {
            return own.chain().toArray(X509Certificate[]::new);
          }
        };
    try {
      return new DefaultCertificateManager(
          new MemoryCertificateQuarantine(),
          DefaultApplicationGroup.createAndInitialize(
              new MemoryTrustListManager(), new MemoryCertificateStore(), stored, validator));
    } catch (Exception e) {
      throw new IllegalStateException("a store in memory failed", e);
    }
  }

  /**
   * Closes each session whose user was removed or changed, or whose certificate would now be
   * refused. A file that cannot be read closes none: a disk fault must not cut off a running line.
   */
  public void closeWithdrawn(SessionManager sessions) {
    // The sessions are listed before the files are read, or one that was admitted in between would
    // look withdrawn.
    Map<Session, Grant> grants = new HashMap<>();
    sessions
        .getAllSessions()
        .forEach(session -> Caller.grant(session).ifPresent(grant -> grants.put(session, grant)));
    if (grants.isEmpty()) {
      return;
    }
    try {
      Map<String, Account> accounts = users.accounts();
      grants.forEach(
          (session, grant) -> {
            if (grant.account() != null && !grant.account().equals(accounts.get(grant.user()))) {
              close(sessions, session, "the user was removed or changed");
            }
          });
    } catch (IOException e) {
      warnings.warn("No user can log in. " + e.getMessage());
    }
    try {
      TrustRules rules = TrustRules.read(clients);
      for (Session session : grants.keySet()) {
        List<X509Certificate> chain =
            session.getSecurityConfiguration().getClientCertificateChain();
        if (chain != null) {
          rules
              .judge(chain)
              .ifPresent(
                  refusal -> close(sessions, session, "its certificate " + refusal.reason()));
        }
      }
    } catch (IOException e) {
      warnings.warn("No new client can connect with encryption. " + e.getMessage());
    }
  }

  /**
   * The certificates in use, the first to expire first: the gateway's with its chain, the trusted
   * ones, and those that the open sessions were admitted with.
   */
  public List<CertificateExpiry> expiries(SessionManager sessions) throws IOException {
    Set<X509Certificate> others = new LinkedHashSet<>(own.chain());
    List<X509Certificate> trusted = clients.trusted();
    others.addAll(trusted);
    for (Session session : sessions.getAllSessions()) {
      List<X509Certificate> chain = session.getSecurityConfiguration().getClientCertificateChain();
      if (chain != null) {
        chain.stream().limit(MAX_CHAIN).forEach(others::add);
      }
    }
    return others.stream()
        .map(
            certificate ->
                CertificateExpiry.of(kind(certificate), certificate, trusted.contains(certificate)))
        .sorted(Comparator.comparing(CertificateExpiry::expiresAt))
        .toList();
  }

  private CertificateExpiry.Kind kind(X509Certificate certificate) {
    if (certificate.equals(own.certificate())) {
      return CertificateExpiry.Kind.SERVER;
    }
    return Certificates.isAuthority(certificate)
        ? CertificateExpiry.Kind.AUTHORITY
        : CertificateExpiry.Kind.CLIENT;
  }

  private void close(SessionManager sessions, Session session, String reason) {
    warnings.warn(Caller.expel(sessions, session, reason));
  }
}
