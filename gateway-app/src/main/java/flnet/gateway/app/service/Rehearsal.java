package flnet.gateway.app.service;

import flnet.gateway.app.Main;
import flnet.gateway.app.cli.StopSignal;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.transport.Network;
import flnet.gateway.core.transport.NetworkSettings;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A gateway that starts and stops at once, so that {@link PrepareCommand} learns which classes a
 * start needs. It joins no ring, and opens sockets on loopback only.
 */
final class Rehearsal {
  private static final String CONFIGURATION =
      """
      networks.rehearsal {
        address = 127.0.249.1
        mode = monitor
        realtime = false
        token-watchdog = 50ms
        tags.Press {
          Running { area = 1, word = 0, bit = 3, description = "In RUN" }
          Force { area = 2, word = 16, type = float32, unit = kN }
        }
      }
      opcua { bind = 127.0.0.1, port = %d, anonymous = none }
      web { bind = 127.0.0.1, port = %d }
      """;

  private Rehearsal() {}

  /** The one argument is an empty folder for the configuration and the data. */
  public static void main(String[] args) throws IOException {
    Path config = Path.of(args[0], "gateway.conf");
    InetAddress loopback = InetAddress.getLoopbackAddress();
    try (ServerSocket opcua = new ServerSocket(0, 1, loopback);
        ServerSocket web = new ServerSocket(0, 1, loopback)) {
      Files.writeString(config, CONFIGURATION.formatted(opcua.getLocalPort(), web.getLocalPort()));
    }
    rehearseRingProcess();
    // With a stop waiting, a gateway opens its servers and then closes, before it touches any ring.
    StopSignal.install().requestWithNoDeadline();
    Main.main(new String[] {"run", "--config", config.toString()});
  }

  /**
   * Loads the classes of a ring process, which uses the same archive. The node is closed within the
   * 3 s for which it only listens, so it sends nothing.
   */
  private static void rehearseRingProcess() throws IOException {
    Inet4Address address = (Inet4Address) InetAddress.getByName("127.0.249.1");
    try (Network network =
        new Network(new NetworkSettings("rehearsal", address, NodeSettings.builder(1).build()))) {
      network.start();
    } catch (IOException portInUse) {
      // The classes are loaded all the same, since the warm-up runs before the ports are opened.
    }
  }
}
