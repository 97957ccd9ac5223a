package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.DataChangeTrigger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CancelRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CloseSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CloseSessionResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.DataChangeFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.RequestHeader;
import org.eclipse.milo.opcua.stack.core.types.structured.SubscriptionAcknowledgement;
import org.eclipse.milo.opcua.stack.core.types.structured.TransferSubscriptionsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.TransferSubscriptionsResponse;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/**
 * No request may end a gateway with a heap of 256 MiB, take it off the ring, or cut off another
 * client.
 */
@Isolated("It fills the processor, and its clients' garbage would pause other tests' nodes")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class BadRequestsIT {
  private final List<RawClient> opened = new CopyOnWriteArrayList<>();
  private Site site;
  private Launched gateway;
  private UaClient bystander;
  private List<DataValue> counts;
  private short count;

  @BeforeAll
  void startGateway(@TempDir Path folder) throws Exception {
    site = new Site(folder);
    gateway = site.start(Launcher.built().with("JAVA_OPTS", "-Xmx256m"));
    bystander = site.connect(gateway);
    counts = bystander.subscribe(Site.COUNT);
  }

  @AfterEach
  void theOthersCarryOn() throws IOException {
    assertThat(gateway.isAlive()).as(gateway.output()).isTrue();
    site.count(++count);
    await().atMost(Launched.PATIENCE).until(() -> UaClient.good(counts).contains(count));
    bystander.awaitWrite(Site.JOG, count);
    assertThat(gateway.output())
        .doesNotContain("Left the ring", " ERROR ", "unexpectedly", "OutOfMemory");
    // A session that stayed would take one of the 100 places from the next test.
    for (RawClient client : opened) {
      client.endSession();
    }
    opened.clear();
  }

  @AfterAll
  void stopGateway() {
    bystander.close();
    gateway.close();
    site.close();
  }

  @Test
  void sixtyNestedArraysBeforeALogin() throws IOException {
    RawClient client = connect();
    byte[] write = RawClient.encode(Requests.write(client.header(), null));
    ByteBuf bomb = Unpooled.buffer().writeBytes(write, 0, write.length - 1).writeByte(1);
    IntStream.range(0, 60).forEach(level -> bomb.writeByte(0x98).writeIntLE(4_000_000));

    UaResponseMessageType answer = client.ask(ByteBufUtil.getBytes(bomb));

    assertThat(RawClient.status(answer)).isEqualTo(StatusCodes.Bad_DecodingError);
    assertThat(answer.getResponseHeader().getRequestHandle()).isEqualTo(uint(7));
    gateway.awaitLine(
        "Refused a WriteRequest from 127.0.0.1 with Bad_DecodingError: it declares a length of 4000000");
  }

  /** Each place of each service's request gets a huge length, a null, and the high half of NaN. */
  @Test
  void everyServiceAnswersWhateverItsFieldsHold() throws IOException {
    RawClient client = connect().logIn();
    // A Publish is answered at once only while its session has a fast subscription.
    Requests.subscribe(client, 10);
    int headerBytes =
        RawClient.encode(new CancelRequest(client.header(), uint(0))).length - Integer.BYTES;
    Set<Long> statuses = new HashSet<>();
    for (UaRequestMessageType request : Requests.all(client)) {

      byte[] whole = RawClient.encode(request);
      for (int at = headerBytes; at + Integer.BYTES <= whole.length; at++) {
        for (int value : new int[] {4_000_000, -1, 0x7FF80000}) {
          byte[] damaged = whole.clone();
          Unpooled.wrappedBuffer(damaged).setIntLE(at, value);
          long status = RawClient.status(client.ask(damaged));
          assertThat(status)
              .as("%s with %x at %d", request.getClass().getSimpleName(), value, at)
              .isNotIn(
                  StatusCodes.Bad_InternalError,
                  StatusCodes.Bad_UnexpectedError,
                  StatusCodes.Bad_SessionIdInvalid);
          statuses.add(status);
        }
      }
    }
    assertThat(statuses)
        .contains(0L, StatusCodes.Bad_DecodingError, StatusCodes.Bad_ServiceUnsupported);
  }

  @Test
  void honestRequestsThatDecodeToFiftyTimesTheirSize() throws Exception {
    DataValue[] empty =
        Collections.nCopies(250_000, new DataValue(Variant.NULL_VALUE, StatusCode.GOOD, null, null))
            .toArray(DataValue[]::new);

    assertThat(flood(8, 20, client -> Requests.write(client.header(), empty)))
        .isSubsetOf(0L, StatusCodes.Bad_ServerTooBusy);
    assertThat(
            flood(
                4,
                2,
                client ->
                    Requests.write(
                        client.header(),
                        Collections.nCopies(15, new Variant(empty)).toArray(Variant[]::new))))
        .isSubsetOf(StatusCodes.Bad_RequestTooLarge, StatusCodes.Bad_ServerTooBusy);
  }

  @Test
  void smallRequestsWithLargeAnswers() throws Exception {
    ReadValueId[] areas =
        Collections.nCopies(32, Requests.value(Requests.AREA_2, null)).toArray(ReadValueId[]::new);
    BrowseDescription[] folders =
        Collections.nCopies(16, Requests.children(Requests.AREA_2))
            .toArray(BrowseDescription[]::new);

    assertThat(
            flood(
                8,
                32,
                client -> new ReadRequest(client.header(), 0.0, TimestampsToReturn.Both, areas)))
        .contains(0L)
        .isSubsetOf(0L, StatusCodes.Bad_ServerTooBusy);
    assertThat(
            flood(
                4,
                3,
                client -> new BrowseRequest(client.header(), Requests.NO_VIEW, uint(0), folders)))
        .containsOnly(0L);
    assertThat(
            flood(
                20,
                8,
                client -> new BrowseRequest(client.header(), Requests.NO_VIEW, uint(1), folders)))
        .containsOnly(0L);
  }

  @Test
  void publishRequestsThatWaitWithThousandsOfAcknowledgements() throws IOException {
    SubscriptionAcknowledgement[] many =
        Collections.nCopies(7000, new SubscriptionAcknowledgement(uint(1), uint(1)))
            .toArray(SubscriptionAcknowledgement[]::new);
    for (int i = 0; i < 4; i++) {
      RawClient client = connect().logIn();
      Requests.subscribe(client, 600_000);
      byte[] publish = RawClient.encode(new PublishRequest(client.header(), many));
      for (int sent = 0; sent < 400; sent++) {
        client.send(publish, true);
      }
      assertThat(RawClient.status(client.receive()))
          .isEqualTo(StatusCodes.Bad_TooManyPublishRequests);
    }
  }

  @Test
  void eventFiltersOfAThousandFields() throws IOException {
    RawClient client = connect().logIn();
    CreateMonitoredItemsRequest create =
        new CreateMonitoredItemsRequest(
            client.header(),
            Requests.subscribe(client, 1000),
            TimestampsToReturn.Both,
            new MonitoredItemCreateRequest[] {Requests.events(1000)});

    List<Long> statuses = new ArrayList<>();
    for (int i = 0; i < 30; i++) {
      statuses.add(RawClient.status(client.ask(create)));
    }

    assertThat(statuses).startsWith(0L).endsWith(StatusCodes.Bad_TooManyMonitoredItems);
  }

  @Test
  void messagesThatAreNeverFinished() throws IOException {
    for (int i = 0; i < 80; i++) {
      RawClient client = connect().logIn();
      client.send(new byte[4_000_000], false);
    }

    gateway.awaitLine("fill the gateway's buffers");
  }

  @Test
  void sessionsThatLeaveLargePublishRequestsAndSubscriptionsBehind() throws IOException {
    List<UInteger> left = new ArrayList<>();
    for (int i = 0; i < 105; i++) {
      try (RawClient client = new RawClient(site.port).logIn()) {
        left.add(Requests.subscribe(client, 1_200_000));
        RequestHeader padded =
            new RequestHeader(
                client.header().getAuthenticationToken(),
                DateTime.now(),
                uint(1),
                uint(0),
                "x".repeat(1_000_000),
                uint(0),
                null);
        for (int sent = 0; sent < 3; sent++) {
          client.send(RawClient.encode(new PublishRequest(padded, null)), true);
        }
        // The answer to another request shows that those have been read.
        client.ask(new CancelRequest(client.header(), uint(0)));
        UaResponseMessageType answer = client.ask(new CloseSessionRequest(client.header(), false));
        while (!(answer instanceof CloseSessionResponse)) {
          answer = client.receive();
        }
      }
    }

    RawClient heir = connect().logIn();
    UInteger[] oldestAndNewest = {left.get(0), left.get(104)};
    assertThat(
            ((TransferSubscriptionsResponse)
                    heir.ask(
                        new TransferSubscriptionsRequest(heir.header(), oldestAndNewest, false)))
                .getResults())
        .extracting(
            result -> result.getStatusCode().value() == StatusCodes.Bad_SubscriptionIdInvalid)
        .containsExactly(true, false);
  }

  @Test
  void theLargestAdvertisedRequestIsStillServed() throws IOException {
    RawClient client = connect().logIn();
    MonitoredItemCreateRequest item =
        Requests.item(
            Requests.value(new NodeId(2, Site.JOG), null),
            new DataChangeFilter(DataChangeTrigger.StatusValue, uint(1), 1.0));
    CreateMonitoredItemsRequest create =
        new CreateMonitoredItemsRequest(
            client.header(),
            Requests.subscribe(client, 1000),
            TimestampsToReturn.Both,
            Collections.nCopies(10_000, item).toArray(MonitoredItemCreateRequest[]::new));

    // The heap is judged after a collection, and may still show the test before this one.
    await().atMost(Launched.PATIENCE).until(() -> RawClient.status(client.ask(create)) == 0);
  }

  @Test
  void aSessionWithAHugeName() throws IOException {
    RawClient client = connect().logIn();
    CreateSessionRequest usual = client.createSession();

    assertThat(
            RawClient.status(
                client.ask(
                    new CreateSessionRequest(
                        client.header(),
                        usual.getClientDescription(),
                        null,
                        null,
                        "x".repeat(1_000_000),
                        ByteString.NULL_VALUE,
                        ByteString.NULL_VALUE,
                        60_000.0,
                        uint(0)))))
        .isEqualTo(StatusCodes.Bad_RequestTooLarge);
  }

  /**
   * Has several clients each send one request many times without waiting, and gives the statuses.
   */
  private Set<Long> flood(int clients, int times, Function<RawClient, UaRequestMessageType> request)
      throws Exception {
    Set<Long> statuses = ConcurrentHashMap.newKeySet();
    List<Callable<Void>> floods = new ArrayList<>();
    for (int i = 0; i < clients; i++) {
      RawClient client = connect().logIn();
      byte[] message = RawClient.encode(request.apply(client));
      floods.add(
          () -> {
            for (int sent = 0; sent < times; sent++) {
              client.send(message, true);
            }
            for (int answered = 0; answered < times; answered++) {
              statuses.add(RawClient.status(client.receive()));
            }
            return null;
          });
    }
    ExecutorService threads = Executors.newFixedThreadPool(clients);
    try {
      for (Future<Void> flood : threads.invokeAll(floods)) {
        flood.get();
      }
    } finally {
      threads.shutdown();
    }
    return statuses;
  }

  private RawClient connect() throws IOException {
    RawClient client = new RawClient(site.port);
    opened.add(client);
    return client;
  }
}
