package flnet.gateway.app.capture;

import flnet.gateway.app.cli.CommandException;
import flnet.gateway.app.cli.StandardOutput;
import flnet.gateway.core.Internal;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code decode} command. */
@Command(
    name = "decode",
    description = "Prints a pcap or pcapng capture as one line a frame, and sums it up.")
@Internal
public final class DecodeCommand implements Runnable {
  @Parameters(paramLabel = "FILE", description = "The capture, or - for standard input.")
  private String file;

  @Option(
      names = "--node",
      paramLabel = "N",
      split = ",",
      description = "Prints only the frames from, to or about these nodes.")
  private Set<Integer> nodes = new HashSet<>();

  @Option(names = "--detail", description = "Prints each frame's fields and bytes too.")
  private boolean detail;

  @Option(names = "--summary", description = "Prints only the summary.")
  private boolean summaryOnly;

  @Spec private CommandSpec spec;

  @Override
  public void run() {
    if (nodes.stream().anyMatch(node -> node < 1 || node > 254)) {
      throw CommandException.badInput("--node takes node numbers, which are 1 to 254");
    }
    if (summaryOnly && (detail || !nodes.isEmpty())) {
      throw CommandException.badInput("--summary prints no frames; leave out --detail and --node");
    }
    Decoder.View view =
        summaryOnly ? Decoder.View.NOTHING : detail ? Decoder.View.DETAIL : Decoder.View.LINE;
    // Picocli's writer would flush every line, and hide a closed pipe. The text is ASCII.
    PrintWriter out = new PrintWriter(System.out, false, StandardCharsets.UTF_8);
    // Unlike Files.newInputStream, this reads named pipes too.
    try (InputStream in = file.equals("-") ? System.in : new FileInputStream(file)) {
      new Decoder(view, nodes, out).decode(in);
    } catch (CaptureException e) {
      String message = (file.equals("-") ? "The input" : file) + " " + e.getMessage() + ".";
      if (!e.isCutOff()) {
        throw CommandException.badInput(message);
      }
      spec.commandLine().getErr().println(message);
    } catch (FileNotFoundException e) {
      throw CommandException.badInput(
          "Cannot open "
              + e.getMessage()
              + ". Give the path of a capture that this user may read.");
    } catch (IOException e) {
      throw CommandException.badInput("Cannot read the capture: " + e.getMessage());
    }
    StandardOutput.finish(out);
  }
}
