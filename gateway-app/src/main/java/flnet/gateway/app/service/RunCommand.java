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
    // A SIGHUP during the start would end the JVM. It waits for the gateway instead.
    CompletableFuture<Gateway> started = new CompletableFuture<>();
    Signals.handle("HUP", () -> started.join().reload());
    // Both threads will log, and the log must not be set up by two at once.
    LoggerFactory.getILoggerFactory();
    CompletableFuture<Void> preloaded = Gateway.inBackground("preload", GatewayServer::preload);
    GatewayConfig loaded = config.load();
    preloaded.join();
    Gateway.run(loaded, Optional.of(config.file().toAbsolutePath()), started::complete);
  }
}
