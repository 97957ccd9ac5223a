package flnet.gateway.dist.bench;

import flnet.gateway.dist.Launcher;
import flnet.gateway.dist.Namespace;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What lies between the gateway and its peers: a veth pair for the ring and one for a scanner if
 * dist/bench/run has given this process a network namespace of its own, and otherwise loopback.
 */
final class Cable {
  /** The peers' namespace, which is removed when this process ends. Null on loopback. */
  private static final @Nullable Namespace PLANT =
      Boolean.getBoolean("bench.isolated") ? plugIn() : null;

  private Cable() {}

  static String description() {
    return PLANT == null ? "on loopback" : "across a veth pair";
  }

  static String gatewayAddress() {
    return PLANT == null ? "127.0.250.1" : "192.168.250.1";
  }

  static String adapterAddress() {
    return PLANT == null ? "127.0.251.10" : "192.168.1.10";
  }

  static String scannerAddress() {
    return PLANT == null ? "127.0.251.20" : "192.168.1.20";
  }

  /** Returns whether the scanner has a cable, on which frames can be replayed. */
  static boolean takesFrames() {
    return PLANT != null;
  }

  /** Sends a capture's frames to the adapter at their times, and returns when all are sent. */
  static void replay(Path capture) {
    Launcher.of(
            "ip",
            "netns",
            "exec",
            PLANT.name,
            "tcpreplay",
            "--intf1=scanner",
            "--timer=nano",
            capture)
        .run()
        .orFail();
  }

  /** What tells the peers' program where its end is. */
  static List<String> peerArguments() {
    return PLANT == null ? List.of() : List.of("/run/netns/" + PLANT.name);
  }

  private static Namespace plugIn() {
    Namespace plant = new Namespace();
    String commands =
        """
        link set lo up
        link add name ring type veth peer name cable netns %1$s
        address add 192.168.250.1/24 broadcast + dev ring
        link set ring up
        link add name adapter type veth peer name scanner netns %1$s
        address add 192.168.1.10/24 broadcast + dev adapter
        link set adapter up
        """;
    Launcher.of("ip", "-batch", "-").runWithInput(commands.formatted(plant.name)).orFail();
    plant.ip("address add 192.168.250.2/24 broadcast + dev cable\nlink set cable up");
    plant.ip("address add 192.168.1.20/24 broadcast + dev scanner\nlink set scanner up");
    return plant;
  }
}
