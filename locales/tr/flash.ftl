## Son işlemin sonucu

flash-registered = Hesabınız oluşturuldu ve bu cihazda oturumunuz açıldı.
flash-name-saved = Görünen adınız kaydedildi.
flash-password-changed =
    { $count ->
        [0] Şifreniz değiştirildi.
       *[other] Şifreniz değiştirildi ve diğer { $count } cihazdaki oturum kapatıldı.
    }
flash-device-signed-out = “<bdi>{ $device }</bdi>” cihazındaki oturum kapatıldı (IP adresi { $address }, giriş { $time }).
flash-others-signed-out =
    { $count ->
        [0] Başka bir cihazda açık oturumunuz yoktu.
       *[other] Diğer { $count } cihazdaki oturum kapatıldı.
    }
flash-device-renamed = Cihazın adı “{ $device }” olarak değiştirildi.
flash-start-over = Bu giriş işlemi artık tamamlanamıyor. Şifrenizi yeniden girin.
flash-cookies-blocked = Bu tarayıcı, oturumunuzu açık tutan çerezi saklamadı. Bu site için çerezlere izin verip giriş yapın. Az önce hesap oluşturduysanız hesabınız hazır.
flash-recovery-code-used = Girdiğiniz kurtarma kodu bir daha kullanılamaz; { $count } kodunuz kaldı. Telefonunuzu kaybettiyseniz { $span } içinde “Doğrulama” sekmesinden, yalnızca şifrenizi girerek yeni bir telefona geçebilirsiniz.
flash-two-step-off = İki adımlı doğrulama kapatıldı.
flash-two-step-already-on = İki adımlı doğrulama zaten etkin. Kullandığınız sayfa güncel olmadığı için başka bir değişiklik yapılmadı. Kurtarma kodları yalnızca bir kez gösterilir; kodlarınızı saklamadıysanız yenilerini oluşturun.
flash-confirmation-sent = Onay e-postası gönderiliyor. Adresinizi onaylamak için e-postadaki bağlantıyı açın.
flash-confirmation-already-sent = Bu adrese şu tarihte zaten bir e-posta gönderildi ve içindeki bağlantı hâlâ geçerli: { $time }. Gönderimden { $span } sonra yenisini isteyebilirsiniz.
flash-email-removed = E-posta adresiniz kaldırıldı.
flash-email-kept = E-posta adresiniz değiştirilmedi.
flash-email-confirmed = E-posta adresiniz onaylandı.
flash-reset-sent = Bu hesaba kayıtlı bir e-posta adresi varsa { $span } boyunca geçerli bir bağlantı gönderilecek. Daha önce de bağlantı istediyseniz önceki e-postalardan birini kullanın. Aynı adresi çok sayıda hesap kullanıyorsa yalnızca en eski { $most } hesap için bağlantı gönderilir; diğerleri için kullanıcı adını girin.
flash-reset-for-odd-address = E-posta adresi hatalı yazılmış ya da alan adı eksik görünüyor. Adres doğruysa ve bir hesaba kayıtlıysa bağlantı gönderilecek. Hatalıysa deniz@example.org biçiminde bir adresle tekrar deneyin.
flash-link-was-stale = Henüz bir değişiklik yapılmadı. Aynı e-posta adresine { $span } boyunca geçerli yeni bir bağlantı gönderiliyor. Bağlantı gelmezse size ulaşan son e-postayı kullanın.
flash-link-was-used = Bu adrese gönderilen bir bağlantıyla şu tarihte zaten şifre belirlendi ve tüm oturumlar kapatıldı: { $time }. Bunu siz yaptıysanız o şifreyle giriş yapın. Siz yapmadıysanız aynı adrese gönderdiğimiz yeni bağlantıyı kullanın.
flash-sign-in-to-confirm = E-posta adresini onaylamak için, adresi eklediğiniz hesaba giriş yapın.
flash-account-closed = Hesap donduruldu ve tüm cihazlardaki oturumlar kapatıldı. Hesabın kalıcı olarak silineceği tarih: { $time }.
flash-password-reset = <strong><bdi>{ $username }</bdi></strong> hesabının şifresi sıfırlandı ve tüm cihazlardaki oturumları kapatıldı. Yeni şifrenizle giriş yapın.
flash-taken-back = <strong><bdi>{ $username }</bdi></strong> hesabı kurtarıldı ve tüm cihazlardaki oturumları kapatıldı. Yeni şifrenizle giriş yapın. { $result }

## Giriş sayfasına dönülmesinin nedeni

ended-by-signing-out = Çıkış yaptınız.
ended-by-newer-sign-in = Yeniden giriş yapıldığı için önceki oturum kapatıldı.
ended-from-elsewhere = Bu cihazdaki oturumunuz başka bir cihazdan kapatıldı.
ended-by-new-password = Şifreniz değiştirildiği için bu cihazdaki oturumunuz kapatıldı.
ended-to-make-room = Cihaz sınırına ulaşıldığı için bu cihazdaki oturumunuz kapatıldı. Bir hesap en fazla { $most } cihazda açık olabilir.
ended-by-operator = Bu cihazdaki oturumunuz site yöneticisi tarafından kapatıldı.
ended-with-account = Hesap silindi ve tüm cihazlardaki oturumlar kapatıldı.
ended-with-closed-account = Hesap silindi ve tüm cihazlardaki oturumlar kapatıldı. Bu işlemi siz yapmadıysanız hesabınızı kurtarmak için birkaç gününüz var: “Şifrenizi mi unuttunuz?” bağlantısına tıklayıp e-posta adresinizi girin.
ended-by-reuse = Bu cihazdaki oturumunuz, iki ayrı yerden kullanıldığı için kapatıldı.
ended-by-time = Oturumunuzun süresi doldu. Devam etmek için yeniden giriş yapın.
ended-as-invalid = Bu tarayıcıdaki oturumunuz artık geçerli değil. Devam etmek için yeniden giriş yapın.
ended-as-unproven = Oturumun bu tarayıcıda açıldığı şu anda doğrulanamadı. Biraz sonra tekrar deneyin ya da yeniden giriş yapın.
