package flnet.gateway.enip.settings;

import flnet.gateway.core.Internal;

/**
 * What the adapter calls itself in its Identity object and its EDS file.
 *
 * @param vendorId 1 to 65535
 * @param productCode 1 to 65535
 * @param productName 1 to 32 printable ASCII characters
 * @param serialNumber all 32 bits count
 */
@Internal
public record Identity(int vendorId, int productCode, String productName, int serialNumber) {
  /** The device type of a communications adapter. */
  public static final int DEVICE_TYPE = 12;

  public static final int MAJOR_REVISION = 1;
  public static final int MINOR_REVISION = 1;
  public static final int MAX_NAME_CHARACTERS = 32;
}
