package flnet.gateway.app.web.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class HttpConnectionTest {
  private static final String END = " HTTP/1.1\r\nHost: localhost\r\n\r\n";

  private final EmbeddedChannel channel = new EmbeddedChannel();
  private final List<String> routed = new ArrayList<>();
  private final List<String> bodies = new ArrayList<>();
  private final CompletableFuture<Reply> answer = new CompletableFuture<>();
  private final Site site = new Site(new HostCheck(List.of()), false, this::plan);

  @BeforeEach
  void connect() {
    channel.freezeTime();
    HttpConnection.serve(channel, site);
  }

  private Plan plan(Request request) {
    routed.add(request.path());
    return request.method().equals(HttpMethod.POST)
        ? new Plan.Work(
            Site.MAX_HELD_BYTES / (request.path().equals("/large") ? 1 : 1 << 20),
            () -> Reply.text(HttpResponseStatus.REQUEST_ENTITY_TOO_LARGE, "too large"),
            request.path().equals("/trusted"),
            body -> {
              bodies.add(new String(body, UTF_8));
              return answer;
            })
        : Reply.text(HttpResponseStatus.OK, "the body");
  }

  @Test
  void gathersABodyThatComesInChunksAndAnswersWhenTheWorkIsDone() {
    assertThat(send(post("/", "Transfer-Encoding: chunked") + "2\r\nab\r\n1\r\nc\r\n0\r\n\r\n"))
        .isEmpty();
    assertThat(bodies).containsExactly("abc");
    pass(HttpConnection.DEADLINE_SECONDS + 1);

    answer.complete(Reply.text(HttpResponseStatus.OK, "done"));

    assertThat(send("")).endsWith("done\n");
  }

  @Test
  void refusesALongBodyByItsHeaderWithoutAskingForIt() {
    assertThat(send(post("/", "Content-Length: 41\r\nExpect: 100-continue")))
        .startsWith("HTTP/1.1 413");
  }

  @Test
  void asksForABodyThatFits() {
    assertThat(send(post("/", "Content-Length: 40\r\nExpect: 100-continue")))
        .startsWith("HTTP/1.1 100");
  }

  @Test
  void refusesALongBodyThatNamesNoLength() {
    assertThat(
            send(
                post("/", "Transfer-Encoding: chunked")
                    + "29\r\n"
                    + "a".repeat(41)
                    + "\r\n0\r\n\r\n"))
        .startsWith("HTTP/1.1 413");
    assertThat(bodies).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"/, 10", "/trusted, 300"})
  void givesOnlyALoginLongToSendItsBodyAndFreesWhatWasHeld(String path, int seconds) {
    send(post(path, "Content-Length: 9") + "abc");
    assertThat(site.hold(Site.MAX_HELD_BYTES)).isFalse();

    pass(seconds - 1);
    assertThat(channel.isOpen()).isTrue();
    pass(1);

    assertThat(channel.isOpen()).isFalse();
    assertThat(bodies).isEmpty();
    assertThat(site.hold(Site.MAX_HELD_BYTES)).isTrue();
  }

  @Test
  void refusesABodyWhileOthersFillTheRoom() {
    site.hold(Site.MAX_HELD_BYTES - 2);

    assertThat(send(post("/large", "Content-Length: 3") + "abc")).startsWith("HTTP/1.1 503");
  }

  @Test
  void sendsAFileAndClosesIt(@TempDir Path folder) throws IOException {
    FileChannel file =
        FileChannel.open(Files.writeString(folder.resolve("f"), "x".repeat(100_000)));
    answer.complete(Reply.download("第1 \"a\".csv", file));

    assertThat(send(post("/", "Content-Length: 0")))
        .contains("content-length: 100000", "attachment; filename*=UTF-8''%E7%AC%AC1%20%22a%22.csv")
        .endsWith("\r\n\r\n" + "x".repeat(100_000));
    assertThat(file.isOpen()).isFalse();
  }

  private static String post(String path, String headers) {
    return "POST " + path + " HTTP/1.1\r\nHost: localhost\r\n" + headers + "\r\n\r\n";
  }

  private void pass(int seconds) {
    channel.advanceTimeBy(seconds, TimeUnit.SECONDS);
    channel.runScheduledPendingTasks();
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
        Arguments.of(400, "GET /?search=%zz" + END),
        Arguments.of(400, "GET /%" + END),
        Arguments.of(400, "hello\r\n\r\n"),
        Arguments.of(414, "GET /" + "a".repeat(33_000) + END),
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
