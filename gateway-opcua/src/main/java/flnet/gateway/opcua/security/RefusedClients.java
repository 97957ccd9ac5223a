package flnet.gateway.opcua.security;

import flnet.gateway.core.Internal;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The OPC UA clients that were refused lately, for the page. Any thread may call it. */
@Internal
public final class RefusedClients {
  static final int MAX_KEPT = 50;

  /** One address keeps no more than this, so that it cannot push the others out. */
  static final int MAX_OF_AN_ADDRESS = 10;

  /**
   * The refusals of one address for one reason.
   *
   * @param client the subject of the client's certificate; empty if that is not known
   * @param thumbprint that certificate's thumbprint; empty if it is not known
   * @param reason the cause and the fix. It never has a user's name, which may be a password that
   *     was typed in the wrong place.
   * @param unknown whether trusting the certificate mends this
   * @param lastMillis when it was last refused, since the epoch
   */
  public record Entry(
      String address,
      String client,
      String thumbprint,
      String reason,
      boolean unknown,
      long lastMillis,
      long count) {}

  private final List<Entry> newestFirst = new ArrayList<>();

  /** Notes a refusal. {@code reason} is one or more sentences, whose first letter may be small. */
  public void add(String address, @Nullable X509Certificate client, String reason) {
    add(address, client, reason, false);
  }

  synchronized void add(
      String address, @Nullable X509Certificate client, String reason, boolean unknown) {
    String thumbprint = client == null ? "" : Certificates.thumbprint(client);
    long count = 1;
    int ofAddress = 0;
    for (Iterator<Entry> entries = newestFirst.iterator(); entries.hasNext(); ) {
      Entry entry = entries.next();
      if (!entry.address().equals(address)) {
        continue;
      }
      if (entry.thumbprint().equals(thumbprint) && entry.reason().equals(reason)) {
        count += entry.count();
        entries.remove();
      } else if (++ofAddress >= MAX_OF_AN_ADDRESS) {
        entries.remove();
      }
    }
    String subject = client == null ? "" : client.getSubjectX500Principal().getName();
    newestFirst.add(
        0,
        new Entry(
            address, subject, thumbprint, reason, unknown, System.currentTimeMillis(), count));
    if (newestFirst.size() > MAX_KEPT) {
      newestFirst.remove(MAX_KEPT);
    }
  }

  public synchronized List<Entry> newestFirst() {
    return List.copyOf(newestFirst);
  }
}
