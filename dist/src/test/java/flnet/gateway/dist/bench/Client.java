package flnet.gateway.dist.bench;

import static org.awaitility.Awaitility.await;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import flnet.gateway.dist.Launched;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MonitoringMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.DataChangeNotification;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateResult;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemNotification;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringParameters;
import org.eclipse.milo.opcua.stack.core.types.structured.NotificationMessage;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.SubscriptionAcknowledgement;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;
import org.eclipse.milo.opcua.stack.core.util.SelfSignedCertificateBuilder;
import org.eclipse.milo.opcua.stack.core.util.SelfSignedCertificateGenerator;
import org.eclipse.milo.opcua.stack.transport.client.tcp.OpcTcpClientTransport;
import org.jspecify.annotations.Nullable;

/**
 * Milo's client with one subscription. It calls the services directly and keeps nothing for an
 * item, because it shares the cores with the server that is measured.
 */
final class Client implements AutoCloseable {
  /** Takes each Good number, with its item's position in the subscription. */
  interface Listener {
    void value(int item, long value);
  }

  /** What an encrypted client shows. */
  record Identity(KeyPair keys, X509Certificate certificate) {
    static Identity create() throws Exception {
      KeyPair keys = SelfSignedCertificateGenerator.generateRsaKeyPair(2048);
      return new Identity(
          keys,
          new SelfSignedCertificateBuilder(keys)
              .setCommonName("bench")
              .setApplicationUri(URI)
              .build());
    }
  }

  private static final String URI = "urn:flnet-gateway:bench";
  private static final int ITEMS_PER_CALL = 5000;
  private static final int WAITING_PUBLISHES = 8;

  private final OpcUaClient client;
  private final AtomicLong received = new AtomicLong();
  private volatile Listener listener = (item, value) -> {};
  private volatile @Nullable Throwable failure;

  /** With an identity it signs and encrypts. */
  Client(int port, @Nullable Identity identity) throws UaException {
    String policy =
        (identity == null ? SecurityPolicy.None : SecurityPolicy.Basic256Sha256).getUri();
    client =
        OpcUaClient.create(
            "opc.tcp://127.0.0.1:" + port,
            all ->
                all.stream().filter(one -> policy.equals(one.getSecurityPolicyUri())).findFirst(),
            transport -> transport.setAcknowledgeTimeout(uint(60_000)),
            config -> {
              config.setApplicationUri(URI).setKeepAliveInterval(uint(3_600_000));
              if (identity != null) {
                config
                    .setKeyPair(identity.keys())
                    .setCertificate(identity.certificate())
                    .setCertificateChain(new X509Certificate[] {identity.certificate()});
              }
            });
    client.connect();
  }

  Client(int port) throws UaException {
    this(port, null);
  }

  /** The paths of the first words of an area. */
  static List<String> words(int area, int count) {
    return IntStream.range(0, count).mapToObj(word -> "Memory/Area" + area + "/" + word).toList();
  }

  static List<String> allWords() {
    return Stream.concat(words(1, 512).stream(), words(2, 8192).stream()).toList();
  }

  static NodeId node(String path) {
    return new NodeId(2, "line/" + path);
  }

  /** Returns once there have been as many values as items. */
  void subscribe(List<String> paths, int publishingMillis, int samplingMillis, int queueSize)
      throws UaException {
    UInteger id =
        client
            .createSubscription(publishingMillis, uint(60_000), uint(10), uint(0), true, ubyte(0))
            .getSubscriptionId();
    for (int i = 0; i < WAITING_PUBLISHES; i++) {
      publish(List.of());
    }
    for (int from = 0; from < paths.size(); from += ITEMS_PER_CALL) {
      List<MonitoredItemCreateRequest> items =
          IntStream.range(from, Math.min(from + ITEMS_PER_CALL, paths.size()))
              .mapToObj(i -> item(paths.get(i), i, samplingMillis, queueSize))
              .toList();
      for (MonitoredItemCreateResult result :
          client.createMonitoredItems(id, TimestampsToReturn.Both, items).getResults()) {
        if (!result.getStatusCode().isGood()) {
          throw new UaException(result.getStatusCode());
        }
      }
    }
    await("the first values").atMost(Launched.PATIENCE).until(() -> received() >= paths.size());
  }

  void listen(Listener next) {
    listener = next;
  }

  /** The Good values so far. It throws if the subscription has failed. */
  long received() {
    if (failure != null) {
      throw new IllegalStateException("A Publish failed: " + failure, failure);
    }
    return received.get();
  }

  /** Asks for as many messages as a session may, and reads none of them. */
  void stopReading() {
    OpcTcpClientTransport transport = (OpcTcpClientTransport) client.getTransport();
    transport.getChannelFsm().getChannel().join().config().setAutoRead(false);
    for (int i = 0; i < 1000; i++) {
      publish(List.of());
    }
  }

  /** Fills part of an area with one value, and tells whether the answer was Good. */
  boolean write(int area, int start, int size, int value) throws UaException {
    UShort[] words = new UShort[size];
    Arrays.fill(words, ushort(value & 0xffff));
    WriteValue write =
        new WriteValue(
            node("Memory/Area" + area),
            AttributeId.Value.uid(),
            start + ":" + (start + size - 1),
            DataValue.valueOnly(new Variant(words)));
    return client.write(List.of(write)).getResults()[0].isGood();
  }

  /** Tells whether the node has children. */
  boolean browse(String path) throws UaException {
    return !client.getAddressSpace().browse(node(path)).isEmpty();
  }

  @Override
  public void close() {
    client
        .disconnectAsync()
        .exceptionally(cause -> client)
        .completeOnTimeout(client, 1, TimeUnit.SECONDS)
        .join();
  }

  private static MonitoredItemCreateRequest item(
      String path, int handle, double samplingMillis, int queueSize) {
    return new MonitoredItemCreateRequest(
        new ReadValueId(node(path), AttributeId.Value.uid(), null, QualifiedName.NULL_VALUE),
        MonitoringMode.Reporting,
        new MonitoringParameters(uint(handle), samplingMillis, null, uint(queueSize), true));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A failure is kept for received().
  private void publish(List<SubscriptionAcknowledgement> acknowledgements) {
    client
        .publishAsync(acknowledgements)
        .thenAccept(this::take)
        .exceptionally(
            cause -> {
              failure = cause;
              return null;
            });
  }

  private void take(PublishResponse response) {
    NotificationMessage message = response.getNotificationMessage();
    ExtensionObject[] data = message.getNotificationData();
    if (data == null || data.length == 0) {
      publish(List.of());
      return;
    }
    for (ExtensionObject each : data) {
      if (each.decode(client.getStaticEncodingContext())
          instanceof DataChangeNotification changes) {
        for (MonitoredItemNotification change : changes.getMonitoredItems()) {
          DataValue value = change.getValue();
          if (value.statusCode().isGood() && value.value().value() instanceof Number number) {
            received.incrementAndGet();
            listener.value(change.getClientHandle().intValue(), number.longValue());
          }
        }
      }
    }
    publish(
        List.of(
            new SubscriptionAcknowledgement(
                response.getSubscriptionId(), message.getSequenceNumber())));
  }
}
