package flnet.gateway.app.config;

import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import flnet.gateway.core.tag.TagMap;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;

/** Short ways to a configuration, for tests. */
public final class Configs {
  private static final Path FILE = Path.of("test.conf");

  private Configs() {}

  /** A file in the folder {@code shared} beside the checkout. Without it the test is skipped. */
  public static Path sample(String name) {
    Path file = Path.of("../../shared/samples", name);
    assumeTrue(Files.exists(file), "There is no " + file);
    return file;
  }

  /** Node 10, which sends 4 words from 64 and 64 from 1024. The tags start on line 2. */
  public static String withTags(String tags) {
    return "networks.line1 { address = 127.0.250.10, area1 { start = 64, size = 4 }, "
        + "area2 { start = 1024, size = 64 }, tags {\n"
        + tags
        + "\n}}\n";
  }

  /**
   * A Mitsubishi, an Omron and a Yokogawa PLC, as the block {@code plcs} of the network of {@link
   * #withTags}.
   */
  public static final String PLCS =
      """
      networks.line1.plcs {
        Press { node = 1, model = mitsubishi-q, devices {
          B { area = 1, word = 0 }, W { area = 2, word = 0, first = 0x100 }, D { word-block = 0x00010000 } } }
        Belt { node = 2, model = omron-cj, devices {
          CIO { area = 1, word = 32, first = 100 }, D { area = 2, word = 512, first = 10000 } } }
        Oven { node = 3, model = yokogawa-fa-m3, devices { L { area = 1, word = 0 }, W { area = 2, word = 0 } } }
      }
      """;

  public static GatewayConfig parse(String text) {
    try {
      return ConfigLoader.parse(text, FILE);
    } catch (InvalidConfigException e) {
      throw new AssertionError(e.getMessage() + "\nin\n" + text, e);
    }
  }

  public static TagMap tags(String tags) {
    return parse(withTags(tags)).networks().get(0).tags();
  }

  static List<String> errors(String text) {
    return errors(() -> ConfigLoader.parse(text, FILE));
  }

  static List<String> errors(Path file) {
    return errors(() -> ConfigLoader.load(file));
  }

  private static List<String> errors(Callable<GatewayConfig> load) {
    InvalidConfigException failure = catchThrowableOfType(InvalidConfigException.class, load::call);
    return failure == null ? List.of() : failure.errors();
  }
}
