package dev.blockwise.plot.internal;

import java.util.ArrayList;
import java.util.List;
import org.knowm.xchart.internal.chartpart.Chart;
import tech.tablesaw.api.Table;

/** The parts of one display, top to bottom. Every string but {@link Maths} is plain text. */
public final class Page {
  /** How a banner is coloured. */
  public enum Tone {
    GOOD,
    NEUTRAL,
    WARNING,
    BAD
  }

  /** One part of a page. */
  public sealed interface Part {}

  /** A short bold line. */
  public record Heading(String text) implements Part {}

  /** A paragraph. */
  public record Text(String text) implements Part {}

  /** A coloured box with a bold lead, for verdicts. */
  public record Banner(Tone tone, String lead, String text) implements Part {}

  /** Display maths: LaTeX without delimiters, in which users' text is already escaped. */
  public record Maths(String latex) implements Part {}

  /** A table. */
  public record Grid(Table table) implements Part {}

  /** A chart or a diagram. */
  public record Picture(Chart<?, ?> chart) implements Part {}

  private final List<Part> parts = new ArrayList<>();

  public Page heading(String text) {
    return add(new Heading(text));
  }

  public Page text(String text) {
    return add(new Text(text));
  }

  public Page banner(Tone tone, String lead, String text) {
    return add(new Banner(tone, lead, text));
  }

  public Page maths(String latex) {
    return add(new Maths(latex));
  }

  public Page table(Table table) {
    return add(new Grid(table));
  }

  public Page picture(Chart<?, ?> chart) {
    return add(new Picture(chart));
  }

  public List<Part> parts() {
    return List.copyOf(parts);
  }

  private Page add(Part part) {
    parts.add(part);
    return this;
  }
}
