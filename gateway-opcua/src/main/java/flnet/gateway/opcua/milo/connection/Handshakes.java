package flnet.gateway.opcua.milo.connection;

import flnet.gateway.core.Internal;
import flnet.gateway.opcua.OpcUaSettings;
import flnet.gateway.opcua.OpcUaSettings.Mode;
import flnet.gateway.opcua.OpcUaSettings.Policy;
import flnet.gateway.opcua.milo.Limits;
import flnet.gateway.opcua.security.Certificates;
import flnet.gateway.opcua.security.LogText;
import flnet.gateway.opcua.security.LoggedRefusal;
import flnet.gateway.opcua.security.ServerSecurity;
import flnet.gateway.opcua.security.Warnings;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.channel.headers.AsymmetricSecurityHeader;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.structured.AnonymousIdentityToken;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.UserNameIdentityToken;
import org.eclipse.milo.opcua.stack.core.util.CertificateUtil;
import org.jspecify.annotations.Nullable;

/**
 * Judges how clients try to connect, and logs each refusal with who it was, what it asked for, what
 * is on offer and the fix. Clients retry every few seconds, so a line is repeated once an hour at
 * most.
 */
@Internal
public final class Handshakes {
  private static final String CHOOSE = "Choose one of these in the client";

  private final OpcUaSettings settings;
  private final ByteString ownThumbprint;
  private final ServerSecurity security;
  private final Warnings warnings = new Warnings(Handshakes.class, Warnings.FOR_RETRIES);

  public Handshakes(OpcUaSettings settings, X509Certificate own, ServerSecurity security) {
    this.settings = settings;
    this.ownThumbprint = ByteString.of(HexFormat.of().parseHex(Certificates.thumbprint(own)));
    this.security = security;
  }

  /** Judges the plain header of a client's first OpenSecureChannel request. */
  void checkChannel(Connection from, AsymmetricSecurityHeader header) throws UaException {
    String uri = header.getSecurityPolicyUri();
    // Discovery always works without security.
    if (uri.equals(SecurityPolicy.None.getUri())) {
      return;
    }
    if (settings.security().stream().noneMatch(policy -> uri(policy).equals(uri))) {
      Optional<Policy> known =
          Arrays.stream(Policy.values()).filter(policy -> uri(policy).equals(uri)).findAny();
      throw refuse(
          from,
          StatusCodes.Bad_SecurityPolicyRejected,
          "it asked for the security policy "
              + LogText.quote(uri.substring(uri.lastIndexOf('#') + 1)),
          CHOOSE
              + known.map(policy -> ", or add " + policy.key() + " to opcua.security").orElse(""));
    }
    if (!ownThumbprint.equals(header.getReceiverThumbprint())) {
      throw refuse(
          from,
          StatusCodes.Bad_SecurityChecksFailed,
          "it asked for a server certificate with the thumbprint "
              + hex(header.getReceiverThumbprint())
              + ", and the gateway's is "
              + hex(ownThumbprint),
          "Have the client discover the endpoints again, and trust the gateway's present certificate");
    }
    List<X509Certificate> chain;
    try {
      chain = CertificateUtil.decodeCertificates(header.getSenderCertificate().bytesOrEmpty());
    } catch (UaException | StackOverflowError e) {
      // The JDK's reader follows nested sequences to any depth.
      chain = List.of();
    }
    if (chain.isEmpty()) {
      throw refuse(
          from,
          StatusCodes.Bad_CertificateInvalid,
          "it asked for security, and sent no readable certificate",
          "Make the client an application certificate");
    }
    security.checkClient(chain, from.address());
  }

  /** Judges the mode that a client asks for, which is inside its encrypted request. */
  void checkMode(Connection from, String policyUri, @Nullable MessageSecurityMode mode)
      throws UaException {
    boolean unsecured = policyUri.equals(SecurityPolicy.None.getUri());
    Optional<Mode> known =
        Arrays.stream(Mode.values())
            .filter(each -> mode != null && each.key().equals(mode.name()))
            .findAny();
    if (unsecured
        ? mode != MessageSecurityMode.None
        : known.filter(settings.modes()::contains).isEmpty()) {
      throw refuse(
          from,
          StatusCodes.Bad_SecurityModeRejected,
          "it asked for "
              + policyUri.substring(policyUri.lastIndexOf('#') + 1)
              + " with the mode "
              + (mode == null ? "Invalid" : mode.name()),
          CHOOSE
              + known
                  .filter(each -> !unsecured)
                  .map(each -> ", or add " + each.key() + " to opcua.modes")
                  .orElse(""));
    }
  }

  /** Logs a session that Milo is about to refuse, because its channel is meant for discovery. */
  void checkUnsecuredSession(Connection from, CreateSessionRequest request) {
    if (!settings.security().contains(Policy.NONE)) {
      log(
          from,
          named(request) + "it asked for a session with the security policy None",
          CHOOSE + ", or add None to opcua.security if the network is protected otherwise");
    }
  }

  /** Logs why CreateSession failed, unless the failure is a {@link LoggedRefusal}. */
  public void sessionRefused(Connection from, CreateSessionRequest request, UaException failure) {
    if (!(failure instanceof LoggedRefusal)) {
      boolean full = failure.getStatusCode().value() == StatusCodes.Bad_TooManySessions;
      log(
          from,
          named(request)
              + "it asked for a session, and "
              + (full ? "all " + Limits.SESSIONS + " are in use" : "got " + describe(failure)),
          full
              ? "Find the client that leaves sessions open on the status page"
              : "Check the client's certificate and its security settings");
    }
  }

  /**
   * Logs why ActivateSession failed, unless the failure is a {@link LoggedRefusal} or the session
   * merely no longer exists.
   */
  public void loginRefused(Connection from, @Nullable Object token, UaException failure) {
    long status = failure.getStatusCode().value();
    if (failure instanceof LoggedRefusal || status == StatusCodes.Bad_SessionIdInvalid) {
      return;
    }
    boolean anonymous = token == null || token instanceof AnonymousIdentityToken;
    if (anonymous && settings.anonymous().isEmpty()) {
      log(
          from,
          "it asked to log in with no user name",
          "Give the client a user from `user add`, or set opcua.anonymous = viewer");
    } else if (!anonymous && !(token instanceof UserNameIdentityToken)) {
      log(
          from,
          "it asked to log in with a certificate or an issued token",
          "Give the client a user from `user add`");
    } else {
      log(
          from,
          "it asked to log in, and got " + describe(failure),
          "Have the client discover the endpoints again, and check its certificate's key");
    }
  }

  /** Logs a refusal, and returns the failure to send to the client. */
  LoggedRefusal refuse(Connection from, long status, String asked, String fix) {
    log(from, asked, fix);
    return new LoggedRefusal(status);
  }

  void log(Connection from, String asked, String fix) {
    if (from.isFirstRefusal()) {
      String reason = asked + ". On offer: " + offer() + ". " + fix + ".";
      warnings.warn("Refused the OPC UA client at " + from.address() + ": " + reason);
      security.refused().add(from.address(), null, reason);
    }
  }

  private String offer() {
    String modes = settings.modes().stream().map(Mode::key).collect(Collectors.joining(" or "));
    return settings.security().stream()
            .map(policy -> policy == Policy.NONE ? policy.key() : policy.key() + " (" + modes + ")")
            .collect(Collectors.joining(", "))
        + "; with a user name and password"
        + (settings.anonymous().isPresent() ? ", or anonymously" : "");
  }

  private static String named(CreateSessionRequest request) {
    return "as " + LogText.quote(request.getClientDescription().getApplicationUri()) + ", ";
  }

  private static String describe(UaException failure) {
    return LogText.status(failure.getStatusCode())
        + " ("
        + LogText.quote(failure.getMessage())
        + ")";
  }

  private static String uri(Policy policy) {
    return SecurityPolicy.valueOf(policy.key()).getUri();
  }

  private static String hex(ByteString bytes) {
    return bytes.isNullOrEmpty() ? "none" : HexFormat.of().formatHex(bytes.bytesOrEmpty());
  }
}
