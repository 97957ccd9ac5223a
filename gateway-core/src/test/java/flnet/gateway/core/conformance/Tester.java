package flnet.gateway.core.conformance;

import flnet.gateway.core.conformance.Packet.Acknowledgement;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/** One scripted node, a tester or a dummy: what it puts in its frames, and how it answers. */
final class Tester {
  final Parameters parameters;

  /** Area 1, then area 2. */
  final byte[] memory;

  /** Rewrites the frames of each turn, the last of which is the token. */
  Consumer<List<Packet>> script = turn -> {};

  /** Makes the ACK for one of the subject's messages, or withholds it. */
  Function<Packet, Optional<Acknowledgement>> acknowledger =
      message -> Optional.of(Acknowledgement.of(message, 1));

  /** The data of its responses, by the request's TCD. Any other response has none. */
  final Map<Integer, byte[]> responses = new HashMap<>();

  /** How long it sits on the token before its first frame. */
  int holdMillis;

  /** It sends nothing more, as if switched off. */
  boolean silent;

  private final Deque<Packet> messages = new ArrayDeque<>();
  private final int[] sequences = new int[256];
  private byte[] ackBlock = Data.NONE;
  private int status = 0x8000;

  Tester(Parameters parameters) {
    this.parameters = parameters;
    memory = new byte[2 * (parameters.size1 + parameters.size2)];
    responses.put(
        65007,
        Data.join(
            names(),
            Data.words(
                parameters.start1,
                parameters.size1,
                parameters.start2,
                parameters.size2,
                parameters.watchdogMillis,
                parameters.frameInterval,
                0x60,
                0x80,
                0x8000,
                12,
                10,
                11,
                9)));
  }

  /** Sets words, counted from the start of its area 1. */
  void write(int word, byte[] data) {
    System.arraycopy(data, 0, memory, 2 * word, data.length);
  }

  /** Queues a message for one of its turns. The caller may still change the fields. */
  Packet send(int to, int code, byte[] data) {
    Packet message = message(to, code, data);
    messages.add(message);
    return message;
  }

  /** A message with the next SEQ, not queued. */
  Packet message(int to, int code, byte[] data) {
    return frame(Packet.MESSAGE_PORT, code, to, data)
        .set(Field.SEQ, ++sequences[to])
        .set(Field.M_CTL, to == 255 ? 0x0100_0000 : 0x0200_0000);
  }

  /** A trigger or a participation request. */
  Packet announcement(int code) {
    return frame(Packet.JOIN_PORT, code, 255, Data.join(names(), new byte[2]));
  }

  Packet frame(int port, int code, int to, byte[] data) {
    byte[] bytes = new byte[64 + data.length];
    System.arraycopy(data, 0, bytes, 64, data.length);
    return new Packet(port, bytes, false)
        .set(Field.H_TYPE, 0x4641_434E)
        .set(Field.TFL, bytes.length)
        .set(Field.SA, 0x0001_0000 + parameters.node)
        .set(Field.DA, 0x0001_0000 + to)
        .set(Field.V_SEQ, 0x7E57_0000 + parameters.node)
        .set(Field.ULS, status)
        .set(Field.MFT, parameters.frameInterval)
        .set(Field.TCD, code)
        .set(Field.C_AD1, parameters.start1)
        .set(Field.C_SZ1, parameters.size1)
        .set(Field.C_AD2, parameters.start2)
        .set(Field.C_SZ2, parameters.size2)
        .set(Field.MODE, parameters.mode)
        .set(Field.P_TYPE, 0x80)
        .set(Field.CBN, 1)
        .set(Field.TBN, 1)
        .set(Field.BSIZE, bytes.length)
        .set(Field.LKS, 0x60)
        .set(Field.TW, parameters.watchdogMillis);
  }

  /** At most one message, the cyclic frames, and the token. */
  List<Packet> turn(int next) {
    List<Packet> turn = new ArrayList<>();
    if (!messages.isEmpty()) {
      turn.add(messages.remove());
    }
    int count = Math.max(1, (memory.length + 1023) / 1024);
    for (int number = 1; number <= count; number++) {
      byte[] block = number == count ? ackBlock : Data.NONE;
      byte[] part =
          Arrays.copyOfRange(memory, 1024 * (number - 1), Math.min(memory.length, 1024 * number));
      turn.add(
          frame(Packet.CYCLIC_PORT, Packet.CYCLIC, next, Data.join(block, part))
              .set(Field.TFL, 64 + memory.length + ackBlock.length)
              .set(Field.M_CTL, block.length == 0 ? 0 : Packet.ACK_FLAG)
              .set(Field.CBN, number)
              .set(Field.TBN, count));
    }
    ackBlock = Data.NONE;
    if (parameters.mode < 0x8000) {
      turn.get(turn.size() - 1).set(Field.TCD, Packet.TOKEN);
    } else {
      turn.add(frame(Packet.CYCLIC_PORT, Packet.TOKEN, next, Data.NONE));
    }
    script.accept(turn);
    return turn;
  }

  /** Takes a message that the subject sent to this node alone. */
  void receive(Packet message) {
    ackBlock = acknowledger.apply(message).map(Acknowledgement::asBlock).orElse(Data.NONE);
    int code = message.code();
    if (code == 65009 || code == 65010) {
      status = code == 65010 ? 0x8000 : 0;
    }
    if (code >= 65003 && code <= 65016) {
      send(
              message.from(),
              code + 200,
              code == 65015 ? message.data() : responses.getOrDefault(code, Data.NONE))
          .set(Field.M_ADD, message.get(Field.M_ADD))
          .set(Field.M_SZ, message.get(Field.M_SZ));
    }
  }

  private byte[] names() {
    return Data.names(parameters.name.isEmpty() ? "Tester" : parameters.name, "JEM-1480", "SCRIPT");
  }
}
