package flnet.gateway.app.taglist;

import flnet.gateway.app.config.plc.At;
import flnet.gateway.app.config.plc.Plcs;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.taglist.RowAddresses.Found;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reports what can be wrong with an address only in a list, and not in a configuration file. */
final class AddressChecks {
  private static final Pattern OMRON_BIT = Pattern.compile("\\d+\\.\\d\\d");

  private final RowAddresses addresses;
  private final @Nullable Plcs plcs;
  private final Problems problems;

  /** The faults that would be the same in every row, and are reported for the first only. */
  private final Set<String> reported = new HashSet<>();

  /** The addresses like 100.01 whose rows name no type. */
  private final Set<At> untypedBits = new HashSet<>();

  /** Makes the checks for one list. {@code plcs} is null if no configuration is given. */
  AddressChecks(RowAddresses addresses, @Nullable Plcs plcs, Problems problems) {
    this.addresses = addresses;
    this.plcs = plcs;
    this.problems = problems;
  }

  /** Notes a row's address. Every row is noted before any is checked. */
  void count(Found found, ListRow row) {
    if (!row.has("type") && OMRON_BIT.matcher(found.at().address()).matches()) {
      untypedBits.add(found.at());
    }
  }

  /**
   * Reports a row with no address at all. One with a part of an address gets its error as a tag.
   */
  boolean hasRingCells(ListRow row, ListCell name) {
    if (Columns.RING_ADDRESS.stream().noneMatch(row::has)) {
      String fix =
          row.has(Columns.DEVICE)
              ? "the device "
                  + Problems.quote(row.text(Columns.DEVICE))
                  + " needs its number, in a column called Address or デバイス番号"
              : "add it, or remove the row. A section's row has one filled cell only";
      problems.error(
          row.layout()
              .place(row.number(), Columns.AT, Columns.ADDRESS, Columns.DEVICE, "area", "node"),
          Problems.quote(name.text()) + " has no address; " + fix);
      return false;
    }
    ListCell device = row.has(Columns.DEVICE) ? row.get(Columns.DEVICE) : row.get(Columns.ADDRESS);
    if (device != null && reported.add(Columns.DEVICE)) {
      problems.warning(
          device.place(),
          Problems.quote(device.text())
              + " is skipped, as is every device beside an address on the ring; start the heading with # if it is a note, or remove the other address");
    }
    return true;
  }

  /**
   * Reports a PLC's address that cannot even be looked up, and warns of one that a spreadsheet may
   * have shortened.
   */
  boolean isUsable(Found found, ListRow row) {
    ListCell cell = found.cell();
    String plc = found.at().plc();
    Optional<String> rival =
        Columns.RING_ADDRESS.stream()
            .filter(row::has)
            .findFirst()
            .or(() -> Optional.of("bit").filter(bit -> row.has(bit) && row.has(Columns.AT)));
    if (CellText.isRewritten(cell.text()) && addresses.locate(found.at()) == null) {
      problems.error(cell.place(), cell.named("the address") + CellText.RETYPE);
    } else if (rival.isPresent()) {
      problems.error(
          cell.place(),
          cell.named("the address")
              + "is whole, and cannot go together with "
              + rival.get()
              + " "
              + Problems.quote(row.text(rival.get()))
              + "; keep one address, or start that column's heading with # if it is a note");
    } else if (plc.isEmpty()) {
      once(
          "",
          cell,
          "belongs to no PLC, and makers read the same address in different ways; give --plc NAME or add a column PLC, for this row and any like it. For a word of common memory, add a column area");
    } else if (plcs != null && !plcs.knows(plc)) {
      once(
          ":" + plc,
          cell,
          "belongs to the PLC "
              + Problems.quote(plc)
              + ", which is not in the configuration's plcs; "
              + plcs.advice(plc));
    } else {
      warnIfShortened(found, row);
      return true;
    }
    return false;
  }

  /**
   * Warns of an address that is valid as it stands, and may have lost a zero or two in a
   * spreadsheet.
   */
  private void warnIfShortened(Found found, ListRow row) {
    ListCell cell = found.cell();
    At at = found.at();
    String fix = "; format the column as text, and type it again";
    if (cell.source().isNumber() && cell.text().endsWith(".1") && addresses.locate(at) != null) {
      problems.warning(
          cell.place(),
          cell.named("the address")
              + "is read as bit 1, and a spreadsheet shortens .10 to this too"
              + fix);
    } else if (!row.has("type")
        && untypedBits.contains(new At(at.plc(), at.address() + ".01"))
        && !untypedBits.contains(new At(at.plc(), at.address() + ".00"))) {
      problems.warning(
          cell.place(),
          cell.named("the address")
              + "is read as a whole word, and other rows have its bits. A spreadsheet shortens .00 to this too"
              + fix
              + ", or give the type");
    }
  }

  private void once(String fault, ListCell cell, String message) {
    if (reported.add(fault)) {
      problems.error(cell.place(), cell.named("the address") + message);
    }
  }
}
