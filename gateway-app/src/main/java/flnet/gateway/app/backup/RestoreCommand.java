package flnet.gateway.app.backup;

import flnet.gateway.app.cli.CommandException;
import flnet.gateway.app.cli.StandardOutput;
import flnet.gateway.app.config.ConfigFiles;
import flnet.gateway.app.config.ConfigLoader;
import flnet.gateway.app.config.ConfigOption;
import flnet.gateway.app.config.InvalidConfigException;
import flnet.gateway.app.config.text.UnreadableException;
import flnet.gateway.app.file.FilePaths;
import flnet.gateway.app.file.WholeFile;
import flnet.gateway.app.service.DataFolder;
import flnet.gateway.core.Internal;
import flnet.gateway.opcua.security.PrivateFiles;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code restore} command. */
@Command(
    name = "restore",
    description = {
      "Puts a backup's configuration, certificates, users and retained values in the place of the present ones.",
      "Stop the gateway first. What is replaced is saved as a backup in the data folder."
    })
@Internal
public final class RestoreCommand implements Runnable {
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("yyyyMMdd'T'HHmmss.SSS'Z'").withZone(ZoneOffset.UTC);

  @Parameters(paramLabel = "FILE.zip", description = "A file that flnet-gateway backup wrote.")
  private Path file;

  @Mixin private ConfigOption config;
  @Spec private CommandSpec spec;

  @Override
  public void run() {
    Path main = config.file().toAbsolutePath().normalize();
    boolean likeAFolder =
        Files.isDirectory(main) || (!Files.exists(main) && FilePaths.extension(main).isEmpty());
    if (likeAFolder || FilePaths.isSame(main, file)) {
      throw CommandException.badInput(
          "Give --config the path that the configuration file is to have, such as new/gateway.conf, and not "
              + main
              + ".");
    }
    Backup backup = Backup.read(file);
    ConfigFiles present = ConfigFiles.of(main);
    if (Files.exists(main) && !present.dataDirKnown()) {
      throw CommandException.badInput(
          present.errors(),
          "These errors hide the present data folder, so nothing was changed. Correct them, or stop the gateway and move "
              + main
              + " away.");
    }
    PrintWriter out = spec.commandLine().getOut();
    try {
      Relocation next = Relocation.of(backup, main, Files.exists(main) ? present.dataDir() : null);
      restore(backup, next, present, out);
      // A file from outside the configuration's folder may set data-dir, which shows only now.
      ConfigFiles restored = ConfigFiles.of(main);
      if (restored.dataDirKnown() && !FilePaths.isSame(restored.dataDir(), next.dataDir())) {
        next = new Relocation(next.files(), restored.dataDir(), next.edited());
        restore(backup, next, restored, out);
      }
      restored
          .outside()
          .forEach(
              each ->
                  out.println(
                      "The configuration includes "
                          + each
                          + ", which is outside its folder and was left as it is."));
      out.println("Restored " + backup.summary() + ".");
      out.println("  Configuration: " + main);
      out.println("  Data folder:   " + next.dataDir());
      if (next.edited()) {
        out.println(
            "The backup names another data folder. Its data-dir was changed, so that this gateway keeps its own.");
      }
    } catch (IOException | UnreadableException | InvalidPathException e) {
      String reason =
          e instanceof FileSystemException failure
              ? "Cannot write " + failure.getFile() + ": " + WholeFile.reason(failure) + "."
              : e.getMessage();
      throw CommandException.failure(
          reason
              + " The restore is not complete. Run it again once that is mended, with sudo if the gateway is a service.");
    } finally {
      out.flush();
    }
    backup
        .in(Backup.ELSEWHERE)
        .keySet()
        .forEach(
            name ->
                out.println(
                    "Not restored, since it lay outside the configuration's folder: "
                        + Backup.ELSEWHERE
                        + name
                        + " in "
                        + file));
    check(main);
    out.println(
        "Before you start the gateway, stop the one that the backup came from: both have the same node number.");
    StandardOutput.finish(out);
  }

  private static void restore(Backup backup, Relocation next, ConfigFiles present, PrintWriter out)
      throws IOException {
    Path dataDir = next.dataDir();
    Path main = present.main();
    Files.createDirectories(main.getParent());
    // Made in this way, the lock belongs to the service even if root runs the command.
    if (!Files.exists(dataDir.resolve(DataFolder.LOCK))) {
      PrivateFiles.write(dataDir.resolve(DataFolder.LOCK), new byte[0]);
    }
    try (DataFolder locked =
        DataFolder.lock(
            dataDir,
            "Stop it first, such as with systemctl stop flnet-gateway or sc stop flnet-gateway. Nothing was changed.")) {
      Set<Path> others = new TreeSet<>(present.included());
      others.addAll(next.files().keySet());
      Backup before = Gatherer.gather(main, others, dataDir);
      if (before.files().values().stream().anyMatch(content -> content.length > 0)) {
        Path saved = dataDir.resolve("before-restore-" + STAMP.format(Instant.now()) + ".zip");
        PrivateFiles.write(saved, before.bytes());
        out.println("Saved what was here as " + saved + ". Restore that file to go back.");
      }
      // The configuration goes first, since its folder is the likelier to refuse this user.
      for (Map.Entry<Path, byte[]> each : next.files().entrySet()) {
        writeConfigFile(each.getKey(), each.getValue());
      }
      Set<Path> surplus = new HashSet<>(DataFiles.list(dataDir));
      for (Map.Entry<String, byte[]> each : backup.in(Backup.DATA).entrySet()) {
        PrivateFiles.write(dataDir.resolve(each.getKey()), each.getValue());
        surplus.remove(dataDir.resolve(each.getKey()));
      }
      for (Path stale : surplus) {
        PrivateFiles.delete(stale);
      }
    }
  }

  /**
   * A new file or folder is opened to those who may read the folder above it, so that no umask of
   * root's keeps the service out.
   */
  private static void writeConfigFile(Path file, byte[] content) throws IOException {
    Deque<Path> fresh = new ArrayDeque<>();
    for (Path path = file; path != null && !Files.exists(path); path = path.getParent()) {
      fresh.push(path);
    }
    Files.createDirectories(file.getParent());
    WholeFile.replace(file, out -> out.write(content));
    for (Path path :
        file.getFileSystem().supportedFileAttributeViews().contains("posix")
            ? fresh
            : List.<Path>of()) {
      String above = PosixFilePermissions.toString(Files.getPosixFilePermissions(path.getParent()));
      String rights = "rwx" + above.substring(3).replace('w', '-');
      Files.setPosixFilePermissions(
          path,
          PosixFilePermissions.fromString(path.equals(file) ? rights.replace('x', '-') : rights));
    }
  }

  private void check(Path main) {
    try {
      ConfigLoader.load(main);
    } catch (InvalidConfigException e) {
      spec.commandLine().getOut().flush();
      throw CommandException.badInput(
          e.errors(),
          "The files are restored, but the configuration has these errors here. Correct them before you start the gateway. If that changes data-dir, restore again.");
    }
  }
}
