package flnet.gateway.app.web.http;

import io.netty.util.NetUtil;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Which Host headers are served. Any web site can point a name of its own at this machine, and so
 * read the page through a visitor's browser. It cannot do that with an IP address, or with one of
 * this machine's names. The port is not compared, so that tunnels work.
 */
final class HostCheck {
  private static final Pattern HEADER =
      Pattern.compile("(?:\\[([^\\]]+)]|([^:\\[\\]]+))(?::\\d{1,5})?");

  private final Set<String> names = new HashSet<>(Set.of("localhost"));

  HostCheck(List<String> names) {
    names.forEach(name -> this.names.add(plain(name)));
  }

  boolean allows(String header) {
    Matcher host = HEADER.matcher(header);
    if (!host.matches()) {
      return false;
    }
    return host.group(1) != null
        ? NetUtil.isValidIpV6Address(host.group(1))
        : NetUtil.isValidIpV4Address(host.group(2)) || names.contains(plain(host.group(2)));
  }

  private static String plain(String name) {
    return name.toLowerCase(Locale.ROOT).replaceFirst("\\.$", "");
  }
}
