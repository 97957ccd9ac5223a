package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
}
