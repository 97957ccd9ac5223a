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
 * Uses other nodes' message services. Each future completes within a bounded time; a failure is a
 * {@link FlnetException}. An argument that no frame can carry throws {@link
 * IllegalArgumentException} at once. Block reads wait behind every other kind of request.
 *
 * <p>A block of more than 1024 bytes takes several messages, so it is not atomic.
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
   * A client whose block reads do not wait behind polls, for a read that a person has asked for.
   */
  public MessageClient urgent() {
    return new MessageClient((node, request, urgent) -> exchange.send(node, request, true));
  }

  public CompletableFuture<byte[]> readBytes(int node, long address, int count) {
    return new BlockTransfer(this, node, TransactionCode.BYTE_READ, address, count).read();
  }

  public CompletableFuture<Void> writeBytes(int node, long address, byte[] bytes) {
    return new BlockTransfer(this, node, TransactionCode.BYTE_WRITE, address, bytes.length)
        .write(bytes);
  }

  public CompletableFuture<short[]> readWords(int node, long address, int count) {
    return new BlockTransfer(this, node, TransactionCode.WORD_READ, address, count)
        .read()
        .thenApply(Words::fromBytes);
  }

  public CompletableFuture<Void> writeWords(int node, long address, short[] words) {
    return new BlockTransfer(this, node, TransactionCode.WORD_WRITE, address, words.length)
        .write(Words.toBytes(words));
  }

  public CompletableFuture<NetworkParameters> readParameters(int node) {
    return query(node, TransactionCode.PARAMETER_READ, NetworkParameters::decode);
  }

  public CompletableFuture<Void> writeParameters(int node, ParameterChange change) {
    return command(node, TransactionCode.PARAMETER_WRITE, change.encode());
  }

  public CompletableFuture<Void> start(int node) {
    return command(node, TransactionCode.START);
  }

  public CompletableFuture<Void> stop(int node) {
    return command(node, TransactionCode.STOP);
  }

  public CompletableFuture<Profile> readProfile(int node) {
    return call(node, Message.request(TransactionCode.PROFILE_READ)).thenApply(Profile::decode);
  }

  public CompletableFuture<NodeLog> readLog(int node) {
    return query(node, TransactionCode.LOG_READ, NodeLog::decode);
  }

  /** Clears one node's log, or with {@link #BROADCAST} that of every other node. */
  public CompletableFuture<Void> clearLog(int node) {
    return command(node, TransactionCode.LOG_CLEAR);
  }

  public CompletableFuture<byte[]> echo(int node, byte[] data) {
    return call(node, Message.request(TransactionCode.ECHO, data.clone()));
  }

  /** Sends to one node or to {@link #BROADCAST}. The code is 10000 to 59999. */
  public CompletableFuture<Void> sendTransparent(int node, int code, byte[] data) {
    if (code < TransactionCode.FIRST_TRANSPARENT || code > TransactionCode.LAST_TRANSPARENT) {
      throw new IllegalArgumentException("A transparent code is 10000 to 59999, not " + code);
    }
    return command(node, code, data.clone());
  }

  /** Sends to one node and gives its response's data, or to {@link #BROADCAST} and gives none. */
  public CompletableFuture<byte[]> sendVendorMessage(int node, VendorKey key, byte[] data) {
    return call(node, Message.request(TransactionCode.VENDOR, key.before(data)))
        .thenApply(payload -> node == BROADCAST ? new byte[0] : VendorKey.after(payload));
  }

  /** The payload of a successful response. */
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
