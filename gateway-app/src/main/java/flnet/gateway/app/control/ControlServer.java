package flnet.gateway.app.control;

import com.google.gson.Gson;
import flnet.gateway.core.Internal;
import flnet.gateway.core.access.Actor;
import flnet.gateway.core.access.Audit;
import flnet.gateway.core.access.Role;
import flnet.gateway.opcua.security.PrivateFiles;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Answers {@code status}, {@code reload} and {@code support}. A request is one line, with the
 * secret and the command. The answer is JSON, after which the server closes the connection.
 */
@Internal
public final class ControlServer implements AutoCloseable {
  static final String STATUS = "status";
  static final String RELOAD = "reload";
  static final String SUPPORT = "support";

  private static final Logger LOG = LoggerFactory.getLogger(ControlServer.class);
  private static final int MAX_ANSWERING = 8;
  private static final int MAX_REQUEST_BYTES = 128;
  private static final int REQUEST_MILLIS = 2000;
  private static final int SECRET_BYTES = 32;

  private final Path dataDir;
  private final Path config;
  private final Supplier<GatewayStatus> status;
  private final Supplier<ReloadReport> reload;
  private final Supplier<Map<String, String>> statusFiles;
  private final ThreadFactory threads = new DefaultThreadFactory("control", true);
  private final Semaphore places = new Semaphore(MAX_ANSWERING);
  private @Nullable ServerSocket listener;

  /** Opens nothing until {@link #start}. */
  public ControlServer(
      Path dataDir,
      Path config,
      Supplier<GatewayStatus> status,
      Supplier<ReloadReport> reload,
      Supplier<Map<String, String>> statusFiles) {
    this.statusFiles = statusFiles;
    this.dataDir = dataDir;
    this.config = config;
    this.status = status;
    this.reload = reload;
  }

  /**
   * Starts answering. A failure is only logged, since a gateway can serve without these commands.
   */
  public void start() {
    byte[] random = new byte[SECRET_BYTES];
    new SecureRandom().nextBytes(random);
    String secret = HexFormat.of().formatHex(random);
    try {
      ServerSocket socket = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
      listener = socket;
      new Door(
              Door.VERSION,
              socket.getLocalPort(),
              secret,
              ProcessHandle.current().pid(),
              config.toString())
          .write(dataDir);
      threads.newThread(() -> accept(socket, secret)).start();
    } catch (IOException e) {
      LOG.warn(
          "The commands status and reload cannot reach this gateway until it is restarted. {}",
          e.getMessage());
      close();
    }
  }

  @Override
  public void close() {
    try {
      if (listener != null) {
        listener.close();
      }
      PrivateFiles.delete(Door.file(dataDir));
    } catch (IOException e) {
      LOG.debug("The control file stays behind, and does no harm", e);
    }
  }

  private void accept(ServerSocket socket, String secret) {
    while (!socket.isClosed()) {
      // Further connections wait in the system's queue until there is a place.
      places.acquireUninterruptibly();
      try {
        Socket connection = socket.accept();
        threads.newThread(() -> answer(connection, secret)).start();
      } catch (IOException e) {
        places.release();
        // The process may be out of file handles, and must not spin until it has one again.
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(REQUEST_MILLIS));
      }
    }
  }

  private void answer(Socket connection, String secret) {
    try (connection) {
      String[] request = request(connection).split(" ", 2);
      if (request.length == 2
          && MessageDigest.isEqual(
              request[0].getBytes(StandardCharsets.US_ASCII),
              secret.getBytes(StandardCharsets.US_ASCII))) {
        Object answer =
            switch (request[1]) {
              case STATUS -> status.get();
              case RELOAD -> auditedReload();
              case SUPPORT -> new StatusFiles(statusFiles.get());
              default -> null;
            };
        connection
            .getOutputStream()
            .write(new Gson().toJson(answer).getBytes(StandardCharsets.UTF_8));
      }
    } catch (IOException e) {
      LOG.debug("A command went away before its answer", e);
    } finally {
      places.release();
    }
  }

  /** Reads the request's line. Whoever sends it slowly or at length gets no answer. */
  private static String request(Socket connection) throws IOException {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(REQUEST_MILLIS);
    InputStream in = connection.getInputStream();
    StringBuilder line = new StringBuilder();
    while (line.length() < MAX_REQUEST_BYTES) {
      connection.setSoTimeout(
          (int) Math.max(1, TimeUnit.NANOSECONDS.toMillis(deadline - System.nanoTime())));
      int next = in.read();
      if (next < 0 || next == '\n') {
        return line.toString();
      }
      line.append((char) next);
    }
    return "";
  }

  private ReloadReport auditedReload() {
    ReloadReport report = reload.get();
    Audit.record(
        new Actor("(command line)", Role.ENGINEER, InetAddress.getLoopbackAddress()),
        "reload",
        config.toString(),
        null,
        report.errors().isEmpty() ? "Good" : "Bad_ConfigurationError",
        report.errors().stream().findFirst().orElse(null));
    return report;
  }
}
