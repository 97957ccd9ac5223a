package flnet.gateway.opcua.space;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredDataItem;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.DataChangeFilter;
import org.jspecify.annotations.Nullable;

/** Milo finds a change to NaN within every deadband, so the number before it would stay Good. */
final class Deadbands {
  /** Milo makes the items itself, and shows their filter only to a subclass. */
  private static final VarHandle FILTER = filterField();

  private Deadbands() {}

  /** Sets an item's value, past its deadband if a number became NaN. The caller locks the item. */
  static void setValue(DataItem item, @Nullable DataValue before, DataValue now) {
    if (before == null
        || !becameNaN(before.value().value(), now.value().value())
        || !(item instanceof MonitoredDataItem filtered)) {
      item.setValue(now);
      return;
    }
    DataChangeFilter filter = (DataChangeFilter) FILTER.getVolatile(filtered);
    FILTER.setVolatile(filtered, new DataChangeFilter(filter.getTrigger(), UInteger.MIN, 0.0));
    try {
      item.setValue(now);
    } finally {
      FILTER.setVolatile(filtered, filter);
    }
  }

  private static boolean becameNaN(@Nullable Object before, @Nullable Object now) {
    if (before instanceof Number[] old && now instanceof Number[] fresh) {
      return (fresh instanceof Float[] || fresh instanceof Double[])
          && IntStream.range(0, Math.min(old.length, fresh.length))
              .anyMatch(i -> becameNaN(old[i], fresh[i]));
    }
    return isNaN(now) && !isNaN(before);
  }

  private static boolean isNaN(@Nullable Object value) {
    return value instanceof Number number && Double.isNaN(number.doubleValue());
  }

  private static VarHandle filterField() {
    try {
      return MethodHandles.privateLookupIn(MonitoredDataItem.class, MethodHandles.lookup())
          .findVarHandle(MonitoredDataItem.class, "filter", DataChangeFilter.class);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This version of Milo keeps an item's filter elsewhere", e);
    }
  }
}
