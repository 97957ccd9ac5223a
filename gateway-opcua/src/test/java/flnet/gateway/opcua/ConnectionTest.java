package flnet.gateway.opcua;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.opcua.security.Warnings;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.embedded.EmbeddedChannel;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.structured.ActivateSessionResponse;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The deadlines of a connection, in virtual time. */
class ConnectionTest {
  private final EmbeddedChannel channel = new EmbeddedChannel();
  private final Connection connection =
      new Connection(
          channel,
          new Warnings(ConnectionTest.class),
          new RequestMemory(1 << 20).new Account(),
          () -> {});
  private boolean clientReads = true;

  @BeforeEach
  void connect() {
    channel.freezeTime();
    channel
        .pipeline()
        .addLast(
            new ChannelOutboundHandlerAdapter() {
              @Override
              public void flush(ChannelHandlerContext context) {
                if (clientReads) {
                  context.flush();
                }
              }
            },
            connection);
  }

  @Test
  void isClosedAfterTwoMinutesWithoutALogin() {
    assertThat(isOpenAfter(119)).isTrue();
    assertThat(isOpenAfter(2)).isFalse();
  }

  @Test
  void aClientThatReadsNothingForAMinuteIsNotListenedToAndThenClosed() {
    logIn();

    sendUnread();

    assertThat(channel.config().isAutoRead()).isFalse();
    assertThat(isOpenAfter(59)).isTrue();
    assertThat(isOpenAfter(2)).isFalse();
  }

  @Test
  void aClientWithTooMuchUnreadIsClosedAtOnce() {
    logIn();
    for (int i = 0; i < 8; i++) {
      sendUnread();
    }
    assertThat(channel.isOpen()).isTrue();

    assertThat(channel.writeAndFlush(Unpooled.wrappedBuffer(new byte[2 << 20])).isSuccess())
        .isFalse();

    assertThat(channel.isOpen()).isFalse();
  }

  @Test
  void aClientThatCatchesUpCarriesOn() {
    logIn();
    sendUnread();
    CompletableFuture<UaResponseMessageType> next =
        connection.submit(() -> CompletableFuture.completedFuture(null), Set.of());
    assertThat(isOpenAfter(59)).isTrue();
    assertThat(next).isNotDone();

    clientReads = true;
    channel.flush();

    assertThat(isOpenAfter(600)).isTrue();
    assertThat(channel.config().isAutoRead()).isTrue();
    assertThat(next).isDone();
  }

  @Test
  void aMessageThatNeverEndsIsCutOffAtTheLimit() {
    logIn();
    channel.writeInbound(Unpooled.wrappedBuffer(new byte[4 << 20]));
    connection.messageEnded();
    channel.writeInbound(Unpooled.wrappedBuffer(new byte[4 << 20]));
    assertThat(channel.isOpen()).isTrue();

    channel.writeInbound(Unpooled.wrappedBuffer(new byte[1 << 20]));

    assertThat(channel.isOpen()).isFalse();
  }

  private void logIn() {
    CompletableFuture<UaResponseMessageType> answer =
        connection.submit(
            () ->
                CompletableFuture.completedFuture(
                    new ActivateSessionResponse(null, ByteString.NULL_VALUE, null, null)),
            Set.of());
    channel.runPendingTasks();
    assertThat(answer).isCompleted();
  }

  private void sendUnread() {
    clientReads = false;
    assertThat(channel.writeAndFlush(Unpooled.wrappedBuffer(new byte[2 << 20])).isDone()).isFalse();
    channel.runPendingTasks();
  }

  private boolean isOpenAfter(int seconds) {
    channel.advanceTimeBy(seconds, TimeUnit.SECONDS);
    channel.runPendingTasks();
    return channel.isOpen();
  }
}
