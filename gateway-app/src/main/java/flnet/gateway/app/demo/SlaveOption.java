package flnet.gateway.app.demo;

import flnet.gateway.core.slave.SlaveType;
import java.net.Inet4Address;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/**
 * A simulated slave as the command line gives it: {@code 5:32:16} is node 5 with 32 inputs and 16
 * outputs.
 */
record SlaveOption(Inet4Address address, SlaveType type) {
  static final String LABEL = "NODE:INPUTS:OUTPUTS";

  /**
   * Reads the option. A bare node number stays on loopback, where the slave cannot feed a real
   * master.
   */
  static final class Converter implements ITypeConverter<SlaveOption> {
    private static final Pattern FORM = Pattern.compile("([\\d.]+):(\\d{1,5}):(\\d{1,5})");

    @Override
    public SlaveOption convert(String text) {
      Matcher parts = FORM.matcher(text);
      if (!parts.matches()) {
        throw new TypeConversionException(
            "'" + text + "' is not " + LABEL + "; write one like 5:32:32");
      }
      String node = parts.group(1);
      try {
        return new SlaveOption(
            new NodeAddress().convert(node.contains(".") ? node : "127.0.250." + node),
            new SlaveType(Integer.parseInt(parts.group(2)), Integer.parseInt(parts.group(3))));
      } catch (IllegalArgumentException e) {
        throw new TypeConversionException("'" + text + "' cannot be used. " + e.getMessage());
      }
    }
  }
}
