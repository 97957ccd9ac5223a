package flnet.gateway.dist;

import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;

/** A network namespace with a name of its own. Closing it ends its processes and removes it. */
public final class Namespace implements AutoCloseable {
  public final String name = "flnet-test-" + UUID.randomUUID();

  private final List<Launched> processes = new CopyOnWriteArrayList<>();
  private final Thread ifInterrupted = new Thread(this::remove);

  public Namespace() {
    Launcher.of("ip", "netns", "add", name).run().orFail();
    Runtime.getRuntime().addShutdownHook(ifInterrupted);
  }

  /** Runs commands of ip, one a line. */
  public void ip(String commands) {
    Launcher.of("ip", "-netns", name, "-batch", "-").runWithInput(commands + "\n").orFail();
  }

  Launched start(Launcher program, Object... arguments) {
    Launched process = program.through("ip", "netns", "exec", name).start(arguments);
    processes.add(process);
    return process;
  }

  /** Runs a program that must succeed, and returns its standard output. */
  String run(Object... command) {
    return start(Launcher.of(command)).awaitExit().orFail();
  }

  @Override
  public void close() {
    Runtime.getRuntime().removeShutdownHook(ifInterrupted);
    remove();
  }

  private void remove() {
    processes.forEach(Launched::close);
    Launcher.of("ip", "netns", "delete", name).run().orFail();
  }
}
