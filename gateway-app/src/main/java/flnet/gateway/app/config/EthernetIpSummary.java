package flnet.gateway.app.config;

import flnet.gateway.app.config.text.Literals;
import flnet.gateway.enip.settings.AdapterSettings;
import flnet.gateway.enip.settings.Window;
import java.io.PrintWriter;

/**
 * What {@code check} says of the block {@code ethernet-ip}: all that a scanner's software asks for.
 */
final class EthernetIpSummary {
  private EthernetIpSummary() {}

  static void print(GatewayConfig config, PrintWriter out) {
    AdapterSettings adapter = config.ethernetIp().orElseThrow();
    out.println(
        "  EtherNet/IP: adapter at "
            + adapter.address().getHostAddress()
            + ", open to "
            + (adapter.scanners().isEmpty()
                ? "any scanner"
                : CheckCommand.listed(adapter.scanners())));
    for (Window window : adapter.windows()) {
      out.println("    Window " + window.name() + " on " + window.network() + ":");
      out.println(
          "      input assembly "
              + window.inputAssembly()
              + ", "
              + window.inputBytes()
              + " bytes: "
              + Window.STATUS_WORDS
              + " status words, then "
              + window.input());
      Window.Output output = window.output();
      if (output != null) {
        out.println(
            "      output assembly "
                + window.outputAssembly()
                + ", "
                + output.sizeBytes()
                + " bytes: "
                + output.words()
                + ", written by "
                + CheckCommand.listed(output.writers())
                + "; on-idle = "
                + Literals.key(output.onIdle())
                + ", on-timeout = "
                + Literals.key(output.onTimeout()));
      }
    }
    out.println(
        "    Assemblies of size 0: configuration "
            + Window.CONFIGURATION_ASSEMBLY
            + ", input only "
            + Window.INPUT_ONLY_ASSEMBLY
            + ", listen only "
            + Window.LISTEN_ONLY_ASSEMBLY);
  }
}
