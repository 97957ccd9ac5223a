package flnet.gateway.app;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.transport.Network;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LibraryExampleTest {
  private static final Pattern JAVA_BLOCK = Pattern.compile("(?ms)^```java$(.*?)^```");

  @Test
  void theManualsJavaCompilesAsItStandsAgainstTheCoreAlone(@TempDir Path folder) throws Exception {
    String manual = Files.readString(Path.of("../docs/library.md"));
    List<String> examples =
        JAVA_BLOCK.matcher(manual).results().map(found -> found.group(1)).toList();
    assertThat(examples).hasSize(2);
    Path example = Files.writeString(folder.resolve("Example.java"), examples.get(0));
    Path display = Files.writeString(folder.resolve("Display.java"), examples.get(1));
    Path core = Path.of(Network.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    ByteArrayOutputStream errors = new ByteArrayOutputStream();

    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                errors,
                errors,
                "-Xlint:deprecation",
                "-Werror",
                "-proc:none",
                "-cp",
                core.toString(),
                example.toString(),
                display.toString());

    assertThat(status).as(errors.toString(StandardCharsets.UTF_8)).isZero();
    assertThat(folder.resolve("Example.class")).exists();
    assertThat(folder.resolve("Display.class")).exists();
  }
}
