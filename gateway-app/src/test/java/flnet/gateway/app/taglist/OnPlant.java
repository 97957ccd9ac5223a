package flnet.gateway.app.taglist;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.app.Commands;
import flnet.gateway.app.config.ConfigLoader;
import flnet.gateway.app.config.Configs;
import flnet.gateway.app.config.InvalidConfigException;
import flnet.gateway.core.tag.Tag;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/**
 * Imports lists through the command, for a network with the {@link Configs#PLCS} that includes the
 * result.
 */
abstract class OnPlant {
  @TempDir Path folder;
  Path config;
  Path output;

  /** What the last import said. */
  String said;

  @BeforeEach
  void configure() throws IOException {
    config =
        Files.writeString(
            folder.resolve("gateway.conf"),
            Configs.withTags("include \"tags.conf\"") + Configs.PLCS);
    output = folder.resolve("tags.conf");
  }

  Path list(String text) throws IOException {
    return Files.writeString(folder.resolve("list.csv"), text);
  }

  /** Imports a file, and returns the tags of the configuration as {@link #describe} gives them. */
  List<String> imported(Path file, Object... options) throws Exception {
    said = run(file, options).expect(0);
    return tags().stream().map(OnPlant::describe).toList();
  }

  /** Asserts that a file is refused with nothing written, and returns the message. */
  String refused(Path file, Object... options) {
    String message = run(file, options).expect(2);
    assertThat(output).doesNotExist();
    return message;
  }

  List<Tag> tags() throws InvalidConfigException {
    return ConfigLoader.load(config).networks().get(0).tags().tags();
  }

  List<String> warnings() {
    return said.lines().filter(line -> line.contains("warning:")).toList();
  }

  /** Gives a tag as its path, its address on the ring, its type, and its other keys. */
  static String describe(Tag tag) {
    Map<String, Object> keys = TagKeys.of(tag);
    keys.keySet().removeAll(List.of("at", "area", "word", "bit", "node", "word-block", "type"));
    return tag.pathText()
        + ": "
        + tag.withAt("").addressText()
        + " "
        + tag.format().type().key()
        + (keys.isEmpty() ? "" : " " + HoconWriter.value(keys));
  }

  private Commands.Result run(Path file, Object... options) {
    return Commands.run(
        Stream.concat(
                Stream.of("tags", "import", file, "--config", config, "--output", output),
                Stream.of(options))
            .toArray());
  }
}
