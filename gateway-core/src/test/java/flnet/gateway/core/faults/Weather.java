package flnet.gateway.core.faults;

import flnet.gateway.core.ring.VirtualNode;
import flnet.gateway.core.ring.VirtualRing;
import flnet.gateway.core.ring.VirtualRing.Fate;
import flnet.gateway.core.ring.VirtualRing.Sent;
import flnet.gateway.core.wire.Port;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The faults: what the wire does to frames, and what befalls the machines. */
final class Weather implements VirtualRing.Cable {
  /** The longest that the wire holds a frame back. */
  static final int MAX_DELAY_MILLIS = 300;

  private final VirtualRing ring;
  private final SplittableRandom random;
  private final Consumer<VirtualNode> restart;
  private final List<String> history = new ArrayList<>();

  /** By node number, as are the next two. Only nodes on the same side hear each other. */
  private final int[] side = new int[256];

  private final int[] framesToLose = new int[256];
  private final boolean[] unheard = new boolean[256];
  private final double[] portLagMillis = new double[Port.values().length];
  private double loss;
  private double duplication;
  private double delay;
  private double bursts;
  private double maxDelayMillis = 1;
  private boolean atSender;
  private boolean calm;
  private boolean lostSingleFrames;
  private boolean reordered;
  private @Nullable Sent last;
  private Fate lastFate = Fate.DELIVER;

  Weather(VirtualRing ring, SplittableRandom random, Consumer<VirtualNode> restart) {
    this.ring = ring;
    this.random = random;
    this.restart = restart;
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // The same datagram, not one like it.
  public Fate carry(Sent sent, VirtualNode to) {
    if (calm) {
      return Fate.DELIVER;
    }
    int from = sent.from().number();
    if (unheard[from] || side[from] != side[to.number()]) {
      return Fate.DROP;
    }
    if (framesToLose[to.number()] > 0) {
      framesToLose[to.number()]--;
      return Fate.DROP;
    }
    if (bursts > 0 && random.nextDouble() < bursts) {
      framesToLose[to.number()] = random.nextInt(4 * ring.nodes().size());
    }
    if (!atSender || sent != last) {
      last = sent;
      lastFate = draw(sent.port());
    }
    return lastFate;
  }

  /** Brings on one more fault. */
  void strike() {
    VirtualNode node = ring.nodes().get(random.nextInt(ring.nodes().size()));
    double millis = Math.pow(10, 3.7 * random.nextDouble());
    switch (random.nextInt(12)) {
      case 0, 1, 2 -> changeWire();
      case 3, 4 -> partition(millis);
      case 5, 6 -> during(node + " pauses", millis, node::pause, () -> resume(node));
      case 7 -> during(node + " is off", millis, node::stop, () -> restartIfOff(node));
      case 8 -> during(node + " restarts", 0, node::stop, () -> restartIfOff(node));
      case 9 ->
          during(
              node + " is not heard",
              millis,
              () -> unheard[node.number()] = true,
              () -> unheard[node.number()] = false);
      case 10 ->
          during(
              node + " cannot send",
              millis,
              () -> node.refuseFrames(true),
              () -> node.refuseFrames(false));
      default -> switchOffMany(millis);
    }
  }

  /** Ends every fault. Some nodes that are off stay off, but never the first two. */
  void clear() {
    calm = true;
    note("the faults end");
    for (int i = 0; i < ring.nodes().size(); i++) {
      VirtualNode node = ring.nodes().get(i);
      node.refuseFrames(false);
      resume(node);
      if (i < 2 || random.nextBoolean()) {
        restartIfOff(node);
      }
    }
  }

  /** Whether a turn may have lost a frame and not its token, so far. */
  boolean hasLostSingleFrames() {
    return lostSingleFrames;
  }

  /** Whether a node may have acted on an old token, so far, a late one or a copy. */
  boolean hasReordered() {
    return reordered;
  }

  List<String> history() {
    return history;
  }

  private Fate draw(Port port) {
    double dice = random.nextDouble();
    if (dice < loss) {
      return Fate.DROP;
    }
    if (dice < loss + duplication) {
      return Fate.duplicate(maxDelayMillis * random.nextDouble());
    }
    if (dice < loss + duplication + delay) {
      return Fate.delay(maxDelayMillis * random.nextDouble());
    }
    double lagMillis = portLagMillis[port.ordinal()];
    return lagMillis == 0 ? Fate.DELIVER : Fate.delay(lagMillis);
  }

  private void changeWire() {
    loss = rate();
    duplication = rate();
    delay = rate();
    bursts = rate() / ring.nodes().size();
    maxDelayMillis = Math.pow(MAX_DELAY_MILLIS, random.nextDouble());
    atSender = random.nextBoolean() || ring.nodes().size() > 32;
    for (Port port : Port.values()) {
      int mostMillis = port == Port.CYCLIC ? 2 : 30;
      portLagMillis[port.ordinal()] = random.nextInt(3) == 0 ? mostMillis * random.nextDouble() : 0;
    }
    lostSingleFrames |= loss > 0 || bursts > 0;
    // With a lag, two tokens can cross on the wire for ever, and each node sees them in order.
    reordered |= duplication > 0 || delay > 0 || portLagMillis[Port.CYCLIC.ordinal()] > 0;
    note(
        String.format(
            Locale.ROOT,
            "loss %.3f, bursts %.3f, copies %.3f, delays %.3f up to %.0f ms, ports lag %s",
            loss,
            bursts,
            duplication,
            delay,
            maxDelayMillis,
            Arrays.toString(Arrays.stream(portLagMillis).mapToLong(Math::round).toArray())));
  }

  /** None, or from 0.1 % to 30 %. */
  private double rate() {
    return random.nextBoolean() ? 0 : 0.001 * Math.pow(300, random.nextDouble());
  }

  private void partition(double millis) {
    int sides = random.nextInt(2, 4);
    ring.nodes().forEach(node -> side[node.number()] = random.nextInt(sides));
    List<Integer> apart =
        ring.nodes().stream().map(VirtualNode::number).filter(node -> side[node] > 0).toList();
    during("nodes " + apart + " are cut off", millis, () -> {}, () -> Arrays.fill(side, 0));
  }

  private void switchOffMany(double millis) {
    List<VirtualNode> some = ring.nodes().stream().filter(node -> random.nextBoolean()).toList();
    during(
        some + " are off",
        millis,
        () -> some.forEach(VirtualNode::stop),
        () -> some.forEach(this::restartIfOff));
  }

  private void resume(VirtualNode node) {
    if (node.isPaused()) {
      node.resume(Port.values()[random.nextInt(Port.values().length)]);
    }
  }

  private void restartIfOff(VirtualNode node) {
    if (!node.isOn()) {
      restart.accept(node);
    }
  }

  private void during(String what, double millis, Runnable begin, Runnable end) {
    note(what + " for " + Math.round(millis) + " ms");
    // No turn is longer than the longest watchdog.
    lostSingleFrames |= millis < 255;
    begin.run();
    ring.after(
        millis,
        () -> {
          if (!calm) {
            end.run();
          }
        });
  }

  private void note(String what) {
    history.add(ring.millis() + " ms: " + what);
  }
}
