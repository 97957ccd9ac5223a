package flnet.gateway.core.tag;

import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.Address.Block;
import flnet.gateway.core.tag.codec.Encoder;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A named, typed value. Start from {@link #builder}. The constructor checks every rule that needs
 * only the tag, and its IllegalArgumentException is for the user. Whether an output lies in this
 * node's areas is for the caller to check.
 *
 * <p>A value is of the class that its {@link TagType} names, or a Double if it is scaled; an array
 * is a List of those. Any Number may be written to a numeric tag, if it fits.
 *
 * @param path the folders, then the tag's own name; no name is empty or has a slash
 * @param unit empty if there is none
 * @param description empty if there is none
 * @param writeVia where a write to a cyclic tag of another node goes
 * @param initial what an output holds after a start
 * @param at the address as the PLC's programmer knows it, such as {@code Press:W1A0}; empty if
 *     there is none. It is only shown to people: {@code address} says where the value lies.
 * @param revertAfter how long an output keeps a written value before it returns to {@code initial},
 *     or to zero if there is none; null if it keeps the value
 * @param history how the gateway records the tag; null if it does not
 * @param alarm when the gateway raises the tag's alarm; null if it has none
 */
public record Tag(
    List<String> path,
    Address address,
    Format format,
    String unit,
    @Nullable Range range,
    String description,
    boolean writable,
    @Nullable Block writeVia,
    @Nullable Object initial,
    boolean retain,
    String at,
    @Nullable Duration revertAfter,
    @Internal @Nullable HistoryRule history,
    @Internal @Nullable AlarmRule alarm) {

  /** The values that may be written, both ends included, after scaling. */
  public record Range(double low, double high) {
    public Range {
      if (!Double.isFinite(low) || !Double.isFinite(high) || low > high) {
        throw new IllegalArgumentException("range is [low, high], with the lower number first");
      }
    }
  }

  @Internal
  public Tag {
    path = List.copyOf(path);
    TagRules.checkPath(path);
    TagRules.checkPlace(address, format);
    TagRules.checkWrites(address, format, writable, writeVia, initial != null, retain);
    TagRules.checkRevert(address, writeVia, retain, revertAfter);
    if (history != null) {
      history.check(format);
    }
    if (alarm != null) {
      alarm.check(format);
    }
    if (range != null && !format.type().isNumber()) {
      throw new IllegalArgumentException("A " + format.type().key() + " cannot have a range");
    }
    if (initial != null) {
      initial = initial instanceof List<?> values ? List.copyOf(values) : initial;
      try {
        Encoder.encode(address, format, range, Write.WHOLE, initial);
      } catch (TagException e) {
        throw new TagKeyException("initial", "initial cannot be used: " + e.getMessage());
      }
    }
  }

  /** Makes a tag that keeps what is written to it. */
  public Tag(
      List<String> path,
      Address address,
      Format format,
      String unit,
      @Nullable Range range,
      String description,
      boolean writable,
      @Nullable Block writeVia,
      @Nullable Object initial,
      boolean retain,
      String at) {
    this(
        path,
        address,
        format,
        unit,
        range,
        description,
        writable,
        writeVia,
        initial,
        retain,
        at,
        null,
        null,
        null);
  }

  /** Makes a tag that keeps what is written to it, and has no address in a PLC's own form. */
  public Tag(
      List<String> path,
      Address address,
      Format format,
      String unit,
      @Nullable Range range,
      String description,
      boolean writable,
      @Nullable Block writeVia,
      @Nullable Object initial,
      boolean retain) {
    this(path, address, format, unit, range, description, writable, writeVia, initial, retain, "");
  }

  /** A read-only tag, with the folders and the name in {@code path} joined by slashes. */
  public static Builder builder(String path, Address address, Format format) {
    return new Builder(List.of(path.split("/", -1)), address, format);
  }

  public String name() {
    return path.get(path.size() - 1);
  }

  /** The path joined by slashes, such as {@code Press/Force}. */
  public String pathText() {
    return String.join("/", path);
  }

  /** The words, or in a byte block the bytes, that it takes up. */
  public int size() {
    return (int) format.sizeAt(address);
  }

  /** Returns this tag with another {@link #at}. */
  @Internal
  public Tag withAt(String text) {
    return new Tag(
        path,
        address,
        format,
        unit,
        range,
        description,
        writable,
        writeVia,
        initial,
        retain,
        text,
        revertAfter,
        history,
        alarm);
  }

  /** Returns this tag, made writable. */
  @Internal
  public Tag asWritable() {
    return new Tag(
        path,
        address,
        format,
        unit,
        range,
        description,
        true,
        writeVia,
        initial,
        retain,
        at,
        revertAfter,
        history,
        alarm);
  }

  /**
   * Returns the address for people to read, in both forms if the tag has both: {@code Press:B1F =
   * area 1 word 1 bit 15}.
   */
  @Internal
  public String addressText() {
    String bit = format.type() == TagType.BOOL ? " bit " + address.bit() : "";
    return (at.isEmpty() ? "" : at + " = ") + address + bit;
  }

  /** Collects the keys that differ from the defaults. */
  public static final class Builder {
    private final List<String> path;
    private final Address address;
    private final Format format;
    private String unit = "";
    private @Nullable Range range;
    private String description = "";
    private boolean writable;
    private Address.@Nullable Block writeVia;
    private @Nullable Object initial;
    private boolean retain;
    private @Nullable Duration revertAfter;
    private @Nullable HistoryRule history;
    private @Nullable AlarmRule alarm;

    private Builder(List<String> path, Address address, Format format) {
      this.path = path;
      this.address = address;
      this.format = format;
    }

    public Builder unit(String unit) {
      this.unit = unit;
      return this;
    }

    public Builder range(double low, double high) {
      range = new Range(low, high);
      return this;
    }

    public Builder description(String description) {
      this.description = description;
      return this;
    }

    public Builder writable() {
      writable = true;
      return this;
    }

    /** Also makes the tag writable. */
    public Builder writeVia(Address.Block writeVia) {
      this.writeVia = writeVia;
      return writable();
    }

    public Builder initial(Object initial) {
      this.initial = initial;
      return this;
    }

    public Builder retain() {
      retain = true;
      return this;
    }

    /** Has an output return to its initial value unless it is written again within this time. */
    public Builder revertAfter(Duration time) {
      revertAfter = time;
      return this;
    }

    @Internal
    public Builder history(double deadband) {
      history = new HistoryRule(deadband);
      return this;
    }

    @Internal
    public Builder alarm(AlarmRule rule) {
      alarm = rule;
      return this;
    }

    public Tag build() {
      return new Tag(
          path,
          address,
          format,
          unit,
          range,
          description,
          writable,
          writeVia,
          initial,
          retain,
          "",
          revertAfter,
          history,
          alarm);
    }
  }
}
