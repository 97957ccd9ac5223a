package flnet.gateway.app.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class HttpConnectionTest {
  private static final String END = " HTTP/1.1\r\nHost: localhost\r\n\r\n";

  private final EmbeddedChannel channel = new EmbeddedChannel();
  private final List<String> routed = new ArrayList<>();

  @BeforeEach
  void connect() {
    channel.freezeTime();
    HttpConnection.serve(
        channel,
        new HostCheck(List.of()),
        target -> {
          routed.add(target.path());
          return Reply.text(HttpResponseStatus.OK, "the body");
        });
  }

  @Test
  void answersWithAPolicyThatAdmitsOnlyItsOwnFiles() {
    assertThat(send("GET /health" + END))
        .startsWith("HTTP/1.1 200")
        .contains("content-security-policy: default-src 'none'; script-src 'self';", "nosniff")
        .doesNotContain("unsafe", "access-control")
        .endsWith("the body\n");
  }

  @Test
  void answersHeadWithNoBody() {
    assertThat(send("HEAD /" + END)).contains("content-length: 9").endsWith("\r\n\r\n");
  }

  @Test
  void answersAHealthCheckerThatSendsNoHost() {
    assertThat(send("GET /health HTTP/1.0\r\n\r\n")).startsWith("HTTP/1.1 200");
  }

  static Stream<Arguments> refusals() {
    return Stream.of(
        Arguments.of(403, "GET / HTTP/1.1\r\nHost: other.invalid\r\n\r\n"),
        Arguments.of(403, "GET / HTTP/1.0\r\nHost: other.invalid\r\n\r\n"),
        Arguments.of(403, "GET / HTTP/1.1\r\n\r\n"),
        Arguments.of(403, "GET / HTTP/1.1\r\nHost: localhost\r\nHost: other.invalid\r\n\r\n"),
        Arguments.of(405, "POST / HTTP/1.1\r\nHost: localhost\r\nContent-Length: 2\r\n\r\nab"),
        Arguments.of(400, "GET /?search=%zz" + END),
        Arguments.of(400, "GET /%" + END),
        Arguments.of(400, "hello\r\n\r\n"),
        Arguments.of(414, "GET /" + "a".repeat(5000) + END),
        Arguments.of(431, "GET / HTTP/1.1\r\nCookie: " + "a".repeat(17_000) + "\r\n\r\n"));
  }

  @ParameterizedTest(name = "{index}: {0}")
  @MethodSource("refusals")
  void refusesBeforeAnythingIsLookedUp(int status, String request) {
    assertThat(send(request)).startsWith("HTTP/1.1 " + status);
    assertThat(routed).isEmpty();
  }

  @Test
  void answersOneRequestAConnection() {
    send(("GET /first" + END) + ("GET /next" + END).repeat(100));

    assertThat(routed).containsExactly("/first");
    assertThat(channel.isOpen()).isFalse();
  }

  @Test
  void endsARequestThatTricklesIn() {
    send("GET / HTTP/1.1\r\n");
    for (int second = 0; second < HttpConnection.DEADLINE_SECONDS; second++) {
      assertThat(send("X: y\r\n")).isEmpty();
      assertThat(channel.isOpen()).isTrue();
      channel.advanceTimeBy(1, TimeUnit.SECONDS);
      channel.runScheduledPendingTasks();
    }
    assertThat(channel.isOpen()).isFalse();
    assertThat(routed).isEmpty();
  }

  private String send(String request) {
    channel.writeInbound(Unpooled.copiedBuffer(request, UTF_8));
    StringBuilder reply = new StringBuilder();
    for (ByteBuf part = channel.readOutbound(); part != null; part = channel.readOutbound()) {
      reply.append(part.toString(UTF_8));
      part.release();
    }
    return reply.toString();
  }
}
