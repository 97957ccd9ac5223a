package flnet.gateway.core.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.command.CommandService;
import flnet.gateway.core.command.ToolConnection;
import flnet.gateway.core.transport.NetworkSettings;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** The test equipment's setting tool, node 254, on UDP or on TCP. The TCP framing is assumed. */
final class Tool {
  enum Transport {
    UDP,
    TCP
  }

  private static final Inet4Address ADDRESS = (Inet4Address) InetAddress.getLoopbackAddress();

  private final Tester frames = new Tester(Parameters.node(254));
  private final Transport transport;
  private final int subjectNode;
  private final CommandService service;

  Tool(Transport transport, Bench bench, Subject subject) {
    this.transport = transport;
    subjectNode = subject.settings.node();
    service =
        new CommandService(
            new NetworkSettings("bench", ADDRESS, subject.settings, false, Set.of(ADDRESS)),
            subject::snapshot,
            request -> CompletableFuture.completedFuture(subject.node.serve(request)),
            bench);
  }

  /** Makes a request with the next SEQ. The caller may still change its fields. */
  Packet request(int code, byte[] data) {
    return frames.message(subjectNode, code, data);
  }

  Packet ask(int code) {
    return ask(request(code, Data.NONE));
  }

  /** Sends a request, and returns the response, whose header it checks. No virtual time passes. */
  Packet ask(Packet request) {
    byte[] bytes =
        transport == Transport.UDP
            ? service
                .answerDatagram(ByteBuffer.wrap(request.bytes), ADDRESS)
                .orElseThrow()
                .getNow(Data.NONE)
            : overTcp(request.bytes);
    Packet response = new Packet(Packet.COMMAND_PORT, bytes, true);
    assertThat(response.get(Field.H_TYPE)).isEqualTo(0x4641_434E);
    assertThat(response.code()).isEqualTo(request.code() + 200);
    assertThat(response.get(Field.SA)).isEqualTo(0x0001_0000 + subjectNode);
    assertThat(response.get(Field.DA)).isEqualTo(0x0001_00FE);
    assertThat(List.of(response.get(Field.TFL), response.get(Field.BSIZE)))
        .containsOnly(bytes.length);
    for (Field field : List.of(Field.SEQ, Field.M_ADD, Field.M_SZ)) {
      assertThat(response.get(field)).as(field.name()).isEqualTo(request.get(field));
    }
    return response;
  }

  private byte[] overTcp(byte[] request) {
    EmbeddedChannel connection = new EmbeddedChannel(new ToolConnection(service, ADDRESS));
    connection.writeInbound(Unpooled.wrappedBuffer(request));
    byte[] response = ByteBufUtil.getBytes(connection.<ByteBuf>readOutbound());
    assertThat(connection.finishAndReleaseAll()).as("bytes after the response").isFalse();
    return response;
  }
}
