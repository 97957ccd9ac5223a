package flnet.gateway.app.service;

import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import flnet.gateway.app.cli.Version;
import flnet.gateway.app.config.GatewayConfig;
import flnet.gateway.app.control.ControlServer;
import flnet.gateway.app.control.FaceStatus;
import flnet.gateway.app.control.GatewayStatus;
import flnet.gateway.app.web.StatusServer;
import flnet.gateway.app.web.commissioning.Commissioning;
import flnet.gateway.core.history.History;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.opcua.GatewayServer;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;

/** How a gateway's parts are made from its configuration. Making them opens nothing. */
final class GatewayModule extends AbstractModule {
  private final GatewayConfig config;
  private final Optional<Path> file;
  private final DataFolder data;
  private final Rings rings;

  GatewayModule(GatewayConfig config, Optional<Path> file, DataFolder data, Rings rings) {
    this.rings = rings;
    this.config = config;
    this.file = file;
    this.data = data;
  }

  @Override
  protected void configure() {
    binder().requireAtInjectOnConstructors();
  }

  @Provides
  @Singleton
  List<TagService> tagServices() {
    return config.networks().stream()
        .map(
            each ->
                new TagService(
                    rings.network(each.name()), each.tags(), data.retainFile(each.name())))
        .toList();
  }

  @Provides
  @Singleton
  TagReload reload(List<TagService> services) {
    return new TagReload(config, file, services);
  }

  @Provides
  @Singleton
  History history(List<TagService> services) {
    return new History(config.history(), data.path().resolve(DataFolder.HISTORY), services);
  }

  @Provides
  @Singleton
  GatewayServer server(List<TagService> services, TagReload reload, History history) {
    GatewayServer server =
        new GatewayServer(config.opcua(), data.path(), services, () -> reload.run().errors());
    file.ifPresent(server::configFile);
    server.use(history);
    return server;
  }

  @Provides
  @Singleton
  Faces faces(List<TagService> services) {
    return new Faces(
        config.mqtt().isEmpty() ? Face.off() : ToBroker.of(config, services, data),
        config.ethernetIp().isEmpty() ? Face.off() : ToScanners.of(config, rings));
  }

  @Provides
  @Singleton
  StatusServer statusPage(GatewayServer server, TagReload reload, History history, Faces faces) {
    return new StatusServer(
        config.web(),
        new Commissioning(
            reload.editors(),
            reload::run,
            server,
            history,
            faces::status,
            config.opcua(),
            data.path().resolve(DataFolder.CAPTURES),
            status -> new SupportFile(config, () -> status)::writeTo));
  }

  /** A gateway with no configuration file has no commands that ask it. */
  @Provides
  @Singleton
  Optional<ControlServer> control(
      List<TagService> services,
      GatewayServer server,
      StatusServer page,
      TagReload reload,
      History history,
      Faces faces) {
    String since = Instant.now().truncatedTo(ChronoUnit.SECONDS).toString();
    return file.map(Path::normalize)
        .map(
            path ->
                new ControlServer(
                    data.path(),
                    path,
                    () -> {
                      List<GatewayStatus.Ring> networks =
                          services.stream()
                              .map(service -> GatewayStatus.Ring.of(service, history))
                              .toList();
                      FaceStatus others = faces.status();
                      return new GatewayStatus(
                          true,
                          networks.stream().allMatch(GatewayStatus.Ring::healthy),
                          Version.text(),
                          ProcessHandle.current().pid(),
                          since,
                          path.toString(),
                          data.path().toString(),
                          server.endpointUrls(),
                          page.url().orElse(null),
                          server.clients().size(),
                          others.mqtt(),
                          others.ethernetIp(),
                          networks);
                    },
                    reload::run,
                    page::statusFiles));
  }
}
