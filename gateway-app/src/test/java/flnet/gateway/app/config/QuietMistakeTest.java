package flnet.gateway.app.config;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.tag.Tag;
import flnet.gateway.opcua.OpcUaSettings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is allowed, or once was, and reads as something that its writer did not mean. */
class QuietMistakeTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "float32, word = 10 | float32, word = 11 | true",
        "float32, word = 11 | float32, word = 10 | true",
        "int32, word = 10 | uint16, word = 11 | true",
        "float64, word = 10 | int32, word = 12 | true",
        "float32, word = 10, count = 4 | float32, word = 13 | true",
        "uint16, word = 10, count = 4 | uint32, word = 13 | true",
        "float32, word = 10 | float32, word = 12 | false",
        "float32, word = 10 | uint32, word = 10 | false",
        "uint32, word = 10 | uint16, word = 10 | false",
        "float32, word = 10, count = 4 | float32, word = 12 | false",
        "uint16, word = 10, count = 8 | float32, word = 11 | false",
        "uint32, word = 10 | bool, word = 11, bit = 2 | false"
      })
  void warnsOfNumbersThatPartlyOverlap(String one, String other, boolean warns) {
    String tags =
        "A { area = 2, type = %s }\nB { area = 2, type = %s }\nElsewhere { area = 1, word = 11 }"
            .formatted(one, other);

    assertThat(warnings(tags))
        .hasSize(warns ? 1 : 0)
        .allMatch(warning -> warning.contains("partly overlaps"));
  }

  @Test
  void givesBothFormsOfMessageTagsThatOverlapInOneNode() {
    assertThat(
            warnings(
                "A { at = \"Press:D10\", type = float32 }\nB { at = \"Press:D11\" }\nC { node = 2, word-block = 0x1000B }"))
        .singleElement()
        .asString()
        .startsWith(
            "test.conf:3: warning: tag B (Press:D11 = node 1 word-block 0x0001000B): it partly overlaps A (Press:D10 = node 1 word-block 0x0001000A)");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "No.1 | No/1 | true",
        "No.1 Motor | No/1 Motor | true",
        "Press.Ver.２ | Press/Ver/２ | true",
        "Pump No.A | Pump No/A | true",
        "\"No.1\" | No.1 | false",
        "No.\"1\" | No/1 | false",
        "Press.Force | Press/Force | false"
      })
  void makesAFolderAtADotAndWarnsIfItLooksLikeText(String key, String path, boolean warns) {
    String tags = key + " { area = 2, word = 0 }";

    assertThat(Configs.tags(tags).tags()).extracting(Tag::pathText).containsExactly(path);
    assertThat(warnings(tags))
        .hasSize(warns ? 1 : 0)
        .allMatch(warning -> warning.contains("makes the folder"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "opcua.security += None",
        "opcua { security += None, security += Basic256Sha256 }",
        "opcua.security = ${?opcua.security} [None]",
        "opcua.security = [None]\nopcua.security = null\nopcua.security += None",
        "define.open { security += None }\nopcua = ${define.open}"
      })
  void addsToTheDefaultPolicies(String text) {
    assertThat(Configs.parse(Configs.withTags("") + text).opcua().security())
        .extracting(OpcUaSettings.Policy::key)
        .containsExactly("Basic256Sha256", "Aes128_Sha256_RsaOaep", "Aes256_Sha256_RsaPss", "None");
  }

  @Test
  void addsToTheDefaultModeAndToAListThatIsSet() {
    OpcUaSettings opcua =
        Configs.parse(
                Configs.withTags("")
                    + "opcua { modes += Sign, security = [Basic256Sha256], security += None }")
            .opcua();

    assertThat(opcua.modes())
        .extracting(OpcUaSettings.Mode::key)
        .containsExactly("SignAndEncrypt", "Sign");
    assertThat(opcua.security())
        .extracting(OpcUaSettings.Policy::key)
        .containsExactly("Basic256Sha256", "None");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "\uFEFF\r\n", "# The tags\n", "{}"})
  void warnsOfAnEmptyInclude(String text) throws Exception {
    Files.writeString(folder.resolve("tags.conf"), text);

    assertThat(
            ConfigLoader.parse(
                    Configs.withTags("include \"tags.conf\""), folder.resolve("gateway.conf"))
                .warnings())
        .singleElement()
        .asString()
        .contains("gateway.conf:2: warning:", "tags.conf is empty", "--output");
  }

  private static List<String> warnings(String tags) {
    return Configs.parse(Configs.withTags(tags) + Configs.PLCS).warnings();
  }
}
