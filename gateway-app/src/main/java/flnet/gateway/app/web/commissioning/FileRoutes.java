package flnet.gateway.app.web.commissioning;

import flnet.gateway.app.cli.CommandException;
import flnet.gateway.app.file.FilePaths;
import flnet.gateway.app.file.WholeFile;
import flnet.gateway.app.pagetags.TagEditor;
import flnet.gateway.app.taglist.PageLists;
import flnet.gateway.app.web.http.Reply;
import flnet.gateway.app.web.route.Call;
import flnet.gateway.app.web.route.Lane;
import flnet.gateway.app.web.route.RefusalException;
import flnet.gateway.app.web.route.Route;
import flnet.gateway.core.access.Role;
import flnet.gateway.core.tag.TagMap;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Gives out files: the tags as a list, the support file, and fault captures. */
final class FileRoutes {
  private static final Pattern CAPTURE = Pattern.compile("[^/\\\\]+\\.pcapng");

  private record Capture(String name, long sizeBytes, long atMillis) {}

  private record Captures(List<Capture> captures) {}

  private final Networks networks;
  private final Path captures;
  private final WholeFile.Content support;

  FileRoutes(Networks networks, Path captures, WholeFile.Content support) {
    this.networks = networks;
    this.captures = captures;
    this.support = support;
  }

  List<Route> routes() {
    return List.of(
        Route.get("/api/tags/download", Role.VIEWER, this::tags).on(Lane.HEAVY).audited("download"),
        Route.get("/api/support", Role.ENGINEER, call -> made("support.zip", support))
            .on(Lane.HEAVY)
            .audited("download"),
        Route.get("/api/captures", Role.ENGINEER, call -> Reply.json(new Captures(captures()))),
        Route.get("/api/capture", Role.ENGINEER, this::capture).audited("download"));
  }

  /** Words a failure of the folder for temporary files for the user. */
  static IOException noTemporaryFile(IOException cause) {
    return new IOException(
        "Cannot write a temporary file in "
            + System.getProperty("java.io.tmpdir")
            + ": "
            + WholeFile.reason(cause)
            + ". Make room there.",
        cause);
  }

  private Reply tags(Call call) throws IOException {
    TagEditor network = networks.of(call);
    TagMap tags = network.present().origins().all();
    String format = call.argument("format");
    call.about(call.request().path(), network.network());
    String name = FilePaths.nameFor(network.network()) + "-tags.";
    try {
      return switch (format) {
        case "xlsx" -> made(name + format, out -> PageLists.writeWorkbook(tags, out));
        case "csv", "" -> made(name + "csv", out -> PageLists.writeCsv(tags, out));
        default -> throw RefusalException.badInput("format is csv or xlsx.");
      };
    } catch (CommandException e) {
      throw RefusalException.badInput(String.valueOf(e.getMessage()));
    }
  }

  private List<Capture> captures() throws IOException {
    try (Stream<Path> files = Files.list(captures)) {
      return files
          .filter(file -> Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS))
          .map(Path::toFile)
          .filter(file -> CAPTURE.matcher(file.getName()).matches())
          .map(file -> new Capture(file.getName(), file.length(), file.lastModified()))
          .sorted(Comparator.comparingLong(Capture::atMillis).reversed())
          .toList();
    } catch (NoSuchFileException none) {
      return List.of();
    } catch (IOException e) {
      throw WholeFile.unreadable(captures, e);
    }
  }

  private Reply capture(Call call) throws IOException {
    String name = call.argument("name");
    call.about(call.request().path(), name);
    RefusalException gone =
        RefusalException.notFound(
            "There is no such capture. Only the latest 20 of a network are kept.");
    // Only a listed name is opened, so no request chooses a path.
    if (captures().stream().noneMatch(each -> each.name().equals(name))) {
      throw gone;
    }
    try {
      return Reply.download(
          name,
          FileChannel.open(
              captures.resolve(name), StandardOpenOption.READ, LinkOption.NOFOLLOW_LINKS));
    } catch (NoSuchFileException e) {
      throw gone;
    }
  }

  /** Makes a download in a temporary file, so that a large one takes none of the heap. */
  private static Reply made(String name, WholeFile.Content content) throws IOException {
    Path file = null;
    try {
      file = Files.createTempFile("flnet-download", null);
      try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
        content.writeTo(out);
      }
      Reply reply =
          Reply.download(
              name,
              FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.DELETE_ON_CLOSE));
      file = null;
      return reply;
    } catch (IOException e) {
      throw noTemporaryFile(e);
    } finally {
      if (file != null) {
        file.toFile().delete();
      }
    }
  }
}
