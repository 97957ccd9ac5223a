package flnet.gateway.opcua.milo.connection;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.opcua.security.Warnings;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.embedded.EmbeddedChannel;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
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
  void aMessageThatNeverEndsIsCutOffAtTheLimitWhateverComesBetweenItsChunks() {
    logIn();
    receive("MSGC", 63);
    receive("MSGF", 1);
    receive("MSGC", 63);
    receive("OPNF", 1);
    assertThat(channel.isOpen()).isTrue();

    receive("MSGC", 16);

    assertThat(channel.isOpen()).isFalse();
  }

  @Test
  void isClosedWithinFourMinutesOfItsSessionsEnd() {
    AtomicBoolean session = new AtomicBoolean(true);
    connection.watchSession(session::get);
    logIn();
    assertThat(List.of(isOpenAfter(121), isOpenAfter(121), isOpenAfter(121))).containsOnly(true);

    session.set(false);

    assertThat(List.of(isOpenAfter(121), isOpenAfter(121))).containsExactly(true, false);
  }

  /** Chunks of 64 KiB, each in two reads that split its header. */
  private void receive(String type, int chunks) {
    for (int i = 0; i < chunks && channel.isOpen(); i++) {
      channel.writeInbound(
          Unpooled.copiedBuffer(type, StandardCharsets.US_ASCII),
          Unpooled.buffer().writeIntLE(1 << 16).writeZero((1 << 16) - 8));
    }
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
