package flnet.gateway.core.faults;

import static flnet.gateway.core.faults.DamagedFrameTest.SUBJECT;
import static flnet.gateway.core.faults.DamagedFrameTest.TRAFFIC;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.ring.VirtualNode;
import flnet.gateway.core.ring.VirtualRing;
import flnet.gateway.core.ring.VirtualRing.Sent;
import flnet.gateway.core.table.NodeState;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.Port;
import flnet.gateway.fuzz.FuzzTarget;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/**
 * Gives datagrams to a running node in virtual time. The input's first byte chooses the node's
 * state and its second the settings. Two bytes that the header reserves steer each datagram: one
 * gives the time that passes after it, and the other can send it to the wrong port.
 */
class RingNodeFuzzTest extends FuzzTarget {
  private static final int PAUSE_AT = 38;
  private static final int PORT_AT = 39;
  private static final int MAX_DATAGRAMS = 40;
  private static final int FRAMES_A_SEED = 8;

  @Override
  protected List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    for (NodeState state : NodeState.values()) {
      seeds.add(seed(state, 0, 0));
    }
    for (int at = 0; at < TRAFFIC.size(); at++) {
      if (TRAFFIC.get(at).port() == Port.MESSAGE) {
        seeds.add(seed(at % 5 == 0 ? NodeState.MONITORING : NodeState.IN_RING, at, at));
      }
    }
    return seeds;
  }

  @Override
  protected int mutations() {
    return 150;
  }

  @Override
  protected void check(byte[] input) {
    if (input.length < 2) {
      return;
    }
    NodeState state = NodeState.values()[Byte.toUnsignedInt(input[0]) % NodeState.values().length];
    VirtualRing ring = new VirtualRing(2);
    VirtualNode subject = DamagedFrameTest.subjectIn(state, ring, new SplittableRandom(input[1]));
    ring.tap(sent -> checkSent(sent, subject));
    List<CompletableFuture<?>> requests =
        List.of(
            subject.messages().readProfile(1),
            subject.messages().readLog(20),
            subject.messages().readParameters(20),
            subject.messages().readWords(1, 512, 4),
            // The word is 0 already, so that confirming this write changes none of the words.
            subject.write(CyclicWrite.words(Area.TWO, 100, (short) 0)));

    Datagrams.split(Arrays.copyOfRange(input, 2, input.length)).stream()
        .limit(MAX_DATAGRAMS)
        .forEach(datagram -> deliver(datagram, subject, ring));

    for (CompletableFuture<?> request : requests) {
      Throwable failure = ring.finish(request).handle((value, thrown) -> thrown).join();
      if (failure != null) {
        Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
        assertThat(cause).isInstanceOf(FlnetException.class).message().isNotBlank();
      }
    }
    ring.run(50);
  }

  private static void deliver(byte[] datagram, VirtualNode subject, VirtualRing ring) {
    Frame frame = new Frame().wrap(ByteBuffer.wrap(datagram));
    BitSet mayChange = new BitSet();
    Port port = Port.CYCLIC;
    int pause = 0;
    if (frame.hasHeader()) {
      mayChange.set(frame.sender());
      int right = Port.CYCLIC.carries(frame.code()) ? 0 : Port.JOIN.carries(frame.code()) ? 2 : 1;
      port = Port.values()[(right + Byte.toUnsignedInt(datagram[PORT_AT])) % 3];
      pause = Byte.toUnsignedInt(datagram[PAUSE_AT]);
    }
    Snapshot before = subject.snapshot();
    subject.node().receive(port, ByteBuffer.wrap(datagram));
    DamagedFrameTest.assertOthersKeepTheirWords(subject, before, mayChange);
    subject.resume();
    if (pause > 0) {
      // The square makes most pauses short, and lets the longest outlast every watchdog.
      ring.run(pause * pause / 64.0);
    }
  }

  /** Whatever it has heard, a node sends only whole frames of its own, and a monitor sends none. */
  private static void checkSent(Sent sent, VirtualNode subject) {
    Frame frame = sent.frame();
    if (subject.equals(sent.from())
        && (subject.settings().monitor()
            || !frame.hasHeader()
            || frame.sender() != SUBJECT
            || frame.destination() == 0
            || frame.declaredBytes() != frame.sizeBytes()
            || !sent.port().carries(frame.code())
            || !frame.range(Area.ONE).fits(Area.ONE)
            || !frame.range(Area.TWO).fits(Area.TWO))) {
      throw new AssertionError("The node sent " + Arrays.toString(Mutator.bytesOf(sent.bytes())));
    }
  }

  private static byte[] seed(NodeState state, int settings, int firstFrame) {
    int end = Math.min(TRAFFIC.size(), firstFrame + FRAMES_A_SEED);
    byte[] frames =
        Datagrams.join(TRAFFIC.subList(firstFrame, end).stream().map(Sent::bytes).toList());
    return ByteBuffer.allocate(2 + frames.length)
        .put((byte) state.ordinal())
        .put((byte) settings)
        .put(frames)
        .array();
  }
}
