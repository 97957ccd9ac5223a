package flnet.gateway.app.service;

import flnet.gateway.app.cli.Signals;
import flnet.gateway.app.cli.StopSignal;
import flnet.gateway.app.config.ConfigOption;
import flnet.gateway.app.config.GatewayConfig;
import flnet.gateway.core.Internal;
import flnet.gateway.opcua.GatewayServer;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Runs the gateway of a configuration file. */
@Command(
    name = "run",
    description = {
      "Runs the gateway until it is stopped.",
      "It stays up while the ring, a node or the cable is away, and joins when it can. Ctrl-C or"
          + " SIGTERM stops it; SIGHUP reloads the tags."
    })
@Internal
public final class RunCommand implements Runnable {
  @Mixin private ConfigOption config;

  @Override
  public void run() {
    StopSignal.install();
    // An unhandled SIGHUP would end the JVM, so the handler is set now and waits for the start.
    CompletableFuture<Gateway> started = new CompletableFuture<>();
    Signals.handle("HUP", () -> started.join().reload());
    // The log is set up now, or this thread and the preload thread would both try at once.
    LoggerFactory.getILoggerFactory();
    CompletableFuture<Void> preloaded = Gateway.inBackground("preload", GatewayServer::preload);
    GatewayConfig loaded = config.load();
    preloaded.join();
    Gateway.run(loaded, Optional.of(config.file().toAbsolutePath()), started::complete);
  }
}
