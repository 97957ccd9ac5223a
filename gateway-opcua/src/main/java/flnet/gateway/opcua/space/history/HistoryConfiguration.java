package flnet.gateway.opcua.space.history;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;

import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.HistoryRule;
import flnet.gateway.opcua.space.model.Entry;
import flnet.gateway.opcua.space.model.Property;
import flnet.gateway.opcua.space.model.Shape;
import flnet.gateway.opcua.space.model.StandardObject;
import flnet.gateway.opcua.space.model.UaType;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.NodeIds;

/** The object that tells a client how a tag is recorded. */
@Internal
public final class HistoryConfiguration {
  private static final int ABSOLUTE_VALUE = 0;

  private HistoryConfiguration() {}

  public static Entry of(HistoryRule rule) {
    AggregateRules usual = AggregateRules.USUAL;
    return new StandardObject(
        "HA Configuration",
        "How the tag is recorded",
        NodeIds.HistoricalDataConfigurationType,
        NodeIds.HasHistoricalConfiguration,
        List.of(
            property("Stepped", "A value holds until the next one", UaType.BOOLEAN, true),
            property(
                "ExceptionDeviation", "The key history-deadband", UaType.DOUBLE, rule.deadband()),
            property(
                "ExceptionDeviationFormat",
                "The deadband is in the tag's unit",
                UaType.DEVIATION_FORMAT,
                ABSOLUTE_VALUE),
            new StandardObject(
                "AggregateConfiguration",
                "The defaults of the aggregates",
                NodeIds.AggregateConfigurationType,
                NodeIds.HasComponent,
                List.of(
                    property(
                        "TreatUncertainAsBad",
                        "A stopped node's values count as Bad",
                        UaType.BOOLEAN,
                        usual.uncertainIsBad()),
                    property(
                        "PercentDataBad",
                        "So much Bad data makes a result Bad",
                        UaType.BYTE,
                        ubyte(usual.percentBad())),
                    property(
                        "PercentDataGood",
                        "So much Good data makes a result Good",
                        UaType.BYTE,
                        ubyte(usual.percentGood())),
                    property(
                        "UseSlopedExtrapolation",
                        "The last slope goes on after the data",
                        UaType.BOOLEAN,
                        usual.slopesOn())))));
  }

  private static Entry property(String name, String description, UaType type, Object value) {
    return new Property(name, description, Shape.scalar(type), value);
  }
}
