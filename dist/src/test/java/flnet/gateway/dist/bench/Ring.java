package flnet.gateway.dist.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;

/** The gateway's peers: the process of dist/bench/ring.c, which describes the commands. */
final class Ring implements AutoCloseable {
  /**
   * One responder's answers to the token. A missed one counts as the token watchdog time.
   *
   * @param dropped how often it missed three in a row, for which a real ring drops a node
   * @param stallMicros the longest that the machine itself stood still during the worst answer;
   *     negative if that was not watched
   */
  record Responses(
      int rounds,
      int missed,
      int dropped,
      double medianMicros,
      double p99Micros,
      double p999Micros,
      double worstMicros,
      int stallMicros) {}

  /** What happened between two reports. */
  record Figures(Map<String, Integer> values) {
    int changes() {
      return values.get("changes");
    }

    Responses gateway() {
      return of("gateway");
    }

    Responses reference() {
      return of("reference");
    }

    private Responses of(String name) {
      return new Responses(
          values.get(name + ".rounds"),
          values.get(name + ".missed"),
          values.get(name + ".dropped"),
          values.get(name + ".median") / 1e3,
          values.get(name + ".p99") / 1e3,
          values.get(name + ".p999") / 1e3,
          values.get(name + ".worst") / 1e3,
          values.get(name + ".stall"));
    }
  }

  /** A 32nd of common memory. */
  static final int SHARE_WORDS = 272;

  private final Program program;

  /** Forms a ring with the running gateway. The sizes are each node's. */
  Ring(int nodes, int area1Words, int area2Words) throws IOException {
    program = new Program("bench-ring", nodes, area1Words, area2Words);
    program.answer();
  }

  /** V2-076's test equipment, with all its words changing in every round. */
  static Ring ofOnePeer() throws IOException {
    Ring ring = new Ring(1, 4, 64);
    ring.change(64, Duration.ZERO);
    return ring;
  }

  /** 31 nodes that leave the gateway its share, with all their words changing in every round. */
  static Ring full() throws IOException {
    Ring ring = new Ring(31, 16, 256);
    ring.pause(400);
    ring.change(31 * 256, Duration.ZERO);
    return ring;
  }

  /**
   * A full ring that gives every other round to the C responder. Its nodes pause half as long, so
   * that the gateway gets about as many rounds as it would alone.
   */
  static Ring fullWithControl() throws IOException {
    Ring ring = full();
    ring.pause(200);
    ring.compare(Duration.ZERO);
    ring.report();
    return ring;
  }

  void pause(int micros) throws IOException {
    program.ask("pause " + micros);
  }

  /** At most once a round. */
  void change(int words, Duration period) throws IOException {
    program.ask("change " + words + " " + period.toNanos() / 1000);
  }

  /** Gives the C responder every other block of rounds; with zero, every other round. */
  void compare(Duration block) throws IOException {
    program.ask("compare " + block.toNanos() / 1000);
  }

  /** The figures since the last call. */
  Figures report() throws IOException {
    return new Figures(program.report());
  }

  int[] area2() throws IOException {
    return Arrays.stream(program.ask("words").split(" ")).mapToInt(Integer::parseInt).toArray();
  }

  @Override
  public void close() {
    program.close();
  }
}
