package flnet.gateway.core.pipe;

import flnet.gateway.core.Internal;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Writes the core's records and enums to a stream, and reads them back. Each value is a byte for
 * its kind and then its content, and a record is its class's name and then its components. Java's
 * own serialization would do the same with far more garbage, which the ring process cannot afford.
 */
@Internal
public final class Records {
  private enum Kind {
    NULL,
    BOOLEAN,
    INT,
    LONG,
    DOUBLE,
    TEXT,
    BYTES,
    WORDS,
    ADDRESS,
    LIST,
    SET,
    ENUM,
    RECORD
  }

  private record Shape(Constructor<?> constructor, List<Method> accessors) {}

  private static final Kind[] KINDS = Kind.values();
  private static final String PACKAGE = "flnet.gateway.core.";
  private static final ClassValue<Shape> SHAPES =
      new ClassValue<>() {
        @Override
        protected Shape computeValue(Class<?> type) {
          return shapeOf(type);
        }
      };

  private Records() {}

  /** Writes a value. It throws IllegalArgumentException if a part of it is of no known kind. */
  public static void write(DataOutput out, @Nullable Object value) throws IOException {
    if (value == null) {
      start(out, Kind.NULL);
    } else if (value instanceof Boolean flag) {
      start(out, Kind.BOOLEAN).writeBoolean(flag);
    } else if (value instanceof Integer number) {
      start(out, Kind.INT).writeInt(number);
    } else if (value instanceof Long number) {
      start(out, Kind.LONG).writeLong(number);
    } else if (value instanceof Double number) {
      start(out, Kind.DOUBLE).writeDouble(number);
    } else if (value instanceof String text) {
      start(out, Kind.TEXT).writeUTF(text);
    } else if (value instanceof byte[] bytes) {
      writeBytes(start(out, Kind.BYTES), bytes);
    } else if (value instanceof short[] words) {
      ByteBuffer bytes = ByteBuffer.allocate(2 * words.length);
      bytes.asShortBuffer().put(words);
      writeBytes(start(out, Kind.WORDS), bytes.array());
    } else if (value instanceof Inet4Address address) {
      writeBytes(start(out, Kind.ADDRESS), address.getAddress());
    } else if (value instanceof Collection<?> items) {
      start(out, items instanceof Set ? Kind.SET : Kind.LIST).writeInt(items.size());
      for (Object item : items) {
        write(out, item);
      }
    } else if (value instanceof Enum<?> constant) {
      start(out, Kind.ENUM).writeUTF(nameOf(constant.getDeclaringClass()));
      out.writeInt(constant.ordinal());
    } else {
      start(out, Kind.RECORD).writeUTF(nameOf(value.getClass()));
      writeComponents(out, value);
    }
  }

  /** Reads a value that must be of this type, and not null. */
  public static <T> T read(DataInput in, Class<T> type) throws IOException {
    Object value = read(in);
    if (!type.isInstance(value)) {
      throw new IOException("Expected a " + type.getSimpleName() + " in the pipe");
    }
    return type.cast(value);
  }

  private static @Nullable Object read(DataInput in) throws IOException {
    try {
      return switch (KINDS[in.readUnsignedByte()]) {
        case NULL -> null;
        case BOOLEAN -> in.readBoolean();
        case INT -> in.readInt();
        case LONG -> in.readLong();
        case DOUBLE -> in.readDouble();
        case TEXT -> in.readUTF();
        case BYTES -> readBytes(in);
        case WORDS -> words(readBytes(in));
        case ADDRESS -> InetAddress.getByAddress(readBytes(in));
        case LIST -> readItems(in, in.readInt());
        case SET -> Set.copyOf(readItems(in, in.readInt()));
        case ENUM -> Class.forName(PACKAGE + in.readUTF()).getEnumConstants()[in.readInt()];
        case RECORD -> {
          Shape shape = SHAPES.get(Class.forName(PACKAGE + in.readUTF()));
          yield shape.constructor().newInstance(readItems(in, shape.accessors().size()).toArray());
        }
      };
    } catch (ReflectiveOperationException | RuntimeException e) {
      throw new IOException("The pipe carries something that this build does not write", e);
    }
  }

  private static DataOutput start(DataOutput out, Kind kind) throws IOException {
    out.writeByte(kind.ordinal());
    return out;
  }

  private static String nameOf(Class<?> type) {
    if (!type.getName().startsWith(PACKAGE) || !(type.isRecord() || type.isEnum())) {
      throw new IllegalArgumentException(type + " is no record or enum of the core");
    }
    return type.getName().substring(PACKAGE.length());
  }

  private static void writeComponents(DataOutput out, Object record) throws IOException {
    try {
      for (Method accessor : SHAPES.get(record.getClass()).accessors()) {
        write(out, accessor.invoke(record));
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException("Cannot take apart a " + record.getClass(), e);
    }
  }

  private static void writeBytes(DataOutput out, byte[] bytes) throws IOException {
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  private static byte[] readBytes(DataInput in) throws IOException {
    byte[] bytes = new byte[in.readInt()];
    in.readFully(bytes);
    return bytes;
  }

  private static short[] words(byte[] bytes) {
    short[] words = new short[bytes.length / 2];
    ByteBuffer.wrap(bytes).asShortBuffer().get(words);
    return words;
  }

  private static List<@Nullable Object> readItems(DataInput in, int count) throws IOException {
    List<@Nullable Object> items = new ArrayList<>();
    while (items.size() < count) {
      items.add(read(in));
    }
    return items;
  }

  private static Shape shapeOf(Class<?> type) {
    List<RecordComponent> components = Arrays.asList(type.getRecordComponents());
    List<Method> accessors = components.stream().map(RecordComponent::getAccessor).toList();
    try {
      Constructor<?> constructor =
          type.getDeclaredConstructor(
              components.stream().map(RecordComponent::getType).toArray(Class<?>[]::new));
      constructor.setAccessible(true);
      accessors.forEach(accessor -> accessor.setAccessible(true));
      return new Shape(constructor, accessors);
    } catch (NoSuchMethodException e) {
      throw new LinkageError("Every record has a constructor of its components", e);
    }
  }
}
