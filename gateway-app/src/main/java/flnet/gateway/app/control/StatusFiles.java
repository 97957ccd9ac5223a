package flnet.gateway.app.control;

import flnet.gateway.app.cli.CommandException;
import flnet.gateway.core.Internal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;

/**
 * What a running gateway gives for a support file.
 *
 * @param files the metrics and each network's status, by their files' names
 */
@Internal
public record StatusFiles(Map<String, String> files) {
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  /** Asks the gateway of a configuration, and throws {@link CommandException} if none answers. */
  public static Map<String, String> of(Path config) {
    return new ControlClient(config)
        .ask(ControlServer.SUPPORT, StatusFiles.class, PATIENCE)
        .map(StatusFiles::files)
        .orElseThrow(
            () ->
                CommandException.failure(
                    "It is not running, or has not been restarted since an upgrade."));
  }
}
