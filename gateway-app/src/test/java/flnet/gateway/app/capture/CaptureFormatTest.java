package flnet.gateway.app.capture;

import static flnet.gateway.app.capture.Captures.CYCLIC;
import static flnet.gateway.app.capture.Captures.ETHERNET;
import static flnet.gateway.app.capture.Captures.REQUEST_TO_JOIN;
import static flnet.gateway.app.capture.Captures.TOKEN;
import static flnet.gateway.app.capture.Captures.WORD_READ;
import static flnet.gateway.app.capture.Captures.at;
import static flnet.gateway.app.capture.Captures.decode;
import static flnet.gateway.app.capture.Captures.pcap;
import static flnet.gateway.app.capture.Captures.pcapng;
import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.app.config.Configs;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CaptureFormatTest {
  private static final List<Captures.Timed> PACKETS =
      List.of(
          at(0, REQUEST_TO_JOIN, 1, 255),
          at(1, WORD_READ, 1, 2),
          at(2, CYCLIC, 1, 2),
          at(1002.125, TOKEN, 1, 2));
  private static final byte[] PCAP = pcap(LITTLE_ENDIAN, false, 1, ETHERNET, PACKETS);
  private static final byte[] PCAPNG = pcapng(LITTLE_ENDIAN, true, 1, ETHERNET, PACKETS);

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "Ethernet, 1, " + ETHERNET,
    "VLAN, 1, ffffffffffff020000000001810000640800",
    "two VLAN tags, 1, ffffffffffff02000000000188a80001810000640800",
    "Linux cooked, 113, 00010001000602000000000100000800",
    "Linux cooked with VLAN, 113, 0001000100060200000000010000810000640800",
    "Linux cooked v2, 276, 0800000000000002000101060200000000010000",
    "loopback, 0, 02000000",
    "raw IP, 101, ''"
  })
  void readsEveryFormatAlike(String name, int linkType, String header) {
    String expected = decode(PCAP);

    assertThat(expected)
        .contains(
            "1000.125   1 >   2  token",
            "FL-net frames: 4 of 4 packets, in 1.002 s from 2023-11-1");
    for (ByteOrder order : List.of(LITTLE_ENDIAN, BIG_ENDIAN)) {
      for (boolean nanos : List.of(false, true)) {
        assertThat(decode(pcap(order, nanos, linkType, header, PACKETS)))
            .as(name)
            .isEqualTo(expected);
        assertThat(decode(pcapng(order, nanos, linkType, header, PACKETS)))
            .as(name)
            .isEqualTo(expected);
      }
    }
  }

  @Test
  void cutsABatchThatWasCapturedBeforeTheInterfaceDid() {
    ByteBuffer cyclic = Captures.frame(CYCLIC, 10, 1, "34127856");
    ByteBuffer token = Captures.frame(TOKEN, 10, 1, "");
    ByteBuffer batch = ByteBuffer.allocate(68 + 64).put(cyclic.rewind()).put(token.rewind());

    assertThat(decode(pcap(at(0, batch.flip()))).lines())
        .anyMatch(line -> line.contains("cyclic"))
        .anyMatch(line -> line.matches(".*10.* token.*"));
  }

  @Test
  void readsSectionsThatDiffer() throws IOException {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    joined.write(pcapng(LITTLE_ENDIAN, true, 1, ETHERNET, PACKETS.subList(0, 2)));
    joined.write(pcapng(BIG_ENDIAN, false, 101, "", PACKETS.subList(2, 4)));

    assertThat(decode(joined.toByteArray())).isEqualTo(decode(PCAP));
  }

  @Test
  void readsGzip() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream gzip = new GZIPOutputStream(packed)) {
      gzip.write(PCAPNG);
    }

    assertThat(decode(packed.toByteArray())).isEqualTo(decode(PCAP));
    assertThat(decode(Arrays.copyOf(packed.toByteArray(), packed.size() - 20)))
        .contains("participation request", "It is cut off");
  }

  @ParameterizedTest
  @CsvSource({
    "1f8b08, It is cut off",
    "1f8b08020000000000ff0000, It is damaged: its gzip",
    "1f8b08000000000000ffff, It is damaged: its gzip"
  })
  void namesDamageToGzipAsItDoesOtherDamage(String file, String complaint) {
    assertThat(decode(HexFormat.of().parseHex(file))).startsWith(complaint);
  }

  @Test
  void givesEveryWholePacketOfAFileThatIsCutAnywhere() {
    for (byte[] file : List.of(PCAP, PCAPNG)) {
      int recordBytes = file == PCAP ? 16 + 106 : 32 + 108;
      int start = file.length - 4 * recordBytes;
      for (int size = start; size <= file.length; size++) {
        String text = decode(Arrays.copyOf(file, size));

        assertThat(text.lines().filter(line -> line.contains(" > ")))
            .hasSize((size - start) / recordBytes);
        assertThat(text.contains("It is cut off")).isEqualTo((size - start) % recordBytes != 0);
      }
    }
  }

  @Test
  void answersAnyDamageWithASummaryOrAComplaint() {
    for (int seed = 0; seed < 5000; seed++) {
      Random random = new Random(seed);
      byte[] file = (seed % 2 == 0 ? PCAP : PCAPNG).clone();
      for (int i = random.nextInt(12); i >= 0; i--) {
        file[random.nextInt(file.length)] =
            (byte) (random.nextBoolean() ? random.nextInt() : random.nextInt(3) - 1);
      }

      String text = decode(file, Decoder.View.DETAIL);

      assertThat(text)
          .as("seed %d", seed)
          .containsAnyOf("FL-net frame", "It is ")
          .doesNotContainPattern("[^ -~\\r\\n]");
    }
  }

  @Test
  void namesWhatItCannotRead() {
    byte[] hugeRecord = PCAP.clone();
    hugeRecord[24 + 122 + 11] = 0x7F;

    assertThat(decode(hugeRecord))
        .contains("participation request", "It is damaged: a record has an impossible length");
    assertThat(decode(new byte[0])).startsWith("It is not a pcap");
    assertThat(decode("name,area".getBytes(StandardCharsets.UTF_8))).startsWith("It is not a pcap");
    assertThat(decode(pcap(BIG_ENDIAN, false, 105, "", PACKETS)))
        .contains("No FL-net frame in 4 packets", "link type [105]");
  }

  @Test
  void readsTheFrameInOmronsManual() throws IOException {
    String text =
        decode(Files.readAllBytes(Configs.sample("omron-token-mode-0.pcap")), Decoder.View.DETAIL);

    assertThat(text)
        .contains(
            " 11 >   1  token (mode 0) with cyclic 1/1: area 1 words 40-43, area 2 words 640-703, RUN\n",
            "TW 50 ms, MFT 1.0 ms",
            "data   0000  5b 91 00 00 00 00 00 00 5b 91")
        .doesNotContain("void");
  }
}
