package flnet.gateway.core.tag.output;

import flnet.gateway.core.Internal;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Format.Scaling;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagException;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.tag.Write;
import flnet.gateway.core.tag.codec.Encoder;
import java.util.List;
import java.util.stream.Stream;

/**
 * A tag that lies in this node's areas.
 *
 * @param bits a write of zeros whose masks mark the bits that belong to the tag
 */
@Internal
public record Output(Tag tag, CyclicWrite bits) {
  static List<Output> of(Stream<Tag> tags, NodeSettings node) {
    return tags.filter(tag -> isOutput(tag, node))
        .map(tag -> new Output(tag, Encoder.zero(tag).at((Address.Cyclic) tag.address())))
        .toList();
  }

  /**
   * Returns whether a tag lies in this node's areas and on no reserved word, so that a reload of it
   * can set its bits.
   */
  public static boolean isOutput(Tag tag, NodeSettings node) {
    return tag.address() instanceof Address.Cyclic address
        && tag.writeVia() == null
        && node.range(address.area()).contains(address.word(), tag.size())
        && node.reservation(address.area(), address.word(), tag.size()) == null;
  }

  /**
   * Returns the words for a value of a cyclic tag, or throws {@link TagException} if the value does
   * not suit the tag.
   */
  public static CyclicWrite encode(Tag tag, int firstIndex, Object value) {
    return Encoder.encode(tag.address(), tag.format(), tag.range(), firstIndex, value)
        .at((Address.Cyclic) tag.address());
  }

  /** Returns a write of the tag's initial value, or of zeros if it has none. */
  CyclicWrite initial() {
    return tag.initial() == null ? bits : encode(tag, Write.WHOLE, tag.initial());
  }

  void putInitial(BitImage image) {
    if (tag.initial() != null) {
      image.put(initial());
    }
  }

  /**
   * Returns a text of everything that gives the tag's bits their meaning, such as its address, type
   * and scaling. The text is stored in the retain file, so its form must never change.
   */
  String layout() {
    Format format = tag.format();
    StringBuilder text = new StringBuilder();
    text.append(bits.area().number()).append(':').append(bits.word());
    text.append('.').append(tag.address().bit());
    text.append(' ').append(format.type().key()).append('[').append(format.count()).append(']');
    boolean string = format.type() == TagType.STRING;
    if (string) {
      text.append(' ').append(format.lengthBytes()).append(' ').append(format.charset().name());
    }
    if ((string ? format.byteOrder() : format.wordOrder()) == Format.Order.HIGH_FIRST) {
      text.append(" high-first");
    }
    Scaling scaling = format.scaling();
    if (scaling != null) {
      // Unlike the decimal form, the hexadecimal one is the same in every version of Java.
      text.append(" *").append(Double.toHexString(scaling.scale()));
      text.append(" +").append(Double.toHexString(scaling.offset()));
    }
    return text.toString();
  }
}
