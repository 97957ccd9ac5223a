package flnet.gateway.app.demo;

import io.netty.util.NetUtil;
import java.net.Inet4Address;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads an IPv4 address whose last number is a node number. It never looks a name up. */
final class NodeAddress implements ITypeConverter<Inet4Address> {
  @Override
  public Inet4Address convert(String text) {
    if (NetUtil.createInetAddressFromIpAddressString(text) instanceof Inet4Address address
        && Line.nodeOf(address) >= 1
        && Line.nodeOf(address) <= 254) {
      return address;
    }
    throw new TypeConversionException(
        "'" + text + "' is no IPv4 address that ends in a node number; write one like 127.0.250.1");
  }
}
