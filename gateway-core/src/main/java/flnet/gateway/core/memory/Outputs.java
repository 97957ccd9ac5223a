package flnet.gateway.core.memory;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.Internal;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.WordRange;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The words that this node sends, and the writes on their way there.
 *
 * <p>A write is <em>staged</em> into the next turn, <em>sent</em> with it, and <em>confirmed</em>
 * when the ring shows that it heard that turn. Only then is it answered and shown. A write that
 * fails is taken back. One that touches the bits of an unconfirmed write waits, with all behind it.
 */
@Internal
public final class Outputs {
  public static final int MAX_WRITES = 1024;
  public static final int TIMEOUT_MILLIS = 5000;

  private static final int BYTES = 2 * (Area.ONE.sizeWords() + Area.TWO.sizeWords());

  private static final class Pending {
    final List<CyclicWrite> writes;
    final long dueNanos;
    final CompletableFuture<Void> result = new CompletableFuture<>();

    /** The tokens that the ring has given this node since the write first went out. */
    int tokens;

    Pending(List<CyclicWrite> writes, long dueNanos) {
      this.writes = writes;
      this.dueNanos = dueNanos;
    }
  }

  private final ShortBuffer sending;
  private final ShortBuffer confirmed;
  private final byte[] sendingBytes = new byte[BYTES];
  private final byte[] confirmedBytes = new byte[BYTES];
  private final short[] busyBits = new short[BYTES / 2];
  private final Deque<Pending> waiting = new ArrayDeque<>();

  /**
   * The writes whose values are in {@link #sending}, oldest first: those that have been sent, then
   * those of the turn under way, then the staged ones.
   */
  private final Deque<Pending> applied = new ArrayDeque<>();

  private int sent;
  private int inTurn;

  public Outputs() {
    sending = ByteBuffer.wrap(sendingBytes).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer();
    confirmed = ByteBuffer.wrap(confirmedBytes).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer();
  }

  /**
   * Sets words at once, without waiting for the ring. Where a write that has yet to go out has the
   * same bits, that write wins.
   */
  public void preset(List<CyclicWrite> writes) {
    for (CyclicWrite write : writes) {
      apply(write, sending);
      apply(write, confirmed);
    }
    applied.stream()
        .skip(sent)
        .flatMap(unsent -> unsent.writes.stream())
        .forEach(write -> apply(write, sending));
  }

  /**
   * Fails each write that has some of these bits and has not gone out, so that it cannot follow a
   * revert.
   */
  public void withdraw(List<CyclicWrite> bits) {
    failTouching(
        bits,
        inTurn,
        Reason.EXPIRED,
        "The time of revert-after ran out before the ring gave this node a turn");
  }

  /**
   * Fails each write that has some of these bits and may still be sent for the first time. A preset
   * that follows is then the last word on those bits.
   */
  public void cancel(List<CyclicWrite> bits, Reason reason, String why) {
    failTouching(bits, sent, reason, why);
  }

  /**
   * Takes back and fails the writes that have some of these bits, apart from the oldest {@code
   * spared}.
   */
  private void failTouching(List<CyclicWrite> bits, int spared, Reason reason, String why) {
    if (applied.size() == spared && waiting.isEmpty()) {
      return;
    }
    Predicate<Pending> touches =
        pending ->
            pending.writes.stream()
                .anyMatch(write -> bits.stream().anyMatch(other -> overlap(write, other)));
    int unknown = (int) applied.stream().limit(inTurn).skip(spared).filter(touches).count();
    List<Pending> failed =
        Stream.concat(applied.stream().skip(spared), waiting.stream()).filter(touches).toList();
    for (Pending pending : failed) {
      if (!waiting.remove(pending)) {
        applied.remove(pending);
        release(pending, confirmed, sending);
      }
    }
    inTurn -= unknown;
    stageWaiting();
    fail(failed, unknown, reason, why);
  }

  public CompletableFuture<Void> write(List<CyclicWrite> writes, long nowNanos) {
    if (waiting.size() + applied.size() >= MAX_WRITES) {
      return CompletableFuture.failedFuture(
          new FlnetException(Reason.QUEUE_FULL, MAX_WRITES + " writes already wait for the ring"));
    }
    long dueNanos = nowNanos + TIMEOUT_MILLIS * NodeClock.NANOS_PER_MILLI;
    Pending pending = new Pending(writes, dueNanos);
    waiting.add(pending);
    stageWaiting();
    return pending.result;
  }

  /** Copies what the next turn sends. From here on, the staged writes may be on the wire. */
  public void beginTurn(WordRange area1, WordRange area2, byte[] to) {
    copy(sendingBytes, area1, area2, to);
    inTurn = applied.size();
  }

  /** Notes that the socket took all of the turn's frames, so that its writes count as sent. */
  public void turnSent() {
    sent = inTurn;
  }

  public boolean awaitsConfirmation() {
    return sent > 0;
  }

  /** The number of writes that have gone out and are not confirmed yet. */
  public int sentWrites() {
    return sent;
  }

  /**
   * Counts one more token for each sent write, and returns how many of those writes have now seen
   * more than {@code moreThan} tokens.
   */
  public int countToken(int moreThan) {
    int count = 0;
    Iterator<Pending> oldestFirst = applied.iterator();
    for (int i = 0; i < sent; i++) {
      count += ++oldestFirst.next().tokens > moreThan ? 1 : 0;
    }
    return count;
  }

  /** Confirms all sent writes, as {@link #confirm(int, Runnable)} does. */
  public void confirm(Runnable show) {
    confirm(sent, show);
  }

  /**
   * Confirms the oldest {@code count} of the sent writes.
   *
   * @param show publishes the confirmed words. It runs before the writes are answered, so that a
   *     read after the answer sees them.
   */
  public void confirm(int count, Runnable show) {
    List<Pending> done = new ArrayList<>(count);
    for (; done.size() < count; sent--, inTurn--) {
      done.add(release(applied.remove(), sending, confirmed));
    }
    stageWaiting();
    show.run();
    done.forEach(pending -> pending.result.complete(null));
  }

  public void copyConfirmed(WordRange area1, WordRange area2, byte[] to) {
    copy(confirmedBytes, area1, area2, to);
  }

  /** Fails all writes if the oldest has run out of time: the others are stuck behind it. */
  public void expire(long nowNanos) {
    Pending oldest = applied.isEmpty() ? waiting.peek() : applied.peek();
    if (oldest != null && nowNanos >= oldest.dueNanos) {
      failAll(Reason.EXPIRED, "The ring gave this node no turn in time");
    }
  }

  /**
   * Takes back and fails every unconfirmed write. Those that may have gone out fail with {@link
   * Reason#NO_ANSWER}, and the others with the given reason.
   */
  public void failAll(Reason reason, String why) {
    if (applied.isEmpty() && waiting.isEmpty()) {
      return;
    }
    List<Pending> failed = new ArrayList<>(applied);
    failed.forEach(pending -> release(pending, confirmed, sending));
    failed.addAll(waiting);
    int unknown = inTurn;
    applied.clear();
    waiting.clear();
    sent = 0;
    inTurn = 0;
    fail(failed, unknown, reason, why);
  }

  /** Fails writes, of which the first {@code unknown} may have gone out. */
  private static void fail(List<Pending> failed, int unknown, Reason reason, String why) {
    for (int i = 0; i < failed.size(); i++) {
      failed
          .get(i)
          .result
          .completeExceptionally(
              i < unknown
                  ? new FlnetException(Reason.NO_ANSWER, why + "; the value may have gone out")
                  : new FlnetException(reason, why));
    }
  }

  private void stageWaiting() {
    while (!waiting.isEmpty() && waiting.element().writes.stream().noneMatch(this::isBusy)) {
      Pending pending = waiting.remove();
      applied.add(pending);
      for (CyclicWrite write : pending.writes) {
        apply(write, sending);
        for (int i = 0; i < write.masks().length; i++) {
          busyBits[indexOf(write) + i] |= write.masks()[i];
        }
      }
    }
  }

  private static boolean overlap(CyclicWrite one, CyclicWrite other) {
    int shift = indexOf(one) - indexOf(other);
    return IntStream.range(
            Math.max(0, -shift), Math.min(one.masks().length, other.masks().length - shift))
        .anyMatch(i -> (one.masks()[i] & other.masks()[i + shift]) != 0);
  }

  private boolean isBusy(CyclicWrite write) {
    for (int i = 0; i < write.masks().length; i++) {
      if ((busyBits[indexOf(write) + i] & write.masks()[i]) != 0) {
        return true;
      }
    }
    return false;
  }

  /**
   * Copies a write's bits from one image of the words to the other, and frees them for later
   * writes.
   */
  private Pending release(Pending pending, ShortBuffer from, ShortBuffer to) {
    for (CyclicWrite write : pending.writes) {
      for (int i = 0; i < write.masks().length; i++) {
        int at = indexOf(write) + i;
        merge(to, at, from.get(at), write.masks()[i]);
        busyBits[at] &= (short) ~write.masks()[i];
      }
    }
    return pending;
  }

  private static void apply(CyclicWrite write, ShortBuffer image) {
    for (int i = 0; i < write.masks().length; i++) {
      merge(image, indexOf(write) + i, write.values()[i], write.masks()[i]);
    }
  }

  private static void merge(ShortBuffer image, int at, short value, short mask) {
    image.put(at, (short) ((image.get(at) & ~mask) | (value & mask)));
  }

  private static int indexOf(CyclicWrite write) {
    return write.word() + (write.area() == Area.ONE ? 0 : Area.ONE.sizeWords());
  }

  private static void copy(byte[] image, WordRange area1, WordRange area2, byte[] to) {
    if (area1.size() > 0) {
      System.arraycopy(image, 2 * area1.start(), to, 0, 2 * area1.size());
    }
    if (area2.size() > 0) {
      int from = 2 * (Area.ONE.sizeWords() + area2.start());
      System.arraycopy(image, from, to, 2 * area1.size(), 2 * area2.size());
    }
  }
}
