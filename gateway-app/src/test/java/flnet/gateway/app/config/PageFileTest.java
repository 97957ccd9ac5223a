package flnet.gateway.app.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flnet.gateway.core.tag.Tag;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How a configuration takes in the page's tags. */
class PageFileTest {
  /** This is what the first release with such a file wrote, and must never be changed. */
  private static final String VERSION_ONE =
      """
      # flnet-gateway page tags 1
      # {"atMillis":1798156800000,"user":"me","action":"save","subject":"Press/荷重","tags":1}
      # The gateway's page replaces this file whole. Keep tags that you edit by hand in the configuration.
      Press {
        荷重 { at = "Press:W1A0", type = float32, unit = "kN" }
      }
      """;

  @TempDir Path folder;

  @Test
  void readsFormatVersionOneIntoTheConfigurationsFolders() throws Exception {
    NetworkConfig network =
        load("Press.Running { area = 1, word = 0, bit = 3 }", VERSION_ONE).networks().get(0);

    assertThat(network.tags().tags())
        .extracting(Tag::pathText)
        .containsExactly("Press/Running", "Press/荷重");
    assertThat(network.origins().ofPage())
        .extracting(Tag::addressText)
        .containsExactly("Press:W1A0 = area 2 word 160");
  }

  @Test
  void tagsThatWereCopiedIntoTheConfigurationAreItsOwn() throws Exception {
    GatewayConfig config = load(VERSION_ONE, VERSION_ONE);

    assertThat(config.networks().get(0).origins().ofPage()).isEmpty();
    assertThat(config.warnings())
        .singleElement()
        .asString()
        .contains("has 1 of the page's tags too");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Press.荷重 { area = 2, word = 0 } | line1.conf:5: tag Press/荷重",
        "Press { area = 2, word = 0 } | a folder of this name, or a tag above it",
        "Press.荷重.Inner { area = 2, word = 0 } | a folder of this name, or a tag above it",
        "include \"data/page-tags/line1.conf\" | remove the include that names it"
      })
  void refusesWhatWouldLeaveATagsMeaningOpen(String kept, String error) {
    assertThatThrownBy(() -> load(kept, VERSION_ONE))
        .isInstanceOf(InvalidConfigException.class)
        .hasMessageContaining(error);
  }

  @Test
  void checksThePagesTagsAgainstTheConfigurationsAndWarnsOnlyOnce() throws Exception {
    String overlapping =
        "A { area = 2, word = 0, type = int32 }, B { area = 2, word = 1, type = int32 }\n";

    assertThat(
            load(overlapping + "C { area = 2, word = 161, type = int32 }", VERSION_ONE).warnings())
        .satisfiesExactly(
            first -> assertThat(first).contains("gateway.conf:2", "tag B"),
            second -> assertThat(second).contains("line1.conf:5", "tag C", "Press/荷重"));
    assertThatThrownBy(
            () ->
                load(
                    "A { area = 2, word = 1024, initial = 1 }",
                    "B { area = 2, word = 1024, initial = 2 }"))
        .hasMessageContaining("both have initial, retain or revert-after");
  }

  @Test
  void refusesALaterFormat() {
    assertThatThrownBy(() -> load("", VERSION_ONE.replace("page tags 1", "page tags 12")))
        .hasMessageContaining("a newer flnet-gateway");
  }

  @Test
  void warnsOfTheFileOfARenamedNetwork() throws Exception {
    load("", VERSION_ONE);
    Path config = folder.resolve("gateway.conf");
    Files.writeString(config, Files.readString(config).replace("line1", "line2"));

    assertThat(ConfigLoader.load(config).warnings())
        .singleElement()
        .asString()
        .contains("line1.conf", "no network has this file's name");
  }

  @Test
  void aReloadKeepsThePagesTagsWhenDataDirHasChanged() throws Exception {
    load("", VERSION_ONE);
    Path config =
        Files.writeString(
            folder.resolve("gateway.conf"), "data-dir = other", StandardOpenOption.APPEND);

    assertThat(ConfigLoader.reload(config, folder.resolve("data")).networks().get(0).tags().tags())
        .hasSize(1);
  }

  private GatewayConfig load(String kept, String page) throws IOException, InvalidConfigException {
    Files.writeString(
        Files.createDirectories(folder.resolve("data/page-tags")).resolve("line1.conf"), page);
    return ConfigLoader.load(
        Files.writeString(folder.resolve("gateway.conf"), Configs.withTags(kept) + Configs.PLCS));
  }
}
