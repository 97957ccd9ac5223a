package flnet.gateway.app.config.plc;

import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.core.Internal;

/**
 * The two parts of a value of the key {@code at}, such as {@code Press:W1A0}.
 *
 * @param plc the PLC's name as it was written; empty if there is none
 * @param address the address in capitals and half width, with no spaces
 */
@Internal
public record At(String plc, String address) {
  /** Splits a text at its first colon, of either width. */
  public static At parse(String text) {
    int colon = text.replace('：', ':').indexOf(':');
    return new At(
        Spelling.trim(text.substring(0, Math.max(0, colon))),
        Plc.normalized(text.substring(colon + 1)));
  }

  @Override
  public String toString() {
    return plc.isEmpty() ? address : plc + ":" + address;
  }
}
