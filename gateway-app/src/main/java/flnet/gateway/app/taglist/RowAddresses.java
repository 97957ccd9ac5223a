package flnet.gateway.app.taglist;

import flnet.gateway.app.config.plc.AddressException;
import flnet.gateway.app.config.plc.At;
import flnet.gateway.app.config.plc.Location;
import flnet.gateway.app.config.plc.Model;
import flnet.gateway.app.config.plc.Plc;
import flnet.gateway.app.config.plc.Plcs;
import flnet.gateway.app.config.text.Spelling;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the PLC's address in each row of a list, and tells which rows make no tag. */
final class RowAddresses {
  /**
   * Matches what can be a device's prefix: letters, perhaps with a program's number or a dot, as in
   * P1-D and %MW1.
   */
  private static final Pattern LIKE_A_PREFIX = Pattern.compile("(?:P\\d-)?[A-Z]+|[%A-Z]+\\d*[._]");

  private static final Pattern LIKE_AN_ADDRESS = Pattern.compile("S?[A-Z][A-F]+");

  /**
   * A PLC's address in a row.
   *
   * @param cell the cell that has its number
   */
  record Found(At at, ListCell cell) {}

  private final @Nullable Plcs plcs;
  private final String defaultPlc;

  /**
   * Makes a finder for one list.
   *
   * @param plcs the network's PLCs; null if no configuration is given
   * @param defaultPlc the PLC of a row that names none; empty if there is none
   */
  RowAddresses(@Nullable Plcs plcs, String defaultPlc) {

    this.plcs = plcs;
    this.defaultPlc = defaultPlc;
  }

  /** Returns whether a row has a whole address in the ring's own form. */
  static boolean hasRingAddress(ListRow row) {
    return (row.has("area") && row.has("word"))
        || (row.has("node") && (row.has("word-block") || row.has("byte-block")));
  }

  /**
   * Returns the row's address, whose PLC is empty if nothing names one; null if the row has no such
   * address.
   */
  @Nullable Found find(ListRow row) {
    Found word = findWithoutBit(row);
    if (word == null || !row.has("bit") || row.has(Columns.AT)) {
      return word;
    }
    // Every model takes two decimal digits for a bit. Any other cell is left to fail as a part of
    // the address.
    String bit = Plc.normalized(row.text("bit"));
    bit =
        bit.matches("\\p{XDigit}")
            ? String.format(Locale.ROOT, "%02d", Integer.parseInt(bit, 16))
            : bit;
    return new Found(new At(word.at().plc(), word.at().address() + "." + bit), word.cell());
  }

  private @Nullable Found findWithoutBit(ListRow row) {
    // Beside a whole address on the ring, a column of devices is only for people to read.
    if (!row.has(Columns.AT) && hasRingAddress(row)) {
      return null;
    }
    ListCell device = row.get(Columns.DEVICE);
    ListCell address = row.has(Columns.AT) ? row.get(Columns.AT) : row.get(Columns.ADDRESS);
    if (device == null) {
      return address == null ? null : new Found(at(address, row), address);
    }
    At whole = at(device, row);
    if (!isPrefix(whole, row)) {
      return new Found(whole, device);
    }
    return address == null
        ? null
        : new Found(new At(whole.plc(), whole.address() + Plc.normalized(address.text())), address);
  }

  /**
   * Returns why a row is skipped, or null if it is to be a tag. {@code found} is what {@link #find}
   * gave for it.
   */
  @Nullable Skip skip(ListRow row, @Nullable Found found) {
    Origin origin = row.layout().origin();
    if (isConstant(row)) {
      return Skip.CONSTANT;
    }
    boolean placed = found != null || Columns.RING_ADDRESS.stream().anyMatch(row::has);
    if (!placed && origin.coversProgram()) {
      return Skip.NO_DEVICE;
    }
    boolean named = row.isNamed();
    // A section's title may stand in the column of addresses.
    boolean title = !named && found != null && isTitle(found.cell());
    if (row.cells().isEmpty() || (row.filled() <= 1 && (!placed || title))) {
      return Skip.SECTION;
    }
    if (found != null && origin.coversProgram() && isUncovered(found.at())) {
      return Skip.UNCOVERED;
    }
    return named ? null : Skip.SPARE;
  }

  /** Returns where an address lies; null if that is not known, or the address is wrong. */
  @Nullable Location locate(At at) {
    try {
      return plcs == null ? null : plcs.locate(at);
    } catch (AddressException e) {
      return null;
    }
  }

  private At at(ListCell cell, ListRow row) {
    At at = At.parse(cell.text());
    return at.plc().isEmpty()
        ? new At(row.has(Columns.PLC) ? row.text(Columns.PLC) : defaultPlc, at.address())
        : at;
  }

  /** Letters alone are a prefix, unless they are a hexadecimal address such as WFF. */
  private boolean isPrefix(At at, ListRow row) {
    Optional<Plc> plc = plcs == null ? Optional.empty() : plcs.find(at.plc());
    if (plc.isPresent() && plc.get().isPrefix(at.address())) {
      return true;
    }
    // In a list with one column for the address, a cell of letters can only be all of it.
    return row.layout().has(Columns.ADDRESS)
        && LIKE_A_PREFIX.matcher(at.address()).matches()
        && (Model.isPrefixOfAny(at.address())
            || (!LIKE_AN_ADDRESS.matcher(at.address()).matches() && locate(at) == null));
  }

  private boolean isUncovered(At at) {
    if (plcs == null) {
      return false;
    }
    try {
      plcs.locate(at);
      return false;
    } catch (AddressException e) {
      return e.isUncovered();
    }
  }

  private boolean isConstant(ListRow row) {
    return row.has(Origin.CONSTANT)
        || Spelling.plain(row.text(Origin.CLASS)).contains("constant")
        || (row.layout().origin() == Origin.CX_PROGRAMMER
            && Spelling.plain(row.text("type")).equals("number"));
  }

  private static boolean isTitle(ListCell cell) {
    return !At.parse(cell.text()).address().matches("[%A-Z]{0,3}[\\p{XDigit}.]+");
  }
}
