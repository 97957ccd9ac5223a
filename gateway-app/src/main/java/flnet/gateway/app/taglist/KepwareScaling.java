package flnet.gateway.app.taglist;

import flnet.gateway.app.config.hocon.Block;
import flnet.gateway.app.config.hocon.Value;
import flnet.gateway.app.config.text.Literals;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.Spelling;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Turns the scaling in a row of Kepware's export into {@code scale}, {@code offset} and {@code
 * range}.
 */
final class KepwareScaling {
  private static final String SCALING = "Scaling";
  private static final String NEGATE = "Negate Value";
  private static final List<String> ENDS =
      List.of("Raw Low", "Raw High", "Scaled Low", "Scaled High");

  /** The columns that are read here, by their squeezed headings. */
  static final Map<String, String> HEADINGS =
      Stream.concat(Stream.of(SCALING, NEGATE), ENDS.stream())
          .collect(Collectors.toUnmodifiableMap(Spelling::squeezed, heading -> heading));

  private KepwareScaling() {}

  /** Adds the row's scaling to a tag's keys, or reports why it has no exact equivalent. */
  static void apply(
      ListRow row, Function<ListCell, String> decimal, Block keys, Problems problems) {
    ListCell negate = row.get(NEGATE);
    if (negate != null
        && !Set.of("0", "0.0", "false", "no").contains(Spelling.plain(negate.text()))) {
      problems.error(
          negate.place(),
          negate.named(NEGATE)
              + "has no exact equivalent; set it to 0, and change the signs of Scaled Low and Scaled High");
    }
    ListCell scaling = row.get(SCALING);
    if (scaling == null || Spelling.plain(scaling.text()).equals("none")) {
      return;
    }
    if (!Spelling.plain(scaling.text()).equals("linear")) {
      problems.error(
          scaling.place(),
          scaling.named(SCALING)
              + "has no exact equivalent, since tags scale linearly; empty the cell, and have the client convert the raw value");
      return;
    }
    List<BigDecimal> ends = new ArrayList<>();
    for (String column : ENDS) {
      ListCell cell = row.get(column);
      if (cell == null) {
        problems.error(
            scaling.place(), scaling.named(SCALING) + "needs " + column + "; fill it in");
        return;
      }
      try {
        ends.add(Literals.number(decimal.apply(cell)));
      } catch (IllegalArgumentException e) {
        problems.error(cell.place(), cell.named(column) + e.getMessage());
        return;
      }
    }
    BigDecimal rawSpan = ends.get(1).subtract(ends.get(0));
    if (rawSpan.signum() == 0) {
      problems.error(
          scaling.place(),
          scaling.named(SCALING) + "has the same Raw Low and Raw High; correct one");
      return;
    }
    BigDecimal low = ends.get(2);
    BigDecimal high = ends.get(3);
    // Dividing last keeps an offset of exactly 0 from becoming 1E-33.
    BigDecimal offset =
        low.multiply(rawSpan)
            .subtract(ends.get(0).multiply(high.subtract(low)))
            .divide(rawSpan, MathContext.DECIMAL128);
    keys.put(
        "scale",
        new Value.Text(high.subtract(low).divide(rawSpan, MathContext.DECIMAL128).toString()),
        scaling.place());
    keys.put("offset", new Value.Text(offset.toString()), scaling.place());
    keys.put(
        "range",
        new Value.Items(List.of(low.min(high).toString(), low.max(high).toString())),
        scaling.place());
  }
}
