package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What tcpdump sees on the gateway's interface, in the kernel's order and with its times. */
final class Capture {
  private static final int FILE_HEADER_BYTES = 24;
  private static final int RECORD_HEADER_BYTES = 16;
  private static final int UDP_DATA_OFFSET = 14 + 20 + 8;

  private final Path file;
  private final Launched tcpdump;

  /** Begins to record the packets that match a tcpdump filter. */
  Capture(Namespace host, Path file, String filter) {
    this(host, "ring", 128, file, filter);
  }

  /**
   * Begins to record the first {@code sizeBytes} of each matching packet on the named interface.
   */
  Capture(Namespace host, String device, int sizeBytes, Path file, String filter) {
    this.file = file;
    String options =
        "-i %s -n -Z root -B 16384 -s %d --immediate-mode -w".formatted(device, sizeBytes);
    tcpdump = host.start(Launcher.of((Object[]) ("tcpdump " + options).split(" ")), file, filter);
    tcpdump.awaitLine("listening on");
  }

  void stop() {
    assertThat(tcpdump.stop().err()).contains("\n0 packets dropped by kernel");
  }

  /** How many of the recorded packets match a tcpdump filter. */
  long count(String filter) {
    return Launcher.of("tcpdump", "-nq", "-Z", "root", "-r", file, filter)
        .run()
        .orFail()
        .lines()
        .count();
  }

  /** The recorded packets, which must all be FL-net datagrams. */
  List<Frame> frames() throws IOException {
    ByteBuffer pcap = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.nativeOrder());
    List<Frame> frames = new ArrayList<>();
    int at = FILE_HEADER_BYTES;
    while (at < pcap.limit()) {
      Instant time = Instant.ofEpochSecond(pcap.getInt(at), pcap.getInt(at + 4) * 1000L);
      int start = at + RECORD_HEADER_BYTES;
      at = start + pcap.getInt(at + 8);
      frames.add(new Frame(time, Arrays.copyOfRange(pcap.array(), start + UDP_DATA_OFFSET, at)));
    }
    return frames;
  }
}
