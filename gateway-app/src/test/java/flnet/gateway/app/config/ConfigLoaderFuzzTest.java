package flnet.gateway.app.config;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.app.config.text.TextFile;
import flnet.gateway.app.config.text.UnreadableException;
import flnet.gateway.app.taglist.TagLists;
import flnet.gateway.fuzz.FuzzTarget;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;

/** Loads any file as {@code check} does. Its tags must survive being written out. */
class ConfigLoaderFuzzTest extends FuzzTarget {
  private static final String SETTINGS =
      """
      data-dir = "data/line"
      opcua { bind = 127.0.0.1, port = 4841, hostnames = [gw], security = [None], anonymous = viewer }
      web { enabled = true, bind = localhost, port = 8081 }
      networks.a {
        address = 127.0.250.10, node = 9, name = GW, token-watchdog = 20ms, realtime = off
        min-frame-interval = 0.5ms, link-speed = 10Mbps, ack-layout = assumed
        serve = [block-read, start-stop], area2 { start = 0, size = 4096 }
      }
      networks.b { address = 127.0.251.10, mode = monitor }
      """;
  private static final String OUTPUTS =
      Configs.withTags(
          """
          On { area = 1, word = 64, bit = 0, count = 2, writable = true, initial = [yes, no] }
          Set { area = 2, word = 1024, type = int32, writable = true, range = [0, 5000]
            initial = 1200, retain = true, scale = 0.5, offset = 1e-1, word-order = high-first }
          Real { area = 2, word = 1030, type = float64, initial = -2.5e-30 }
          Lot { area = 2, word = 1040, type = string, length = 8, charset = UTF-8, initial = "A\\u0042" }""");
  private static final String INPUTS =
      Configs.withTags(
          """
          金型.温度 { area = 2, word = 21, type = bcd, unit = "℃", description = "荷重①" }
          Recipe { node = 1, byte-block = 0x63, poll = 500ms, writable = true }
          Target { area = 2, word = 20, writable = true, write-via { node = 1, word-block = 14H } }""");
  private static final String TEMPLATES =
      "define { t { area = 2, type = real }, w = 16 }\n"
          + Configs.withTags("\"A.1\" = ${define.t} { word = ${define.w} }\ninclude \"tags\"");

  @BeforeAll
  static void writeIncludedFile() throws IOException {
    Files.writeString(folder().resolve("tags.conf"), "Press.Force { area = 2, word = 30 }");
  }

  @Override
  protected List<byte[]> seeds() {
    return List.of(
        SETTINGS.getBytes(StandardCharsets.UTF_8),
        OUTPUTS.getBytes(StandardCharsets.UTF_8),
        TEMPLATES.getBytes(StandardCharsets.UTF_8),
        (Configs.withTags(
                    "A.at = \"Press:W1A0.B\"\nB { at = \"Oven:D00100\", type = REAL }\nC.at = \"Belt:101.10\"")
                + Configs.PLCS)
            .getBytes(StandardCharsets.UTF_8),
        ("\uFEFF" + INPUTS).getBytes(StandardCharsets.UTF_8),
        INPUTS.replace("\n", "\r\n").getBytes(Charset.forName("windows-31j")),
        INPUTS.getBytes(StandardCharsets.UTF_16LE),
        ("\uFEFF" + Configs.withTags("")).getBytes(Charset.forName("UTF-32BE")));
  }

  @Override
  protected int mutations() {
    return 1000;
  }

  @Override
  protected void check(byte[] input) throws IOException {
    Path file = Files.write(folder().resolve("main.conf"), input);
    String text = textOf(file);
    if (!FuzzedText.staysInItsFolder(text)) {
      return;
    }
    GatewayConfig config;
    try {
      config = ConfigLoader.load(file);
    } catch (InvalidConfigException e) {
      assertThat(e.errors()).isNotEmpty();
      FuzzedText.assertForTheUser(e.errors(), folder().toString(), text);
      return;
    }
    FuzzedText.assertForTheUser(config.warnings(), folder().toString(), text);
    assertThat(config.networks()).isNotEmpty();
    assertThat(config.dataDir()).isAbsolute();
    for (NetworkConfig network : config.networks()) {
      if (!network.tags().tags().isEmpty()) {
        TagLists.assertSurviveExportAndImport(network.tags(), folder());
      }
    }
  }

  /** The text as the loader will see it; empty if the loader will refuse the encoding. */
  private static String textOf(Path file) {
    try {
      return TextFile.read(file);
    } catch (UnreadableException e) {
      return "";
    }
  }
}
