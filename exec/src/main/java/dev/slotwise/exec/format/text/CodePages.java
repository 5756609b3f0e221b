package dev.slotwise.exec.format.text;

import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * Guesses the code page of text that is not Unicode, from how much its letters look like words in
 * each. No such guess is certain, so it comes with a warning that shows a word.
 */
final class CodePages {
  private static final int MOST_BYTES = 16 << 10;
  private static final String SIGNS = "€£¥§°±²³µ·©®™«»‘’“”„–—…•¼½¾×¿¡ºª№\u00A0";
  private static final String INSIDE_WORDS = "’–—·\u00A0";
  private static final String WESTERN = "éèêàâçôîûùëïäöüßáíóúñãõåæøœì";

  /** Korean has the bytes of the commonest Chinese, so only its usual syllables tell them apart. */
  private static final String SYLLABLES =
      "이다의는에을하가고지한로기서사은도를대리자시인어수아일나부정으있구전해들적상라제주성게보장원동국그여과스소화경"
          + "만신마우조문공연김박최영민진현호명산천남북강울번름날짜금액회업품학교년월용계관무미비세식안오위유재중트";

  /** A code page, with its usual letters or, if it has two bytes to a letter, their first bytes. */
  private record Page(String name, String letters, int firstLead, int lastLead) {
    Page(String name, String letters) {
      this(name, letters, 0, 0);
    }
  }

  /** The earlier wins a tie. */
  private static final List<Page> PAGES =
      List.of(
          new Page("windows-1252", WESTERN),
          new Page("windows-1250", "áéíóúýčďěňřšťůžąćęłńśźżőűöüäăâîş"),
          new Page("windows-1251", "оеаинтсрвлкмдпуяыьгзбчйі"),
          new Page("windows-1254", "çğıöşüİ"),
          new Page("windows-1253", "αοιετσνηυρπκμλςάέίόή"),
          new Page("x-MacRoman", WESTERN),
          new Page("IBM850", WESTERN),
          new Page("x-windows-949", "", 0xB0, 0xC8),
          new Page("GB18030", "", 0xB0, 0xD7),
          new Page("windows-31j", "", 0x82, 0x98),
          new Page("Big5", "", 0xA4, 0xC6));

  private CodePages() {}

  static Charset guess(byte[] sample, TextFile file, Warnings warnings) {
    byte[] words = foreignWords(sample);
    Charset best = StandardCharsets.ISO_8859_1;
    double bestScore = Double.NEGATIVE_INFINITY;
    for (Page page : PAGES) {
      if (Charset.isSupported(page.name())) {
        Charset charset = Charset.forName(page.name());
        double score = score(" " + new String(words, charset) + " ", page, charset);
        if (score > bestScore) {
          best = charset;
          bestScore = score;
        }
      }
    }
    String word = new String(words, best).lines().findFirst().orElse("");
    warnings.aboutFile(
        file,
        "encoding " + best,
        "the text is not UTF-8 and was read as %s, which gives '%s'. If that is wrong, set encoding"
            .formatted(best, Texts.shortened(word)));
    return best;
  }

  /** The words with a byte beyond ASCII, one to a line. No second byte of a letter is below '0'. */
  private static byte[] foreignWords(byte[] sample) {
    ByteArrayOutputStream words = new ByteArrayOutputStream();
    boolean foreign = false;
    for (int start = 0, at = 0; at <= sample.length && words.size() < MOST_BYTES; at++) {
      if (at < sample.length && (sample[at] < 0 || (sample[at] >= '0' && sample[at] != ';'))) {
        foreign |= sample[at] < 0;
        continue;
      }
      if (foreign) {
        words.write(sample, start, Math.min(MOST_BYTES, at - start));
        words.write('\n');
      }
      start = at + 1;
      foreign = false;
    }
    return words.toByteArray();
  }

  /** About 1 for each byte beyond ASCII that is just as expected. */
  private static double score(String text, Page page, Charset charset) {
    double score = 0;
    for (int i = 1; i < text.length() - 1; i++) {
      char before = text.charAt(i - 1);
      char c = text.charAt(i);
      char after = text.charAt(i + 1);
      if (c == '\uFFFD' || (c >= 0x80 && Character.isISOControl(c))) {
        score -= 5;
      } else if (c >= 0x80) {
        score +=
            page.letters().isEmpty()
                ? wide(c, isAsciiLetter(before) || isAsciiLetter(after), page, charset)
                : narrow(before, c, after, page);
      }
    }
    return score;
  }

  private static double wide(char c, boolean amongAscii, Page page, Charset charset) {
    byte[] bytes = String.valueOf(c).getBytes(charset);
    int lead = bytes[0] & 0xFF;
    boolean usual = bytes.length == 2 && lead >= page.firstLead() && lead <= page.lastLead();
    // These two were extended with rare letters whose second byte is low.
    boolean extension = page.firstLead() == 0xB0 && (bytes[bytes.length - 1] & 0xFF) < 0xA1;
    if (!usual || extension) {
      return Character.isLetter(c) ? -0.5 : 0;
    }
    boolean hangul = Character.UnicodeScript.of(c) == Character.UnicodeScript.HANGUL;
    return amongAscii ? -1 : !hangul ? 2 : SYLLABLES.indexOf(c) >= 0 ? 2.6 : 1.7;
  }

  private static double narrow(char before, char c, char after, Page page) {
    if (!Character.isLetter(c) || SIGNS.indexOf(c) >= 0) {
      boolean inWord = Character.isLetter(before) && Character.isLetter(after);
      return SIGNS.indexOf(c) < 0 || (inWord && INSIDE_WORDS.indexOf(c) < 0) ? -2 : 0.8;
    }
    if (Character.isLowerCase(before) && Character.isUpperCase(c)) {
      return -2;
    }
    boolean amongAscii = isAsciiLetter(before) || isAsciiLetter(after);
    boolean amongOthers =
        (before >= 0x80 && Character.isLetter(before))
            || (after >= 0x80 && Character.isLetter(after));
    boolean usual =
        page.letters().indexOf(Character.toLowerCase(c)) >= 0 || page.letters().indexOf(c) >= 0;
    double worth = (usual ? 1 : 0.4) - (Character.isUpperCase(c) ? 0.1 : 0);
    if (Character.UnicodeScript.of(c) == Character.UnicodeScript.LATIN) {
      return amongAscii ? worth : amongOthers ? -0.5 : worth / 2;
    }
    return amongAscii ? -1 : amongOthers ? worth : 0;
  }

  private static boolean isAsciiLetter(char c) {
    return c < 0x80 && Character.isLetter(c);
  }
}
