## Son işlemin sonucu

flash-registered = Hesabınız hazır ve bu cihazda giriş yaptınız.
flash-name-saved = Görünen ad kaydedildi.
flash-password-changed =
    { $count ->
        [0] Parola değiştirildi.
       *[other] Parola değiştirildi ve diğer { $count } cihaz hesaptan çıkarıldı.
    }
flash-device-signed-out = “{ $device }” cihazı hesaptan çıkarıldı.
flash-others-signed-out =
    { $count ->
        [0] Giriş yapmış başka cihaz yoktu.
       *[other] Diğer { $count } cihaz hesaptan çıkarıldı.
    }
flash-device-renamed = Cihazın yeni adı: “{ $device }”.
flash-start-over = O giriş artık tamamlanamaz. Parolanızı yeniden girin.
flash-recovery-code-used = O kurtarma kodu kullanıldı, geriye { $count } kod kaldı. Telefonunuzu mu kaybettiniz? Önümüzdeki { $span } boyunca “İki adım” sekmesinden yalnızca parolanızla yeni bir telefona geçebilirsiniz.
flash-two-step-off = İki adımlı giriş kapalı.
flash-two-step-already-on = İki adımlı giriş açık. O sayfa güncel değildi, bu yüzden başka bir şey değişmedi. Kurtarma kodları yalnızca bir kez gösterilir. Sizinkileri kaydetmediyseniz yenilerini oluşturun.
flash-confirmation-sent = Bir e-posta yolda. Adresi onaylamak için içindeki bağlantıyı açın.
flash-email-removed = Adres kaldırıldı.
flash-email-kept = Adresiniz olduğu gibi kaldı.
flash-email-confirmed = Adres onaylandı.
flash-reset-sent = O hesabın bir adresi varsa bağlantı oraya gönderiliyor. Bağlantı { $span } boyunca geçerli. Daha önce de istediyseniz önceki e-postalardan birini kullanın.
flash-reset-for-odd-address = Adres yanlış yazılmış ya da alan adı eksik görünüyor. Doğruysa ve bir hesaba bağlıysa bağlantı gönderiliyor. Değilse deniz@example.org gibi bir adresle yeniden isteyin.
flash-link-was-stale = Henüz hiçbir şey değişmedi. Aynı e-posta adresine { $span } boyunca geçerli yeni bir bağlantı gönderiliyor. Gelmezse size ulaşan son e-postayı kullanın.
flash-sign-in-to-confirm = E-posta adresini onaylamak için onayı isteyen hesaba giriş yapın.
flash-account-closed = Hesap kapatıldı ve tüm cihazlardaki oturumlar sonlandırıldı. Kalıcı olarak silineceği tarih: { $time }.
flash-password-reset = <strong><bdi>{ $username }</bdi></strong> hesabının parolası sıfırlandı ve tüm cihazlardaki oturumları kapatıldı. Yeni parolanızla giriş yapın.
flash-taken-back = <strong><bdi>{ $username }</bdi></strong> hesabı yeniden sizin ve tüm cihazlardaki oturumları kapatıldı. Yeni parolanızla giriş yapın.
flash-taken-back-with-two-step = <strong><bdi>{ $username }</bdi></strong> hesabı yeniden sizin ve tüm cihazlardaki oturumları kapatıldı. Giriş yapıp yeni kurtarma kodları oluşturun. İki adımlı giriş sizin olmayan bir telefonun kodunu isterse az önce gönderdiğimiz e-postadaki bağlantıyı açıp daha eski bir işlem seçin.

## Bu tarayıcı neden yine giriş sayfasında

ended-by-signing-out = Çıkış yaptınız.
ended-by-newer-sign-in = Bu girişin yerini daha yeni bir giriş aldı.
ended-from-elsewhere = Bu cihaz, başka bir cihaz kullanılarak hesaptan çıkarıldı.
ended-by-new-password = Parola değiştiği için bu cihaz hesaptan çıkarıldı.
ended-to-make-room = Yer açmak için bu cihaz hesaptan çıkarıldı. Bir hesapta en fazla { $most } cihaz olabilir.
ended-by-operator = Site yöneticisi bu cihazı hesaptan çıkardı.
ended-with-account = Hesap silindi ve bütün cihazlarda çıkış yapıldı.
ended-with-closed-account = Hesap silindi ve tüm cihazlardaki oturumlar kapatıldı. Bunu siz yapmadıysanız hesabı birkaç gün daha kurtarabilirsiniz: “Parolanızı mı unuttunuz?” bağlantısına tıklayıp e-posta adresinizi girin.
ended-by-reuse = Oturumu iki ayrı yerden kullanıldığı için bu cihaz hesaptan çıkarıldı.
ended-by-time = Oturumunuzun süresi doldu. Devam etmek için yeniden giriş yapın.
ended-as-invalid = Bu tarayıcıdaki oturum artık geçerli değil. Devam etmek için yeniden giriş yapın.
ended-as-unproven = Bu tarayıcı, giriş yapan tarayıcının kendisi olduğunu şu an kanıtlayamadı. Birazdan yeniden deneyin ya da yeniden giriş yapın.
