## Alanlar

username-label = Kullanıcı adı
password-label = Parola
current-password-label = Mevcut parola
new-password-label = Yeni parola
new-password-hint = En az { $least } karakter. Birbiriyle ilgisiz birkaç kelime iyi olur.
code-label = Kod
code-hint = Doğrulama uygulamanızdaki kod ya da kurtarma kodlarınızdan biri.
sign-out-others-label = Diğer cihazlarımı hesaptan çıkar

## Giriş

sign-in = Giriş yap
create-an-account = Hesap oluştur
create-account-button = Hesabı oluştur
already-signed-in-as = Bu tarayıcıda <strong><bdi>{ $username }</bdi></strong> olarak giriş yapılmış.
continue-link = Devam et
shared-computer-label = Bu ortak kullanılan bir bilgisayar
shared-computer-hint = Tarayıcı kapanınca ya da boşta kalınca çıkış yapılır.
have-an-account = Hesabınız var mı? <a href="{ $link }">Giriş yapın</a>.
one-account-for-every-strategy = Tek hesap bütün tasarımlarda geçerlidir.
new-here = Yeni misiniz? <a href="{ $link }">Hesap oluşturun</a>.
forgot-your-password = Parolanızı mı unuttunuz?
forgot-ask-the-operator = Parolanızı mı unuttunuz? Site yöneticisi sıfırlayabilir.
enter-your-code = Kodunuzu girin
signing-in-as = <strong><bdi>{ $username }</bdi></strong> olarak giriş yapıyorsunuz.
sign-in-code-hint = Doğrulama uygulamanızdaki altı rakam ya da kurtarma kodlarınızdan biri.
start-over-link = Baştan başla
lost-phone-and-codes = Hem telefonunuzu hem kodlarınızı mı kaybettiniz? Site yöneticisi yardımcı olabilir.

## Hesap sayfalarının çevresi

signed-in-as = <span class="muted">Giriş yapan:</span> <strong><bdi data-display-name>{ $name }</bdi></strong>
sign-out-button = Çıkış yap
tab-devices = Cihazlar
tab-password = Parola
tab-two-step = İki adım
tab-email = E-posta
tab-activity = Etkinlik
tab-account = Hesap

## Cihazlar

devices-title = Giriş yapmış cihazlar
devices-advice = Açık unuttuğunuz ya da tanımadığınız her cihazı hesaptan çıkarın. Tanımıyorsanız <a href="{ $link }">parolanızı da değiştirin</a>.
device-not-listed = O cihaz artık hesabınızda değil. Şu an giriş yapmış olanlar bunlar.
device-is-this-one = Bu cihaz
device-is-this-browser = Bu da aynı tarayıcı
device-is-new = Son ziyaretinizden sonra eklendi
# $time bir <time> öğesi, $place ise bir adrestir.
device-signed-in = Giriş: { $time }
device-signed-in-from = Giriş: { $time }, { $place } adresinden
device-last-active = Son etkinlik: { $time }
device-is-shared = Ortak bilgisayar: { $idle } boşta kalınca ya da girişten { $longest } sonra çıkış yapılır
device-is-locked = Bu cihaza kilitli: oturumun bir kopyası en geç { $span } sonra çalışmaz olur
device-rename = Adını değiştir<span class="sr">: { $device }</span>
device-new-name = { $device } için yeni ad
device-save-name = Kaydet<span class="sr">: { $device } cihazının adı</span>
device-sign-out = Hesaptan çıkar<span class="sr">: { $device }</span>
devices-sign-out-others = Diğer cihazları hesaptan çıkar
devices-no-others = Giriş yapmış başka cihaz yok.
devices-suggest-email = Yeni girişlerden haberdar olmak ve hesabınızı kaybederseniz kurtarmak için <a href="{ $link }">bir e-posta adresi ekleyin</a>.
confirm-it-is-you = Siz olduğunuzu doğrulayın
confirm-to-sign-out-one = <strong><bdi>{ $device }</bdi></strong> cihazını hesaptan çıkarmak için parolanızı girin.
confirm-to-sign-out-others = <strong>Diğer bütün cihazları</strong> hesaptan çıkarmak için parolanızı girin.
confirm-why = Böylece cihazlarınızdan birini bulan kişi sizi dışarı atamaz.
confirm-and-sign-out-button = Doğrula ve hesaptan çıkar

## Parola, ad ve hesabı silme

change-password = Parolayı değiştir
sign-out-others-hint = Parolanızı başkasının bildiğinden şüpheleniyorsanız işaretli bırakın.
your-username-is = Kullanıcı adınız: <strong><bdi>{ $username }</bdi></strong>
display-name-label = Görünen ad
display-name-hint = Sayfalarda bu ad görünür.
delete-account = Hesabı sil
delete-account-summary = Tüm cihazlardaki oturumları kapatır ve hesabı siler.
delete-account-warning = Bu işlem <strong><bdi>{ $username }</bdi></strong> hesabını etkinlik geçmişiyle birlikte siler ve bütün cihazlardaki oturumları bitirir. Geri alınamaz.
close-account-warning = Bu işlem tüm cihazlardaki oturumları sonlandırır ve <strong><bdi>{ $username }</bdi></strong> hesabını en fazla { $span } kapalı tutar. Bu sürede kullanıcı adını kimse alamaz ve hesap yeniden açılabilir. Süre dolunca etkinlik geçmişiyle birlikte kalıcı olarak silinir.
delete-my-account-button = Hesabımı sil

## Etkinlik

activity-advice = Son { $span }. Buradaki bir şeyi siz yapmadıysanız <a href="{ $link }">parolanızı değiştirin</a>.
activity-advice-on-notices = Bununla ilgili bir bildirim aldıysanız oradaki “Bunu ben yapmadım” bağlantısını kullanın. Bu bağlantı başka değişiklikleri de geri alır.
activity-empty = Gösterilecek bir şey yok.
activity-newest = En yeniler
activity-older = Daha eskiler
event-created = Hesap oluşturuldu
event-signed-in = Giriş yapıldı
event-wrong-password = Başarısız deneme: parola yanlış
event-signed-out = Çıkış yapıldı
event-revoked = “<bdi>{ $subject }</bdi>” cihazı hesaptan çıkarıldı
event-evicted = “<bdi>{ $subject }</bdi>”, en uzun süredir kullanılmayan cihaz olduğu için çıkarıldı: bir hesapta en fazla { $most } cihaz olabilir
event-token-reused = “<bdi>{ $subject }</bdi>” cihazı hesaptan çıkarıldı: oturumu iki ayrı yerden kullanıldı
event-password-changed = Parola değiştirildi
event-password-reset = Parola sıfırlandı
event-no-code = Yarım kalan deneme: parola doğru, kod girilmedi
event-wrong-code = Başarısız deneme: parola doğru, kod yanlış
event-recovery-code-used = Kurtarma kodu kullanıldı
event-recovery-codes-made = Yeni kurtarma kodları oluşturuldu
event-two-step-on = İki adımlı giriş açıldı
event-two-step-replaced = Doğrulama uygulaması değiştirildi
event-two-step-off = İki adımlı giriş kapatıldı
event-email-asked = <bdi>{ $subject }</bdi> adresi için onay bağlantısı istendi
event-email-changed = E-posta adresi <bdi>{ $subject }</bdi> oldu
event-email-removed = E-posta adresi kaldırıldı
event-email-put-back = E-posta adresi yeniden <bdi>{ $subject }</bdi> oldu
event-reset-asked = Parola sıfırlama bağlantısı istendi
event-undo-asked = Hesabı kurtarmak için bağlantı istendi
event-rights-cancelled = <bdi>{ $subject }</bdi> adresi artık önceki değişiklikleri geri alamıyor
event-closed = Hesap silindi
event-taken-back = Hesap “Bunu ben yapmadım” ile kurtarıldı
