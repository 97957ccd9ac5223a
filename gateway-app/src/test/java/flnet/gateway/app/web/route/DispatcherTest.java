package flnet.gateway.app.web.route;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.net.InetAddresses;
import com.google.gson.Gson;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import flnet.gateway.app.web.http.Plan;
import flnet.gateway.app.web.http.Reply;
import flnet.gateway.app.web.http.Request;
import flnet.gateway.core.access.Role;
import flnet.gateway.opcua.security.Passwords;
import flnet.gateway.opcua.security.UserFile;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Logins and the rules of routes, in virtual time. */
class DispatcherTest {
  private record Done() {}

  /** The hash of the password "long enough" with one round, so that a login takes no time. */
  private static final String HASH =
      "pbkdf2-sha256$1$AAAAAAAAAAAAAAAAAAAAAA$pXTZOVGXMSpN89gDhhFdmYApArF5v/ufkzCnUy0np7E";

  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final InetAddress ELSEWHERE = InetAddresses.forString("192.0.2.7");

  private final AtomicLong nanos = new AtomicLong();
  private final AtomicInteger actions = new AtomicInteger();
  private final CountDownLatch gate = new CountDownLatch(1);
  @TempDir Path data;
  private Logins logins;
  private Dispatcher dispatcher;

  @BeforeEach
  void open() throws IOException {
    users("eng engineer", "op operator");
    logins = new Logins(new Passwords(new UserFile(data)), nanos::get);
    LoginRoutes login = new LoginRoutes(logins, "the command");
    List<Route> routes = new ArrayList<>(login.routes());
    routes.add(Route.look("/look", call -> Reply.json(new Done())));
    routes.add(login.forScrapers("/metrics", call -> Reply.json(new Done())));
    routes.add(Route.post("/act", Role.ENGINEER, this::act).on(Lane.HEAVY));
    dispatcher = new Dispatcher(routes, logins, false);
  }

  @AfterEach
  void close() {
    gate.countDown();
    dispatcher.close();
  }

  @ParameterizedTest
  @CsvSource({
    "true, false, , 200",
    "false, true, , 200",
    "false, false, , 403",
    "false, false, X-Forwarded-Proto: https, 403",
    "true, false, X-Forwarded-For: 192.0.2.7, 403",
    "true, false, X-Forwarded-Proto: http, 403",
    "true, false, X-Forwarded-Proto: https, 200",
    "true, false, Forwarded: for=192.0.2.7;proto=http, 403",
    "true, false, Forwarded: for=192.0.2.7;proto=https, 200"
  })
  void takesAPasswordOrATokenOnlyWhereNobodyElseCouldReadIt(
      boolean local, boolean tls, String header, int status) {
    InetAddress peer = local ? LOOPBACK : ELSEWHERE;

    assertThat(
            code(
                send(
                        request("POST /api/login", peer, tls, header),
                        credentials("eng", "long enough"))
                    .join()))
        .isEqualTo(status);
    assertThat(code(send(request("GET /look", peer, tls, header, logIn("eng")), "").join()))
        .isEqualTo(status == 200 ? 200 : 401);
  }

  @ParameterizedTest
  @CsvSource({
    "http://gw:8080, 200",
    "https://GW:8080, 200",
    "http://gw:8081, 403",
    "http://gw, 403",
    "null, 403",
    "http://gw:8080.example, 403"
  })
  void actsOnlyForItsOwnOrigin(String origin, int status) {
    gate.countDown();

    assertThat(status("POST /act", logIn("eng"), "Origin: " + origin)).isEqualTo(status);
    assertThat(actions.get()).isEqualTo(status == 200 ? 1 : 0);
  }

  @Test
  void aLoginEndsAfterHalfAnHourUnusedAndAfterEightHoursInUse() {
    String idle = logIn("op");
    String used = logIn("op");
    for (int minutes = 29; minutes < 480; minutes += 29) {
      nanos.set(TimeUnit.MINUTES.toNanos(minutes));
      assertThat(status("GET /look", used)).isEqualTo(200);
      if (minutes == 58) {
        assertThat(status("GET /look", idle)).isEqualTo(401);
      }
    }

    nanos.set(TimeUnit.HOURS.toNanos(8));

    assertThat(status("GET /look", used)).isEqualTo(401);
  }

  @Test
  void aLoginEndsForGoodWithItsUserOrRoleButNotWithADamagedFile() throws IOException {
    String engineer = logIn("eng");
    String operator = logIn("op");
    Files.writeString(data.resolve("users"), "damaged");
    assertThat(status("GET /look", operator)).isEqualTo(200);

    users("eng viewer");
    assertThat(List.of(status("GET /look", engineer), status("GET /look", operator)))
        .containsOnly(401);
    users("eng engineer", "op operator");

    assertThat(status("GET /look", operator)).isEqualTo(401);
  }

  @Test
  void oneUsersManyLoginsEndOnlyItsOwnOldest() {
    String other = logIn("eng");
    List<String> many = Stream.generate(() -> logIn("op")).limit(Logins.MAX_OF_A_USER + 1).toList();

    assertThat(Stream.of(many.get(0), many.get(1), other).map(login -> status("GET /look", login)))
        .containsExactly(401, 200, 200);
  }

  @Test
  void whatWaitsIsBoundedAndIsNotDoneOnceItsLoginHasEnded() {
    String login = logIn("eng");
    Request request = request("POST /act", LOOPBACK, false, login);
    CompletableFuture<Reply> running = send(request, "");
    await().until(() -> actions.get() == 1);
    List<CompletableFuture<Reply>> waiting =
        Stream.generate(() -> send(request, "")).limit(8).toList();
    assertThat(status("POST /act", login)).isEqualTo(503);
    assertThat(status("GET /look", login)).isEqualTo(200);

    assertThat(status("POST /api/logout", login)).isEqualTo(200);
    gate.countDown();

    assertThat(code(running.join())).isEqualTo(200);
    assertThat(waiting).map(reply -> code(reply.join())).containsOnly(401);
    assertThat(actions).hasValue(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "[]", "{", "{'user': 'a'}", "{\"user\": {}}", "{\"user\": \"eng\"}", "{} {}"})
  void explainsABodyThatItCannotUse(String body) {
    Reply reply = send(request("POST /api/login", LOOPBACK, false), body).join();

    assertThat(code(reply)).isEqualTo(400);
    assertThat(json(reply).get("error").getAsString()).startsWith("The request");
  }

  @Test
  void doesNotTellAWrongNameFromAWrongPassword() {
    Request request = request("POST /api/login", LOOPBACK, false, "Accept-Language: ja,en");

    JsonObject wrongPassword = json(send(request, credentials("eng", "x")).join());

    assertThat(json(send(request, credentials("nobody", "x")).join())).isEqualTo(wrongPassword);
    assertThat(wrongPassword.get("error").getAsString()).startsWith("ユーザー名またはパスワード");
  }

  @Test
  void aScrapersPasswordOpensTheMetricsAndNothingElse() throws IOException {
    String basic = "Authorization: Basic ZW5nOmxvbmcgZW5vdWdo";

    assertThat(
            List.of(
                status("GET /metrics"),
                status("GET /look", basic),
                status("POST /act", basic),
                status("GET /metrics", "Authorization: Basic *")))
        .containsOnly(401);
    assertThat(status("GET /metrics", basic)).isEqualTo(200);
    users("op operator");
    assertThat(status("GET /metrics", basic)).isEqualTo(401);
  }

  @Test
  void namesTheCommandOnlyWhileThereIsNoUser() throws IOException {
    Request state = request("GET /api/login", LOOPBACK, false);
    assertThat(json(send(state, "").join()).has("addUser")).isFalse();

    users();

    assertThat(json(send(state, "").join()).get("addUser").getAsString()).isEqualTo("the command");
  }

  @Test
  void aRequestWithALoginIsAnsweredOffTheListenersThread() {
    List<Route> routes =
        List.of(
            Route.look(
                "/look",
                call -> Reply.text(HttpResponseStatus.OK, Thread.currentThread().getName())));
    try (Dispatcher looking = new Dispatcher(routes, logins, true)) {
      Plan.Work work = (Plan.Work) looking.plan(request("GET /look", LOOPBACK, false, logIn("op")));

      assertThat(work.answer().apply(new byte[0]).join().body())
          .asString()
          .startsWith("page-reading");
    }
  }

  private Reply act(Call call) throws InterruptedException {
    actions.incrementAndGet();
    gate.await();
    return Reply.json(new Done());
  }

  private void users(String... users) throws IOException {
    Files.writeString(
        data.resolve("users"),
        Stream.of(users)
            .map(user -> user + " " + HASH + "\n")
            .collect(Collectors.joining("", "flnet-gateway users 1\n", "")));
  }

  private String logIn(String user) {
    Reply reply =
        send(request("POST /api/login", LOOPBACK, false), credentials(user, "long enough")).join();
    return "Authorization: Bearer " + json(reply).get("token").getAsString();
  }

  private static String credentials(String user, String password) {
    return new Gson().toJson(Map.of("user", user, "password", password));
  }

  private int status(String line, String... headers) {
    return code(send(request(line, LOOPBACK, false, headers), "").join());
  }

  private static Request request(String line, InetAddress peer, boolean tls, String... lines) {
    HttpHeaders headers = new DefaultHttpHeaders().add("Host", "gw:8080");
    Stream.of(lines)
        .filter(Objects::nonNull)
        .map(each -> each.split(": ", 2))
        .forEach(parts -> headers.add(parts[0], parts[1]));
    String[] words = line.split(" ", 2);
    return new Request(HttpMethod.valueOf(words[0]), words[1], Map.of(), headers, peer, tls);
  }

  private CompletableFuture<Reply> send(Request request, String body) {
    Plan plan = dispatcher.plan(request);
    return plan instanceof Plan.Work work
        ? work.answer().apply(body.getBytes(StandardCharsets.UTF_8))
        : CompletableFuture.completedFuture((Reply) plan);
  }

  private static int code(Reply reply) {
    return reply.status().code();
  }

  private static JsonObject json(Reply reply) {
    return JsonParser.parseString(new String(reply.body(), StandardCharsets.UTF_8))
        .getAsJsonObject();
  }
}
