package flnet.gateway.app.taglist;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.app.config.Configs;
import flnet.gateway.core.tag.Tag;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The exports of Kepware, GX Works and CX-Programmer. No real file of theirs was at hand, so these
 * are made up.
 */
class ToolExportTest extends OnPlant {
  private static final String KEPWARE =
      "Tag Name;Address;Data Type;Respect Data Type;Client Access;Scan Rate;Scaling;Raw Low;Raw High;Scaled Low;Scaled High;Scaled Data Type;Clamp Low;Clamp High;Eng Units;Description;Negate Value\n";

  @Test
  void readsKepwaresGroupsAndScaling() throws Exception {
    Path list =
        list(
            KEPWARE
                + """
        "Tank.In/Out.Level";"W0150";Word;1;RO;100;Linear;800;4000;0;1,6;Float;0;0;"m";"";0
        "Tank.Gap";"W0151";Short;1;RO;100;Linear;0;3;1;0;Float;0;0;"";"";0
        "Limit";"D0000300";DWord;1;R/W;100;None;0;1000;0;10;;;;;"Most";
        """);

    assertThat(imported(list, "--plc", "Press"))
        .containsExactly(
            "Tank/In_Out/Level: area 2 word 80 uint16 { scale = 0.0005, offset = -0.4, unit = \"m\", range = [0, 1.6] }",
            "Tank/Gap: area 2 word 81 int16 { scale = -0.3333333333333333, offset = 1, range = [0, 1] }",
            "Limit: node 1 word-block 0x0001012C uint32 { writable = true, description = \"Most\" }");
    assertThat(warnings()).singleElement().asString().contains("is renamed");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "W150;Word;1;RO;100;Square Root;0;9;0;3;;;;;;0 | Scaling \"Square Root\" has no exact equivalent",
        "W150;Word;1;RO;100;Linear;0;9;0;3;;;;;;1 | Negate Value \"1\" has no exact equivalent",
        "W150;Word;1;RO;100;Linear;9;9;0;3;;;;;;0 | the same Raw Low and Raw High",
        "W150;Word;1;RO;100;Linear;0;;0;3;;;;;;0 | needs Raw High",
        "W150;Default;1;RO;100 | type \"Default\" is unknown",
        "M0;Boolean;1;RO;100 | is in no entry"
      })
  void refusesWhatKepwareHasAndWeDoNot(String cells, String message) throws Exception {
    assertThat(refused(list(KEPWARE + "A;" + cells), "--plc", "Press"))
        .contains("row 2", message)
        .hasLineCount(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Class|Label Name|Data Type|Constant|Device|Address|Comment|Comment 2|Attribute",
        "クラス|ラベル名|データ型|定数値|割付け(デバイス/ラベル)|アドレス|Japanese/日本語|English|初期値"
      })
  void readsGxWorksLabels(String header) throws Exception {
    Path list =
        gxWorks(
            header,
            "VAR_GLOBAL|Force|FLOAT [Single Precision]||W1A0|%MD0.1.1||Ram force|7",
            "VAR_GLOBAL|Lamps|Bit(0..3)||B10||First|Second|",
            "VAR_GLOBAL_CONSTANT|Most|Word [Signed]|100|||||",
            "VAR_GLOBAL|Local|Timer|||%MX0.1|||",
            "VAR_GLOBAL|Delay|Timer||T0||||",
            "VAR_GLOBAL|Inner|WORD||K4M0||||",
            "VAR_GLOBAL|Recipe|MyStruct||Detailed Setting||||");

    assertThat(imported(list, "--plc", "Press"))
        .containsExactly(
            "Force: area 2 word 160 float32 { description = \"Ram force\" }",
            "Lamps: area 1 word 1 bit 0 bool { count = 4, description = \"First\" }");
    assertThat(said)
        .contains("1 constant", "1 label with no device", "3 addresses that no entry covers")
        .doesNotContain("warning");
  }

  @Test
  void readsGxWorksCommentsAndSkipsOtherDevices() throws Exception {
    Path list =
        gxWorks(
            "Device Name|Comment",
            "X0|Fault",
            "U0\\G100|Buffer",
            "BL0|Block",
            "W0FF|Below",
            "B0A|Fault",
            "W100.F|Home",
            "W101|");

    assertThat(imported(list, "--plc", "Press"))
        .containsExactly("Fault: area 1 word 0 bit 10 bool", "Home: area 2 word 0 bit 15 bool");
  }

  @ParameterizedTest
  @ValueSource(strings = {"D1A0", "D100Z0", "K4B0"})
  void refusesAWrongAddressOfACoveredDeviceEvenInAnExport(String address) throws Exception {
    assertThat(refused(gxWorks("デバイス名|コメント", address + "|A"), "--plc", "Press"))
        .contains("row 3, column A", address);
  }

  @ParameterizedTest
  @ValueSource(strings = {"\t", ","})
  void readsCxProgrammersSymbolsWithNoHeader(String separator) throws Exception {
    Path list =
        list(
            """
        Signal|WORD|100|Status||0|
        |BOOL|101.10|Jam||0|
        Delay|TIMER|T0001|||0|
        Most|NUMBER|105|||0|
        Boxes|UDINT_BCD[2]|D10010|||0|
        """
                .replace("|", separator));

    assertThat(imported(list, "--plc", "Belt"))
        .containsExactly(
            "Signal: area 1 word 32 uint16 { description = \"Status\" }",
            "Jam: area 1 word 33 bit 10 bool",
            "Boxes: area 2 word 522 bcd32 { count = 2 }");
  }

  @Test
  void takesAQuoteInCxProgrammersCommentAsText() throws Exception {
    imported(list("Run\tBOOL\t100.00\t\"ON\" when running\t\t0\n"), "--plc", "Belt");

    assertThat(tags()).extracting(Tag::description).containsExactly("\"ON\" when running");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "japanese.csv | Press | 7 | 0 | 金型温度: area 2 word 16 int16 { scale = 0.1, unit = \"℃\", range = [-20, 200] }",
        "english.csv | Oven | 7 | 2 | Recipe: node 3 word-block 0x04000063 uint16 { range = [1, 20], writable = true }",
        "workbook.xlsx | Press --sheet Tags | 6 | 0 | Die/Locked: area 1 word 2 bit 11 bool",
        "kepware.csv | Press | 7 | 1 | Hydraulics/OilTemp: area 2 word 81 int16 { scale = 0.05, offset = -60, unit = \"degC\", range = [-20, 140] }",
        "gxworks3-comments.csv | Press | 7 | 0 | 異常_B11: area 1 word 1 bit 1 bool",
        "cx-programmer.txt | Conveyor | 7 | 0 | LaneCounts: area 2 word 532 uint16 { count = 4 }"
      })
  void readsTheSamples(String file, String options, int tags, int warnings, String one)
      throws Exception {
    Files.writeString(
        config,
        Files.readString(Configs.sample("imports/plant.conf"))
            + "networks.line1.tags { include \"tags.conf\" }");

    assertThat(
            imported(
                Configs.sample("imports/" + file), (Object[]) ("--plc " + options).split(" ", -1)))
        .hasSize(tags)
        .contains(one);
    assertThat(warnings()).hasSize(warnings);
  }

  /**
   * Writes rows as GX Works does: in UTF-16, with tabs, with every cell quoted, and below the
   * project's name.
   */
  private Path gxWorks(String... rows) throws IOException {
    String text =
        Stream.concat(Stream.of("PROJECT"), Stream.of(rows))
            .map(row -> '"' + row.replace("|", "\"\t\"") + "\"\r\n")
            .collect(Collectors.joining());
    return Files.writeString(
        folder.resolve("export.csv"), "\uFEFF" + text, StandardCharsets.UTF_16LE);
  }
}
