package flnet.gateway.core.message;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.table.MessagingState;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.FrameWriter;
import flnet.gateway.core.wire.LogCounter;
import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.NetworkParameters;
import flnet.gateway.core.wire.NodeLog;
import flnet.gateway.core.wire.ParameterChange;
import flnet.gateway.core.wire.TransactionCode;
import flnet.gateway.core.wire.VendorKey;
import flnet.gateway.core.wire.WordRange;
import flnet.gateway.fuzz.FuzzTarget;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;

/**
 * Gives a payload to every decoder, and to the server as a request. The input is the service (one
 * byte), the address (four), the block size (two) and then the payload.
 */
class PayloadFuzzTest extends FuzzTarget {
  private static final int HEAD_BYTES = 7;
  private static final int SERVICES = TransactionCode.VENDOR - TransactionCode.BYTE_READ + 1;
  private static final byte[] PARAMETERS =
      Arrays.copyOf("PRESS     VENDOR    MODEL-1   ".getBytes(StandardCharsets.US_ASCII), 56);

  private final FrameWriter writer = new FrameWriter(3, 50, 0);

  @Override
  protected List<byte[]> seeds() {
    ParameterChange change =
        new ParameterChange(true, new WordRange(500, 12), new WordRange(8000, 192), true, "NEW");
    return List.of(
        input(TransactionCode.BYTE_READ, 4090, 6, new byte[0]),
        input(TransactionCode.WORD_READ, 0, 512, new byte[0]),
        input(TransactionCode.BYTE_WRITE, 1, 3, new byte[] {1, 2, 3}),
        input(TransactionCode.WORD_WRITE, 2046, 2, new byte[] {1, 2, 3, 4}),
        input(TransactionCode.PARAMETER_READ, 0, 0, PARAMETERS),
        input(TransactionCode.PARAMETER_WRITE, 0, 0, change.encode()),
        input(TransactionCode.LOG_READ, 0, 0, new byte[512]),
        input(
            TransactionCode.VENDOR, 0, 0, new VendorKey("OTHER", new byte[6]).before(new byte[2])));
  }

  @Override
  protected int mutations() {
    return 3000;
  }

  @Override
  protected void check(byte[] input) {
    if (input.length < HEAD_BYTES) {
      return;
    }
    ByteBuffer in = ByteBuffer.wrap(input);
    int code = TransactionCode.BYTE_READ + Byte.toUnsignedInt(in.get()) % SERVICES;
    long address = Integer.toUnsignedLong(in.getInt());
    int blockSize = in.getChar();
    byte[] payload = Arrays.copyOfRange(input, HEAD_BYTES, input.length);
    checkDecoders(payload);
    if (TransactionCode.isRequest(code) && payload.length <= Message.maxPayloadBytes(code)) {
      // The server only ever sees what the frame's own checks have let through.
      new Frame()
          .wrap(writer.message(4, 1, new Message(code, 0, address, blockSize, payload)))
          .message()
          .ifPresent(PayloadFuzzTest::checkServer);
    }
  }

  private static void checkDecoders(byte[] payload) {
    assertThat(NetworkParameters.decode(payload).isPresent()).isEqualTo(payload.length >= 56);
    NetworkParameters.decode(payload)
        .ifPresent(read -> assertThat(NetworkParameters.decode(read.encode())).contains(read));
    ParameterChange.decode(payload)
        .ifPresent(read -> assertThat(ParameterChange.decode(read.encode())).contains(read));
    assertThat(NodeLog.decode(payload).isPresent()).isEqualTo(payload.length >= 512);
    NodeLog.decode(payload)
        .ifPresent(
            read -> {
              NodeLog again = NodeLog.of(counter -> (int) read.get(counter), read.members());
              assertThat(read.encode()).isEqualTo(Arrays.copyOf(payload, 512));
              assertThat(again.members()).isEqualTo(read.members());
              assertThat(LogCounter.values()).allMatch(each -> again.get(each) == read.get(each));
            });
    if (payload.length >= VendorKey.SIZE_BYTES) {
      VendorKey key = VendorKey.read(payload);
      byte[] again = key.before(VendorKey.after(payload));
      assertThat(VendorKey.read(again).vendor()).isEqualTo(key.vendor());
      assertThat(Arrays.equals(again, 10, again.length, payload, 10, payload.length)).isTrue();
    }
  }

  /** A block request succeeds exactly if it is whole and in range, and touches only its block. */
  private static void checkServer(Message request) {
    int code = request.code();
    if (code == TransactionCode.VENDOR && request.payload().length == VendorKey.SIZE_BYTES) {
      return; // The test's device answers with the first byte of the data, and there is none.
    }
    OnRing.Registers device = new OnRing.Registers();
    Server.Answer answer =
        new Server(new CheckingHost(), device, EnumSet.allOf(OptionalService.class))
            .answer(request);
    answer.afterwards().run();

    Message response = answer.response();
    boolean reads = code == TransactionCode.BYTE_READ || code == TransactionCode.WORD_READ;
    boolean writes = code == TransactionCode.BYTE_WRITE || code == TransactionCode.WORD_WRITE;
    int unit = code == TransactionCode.WORD_READ || code == TransactionCode.WORD_WRITE ? 2 : 1;
    long at = request.address() * unit;
    int size = request.blockSize() * unit;
    boolean valid =
        size >= 1
            && size <= 1024
            && at + size <= device.bytes.length
            && (reads || size == request.payload().length);
    byte[] expected = new byte[device.bytes.length];
    if (writes && valid) {
      System.arraycopy(request.payload(), 0, expected, (int) at, size);
    }
    assertThat(response.code()).isEqualTo(code + 200);
    assertThat(Arrays.mismatch(device.bytes, expected)).isEqualTo(-1);
    if (reads || writes) {
      assertThat(response.result()).isEqualTo(valid ? Message.SUCCESS : Message.ERROR);
    }
    if (reads && valid) {
      assertThat(response.payload()).hasSize(size);
    }
  }

  private static byte[] input(int code, int address, int blockSize, byte[] payload) {
    return ByteBuffer.allocate(HEAD_BYTES + payload.length)
        .put((byte) (code - TransactionCode.BYTE_READ))
        .putInt(address)
        .putChar((char) blockSize)
        .put(payload)
        .array();
  }

  /** A node that does nothing, but fails if it is told to take areas that do not exist. */
  private static final class CheckingHost implements Host {
    @Override
    public boolean transmit(int destination, int sequence, Message message) {
      throw new AssertionError("The server only answers, and sends nothing itself");
    }

    @Override
    public NetworkParameters parameters() {
      return NetworkParameters.decode(PARAMETERS).orElseThrow();
    }

    @Override
    public NodeLog log() {
      return NodeLog.of(counter -> 1, new BitSet());
    }

    @Override
    public void clearLog() {}

    @Override
    public void setRunning(boolean running) {}

    @Override
    public void change(ParameterChange change) {
      if (change.setsAreas()) {
        assertThat(change.area1().end()).isLessThanOrEqualTo(Area.ONE.sizeWords());
        assertThat(change.area2().end()).isLessThanOrEqualTo(Area.TWO.sizeWords());
      }
    }

    @Override
    public void messagingChanged(MessagingState state) {}
  }
}
