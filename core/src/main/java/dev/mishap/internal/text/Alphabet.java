package dev.mishap.internal.text;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What a language that Windows-1252 cannot spell is written with.
 *
 * @param letters those beyond ASCII, roughly the most frequent first; for Chinese, Japanese and
 *     Korean only some frequent ones
 * @param charsets its legacy encodings, the most usual first
 */
record Alphabet(String letters, List<String> charsets) {
  private static final String CENTRAL = "windows-1250 ISO-8859-2 IBM852";
  private static final String BALTIC = "windows-1257 ISO-8859-13 ISO-8859-4";
  private static final String CYRILLIC = "windows-1251 KOI8-U IBM866 ISO-8859-5";
  private static final String HANZI = "的不无無是在有一了未到找已请請错錯误誤失败敗用户戶订訂单單文件存法中为為个個名数數据據时時出可以能我您你再试試后後效";

  static @Nullable Alphabet of(Locale locale) {
    return switch (Languages.codes(locale.getLanguage()).get(0)) {
      case "ru" -> of("оеаинтсрвлкмдпуяыьзгбчйхжшюцщэфёъ", CYRILLIC + " x-MacCyrillic");
      case "uk" -> of("оаніивтерсклудмпязьбгчхцйюжшєїщфґ", CYRILLIC);
      case "be" -> of("аоніеырлсвкдтмуўпязцчгбьшхйэжюёф", CYRILLIC);
      case "bg" -> of("аоеинтрсвлкдпмзъягубчцйжщшхфюьѝ", CYRILLIC);
      case "mk" -> of("аоеинтрсвдклпмујзгбчшцжфњќхѓџљѕ", "windows-1251 ISO-8859-5");
      case "sr" -> of("čšаиоенžćрстјвđдукмлпзгбшчцћхжњљђфџ", "windows-1251 ISO-8859-5 " + CENTRAL);
      case "pl" -> of("łęąóżśćńź", CENTRAL);
      case "cs" -> of("áíěéřžýčšůúňťďó", CENTRAL);
      case "sk" -> of("áíčéýžšúľťňôóďäĺŕ", CENTRAL);
      case "hu" -> of("áéöőóüíúű", CENTRAL);
      case "ro" -> of("ăîţşâțș", CENTRAL);
      case "hr", "bs", "sl" -> of("čšžćđ", CENTRAL);
      case "tr" -> of("ıüşçğöİâîû", "windows-1254 IBM857");
      case "lt" -> of("ėšųįžąūčę", BALTIC);
      case "lv" -> of("āēīšūņļžķčģ", BALTIC);
      case "et" -> of("äõüöšž", BALTIC + " ISO-8859-15");
      case "vi" -> of("\u0323\u0301\u0309\u0300êôđưâơàá\u0303ăíóúéèù", "windows-1258");
      case "el" -> of("αοετινσςρπκμυληάίέόδγωήχύθφώβξζψϊϋΐΰ", "windows-1253 ISO-8859-7");
      case "he", "yi" -> of("יוהלמארתבשנעםדקחפכסגןצטזךףץ", "windows-1255 ISO-8859-8");
      case "ar" -> of("اليمونرتبةدعسفهكقأحجشطصىخإضزثذغءئظآؤ", "windows-1256 ISO-8859-6");
      case "fa", "ur" -> of("ايردنهومتبسلکكشزفگعخقجآپحطصچےہںھغضظذثئژٹڈڑء", "windows-1256");
      case "th" ->
          of("านรอกเง่มย้ลวดทัสิตะปบคีหแขพจไใชุ็ูื์โำถึผซณศญษธภฟฐฉ๊ฝฮฏฤๆฯฎ๋ฒฬฑฆฌ", "x-windows-874");
      case "ja" -> of("", "windows-31j EUC-JP");
      case "ko" -> of("다니이습없을를수는에하지가합의", "x-windows-949");
      case "zh" ->
          Languages.script(locale).equals("Hant")
              ? of(
                  HANZI,
                  locale.getCountry().equals("HK")
                      ? "x-MS950-HKSCS GB18030"
                      : "x-windows-950 GB18030")
              : of(HANZI, "GB18030 x-windows-950");
      default -> null;
    };
  }

  boolean isLatin() {
    return !letters.isEmpty() && letters.charAt(0) < 0x370;
  }

  private static Alphabet of(String letters, String charsets) {
    return new Alphabet(letters, Text.split(charsets, ' '));
  }
}
