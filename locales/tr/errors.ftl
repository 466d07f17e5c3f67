## Hata sayfaları

error-status = Hata { $status }
error-go-to-start = Ana sayfaya git
error-forbidden = Bu istek başka bir siteden gönderildi, bu yüzden hiçbir şey değişmedi. { $origin } adresini açıp yeniden deneyin.
    .title = İzin yok
error-not-found = Bu adreste bir şey yok.
    .title = Bulunamadı
error-not-a-page = Bu adres bu şekilde kullanılamaz. Geri dönüp sayfanın kendi bağlantılarını ve düğmelerini kullanın.
    .title = Bu bir sayfa değil
error-too-slow = İsteğin ulaşması çok uzun sürdü, bu yüzden hiçbir şey değişmedi. Yeniden deneyin.
    .title = Çok yavaş
error-too-large = Bir istek en fazla { $kibibytes } KiB olabilir, bu yüzden hiçbir şey değişmedi.
    .title = Çok büyük
error-unavailable = Sunucu şu an yanıt veremiyor. Oturumunuz hâlâ geçerli. Birazdan yeniden deneyin.
    .title = Birazdan dönüyoruz
error-our-fault = Hata bizde. Nedeni sunucunun günlüğünde yazıyor.
    .title = Bir şeyler ters gitti
error-not-understood = İstek anlaşılamadı.
    .title = İşlem yapılamadı
error-needs-https = Bu site yalnızca HTTPS ile çalışır, bu yüzden hiçbir şey değişmedi. { $origin } adresini açıp yeniden deneyin.
error-unreadable-fields = Alanlar okunamadı: <code>{ $cause }</code>
error-not-a-form = Alanları application/x-www-form-urlencoded biçiminde gönderin.
error-registration-closed = Burada kayıt kapalı. Site yöneticisinden bir hesap isteyin.
error-not-one-of = { $given } şunlardan biri değil: { $names }

## Formdaki yanlışlar

too-many-attempts = Çok fazla deneme yapıldı. { $wait } sonra yeniden deneyin.
recovery-code-still-works = Kullanılmamış bir kurtarma kodu hemen çalışır. Az önce bir tane girdiyseniz doğru yazdığınızdan emin olun.
username-missing = Bir kullanıcı adı girin.
username-taken = Bu kullanıcı adı alınmış.
username-too-long = Kullanıcı adı en fazla { $most } karakter olabilir. Siz { $count } karakter girdiniz.
username-has-invisible = Kullanıcı adında görünmez U+{ $code } karakteri olamaz.
name-too-long = Ad en fazla { $most } karakter olabilir. Siz { $count } karakter girdiniz.
name-has-invisible = Adda görünmez U+{ $code } karakteri olamaz.
display-name-missing = Bir görünen ad girin.
username-and-password-differ = Kullanıcı adı ile parola eşleşmiyor.
username-or-email-missing = Kullanıcı adınızı ya da e-posta adresinizi girin.
email-malformed = Tek bir adres girin, örneğin deniz@example.org.
email-unfinished = @ işaretinden sonraki alan adı eksik görünüyor. Sonunda .com ya da .org gibi bir uzantı olmalı.
email-too-long = Adres en fazla { $most } karakter olabilir.
current-password-missing = Mevcut parolanızı girin.
current-password-wrong = Mevcut parolanız bu değil.
password-unchanged = Bu zaten mevcut parolanız. Başka bir parola seçin.
password-may-be-stolen = Bu parola yakın zamanda bu hesapta kullanıldı, başkası da biliyor olabilir. Yeni bir parola seçin.
event-not-offered = Bu işlem buradan geri alınamaz. Yeniden seçin.
password-breached = Bu parola bir veri sızıntısında görülmüş, yani hırsızlar onu deneyecektir. Başka bir parola seçin.
password-too-short = En az { $least } karakter kullanın. Siz { $count } karakter girdiniz.
password-too-long = En fazla { $most } karakter kullanın. Siz { $count } karakter girdiniz.
# $reason, aşağıdaki cümlelerden biridir.
password-too-easy = Bu parolayı tahmin etmek çok kolay. { $reason } Birbiriyle ilgisiz birkaç kelime deneyin.
easy-only-username = Yalnızca kullanıcı adınızdan oluşuyor.
easy-common-words = Yaygın kelimelerden ya da kalıplardan oluşuyor.
easy-keyboard = Klavyede yan yana duran tuşlardan oluşuyor.
easy-repeats = Kendini tekrar ediyor.
easy-sequence = Abc ya da 6543 gibi bir diziden oluşuyor.
easy-common-password = Yaygın bir parola ya da öyle birine çok benziyor.
easy-date = Büyük kısmı bir tarih ya da yıl.
easy-one-word = Tek bir kelime ya da bir ad.
code-missing = Doğrulama uygulamanızdaki kodu ya da bir kurtarma kodunu girin.
code-wrong = Bu kod doğru değil. Uygulamanın şu an gösterdiği kodu girin. O da olmazsa telefonun saatinin otomatik ayarlandığından emin olun.
code-used = Bu kod kullanılmış. Uygulamanın sonraki kodunu bekleyin.
code-of-neither-kind = Bu ne uygulamadaki altı haneli kod ne de kullanılmamış bir kurtarma kodu.
code-cannot-be-checked = Site şu an uygulamanızın kodlarını kontrol edemiyor. Bir kurtarma kodu kullanın ya da site yöneticisine başvurun.
qr-code-ran-out = O QR kodunun süresi doldu, bu yüzden hiçbir şey değişmedi. Bu yenisini tarayıp verdiği kodu girin.
