package flnet.gateway.core.wire;

/** Where each field lies in the 64-byte, big-endian header (JEM 1480, table 36). */
final class Header {
  static final int H_TYPE = 0;
  static final int TFL = 4;
  static final int SA = 8;
  static final int DA = 12;
  static final int V_SEQ = 16;
  static final int SEQ = 20;
  static final int M_CTL = 24;
  static final int ULS = 28;
  static final int M_SZ = 30;
  static final int M_ADD = 32;
  static final int MFT = 36;
  static final int M_RLT = 37;
  static final int TCD = 40;
  static final int C_AD1 = 44;
  static final int C_SZ1 = 46;
  static final int C_AD2 = 48;
  static final int C_SZ2 = 50;
  static final int MODE = 52;
  static final int P_TYPE = 54;
  static final int CBN = 56;
  static final int TBN = 57;
  static final int BSIZE = 58;
  static final int LKS = 60;
  static final int TW = 61;
  static final int RCT = 62;

  /** The value of H_TYPE, with which every frame starts: "FACN" in ASCII. */
  static final int MAGIC = 0x4641_434E;

  /** The upper three bytes of the addresses SA and DA. The lowest byte is the node number. */
  static final int ADDRESS_PREFIX = 0x0001_0000;

  /** This bit of M_CTL marks a broadcast, and {@link #TO_ONE} marks a one-to-one message. */
  static final int TO_EVERYONE = 0x0100_0000;

  static final int TO_ONE = 0x0200_0000;

  private Header() {}
}
