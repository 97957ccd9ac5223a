package flnet.gateway.app.control;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import flnet.gateway.app.cli.CommandException;
import flnet.gateway.app.config.ConfigFiles;
import flnet.gateway.app.file.FilePaths;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/**
 * Asks the gateway that runs from a configuration. Its methods throw {@link CommandException} with
 * status 1 if they get no answer.
 */
final class ControlClient {
  private static final int CONNECT_MILLIS = 5000;
  private static final int MAX_ANSWER_BYTES = 16 << 20;

  private final ConfigFiles files;

  ControlClient(Path config) {
    files = ConfigFiles.withoutTags(config);
  }

  /**
   * Sends a command, and waits at most this long for its answer. Returns empty if no gateway is
   * running.
   */
  <T> Optional<T> ask(String command, Class<T> kind, Duration patience) {
    Door door = door().orElse(null);
    if (door == null) {
      return Optional.empty();
    }
    try (Socket socket = new Socket(Proxy.NO_PROXY)) {
      socket.connect(
          new InetSocketAddress(InetAddress.getLoopbackAddress(), door.port()), CONNECT_MILLIS);
      checkIsOurs(door);
      socket.setSoTimeout((int) patience.toMillis());
      socket
          .getOutputStream()
          .write((door.secret() + " " + command + "\n").getBytes(StandardCharsets.US_ASCII));
      return Optional.ofNullable(
          new Gson()
              .fromJson(
                  new String(
                      socket.getInputStream().readNBytes(MAX_ANSWER_BYTES), StandardCharsets.UTF_8),
                  kind));
    } catch (SocketTimeoutException e) {
      throw CommandException.failure(
          "The gateway, process "
              + door.process()
              + ", has not answered in "
              + patience.toSeconds()
              + " s. "
              + (command.equals(ControlServer.RELOAD) ? "It may still reload. " : "")
              + "See "
              + log()
              + ".");
    } catch (IOException | JsonParseException e) {
      // A gateway that was killed leaves its file behind, and another program may have its port
      // now.
      return Optional.empty();
    }
  }

  /**
   * Returns the failure for a gateway that is not running. Errors of the configuration may be why
   * it was not found.
   */
  CommandException notRunning() {
    if (!files.dataDirKnown()) {
      return CommandException.badInput(files.errors());
    }
    return CommandException.failure(
        "The gateway is not running, or is still starting: none answers for the data folder "
            + files.dataDir()
            + ". Start it, or see why it stopped in "
            + log()
            + ".");
  }

  private Optional<Door> door() {
    try {
      return Door.read(files.dataDir());
    } catch (IOException e) {
      throw CommandException.failure(
          e.getCause() instanceof AccessDeniedException
              ? "Only those who may read the data folder "
                  + files.dataDir()
                  + " may ask the gateway. Run this command with sudo, or as an administrator."
              : String.valueOf(e.getMessage()));
    }
  }

  private void checkIsOurs(Door door) {
    if (door.version() != Door.VERSION) {
      throw CommandException.failure(
          "The running gateway is of another version than this command. Use its own flnet-gateway, or restart it.");
    }
    // Two files in one folder share the default data folder, and only one of them is running.
    if (new File(door.config()).exists()
        && !FilePaths.isSame(Path.of(door.config()), files.main())) {
      throw CommandException.failure(
          "The gateway with the data folder "
              + files.dataDir()
              + " runs from "
              + door.config()
              + ", not from "
              + files.main()
              + ". Give that file with --config.");
    }
  }

  private Path log() {
    return files.dataDir().resolve("logs").resolve("gateway.log");
  }
}
