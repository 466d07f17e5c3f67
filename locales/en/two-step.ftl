## Setting up

set-up-two-step = Set up two-step sign-in
move-to-a-new-phone = Move to a new phone
old-phone-works-meanwhile = Your old phone and recovery codes go on working until you finish here.
two-step-must-be-set-up = This site requires two-step sign-in. Set it up to go on.
two-step-what-it-does = Signing in will also take a code from your phone, so a stolen password will not be enough.
step-scan = 1. Scan this with an authenticator app
qr-code-description = A QR code with the key that follows
or-type-the-key = Or type this key into the app:
open-in-an-app = Open it in an app on this device
step-confirm = 2. Confirm
first-code-label = Code from the app
first-code-hint = The six digits that it shows now.
old-code-label = Code from the old phone
old-code-hint = Or one of your recovery codes.
others-will-be-signed-out = Your other devices will be signed out, since they have given no code.
others-are-not-asked-hint = A device that is signed in already is not asked for a code.
use-the-new-phone-button = Use the new phone
turn-on-button = Turn on

## Recovery codes

save-your-recovery-codes = Save your recovery codes
two-step-turned-on =
    { $count ->
        [0] Two-step sign-in is on.
        [one] Two-step sign-in is on, and { $count } other device signed out.
       *[other] Two-step sign-in is on, and { $count } other devices signed out.
    }
two-step-moved =
    { $count ->
        [0] Two-step sign-in has moved to your new phone. The old phone and its recovery codes no longer work.
        [one] Two-step sign-in has moved to your new phone, and { $count } other device was signed out. The old phone and its recovery codes no longer work.
       *[other] Two-step sign-in has moved to your new phone, and { $count } other devices were signed out. The old phone and its recovery codes no longer work.
    }
codes-are-shown-once = <strong>You will not be shown these again.</strong> Without your phone, each one stands in for its code once.
codes-on-a-shared-computer = This is a shared computer, so write them down, and leave no copy on it.
codes-how-to-keep = Download or print them, or keep them in a password manager.
codes-are-for = For <strong><bdi>{ $username }</bdi></strong> at <strong><bdi>{ $site }</bdi></strong>
codes-saved-button = I have saved them
codes-download-button = Download
codes-file-heading = Recovery codes for { $username } at { $site }
codes-file-note = Each works once.

## Once it is on

two-step-title = Two-step sign-in
two-step-is-on = <span class="badge good">On</span> Signing in takes your password and a code.
authenticator-app = Authenticator app
authenticator-app-summary = It gives you a new code every { $span }.
recovery-codes = Recovery codes
recovery-codes-left =
    { $count ->
        [one] You have { $count } unused code.
       *[other] You have { $count } unused codes.
    }
make-new-codes-link = Make new codes…
turn-off-link = Turn off…
two-step-stays-on = This site requires two-step sign-in, so it stays on.
make-new-recovery-codes = Make new recovery codes
    .consequence = The ones that you have now will stop working.
turn-off-two-step = Turn off two-step sign-in
    .consequence = Your password alone will then be enough to sign in.
