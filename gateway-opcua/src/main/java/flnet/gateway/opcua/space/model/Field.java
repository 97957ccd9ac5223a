package flnet.gateway.opcua.space.model;

import flnet.gateway.core.Internal;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;

/**
 * One field of a management table.
 *
 * @param get reads the field's value from the table
 */
@Internal
public record Field<T>(String name, UaType type, String description, Function<T, Object> get) {
  /** Returns this field for an object from which the function gets the table. */
  public <S> Field<S> of(Function<S, T> table) {
    return new Field<>(name, type, description, table.andThen(get));
  }

  /** Returns a field with this name, type and description that is read from another table. */
  public <S> Field<S> withGetter(Function<S, Object> other) {
    return new Field<>(name, type, description, other);
  }

  /** The values of an event's own fields, by their browse names. */
  public static <T> Map<QualifiedName, Variant> values(List<Field<T>> fields, T table) {
    return fields.stream()
        .collect(
            Collectors.toMap(field -> Names.qualified(field.name()), field -> field.in(table)));
  }

  public Variant in(T table) {
    return shape().variant(get.apply(table));
  }

  public Shape shape() {
    return Shape.scalar(type);
  }
}
