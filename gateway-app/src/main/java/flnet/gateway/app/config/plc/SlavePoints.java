package flnet.gateway.app.config.plc;

import flnet.gateway.core.slave.Region;
import flnet.gateway.core.slave.Slave;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.wire.Area;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Turns the points of a slave of remote I/O, such as {@code I3} and {@code O15}, into addresses on
 * the ring.
 */
record SlavePoints(Slave slave) {
  private static final Pattern POINT = Pattern.compile("([IO])(\\d{1,9})");

  /** Finds a {@link Plc#normalized} address, or throws {@link AddressException}. */
  Location locate(String address) {
    Matcher point = POINT.matcher(address);
    boolean output = address.startsWith("O");
    if (!point.matches() || Integer.parseInt(point.group(2)) >= count(output)) {
      throw AddressException.wrong(
          "is no point of "
              + slave.name()
              + ", which has "
              + Stream.of(false, true)
                  .filter(each -> count(each) > 0)
                  .map(this::span)
                  .collect(Collectors.joining(", "))
              + "; write I or O and a decimal number");
    }
    return location(output, Integer.parseInt(point.group(2)));
  }

  /** Returns the point that a bit of common memory is, if it is one of this slave's. */
  Optional<Location> addressOf(Area area, int word, int bit) {
    for (boolean output : List.of(false, true)) {
      int point = 16 * (word - region(output).word()) + bit;
      if (region(output).area() == area && point >= 0 && point < count(output)) {
        return Optional.of(location(output, point));
      }
    }
    return Optional.empty();
  }

  private Location location(boolean output, int point) {
    Region region = region(output);
    return new Location(
        slave.name() + ":" + letter(output) + point,
        new Address.Cyclic(region.area(), region.word() + point / 16, point % 16),
        Location.Kind.BIT_DEVICE,
        TagType.BOOL,
        () -> span(output),
        count(output) - point,
        Model.NONE);
  }

  private String span(boolean output) {
    return letter(output) + "0 to " + letter(output) + (count(output) - 1);
  }

  private int count(boolean output) {
    return output ? slave.knownOutputs() : slave.type().inputs();
  }

  private Region region(boolean output) {
    return output ? slave.allocation().outputs() : slave.allocation().inputs();
  }

  private static String letter(boolean output) {
    return output ? "O" : "I";
  }
}
