package dev.blockwise.io.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Tells Windows code pages apart. A file does not name its page, but in a wrong one its words mix
 * alphabets, or have capitals and signs in the middle. Statistical detectors need more text than
 * the few names in a table, and always answer; this test can say that it does not know.
 */
final class CodePages {
  /** A code page, and for each language written in it a pattern of one word in lower case. */
  private record Page(Charset charset, Pattern word) {
    Page(String name, String word) {
      this(Charset.forName(name), Pattern.compile(word));
    }

    String read(String raw) {
      return new String(raw.getBytes(ISO_8859_1), charset);
    }

    boolean spells(String raw) {
      String text = read(raw);
      return !STRAY_SIGN.matcher(text).find()
          && WORD.matcher(text).results().map(MatchResult::group).allMatch(this::isWord);
    }

    private boolean isWord(String text) {
      return text.chars().allMatch(c -> c < 128)
          || (CASED.matcher(text).matches()
              && word.matcher(text.replace('İ', 'i').toLowerCase(Locale.ROOT)).matches());
    }
  }

  private static final Pattern WORD = Pattern.compile("[\\p{L}&&[^µºª]]+");
  private static final Pattern CASED = Pattern.compile("[\\p{Lu}ß]+|[A-Za-z]*\\p{Lu}?\\p{Ll}*");
  private static final Pattern STRAY_SIGN =
      Pattern.compile(
          "[^\\p{ASCII}\\p{L}\u00a0€£¥°±²³·×–—‘’“”„«»…§©®™№½¼¾‰¿¡•]|\\p{L}[£¥±²³½¼¾©®¿¡]\\p{L}");
  private static final Pattern RAW_WORD = Pattern.compile("[A-Za-z\\x80-\\xff]{1,60}");
  private static final int MOST_WORDS = 2_000;
  private static final String GERMAN = "äöüßé";
  private static final List<Page> PAGES =
      List.of(
          new Page(
              "windows-1252",
              latin(GERMAN, "àâæçéèêëîïôœùûü", "áéíñóúü", "áàâãçéêíóôõú", "àèéìíòóù", "åäæéöøšž")
                  + "|"
                  + latin("áæðéíóöúýþ")
                  + "|[àèéå]"),
          new Page(
              "windows-1250",
              latin(GERMAN, "ąćęłńóśźż", "áäčďéěíľňóôřšťúůýž", "áéíóöőúüű", "ăâîşţ", "čćđšž")),
          new Page("windows-1251", "(?![ьъ])[а-яёіїєґў]+"),
          new Page("windows-1253", "[α-ρσ-ω]*[άέήίόύώ]?[α-ρσ-ωϊϋ]*ς?"),
          new Page("windows-1254", latin("âçğıîöşûü")),
          new Page("windows-1257", latin("ąčęėįšųūž", "āčēģīķļņšūž", "äõöüšž")));

  private CodePages() {}

  /** Words with a plain letter, and otherwise the letters of one of these languages. */
  private static String latin(String... languages) {
    return "(?=.*[a-z])(?:[a-z" + String.join("]+|[a-z", languages) + "]+)";
  }

  /** The most widespread page that spells words, or else one that takes every byte. */
  static Charset likeliest(byte[] bytes) {
    List<Page> pages = readings(List.copyOf(words(bytes).keySet()));
    Charset first = pages.isEmpty() ? ISO_8859_1 : pages.get(0).charset();
    return new String(bytes, first).contains("\ufffd") ? ISO_8859_1 : first;
  }

  /** The page that spells words, if all that do so agree on the text. */
  static Charset only(byte[] bytes, String name, String remedy) {
    Map<String, Integer> places = words(bytes);
    List<String> words = List.copyOf(places.keySet());
    List<Page> pages = readings(words);
    if (pages.size() == 1) {
      return pages.get(0).charset();
    }
    List<Page> shown = pages.isEmpty() ? PAGES.subList(0, 3) : pages;
    String doubtful =
        words.stream()
            .filter(word -> !shown.get(0).read(word).equals(shown.get(1).read(word)))
            .findFirst()
            .orElse(words.get(0));
    long line =
        new String(bytes, 0, places.getOrDefault(doubtful, 0) + 1, ISO_8859_1).lines().count();
    throw new IllegalArgumentException(
        "%s, line %s: the file is not UTF-8, and its encoding is ambiguous. It may say %s. %s"
            .formatted(
                name,
                line,
                shown.stream()
                    .map(page -> "\"" + page.read(doubtful) + "\" (" + page.charset() + ")")
                    .collect(Collectors.joining(" or ")),
                remedy));
  }

  /** One page for each different way to read all the words. */
  private static List<Page> readings(List<String> words) {
    Map<List<String>, Page> pages = new LinkedHashMap<>();
    for (Page page : PAGES) {
      if (words.stream().allMatch(page::spells)) {
        pages.putIfAbsent(words.stream().map(page::read).toList(), page);
      }
    }
    return new ArrayList<>(pages.values());
  }

  /** The words that are not ASCII, a character a byte, and where each first stands. */
  private static Map<String, Integer> words(byte[] bytes) {
    Map<String, Integer> words = new LinkedHashMap<>();
    var matcher = RAW_WORD.matcher(new String(bytes, ISO_8859_1));
    while (words.size() < MOST_WORDS && matcher.find()) {
      if (matcher.group().chars().anyMatch(c -> c >= 128)) {
        words.putIfAbsent(matcher.group(), matcher.start());
      }
    }
    return words;
  }
}
