package flnet.gateway.app.config;

import flnet.gateway.app.cli.CommandException;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.core.Internal;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The option {@code --config FILE} and its default, for a command's {@code @Mixin} field. */
@Internal
public final class ConfigOption {
  private static final String VARIABLE = "FLNET_GATEWAY_CONFIG";

  /** The Windows launcher sets this property to the file that the service was installed with. */
  private static final String SERVICE_PROPERTY = "flnet.service.config";

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description =
          "The configuration file. Default: the one in "
              + VARIABLE
              + ", or else the installed service's.")
  private @Nullable Path file;

  /** Returns the file. The first call says which it is, unless the command line has named it. */
  public Path file() {
    if (file == null) {
      file = byDefault();
    }
    return file;
  }

  /** Reads the file, or ends the command with every error and exit status 2. */
  public GatewayConfig load() {
    try {
      return ConfigLoader.load(file());
    } catch (InvalidConfigException e) {
      throw CommandException.badInput(e.errors());
    }
  }

  /**
   * Returns the scope for the tags of each network in a file, or ends the command as {@link #load}
   * does.
   */
  public static Map<String, TagScope> scopes(Path file) {
    try {
      return ConfigLoader.scopes(file);
    } catch (InvalidConfigException e) {
      throw CommandException.badInput(e.errors());
    }
  }

  private Path byDefault() {
    String named = System.getenv(VARIABLE);
    if (named != null && !named.isBlank()) {
      return announce(path(named), "from " + VARIABLE);
    }
    Path installed = path(System.getProperty(SERVICE_PROPERTY, usualPlace()));
    if (Files.notExists(installed)) {
      throw CommandException.badInput(
          List.of(
              "Name the configuration with --config FILE or in "
                  + VARIABLE
                  + ", since there is no installed service's at "
                  + installed
                  + ".",
              "See '" + command.qualifiedName() + " --help'."));
    }
    return announce(installed, "of the installed service");
  }

  private Path announce(Path chosen, String source) {
    command.commandLine().getErr().println("Using the configuration " + source + ": " + chosen);
    return chosen;
  }

  private static Path path(String text) {
    try {
      return Path.of(text);
    } catch (InvalidPathException e) {
      throw CommandException.badInput(
          "The default configuration "
              + Problems.quote(text)
              + " is no valid path. Set "
              + VARIABLE
              + " with no quotes, or give --config FILE.");
    }
  }

  private static String usualPlace() {
    String programData = System.getenv("ProgramData");
    return File.separatorChar == '\\' && programData != null
        ? programData + "\\flnet-gateway\\gateway.conf"
        : "/etc/flnet-gateway/gateway.conf";
  }
}
