package flnet.gateway.app.taglist;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigFactory;
import de.siegmar.fastcsv.reader.CsvReader;
import flnet.gateway.app.config.Configs;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.AlarmRule;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.HistoryRule;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.wire.Area;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RoundTripTest {
  private static final List<String> PIECES =
      List.of(
          "=",
          "+",
          "-",
          "@",
          "＝",
          "'",
          "\"",
          "\"\"\"",
          "\\",
          "C:",
          "\\n",
          "${x}",
          "}",
          "{",
          "#",
          "//",
          ",",
          ";",
          "|",
          ".",
          " ",
          "\u3000",
          "\t",
          "\n",
          "\r",
          "\r\n",
          "\uFEFF",
          "1",
          "007",
          "1,000",
          "true",
          "null",
          "include",
          "area",
          "write-via",
          "荷重①",
          "😀",
          "ー",
          "〃",
          "予備",
          "Spare",
          "_x0041_",
          "_x0041",
          "\u0001",
          "<&",
          "\uFFFE",
          "a");

  @Test
  void exportThenImportLosesNothing() throws IOException {
    for (int seed = 0; seed < 500; seed++) {
      Random random = new Random(seed);
      TagMap tags = new TagMap(IntStream.range(0, 4).mapToObj(i -> tag(i, random)).toList());
      Problems problems = new Problems();

      TagMap imported = TagLists.read(csv(tags).substring(1), "list.csv", problems);

      assertThat(problems.errors()).as("seed %d", seed).isEmpty();
      assertThat(Configs.tags(hocon(imported)).tags()).as("seed %d", seed).isEqualTo(tags.tags());
    }
  }

  @Test
  void exportToAWorkbookThenImportLosesNothing(@TempDir Path folder) throws IOException {
    for (int seed = 0; seed < 100; seed++) {
      Random random = new Random(seed);
      TagMap tags = new TagMap(IntStream.range(0, 20).mapToObj(i -> tag(i, random)).toList());
      Path file = folder.resolve("tags.xlsx");
      try (OutputStream out = Files.newOutputStream(file)) {
        XlsxExport.write(ExportTable.of(tags, false), out);
      }
      Problems problems = new Problems();

      TagMap imported =
          ListImport.read(ListFile.open(file, null, note -> {}), null, "", problems).tags();

      assertThat(problems.errors()).as("seed %d", seed).isEmpty();
      assertThat(imported.tags()).as("seed %d", seed).isEqualTo(tags.tags());
    }
  }

  @Test
  void noTextBecomesAFormulaOrLeavesItsString() throws IOException {
    for (int seed = 0; seed < 500; seed++) {
      String text = text(new Random(seed));
      TagMap tags =
          new TagMap(
              List.of(
                  Tag.builder("=T", new Address.Cyclic(Area.TWO, 0, 0), Format.of(TagType.UINT16))
                      .unit(text)
                      .description(text)
                      .build()));

      assertThat(
              CsvReader.builder().ofCsvRecord(csv(tags)).stream()
                  .flatMap(row -> row.getFields().stream()))
          .as("seed %d", seed)
          .noneMatch(cell -> cell.matches("(?s)\\s*[=+@＝-].*"));
      assertThat(ConfigFactory.parseString(hocon(tags)).root().unwrapped())
          .as("seed %d", seed)
          .isEqualTo(
              Map.of(
                  "=T",
                  Map.of(
                      "area", 2, "word", 0, "type", "uint16", "unit", text, "description", text)));
    }
  }

  @Test
  void marksTheExportAsUtf8ForExcel() throws IOException {
    assertThat(csv(TagMap.EMPTY)).startsWith("\uFEFFname,area,word,").endsWith("\r\n");
  }

  private static Tag tag(int index, Random random) {
    String name = Spelling.trim(text(random).replaceAll("[/\\p{Cc}]", ""));
    List<String> path = List.of(name + index, name.isEmpty() ? "T" : name);
    TagType type = TagType.values()[random.nextInt(TagType.values().length)];
    boolean string = type == TagType.STRING;
    boolean scaled = type.isNumber() && random.nextInt(4) == 0;
    Format format =
        new Format(
            type,
            random.nextInt(3),
            string ? 10 : 0,
            string ? StandardCharsets.UTF_8 : Format.DEFAULT_CHARSET,
            Format.Order.values()[string ? random.nextInt(2) : 0],
            Format.Order.values()[random.nextInt(2)],
            scaled
                ? new Format.Scaling(number(random), random.nextInt(2) * Math.abs(number(random)))
                : null);
    int bit = type == TagType.BOOL ? random.nextInt(8) : 0;
    Address.Space space = Address.Space.values()[random.nextInt(2)];
    long block = random.nextLong(0xFFFF_0000L);
    int kind = random.nextInt(3);
    boolean output = kind == 0;
    Address address =
        kind == 2
            ? new Address.Block(1, space, block, bit, 1 + random.nextInt(2000))
            : new Address.Cyclic(Area.TWO, output ? 1024 + 16 * index : random.nextInt(900), bit);
    boolean writable = (output || type != TagType.BOOL) && random.nextBoolean();
    boolean initial = output && !scaled;
    double low = number(random);
    boolean retain = output && random.nextBoolean();
    return new Tag(
        path,
        address,
        format,
        random.nextBoolean() ? "" : text(random),
        type.isNumber() && !initial ? new Tag.Range(low, low + Math.abs(number(random))) : null,
        text(random),
        writable,
        kind == 1 && writable ? new Address.Block(2, space, block) : null,
        !initial
            ? null
            : format.isArray()
                ? Stream.generate(() -> value(type, random)).limit(format.count()).toList()
                : value(type, random),
        retain,
        "",
        output && !retain && random.nextBoolean()
            ? Duration.ofMillis(50 + random.nextInt(5000))
            : null,
        random.nextBoolean()
            ? new HistoryRule(type.isNumber() ? random.nextInt(2) * Math.abs(number(random)) : 0)
            : null,
        string || format.isArray() || random.nextBoolean() ? null : alarm(type, random));
  }

  private static AlarmRule alarm(TagType type, Random random) {
    double size = Math.abs(number(random));
    Map<AlarmRule.Limit, Double> limits = new EnumMap<>(AlarmRule.Limit.class);
    while (type.isNumber() && (limits.isEmpty() || random.nextBoolean())) {
      int index = random.nextInt(4);
      limits.put(AlarmRule.Limit.values()[index], (index - 1) * size);
    }
    return new AlarmRule(
        type.isNumber() || random.nextBoolean(),
        limits,
        type.isNumber() ? random.nextInt(2) * size / 4 : 0,
        random.nextInt(3) * 1500,
        random.nextInt(2) * 1000,
        random.nextBoolean() ? "" : text(random));
  }

  private static Object value(TagType type, Random random) {
    return switch (type) {
      case BOOL -> random.nextBoolean();
      case STRING -> PIECES.get(random.nextInt(PIECES.size()));
      case UINT64 -> new BigDecimal(Long.toUnsignedString(random.nextLong())).stripTrailingZeros();
      case FLOAT64 -> BigDecimal.valueOf(number(random)).stripTrailingZeros();
      default -> BigDecimal.valueOf(random.nextInt(10_000)).stripTrailingZeros();
    };
  }

  private static double number(Random random) {
    return random.nextBoolean()
        ? (1 + random.nextInt(9999)) / 1000.0
        : random.nextGaussian() * Math.pow(10, random.nextInt(-200, 200));
  }

  private static String text(Random random) {
    return random
        .ints(1 + random.nextInt(4), 0, PIECES.size())
        .mapToObj(PIECES::get)
        .collect(Collectors.joining());
  }

  private static String csv(TagMap tags) throws IOException {
    StringWriter out = new StringWriter();
    CsvExport.write(ExportTable.of(tags, false), out);
    return out.toString();
  }

  private static String hocon(TagMap tags) throws IOException {
    StringWriter out = new StringWriter();
    HoconWriter.write(tags, Set.of(), out);
    return out.toString();
  }
}
