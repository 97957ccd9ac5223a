package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.wire.Area;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The built gateway with its default security, and a client that is not Milo. */
class SecuritySystemIT extends OnSite {
  private static final String DENIED = "BadUserAccessDenied";
  private static final int JOG_WORD = 1025;
  private static final int RAW_WORD = 1030;

  @Test
  void aRefusedClientIsAdmittedByTheLoggedCommandAndEachRoleHasItsRights() throws IOException {
    site.edit(", security = [None], anonymous = engineer", "");
    try (Launched gateway = site.start()) {
      gateway.awaitLine(Site.RUNNING);
      NodeClient.trust(site, folder.resolve("client"));

      assertThat(attempt("None", 1).err()).contains("End point must exist");
      Launched.Result refused = attempt("Basic256Sha256", 1);
      assertThat(refused.status()).isOne();
      assertThat(refused.out() + refused.err()).contains("Bad_SecurityChecksFailed");
      Matcher logged =
          Pattern.compile("admit it with: flnet-gateway (.*)")
              .matcher(gateway.awaitLine("cert trust"));
      assertThat(logged.find()).isTrue();
      Launcher.of(
              "sh",
              "-c",
              "\"$0\" " + logged.group(1),
              Launcher.INSTALL.resolve("bin/flnet-gateway"))
          .run()
          .orFail();

      String viewer = rights(DENIED, DENIED);
      assertThat(attempt("Basic256Sha256", 1).orFail()).contains(viewer);
      assertThat(as("viewer", "Basic256Sha256", 2)).contains(viewer);
      assertThat(site.peer.snapshot().word(Area.TWO, JOG_WORD)).isZero();

      assertThat(as("operator", "Aes128_Sha256_RsaOaep", 3)).contains(rights("Good", DENIED));
      site.awaitOnRing(JOG_WORD, 3);
      assertThat(site.peer.snapshot().word(Area.TWO, RAW_WORD)).isZero();

      assertThat(as("engineer", "Aes256_Sha256_RsaPss", 4)).contains(rights("Good", "Good"));
      site.awaitOnRing(RAW_WORD, 4);

      assertThat(attempt("Basic256Sha256", 5, "engineer", "wrong").err()).contains(DENIED);
      assertThat(site.data().resolve("logs/audit.log"))
          .content(StandardCharsets.UTF_8)
          .contains(
              "action=write user=\"operator\" role=operator from=127.0.0.1 target=\"ns=2;s=line1/Tags/Jog\" value=3 result=Good",
              "target=\"ns=2;s=line1/Memory/Area2/1030\" value=3 result=Bad_UserAccessDenied",
              "action=call user=\"engineer\" role=engineer from=127.0.0.1 target=\"ns=2;s=line1/Nodes/1/ClearLog\" value=[] result=Good",
              "action=login user=\"engineer\" role=none");
    }
  }

  /** Adds a user of that role while the gateway runs, and logs in. */
  private String as(String role, String policy, int value) {
    Launcher.built()
        .runWithInput(
            "合言葉 " + role + "\n", "user", "add", role, "--role", role, "--config", site.config)
        .orFail();
    return attempt(policy, value, role, "合言葉 " + role).orFail();
  }

  private Launched.Result attempt(String policy, int value, String... login) {
    return NodeClient.script("rights.js")
        .run(
            Stream.concat(
                    Stream.of(
                        "opc.tcp://127.0.0.1:" + site.port,
                        folder.resolve("client"),
                        policy,
                        value),
                    Stream.of(login))
                .toArray());
  }

  private static String rights(String ofOperator, String ofEngineer) {
    return "read=Good tag=%s echo=%s memory=%s clearLog=%s"
        .formatted(ofOperator, ofOperator, ofEngineer, ofEngineer);
  }
}
