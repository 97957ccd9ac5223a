package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/**
 * From a PLC's tag list to a gateway that has moved to another folder, with the commands of the
 * manual.
 */
class OperatingIT extends OnSite {
  private static final String FORCE = "line1/Tags/荷重";

  @Test
  void asksReloadsBacksUpAndRestoresARunningGateway() throws Exception {
    Launcher command = Launcher.built().with("FLNET_GATEWAY_CONFIG", site.config);
    site.configure(
        Site.TAGS.replace("retain = true", "retain = true, initial = 1200")
            + "include \"tags.conf\"");
    site.edit(
        "tags {",
        "plcs.Press { node = 1, model = mitsubishi-q, devices.W { area = 2, word = 0, first = 0x100 } }\ntags {");
    Files.writeString(folder.resolve("tags.conf"), "Old { area = 2, word = 5 }");
    Path backup = folder.resolve("backup.zip");

    try (Launched gateway = site.start();
        UaClient client = site.connect(gateway)) {
      assertThat(gateway.lines("no stored value"))
          .singleElement()
          .asString()
          .contains("WARN", "Setpoint = 1200", "restore");
      client.awaitWrite(Site.SETPOINT, (short) 1777);
      asksHowItIs(command);
      importsAndReloads(command, client);
      command.run("backup", backup).orFail();
      assertThat(failure(1, command.run("restore", backup))).contains("Stop it first");
      gateway.kill();
    }
    assertThat(failure(1, command.run("status"))).contains("is not running");

    Path moved = folder.resolve("service/gateway.conf");
    command.run("restore", backup, "--config", moved).orFail();
    try (Launched gateway = Launcher.built().start("run", "--config", moved);
        UaClient client = site.connect(gateway)) {
      site.awaitOnRing(1024, 1777);
      client.awaitGood(FORCE);
      assertThat(gateway.lines("no stored value")).isEmpty();
      assertThat(gateway.lines("Made the server certificate")).isEmpty();

      Files.writeString(moved, Files.readString(moved).replace("Setpoint", "Renamed"));
      assertThat(command.run("reload", "--config", moved).err())
          .contains("no stored value", "Renamed = 1200");

      site.peer.close();
      await()
          .atMost(Launched.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(failure(1, command.run("status", "--config", moved)))
                      .contains("NOT HEALTHY"));
    }
  }

  @Test
  void findsTheServicesConfigurationOrSaysThatThereIsNone() {
    Launcher command = Launcher.built().with("FLNET_GATEWAY_CONFIG", "").in(folder);

    Launched.Result found =
        command.with("JAVA_OPTS", "-Dflnet.service.config=gateway.conf").run("check");

    assertThat(found.orFail()).contains("OK");
    assertThat(found.err())
        .contains("Using the configuration of the installed service: gateway.conf");
    assertThat(
            failure(2, command.with("JAVA_OPTS", "-Dflnet.service.config=none.conf").run("check")))
        .contains("--config FILE", "FLNET_GATEWAY_CONFIG");
  }

  private void asksHowItIs(Launcher command) {
    Launched.Result result = command.run("status", "--json");
    JsonObject ring =
        JsonParser.parseString(result.orFail())
            .getAsJsonObject()
            .getAsJsonArray("networks")
            .get(0)
            .getAsJsonObject();

    assertThat(result.err()).contains("from FLNET_GATEWAY_CONFIG: " + site.config);
    assertThat(ring.get("state").getAsString()).isEqualTo("IN_RING");
    assertThat(ring.get("nodes").toString()).isEqualTo("[1,10]");
    assertThat(ring.get("problems").toString()).doesNotContain("stored value");
  }

  private void importsAndReloads(Launcher command, UaClient client) throws Exception {
    Path tags = folder.resolve("tags.conf");
    Files.writeString(tags, "Wrong { at = \"Press:M0\" }");
    assertThat(failure(2, command.run("reload"))).contains("tags.conf:1:", "Nothing was reloaded");

    Path list = Files.writeString(folder.resolve("list.csv"), "信号名,デバイス,データ型\n荷重,W100,ワード[符号付き]\n");
    command
        .run("tags", "import", list, "--plc", "Press", "--config", site.config, "--output", tags)
        .orFail();
    assertThat(command.run("reload").orFail()).contains("line1: 1 added, 0 changed, 1 removed");

    site.count(42);
    client.awaitValue(FORCE, (short) 42);
    assertThat(client.description(FORCE)).isEqualTo("int16 at Press:W100 = area 2 word 0");
    await()
        .atMost(Launched.PATIENCE)
        .untilAsserted(
            () ->
                assertThat(site.data().resolve("logs/audit.log"))
                    .content()
                    .contains("action=reload", "result=Bad_ConfigurationError", "result=Good"));
  }

  private static String failure(int status, Launched.Result result) {
    assertThat(result.status()).as(result.err()).isEqualTo(status);
    return result.out() + result.err();
  }
}
