package flnet.gateway.opcua;

import java.time.Instant;

/**
 * One OPC UA session. The names are the client's own text and must be shown as text.
 *
 * @param application what the client calls itself
 * @param address the IP address it connects from
 * @param user the user name, or {@code (anonymous)}
 * @param role {@code viewer}, {@code operator} or {@code engineer}
 * @param security the policy's name, such as {@code Basic256Sha256} or {@code None}, followed by
 *     {@code (Sign)} if the session is signed and not encrypted
 */
public record ConnectedClient(
    String application,
    String address,
    String user,
    String role,
    String security,
    Instant connectedAt,
    int subscriptions,
    int monitoredItems) {}
