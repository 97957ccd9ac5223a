package flnet.gateway.core.command;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.TransactionCode;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ToolConnectionTest {
  private static final byte[] ECHO =
      Desk.frame(10, Message.request(TransactionCode.ECHO, new byte[] {1, 2, 3}));

  private final EmbeddedChannel connection =
      new EmbeddedChannel(new ToolConnection(new Desk().service, Desk.TOOL));

  @BeforeEach
  void freeze() {
    connection.freezeTime();
  }

  @Test
  void takesAFrameByteByByte() {
    for (byte each : ECHO) {
      assertThat(connection.outboundMessages()).isEmpty();
      connection.writeInbound(Unpooled.wrappedBuffer(new byte[] {each}));
    }

    assertThat(Desk.message(ByteBufUtil.getBytes(connection.<ByteBuf>readOutbound())).payload())
        .containsExactly(1, 2, 3);
  }

  @Test
  void answersFramesThatCameTogetherOneByOneWithARestBetween() {
    connection.writeInbound(Unpooled.wrappedBuffer(ECHO, ECHO, ECHO));

    for (int answers = 1; answers <= 3; answers++) {
      assertThat(connection.outboundMessages()).hasSize(answers);
      pass(ToolConnection.REST_MILLIS);
    }
    assertThat(connection.isOpen()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 63, 1105, 0xFFFF})
  void closesAtASizeThatNoFrameHas(int size) {
    connection.writeInbound(Unpooled.copiedBuffer(ECHO).setShort(0x3A, size));

    assertThat(connection.isOpen()).isFalse();
    assertThat(connection.outboundMessages()).isEmpty();
  }

  @Test
  void closesWhenAToolOnlyTricklesBytes() {
    for (int second = 1; second <= ToolConnection.IDLE_SECONDS; second++) {
      assertThat(connection.isOpen()).isTrue();
      connection.writeInbound(Unpooled.wrappedBuffer(ECHO, second - 1, 1));
      pass(1000);
    }

    assertThat(connection.isOpen()).isFalse();
  }

  private void pass(int millis) {
    connection.advanceTimeBy(millis, TimeUnit.MILLISECONDS);
    connection.runScheduledPendingTasks();
  }
}
