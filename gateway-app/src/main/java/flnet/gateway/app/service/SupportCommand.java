package flnet.gateway.app.service;

import flnet.gateway.app.cli.CommandException;
import flnet.gateway.app.cli.StandardOutput;
import flnet.gateway.app.config.ConfigOption;
import flnet.gateway.core.Internal;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Locale;
import java.util.zip.ZipOutputStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code support} command. */
@Command(
    name = "support",
    description = {
      "Gathers the log, the fault captures and the present status in one file, for a bug report.",
      "It takes no key, password or hash. The captures hold the ring's process data."
    })
@Internal
public final class SupportCommand implements Runnable {
  @Parameters(
      paramLabel = "FILE.zip",
      description = "The file to write. One that exists is replaced.")
  private Path file;

  @Mixin private ConfigOption config;
  @Spec private CommandSpec spec;

  @Override
  public void run() {
    if (!String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT).endsWith(".zip")
        || Files.isDirectory(file)) {
      throw CommandException.badInput(
          "Name a file that ends in .zip, such as support.zip, and not " + file + ".");
    }
    SupportFile support = new SupportFile(config.load());
    try {
      write(support);
    } catch (IOException e) {
      String reason =
          e instanceof AccessDeniedException
              ? "permission denied"
              : e instanceof NoSuchFileException ? "no such folder" : e.getMessage();
      throw CommandException.failure(
          "Cannot write " + file + ": " + reason + ". Choose a folder that exists and has room.");
    }
    support.gaps().forEach(spec.commandLine().getErr()::println);
    PrintWriter out = spec.commandLine().getOut();
    out.println("Wrote " + file + ", with " + support.contents() + ".");
    out.println("It names this machine's addresses and users, and its captures hold process data.");
    StandardOutput.finish(out);
  }

  /** Writes a temporary file and renames it. Only its owner may read it, before and after. */
  private void write(SupportFile support) throws IOException {
    Path draft =
        Files.createTempFile(file.toAbsolutePath().resolveSibling("."), ".support", ".tmp");
    try {
      try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(draft))) {
        support.writeTo(zip);
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }
}
