package flnet.gateway.app.backup;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonParseException;
import flnet.gateway.app.cli.CommandException;
import flnet.gateway.app.cli.Plural;
import flnet.gateway.app.cli.Version;
import flnet.gateway.app.config.PageFile;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.file.BoundedZip;
import flnet.gateway.app.file.WholeFile;
import flnet.gateway.app.service.DataFolder;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipOutputStream;

/**
 * The content of a backup, in memory. Version 1 is a zip file with {@code backup.json}, which lists
 * the other files, and these in the folders {@code config}, {@code data} and {@code elsewhere}.
 * Version 2 may also have the page's tags, and only a backup that has some is written as such.
 *
 * @param main the name of the main configuration file, which is in {@code config}
 * @param files each file's content, by its name in the zip file
 */
record Backup(String main, SortedMap<String, byte[]> files) {
  /** Holds the configuration's files, laid out as they were in the main file's folder. */
  static final String CONFIG = "config/";

  /** Holds the files of the data folder that a gateway cannot make again. */
  static final String DATA = "data/";

  /**
   * Holds the included files from outside the main file's folder. A restore leaves those to the
   * user.
   */
  static final String ELSEWHERE = "elsewhere/";

  static final int MAX_BYTES = 256 << 20;

  private static final int VERSION = 2;
  private static final String MANIFEST = "backup.json";

  /**
   * Matches a relative path with no part that leads up, and with nothing that Windows takes for a
   * folder or a drive.
   */
  private static final Pattern SAFE_NAME =
      Pattern.compile(
          "(?!(?:.*/)?\\.\\.?(?:/|$))(?!.*//)[^/\\\\:\\p{Cc}][^\\\\:\\p{Cc}]{0,1000}(?<!/)");

  private static final Pattern KNOWN_PLACE =
      Pattern.compile("(config|elsewhere|data/pki|data/retained|data/page-tags)/.+|data/users");

  /** What {@code backup.json} holds. {@code made} and {@code by} are for people. */
  private record Manifest(int version, String made, String by, String main, List<String> files) {}

  /** Returns whether a file of this name can be in a backup. */
  static boolean isAllowed(String name) {
    return name.length() <= 1000
        && SAFE_NAME.matcher(name).matches()
        && KNOWN_PLACE.matcher(name).matches();
  }

  /** Reads a whole backup, or throws {@link CommandException} if the file is none or is damaged. */
  static Backup read(Path file) {
    if (!Files.isRegularFile(file)) {
      throw CommandException.badInput(
          "There is no file " + file + ". Name one that flnet-gateway backup wrote.");
    }
    try (BoundedZip zip = BoundedZip.open(file, MAX_BYTES + (16 << 20))) {
      if (!zip.names().contains(MANIFEST)) {
        throw refusal(
            file,
            "is no backup of flnet-gateway, since it has no "
                + MANIFEST
                + ". Name a file that flnet-gateway backup wrote.");
      }
      Manifest manifest =
          manifest(new String(content(zip, MANIFEST), StandardCharsets.UTF_8), file);
      Set<String> listed = new HashSet<>(manifest.files());
      for (String name : zip.names()) {
        if (!name.equals(MANIFEST) && !listed.contains(name)) {
          throw new ZipException(
              "it has a file that its list lacks, "
                  + Problems.quote(name.replaceAll("\\p{Cc}", "?")));
        }
      }
      SortedMap<String, byte[]> files = new TreeMap<>();
      for (String name : listed) {
        files.put(name, content(zip, name));
      }
      return new Backup(manifest.main(), files);
    } catch (BoundedZip.TooLargeException e) {
      throw refusal(
          file,
          "unpacks to more than a backup's limit of 256 MiB. Name a file that flnet-gateway backup wrote.");
    } catch (ZipException | EOFException | JsonParseException e) {
      throw refusal(
          file,
          "is damaged, or is no backup: "
              + (e instanceof JsonParseException ? MANIFEST + " cannot be read" : e.getMessage())
              + ". Copy it again, or use another.");
    } catch (IOException e) {
      throw CommandException.failure(
          "Cannot read "
              + file
              + ": "
              + WholeFile.reason(e)
              + ". Run this command as the file's owner, or with sudo.");
    }
  }

  /** Writes the backup to a file that only its owner may read, since it has the private key. */
  void write(Path file) {
    WholeFile.replacePrivately(file, out -> out.write(bytes()));
  }

  byte[] bytes() throws IOException {
    Manifest manifest =
        new Manifest(
            pageTags().isEmpty() ? 1 : VERSION,
            Instant.now().toString(),
            Version.text(),
            main,
            List.copyOf(files.keySet()));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.putNextEntry(new ZipEntry(MANIFEST));
      zip.write(
          new GsonBuilder()
              .setPrettyPrinting()
              .create()
              .toJson(manifest)
              .getBytes(StandardCharsets.UTF_8));
      for (Map.Entry<String, byte[]> each : files.entrySet()) {
        zip.putNextEntry(new ZipEntry(each.getKey()));
        zip.write(each.getValue());
      }
    }
    return bytes.toByteArray();
  }

  /** Returns the files in one of the backup's folders, by their paths in it. */
  SortedMap<String, byte[]> in(String folder) {
    SortedMap<String, byte[]> found = new TreeMap<>();
    files.forEach(
        (name, content) -> {
          if (name.startsWith(folder)) {
            found.put(name.substring(folder.length()), content);
          }
        });
    return found;
  }

  /** Returns what the backup holds, for people to read. */
  String summary() {
    byte[] users = files.get(DATA + DataFolder.USERS);
    long userCount =
        users == null
            ? 0
            : new String(users, StandardCharsets.UTF_8)
                .lines()
                .skip(1)
                .filter(line -> !line.isBlank())
                .count();
    return Plural.counted(in(CONFIG).size() + in(ELSEWHERE).size(), "configuration file")
        + ", "
        + (pageTags().isEmpty() ? "" : "the page's tags, ")
        + (files.containsKey(DATA + "pki/own/server.pem")
            ? "the gateway's certificate, "
            : "no certificate of the gateway, ")
        + Plural.counted(in(DATA + "pki/trusted/").size(), "trusted certificate")
        + ", "
        + Plural.counted(userCount, "user")
        + " and the retained values of "
        + Plural.counted(in(DATA + DataFolder.RETAINED + "/").size(), "network");
  }

  private SortedMap<String, byte[]> pageTags() {
    return in(DATA + PageFile.FOLDER + "/");
  }

  private static Manifest manifest(String json, Path file) throws ZipException {
    // The version is read alone, since a later format may give the other keys another shape.
    record Versioned(int version) {}
    Versioned versioned = new Gson().fromJson(json, Versioned.class);
    if (versioned != null && versioned.version() > VERSION) {
      throw refusal(
          file,
          "has format version "
              + versioned.version()
              + ", from a newer flnet-gateway. Restore it with that version.");
    }
    Manifest manifest = new Gson().fromJson(json, Manifest.class);
    if (manifest == null
        || manifest.version() < 1
        || manifest.files() == null
        || manifest.main() == null
        || manifest.main().contains("/")
        || !manifest.files().contains(CONFIG + manifest.main())) {
      throw new ZipException(MANIFEST + " is incomplete");
    }
    if (!manifest.files().stream().allMatch(name -> name != null && isAllowed(name))) {
      throw new ZipException("it names a file outside the folders of a backup");
    }
    return manifest;
  }

  private static byte[] content(BoundedZip zip, String name) throws IOException {
    try (InputStream in = zip.read(name)) {
      return in.readAllBytes();
    }
  }

  private static CommandException refusal(Path file, String why) {
    return CommandException.badInput(file + " " + why + " Nothing was changed.");
  }
}
