package flnet.gateway.dist.bench;

import flnet.gateway.dist.Station;
import flnet.gateway.scanner.Encapsulation;
import flnet.gateway.scanner.Hex;
import flnet.gateway.scanner.IoDatagram;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.function.ObjIntConsumer;

/**
 * The five sets of background traffic in table 3 of ODVA's interoperability procedures, on the
 * subnet 192.168.1.0/24.
 */
enum Traffic {
  BASELINE("P15.1", 0.5),
  STEADY_MANAGED("P15.2", 1),
  STEADY_UNMANAGED("P15.3", 1),
  BURST_MANAGED("P15.4", 4),
  BURST_UNMANAGED("P15.5", 4);

  private static final Station OWN = new Station("020000000063", "c0a80163");
  private static final Station SUBNET = new Station(Station.EVERYONE, "c0a801ff");
  private static final String ADAPTER = "c0a8010a";
  private static final int BURST_PERIOD_SECONDS = 5;

  final String procedure;

  /** How far the procedure lets one interval be from the mean, as a multiple of the mean. */
  final double maxJitter;

  Traffic(String procedure, double maxJitter) {
    this.procedure = procedure;
    this.maxJitter = maxJitter;
  }

  /** Returns the frames of so many seconds. */
  List<Station.Timed> frames(int seconds) {
    List<Station.Timed> frames = new ArrayList<>();
    if (this == BASELINE) {
      return frames;
    }
    ObjIntConsumer<String> steady =
        (frame, perSecond) -> {
          for (long i = 0; i < (long) seconds * perSecond; i++) {
            frames.add(new Station.Timed(i * 1_000_000 / perSecond, frame));
          }
        };
    steady.accept(OWN.arpRequest(ADAPTER), 180);
    steady.accept(OWN.arpRequest(OWN.address()), 180);
    String dhcpRequest = "01010600" + "00".repeat(232) + "63825363350103ff";
    steady.accept(
        new Station(OWN.mac(), "00000000")
            .udp(68, new Station(Station.EVERYONE, "ffffffff"), 67, dhcpRequest),
        100);
    steady.accept(OWN.ping(SUBNET, "00".repeat(60)), 100);
    steady.accept(
        OWN.udp(123, new Station("01005e000101", "e0000101"), 123, "25" + "00".repeat(47)), 10);
    steady.accept(
        OWN.udp(
            50000,
            SUBNET,
            Encapsulation.PORT,
            HexFormat.of().formatHex(Encapsulation.listIdentity().toBytes())),
        10);
    if (this == STEADY_UNMANAGED || this == BURST_UNMANAGED) {
      String input = HexFormat.of().formatHex(new IoDatagram(99, 1, 1, Hex.zeros(32)).toBytes());
      steady.accept(
          OWN.udp(IoDatagram.PORT, new Station("01005e400d40", "efc00d40"), IoDatagram.PORT, input),
          1800);
    }
    if (this == BURST_MANAGED || this == BURST_UNMANAGED) {
      for (long second = 1; second < seconds; second += BURST_PERIOD_SECONDS) {
        for (long i = 0; i < 240; i++) {
          frames.add(new Station.Timed(second * 1_000_000 + i * 250, OWN.arpRequest(ADAPTER)));
        }
      }
    }
    frames.sort(Comparator.comparingLong(Station.Timed::atMicros));
    return frames;
  }
}
