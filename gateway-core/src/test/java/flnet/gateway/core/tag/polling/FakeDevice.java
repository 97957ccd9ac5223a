package flnet.gateway.core.tag.polling;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.message.Exchange;
import flnet.gateway.core.tag.timeline.VirtualTime;
import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.TransactionCode;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import java.util.stream.LongStream;

/**
 * A node's device memory behind the message layer: one request at a time, the urgent ones first.
 */
final class FakeDevice implements Exchange {
  private record Waiting(Message request, CompletableFuture<Message> response) {}

  /** What devices do with a request that they cannot serve. */
  enum Dislike {
    ERROR,
    NOT_IMPLEMENTED,
    SHORT_ANSWER,
    SILENCE
  }

  /** What was served, such as {@code read 100+2}. */
  final List<String> served = new ArrayList<>();

  /** Both address spaces lie over it. */
  final ByteBuffer memory = ByteBuffer.allocate(16_384).order(ByteOrder.LITTLE_ENDIAN);

  LongPredicate refuses = address -> false;

  /** The requests that it takes for wrong in some other way, and how it shows that. */
  Predicate<Message> dislikes = request -> false;

  Dislike dislike = Dislike.ERROR;
  int latencyMillis = 5;
  boolean silent;
  boolean implemented = true;

  private final VirtualTime time;
  private final Deque<Waiting> urgentQueue = new ArrayDeque<>();
  private final Deque<Waiting> otherQueue = new ArrayDeque<>();
  private boolean busy;

  FakeDevice(VirtualTime time) {
    this.time = time;
  }

  void set(int word, int value) {
    memory.putShort(2 * word, (short) value);
  }

  @Override
  public CompletableFuture<Message> send(int node, Message request, boolean urgent) {
    Waiting waiting = new Waiting(request, new CompletableFuture<>());
    (urgent ? urgentQueue : otherQueue).add(waiting);
    serveNext();
    return waiting.response();
  }

  private void serveNext() {
    Deque<Waiting> queue = urgentQueue.isEmpty() ? otherQueue : urgentQueue;
    if (busy || queue.isEmpty()) {
      return;
    }
    busy = true;
    Waiting next = queue.remove();
    Message response = answer(next.request());
    boolean ignored = dislike == Dislike.SILENCE && dislikes.test(next.request());
    time.schedule(
        () -> {
          busy = false;
          serveNext();
          if (silent || ignored) {
            next.response()
                .completeExceptionally(
                    new FlnetException(FlnetException.Reason.NO_ANSWER, "No answer"));
          } else {
            next.response().complete(response);
          }
        },
        ignored ? 2500 : latencyMillis);
  }

  private Message answer(Message request) {
    int code = request.code();
    boolean read = code == TransactionCode.WORD_READ || code == TransactionCode.BYTE_READ;
    int unit = code == TransactionCode.WORD_READ || code == TransactionCode.WORD_WRITE ? 2 : 1;
    long address = request.address();
    served.add(
        (read ? "read " : "write ")
            + (unit == 1 ? "bytes " : "")
            + address
            + "+"
            + request.blockSize());
    if (dislikes.test(request)) {
      return request.response(
          dislike == Dislike.NOT_IMPLEMENTED
              ? Message.NOT_IMPLEMENTED
              : dislike == Dislike.ERROR ? Message.ERROR : Message.SUCCESS);
    }
    if (!implemented) {
      return request.response(Message.NOT_IMPLEMENTED);
    }
    if (LongStream.range(address, address + request.blockSize()).anyMatch(refuses)) {
      return request.response(Message.ERROR, (byte) 0x31, (byte) 0x40);
    }
    byte[] data = new byte[read ? unit * request.blockSize() : 0];
    memory.put((int) address * unit, request.payload()).get((int) address * unit, data);
    return request.response(Message.SUCCESS, data);
  }
}
