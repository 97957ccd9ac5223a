package flnet.gateway.core.faults;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.wire.Ack;
import flnet.gateway.core.wire.AckBlock;
import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.CyclicSet;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.FrameWriter;
import flnet.gateway.core.wire.LinkStatus;
import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.NodeIdentity;
import flnet.gateway.core.wire.TransactionCode;
import flnet.gateway.core.wire.UpperLayerStatus;
import flnet.gateway.core.wire.WordRange;
import flnet.gateway.fuzz.FuzzTarget;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads datagrams as frames, and as the fragments of one cyclic set with its ACK block. */
class FrameFuzzTest extends FuzzTarget {
  private final FrameWriter writer = new FrameWriter(3, 50, 0);

  @Override
  protected List<byte[]> seeds() {
    AckLayout other = new AckLayout(1 << 30, false, false, AckLayout.Order.STATUS_SPARE_CODE);
    return List.of(
        turn(0, 0, AckLayout.ASSUMED),
        turn(4, 2, AckLayout.ASSUMED),
        turn(4, 8, other),
        turn(520, 0, other),
        turn(1030, 1, AckLayout.ASSUMED),
        Mutator.bytesOf(writer.token(4)),
        Mutator.bytesOf(
            writer.announcement(TransactionCode.TRIGGER, new NodeIdentity("PRESS", "V", "M-1"))),
        Mutator.bytesOf(writer.message(4, 1, Message.request(TransactionCode.ECHO, new byte[9]))),
        Mutator.bytesOf(
            writer.message(4, 2, Message.request(TransactionCode.VENDOR, new byte[17]))));
  }

  @Override
  protected int mutations() {
    return 3000;
  }

  @Override
  protected void check(byte[] input) {
    CyclicSet set = new CyclicSet();
    ByteArrayOutputStream payloads = new ByteArrayOutputStream();
    int frames = 0;
    for (byte[] datagram : Datagrams.split(input)) {
      Frame frame = new Frame().wrap(ByteBuffer.wrap(datagram));
      if (frame.hasHeader()) {
        checkFrame(frame, datagram);
        set.add(frame);
        payloads.writeBytes(frame.payload());
        frames++;
      }
    }
    if (frames > 0 && set.fault() == null) {
      assertThat(set.header().fragmentCount()).isEqualTo(frames);
      checkWholeSet(set, payloads.toByteArray());
    }
    for (AckLayout.Order order : AckLayout.Order.values()) {
      checkAcks(AckBlock.decode(input, 0, input.length, order), input.length, order);
    }
  }

  private void checkFrame(Frame frame, byte[] datagram) {
    assertThat(frame.payload())
        .isEqualTo(Arrays.copyOfRange(datagram, Frame.HEADER_BYTES, datagram.length));
    assertThat(TransactionCode.name(frame.code())).isNotEmpty();
    assertThat(frame.minFrameIntervalMicros()).isBetween(0, 5000);
    assertThat(frame.range(Area.ONE).end()).isNotNegative();
    assertThat(frame.range(Area.TWO).end()).isNotNegative();
    NodeIdentity identity = frame.identity();
    assertThat(new Frame().wrap(writer.announcement(TransactionCode.TRIGGER, identity)).identity())
        .isEqualTo(identity);
    frame
        .message()
        .ifPresent(
            message -> {
              Message again = new Frame().wrap(writer.message(4, 1, message)).message().get();
              assertThat(fields(again)).isEqualTo(fields(message));
            });
  }

  /** A whole set holds exactly the bytes that came, and all of them are data or ACKs. */
  private static void checkWholeSet(CyclicSet set, byte[] payloads) {
    assertThat(set.extraBytes()).isNotNegative().isEqualTo(payloads.length - set.dataBytes());
    assertThat(Arrays.copyOf(set.data(), payloads.length)).isEqualTo(payloads);
    assertThat(set.lastFragmentText()).isNotEmpty();
    List<AckLayout> layouts = set.fittingLayouts();
    for (AckLayout layout : layouts) {
      assertThat(set.acks(layout)).isNotEmpty();
      checkAcks(set.acks(layout), set.extraBytes(), layout.order());
    }
    if (!layouts.isEmpty()) {
      AckLayout layout = layouts.get(0);
      int dataBytes = set.dataBytes();
      int lastFragmentAt = (CyclicSet.fragmentCount(dataBytes) - 1) * CyclicSet.FRAGMENT_BYTES;
      int blockAt = layout.beforeData() ? lastFragmentAt : dataBytes;
      ByteBuffer expected =
          ByteBuffer.allocate(dataBytes)
              .put(payloads, 0, blockAt)
              .put(payloads, blockAt + set.extraBytes(), dataBytes - blockAt);
      set.removeAcks(layout);
      assertThat(Arrays.copyOf(set.data(), dataBytes)).isEqualTo(expected.array());
    }
  }

  private static void checkAcks(List<Ack> acks, int sizeBytes, AckLayout.Order order) {
    if (!acks.isEmpty()) {
      byte[] again = AckBlock.encode(acks, order);
      assertThat(again).hasSize(sizeBytes);
      assertThat(AckBlock.decode(again, 0, again.length, order)).isEqualTo(acks);
    }
  }

  private static List<Object> fields(Message message) {
    return List.of(
        message.code(),
        message.result(),
        message.address(),
        message.blockSize(),
        ByteBuffer.wrap(message.payload()));
  }

  private byte[] turn(int sizeWords, int ackCount, AckLayout layout) {
    writer.describe(
        1, WordRange.EMPTY, new WordRange(16, sizeWords), UpperLayerStatus.RUN, new LinkStatus(0));
    List<Ack> acks = new ArrayList<>();
    for (int node = 1; node <= ackCount; node++) {
      acks.add(new Ack(TransactionCode.WORD_READ, Ack.ACCEPTED, node, 7, node));
    }
    byte[] block = acks.isEmpty() ? new byte[0] : AckBlock.encode(acks, layout.order());
    byte[] data = new byte[2 * sizeWords];
    for (int i = 0; i < data.length; i++) {
      data[i] = (byte) i;
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (int number = 1; number <= CyclicSet.fragmentCount(data.length); number++) {
      out.writeBytes(Mutator.bytesOf(writer.cyclic(4, 1, data, number, block, layout)));
    }
    return out.toByteArray();
  }
}
