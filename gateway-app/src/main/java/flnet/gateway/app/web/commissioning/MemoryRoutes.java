package flnet.gateway.app.web.commissioning;

import flnet.gateway.app.config.TagOrigins;
import flnet.gateway.app.config.plc.AddressException;
import flnet.gateway.app.config.plc.At;
import flnet.gateway.app.config.plc.Location;
import flnet.gateway.app.config.plc.Plcs;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.app.pagetags.TagEditor;
import flnet.gateway.app.web.http.Reply;
import flnet.gateway.app.web.route.Call;
import flnet.gateway.app.web.route.RefusalException;
import flnet.gateway.app.web.route.Route;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Reading;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.wire.Area;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Shows raw common memory, and finds an address in it. */
final class MemoryRoutes {
  static final int MAX_WORDS = 64;
  private static final int TEXT_WORDS = 4;
  private static final Pattern RING_ADDRESS =
      Pattern.compile("([12]):(\\d{1,9})(?:\\.(\\d{1,2}|[a-f]))?");

  /**
   * The ways in which a word and those after it are read. Each is decoded as a tag of that format
   * would be, so the tag that is made from it has the value that was shown.
   */
  private static final Map<String, Format> VIEWS =
      Map.of(
          "uint16", Format.of(TagType.UINT16),
          "int16", Format.of(TagType.INT16),
          "int32", Format.of(TagType.INT32),
          "int32-high", highFirst(Format.of(TagType.INT32)),
          "float32", Format.of(TagType.FLOAT32),
          "float32-high", highFirst(Format.of(TagType.FLOAT32)));

  /**
   * One word.
   *
   * @param at the address in a PLC's own form; null if no PLC has one
   * @param changedMillis when a frame last changed it, which tells of a pulse between two requests
   * @param textBytes how many bytes its text views take
   * @param values the word in each view that has a value
   */
  private record Word(
      int word,
      @Nullable String at,
      int owner,
      Quality quality,
      long changedMillis,
      int textBytes,
      Map<String, String> values,
      List<String> tags) {}

  private record Words(int area, List<Word> words) {}

  /** A word or a bit, in the ring's form and, if a PLC has one, in that PLC's. */
  private record Spot(int area, int word, @Nullable Integer bit, @Nullable String at) {}

  private final Networks networks;

  MemoryRoutes(Networks networks) {
    this.networks = networks;
  }

  List<Route> routes() {
    return List.of(
        Route.look("/api/memory", this::words), Route.look("/api/address", this::address));
  }

  /** Returns a PLC's address of a word or of a bit; null if no PLC has one. */
  static @Nullable String at(Plcs plcs, Snapshot snapshot, Area area, int word, OptionalInt bit) {
    return plcs.addressOf(area, word, bit, snapshot.owner(area, word))
        .map(Location::at)
        .orElse(null);
  }

  private Reply words(Call call) {
    TagEditor network = networks.of(call);
    Area area = call.number("area", 2) == 2 ? Area.TWO : Area.ONE;
    int first = call.number("word", area.sizeWords() - 1);
    int count = call.argument("count").isEmpty() ? MAX_WORDS : call.number("count", MAX_WORDS);
    Snapshot snapshot = network.service().network().snapshot();
    TagOrigins origins = network.present().origins();
    Plcs plcs = origins.plcs();
    WordTags tags = WordTags.of(origins.all());
    List<Word> words =
        IntStream.range(first, Math.min(area.sizeWords(), first + count))
            .mapToObj(word -> word(snapshot, new Address.Cyclic(area, word, 0), plcs, tags))
            .toList();
    return Reply.json(new Words(area.number(), words));
  }

  private static Word word(Snapshot snapshot, Address.Cyclic address, Plcs plcs, WordTags tags) {
    Area area = address.area();
    int word = address.word();
    int owned = owned(snapshot, area, word);
    return new Word(
        word,
        at(plcs, snapshot, area, word, OptionalInt.empty()),
        snapshot.owner(area, word),
        snapshot.quality(area, word, 1),
        snapshot.changedAtMillis(area, word, 1),
        2 * owned,
        values(snapshot, address, owned),
        tags.on(area, word, 0xFFFF));
  }

  /**
   * Returns how many words a value may take. Another node's words do not arrive with its owner's.
   */
  private static int owned(Snapshot snapshot, Area area, int word) {
    int owned = 1;
    while (owned < TEXT_WORDS
        && word + owned < area.sizeWords()
        && snapshot.owner(area, word + owned) == snapshot.owner(area, word)) {
      owned++;
    }
    return owned;
  }

  private static Map<String, String> values(Snapshot snapshot, Address.Cyclic at, int owned) {
    Map<String, Format> views = new HashMap<>(VIEWS);
    views.put("string", Format.string(2 * owned));
    views.put("string-high", highFirst(Format.string(2 * owned)));
    Map<String, String> values = new HashMap<>();
    for (Map.Entry<String, Format> view : views.entrySet()) {
      if (view.getValue().sizeAt(at) <= owned) {
        Object value =
            Reading.ofCyclic(Tag.builder("view", at, view.getValue()).build(), snapshot, 0).value();
        if (value != null) {
          values.put(view.getKey(), value.toString());
        }
      }
    }
    return values;
  }

  /** Returns a format with the high word of a number first, or the high byte of a text. */
  private static Format highFirst(Format format) {
    boolean text = format.type() == TagType.STRING;
    return new Format(
        format.type(),
        0,
        format.lengthBytes(),
        format.charset(),
        text ? Format.Order.HIGH_FIRST : Format.Order.LOW_FIRST,
        text ? Format.Order.LOW_FIRST : Format.Order.HIGH_FIRST,
        null);
  }

  private Reply address(Call call) {
    TagEditor network = networks.of(call);
    Plcs plcs = network.present().origins().plcs();
    String text = call.argument("find");
    Matcher ring = RING_ADDRESS.matcher(Spelling.withoutSpaces(Spelling.plain(text)));
    if (!ring.matches()) {
      return Reply.json(located(plcs, text));
    }
    Area area = Area.of(Integer.parseInt(ring.group(1)));
    int word = Integer.parseInt(ring.group(2));
    String digits = ring.group(3);
    Integer bit = digits == null ? null : Integer.valueOf(digits, digits.length() == 1 ? 16 : 10);
    if (word >= area.sizeWords() || (bit != null && bit > 15)) {
      throw RefusalException.badInput(
          "Area "
              + area.number()
              + " has the words 0 to "
              + (area.sizeWords() - 1)
              + ", each with the bits 0 to 15.");
    }
    Snapshot snapshot = network.service().network().snapshot();
    return Reply.json(
        new Spot(
            area.number(),
            word,
            bit,
            at(
                plcs,
                snapshot,
                area,
                word,
                bit == null ? OptionalInt.empty() : OptionalInt.of(bit))));
  }

  private static Spot located(Plcs plcs, String text) {
    At at = At.parse(text);
    List<String> names = plcs.names();
    if (names.isEmpty()) {
      throw RefusalException.badInput(
          "Write the area and the word, like 2:16. A PLC's address needs plcs in the configuration.");
    }
    try {
      Location found =
          plcs.locate(
              at.plc().isEmpty() && names.size() == 1 ? new At(names.get(0), at.address()) : at);
      if (found.address() instanceof Address.Cyclic cyclic) {
        return new Spot(
            cyclic.area().number(),
            cyclic.word(),
            found.kind() == Location.Kind.WORD ? null : cyclic.bit(),
            found.at());
      }
    } catch (AddressException e) {
      throw RefusalException.badInput("at " + Problems.quote(text) + " " + e.getMessage());
    }
    throw RefusalException.badInput(
        "That address is reached by messages, and is not in common memory. Make a tag to read it.");
  }
}
