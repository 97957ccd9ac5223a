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

  ClientValidator(TrustList list, UnaryOperator<String> command) {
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
   * @param where text for the log that gives the client's address, or empty
   */
  void check(List<X509Certificate> chain, @Nullable String applicationUri, String where)
      throws UaException {
    if (chain == null || chain.isEmpty()) {
      throw new UaException(StatusCodes.Bad_CertificateInvalid);
    }
    X509Certificate client = chain.get(0);
    String refused = "Refused the client " + Certificates.describe(client) + where + ": ";
    try {
      Refusal refusal = TrustRules.read(list).judge(chain).orElse(null);
      if (refusal != null) {
        String warning = refused + "its certificate " + refusal.reason() + ".";
        if (refusal.unknown()) {
          disk.execute(() -> quarantine(client, warning));
        } else {
          warnings.warn(warning);
        }
        throw new LoggedRefusal(refusal.status());
      }
    } catch (IOException e) {
      warnings.warn(refused + e.getMessage());
      throw new LoggedRefusal(StatusCodes.Bad_SecurityChecksFailed);
    }
    if (applicationUri != null) {
      try {
        CertificateValidationUtil.checkApplicationUri(client, applicationUri);
      } catch (UaException e) {
        warnings.warn(
            refused
                + "it calls itself "
                + LogText.quote(applicationUri)
                + ", which is not its certificate's URI. Correct the client's application URI, or make it a new certificate.");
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
