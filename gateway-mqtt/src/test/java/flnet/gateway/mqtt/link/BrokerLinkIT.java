package flnet.gateway.mqtt.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import flnet.gateway.core.tag.timeline.TimelineThread;
import flnet.gateway.loopback.Ports;
import flnet.gateway.mqtt.Settings;
import flnet.gateway.mqtt.settings.Broker;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The link against a socket that plays the broker byte by byte. The expected bytes are from the
 * MQTT standards.
 */
@Timeout(60)
@Execution(
    ExecutionMode.SAME_THREAD) // A farewell has a second, which tests beside it could use up.
class BrokerLinkIT {
  private static final HexFormat HEX = HexFormat.of();
  private static final Message WILL = new Message("w", new byte[] {7}, 1, false);

  private final Settings settings = new Settings();
  private final TimelineThread face = new TimelineThread("face");
  private final BlockingQueue<Object> heard = new LinkedBlockingQueue<>();
  private ServerSocket server;
  private Socket socket;
  private Link link;

  @BeforeEach
  void listen() throws IOException {
    server = new ServerSocket(Ports.claim(), 1, InetAddress.getLoopbackAddress());
    settings.broker = new Broker(false, "127.0.0.1", server.getLocalPort());
  }

  @AfterEach
  void close() throws IOException {
    server.close();
    if (socket != null) {
      socket.close();
    }
    face.close();
  }

  @Test
  @DisplayName(
      "principles-persistence-clean-session-50, message-flow-edge-node-ncmd-subscribe at QoS 1, payloads-ndeath-will-message-publisher-disconnect-mqtt50, "
          + "operational-behavior-edge-node-intentional-disconnect-packet")
  void speaksVersion5() throws Exception {
    // The flags 0E are a clean start and a will at QoS 1. The only property is the packet limit, so
    // the session's expiry is 0.
    assertThat(accept())
        .isEqualTo(
            "10"
                + "00044d515454"
                + "05"
                + "0e"
                + "000f"
                + "052700100000"
                + "00026777"
                + "00"
                + "000177"
                + "000107");
    send("200b" + "0000" + "08" + "2700001000" + "130005");
    assertThat(next()).isEqualTo("connected, 4096 bytes, PT5S");
    // The options 09 are QoS 1 and retain-as-published.
    assertThat(grant("0001")).endsWith("000163" + "09");

    send("3105" + "000163" + "00" + "2a");
    assertThat(next())
        .usingRecursiveComparison()
        .isEqualTo(new Message("c", new byte[] {42}, 0, true));
    CompletableFuture<?> closed =
        onFace(() -> link.close(new Message("d", new byte[] {1}, 0, false)));
    assertThat(packet()).isEqualTo("30" + "000164" + "00" + "01");
    assertThat(packet()).startsWith("e0" + "04");
    socket.close();
    assertThat(closed.get()).isEqualTo(true);
  }

  @Test
  @DisplayName(
      "principles-persistence-clean-session-311, payloads-ndeath-will-message-publisher-disconnect-mqtt311")
  void speaksVersion311() throws Exception {
    settings.version5 = false;
    settings.username = "u";
    assertThat(accept())
        .isEqualTo(
            "10"
                + "00044d515454"
                + "04"
                + "ce"
                + "000f"
                + "00026777"
                + "000177"
                + "000107"
                + "000175"
                + "000170");
    send("20020000");
    next();
    assertThat(grant("01")).endsWith("000163" + "01");
    CompletableFuture<?> closed =
        onFace(() -> link.close(new Message("d", new byte[] {1}, 0, false)));
    assertThat(packet()).isEqualTo("30" + "000164" + "01");
    assertThat(packet()).isEqualTo("e0");
    closed.get();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      true  | 2003008700           | OTHER  | no login
      false | 20020005             | OTHER  | no login
      false | 20020001             | OTHER  | the other mqtt.version
      true  | 20020001             | OTHER  | the other mqtt.version
      true  | 2003008500           | OTHER  | mqtt.client-id
      true  | 2003009700           | OTHER  | QUOTA_EXCEEDED
      true  | 485454502f312e3120343030204261642052657175657374 | CLOSED | Check the port
      true  | ''                   | CLOSED | write ssl://
      """)
  void aRefusalIsExplained(boolean version5, String answer, Failure.Kind kind, String words)
      throws Exception {
    settings.version5 = version5;
    accept();
    send(answer);
    socket.shutdownOutput();
    assertEnds(kind, words);
  }

  @ParameterizedTest
  @CsvSource({"e0018e, same client id", "e00195, packet limit", "e0018b, SERVER_SHUTTING_DOWN"})
  void aDismissalIsExplained(String packet, String words) throws Exception {
    connect();
    send(packet);
    assertEnds(Failure.Kind.OTHER, words);
  }

  @Test
  void aClosedPortSendsNoConnect() throws Exception {
    server.close();
    dial();
    assertEnds(Failure.Kind.UNREACHED, "Nothing listens");
  }

  @ParameterizedTest
  @CsvSource({"true, 2003000000, 0087", "false, 20020000, 80"})
  void aRefusedSubscriptionEndsTheLink(boolean version5, String accepted, String refused)
      throws Exception {
    settings.version5 = version5;
    accept();
    send(accepted);
    next();
    send("90%02x".formatted(2 + refused.length() / 2) + packet().substring(2, 6) + refused);
    assertEnds(Failure.Kind.OTHER, "subscription to c.");
    assertThat(socket.getInputStream().read()).isEqualTo(-1);
  }

  @Test
  void aHugeMessageOnVersion311IsNotRead() throws Exception {
    settings.version5 = false;
    accept();
    send("20020000");
    next();
    grant("01");
    send("30ffffff7f" + "000163");
    assertEnds(Failure.Kind.OTHER, "more than 1 MiB");
  }

  @Test
  void aRefusedMessageIsExplainedAndTheLinkGoesOn() throws Exception {
    connect();
    publish(new Message("t", new byte[0], 1, false));
    send("4003" + packet().substring(8, 12) + "87");
    assertThat(next()).asString().contains("NOT_AUTHORIZED");
    publish(new Message("t".repeat(70_000), new byte[0], 1, false));
    assertThat(next()).asString().contains("larger than the broker allows");
    publish(new Message("t", new byte[0], 0, false));
    assertThat(next()).isEqualTo("written");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aMessageAboveTheBrokersLimitIsRefusedHereAndTheLinkGoesOn(int qos) throws Exception {
    accept();
    send("2008" + "0000" + "05" + "2700001000");
    next();
    grant("0001");
    publish(new Message("t", new byte[5000], qos, false));
    assertThat(next()).asString().contains("larger than the broker allows");
    publish(new Message("t", new byte[] {1}, 0, false));
    assertThat(packet()).isEqualTo("30" + "000174" + "00" + "01");
  }

  @Test
  void aBrokerThatStopsReadingIsGivenUpAfterTwoKeepAlives() throws Exception {
    settings.keepAlive = Duration.ofSeconds(3);
    connect();
    publish(new Message("t", new byte[32 << 20], 0, false));
    assertEnds(Failure.Kind.OTHER, "stopped answering");
  }

  @Test
  void aBrokerThatStopsReadingDoesNotHoldUpAClose() throws Exception {
    connect();
    publish(new Message("t", new byte[32 << 20], 0, false));
    assertThat(onFace(() -> link.close(WILL)).get()).isFalse();
    // Reading would let the message through, so the closed socket is noticed by writing to it.
    await()
        .atMost(Duration.ofSeconds(10))
        .untilAsserted(
            () -> assertThatThrownBy(() -> send("d000")).isInstanceOf(IOException.class));
  }

  @Test
  void noDisconnectCancelsTheWillWhileTheFarewellStillWaits() throws Exception {
    settings.version5 = false;
    accept();
    send("20020000");
    next();
    grant("01");
    CompletableFuture<Boolean> closed = onFace(() -> link.close(WILL));
    assertThat(packet()).startsWith("32");
    assertThat(closed.get()).isFalse();
    assertThat(socket.getInputStream().read()).isEqualTo(-1);
  }

  private void connect() throws Exception {
    accept();
    send("2003000000");
    next();
    grant("0001");
  }

  private void dial() throws Exception {
    Link.Listener listener =
        new Link.Listener() {
          @Override
          public void connected(int maxPacketBytes, Duration keepAlive) {
            heard.add("connected, " + maxPacketBytes + " bytes, " + keepAlive);
          }

          @Override
          public void subscribed() {
            heard.add("subscribed");
          }

          @Override
          public void received(Message message) {
            heard.add(message);
          }

          @Override
          public void ended(Failure failure) {
            heard.add(failure);
          }
        };
    Credentials password = new Credentials(new byte[] {'p'}, List.of(), null, List.of());
    link =
        onFace(
            () ->
                BrokerLink.dialer(settings.build(), () -> password, face)
                    .dial(WILL, List.of("c"), listener));
  }

  /** Dials, and returns the CONNECT packet. */
  private String accept() throws Exception {
    dial();
    socket = server.accept();
    return packet();
  }

  /** Answers the SUBSCRIBE packet with these bytes after its id, and returns that packet. */
  private String grant(String answer) throws Exception {
    String request = packet();
    assertThat(request).startsWith("82");
    send("90%02x".formatted(2 + answer.length() / 2) + request.substring(2, 6) + answer);
    assertThat(next()).isEqualTo("subscribed");
    return request;
  }

  private void publish(Message message) {
    face.execute(
        () -> link.publish(message, refusal -> heard.add(refusal == null ? "written" : refusal)));
  }

  /** Reads a packet of up to 127 bytes, and returns it without its length. */
  private String packet() throws IOException {
    InputStream in = socket.getInputStream();
    return HEX.formatHex(in.readNBytes(1)) + HEX.formatHex(in.readNBytes(in.read()));
  }

  private void send(String bytes) throws IOException {
    socket.getOutputStream().write(HEX.parseHex(bytes));
  }

  private Object next() throws InterruptedException {
    return heard.poll(30, TimeUnit.SECONDS);
  }

  private void assertEnds(Failure.Kind kind, String words) throws InterruptedException {
    assertThat(next())
        .isInstanceOfSatisfying(
            Failure.class,
            failure -> {
              assertThat(failure.text()).contains(words);
              assertThat(failure.kind()).isEqualTo(kind);
            });
  }

  private <T> T onFace(Supplier<T> work) throws Exception {
    return CompletableFuture.supplyAsync(work, face).get();
  }
}
