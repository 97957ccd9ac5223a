package flnet.gateway.opcua;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import flnet.gateway.opcua.security.Role;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.OpcUaSession;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseDirection;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MonitoringMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowsePath;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseResult;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CloseSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSubscriptionResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateResult;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemModifyRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringParameters;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.RelativePath;
import org.eclipse.milo.opcua.stack.core.types.structured.SimpleAttributeOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Takes a client past each stated limit, while another must go on being served. */
class LimitsIT extends ServerRig {
  private static final ReadValueId AREA_2 = value(new NodeId(2, "line1/Memory/Area2"), null);
  private static final ReadValueId WORD = value(new NodeId(2, "line1/Memory/Area2/0"), null);

  /** A value of about 200 KB that needs no ring. */
  private static final ReadValueId SCHEMA = value(NodeIds.OpcUa_BinarySchema, null);

  private OpcUaClient bystander;
  private OpcUaClient client;

  @BeforeEach
  void startServer() throws Exception {

    start(unencrypted(Optional.of(Role.VIEWER)), silentNetwork());
    bystander = connect(ANONYMOUS);
    client = connect(ANONYMOUS);
  }

  @AfterEach
  void theOtherClientCarriesOn() throws UaException {
    assertServed(bystander);
  }

  @Test
  void sessions() throws UaException {
    EndpointDescription endpoint = endpoint();
    for (int i = 2; i < 100; i++) {
      connect(endpoint, scada, ANONYMOUS, config -> {});
    }

    assertRefused(StatusCodes.Bad_TooManySessions, () -> connect(ANONYMOUS));

    client.disconnect();
    assertServed(connect(ANONYMOUS));
  }

  @Test
  void subscriptions() throws UaException {
    for (int session = 0; session < 10; session++) {
      OpcUaClient full = connect(ANONYMOUS);
      IntStream.range(0, 200)
          .mapToObj(i -> subscribeAsync(full, 60_000))
          .toList()
          .forEach(CompletableFuture::join);
      assertRefused(StatusCodes.Bad_TooManySubscriptions, () -> subscribe(full));
    }

    assertRefused(StatusCodes.Bad_TooManySubscriptions, () -> subscribe(client));
  }

  @Test
  void aFullHeapCostsTheLargestSessionsItemsEvenIfItHasLeftThemBehind() throws UaException {
    long heapBytes = 100_000_000;
    monitor(bystander, subscribe(bystander), WORD, 2400, 1);
    monitor(client, subscribe(client), WORD, 3000, 1);
    OpcUaClient crashed = connect(ANONYMOUS);
    monitor(crashed, subscribe(crashed), WORD, 4000, 1);
    crashed.sendRequest(
        new CloseSessionRequest(
            crashed.newRequestHeader(crashed.getSession().getAuthenticationToken()), false));
    assertThat(server.itemCount()).isEqualTo(9400);

    server.closeLargestSession(heapBytes);
    assertThat(server.itemCount()).isEqualTo(5400);
    server.closeLargestSession(heapBytes);
    assertThat(server.itemCount()).isEqualTo(2400);
    server.closeLargestSession(heapBytes);
    assertThat(server.itemCount()).as("under 2% of the heap").isEqualTo(2400);

    assertThat(log).anyMatch(line -> line.contains("Closed the session") && line.contains("-Xmx"));
  }

  @Test
  void monitoredItems() throws UaException {
    for (OpcUaClient full : List.of(client, connect(ANONYMOUS))) {
      UInteger subscription = subscribe(full);
      for (int i = 0; i < 15; i++) {
        assertThat(
                monitor(full, subscription, WORD, 10_000, 1).stream()
                    .filter(result -> result.getStatusCode().isGood())
                    .count())
            .isEqualTo(10_000);
      }
      assertThat(monitor(full, subscription, WORD, 1, 1).get(0).getStatusCode().value())
          .isEqualTo(StatusCodes.Bad_TooManyMonitoredItems);
    }
    UInteger subscription = subscribe(bystander);
    assertThat(monitor(bystander, subscription, WORD, 1, 1).get(0).getStatusCode().value())
        .isEqualTo(StatusCodes.Bad_TooManyMonitoredItems);

    // Milo's disconnect stops waiting after a few seconds, and deleting so many items can take
    // longer.
    client.sendRequest(
        new CloseSessionRequest(
            client.newRequestHeader(client.getSession().getAuthenticationToken()), true));
    assertThat(monitor(bystander, subscription, WORD, 1, 1).get(0).getStatusCode().isGood())
        .isTrue();
  }

  @Test
  void queues() throws UaException {
    UInteger subscription = subscribe(client);
    MonitoredItemCreateResult word = monitor(client, subscription, WORD, 1, 65_535).get(0);
    MonitoredItemCreateResult area = monitor(client, subscription, AREA_2, 1, 65_535).get(0);
    assertThat(List.of(word.getRevisedQueueSize(), area.getRevisedQueueSize()))
        .containsExactly(uint(1000), uint(9));
    assertThat(
            client
                .modifyMonitoredItems(
                    subscription,
                    TimestampsToReturn.Both,
                    List.of(
                        new MonitoredItemModifyRequest(
                            area.getMonitoredItemId(), parameters(65_535))))
                .getResults()[0]
                .getRevisedQueueSize())
        .isEqualTo(uint(9));

    List<MonitoredItemCreateResult> areas = monitor(client, subscription, AREA_2, 300, 1);
    assertRefused(
        StatusCodes.Bad_TooManyMonitoredItems, () -> monitor(client, subscription, AREA_2, 300, 1));

    client.deleteMonitoredItems(
        subscription, areas.stream().map(MonitoredItemCreateResult::getMonitoredItemId).toList());
    assertThat(monitor(client, subscription, AREA_2, 300, 1))
        .allMatch(result -> result.getStatusCode().isGood());
  }

  @Test
  void theSizeOfOneRequest() throws UaException {
    UInteger subscription = subscribe(client);
    ReadValueId events =
        new ReadValueId(
            NodeIds.Server, AttributeId.EventNotifier.uid(), null, QualifiedName.NULL_VALUE);

    assertThat(read(AREA_2, 32).join().getResults()).hasSize(32);
    assertThat(read(value(AREA_2.getNodeId(), "0:9"), 10_000).join().getResults()).hasSize(10_000);
    assertRefused(StatusCodes.Bad_ResponseTooLarge, () -> read(AREA_2, 33).join());
    assertRefused(StatusCodes.Bad_ResponseTooLarge, () -> read(SCHEMA, 10_000).join());
    assertRefused(StatusCodes.Bad_TooManyOperations, () -> read(WORD, 10_001).join());
    assertRefused(
        StatusCodes.Bad_TooManyOperations, () -> monitor(client, subscription, WORD, 10_001, 1));
    assertRefused(
        StatusCodes.Bad_TooManyMonitoredItems, () -> monitor(client, subscription, events, 251, 1));
    assertRefused(
        StatusCodes.Bad_TooManyOperations,
        () ->
            client.browse(
                Collections.nCopies(17, children(AREA_2.getNodeId(), NodeIds.References))));
  }

  @Test
  void anInvalidBrowseEntrySpoilsOnlyItsOwnResult() throws UaException {
    List<BrowseResult> results =
        client.browse(
            List.of(
                children(NodeIds.Server, new NodeId(0, "no such type")),
                children(NodeIds.RootFolder, NodeIds.Organizes)));

    assertThat(results.get(0).getStatusCode().value())
        .isEqualTo(StatusCodes.Bad_ReferenceTypeIdInvalid);
    assertThat(results.get(1).getReferences())
        .extracting(reference -> reference.getBrowseName().name())
        .contains("Objects", "Types");
  }

  @Test
  void theOldestPublishRequestsGiveWay() throws Exception {
    subscribeAsync(client, 600_000).join();
    NodeId token = client.getSession().getAuthenticationToken();
    List<CompletableFuture<?>> sent = new ArrayList<>();

    // Requests that overtake each other show only where a burst ends, so there are many bursts.
    for (int refused = 0; refused <= 2_000; refused += 100) {
      while (sent.size() < 1_024 + refused) {
        sent.add(
            client
                .getTransport()
                .sendRequestMessage(new PublishRequest(client.newRequestHeader(token), null)));
      }
      int expected = refused;
      PATIENTLY.until(() -> sent.stream().filter(CompletableFuture::isDone).count() >= expected);
      assertThat(
              IntStream.range(0, sent.size()).filter(i -> sent.get(i).isDone() != (i < expected)))
          .as("the requests that were refused, or kept, out of turn")
          .isEmpty();
    }

    assertRefused(StatusCodes.Bad_TooManyPublishRequests, () -> sent.get(0).get());
    assertRefused(StatusCodes.Bad_TooManyPublishRequests, () -> sent.get(1_999).get());
  }

  @Test
  void thePublishRequestsOfAClosedConnectionAreForgotten() throws Exception {
    UInteger subscription = subscribeAsync(client, 10).join().getSubscriptionId();
    client.modifySubscription(subscription, 10, uint(100_000), uint(30_000), uint(0), ubyte(0));
    client.publish(List.of());
    List<CompletableFuture<PublishResponse>> lost =
        IntStream.range(0, 50).mapToObj(i -> client.publishAsync(List.of())).toList();
    assertServed(client);

    channel(client).close().sync();
    PATIENTLY.ignoreExceptions().untilAsserted(() -> assertServed(client));
    monitor(client, subscription, WORD, 1, 1);

    assertThat(client.publish(List.of()).getNotificationMessage().getNotificationData()).hasSize(1);
    assertThat(lost).allMatch(CompletableFuture::isCompletedExceptionally);
  }

  @Test
  void theAreaOfANodeThatHasNotComeYetCountsAsLarge() {
    ReadValueId area = value(new NodeId(2, "line1/Nodes/7/Area2"), null);

    assertRefused(
        StatusCodes.Bad_TooManyMonitoredItems,
        () -> monitor(client, subscribe(client), area, 10_000, 1));
    assertThat(read(area, 10_000).join().getResults()).hasSize(10_000);
  }

  @Test
  void triggeringLinks() throws UaException {
    UInteger subscription = subscribe(client);
    List<UInteger> ids =
        monitor(client, subscription, WORD, 10_000, 1).stream()
            .map(MonitoredItemCreateResult::getMonitoredItemId)
            .toList();
    for (UInteger trigger : ids.subList(0, 50)) {
      client.setTriggering(subscription, trigger, ids, List.of());
    }

    assertRefused(
        StatusCodes.Bad_TooManyMonitoredItems,
        () -> client.setTriggering(subscription, ids.get(50), ids, List.of()));
  }

  @Test
  void messagesThatAreNeverAcknowledged() throws UaException {
    UInteger subscription = subscribeAsync(client, 10).join().getSubscriptionId();
    monitor(client, subscription, SCHEMA, 4, 1);

    for (long bytes = 0; bytes < 40 << 20; ) {
      client.call(
          List.of(
              new CallMethodRequest(
                  NodeIds.Server,
                  NodeIds.Server_ResendData,
                  new Variant[] {new Variant(subscription)})));
      for (ExtensionObject sent :
          client.publish(List.of()).getNotificationMessage().getNotificationData()) {
        bytes += ((ByteString) sent.getBody()).length();
      }
    }

    PATIENTLY.untilAsserted(
        () ->
            assertRefused(
                StatusCodes.Bad_MessageNotAvailable,
                () -> client.republish(subscription, uint(1))));
  }

  @Test
  void aClientThatStopsReadingHoldsUpNoOther() throws UaException {
    channel(client)
        .pipeline()
        .addFirst(
            new ChannelOutboundHandlerAdapter() {
              @Override
              public void read(ChannelHandlerContext context) {}
            });
    channel(client).config().setAutoRead(false);

    List<CompletableFuture<ReadResponse>> unread =
        IntStream.range(0, 200).mapToObj(i -> read(SCHEMA, 8)).toList();

    for (int i = 0; i < 20; i++) {
      assertThat(
              bystander
                  .read(0, TimestampsToReturn.Neither, List.of(SCHEMA))
                  .getResults()[0]
                  .statusCode()
                  .isGood())
          .isTrue();
    }
    assertThat(unread.get(199)).isNotCompleted();
  }

  @Test
  void connectionsFromOneAddress() throws IOException {
    for (int i = 0; i < 200; i++) {
      opened.push(new Socket(InetAddress.getLoopbackAddress(), port));
    }

    assertThat(logged("Refused an OPC UA connection")).contains("200 from one address");
  }

  @Test
  void bytesBeforeALogin() {
    assertThatThrownBy(
            () ->
                connect(
                    endpoint(),
                    scada,
                    ANONYMOUS,
                    config -> config.setSessionName(() -> "x".repeat(300_000))))
        .isInstanceOf(UaException.class);

    logged("it sent too much before it opened a session");
  }

  private CompletableFuture<ReadResponse> read(ReadValueId target, int times) {
    return client.readAsync(0, TimestampsToReturn.Neither, Collections.nCopies(times, target));
  }

  private static UInteger subscribe(OpcUaClient client) {
    return subscribeAsync(client, 60_000).join().getSubscriptionId();
  }

  @Test
  @SuppressWarnings("FutureReturnValueIgnored") // a failure leaves the list short
  void aBacklogOfMessagesArrivesInOrder() throws Exception {
    int messages = 900;
    UInteger subscription =
        client
            .createSubscription(10, uint(100_000), uint(10_000), uint(1), true, ubyte(0))
            .getSubscriptionId();
    monitor(client, subscription, WORD, messages, 1);
    List<Long> numbers = new CopyOnWriteArrayList<>();
    OpcUaSession session = client.getSession();

    // On the event loop, so that no answer can come before its callback is in place.
    channel(client)
        .eventLoop()
        .execute(
            () -> {
              for (int i = 0; i < messages; i++) {

                client
                    .getTransport()
                    .sendRequestMessage(
                        new PublishRequest(
                            client.newRequestHeader(session.getAuthenticationToken()), null))
                    .thenAccept(
                        answer ->
                            numbers.add(
                                ((PublishResponse) answer)
                                    .getNotificationMessage()
                                    .getSequenceNumber()
                                    .longValue()));
              }
            });

    PATIENTLY.until(() -> numbers.size() == messages);
    assertThat(numbers).isSorted();
  }

  @Test
  void operationsInOneRequest() throws UaException {
    NodeId unknown = new NodeId(2, "unknown");
    WriteValue write =
        new WriteValue(unknown, AttributeId.Value.uid(), null, DataValue.valueOnly(new Variant(1)));
    CallMethodRequest call = new CallMethodRequest(unknown, unknown, null);
    BrowsePath path = new BrowsePath(unknown, new RelativePath(null));
    List<BrowseDescription> words =
        IntStream.rangeClosed(0, 1000)
            .mapToObj(
                word -> children(new NodeId(2, "line1/Memory/Area2/" + word), NodeIds.HasProperty))
            .toList();

    assertMost(10_000, count -> client.writeAsync(Collections.nCopies(count, write)));
    assertMost(250, count -> client.callAsync(Collections.nCopies(count, call)));
    assertMost(10_000, count -> client.translateBrowsePathsAsync(Collections.nCopies(count, path)));
    assertMost(1000, count -> client.browseAsync(words.subList(0, count)));
    assertMost(
        200,
        count -> client.transferSubscriptionsAsync(Collections.nCopies(count, uint(1)), false));
  }

  @Test
  void anArrayInARequestThatListsNoNodesOrItems() throws UaException {
    List<UInteger> ids = Collections.nCopies(257, uint(1));

    assertThat(client.deleteSubscriptions(ids.subList(0, 256)).getResults()).hasSize(256);
    assertRefused(StatusCodes.Bad_EncodingLimitsExceeded, () -> client.deleteSubscriptions(ids));
  }

  @Test
  void intervalsAndLifetimesAreRevised() throws UaException {
    CreateSubscriptionResponse fast =
        client.createSubscription(1, UInteger.MAX, uint(10), uint(0), true, ubyte(0));
    OpcUaClient patient =
        connect(endpoint(), scada, ANONYMOUS, config -> config.setSessionTimeout(uint(3_600_000)));
    List<MonitoredItemCreateRequest> items =
        DoubleStream.of(0, 100, 101, 10_000, 10_001)
            .mapToObj(
                millis ->
                    new MonitoredItemCreateRequest(
                        value(NodeIds.Server_ServerStatus_State, null),
                        MonitoringMode.Reporting,
                        new MonitoringParameters(uint(1), millis, null, uint(1), true)))
            .toList();

    assertThat(fast.getRevisedPublishingInterval()).isEqualTo(10);
    assertThat(fast.getRevisedLifetimeCount()).as("an hour of intervals").isEqualTo(uint(360_000));
    assertThat(patient.getSession().getSessionTimeout()).isEqualTo(120_000);
    assertThat(
            client
                .createMonitoredItems(fast.getSubscriptionId(), TimestampsToReturn.Both, items)
                .getResults())
        .extracting(MonitoredItemCreateResult::getRevisedSamplingInterval)
        .containsExactly(100.0, 100.0, 200.0, 10_000.0, 20_000.0);
  }

  @Test
  void eventItemsAndTheirFilters() throws UaException {
    assertThat(monitorEvents(client, 1, 1001, "Time"))
        .containsExactly(StatusCodes.Bad_EventFilterInvalid);
    assertThat(monitorEvents(client, 1, 200, "x".repeat(400)))
        .containsExactly(StatusCodes.Bad_MonitoredItemFilterInvalid);
    assertThat(monitorEvents(client, 1, 1000, "Time")).containsExactly(0L);
    assertThat(monitorEvents(client, 249, 1, "Time")).containsOnly(0L);
    assertThat(monitorEvents(connect(ANONYMOUS), 250, 1, "Time")).containsOnly(0L);

    assertRefused(
        StatusCodes.Bad_TooManyMonitoredItems, () -> monitorEvents(bystander, 1, 1, "Time"));
  }

  private static void assertMost(int most, IntFunction<CompletableFuture<?>> request) {
    request.apply(most).join();
    assertRefused(StatusCodes.Bad_TooManyOperations, () -> request.apply(most + 1).join());
  }

  /**
   * Creates items for the server's events that select one field many times, and gives their
   * statuses.
   */
  private static List<Long> monitorEvents(OpcUaClient client, int items, int fields, String name)
      throws UaException {
    SimpleAttributeOperand field =
        new SimpleAttributeOperand(
            NodeIds.BaseEventType,
            new QualifiedName[] {new QualifiedName(0, name)},
            AttributeId.Value.uid(),
            null);
    EventFilter filter =
        new EventFilter(
            Collections.nCopies(fields, field).toArray(SimpleAttributeOperand[]::new),
            new ContentFilter(null));
    MonitoredItemCreateRequest item =
        new MonitoredItemCreateRequest(
            new ReadValueId(
                NodeIds.Server, AttributeId.EventNotifier.uid(), null, QualifiedName.NULL_VALUE),
            MonitoringMode.Reporting,
            new MonitoringParameters(
                uint(1),
                0.0,
                ExtensionObject.encode(client.getStaticEncodingContext(), filter),
                uint(10),
                true));
    return Stream.of(
            client
                .createMonitoredItems(
                    subscribe(client), TimestampsToReturn.Both, Collections.nCopies(items, item))
                .getResults())
        .map(result -> result.getStatusCode().value())
        .toList();
  }

  private static CompletableFuture<CreateSubscriptionResponse> subscribeAsync(
      OpcUaClient client, int intervalMillis) {
    return client.createSubscriptionAsync(
        intervalMillis, uint(100_000), uint(10), uint(0), true, ubyte(0));
  }

  private static List<MonitoredItemCreateResult> monitor(
      OpcUaClient client, UInteger subscription, ReadValueId target, int times, int queueSize)
      throws UaException {
    MonitoredItemCreateRequest item =
        new MonitoredItemCreateRequest(target, MonitoringMode.Reporting, parameters(queueSize));
    return List.of(
        client
            .createMonitoredItems(
                subscription, TimestampsToReturn.Both, Collections.nCopies(times, item))
            .getResults());
  }

  private static MonitoringParameters parameters(int queueSize) {
    return new MonitoringParameters(uint(1), 1000.0, null, uint(queueSize), true);
  }

  private static ReadValueId value(NodeId node, @Nullable String range) {
    return new ReadValueId(node, AttributeId.Value.uid(), range, QualifiedName.NULL_VALUE);
  }

  private static BrowseDescription children(NodeId node, NodeId referenceType) {
    return new BrowseDescription(
        node, BrowseDirection.Forward, referenceType, true, uint(0), uint(63));
  }
}
