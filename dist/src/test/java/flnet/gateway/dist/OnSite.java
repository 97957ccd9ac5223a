package flnet.gateway.dist;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a {@link Site} in a folder with a space and Japanese in its name. */
abstract class OnSite {
  Path folder;
  Site site;

  @BeforeEach
  void openSite(@TempDir Path temporary) throws IOException {
    folder = Files.createDirectory(temporary.resolve("第1 ライン"));
    site = new Site(folder);
  }

  @AfterEach
  void closeSite() {
    site.close();
  }
}
