package flnet.gateway.app.cli;

import flnet.gateway.core.Internal;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/**
 * Operating system signals. Java's only API for them is in the jdk.unsupported module, and naming
 * it in source is a compiler warning that cannot be suppressed, hence the reflection.
 */
@Internal
public final class Signals {
  private Signals() {}

  /**
   * Runs the action, on a new thread, in place of the JVM's own response to each such signal.
   *
   * @param name such as {@code TERM}
   * @return false if the signal cannot be caught here, as HUP cannot on Windows
   */
  public static boolean handle(String name, Runnable action) {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      var run =
          MethodHandles.publicLookup()
              .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
              .bindTo(action);
      signal
          .getMethod("handle", signal, handler)
          .invoke(
              null,
              signal.getConstructor(String.class).newInstance(name),
              MethodHandleProxies.asInterfaceInstance(
                  handler, MethodHandles.dropArguments(run, 0, signal)));
      return true;
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }
}
