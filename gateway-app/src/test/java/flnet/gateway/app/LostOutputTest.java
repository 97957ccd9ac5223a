package flnet.gateway.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Isolated("replaces standard output")
class LostOutputTest {
  @TempDir Path folder;
  private final PrintStream realOutput = System.out;

  @AfterEach
  void restoreOutput() {
    System.setOut(realOutput);
  }

  @ParameterizedTest
  @CsvSource({"check", "tags export", "user list", "cert list"})
  void aCommandWhoseResultIsLostFails(String command) throws IOException {
    Path file = Files.writeString(folder.resolve("a.conf"), "networks.a.address = 127.0.250.10");
    OutputStream closed = OutputStream.nullOutputStream();
    closed.close();
    System.setOut(new PrintStream(closed, false, StandardCharsets.UTF_8));
    StringWriter err = new StringWriter();
    String[] args = (command.replace(' ', '\n') + "\n--config\n" + file).split("\n", -1);

    assertThat(Main.commandLine().setErr(new PrintWriter(err, true)).execute(args)).isEqualTo(1);
    assertThat(err.toString()).contains("The output is incomplete").hasLineCount(1);
  }
}
