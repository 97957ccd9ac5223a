package flnet.gateway.app.taglist;

import flnet.gateway.app.config.text.Literals;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.AlarmRule;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Format.Order;
import flnet.gateway.core.tag.HistoryRule;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagType;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** A tag as the keys that make it, leaving out those at their default, except its type. */
final class TagKeys {
  /** A number, a time or a keyword: it needs no quotes, and cannot be taken for a formula. */
  record Literal(String text) {}

  private final Map<String, Object> keys = new LinkedHashMap<>();

  private TagKeys() {}

  /**
   * Returns a tag's keys, in the order for writing. Each value is a {@link Literal}, a String of
   * the user's, a List of either, or for write-via and alarm a Map of the same kind.
   */
  static Map<String, Object> of(Tag tag) {
    TagKeys keys = new TagKeys();
    if (tag.at().isEmpty()) {
      keys.address(tag.address(), tag.format().type() == TagType.BOOL);
    } else {
      keys.put(Columns.AT, tag.at());
    }
    if (tag.address() instanceof Address.Block block
        && block.pollMillis() != Address.Block.DEFAULT_POLL_MILLIS) {
      keys.put("poll", new Literal(block.pollMillis() + "ms"));
    }
    keys.format(tag.format());
    keys.text("unit", tag.unit());
    Tag.Range range = tag.range();
    if (range != null) {
      keys.put("range", List.of(range.low(), range.high()));
    }
    keys.flag("writable", tag.writable());
    Address.Block via = tag.writeVia();
    if (via != null) {
      TagKeys inner = new TagKeys();
      inner.address(via, false);
      keys.keys.put("write-via", inner.keys);
    }
    Object initial = tag.initial();
    if (initial != null) {
      keys.put("initial", initial);
    }
    keys.flag("retain", tag.retain());
    keys.text("description", tag.description());
    keys.watch(tag);
    return keys.keys;
  }

  private void address(Address address, boolean withBit) {
    if (address instanceof Address.Cyclic cyclic) {
      put("area", cyclic.area().number());
      put("word", cyclic.word());
    } else if (address instanceof Address.Block block) {
      put("node", block.node());
      put(
          Literals.key(block.space()),
          new Literal(String.format(Locale.ROOT, "0x%08X", block.address())));
    }
    if (withBit) {
      put("bit", address.bit());
    }
  }

  private void format(Format format) {
    put("type", new Literal(format.type().key()));
    if (format.isArray()) {
      put("count", format.count());
    }
    if (format.lengthBytes() > 0) {
      put("length", format.lengthBytes());
    }
    if (!format.charset().equals(Format.DEFAULT_CHARSET)) {
      put("charset", format.charset().name());
    }
    order("byte-order", format.byteOrder());
    order("word-order", format.wordOrder());
    Format.Scaling scaling = format.scaling();
    if (scaling != null) {
      put("scale", scaling.scale());
      if (scaling.offset() != 0) {
        put("offset", scaling.offset());
      }
    }
  }

  private void watch(Tag tag) {
    Duration revertAfter = tag.revertAfter();
    if (revertAfter != null) {
      time("revert-after", revertAfter.toMillis());
    }
    HistoryRule history = tag.history();
    if (history != null) {
      put("history", true);
      number("history-deadband", history.deadband());
    }
    AlarmRule alarm = tag.alarm();
    if (alarm != null) {
      TagKeys inner = new TagKeys();
      inner.alarm(alarm);
      keys.put(Columns.ALARM, inner.keys);
    }
  }

  private void alarm(AlarmRule rule) {
    if (rule.limits().isEmpty()) {
      put("when", rule.when());
    }
    new TreeMap<>(rule.limits()).forEach((limit, value) -> put(limit.key(), value));
    number("deadband", rule.deadband());
    time("delay", rule.delayMillis());
    number("severity", rule.severity());
    text("message", rule.message());
  }

  private void number(String key, double value) {
    if (value != 0) {
      put(key, value);
    }
  }

  private void time(String key, long millis) {
    if (millis != 0) {
      put(key, new Literal(millis % 1000 == 0 ? millis / 1000 + "s" : millis + "ms"));
    }
  }

  private void order(String key, Order order) {
    if (order != Order.LOW_FIRST) {
      put(key, new Literal(Literals.key(order)));
    }
  }

  private void text(String key, String text) {
    if (!text.isEmpty()) {
      put(key, text);
    }
  }

  private void flag(String key, boolean set) {
    if (set) {
      put(key, true);
    }
  }

  private void put(String key, Object value) {
    keys.put(key, written(value));
  }

  private static Object written(Object value) {
    if (value instanceof List<?> items) {
      return items.stream().map(TagKeys::written).toList();
    }
    if (value instanceof Integer || (value instanceof Double real && real == real.intValue())) {
      return new Literal(Integer.toString(((Number) value).intValue()));
    }
    if (value instanceof Number) {
      return new Literal(new BigDecimal(value.toString()).stripTrailingZeros().toPlainString());
    }
    return value instanceof Boolean ? new Literal(value.toString()) : value;
  }
}
