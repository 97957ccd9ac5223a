package flnet.gateway.core.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A client may read the history while the recorder is still making its file. */
class FirstFileTest {
  @TempDir Path folder;

  @Test
  void aFileThatIsBeingMadeReadsAsEmpty() throws Exception {
    for (int round = 0; round < 60; round++) {
      Path fresh = Files.createDirectory(folder.resolve("round" + round));
      CompletableFuture<Store> made =
          CompletableFuture.supplyAsync(
              () -> Store.open(fresh.resolve(History.FILE), HistorySettings.DEFAULTS));
      try {
        while (!made.isDone()) {
          try (Archive archive = new Archive(fresh, 0)) {
            assertThat(archive.paths()).isEmpty();
          }
        }
      } finally {
        made.join().close();
      }
    }
  }
}
