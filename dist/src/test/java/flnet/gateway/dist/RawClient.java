package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.encoding.DefaultEncodingContext;
import org.eclipse.milo.opcua.stack.core.encoding.EncodingContext;
import org.eclipse.milo.opcua.stack.core.encoding.binary.OpcUaBinaryDecoder;
import org.eclipse.milo.opcua.stack.core.encoding.binary.OpcUaBinaryEncoder;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.UaMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.ApplicationType;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.SecurityTokenRequestType;
import org.eclipse.milo.opcua.stack.core.types.structured.ActivateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ActivateSessionResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ApplicationDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.ChannelSecurityToken;
import org.eclipse.milo.opcua.stack.core.types.structured.CloseSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSessionResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.OpenSecureChannelRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.OpenSecureChannelResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.RequestHeader;
import org.eclipse.milo.opcua.stack.core.types.structured.SignatureData;

/** An OPC UA client with no security, which sends whatever bytes a test gives it. */
final class RawClient implements AutoCloseable {
  private static final EncodingContext CODECS = DefaultEncodingContext.INSTANCE;
  private static final int CHUNK_BYTES = 60_000;

  private final Socket socket;
  private final DataInputStream in;
  int channelId;
  int tokenId;
  private int sequence;
  private NodeId session = NodeId.NULL_VALUE;

  /** Says Hello and opens a channel. */
  RawClient(int port) throws IOException {
    socket = new Socket(InetAddress.getLoopbackAddress(), port);
    socket.setSoTimeout((int) Launched.PATIENCE.toMillis());
    socket.setTcpNoDelay(true);
    in = new DataInputStream(socket.getInputStream());
    frame(
        "HELF",
        text(
            Unpooled.buffer().writeIntLE(0).writeIntLE(65_535).writeIntLE(65_535).writeLong(0),
            "opc.tcp://127.0.0.1:" + port));
    nextFrame();
    ByteBuf open =
        text(Unpooled.buffer().writeIntLE(0), SecurityPolicy.None.getUri())
            .writeLong(-1)
            .writeIntLE(++sequence)
            .writeIntLE(sequence);
    frame(
        "OPNF",
        open.writeBytes(
            encode(
                new OpenSecureChannelRequest(
                    header(),
                    uint(0),
                    SecurityTokenRequestType.Issue,
                    MessageSecurityMode.None,
                    ByteString.NULL_VALUE,
                    uint(3_600_000)))));
    ByteBuf answer = nextFrame().skipBytes(12);
    ChannelSecurityToken token =
        ((OpenSecureChannelResponse) decode(answer.skipBytes(answer.readIntLE() + 16)))
            .getSecurityToken();
    channelId = token.getChannelId().intValue();
    tokenId = token.getTokenId().intValue();
  }

  RawClient logIn() throws IOException {
    session = NodeId.NULL_VALUE;
    session = ((CreateSessionResponse) ask(createSession())).getAuthenticationToken();
    SignatureData none = new SignatureData(null, null);
    assertThat(ask(new ActivateSessionRequest(header(), none, null, null, null, none)))
        .isInstanceOf(ActivateSessionResponse.class);
    return this;
  }

  /** Ends this client's session, over a new connection since its own may be closed or stuck. */
  void endSession() throws IOException {
    close();
    if (session.isNotNull()) {
      try (RawClient heir = new RawClient(socket.getPort())) {
        heir.session = session;
        SignatureData none = new SignatureData(null, null);
        heir.ask(new ActivateSessionRequest(heir.header(), none, null, null, null, none));
        assertThat(status(heir.ask(new CloseSessionRequest(heir.header(), true))))
            .isIn(0L, StatusCodes.Bad_SessionIdInvalid);
      }
    }
  }

  CreateSessionRequest createSession() {
    ApplicationDescription self =
        new ApplicationDescription(
            "urn:raw",
            "",
            LocalizedText.english("raw"),
            ApplicationType.Client,
            null,
            null,
            new String[] {"a"});
    return new CreateSessionRequest(
        header(),
        self,
        null,
        "opc.tcp://127.0.0.1",
        "raw",
        ByteString.NULL_VALUE,
        ByteString.NULL_VALUE,
        60_000.0,
        uint(0));
  }

  RequestHeader header() {
    return new RequestHeader(session, DateTime.now(), uint(7), uint(0), null, uint(0), null);
  }

  UaResponseMessageType ask(UaRequestMessageType request) throws IOException {
    return ask(encode(request));
  }

  UaResponseMessageType ask(byte[] message) throws IOException {
    send(message, true);
    return receive();
  }

  /** Sends a message in chunks; unless it is finished, the server is left waiting for more. */
  void send(byte[] message, boolean finished) throws IOException {
    int request = sequence + 1;
    for (int at = 0; at < message.length; at += CHUNK_BYTES) {
      int length = Math.min(CHUNK_BYTES, message.length - at);
      frame(
          finished && at + length == message.length ? "MSGF" : "MSGC",
          Unpooled.buffer()
              .writeIntLE(channelId)
              .writeIntLE(tokenId)
              .writeIntLE(++sequence)
              .writeIntLE(request)
              .writeBytes(message, at, length));
    }
  }

  UaResponseMessageType receive() throws IOException {
    ByteBuf message = Unpooled.buffer();
    ByteBuf chunk;
    do {
      chunk = nextFrame();
      message.writeBytes(chunk, 24, chunk.readableBytes() - 24);
    } while (chunk.getByte(3) == 'C');
    return (UaResponseMessageType) decode(message);
  }

  static byte[] encode(UaMessageType message) {
    ByteBuf bytes = Unpooled.buffer();
    new OpcUaBinaryEncoder(CODECS).setBuffer(bytes).encodeMessage(null, message);
    return ByteBufUtil.getBytes(bytes);
  }

  static long status(UaResponseMessageType answer) {
    return answer.getResponseHeader().getServiceResult().value();
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }

  private static UaMessageType decode(ByteBuf bytes) {
    return new OpcUaBinaryDecoder(CODECS).setBuffer(bytes).decodeMessage(null);
  }

  private static ByteBuf text(ByteBuf to, String text) {
    return to.writeIntLE(text.length()).writeBytes(text.getBytes(StandardCharsets.US_ASCII));
  }

  private void frame(String type, ByteBuf body) throws IOException {
    ByteBuf frame =
        Unpooled.buffer()
            .writeBytes(type.getBytes(StandardCharsets.US_ASCII))
            .writeIntLE(8 + body.readableBytes())
            .writeBytes(body);
    socket.getOutputStream().write(ByteBufUtil.getBytes(frame));
  }

  private ByteBuf nextFrame() throws IOException {
    byte[] header = new byte[8];
    in.readFully(header);
    ByteBuf frame =
        Unpooled.wrappedBuffer(
            header, in.readNBytes(Unpooled.wrappedBuffer(header).getIntLE(4) - 8));
    if (header[0] == 'E') {
      throw new IOException(
          "The server sent the error " + new StatusCode(frame.getUnsignedIntLE(8)));
    }
    return frame;
  }
}
