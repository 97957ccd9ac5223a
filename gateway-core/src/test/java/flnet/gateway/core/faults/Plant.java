package flnet.gateway.core.faults;

import flnet.gateway.core.message.OptionalService;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.CyclicSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SplittableRandom;

/** Draws the nodes of a ring: their numbers, areas, watchdogs, frame intervals and ACK layouts. */
record Plant(
    List<NodeSettings> nodes, double latencyMillis, double responseMillis, AckLayout layout) {
  private static final AckLayout OTHER_LAYOUT =
      new AckLayout(0x0400_0000, false, false, AckLayout.Order.SPARE_STATUS_CODE);

  static Plant draw(long seed, SplittableRandom random) {
    int members = members(seed, random);
    double latencyMillis = random.nextDouble(0.01, 0.3);
    double responseMillis = members > 32 ? 4 : random.nextDouble(0.5, 4);
    int maxIntervalMicros = members > 32 || random.nextBoolean() ? 100 * random.nextInt(1, 51) : 0;
    AckLayout layout = random.nextInt(4) == 0 ? OTHER_LAYOUT : AckLayout.ASSUMED;
    int monitors = Math.min(random.nextInt(3), 254 - members);
    int[] numbers = random.ints(1, 255).distinct().limit(members + monitors).toArray();
    List<NodeSettings> nodes = new ArrayList<>();
    int next1 = 0;
    int next2 = 0;
    for (int i = 0; i < numbers.length; i++) {
      boolean sends = i < members && (i == 0 || random.nextInt(8) > 0);
      int size1 = sends ? random.nextInt(1, 3) : 0;
      // The first few need two or three fragments.
      int large = i < 3 && random.nextInt(3) > 0 ? random.nextInt(500, 1100) : 0;
      int size2 = sends ? large + random.nextInt(16) : 0;
      int frames = 2 + CyclicSet.fragmentCount(2 * (size1 + size2));
      int turnMillis = (int) Math.ceil(frames * maxIntervalMicros / 1000.0 + responseMillis);
      int spare = members <= 8 && random.nextInt(6) == 0 ? 255 : 50;
      nodes.add(
          NodeSettings.builder(numbers[i])
              .monitor(i >= members)
              .area1(next1, size1)
              .area2(next2, size2)
              .tokenWatchdogMillis(Math.min(255, turnMillis + random.nextInt(5, spare)))
              .minFrameIntervalMicros(100 * random.nextInt(maxIntervalMicros / 100 + 1))
              .ackLayout(i == 0 || random.nextBoolean() ? layout : null)
              .services(Set.of(OptionalService.BLOCK_WRITE))
              .build());
      next1 += size1;
      next2 += size2;
    }
    return new Plant(nodes, latencyMillis, responseMillis, layout);
  }

  /** The longest that a round can take: the sum of the members' token watchdogs. */
  long slowestRoundMillis() {
    return nodes.stream()
        .filter(node -> !node.monitor())
        .mapToLong(NodeSettings::tokenWatchdogMillis)
        .sum();
  }

  /** The cost of a round grows with the square of the ring, so the large ones are rationed. */
  private static int members(long seed, SplittableRandom random) {
    if (seed % 5000 == 254) {
      return 254;
    }
    if (seed % 1000 == 100) {
      return random.nextInt(33, 254);
    }
    return seed % 20 == 0 ? random.nextInt(9, 33) : 2 + random.nextInt(random.nextInt(2, 8));
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%d nodes, %.2f ms on the wire, up to %.1f ms to respond, ACK %s",
        nodes.size(),
        latencyMillis,
        responseMillis,
        layout);
  }
}
