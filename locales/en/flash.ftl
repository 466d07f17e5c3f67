## What the last action did

flash-registered = Your account is ready, and this device is signed in.
flash-name-saved = Display name saved.
flash-password-changed =
    { $count ->
        [0] Password changed.
        [one] Password changed, and { $count } other device signed out.
       *[other] Password changed, and { $count } other devices signed out.
    }
flash-device-signed-out = Signed out “<bdi>{ $device }</bdi>” (IP address { $address }, signed in { $time }).
flash-others-signed-out =
    { $count ->
        [0] No other device was signed in.
        [one] Signed out { $count } other device.
       *[other] Signed out { $count } other devices.
    }
flash-device-renamed = The device is now called “{ $device }”.
flash-start-over = That sign-in can no longer be finished. Enter your password again.
flash-cookies-blocked = This browser did not keep the cookie that signs you in. Allow cookies for this site, and then sign in. If you have just created an account, it is ready.
flash-recovery-code-used = That recovery code is used up, and you have { $count } left. Lost your phone? For the next { $span }, you can move to a new one under Two-step with just your password.
flash-two-step-off = Two-step sign-in is off.
flash-two-step-already-on = Two-step sign-in is on. That page was out of date, so nothing more was changed. Recovery codes are shown only once: make new ones if you did not save yours.
flash-confirmation-sent = A message is on its way. Open its link to confirm the address.
flash-confirmation-already-sent = A message was already sent to that address at { $time }, and its link still works. You can ask for another { $span } after that.
flash-email-removed = The address was removed.
flash-email-kept = Your address stays as it was.
flash-email-confirmed = The address is confirmed.
flash-reset-sent = If that account has an address, a link is on its way there. It works for { $span }. If you have asked before, use an earlier message. If more than { $most } accounts share an address, only the oldest { $most } get a link: ask for another by its username.
flash-reset-for-odd-address = That address looks mistyped, or its domain looks unfinished. If it is right and an account has it, a link is on its way. Otherwise ask again, with an address like deniz@example.org.
flash-link-was-stale = Nothing has been changed yet. A new link is on its way to the same address, and works for { $span }. If none comes, use the latest message that you have.
flash-link-was-used = A link from this mailbox already set a password at { $time }, and signed every device out. If that was you, sign in with that password. In case it was not, a new link is on its way to the same address.
flash-sign-in-to-confirm = To confirm the address, sign in to the account that asked for it.
flash-account-closed = The account is closed, and all its devices were signed out. It will be erased at { $time }.
flash-password-reset = The password of <strong><bdi>{ $username }</bdi></strong> was reset, and its devices have been signed out. Sign in with your new password.
flash-taken-back = <strong><bdi>{ $username }</bdi></strong> is yours again, and its devices have been signed out. Sign in with your new password. { $result }

## Why this browser is back at the sign-in page

ended-by-signing-out = You have signed out.
ended-by-newer-sign-in = This sign-in was replaced by a newer one.
ended-from-elsewhere = This device was signed out from another device.
ended-by-new-password = This device was signed out because the password was changed.
ended-to-make-room = This device was signed out to make room: an account can have { $most } devices.
ended-by-operator = This device was signed out by the site’s operator.
ended-with-account = The account was deleted, and all its devices were signed out.
ended-with-closed-account = The account was deleted, and all its devices were signed out. If that was not you, you can still get it back for a few days: choose “Forgot your password?” and enter your email address.
ended-by-reuse = This device was signed out because its sign-in was used from two places.
ended-by-time = Your sign-in has expired. Sign in again to go on.
ended-as-invalid = This browser’s sign-in is no longer valid. Sign in again to go on.
ended-as-unproven = This browser could not prove just now that it is the one that signed in. Try again shortly, or sign in again.
