package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.identity.UsernameProvider;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Who may do what on the built gateway's page. */
class PageAccessIT extends OnPage {
  private static final List<String> ROLES = List.of("viewer", "operator", "engineer");
  private static final List<String> LOOKS =
      List.of(
          "/metrics",
          "/api/status",
          "/api/memory",
          "/api/address?find=2:0",
          "/api/tag?tag=" + Site.JOG,
          "/api/alarms",
          "/api/trend/tags",
          "/api/trend?tag=" + Site.COUNT,
          "/api/clients",
          "/api/certificate");

  /** Each action's method and path, with the lowest role that may. */
  private static final Map<String, String> ACTIONS =
      Stream.of(
              "viewer: POST /api/read, POST /api/changes, GET /api/changes, GET /api/tags/download",
              "operator: POST /api/write, POST /api/alarms/acknowledge, POST /api/alarms/comment, POST /api/slaves/stop",
              "engineer: GET /api/tags, POST /api/tags/try, POST /api/tags/save, POST /api/tags/remove, POST /api/tags/upload,"
                  + " POST /api/tags/back, GET /api/tags/draft, POST /api/tags/apply, POST /api/reload, POST /api/trust,"
                  + " POST /api/untrust, GET /api/support, GET /api/captures, GET /api/capture, POST /api/alarms/disable, POST /api/alarms/enable, POST /api/slaves/run")
          .map(line -> line.split(": ", 2))
          .flatMap(
              parts -> Stream.of(parts[1].split(", ", -1)).map(route -> Map.entry(route, parts[0])))
          .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));

  @BeforeEach
  void giveTheTrendATag() throws IOException {
    site.edit("word = 0, type = int16", "word = 0, type = int16, history = true");
  }

  @Test
  void everyActionInTheManualNeedsItsRoleAndTheGatewaysOwnOrigin() throws Exception {
    List<String> manual =
        Pattern.compile("`((?:GET|POST) /api/[a-z/]+)`")
            .matcher(Files.readString(Path.of("../docs/web-routes.md")))
            .results()
            .map(found -> found.group(1))
            .filter(
                route ->
                    !route.contains("/log")
                        && LOOKS.stream()
                            .noneMatch(look -> route.equals("GET " + look.split("\\?", -1)[0])))
            .toList();
    assertThat(ACTIONS.keySet()).containsExactlyInAnyOrderElementsOf(manual);

    byte[] body =
        "{\"tag\": \"line1/Tags/Jog\", \"value\": 5, \"alarm\": \"line1/Ring/Alarm\", \"slave\": \"line1/RemoteIo/Valves\"}"
            .getBytes(StandardCharsets.UTF_8);

    try (Launched gateway = startInRing()) {
      assertThat(LOOKS).allSatisfy(look -> anyone.get(look).ok());
      Map<String, Api> users = ROLES.stream().collect(Collectors.toMap(role -> role, anyone::as));
      ACTIONS.forEach(
          (route, lowest) -> {
            String[] words = route.split(" ", 2);
            Function<Api, Integer> status =
                api ->
                    api.send(words[0], words[1], words[0].equals("GET") ? new byte[0] : body)
                        .status();
            assertThat(status.apply(anyone)).as(route).isEqualTo(401);
            assertThat(status.apply(anyone.with("Authorization", "Bearer guess")))
                .as(route)
                .isEqualTo(401);
            assertThat(status.apply(users.get("engineer").with("Origin", "http://other.invalid")))
                .as(route)
                .isEqualTo(403);
            for (String role : ROLES.subList(0, ROLES.indexOf(lowest))) {
              assertThat(status.apply(users.get(role))).as(role + " " + route).isEqualTo(403);
            }
            if (route.endsWith("/write")) {
              assertThat(anyone.get("/api/tag?tag=" + Site.JOG).at("row.value")).isEqualTo("0");
            }
            assertThat(status.apply(users.get(lowest))).as(route).isIn(200, 400, 404, 409);
          });
      assertThat(
              anyone
                  .with("Origin", "http://other.invalid")
                  .logIn("engineer", Api.PASSWORD)
                  .status())
          .isEqualTo(403);
      assertThat(gateway.lines("ERROR")).isEmpty();
    }
    assertThat(audit())
        .contains(
            "action=login user=\"viewer\" role=viewer from=127.0.0.1 target=\"page\" value=\"HTTP\" result=Good",
            "action=write user=\"viewer\" role=viewer from=127.0.0.1 target=\"ns=2;s=line1/Tags/Jog\" value=5 result=Bad_UserAccessDenied",
            "action=write user=\"operator\" role=operator from=127.0.0.1 target=\"ns=2;s=line1/Tags/Jog\" value=5 result=Good",
            "action=trust user=\"operator\" role=operator from=127.0.0.1 target=\"/api/trust\" value=null result=Bad_UserAccessDenied");
  }

  @Test
  void guessesOnThePageSlowOpcUaAndARemovedUserIsOutAtOnce() throws Exception {
    try (Launched gateway = startInRing()) {
      Api engineer = anyone.as("engineer");
      Launcher.built().run("user", "remove", "engineer", "--config", site.config).orFail();
      assertThat(engineer.get("/api/tags").status()).isEqualTo(401);

      // After these the name's attempts are 8 s apart, and one that would wait over 10 s is
      // refused.
      IntStream.range(0, 6)
          .forEach(i -> assertThat(anyone.logIn("operator", "guess").status()).isEqualTo(401));
      List<CompletableFuture<String>> attempts =
          Stream.generate(
                  () ->
                      CompletableFuture.supplyAsync(
                          this::logInOverOpcUa, task -> new Thread(task).start()))
              .limit(4)
              .toList();

      assertThat(attempts)
          .map(CompletableFuture::join)
          .anyMatch(outcome -> outcome.contains("Bad_ServerTooBusy"));
      assertThat(gateway.lines("Refused the login of \"operator\"")).isNotEmpty();
      assertThat(anyone.get("/api/clients").at("refused"))
          .contains("too many attempts")
          .doesNotContain("operator");
    }
  }

  @Test
  void withHttpsAndNoAnonymousOnlyHealthIsOpenAndSupportStillGetsTheStatus() throws Exception {
    site.edit("web.port", "web { tls = true, anonymous = none }, web.port");
    try (Launched gateway = Launcher.built().start("run", "--config", site.config)) {
      gateway.awaitLine("is at https://127.0.0.1:" + webPort);
      gateway.awaitLine("Joined the ring");
      Api secure = Api.overTls(webPort, site.data().resolve("pki/own/server.der"));

      assertThat(secure.get("/health").text()).startsWith("line1: ");
      assertThat(LOOKS).allSatisfy(look -> assertThat(secure.get(look).status()).isEqualTo(401));
      Api viewer = secure.as("viewer");
      assertThat(LOOKS).allSatisfy(look -> viewer.get(look).ok());
      assertThat(viewer.get("/api/tags/download").ok().text()).contains("Setpoint");
      assertThat(anyone.get("/?lang=ja").status()).isEqualTo(307);
      assertThat(anyone.logIn("viewer", Api.PASSWORD).text()).contains("speaks HTTPS");
      assertThat(
              Launcher.built()
                  .run("support", folder.resolve("s.zip"), "--config", site.config)
                  .orFail())
          .contains("and the status");
    }
  }

  @Test
  void servesTheUsersCertificateAndDoesNotStartWithAKeyOfAnother() throws Exception {
    for (String name : List.of("page", "other")) {
      Launcher.of(
              "openssl",
              "req",
              "-x509",
              "-newkey",
              "ec",
              "-pkeyopt",
              "ec_paramgen_curve:P-256",
              "-nodes",
              "-subj",
              "/CN=page",
              "-addext",
              "subjectAltName=IP:127.0.0.1",
              "-keyout",
              name + ".key",
              "-out",
              name + ".pem")
          .in(folder)
          .run()
          .orFail();
    }
    site.edit("web.port", "web { tls = true, certificate = page.pem, key = other.key }, web.port");
    try (Launched gateway = site.start()) {
      Launched.Result result = gateway.awaitExit();
      assertThat(result.status()).isOne();
      assertThat(result.err())
          .contains("other.key does not belong to the certificate")
          .doesNotContain("\tat ", "Joined");
    }

    site.edit("other.key", "page.key");
    try (Launched gateway = site.start()) {
      gateway.awaitLine(Site.RUNNING);
      Api.overTls(webPort, folder.resolve("page.pem")).as("engineer").get("/api/tags").ok();
    }
  }

  private String logInOverOpcUa() {
    try {
      OpcUaClient client =
          OpcUaClient.create(
              "opc.tcp://127.0.0.1:" + site.port,
              endpoints -> endpoints.stream().findFirst(),
              transport -> {},
              config ->
                  config
                      .setIdentityProvider(new UsernameProvider("operator", Api.PASSWORD))
                      .setRequestTimeout(uint(30_000)));
      try {
        client.connect();
        return "Good";
      } finally {
        client.disconnect();
      }
    } catch (UaException e) {
      return e.toString();
    }
  }
}
