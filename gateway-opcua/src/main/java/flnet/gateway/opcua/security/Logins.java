package flnet.gateway.opcua.security;

import flnet.gateway.opcua.security.Caller.Grant;
import flnet.gateway.opcua.security.UserFile.Account;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.identity.AbstractUsernameIdentityValidator;
import org.eclipse.milo.opcua.sdk.server.identity.DefaultAnonymousIdentity;
import org.eclipse.milo.opcua.sdk.server.identity.DefaultUsernameIdentity;
import org.eclipse.milo.opcua.sdk.server.identity.Identity;
import org.eclipse.milo.opcua.sdk.server.identity.Identity.AnonymousIdentity;
import org.eclipse.milo.opcua.sdk.server.identity.Identity.UsernameIdentity;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.UserTokenType;
import org.eclipse.milo.opcua.stack.core.types.structured.AnonymousIdentityToken;
import org.eclipse.milo.opcua.stack.core.types.structured.SignatureData;
import org.eclipse.milo.opcua.stack.core.types.structured.UserNameIdentityToken;
import org.eclipse.milo.opcua.stack.core.types.structured.UserTokenPolicy;

/** Checks a login, and stores the user and the role on the session for {@link Caller}. */
final class Logins extends AbstractUsernameIdentityValidator {

  /**
   * The largest encrypted password, which has room for the longest valid one. Each further block
   * would cost an RSA operation.
   */
  private static final int MAX_TOKEN_BYTES = 4096;

  private final Passwords passwords;
  private final RefusedClients refused;
  private final Optional<Role> anonymous;

  Logins(Passwords passwords, RefusedClients refused, Optional<Role> anonymous) {
    this.passwords = passwords;
    this.refused = refused;
    this.anonymous = anonymous;
  }

  @Override
  public Set<UserTokenType> getSupportedTokenTypes() {
    return Set.of(UserTokenType.Anonymous, UserTokenType.UserName);
  }

  @Override
  protected AnonymousIdentity validateAnonymousToken(
      Session session,
      AnonymousIdentityToken token,
      UserTokenPolicy policy,
      SignatureData signature)
      throws UaException {
    Role role = anonymous.orElseThrow(() -> new UaException(StatusCodes.Bad_IdentityTokenRejected));
    return admit(session, new DefaultAnonymousIdentity(), new Grant(Caller.ANONYMOUS, role, null));
  }

  @Override
  protected UsernameIdentity validateUsernameToken(
      Session session, UserNameIdentityToken token, UserTokenPolicy policy, SignatureData signature)
      throws UaException {
    String name = Objects.requireNonNullElse(token.getUserName(), "");
    String algorithm = token.getEncryptionAlgorithm();
    // Milo would accept an unencrypted password, whatever the token policy says.
    if ((algorithm == null || algorithm.isEmpty())
        && session.getSecurityConfiguration().getSecurityMode()
            != MessageSecurityMode.SignAndEncrypt) {
      throw refuse(
          session,
          name,
          StatusCodes.Bad_IdentityTokenRejected,
          "the client sent the password unencrypted. Connect with SignAndEncrypt, and change the password");
    }
    if (token.getPassword().length() > MAX_TOKEN_BYTES) {
      throw refuse(session, name, StatusCodes.Bad_IdentityTokenInvalid, "the password is too long");
    }
    UsernameIdentity identity;
    try {
      identity = super.validateUsernameToken(session, token, policy, signature);
    } catch (UaException e) {
      throw refuse(
          session,
          name,
          e.getStatusCode().value(),
          "the name is empty, or the password was not encrypted as the endpoint asks");
    }
    Account account =
        authenticate(session, name, (String) Objects.requireNonNull(identity.getUserData()));
    return admit(session, identity, new Grant(name, account.role(), account));
  }

  /**
   * Returns the decrypted password unchecked, as the identity's user data. {@link #authenticate}
   * checks it, because this method cannot choose the status of a refusal.
   */
  @Override
  protected UsernameIdentity authenticateUsernamePassword(
      Session session, String name, String password) {
    UsernameIdentity unchecked = new DefaultUsernameIdentity(name);
    unchecked.setUserData(password);
    return unchecked;
  }

  private Account authenticate(Session session, String name, String password) throws UaException {
    try {
      return passwords.check(session.getClientAddress(), name, password).account();
    } catch (Passwords.RefusedException e) {
      throw noted(session, e.status(), String.valueOf(e.getMessage()));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new UaException(StatusCodes.Bad_Shutdown, e);
    }
  }

  private static <T extends Identity> T admit(Session session, T identity, Grant grant) {
    identity.setUserData(grant);
    AuditLog.record(
        new Caller(grant.user(), grant.role(), session.getClientAddress()),
        "login",
        Objects.requireNonNullElse(session.getClientDescription().getApplicationUri(), ""),
        LogText.security(session),
        StatusCode.GOOD,
        null);
    return identity;
  }

  private UaException refuse(Session session, String name, long status, String reason) {
    passwords.record(session.getClientAddress(), name, status, reason);
    return noted(session, status, reason + ".");
  }

  private UaException noted(Session session, long status, String reason) {
    refused.add(
        LogText.address(session.getClientAddress()),
        session.getSecurityConfiguration().getClientCertificate(),
        reason);
    return new LoggedRefusal(status);
  }
}
