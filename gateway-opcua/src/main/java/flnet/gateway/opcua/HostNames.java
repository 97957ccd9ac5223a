package flnet.gateway.opcua;

import flnet.gateway.core.Internal;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.IDN;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The names and addresses under which clients may know this machine. It asks no name server. */
@Internal
public final class HostNames {
  private static final Pattern NAME = Pattern.compile("\\w[\\w.-]{0,252}");
  private static final List<String> LOOPBACK = List.of("localhost", "127.0.0.1");

  private HostNames() {}

  /** This machine's own name, in ASCII. */
  public static String machine() {
    try {
      String name = IDN.toASCII(systemName().strip());
      return NAME.matcher(name).matches() ? name : "localhost";
    } catch (IOException | IllegalArgumentException e) {
      return "localhost";
    }
  }

  /**
   * Returns the names and addresses that reach a server with these settings, the most useful first.
   */
  public static List<String> advertised(OpcUaSettings settings) {
    Set<String> hosts = new LinkedHashSet<>(settings.hostnames());
    InetAddress bind = settings.bind();
    if (bind.isAnyLocalAddress()) {
      hosts.add(machine());
      addresses().stream().filter(address -> !LOOPBACK.contains(address)).forEach(hosts::add);
      hosts.addAll(LOOPBACK);
    } else if (LOOPBACK.contains(bind.getHostAddress())) {
      hosts.addAll(LOOPBACK);
    } else {
      hosts.add(NetUtil.toAddressString(bind));
      if (!bind.isLoopbackAddress()) {
        hosts.add(machine());
      }
    }
    return List.copyOf(hosts);
  }

  /**
   * Returns the names and addresses for a new certificate. They include all of this machine's, so
   * that the certificate still fits after {@code opcua.bind} is changed.
   */
  public static List<String> certified(OpcUaSettings settings) {
    return Stream.of(advertised(settings), List.of(machine()), addresses(), LOOPBACK)
        .flatMap(List::stream)
        .distinct()
        .toList();
  }

  /** This machine's IPv4 addresses. Its IPv6 addresses change too often to certify. */
  private static List<String> addresses() {
    try {
      return NetworkInterface.networkInterfaces()
          .flatMap(NetworkInterface::inetAddresses)
          .filter(Inet4Address.class::isInstance)
          .map(InetAddress::getHostAddress)
          .sorted()
          .toList();
    } catch (SocketException e) {
      return List.of();
    }
  }

  static boolean isValid(String host) {
    return NAME.matcher(host).matches()
        || (host.matches("[\\p{XDigit}:.]+") && NetUtil.isValidIpV6Address(host));
  }

  /**
   * Asks the operating system for the host name. {@link InetAddress#getLocalHost} is the last
   * resort, since it waits for a name server and fails without an answer.
   */
  private static String systemName() throws IOException {
    for (Path file : List.of(Path.of("/proc/sys/kernel/hostname"), Path.of("/etc/hostname"))) {
      if (Files.isReadable(file)) {
        return Files.readString(file);
      }
    }
    String windows = System.getenv("COMPUTERNAME");
    return windows != null ? windows : InetAddress.getLocalHost().getHostName();
  }
}
