package flnet.gateway.enip.window;

import static flnet.gateway.enip.bench.Cell.FIRST;
import static flnet.gateway.enip.bench.Cell.SECOND;
import static flnet.gateway.enip.bench.Cell.THIRD;
import static flnet.gateway.enip.bench.Cell.ZEROS;
import static flnet.gateway.enip.bench.Cell.inputOnly;
import static flnet.gateway.enip.bench.Cell.owner;
import static flnet.gateway.enip.bench.Cell.setOutput;
import static flnet.gateway.enip.bench.Link.FIRST_OUTPUT;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import flnet.gateway.enip.bench.Cell;
import flnet.gateway.enip.bench.Client;
import flnet.gateway.enip.bench.Link;
import flnet.gateway.enip.bench.OnBench;
import flnet.gateway.enip.settings.Window.Fallback;
import flnet.gateway.scanner.Cip;
import java.net.InetAddress;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class AuditTrailTest extends OnBench {
  private static final String OUTPUT = "ethernet-ip.windows.press.output";
  private final Logger logger = (Logger) LoggerFactory.getLogger("flnet.audit");
  private final ListAppender<ILoggingEvent> appender = new ListAppender<>();

  @BeforeEach
  void listen() {
    appender.start();
    logger.addAppender(appender);
  }

  @AfterEach
  void stopListening() {
    logger.detachAppender(appender);
  }

  @Test
  void recordsAnOwnerAndItsEndButNoPacketAndNoReader() {
    bench.session(THIRD).keep(inputOnly());
    Link owner = scanner.keep(owner());
    bench.run(1000);
    scanner.get(4, 150, 3);
    owner.stop();
    bench.run(400);
    assertThat(lines())
        .containsExactly(
            line("own", FIRST, OUTPUT, "null result=Good"),
            line(
                "release",
                FIRST,
                OUTPUT,
                "[0,0] result=Good reason=\"The connection timed out; the output is cleared\""));
  }

  @Test
  void recordsTheValueThatIsHeld() {
    start(Cell.settings(Set.of(), Cell.press(Fallback.HOLD, Fallback.HOLD)));
    Link owner = scanner.keep(owner());
    owner.run("01 00 FF FF");
    scanner.tryClose(owner.opened.request());
    assertThat(lines())
        .last()
        .isEqualTo(
            line(
                "release",
                FIRST,
                OUTPUT,
                "[1,65535] result=Good reason=\"The scanner closed the connection; the output holds\""));
  }

  @Test
  void recordsOwnersThatAreRefused() {
    bench.session(THIRD).tryOpen(owner());
    scanner.open(owner());
    bench.session(SECOND).tryOpen(owner());
    assertLines(
        line("own", THIRD, OUTPUT, "null result=Bad_UserAccessDenied"),
        line("own", FIRST, OUTPUT, "null result=Good"),
        line("own", SECOND, OUTPUT, "null result=Bad_InvalidState"));
  }

  @Test
  void recordsEachSetWithItsOutcome() {
    scanner.requestAndWait(setOutput("01 00 02 00"));
    bench.session(THIRD).request(setOutput("03 00 04 00"));
    scanner.request(setOutput("05"));
    bench.ring.leave();
    scanner.request(setOutput("06 00 07 00"));
    assertLines(
        line("write", FIRST, OUTPUT, "[1,2] result=Good"),
        line("write", THIRD, OUTPUT, "[3,4] result=Bad_UserAccessDenied"),
        line("write", FIRST, OUTPUT, "null result=Bad_InvalidArgument"),
        line("write", FIRST, OUTPUT, "[6,7] result=Bad_NotConnected"));
  }

  @Test
  void recordsResetsAndTheInactivityTime() {
    scanner.request(Cip.set(0xF5, 1, 13, "3C 00"));
    scanner.request(Cip.reset() + "01");
    scanner.request(Cip.reset());
    assertLines(
        line("write", FIRST, "ethernet-ip.inactivity", "60 result=Good"),
        line("reset", FIRST, "ethernet-ip", "null result=Bad_InvalidArgument"),
        line("reset", FIRST, "ethernet-ip", "null result=Good"));
  }

  @Test
  void recordsTenRepeatsOfARefusalInAMinuteAndThenHowManyItLeftOut() {
    Client reader = bench.session(THIRD);
    for (int i = 0; i < 50; i++) {
      reader.tryOpen(owner());
    }
    assertThat(lines()).hasSize(10);
    bench.run(60_000);
    reader.tryOpen(owner());
    assertThat(lines()).hasSize(11).last().asString().contains("40 earlier ones");
  }

  @Test
  void whileTheDiskIsFarBehindItRefusesChangesButStillClearsOutputs() {
    Link owner = scanner.keep(owner());
    bench.nextTurn();
    bench.stallDisk(true);
    for (int i = 0; i < 1024; i++) {
      scanner.request(Cip.set(0xF5, 1, 13, "3C 00"));
    }
    assertThat(scanner.tryClose(owner.opened.request())).isEqualTo("00");
    assertThat(bench.nextTurn()).isEqualTo(ZEROS);
    assertThat(
            Stream.of(
                    setOutput(FIRST_OUTPUT),
                    owner().toOpen(),
                    Cip.reset(),
                    Cip.set(0xF5, 1, 13, "01 00"))
                .map(message -> scanner.request(message).code()))
        .containsOnly("02");
    bench.stallDisk(false);
    assertThat(lines()).hasSize(1026);
    assertThat(scanner.tryOpen(owner())).isEqualTo("00");
  }

  private void assertLines(String... withoutReasons) {
    assertThat(lines())
        .map(line -> line.replaceFirst(" reason=.*", ""))
        .containsExactly(withoutReasons);
  }

  private List<String> lines() {
    return appender.list.stream().map(ILoggingEvent::getFormattedMessage).toList();
  }

  private static String line(
      String action, InetAddress from, String target, String valueAndResult) {
    return "v=1 action="
        + action
        + " user=\"(scanner)\" role=none from="
        + from.getHostAddress()
        + " target=\""
        + target
        + "\" value="
        + valueAndResult;
  }
}
