package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A fault leaves a capture that other tools read. */
class FlightRecorderSystemIT extends OnCable {
  @Test
  void tsharkAndDecodeReadTheFramesAroundAPlcsDeath() throws Exception {
    join(200);
    plcs.get(2).kill();
    String line = gateway.awaitLine("Saved the frames around this fault");
    Path file = Path.of(line.substring(line.indexOf(folder.toRealPath().toString())));

    assertThat(Launcher.built().run("decode", "--summary", file).orFail())
        .contains(
            "node 2 has left: it was silent three times",
            "were left out: node 10",
            "Node 2 left the ring");
    List<String> packets =
        Launcher.of(
                "sh",
                "-c",
                "tshark -o ip.check_checksum:TRUE -r - -T fields -e ip.checksum.status -e ip.src < \"$0\"",
                file)
            .run()
            .orFail()
            .lines()
            .toList();
    assertThat(packets).containsOnly("1\t192.168.250.1", "1\t192.168.250.2", "1\t192.168.250.10");
  }
}
