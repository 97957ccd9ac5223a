package flnet.gateway.core.conformance;

import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/** Keeps the scripted nodes in a ring with the subject. Like the real tool, it is one program. */
final class Equipment {
  private static final long MILLI = 1_000_000;

  /** The gap before each frame when the ring asks for no frame interval. */
  private static final long FASTEST_NANOS = 250_000;

  private final Bench bench;
  private final NavigableMap<Integer, Tester> testers = new TreeMap<>();

  /** Each member's participation request. */
  private final NavigableMap<Integer, Packet> ring = new TreeMap<>();

  private final int[] silentTurns = new int[256];
  private long gapNanos = FASTEST_NANOS;
  private long passes;
  private int holder;
  private int reissues;

  Equipment(Bench bench) {
    this.bench = bench;
  }

  /** How often a scripted node had to reissue the token. */
  int reissues() {
    return reissues;
  }

  Set<Integer> testerNumbers() {
    return testers.keySet();
  }

  /** Starts nodes that already form a ring among themselves. */
  void startRing(List<Tester> nodes) {
    for (Tester tester : nodes) {
      testers.put(tester.parameters.node, tester);
      admit(tester.announcement(Packet.PARTICIPATION_REQUEST));
    }
    holder = ring.firstKey();
    takeTurn(holder);
  }

  /** Starts a node. It asks to join a ring that runs, or else waits for a trigger. */
  void start(Tester tester) {
    testers.put(tester.parameters.node, tester);
    if (holder != 0) {
      ask(tester);
    }
  }

  /** Starts a node with a trigger of its own. */
  Packet trigger(Tester tester) {
    testers.put(tester.parameters.node, tester);
    Packet trigger = bench.send(tester.announcement(Packet.TRIGGER));
    form();
    return trigger;
  }

  /** Switches a node off, so that it neither takes a token nor answers a trigger. */
  void switchOff(Tester tester) {
    testers.remove(tester.parameters.node);
  }

  /** Gives a node no more tokens until it asks again. */
  void passOver(int node) {
    ring.remove(node);
  }

  /** Takes a frame of the subject's. */
  void hear(Packet packet) {
    if (packet.isToken()) {
      passed(packet.from(), packet.to());
    } else if (packet.code() == Packet.TRIGGER && (holder == 0 || testers.isEmpty())) {
      holder = 0;
      form();
    } else if (packet.code() == Packet.PARTICIPATION_REQUEST) {
      admit(packet);
    } else if (packet.port == Packet.MESSAGE_PORT && isAlive(packet.to())) {
      testers.get(packet.to()).receive(packet);
    }
  }

  private void form() {
    ring.clear();
    testers.values().forEach(this::ask);
    unlessPassed(
        1200 * MILLI,
        () -> {
          if (ring.size() > 1 && isAlive(ring.firstKey())) {
            holder = ring.firstKey();
            takeTurn(holder);
          }
        });
  }

  private void ask(Tester tester) {
    bench.after(
        4 * MILLI * tester.parameters.node,
        () -> admit(bench.send(tester.announcement(Packet.PARTICIPATION_REQUEST))));
  }

  private void admit(Packet request) {
    ring.put(request.from(), request);
    silentTurns[request.from()] = 0;
    gapNanos = Math.max(gapNanos, 100_000L * request.get(Field.MFT));
  }

  private void takeTurn(int node) {
    Tester tester = testers.get(node);
    int next = after(node);
    if (next == node) {
      holder = 0;
      return;
    }
    long delayNanos = tester.holdMillis * MILLI;
    boolean passedOn = false;
    for (Packet packet : tester.turn(next)) {
      delayNanos += gapNanos;
      bench.after(delayNanos, () -> bench.send(packet));
      // Any further token is an abnormal frame meant for the subject.
      if (packet.isToken() && !passedOn) {
        passedOn = true;
        bench.after(delayNanos, () -> passed(node, next));
      }
    }
  }

  private void passed(int from, int to) {
    passes++;
    countSilentTurnsBefore(from);
    silentTurns[from] = 0;
    holder = to;
    if (isAlive(to)) {
      takeTurn(to);
      return;
    }
    long waitMillis = 1;
    int next = to;
    for (int i = 0; i < ring.size() && !isAlive(next); i++, next = after(next)) {
      waitMillis += ring.containsKey(next) ? ring.get(next).get(Field.TW) : 0;
    }
    int reissuer = next;
    unlessPassed(waitMillis * MILLI, () -> reissue(reissuer));
  }

  private void reissue(int node) {
    if (isAlive(node)) {
      reissues++;
      countSilentTurnsBefore(node);
      holder = node;
      takeTurn(node);
    }
  }

  private void countSilentTurnsBefore(int sender) {
    int node = holder;
    for (int left = ring.size(); left > 0 && node != 0 && node != sender; left--) {
      if (++silentTurns[node] == 3) {
        ring.remove(node);
      }
      node = after(node);
    }
  }

  private void unlessPassed(long delayNanos, Runnable action) {
    long passesThen = passes;
    bench.after(
        delayNanos,
        () -> {
          if (passes == passesThen) {
            action.run();
          }
        });
  }

  private boolean isAlive(int node) {
    return testers.containsKey(node) && !testers.get(node).silent;
  }

  private int after(int node) {
    Integer next = ring.higherKey(node);
    return next == null ? ring.firstKey() : next;
  }
}
