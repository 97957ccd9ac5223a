package flnet.gateway.app.taglist;

import flnet.gateway.app.config.FuzzedText;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.TextFile;
import flnet.gateway.app.config.text.UnreadableException;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.fuzz.FuzzTarget;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Imports any file as {@code tags import} does. Its tags must survive being written out. */
class CsvImportFuzzTest extends FuzzTarget {
  private static final String COMMAS =
      """
      name,area,word,bit,type,count,scale,offset,range,writable,initial,retain
      Press/Force,2,16,,REAL,,0.5,1e-3,"[0, 5000]",yes,12.5,no
      Press/Lamps,1,0x10,3,bool,2,,,,true,"true, false",true
      # A note
      Total,2,"1,024",,uint64,,,,1~9,on,7,
      """;
  private static final String TEXTS =
      """
      name,area,word,type,length,count,charset,byte-order,writable,initial,description
      品番,2,22,string,8,2,UTF-8,high-first,1,"[""a"", ""b\\n""]",'=荷重①
      Lot,2,40,string,4,,sjis,,1,AB,"two
      lines"
      """;
  private static final String SEMICOLONS =
      """
      Line 1\r
      Name;Node;Word Block;byte_block;Poll;Type;Scale;Word-Order;Unit;Remarks\r
      Recipe;1;16#04000063;;0,5s;dint;0,1;high-first;°C;x\r
      Code;2;;1FH;500;bcd;;;;\r
      """;
  private static final String TABS =
      """
      name\tarea\tword\twritable\twrite-via\twrite-via.node\twrite-via.word-block
      Target\t2\t20\t○\t{ node = 1, word-block = 5 }\t\t
      金型/温度\t２\t21\tはい\t\t3\t0x17
      """;

  @Override
  protected List<byte[]> seeds() {
    return List.of(
        COMMAS.getBytes(StandardCharsets.UTF_8),
        ("\uFEFF" + TEXTS).getBytes(StandardCharsets.UTF_8),
        SEMICOLONS.getBytes(StandardCharsets.UTF_8),
        TABS.getBytes(StandardCharsets.UTF_8),
        TABS.getBytes(StandardCharsets.UTF_16),
        TEXTS.getBytes(Charset.forName("windows-31j")),
        // Jazzer is slow to try inputs that are longer than its longest seed.
        (String.join(",", Columns.KNOWN) + "\nA/B,2,1" + ",".repeat(600))
            .getBytes(StandardCharsets.UTF_8),
        "| name | area | word |\n| A | 1 | 2 |\n".getBytes(StandardCharsets.UTF_8));
  }

  @Override
  protected int mutations() {
    return 1000;
  }

  @Override
  protected void check(byte[] input) throws IOException {
    Path file = Files.write(folder().resolve("tags.csv"), input);
    Problems problems = new Problems();
    TagMap tags = TagMap.EMPTY;
    String text = "";
    try {
      text = TextFile.read(file);
      // A cell with a list of texts is read as HOCON.
      if (FuzzedText.staysInItsFolder(text)) {
        tags = TagLists.read(text, file.toString(), problems);
      }
    } catch (UnreadableException e) {
      problems.error(e);
    }
    FuzzedText.assertForTheUser(problems.errors(), file.toString(), text);
    FuzzedText.assertForTheUser(problems.warnings(), file.toString(), text);
    if (!tags.tags().isEmpty()) {
      TagLists.assertSurviveExportAndImport(tags, folder());
    }
  }
}
