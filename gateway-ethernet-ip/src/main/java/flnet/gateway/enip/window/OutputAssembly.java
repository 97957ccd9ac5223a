package flnet.gateway.enip.window;

import flnet.gateway.core.Internal;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.wire.Words;
import flnet.gateway.enip.settings.Limits;
import flnet.gateway.enip.settings.Window;
import flnet.gateway.enip.wire.RefusalException;
import flnet.gateway.enip.wire.Status;
import java.net.InetAddress;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A window's output. One connection at a time may own it, and while none does a Set may write it.
 */
@Internal
public final class OutputAssembly {
  private final Window window;
  private final Window.Output settings;
  private final OutputSender sender;
  private final AuditTrail audit;
  private byte[] data;
  private @Nullable InetAddress owner;
  private int writesUnderWay;
  private CompletableFuture<Void> lastWrite = CompletableFuture.completedFuture(null);

  OutputAssembly(Window window, Window.Output settings, OutputSender sender, AuditTrail audit) {
    this.window = window;
    this.settings = settings;
    this.sender = sender;
    this.audit = audit;
    data = new byte[settings.sizeBytes()];
  }

  public Window window() {
    return window;
  }

  public int sizeBytes() {
    return data.length;
  }

  /** Returns the present value, which the caller must not change. */
  public byte[] read() {
    return data;
  }

  /** Throws a {@link RefusalException} unless the scanner is one of the writers. */
  public void requireWriter(InetAddress scanner) {
    if (!settings.writers().contains(scanner)) {
      throw new RefusalException(
          Status.NOT_PERMITTED,
          "The scanner is not among the writers of "
              + key()
              + ". Add it there, or give it an input only connection.");
    }
  }

  /** Makes a scanner the owner, or throws a {@link RefusalException}. */
  public void own(InetAddress scanner) {
    requireWriter(scanner);
    if (owner != null) {
      throw new RefusalException(
          Status.ALREADY_OWNED,
          "The scanner "
              + owner.getHostAddress()
              + " owns "
              + key()
              + " already. Give the others an input only connection.");
    }
    // A Set that went out after the owner's first packet would overwrite it.
    if (writesUnderWay > 0) {
      throw new RefusalException(
          Status.ALREADY_OWNED,
          "A Set of " + key() + " is under way. Connect again when it has ended.");
    }
    audit.requireRoom();
    owner = scanner;
    audit.done(scanner, "own", key(), null, null);
  }

  /** Audits an attempt to own this output that was refused. */
  public void refusedOwner(InetAddress scanner, RefusalException refusal) {
    audit.refused(scanner, "own", key(), null, refusal);
  }

  /** Takes the data of the owner's packet in run. */
  public void run(byte[] newData) {
    if (!Arrays.equals(data, newData)) {
      data = newData;
      sender.send(this);
    }
  }

  /** Takes the owner's packet in idle. */
  public void idle() {
    fallBack(settings.onIdle());
  }

  /** Ends the ownership. {@code why} starts the reason in the audit log. */
  public void release(String why) {
    fallBack(settings.onTimeout());
    audit.done(
        Objects.requireNonNull(owner),
        "release",
        key(),
        Words.fromBytes(data),
        why
            + (settings.onTimeout() == Window.Fallback.ZERO
                ? "; the output is cleared"
                : "; the output holds"));
    owner = null;
  }

  /**
   * Carries out a Set, or throws a {@link RefusalException}. Either is audited.
   *
   * @return completes normally on the adapter's thread, with success only if the value went out
   */
  public CompletableFuture<Status> set(InetAddress scanner, byte[] value) {
    try {
      checkSet(scanner, value);
    } catch (RefusalException e) {
      audit.refused(
          scanner, "write", key(), value.length == data.length ? Words.fromBytes(value) : null, e);
      throw e;
    }
    return write(value)
        .handle(
            (done, failure) -> {
              audit.written(scanner, key(), Words.fromBytes(value), failure);
              return failure == null ? Status.SUCCESS : Status.DEVICE_STATE;
            });
  }

  /**
   * Sends the last value in a turn of its own, for a gateway that is about to leave the ring.
   * Unless the output holds, that is zero, even after a Set.
   */
  CompletableFuture<Void> stop() {
    if (settings.onTimeout() == Window.Fallback.ZERO) {
      return write(new byte[data.length]);
    }
    // The present value would undo a Set that is under way.
    return isBeingWritten() ? lastWrite : write(data);
  }

  /**
   * Returns whether a preset must wait, because it would withdraw a write that has not gone out.
   */
  boolean isBeingWritten() {
    return writesUnderWay > 0;
  }

  CyclicWrite words() {
    return wordsOf(data);
  }

  private void checkSet(InetAddress scanner, byte[] value) {
    requireWriter(scanner);
    if (owner != null) {
      throw new RefusalException(Status.OBJECT_STATE, "A connection owns the output");
    }
    if (value.length != data.length) {
      throw new RefusalException(
          value.length < data.length ? Status.TOO_LITTLE_DATA : Status.TOO_MUCH_DATA,
          "The output has " + data.length + " bytes, not " + value.length);
    }
    if (writesUnderWay >= Limits.MAX_DELAYED_REPLIES) {
      throw new RefusalException(Status.NO_RESOURCE, "Too many Sets wait for the ring");
    }
    audit.requireRoom();
  }

  private CompletableFuture<Void> write(byte[] value) {
    writesUnderWay++;
    lastWrite =
        sender
            .write(wordsOf(value))
            .whenComplete(
                (done, failure) -> {
                  writesUnderWay--;
                  if (failure == null) {
                    data = value;
                    sender.flush();
                  } else {
                    // The outcome can be unknown, so the node is told again what the words are.
                    sender.send(this);
                  }
                });
    return lastWrite;
  }

  private void fallBack(Window.Fallback fallback) {
    if (fallback == Window.Fallback.ZERO) {
      run(new byte[data.length]);
    }
  }

  private CyclicWrite wordsOf(byte[] value) {
    return CyclicWrite.words(
        settings.words().area(), settings.words().word(), Words.fromBytes(value));
  }

  private String key() {
    return Window.outputKey(window.name());
  }
}
