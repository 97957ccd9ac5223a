package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Retained values on a disk that fills, a file that is damaged, and a tag that is changed. */
class RetainSystemIT extends OnSite {
  @Test
  void aFullDiskFailsThatWriteAndNothingElse() throws Exception {
    Path disk = Files.createDirectory(site.data());
    Launcher.of("mount", "-t", "tmpfs", "-o", "size=1m", "tmpfs", disk).run().orFail();
    try {
      try (Launched gateway = site.start();
          UaClient client = site.connect(gateway)) {
        client.awaitWrite(Site.SETPOINT, (short) 11);
        fill(disk.resolve("filler"));

        assertThat(client.write(Site.SETPOINT, (short) 22).isBad()).isTrue();
        gateway.awaitLine("line1.dat");
        // Enough records to pass the end of the audit log's last page.
        for (short value = 1; value <= 50; value++) {
          client.awaitWrite(Site.JOG, value);
        }
        site.awaitOnRing(1025, 50);
        site.awaitOnRing(1024, 11);
        gateway.awaitLine("audit.log: No space left on device");
        gateway.awaitLine("value=50 result=Good");
        gateway.kill();
      }
      try (Launched gateway = site.start();
          UaClient client = site.connect(gateway)) {
        client.awaitValue(Site.SETPOINT, (short) 11);
        Files.delete(disk.resolve("filler"));

        client.awaitWrite(Site.SETPOINT, (short) 33);
        site.awaitOnRing(1024, 33);
        assertThat(disk.resolve("logs/audit.log")).content().contains("value=33 result=Good");
      }
    } finally {
      Launcher.of("umount", disk).run().orFail();
    }
  }

  @Test
  void aDamagedFileIsSetAsideAndReported() throws Exception {
    retain(1234);
    Path file = site.data().resolve("retained/line1.dat");
    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length / 2] ^= 1;
    Files.write(file, bytes);

    try (Launched gateway = site.start();
        UaClient client = site.connect(gateway);
        Stream<Path> files = Files.list(file.getParent())) {
      assertThat(client.awaitGood(Site.SETPOINT)).isEqualTo((short) 0);
      assertThat(gateway.awaitLine("damaged")).contains("line1.dat");
      assertThat(files)
          .anySatisfy(kept -> assertThat(kept).isNotEqualTo(file).hasBinaryContent(bytes));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"word = 1030, type = int16", "word = 1024, type = uint16"})
  void aChangedTagDoesNotInheritTheOldBytes(String changed) throws Exception {
    retain(1234);
    site.edit("word = 1024, type = int16", changed);

    try (Launched gateway = site.start();
        UaClient client = site.connect(gateway)) {
      assertThat(((Number) client.awaitGood(Site.SETPOINT)).intValue()).isZero();
      site.awaitOnRing(1024, 0);
    }
  }

  private void retain(int value) throws Exception {
    try (Launched gateway = site.start();
        UaClient client = site.connect(gateway)) {
      client.awaitWrite(Site.SETPOINT, (short) value);
    }
  }

  private static void fill(Path file) throws IOException {
    try (OutputStream out = Files.newOutputStream(file)) {
      assertThatThrownBy(() -> out.write(new byte[2 << 20])).hasMessageContaining("No space");
    }
  }
}
