package flnet.gateway.core.command;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.message.OptionalService;
import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.TransactionCode;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommandServiceTest {
  private static final Message ECHO = Message.request(TransactionCode.ECHO, new byte[] {1, 2});
  private static final Message RESET = Message.request(TransactionCode.RESET, new byte[0]);
  private static final byte[] BUSY = {3, 0};

  @Test
  void servesOnlyAListedToolOnTheRingsSubnet() throws UnknownHostException {
    CommandService service = new Desk().service;

    assertThat(service.admits(Desk.TOOL, true)).isTrue();
    assertThat(service.admits(Desk.TOOL, false)).isFalse();
    assertThat(service.admits(InetAddress.getByName("127.0.0.2"), true)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(ints = {65003, 65004, 65005, 65006, 65008, 65009, 65010, 65016, 65028})
  void eachOptionalServiceNeedsItsEntryInServe(int code) {
    Desk desk = new Desk();

    assertThat(desk.ask(Message.request(code, new byte[code == 65016 ? 16 : 0])).result())
        .isEqualTo(Message.NOT_IMPLEMENTED);
    assertThat(desk.changes).isEmpty();
  }

  @Test
  void readsNeverReachTheRingThread() {
    Desk desk = new Desk(OptionalService.values());

    for (int code : new int[] {65003, 65005, 65007, 65011, 65013, 65015}) {
      desk.ask(Message.request(code, new byte[0]));
    }

    assertThat(desk.changes).isEmpty();
  }

  @Test
  void answersNothingButAWholeRequestToThisNode() {
    Desk desk = new Desk();
    byte[] echo = Desk.frame(10, ECHO);

    assertThat(
            Stream.of(
                    Desk.frame(11, ECHO),
                    Desk.frame(255, ECHO),
                    Desk.frame(10, ECHO.response(Message.SUCCESS)),
                    Desk.frame(10, Message.request(10000, new byte[1])),
                    Arrays.copyOf(echo, 65),
                    Arrays.copyOf(echo, 10),
                    new byte[0])
                .flatMap(datagram -> desk.send(datagram).stream()))
        .isEmpty();
    assertThat(desk.send(echo)).isPresent();
  }

  @Test
  void dropsTheDatagramsBeyondItsRate() {
    Desk desk = new Desk();
    byte[] echo = Desk.frame(10, ECHO);

    assertThat(Stream.generate(() -> desk.send(echo)).limit(3000).flatMap(Optional::stream))
        .hasSize(CommandService.DATAGRAMS_PER_SECOND);
    desk.ring.run(1001);
    assertThat(desk.send(echo)).isPresent();
  }

  @Test
  void answersTheChangesBeyondTheirRateAsBusy() {
    Desk desk = new Desk();
    Message clear = Message.request(TransactionCode.LOG_CLEAR, new byte[0]);

    List<Message> answers = Stream.generate(() -> desk.ask(clear)).limit(100).toList();

    assertThat(desk.changes).hasSize(CommandService.CHANGES_PER_SECOND);
    assertThat(answers.get(99).payload()).isEqualTo(BUSY);
  }

  @Test
  void aToolMakesTheNodeLeaveAtMostOnceIn10Seconds() {
    Desk desk = new Desk(OptionalService.RESET);

    assertThat(desk.ask(RESET).result()).isEqualTo(Message.SUCCESS);
    desk.ring.run(9900);
    assertThat(desk.ask(RESET).payload()).isEqualTo(BUSY);
    desk.ring.run(200);
    assertThat(desk.ask(RESET).result()).isEqualTo(Message.SUCCESS);
  }
}
