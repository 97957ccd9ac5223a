package flnet.gateway.core.command;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.message.OptionalService;
import flnet.gateway.core.table.NodeState;
import flnet.gateway.core.wire.Message;
import flnet.gateway.fuzz.FuzzTarget;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.util.List;
import java.util.stream.IntStream;

/** Gives any bytes to a node that serves everything, as a datagram and as a TCP stream. */
class CommandFuzzTest extends FuzzTarget {
  @Override
  protected List<byte[]> seeds() {
    return IntStream.rangeClosed(65003, 65028)
        .mapToObj(code -> Desk.frame(10, Message.request(code, new byte[code == 65008 ? 20 : 16])))
        .toList();
  }

  @Override
  protected int mutations() {
    return 1000;
  }

  @Override
  protected void check(byte[] input) {
    Desk desk = new Desk(OptionalService.values());

    desk.send(input).ifPresent(response -> assertThat(response.code()).isBetween(65203, 65228));
    EmbeddedChannel connection = new EmbeddedChannel(new ToolConnection(desk.service, Desk.TOOL));
    connection.writeInbound(Unpooled.wrappedBuffer(input));
    connection.finishAndReleaseAll();
    desk.ring.run(200);

    assertThat(desk.node.snapshot().self().state()).isEqualTo(NodeState.LISTENING);
  }
}
