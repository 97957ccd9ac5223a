package flnet.gateway.app.taglist;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.app.config.ConfigOption;
import flnet.gateway.app.config.Configs;
import flnet.gateway.app.config.FuzzedText;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.UnreadableException;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.fuzz.FuzzTarget;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Imports any list for a network with PLCs. An input that starts with {@code <} is the XML of a
 * workbook's files, with a NUL between them, since mutations of a zip file would only fail its
 * checksums.
 */
class PlantListFuzzTest extends FuzzTarget {
  private static final List<String> PARTS =
      List.of(
          "xl/s0.xml",
          "xl/strings.xml",
          "xl/styles.xml",
          "xl/workbook.xml",
          "xl/_rels/workbook.xml.rels");

  @Override
  protected List<byte[]> seeds() throws IOException {
    Books books =
        new Books()
            .sheet(
                "S",
                "visible",
                Books.row("Group|Name|Device|Address|Type")
                    + Books.row("G|<c t='s'><v>0</v></c>|W|<c r='D2' s='1'><v>140</v></c>|INT[2]")
                    + Books.row("|B||<c><f>1</f><v>150.1</v></c>|"),
                "<mergeCells><mergeCell ref='A2:A3'/><mergeCell ref='C2:C3'/></mergeCells>")
            .strings("<si><r><t>A_x0041_</t></r><rPh><t>a</t></rPh></si>")
            .format("0#0,.#\"\"%;0E+00");
    books.save(folder());
    return Stream.of(
            PARTS.stream().map(books.parts::get).collect(Collectors.joining("\0")),
            "No.,信号名,PLC,デバイス,データ型,倍率,範囲,R/W,コメント\n1,I/O,,W1A0.B,ビット,1,0-1,R,\n2,,Belt,DM10000,文字列(8),-,,読,x\n3,予備,Oven,I00101,〃\n,Total\n4,C,Oven,D1,,0.1,-20-80,W",
            "Tag Name,Address,Data Type,Respect Data Type,Scaling,Raw Low,Raw High,Scaled Low,Scaled High,Negate Value\nA.B,D0150,Word,1,Linear,8,4000,-2,25,0",
            "P\nClass\tLabel Name\tData Type\tConstant\tDevice\tEnglish\nVAR\tA\tBit(0..3)\t\tB10\tx\nVAR\tB\tTimer\t\tK4M0\t",
            "A\tBOOL\tBelt:100.00\tx\t\t0\n\tUINT[4]\tBelt:D10020\ty\nC\tNUMBER\t1")
        .map(text -> text.getBytes(StandardCharsets.UTF_8))
        .toList();
  }

  @Override
  protected int mutations() {
    return 600;
  }

  @Override
  protected void check(byte[] input) throws Exception {
    String text = new String(input, StandardCharsets.ISO_8859_1);
    Path file;
    if (text.startsWith("<")) {
      String[] xml = text.split("\0", PARTS.size());
      file =
          Books.zip(
              folder(),
              IntStream.range(0, xml.length)
                  .boxed()
                  .collect(Collectors.toMap(PARTS::get, i -> xml[i])),
              StandardCharsets.ISO_8859_1);
    } else {
      file = Files.write(folder().resolve("list.csv"), input);
    }
    Path config =
        Files.writeString(folder().resolve("gateway.conf"), Configs.withTags("") + Configs.PLCS);
    Problems problems = new Problems();
    TagMap tags = TagMap.EMPTY;
    try {
      tags =
          ListImport.read(
                  ListFile.open(file, null, note -> {}),
                  ConfigOption.scopes(config).get("line1"),
                  "Press",
                  problems)
              .tags();
    } catch (UnreadableException e) {
      problems.error(e);
    }

    FuzzedText.assertForTheUser(problems.errors(), file.toString(), text);
    FuzzedText.assertForTheUser(problems.warnings(), file.toString(), text);
    if (!problems.hasErrors()) {
      StringWriter hocon = new StringWriter();
      HoconWriter.write(tags, Set.of(), hocon);
      assertThat(
              Configs.parse(Configs.withTags(hocon.toString()) + Configs.PLCS)
                  .networks()
                  .get(0)
                  .tags()
                  .tags())
          .containsExactlyInAnyOrderElementsOf(tags.tags());
    }
  }
}
