## E-posta sekmesi

email-what-it-is-for = Bir adresiniz olursa yeni bir tarayıcı giriş yaptığında ya da hesabınız değiştiğinde haberiniz olur ve bunu geri alabilirsiniz. Unuttuğunuz parolayı da sıfırlayabilirsiniz.
email-earlier-address-can-undo = <strong><bdi>{ $address }</bdi></strong> adresine gelen e-postaları okuyabilen biri, şu tarihe kadar bu hesabın kontrolünü ele geçirebilir: { $time }.
email-would-keep-a-right = Adresi kaldırır ya da yeni bir adrese geçerseniz <strong><bdi>{ $address }</bdi></strong> adresine gelen e-postaları okuyabilen biri bunu { $span } boyunca geri alabilir.
email-keeps-a-right = <strong><bdi>{ $address }</bdi></strong> adresine gelen e-postaları okuyabilen biri, { $span } boyunca bu değişikliği geri alıp hesabın kontrolünü ele geçirebilir.
email-loses-its-right = <strong><bdi>{ $address }</bdi></strong> adresine gelen e-postaları okuyabilen biri artık hesabın kontrolünü ele geçiremeyecek.
resets-go-to = <strong><bdi>{ $address }</bdi></strong> adresine gelen e-postaları okuyabilen herkes parolanızı sıfırlayabilir. Bu adres sizin değilse <a href="{ $link }">e-posta adresini değiştirin</a>.
email-your-address-is = Adresiniz: <strong><bdi data-email>{ $address }</bdi></strong>
email-none-yet = Henüz bir adresiniz yok.
email-pending = <strong><bdi data-pending-email>{ $address }</bdi></strong> adresi, oraya gönderilen bağlantıyı açtığınızda geçerli olur. Önce parolanızı değiştirirseniz o bağlantı iptal olur.
email-refused = E-posta sunucusu <strong><bdi>{ $address }</bdi></strong> adresine gönderdiğimiz son e-postayı reddetti, bu yüzden e-posta ulaşmadı. Adresi kontrol edin ya da başka bir adres kullanın.
email-refused-for-its-letters = E-posta sunucusu <strong><bdi>{ $address }</bdi></strong> adresine gönderdiğimiz son e-postayı reddetti, bu yüzden e-posta ulaşmadı. Birçok sunucu @ işaretinden önce ç, ğ, ı gibi harfleri kabul etmez. Başka bir adres kullanın.
email-label = E-posta adresi
email-may-be-empty-hint = Adres istemiyorsanız boş bırakın.

## Unutulan parola

forgot-we-send-a-link = Hesabınızın e-posta adresine bir bağlantı göndereceğiz.
forgot-after-a-theft = Biri bu adresi değiştirdiyse ya da hesabı sildiyse hesabın önceki e-posta adresini girin.
forgot-username-label = Kullanıcı adı ya da e-posta adresi
forgot-send-button = Bağlantıyı gönder
forgot-back-link = Girişe dön
forgot-without-an-address = Hesabınızın adresi yoksa site yöneticisi yardımcı olabilir.

## Bağlantının açtığı sayfa

link-confirm = <strong><bdi>{ $address }</bdi></strong> adresi, <strong><bdi>{ $username }</bdi></strong> hesabının bildirimlerini alacak ve parolasını sıfırlayabilecek.
    .title = Bu adresi onaylayın
    .button = Adresi onayla
link-reset = Bu işlem <strong><bdi>{ $username }</bdi></strong> hesabının tüm cihazlardaki oturumlarını kapatır.
    .title = Yeni bir parola seçin
    .button = Parolayı belirle
link-undo = <strong><bdi>{ $username }</bdi></strong> hesabını buradan kurtarabilirsiniz. Tüm cihazlardaki oturumlar kapatılır ve daha önce kullanmadığınız bir parola seçersiniz.
    .title = Bunu ben yapmadım
    .button = Hesabı kurtar
undo-what-happened = Ne oldu?
undo-which-was-first = Sizin yapmadığınız ilk işlem hangisi?
undo-was-any-not-you = Sizin yapmadığınız bir işlem varsa ilkini seçin
undo-nothing = Hepsini ben yaptım
undo-earlier-events = Daha öncekiler ({ $count })
undo-later-events = Daha sonrakiler ({ $count })
undo-reopens = Silinmiş olan hesap yeniden açılacak.
undo-puts-address-back = E-posta adresi yeniden <bdi>{ $address }</bdi> olacak.
undo-keeps-two-step = İki adımlı giriş, hesapta şu an kayıtlı olan telefonla açık kalacak.
undo-if-not-your-phone = Bu telefon sizin değilse daha eski bir işlem seçin.
undo-if-not-your-phone-now = Bu telefon sizin değilse telefonun eklendiği işlemi seçin.
undo-turns-two-step-off = İki adımlı giriş, bu işlemden önce olduğu gibi kapalı olacak.
undo-puts-two-step-back = İki adımlı giriş, bu işlemden önceki telefona ve kurtarma kodlarına dönecek.
undo-needs-code = Bu telefondaki kod ya da kurtarma kodlarından biri gerekiyor.
link-code-lifts-block-hint = Çok sayıda yanlış kod denendiği için uygulamanızın kodları girişte engellendi. Engeli kaldırmak için buraya bir kod girin.
link-stale = Bir bağlantı yalnızca bir kez ve { $span } boyunca çalışır. Parola belirlemek ya da hesabı kurtarmak için geç kalmadınız: aynı e-posta adresine yeni bir bağlantı göndereceğiz.
    .title = Yeni bir bağlantı gerekiyor
    .button = Yeni bağlantı gönder
link-incomplete = Bağlantının bir kısmı eksik. İki satıra bölünmüş olabilir. E-postadaki bağlantının tamamını kopyalayıp yeniden açın.
    .title = Bu bağlantı eksik
link-without-mail = Bu site, gönderdiği bağlantıları artık kullanmıyor. Hesabınız için site yöneticisinden yardım isteyin.
    .title = Bu bağlantı artık çalışmıyor
link-dead = Bağlantı kullanılmış, süresi dolmuş, iptal edilmiş ya da hesabı silinmiş. Size gelen başka bir e-posta varsa oradaki bağlantıyı deneyin. Yoksa site yöneticisi yardımcı olabilir.
    .title = Bu bağlantı artık çalışmıyor
    .button = Parolayı sıfırla

## E-postaların kendileri. Düz metindir.

mail-confirm = Birisi bu adresi hesabında kullanmak istedi.
    .subject = Bu adresi onaylayın
mail-reset = Birisi parolanızın sıfırlanmasını istedi.
    .subject = Parolanızı sıfırlayın
mail-undo-asked = Birisi hesabınızı kurtarmak için bir bağlantı istedi.
    .subject = Hesabınızı kurtarın
mail-new-browser = Hesabınıza yeni bir tarayıcıdan giriş yapıldı.
    .subject = Yeni bir tarayıcıdan giriş yapıldı
mail-no-code = Yeni bir tarayıcıdan parolanız doğru girildi, ama kod girilmedi.
    .subject = Yeni bir tarayıcıdan parolanız girildi
mail-password-changed = Parolanız değiştirildi.
    .subject = Parolanız değiştirildi
mail-password-reset = Parolanız bu posta kutusundaki bir bağlantıyla sıfırlandı ve tüm cihazlardaki oturumlar kapatıldı.
    .subject = Parolanız sıfırlandı
mail-email-changed = Hesabınızın adresi { $address } olarak değiştirildi.
    .subject = E-posta adresiniz değiştirildi
mail-email-removed = Bu adres hesabınızdan kaldırıldı.
    .subject = E-posta adresiniz kaldırıldı
mail-email-put-back = Hesap, daha önce kullandığı bir e-posta adresine döndü. Bu adres artık hesabın parolasını sıfırlayamaz ve değişiklikleri geri alamaz.
    .subject = Bu e-posta adresi artık hesaba bağlı değil
mail-rights-cancelled = Site yöneticisi hesapta değişiklik yaptı. Önceki e-postalardaki bağlantılar artık çalışmıyor ve onlarda bildirilen işlemler geri alınamıyor.
    .subject = Site yöneticisi hesabınızda değişiklik yaptı
mail-closed = Hesabınız silindi. Şimdilik yalnızca kapalı: kimse giriş yapamaz ya da kullanıcı adını alamaz. Hesabı hâlâ yeniden açabilirsiniz.
    .subject = Hesabınız silindi
mail-two-step-on = Hesabınızda iki adımlı giriş açıldı.
    .subject = İki adımlı giriş açıldı
mail-two-step-replaced = İki adımlı giriş başka bir telefona taşındı.
    .subject = Doğrulama uygulamanız değiştirildi
mail-two-step-off = Hesabınızda iki adımlı giriş kapatıldı.
    .subject = İki adımlı giriş kapatıldı
mail-recovery-codes-made = Yeni kurtarma kodları oluşturuldu. Eskileri artık çalışmıyor.
    .subject = Yeni kurtarma kodları oluşturuldu
mail-taken-back = Hesabınız bu posta kutusundaki bir bağlantıyla kurtarıldı ve tüm cihazlardaki oturumlar kapatıldı.
    .subject = Hesabınız kurtarıldı
mail-something-changed = Hesabınızda bir şey değişti.
    .subject = Bir şey değişti
mail-line-site = Site: { $site }
mail-line-account = Hesap: { $username }
mail-line-browser = Tarayıcı: { $browser }
mail-line-address = IP adresi: { $address }
mail-line-place = Konum: { $place } yakını
mail-line-with-credit = { $line } ({ $credit })
mail-line-time = Zaman: { $time }
mail-how-to-confirm = Bu işlemi siz yaptıysanız adresi { $span } içinde onaylayın. Giriş yapmış olmanız gerekir:
    .after = Siz değilseniz bu e-postayı yok sayın. Adres kullanılmayacak.
mail-how-to-reset = Bu sizseniz { $span } içinde yeni bir parola seçin:
    .after = Siz değilseniz bu e-postayı yok sayın. Parolanız olduğu gibi kalır.
mail-if-it-was-you = Bu sizseniz bir şey yapmanız gerekmiyor.
mail-how-to-take-back = Bağlantıyı siz istediyseniz { $span } içinde açın:
    .after = Siz istemediyseniz bu e-postayı yok sayın. Hiçbir şey değişmez.
mail-how-to-undo = Bunu ben yapmadım:
    .after = Parola, e-posta adresi ya da iki adımlı giriş sonradan değiştirilmiş olsa bile bu sayfa tüm cihazlardaki oturumları kapatır ve hesabınızı size geri verir. Bunun için { $longest } süreniz var. { $span } geçtikten sonra sayfa önce size yeni bir bağlantı gönderir.
mail-see-your-devices = Oturumunuzun açık olduğu cihazları görmek için:
mail-do-not-forward = Bu e-postayı kimseye iletmeyin: içindeki bağlantıyla parolanız değiştirilebilir.
mail-also-below = (Bu e-postanın Türkçesi aşağıda.)
mail-ask-the-operator = Hesap sizinse site yöneticisinden yardım isteyin.
