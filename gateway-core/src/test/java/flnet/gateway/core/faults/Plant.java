package flnet.gateway.core.faults;

import flnet.gateway.core.message.OptionalService;
import flnet.gateway.core.ring.LinkTiming;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.ring.VirtualNode;
import flnet.gateway.core.ring.VirtualRing.Sent;
import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.AckLayout.Order;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.Port;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;

/**
 * Draws a ring: its wire, and its nodes' numbers, areas, watchdogs and frame intervals. The first
 * node is always one like ours, and most of the others are not.
 *
 * @param megabits the wire's speed; 0 if frames take no time on it
 * @param responseMillis by node number, the longest that it takes to answer a token
 * @param dialects by node number, for the nodes that are not like ours
 */
record Plant(
    List<NodeSettings> nodes,
    double latencyMillis,
    int megabits,
    Map<Integer, Double> responseMillis,
    AckLayout layout,
    Map<Integer, Dialect> dialects) {

  static Plant draw(long seed, SplittableRandom random) {
    int members = members(seed, random);
    int megabits = new int[] {0, 10, 10, 100}[random.nextInt(4)];
    double usualMillis = members > 32 ? 4 : random.nextDouble(0.5, 4);
    int maxIntervalMicros = members > 32 || random.nextBoolean() ? 100 * random.nextInt(1, 51) : 0;
    AckLayout layout = random.nextBoolean() ? AckLayout.ASSUMED : otherLayout(random);
    int monitors = Math.min(random.nextInt(3), 254 - members);
    int[] numbers = random.ints(1, 255).distinct().limit(members + monitors).toArray();
    List<NodeSettings> nodes = new ArrayList<>();
    Map<Integer, Double> responses = new HashMap<>();
    Map<Integer, Dialect> dialects = new HashMap<>();
    int next1 = 0;
    int next2 = 0;
    for (int i = 0; i < numbers.length; i++) {
      boolean sends = i < members && (i < 2 || random.nextInt(8) > 0);
      boolean unlike = i > 0 && i < members && random.nextInt(members > 32 ? 16 : 3) > 0;
      int size1 = sends ? random.nextInt(1, 3) : 0;
      // The first few need two or three fragments.
      int large = i < 3 && random.nextInt(3) > 0 ? random.nextInt(500, 1100) : 0;
      int size2 = sends ? large + random.nextInt(16) : 0;
      double response =
          unlike && i < 8 && random.nextInt(8) == 0 ? random.nextDouble(10, 120) : usualMillis;
      double turnMillis =
          new LinkTiming(megabits, 0).turnNanos(size1 + size2, maxIntervalMicros, true) / 1e6;
      int spare = members <= 8 && random.nextInt(6) == 0 ? 255 : 50;
      nodes.add(
          NodeSettings.builder(numbers[i])
              .monitor(i >= members)
              .area1(next1, size1)
              .area2(next2, size2)
              .tokenWatchdogMillis(
                  Math.min(255, (int) Math.ceil(turnMillis + response) + random.nextInt(5, spare)))
              .minFrameIntervalMicros(100 * random.nextInt(maxIntervalMicros / 100 + 1))
              .linkMegabits(megabits)
              .ackLayout(unlike || i == 1 || random.nextBoolean() ? layout : null)
              .services(Set.of(OptionalService.BLOCK_WRITE))
              .build());
      responses.put(numbers[i], response);
      if (unlike) {
        dialects.put(numbers[i], new Dialect(random, layout));
      }
      next1 += size1;
      next2 += size2;
    }
    return new Plant(nodes, random.nextDouble(0.01, 0.3), megabits, responses, layout, dialects);
  }

  /** The longest that a round can take: the sum of the members' token watchdogs. */
  long slowestRoundMillis() {
    return nodes.stream()
        .filter(node -> !node.monitor())
        .mapToLong(NodeSettings::tokenWatchdogMillis)
        .sum();
  }

  /** Whether a message goes to its receiver alone. */
  boolean hides(Sent sent, VirtualNode to) {
    if (sent.port() != Port.MESSAGE) {
      return false;
    }
    Dialect dialect = dialects.get(sent.from().number());
    int destination = sent.frame().destination();
    return dialect != null
        && dialect.unicasts
        && destination != Frame.EVERYONE
        && destination != to.number();
  }

  private static AckLayout otherLayout(SplittableRandom random) {
    int flag = 1 << (26 + random.nextInt(30)) % 32;
    return new AckLayout(
        flag,
        random.nextBoolean(),
        random.nextBoolean(),
        Order.values()[random.nextInt(Order.values().length)]);
  }

  /**
   * A tenth of the rings have more than 32 members. The cost of a round grows with the square of
   * the ring, so most of those are near the lower end.
   */
  private static int members(long seed, SplittableRandom random) {
    if (seed % 5000 == 250) {
      return 254;
    }
    if (seed % 10 == 0) {
      return (int) (33 * Math.pow(254.0 / 33, Math.pow(random.nextDouble(), 8)));
    }
    return seed % 20 == 5 ? random.nextInt(9, 33) : 2 + random.nextInt(random.nextInt(2, 8));
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%d nodes, of which %d are unlike ours, %d Mbit/s, %.2f ms on the wire, ACK %s",
        nodes.size(),
        dialects.size(),
        megabits,
        latencyMillis,
        layout);
  }
}
