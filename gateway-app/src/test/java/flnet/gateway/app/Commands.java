package flnet.gateway.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/**
 * Runs a command in this JVM. It catches what the command prints through picocli, which leaves out
 * tags and JSON.
 */
public final class Commands {
  public record Result(int status, String out, String err) {
    /** Asserts this exit status, and returns all that was printed. */
    public String expect(int wanted) {
      assertThat(status).as(out + err).isEqualTo(wanted);
      return out + err;
    }
  }

  private Commands() {}

  public static Result run(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.commandLine()
            .setOut(new PrintWriter(out, true))
            .setErr(new PrintWriter(err, true))
            .execute(Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
    return new Result(status, out.toString(), err.toString());
  }
}
