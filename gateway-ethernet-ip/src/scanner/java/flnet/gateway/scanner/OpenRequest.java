package flnet.gateway.scanner;

import java.util.concurrent.atomic.AtomicInteger;

/**
 * Builds a Forward_Open and its Forward_Close. Each method changes this request and returns it. A
 * new request has a triad of its own, is unicast, and has the scheduled priority, RPIs of 100 ms
 * and a timeout of 4 RPIs.
 */
public final class OpenRequest {
  /** These are the flags of a direction's parameters, as the small form has them. */
  public static final int REDUNDANT_OWNER = 0x8000;

  public static final int UNICAST = 0x4000;
  public static final int MULTICAST = 0x2000;
  public static final int SCHEDULED = 0x0800;
  public static final int HIGH = 0x0400;
  public static final int VARIABLE = 0x0200;
  private static final AtomicInteger SERIALS = new AtomicInteger();
  private int serial = SERIALS.incrementAndGet() & 0xFFFF;
  private int vendorId = 0xFFFE;
  private int scannerSerial = 0x12345678;
  private int toAdapterId;
  private int toScannerId = 0x5CA00000 + serial;
  private int multiplier;
  private int toAdapterMicros = 100_000;
  private int toScannerMicros = 100_000;
  private int toAdapterFlags = UNICAST | SCHEDULED;
  private int toScannerFlags = UNICAST | SCHEDULED;
  private int toAdapterBytes;
  private int toScannerBytes;
  private int transport = 0x01;
  private boolean large;
  private String key = "";
  private String path = "";

  private OpenRequest() {}

  /**
   * Asks to own a window's output. The sizes are the assemblies', so {@code inputBytes} includes
   * the 4 of status.
   */
  public static OpenRequest owner(int window, int outputBytes, int inputBytes) {
    return io(150 + window, window).sizes(6 + outputBytes, 2 + inputBytes);
  }

  public static OpenRequest inputOnly(int window, int inputBytes) {
    return io(198, window).sizes(2, 2 + inputBytes);
  }

  public static OpenRequest listenOnly(int window, int inputBytes) {
    return io(199, window).sizes(2, 2 + inputBytes);
  }

  /**
   * Asks for a class 3 connection to the Message Router, with sizes of 504 bytes and RPIs of 2 s.
   */
  public static OpenRequest explicit() {
    return new OpenRequest()
        .path("20 02 24 01")
        .transport(0xA3)
        .flags(UNICAST | VARIABLE, UNICAST | VARIABLE)
        .sizes(504, 504)
        .intervalMillis(2000);
  }

  private static OpenRequest io(int point, int window) {
    return new OpenRequest()
        .path("20 04 24 C5" + Cip.segment(0x2C, point) + Cip.segment(0x2C, 100 + window));
  }

  public OpenRequest triad(int connectionSerial, int vendor, int serialOfScanner) {
    serial = connectionSerial;
    vendorId = vendor;
    scannerSerial = serialOfScanner;
    return this;
  }

  /** Returns the 8 bytes that name the connection. */
  public String triad() {
    return Hex.join(Hex.words(serial, vendorId), Hex.u32(scannerSerial));
  }

  public OpenRequest ids(int toAdapter, int toScanner) {
    toAdapterId = toAdapter;
    toScannerId = toScanner;
    return this;
  }

  /** Sets the timeout to 4 RPIs shifted left by {@code code}. */
  public OpenRequest multiplier(int code) {
    multiplier = code;
    return this;
  }

  public OpenRequest intervalMillis(int millis) {
    return intervalsMicros(1000 * millis, 1000 * millis);
  }

  public OpenRequest intervalsMicros(int toAdapter, int toScanner) {
    toAdapterMicros = toAdapter;
    toScannerMicros = toScanner;
    return this;
  }

  public OpenRequest flags(int toAdapter, int toScanner) {
    toAdapterFlags = toAdapter;
    toScannerFlags = toScanner;
    return this;
  }

  /** Asks for the input by multicast. */
  public OpenRequest multicast() {
    return flags(toAdapterFlags, (toScannerFlags & ~UNICAST) | MULTICAST);
  }

  /** Sets the sizes as they are sent, with the count and any run header. */
  public OpenRequest sizes(int toAdapter, int toScanner) {
    toAdapterBytes = toAdapter;
    toScannerBytes = toScanner;
    return this;
  }

  public OpenRequest transport(int classAndTrigger) {
    transport = classAndTrigger;
    return this;
  }

  /** Makes this a Large_Forward_Open. */
  public OpenRequest large() {
    large = true;
    return this;
  }

  /** Sets the segments that come before the path, such as a {@link Cip#key}. */
  public OpenRequest key(String segments) {
    key = segments;
    return this;
  }

  public OpenRequest path(String segments) {
    path = segments;
    return this;
  }

  /**
   * Returns whether the direction to the adapter has room for an output, and not only for a
   * heartbeat.
   */
  public boolean isOwner() {
    return toAdapterBytes > 6;
  }

  /** Returns the request that opens the connection. */
  public String toOpen() {
    return Cip.request(
        large ? 0x5B : 0x54,
        "20 06 24 01",
        "0A 0E"
            + Hex.u32(toAdapterId)
            + Hex.u32(toScannerId)
            + triad()
            + Hex.u32(multiplier)
            + direction(toAdapterMicros, toAdapterFlags, toAdapterBytes)
            + direction(toScannerMicros, toScannerFlags, toScannerBytes)
            + Hex.u8(transport)
            + Hex.u8(Hex.size(key + path) / 2)
            + key
            + path);
  }

  /** Returns the request that closes the connection. */
  public String toClose() {
    return Cip.request(0x4E, "20 06 24 01", "0A 0E" + triad() + Hex.u16(Hex.size(path) / 2) + path);
  }

  private String direction(int micros, int flags, int sizeBytes) {
    return Hex.u32(micros) + (large ? Hex.words(sizeBytes, flags) : Hex.u16(flags | sizeBytes));
  }
}
