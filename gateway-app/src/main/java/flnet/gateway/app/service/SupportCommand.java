package flnet.gateway.app.service;

import flnet.gateway.app.cli.CommandException;
import flnet.gateway.app.cli.StandardOutput;
import flnet.gateway.app.config.ConfigOption;
import flnet.gateway.app.control.StatusFiles;
import flnet.gateway.app.file.FilePaths;
import flnet.gateway.app.file.WholeFile;
import flnet.gateway.core.Internal;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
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
    if (!FilePaths.extension(file).equals(".zip") || Files.isDirectory(file)) {
      throw CommandException.badInput(
          "Name a file that ends in .zip, such as support.zip, and not " + file + ".");
    }
    SupportFile support = new SupportFile(config.load(), () -> StatusFiles.of(config.file()));
    WholeFile.replacePrivately(file, support::writeTo);
    support.gaps().forEach(spec.commandLine().getErr()::println);
    PrintWriter out = spec.commandLine().getOut();
    out.println("Wrote " + file + ", with " + support.contents() + ".");
    out.println("It names this machine's addresses and users, and its captures hold process data.");
    StandardOutput.finish(out);
  }
}
