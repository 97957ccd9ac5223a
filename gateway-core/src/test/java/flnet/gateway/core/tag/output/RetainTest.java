package flnet.gateway.core.tag.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.file.DamagedException;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.tag.codec.CodecTest;
import flnet.gateway.core.wire.Area;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class RetainTest extends OnOutputs {
  private final Tag setpoint = output("Press/設定", 100, TagType.INT32).initial(50).retain().build();
  private final Tag auto = bit("Auto", 3).retain().build();
  private final Tag jog = bit("Jog", 4).build();

  @Test
  void theValueIsOnDiskBeforeTheAnswer() throws IOException {
    start(setpoint, auto, jog);
    CompletableFuture<Boolean> storedAtAnswer =
        request(words(setpoint, 1234), words(jog, true))
            .get(0)
            .thenApply(done -> Files.exists(file));
    assertThat(storedAtAnswer).isNotDone();
    disk.pass(0);
    assertThat(storedAtAnswer).isCompletedWithValue(true);
    assertThat(turns).hasSize(1);

    start(setpoint, auto, jog);

    assertThat(List.of(sent(setpoint), sent(auto), sent(jog))).containsExactly(1234, false, false);
  }

  @Test
  void readsAndStillWritesVersion1() throws IOException {
    store(version1());
    start(setpoint, auto);
    assertThat(List.of(sent(setpoint), sent(auto))).containsExactly(0x12345678, true);

    writeWell(auto, false);
    writeWell(auto, true);

    assertThat(file).hasBinaryContent(version1());
    assertThat(writer.problem()).isEmpty();
  }

  @Test
  void aWriteToRawMemoryIsRetainedForTheRetainedBitsAlone() throws IOException {
    start(auto, jog);
    request(CyclicWrite.words(Area.ONE, 8, (short) 0xFFFF));
    disk.pass(0);

    start(auto, jog);

    assertThat(List.of(sent(auto), sent(jog))).containsExactly(true, false);
  }

  @Test
  void aWriteThatTheRingRefusesIsNotKept() throws IOException {
    start(setpoint, auto);
    writeWell(setpoint, 1);
    Supplier<CompletableFuture<Void>> working = ring;
    ring =
        () ->
            CompletableFuture.failedFuture(
                new FlnetException(FlnetException.Reason.NOT_IN_RING, "Out"));
    assertFailed(write(setpoint, 2), "Out");
    start(setpoint, auto);
    assertThat(sent(setpoint)).isEqualTo(1);

    assertFailed(write(setpoint, 3), "Out");
    ring = working;
    writeWell(auto, true);
    start(setpoint, auto);

    assertThat(sent(setpoint)).isEqualTo(1);
  }

  @Test
  void aDiskThatTakesNothingFailsThatWriteAndNothingElse() throws IOException {
    start(setpoint, jog);
    writeWell(setpoint, 1);
    // A folder in the place of the next file stops root too, which permissions would not.
    Path obstacle = Files.createDirectory(file.resolveSibling("line1.retain.new"));

    List<CompletableFuture<Void>> results = request(words(setpoint, 2), words(jog, true));
    disk.pass(0);

    assertFailed(results.get(0), "Cannot store retained values");
    assertThat(results.get(1)).isCompleted();
    assertThat(List.of(sent(setpoint), sent(jog))).containsExactly(1, true);
    assertThat(writer.problem().orElseThrow()).contains(file.toString());
    Files.delete(obstacle);
    writeWell(setpoint, 3);
    assertThat(writer.problem()).isEmpty();
  }

  @Test
  void aDiskThatHangsHoldsUpNoOtherWriteAndNothingGoesOutLate() throws IOException {
    start(setpoint, jog);
    List<CompletableFuture<Void>> waiting =
        IntStream.rangeClosed(0, CyclicWriter.MAX_WAITING)
            .mapToObj(i -> request(words(setpoint, i)).get(0))
            .toList();

    assertFailed(waiting.get(CyclicWriter.MAX_WAITING), "Too many writes");
    assertThat(request(words(jog, true)).get(0)).isCompleted();
    time.pass(CyclicWriter.DISK_MILLIS);
    assertFailed(waiting.get(0), "waited too long");
    disk.pass(0);

    assertThat(sent(setpoint)).isEqualTo(50);
    writeWell(setpoint, 1);
  }

  @Test
  void aDamagedFileIsSetAsideReportedAndNotHalfApplied() throws IOException {
    byte[] damaged = version1();
    damaged[damaged.length - 6] ^= 1;
    for (int number = 1; number <= 2; number++) {
      store(damaged);

      start(setpoint, auto);

      Path aside = file.resolveSibling("line1.retain.damaged-" + number);
      assertThat(List.of(sent(setpoint), sent(auto))).containsExactly(50, false);
      assertThat(aside).hasBinaryContent(damaged);
      assertThat(writer.problem().orElseThrow()).contains("checksum", aside.toString());
    }
  }

  @Test
  void everyCutAndEveryChangedByteIsNoticed() throws IOException {
    byte[] whole = version1();
    for (int at = 0; at < whole.length; at++) {
      byte[] changed = whole.clone();
      changed[at] ^= (byte) (1 << (at % 8));
      for (byte[] damaged : List.of(changed, Arrays.copyOf(whole, at))) {
        store(damaged);
        assertThatThrownBy(new RetainFile(file).records()::load)
            .isInstanceOf(DamagedException.class);
      }
    }
  }

  @Test
  void aFileFromANewerGatewayIsKeptAndNamedAsSuch() throws IOException {
    ByteBuffer newer = ByteBuffer.wrap(version1()).putInt(4, 2);
    CRC32 crc = new CRC32();
    crc.update(newer.array(), 0, newer.limit() - 4);
    store(newer.putInt(newer.limit() - 4, (int) crc.getValue()).array());

    start(setpoint);

    assertThat(writer.problem().orElseThrow()).contains("version 2");
    assertThat(file.resolveSibling("line1.retain.damaged-1")).hasBinaryContent(newer.array());
  }

  @ParameterizedTest
  @CsvSource({
    "11, 1, bytes after its last record",
    "8, -1, cut short",
    "16, -1, not UTF-8",
    "51, 3, half a word"
  })
  void damageUnderARightChecksumIsNoticed(int at, byte value, String how) throws IOException {
    store(version1With(value, at));

    assertThatThrownBy(new RetainFile(file).records()::load).hasMessageContaining(how);
  }

  @Test
  void aStoredMaskSetsNoBitOfAnotherTag() throws IOException {
    // Auto's word is at byte 93, and its mask at byte 99. Bit 4 is Jog's.
    store(version1With((byte) 0x18, 93, 99));

    start(auto, jog);

    assertThat(List.of(sent(auto), sent(jog))).containsExactly(true, false);
  }

  static Stream<Tag> changedSetpoints() {
    Address at = new Address.Cyclic(Area.TWO, 100, 0);
    Format int32 = Format.of(TagType.INT32);
    return Stream.of(
            output("Press/設定", 101, TagType.INT32),
            output("Press/設定", 100, TagType.FLOAT32),
            output("Press/Other", 100, TagType.FLOAT32),
            Tag.builder("Press/設定", at, CodecTest.highFirst(int32)),
            Tag.builder("Press/設定", at, int32.withScaling(0.1, 0)))
        .map(tag -> tag.retain().build());
  }

  @ParameterizedTest
  @MethodSource("changedSetpoints")
  void aChangedTagInheritsNothingAtAStart(Tag changed) throws IOException {
    store(version1());

    start(changed, auto);
    assertThat(((Number) sent(changed)).doubleValue()).isZero();
    start(setpoint, auto);

    assertThat(List.of(sent(setpoint), sent(auto))).containsExactly(50, true);
  }

  @ParameterizedTest
  @MethodSource("changedSetpoints")
  void aChangedTagInheritsNothingAtAReload(Tag changed) throws IOException {
    store(version1());
    start(setpoint, auto);

    reload(changed, auto);
    assertThat(((Number) sent(changed)).doubleValue()).isZero();
    start(changed, auto);

    assertThat(((Number) sent(changed)).doubleValue()).isZero();
    assertThat(sent(auto)).isEqualTo(true);
  }

  @Test
  void aTagThatAReloadRenamesKeepsItsValue() throws IOException {
    store(version1());
    start(setpoint);
    Tag renamed = output("Press/Setpoint", 100, TagType.INT32).retain().build();

    reload(renamed);
    assertThat(sent(renamed)).isEqualTo(0x12345678);
    start(renamed);

    assertThat(sent(renamed)).isEqualTo(0x12345678);
  }

  @Test
  void aTagThatAReloadMakesRetainedKeepsItsPresentValue() throws IOException {
    start(jog);
    writeWell(jog, true);
    Tag retained = bit("Jog", 4).retain().build();

    reload(retained);
    start(retained);

    assertThat(sent(retained)).isEqualTo(true);
  }

  private void store(byte[] bytes) throws IOException {
    Files.createDirectories(file.getParent());
    Files.write(file, bytes);
  }

  /** Made from the format's description, not by {@link RetainFile}. It must never change. */
  private static byte[] version1() throws IOException {
    try (InputStream in = RetainTest.class.getResourceAsStream("version-1.retain")) {
      return in.readAllBytes();
    }
  }

  /** The sample file with a value put at some offsets, and its checksum put right. */
  private byte[] version1With(byte value, int... offsets) throws IOException {
    byte[] bytes = version1();
    for (int at : offsets) {
      bytes[at] = value;
    }
    return RetainFileFuzzTest.withChecksum(bytes);
  }

  @Test
  void knowsWhichRetainedTagsHaveNoStoredValue() throws IOException {
    Tag written = output("Written", 100, TagType.INT16).retain().build();
    Tag never = output("Never", 101, TagType.INT16).initial(1200).retain().build();
    start(written, never, output("Plain", 102, TagType.INT16).build());
    assertThat(writer.unstored()).containsExactly(written, never);

    writeWell(written, 0);
    start(written, never);

    assertThat(writer.unstored()).containsExactly(never);
  }
}
