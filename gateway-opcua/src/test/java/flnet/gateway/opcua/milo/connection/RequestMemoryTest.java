package flnet.gateway.opcua.milo.connection;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.opcua.milo.connection.RequestMemory.Use;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RequestMemoryTest {
  private static final int MIB = 1 << 20;

  private final RequestMemory memory = new RequestMemory(16 * MIB);

  @Test
  void oneConnectionGetsHalfAndKeepsAQuarterOfThatForItsWrites() {
    RequestMemory.Account greedy = memory.new Account();

    assertThat(Stream.of(Use.values()).map(use -> fill(greedy, use))).containsExactly(0, 4, 2, 2);
    assertThat(fill(memory.new Account(), Use.WRITE)).isEqualTo(8);
  }

  @Test
  void manyConnectionsLeaveRoomForWritesAndForEveryonesSmallRequests() {
    assertThat(IntStream.range(0, 10).map(i -> fill(memory.new Account(), Use.ORDINARY)).sum())
        .isEqualTo(12);
    assertThat(fill(memory.new Account(), Use.WRITE)).isEqualTo(4);

    assertThat(memory.new Account().take(2000, Use.PUBLISH)).isTrue();
  }

  @Test
  void connectionsWithNoSessionShareATenth() {
    assertThat(
            IntStream.range(0, 500)
                .filter(i -> memory.new Account().take(MIB / 2, Use.BEFORE_LOGIN))
                .count())
        .isEqualTo(3);
  }

  @Test
  void aClosedConnectionGivesAllBackOnce() {
    RequestMemory.Account gone = memory.new Account();
    fill(gone, Use.WRITE);

    gone.close();
    gone.give(8 * MIB);

    assertThat(IntStream.range(0, 10).map(i -> fill(memory.new Account(), Use.WRITE)).sum())
        .isEqualTo(16);
  }

  /** The number of MiB that an account can still take. */
  private static int fill(RequestMemory.Account account, Use use) {
    return (int) IntStream.range(0, 100).filter(i -> account.take(MIB, use)).count();
  }
}
