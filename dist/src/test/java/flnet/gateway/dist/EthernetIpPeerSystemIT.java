package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The adapter as two programs of other authors understand it: npm's st-ethernet-ip, and tshark. */
class EthernetIpPeerSystemIT {
  @TempDir private Path folder;

  @Test
  void anotherScannerDrivesThePressAndTsharkDecodesEveryPacket() throws IOException {
    try (Cell cell = new Cell(folder)) {
      cell.startGateway();
      Capture capture = cell.capture(folder.resolve("cell.pcap"));

      assertThat(
              cell.scanners
                  .start(NodeClient.script("ethernet-ip.js"), Cell.OWNER, Cell.ADAPTER)
                  .awaitExit()
                  .orFail()
                  .lines())
          .containsExactly(
              "seen: flnet-gateway of vendor 65535 at " + Cell.ADAPTER,
              "seen: 1111 by unconnected messages",
              "seen: 2222 by class 3 messages",
              "seen: 3333 by class 1",
              "seen: 4444 by class 1");
      // These add multicast, listen only and input only.
      Launched scanners = cell.startProgram(CellScanners.class, 555);
      CellScanners.ADDRESSES.forEach(address -> scanners.awaitLine(address + " flows"));
      capture.stop();
    }

    assertThat(
            decoded(
                "_ws.malformed || _ws.expert.group == \"Malformed\" || _ws.expert.group == \"Protocol\"",
                "_ws.expert.message"))
        .isEmpty();
    String fromAdapter = "ip.src == " + Cell.ADAPTER + " && !icmp && (udp || tcp.len > 0)";
    assertThat(decoded(fromAdapter, "frame.protocols", "ip.dst"))
        .allMatch(packet -> packet.contains(":enip") || packet.contains(":cipio"))
        .anyMatch(packet -> packet.contains("udp:enip\t"))
        .anyMatch(packet -> packet.contains("tcp:enip:cip\t"))
        .anyMatch(packet -> packet.contains("tcp:enip:cip:cipcm\t"))
        .anyMatch(packet -> packet.endsWith("cipio\t" + Cell.OWNER))
        .anyMatch(packet -> packet.endsWith("cipio\t239.192.2.32"));
    assertThat(decoded(fromAdapter + " && cipcm", "cip.service", "cip.cm.ext_status"))
        .contains("0xd4\t", "0xce\t", "0xd4\t0x0128");
  }

  /**
   * Returns these fields of each captured packet that matches a display filter, with tabs between
   * them.
   */
  private List<String> decoded(String filter, String... fields) {
    // The file comes through standard input, since tshark may give up the rights to read here.
    return Launcher.of(
            "sh",
            "-c",
            "tshark -n -r - -Y \"$1\" -T fields -e %s < \"$0\""
                .formatted(String.join(" -e ", fields)))
        .run(folder.resolve("cell.pcap"), filter)
        .orFail()
        .lines()
        .toList();
  }
}
