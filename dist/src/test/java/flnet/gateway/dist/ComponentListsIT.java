package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.hash.Hashing;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cyclonedx.Version;
import org.cyclonedx.model.Bom;
import org.cyclonedx.model.Component;
import org.cyclonedx.parsers.JsonParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Each package's component list and notices, held against the files that it really holds. */
@DisabledIfSystemProperty(named = "quick", matches = ".*", disabledReason = "It makes no archives")
class ComponentListsIT {
  private static final String NAME = "flnet-gateway-" + System.getProperty("install.version");

  @Test
  void theTarListsItsJars(@TempDir Path folder) throws Exception {
    Path tar = Launcher.INSTALL.resolveSibling(NAME + ".tar.gz");
    Launcher.of("tar", "-xzf", tar).in(folder).run().orFail();

    assertListed(folder.resolve(NAME), folder.resolve(NAME));
  }

  @Test
  void theZipListsItsJarsAndProcrun() throws Exception {
    try (FileSystem zip =
        FileSystems.newFileSystem(Launcher.INSTALL.resolveSibling(NAME + ".zip"))) {
      Path home = zip.getPath(NAME);

      assertListed(home, home);
      assertThat(home.resolve("THIRD-PARTY-NOTICES.txt"))
          .content()
          .contains("\nbin/amd64/prunsrv.exe\n", "Apache Commons Daemon\nCopyright");
    }
  }

  @Test
  void theDebListsItsJars(@TempDir Path folder) throws Exception {
    assumeTrue(Files.isExecutable(Path.of("/usr/bin/dpkg-deb")), "Only dpkg-deb unpacks it");
    Launcher.of("dpkg-deb", "--extract", Packages.BUILT, folder).run().orFail();

    assertListed(
        folder.resolve("usr/share/flnet-gateway"), folder.resolve("usr/share/doc/flnet-gateway"));
  }

  private static void assertListed(Path home, Path documents) throws Exception {
    Map<String, String> sums = programFilesIn(home);
    assertThat(sums.keySet())
        .anyMatch(file -> file.startsWith("lib/guava-"))
        .noneMatch(file -> file.matches(".*(annotations|jspecify|jsr305|-qual|junit|cyclonedx).*"));
    assertSbom(Files.readAllBytes(documents.resolve("sbom.cdx.json")), sums);

    String notices = Files.readString(documents.resolve("THIRD-PARTY-NOTICES.txt"));
    assertThat(notices.lines().filter(line -> line.matches("(lib|bin)/\\S+")))
        .containsExactlyInAnyOrderElementsOf(
            sums.keySet().stream().filter(file -> !file.startsWith("lib/gateway-")).toList());
    // Two standard texts that most jars lack, two licences that name a holder, and two NOTICE
    // files.
    assertThat(notices)
        .contains("TERMS AND CONDITIONS FOR USE, REPRODUCTION, AND DISTRIBUTION")
        .contains("Eclipse Public License - v 2.0")
        .contains("The Legion of the Bouncy Castle", "QOS.ch")
        .contains("Google Guice - Core Library", "The Prometheus Authors");
  }

  private static void assertSbom(byte[] json, Map<String, String> sums) throws Exception {
    assertThat(new JsonParser().validate(json, Version.VERSION_16)).isEmpty();
    Bom bom = new JsonParser().parse(json);
    Map<String, String> listed = new HashMap<>();
    for (Component component : bom.getComponents()) {
      listed.put(
          component.getEvidence().getOccurrences().get(0).getLocation(),
          component.getHashes().get(0).getValue());
      // The gateway's own licence has not been chosen.
      assertThat(component.getLicenses() == null)
          .as("%s has no licence", component.getName())
          .isEqualTo(component.getGroup().equals("flnet.gateway"));
    }
    assertThat(listed).containsExactlyInAnyOrderEntriesOf(sums);
    assertThat(bom.getMetadata().getComponent().getLicenses()).isNull();
  }

  /** The SHA-256 of each jar and Windows program, by its path in the package. */
  private static Map<String, String> programFilesIn(Path home) throws IOException {
    Map<String, String> sums = new HashMap<>();
    try (Stream<Path> all = Files.walk(home)) {
      List<Path> files = all.filter(file -> file.toString().matches(".*\\.(jar|exe)")).toList();
      for (Path file : files) {
        String sum = Hashing.sha256().hashBytes(Files.readAllBytes(file)).toString();
        sums.put(home.relativize(file).toString(), sum);
      }
    }
    return sums;
  }
}
