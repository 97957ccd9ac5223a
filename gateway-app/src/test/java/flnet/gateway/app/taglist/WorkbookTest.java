package flnet.gateway.app.taglist;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.app.sheet.Workbook;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WorkbookTest extends OnPlant {
  private static final String LIST = "Name|Address\nA|Press:W100";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "General | 140 | 140",
        "General | 0.30000000000000004 | 0.3",
        "General | 1E-3 | 0.001",
        "G/標準 | 100.1 | 100.1",
        "@ | 100.1 | 100.1",
        "id 2 | 100.1 | 100.10",
        "0.00_  | 100 | 100.00",
        "0.0# | 2 | 2.0",
        "00000 | 769 | 00769",
        "\"W\"0000 | 140 | W0140",
        "\\D0 | 310 | D310",
        "0\".\"00 | 10005 | 100.05",
        "#,##0 | 1024 | 1024",
        "#,##0, | 12000 | 12",
        "0_);[Red]\\(0\\) | -20 | -20",
        "0.0\"kN\" | 1.25 | 1.3kN",
        "id 9 | 0.5 | 50%",
        "id 11 | 100000 | 1.00E+05",
        "id 12 | 0.5 | 0.5",
        "# ?/? | 0.5 | 0.5",
        "id 17 | 43831 | 2020-01-01",
        "id 56 | 43850 | 2020-01-20",
        "[$-411]m\"月\"d\"日\";@ | 43850 | 2020-01-20"
      })
  void readsANumberAsItShows(String format, String stored, String shown) throws IOException {
    Path file =
        new Books()
            .format(format)
            .text("S", "visible", "<c s='1'><v>" + stored + "</v></c>")
            .save(folder);

    try (Workbook book = Workbook.open(file, 1 << 28)) {
      assertThat(book.read(book.tabs().get(0)).rows())
          .singleElement()
          .extracting(row -> row.text(0))
          .isEqualTo(shown);
    }
  }

  @Test
  void joinsRunsOfTextLeavesOutReadingsAndTakesFormulasResults() throws Exception {
    Path file =
        new Books()
            .strings(
                "<si><r><t>荷</t></r><r><rPr/><t>重</t></r><rPh sb='0' eb='2'><t>カジュウ</t></rPh></si><si><t>a_x000D_\nb_x005F_x0041_</t></si>")
            .text(
                "S",
                "visible",
                "Name|Address|Scale|Unit|Writable|Comment\n"
                    + "<c t='s'><v>0</v></c>|<c t='str'><f>X1</f><v>Press:D1</v></c>|<c><f>1/10</f><v>0.1</v></c>|<c t='str'><f>X2</f><v/></c>|<c t='b'><v>1</v></c>|<c t='s'><v>1</v></c>")
            .save(folder);

    assertThat(imported(file))
        .containsExactly(
            "荷重: node 1 word-block 0x00010001 uint16 { scale = 0.1, writable = true, description = \"a\\nb_x0041_\" }");
  }

  @Test
  void fillsTheFirstColumnOfAMergedCell() throws Exception {
    String rows =
        Stream.of(
                "Group|Name|Device|Device No.|Range|",
                "||||Min|Max",
                "Ram|A|W|<c><v>140</v></c>|0|9",
                "hidden|B||14A||",
                "|Section|hidden|||",
                "|C||150||")
            .map(Books::row)
            .collect(Collectors.joining());
    String merges =
        Stream.of("A1:A2", "B1:B2", "C1:C2", "D1:D2", "E1:F1", "A3:A6", "C3:C6", "E3:E4", "F3:F4")
            .map(range -> "<mergeCell ref='" + range + "'/>")
            .collect(Collectors.joining("", "<mergeCells>", "</mergeCells>"));

    assertThat(
            imported(
                new Books().sheet("S", "visible", rows, merges).save(folder), "--plc", "Press"))
        .containsExactly(
            "Ram/A: area 2 word 64 uint16 { range = [0, 9] }",
            "Ram/B: area 2 word 74 uint16 { range = [0, 9] }",
            "Ram/C: area 2 word 80 uint16");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "id 11 | <c s='1'><v>1000</v></c> | format the column as text",
        "id 14 | <c s='1'><v>43850</v></c> | format the column as text",
        "id 0 | <c><v>100.1</v></c> | needs two digits",
        "id 0 | <c><f>B1+1</f></c> | \"=B1+1\""
      })
  void refusesAnAddressThatExcelHasChanged(String format, String cell, String message)
      throws Exception {
    Path file =
        new Books().format(format).text("S", "visible", "Name|Address\nA|" + cell).save(folder);

    assertThat(refused(file, "--plc", "Belt"))
        .contains("list.xlsx, sheet \"S\": row 2, column B", message);
  }

  @Test
  void warnsOfDigitsThatAFormatHidesAndRefusesAFormulaWithNoResult() throws Exception {
    String start = "Name|Address|Scale|Unit\nA|Press:W100|<c s='1'><v>0.0625</v></c>|";
    assertThat(
            refused(
                new Books()
                    .format("0.00")
                    .text("S", "visible", start + "<c><f>Z1</f></c>")
                    .save(folder)))
        .contains("whose result is not stored");

    assertThat(imported(new Books().format("0.00").text("S", "visible", start).save(folder)))
        .singleElement()
        .asString()
        .contains("scale = 0.06 ");
    assertThat(warnings()).singleElement().asString().contains("has more digits");
  }

  @Test
  void readsATextWithWhatItsFormatPutsAroundIt() throws Exception {
    Books books =
        new Books()
            .format("\"D\"@")
            .strings("<si><t>10000</t></si>")
            .text("S", "visible", "Name|Address\nA|<c t='s' s='1'><v>0</v></c>");

    assertThat(imported(books.save(folder), "--plc", "Belt"))
        .containsExactly("A: area 2 word 512 uint16");
  }

  @Test
  void doesNotTakeADecimalNumberForThousands() throws Exception {
    assertThat(
            refused(
                new Books()
                    .text("S", "visible", "name|area|word\nA|2|<c><v>1.024</v></c>")
                    .save(folder)))
        .contains("is not a whole number");
  }

  @Test
  void choosesTheOnlyVisibleSheetWithAHeader() throws Exception {
    Books books =
        new Books()
            .text("History", "visible", "No.|Name|Comment\n1|Rev|First")
            .text("Types", "visible", "16-bit|INT|1")
            .text("Old", "hidden", LIST + "\nB|Press:W101")
            .text("信号", "visible", LIST);
    assertThat(imported(books.save(folder))).hasSize(1);
    assertThat(said).contains("There is no header in \"History\", \"Types\"");
    assertThat(imported(books.save(folder), "--sheet", "old")).hasSize(2);

    Files.delete(output);
    Path file = books.text("More", "visible", LIST).save(folder);
    assertThat(refused(file))
        .endsWith("give --sheet with one of \"信号\", \"More\"" + System.lineSeparator());
    assertThat(refused(file, "--sheet", "None")).contains("no sheet \"None\"", "\"Old\" (hidden)");
  }

  @Test
  void namesAFileThatItCannotRead() throws Exception {
    byte[] compound = Arrays.copyOf(HexFormat.of().parseHex("d0cf11e0a1b11ae1"), 200_000);
    assertThat(refused(Files.write(folder.resolve("a.xlsx"), compound)))
        .contains(".xls workbook", "save it as");
    byte[] name = "EncryptedPackage".getBytes(StandardCharsets.UTF_16LE);
    System.arraycopy(name, 0, compound, 65_530, name.length);
    assertThat(refused(Files.write(folder.resolve("a.xlsx"), compound)))
        .contains("encrypted with a password");

    assertThat(refused(Books.zip(folder, Map.of("xl/workbook.bin", ""), StandardCharsets.UTF_8)))
        .contains(".xlsb");
    assertThat(
            refused(
                Books.zip(
                    folder, Map.of("mimetype", "", "content.xml", ""), StandardCharsets.UTF_8)))
        .contains("OpenDocument");
    assertThat(refused(Books.zip(folder, Map.of("a.csv", LIST), StandardCharsets.UTF_8)))
        .contains("zip archive");
    assertThat(refused(list("<?xml version='1.0'?><Workbook/>"))).contains("XML or HTML");
    assertThat(refused(list("%PDF-1.7"))).contains("PDF");

    byte[] whole = Files.readAllBytes(new Books().text("S", "visible", LIST).save(folder));
    assertThat(
            refused(Files.write(folder.resolve("a.xlsx"), Arrays.copyOf(whole, whole.length / 2))))
        .contains("damaged or cut short");
  }

  @ParameterizedTest
  @ValueSource(ints = {10, (256 << 20) + 1})
  void refusesAWorkbookThatDeclaresTooMuchOrTooLittle(int declared) throws Exception {
    Path file = new Books().text("S", "visible", LIST).save(folder);
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
    // The end record gives the directory's place, whose first entry has the sheet's size at byte
    // 24.
    bytes.putInt(bytes.getInt(bytes.limit() - 6) + 24, declared);

    assertThat(refused(Files.write(file, bytes.array())))
        .contains("limit of 256 MiB")
        .hasLineCount(1);
  }

  @Test
  void refusesADtdAndEndlessTextsAndTags() throws Exception {
    Books books = new Books().text("S", "visible", LIST + "\n&e;|Press:W101");
    books.parts.replaceAll((name, xml) -> "<!DOCTYPE a [<!ENTITY e SYSTEM 'gateway.conf'>]>" + xml);
    assertThat(refused(books.save(folder))).contains("has a DTD");

    assertThat(refused(new Books().text("S", "visible", "x".repeat(100_001)).save(folder)))
        .contains("more than 100,000 characters");
    assertThat(
            refused(
                new Books()
                    .text("S", "visible", "<c a='" + "x".repeat(2 << 20) + "'/>")
                    .save(folder)))
        .contains("more than 1 MiB");
  }
}
