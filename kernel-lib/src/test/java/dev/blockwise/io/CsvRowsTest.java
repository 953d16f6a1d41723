package dev.blockwise.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.blockwise.io.internal.TextFile;
import dev.blockwise.plot.internal.Numbers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** No row is lost: what is written comes back whole, and no doubt is settled in silence. */
class CsvRowsTest {
  private static final List<String> PIECES =
      List.of(
          ("~a~total~Sum~1~007~1.10~2,5~1,234~(1)~50%~-~--~-4.85~1e5~NaN~n/a~none~inf~#~# x~sep=;~'~\""
                  + "~,~;~|~\t~\n~\r~\r\n~ ~\u00a0~=~@~é~e\u0301~Ж~\ufeff~\u200b~\0~\u001a~1 2~12 kg~PK\3\4")
              .split("~"));
  private static final double[] NUMBERS = {
    Double.NaN,
    Double.NaN,
    0,
    1,
    2,
    3,
    1.234,
    -0.5,
    1e-7,
    1e15,
    1.234e300,
    0.1 + 0.2,
    -1 / 0.0,
    1234
  };

  @TempDir Path folder;

  private final List<String> warnings = new ArrayList<>();

  /** A slash ends a line, and a backslash before it makes that Windows' line end. */
  private String read(String text, Csv.Option... options) {
    byte[] bytes = text.replace("\\/", "\r\n").replace('/', '\n').getBytes(UTF_8);
    return read(bytes, options);
  }

  private String read(byte[] bytes, Csv.Option... options) {
    Csv.Option[] all =
        Stream.concat(Stream.of(options), Stream.of(Csv.warnings(warnings::add)))
            .toArray(Csv.Option[]::new);
    return Csv.read(new TextFile("a.csv", bytes), all).columns().stream()
        .map(CsvRowsTest::told)
        .collect(Collectors.joining(" "));
  }

  /** Text in square brackets, and numbers in round ones with ? for a missing one. */
  private static String told(Column<?> column) {
    if (column instanceof DoubleColumn numbers) {
      return column.name()
          + IntStream.range(0, numbers.size())
              .mapToObj(k -> numbers.isMissing(k) ? "?" : Numbers.format(numbers.getDouble(k)))
              .collect(Collectors.joining(" ", "(", ")"));
    }
    return column.name() + column.asList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          k,x/a,1/b,2/total,3/         | k[a, b, total] x(1 2 3)  | 4 | skipLines(4)
          k,x\\/a,1\\/b,2\\/Total,3\\/ | k[a, b] x(1 2)           | 4 | keepRows()
          k;x/a;1/b;2/Total;9/         | k[a, b, Total] x(1 2 9)  | 4 | skipLines(4)
          k;x/a;1/Subtotal;1/b;2/      | k[a, Subtotal, b] x(1 1 2) | 3 | skipLines(3)
          x,y/,/1,2/                   | x(? 1) y(? 2)            | 2 | skipLines(2)
          x;y/1;2/;/3;4/               | x(1 3) y(2 4)            | 3 | keepRows()
          k,x/a,1/,/b,2/               | k[a, , b] x(1 ? 2)       | 3 | skipLines(3)
          x/1//3                       | x(1 ? 3)                 | 3 | skipLines(3)
          x/1/2//                      | x(1 2)                   | 4 | keepRows()
          k,x/a,1/b,2/,/,/             | k[a, b] x(1 2)           | 4 | keepRows()
          x//1//2//3                   | x(1 2 3)                 | 2 | keepRows()
          k,x/,-/a,1/b,2/              | k[a, b] x(1 2)           | 2 | keepRows()
          k,x/a,1/k,x/b,2/             | k[a, b] x(1 2)           | 3 | keepRows()
          k,x/a,1/# dry, hot/b,2/      | k[a, b] x(1 2)           | 3 | keepRows()
          k,x/a,1/# b,2/               | k[a, # b] x(1 2)         | 3 | skipLines(3)
          a,1.5/b,2/c,3/               | a[b, c] 1.5(2 3)         | 1 | header(
          Saved,2026/k,x,y/a,1,2/b,3,4 | k[a, b] x(1 3) y(2 4)    | 1 | headerLine
          town/Rivne, west/Sumy/       | town[Rivne, west, Sumy]  | 1 | separator(
          town/Rivne,west/Sumy,east/   | Rivne[Sumy] west[east]   | 1 | headerLine
          k,x/(1),1/(4),2/             | k[(1), (4)] x(1 2)       | 2 | numbers("k")
          k,x/a,(1)/b,(4)/             | k[a, b] x(-1 -4)         | 2 | text("x")
          k,x/2.1,1/2.10,2/            | k[2.1, 2.10] x(1 2)      | 3 | numbers("k")
          k,x/a,20/b,80%/              | k[a, b] x(20 0.8)        | 3 | text("x")
          x/1/2/soon/                  | x[1, 2, soon]            | 4 | text("x")
          """)
  void aDoubtGetsItsLineAndTheOption(String text, String table, int line, String option) {
    assertEquals(table, read(text));
    String first = warnings.get(0);
    assertTrue(
        first.startsWith("a.csv, line " + line + ": ") && first.contains("Csv." + option), first);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          '# t, per year/k,x/a,1/b,2/'            | k[a, b] x(1 2)
          '# one, two/# a, b, c/k,x/a,1/# a, b, c/' | k[a] x(1)
          Plan//k,x/---,---/a,1//b,2/,/           | k[a, b] x(1 2)
          k,2030,2035/a,1,2/                      | k[a] 2030(1) 2035(2)
          k,x/a,20%/b,0/#1,5%/                    | k[a, b, #1] x(0.2 0 0.05)
          k,x/a,"2,5"/b,"1,25"/                   | k[a, b] x(2.5 1.25)
          "k","x"/"1","2.5"/                      | k(1) x(2.5)
          k,"x/y"/a,1/                            | k[a] x y(1)
          """)
  void whatIsClearNeedsNoWarning(String text, String table) {
    assertEquals(table, read(text));
    assertEquals(List.of(), warnings);
  }

  @Test
  void theOptionsSettleEachDoubt() {
    assertEquals("k[a, b] x(1 2)", read("k,x/a,1/b,2/total,3/", Csv.skipLines(4)));
    assertEquals("k[a, b] x(1 2)", read("k,x/,kg/a,1/b,2/", Csv.skipLines(2)));
    assertEquals("k[a, , Sum] x(1 ? 1)", read("k;x/a;1/;/Sum;1/", Csv.keepRows()));
    assertEquals("x(1 2 ?)", read("x/1/2//", Csv.keepRows()));
    assertEquals("k[a, b] x(1.5 2)", read("a,1.5/b,2/", Csv.header("k", "x")));
    assertEquals("k[b] x(2)", read("Plan/u,v/b,2/", Csv.header("k", "x"), Csv.headerLine(2)));
    assertEquals("a[b] 1.5(2)", read("a,1.5/b,2/", Csv.headerLine(1)));
    assertEquals("k(-1 7) x[5%, 5]", read("k,x/(1),5%/007,5/", Csv.numbers("K"), Csv.text("x")));
    assertEquals("t[a, b]", read("t/a, b/", Csv.separator(';')));
    assertEquals("k[1] x(2)", read("k,x/\"1\",2/\"3\",4/", Csv.skipLines(3)));
    assertEquals(List.of(), warnings);
    assertThrows(IllegalArgumentException.class, () -> read("x/1/soon/", Csv.numbers("x")));
  }

  @Test
  void aWholeNumberThatLosesDigitsIsNamed() {
    read("id/9007199254740992/9007199254740993/");
    assertTrue(warnings.get(0).contains("line 3: \"9007199254740993\""), warnings.get(0));
  }

  /** The first release's {@code Csv.write} wrote these files. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          total      | row[land, water, Total] price(1.5 2 3.5)
          empty-rows | lower(? -1e-7 ? 3 ?) upper(? Infinity ? 4 ?)
          one-column | step(? 1 ? 0.25)
          many-gaps  | gap(? 1 ? 2 ? 3)
          empty-label | row[a, , b] price(1 ? 2)
          marks      | note[# a, –, b] x(1 ? 2)
          words      | from[a, from, -, # b] to[Львів, захід, to, -, =1]
          labels     | node[2.1, 2.10] 0.5(7 8) k(1 2)
          """)
  void releasedTablesOpenWhole(String name, String table) throws IOException {
    try (var in = CsvRowsTest.class.getResourceAsStream("released/" + name + ".csv")) {
      assertEquals(table, read(Objects.requireNonNull(in).readAllBytes()));
    }
  }

  @Test
  void whateverIsWrittenComesBackWhole() throws IOException {
    var random = new Random(5);
    for (int round = 0; round < Integer.getInteger("blockwise.fuzz", 3_000); round++) {
      Table table = randomTable(random);
      Path file = Csv.write(table, folder.resolve("t.csv"));
      String text = Files.readString(file);
      Table back = Csv.read(file, Csv.warnings(warnings::add));
      assertEquals(table.columnNames(), back.columnNames(), text);
      for (int c = 0; c < table.columnCount(); c++) {
        assertEquals(table.column(c).asList(), back.column(c).asList(), text);
      }
      assertEquals(List.of(), warnings, text);
    }
  }

  private static Table randomTable(Random random) {
    Table table = Table.create();
    int rows = random.nextInt(5);
    for (int width = 1 + random.nextInt(3); table.columnCount() < width; ) {
      String name = label(random);
      Column<?> column =
          random.nextBoolean()
              ? DoubleColumn.create(
                  name, random.ints(rows, 0, NUMBERS.length).mapToDouble(k -> NUMBERS[k]))
              : StringColumn.create(
                  name,
                  Stream.generate(() -> random.nextInt(5) == 0 ? name : label(random)).limit(rows));
      if (table.columnNames().stream().noneMatch(column.name()::equalsIgnoreCase)) {
        table.addColumns(column);
      }
    }
    return table;
  }

  private static String label(Random random) {
    return random
        .ints(random.nextBoolean() ? 1 : random.nextInt(4), 0, PIECES.size())
        .mapToObj(PIECES::get)
        .collect(Collectors.joining());
  }
}
