package flnet.gateway.enip;

import flnet.gateway.core.Internal;
import flnet.gateway.enip.connection.Kind;
import flnet.gateway.enip.settings.AdapterSettings;
import flnet.gateway.enip.settings.Identity;
import flnet.gateway.enip.settings.Limits;
import flnet.gateway.enip.settings.Window;
import java.time.LocalDateTime;
import java.util.Locale;

/**
 * Writes the electronic data sheet (EDS), from which a scanner's software learns the adapter's
 * identity and connections.
 */
@Internal
public final class Eds {
  private static final int DEFAULT_INTERVAL_MICROS = 50_000;

  /** The packets a second that the benchmark shows: 32 connections at 10 ms, in both directions. */
  private static final int PACKETS_PER_SECOND = 6400;

  private Eds() {}

  /** Returns the file's text, which is ASCII with the line ends of Windows. */
  public static String of(AdapterSettings settings, LocalDateTime created) {
    StringBuilder text = new StringBuilder(device(settings.identity(), created));
    text.append("\n[Assembly]\n");
    for (Window window : settings.windows()) {
      text.append(assembly(window.inputAssembly(), name(window) + " input", window.inputBytes()));
      if (window.output() != null) {
        text.append(
            assembly(
                window.outputAssembly(), name(window) + " output", window.output().sizeBytes()));
      }
    }
    text.append("\n[Connection Manager]\n");
    int number = 0;
    for (Window window : settings.windows()) {
      for (Kind kind : Kind.values()) {
        if (kind != Kind.EXCLUSIVE_OWNER || window.output() != null) {
          text.append(connection(++number, window, kind));
        }
      }
    }
    text.append(
        format(
            """

        [Capacity]
          MaxMsgConnections = %d;
          MaxIOProduceConsume = %d;
          TSpec1 = TxRx, %d, %d;
        """,
            Limits.MAX_EXPLICIT_CONNECTIONS,
            Limits.MAX_IO_CONNECTIONS,
            2 * Window.MAX_OUTPUT_WORDS,
            PACKETS_PER_SECOND));
    return text.toString().replace("\n", "\r\n");
  }

  private static String device(Identity identity, LocalDateTime created) {
    return format(
        """
        $ Made by flnet-gateway eds. It describes one configuration, so make it again after a change to the windows.

        [File]
          DescText = "Windows of FL-net common memory";
          CreateDate = %1$tm-%1$td-%1$tY;
          CreateTime = %1$tT;
          Revision = 1.0;

        [Device]
          VendCode = %2$d;
          VendName = "Vendor %2$d";
          ProdType = %3$d;
          ProdTypeStr = "Communications Adapter";
          ProdCode = %4$d;
          MajRev = %5$d;
          MinRev = %6$d;
          ProdName = "%7$s";

        [Device Classification]
          Class1 = EtherNetIP;

        [Params]
          Param1 = 0,,,0x0000,0xC8,4,"RPI","","",%8$d,%9$d,%10$d,,,,,,,,,;
        """,
        created,
        identity.vendorId(),
        Identity.DEVICE_TYPE,
        identity.productCode(),
        Identity.MAJOR_REVISION,
        Identity.MINOR_REVISION,
        identity.productName().replace("\\", "\\\\").replace("\"", "\\\""),
        Limits.MIN_INTERVAL_MICROS,
        Limits.MAX_INTERVAL_MICROS,
        DEFAULT_INTERVAL_MICROS);
  }

  /**
   * The words mean what the plant makes of them, so they are one member with no description
   * (P6.1.3).
   */
  private static String assembly(int number, String name, int sizeBytes) {
    return format(
        "  Assem%1$d = \"%2$s\", \"20 04 24 %1$02X 30 03\", %3$d, 0x0000,,, %4$d,;\n",
        number, name, sizeBytes, Byte.SIZE * sizeBytes);
  }

  /**
   * The first mask allows class 1, the cyclic trigger and the kind. The second gives fixed sizes, a
   * run header on an output, point to point or a multicast input, and the priorities high and
   * scheduled.
   */
  private static String connection(int number, Window window, Kind kind) {
    Window.Output output = kind == Kind.EXCLUSIVE_OWNER ? window.output() : null;
    String masks =
        switch (kind) {
          case EXCLUSIVE_OWNER -> "0x04010002, 0x66640405";
          case INPUT_ONLY -> "0x02010002, 0x66640305";
          case LISTEN_ONLY -> "0x01010002, 0x66640305";
        };
    int point =
        switch (kind) {
          case EXCLUSIVE_OWNER -> window.outputAssembly();
          case INPUT_ONLY -> Window.INPUT_ONLY_ASSEMBLY;
          case LISTEN_ONLY -> Window.LISTEN_ONLY_ASSEMBLY;
        };
    return format(
        """
          Connection%d =
            %s,
            Param1, %s,
            Param1, %d, Assem%d,
            ,,
            ,,
            "%s %s",
            "Use the data only while bit 1 of input word 0 is set.",
            "20 04 24 %02X 2C %02X 2C %02X";
        """,
        number,
        masks,
        output == null ? "0," : output.sizeBytes() + ", Assem" + point,
        window.inputBytes(),
        window.inputAssembly(),
        name(window),
        kind.label(),
        Window.CONFIGURATION_ASSEMBLY,
        point,
        window.inputAssembly());
  }

  /** A name that the file's format cannot hold gives way to the window's number. */
  private static String name(Window window) {
    return window.name().matches("[\\w .-]{1,32}") ? window.name() : "Window " + window.number();
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is in no library that is shipped.
  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
