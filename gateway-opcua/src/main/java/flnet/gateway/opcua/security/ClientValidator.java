package flnet.gateway.opcua.security;

import flnet.gateway.opcua.security.TrustRules.Refusal;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.CertificateValidator;
import org.eclipse.milo.opcua.stack.core.util.validation.CertificateValidationUtil;
import org.jspecify.annotations.Nullable;

/** Admits or refuses a client's certificate, quarantines unknown ones, and logs what to do. */
final class ClientValidator implements CertificateValidator {
  private final TrustList list;
  private final RefusedClients refusals;
  private final UnaryOperator<String> command;
  private final Warnings warnings = new Warnings(ClientValidator.class, Warnings.FOR_RETRIES);

  /**
   * Writes quarantined certificates. The check runs on an event loop that other clients share, so
   * it must not wait for a write.
   */
  private final Executor disk =
      new ThreadPoolExecutor(
          0,
          1,
          1,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(TrustList.MAX_QUARANTINED),
          new DefaultThreadFactory("opcua-quarantine", true),
          new ThreadPoolExecutor.DiscardPolicy());

  ClientValidator(TrustList list, RefusedClients refusals, UnaryOperator<String> command) {
    this.refusals = refusals;
    this.list = list;
    this.command = command;
  }

  @Override
  public void validateCertificateChain(
      List<X509Certificate> chain, @Nullable String applicationUri, String @Nullable [] hostnames)
      throws UaException {
    check(chain, applicationUri, "");
  }

  /**
   * Refuses a chain that is not admitted, and logs why.
   *
   * @param address the client's address; empty if it is not known
   */
  void check(List<X509Certificate> chain, @Nullable String applicationUri, String address)
      throws UaException {
    if (chain == null || chain.isEmpty()) {
      throw new UaException(StatusCodes.Bad_CertificateInvalid);
    }
    X509Certificate client = chain.get(0);
    String where = address.isEmpty() ? "" : ", at " + address;
    String refused = "Refused the client " + Certificates.describe(client) + where + ": ";
    try {
      Refusal refusal = TrustRules.read(list).judge(chain).orElse(null);
      if (refusal != null) {
        String reason = "its certificate " + refusal.reason() + ".";
        String warning = refused + reason;
        refusals.add(
            address,
            client,
            reason
                + (refusal.unknown()
                    ? " If you know this client, compare the thumbprint with the one that it shows, and trust it."
                    : ""),
            refusal.unknown());
        if (refusal.unknown()) {
          disk.execute(() -> quarantine(client, warning));
        } else {
          warnings.warn(warning);
        }
        throw new LoggedRefusal(refusal.status());
      }
    } catch (IOException e) {
      warnings.warn(refused + e.getMessage());
      refusals.add(
          address,
          client,
          "The gateway cannot read its trusted certificates or revocation lists. Its log gives the cause.");
      throw new LoggedRefusal(StatusCodes.Bad_SecurityChecksFailed);
    }
    if (applicationUri != null) {
      try {
        CertificateValidationUtil.checkApplicationUri(client, applicationUri);
      } catch (UaException e) {
        String reason =
            "it calls itself "
                + LogText.quote(applicationUri)
                + ", which is not its certificate's URI. Correct the client's application URI, or make it a new certificate.";
        warnings.warn(refused + reason);
        refusals.add(address, client, reason);
        throw new LoggedRefusal(e.getStatusCode().value());
      }
    }
  }

  private void quarantine(X509Certificate client, String warning) {
    try {
      list.quarantine(client);
      warnings.warn(
          warning
              + " If you know this client, admit it with: "
              + command.apply("cert trust " + Certificates.thumbprint(client)));
    } catch (IOException e) {
      warnings.warn(warning + " " + e.getMessage());
    }
  }
}
