package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import java.io.IOException;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * A master and simulated slaves through the built launcher, as clients, the page and the commands
 * see them.
 */
class RemoteIoIT extends OnPage {
  private static final String VALVES = "line1/RemoteIo/Valves";
  private static final String GAUGES = "line1/RemoteIo/Gauges";
  private static final String KEYS =
      """
      area1 { start = 256, size = 64 }
      remote-io-inputs { area = 2, start = 4096, size = 64 }
      remote-io.Valves { node = 5, inputs = 32, outputs = 32 }
      remote-io.Gauges { node = 100, inputs = 96, mode = flexible, run = auto }
      tags.Clamp { at = "Valves:O4", writable = true }
      serve = [block-write]
      tags {""";

  private Launched slaves;

  @BeforeEach
  void addSlaves() throws IOException {
    site.edit("tags {", KEYS);
    site.edit("word = 1024", "word = 2200");
    site.edit("word = 1025", "word = 2201");
    slaves =
        Launcher.built()
            .start(
                "simulate",
                "--token-watchdog",
                255,
                "--fixed-slave",
                site.ring.host(5) + ":32:32," + site.ring.host(60) + ":8:8",
                "--flexible-slave",
                site.ring.host(100) + ":96:0");
  }

  @AfterEach
  void stopSlaves() {
    slaves.close();
  }

  @Test
  void aClientStartsASlaveSetsItsOutputsAndStopsIt() throws Exception {
    try (Launched gateway = site.start();
        UaClient client = site.connect(gateway)) {
      client.awaitValue(VALVES + "/State", "Stopped");
      assertThat(client.browse(VALVES)).contains("State", "In", "Out", "Run", "Stop");
      assertThat(client.browse(GAUGES + "/In")).hasSize(96);
      assertThat(client.read(VALVES + "/In/3").statusCode().value())
          .isEqualTo(StatusCodes.Bad_OutOfService);
      assertThat(client.read("line1/Nodes/5/Area1").statusCode().value())
          .isEqualTo(StatusCodes.Bad_OutOfService);
      assertThat(client.write("line1/Memory/Area2/1024", ushort(1)).value())
          .as("the run bit of a slave 1")
          .isEqualTo(StatusCodes.Bad_NotWritable);
      assertThat(client.write(VALVES + "/Out/9", true).value())
          .isEqualTo(StatusCodes.Bad_RequestNotAllowed);
      assertThat(client.write("line1/Tags/Clamp", true).value())
          .isEqualTo(StatusCodes.Bad_RequestNotAllowed);
      assertThat(client.write("line1/Memory/Area2/1088", ushort(1)).value())
          .isEqualTo(StatusCodes.Bad_NotWritable);
      assertThat(client.write("line1/Memory/Area2/1088/0", true).value())
          .isEqualTo(StatusCodes.Bad_NotWritable);

      await()
          .atMost(Launched.PATIENCE)
          .until(
              () ->
                  client.call(VALVES + "/Run").getStatusCode().isGood()
                      && client.write(VALVES + "/Out/3", true).isGood()
                      && client.write("line1/Tags/Clamp", true).isGood());
      slaves.awaitLine("Slave 5 is Running, outputs on: 3, 4");
      client.awaitValue(VALVES + "/In/3", true);
      assertThat(client.awaitGood(VALVES + "/In/9")).as("the refused output").isEqualTo(false);
      client.awaitValue(GAUGES + "/In/1", true);
      assertThat(client.write(VALVES + "/In/3", false).value())
          .isEqualTo(StatusCodes.Bad_NotWritable);

      assertThat(client.call(VALVES + "/Stop").getStatusCode().isGood()).isTrue();
      client.awaitValue(VALVES + "/Out/3", false);
      assertThat(client.read(VALVES + "/In/3").statusCode().isBad()).isTrue();
      assertThat(audit())
          .containsPattern("RemoteIo/Valves/Run.*result=Good")
          .containsPattern("Valves/Out/9.*result=Bad_RequestNotAllowed");
    }
  }

  @Test
  void simulateRefusesFixedSlavesThatOverlap() {
    Launched.Result result =
        Launcher.built()
            .run(
                "simulate",
                "--fixed-slave",
                site.ring.host(20) + ":128:0," + site.ring.host(21) + ":8:8");

    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("The fixed slaves 20 and 21 overlap");
  }

  @Test
  void anOperatorCanStopASlaveButNotStartItAndEveryFaceWarnsOfASlaveThatNobodyAskedFor()
      throws Exception {
    site.edit("anonymous = engineer", "anonymous = operator");
    try (Launched gateway = site.start();
        UaClient client = site.connect(gateway)) {
      client.awaitValue(VALVES + "/State", "Stopped");
      assertThat(client.call(VALVES + "/Run").getStatusCode().value())
          .isEqualTo(StatusCodes.Bad_UserAccessDenied);
      assertThat(
              anyone.as("engineer").post("/api/slaves/run", "{slave: '%s'}", VALVES).at("result"))
          .isEqualTo("Good");
      assertThat(anyone.get("/metrics").text())
          .containsPattern("flnet_slave_state\\S*Valves\\S*running\\S* 1");
      assertThat(client.call(VALVES + "/Stop").getStatusCode().isGood()).isTrue();

      String warning = "Node 60 is a slave of remote I/O";
      gateway.awaitLine(warning);
      assertThat(anyone.get("/api/status").at("slaveWarnings")).contains(warning);
      assertThat(Launcher.built().run("status", "--config", site.config).out())
          .contains(warning, "Valves");

      site.edit("inputs = 32, outputs = 32", "inputs = 16, outputs = 32");
      gateway.signal("HUP");
      gateway.awaitLine("The slaves of networks.line1 changed");
      assertThat(client.browse(VALVES + "/In")).hasSize(32);
    }
  }
}
