package flnet.gateway.dist.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What Linux says about a process. Times and sizes include its children. A megabyte is 1,000,000
 * bytes.
 */
record Proc(long pid) {
  /** User and system time of all threads so far. */
  double cpuSeconds() {
    return family().mapToLong(each -> each.info().totalCpuDuration().orElseThrow().toNanos()).sum()
        / 1e9;
  }

  /** The gateway's one child, which runs the ring. */
  Proc ringProcess() {
    return new Proc(family().skip(1).findFirst().orElseThrow().pid());
  }

  /** The time of the one thread of this process whose name starts so. */
  double cpuSeconds(String thread) throws IOException {
    try (Stream<Path> tasks = Files.list(file("task"))) {
      Path task =
          tasks
              .filter(each -> field(each.resolve("status"), "Name").orElse("").startsWith(thread))
              .findFirst()
              .orElseThrow(() -> new IOException("No thread is named " + thread));
      return Long.parseLong(Files.readString(task.resolve("schedstat")).split(" ", -1)[0]) / 1e9;
    }
  }

  double pssMegabytes() {
    return sum("smaps_rollup", "Pss");
  }

  /**
   * The largest resident sets so far, which count shared pages twice; NaN or 0 once the process has
   * ended.
   */
  double peakMegabytes() {
    return sum("status", "VmHWM");
  }

  List<String> commandLine() throws IOException {
    return List.of(Files.readString(file("cmdline")).split("\0"));
  }

  /** The time for which a virtual machine's cores were ready to run, and their host ran others. */
  static double stolenSeconds() throws IOException {
    return Long.parseLong(Files.readAllLines(Path.of("/proc/stat")).get(0).split(" +", -1)[8])
        / 100.0;
  }

  static double megabytes(Path file, String name) {
    return field(file, name)
        .map(value -> Long.parseLong(value.replace(" kB", "")) * 1024 / 1e6)
        .orElse(Double.NaN);
  }

  /** The value of a "name: value" line; none if the file has gone with its process or thread. */
  static Optional<String> field(Path file, String name) {
    try {
      return Files.readAllLines(file).stream()
          .map(line -> line.split("\\s*:\\s*", 2))
          .filter(parts -> parts[0].equals(name))
          .map(parts -> parts[1])
          .findFirst();
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  private double sum(String file, String name) {
    return family().mapToDouble(each -> megabytes(new Proc(each.pid()).file(file), name)).sum();
  }

  private Stream<ProcessHandle> family() {
    return ProcessHandle.of(pid).stream()
        .flatMap(self -> Stream.concat(Stream.of(self), self.children()));
  }

  private Path file(String name) {
    return Path.of("/proc", Long.toString(pid), name);
  }
}
