package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import flnet.gateway.loopback.LoopbackRing;
import flnet.gateway.loopback.Ports;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** The archives, as a new user gets them. */
@DisabledIfSystemProperty(named = "quick", matches = ".*", disabledReason = "It makes no archives")
class ArchiveIT {
  private static final String NAME = "flnet-gateway-" + System.getProperty("install.version");
  private static final String STORED = "flnet.gateway.app.Main source: shared objects file";
  private static final String PRESS = "line1/Tags/Press";

  @Test
  void theUnpackedTarRunsTheDemoAndAPlcActsOnAWrite(@TempDir Path temporary) throws Exception {
    Path folder = Files.createDirectory(temporary.resolve("第1 ライン (試験)"));
    Path elsewhere = Files.createDirectory(temporary.resolve("elsewhere"));
    Launcher.of("tar", "-xzf", archive(".tar.gz")).in(folder).run().orFail();
    Launcher unpacked = Launcher.of(folder.resolve(NAME + "/bin/flnet-gateway")).in(elsewhere);
    unpacked.run("check", "--config", folder.resolve(NAME + "/conf/gateway.conf")).orFail();
    String complete =
        "source $0; COMP_WORDS=(flnet-gateway tags import --sh); COMP_CWORD=3; COMP_LINE=${COMP_WORDS[*]}; _complete_flnet-gateway; echo $COMPREPLY";
    assertThat(
            Launcher.of(
                    "bash", "-c", complete.replace("$0", NAME + "/completion/flnet-gateway.bash"))
                .in(folder)
                .run()
                .orFail())
        .startsWith("--sheet");
    unpacked.run("prepare").orFail();
    int port = Ports.claim();

    try (Launched demo =
        unpacked.start(
            "demo",
            "--port",
            port,
            "--web-port",
            Ports.claim(),
            "--address",
            LoopbackRing.claim().host(10))) {
      demo.awaitLine("opc.tcp://localhost:" + port + " ");
      try (UaClient client = new UaClient(port)) {
        assertThat(client.browse("line1/Tags"))
            .containsExactly("Press", "Robot", "Clamp", "Conveyor");
        List<DataValue> forces = client.subscribe(PRESS + "/Force");
        await().atMost(Launched.PATIENCE).until(() -> Set.copyOf(UaClient.good(forces)).size() > 3);

        client.awaitWrite(PRESS + "/Setpoint", 2345);
        client.awaitValue(PRESS + "/ActiveSetpoint", 2345);
        client.awaitGood(PRESS + "/金型/温度");
      }
      assertThat(demo.stop().orFail()).contains(PRESS + "/Setpoint");
    }
    assertThat(elsewhere).isEmptyDirectory();
  }

  /** The path is plain, since Java 17 stores no classes of a jar whose URL has an escape in it. */
  @Test
  void prepareStoresTheClassesForLaterStartsUntilTheJarsAreReplaced(@TempDir Path folder) {
    Launcher.of("tar", "-xzf", archive(".tar.gz")).in(folder).run().orFail();
    Launcher unpacked = Launcher.of(folder.resolve(NAME + "/bin/flnet-gateway"));
    assertThat(classesOf(unpacked)).doesNotContain(STORED);

    assertThat(unpacked.run("prepare").orFail()).isEmpty();

    assertThat(classesOf(unpacked)).contains(STORED);

    // These jars have the size and the packaged time of the old ones, as another build's may.
    Launcher.of("tar", "-xzf", archive(".tar.gz")).in(folder).run().orFail();

    assertThat(folder.resolve(NAME + "/lib/classes.jsa")).exists();
    assertThat(classesOf(unpacked)).doesNotContain(STORED);
  }

  @Test
  void theZipHasWhatTheWindowsScriptsCall() throws IOException {
    try (FileSystem zip = FileSystems.newFileSystem(archive(".zip"))) {
      Path home = zip.getPath(NAME);
      assertThat(Files.readAllBytes(home.resolve("bin/amd64/prunsrv.exe"))).startsWith('M', 'Z');
      assertThat(home.resolve("lib/jvm.options")).isNotEmptyFile();
      assertThat(Files.readString(home.resolve("completion/flnet-gateway.ps1")))
          .containsPattern("'flnet-gateway tags import' = .*'--sheet'");
      for (String script :
          List.of(
              "bin/flnet-gateway", "bin/install-service", "bin/remove-service", "lib/find-java")) {
        // The command interpreter loses its way among labels in a file with bare line feeds.
        assertThat(Files.readString(home.resolve(script + ".bat")))
            .as(script)
            .isASCII()
            .doesNotContainPattern("[^\r]\n");
      }
    }
  }

  private static String classesOf(Launcher launcher) {
    return launcher.with("JAVA_OPTS", "-Xlog:class+load").run("--version").orFail();
  }

  private static Path archive(String extension) {
    return Launcher.INSTALL.resolveSibling(NAME + extension);
  }
}
