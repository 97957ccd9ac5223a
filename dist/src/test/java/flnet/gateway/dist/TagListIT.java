package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TagListIT {
  private final Launcher gateway = Launcher.built().with("LC_ALL", "C");

  @TempDir Path folder;

  @Test
  void importsChecksAndExportsJapaneseWhateverTheLocale() throws IOException {
    Path list = folder.resolve("list.csv");
    Files.writeString(
        list, "Name,Area,Word,Type\r\nプレス/荷重①,２,１６,REAL\r\n", Charset.forName("windows-31j"));
    Path config = folder.resolve("gateway.conf");
    Files.writeString(
        config, "networks.a { address = 127.0.250.10, tags { include \"tags.conf\" } }");

    Files.writeString(folder.resolve("tags.conf"), gateway.run("tags", "import", list).orFail());

    assertThat(gateway.run("check", "--config", config).orFail()).contains("OK", "1 tag");
    assertThat(gateway.run("tags", "export", "--config", config).orFail())
        .startsWith("\uFEFFname,")
        .contains("\r\nプレス/荷重①,2,16,,,,,,float32,");
  }

  @Test
  void printsNoTagsFromAListWithAnError() throws IOException {
    Path list = Files.writeString(folder.resolve("list.csv"), "name,area,word\nA,2,0\nB,3,0\n");

    Launched.Result result = gateway.run("tags", "import", list);

    assertThat(result.status()).isEqualTo(2);
    assertThat(result.out()).isEmpty();
    assertThat(result.err()).contains("row 3, column B (area)").hasLineCount(1);
  }

  /**
   * The first workbook is over the limit. The second is under it, and still too large for this
   * heap.
   */
  @ParameterizedTest
  @CsvSource({"300, limit of 256 MiB", "100, share of Java's heap"})
  void refusesAHugeWorkbookUnderASmallHeap(int mebibytes, String message) throws IOException {
    Path book = folder.resolve("huge.xlsx");
    byte[] strings =
        "<si><t>sixteen letters!</t></si>".repeat(1 << 15).getBytes(StandardCharsets.US_ASCII);
    try (ZipOutputStream zip =
        new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(book)))) {
      zip.setLevel(1);
      zip.putNextEntry(new ZipEntry("xl/workbook.xml"));
      zip.putNextEntry(new ZipEntry("xl/_rels/workbook.xml.rels"));
      zip.write(
          "<a><Relationship Type='/sharedStrings' Target='s.xml'/></a>"
              .getBytes(StandardCharsets.US_ASCII));
      zip.putNextEntry(new ZipEntry("xl/s.xml"));
      zip.write("<sst>".getBytes(StandardCharsets.US_ASCII));
      for (int i = 0; i < mebibytes; i++) {
        zip.write(strings);
      }
    }

    Launched.Result result = gateway.with("JAVA_OPTS", "-Xmx48m").run("tags", "import", book);

    assertThat(result.status()).as(result.err()).isEqualTo(2);
    assertThat(result.err()).contains(message).hasLineCount(1);
  }
}
