package flnet.gateway.app.service;

import flnet.gateway.app.cli.CommandException;
import flnet.gateway.app.file.TemporaryFolder;
import flnet.gateway.core.Internal;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Command;

/**
 * Makes the JVM's class archive beside the program's jars, where the launchers look for it. The JVM
 * ignores an archive that was made by another JVM or for other jars, and then starts more slowly.
 */
@Command(
    name = "prepare",
    description = {
      "Makes later starts quicker, by storing the program's classes ready for this Java.",
      "The installers run it. Run it yourself after you unpack or move the program, or change Java."
    })
@Internal
public final class PrepareCommand implements Runnable {
  private static final String ARCHIVE = "classes.jsa";
  private static final int MAX_MINUTES = 3;

  @Override
  public void run() {
    String classPath = System.getProperty("java.class.path");
    Path firstJar = Path.of(classPath.split(File.pathSeparator, 2)[0]).toAbsolutePath();
    Path archive = firstJar.resolveSibling(ARCHIVE);
    Path fresh = firstJar.resolveSibling(ARCHIVE + ".new");
    if (!Files.isWritable(firstJar.resolveSibling("."))) {
      throw CommandException.failure(
          "Cannot write "
              + archive
              + ". Run this command as the owner of that folder, such as with sudo.");
    }
    try {
      stampJars(classPath);
      try (TemporaryFolder folder = TemporaryFolder.create("flnet-prepare")) {
        rehearse(classPath, fresh, folder.path());
      }
      // The archive is synced before it is renamed, since a JVM would crash on one that a power cut
      // left half written. The JVM made it read-only, and syncing needs it writable.
      fresh.toFile().setWritable(true);
      try (FileChannel file = FileChannel.open(fresh, StandardOpenOption.WRITE)) {
        file.force(true);
      }
      fresh.toFile().setReadable(true, false);
      Files.move(fresh, archive, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      fresh.toFile().delete();
      throw CommandException.failure(
          "Cannot make "
              + archive
              + ": "
              + e.getMessage()
              + "\nThe gateway works without it, and starts more slowly.");
    }
  }

  /**
   * Gives the jars the present time. The JVM recognises an archive's jars by their size and time
   * alone, and two builds can agree in both, since a package's files have a fixed time. A jar that
   * is later unpacked over these brings that fixed time back, so the JVM then ignores the archive.
   */
  private static void stampJars(String classPath) throws IOException {
    FileTime now = FileTime.from(Instant.now());
    for (String entry : classPath.split(File.pathSeparator, -1)) {
      if (entry.endsWith(".jar")) {
        Files.setLastModifiedTime(Path.of(entry), now);
      }
    }
  }

  /** Runs a {@link Rehearsal} in a JVM like this one, which stores its classes as it ends. */
  private static void rehearse(String classPath, Path archive, Path folder) throws IOException {
    Path output = folder.resolve("output");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(option -> !option.startsWith("-XX:SharedArchiveFile"))
        .forEach(command::add);
    command.addAll(List.of("-XX:ArchiveClassesAtExit=" + archive, "-cp", classPath));
    command.addAll(List.of(Rehearsal.class.getName(), folder.toString()));
    Files.deleteIfExists(archive);
    Process jvm =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    jvm.onExit().completeOnTimeout(jvm, MAX_MINUTES, TimeUnit.MINUTES).join();
    if (jvm.destroyForcibly().onExit().join().exitValue() != 0 || !Files.exists(archive)) {
      String said = new String(Files.readAllBytes(output), Charset.defaultCharset());
      throw new IOException("a trial run stored no classes. It said:\n" + said.strip());
    }
  }
}
