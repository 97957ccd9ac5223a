package flnet.gateway.app.taglist;

/** Why a row of a list makes no tag, and is no error. */
enum Skip {
  SECTION("section or total", "sections or totals"),
  SPARE("spare", "spares"),
  CONSTANT("constant", "constants"),
  NO_DEVICE("label with no device", "labels with no device"),
  UNCOVERED("address that no entry covers", "addresses that no entry covers");

  private final String one;
  private final String several;

  Skip(String one, String several) {
    this.one = one;
    this.several = several;
  }

  /** Returns a count of such rows in words, such as {@code 3 spares}. */
  String counted(int rows) {
    return rows + " " + (rows == 1 ? one : several);
  }
}
