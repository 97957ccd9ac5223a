package flnet.gateway.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class MainTest {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @Test
  void printsTheUsageForNoArguments() {
    assertThat(run()).isEqualTo(2);
    assertThat(err.toString()).startsWith("Usage: flnet-gateway").contains("demo", "Exit status");
    assertThat(out.toString()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "run",
        "check",
        "demo",
        "simulate",
        "scan",
        "decode",
        "tags",
        "user",
        "cert",
        "status",
        "reload",
        "backup",
        "restore",
        "completion",
        "support",
        "prepare"
      })
  void everyCommandHasHelp(String command) {
    assertThat(run(command, "--help")).isZero();
    assertThat(out.toString()).startsWith("Usage: flnet-gateway " + command);
    assertThat(err.toString()).isEmpty();
  }

  @Test
  void suggestsTheNearestCommand() {
    assertThat(run("chek")).isEqualTo(2);
    assertThat(err.toString()).contains("chek", "flnet-gateway check", "--help");
  }

  @Test
  void namesAMissingOption() {
    assertThat(run("scan")).isEqualTo(2);
    assertThat(err.toString()).contains("--address", "flnet-gateway scan --help").hasLineCount(2);
  }

  private int run(String... args) {
    CommandLine command = Main.commandLine();
    return command
        .setOut(new PrintWriter(out, true))
        .setErr(new PrintWriter(err, true))
        .execute(args);
  }
}
