package flnet.gateway.dist.components;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.cyclonedx.exception.GeneratorException;

/** Writes sbom.cdx.json and THIRD-PARTY-NOTICES.txt, for the Linux packages and for the zip. */
public final class ComponentLists {
  private ComponentLists() {}

  /**
   * Takes two folders. The first is the {@link Inventory}'s, and gets the results in linux/ and
   * windows/. The second holds procrun.
   */
  public static void main(String[] arguments) throws IOException, GeneratorException {
    Path folder = Path.of(arguments[0]);
    Inventory inventory = new Inventory(folder);
    List<Shipped> files = new ArrayList<>(inventory.jars());
    write(folder.resolve("linux"), inventory.product(), files);
    files.add(inventory.procrun(Path.of(arguments[1])));
    write(folder.resolve("windows"), inventory.product(), files);
  }

  private static void write(Path folder, Coordinates product, List<Shipped> files)
      throws IOException, GeneratorException {
    Files.createDirectories(folder);
    Files.writeString(folder.resolve("sbom.cdx.json"), Sbom.of(product, files));
    Files.writeString(folder.resolve("THIRD-PARTY-NOTICES.txt"), Notices.of(product, files));
  }
}
