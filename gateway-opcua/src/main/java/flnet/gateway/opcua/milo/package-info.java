/**
 * The workarounds for Eclipse Milo 1.1.6, with the packages below this one. Milo's executor and the
 * connections' event loops run them. The list below also has the few that are in {@code
 * opcua.security} and {@code opcua.space}.
 *
 * <p>When you upgrade Milo, first check the private members that {@link
 * flnet.gateway.opcua.milo.MiloInternals} reaches. Then try each workaround's tests without it.
 * BadRequestsIT, RestartIT and SecuritySystemIT are in the module {@code dist}.
 *
 * <ol>
 *   <li>Milo allocates whatever length a request declares, at any depth. {@code
 *       encoding.BoundedDecoder} checks first, and {@code encoding.Codecs} puts it in place. Tests:
 *       BoundedDecoderTest and BadRequestsIT. It can go when Milo holds each length against the
 *       bytes that are left, and lets a server count the memory.
 *   <li>Milo keeps any number of unfinished messages, running requests and unread answers. {@code
 *       connection.Connection}, {@code Connections}, {@code RequestMemory}, {@code RequestQueue}
 *       and {@code UnfinishedBytes} bound them, and {@code Pipelines}, {@code RequestGate} and
 *       {@code RequestReader} put those in front of Milo. Tests: ConnectionTest, RequestMemoryTest,
 *       RequestQueueTest and LimitsIT. It can go when Milo's transport has such bounds.
 *   <li>Milo binds its socket without saying why that failed, and dials no client. {@code
 *       connection.Listener} and {@code ReverseConnector} open the connections. Tests: EndpointsIT
 *       and ReverseConnectIT. It can go when Milo reports a failed bind, has reverse connect, and
 *       lets a server add handlers to a connection.
 *   <li>Milo refuses a URL with an unknown path, and refuses handshakes without a word. {@code
 *       connection.Opening}, {@code Handshakes} and {@code service.Sessions} accept any path and
 *       log each refusal. Tests: EndpointsIT and HandshakeIT. It can go when Milo can ignore the
 *       path and has a listener for refusals.
 *   <li>Milo tells a client only the host names that it was configured with. {@code
 *       service.Endpoints} answers with the URL that the client dialled. Test: EndpointsIT. It can
 *       go when Milo can do that.
 *   <li>Milo queues Publish requests from many threads, in any order. {@code
 *       connection.PublishIntake} hands them over one at a time. Test: LimitsIT. It can go when
 *       Milo queues them in the order of their arrival.
 *   <li>Milo can send a subscription's messages out of order. {@code connection.PublishOrder} holds
 *       the later one back. Tests: PublishOrderTest and LimitsIT. It can go when Milo answers
 *       Publish requests in the order of their messages.
 *   <li>Milo never answers a request whose service throws. {@link
 *       flnet.gateway.opcua.milo.MiloServer} answers with an error, and {@code service.Operations}
 *       checks what Milo would fail on, as do the other services and {@code NodeAccess}. Test:
 *       BadRequestsIT, for the checks only; no test makes a service throw. It can go when Milo
 *       catches such exceptions.
 *   <li>Milo builds answers of any size, and then loses those that the client cannot take. {@code
 *       connection.Exchange}, {@code service.BoundedAttributes}, {@code BoundedCalls}, {@code
 *       ValueSizes} and {@code monitoring.MessageRoom} keep them within the client's size and the
 *       heap. Tests: SmallMessagesIT and LimitsIT. It can go when Milo's services know the size of
 *       a message.
 *   <li>Milo's Browse makes a whole folder for each request, never frees a continuation point, and
 *       misplaces the results after an invalid entry. {@code service.PagedBrowse}, {@code
 *       BrowseAnswer} and {@code BrowseCursor} replace it. Tests: SmallMessagesIT and LimitsIT. It
 *       can go when Milo browses lazily and follows Part 4 on continuation points.
 *   <li>Milo does not bound the memory of subscriptions. {@code service.BoundedSubscriptions},
 *       {@code Unacknowledged}, {@code BoundedItems}, {@code ItemBatch}, {@code ItemAccounts} and
 *       {@code QueueBudget} do, with the figures of {@link flnet.gateway.opcua.milo.Limits}. {@link
 *       flnet.gateway.opcua.milo.Overload} and {@link flnet.gateway.opcua.milo.Eviction} shed work
 *       if the heap still fills. Tests: UnacknowledgedTest, QueueBudgetTest, OverloadTest and
 *       LimitsIT. It can go when Milo has limits in bytes. Overload stays, because it protects the
 *       ring.
 *   <li>Milo keeps closed sessions for their subscriptions' sake, and queues the making of
 *       diagnostics nodes for each session. {@code ClosedSessions} bounds the first and stops the
 *       second. It also ends the Publish requests of closed connections, which Milo keeps. Tests:
 *       BadRequestsIT, ServerObjectIT and LimitsIT. It can go when Milo lets go of closed sessions
 *       and connections, and builds no diagnostics while they are off.
 *   <li>Milo counts ids from 1, so an id means something else after a restart. {@code
 *       monitoring.PacedSubscription} draws those of subscriptions and items at random, and {@code
 *       connection.RequestGate} those of channel tokens. Test: RestartIT. It can go when Milo's ids
 *       cannot repeat.
 *   <li>Milo keeps references to deleted items and to transferred subscriptions. {@code
 *       monitoring.PacedSubscription} and {@code service.BoundedSubscriptions} drop them. No test
 *       checks that. It can go when Milo drops them.
 *   <li>Milo changes an item's triggering links under one lock and walks them under another, and
 *       lets only its own data items trigger. {@code monitoring.ValueQueue} and {@code EventQueue}
 *       keep the links in a concurrent map, and {@code Triggerable} lets an event trigger either.
 *       Tests: NotificationsIT and EventFilterIT. It can go with those two classes.
 *   <li>Milo puts the Overflow bit on the newest value, has no SemanticsChanged bit, and lets a
 *       deadband hide a change to NaN. {@code monitoring.ValueQueue} follows Part 4. Tests:
 *       NotificationsIT and SubscriptionIT. It can go when Milo's data item does.
 *   <li>Milo takes a negative deadband and an interval of NaN, and runs a task for each distinct
 *       interval on its own nodes. {@code service.ItemParameters} checks the first two, and rounds
 *       such intervals up. Test: NotificationsIT. It can go when Milo checks an item's parameters.
 *   <li>Milo can take exponential time for an event filter, drops every event for one unknown
 *       field, and overflows in silence. {@code monitoring.EventQueue}, {@code EventSelection},
 *       {@code EventField} and {@code WhereClause} replace its event item. Test: EventFilterIT. It
 *       can go when Milo's event item has none of these faults.
 *   <li>Milo lets clients change its own nodes, and its access check costs six reads for each node.
 *       {@link flnet.gateway.opcua.milo.NodeAccess} replaces the check, and {@code
 *       connection.RequestGate} refuses the services that add and delete nodes. Test: LoginsIT, for
 *       DeleteNodes and for a write to a node that {@code ServerObject} makes read-only as well. It
 *       can go when Milo's own nodes are read-only and its check is cheap.
 *   <li>Milo drops the diagnostics of a Call, and has no place for an audit record. {@code
 *       service.Audited} adds both. Tests: LoginsIT and MessagesIT. It can go when Milo keeps the
 *       diagnostics and reports each finished operation.
 *   <li>Milo claims the Standard profile and a ServiceLevel of 255, and lists parts that are empty.
 *       {@link flnet.gateway.opcua.milo.ServerObject} corrects that. Tests: ServerObjectIT and
 *       ServiceLevelTest. It can go when Milo's Server object can be configured.
 *   <li>Milo asks for the signature of Aes256_Sha256_RsaPss by a name that only Bouncy Castle
 *       knows. {@code MiloServer} installs that provider. Test: SecuritySystemIT. It can go when
 *       Milo uses the JDK's name.
 *   <li>Milo's certificate validator gives no reason, cannot trust an issued certificate without
 *       its authority, and needs the JDK's internals to check revocation. {@code
 *       security.TrustRules} and {@code ClientValidator} replace it. Tests: TrustRulesTest and
 *       ClientTrustIT. It can go when Milo's validator has none of these faults.
 *   <li>Milo takes an unencrypted password, whatever the token policy says. {@code security.Logins}
 *       refuses it unless the channel is encrypted. Test: LoginsIT. It can go when Milo enforces
 *       the policy.
 *   <li>Milo lists every folder on a browse path, and so is slow and misses the nodes that are not
 *       listed. {@code space.BrowsePaths} follows a path by name, and {@code service.PagedBrowse}
 *       bounds those that are left to Milo. Test: BrowseIT. It can go when Milo asks an address
 *       space for a child by name.
 *   <li>Milo ignores the monitoring mode of an event item on Server. {@code space.Instances} takes
 *       those items over. Test: EventFilterIT. It stays while the gateway delivers its events
 *       itself.
 * </ol>
 */
@NullMarked
package flnet.gateway.opcua.milo;

import org.jspecify.annotations.NullMarked;
