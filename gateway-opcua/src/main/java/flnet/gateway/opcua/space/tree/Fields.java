package flnet.gateway.opcua.space.tree;

import static flnet.gateway.opcua.space.model.UaType.BOOLEAN;
import static flnet.gateway.opcua.space.model.UaType.DOUBLE;
import static flnet.gateway.opcua.space.model.UaType.STRING;
import static flnet.gateway.opcua.space.model.UaType.UINT16;
import static flnet.gateway.opcua.space.model.UaType.UINT32;

import flnet.gateway.core.Internal;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.LinkStatus;
import flnet.gateway.core.wire.LogCounter;
import flnet.gateway.core.wire.NetworkParameters;
import flnet.gateway.core.wire.NodeIdentity;
import flnet.gateway.core.wire.NodeLog;
import flnet.gateway.core.wire.UpperLayerStatus;
import flnet.gateway.core.wire.WordRange;
import flnet.gateway.opcua.space.model.Field;
import flnet.gateway.opcua.space.model.Names;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;

/** The names, types and descriptions of the tables' fields, for variables, methods and events. */
@Internal
public final class Fields {
  static final List<Field<NodeIdentity>> IDENTITY =
      List.of(
          new Field<>("Name", STRING, "The node's name", NodeIdentity::name),
          new Field<>("Vendor", STRING, "The vendor's name", NodeIdentity::vendor),
          new Field<>("Model", STRING, "The vendor's model name", NodeIdentity::model));

  public static final List<Field<UpperLayerStatus>> STATUS =
      List.of(
          new Field<>("Running", BOOLEAN, "In RUN, not in STOP", UpperLayerStatus::running),
          new Field<>(
              "Warning", BOOLEAN, "Has an error, and carries on", UpperLayerStatus::warning),
          new Field<>(
              "Alarm", BOOLEAN, "Has an error that spoils its data", UpperLayerStatus::alarm),
          new Field<>(
              "ErrorCode", UINT16, "The vendor's code, 0 to 4095", UpperLayerStatus::errorCode));

  public static final List<Field<LinkStatus>> LINK =
      List.of(
          new Field<>(
              "DataValid", BOOLEAN, "Says that its cyclic data is valid", LinkStatus::dataValid),
          new Field<>(
              "UpperLayerError",
              BOOLEAN,
              "Its program does not respond",
              LinkStatus::upperLayerError),
          new Field<>("AreasSet", BOOLEAN, "Its areas have been set", LinkStatus::areasSet));

  static final Field<LinkStatus> OVERLAP =
      new Field<>(
          "AddressOverlap",
          BOOLEAN,
          "Gave up its areas, which overlap another node's",
          LinkStatus::overlap);

  static final List<Field<NodeLog>> LOG =
      Arrays.stream(LogCounter.values())
          .map(
              counter ->
                  new Field<NodeLog>(
                      Names.of(counter), UINT32, counter.description(), log -> log.get(counter)))
          .toList();

  /** The fields, besides the identity, of both the own-node and the participating-node table. */
  static final List<Field<NodeEntry>> ROW =
      join(
          List.of(
              of(range(Area.ONE), NodeEntry::area1),
              of(range(Area.TWO), NodeEntry::area2),
              of(STATUS, NodeEntry::status),
              of(LINK, NodeEntry::link),
              timing(NodeEntry::tokenWatchdogMillis, NodeEntry::minFrameIntervalMicros),
              List.of(
                  new Field<>(
                      "TokenMode", UINT16, "1, or 0 on a Ver.1 ring", NodeEntry::tokenMode))));

  static final List<Field<NetworkParameters>> PARAMETERS =
      join(
          List.of(
              of(IDENTITY, NetworkParameters::identity),
              of(range(Area.ONE), NetworkParameters::area1),
              of(range(Area.TWO), NetworkParameters::area2),
              of(STATUS, NetworkParameters::status),
              of(LINK, NetworkParameters::link),
              List.of(OVERLAP.of(NetworkParameters::link)),
              timing(
                  NetworkParameters::tokenWatchdogMillis,
                  NetworkParameters::minFrameIntervalMicros),
              List.of(
                  new Field<>(
                      "ProtocolType", UINT16, "128 for FL-net", NetworkParameters::protocolType)),
              cycle(
                  NetworkParameters::refreshCycleMillis,
                  NetworkParameters::minRefreshCycleMillis,
                  NetworkParameters::maxRefreshCycleMillis),
              List.of(allowableCycle(NetworkParameters::allowableRefreshCycleMillis))));

  private Fields() {}

  public static <S, T> List<Field<S>> of(List<Field<T>> fields, Function<S, T> table) {
    return fields.stream().map(field -> field.of(table)).toList();
  }

  public static <T> List<Field<T>> join(List<List<Field<T>>> parts) {
    return parts.stream().flatMap(List::stream).toList();
  }

  static List<Field<WordRange>> range(Area area) {
    String name = "Area" + area.number();
    String where = " that it sends in area " + area.number();
    return List.of(
        new Field<>(name + "Start", UINT16, "The first word" + where, WordRange::start),
        new Field<>(name + "Size", UINT16, "The number of words" + where, WordRange::size));
  }

  static <T> List<Field<T>> cycle(
      ToDoubleFunction<T> last, ToDoubleFunction<T> min, ToDoubleFunction<T> max) {
    return List.of(
        millis("RefreshCycleTime", "The token's last round (RMT)", last),
        millis("RefreshCycleTimeMin", "The token's shortest round", min),
        millis("RefreshCycleTimeMax", "The token's longest round", max));
  }

  static <T> Field<T> allowableCycle(ToDoubleFunction<T> get) {
    return millis("AllowableRefreshCycleTime", "The round above which messages wait (RCT)", get);
  }

  static <T> Field<T> frameInterval(ToIntFunction<T> micros) {
    return millis(
        "MinFrameInterval",
        "The least time between frames (MFT)",
        table -> micros.applyAsInt(table) / 1000.0);
  }

  private static <T> List<Field<T>> timing(
      ToDoubleFunction<T> watchdogMillis, ToIntFunction<T> intervalMicros) {
    return List.of(
        millis("TokenWatchdogTime", "How long it may hold the token (TW)", watchdogMillis),
        frameInterval(intervalMicros));
  }

  private static <T> Field<T> millis(String name, String description, ToDoubleFunction<T> get) {
    return new Field<>(name, DOUBLE, description + ", in milliseconds", get::applyAsDouble);
  }
}
