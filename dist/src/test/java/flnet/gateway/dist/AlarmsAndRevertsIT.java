package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import flnet.gateway.core.wire.Area;
import java.nio.file.Files;
import java.time.Duration;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Set;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.junit.jupiter.api.Test;

/** Alarms and reverts through the built launcher. */
class AlarmsAndRevertsIT extends OnWatchedSite {
  private static final String ALARM = JAM + "/Alarm";

  @Test
  void anUnacknowledgedAlarmSurvivesAReloadAndAKillAndAStopRaisesNone() throws Exception {
    Object eventId;
    try (Launched gateway = site.start();
        UaClient client = site.connect(gateway)) {
      client.awaitValue(ALARM + "/Quality", StatusCode.GOOD);
      jam();
      client.awaitValue(ALARM + "/AckedState/Id", false);
      client.awaitValue(ALARM + "/ActiveState/Id", false);
      eventId = client.awaitGood(ALARM + "/EventId");
      site.edit("severity = 800", "severity = 300");
      gateway.signal("HUP");
      gateway.awaitLine("1 changed");
      assertThat(client.awaitGood(ALARM + "/Retain")).isEqualTo(true);
      await()
          .atMost(Launched.PATIENCE)
          .until(() -> Files.exists(site.data().resolve("alarms/line1.dat")));
      gateway.kill();
    }
    try (Launched gateway = site.start();
        UaClient client = site.connect(gateway)) {
      assertThat(anyone.get("/api/alarms").at("rows")).contains(ALARM, "材料詰まり");
      assertThat(anyone.get("/metrics").text())
          .containsPattern("flnet_alarms_unacknowledged\\S* [1-9]");
      String ack =
          "{alarm: '"
              + ALARM
              + "', eventId: '"
              + HexFormat.of().formatHex(((ByteString) eventId).bytesOrEmpty())
              + "', comment: '除去'}";
      assertThat(anyone.as("viewer").post("/api/alarms/acknowledge", "%s", ack).status())
          .isEqualTo(403);
      assertThat(anyone.as("operator").post("/api/alarms/acknowledge", "%s", ack).at("result"))
          .isEqualTo("Good");
      assertThat(client.awaitGood(ALARM + "/ClientUserId")).isEqualTo("operator");
      assertThat(audit())
          .containsPattern("user=\"operator\".*Jam/Alarm/Acknowledge.*除去.*result=Good");
      gateway.stop();
    }
    try (Launched gateway = site.start()) {
      gateway.awaitLine(Site.RUNNING);
      assertThat(anyone.get("/api/alarms").at("rows")).doesNotContain(ALARM);
    }
  }

  @Test
  void anOutputIsRevertedAndAuditedAlsoWhileTheRingIsAway() throws Exception {
    try (Launched gateway = site.start();
        UaClient client = site.connect(gateway)) {
      client.awaitWrite(Site.JOG, (short) 100);
      awaitReverts(1);
      site.awaitOnRing(1025, 5);

      client.awaitWrite(Site.JOG, (short) 200);
      site.close();
      client.awaitValue("line1/Ring/Alarm/ActiveState/Id", true);
      awaitReverts(2);
      site.restartPeer();
      Set<Short> heard = new HashSet<>();
      await()
          .atMost(Launched.PATIENCE)
          .pollInterval(Duration.ofMillis(1))
          .until(
              () ->
                  heard.add(site.peer.snapshot().word(Area.TWO, 1025))
                      && heard.contains((short) 5));

      assertThat(heard).doesNotContain((short) 200);
      client.awaitValue("line1/Ring/Alarm/ActiveState/Id", false);
      assertThat(audit())
          .containsPattern("action=revert user=\"\\(gateway\\)\".*Tags/Jog\" value=5 result=Good");
    }
  }

  private void awaitReverts(int count) {
    await()
        .atMost(Launched.PATIENCE)
        .until(
            () -> audit().lines().filter(line -> line.contains("action=revert")).count() >= count);
  }
}
