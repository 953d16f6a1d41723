package dev.blockwise.solve.internal;

import dev.blockwise.plot.internal.Page;
import dev.blockwise.plot.internal.Showable;
import dev.blockwise.plot.internal.TextGrid;
import dev.blockwise.solve.Step;
import java.util.List;
import tech.tablesaw.api.Table;

/** The implementation of {@link Step}. */
record ToldStep(String title, int iteration, String text, List<Table> tables)
    implements Step, Showable {
  @Override
  public double value(String column) {
    Table row = iteration == 0 ? Table.create() : tables.get(0);
    if (!row.containsColumn(column)) {
      throw new IllegalArgumentException(
          "This step has no column \"" + column + "\". It has " + row.columnNames() + ".");
    }
    return row.numberColumn(column).getDouble(0);
  }

  @Override
  public Page page() {
    Page page = new Page().heading(heading()).text(text);
    tables.forEach(page::table);
    return page;
  }

  private String heading() {
    return title + ", iteration " + iteration;
  }

  @Override
  public String toString() {
    var out = new StringBuilder(heading() + "\n" + text);
    tables.forEach(table -> out.append("\n").append(TextGrid.of(table).text()));
    return out.toString();
  }
}
