package flnet.gateway.core.slave;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.wire.LinkStatus;
import flnet.gateway.core.wire.NodeIdentity;
import flnet.gateway.core.wire.UpperLayerStatus;
import flnet.gateway.core.wire.WordRange;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SlaveTypeTest {
  /** The words are those of JEM 1480, V3-058, V3-078 and table 172. */
  @ParameterizedTest(name = "{0} in, {1} out")
  @CsvSource({
    "96, 32, 9FFF 009F",
    "64, 64, BFBF",
    "256, 256, FFFF FFFF FFFF BFBF",
    "272, 240, FFFF FFFF FFFF AFFF 008F"
  })
  void hasTheWordsOfTheTables(int inputs, int outputs, String words) {
    SlaveType type = new SlaveType(inputs, outputs);

    assertThat(
            IntStream.range(0, type.blocks()).mapToObj(block -> "%04X".formatted(type.word(block))))
        .containsExactly(words.split(" "));
  }

  @Test
  void anySlaveIsRecognisedWithItsStatusBeforeOrAfterItsInputs() {
    SplittableRandom random = new SplittableRandom(17);
    for (int i = 0; i < 2000; i++) {
      int most = random.nextBoolean() ? 130 : SlaveType.MAX_POINTS + 1;
      int inputs = random.nextInt(5) == 0 ? 0 : random.nextInt(most);
      SlaveType type = new SlaveType(inputs, random.nextInt(inputs == 0 ? 1 : 0, most));
      int inputWords = SlaveType.wordsFor(inputs);
      int statusAt = random.nextBoolean() ? 0 : inputWords;
      int[] words = random.ints(inputWords + type.statusWords(), 0, 0x10000).toArray();
      Arrays.fill(words, statusAt, statusAt + type.statusWords(), 0);
      words[statusAt] = 3;
      words[statusAt + 2] = 100;
      for (int block = 0; block < type.blocks(); block++) {
        words[statusAt + 16 * block + 1] = type.word(block);
      }

      SeenSlave seen = SeenSlave.in(turn(words), null);

      assertThat(seen).as("%s", type).isNotNull();
      assertThat(seen.description())
          .isEqualTo("flexible slave with " + type + ", Running, master 100");
      assertThat(seen.allocation().inputStatus().word()).isEqualTo(3000 + statusAt);
    }
  }

  @Test
  void aControllersWordsAreNotTakenForASlave() {
    SplittableRandom random = new SplittableRandom(18);
    int[] usual = {0, 0, 0, 1, 3, 4, 100, 0xFFFF, 0x8000};
    for (int i = 0; i < 20_000; i++) {
      int[] words =
          random.ints(random.nextInt(100), 0, usual.length).map(pick -> usual[pick]).toArray();
      // Only a node of exactly a slave's size can look like one.
      if (words.length % 16 > 4 && words.length < 32) {
        assertThat(SeenSlave.in(turn(words), null)).isNull();
      }
      assertThat(SeenSlave.in(turn(random.ints(words.length, 0, 0x10000).toArray()), null))
          .isNull();
    }
  }

  private static NodeWords turn(int[] words) {
    ByteBuffer bytes = ByteBuffer.allocate(2 * words.length).order(ByteOrder.LITTLE_ENDIAN);
    IntStream.of(words).forEach(word -> bytes.putShort((short) word));
    NodeEntry row =
        new NodeEntry(
            70,
            true,
            NodeIdentity.UNKNOWN,
            WordRange.EMPTY,
            new WordRange(3000, words.length),
            UpperLayerStatus.RUN,
            new LinkStatus(LinkStatus.DATA_VALID),
            50,
            0,
            1);
    return new TurnBytes().wrap(row, bytes.array());
  }
}
