package flnet.gateway.app.web.route;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import flnet.gateway.app.config.ConfigLoader;
import flnet.gateway.app.config.Configs;
import flnet.gateway.app.config.InvalidConfigException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JapaneseTest {
  /**
   * The sources whose messages the page can show. A path that ends in a slash is a whole package.
   */
  private static final Map<String, String> SOURCES =
      Map.of(
          "../gateway-app/src/main/java/flnet/gateway/app/",
          "pagetags/ web/route/ web/commissioning/ sheet/ taglist/ config/plc/ config/text/ config/TagReader"
              + " config/AddressReader config/TagPlacement config/TagScope config/Overlaps config/NodeIdNames"
              + " config/TypeNames config/WatchReader service/TagReload config/BrokerFiles file/KeyFiles",
          "../gateway-mqtt/src/main/java/flnet/gateway/mqtt/",
          "Attempts link/Diagnosis sparkplug/Sender sparkplug/PrimaryHost",
          "../gateway-ethernet-ip/src/main/java/flnet/gateway/enip/",
          "connection/ session/ wire/ window/ transport/Sockets",
          "../gateway-core/src/main/java/flnet/gateway/core/",
          "NetworkEvent ring/Faults ring/Participation ring/TurnBudget message/Channel message/MessageLayer memory/Outputs"
              + " tag/TagService tag/TagRules tag/codec/ access/WriteRules memory/Reservation transport/RingPriority tag/AlarmRule alarm/ history/"
              + " remoteio/ slave/Diagnosis",
          "../gateway-opcua/src/main/java/flnet/gateway/opcua/",
          "security/Logins security/TrustRules milo/connection/Handshakes");

  /** Matches a comment or a character, or as group 1 the text of a string. */
  private static final Pattern TOKEN =
      Pattern.compile("(?s)/\\*.*?\\*/|//[^\\n]*|'(?:\\\\.|[^'])'|\"((?:\\\\.|[^\"\\\\])*+)\"");

  private static final Pattern FOUR_WORDS = Pattern.compile("[A-Za-z][a-z']*(?: [a-z][a-z']*){3,}");

  @Test
  void everyMessageThatThePageCanShowHasItsPhrase() throws IOException {
    String known =
        Stream.concat(
                Japanese.phrases().stream().map(Phrase::english),
                resource("untranslated.txt").lines())
            .collect(Collectors.joining("\n"))
            .toLowerCase(Locale.ROOT);
    List<String> wordings = new ArrayList<>();
    for (Map.Entry<String, String> module : SOURCES.entrySet()) {
      for (String name : module.getValue().split(" ", -1)) {
        try (Stream<Path> files =
            Files.walk(Path.of(module.getKey(), name.endsWith("/") ? name : name + ".java"))) {
          for (Path file :
              files.filter(path -> path.toString().matches(".*(?<!Command)\\.java")).toList()) {
            TOKEN
                .matcher(Files.readString(file))
                .results()
                .filter(token -> token.group(1) != null)
                .flatMap(
                    token ->
                        FOUR_WORDS.matcher(token.group(1).replaceAll("%[.0-9]*\\w", "|")).results())
                .forEach(words -> wordings.add(words.group()));
          }
        }
      }
    }

    assertThat(wordings)
        .hasSizeGreaterThan(300)
        .filteredOn(words -> !known.contains(words.toLowerCase(Locale.ROOT)))
        .isEmpty();
  }

  @Test
  void everyPhraseKeepsItsValuesAndIsReached() {
    assertThat(Japanese.phrases())
        .allSatisfy(
            phrase -> {
              assertThat(slots(phrase.translation()))
                  .as(phrase.english())
                  .isEqualTo(slots(phrase.english()));
              String english =
                  phrase
                      .english()
                      .replaceAll("\\{(\\d)#?}", "X$1")
                      .replaceAll("\\{\\d\\*}", "spare");
              assertThat(Japanese.of(english).replaceAll("user add|tags import", ""))
                  .as(english)
                  .doesNotContainPattern("(?<![\\w=-])[a-z]+ [a-z]+");
            });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Node 2 is now in STOP, ALARM, error code 7, data not valid | ノード 2 の状態: STOP、ALARM、エラーコード 7、データ無効",
        "Left the ring: no other node answers; check the cable and the other nodes | リングから離脱しました。他ノードの応答がありません。ケーブルと他ノードを確認してください",
        "Node 1 did not answer a word block write; the outcome is unknown | ノード 1 からワードブロックライトの応答がありません。実行されたかどうかは不明です",
        "tag is unknown/A; b. $1: unit \"spare\" is unknown | タグ is unknown/A; b. $1: unit「spare」: 不明な値です",
        "Something that has no phrase; is unknown | Something that has no phrase; is unknown"
      })
  void translatesAWholeMessageAndNoUsersText(String english, String japanese) {
    assertThat(Japanese.of(english)).isEqualTo(japanese);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Slave Valves is not heard on the ring. Check its power, its cable and its node number. The gateway has cleared its outputs. An engineer must start it again with Run.",
        "Slave Valves has 8 inputs and 16 outputs, but is configured with 16 inputs and 8 outputs. The two are swapped: either the configuration has them the wrong way round, or the device has the bytes of its type in the other order.",
        "The gateway has stopped its slaves and cleared their outputs, because this node is not in the ring. Each needs an engineer's Run again, unless it has run = auto.",
        "Slave Valves did not start in time, so the command was taken back. Slave Valves is stopped.",
        "Node 1 is a slave of remote I/O, and takes its orders from area 2 words 1024-1039, which this node sends. A write there can move its outputs. Move this node's areas, or add the slave to remote-io.",
        "The primary host Scada is not online, so changes wait in the buffer. Its STATE message is older than an earlier one. If its clock was set back, restart the gateway.",
        "The broker closes one connection after another. A second gateway may have the same client id. Give each gateway its own mqtt.edge-node, or its own mqtt.client-id.",
        "A host asks for one rebirth after another. Check that no other gateway has the same mqtt.group and mqtt.edge-node, and that the broker drops no message for its size.",
        "The buffer has overflowed, so values were dropped. Raise mqtt.buffer or mqtt.interval.",
        "This machine cannot open a connection. Check its limits on open files and threads.",
        "Cannot use mqtt.password-file, /etc/pw: there is no such file; check the path.",
        "Refused the scanner 10.0.0.7. It is not in ethernet-ip.scanners. Add it there if it may connect.",
        "Refused a connection of 10.0.0.7 with status 0x012B. There is no input assembly 7. Use the numbers that flnet-gateway check lists.",
        "Refused a connection of 10.0.0.7 with status 0x0128. Assembly 100 has 36 bytes, and the scanner asks for 32. Correct the size in the scanner. A word is 2 bytes, and the size includes the 4 bytes of status.",
        "The input of window A is not Good at area 2 word 7. Check the state of node 3.",
        "The input of window A is not Good at area 2 word 7. No node sends that word. Start its node, or leave the word out of the window.",
        "The output of window A does not reach the ring. The gateway gave up its areas, or another node gave it new ones. Correct that, and restart the gateway.",
        "Refused a connection of 10.0.0.7 with status 0x0106. The scanner 10.0.0.8 owns ethernet-ip.windows.A.output already. Give the others an input only connection.",
        "The connection of 10.0.0.7 to window A timed out. Check the scanner, the cable, and that UDP port 2222 is open; or raise its timeout of 40 ms.",
        "Cannot use TCP port 44818 on 10.0.0.1 (Taken). Stop the program that has it, or set another ethernet-ip.address. Trying again every second.",
        "tag A: it lies in the words of ethernet-ip.windows.A.output (area 2 words 1024-1027), which only a scanner sets; move the tag, or make it read-only with no start value",
        "The outputs of ethernet-ip on networks.A changed, which needs a restart; until then it keeps its old tags too",
        "ethernet-ip changed, which needs a restart"
      })
  void translatesTheFaultsOfRemoteIoAndTheFacesAsTheyArePutTogether(String english) {
    assertThat(Japanese.of(english)).doesNotContainPattern("[a-z]+ [a-z]+");
  }

  @Test
  void translatesTheErrorsOfTagsAsTheyArePutTogether() {
    String tags =
        """
        A { area = 2, word = 9000, type = flot, colour = red }
        B { area = 2, word = 0, writable = true, retain = true }
        C { area = 2, word = 1024, type = string, scale = 2 }
        D { at = "Press:W1G0", word = 3 }
        E { at = "Pres:W100" }
        F { at = "Belt:100.1" }
        G { area = 2, word = 1024, initial = 70000 }
        H { node = 1, word-block = 0, bit = 1, writable = true }
        I { area = 2, word = 8191, type = float32, range = 5 }
        """;
    InvalidConfigException failure =
        assertThrows(
            InvalidConfigException.class,
            () -> ConfigLoader.parse(Configs.withTags(tags) + Configs.PLCS, Path.of("a")));

    assertThat(failure.errors())
        .hasSizeGreaterThan(12)
        .allSatisfy(
            error ->
                assertThat(Japanese.of(error))
                    .contains("タグ")
                    .doesNotContainPattern("[a-z]+ [a-z]+"));
  }

  @Test
  void anyJumbleOfPhrasesEndsAndKeepsItsMark() {
    Random random = new Random(1);
    List<Phrase> phrases = Japanese.phrases();
    for (int i = 0; i < 300; i++) {
      String english = "MARK";
      for (int depth = 0; depth < 6; depth++) {
        english +=
            "; "
                + phrases
                    .get(random.nextInt(phrases.size()))
                    .english()
                    .replaceAll("\\{\\d.?}", "a; b. c: \"d\" ");
      }
      assertThat(Japanese.of(english)).contains("MARK");
    }
  }

  private static Set<String> slots(String text) {
    return Pattern.compile("\\{(\\d)")
        .matcher(text)
        .results()
        .map(slot -> slot.group(1))
        .collect(Collectors.toSet());
  }

  private String resource(String name) throws IOException {
    try (InputStream in = getClass().getResourceAsStream(name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
