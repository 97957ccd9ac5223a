package flnet.gateway.opcua.milo.connection;

/**
 * The budget for the heap that decoded requests take, from their decoding until their answer. Each
 * connection may have half of it. A small allowance is never refused, so that a greedy client
 * cannot keep another from its keep-alives and single writes. Any thread may call it.
 */
final class RequestMemory {
  private static final int ALLOWANCE_BYTES = 32 << 10;

  /** How much of the budget a kind of request may fill. The last quarter is kept for writes. */
  enum Use {
    BEFORE_LOGIN(10),
    PUBLISH(50),
    ORDINARY(75),
    WRITE(100);

    private final int percent;

    Use(int percent) {
      this.percent = percent;
    }
  }

  private final long budgetBytes;

  /** The bytes that all connections together hold beyond their allowances. */
  private long totalBytes;

  RequestMemory(long budgetBytes) {
    this.budgetBytes = budgetBytes;
  }

  /** The part of the budget that one connection's requests hold. */
  final class Account {
    private long heldBytes;
    private boolean closed;

    /** Returns the most bytes that one connection may hold for this kind of request. */
    long share(Use use) {
      return budgetBytes / 2 * use.percent / 100;
    }

    boolean take(long bytes, Use use) {
      synchronized (RequestMemory.this) {
        long after = heldBytes + bytes;
        boolean fits = after <= share(use) && totalBytes + bytes <= 2 * share(use);
        if (closed || (after > ALLOWANCE_BYTES && !fits)) {
          return false;
        }
        hold(after);
        return true;
      }
    }

    void give(long bytes) {
      synchronized (RequestMemory.this) {
        if (!closed) {
          hold(heldBytes - bytes);
        }
      }
    }

    /** Frees all that the connection holds, and refuses any later {@link #take}. */
    void close() {
      synchronized (RequestMemory.this) {
        give(heldBytes);
        closed = true;
      }
    }

    private void hold(long bytes) {
      totalBytes += Math.max(0, bytes - ALLOWANCE_BYTES) - Math.max(0, heldBytes - ALLOWANCE_BYTES);
      heldBytes = bytes;
    }
  }
}
