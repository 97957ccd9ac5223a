package flnet.gateway.dist.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;

import flnet.gateway.dist.Launcher;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One of the benchmarks' C programs, which answers each command with a line. */
final class Program implements AutoCloseable {
  private final String name;
  private final Process process;
  private final BufferedReader answers;

  /** Starts a program at the far end of the cable. */
  Program(String name, Object... arguments) throws IOException {
    this.name = name;
    List<String> command =
        new ArrayList<>(List.of(Launcher.INSTALL.resolveSibling(name).toString()));
    Stream.of(arguments).map(Object::toString).forEach(command::add);
    command.addAll(Cable.peerArguments());
    process = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    answers = process.inputReader(US_ASCII);
  }

  String ask(String command) throws IOException {
    process.getOutputStream().write((command + "\n").getBytes(US_ASCII));
    process.getOutputStream().flush();
    return answer();
  }

  String answer() throws IOException {
    String line = answers.readLine();
    if (line == null) {
      throw new IOException(name + " has ended");
    }
    return line;
  }

  /** Returns the figures since the last call, by their names. */
  Map<String, Integer> report() throws IOException {
    return Arrays.stream(ask("report").split(" "))
        .map(pair -> pair.split("=", 2))
        .collect(Collectors.toMap(pair -> pair[0], pair -> Integer.valueOf(pair[1])));
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
