package flnet.gateway.core.command;

import flnet.gateway.core.Internal;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.access.Audit;
import flnet.gateway.core.access.Result;
import flnet.gateway.core.log.RepeatLimit;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.message.OptionalService;
import flnet.gateway.core.message.OwnError;
import flnet.gateway.core.message.Queries;
import flnet.gateway.core.ring.CommonMemoryDevice;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.transport.NetworkSettings;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.FrameWriter;
import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.ParameterChange;
import flnet.gateway.core.wire.TransactionCode;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Answers the frames of setting tools, with no socket or clock of its own. One thread calls it, and
 * the answer to a change may complete on another.
 */
@Internal
public final class CommandService {
  /** The most datagrams that are answered in a second. Further ones are dropped. */
  static final int DATAGRAMS_PER_SECOND = 1000;

  /** The most changes that are made or refused in a second. Further ones are answered as busy. */
  static final int CHANGES_PER_SECOND = 50;

  /** Each departure stalls the ring, so a tool may cause one only this often. */
  static final long DEPARTURE_GAP_NANOS = 10_000 * NodeClock.NANOS_PER_MILLI;

  private static final Logger LOG = LoggerFactory.getLogger(CommandService.class);

  private final NetworkSettings settings;
  private final Supplier<Snapshot> snapshots;
  private final Function<Message, CompletableFuture<Message>> node;
  private final NodeClock clock;
  private final Queries queries;
  private final int sequenceVersion = ThreadLocalRandom.current().nextInt(1, Integer.MAX_VALUE);
  private final RepeatLimit datagrams =
      new RepeatLimit(DATAGRAMS_PER_SECOND, Duration.ofSeconds(1), Integer.MAX_VALUE);
  private final RepeatLimit changes =
      new RepeatLimit(CHANGES_PER_SECOND, Duration.ofSeconds(1), Integer.MAX_VALUE);
  private final RepeatLimit ignored = new RepeatLimit(1, Duration.ofHours(1), 10);
  private final RepeatLimit lines = new RepeatLimit(20);
  private long departFromNanos;

  /**
   * Makes the service of a network's node.
   *
   * @param node carries out a change on the ring thread, and gives its response
   */
  public CommandService(
      NetworkSettings settings,
      Supplier<Snapshot> snapshots,
      Function<Message, CompletableFuture<Message>> node,
      NodeClock clock) {
    this.settings = settings;
    this.snapshots = snapshots;
    this.node = node;
    this.clock = clock;
    queries =
        new Queries(
            () -> snapshots.get().parameters(),
            () -> snapshots.get().log(),
            CommonMemoryDevice.readOnly(snapshots));
  }

  /** Returns whether a tool is served, and logs the first attempt of one that is not. */
  public boolean admits(InetAddress tool, boolean onOwnSubnet) {
    boolean listed = settings.commandTools().contains(tool);
    if (!(listed && onOwnSubnet) && ignored.judge(tool, clock.nanos()).passes()) {
      LOG.warn(
          "{}: The command server ignores {}, which {}",
          settings.name(),
          tool.getHostAddress(),
          onOwnSubnet
              ? "is not in command-server.allow. Add it there if it is your tool."
              : "is not on the ring's subnet. Connect the tool to the ring.");
    }
    return listed && onOwnSubnet;
  }

  /**
   * Answers an admitted tool's datagram as {@link #answer} does, unless too many have come in this
   * second.
   */
  public Optional<CompletableFuture<byte[]>> answerDatagram(ByteBuffer datagram, InetAddress tool) {
    return datagrams.judge("", clock.nanos()).passes() ? answer(datagram, tool) : Optional.empty();
  }

  /**
   * Answers one frame of an admitted tool. There is no answer unless the frame is a well-formed
   * request to this node, so that two servers cannot keep each other busy. The future fails if it
   * is not known what became of a change.
   */
  Optional<CompletableFuture<byte[]>> answer(ByteBuffer bytes, InetAddress tool) {
    Frame frame = new Frame().wrap(bytes);
    if (!frame.hasHeader()
        || frame.destination() != settings.node().node()
        || !(TransactionCode.isRequest(frame.code()) || TransactionCode.isCommand(frame.code()))) {
      return ignore(tool);
    }
    int sender = frame.sender();
    int sequence = frame.sequence();
    return frame
        .message()
        .map(
            request ->
                respond(request, tool).thenApply(response -> encode(sender, sequence, response)))
        .or(() -> ignore(tool));
  }

  private Optional<CompletableFuture<byte[]>> ignore(InetAddress tool) {
    if (ignored.judge(tool, clock.nanos()).passes()) {
      LOG.warn(
          "{}: The command server does not answer a frame from {}, which is no whole request to node {}. Check the node number that the tool uses.",
          settings.name(),
          tool.getHostAddress(),
          settings.node().node());
    }
    return Optional.empty();
  }

  private CompletableFuture<Message> respond(Message request, InetAddress tool) {
    NodeSettings own = settings.node();
    boolean served = OptionalService.allow(own.services(), request.code());
    if (!isChange(request.code())) {
      return CompletableFuture.completedFuture(
          served ? queries.answer(request) : request.response(Message.NOT_IMPLEMENTED));
    }
    if (!changes.judge("", clock.nanos()).passes()) {
      return CompletableFuture.completedFuture(OwnError.BUSY.responseTo(request));
    }
    if (own.isMaster() && request.code() != TransactionCode.LOG_CLEAR) {
      return refuse(
          request.response(Message.NOT_IMPLEMENTED),
          request,
          tool,
          "A master of remote I/O takes no change from a tool");
    }
    if (!served) {
      return refuse(
          request.response(Message.NOT_IMPLEMENTED), request, tool, "The service is not in serve");
    }
    if (causesDeparture(request)) {
      if (clock.nanos() < departFromNanos) {
        return refuse(
            OwnError.BUSY.responseTo(request),
            request,
            tool,
            "A tool has made the node leave the ring within the last 10 s");
      }
      departFromNanos = clock.nanos() + DEPARTURE_GAP_NANOS;
    }
    return node.apply(request)
        .whenComplete(
            (response, failure) -> {
              if (failure != null) {
                record(
                    request,
                    tool,
                    Result.TIMEOUT,
                    "The ring process does not respond, so the outcome is unknown");
              } else if (response.result() == Message.SUCCESS) {
                record(request, tool, Result.GOOD, null);
              } else {
                record(
                    request,
                    tool,
                    Result.INVALID_ARGUMENT,
                    "The request's address or data is wrong");
              }
            });
  }

  private CompletableFuture<Message> refuse(
      Message response, Message request, InetAddress tool, String why) {
    record(request, tool, Result.REQUEST_NOT_ALLOWED, why);
    return CompletableFuture.completedFuture(response);
  }

  private void record(Message request, InetAddress tool, Result result, @Nullable String why) {
    String service = TransactionCode.name(request.code());
    Audit.recordTool(
        tool,
        settings.name() + ": " + service,
        request.payload().length == 0 ? List.of() : List.of(request.address(), request.payload()),
        result.statusName(),
        why);
    if (lines.judge(request.code(), clock.nanos()).passes()) {
      LOG.info(
          "{}: The tool at {} sent a {}: {}",
          settings.name(),
          tool.getHostAddress(),
          service,
          why == null ? "done" : why);
    }
  }

  private static boolean isChange(int code) {
    return switch (code) {
      case TransactionCode.BYTE_WRITE,
          TransactionCode.WORD_WRITE,
          TransactionCode.PARAMETER_WRITE,
          TransactionCode.START,
          TransactionCode.STOP,
          TransactionCode.LOG_CLEAR,
          TransactionCode.RESET ->
          true;
      default -> false;
    };
  }

  private static boolean causesDeparture(Message request) {
    return request.code() == TransactionCode.RESET
        || (request.code() == TransactionCode.PARAMETER_WRITE
            && ParameterChange.decode(request.payload())
                .filter(ParameterChange::setsAreas)
                .isPresent());
  }

  private byte[] encode(int destination, int sequence, Message response) {
    NodeEntry own = snapshots.get().self().entry();
    FrameWriter frames =
        new FrameWriter(own.node(), own.tokenWatchdogMillis(), own.minFrameIntervalMicros());
    frames.describe(sequenceVersion, own.area1(), own.area2(), own.status(), own.link());
    ByteBuffer frame = frames.message(destination, sequence, response);
    byte[] bytes = new byte[frame.remaining()];
    frame.get(bytes);
    return bytes;
  }
}
