package flnet.gateway.app.config.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextFileTest {
  private static final String TEXT = "name,unit\r\nプレス/荷重①,℃\r\n";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsUnicodeWithOrWithoutAMark(Charset charset) throws IOException {
    assertThat(read(TEXT.getBytes(charset))).isEqualTo(TEXT);
    assertThat(read(("\uFEFF" + TEXT).getBytes(charset))).isEqualTo(TEXT);
  }

  @ParameterizedTest
  @ValueSource(strings = {TEXT, "name\nｳﾝﾃﾝﾁｭｳ\n", "name\n表示\n"})
  void readsCodePage932(String text) throws IOException {
    assertThat(read((text + "\u001a").getBytes(Charset.forName("windows-31j")))).isEqualTo(text);
  }

  @ParameterizedTest
  @CsvSource({"25 °C,windows-1252", "Größe,windows-1252", "運転中です,EUC-JP"})
  void doesNotGuessAnotherCodePage(String line, Charset charset) {
    assertThatThrownBy(() -> read(("name\n" + line + "\n").getBytes(charset)))
        .hasMessageContaining("save the file as UTF-8")
        .isInstanceOfSatisfying(
            UnreadableException.class, e -> assertThat(e.place().line()).isEqualTo(2));
  }

  @Test
  void namesAWorkbook() {
    assertThatThrownBy(() -> read(new byte[] {'P', 'K', 3, 4, 20, 0}))
        .hasMessageContaining("CSV UTF-8");
  }

  @Test
  void refusesAFilePastTheLimit() throws IOException {
    Path file = folder.resolve("large");
    try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
      sparse.setLength(TextFile.MAX_BYTES + 1L);
    }

    assertThatThrownBy(() -> TextFile.read(file)).hasMessageContaining("64 MiB");
  }

  private String read(byte[] bytes) throws IOException {
    return TextFile.read(Files.write(folder.resolve("file"), bytes));
  }
}
