package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Decodes what tcpdump and tshark write of the demo, and has tcpdump count the same frames. */
class DecodeSystemIT {
  private static Namespace host;

  @TempDir Path folder;

  @BeforeAll
  static void startDemo() {
    host = new Namespace();
    host.ip("link set lo up");
    host.start(Launcher.built(), "demo");
    host.run("timeout", "100", "tcpdump", "-i", "lo", "-nc", "20", "-Z", "root", "udp port 55000");
  }

  @AfterAll
  static void stopDemo() {
    host.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "tcpdump -Z root -i lo",
        "tcpdump -Z root -i any -y LINUX_SLL",
        "tcpdump -Z root -i any -y LINUX_SLL2 --time-stamp-precision=nano",
        "tshark -i lo -F pcapng",
        "tshark -i any -F pcapng"
      })
  void readsWhatTheToolWrites(String tool) {
    Path file = capture(tool);
    String firstTime = count(file, "").get(0).split(" ", -1)[0];

    String text = Launcher.built().run("decode", file).orFail();

    assertThat(frames(text, ".*")).hasSize(300).first().asString().contains(firstTime);
    assertThat(frames(text, "token.*"))
        .isNotEmpty()
        .hasSameSizeAs(count(file, "udp[48:2] = 65000"));
    assertThat(frames(text, "cyclic.*"))
        .isNotEmpty()
        .hasSameSizeAs(count(file, "udp[48:2] = 65001"));
    assertThat(text).contains("FL-net frames: 300 of 300 packets", "Ring 127.0.250.0/24");
  }

  @Test
  void givesWhatACutOffFileHasAlsoFromAPipe() throws IOException {
    Path file = capture("tshark -i lo -F pcapng");
    byte[] whole = Files.readAllBytes(file);
    Files.write(file, Arrays.copyOf(whole, whole.length / 2 | 1));

    Launched.Result result =
        Launcher.built().through("sh", "-c", "cat \"$0\" | \"$@\"", file).run("decode", "-");

    assertThat(frames(result.orFail(), ".*")).hasSizeBetween(100, 200);
    assertThat(result.err()).contains("is cut off").hasLineCount(1);
  }

  private Path capture(String tool) {
    Path file = folder.resolve("demo.capture");
    // Through standard output, since tshark may give up the rights to write here.
    host.run("sh", "-c", tool + " -c 300 -w - udp > \"$0\"", file);
    return file;
  }

  private static List<String> count(Path file, String filter) {
    return Launcher.of("tcpdump", "-nq", "-Z", "root", "-r", file, filter)
        .run()
        .orFail()
        .lines()
        .toList();
  }

  private static List<String> frames(String text, String kind) {
    return text.lines().filter(line -> line.matches(".*\\d > +(\\d+|all)  " + kind)).toList();
  }
}
