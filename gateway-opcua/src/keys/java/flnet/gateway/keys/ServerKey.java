package flnet.gateway.keys;

import flnet.gateway.opcua.HostNames;
import flnet.gateway.opcua.OpcUaSettings;
import flnet.gateway.opcua.security.CertificateFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One server key and certificate for all tests of a JVM, since making a key can take a second. */
public final class ServerKey {
  private static final Map<String, byte[]> FILES = new HashMap<>();

  private ServerKey() {}

  /** Gives a data folder what a first start would make, unless it has a key already. */
  public static synchronized void putIn(Path dataDir) throws IOException {
    CertificateFolder folder = CertificateFolder.open(dataDir);
    Path own = folder.publicFile().getParent();
    if (Files.exists(own.resolve("server.pem"))) {
      return;
    }
    if (FILES.isEmpty()) {
      folder.renew(HostNames.machine(), HostNames.certified(OpcUaSettings.DEFAULTS));
      for (String name : List.of("server.pem", "server.der")) {
        FILES.put(name, Files.readAllBytes(own.resolve(name)));
      }
    } else {
      for (Map.Entry<String, byte[]> file : FILES.entrySet()) {
        Files.write(Files.createDirectories(own).resolve(file.getKey()), file.getValue());
      }
    }
  }
}
