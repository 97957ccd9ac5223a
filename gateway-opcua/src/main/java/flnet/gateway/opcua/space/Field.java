package flnet.gateway.opcua.space;

import java.util.function.Function;

/**
 * One field of a management table.
 *
 * @param get takes it from the table
 */
record Field<T>(String name, UaType type, String description, Function<T, Object> get) {
  /** The same field, reached from something that holds the table. */
  <S> Field<S> of(Function<S, T> table) {
    return new Field<>(name, type, description, table.andThen(get));
  }

  /** The same name and meaning, in another table. */
  <S> Field<S> withGetter(Function<S, Object> other) {
    return new Field<>(name, type, description, other);
  }

  Shape shape() {
    return Shape.scalar(type);
  }
}
