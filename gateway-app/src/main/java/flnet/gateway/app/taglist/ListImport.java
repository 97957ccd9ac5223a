package flnet.gateway.app.taglist;

import flnet.gateway.app.config.TagReader;
import flnet.gateway.app.config.TagScope;
import flnet.gateway.app.config.hocon.Block;
import flnet.gateway.app.config.hocon.Field;
import flnet.gateway.app.config.hocon.Value;
import flnet.gateway.app.config.plc.At;
import flnet.gateway.app.config.plc.Location;
import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.app.taglist.RowAddresses.Found;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.TagType;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the tags of a table. Rows are numbered as a spreadsheet shows them. */
final class ListImport {
  private static final int MAX_LISTED_ROWS = 10;

  private static final Pattern OMRON_BIT = Pattern.compile("\\d+\\.\\d\\d");

  private final Layout layout;
  private final TagScope scope;
  private final boolean configured;
  private final Problems problems;
  private final RowAddresses addresses;
  private final RowReader reader;
  private final TagNames names;
  private final List<Tag> tags = new ArrayList<>();
  private final Set<List<String>> untyped = new HashSet<>();
  private final Map<Skip, List<Integer>> skipped = new EnumMap<>(Skip.class);

  /** The faults that would be the same in every row, and are reported for the first only. */
  private final Set<String> reported = new HashSet<>();

  /** The addresses like 100.01 whose rows name no type. */
  private final Set<At> untypedBits = new HashSet<>();

  private boolean hasAccess;
  private int seen;
  private int madeWritable;

  private ListImport(Header header, @Nullable TagScope scope, String plc, Problems problems) {
    this.scope = scope == null ? TagScope.unknown() : scope;
    this.problems = problems;
    configured = scope != null;
    layout = new Layout(header, problems);
    addresses = new RowAddresses(scope == null ? null : scope.plcs(), plc);
    reader = new RowReader(header.sheet().dialect(), problems);
    names = new TagNames(problems);
  }

  /**
   * Returns the tags of the rows that are right; the others are reported.
   *
   * @param scope the network that the tags are for; null if no configuration is given
   * @param plc the PLC of the addresses that name none; empty if there is none
   * @throws UnreadableException if the table is no list of tags
   */
  static Imported read(Header header, @Nullable TagScope scope, String plc, Problems problems) {
    return new ListImport(header, scope, plc, problems).read();
  }

  private Imported read() {
    // The second pass finds the faults of the first again.
    RowScanner.scan(layout, new Problems(), this::count);
    names.counted();
    RowScanner.scan(layout, problems, this::readRow);
    scope.finish(problems);
    return new Imported(new TagMap(tags), untyped, notes());
  }

  private void count(ListRow row) {
    Found found = addresses.find(row);
    if (addresses.skip(row, found) != null) {
      return;
    }
    names.count(row);
    if (!TagNames.readsLikeSpare(row)) {
      TagReader.checkCount(++seen, TagNames.cell(row).place());
    }
    if (found != null && !row.has("type") && OMRON_BIT.matcher(found.at().address()).matches()) {
      untypedBits.add(found.at());
    }
  }

  private void readRow(ListRow row) {
    Found found = addresses.find(row);
    Skip skip = addresses.skip(row, found);
    if (skip != null || names.isSpare(row)) {
      skipped
          .computeIfAbsent(skip == null ? Skip.SPARE : skip, kind -> new ArrayList<>())
          .add(row.number());
      return;
    }
    ListCell name = TagNames.cell(row);
    hasAccess |= row.layout().has(Columns.ACCESS);
    if (!reader.checkShown(row)
        || (found == null ? !hasRingCells(row, name) : !isUsable(found, row))) {
      return;
    }
    List<String> path = names.path(row, found == null ? ringAddress(row) : found.at().address());
    Block keys = reader.read(row, () -> impliedType(row, found));
    if (found != null) {
      // The bit has become a part of the address.
      keys.put("bit", Value.Missing.NULL, name.place());
    }
    Optional<Tag> tag =
        found != null && !configured
            ? unresolved(path, keys, found, name.place())
            : resolved(path, keys, found, row);
    tag.filter(read -> names.claim(read.path(), name.place())).ifPresent(tags::add);
  }

  /**
   * Reports a row with no address at all. One with a part of an address gets its error as a tag.
   */
  private boolean hasRingCells(ListRow row, ListCell name) {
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

  private boolean isUsable(Found found, ListRow row) {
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
    } else if (configured && scope.plcs().find(plc).isEmpty()) {
      once(
          ":" + plc,
          cell,
          "belongs to the PLC "
              + Problems.quote(plc)
              + ", which is not in the configuration's plcs; "
              + scope.plcs().advice(plc));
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

  private @Nullable TagType impliedType(ListRow row, @Nullable Found found) {
    Location location = found == null ? null : addresses.locate(found.at());
    return location != null ? location.type() : row.has("bit") ? TagType.BOOL : null;
  }

  private Optional<Tag> resolved(
      List<String> path, Block keys, @Nullable Found found, ListRow row) {
    if (found != null) {
      keys.put(Columns.AT, new Value.Text(found.at().toString()), found.cell().place());
    }
    ListCell access = row.get(Columns.ACCESS);
    boolean wantsWrites = configured && reader.wantsWrites(row);
    Optional<Tag> read = scope.read(path, keys, wantsWrites, TagNames.cell(row).place(), problems);
    if (wantsWrites && access != null && read.isPresent()) {
      Tag tag = read.get();
      if (tag.writable()) {
        madeWritable++;
      } else {
        boolean farBit =
            tag.format().type() == TagType.BOOL
                && (tag.address() instanceof Address.Block || tag.writeVia() != null);
        problems.warning(
            access.place(),
            "tag "
                + tag.pathText()
                + " ("
                + tag.addressText()
                + ") stays read-only, since "
                + (farBit
                    ? "writing a bit in another node's memory would race with its program; write the whole word"
                    : "it lies outside this node's areas; move it there, or for a word add write-via"));
      }
    }
    return read;
  }

  /**
   * Checks a tag's other keys at a stand-in address of a kind that allows them. Its own address is
   * left to {@code check}.
   */
  private Optional<Tag> unresolved(List<String> path, Block keys, Found found, Place place) {
    Field type = keys.get("type");
    boolean bool = type != null && type.value().equals(new Value.Text(TagType.BOOL.key()));
    boolean cyclic =
        keys.get("poll") == null
            && (bool
                || Stream.of(Columns.WRITE_VIA, "initial", "retain")
                    .anyMatch(key -> keys.get(key) != null));
    (cyclic ? Map.of("area", "2", "word", "0") : Map.of("node", "1", "word-block", "0"))
        .forEach((key, value) -> keys.put(key, new Value.Text(value), found.cell().place()));
    if (bool) {
      keys.put("bit", new Value.Text("0"), found.cell().place());
    }
    Optional<Tag> tag =
        TagReader.read(path, keys, place, problems).map(read -> read.withAt(found.at().toString()));
    if (type == null) {
      tag.ifPresent(read -> untyped.add(read.path()));
    }
    return tag;
  }

  private static String ringAddress(ListRow row) {
    return Stream.concat(Columns.RING_ADDRESS.stream(), Stream.of("bit"))
        .filter(row::has)
        .map(column -> Spelling.plain(row.text(column)))
        .collect(Collectors.joining("_"));
  }

  private List<String> notes() {
    List<String> notes = new ArrayList<>();
    skipped.forEach(
        (kind, rows) ->
            notes.add(
                "Skipped "
                    + kind.counted(rows.size())
                    + rows.stream()
                        .limit(MAX_LISTED_ROWS)
                        .map(String::valueOf)
                        .collect(
                            Collectors.joining(
                                ", ",
                                rows.size() == 1 ? ": row " : ": rows ",
                                rows.size() > MAX_LISTED_ROWS ? " and more." : "."))));
    if (layout.isKeyed() && layout.has(Columns.FOLDER)) {
      notes.add(
          "Column "
              + layout.place(0, Columns.FOLDER).column()
              + " puts the tags in folders, and so is part of their NodeIds.");
    }
    if (hasAccess) {
      notes.add(
          configured
              ? madeWritable + (madeWritable == 1 ? " tag" : " tags") + " became writable."
              : "0 tags became writable: without --config, the column of access sets nothing.");
    }
    if (!configured && tags.stream().anyMatch(tag -> !tag.at().isEmpty())) {
      notes.add(
          "Without --config, the PLCs' addresses are not checked. Include the tags in the configuration, and run flnet-gateway check.");
    }
    return notes;
  }
}
