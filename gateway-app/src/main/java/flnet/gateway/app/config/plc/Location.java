package flnet.gateway.app.config.plc;

import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.TagType;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Where a PLC's address lies on the ring.
 *
 * @param at the address with its PLC's name, in capitals and with no spaces: {@code Press:W1A0}
 * @param type the type of a tag here that names none
 * @param span names the addresses of the entry that covers this one
 * @param bitsLeft how many bits that entry covers from the address on
 */
@Internal
public record Location(
    String at,
    Address address,
    Kind kind,
    TagType type,
    Supplier<String> span,
    long bitsLeft,
    Model model) {
  /** What an address names. */
  public enum Kind {
    WORD,
    /** A bit of a word device, such as {@code W1A0.B}. */
    BIT_OF_WORD,
    /** A bit device, such as {@code B1F}. Sixteen of them can be read as a word. */
    BIT_DEVICE
  }

  /** Returns why a value of this format cannot lie here, and the fix; empty if it can. */
  public Optional<String> fault(Format format) {
    boolean bool = format.type() == TagType.BOOL;
    String type = format.type().key();
    if (bool && kind == Kind.WORD) {
      return Optional.of(
          "is a whole word, and a bool needs a bit; add the bit after a dot, like .00. A spreadsheet drops a last .00, so format the column as text");
    }
    if (!bool && kind == Kind.BIT_OF_WORD) {
      return Optional.of(
          "is one bit, and the type is " + type + "; remove the dot and the bit, or use bool");
    }
    if (!bool && address.bit() != 0) {
      return Optional.of(
          "is bit "
              + address.bit()
              + " of its word, and the type "
              + type
              + " must start at bit 0; use bool, or the first bit of a word");
    }
    long bits = bool ? format.elements() : 16 * format.sizeAt(address);
    return bits > bitsLeft
        ? Optional.of(
            "takes "
                + (bool ? bits + " bits" : bits / 16 + " words")
                + ", and so runs past the end of its entry, "
                + span.get()
                + "; use a lower address or a smaller type")
        : Optional.empty();
  }

  /**
   * Returns what else a tag here that names no type may have been meant as, and the fix; empty if
   * nothing.
   */
  public Optional<String> doubt() {
    return model == Model.KEYENCE_KV && (at.endsWith(".D") || at.endsWith(".F"))
        ? Optional.of(
            "is read as a bit, and Keyence's tools write 32-bit types in this way; write the bit in decimal, or remove it and give type")
        : Optional.empty();
  }

  /** Returns the address in both forms, such as {@code Press:B1F = area 1 word 1 bit 15}. */
  public String bothForms() {
    return at + " = " + address + (kind == Kind.WORD ? "" : " bit " + address.bit());
  }
}
