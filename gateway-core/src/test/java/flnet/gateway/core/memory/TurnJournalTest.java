package flnet.gateway.core.memory;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.memory.TurnJournal.Mark;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TurnJournalTest {
  private final TurnJournal journal = new TurnJournal();
  private final TurnJournal.Entry entry = new TurnJournal.Entry();

  @ParameterizedTest
  @CsvSource({"0, 16383", "17408, 241"})
  void aFullJournalEndsInAMarkAndKeepsNothingUntilItBeginsAgain(int sizeBytes, int kept) {
    add(Mark.BEGIN, 0, 0);
    IntStream.range(1, 20_000).forEach(stamp -> add("turn", stamp, sizeBytes));

    assertThat(journal.waiting()).isEqualTo(kept + 1);
    while (journal.waiting() > 0) {
      journal.take(entry);
    }
    assertThat(entry.subject).isEqualTo(Mark.LOST);
    assertThat(entry.stamp).as("the first change that is missing").isEqualTo(kept);

    add("turn", 1, 0);
    assertThat(journal.waiting()).isZero();
    add(Mark.BEGIN, 1, 0);
    add("turn", 1, 0);
    assertThat(journal.waiting()).isEqualTo(2);
  }

  @Test
  @Timeout(60)
  void aReaderOnAnotherThreadGetsEveryEntryWholeAsTheJournalWrapsAround() {
    int count = 40_000;
    CompletableFuture<Void> writer =
        CompletableFuture.runAsync(
            () -> {
              add(Mark.BEGIN, 0, 0);
              for (int stamp = 1; stamp < count; stamp++) {
                for (int i = 0; i < 10_000 && journal.waiting() > 1000; i++) {
                  LockSupport.parkNanos(1_000_000);
                }
                add(stamp, stamp, stamp * 7 % 1500);
              }
            });

    for (int stamp = 0; stamp < count; stamp++) {
      while (journal.waiting() == 0 && !writer.isDone()) {
        LockSupport.parkNanos(100_000);
      }
      journal.take(entry);
      assertThat(entry.subject).isEqualTo(stamp == 0 ? Mark.BEGIN : stamp);
      assertThat(Arrays.copyOf(entry.bytes, entry.sizeBytes))
          .isEqualTo(bytes(stamp, stamp * 7 % 1500));
    }
  }

  private void add(Object subject, int stamp, int sizeBytes) {
    journal.add(subject, DataState.CURRENT, false, stamp, bytes(stamp, sizeBytes), sizeBytes);
  }

  private static byte[] bytes(int stamp, int sizeBytes) {
    byte[] bytes = new byte[sizeBytes];
    for (int i = 0; i < Math.min(sizeBytes, 1500); i++) {
      bytes[i] = (byte) (stamp + i);
    }
    return bytes;
  }
}
