package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LauncherIT {
  @TempDir Path folder;

  @Test
  void printsItsVersionThroughALinkInAnotherFolder() throws IOException {
    Path link =
        Files.createSymbolicLink(
            folder.resolve("a link"), Launcher.INSTALL.resolve("bin/flnet-gateway"));

    Launched.Result result = Launcher.of(link).in(folder).run("--version");
    Files.delete(link);

    assertThat(result.orFail())
        .isEqualTo("flnet-gateway " + System.getProperty("install.version") + "\n");
    assertThat(result.err()).isEmpty();
  }

  @Test
  void saysThatJavaHomeHasNoJava() {
    Launched.Result result = Launcher.built().with("JAVA_HOME", folder).run("--version");

    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err()).contains(folder + ", which has no bin/java", "Install Java 17");
  }

  @Test
  void saysThatThereIsNoJava() throws IOException {
    String readlink = Launcher.of("sh", "-c", "command -v readlink").run().orFail().strip();
    Files.copy(Path.of(readlink), folder.resolve("readlink"));

    Launched.Result result = Launcher.built().with("JAVA_HOME", "").with("PATH", folder).run();

    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err()).contains("Java was not found", "Install Java 17").hasLineCount(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1.8.0_402", "11.0.22", "16"})
  void saysThatJavaIsTooOld(String version) throws IOException {
    Launched.Result result = withJvm(version, "").run("--version");

    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err()).contains("is Java " + version + ", which is too old");
    assertThat(result.out()).isEmpty();
  }

  @Test
  void asksAWrapperScriptForItsVersion() throws IOException {
    script("echo 'openjdk version \"11.0.2\" 2019-01-15' >&2");

    assertThat(Launcher.built().with("JAVA_HOME", folder).run().err())
        .contains("11.0.2, which is too old");
  }

  @ParameterizedTest
  @CsvSource({
    "NoSuchOption, -XX:+UseShenandoahGC",
    "UseShenandoahGC, -XX:+UseZGC",
    "UseShenandoahGC|UseZGC, -XX:+UseG1GC",
    "GC, ''"
  })
  void picksTheFirstCollectorWithWhichTheJvmStarts(String refused, String collector)
      throws IOException {
    String arguments =
        withJvm("21", refused)
            .with("JAVA_OPTS", "-javaagent:once.jar")
            .run("two words", "*")
            .orFail();

    assertThat(
            arguments
                .lines()
                .filter(line -> line.startsWith("-XX:+Use"))
                .collect(Collectors.joining()))
        .isEqualTo(collector);
    assertThat(arguments).endsWith("flnet.gateway.app.Main\ntwo words\n*\n");
    assertThat(Files.readAllLines(folder.resolve("starts")))
        .filteredOn(line -> line.contains("once.jar"))
        .hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"-Xmx96m", "-Xmx2g", ""})
  void fallsBackToZgcWithAnyHeap(String heap) throws IOException {
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    script("case \"$*\" in *UseShenandoahGC*) exit 1 ;; esac; exec '" + java + "' \"$@\"");

    assertThat(
            Launcher.built()
                .with("JAVA_HOME", folder)
                .with("JAVA_OPTS", heap + " -Xlog:gc")
                .run("--version")
                .orFail())
        .contains("Using The Z Garbage Collector");
  }

  @Test
  void usesTheSerialCollectorForTagLists() {
    assertThat(Launcher.built().with("JAVA_OPTS", "-Xlog:gc").run("tags", "--help").orFail())
        .contains("Using Serial");
  }

  @Test
  void usesALowPauseCollectorOnThisJvm() {
    assertThat(Launcher.built().with("JAVA_OPTS", "-Xlog:gc").run("--version").orFail())
        .containsAnyOf("Using Shenandoah", "Using The Z Garbage Collector");
  }

  @Test
  void letsJavaOptsOverrideTheCollectorAndTheHeap() {
    String options = "-XX:+UseSerialGC -Xmx96m -Xlog:gc,gc+init";

    assertThat(Launcher.built().with("JAVA_OPTS", options).run("--version").orFail())
        .contains("Using Serial", "Heap Max Capacity: 96M");
  }

  /**
   * The launcher on a mock of a JVM, which fails on options like a pattern and else prints them.
   */
  private Launcher withJvm(String version, String refused) throws IOException {
    Files.writeString(folder.resolve("release"), "JAVA_VERSION=\"" + version + "\"\n");
    script(
        "echo \"$*\" | tee -a \"$JAVA_HOME/starts\" | grep -qE '%s' && exit 1; printf '%%s\\n' \"$@\""
            .formatted(refused));
    return Launcher.built().with("JAVA_HOME", folder);
  }

  private void script(String body) throws IOException {
    Path java = Files.createDirectories(folder.resolve("bin")).resolve("java");
    Files.writeString(java, "#!/bin/sh\n" + body + "\n");
    Files.setPosixFilePermissions(java, PosixFilePermissions.fromString("rwx------"));
  }
}
