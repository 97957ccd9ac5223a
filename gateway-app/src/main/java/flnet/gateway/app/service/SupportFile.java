package flnet.gateway.app.service;

import flnet.gateway.app.cli.CommandException;
import flnet.gateway.app.cli.Plural;
import flnet.gateway.app.cli.Version;
import flnet.gateway.app.config.GatewayConfig;
import flnet.gateway.app.config.NetworkConfig;
import flnet.gateway.opcua.security.LogText;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.NetworkInterface;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * The content of a support file. It takes only the files that it names, so no key or hash can get
 * in. It leaves out the configuration's files, which may hold secrets of the user's, and the audit
 * log.
 */
final class SupportFile {
  private static final Pattern LOGS = Pattern.compile("gateway\\.log(\\.\\d+)?");
  private static final Pattern CAPTURES = Pattern.compile(".*\\.pcapng");

  /**
   * Finds the user name of a refused login, to remove it: people type passwords into that field.
   */
  private static final Pattern REFUSED_NAME =
      Pattern.compile("(?<=" + LogText.REFUSED_LOGIN + ")\".*");

  private static final int MAX_FILE_BYTES = 16 << 20;

  private final GatewayConfig config;
  private final Supplier<Map<String, String>> status;
  private final List<String> gaps = new ArrayList<>();
  private int logs;
  private int captures;
  private boolean hasStatus;
  private boolean unreadable;

  /**
   * Makes the content. {@code status} gives the status files, or throws {@link CommandException}.
   */
  SupportFile(GatewayConfig config, Supplier<Map<String, String>> status) {
    this.status = status;
    this.config = config;
  }

  /**
   * Throws only if the zip file cannot be written. What cannot be read is among the {@link #gaps}.
   */
  void writeTo(OutputStream out) throws IOException {
    try (ZipOutputStream zip = new ZipOutputStream(out)) {
      addAll(zip);
    }
  }

  private void addAll(ZipOutputStream zip) throws IOException {
    addStatus(zip);
    for (Path log : list(DataFolder.LOGS, LOGS)) {
      logs += add(zip, DataFolder.LOGS, log, SupportFile::withoutRefusedNames) ? 1 : 0;
    }
    for (Path capture : list(DataFolder.CAPTURES, CAPTURES)) {
      captures += add(zip, DataFolder.CAPTURES, capture, UnaryOperator.identity()) ? 1 : 0;
    }
    if (logs == 0 && !unreadable) {
      gaps.add(
          "There is no log in "
              + config.dataDir()
              + ". Is this the running gateway's configuration?");
    }
    put(zip, "about.txt", about().getBytes(StandardCharsets.UTF_8));
  }

  /** What is missing from the file, each as a sentence with the fix. */
  List<String> gaps() {
    return gaps;
  }

  String contents() {
    return Plural.counted(logs, "log file")
        + ", "
        + Plural.counted(captures, "fault capture")
        + (hasStatus ? " and the status" : " and no status");
  }

  private void addStatus(ZipOutputStream zip) throws IOException {
    if (!config.web().enabled()) {
      gaps.add("The status is left out, because web.enabled is false.");
      return;
    }
    try {
      for (Map.Entry<String, String> file : status.get().entrySet()) {
        put(zip, "status/" + file.getKey(), file.getValue().getBytes(StandardCharsets.UTF_8));
        hasStatus = true;
      }
    } catch (CommandException e) {
      gaps.add("The status is left out, because no gateway answers. " + e.getMessage());
    }
  }

  /**
   * Lists the regular files with matching names. It skips symbolic links, since root may run this
   * on a folder that the service can write.
   */
  private List<Path> list(String name, Pattern wanted) {
    Path folder = config.dataDir().resolve(name);
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> wanted.matcher(String.valueOf(file.getFileName())).matches())
          .filter(file -> Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS))
          .sorted()
          .toList();
    } catch (NoSuchFileException none) {
      return List.of();
    } catch (IOException e) {
      cannotRead(folder, e);
      return List.of();
    }
  }

  /**
   * Adds up to 16 MiB of a file; the gateway keeps each to about 10 MiB. Returns false if it cannot
   * be read, as when the running gateway has just removed it.
   */
  private boolean add(ZipOutputStream zip, String folder, Path file, UnaryOperator<byte[]> edit)
      throws IOException {
    byte[] content;
    try (InputStream in = Files.newInputStream(file, LinkOption.NOFOLLOW_LINKS)) {
      content = in.readNBytes(MAX_FILE_BYTES);
    } catch (IOException e) {
      cannotRead(file, e);
      return false;
    }
    put(zip, folder + "/" + file.getFileName(), edit.apply(content));
    return true;
  }

  private void cannotRead(Path path, IOException e) {
    unreadable = true;
    gaps.add(
        "Cannot read "
            + path
            + (e instanceof AccessDeniedException
                ? ". Run this command as the gateway's user, or with sudo."
                : ": " + e.getMessage()));
  }

  private String about() throws IOException {
    List<String> lines = new ArrayList<>();
    lines.add(Version.text() + ", gathered at " + Instant.now());
    lines.add("Java " + Runtime.version() + " by " + System.getProperty("java.vendor"));
    lines.add(
        String.join(
                " ",
                System.getProperty("os.name"),
                System.getProperty("os.version"),
                System.getProperty("os.arch"))
            + ", "
            + Runtime.getRuntime().availableProcessors()
            + " cores");
    NetworkInterface.networkInterfaces()
        .forEach(
            adapter ->
                lines.add(
                    "Interface " + adapter.getName() + ": " + adapter.getInterfaceAddresses()));
    for (NetworkConfig network : config.networks()) {
      lines.add(network.settings() + ", " + network.tags().tags().size() + " tags");
    }
    lines.addAll(gaps);
    return String.join("\n", lines) + "\n";
  }

  private static byte[] withoutRefusedNames(byte[] log) {
    String text = new String(log, StandardCharsets.UTF_8);
    return REFUSED_NAME.matcher(text).replaceAll("(left out)").getBytes(StandardCharsets.UTF_8);
  }

  private static void put(ZipOutputStream zip, String name, byte[] content) throws IOException {
    zip.putNextEntry(new ZipEntry(name));
    zip.write(content);
    zip.closeEntry();
  }
}
