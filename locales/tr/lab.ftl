## Lab’ın ilk sayfası

lab-title = Lab
lab-heading = Lab: yedi tasarım aynı dertle karşı karşıya
lab-new-to-this = Konuya yeni misiniz? <a href="/tour">Tur</a> beş dakika sürer. Ya da <a href="/stacks">framework’ünüzün hangi tasarımı kullandığına</a> bakın.
lab-point = Her tasarım bir şeyden vazgeçer. Okuma yapmayan tasarımlar kesintiden etkilenmez, ama verdikleri erişim iptal edilemez. Başka bir servisin tek başına kontrol ettiği bir token ise uygulama ne yaparsa yapsın orada iptal edilemez.
lab-the-designs = Tasarımlar
lab-guided-stories = Rehberli hikâyeler
lab-start-your-own = Ya da kendi denemenizi başlatın
lab-nothing-is-real = Bir hesap ve dört tarayıcı. Buradaki hiçbir şey gerçek bir hesaba dokunmaz.

## Karne

score-caption = Karne
score-question = Soru
score-group-signing-out = Erişimi iptal etmek
score-group-credential = Tarayıcının tuttuğu şey
score-group-database = Veritabanına bağımlılık
score-group-other-services = Başka servisler
score-when-sign-out-works = Çıkış ne zaman etkili olur
score-when-password-works = Yeni parola hırsızı ne zaman dışarı atar
score-which-devices = Hesap sahibi hangi cihazları dışarı atabilir
score-bystanders = Parola değişince boş yere dışarı atılan cihaz sayısı
score-when-name-arrives = Değişen ad diğer cihazlara ne zaman ulaşır
score-bytes = Her istekle gönderilen bayt
score-reads = 100 istekteki veritabanı okuması
score-can-service-verify = Veritabanı olmayan bir servis kimlik bilgisini doğrulayabilir mi?
score-when-service-hears = Çıkış, tek başına doğrulayan bir servise ne zaman ulaşır
score-when-service-token-ends = Çıkış, kendi token’ını alan bir servise ne zaman ulaşır
score-during-outage = Veritabanı çökmüşken cihaz ne kadar çalışır
score-what-is-readable = Kimlik bilgisinin içinde ne okunabilir
cell-at-once = anında
cell-after = { $span } sonra
cell-not-within-run = deneme boyunca olmadı
cell-one-or-all = birini ya da hepsini
cell-only-all = yalnızca hepsini
cell-none = hiçbirini
cell-yes = evet
cell-no = hayır
cell-cannot-verify = kontrol edemez
cell-not-built = burada yok
cell-not-at-all = hiç
cell-whole-run = deneme boyunca
cell-names = adlar
cell-only-ids = yalnızca ID’ler
cell-nothing = hiçbir şey
# Bu üçü, ekran okuyucu için hücrenin ardından gelir.
cell-under = ({ $design })
cell-weakness-under = ({ $design }, bir zayıflık)
cell-cost-under = ({ $design }, bir maliyet)
key-label = Açıklama
key-weakness = Bir zayıflık
key-cost = Her istekte bir maliyet
key-each-result-links = Her sonuç, alındığı denemeye bağlantı verir.
key-about-service-tokens = Her tasarım başka servisler için token verebilir. Bu uygulama bunu yalnızca çerez oturumunda ve cihaza bağlı JWT’de yapar.

## Dört tarayıcı: cümle içinde ve cümle başında

who-home = ev
    .capital = Ev
who-phone = telefon
    .capital = Telefon
who-cafe = kafe
    .capital = Kafe
who-thief = hırsız
    .capital = Hırsız

## Adımlar

step-sign-in = { $by } giriş yapar
step-sign-out = { $by } çıkış yapar
step-revoke = { $by }, { $other } tarayıcısını hesaptan çıkarır
step-password = { $by } parolayı değiştirir ve diğerlerini hesaptan çıkarır
step-password-keep = { $by } parolayı değiştirir ve diğerlerini içeride bırakır
step-rename = { $by } görünen adı değiştirir
step-copy = { $by }, { $other } tarayıcısının çerezlerini kopyalar
step-bind = { $by } bir anahtar kaydeder
step-two-step = { $by } iki adımlı girişi açar
step-reset = { $by } en eski bildirimdeki “Bunu ben yapmadım” bağlantısını kullanır
step-wait = Aradan { $span } geçer
step-outage = Veritabanı çöker
step-recover = Veritabanı geri gelir

## Bir adım neden reddedildi

refused-signed-out = O tarayıcı giriş yapmış değil.
refused-no-password = Bunun için parola gerekir, ama o tarayıcı parolayı bilmiyor.
refused-no-code = Parola doğru, ama o tarayıcının girebileceği bir kod yok.
refused-database-down = Veritabanına erişilemiyor.
refused-not-listed = O cihaz listede yok.
refused-has-a-key = Cihazın zaten bir anahtarı var.
refused-offer-over = Girişte yapılan teklif artık geçerli değil.
refused-no-offer = Ona anahtar teklif edilmedi. Bunun için kendi girişi ve cihaz satırını okuyan bir tasarım gerekir.
refused-down-already = Veritabanı zaten çökmüş durumda.
refused-not-down = Veritabanı zaten çalışıyor.
refused-on-already = Zaten açık.
refused-no-notice = Bağlantısı hâlâ çalışan bir bildirim yok.
refused-too-often = Çok fazla deneme yapıldığı için sunucu beklemesini söylüyor.
refused-nothing-to-copy = Başka bir tarayıcıda kopyalanabilecek bir oturum yok.

## Zaman çizelgesi

standing-in = içeride
standing-out = dışarıda
standing-wrongful = izinsiz içeride
standing-needless = atıldı
standing-stale = eski ad
standing-unavailable = bekliyor
timeline-title = Zaman çizelgesi
timeline-description = Her adımdan sonra kim içeride
timeline-step = Adım
timeline-clock = Geçen süre: { $span }
timeline-refused = reddedildi
timeline-really-sent = { $design }: gerçekte ne gönderildi
timeline-step-was-refused = Adım reddedildi.
timeline-redirect-to = hedef: <code>{ $location }</code>
timeline-no-credential = kimlik bilgisi yok
timeline-credential = { $credential }, { $bytes } bayt
timeline-select-a-cell = İsteklerini görmek için bir hücre seçin.
count-of-reads = { $reads } okuma

## Bir deneme

run-your-own = Kendi denemeniz
run-add-a-design = Tasarım ekleyin:
run-all-seven = Yedisi birden
run-what-to-notice = Dikkat edilecek nokta.
run-next-story = Sonraki hikâye
run-now-decide = Şimdi karar verin
run-undo = Son adımı geri al
run-start-again = Baştan başla
run-as-json = Bu denemenin JSON hâli
run-what-next = Şimdi ne olsun?
run-is-full = Bir denemede en fazla { $most } adım olur. Birini geri alın ya da baştan başlayın.
run-in-words = Denemenin özeti
move-sign-in = Giriş yap
move-sign-out = Çıkış yap
move-revoke = Hesaptan çıkar: { $other }
move-password = Parolayı değiştir
move-password-keep = Parolayı değiştir, diğerleri kalsın
move-rename = Adı değiştir
move-bind = Anahtar kaydet
move-two-step = İki adımlı girişi aç
move-reset = “Bunu ben yapmadım” de
move-copy = Çerezleri kopyala: { $other }
moves-wait = Bekle
moves-database = Veritabanı
move-outage = Çöksün
move-recover = Geri gelsin
finding-none = Kimse yetkisi olmadan içeride kalmadı ya da dışarı atılmadı.
finding-wrongful =
    { $end ->
        [never] { $who } denemenin sonuna kadar yetkisi olmadan içerideydi.
        [expiry] { $who }, token’ının süresi dolana kadar { $span } boyunca yetkisi olmadan içerideydi.
        [step] { $who } sonraki bir adıma kadar yetkisi olmadan içerideydi.
        [exact] { $who } { $span } boyunca yetkisi olmadan içerideydi.
        [early] { $who } başta yetkisi olmadan içerideydi, { $until } sonra artık değildi.
       *[between] { $who } { $span } sonra hâlâ yetkisi olmadan içerideydi, { $until } sonra artık değildi.
    }
finding-stale =
    { $end ->
        [never] { $who } denemenin sonuna kadar eski adı gösterdi.
        [expiry] { $who }, token’ının süresi dolana kadar { $span } boyunca eski adı gösterdi.
        [step] { $who } sonraki bir adıma kadar eski adı gösterdi.
        [exact] { $who } { $span } boyunca eski adı gösterdi.
        [early] { $who } başta eski adı gösterdi, { $until } sonra artık göstermiyordu.
       *[between] { $who } { $span } sonra hâlâ eski adı gösteriyordu, { $until } sonra artık göstermiyordu.
    }
finding-unavailable = { $who }, veritabanı çökmüşken geri çevrildi.
finding-needless = { $who } boş yere dışarı atıldı.

## Bazı hikâyelerin ekledikleri

forgery-heading = Token ve içinde herkesin okuyabildikleri
forgery-set-name = <code>name</code> değeri şu olsun
forgery-send-button = Token’ı gönder
forgery-sent-edited =
    { $status ->
        [200] Değiştirilen token, eski imzasıyla <code>/stateless/verify</code> adresine gönderildi ve <strong>kabul edildi ({ $status })</strong>.
       *[other] Değiştirilen token, eski imzasıyla <code>/stateless/verify</code> adresine gönderildi ve <strong>reddedildi ({ $status })</strong>.
    }
forgery-sent-unedited =
    { $status ->
        [200] Token değiştirilmeden, kendi imzasıyla <code>/stateless/verify</code> adresine gönderildi ve <strong>kabul edildi ({ $status })</strong>.
       *[other] Token değiştirilmeden, kendi imzasıyla <code>/stateless/verify</code> adresine gönderildi ve <strong>reddedildi ({ $status })</strong>.
    }
service-shown-token = İkinci servise bir servis token’ı gösteriliyor
service-about-tokens = Tarayıcı her adımdan sonra bu uygulamadan o servis için bir JWT ister ve aldığı sonuncuyu saklar. Her biri { $span } geçerlidir.
service-shown-credential = İkinci servise girişin kendi kimlik bilgisi gösteriliyor
service-accepted = kabul edildi
service-still-accepted = hâlâ kabul ediliyor
service-at-the-app = Uygulamanın kendisinde
tradeoff-lifetime-label = <strong>Erişim token’ının ömrü</strong> <span class="muted">(1m ile 24h arası; m: dakika, h: saat)</span>
tradeoff-run-button = Çalıştır
tradeoff-caption = Token ömrüne göre açıkta kalma süresi ve veritabanı yükü
tradeoff-lifetime = Ömür
tradeoff-stays-in = Hesaptan çıkarılan cihazın içeride kalma süresi
tradeoff-reads = 100 istekteki okuma
tradeoff-method = 100 istek, 25 dakika boyunca dakikada bir sayfa açan dört tarayıcıdan gelir. Bir yenileme, bir okuma ve bir yazma demektir. Oturum ise 100 okuma yapar.

## Lab adresindeki yanlışlar

lab-unknown-step = Bilinmeyen adım “{ $step }”. Adımlar şunlar: { $forms } ve recover.
lab-unknown-browser-in-step = Bilinmeyen adım “{ $step }”. Tarayıcılar şunlar: home, phone, cafe ve thief.
lab-unknown-wait = Bilinmeyen adım “{ $step }”. En fazla on yıl olacak şekilde tam saniye yazın, örneğin 90s, 15m ya da 30d (s: saniye, m: dakika, d: gün).
lab-too-many-steps = Bir denemede en fazla { $most } adım olur. Bunda { $count } adım var. Fazla gelen ilk adım: “{ $step }”.
lab-unfit-lifetime = “{ $lifetime }” ömür olarak kullanılamaz. 1m ile 24h arasında bir değer yazın, örneğin 5m (m: dakika, h: saat).
lab-unknown-design = Bilinmeyen tasarım: { $why }.
lab-unknown-browser = Bilinmeyen tarayıcı: { $why }.
lab-unknown-story = Bilinmeyen hikâye: “{ $story }”.
