package dev.mishap.internal.mask;

import dev.mishap.internal.text.Text;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;

/** Secrets that say what they are: providers' tokens, JSON Web Tokens and private keys. */
final class Tokens {
  static final int SHORTEST = 16;

  private static final List<String> PREFIXES =
      Text.split(
          """
          AKIA ASIA ABSK AIza ya29. GOCSPX- LTAI ghp_ gho_ ghu_ ghs_ ghr_ github_pat_ glpat- gldt- \
          glrt- glptt- glcbt- gloas- glsa_ glc_ xoxb- xoxp- xoxa- xoxr- xoxs- xoxc- xoxe xapp- xwfp- \
          sk_live_ sk_test_ rk_live_ rk_test_ whsec_ sk- sk_ gsk_ xai- pplx- r8_ hf_ nvapi- SG. \
          xkeysib- key- npm_ pypi- rubygems_ dckr_pat_ dckr_oat_ shpat_ shpss_ shpca_ shppa_ \
          dop_v1_ doo_v1_ dor_v1_ dapi hvs. hvb. hvr. sq0atp- sq0csp- EAA sqp_ squ_ sqa_ sntrys_ \
          sntryu_ ATATT ATCTT ATBB NRAK- lin_api_ ntn_ secret_ PMAK- pul- tskey- dp.pt. dp.st. AKCp \
          cmVmdGtu figd_ sbp_ sb_secret_ pscale_pw_ pscale_tkn_ AGE-SECRET-KEY- HRKU- nfp_ CCIPAT_ \
          bkua_ dt0c01. pat-na1- pat-eu1- sl. ops_ fo1_ re_""",
          ' ');

  private static final Pattern PRIVATE_MEMBER = Pattern.compile("\"([kdpq]|d[pq]|qi)\\\\*\"[: ]*");
  private static final Pattern RUN = Pattern.compile(".*?[a-zA-Z\\d]{16}.*");
  private static final Pattern LONG_RUN = Pattern.compile(".*?[a-zA-Z\\d]{20}.*");

  /** A message may only name the line that it expected, so some of the key must follow. */
  private static final Pattern PRIVATE_KEY =
      Pattern.compile("[\\w ]*PRIVATE KEY[\\w ]*-----[\\s\\\\]*+[\\w+/=:\\\\-]{10}");

  /** The first two characters of each prefix. */
  private static final BitSet STARTS = new BitSet();

  static {
    for (String prefix : PREFIXES) {
      STARTS.set(prefix.charAt(0) << 7 | prefix.charAt(1));
    }
  }

  private Tokens() {}

  /** For a word of at least {@link #SHORTEST} characters. */
  static void word(Passage text, int start, int end) {
    String all = text.text();
    int stop = text.skipBack(end, ".");
    if (all.startsWith("eyJ", start)) {
      int first = text.find(".", start, stop);
      if (first >= 0 && text.find(".", first + 1, end) >= 0) {
        text.mark(start, stop);
      }
    } else if (text.ends(start, "sha256~") || (text.ends(start, "1//") && text.at(start) == '0')) {
      // OpenShift's tokens, and Google's for refreshing.
      if (Shapes.isRandom(text, start, stop)) {
        text.mark(start, stop);
      }
    } else if (STARTS.get((text.at(start) & 127) << 7 | (text.at(start + 1) & 127))) {
      for (String prefix : PREFIXES) {
        if (all.startsWith(prefix, start) && isBody(text, prefix, start + prefix.length(), stop)) {
          text.mark(start, stop);
          return;
        }
      }
    }
  }

  private static boolean isBody(Passage text, String prefix, int start, int end) {
    if (prefix.equals("AKIA") || prefix.equals("ASIA")) {
      return end - start == 16 && text.skip(start, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789") >= end;
    }
    // A short prefix starts ordinary names too.
    int seen = Math.min(end, start + Passage.LOOK);
    if (prefix.length() < 4 || List.of("key-", "secret_", "dapi", "ops_").contains(prefix)) {
      return end - start >= 20
          && !Shapes.isUuid(text, start, end)
          && !Shapes.isWritten(text, start, end)
          && text.matches(RUN, start, seen);
    }
    return end - start >= 10
        && (!Shapes.isWritten(text, start, end) || text.matches(LONG_RUN, start, seen));
  }

  /** For the member "kty" of a JSON Web Key, near which the private members have short names. */
  static void webKey(Passage text, int end) {
    int limit = Math.min(text.length(), end + 16 * Passage.LOOK);
    for (int i = Math.max(0, end - Passage.LOOK);
        i < limit && (i < end || (text.at(i) != '}' && !text.starts(i, "kty")));
        i++) {
      int value = text.at(i) == '"' ? text.after(PRIVATE_MEMBER, i) : -1;
      if (text.quoteAt(value) > 0) {
        Values.quoted(text, KeyKind.KEY, value);
      }
    }
  }

  /** For the word {@code -----BEGIN}. */
  static void pem(Passage text, int start, int end) {
    if (text.after(PRIVATE_KEY, end) >= 0) {
      text.mark(start, text.until("-----END", end));
    }
  }
}
