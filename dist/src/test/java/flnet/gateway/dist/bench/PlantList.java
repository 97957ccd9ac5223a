package flnet.gateway.dist.bench;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/**
 * A generated signal list with Japanese headings, ten filled columns, and a name and a comment of
 * its own in each row.
 */
final class PlantList {
  static final String CONFIGURATION =
      """
      networks.line1 {
        address = 127.0.250.10
        plcs.Press { node = 1, model = mitsubishi-q, devices.D { word-block = 0x10000 } }
      }
      """;

  private static final List<Object> HEADER =
      List.of("No.", "グループ", "信号名", "デバイス", "データ型", "倍率", "単位", "範囲", "読み書き", "コメント");

  private PlantList() {}

  static Path csv(Path folder, int tags) throws IOException {
    String text =
        IntStream.rangeClosed(0, tags)
            .mapToObj(
                number ->
                    row(number).stream()
                        .map(Object::toString)
                        .collect(Collectors.joining(",", "", "\r\n")))
            .collect(Collectors.joining());
    return Files.writeString(folder.resolve("plant.csv"), text, Charset.forName("windows-31j"));
  }

  /** Writes the list with shared strings and with numbers as numbers, as Excel does. */
  static Path workbook(Path folder, int tags) throws IOException {
    Path file = folder.resolve("plant.xlsx");
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file));
        Workbook book = new Workbook(out, "bench", null)) {
      Worksheet sheet = book.newWorksheet("信号");
      for (int number = 0; number <= tags; number++) {
        List<Object> cells = row(number);
        for (int column = 0; column < cells.size(); column++) {
          if (cells.get(column) instanceof Number value) {
            sheet.value(number, column, value);
          } else {
            sheet.value(number, column, (String) cells.get(column));
          }
        }
      }
    }
    return file;
  }

  private static List<Object> row(int number) {
    return number == 0
        ? HEADER
        : List.of(
            number,
            "設備" + number / 1000,
            "信号" + number,
            "D" + 2 * number,
            number % 2 == 0 ? "ワード[符号付き]" : "単精度実数",
            0.1,
            "kN",
            "-20-" + (100 + number % 900),
            number % 10 == 0 ? "R/W" : "R",
            "第" + number + "番の測定値");
  }
}
