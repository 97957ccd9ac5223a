package flnet.gateway.core.conformance;

/** The header's fields, at the offsets of JEM 1480, table 36. */
enum Field {
  H_TYPE(0x00, 4),
  TFL(0x04, 4),
  SA(0x08, 4),
  DA(0x0C, 4),
  V_SEQ(0x10, 4),
  SEQ(0x14, 4),
  M_CTL(0x18, 4),
  ULS(0x1C, 2),
  M_SZ(0x1E, 2),
  M_ADD(0x20, 4),
  MFT(0x24, 1),
  M_RLT(0x25, 1),
  TCD(0x28, 2),
  C_AD1(0x2C, 2),
  C_SZ1(0x2E, 2),
  C_AD2(0x30, 2),
  C_SZ2(0x32, 2),
  MODE(0x34, 2),
  P_TYPE(0x36, 1),
  CBN(0x38, 1),
  TBN(0x39, 1),
  BSIZE(0x3A, 2),
  LKS(0x3C, 1),
  TW(0x3D, 1),
  RCT(0x3E, 2);

  final int offset;
  final int sizeBytes;

  Field(int offset, int sizeBytes) {
    this.offset = offset;
    this.sizeBytes = sizeBytes;
  }
}
