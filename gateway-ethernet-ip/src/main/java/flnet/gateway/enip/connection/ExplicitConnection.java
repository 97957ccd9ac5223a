package flnet.gateway.enip.connection;

import flnet.gateway.core.Internal;
import flnet.gateway.enip.wire.Envelope;
import flnet.gateway.enip.wire.ForwardOpen;
import flnet.gateway.enip.wire.IoPacket;
import flnet.gateway.enip.wire.Reply;
import flnet.gateway.enip.wire.Status;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A class 3 connection, which carries requests on its session's socket and ends with it. */
@Internal
public final class ExplicitConnection extends Connection {
  private int lastCount = -1;

  /** It is null while the last request waits for its reply. */
  private byte @Nullable [] lastReply;

  ExplicitConnection(ForwardOpen request, int consumedId, Peer peer, long nowNanos) {
    super(request, consumedId, peer, nowNanos);
  }

  /**
   * Answers a request, now or later. A repeated count gets the last reply again, and is not carried
   * out (4.5/6.6c).
   *
   * @param router carries out a message
   * @param send takes the data of the packet that answers
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The router's future never fails.
  public void serve(
      Envelope.Connected packet,
      Function<byte[], CompletableFuture<Reply>> router,
      Consumer<byte[]> send) {
    if (packet.count() == lastCount) {
      if (lastReply != null) {
        send.accept(lastReply);
      }
      return;
    }
    lastCount = packet.count();
    lastReply = null;
    router
        .apply(packet.message())
        .thenAccept(
            reply -> {
              byte[] message = reply.to(packet.message());
              if (IoPacket.COUNT_BYTES + message.length > request.produced().sizeBytes()) {
                message = Reply.of(Status.REPLY_TOO_LARGE).to(packet.message());
              }
              byte[] data =
                  new Envelope.Connected(request.producedId(), packet.count(), message).toBytes();
              if (packet.count() == lastCount) {
                lastReply = data;
              }
              send.accept(data);
            });
  }
}
