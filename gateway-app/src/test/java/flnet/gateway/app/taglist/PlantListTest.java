package flnet.gateway.app.taglist;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.app.Commands;
import flnet.gateway.core.tag.Tag;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Lists that people keep, in the PLCs' own addresses. */
class PlantListTest extends OnPlant {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "Folder,Name,Address,Type,Scale,Unit,Range,Comment\nDie,Temp,W110,INT,0.1,C,-20-80,Upper",
        "List\n\nNo.,GROUP,signal_name,\"PLC\nAddress\",Data-Type,Gain,Eng Units,Min,Max,I/O Comment,Remarks\n1,Die,Temp,w0110,Short,0.1,C,-20,80,Upper,x",
        "番号,グループ,信号名,デバイス,番地,データ形式,倍率,単位,下限,上限,説明,備考\n1,Die,Temp,Ｗ,１１０,ﾜｰﾄﾞ（符号付き）,０．１,C,－２０,８０,Upper,",
        "フォルダ;タグ名;PLC名;アドレス;型;係数;単位;レンジ;コメント\nDie;Temp;press;W110;符号付き16ビット;0,1;C;-20 ～ 80;Upper",
        "Group\tTag\tDevice\tAddress\tType\tMultiplier\tUnits\tRange\tComment\nDie\tTemp\tPress:W110\t%MW0.9\tWord [Signed]\t0.1\tC\t-20 - 80\tUpper"
      })
  void readsEveryWayOfWritingOneTag(String text) throws Exception {
    assertThat(imported(list(text), "--plc", "Press"))
        .containsExactly(
            "Die/Temp: area 2 word 16 int16 { scale = 0.1, unit = \"C\", range = [-20, 80], description = \"Upper\" }");
    assertThat(warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "CHANNEL | uint16",
        "Word [Unsigned]/Bit String [16-bit] | uint16",
        "ワード[符号なし]/ビット列[16ビット] | uint16",
        "Long | int32",
        "ダブルワード[符号付き] | int32",
        "ダブルワード | uint32",
        "LLong | int64",
        "QWord | uint64",
        "FLOAT (Single Precision) | float32",
        "実数 | float32",
        "倍精度実数 | float64",
        "LBCD | bcd32",
        "BCD16ビット | bcd16",
        "String(8) | string { length = 8 }",
        "文字列［8］ | string { length = 8 }",
        "String(8)(1..2) | string { count = 2, length = 8 }",
        "Word [Signed](0..3) | int16 { count = 4 }",
        "REAL[4] | float32 { count = 4 }",
        "ARRAY[-1..1] OF INT | int16 { count = 3 }"
      })
  void knowsTheToolsTypeNames(String name, String type) throws Exception {
    assertThat(imported(list("Name,Address,Type\nA,W100," + name), "--plc", "Press"))
        .containsExactly("A: area 2 word 0 " + type);
  }

  @Test
  void skipsAndCountsSectionsAndSparesAndFillsInDittoMarks() throws Exception {
    Path list =
        list(
            """
        No.,Device,Name,Type,Scale,Unit,Range,Comment
        ,■ Inputs,,,,,,
        1,W100,A,REAL,-,kN,―,
        2,W102,B,〃,ー,同上,,
        ,,Bits,,,,,
        3,B0,C,BOOL,1,－,0-1,
        4,B1,予備,〃,,,,
        5,B2,-,〃,,,,
        6,B3,,〃,,,,未使用
        No.,Device,Name,Type,Scale,Unit,Range,Comment
        7,B4,No.1,〃,,,,
        ,,Total,,,,,
        """);

    assertThat(imported(list, "--plc", "Press"))
        .containsExactly(
            "A: area 2 word 0 float32 { unit = \"kN\" }",
            "B: area 2 word 2 float32 { unit = \"kN\" }",
            "C: area 1 word 0 bit 0 bool",
            "No.1: area 1 word 0 bit 4 bool");
    assertThat(said).contains("3 sections or totals: rows 2, 5, 12", "3 spares: rows 7, 8, 9");
  }

  @Test
  void readsEachTableOfASheetByItsOwnHeader() throws Exception {
    Path list =
        list(
            "Name,Line 1,Address,Osaka\nName,Address\nRun,B0\nSignal,B1\n\nWords\nType,Name,Unit,Device\nWORD,Signal 2,mm,W100\nName,Address\nLast,B2");

    assertThat(imported(list, "--plc", "Press"))
        .containsExactly(
            "Run: area 1 word 0 bit 0 bool",
            "Signal: area 1 word 0 bit 1 bool",
            "Signal 2: area 2 word 0 uint16 { unit = \"mm\" }",
            "Last: area 1 word 0 bit 2 bool");
  }

  @Test
  void repeatsACellAcrossASparesEmptyOne() throws Exception {
    assertThat(
            imported(
                list("Name,Address,Type,Scale\nA,W100,INT,0.1\nSpare,W101,-,\nB,W102,〃,〃"),
                "--plc",
                "Press"))
        .endsWith("B: area 2 word 2 int16 { scale = 0.1 }");
  }

  @Test
  void joinsAColumnOfBitsToTheAddress() throws Exception {
    assertThat(
            imported(
                list(
                    "Name,Address,Bit\nA,Belt:100,1\nB,Press:W100,A\nC,Press:W100,15\nD,Press:W101,-")))
        .containsExactly(
            "A: area 1 word 32 bit 1 bool",
            "B: area 2 word 0 bit 10 bool",
            "C: area 2 word 0 bit 15 bool",
            "D: area 2 word 1 uint16");
  }

  @Test
  void takesAHexadecimalAddressOfLettersForAWholeOneWithNoConfigurationToo() throws Exception {
    Commands.run(
            "tags",
            "import",
            list("Name,Device,Address\nA,BA,10\nB,SB,10"),
            "--plc",
            "Press",
            "--output",
            output)
        .expect(0);

    assertThat(output).content().contains("\"Press:BA\"", "\"Press:SB10\"");
  }

  @Test
  void warnsOfAWordThatMayBeAShortenedOmronBit() throws Exception {
    imported(list("Name,Address\nA,100\nB,100.01\nC,101\nD,101.00\nE,101.01"), "--plc", "Belt");

    assertThat(warnings()).singleElement().asString().contains("row 2", "shortens .00");
  }

  @Test
  void namesARowAfterItsComment() throws Exception {
    Path list =
        list(
            "Name,Address,Comment\n,B0,Fault\n,B1,Fault\n,B2,\"Door\nI/O\"\nRun,B3,Fault\n,B4,Run");

    assertThat(imported(list, "--plc", "Press"))
        .containsExactly(
            "Fault_B0: area 1 word 0 bit 0 bool",
            "Fault_B1: area 1 word 0 bit 1 bool",
            "Door I_O: area 1 word 0 bit 2 bool",
            "Run: area 1 word 0 bit 3 bool { description = \"Fault\" }",
            "Run_B4: area 1 word 0 bit 4 bool");
    assertThat(warnings()).singleElement().asString().contains("row 4", "is renamed");
  }

  @Test
  void takesThePlcFromTheCellThenTheColumnThenTheOption() throws Exception {
    assertThat(
            imported(
                list("Name,PLC,Address\nA,Belt,Oven:D10000\nB,Belt,D10000\nC,,D10000"),
                "--plc",
                "Press"))
        .containsExactly(
            "A: node 3 word-block 0x0400270F uint16",
            "B: area 2 word 512 uint16",
            "C: node 1 word-block 0x00012710 uint16");
  }

  @Test
  void takesAnAddressBesideAnAreaAsAWord() throws Exception {
    assertThat(imported(list("名称,領域,アドレス,ビット\nA/B,1,100,3\n予備,1,100,4")))
        .containsExactly("A/B: area 1 word 100 bit 3 bool");
  }

  @Test
  void makesWritableOnlyWhatCanBeWritten() throws Exception {
    Path list =
        list(
            """
        Name,Address,R/W,write-via
        Message,D1,RW,
        Own,W500,読み書き,
        OwnBit,B400,W,
        Via,W100,WO,"node=1,word-block=5"
        Read,D2,RO,
        Theirs,W101,R/W,
        TheirBit,D3.0,R/W,
        """);

    imported(list, "--plc", "Press");

    assertThat(tags())
        .filteredOn(Tag::writable)
        .extracting(Tag::name)
        .containsExactly("Message", "Own", "OwnBit", "Via");
    assertThat(said).contains("4 tags became writable");
    assertThat(warnings()).hasSize(2).allMatch(warning -> warning.contains("stays read-only"));
  }

  @Test
  void leavesAddressesAndDefaultTypesToCheckWithoutAConfiguration() throws Exception {
    Path list = list("Name,Address,Type,R/W\nBit,B1F,,R\nWord,D1,,R/W\nFlag,W100.3,BOOL,R");

    assertThat(Commands.run("tags", "import", list, "--plc", "Press", "--output", output).expect(0))
        .contains("not checked", "sets nothing");

    assertThat(tags())
        .extracting(OnPlant::describe)
        .containsExactly(
            "Bit: area 1 word 1 bit 15 bool",
            "Word: node 1 word-block 0x00010001 uint16",
            "Flag: area 2 word 0 bit 3 bool");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Name,Address~A,Press:M0 | row 2, column B (Address): tag A: at \"Press:M0\" is in no entry",
        "Name,Address~A,100.00~B,W100 | row 2, column B (Address): the address \"100.00\" belongs to no PLC",
        "Name,Address~A,Robot:D1~B,Robot:D2 | \"Robot\", which is not in the configuration",
        "Name,Address~A,Belt:100.1 | needs two digits",
        "Name,Address,Type~A,Belt:100,BOOL | a bool needs a bit",
        "Name,Device,Device No.~A,Press:W,1.00E+03 | column C (Device No.): the address \"1.00E+03\" shows as a date or",
        "Name,Address~A,2026/1/20 | format the column as text",
        "Name,Address,Range~A,Press:W100,Jan-20 | format the column as text",
        "Name,Address,Range~A,Press:W100,20-Jan | format the column as text",
        "Name,Address,Range~A,Press:W100,1月20日 | format the column as text",
        "Name,Address,Min,Max~A,Press:W100,0, | the other is missing",
        "Name,Address,Type~A,Press:W100,16bit | type \"16bit\" is unknown",
        "Name,Address,Type~A,Press:W100,整数 | type \"整数\" is unknown",
        "Name,Address,Type~A,Press:W100,Byte | has 8 bits",
        "Name,Address,Type,Count~A,Press:W100,INT[4],5 | gives count 4",
        "Name,Address,R/W~A,Press:W100,maybe | access \"maybe\" is unknown",
        "Name,Address,Type~A,,INT | row 2, column B (Address): \"A\" has no address",
        "Name,Device,Address,Type~A,Press:W,,INT | has no address",
        "Name,Address,Type~A,Press:W100,〃 | repeats the cell above",
        "Name,Address,IsSigned~A,Press:W100,yes | row 1, column C: unknown column \"IsSigned\"",
        "Name,Address,小数桁~A,Press:W100,1 | unknown column \"小数桁\"",
        "Name,Address,Kind~A,Press:W100,REAL~B,Press:W102,INT~C,Press:W103,? | unknown column \"Kind\"",
        "Name,Signal,Address~A,B,Press:W100 | \"Signal\" is one column too many",
        "Name,Address,Range,Max~A,Press:W100,, | \"Max\" is one column too many",
        "Name,Address,Comment~A,Press:B0,x~Name,Address,Value Format~B,Press:W100,REAL | row 3, column C: unknown column \"Value Format\"",
        "Tag Name,Address,Scan Rate,Client Access,Value Format~A,Press:W100,100,R,signed | unknown column \"Value Format\"",
        "Name,Device,Address~A,Press:WFF,1 | \"Press:WFF\" is in no entry",
        "Name,Address,Node~A,Press:W100,1 | cannot go together with node \"1\"",
        "Name,Address,Min,Max~A,Press:W100,0,many | column D (Max): max \"many\" is not a number",
        "Name,Address,Unit~A,Press:W100,#N/A | is the error of a formula",
        "Name,Type~A,INT~B,x | no column of addresses"
      })
  void refusesWithTheRowTheColumnAndTheCell(String rows, String message) throws Exception {
    assertThat(refused(list(rows.replace('~', '\n')))).contains(message).hasLineCount(1);
  }

  @Test
  void onlyWarnsOfAHeadingThatHasSuchAWordInsideAnother() throws Exception {
    assertThat(imported(list("Name,Address,Information,Assigned to\nA,Press:W100,x,y"))).hasSize(1);
    assertThat(warnings()).hasSize(2);
  }
}
