## What the last action did

notice-registered = Your account is ready, and this device is signed in.
notice-name-saved = Display name saved.
notice-password-changed =
    { $count ->
        [0] Password changed.
        [one] Password changed, and { $count } other device signed out.
       *[other] Password changed, and { $count } other devices signed out.
    }
notice-device-signed-out = Signed out “{ $device }”.
notice-others-signed-out =
    { $count ->
        [0] No other device was signed in.
        [one] Signed out { $count } other device.
       *[other] Signed out { $count } other devices.
    }
notice-device-renamed = The device is now called “{ $device }”.
notice-start-over = That sign-in can no longer be finished. Enter your password again.
notice-recovery-code-used = That recovery code is used up, and you have { $count } left. Lost your phone? For the next { $span }, you can move to a new one under Two-step with just your password.
notice-two-step-off = Two-step sign-in is off.
notice-two-step-already-on = Two-step sign-in is on. That page was out of date, so nothing more was changed. Recovery codes are shown only once: make new ones if you did not save yours.
notice-confirmation-sent = A message is on its way. Open its link to confirm the address.
notice-email-removed = The address was removed.
notice-email-kept = Your address stays as it was.
notice-email-confirmed = The address is confirmed.
notice-reset-sent = If that account has an address, a link is on its way there. It works for { $span }. If you have asked before, use an earlier message.
notice-reset-for-odd-address = That address looks mistyped, or its domain looks unfinished. If it is right and an account has it, a link is on its way. Otherwise ask again, with an address like deniz@example.org.
notice-link-was-stale = Nothing has been changed yet. A new link is on its way to the same address, and works for { $span }. If none comes, use the latest message that you have.
notice-sign-in-to-confirm = To confirm the address, sign in to the account that asked for it.
notice-account-closed = The account is closed, and all its devices were signed out. It will be erased at { $time }.
notice-password-reset = The password of <strong><bdi>{ $username }</bdi></strong> was reset, and its devices have been signed out. Sign in with your new password.
notice-taken-back = <strong><bdi>{ $username }</bdi></strong> is yours again, and its devices have been signed out. Sign in with your new password.
notice-taken-back-with-two-step = <strong><bdi>{ $username }</bdi></strong> is yours again, and its devices have been signed out. Sign in, and make new recovery codes. If two-step sign-in asks for a phone that is not yours, open the link in the message that we have just sent, and choose an earlier event.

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
