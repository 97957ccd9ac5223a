package flnet.gateway.app.backup;

import flnet.gateway.app.cli.CommandException;
import flnet.gateway.app.cli.StandardOutput;
import flnet.gateway.app.config.ConfigFiles;
import flnet.gateway.app.config.ConfigOption;
import flnet.gateway.app.file.FilePaths;
import flnet.gateway.core.Internal;
import java.io.PrintWriter;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code backup} command. */
@Command(
    name = "backup",
    description = {
      "Saves the configuration with its includes, the certificates, the users and the retained values in one file.",
      "It is safe while the gateway runs. The file holds the private key."
    })
@Internal
public final class BackupCommand implements Runnable {
  @Parameters(
      paramLabel = "FILE.zip",
      description = "The file to write. One that exists is replaced.")
  private Path file;

  @Mixin private ConfigOption config;
  @Spec private CommandSpec spec;

  @Override
  public void run() {
    if (!FilePaths.extension(file).equals(".zip")) {
      throw CommandException.badInput(
          "Name a file that ends in .zip, such as backup.zip, and not " + file + ".");
    }
    ConfigFiles files = ConfigFiles.of(config.file());
    if (!files.errors().isEmpty()) {
      throw CommandException.badInput(
          files.errors(),
          "No backup was written, since these errors could hide an included file or the data folder. Correct them first.");
    }
    Backup backup = Gatherer.gather(files.main(), files.included(), files.dataDir());
    backup.write(file);
    PrintWriter err = spec.commandLine().getErr();
    if (backup.in(Backup.DATA).isEmpty()) {
      err.println(
          "warning: there is no data in "
              + files.dataDir()
              + ". Is this the configuration that the gateway runs from?");
    }
    files
        .outside()
        .forEach(
            each ->
                err.println(
                    "warning: "
                        + each
                        + " is included from outside the configuration's folder. The backup has it, and a restore leaves it to you to put it back."));
    PrintWriter out = spec.commandLine().getOut();
    out.println("Wrote " + file + ", with " + backup.summary() + ".");
    out.println(
        "Keep it as safe as a password: a backup holds the private key and the users' password hashes.");
    StandardOutput.finish(out);
  }
}
