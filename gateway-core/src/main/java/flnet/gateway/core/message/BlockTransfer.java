package flnet.gateway.core.message;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.TransactionCode;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;

/** One block read or write, cut into messages of 1024 bytes that go one after another. */
final class BlockTransfer {
  private final MessageClient client;
  private final int node;
  private final int code;
  private final long address;
  private final int unitBytes;
  private final int sizeBytes;

  BlockTransfer(MessageClient client, int node, int code, long address, int count) {
    this.client = client;
    this.node = node;
    this.code = code;
    this.address = address;
    unitBytes = code == TransactionCode.WORD_READ || code == TransactionCode.WORD_WRITE ? 2 : 1;
    int maxCount = MessageClient.MAX_BLOCK_BYTES / unitBytes;
    if (count < 1 || count > maxCount) {
      throw new IllegalArgumentException("The count is 1 to " + maxCount + ", not " + count);
    }
    if (address < 0 || address + count > 1L << 32) {
      throw new IllegalArgumentException("The block must lie in addresses 0 to 0xFFFFFFFF");
    }
    sizeBytes = count * unitBytes;
  }

  CompletableFuture<byte[]> read() {
    return readFrom(0, new byte[sizeBytes]);
  }

  CompletableFuture<Void> write(byte[] data) {
    return writeFrom(0, data.clone());
  }

  private CompletableFuture<byte[]> readFrom(int offset, byte[] block) {
    if (offset == sizeBytes) {
      return CompletableFuture.completedFuture(block);
    }
    return send(offset, new byte[0])
        .thenCompose(
            part -> {
              if (part.length != partBytes(offset)) {
                throw MessageClient.badResponse(node, code);
              }
              System.arraycopy(part, 0, block, offset, part.length);
              return readFrom(offset + part.length, block);
            });
  }

  private CompletableFuture<Void> writeFrom(int offset, byte[] block) {
    int end = offset + partBytes(offset);
    CompletableFuture<byte[]> part = send(offset, Arrays.copyOfRange(block, offset, end));
    if (offset > 0) {
      part =
          part.exceptionallyCompose(cause -> CompletableFuture.failedFuture(partly(offset, cause)));
    }
    return end == sizeBytes
        ? part.thenAccept(response -> {})
        : part.thenCompose(response -> writeFrom(end, block));
  }

  /**
   * Makes the failure of a write whose first parts have gone through. Its reason is NO_ANSWER
   * whatever the cause, since any other would tell the caller that nothing was written.
   */
  private FlnetException partly(int writtenBytes, Throwable failure) {
    Throwable cause = failure.getCause() == null ? failure : failure.getCause();
    return new FlnetException(
        Reason.NO_ANSWER,
        "The first "
            + writtenBytes
            + " of "
            + sizeBytes
            + " bytes were written. "
            + cause.getMessage(),
        cause instanceof FlnetException known ? known.errorCode() : new byte[0]);
  }

  private CompletableFuture<byte[]> send(int offset, byte[] payload) {
    long partAddress = address + offset / unitBytes;
    return client.call(
        node,
        new Message(code, Message.SUCCESS, partAddress, partBytes(offset) / unitBytes, payload));
  }

  private int partBytes(int offset) {
    return Math.min(Message.MAX_DATA_BYTES, sizeBytes - offset);
  }
}
