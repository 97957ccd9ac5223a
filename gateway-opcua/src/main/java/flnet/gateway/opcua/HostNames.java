package flnet.gateway.opcua;

import io.netty.util.NetUtil;
import java.util.regex.Pattern;

/** The names and addresses under which clients may know this machine. */
final class HostNames {
  private static final Pattern NAME = Pattern.compile("\\w[\\w.-]{0,252}");

  private HostNames() {}

  static boolean isValid(String host) {
    return NAME.matcher(host).matches() || NetUtil.isValidIpV6Address(host);
  }
}
