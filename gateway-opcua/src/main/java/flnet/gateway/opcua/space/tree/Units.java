package flnet.gateway.opcua.space.tree;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import org.eclipse.milo.opcua.sdk.core.CefactEngineeringUnits;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.structured.EUInformation;

/** Gives a unit's symbol its UNECE code, so that clients can convert it. */
final class Units {
  private static final String UNECE = "http://www.opcfoundation.org/UA/units/un/cefact";

  /** The UNECE units by symbol. A symbol that several units share is left out. */
  private static final Map<String, EUInformation> KNOWN =
      Arrays.stream(CefactEngineeringUnits.getAll())
          .collect(Collectors.groupingBy(unit -> String.valueOf(unit.getDisplayName().text())))
          .entrySet()
          .stream()
          .filter(symbol -> symbol.getValue().size() == 1)
          .collect(Collectors.toMap(Map.Entry::getKey, symbol -> symbol.getValue().get(0)));

  private Units() {}

  static EUInformation of(String symbol) {
    EUInformation known = KNOWN.get(symbol);
    LocalizedText text = new LocalizedText(null, symbol);
    return known != null ? known : new EUInformation(UNECE, -1, text, text);
  }
}
