package flnet.gateway.app.taglist;

import flnet.gateway.app.config.TagReader;
import flnet.gateway.app.config.text.Spelling;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The columns of a tag list, and the headings that name them. A column is a tag key, or one of the
 * constants here.
 */
final class Columns {
  static final String NAME = "name";
  static final String AT = "at";
  static final String DESCRIPTION = "description";
  static final String WRITE_VIA = "write-via";
  static final String ALARM = "alarm";
  static final String FOLDER = "folder";
  static final String PLC = "plc";
  static final String DEVICE = "device";
  static final String ADDRESS = "address";
  static final String MIN = "min";
  static final String MAX = "max";
  static final String ACCESS = "access";

  /** The rows' running numbers, which are not read. */
  static final String NUMBER = "number";

  /** Remarks, which are not read. */
  static final String NOTE = "note";

  /** A row with one of these cells filled has an address on the ring, or a part of one. */
  static final List<String> RING_ADDRESS =
      List.of("area", "word", "node", "word-block", "byte-block");

  /**
   * What an export has if no tag has {@code at}: the name, then the keys, with a column for each
   * key of write-via.
   */
  static final List<String> EXPORTED =
      Stream.concat(
              Stream.of(NAME),
              TagReader.BASIC_KEYS.stream()
                  .filter(key -> !key.equals(AT))
                  .flatMap(
                      key ->
                          key.equals(WRITE_VIA)
                              ? TagReader.BLOCK_KEYS.stream().map(inner -> key + "." + inner)
                              : Stream.of(key)))
          .toList();

  /**
   * The keys that a heading may be a slip for: those exported, and all of write-via in one cell.
   */
  static final List<String> KNOWN = Stream.concat(EXPORTED.stream(), Stream.of(WRITE_VIA)).toList();

  /**
   * The columns of history, alarms and reverts, which an export has only if some tag needs them.
   * Their headings count only as they are spelt here, since plants' sheets have columns such as
   * History and Alarm High that mean something else.
   */
  static final List<String> WATCH =
      TagReader.WATCH_KEYS.stream()
          .flatMap(
              key ->
                  key.equals(ALARM)
                      ? TagReader.ALARM_KEYS.stream().map(inner -> key + "." + inner)
                      : Stream.of(key))
          .toList();

  private static final Map<String, String> BY_SPELLING = new HashMap<>();

  static {
    KNOWN.forEach(key -> add(key, key));
    add(AT, AT);
    add(
        NAME,
        "Tag",
        "Tag Name",
        "Label Name",
        "Symbol",
        "Signal",
        "Signal Name",
        "名称",
        "名前",
        "タグ名",
        "タグ名称",
        "信号名",
        "信号名称",
        "変数名",
        "ラベル名");
    add(FOLDER, "Folder", "Group", "フォルダ", "フォルダー", "グループ");
    add(PLC, "PLC", "PLC Name", "PLC名");
    add(DEVICE, "Device", "Device Name", "Assign (Device/Label)", "デバイス", "デバイス名", "割付け(デバイス/ラベル)");
    add(
        ADDRESS,
        "Address",
        "PLC Address",
        "Address / Value",
        "Device No.",
        "アドレス",
        "PLCアドレス",
        "アドレス/値",
        "デバイス番号",
        "番地");
    add("area", "領域", "エリア");
    add("word", "ワード");
    add("bit", "ビット");
    add("node", "ノード");
    add("type", "Data Type", "データ型", "型", "タイプ", "データ形式");
    add("count", "要素数");
    add("length", "文字数");
    add("scale", "Gain", "Multiplier", "倍率", "係数");
    add("offset", "オフセット");
    add("unit", "Units", "Eng Units", "単位");
    add("range", "範囲", "レンジ");
    add(MIN, "Min", "下限");
    add(MAX, "Max", "上限");
    add(ACCESS, "R/W", "Access", "Client Access", "読み書き", "アクセス");
    add(DESCRIPTION, "Comment", "I/O Comment", "コメント", "I/Oコメント", "説明");
    add(NUMBER, "No.", "番号", "#");
    add(NOTE, "Note", "Notes", "Remark", "Remarks", "備考");
  }

  private Columns() {}

  /**
   * Returns the column that a heading names, in any letter case and with any mark between its
   * words.
   */
  static Optional<String> named(String heading) {
    return Optional.ofNullable(BY_SPELLING.get(Spelling.squeezed(heading)));
  }

  /** Returns whether a column's cells go into a tag. */
  static boolean isRead(String column) {
    return !column.isEmpty() && !column.equals(NUMBER) && !column.equals(NOTE);
  }

  /** Returns whether a column has an address or a part of one, in either form. */
  static boolean isAddress(String column) {
    return column.equals(AT)
        || column.equals(DEVICE)
        || column.equals(ADDRESS)
        || RING_ADDRESS.contains(column);
  }

  private static void add(String column, String... headings) {
    for (String heading : headings) {
      BY_SPELLING.put(Spelling.squeezed(heading), column);
    }
  }
}
