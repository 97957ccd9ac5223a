package flnet.gateway.opcua.milo.connection;

import flnet.gateway.opcua.milo.Limits;
import flnet.gateway.opcua.security.LogText;
import flnet.gateway.opcua.security.LoggedRefusal;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.ByteToMessageCodec;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.LongStream;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.channel.headers.AsymmetricSecurityHeader;
import org.eclipse.milo.opcua.stack.core.channel.messages.ErrorMessage;
import org.eclipse.milo.opcua.stack.core.channel.messages.HelloMessage;
import org.eclipse.milo.opcua.stack.core.channel.messages.TcpMessageDecoder;
import org.eclipse.milo.opcua.stack.core.channel.messages.TcpMessageEncoder;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.structured.OpenSecureChannelRequest;

/**
 * Watches the first two messages of a connection, Hello and OpenSecureChannel, on their way to
 * Milo. It lets a URL have any path, and has {@link Handshakes} log and refuse what Milo would
 * refuse silently. After those two messages it only logs the errors that Milo sends. It runs on the
 * connection's event loop.
 */
final class Opening extends ByteToMessageCodec<ErrorMessage> {
  private static final int HEADER_BYTES = 8;
  private static final int CHANNEL_ID_BYTES = 4;

  /** The headers, the padding and the signature of one chunk take no more than this. */
  private static final int CHUNK_OVERHEAD_BYTES = 128;

  /**
   * The URL that Milo sees in every Hello. Milo serves only the path of its configured endpoints,
   * and ignores the host.
   */
  private static final String SERVED_URL = "opc.tcp://localhost";

  private static final String CHECK_CLIENT =
      "Check that the program speaks OPC UA over opc.tcp, and was meant for this port";

  /** A listener for the client's first message. It is called on the connection's event loop. */
  interface Greeting {
    default void hello() {}

    /**
     * The client sent an error in place of its Hello, which only a client that was dialled does.
     */
    default void turnedDown(String error) {}
  }

  private enum Stage {
    HELLO,
    OPEN,
    OPENING,
    OPENED,
    REFUSED
  }

  private final Channel channel;
  private final Connection connection;
  private final Handshakes handshakes;
  private final Greeting greeting;
  private Stage stage = Stage.HELLO;
  private String policyUri = "";

  Opening(Channel channel, Connection connection, Handshakes handshakes, Greeting greeting) {
    this.channel = channel;
    this.connection = connection;
    this.handshakes = handshakes;
    this.greeting = greeting;
  }

  /** Judges the client's first OpenSecureChannel request, once Milo has decrypted it. */
  void decrypted(OpenSecureChannelRequest request) {
    if (stage == Stage.OPENING) {
      try {
        handshakes.checkMode(connection, policyUri, request.getSecurityMode());
      } catch (UaException e) {
        refuse(e);
      }
    }
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object bytes) throws Exception {
    if (stage == Stage.OPENING || stage == Stage.OPENED) {
      context.fireChannelRead(bytes);
    } else {
      super.channelRead(context, bytes);
    }
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    try {
      if (stage != Stage.REFUSED && in.readableBytes() >= HEADER_BYTES && isWhole(in)) {
        out.add(stage == Stage.HELLO ? hello(in) : open(in));
      }
    } catch (LoggedRefusal e) {
      refuse(e);
    } catch (UaException | RuntimeException e) {
      refuse(
          handshakes.refuse(
              connection,
              StatusCodes.Bad_DecodingError,
              "it sent a malformed greeting (" + LogText.quote(e.getMessage()) + ")",
              CHECK_CLIENT));
    }
    if (stage == Stage.REFUSED) {
      in.skipBytes(in.readableBytes());
    }
  }

  private boolean isWhole(ByteBuf in) throws LoggedRefusal {
    String type = type(in);
    long length = in.getUnsignedIntLE(in.readerIndex() + 4);
    boolean expected = type.equals(stage == Stage.HELLO ? "HEL" : "OPN") || type.equals("ERR");
    if (!expected || length < HEADER_BYTES || length > Limits.ENCODING.getMaxChunkSize()) {
      String start = in.toString(in.readerIndex(), 4, StandardCharsets.ISO_8859_1);
      throw handshakes.refuse(
          connection,
          StatusCodes.Bad_TcpMessageTypeInvalid,
          "it sent "
              + LogText.quote(start)
              + " where OPC UA has "
              + (stage == Stage.HELLO ? "a Hello" : "OpenSecureChannel"),
          CHECK_CLIENT);
    }
    return in.readableBytes() >= length;
  }

  private ByteBuf hello(ByteBuf in) throws UaException {
    ByteBuf message = in.readSlice(in.getIntLE(in.readerIndex() + 4));
    if (type(message).equals("ERR")) {
      ErrorMessage error = TcpMessageDecoder.decodeError(message);
      greeting.turnedDown(describe(error));
      throw new LoggedRefusal(error.getError().value());
    }
    HelloMessage hello = TcpMessageDecoder.decodeHello(message);
    connection.greeted(hello.getEndpointUrl(), maxMessageBytes(hello));
    stage = Stage.OPEN;
    greeting.hello();
    return TcpMessageEncoder.encode(
        new HelloMessage(
            hello.getProtocolVersion(),
            hello.getReceiveBufferSize(),
            hello.getSendBufferSize(),
            hello.getMaxMessageSize(),
            hello.getMaxChunkCount(),
            SERVED_URL));
  }

  /**
   * Returns the largest message that the client takes, from the message size and the chunk count in
   * its Hello. Either may be 0, which means no limit.
   */
  private static long maxMessageBytes(HelloMessage hello) {
    long chunkBytes =
        Math.min(hello.getReceiveBufferSize(), Limits.ENCODING.getMaxChunkSize())
            - CHUNK_OVERHEAD_BYTES;
    return LongStream.of(hello.getMaxMessageSize(), hello.getMaxChunkCount() * chunkBytes)
        .filter(limit -> limit > 0)
        .min()
        .orElse(Long.MAX_VALUE);
  }

  private ByteBuf open(ByteBuf in) throws UaException {
    AsymmetricSecurityHeader header =
        AsymmetricSecurityHeader.decode(
            in.duplicate().skipBytes(HEADER_BYTES + CHANNEL_ID_BYTES), Limits.ENCODING);
    handshakes.checkChannel(connection, header);
    policyUri = header.getSecurityPolicyUri();
    stage = Stage.OPENING;
    return in.readRetainedSlice(in.readableBytes());
  }

  @Override
  protected void encode(ChannelHandlerContext context, ErrorMessage error, ByteBuf out)
      throws UaException {
    out.writeBytes(TcpMessageEncoder.encode(error));
  }

  @Override
  public void write(ChannelHandlerContext context, Object message, ChannelPromise promise)
      throws Exception {
    if (stage != Stage.REFUSED
        && message instanceof ByteBuf bytes
        && bytes.readableBytes() >= HEADER_BYTES) {
      sent(bytes);
    }
    super.write(context, message, promise);
  }

  private void sent(ByteBuf bytes) throws UaException {
    String type = type(bytes);
    if (type.equals("OPN")) {
      stage = Stage.OPENED;
    } else if (type.equals("ERR")) {
      ErrorMessage error = TcpMessageDecoder.decodeError(bytes.duplicate());
      // Handshakes has already logged Bad_SecurityPolicyRejected, with its fix. Milo sends it for a
      // session on an unsecured channel that may serve only discovery.
      if (error.getError().value() != StatusCodes.Bad_SecurityPolicyRejected) {
        connection.warn(
            "Closed the OPC UA connection from "
                + connection.address()
                + " with "
                + describe(error)
                + ".");
      }
      stage = Stage.REFUSED;
    }
  }

  /**
   * Logs a connection that ends during OpenSecureChannel. Milo closes it without an answer if it
   * cannot decrypt or use the request.
   */
  @Override
  public void channelInactive(ChannelHandlerContext context) throws Exception {
    if (stage == Stage.OPENING) {
      handshakes.log(
          connection,
          "its request for a secure channel was unfinished, malformed, or not signed by its certificate's key",
          "Check that the client's private key belongs to its certificate");
    }
    super.channelInactive(context);
  }

  private void refuse(UaException failure) {
    stage = Stage.REFUSED;
    StatusCode status = failure.getStatusCode();
    channel
        .writeAndFlush(new ErrorMessage(status.value(), LogText.status(status)))
        .addListener(ChannelFutureListener.CLOSE);
  }

  private static String type(ByteBuf message) {
    return message.toString(message.readerIndex(), 3, StandardCharsets.ISO_8859_1);
  }

  private static String describe(ErrorMessage error) {
    return LogText.status(error.getError()) + " (" + LogText.quote(error.getReason()) + ")";
  }
}
