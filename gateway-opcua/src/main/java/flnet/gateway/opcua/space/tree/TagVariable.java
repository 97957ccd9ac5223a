package flnet.gateway.opcua.space.tree;

import flnet.gateway.core.Internal;
import flnet.gateway.core.access.Permission;
import flnet.gateway.core.access.WriteRules;
import flnet.gateway.core.feed.Span;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.core.tag.Write;
import flnet.gateway.opcua.space.condition.ConditionObject;
import flnet.gateway.opcua.space.history.HistoryConfiguration;
import flnet.gateway.opcua.space.model.Entry;
import flnet.gateway.opcua.space.model.Property;
import flnet.gateway.opcua.space.model.Shape;
import flnet.gateway.opcua.space.model.UaType;
import flnet.gateway.opcua.space.model.Values;
import flnet.gateway.opcua.space.model.Variable;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.structured.Range;
import org.jspecify.annotations.Nullable;

/** A configured tag. Two are equal if a reload has changed none of the tag's keys. */
@Internal
public record TagVariable(TagService service, Tag tag) implements Variable {
  /** A tag that is fetched by messages, and so is in no snapshot. */
  public boolean isPolled() {
    return tag.address() instanceof Address.Block;
  }

  public @Nullable Range euRange() {
    Tag.Range range = tag.range();
    return range == null ? null : new Range(range.low(), range.high());
  }

  @Override
  public String name() {
    return tag.name();
  }

  @Override
  public String description() {
    if (!tag.description().isEmpty()) {
      return tag.description();
    }
    return tag.format().type().key() + " at " + tag.addressText();
  }

  @Override
  public NodeId typeDefinition() {
    if (tag.range() != null) {
      return NodeIds.AnalogItemType;
    }
    return !tag.unit().isEmpty() && tag.format().type().isNumber()
        ? NodeIds.AnalogUnitType
        : NodeIds.BaseDataVariableType;
  }

  @Override
  public List<Entry> children() {
    List<Entry> properties = new ArrayList<>();
    if (!tag.unit().isEmpty()) {
      Shape shape = Shape.scalar(UaType.EU_INFORMATION);
      properties.add(new Property("EngineeringUnits", "The unit", shape, Units.of(tag.unit())));
    }
    Range range = euRange();
    if (range != null) {
      Shape shape = Shape.scalar(UaType.RANGE);
      properties.add(new Property("EURange", "A write outside it is refused", shape, range));
    }
    if (tag.history() != null) {
      properties.add(HistoryConfiguration.of(tag.history()));
    }
    if (tag.alarm() != null) {
      properties.add(ConditionObject.of(service, tag));
    }
    return properties;
  }

  @Override
  public boolean hasHistory() {
    return tag.history() != null;
  }

  @Override
  public Shape shape() {
    Format format = tag.format();
    return new Shape(UaType.of(format), format.isArray() ? format.count() : Shape.SCALAR);
  }

  @Override
  public DataValue read(Snapshot snapshot) {
    return Values.of(service.read(tag, snapshot), shape());
  }

  @Override
  public @Nullable Span span() {
    return Span.of(tag);
  }

  @Override
  public double minSamplingMillis() {
    return tag.address() instanceof Address.Block block ? block.pollMillis() : 0;
  }

  @Override
  public Permission permission(WriteRules rules, Snapshot snapshot) {
    return rules.forTag(tag);
  }

  @Override
  public Write write(Object value, int firstIndex) {
    return new Write.Value(tag, firstIndex, value);
  }
}
