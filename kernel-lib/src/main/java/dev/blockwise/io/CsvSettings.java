package dev.blockwise.io;

import java.nio.charset.Charset;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the options of one reading have settled. The reader works out whatever is null. */
final class CsvSettings {
  @Nullable Charset codePage;
  @Nullable Character separator;
  Numeral.@Nullable Mark decimalMark;
  @Nullable Integer headerLine;

  /** Names in lower case. */
  final Set<String> textColumns = new LinkedHashSet<>();
}
