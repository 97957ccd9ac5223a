package flnet.gateway.app.taglist;

import flnet.gateway.app.config.TagReader;
import flnet.gateway.app.config.TagScope;
import flnet.gateway.app.config.hocon.Block;
import flnet.gateway.app.config.hocon.Field;
import flnet.gateway.app.config.hocon.Value;
import flnet.gateway.app.config.plc.Location;
import flnet.gateway.app.config.plc.Plcs;
import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.app.config.text.UnreadableException;
import flnet.gateway.app.taglist.RowAddresses.Found;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.TagType;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the tags of a table. Rows are numbered as a spreadsheet shows them. */
final class ListImport {
  private static final int MAX_CHARACTERS = 64_000_000;

  private final Layout layout;
  private final TagScope scope;
  private final boolean configured;
  private final Problems problems;
  private final RowAddresses addresses;
  private final RowReader reader;
  private final TagNames names;
  private final List<Tag> tags = new ArrayList<>();
  private final Set<List<String>> untyped = new HashSet<>();
  private final AddressChecks checks;
  private final Tally tally = new Tally();

  private int seen;
  private long characters;

  private ListImport(Header header, @Nullable TagScope scope, String plc, Problems problems) {
    this.scope = scope == null ? TagScope.unknown() : scope;
    this.problems = problems;
    configured = scope != null;
    layout = new Layout(header, problems);
    Plcs plcs = scope == null ? null : scope.plcs();
    addresses = new RowAddresses(plcs, plc);
    reader = new RowReader(header.sheet().dialect(), problems);
    names = new TagNames(problems);
    checks = new AddressChecks(addresses, plcs, problems);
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
    return new Imported(new TagMap(tags), untyped, tally.notes(layout, configured, tags));
  }

  private void count(ListRow row) {
    spend(row);
    Found found = addresses.find(row);
    if (addresses.skip(row, found) != null) {
      return;
    }
    names.count(row);
    if (!TagNames.readsLikeSpare(row)) {
      TagReader.checkCount(++seen, TagNames.cell(row).place());
    }
    if (found != null) {
      checks.count(found, row);
    }
  }

  /**
   * Bounds the text of all rows. A small file can have much, since a long text may stand for many
   * cells.
   */
  private void spend(ListRow row) {
    for (ListCell cell : row.cells().values()) {
      characters += cell.text().length();
    }
    if (characters > MAX_CHARACTERS) {
      throw new UnreadableException(
          row.cells().values().iterator().next().place(),
          "the cells up to here have more than 64 million characters; shorten them, or split the list");
    }
  }

  private void readRow(ListRow row) {
    Found found = addresses.find(row);
    Skip skip = addresses.skip(row, found);
    if (skip != null || names.isSpare(row)) {
      tally.skipped(skip == null ? Skip.SPARE : skip, row);
      return;
    }
    ListCell name = TagNames.cell(row);
    tally.read(row);
    if (!reader.checkShown(row)
        || (found == null ? !checks.hasRingCells(row, name) : !checks.isUsable(found, row))) {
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
        tally.madeWritable();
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
}
