package flnet.gateway.core.conformance;

import java.util.List;
import java.util.stream.IntStream;

/** A table's setting parameters for one node, in the table's units. */
final class Parameters {
  final int node;
  int watchdogMillis = 50;
  int frameInterval;
  int start1;
  int size1;
  int start2;
  int size2;
  int mode = 0x8200;
  String name = "";

  private Parameters(int node) {
    this.node = node;
  }

  /** As in most tables: a token watchdog of 50 ms, no frame interval, and no common memory. */
  static Parameters node(int node) {
    return new Parameters(node);
  }

  /** The 30 dummy nodes: 130 to 158, and 200. */
  static List<Parameters> dummies() {
    return IntStream.range(0, 30)
        .mapToObj(n -> node(n == 29 ? 200 : 130 + n).area1(8 + 4 * n, 4).area2(128 + 64 * n, 64))
        .toList();
  }

  Parameters watchdogMillis(int millis) {
    watchdogMillis = millis;
    return this;
  }

  /** MFT, in steps of 100 microseconds. */
  Parameters frameInterval(int steps) {
    frameInterval = steps;
    return this;
  }

  Parameters area1(int start, int size) {
    start1 = start;
    size1 = size;
    return this;
  }

  Parameters area2(int start, int size) {
    start2 = start;
    size2 = size;
    return this;
  }

  Parameters tokenMode0() {
    mode &= 0x7FFF;
    return this;
  }

  /**
   * JEM 1480 has a MODE of 16#8200 for every class. A maker might still change the version bits.
   */
  Parameters mode(int bits) {
    mode = bits;
    return this;
  }

  Parameters name(String newName) {
    name = newName;
    return this;
  }

  @Override
  public String toString() {
    return "node %d, area 1 %d+%d, area 2 %d+%d".formatted(node, start1, size1, start2, size2);
  }
}
