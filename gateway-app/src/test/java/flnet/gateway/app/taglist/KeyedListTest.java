package flnet.gateway.app.taglist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flnet.gateway.app.config.Configs;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.TextFile;
import flnet.gateway.app.config.text.UnreadableException;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.wire.Area;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Lists whose headings are the tag keys. */
class KeyedListTest {
  private final Problems problems = new Problems();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "name,area,word,type,scale,range\nA/温度,2,1024,int16,0.1,\"[0, 99.5]\"",
        "name,area,word,type,scale,range\rA/温度,2,0x400,int16,.1,0..99.5\r",
        "name,area,word,type,scale,range\r\r\nA/温度,2,16#400,int16,1E-01,0~99.5\r\r\n",
        "sep=;\r\nname;area;word;type;scale;range\r\nA/温度;2;1.024;int16;0,1;\"0; 99,5\"\r\n",
        "name\tarea\tword\ttype\tscale\trange\nA/温度\t2\t400H\tINT\t0,1\t[0, 99,5]",
        "Line 1, tags\n\n,,\nRANGE,Scale,TYPE, Word ,Area,Name\n\n0～99.5,0.1,Int,\"1,024\",2.0,A/温度\n,,,,,\n",
        "ｎａｍｅ,area,word,type,scale,range,# Checked\n# Dies\n\u3000A / 温度\u3000,２,１０２４,ＩＮＴ,０．１,０～９９．５,yes"
      })
  void readsEveryFormAlike(String text) {
    TagMap map = read(text);

    assertThat(problems.errors()).isEmpty();
    assertThat(map.tags())
        .containsExactly(
            Tag.builder(
                    "A/温度",
                    new Address.Cyclic(Area.TWO, 1024, 0),
                    Format.of(TagType.INT16).withScaling(0.1, 0))
                .range(0, 99.5)
                .build());
  }

  @Test
  void readsExcelsSampleLikeTheCleanOne() {
    TagMap clean = read(TextFile.read(Configs.sample("tags-clean.csv")));
    TagMap excel = read(TextFile.read(Configs.sample("tags-excel-japanese.csv")));

    assertThat(problems.errors()).isEmpty();
    assertThat(excel.tags()).hasSize(5).isEqualTo(clean.tags());
    assertThat(excel.tags()).extracting(Tag::description).contains("運転信号①", "=上限\"A\"");
  }

  @Test
  void skipsAColumnOfRemarksWithAWarning() {
    assertThat(read("name,area,word,Drawing\nA,2,0,spare").tags()).hasSize(1);
    assertThat(problems.errors()).isEmpty();
    assertThat(problems.warnings())
        .singleElement()
        .asString()
        .contains("column D: warning", "\"Drawing\" is skipped");
  }

  @Test
  void joinsAVoicingMarkToItsLetterInAName() {
    assertThat(read("name,area,word\nフ\u309aレス,2,0").tags())
        .extracting(Tag::name)
        .containsExactly("プレス");
  }

  @Test
  void givesTheRowAndColumnOfEveryError() {
    read(
        """
        Title

        name,area,word,tpye,scale,description
        A,2,9000,,,"two
        lines"
        B,2,1,,"1,500",
        C,2,1,,,
        C,2,2,,,
        C/D,2,3,,,
        G,,,,2,
        E,2,5,,,one, two
        F//G,2,6,,,
        """);

    assertThat(problems.errors())
        .zipSatisfy(
            List.of(
                "row 3, column D: unknown column \"tpye\"; did you mean \"type\"?",
                "row 4, column C (word): tag A: word \"9000\" is out of range",
                "row 5, column E (scale): scale \"1,500\" is ambiguous",
                "row 7, column A (name): tag C is defined twice, here and in row 6",
                "row 8, column A (name): C is both a tag and a folder",
                "row 9, column B (area): \"G\" has no address",
                "row 10, column G: \"two\" is in a column with no heading",
                "row 11, column A (name): the name \"\" is empty"),
            (error, start) -> assertThat(error).startsWith("list.csv: " + start));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "name;area;word;scale~A;2;0;1.500 | is ambiguous",
        "name,area,word~A,2,1.000 | is ambiguous",
        "name,area,word,range~A,2,0,\"0,1,000\" | range is two numbers",
        "name,area,word,type,initial~A,2,0,int64,1.23457E+15 | may have been rounded",
        "name,area,word,Word~A,2,0,1 | column C is word too",
        "name,area,word~A,2,100.00 | word \"100.00\" may be an Omron bit",
        "name,area,word~A,2,１００．０５ | may be an Omron bit",
        "name;area;word~A;2;100,00 | may be an Omron bit",
        "name,node,word-block~A,1,100.00 | may be an Omron bit",
        "name,area,word~A,2,1.00E+03 | format the column as text",
        "name,area,word,Value Format~A,2,0,F32 | \"Value Format\" seems to give types",
        "name,area,word,type,データ型~A,2,0,INT,REAL | column D is type too"
      })
  void refusesWhatHasTwoReadings(String rows, String message) {
    read(rows.replace('~', '\n'));

    assertThat(problems.errors()).singleElement().asString().contains(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "A,2,0 | is a header",
        "area,word~2,0 | no column called name",
        "name,area,word~A,2,0~\"B,2,1~C,2,2 | row 3 has a quote"
      })
  void refusesWhatIsNoTable(String rows, String message) {
    assertThatThrownBy(() -> read(rows.replace('~', '\n')))
        .isInstanceOf(UnreadableException.class)
        .hasMessageContaining(message);
  }

  @Test
  void understandsAJapaneseColumnOfTypes() {
    assertThat(read("name,area,word,データ型\nA,2,0,単精度実数").tag("A").format().type())
        .isEqualTo(TagType.FLOAT32);
    assertThat(problems.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "I/O異常, true",
    "Press/I/O Error, true",
    "A/D値, true",
    "Pump ON/OFF, true",
    "Speed mm/s, true",
    "Press/Force, false",
    "A/Speed, false",
    "Line 1/2/Run, false",
    "プレス/荷重, false"
  })
  void makesAFolderAtEverySlashAndWarnsOfOneInsideAWord(String name, boolean warns) {
    assertThat(read("name,area,word\n" + name + ",2,0").tags())
        .extracting(Tag::path)
        .containsExactly(List.of(name.split("/", -1)));
    assertThat(problems.warnings())
        .hasSize(warns ? 1 : 0)
        .allMatch(warning -> warning.contains("ends a folder"));
  }

  @Test
  void keepsTheTagsThatItGaveBeforePlantsHeadingsWereKnown() {
    TagMap map =
        read(
            "name,area,word,description,Comment,Address,Device\nReserved,2,7,Own,Other,W107,Press PLC");

    assertThat(problems.errors()).isEmpty();
    assertThat(map.tags())
        .containsExactly(
            Tag.builder("Reserved", new Address.Cyclic(Area.TWO, 7, 0), Format.of(TagType.UINT16))
                .description("Own")
                .build());
    assertThat(problems.warnings()).hasSize(4);
  }

  @Test
  void skipsSparesThatRepeatOrHaveNoName() {
    assertThat(read("name,area,word\nSpare,2,0\nA,2,1\nSpare,2,2\n,2,3").tags())
        .extracting(Tag::name)
        .containsExactly("A");
    assertThat(problems.errors()).isEmpty();
  }

  private TagMap read(String text) {
    return TagLists.read(text, "list.csv", problems);
  }

  @Test
  @Timeout(value = 10, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void refusesALongRunOfAccentsInLinearTime() {
    String accents = "a" + "\u0301\u0316".repeat(100_000);

    read("name,area,word\n" + accents + ",2,0\nB,2," + accents);

    assertThat(problems.errors()).hasSize(2);
  }

  @Test
  void findsTheHeaderInTheFirstHundredRowsOnly() {
    String table = "name,area,word\nA,2,0";

    assertThat(read("Title\n".repeat(99) + table).tags()).hasSize(1);
    assertThatThrownBy(() -> read("Title\n".repeat(100) + table))
        .hasMessageContaining("first 100 rows");
  }
}
