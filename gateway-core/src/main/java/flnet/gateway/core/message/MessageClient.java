package flnet.gateway.core.message;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.Internal;
import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.NetworkParameters;
import flnet.gateway.core.wire.NodeLog;
import flnet.gateway.core.wire.ParameterChange;
import flnet.gateway.core.wire.Profile;
import flnet.gateway.core.wire.TransactionCode;
import flnet.gateway.core.wire.VendorKey;
import flnet.gateway.core.wire.Words;
import java.util.HexFormat;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * Uses other nodes' message services. Any thread may call it. Each future completes within a
 * bounded time, and a failure is a {@link FlnetException}. An argument that no frame can carry
 * throws {@link IllegalArgumentException} at once. Block reads wait behind every other kind of
 * request.
 *
 * <p>A {@code node} is a number from 1 to 254, or {@link #BROADCAST} where a method says so. An
 * {@code address} is a virtual address from 0 to 0xFFFFFFFF, which each vendor maps to its device's
 * memory in its own way. A block of more than 1024 bytes takes several messages, so it is not
 * atomic.
 */
public final class MessageClient {
  /** The node number that means everyone. */
  public static final int BROADCAST = 255;

  /** The largest block that one call moves. */
  public static final int MAX_BLOCK_BYTES = 128 * 1024;

  private final Exchange exchange;

  @Internal
  public MessageClient(Exchange exchange) {
    this.exchange = exchange;
  }

  /**
   * Returns a client whose block reads go ahead of ordinary ones, such as polls. It suits a read
   * that a person is waiting for.
   */
  public MessageClient urgent() {
    return new MessageClient((node, request, urgent) -> exchange.send(node, request, true));
  }

  /** Reads 1 to 131,072 bytes of a node's memory, from a byte address on. */
  public CompletableFuture<byte[]> readBytes(int node, long address, int count) {
    return new BlockTransfer(this, node, TransactionCode.BYTE_READ, address, count).read();
  }

  /**
   * Writes 1 to 131,072 bytes to a node's memory, from a byte address on. If a part fails after the
   * first 1024 bytes were written, the reason is {@link Reason#NO_ANSWER}.
   */
  public CompletableFuture<Void> writeBytes(int node, long address, byte[] bytes) {
    return new BlockTransfer(this, node, TransactionCode.BYTE_WRITE, address, bytes.length)
        .write(bytes);
  }

  /** Reads 1 to 65,536 words of a node's memory, from a word address on. */
  public CompletableFuture<short[]> readWords(int node, long address, int count) {
    return new BlockTransfer(this, node, TransactionCode.WORD_READ, address, count)
        .read()
        .thenApply(Words::fromBytes);
  }

  /**
   * Writes 1 to 65,536 words to a node's memory, from a word address on. If a part fails after the
   * first 512 words were written, the reason is {@link Reason#NO_ANSWER}.
   */
  public CompletableFuture<Void> writeWords(int node, long address, short[] words) {
    return new BlockTransfer(this, node, TransactionCode.WORD_WRITE, address, words.length)
        .write(Words.toBytes(words));
  }

  /** Reads a node's names, areas, timers and status. Every FL-net node has this service. */
  public CompletableFuture<NetworkParameters> readParameters(int node) {
    return query(node, TransactionCode.PARAMETER_READ, NetworkParameters::decode);
  }

  /**
   * Gives a node new areas, a new name or both. To take new areas, it leaves the ring and rejoins.
   */
  public CompletableFuture<Void> writeParameters(int node, ParameterChange change) {
    return command(node, TransactionCode.PARAMETER_WRITE, change.encode());
  }

  /** Asks a node to put its program in RUN. */
  public CompletableFuture<Void> start(int node) {
    return command(node, TransactionCode.START);
  }

  /** Asks a node to put its program in STOP. */
  public CompletableFuture<Void> stop(int node) {
    return command(node, TransactionCode.STOP);
  }

  /** Reads the profile with which a node describes its device. */
  public CompletableFuture<Profile> readProfile(int node) {
    return call(node, Message.request(TransactionCode.PROFILE_READ)).thenApply(Profile::decode);
  }

  /** Reads a node's log counters. */
  public CompletableFuture<NodeLog> readLog(int node) {
    return query(node, TransactionCode.LOG_READ, NodeLog::decode);
  }

  /** Clears one node's log, or with {@link #BROADCAST} that of every other node. */
  public CompletableFuture<Void> clearLog(int node) {
    return command(node, TransactionCode.LOG_CLEAR);
  }

  /**
   * Sends up to 1024 bytes to a node, and completes with the bytes that it sends back. The two are
   * not compared.
   */
  public CompletableFuture<byte[]> echo(int node, byte[] data) {
    return call(node, Message.request(TransactionCode.ECHO, data.clone()));
  }

  /**
   * Sends up to 1024 bytes to the application of one node, or with {@link #BROADCAST} of all. There
   * is no response: the future completes when the node has acknowledged the message, or the ring
   * has heard the broadcast.
   *
   * @param code the transaction code, 10000 to 59999, whose meaning is up to the application
   */
  public CompletableFuture<Void> sendTransparent(int node, int code, byte[] data) {
    if (code < TransactionCode.FIRST_TRANSPARENT || code > TransactionCode.LAST_TRANSPARENT) {
      throw new IllegalArgumentException("A transparent code is 10000 to 59999, not " + code);
    }
    return command(node, code, data.clone());
  }

  /**
   * Sends a vendor's own request with up to 1024 bytes of data, and completes with the data of the
   * response. A message to {@link #BROADCAST} has no response, and completes with no bytes.
   */
  public CompletableFuture<byte[]> sendVendorMessage(int node, VendorKey key, byte[] data) {
    return call(node, Message.request(TransactionCode.VENDOR, key.before(data)))
        .thenApply(payload -> node == BROADCAST ? new byte[0] : VendorKey.after(payload));
  }

  /**
   * Sends a request, and completes with the payload of its response. A response that reports a
   * failure fails the future.
   */
  CompletableFuture<byte[]> call(int node, Message request) {
    int code = request.code();
    if (node < 1
        || node > BROADCAST
        || (node == BROADCAST && !TransactionCode.mayBeBroadcast(code))) {
      throw new IllegalArgumentException(
          "A " + TransactionCode.name(code) + " goes to a node from 1 to 254, not " + node);
    }
    boolean urgent = code != TransactionCode.BYTE_READ && code != TransactionCode.WORD_READ;
    return exchange
        .send(node, request, urgent)
        .thenApply(response -> payloadOf(response, node, code));
  }

  static FlnetException badResponse(int node, int code) {
    return new FlnetException(
        Reason.BAD_RESPONSE,
        "Node "
            + node
            + " answered a "
            + TransactionCode.name(code)
            + " with too few or too many bytes");
  }

  private CompletableFuture<Void> command(int node, int code, byte... payload) {
    return call(node, Message.request(code, payload)).thenAccept(response -> {});
  }

  private <T> CompletableFuture<T> query(int node, int code, Function<byte[], Optional<T>> decode) {
    return call(node, Message.request(code))
        .thenApply(payload -> decode.apply(payload).orElseThrow(() -> badResponse(node, code)));
  }

  private static byte[] payloadOf(Message response, int node, int code) {
    if (response.result() == Message.SUCCESS) {
      return response.payload();
    }
    String service = TransactionCode.name(code);
    if (response.result() == Message.NOT_IMPLEMENTED) {
      throw new FlnetException(
          Reason.NOT_IMPLEMENTED, "Node " + node + " does not implement " + service);
    }
    byte[] errorCode =
        code == TransactionCode.VENDOR ? VendorKey.after(response.payload()) : response.payload();
    String shown =
        HexFormat.ofDelimiter(" ")
            .withUpperCase()
            .formatHex(errorCode, 0, Math.min(errorCode.length, 32));
    throw new FlnetException(
        Reason.DEVICE_ERROR,
        "Node " + node + " refused a " + service + " with error code [" + shown + "]",
        errorCode);
  }
}
