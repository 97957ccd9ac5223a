package flnet.gateway.scanner;

/** Builds CIP requests and the segments of their paths. */
public final class Cip {
  private Cip() {}

  public static String request(int service, String path, String data) {
    return Hex.join(Hex.u8(service), Hex.u8(Hex.size(path) / 2), path, data);
  }

  /** Returns Get_Attribute_Single. */
  public static String get(int classCode, int instance, int attribute) {
    return request(0x0E, path(classCode, instance, attribute), "");
  }

  /** Returns Set_Attribute_Single. */
  public static String set(int classCode, int instance, int attribute, String data) {
    return request(0x10, path(classCode, instance, attribute), data);
  }

  /** Returns the Identity object's Reset, with no type. */
  public static String reset() {
    return "05 02 20 01 24 01";
  }

  public static String path(int classCode, int instance) {
    return Hex.join(segment(0x20, classCode), segment(0x24, instance));
  }

  public static String path(int classCode, int instance, int attribute) {
    return Hex.join(path(classCode, instance), segment(0x30, attribute));
  }

  /** Returns a logical segment, in its 16-bit form if the number needs that. */
  public static String segment(int code, int number) {
    return number <= 0xFF ? Hex.join(Hex.u8(code), Hex.u8(number)) : Hex.words(code + 1, number);
  }

  /** Returns an electronic key. Bit 7 of {@code major} asks for a compatible device. */
  public static String key(int vendorId, int deviceType, int productCode, int major, int minor) {
    return Hex.join(
        "34 04", Hex.words(vendorId, deviceType, productCode), Hex.u8(major), Hex.u8(minor));
  }
}
