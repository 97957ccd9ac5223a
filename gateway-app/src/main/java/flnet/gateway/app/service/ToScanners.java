package flnet.gateway.app.service;

import flnet.gateway.app.config.GatewayConfig;
import flnet.gateway.app.config.text.Literals;
import flnet.gateway.app.control.ScannerStatus;
import flnet.gateway.enip.EthernetIpFace;
import flnet.gateway.enip.connection.ConnectionStatus;
import flnet.gateway.enip.session.AdapterStatus;
import flnet.gateway.enip.settings.AdapterSettings;
import flnet.gateway.enip.settings.Window;
import flnet.gateway.enip.window.Ring;
import java.io.IOException;
import java.util.Optional;
import java.util.stream.Stream;

/** The EtherNet/IP face of a gateway that has an {@code ethernet-ip} block. */
record ToScanners(AdapterSettings settings, EthernetIpFace face) implements Face<ScannerStatus> {
  static Face<ScannerStatus> of(GatewayConfig config, Rings rings) {
    AdapterSettings settings = config.ethernetIp().orElseThrow();
    return new ToScanners(
        settings, new EthernetIpFace(settings, name -> Ring.of(rings.network(name))));
  }

  @Override
  public void start() throws IOException {
    face.start();
  }

  @Override
  public Optional<ScannerStatus> status() {
    AdapterStatus now = face.status();
    return Optional.of(
        new ScannerStatus(
            settings.address().getHostAddress(),
            face.isListening(),
            now.sessions(),
            now.messageConnections(),
            settings.windows().stream().map(window -> window(window, now)).toList(),
            now.refusals(),
            now.timeouts(),
            now.packetsSent(),
            now.packetsTaken(),
            now.packetsIgnored(),
            Stream.concat(face.problem().stream(), now.problems().stream()).toList()));
  }

  @Override
  public void stop() {
    face.stop();
  }

  @Override
  public void close() {
    face.close();
  }

  private static ScannerStatus.Window window(Window window, AdapterStatus now) {
    Window.Output output = window.output();
    return new ScannerStatus.Window(
        window.name(),
        window.network(),
        new ScannerStatus.Assembly(window.inputAssembly(), window.inputBytes()),
        output == null
            ? null
            : new ScannerStatus.Assembly(window.outputAssembly(), output.sizeBytes()),
        now.connections().stream()
            .filter(each -> each.window().equals(window.name()))
            .map(ToScanners::connection)
            .toList());
  }

  private static ScannerStatus.Connection connection(ConnectionStatus each) {
    return new ScannerStatus.Connection(
        each.scanner().getHostAddress(),
        Literals.key(each.kind()),
        each.intervalMicros() / 1000.0,
        each.multicast(),
        Literals.key(each.state()));
  }
}
