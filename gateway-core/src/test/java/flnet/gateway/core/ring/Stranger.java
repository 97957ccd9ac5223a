package flnet.gateway.core.ring;

import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.CyclicSet;
import flnet.gateway.core.wire.FrameWriter;
import flnet.gateway.core.wire.LinkStatus;
import flnet.gateway.core.wire.NodeIdentity;
import flnet.gateway.core.wire.Port;
import flnet.gateway.core.wire.TransactionCode;
import flnet.gateway.core.wire.UpperLayerStatus;
import flnet.gateway.core.wire.WordRange;
import flnet.gateway.core.wire.Words;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** A device that is no node of the {@link VirtualRing}, and sends just what a test tells it to. */
final class Stranger {
  private final VirtualRing ring;
  private final FrameWriter frames;
  private final WordRange area2;

  Stranger(VirtualRing ring, int node, int start, int size) {
    this(ring, node, start, size, 50);
  }

  Stranger(VirtualRing ring, int node, int start, int size, int watchdogMillis) {
    this.ring = ring;
    frames = new FrameWriter(node, watchdogMillis, 0);
    area2 = new WordRange(start, size);
    describe(UpperLayerStatus.RUN.bits(), LinkStatus.DATA_VALID);
  }

  Stranger describe(int statusBits, int linkBits) {
    frames.describe(
        1, WordRange.EMPTY, area2, new UpperLayerStatus(statusBits), new LinkStatus(linkBits));
    return this;
  }

  /** A whole turn in which every word has this value. */
  Stranger turn(int to, int value) {
    for (int number = 1; number <= CyclicSet.fragmentCount(2 * area2.size()); number++) {
      fragment(to, number, 0, value);
    }
    return token(to);
  }

  Stranger fragment(int to, int number, int sequence, int value) {
    short[] words = new short[area2.size()];
    Arrays.fill(words, (short) value);
    byte[] data = Words.toBytes(words);
    return send(
        Port.CYCLIC, frames.cyclic(to, sequence, data, number, new byte[0], AckLayout.ASSUMED));
  }

  Stranger token(int to) {
    return send(Port.CYCLIC, frames.token(to));
  }

  Stranger askToJoin() {
    return send(
        Port.JOIN,
        frames.announcement(TransactionCode.PARTICIPATION_REQUEST, NodeIdentity.UNKNOWN));
  }

  /** Returns once the frame has arrived. */
  private Stranger send(Port port, ByteBuffer frame) {
    ring.inject(port, frame);
    ring.run(0.5);
    return this;
  }
}
