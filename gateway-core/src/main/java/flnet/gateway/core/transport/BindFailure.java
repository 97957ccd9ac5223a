package flnet.gateway.core.transport;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Explains to the user why an FL-net port could not be opened, and what to do about it. */
final class BindFailure {
  private static final String RESERVE_ON_LINUX =
      "add 55000-55004 to net.ipv4.ip_local_reserved_ports";
  private static final String RESERVE_ON_WINDOWS =
      "run: netsh int ipv4 add excludedportrange protocol=udp startport=55000 numberofports=5";

  private BindFailure() {}

  /**
   * Returns the explanation. The {@code reason} is the system's own error text, which Windows gives
   * in the user's language.
   */
  static String explain(InetSocketAddress local, String reason, boolean windows) {
    String start =
        "Cannot use UDP port " + local.getPort() + " on " + local.getAddress().getHostAddress();
    String lowerCase = reason.toLowerCase(Locale.ROOT);
    if (lowerCase.contains("assign requested address")) {
      return start + ": this machine has just lost that address. Check the interface.";
    }
    if (lowerCase.contains("permission") || lowerCase.contains("not permitted")) {
      return start
          + (windows
              ? ": Windows has set it aside, as it does for Hyper-V and WSL, or another program has"
                  + " it exclusively. Stop the winnat service or that program, and "
                  + RESERVE_ON_WINDOWS
              : ": a security policy, such as SELinux's or AppArmor's, forbids it. Permit the port there.");
    }
    return start
        + holder(local).map(name -> ": " + name + " has it").orElse(" (" + reason + ")")
        + ". If that is a gateway or another FL-net program, stop it or use another address. Any"
        + " other program was given the port by chance: restart it, and so that this cannot recur, "
        + (windows ? RESERVE_ON_WINDOWS : RESERVE_ON_LINUX + ".");
  }

  /** Names the process or the user that has the port, as far as Linux lets this user find out. */
  private static Optional<String> holder(InetSocketAddress local) {
    // The tables in /proc give an address as a number in the machine's byte order, and the wildcard
    // as zeros.
    int bits =
        ByteBuffer.wrap(local.getAddress().getAddress()).order(ByteOrder.nativeOrder()).getInt();
    String address = bits == 0 ? ".*" : String.format(Locale.ROOT, ".*%08X|0+", bits);
    String pattern = String.format(Locale.ROOT, "(%s):%04X", address, local.getPort());
    // A row has the local address second, the user's id eighth, and the socket's inode tenth.
    List<String[]> rows =
        Stream.of("udp", "udp6")
            .flatMap(table -> lines(Path.of("/proc/self/net", table)))
            .map(line -> line.strip().split(" +"))
            .filter(row -> row.length > 9 && row[1].matches(pattern))
            .toList();
    if (rows.isEmpty()) {
      return Optional.empty();
    }
    Set<String> sockets =
        rows.stream().map(row -> "socket:[" + row[9] + "]").collect(Collectors.toSet());
    String processes =
        ProcessHandle.allProcesses()
            .filter(process -> holdsAny(process.pid(), sockets))
            .limit(3)
            .map(process -> "process " + process.pid() + " (" + nameOf(process.pid()) + ")")
            .collect(Collectors.joining(" or "));
    return Optional.of(
        processes.isEmpty()
            ? "a program of user id " + rows.get(0)[7] + " (sudo ss -ulpn names it)"
            : processes);
  }

  private static boolean holdsAny(long process, Set<String> sockets) {
    try (Stream<Path> descriptors = Files.list(Path.of("/proc", Long.toString(process), "fd"))) {
      return descriptors.map(BindFailure::target).anyMatch(sockets::contains);
    } catch (IOException | UncheckedIOException anotherUsersOrEnded) {
      return false;
    }
  }

  private static String target(Path descriptor) {
    try {
      return Files.readSymbolicLink(descriptor).toString();
    } catch (IOException closed) {
      return "";
    }
  }

  /**
   * Returns a process's name. A process chooses that itself, so anything but printable ASCII is
   * replaced.
   */
  private static String nameOf(long process) {
    return lines(Path.of("/proc", Long.toString(process), "comm"))
        .findFirst()
        .orElse("?")
        .replaceAll("[^ -~]", "?");
  }

  private static Stream<String> lines(Path file) {
    try {
      return Files.readAllLines(file).stream();
    } catch (IOException absent) {
      return Stream.empty();
    }
  }
}
