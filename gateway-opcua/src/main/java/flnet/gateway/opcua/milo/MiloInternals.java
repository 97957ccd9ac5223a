package flnet.gateway.opcua.milo;

import flnet.gateway.core.Internal;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import java.util.function.Consumer;

/**
 * Reaches the few members of Milo that have no accessor. A version of Milo that lacks one fails
 * when the server starts, and so in every test.
 */
@Internal
public final class MiloInternals {
  private MiloInternals() {}

  public static VarHandle field(Class<?> owner, String name, Class<?> type) {
    try {
      return lookup(owner).findVarHandle(owner, name, type);
    } catch (ReflectiveOperationException e) {
      throw missing(owner, name, e);
    }
  }

  /** Returns a caller of a private method that takes no argument and returns nothing. */
  public static <T> Consumer<T> procedure(Class<T> owner, String name) {
    MethodHandle method;
    try {
      method = lookup(owner).findVirtual(owner, name, MethodType.methodType(void.class));
    } catch (ReflectiveOperationException e) {
      throw missing(owner, name, e);
    }
    return target -> {
      try {
        method.invoke(target);
      } catch (RuntimeException | Error e) {
        throw e;
      } catch (Throwable e) {
        throw new IllegalStateException(e);
      }
    };
  }

  private static MethodHandles.Lookup lookup(Class<?> owner) throws IllegalAccessException {
    return MethodHandles.privateLookupIn(owner, MethodHandles.lookup());
  }

  private static LinkageError missing(Class<?> owner, String name, Exception cause) {
    return new LinkageError("This version of Milo has no " + owner.getName() + "." + name, cause);
  }
}
