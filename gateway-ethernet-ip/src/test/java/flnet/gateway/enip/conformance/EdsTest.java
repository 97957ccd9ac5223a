package flnet.gateway.enip.conformance;

import static flnet.gateway.enip.bench.Cell.inputOnly;
import static flnet.gateway.enip.bench.Link.FIRST_OUTPUT;
import static flnet.gateway.enip.bench.Link.assertFlow;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.slave.Region;
import flnet.gateway.core.wire.Area;
import flnet.gateway.enip.Eds;
import flnet.gateway.enip.bench.Cell;
import flnet.gateway.enip.bench.Link;
import flnet.gateway.enip.bench.OnBench;
import flnet.gateway.enip.settings.AdapterSettings;
import flnet.gateway.enip.settings.Identity;
import flnet.gateway.enip.settings.Window;
import flnet.gateway.scanner.Cip;
import flnet.gateway.scanner.Hex;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** PUB00095, P6 and P12.9: the EDS file, read as a scanner's software would read it. */
class EdsTest extends OnBench {
  private static final LocalDateTime CREATED = LocalDateTime.of(2024, 3, 9, 7, 5, 1);
  private final String text = Eds.of(Cell.settings(), CREATED);

  @Test
  @DisplayName("P6.1.2 has a section on capacity")
  void capacity() {
    assertThat(section("Capacity"))
        .containsOnly(
            Map.entry("MaxMsgConnections", List.of("32")),
            Map.entry("MaxIOProduceConsume", List.of("64")),
            Map.entry("TSpec1", List.of("TxRx", "496", "6400")));
  }

  @Test
  @DisplayName("P6.1.4 has a connection for each window and kind")
  void connections() {
    Map<String, List<String>> entries = section("Connection Manager");
    assertThat(entries.keySet())
        .containsExactly("Connection1", "Connection2", "Connection3", "Connection4", "Connection5");
    assertThat(entries.values())
        .allMatch(fields -> fields.size() == 15)
        .extracting(fields -> String.join("|", fields.subList(0, 13)) + "|" + fields.get(14))
        .containsExactly(
            "0x04010002|0x66640405|Param1|4|Assem150|Param1|12|Assem100|||||press exclusive owner|20 04 24 C5 2C 96 2C 64",
            "0x02010002|0x66640305|Param1|0||Param1|12|Assem100|||||press input only|20 04 24 C5 2C C6 2C 64",
            "0x01010002|0x66640305|Param1|0||Param1|12|Assem100|||||press listen only|20 04 24 C5 2C C7 2C 64",
            "0x02010002|0x66640305|Param1|0||Param1|496|Assem131|||||oven input only|20 04 24 C5 2C C6 2C 83",
            "0x01010002|0x66640305|Param1|0||Param1|496|Assem131|||||oven listen only|20 04 24 C5 2C C7 2C 83");
  }

  @ParameterizedTest(
      name = "P12.9 opens every connection of the file with its key and sizes, at its {0} RPI")
  @CsvSource({"least, 9", "greatest, 10", "default, 11"})
  void opensAsDescribed(String which, int field) {
    int micros = Integer.parseInt(section("Params").get("Param1").get(field));
    String key =
        Cip.key(
            device("VendCode"),
            device("ProdType"),
            device("ProdCode"),
            device("MajRev"),
            device("MinRev"));
    List<Link> links = new ArrayList<>();
    for (List<String> fields : section("Connection Manager").values()) {
      // Bits 10-8 of the second mask are 4 for a run header.
      int headerBytes = (Integer.decode(fields.get(1)) >> 8 & 7) == 4 ? 4 : 0;
      links.add(
          scanner.keep(
              inputOnly()
                  .key(key)
                  .path(fields.get(14))
                  .intervalsMicros(micros, micros)
                  .sizes(
                      2 + headerBytes + Integer.parseInt(fields.get(3)),
                      2 + Integer.parseInt(fields.get(6)))));
    }
    assertThat(links).hasSize(5);
    assertFlow(10 * micros / 1000, links.toArray(Link[]::new));
    assertThat(bench.nextTurn()).isEqualTo(FIRST_OUTPUT);
  }

  @Test
  void eachAssemblyHasThePathAndSizeOfItsData() {
    assertThat(section("Assembly"))
        .containsOnlyKeys("Assem100", "Assem150", "Assem131")
        .allSatisfy(
            (name, fields) -> {
              int sizeBytes =
                  Hex.size(scanner.request(Cip.request(0x0E, fields.get(1), "")).value());
              assertThat(fields.subList(2, fields.size()))
                  .containsExactly(
                      String.valueOf(sizeBytes),
                      "0x0000",
                      "",
                      "",
                      String.valueOf(8 * sizeBytes),
                      "");
            });
  }

  @Test
  void hasItsDateItsClassAndAWholeParameter() {
    assertThat(section("File"))
        .containsEntry("CreateDate", List.of("03-09-2024"))
        .containsEntry("CreateTime", List.of("07:05:01"));
    assertThat(section("Device")).containsEntry("ProdName", List.of("Gateway"));
    assertThat(section("Device Classification")).containsEntry("Class1", List.of("EtherNetIP"));
    assertThat(section("Params").get("Param1")).hasSize(21);
  }

  @Test
  void staysAsciiWithTheLineEndsOfWindowsWhateverTheNames() {
    Window window = new Window("プレス", 7, "line1", new Region(Area.ONE, 0, 1), null);
    String eds =
        Eds.of(
            new AdapterSettings(
                Cell.ADAPTER, new Identity(1, 1, "a\"b\\c 100%", 1), Set.of(), List.of(window)),
            CREATED);
    assertThat(eds.replace("\r\n", ""))
        .matches("[ -~]*")
        .contains("\"Window 7 input only\"", "ProdName = \"a\\\"b\\\\c 100%\";");
  }

  private int device(String key) {
    return Integer.parseInt(section("Device").get(key).get(0));
  }

  /**
   * Returns the fields of each entry, without their quotes. No text in this file has a comma or a
   * semicolon.
   */
  private Map<String, List<String>> section(String name) {
    Matcher body = Pattern.compile("\\[" + name + "]([^\\[]*)").matcher(text);
    assertThat(body.find()).as(name).isTrue();
    assertThat(body.group(1).strip()).endsWith(";");
    Map<String, List<String>> entries = new LinkedHashMap<>();
    for (Matcher entry = Pattern.compile("(\\w+) =([^;]*);").matcher(body.group(1));
        entry.find(); ) {
      entries.put(
          entry.group(1),
          Stream.of(entry.group(2).split(",", -1))
              .map(field -> field.strip().replace("\"", ""))
              .toList());
    }
    return entries;
  }
}
