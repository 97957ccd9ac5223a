package flnet.gateway.app.config;

import flnet.gateway.app.cli.CommandException;
import flnet.gateway.core.Internal;
import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The option {@code --config FILE}, for a command's {@code @Mixin} field. */
@Internal
public final class ConfigOption {
  @Option(
      names = "--config",
      paramLabel = "FILE",
      required = true,
      description = "The configuration file.")
  private Path file;

  public Path file() {
    return file;
  }

  /** Reads the file, or ends the command with every error and exit status 2. */
  public GatewayConfig load() {
    try {
      return ConfigLoader.load(file);
    } catch (InvalidConfigException e) {
      throw CommandException.badInput(String.join(System.lineSeparator(), e.errors()));
    }
  }
}
