import { alphabet, eastAsian, latin, type CodeOf, type WordCost } from "./writing-systems.js";

export interface CodePage {
  /** The name for `--encoding`, in any case. */
  readonly name: string;
  /** How much rarer its files are than Western ones, in nats. */
  readonly rarity: number;
  readonly languages: readonly WordCost[];
}

export const WESTERN = "Windows-1252";

/** Makes a language with few files of its own cost more. */
function rare(costOf: WordCost): WordCost {
  return (word) => costOf(word) + 1.5;
}

/** Makes a word with a Slavic ending cost more, since Maďarsko and Maïarsko are the same bytes. */
function notSlavic(costOf: WordCost): WordCost {
  return (word) => costOf(word) + (/..([sc]k[oáý]|ov([áý]|i?ce)?)$/i.test(word) ? 3 : 0);
}

// Most patterns of what a language does not write are there to catch another code page's letter at the same byte.
const WESTERN_LANGUAGES = [
  latin("üäößé"),
  latin(
    "éèàçêôîâëûùïœ",
    /è(?!([b-df-hj-np-tv-z][rlhn]?|[gq]u)e|s$)|(?<![a-zé])è(?![srv])|ê(?![cmnptvlq])|iê|à.|(?<!o)ù|(?<![aoeu])ï|ç(?![aou])|(?<![aeou])ë/g,
  ),
  latin("óíáéñúü", /ñ(?![aeiouáéíóú])|(?<![aeiouáéíóú])ñ/g),
  latin("ãçáéêíóõúâôà", /õ(?!e)|ã(?![oes]|$)|ç(?![aouãõáóúâô])|ê(?![a-z]|$)|iê(?![ns]|$)|à[^s]/g),
  latin("àèéòùì", /[àèòùì].|[eu]ò/g),
  latin("óàéèíçòúï", /[èòï](?![b-df-hj-np-tv-z]|$)|^è.|[aeio]è|[èò]k|eò$|uò|[àèò].*[éíóú]|[éíóú].*[àèò]/g),
  latin("äöåéšž"),
  latin("øåæé", /^ø(i|e[^r])|^([pbkt]|st)ø[ei]|[aioy]ø|[aeiouy]æ|ø[aií]|æ[aiou]|iæ/g),
  latin("ëéïèö", /è(?![b-df-hj-np-tv-z]e)|^è|(?<![aeiou])[ëï]/g),
  rare(latin("áíðóöúæéþý", /^ð|(?<=.)þ|þ(?![aeiouyáéíóúýæöjrv])|ý(?![a-zð])|^ý|ý.*ý|[aeiou]ý/g)),
].map(notSlavic);
const CENTRAL_LANGUAGES = [
  latin("łóęąśżńćź", /^[ęąń]|ń[aeiouy]|[ćśź][aeiouy]/g),
  latin("íáéěýčřžšůúňťďó", /(?<![bdfmnptv])ě|^[ůý]|ř[bcdfgjlrsvz]/g),
  latin("áíéčýžšúľťňôäóď"),
  latin("éáöóőüíúű"),
  latin("čšćžđ"),
  latin("ăşţîâ", /^ţ|ţ(?![aăâeiu]|$)/g),
];
const CYRILLIC_UNLIKE =
  /(?<![а-яёіїє])[ьъы]|[аеиоуыэюяьъй][ьъы]|[бвгджзклмнпрстфхцчшщ]й|[бвгджзклмнпрстфхцчшщ]{4}|[аеиоуыэюя]{3}|[жшчщ][ыяю]|^[^аеиоуыэюяёіїє]+ь$/g;
const CYRILLIC_LANGUAGES = [
  alphabet("оаеинтрслвкмдпуяыгбзьчйхжцшфюэщёъ", CYRILLIC_UNLIKE),
  alphabet("оаніивртескулдмпязьгбчхцйжюшїєфщґ", CYRILLIC_UNLIKE),
  alphabet("аиоенрстјвкудмлпгзбчцшъжхњћфљђџ", CYRILLIC_UNLIKE),
];
const GREEK = alphabet(
  "αοιετνρσκηπμςλυίάέόγδήωχύθφώβξζψϊ",
  /ς\p{L}(?<!ς)|[άέήίόύώ].*[άέήίόύώ]|[βγδζθκλμνξπρσςτφχψ]{4}/gu,
);
const HEBREW = alphabet("יוהלארמבתנשעדקםסחפכןגטצזךףץ", /[םןךףץ]\p{L}|\p{L}[מנכצ]$/gu);
const ARABIC = alphabet("اليمونرتبةدسعهكفقحجأشصطخزإىضغذثئءظآؤپگکچ", /[ةى]\p{L}|^[ةىئؤ]/gu);
const THAI = alphabet(
  "านรกอเมงย่ลวัิีท้ดสตบคะปหแพจชขุ์ไืูโ็ใำถซศึผธณษญภฟฐฮฉฝ๊",
  /(?<![ก-ฮ])[\u0e34-\u0e39\u0e47]|(?<![ก-ฮ])\u0e31|^[\u0e48-\u0e4cะาำ]|[เ-ไ](?![ก-ฮ])|^[ก-ฮ]+$|[าะำ][าะำ]/g,
);

const SHARED_HAN =
  "日期中大小上下高低最新金股票名代量成交收行工商海山川北南西京平安生人民一三本合公司市天地水力化通信光科技能源集基建石油保的年月分台方港江河州城品物家子文明美利德自汽用价格交易";
const SIMPLIFIED = `${SHARED_HAN}开盘银国证券电业发时间码称额涨跌幅数东华药车万险贵茅酒钢铁农招浦兴团达联宝创网深圳广苏产资控份实术机线站指沪粮液宁亚迪`;
const TRADITIONAL = `${SHARED_HAN}開盤銀國證券電業發時間碼稱額漲跌幅數東華藥車萬險鋼鐵興團達聯寶創網產資控份實機線站指價號臺灣積鴻塑富邦泰元統榮長亞`;
const JAPANESE = `${SHARED_HAN}始値終出来銘柄付時刻東電気業産銀動車井菱住友野田村製薬鉄道駅株式会社証券機重立任堂阪古屋武事伊藤`;
const KOREAN =
  "가간강개거건경계고공관광구국권그금기나날남네노니다대데도동드디라래량러레로론루류르리마매명모목무문물미바방보부분비사산삼상생서선설성세셀소수스시식신아안양어업에엔역연영오온용우울원위유은이인일자장재저전정제조종주중증지진짜차천철체카코크타태터텔토통트티파포프피하학한해행현호홀화환닉딩버젠품약";

/** Lists the code pages that are detected. Any other must be named. */
export function codePages(codeOf: CodeOf): CodePage[] {
  const script = (codePage: string, first: number, last: number, usualCost: number, commonest: string): WordCost[] => [
    eastAsian({ codePage, first, last, usualCost, commonest, hasKana: codePage === "shift_jis" }, codeOf),
  ];
  const japanese = script("shift_jis", 0x889f, 0x9872, 8.8, JAPANESE);
  return [
    { name: WESTERN, rarity: 0, languages: WESTERN_LANGUAGES },
    { name: "GBK", rarity: 2, languages: script("gbk", 0xb0a1, 0xd7f9, 8.6, SIMPLIFIED) },
    { name: "Windows-1251", rarity: 2, languages: CYRILLIC_LANGUAGES },
    { name: "Shift_JIS", rarity: 2.5, languages: japanese },
    { name: "EUC-KR", rarity: 2.5, languages: script("euc-kr", 0xb0a1, 0xc8fe, 8.8, KOREAN) },
    { name: "Big5", rarity: 3, languages: script("big5", 0xa440, 0xc67e, 9, TRADITIONAL) },
    { name: "Windows-1250", rarity: 3, languages: CENTRAL_LANGUAGES },
    { name: "Windows-1254", rarity: 3, languages: [latin("ıüşİçğöâî", /^ğ/g)] },
    { name: "Windows-1253", rarity: 4, languages: [GREEK] },
    { name: "Windows-1255", rarity: 4, languages: [HEBREW] },
    { name: "Windows-1256", rarity: 4, languages: [ARABIC] },
    { name: "Windows-874", rarity: 5, languages: [THAI] },
    { name: "Windows-1257", rarity: 5, languages: [latin("ėšųįžąūčę"), latin("āēīšūņļžķģč"), latin("äõüöšž")] },
    { name: "EUC-JP", rarity: 6, languages: japanese },
    { name: "ISO-8859-2", rarity: 6, languages: CENTRAL_LANGUAGES },
    { name: "KOI8-R", rarity: 6, languages: CYRILLIC_LANGUAGES },
    { name: "CP866", rarity: 6, languages: CYRILLIC_LANGUAGES },
    { name: "CP850", rarity: 7, languages: WESTERN_LANGUAGES },
    { name: "Macintosh", rarity: 7, languages: WESTERN_LANGUAGES },
  ];
}
