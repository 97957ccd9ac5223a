package flnet.gateway.core.transport;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.ring.VirtualRing;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class EventLogTest {
  private final VirtualRing clock = new VirtualRing();
  private final ListAppender<ILoggingEvent> lines = new ListAppender<>();
  private final Logger logger = new LoggerContext().getLogger("test");
  private boolean closing;
  private final EventLog log = new EventLog("line1", clock, logger, () -> closing);

  @BeforeEach
  void listen() {
    lines.start();
    logger.addAppender(lines);
  }

  @Test
  void leavingIsAWarningUnlessTheNetworkIsBeingClosedWhateverItsText() {
    NetworkEvent left = new NetworkEvent.Left("Left the ring: it is stopping");

    log.accept(left);
    closing = true;
    log.accept(left);

    assertThat(lines.list)
        .extracting(line -> line.getLevel().toString())
        .containsExactly("WARN", "INFO");
  }

  @Test
  void limitsRepeatsAboutOneNodeAndSaysHowManyItLeftOut() {

    for (int i = 0; i < 100; i++) {
      log.accept(new NetworkEvent.NodeLeft(1));
    }
    log.accept(new NetworkEvent.NodeLeft(2));
    clock.run(60_000);
    log.accept(new NetworkEvent.NodeLeft(1));

    assertThat(lines.list)
        .extracting(ILoggingEvent::getFormattedMessage)
        .hasSize(7)
        .endsWith(
            "line1: Node 1 left the ring (more like this are left out for up to a minute)",
            "line1: Node 2 left the ring",
            "line1: Node 1 left the ring (95 like this were left out)");
  }
}
