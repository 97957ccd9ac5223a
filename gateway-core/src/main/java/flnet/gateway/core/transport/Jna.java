package flnet.gateway.core.transport;

import org.slf4j.LoggerFactory;

/** Loads JNA, through which the transport calls the operating system. */
final class Jna {
  private static final String FOLDER_PROPERTY = "jna.tmpdir";

  private Jna() {}

  /** Runs the registration of native methods, and tells whether it worked on this machine. */
  static boolean bind(Runnable registration) {
    // JNA would unpack its library under the user's home, which is the service's data folder.
    if (System.getProperty(FOLDER_PROPERTY) == null) {
      System.setProperty(FOLDER_PROPERTY, System.getProperty("java.io.tmpdir"));
    }
    try {
      registration.run();
      return true;
    } catch (LinkageError | RuntimeException e) {
      LoggerFactory.getLogger(Jna.class).debug("Could not load JNA", e);
      return false;
    }
  }
}
