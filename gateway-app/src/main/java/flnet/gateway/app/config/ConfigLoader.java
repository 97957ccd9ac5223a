package flnet.gateway.app.config;

import java.nio.file.Path;

/** Reads a configuration, and reports all of its errors at once. */
public final class ConfigLoader {
  private ConfigLoader() {}

  /** Reads a file and those that it includes. */
  public static GatewayConfig load(Path file) throws InvalidConfigException {
    throw new UnsupportedOperationException();
  }

  /**
   * Reads text as if it were the content of {@code file}, which need not exist: it names the text
   * in errors, and relative paths start at its folder.
   */
  public static GatewayConfig parse(String text, Path file) throws InvalidConfigException {
    throw new UnsupportedOperationException();
  }
}
