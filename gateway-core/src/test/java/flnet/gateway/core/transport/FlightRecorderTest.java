package flnet.gateway.core.transport;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.ring.ReceiveTime;
import flnet.gateway.core.wire.Port;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FlightRecorderTest implements NodeClock {
  private static final NetworkEvent FAULT = new NetworkEvent.NodeLeft(3);

  @TempDir private Path folder;
  private final Deque<Runnable> timer = new ArrayDeque<>();
  private final Deque<Runnable> disk = new ArrayDeque<>();
  private final List<String> log = new ArrayList<>();
  private long nowNanos;

  @Override
  public long nanos() {
    return nowNanos;
  }

  @Override
  public long epochMillis() {
    return 1_700_000_000_000L + nowNanos / NANOS_PER_MILLI;
  }

  /** The expected bytes follow the tables of the pcapng format, of RFC 791 and of RFC 768. */
  @Test
  void writesAFrameAsARawIpPacket() throws IOException {
    FlightRecorder recorder = recorder(folder);
    nowNanos = 5_000_000;
    recorder.frame(
        Port.JOIN,
        ByteBuffer.wrap(new byte[] {9, 1, 2, 3, 4, 5}).position(1),
        true,
        ReceiveTime.NONE);
    save(recorder);

    String file =
        HexFormat.of()
            .formatHex(Files.readAllBytes(folder.resolve("line1-20231114T221320Z.pcapng")));
    assertThat(file)
        .startsWith("0a0d0d0a")
        .contains(HexFormat.of().formatHex("Node 3 left".getBytes(StandardCharsets.UTF_8)))
        .endsWith(
            """
            00000001 00000014 0065 0000 00000000 00000014
            00000006 00000050 00000000 00060a24 181e5388 00000021 00000021
            45000021 00000000 4011 87c1 7f00fa0a 7f00faff
            d6db d6da 000d 0000 0102030405 000000
            0002 0004 00000002 00000000 00000050
            """
                .replaceAll("\\s", ""));
  }

  @Test
  void keepsTheLatestFramesAndAFloodAfterTheFaultDoesNotPushItOut() throws IOException {
    FlightRecorder recorder = recorder(folder);
    send(recorder, "older", 1);
    send(recorder, "filler", 5000);
    send(recorder, "cause", 1);
    recorder.event(FAULT);
    send(recorder, "flood", 20_000);
    timer.remove().run();
    disk.remove().run();

    String file = Files.readString(files().get(0), StandardCharsets.ISO_8859_1);
    assertThat(List.of(file.contains("older"), file.contains("cause"), file.contains("flood")))
        .containsExactly(false, true, true);
    assertThat(file.length()).isLessThan(5 << 20);
  }

  @Test
  void theRingThreadLeavesTheDiskAloneAndDoesNotWaitForIt() throws IOException {
    FlightRecorder recorder = recorder(folder);
    recorder.event(FAULT);
    timer.remove().run();
    nowNanos += 2 * FlightRecorder.REST_NANOS;
    send(recorder, "meanwhile", 1);
    recorder.event(FAULT);

    assertThat(files()).isEmpty();
    assertThat(timer).isEmpty();
    disk.remove().run();
    assertThat(Files.readString(files().get(0), StandardCharsets.ISO_8859_1))
        .doesNotContain("meanwhile");
  }

  @Test
  void framesThatWaitedThroughAPauseKeepTheKernelsTime() throws IOException {
    FlightRecorder recorder = recorder(folder);
    nowNanos = 900_000_000;
    recorder.frame(Port.CYCLIC, ByteBuffer.allocate(4), false, () -> 895_000_000);
    recorder.frame(Port.CYCLIC, ByteBuffer.allocate(4), false, () -> 894_000_000);
    save(recorder);

    assertThat(HexFormat.of().formatHex(Files.readAllBytes(files().get(0))))
        .contains("00060a24181e5388", "00060a24181e5770");
  }

  @Test
  void savesAGroupOfFaultsOnceAndNothingForGoodNews() {
    FlightRecorder recorder = recorder(folder);
    recorder.event(new NetworkEvent.NodeJoined(3));
    FlightRecorder closing = recorder(folder);
    closing.closing();
    closing.event(new NetworkEvent.Left("Left the ring"));
    assertThat(timer).isEmpty();

    save(recorder);
    nowNanos += FlightRecorder.REST_NANOS - 1;
    recorder.event(FAULT);
    assertThat(timer).isEmpty();
  }

  @Test
  void keepsItsLatestTwentyFilesAndTouchesNoOther() throws IOException {
    Path other = Files.createFile(folder.resolve("line1-b-20200101T000000Z.pcapng"));
    FlightRecorder recorder = recorder(folder);
    for (int i = 0; i < 25; i++) {
      save(recorder);
      nowNanos += FlightRecorder.REST_NANOS;
    }

    assertThat(files())
        .hasSize(21)
        .contains(other)
        .startsWith(folder.resolve("line1-20231114T221410Z.pcapng"));
  }

  @Test
  void saysWhenItCannotSaveAndGoesOn() throws IOException {
    Path blocked = Files.createFile(folder.resolve("captures"));
    FlightRecorder recorder = recorder(blocked);
    save(recorder);
    Files.delete(blocked);
    nowNanos += FlightRecorder.REST_NANOS;
    save(recorder);

    assertThat(log)
        .map(line -> line.substring(0, 11))
        .containsExactly("Cannot save", "Saved the f");
  }

  private FlightRecorder recorder(Path in) {
    try {
      return new FlightRecorder(
          new CaptureFiles(in.resolve("line1")),
          SubnetTest.address("127.0.250.10"),
          this,
          (task, delayNanos) -> timer.add(task),
          disk::add,
          log::add);
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }

  private void save(FlightRecorder recorder) {
    recorder.event(FAULT);
    timer.remove().run();
    disk.remove().run();
  }

  private static void send(FlightRecorder recorder, String text, int count) {
    ByteBuffer frame = ByteBuffer.allocate(1088).put(100, text.getBytes(StandardCharsets.US_ASCII));
    for (int i = 0; i < count; i++) {
      recorder.frame(Port.CYCLIC, frame, false, ReceiveTime.NONE);
    }
  }

  private List<Path> files() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }
}
