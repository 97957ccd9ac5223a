package flnet.gateway.app.config;

import flnet.gateway.app.config.hocon.Block;
import flnet.gateway.app.config.hocon.Field;
import flnet.gateway.app.config.hocon.Value;
import flnet.gateway.app.config.text.Literals;
import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads the keys of one block. A wrong value is reported at its line and then counts as absent, so
 * that one run finds every error.
 */
final class Section {
  private final Block block;
  private final Place place;
  private final String label;
  private final Problems problems;
  private final List<String> misspelt = new ArrayList<>(0);
  private @Nullable Supplier<String> remark;
  private Map<String, String> standIns = Map.of();
  private boolean failed;

  /** {@code label}, such as {@code opcua}, starts each message; it is empty for the root. */
  Section(Block block, Place place, String label, Problems problems) {
    this.block = block;
    this.place = place;
    this.label = label;
    this.problems = problems;
  }

  Block block() {
    return block;
  }

  /** Whether every key that has been read so far is right. */
  boolean ok() {
    return !failed;
  }

  boolean has(String key) {
    return block.get(key) != null;
  }

  /**
   * Returns whether a substitution uses the key or something in its block, and that has none of
   * these keys.
   */
  boolean isUsersOwn(String key, List<String> known) {
    Field field = block.get(key);
    return field != null
        && field.referenced()
        && !(field.value() instanceof Block inner
            && known.stream().anyMatch(each -> inner.get(each) != null));
  }

  /**
   * The key's place. If the key is not set, it is that of the key that stands for it, or the
   * block's.
   */
  Place place(String key) {
    Field field = block.get(has(key) ? key : standIns.getOrDefault(key, key));
    return field == null ? place : field.place();
  }

  /** Reports every key that is not in {@code keys} and that no substitution uses. */
  Section allow(List<String> keys) {
    return allow(keys, List.of(), "");
  }

  /**
   * Reports every key that is not in {@code keys} and that no substitution uses. A key in {@code
   * elsewhere} is reported as being in the wrong block, with the given {@code fix}.
   */
  Section allow(List<String> keys, List<String> elsewhere, String fix) {
    block.forEach(
        (key, field) -> {
          if (keys.contains(key) || field.referenced()) {
            return;
          }
          if (elsewhere.contains(key)) {
            error(key, key + " does not belong here; " + fix);
          } else {
            Spelling.nearest(key, keys).ifPresent(misspelt::add);
            error(key, "unknown key " + Problems.quote(key) + "; " + Spelling.advice(key, keys));
          }
        });
    return this;
  }

  /** Warns of a plain key that one file sets twice. */
  Section warnOfRepeats() {
    block.forEach(
        (key, field) -> {
          if (field.repeatedInFile() && !(field.value() instanceof Block)) {
            warning(
                key,
                key + " is also set at " + field.earlier() + ", which has no effect; remove one");
          }
        });
    return this;
  }

  /** Reports a plain key that one file sets twice, as two blocks of one name do. */
  void refuseRepeats(String fix) {
    block.forEach(
        (key, field) -> {
          if (field.repeatedInFile() && ok()) {
            error(key, key + " is also set at " + field.earlier() + "; remove one, or " + fix);
          }
        });
  }

  /**
   * Has messages about each key of this map, if it is not set, point at the key that is its value.
   */
  void standIns(Map<String, String> keys) {
    standIns = keys;
  }

  /** Adds a remark in brackets to the label of every later message. */
  void explain(Supplier<String> remark) {
    this.remark = remark;
  }

  /** Whether an unknown key has been reported that is likely a slip for this one. */
  boolean isMisspelt(String key) {
    return misspelt.contains(key);
  }

  /**
   * Reports each of these keys that is set. {@code why} continues a sentence that starts with the
   * key.
   */
  void refuse(String why, String... refused) {
    for (String key : refused) {
      if (has(key)) {
        error(key, key + " " + why);
      }
    }
  }

  /** Reports a missing key, unless it has been reported as misspelt. */
  void require(String key, String fix) {
    if (!has(key) && !isMisspelt(key)) {
      error(key, key + " is missing; " + fix);
    }
  }

  /**
   * Reads a plain value; empty if it is absent or wrong. The parser reports a wrong value as those
   * in {@link Literals} do.
   */
  <T> Optional<T> get(String key, Function<String, T> parser) {
    // This early return speeds up a start, which asks every tag for many keys that are absent.
    if (!has(key)) {
      return Optional.empty();
    }
    return value(key, Value.Text.class, "one plain value; write " + key + " = value")
        .flatMap(value -> parse(key, value.text(), parser));
  }

  Optional<Integer> whole(String key, int min, int max) {
    return get(key, text -> (int) Literals.whole(text, min, max));
  }

  Optional<Boolean> flag(String key) {
    return get(key, Literals::flag);
  }

  <T extends Enum<T>> Optional<T> choice(String key, T[] options) {
    return get(key, text -> Literals.choice(text, List.of(options), Literals::key));
  }

  /** Reads a list; empty if it is absent or any item is wrong. */
  <T> Optional<List<T>> list(String key, Function<String, T> parser) {
    return value(key, Value.Items.class, "a list; write " + key + " = [first, second]")
        .flatMap(
            list -> {
              List<T> items = new ArrayList<>();
              list.texts().forEach(text -> parse(key, text, parser).ifPresent(items::add));
              return items.size() == list.texts().size()
                  ? Optional.of(List.copyOf(items))
                  : Optional.empty();
            });
  }

  /** An inner block. Its errors do not count against {@link #ok}. */
  Optional<Section> section(String key) {
    if (!has(key)) {
      return Optional.empty();
    }
    String inner = label.isEmpty() ? key : label + "." + key;
    return value(key, Block.class, "a block; write " + key + " { ... }")
        .map(found -> new Section(found, place(key), inner, problems));
  }

  void error(String key, String message) {
    failed = true;
    problems.error(place(key), labelled(message));
  }

  /** Counts an error that an inner block has reported against {@link #ok}. */
  void fail() {
    failed = true;
  }

  void warning(String key, String message) {
    problems.warning(place(key), labelled(message));
  }

  private String labelled(String message) {
    return label.isEmpty()
        ? message
        : label + (remark == null ? "" : " (" + remark.get() + ")") + ": " + message;
  }

  private <V extends Value> Optional<V> value(String key, Class<V> kind, String expected) {
    Field field = block.get(key);
    if (field == null) {
      return Optional.empty();
    }
    if (kind.isInstance(field.value())) {
      return Optional.of(kind.cast(field.value()));
    }
    failed = true;
    if (field.value() != Value.Missing.BROKEN) {
      error(key, key + " takes " + expected);
    }
    return Optional.empty();
  }

  private <T> Optional<T> parse(String key, String text, Function<String, T> parser) {
    try {
      return Optional.of(parser.apply(text));
    } catch (IllegalArgumentException e) {
      error(key, key + " " + Problems.quote(text) + " " + e.getMessage());
      return Optional.empty();
    }
  }
}
