package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import flnet.gateway.scanner.Cip;
import flnet.gateway.scanner.Hex;
import flnet.gateway.scanner.IoDatagram;
import flnet.gateway.scanner.Scanner;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.junit.jupiter.api.Test;

/**
 * What passes between a scanner and the ring through the built gateway, as the scanner and another
 * node see it.
 */
class EthernetIpIT extends OnAdapter {
  private static final int ALL_GOOD = 2;

  @Test
  void wordsPassBothWaysAndBit1FollowsThePlc() throws IOException {
    try (Launched gateway = startInRing()) {
      IoLink link = drive(PRESS, 0x1234, 0xFEDC);
      site.send((short) 0x0102, (short) 0x8003);
      IoDatagram live = link.awaitInput(input -> input.data().matches("07 00 .. .. 02 01 03 80"));
      link.awaitInput(input -> input.word(1) != live.word(1));

      site.close();
      link.awaitInput(input -> (input.word(0) & ALL_GOOD) == 0);
      link.run(5, 6);
      assertThat(link.awaitInput(input -> input.word(0) == 0).data()).endsWith("02 01 03 80");
      assertThat(connect(writer).request(Cip.set(4, 150 + CLAMP, 3, Hex.words(9, 9))).code())
          .isEqualTo("10");

      site.restartPeer();
      site.send((short) 7);
      link.awaitInput(input -> input.word(0) == IoLink.ALL_WELL && input.word(2) == 7);
      awaitOutput(PRESS, 5, 6);
      assertThat(outputOnRing(CLAMP)).containsExactly(0, 0);
      assertThat(gateway.lines("connection of")).singleElement().asString().contains("is open");
    }
  }

  @Test
  void anOutputClearsOnIdleCloseTimeoutAndStopUnlessItHolds() throws IOException {
    try (Launched gateway = startInRing()) {
      List<IoLink> owners = driveBoth(1);
      owners.forEach(link -> link.idle(9, 9));
      awaitStatus("windows.0.connections.0.state", "idle");
      awaitStatus("windows.1.connections.0.state", "idle");
      assertOnlyClampHolds(1);

      owners.forEach(link -> link.run(2, 2));
      awaitOutput(PRESS, 2, 2);
      awaitOutput(CLAMP, 2, 2);
      for (IoLink link : owners) {
        connect(writer).forwardClose(link.opened).value();
      }
      assertOnlyClampHolds(2);

      // These time out 3.2 s after their last packet.
      owners =
          List.of(
              open(writer, owner(PRESS).multiplier(4)), open(writer, owner(CLAMP).multiplier(4)));
      owners.forEach(link -> link.run(3, 3));
      awaitOutput(PRESS, 3, 3);
      awaitOutput(CLAMP, 3, 3);
      owners.forEach(IoLink::fallSilent);
      awaitStatus("timeouts", "2");
      assertOnlyClampHolds(3);

      driveBoth(4);
      gateway.stop().orFail();
      assertOnlyClampHolds(4);
      awaitAudit(writer, "own", "press.output\" value=null result=Good");
      for (String why :
          List.of(
              "The scanner closed the connection",
              "The connection timed out",
              "The gateway is stopping")) {
        awaitAudit(writer, "release", why + "; the output is cleared");
        awaitAudit(writer, "release", why + "; the output holds");
      }
      OnBroker.assertNoStackTrace(gateway);
    }
  }

  @Test
  void onlyAWriterChangesAnOutputAndEachSetAndResetIsAudited() throws Exception {
    try (Launched gateway = startInRing();
        UaClient client = site.connect(gateway)) {
      Scanner session = connect(writer);
      String set = Cip.set(4, 150 + PRESS, 3, Hex.words(10, 11));
      // On a busy machine the gateway can be out of the ring for a moment.
      await().atMost(Launched.PATIENCE).until(() -> session.request(set).code(), "00"::equals);
      awaitOutput(PRESS, 10, 11);
      awaitAudit(writer, "write", "value=[10,11] result=Good");

      assertThat(connect(reader).request(Cip.set(4, 150 + PRESS, 3, Hex.words(1, 1))).code())
          .isEqualTo("0F");
      awaitAudit(reader, "write", "value=[1,1] result=Bad_UserAccessDenied");
      assertThat(connect(reader).request(owner(PRESS).toOpen()).code()).isEqualTo("0F");
      awaitAudit(reader, "own", "result=Bad_UserAccessDenied");
      assertThatThrownBy(() -> connect(stranger)).isInstanceOf(IOException.class);
      gateway.awaitLine("Refused the scanner " + stranger.getHostAddress());

      String memory = "line1/Memory/Area2/";
      assertThat(
              List.of(
                  client.write(memory + "1040", ushort(1)),
                  client.write(memory + "1041", ushort(1)),
                  client.write(memory + "1041/15", true),
                  client.write("line1/Tags/Order", ushort(1))))
          .extracting(StatusCode::value)
          .containsOnly(StatusCodes.Bad_NotWritable);
      assertThat(
              anyone
                  .as("engineer")
                  .post("/api/write", "{tag: 'line1/Tags/Order', value: 1}")
                  .at("result"))
          .isEqualTo("Bad_NotWritable");

      client.awaitWrite(memory + "1039", ushort(1));
      client.awaitWrite(memory + "1042/0", true);
      site.awaitOnRing(1042, 1);
      assertThat(outputOnRing(PRESS)).containsExactly(10, 11);
      client.awaitValue("line1/Tags/Order", ushort(10));

      resetLeavesTheNodeInTheRing(gateway, client);
    }
  }

  private List<IoLink> driveBoth(int value) throws IOException {
    return List.of(drive(PRESS, value, value), drive(CLAMP, value, value));
  }

  /** Watches the clamp for some rounds, in which a wrong zero would arrive. */
  private void assertOnlyClampHolds(int value) {
    awaitOutput(PRESS, 0, 0);
    await()
        .atMost(Launched.PATIENCE)
        .during(Duration.ofMillis(300))
        .untilAsserted(() -> assertThat(outputOnRing(CLAMP)).containsExactly(value, value));
  }

  private void resetLeavesTheNodeInTheRing(Launched gateway, UaClient client) throws IOException {
    client.awaitWrite(Site.JOG, (short) 5);
    long ringProcess = gateway.ringProcess().pid();
    Object joins = client.awaitGood("line1/Self/Log/Joins");
    IoLink owner = drive(PRESS, 1, 1);
    watch().awaitGoodInput();
    Scanner session = connect(writer);
    assertThat(session.request(Cip.reset()).code()).isEqualTo("10");
    awaitAudit(writer, "reset", "result=Bad_InvalidState");
    session.forwardClose(owner.opened).value();

    assertThat(session.request(Cip.reset()).code()).isEqualTo("00");

    awaitStatus("sessions", "0");
    assertThatThrownBy(() -> session.request(Cip.get(1, 1, 1))).isInstanceOf(IOException.class);
    assertThat(status("windows")).doesNotContain("scanner");
    awaitAudit(writer, "reset", "result=Good");
    drive(PRESS, 2, 2).awaitGoodInput();
    site.awaitOnRing(1025, 5);
    assertThat(client.awaitGood("line1/Self/Log/Joins")).isEqualTo(joins);
    assertThat(gateway.ringProcess().pid()).isEqualTo(ringProcess);
  }
}
