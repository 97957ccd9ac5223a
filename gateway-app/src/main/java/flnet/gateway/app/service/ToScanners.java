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
import flnet.gateway.enip.window.WindowStatus;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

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
    List<String> problems = new ArrayList<>(face.problem().stream().toList());
    List<ScannerStatus.Window> windows = new ArrayList<>();
    for (int i = 0; i < settings.windows().size(); i++) {
      WindowStatus words = now.windows().get(i);
      ScannerStatus.Window window = window(settings.windows().get(i), words, now);
      windows.add(window);
      // A window that no scanner is connected to may well be of a machine that is switched off.
      if (!window.connections().isEmpty()) {
        problems.addAll(words.problems());
      }
    }
    problems.addAll(now.problems());
    return Optional.of(
        new ScannerStatus(
            settings.address().getHostAddress(),
            face.isListening(),
            now.sessions(),
            now.messageConnections(),
            windows,
            now.refusals(),
            now.timeouts(),
            now.packetsSent(),
            now.packetsTaken(),
            now.packetsIgnored(),
            problems));
  }

  @Override
  public void stop() {
    face.stop();
  }

  @Override
  public void close() {
    face.close();
  }

  private static ScannerStatus.Window window(Window window, WindowStatus words, AdapterStatus now) {
    Window.Output output = window.output();
    return new ScannerStatus.Window(
        window.name(),
        window.network(),
        new ScannerStatus.Assembly(window.inputAssembly(), window.inputBytes()),
        output == null
            ? null
            : new ScannerStatus.Assembly(window.outputAssembly(), output.sizeBytes()),
        words.inputGood(),
        words.outputSent(),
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
        each.timeoutMillis(),
        each.multicast(),
        Literals.key(each.state()));
  }
}
