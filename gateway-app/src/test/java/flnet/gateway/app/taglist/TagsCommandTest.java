package flnet.gateway.app.taglist;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.app.Commands;
import flnet.gateway.core.tag.Tag;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TagsCommandTest extends OnPlant {
  private static final String TAGS =
      """
      Press.Force { at = "Press:W01A0", type = float32, unit = "-", description = "〃" }
      Spare { at = "Belt:101.10" }
      Recipe { at = "Oven:D00100", poll = 500ms, writable = true }
      Set { at = "Press:W500", type = int16, scale = 0.1, writable = true, initial = 12, retain = true }
      Jog { at = "Press:B400", writable = true, initial = true }
      Via { at = "Press:W120", writable = true, write-via { node = 1, word-block = 5 } }
      "1E3" { area = 2, word = 7 }
      """;

  @ParameterizedTest
  @ValueSource(strings = {"out.csv", "out.XLSX"})
  void importingAnExportGivesTheSameTagsWithOrWithoutTheConfiguration(String name)
      throws Exception {
    Files.writeString(output, TAGS);
    List<Tag> before = tags();
    Path export = folder.resolve(name);

    assertThat(Commands.run("tags", "export", "--config", config, "--output", export).expect(0))
        .contains("Wrote 7 tags");

    imported(export);
    assertThat(tags()).isEqualTo(before);
    assertThat(warnings()).isEmpty();
    Commands.run("tags", "import", export, "--output", output).expect(0);
    assertThat(tags()).isEqualTo(before);
  }

  @Test
  void anAbsoluteExportHasTheColumnsOfAnExportWithNoPlcs() throws Exception {
    Files.writeString(output, TAGS);
    List<Tag> before = tags();
    Path export = folder.resolve("out.csv");

    Commands.run("tags", "export", "--absolute", "--config", config, "--output", export).expect(0);

    assertThat(Files.readString(export))
        .startsWith("\uFEFFname,area,word,bit,node,word-block,")
        .contains("\r\n'Spare,1,33,10,", "\r\nRecipe,,,,3,0x04000063,");
    imported(export);
    assertThat(tags()).isEqualTo(before.stream().map(tag -> tag.withAt("")).toList());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Name,Address\nA,Press:W100\nB,Press:M0",
        "Name,Address\n",
        "Device Name,Comment\nPress:M0,Not on the ring"
      })
  void leavesTheLiveTagsAloneIfTheListHasAnErrorOrNoTag(String text) throws Exception {
    Files.writeString(output, TAGS);

    Commands.run("tags", "import", list(text), "--config", config, "--output", output).expect(2);

    assertThat(output).hasContent(TAGS);
    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder("gateway.conf", "tags.conf", "list.csv");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void mendsABrokenFileThroughItsLinkAndKeepsItsPermissions() throws Exception {
    Path real = Files.writeString(folder.resolve("real.conf"), "A { at = ");
    Files.setPosixFilePermissions(real, PosixFilePermissions.fromString("rw-r-----"));
    Files.createSymbolicLink(output, real);

    assertThat(imported(list("Name,Address\nA,Press:W100"))).hasSize(1);

    assertThat(output).isSymbolicLink();
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(real)))
        .isEqualTo("rw-r-----");
  }

  @Test
  void neverWritesOverTheListOrTheConfiguration() throws Exception {
    Path list = list("name,area,word\nA,2,0");
    String before = Files.readString(config);

    assertThat(Commands.run("tags", "import", list, "--output", list).expect(2))
        .contains("is a tag list");
    assertThat(
            Commands.run("tags", "import", list, "--config", config, "--output", config).expect(2))
        .contains("the configuration itself");
    assertThat(Commands.run("tags", "export", "--config", config, "--output", config).expect(2))
        .contains(".xlsx or .csv");
    assertThat(
            Commands.run("tags", "import", list, "--output", folder.resolve("none/tags.conf"))
                .expect(1))
        .contains("no such folder");
    assertThat(config).hasContent(before);
  }

  @Test
  void takesAConfigurationWhoseTagsUseSubstitutions() throws Exception {
    Files.writeString(output, "A { area = 2, word = ${base} }");
    Files.writeString(
        config,
        "base = 7\nnetworks.line1.tags.B = ${networks.line1.tags.A} { word = 2 }",
        StandardOpenOption.APPEND);
    assertThat(tags()).hasSize(2);

    Commands.run(
            "tags",
            "import",
            list("Name,Address\nA,Press:W100"),
            "--config",
            config,
            "--output",
            folder.resolve("more.conf"))
        .expect(0);
  }

  @Test
  void findsTheNetworkByItsPlc() throws Exception {
    Files.writeString(config, "networks.other.address = 127.0.251.10\n", StandardOpenOption.APPEND);
    Path list = list("Name,Address\nA,W100");

    assertThat(refused(list)).contains("--network with one of: line1, other");
    assertThat(refused(list, "--network", "line1", "--plc", "Pres"))
        .contains("did you mean \"Press\"");
    assertThat(imported(list, "--plc", "Press")).hasSize(1);
  }

  @Test
  void checkGivesBothFormsOfEachAddress() throws Exception {
    Files.writeString(output, TAGS);

    assertThat(Commands.run("check", "--config", config).expect(0))
        .contains(
            "Press/Force: float32 at Press:W01A0 = area 2 word 160",
            "Spare: bool at Belt:101.10 = area 1 word 33 bit 10",
            "does not exist yet")
        .doesNotContain("1E3");
    assertThat(Commands.run("check", "--tags", "--config", config).expect(0))
        .contains("1E3: uint16 at area 2 word 7");
  }
}
