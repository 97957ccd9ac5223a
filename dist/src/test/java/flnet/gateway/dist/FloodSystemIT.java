package flnet.gateway.dist;

import org.junit.jupiter.api.Test;

/** Frames come faster than the ring thread can take them. */
class FloodSystemIT extends OnCable {
  private static final String REAL_TIME = "line1/Self/RealTime";

  @Test
  void theRingThreadGivesUpItsPriorityForAsLongAsTheFloodLasts() throws Exception {
    join(200);
    client.awaitValue(REAL_TIME, true);
    plant.ip("address add " + Noise.ADDRESS + "/24 broadcast + dev switch");

    // The kernel cuts each write into 60 datagrams, which makes sending cheaper than reading.
    String to =
        "UDP-DATAGRAM:192.168.250.255:55000,broadcast,setsockopt-int=17:103:1000,bind="
            + Noise.ADDRESS;
    try (Launched flood =
        plant.start(Launcher.of("timeout", 60, "socat", "-u", "-b", 60_000, "/dev/zero", to))) {
      gateway.awaitLine("runs without its real-time priority");
      client.awaitValue(REAL_TIME, false);
    }

    client.awaitValue(REAL_TIME, true);
    awaitWholeRing();
  }
}
