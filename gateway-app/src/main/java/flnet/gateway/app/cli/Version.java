package flnet.gateway.app.cli;

import flnet.gateway.core.Internal;
import java.util.Objects;
import picocli.CommandLine.IVersionProvider;

/** The product's version, from its jar. */
@Internal
public final class Version implements IVersionProvider {
  /** Returns the product's name and version, such as {@code flnet-gateway 0.1.0}. */
  public static String text() {
    String number = Version.class.getPackage().getImplementationVersion();
    return "flnet-gateway " + Objects.requireNonNullElse(number, "(not packaged)");
  }

  @Override
  public String[] getVersion() {
    return new String[] {text()};
  }
}
