package flnet.gateway.opcua;

import java.time.Instant;

/**
 * One OPC UA session that has logged in. The names are the client's own text, so a caller must
 * escape them before it shows them as markup.
 *
 * @param application the application name that the client gave; empty if it gave none
 * @param address the IP address that the client connects from
 * @param user the user name, or {@code (anonymous)}
 * @param role {@code viewer}, {@code operator} or {@code engineer}
 * @param security the policy's name, such as {@code Basic256Sha256} or {@code None}, followed by
 *     {@code (Sign)} if the session is signed and not encrypted
 * @param connectedAt when the session was created
 * @param subscriptions the number of the session's subscriptions
 * @param monitoredItems the number of monitored items in all of those subscriptions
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
