package flnet.gateway.enip.connection;

import flnet.gateway.enip.settings.Limits;
import flnet.gateway.enip.settings.Window;
import flnet.gateway.enip.window.Assemblies;
import flnet.gateway.enip.window.InputAssembly;
import flnet.gateway.enip.window.OutputAssembly;
import flnet.gateway.enip.wire.Bytes;
import flnet.gateway.enip.wire.ConnectionPath;
import flnet.gateway.enip.wire.ForwardOpen;
import flnet.gateway.enip.wire.IoPacket;
import flnet.gateway.enip.wire.RefusalException;
import flnet.gateway.enip.wire.Status;
import java.net.InetAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The assemblies that a request for a class 1 connection names. Only an owner has an output. */
record IoTarget(Kind kind, InputAssembly input, @Nullable OutputAssembly output) {
  private static final int ASSEMBLY_CLASS = 4;

  /** Returns the output that a path asks to own, whatever else is wrong with it, or null. */
  static @Nullable OutputAssembly outputOf(ConnectionPath path, Assemblies assemblies) {
    List<Integer> points = path.points();
    return path.classCode() == ASSEMBLY_CLASS && points.size() >= 2
        ? assemblies.output(points.get(points.size() - 2))
        : null;
  }

  /**
   * Finds the assemblies and checks the request against them, or throws a {@link RefusalException}.
   */
  static IoTarget of(ForwardOpen open, Assemblies assemblies, InetAddress scanner) {
    IoTarget target = find(open.path(), assemblies);
    if (target.output != null) {
      target.output.requireWriter(scanner);
    }
    if (open.path().configurationBytes() > 0) {
      throw new RefusalException(
          Status.BAD_CONFIGURATION_SIZE,
          "The adapter takes no configuration data. Set its size to 0.",
          new Bytes().u16(0));
    }
    target.checkSizes(open);
    checkInterval(open.consumed());
    checkInterval(open.produced());
    return target;
  }

  private static IoTarget find(ConnectionPath path, Assemblies assemblies) {
    List<Integer> points = path.points();
    if (path.classCode() != ASSEMBLY_CLASS || points.size() < 2 || points.size() > 3) {
      throw ConnectionPath.unknown();
    }
    OpenRules.require(
        points.size() == 2 || points.get(0) == Window.CONFIGURATION_ASSEMBLY,
        Status.BAD_CONFIGURATION_POINT,
        "The configuration assembly is "
            + Window.CONFIGURATION_ASSEMBLY
            + ", not "
            + points.get(0)
            + ".");
    int consumed = points.get(points.size() - 2);
    int produced = points.get(points.size() - 1);
    OutputAssembly output = assemblies.output(consumed);
    if (output == null
        && consumed != Window.INPUT_ONLY_ASSEMBLY
        && consumed != Window.LISTEN_ONLY_ASSEMBLY) {
      throw new RefusalException(
          Status.BAD_CONSUMED_POINT,
          "There is no output assembly "
              + consumed
              + ". Use the numbers that flnet-gateway check lists.");
    }
    InputAssembly input = assemblies.input(produced);
    if (input == null) {
      throw new RefusalException(
          Status.BAD_PRODUCED_POINT,
          "There is no input assembly "
              + produced
              + ". Use the numbers that flnet-gateway check lists.");
    }
    if (output == null) {
      return new IoTarget(
          consumed == Window.INPUT_ONLY_ASSEMBLY ? Kind.INPUT_ONLY : Kind.LISTEN_ONLY, input, null);
    }
    OpenRules.require(
        output.window().equals(input.window()),
        Status.POINTS_DO_NOT_MATCH,
        "The assemblies "
            + consumed
            + " and "
            + produced
            + " are of different windows. Use the numbers that flnet-gateway check lists.");
    return new IoTarget(Kind.EXCLUSIVE_OWNER, input, output);
  }

  /**
   * The messages give sizes as a scanner's software asks for them, without the count and the run
   * header.
   */
  private void checkSizes(ForwardOpen open) {
    int front = IoPacket.COUNT_BYTES + IoPacket.RUN_HEADER_BYTES;
    int asked = open.consumed().sizeBytes();
    // Some scanners put the run header before a heartbeat too.
    if (output == null && asked != IoPacket.COUNT_BYTES && asked != front) {
      throw new RefusalException(
          Status.BAD_CONSUMED_SIZE,
          "The output size of a connection that only reads must be 0.",
          new Bytes().u16(IoPacket.COUNT_BYTES));
    }
    if (output != null && asked != front + output.sizeBytes()) {
      throw wrongSize(
          Status.BAD_CONSUMED_SIZE,
          output.window().outputAssembly(),
          output.sizeBytes(),
          asked,
          front);
    }
    Window window = input.window();
    if (open.produced().sizeBytes() != IoPacket.COUNT_BYTES + window.inputBytes()) {
      throw wrongSize(
          Status.BAD_PRODUCED_SIZE,
          window.inputAssembly(),
          window.inputBytes(),
          open.produced().sizeBytes(),
          IoPacket.COUNT_BYTES);
    }
  }

  private static RefusalException wrongSize(
      Status status, int assembly, int dataBytes, int askedBytes, int frontBytes) {
    return new RefusalException(
        status,
        "Assembly "
            + assembly
            + " has "
            + dataBytes
            + " bytes, and the scanner asks for "
            + Math.max(0, askedBytes - frontBytes)
            + ". Correct the size in the scanner. "
            + (status == Status.BAD_PRODUCED_SIZE
                ? "A word is 2 bytes, and the size includes the 4 bytes of status."
                : "A word is 2 bytes, and the scanner must send the 32-bit run/idle header."),
        new Bytes().u16(frontBytes + dataBytes));
  }

  private static void checkInterval(ForwardOpen.Direction direction) {
    OpenRules.require(
        direction.intervalMicros() >= Limits.MIN_INTERVAL_MICROS
            && direction.intervalMicros() <= Limits.MAX_INTERVAL_MICROS,
        Status.BAD_INTERVAL,
        "The RPI must be 10 ms to 10 s, not " + direction.intervalText() + ".");
  }
}
