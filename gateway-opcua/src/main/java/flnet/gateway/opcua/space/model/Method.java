package flnet.gateway.opcua.space.model;

import flnet.gateway.core.Internal;
import flnet.gateway.core.access.Actor;
import flnet.gateway.core.access.Role;
import flnet.gateway.core.tag.TagService;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.eclipse.milo.opcua.stack.core.types.structured.Argument;
import org.jspecify.annotations.Nullable;

/**
 * A method, with its arguments and what it does.
 *
 * @param role the lowest that may call it
 * @param sends whether it sends a message on the ring, in which case monitor mode refuses it
 * @param standardId the NodeId of the standard's method that this is, by which a client may call it
 *     too; null for the gateway's own
 */
@Internal
public record Method(
    String name,
    String description,
    Role role,
    boolean sends,
    List<Parameter> inputs,
    List<Parameter> outputs,
    Body body,
    @Nullable NodeId standardId)
    implements Entry {
  /** Makes one of the gateway's own methods. */
  public Method(
      String name,
      String description,
      Role role,
      boolean sends,
      List<Parameter> inputs,
      List<Parameter> outputs,
      Body body) {
    this(name, description, role, sends, inputs, outputs, body, null);
  }

  public record Parameter(String name, Shape shape, String description) {
    public Parameter(String name, UaType type, String description) {
      this(name, Shape.scalar(type), description);
    }

    public Parameter(Field<?> field) {
      this(field.name(), field.type(), field.description());
    }

    Argument argument() {
      return new Argument(
          name,
          shape.type().id(),
          shape.valueRank(),
          shape.dimensions(),
          LocalizedText.english(description));
    }
  }

  /** Arguments whose types have been checked, and who gave them. */
  public record Inputs(List<Object> values, Actor actor) {
    public long address(int index) {
      return ((Number) values.get(index)).longValue();
    }

    public int number(int index) {
      return ((Number) values.get(index)).intValue();
    }

    public boolean flag(int index) {
      return (Boolean) values.get(index);
    }

    public String text(int index) {
      return values.get(index) instanceof LocalizedText localized
          ? Objects.requireNonNullElse(localized.text(), "")
          : (String) values.get(index);
    }

    public byte[] bytes(int index) {
      return ((ByteString) values.get(index)).bytesOrEmpty();
    }

    public short[] words(int index) {
      return Shape.words(values.get(index));
    }
  }

  @FunctionalInterface
  public interface Body {
    /**
     * Runs the method, and completes with a value for each output. If it throws an
     * IllegalArgumentException, the client gets Bad_InvalidArgument with that message.
     */
    CompletableFuture<List<Object>> run(TagService service, Inputs inputs);
  }

  @Override
  public QualifiedName browseName() {
    return standardId == null ? Names.qualified(name) : new QualifiedName(0, name);
  }

  @Override
  public NodeClass nodeClass() {
    return NodeClass.Method;
  }

  @Override
  public NodeId typeDefinition() {
    return NodeId.NULL_VALUE;
  }

  @Override
  public List<Entry> children() {
    List<Entry> properties = new ArrayList<>();
    if (!inputs.isEmpty()) {
      properties.add(arguments("InputArguments", "What the method takes", inputs));
    }
    if (!outputs.isEmpty()) {
      properties.add(arguments("OutputArguments", "What the method gives", outputs));
    }
    return properties;
  }

  private static Property arguments(String name, String description, List<Parameter> parameters) {
    return new Property(
        name,
        description,
        new Shape(UaType.ARGUMENT, parameters.size()),
        parameters.stream().map(Parameter::argument).toList());
  }
}
