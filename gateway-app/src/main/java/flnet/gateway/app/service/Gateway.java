package flnet.gateway.app.service;

import com.google.inject.Guice;
import flnet.gateway.app.cli.CommandException;
import flnet.gateway.app.cli.StopSignal;
import flnet.gateway.app.cli.Version;
import flnet.gateway.app.config.GatewayConfig;
import flnet.gateway.app.control.ControlServer;
import flnet.gateway.app.control.UnstoredTags;
import flnet.gateway.app.log.LogSetup;
import flnet.gateway.app.web.StatusServer;
import flnet.gateway.core.Internal;
import flnet.gateway.core.history.History;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.opcua.GatewayServer;
import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A gateway, from its start to its stop. */
@Internal
public final class Gateway {
  private static final Logger LOG = LoggerFactory.getLogger(Gateway.class);

  private static final String IF_MOVED =
      "If the configuration was moved here, its data stayed behind: stop the gateway, and bring the data with \"flnet-gateway backup\" and \"flnet-gateway restore\".";

  private final List<TagService> services;
  private final History history;
  private final GatewayServer server;
  private final StatusServer page;
  private final Faces faces;
  private final TagReload reload;
  private final Optional<ControlServer> control;

  /** The closers of what has been opened besides the networks, the latest first. */
  private final Deque<Runnable> closers = new ArrayDeque<>();

  @Inject
  Gateway(
      List<TagService> services,
      History history,
      GatewayServer server,
      StatusServer page,
      Faces faces,
      TagReload reload,
      Optional<ControlServer> control) {
    this.faces = faces;
    this.control = control;
    this.services = services;
    this.history = history;
    this.server = server;
    this.page = page;
    this.reload = reload;
  }

  /**
   * Runs a gateway on this thread until the {@link StopSignal}, and returns once it is closed.
   *
   * @param whenRunning called on this thread once clients can connect and the networks have begun
   *     to join
   * @throws CommandException if it cannot start, or a ring thread dies
   */
  public static void run(GatewayConfig config, Consumer<Gateway> whenRunning) {
    run(config, Optional.empty(), whenRunning);
  }

  /** Runs a gateway as the other method does. With the file of its configuration, it can reload. */
  public static void run(GatewayConfig config, Optional<Path> file, Consumer<Gateway> whenRunning) {
    StopSignal stop = StopSignal.install();
    try (DataFolder data = DataFolder.lock(config.dataDir())) {
      LogSetup.addFiles(data.logs());
      Thread.setDefaultUncaughtExceptionHandler(
          (thread, failure) -> LOG.error("Thread {} died", thread.getName(), failure));
      LOG.info(
          "Starting {} on Java {}, process {}, data in {}",
          Version.text(),
          Runtime.version(),
          ProcessHandle.current().pid(),
          data.path());
      config.warnings().forEach(warning -> LOG.warn("{}", warning));
      if (file.isPresent() && data.isNew()) {
        LOG.warn(
            "The data folder {} is new, so there are no users, trusted clients or retained values, and the certificate will be new. {}",
            data.path(),
            IF_MOVED);
      }
      try (Rings rings = Rings.open(config, data)) {
        Guice.createInjector(new GatewayModule(config, file, data, rings))
            .getInstance(Gateway.class)
            .serve(stop.future(), whenRunning, rings, data);
      }
      LOG.info("Stopped");
    } catch (IOException e) {
      String reason = String.valueOf(e.getMessage());
      LogSetup.recordExit(reason);
      throw CommandException.failure(reason);
    }
  }

  /** The addresses at which OPC UA clients can connect. */
  public List<String> endpointUrls() {
    return server.endpointUrls();
  }

  /** Where a browser finds the status page; empty if it is not enabled. */
  public Optional<String> statusPageUrl() {
    return page.url();
  }

  /** Runs a task on a new thread with this name. */
  static CompletableFuture<Void> inBackground(String name, Runnable task) {
    return CompletableFuture.runAsync(task, wrapped -> new Thread(wrapped, name).start());
  }

  void reload() {
    reload.run();
  }

  private void serve(
      CompletableFuture<?> stop, Consumer<Gateway> whenRunning, Rings rings, DataFolder data)
      throws IOException {
    try {
      // All that can fail on this machine comes first, so that a failed start never shows on a
      // ring.
      for (TagService service : services) {
        service.start();
        closers.push(service::close);
      }
      server.start();
      closers.push(server::close);
      page.start();
      closers.push(page::close);
      // These come after their listeners, who thus hear of a damaged file.
      history.start();
      for (TagService service : services) {
        service.alarms().start(data.alarmFile(service.network().settings().name()));
      }
      for (Face<?> face : List.of(faces.ethernetIp(), faces.mqtt())) {
        closers.push(face::close);
        face.start();
      }
      control.ifPresent(
          commands -> {
            commands.start();
            closers.push(commands::close);
          });
      for (TagService service : services) {
        if (stop.isDone()) {
          return;
        }
        warnOfUnstored(service, data);
        service.network().start();
      }
      LOG.info("The gateway is running");
      whenRunning.accept(this);
      awaitEnd(stop);
      LOG.info("Stopping");
    } finally {
      // The outputs of scanners clear first, so that the history and the broker get that too.
      closeOrLog(faces.ethernetIp()::stop);
      // An orderly stop is no alarm, and the history ends with its last values.
      services.forEach(service -> closeOrLog(service.alarms()::stop));
      CompletableFuture<Void> recorded = inBackground("stop", () -> closeOrLog(history::close));
      closeOrLog(faces.mqtt()::stop);
      // The networks close next, so that waiting writes are answered before their clients are cut
      // off.
      closeOrLog(rings::close);
      closers.forEach(Gateway::closeOrLog);
      recorded.join();
    }
  }

  private static void warnOfUnstored(TagService service, DataFolder data) {
    List<Tag> tags = service.unstoredTags();
    String network = service.network().settings().name();
    if (!tags.isEmpty()) {
      LOG.warn(
          "{}: {} That goes out to the PLCs until a client writes the tag. Values are stored in {}. {}",
          network,
          UnstoredTags.describe(tags),
          data.retainFile(network),
          IF_MOVED);
    }
  }

  private void awaitEnd(CompletableFuture<?> stop) throws IOException {
    List<CompletableFuture<?>> ends = new ArrayList<>(List.of(stop));
    services.forEach(service -> ends.add(service.network().terminated()));
    try {
      CompletableFuture.anyOf(ends.toArray(CompletableFuture<?>[]::new)).join();
    } catch (CompletionException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new IOException(
          "A ring's node has failed, so the gateway must be restarted: " + cause.getMessage(), e);
    }
  }

  /**
   * Closes one part and only logs a failure, which must not keep the other parts open or hide why
   * the gateway stops.
   */
  private static void closeOrLog(Runnable closer) {
    try {
      closer.run();
    } catch (RuntimeException e) {
      LOG.warn("A part of the gateway did not close cleanly", e);
    }
  }
}
