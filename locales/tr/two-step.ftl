## Etkinleştirme

set-up-two-step = İki adımlı doğrulamayı etkinleştir
move-to-a-new-phone = Yeni telefona taşı
old-phone-works-meanwhile = Bu işlemi tamamlayana kadar eski telefonunuzu ve kurtarma kodlarınızı kullanabilirsiniz.
two-step-must-be-set-up = Bu sitede iki adımlı doğrulama zorunludur. Devam etmek için etkinleştirin.
two-step-what-it-does = Giriş yaparken şifrenize ek olarak telefonunuzdaki kod da istenir. Böylece şifreniz çalınsa bile giriş için tek başına yeterli olmaz.
step-scan = 1. QR kodunu bir doğrulama uygulamasıyla tarayın
qr-code-description = Aşağıdaki anahtarı içeren QR kodu
or-type-the-key = Ya da bu anahtarı uygulamaya elle girin:
open-in-an-app = Bu cihazdaki bir uygulamada aç
step-confirm = 2. Onaylayın
first-code-label = Uygulamadaki kod
first-code-hint = Uygulamada şu anda görünen altı haneli kodu girin.
old-code-label = Eski telefondaki kod
old-code-hint = Kurtarma kodlarınızdan birini de girebilirsiniz.
others-will-be-signed-out = Diğer cihazlarınızdaki oturumlar, kod girilmeden açıldıkları için kapatılacak.
others-are-not-asked-hint = Oturumu zaten açık olan cihazlarda kod istenmez.
use-the-new-phone-button = Yeni telefonu kullan
turn-on-button = Etkinleştir

## Kurtarma kodları

save-your-recovery-codes = Kurtarma kodlarınızı saklayın
two-step-turned-on =
    { $count ->
        [0] İki adımlı doğrulama etkinleştirildi.
       *[other] İki adımlı doğrulama etkinleştirildi ve diğer { $count } cihazdaki oturum kapatıldı.
    }
two-step-moved =
    { $count ->
        [0] İki adımlı doğrulama yeni telefonunuza taşındı. Eski telefon ve kurtarma kodları artık geçerli değil.
       *[other] İki adımlı doğrulama yeni telefonunuza taşındı ve diğer { $count } cihazdaki oturum kapatıldı. Eski telefon ve kurtarma kodları artık geçerli değil.
    }
codes-are-shown-once = <strong>Bu kodlar bir daha gösterilmeyecek.</strong> Telefonunuza erişemediğinizde her birini bir kez, doğrulama kodu yerine kullanabilirsiniz.
codes-on-a-shared-computer = Ortak bir bilgisayar kullanıyorsunuz. Kodları bir kâğıda yazın, bilgisayarda kopyasını bırakmayın.
codes-how-to-keep = Kodları indirin, yazdırın ya da bir şifre yöneticisine kaydedin.
codes-are-for = <strong><bdi>{ $site }</bdi></strong> sitesindeki <strong><bdi>{ $username }</bdi></strong> hesabı için
codes-saved-button = Kodları sakladım
codes-download-button = İndir
codes-file-heading = { $site } sitesindeki { $username } hesabının kurtarma kodları
codes-file-note = Her kod yalnızca bir kez kullanılabilir.

## Etkinleştirildikten sonra

two-step-title = İki adımlı doğrulama
two-step-is-on = <span class="badge good">Etkin</span> Giriş yaparken şifrenizle birlikte doğrulama kodu da istenir.
authenticator-app = Doğrulama uygulaması
authenticator-app-summary = { $span } arayla yeni bir kod üretir.
recovery-codes = Kurtarma kodları
recovery-codes-left = Kullanılmamış { $count } kodunuz var.
make-new-codes-link = Yeni kodlar oluştur…
turn-off-link = Kapat…
two-step-stays-on = İki adımlı doğrulama bu sitede zorunlu olduğu için kapatılamaz.
make-new-recovery-codes = Yeni kurtarma kodları oluştur
    .consequence = Mevcut kodlarınız geçersiz olacak.
turn-off-two-step = İki adımlı doğrulamayı kapat
    .consequence = Hesabınıza yalnızca şifrenizle giriş yapılabilecek.
