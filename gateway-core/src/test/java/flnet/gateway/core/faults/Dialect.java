package flnet.gateway.core.faults;

import flnet.gateway.core.ring.VirtualRing.Sent;
import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.Port;
import flnet.gateway.core.wire.TransactionCode;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;

/**
 * The ways in which one maker's node differs from ours on the wire, all of them permitted by the
 * sources or left open by them. It rewrites frames at the offsets of JEM 1480's table 36.
 */
final class Dialect implements Function<Sent, List<Sent>> {
  /** What a node puts in the SEQ of its cyclic frames. */
  private enum Sequence {
    TURN,
    ZERO,
    CONSTANT,
    LAST_FRAGMENT_ONLY,
    EACH_FRAGMENT
  }

  private static final int SOLICITATION = 65017;

  /** It sends a one-to-one message to its receiver's IP address alone. */
  final boolean unicasts;

  /** It reissues the token after the holder's watchdog, however many nodes before it are silent. */
  final boolean reissuesEarly;

  private final Sequence sequence;
  private final int addressPrefix;
  private final int cyclicControl;
  private final int mode;
  private final int lowLinkBits;
  private final int tokenFragmentBytes;
  private final boolean flagsEveryFragment;
  private final boolean bareWithoutAreas;
  private final boolean invalidWithoutAreas;
  private final boolean blankTokens;
  private final boolean padsWithNuls;
  private final boolean namesReversed;
  private final boolean solicits;
  private final AckLayout layout;
  private int fragments;

  Dialect(SplittableRandom random, AckLayout layout) {
    this.layout = layout;
    unicasts = random.nextInt(4) == 0;
    reissuesEarly = random.nextInt(4) == 0;
    sequence = Sequence.values()[random.nextInt(Sequence.values().length)];
    addressPrefix = random.nextBoolean() ? 0x0001_0000 : random.nextInt() << 8;
    cyclicControl = random.nextInt(4) << 24;
    mode = 0x8000 | (random.nextBoolean() ? 0x0200 : random.nextInt(0x8000));
    lowLinkBits = random.nextInt(16);
    tokenFragmentBytes = random.nextBoolean() ? 0x0101 : random.nextInt(0x1_0000);
    flagsEveryFragment = random.nextBoolean();
    bareWithoutAreas = random.nextBoolean();
    invalidWithoutAreas = random.nextBoolean();
    blankTokens = !bareWithoutAreas && random.nextBoolean();
    padsWithNuls = random.nextBoolean();
    namesReversed = random.nextInt(4) == 0;
    solicits = random.nextInt(4) == 0;
  }

  /** Whether a receiver can tell the fragments of two of its turns apart. */
  boolean numbersTurns() {
    return sequence == Sequence.TURN;
  }

  @Override
  public List<Sent> apply(Sent sent) {
    ByteBuffer bytes = sent.bytes();
    Frame frame = sent.frame();
    int dataBytes = 2 * (frame.sizeWords(Area.ONE) + frame.sizeWords(Area.TWO));
    bytes.putInt(8, addressPrefix | frame.sender()).putInt(12, addressPrefix | frame.destination());
    bytes.putShort(52, (short) mode);
    bytes.put(
        60,
        (byte)
            ((frame.linkBits() | lowLinkBits)
                & (dataBytes == 0 && invalidWithoutAreas ? ~0x20 : ~0)));
    if (frame.code() == TransactionCode.CYCLIC) {
      cyclic(frame, bytes, dataBytes);
      return bareWithoutAreas && frame.sizeBytes() == Frame.HEADER_BYTES
          ? List.of()
          : List.of(sent);
    }
    if (frame.code() == TransactionCode.TOKEN) {
      bytes.putShort(56, (short) tokenFragmentBytes);
      if (blankTokens) {
        bytes.putShort(28, (short) 0).put(60, (byte) 0);
      }
    } else if (sent.port() == Port.JOIN) {
      names(bytes);
      if (solicits) {
        ByteBuffer solicitation =
            ByteBuffer.wrap(Mutator.bytesOf(bytes)).putShort(40, (short) SOLICITATION);
        return List.of(sent, new Sent(sent.from(), Port.JOIN, solicitation, sent.atNanos()));
      }
    }
    return List.of(sent);
  }

  private void cyclic(Frame frame, ByteBuffer bytes, int dataBytes) {
    boolean hasAcks =
        (frame.control() & layout.flag()) != 0
            || (flagsEveryFragment && frame.totalBytes() > Frame.HEADER_BYTES + dataBytes);
    bytes.putInt(24, cyclicControl | (hasAcks ? layout.flag() : 0));
    bytes.putInt(
        20,
        switch (sequence) {
          case TURN -> frame.sequence();
          case ZERO -> 0;
          case CONSTANT -> 7;
          case LAST_FRAGMENT_ONLY ->
              frame.fragmentNumber() == frame.fragmentCount() ? frame.sequence() / 3 : 0;
          case EACH_FRAGMENT -> ++fragments;
        });
  }

  private void names(ByteBuffer bytes) {
    byte[] all = Mutator.bytesOf(bytes);
    if (namesReversed) {
      bytes.put(64, all, 84, 10).put(84, all, 64, 10);
    }
    for (int at = 64; padsWithNuls && at < 94; at++) {
      bytes.put(at, bytes.get(at) == ' ' ? 0 : bytes.get(at));
    }
  }
}
