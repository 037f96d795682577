/** How mail speaks of a sign-in code, and of numbers that are something else. All of it is tried on lower-case text. */
const LETTER = "[a-zà-ɏͰ-ԯ]";
const any = (list: string): string => `(?:${list.trim().split(/\s+/).join("|").replaceAll("_", " ")})`;
const word = (list: string): string => `(?<!${LETTER})${any(list)}(?!${LETTER})`;

const CODE = `(?:${word(`
  otp pin mã cod codul codi codice c[oó]digo c[oó]d k[oóô]d[a-zá]* код[а-я]{0,3} κωδικ[α-ώ]{1,3}
  msimbo ikhodi token one.time_pass(?:word|key) temporary_password verification_number einmalpasswort
  mot_de_passe_à_usage_unique contraseña_de_un_solo_uso senha_de_uso_único password_monouso hasło_jednorazowe
  одноразов[а-я]{2}_пароль eenmalig_wachtwoord şifre[a-z]{0,3} kóð[a-z]{1,4}
`)}|${any("code (?:kod|kode|kód)(?:en|n|ja|ot|ját|od)? kood(?:i|ia|isi|in)?")}(?!${LETTER})|${any(`
  コード 認証番号 ワンタイムパスワード [验驗][证證][码碼] 校验码 动态密?码 [确確][认認][码碼] 認證碼 安全[码碼] 登[录入][码碼] 代[码碼]
  一次性密[码碼] 코드 인증_?번호 일회용_비밀번호 رمز كود کد کوڈ קוד कोड ओटीपी কোড કોડ ਕੋਡ குறியீ కోడ్ ಕೋಡ್ കോഡ് รหัส კოდ կոդ ծածկագ ኮድ
`)})`;

const SIGN_IN = any(`
  v[eé]rif sign(?:ing)?.?in\\b log(?:ging)?.?(?:in|on)\\b authenti autenti one.time security two.(?:factor|step) 2fa mfa
  otp\\b passcode access\\b anmeld bestätig einmal sicherheit connexion connecter sesión acceso acesso accesso inlog
  logow weryfik kirjau doğrula giriş вход подтвер провер 認証 ログイン 验证 驗證 登录 登入 인증 로그인 تحقق אימות
`);

const KINDS_OF_CODE = any(`
  zip postal post promo promotion promotional discount coupon voucher gift gift_card offer referral invite area country
  dialling tax vat cost cost_cent(?:re|er) gl ledger budget project department commodity category unspsc hs naics sic
  colou?r sort swift bic bank branch error status reason item product part supplier vendor customer company order
  booking reservation tracking reference payment support pickup source qr bar uni gutschein rabatt aktions
  kortings kampanj alennus fehler промо штрих
`);
const KINDS_AFTER_CODE = any(`
  postal postale promo promoci promozion sconto pocztow rabat diskon pos\\b client erreur réduction descuento desconto
  reserva réservation suivi seguimiento rastre fiscale produit producto error conduct review заказа товара ошибки скидки
`);
const OTHER_CODE = `(?:(?<!${LETTER})${KINDS_OF_CODE}[ -]?|クーポン|エラー|商品|错误|优惠|할인 ?|쿠폰 ?|오류 ?)`;

const PAPERS = `
  (?<!in_)orders? po invoices? requisitions? receipt contract shipment tracking booking payment quote ticket
  bestell[a-z]* auftrag[a-z]* rechnung[a-z]* commande facture pedido factura fatura ordine fattura factuur[a-z]*
  zamówieni[a-z]* faktur[a-z]* ordre[a-z]* ordernummer tilaus[a-z]* objednávk[a-z]* sipariş[a-z]* pesanan đơn_hàng
  заказ[а-я]* сч[её]т[а-я]* замовлення
`;
const PAPER = `(?:${word(PAPERS)}|${any("注文 請求書 订单 訂單 发票 주문 فاتورة הזמנה ऑर्डर")})`;
const OTHER_THING = word(`
  ref reference case request id suite box ext unit room call phone tel telefon[a-z]* téléphone teléfono телефон fax
  copyright total amount balance zip plz (?:account|customer|member|company|serial|vat)_(?:no|number) kundennummer
`);
const IS = any(
  "is ist lautet est es é è är er on je to jest este adalah là это является هو است הוא है คือ είναι ay ialah",
);

/** A word for a code, wherever it stands. */
export const CODE_WORD = new RegExp(CODE, "g");

/** The end of the text before such a word, or the start of the text after it, when it is some other kind of code. */
export const BEFORE_OTHER_CODE = new RegExp(`${OTHER_CODE}$`);
export const AFTER_OTHER_CODE = new RegExp(`^ (?:(?:de|di|do|of) |d['’])?${KINDS_AFTER_CODE}`);

/** The end of the text before a code of such a kind: "cost code: ". */
export const OTHER_LABEL = new RegExp(`${OTHER_CODE}code(?: is)?\\W{0,3}$`);

/** Talk of signing in, or of proving who one is. */
export const OF_SIGN_IN = new RegExp(SIGN_IN);

/** Talk of orders and invoices, whose numbers look like codes. */
export const OF_BUSINESS = new RegExp(PAPER);

/** Talk of a bargain, whose code is not for signing in. */
export const OF_OFFER = /\d ?%|\b(?:checkout|discount|coupon|voucher|free (?:shipping|delivery))\b/;

/** What makes a code the reader's own, and not a supplier's or a product's. */
export const YOURS = new RegExp(`${word("your this following votre ce ihr ihren dein diesen deze je uw")}|${SIGN_IN}`);

/** Also an Indian postcode. */
export const DOUBTFUL_LABEL = /pin ?code\W*$/;

/** All that stands between the word and its code, when they are next to each other: " is ", ": (". */
export const RIGHT_AFTER_WORD = new RegExp(`^(?:-[a-z]{1,2})? ?(?:${IS}|[はが是为為는은])?[\\s:=(["'“«「【-]*$`);

/** The end of a longer way from the word to its code: " for Raindrop is ", " in your browser: ". */
export const LEADS_TO_CODE = new RegExp(`(?::| ${IS} |คือ|[は是为為는은])[\\s(["'“«「【]*$`);

/** The start of the text after a code, where a word for it follows: " is your ". */
export const CODE_IS = new RegExp(`^["'”»」】)\\]]? ?(?:(?:${IS}|as|als|comme|como|[-—]) |[是为為がは은는])`);

/** A word that has run into the digits after it. */
export const GLUED_WORD = /\b(?:is|code|otp|pin)-?(?=\d{4,10}\b)/gi;

/** A line that points to a code under it. */
export const POINTS_DOWN = new RegExp(word("below following enter type paste copy use"));

/** The end of the text before a code that is given no name: "enter ". */
export const ENTER = new RegExp(`${word("enter type use input saisissez entrez introduce digite введите")}:? $`);

/** The end of the text before a number that is something else. */
export const OTHER_NUMBER = new RegExp(
  `(?:(?:${PAPER}|${OTHER_THING})(?:[ .]{0,2}${any(`
    us at on no nr n° number numéro número nummer номер id is lautet 番号 号 編號 번호
  `)})*[ .:#\\n]{0,4}|[©#№+$€£¥₹] ?|\\b(?:usd|eur|gbp|inr|rs\\.?) ?)$`,
);

/** The same, where it only says what the code is for. */
export const PURPOSE = /\b(?:verify|confirm|complete|for) your (?:[a-z]+ )?(?:phone|request|id)(?: is)?:\s$/;

/** The start of the text after such a number: a unit, a currency or a street. */
export const AFTER_OTHER_NUMBER = new RegExp(
  `^(?: ?[%€£$円元원年년]| ${word("usd eur gbp seconds minutes hours days points")}|(?: [a-z]+){1,3} ${word(`
    street st road rd avenue ave drive lane boulevard blvd parkway
  `)}(?! [a-z]{4}))`,
);

/** Words that mail sets in capitals, just where a code might stand. */
export const PLAIN_WORD = new RegExp(
  `^${any(`
    verify login signin sign log confirm continue here below valid invalid expired ready required never only enter
    click open important warning note notice secret private confidential code password account security approve
  `)}(?:[ -]|$)`,
);

/** Common words of languages that would have had their word for a code in `CODE_WORD`. */
export const OF_KNOWN_LANGUAGE = new RegExp(
  word("the your this is for please ihr ihre die der sie votre vous est uw het su tu para seu sua il ваш ваша"),
);

/** The label of a forwarded mail's recipient. */
export const TO_LABEL = new RegExp(
  `^${any("to an à a para aan till til do komu кому kime kepada 宛先 收件人 收件者 받는_?사람 إلى אל")}$`,
);
