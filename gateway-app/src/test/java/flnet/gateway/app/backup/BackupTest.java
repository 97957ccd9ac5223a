package flnet.gateway.app.backup;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.app.Commands;
import flnet.gateway.app.cli.CommandException;
import flnet.gateway.app.config.ConfigLoader;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BackupTest {
  private static final String CONFIG =
      "networks.line1 { address = 127.0.250.10, tags { include \"tags/荷重.conf\" } }\n";
  private static final Map<String, String> DATA =
      Map.of(
          "users",
          "flnet-gateway users 1\nline operator x\n",
          "pki/own/server.pem",
          "key",
          "pki/trusted/a.der",
          "client",
          "retained/line1.dat",
          "1777");

  @TempDir Path folder;
  private Path old;
  private Path fresh;
  private Path zip;

  @BeforeEach
  void makeGateway() throws IOException {
    old = write("old/first.conf", CONFIG);
    fresh = folder.resolve("new/gateway.conf");
    zip = folder.resolve("backup.zip");
    Files.write(
        write("old/tags/荷重.conf", ""),
        "荷重 { area = 2, word = 0 }".getBytes(Charset.forName("windows-31j")));
    for (Map.Entry<String, String> file : DATA.entrySet()) {
      write("old/data/" + file.getKey(), file.getValue());
    }
    write("old/data/logs/gateway.log", "log");
    write("old/data/control", "secret");
  }

  @Test
  void carriesEveryFileByteForByteAndNoLog() throws IOException {
    assertThat(backUp())
        .contains(
            "2 configuration files, the gateway's certificate, 1 trusted certificate, 1 user and the retained values of 1 network");

    restore(0);

    assertThat(fresh).hasContent(CONFIG);
    assertThat(folder.resolve("new/tags/荷重.conf"))
        .hasSameBinaryContentAs(folder.resolve("old/tags/荷重.conf"));
    assertHasData("new/data");
    assertThat(folder.resolve("new/data").toFile().list())
        .containsExactlyInAnyOrder("lock", "users", "pki", "retained");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void keepsTheKeyFromOtherUsers() throws IOException {
    backUp();
    restore(0);

    for (Path secret : List.of(zip, folder.resolve("new/data/pki/own/server.pem"))) {
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(secret)))
          .isEqualTo("rw-------");
    }
  }

  @Test
  void replacesWhatIsThereAndCanGoBack() throws IOException {
    String mine = "networks.other.address = 127.0.250.11\n";
    write("new/gateway.conf", mine);
    write("new/tags/荷重.conf", "not included");
    Path trusted = write("new/data/pki/trusted/b.der", "other client");
    backUp();

    Matcher saved = Pattern.compile("Saved what was here as (.*\\.zip)\\.").matcher(restore(0));

    assertThat(trusted).doesNotExist();
    assertThat(saved.find()).isTrue();
    Commands.run("restore", saved.group(1), "--config", fresh).expect(0);
    assertThat(fresh).hasContent(mine);
    assertThat(trusted).hasContent("other client");
    assertThat(folder.resolve("new/tags/荷重.conf")).hasContent("not included");
    assertThat(folder.resolve("new/data/users")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "data-dir = \"OLD\" # mine | | new/data",
        "web.enabled = false, data-dir = ../old/data, opcua.port = 4841 | | new/data",
        " | data-dir = ../state | state"
      })
  void keepsTheDataFolderOfTheGatewayThatIsThere(String before, String there, String expected)
      throws Exception {
    write(
        "old/first.conf",
        CONFIG
            + Objects.toString(before, "")
                .replace("OLD", folder.resolve("old/data").toString().replace('\\', '/')));
    write(
        "new/gateway.conf",
        "networks.line1.address = 127.0.250.11\n" + Objects.toString(there, ""));
    backUp();

    assertThat(restore(0)).contains("data-dir was changed");

    assertHasData(expected);
    assertThat(ConfigLoader.load(fresh).dataDir()).isEqualTo(folder.resolve(expected));
    assertThat(Files.readString(fresh)).startsWith(CONFIG);
  }

  @Test
  void leavesAFileFromOutsideTheFolderToTheUser() throws IOException {
    write("old/first.conf", CONFIG.replace("tags/荷重", "../shared"));
    Path shared = write("shared.conf", "A { area = 2, word = 0 }");
    assertThat(backUp()).contains("outside the configuration's folder");
    Files.delete(shared);

    assertThat(restore(2)).contains("Not restored", "shared.conf", "The files are restored, but");

    assertThat(shared).doesNotExist();
    assertHasData("new/data");
  }

  @Test
  void keepsTheDataFolderOfAConfigurationWithASyntaxError() throws IOException {
    write("new/gateway.conf", "# data-dir = other\ndata-dir = ../state\noops {");
    backUp();

    restore(0);

    assertHasData("state");
  }

  @Test
  void refusesIfItCannotTellThePresentDataFolderOrIsGivenAFolder() throws IOException {
    write("new/gateway.conf", "data-dir = ${FLNET_NOT_SET}");
    backUp();

    assertThat(restore(2)).contains("hide the present data folder");
    assertThat(Commands.run("restore", zip, "--config", folder.resolve("service")).expect(2))
        .contains("new/gateway.conf");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("old", "new", "backup.zip");
  }

  @Test
  void putsTheDataWhereAFileFromOutsideTheFolderSays() throws IOException {
    write("old/first.conf", CONFIG + "include \"../common.conf\"");
    write("common.conf", "data-dir = data");
    backUp();
    write("common.conf", "data-dir = store");

    assertThat(restore(0)).contains("common.conf, which is outside its folder");

    assertHasData("new/store");
  }

  @Test
  void writesNoBackupThatMayLackAFile() throws IOException {
    Files.delete(folder.resolve("old/tags/荷重.conf"));

    assertThat(Commands.run("backup", zip, "--config", old).expect(2))
        .contains("No backup was written");
    assertThat(zip).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1 | config/../../evil.conf | outside the folders",
        "1 | config/..\\\\evil.conf | outside the folders",
        "1 | /tmp/evil | outside the folders",
        "1 | data/logs/audit.log | outside the folders",
        "1 | data/users | it has no data/users",
        "3 | data/users | from a newer flnet-gateway"
      })
  void refusesABackupThatIsWrongAndChangesNothing(int version, String name, String message)
      throws IOException {
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(zip))) {
      out.putNextEntry(new ZipEntry("backup.json"));
      out.write(
          "{version: %d, main: 'a.conf', files: ['config/a.conf', '%s']}"
              .formatted(version, name)
              .getBytes(StandardCharsets.UTF_8));
      out.putNextEntry(new ZipEntry("config/a.conf"));
    }

    assertThat(restore(2)).contains(message, "Nothing was changed").hasLineCount(1);
    assertThat(fresh.getParent()).doesNotExist();
  }

  @Test
  void readsADamagedFileWholeOrNotAtAll() throws IOException {
    backUp();
    byte[] whole = Files.readAllBytes(zip);
    Backup right = Backup.read(zip);
    int refused = 0;
    for (int i = 0; i < whole.length; i++) {
      byte[] damaged = whole.clone();
      damaged[i] ^= 0x10;
      try {
        assertThat(Backup.read(Files.write(zip, damaged)).files())
            .as("byte %d", i)
            .containsExactlyEntriesOf(right.files());
      } catch (CommandException e) {
        assertThat(e.exitStatus()).as(e.getMessage()).isEqualTo(2);
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(whole.length / 3);
  }

  /** The file was written by the first release that had backups, and must never be made anew. */
  @Test
  void restoresFormatVersionOne() throws Exception {
    zip = Path.of(getClass().getResource("version-1.zip").toURI());

    restore(0);

    assertThat(Commands.run("user", "list", "--config", fresh).expect(0))
        .contains("operator  line");
    assertThat(ConfigLoader.load(fresh).networks().get(0).tags().tag("Setpoint").retain()).isTrue();
    assertThat(folder.resolve("new/data/retained/line1.dat")).isNotEmptyFile();
  }

  @Test
  void carriesThePagesTagsAsVersionTwoAndRemovesThoseThatABackupLacks() throws Exception {
    backUp();
    assertThat(manifest()).contains("\"version\": 1");
    write("new/data/page-tags/line1.conf", "Later { area = 2, word = 1 }");
    restore(0);
    assertThat(ConfigLoader.load(fresh).networks().get(0).tags().tags()).hasSize(1);

    write("old/data/page-tags/line1.conf", "Found { area = 2, word = 1 }");
    write("old/data/page-tags/line1.conf.earlier/1.conf", "");
    assertThat(backUp()).contains("the page's tags");
    restore(0);

    assertThat(manifest()).contains("\"version\": 2").doesNotContain("earlier");
    assertThat(ConfigLoader.load(fresh).networks().get(0).tags().tag("Found")).isNotNull();
  }

  private String manifest() throws IOException {
    try (ZipFile file = new ZipFile(zip.toFile())) {
      return new String(
          file.getInputStream(file.getEntry("backup.json")).readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  private String backUp() {
    return Commands.run("backup", zip, "--config", old).expect(0);
  }

  private String restore(int status) {
    return Commands.run("restore", zip, "--config", fresh).expect(status);
  }

  private void assertHasData(String dataDir) {
    DATA.forEach(
        (name, content) -> assertThat(folder.resolve(dataDir).resolve(name)).hasContent(content));
  }

  private Path write(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }
}
