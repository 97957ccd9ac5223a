package flnet.gateway.core.history;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagType;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ExpiryTest extends OnRecorder {
  private final Random random = new Random(1);
  private int count;

  @Test
  void whatIsOlderThanKeepGoesButAValueThatStillHoldsStays() {
    settings = new HistorySettings(Duration.ofSeconds(20), 1 << 30, false);
    Tag constant = tag("Constant", TagType.INT32, 0);
    start(COUNT, constant);
    turns(constant, 1, 5);
    recorder.record("line1", clockMillis(), new byte[1]);
    for (int second = 0; second < 60; second++) {
      turns(COUNT, second);
      pass(998);
    }

    // One sample before the last 20 s says what the tag was then, and a chunk goes only as a whole.
    assertThat(values(COUNT)).hasSizeBetween(21, 23).endsWith(58, 59);
    assertThat(values(constant)).containsExactly(5);
    assertThat(this.<List<Archive.Event>>read(archive -> archive.events(0, 0, true, 9))).isEmpty();
  }

  @Test
  void aRemovedTagIsForgottenOnceItsPastHasExpired() {
    settings = new HistorySettings(Duration.ofSeconds(10), 1 << 30, false);
    start(COUNT);
    turns(COUNT, 1);
    reload();
    pass(15_000);
    stop();
    start();

    assertThat(read(Archive::paths)).isEmpty();
  }

  @Test
  void theFilesNeverExceedMaxSizeAndKeepTheNewestWithNoHole() throws IOException {
    settings = new HistorySettings(Duration.ofDays(1), 1 << 20, false);
    Tag noise = tag("Noise", TagType.INT64, 0);
    start(COUNT, noise);
    for (int step = 0; step < 300; step++) {
      fill(noise, 500);
      assertThat(folderBytes()).isLessThanOrEqualTo(1 << 20);
    }

    List<Object> kept = values(COUNT);
    assertThat(kept.size()).isBetween(30_000, count - 1);
    assertThat(kept).isEqualTo(IntStream.range(count - kept.size(), count).boxed().toList());
  }

  @Test
  void readersThatAlwaysOverlapDoNotMakeTheLogGrow() throws Exception {
    settings = new HistorySettings(Duration.ofDays(1), 4 << 20, false);
    Tag noise = tag("Noise", TagType.INT64, 0);
    start(COUNT, noise);
    AtomicBoolean reading = new AtomicBoolean(true);
    List<Thread> readers =
        Stream.generate(
                () ->
                    new Thread(
                        () -> {
                          try (Archive archive = new Archive(folder, 0)) {
                            while (reading.get()) {
                              archive.series("line1/Tags/Noise");
                            }
                          }
                        }))
            .limit(3)
            .toList();
    readers.forEach(Thread::start);
    try {
      for (int step = 0; step < 60; step++) {
        fill(noise, 2000);
        assertThat(Files.size(folder.resolve("history.db-wal")))
            .isLessThanOrEqualTo(settings.logBytes());
      }
    } finally {
      reading.set(false);
      for (Thread reader : readers) {
        reader.join();
      }
    }
  }

  @Test
  void aSmallerMaxSizeShrinksTheFileAStepAtATime() throws IOException {
    Tag noise = tag("Noise", TagType.INT64, 0);
    start(COUNT, noise);
    for (int step = 0; step < 10; step++) {
      fill(noise, 60_000);
    }
    stop();
    int before = values(COUNT).size();
    assertThat(folderBytes()).isGreaterThan(6 << 20);

    settings = new HistorySettings(Duration.ofDays(1), 1 << 20, false);
    start(COUNT, noise);
    assertThat(values(COUNT).size()).isBetween(before / 2, before - 1);
    pass(15_000);
    assertThat(folderBytes()).isLessThanOrEqualTo(1 << 20);
    assertThat(values(COUNT)).endsWith(count - 1, "gap");
  }

  private void fill(Tag noise, int turns) {
    for (int i = 0; i < turns; i++) {
      turns(COUNT, count++);
      change(noise, random.nextLong());
    }
    pass(250);
  }
}
