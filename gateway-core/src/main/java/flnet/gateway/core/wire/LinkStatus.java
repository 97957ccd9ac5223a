package flnet.gateway.core.wire;

/** LKS, 8 bits. Vendors fill the low four differently, so they are dropped. */
public record LinkStatus(int bits) {
  public static final int UPPER_LAYER_ERROR = 0x10;
  public static final int DATA_VALID = 0x20;
  public static final int AREAS_SET = 0x40;
  public static final int OVERLAP = 0x80;

  public LinkStatus {
    bits &= 0xF0;
  }

  public boolean upperLayerError() {
    return (bits & UPPER_LAYER_ERROR) != 0;
  }

  public boolean dataValid() {
    return (bits & DATA_VALID) != 0;
  }

  public boolean areasSet() {
    return (bits & AREAS_SET) != 0;
  }

  public boolean overlap() {
    return (bits & OVERLAP) != 0;
  }
}
