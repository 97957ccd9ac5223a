package flnet.gateway.opcua.space.tree;

import flnet.gateway.core.access.Permission;
import flnet.gateway.core.access.WriteRules;
import flnet.gateway.core.feed.Delta;
import flnet.gateway.core.feed.Span;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.tag.Write;
import flnet.gateway.core.wire.Area;
import flnet.gateway.opcua.space.BrowseMemory;
import flnet.gateway.opcua.space.model.Entry;
import flnet.gateway.opcua.space.model.Names;
import flnet.gateway.opcua.space.model.ObjectEntry;
import flnet.gateway.opcua.space.model.Shape;
import flnet.gateway.opcua.space.model.UaType;
import flnet.gateway.opcua.space.model.Values;
import flnet.gateway.opcua.space.model.Variable;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.core.NumericRange;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.jspecify.annotations.Nullable;

/** {@code Memory/}: both areas as arrays, with every word below them and every bit below that. */
final class RawMemory {
  private static final int BITS = 16;

  private RawMemory() {}

  static ObjectEntry of(BrowseMemory listed) {
    return new ObjectEntry(
        "Memory",
        "Common memory, whatever tags lie on it",
        "MemoryType",
        List.of(new WholeArea(Area.ONE, listed), new WholeArea(Area.TWO, listed)));
  }

  /** Reads one word with its quality and time, and makes a value of its 16 bits. */
  static DataValue read(Snapshot snapshot, Span at, IntFunction<Object> value) {
    Quality quality = snapshot.quality(at.area(), at.word(), 1);
    long sourceMillis = snapshot.sourceMillis(at.area(), at.word(), 1);
    return quality.hasValue()
        ? Values.of(
            new Variant(value.apply(snapshot.word(at.area(), at.word()))), quality, sourceMillis)
        : Values.bad(quality, sourceMillis);
  }

  private record WholeArea(Area area, BrowseMemory depth) implements Variable {
    @Override
    public String name() {
      return "Area" + area.number();
    }

    @Override
    public String description() {
      return "All words of area " + area.number() + "; see a single word for its owner's quality";
    }

    @Override
    public Stream<Entry> listed() {
      return IntStream.range(0, depth == BrowseMemory.ARRAYS ? 0 : area.sizeWords())
          .mapToObj(i -> new Word(this, i));
    }

    @Override
    public @Nullable Entry child(String name) {
      int word = Names.number(name, area.sizeWords() - 1);
      return word < 0 ? null : new Word(this, word);
    }

    @Override
    public Shape shape() {
      return new Shape(UaType.UINT16, area.sizeWords());
    }

    @Override
    public DataValue read(Snapshot snapshot) {
      return read(snapshot, null);
    }

    @Override
    public DataValue read(Snapshot snapshot, @Nullable NumericRange range) {
      Span span = within(range);
      if (span.sizeWords() <= 0) {
        return Values.bad(new StatusCode(StatusCodes.Bad_IndexRangeNoData));
      }
      long sourceMillis = snapshot.areaSourceMillis(area, span.word(), span.sizeWords());
      if (!snapshot.self().ringHeard()) {
        return Values.bad(Quality.NO_COMMUNICATION, sourceMillis);
      }
      return Values.of(
          shape().variant(snapshot.words(area, span.word(), span.sizeWords())),
          Quality.GOOD,
          sourceMillis);
    }

    @Override
    public boolean mayDiffer(Delta delta, @Nullable NumericRange range) {
      return delta.earlier().self().ringHeard() != delta.now().self().ringHeard()
          || delta.touches(within(range));
    }

    @Override
    public Permission permission(WriteRules rules, Snapshot snapshot) {
      return rules.forPartOf(area, snapshot);
    }

    @Override
    public Permission permission(WriteRules rules, Snapshot snapshot, Write write) {
      return rules.forWrite(write, snapshot);
    }

    @Override
    public Write write(Object value, int firstIndex) {
      return new Write.Memory(CyclicWrite.words(area, Math.max(0, firstIndex), Shape.words(value)));
    }

    private Span within(@Nullable NumericRange range) {
      if (range == null) {
        return new Span(area, 0, area.sizeWords());
      }
      NumericRange.Bounds[] bounds = range.getBounds();
      int low = bounds[0].getLow();
      int high = Math.min(bounds[0].getHigh(), area.sizeWords() - 1);
      return new Span(area, low, bounds.length == 1 ? high - low + 1 : 0);
    }
  }

  /** A word, or a bit of one. */
  private interface Cell extends Variable {
    WholeArea whole();

    int word();

    Object value(int word);

    @Override
    default DataValue read(Snapshot snapshot) {
      return RawMemory.read(snapshot, span(), this::value);
    }

    @Override
    default Span span() {
      return new Span(whole().area(), word(), 1);
    }

    @Override
    default Permission permission(WriteRules rules, Snapshot snapshot) {
      return rules.forWords(span(), snapshot);
    }
  }

  private record Word(WholeArea whole, int word) implements Cell {
    @Override
    public String name() {
      return Integer.toString(word);
    }

    @Override
    public String description() {
      return "Area " + whole.area().number() + " word " + word;
    }

    @Override
    public Stream<Entry> listed() {
      return IntStream.range(0, whole.depth() == BrowseMemory.BITS ? BITS : 0)
          .mapToObj(bit -> new Bit(whole, word, bit));
    }

    @Override
    public @Nullable Entry child(String name) {
      int bit = Names.number(name, BITS - 1);
      return bit < 0 ? null : new Bit(whole, word, bit);
    }

    @Override
    public Shape shape() {
      return Shape.scalar(UaType.UINT16);
    }

    @Override
    public Object value(int bits) {
      return UShort.valueOf((short) bits);
    }

    @Override
    public Write write(Object value, int firstIndex) {
      return new Write.Memory(CyclicWrite.words(whole.area(), word, ((UShort) value).shortValue()));
    }
  }

  private record Bit(WholeArea whole, int word, int bit) implements Cell {
    @Override
    public String name() {
      return Integer.toString(bit);
    }

    @Override
    public String description() {
      return "Area " + whole.area().number() + " word " + word + " bit " + bit;
    }

    @Override
    public Shape shape() {
      return Shape.scalar(UaType.BOOLEAN);
    }

    @Override
    public Object value(int bits) {
      return ((bits >> bit) & 1) != 0;
    }

    @Override
    public Write write(Object value, int firstIndex) {
      return new Write.Memory(CyclicWrite.bit(whole.area(), word, bit, (Boolean) value));
    }
  }
}
