//! The account's address, and a forgotten password.

use futures_util::future::join_all;

use crate::support::*;

under_both!(without_mail_no_page_mentions_it);
async fn without_mail_no_page_mentions_it(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let mut owner = site.owner().await;
    site.command(&["user", "set-email", "deniz", "deniz@example.org"], "").unwrap();
    // The activity page truly says that the operator set an address.
    for page in pages::of_accounts()
        .into_iter()
        .filter(|page| !pages::NEED_MAIL.contains(page) && *page != "activity")
    {
        let mut reply = owner.get(page).await;
        if reply.status == 303 {
            reply = owner.follow(reply).await;
        }
        assert!(!reply.expect(200).text("body").to_lowercase().contains("mail"), "{page}");
    }
    for page in pages::NEED_MAIL.into_iter().chain(["mail/0"]) {
        owner.get(page).await.expect(404);
    }
    assert_eq!(site.device().await.cookies.len(), 1);
    assert_eq!(site.count("mails").await + site.count("known_browsers").await, 0);
}

under_both!(an_address_counts_once_the_last_one_asked_for_is_confirmed);
async fn an_address_counts_once_the_last_one_asked_for_is_confirmed(strategy: &'static str) {
    let (site, mailbox) = Site::with_mail(strategy, &[]).await;
    assert_has!(
        site.browser().registered("ipek").await.get("devices").await.text(".footnote"),
        "Add an email address"
    );
    let mut owner = mailbox.owner(&site).await;
    assert!(!owner.get("devices").await.body.contains("Add an email address"));

    let mut ask = async |address, password| {
        owner.post("email", &[("email", address), ("current_password", password)]).await
    };
    assert_has!(ask("deniz", PASSWORD).await.expect(422).text("#email-error"), "one address");
    ask("typo@example.org", "a guess").await.expect(422);
    for address in ["typo@example.org", "typo@example.org", "Ali.Veli+x@örnek.com.tr "] {
        ask(address, PASSWORD).await.expect(303);
        until("it is sent", async || site.count("mails WHERE due_at IS NOT NULL").await == 0).await;
    }
    let [typo, right] = &mailbox.take(&site).await[..] else { panic!("one message for each address") };
    assert_eq!([typo.to(), right.to()], ["typo@example.org", "Ali.Veli+x@xn--rnek-4qa.com.tr"]);
    assert!(!typo.text.contains("deniz"), "a stranger is not told whose account it is");
    assert_eq!(owner.get("email").await.text("[data-email]"), "deniz@example.org");

    let mut phone = site.browser();
    phone.post(&typo.link(), &[]).await.expect(404);
    // Whoever reads the mailbox must also be signed in to the account.
    let mut stranger = site.browser().signed_in("ipek").await;
    for refused in [stranger.post(&right.link(), &[]).await, phone.post(&right.link(), &[]).await] {
        assert_has!(refused.location(), "login?next=");
    }
    let asked = phone.get(&right.link()).await;
    let form =
        phone.fill(asked.location(), "Sign in", &[("username", "deniz"), ("password", PASSWORD)]).await;
    assert_eq!(phone.submit(&form).await.location(), right.link());
    mailbox.take(&site).await;
    for _scanner in 0..2 {
        assert_has!(
            phone.get(&right.link()).await.expect(200).text(".notice"),
            "deniz@example.org can undo this"
        );
    }
    let done = phone.post(&right.link(), &[]).await;
    assert_eq!(phone.follow(done).await.text(".notice.good"), "The address is confirmed.");
    assert_has!(owner.get("email").await.text("[data-earlier-email]"), "whoever reads deniz@example.org");
    assert_eq!(owner.get("email").await.text("[data-email]"), "Ali.Veli+x@örnek.com.tr");
    let notice = mailbox.only(&site).await;
    assert_eq!([notice.to(), notice.subject()], ["deniz@example.org", "Your email address was changed"]);

    phone.forget_password("ALI.VELI+X@xn--rnek-4qa.com.tr").await;
    assert_eq!(mailbox.only(&site).await.subject(), "Reset your password");
}

under_both!(a_change_of_address_takes_a_code_and_is_limited);
async fn a_change_of_address_takes_a_code_and_is_limited(strategy: &'static str) {
    let (site, mailbox) = Site::with_mail(strategy, &[]).await;
    let mut owner = site.owner().await;
    for number in 0..=10 {
        let fields = [("email", &*format!("{number}@example.org")), ("current_password", PASSWORD)];
        owner.post("email", &fields).await.expect(if number < 10 { 303 } else { 429 });
    }
    site.wait(days(1)).await;
    let phone = Phone::set_up(&mut owner, START + 86_400).await;
    mailbox.take(&site).await;
    for (code, status) in [("", 422), ("000000", 422), (&*phone.recovery[0], 303)] {
        let fields = [("email", "deniz@example.org"), ("current_password", PASSWORD), ("code", code)];
        owner.post("email", &fields).await.expect(status);
    }
    let letter = mailbox.only(&site).await;
    // A thief may have asked for it, so a new password ends it.
    owner.change_password(PASSWORD, NEW_PASSWORD, true).await.expect(303);
    owner.post(&letter.link(), &[]).await.expect(404);
}

under_both!(an_address_that_somebody_else_has_asked_for_blocks_nobody);
async fn an_address_that_somebody_else_has_asked_for_blocks_nobody(strategy: &'static str) {
    let (site, mailbox) = Site::with_mail(strategy, &[]).await;
    let mut squatter = site.browser().registered("http://x.invalid <b>").await;
    squatter
        .post("email", &[("email", "deniz@example.org"), ("current_password", PASSWORD)])
        .await
        .expect(303);
    let letter = mailbox.only(&site).await;
    assert_has!(squatter.get(&letter.link()).await.text("form"), "http://x.invalid <b>");
    mailbox.owner(&site).await.forget_password("deniz@example.org").await;
    assert_has!(mailbox.only(&site).await.text, "Account: deniz\n");
}

under_both!(a_reset_signs_everyone_out_and_nobody_in_and_leaves_the_second_step);
async fn a_reset_signs_everyone_out_and_nobody_in_and_leaves_the_second_step(strategy: &'static str) {
    let (site, mailbox) = Site::with_mail(strategy, &["--public-url", "http://wiki.example.org"]).await;
    let mut owner = mailbox.owner(&site).await;
    Phone::set_up(&mut owner, START).await;
    mailbox.take(&site).await;

    let mut laptop = site.browser().with("x-forwarded-host", "x.invalid").with("host", "x.invalid");
    for _ in 0..10 {
        laptop.sign_in("deniz", "a guess").await.expect(422);
    }
    laptop.forget_password(" DENIZ").await.expect(303);
    let letter = mailbox.only(&site).await;
    assert_has!(letter.text, format!("\nhttp://wiki.example.org/{strategy}/mail/"));
    assert_has!(letter.headers["message-id"], "@wiki.example.org>");
    assert_eq!(laptop.get(&letter.link()).await.expect(200).header("referrer-policy"), "strict-origin");
    assert_has!(laptop.use_link(&letter, "short").await.expect(422).text(".error"), "15");
    owner.assert_signed_in().await;

    let form = laptop.fill(&letter.link(), "Set the password", &[("new_password", NEW_PASSWORD)]).await;
    for _click in 0..2 {
        assert_eq!(laptop.submit(&form).await.location(), laptop.path("login"));
    }
    assert_has!(owner.assert_signed_out().await, "password was changed");
    assert_eq!(laptop.verdict().await, 401);
    assert_eq!(laptop.sign_in("deniz", NEW_PASSWORD).await.location(), laptop.path("login/code"));
    assert_eq!(mailbox.only(&site).await.subject(), "Your password was reset");
}

under_both!(a_reset_link_works_once_and_not_after_a_change_or_an_hour);
async fn a_reset_link_works_once_and_not_after_a_change_or_an_hour(strategy: &'static str) {
    let mailbox = Mailbox::new();
    let site = Site::with_real_hashing(strategy, &["--mail", mailbox.folder()]).await;
    let mut owner = mailbox.owner(&site).await;
    let link = async || {
        mailbox.take(&site).await;
        site.browser().forget_password("deniz").await;
        mailbox.only(&site).await
    };
    let is_fresh = async |letter: &Letter| site.browser().finds_fresh(letter).await;

    let letter = link().await;
    site.wait(minutes(60) - seconds(1)).await;
    assert!(is_fresh(&letter).await);
    site.wait(seconds(1)).await;
    site.browser().get(&letter.link()).await.expect(404);

    let letter = link().await;
    mailbox.confirm(&site, &mut owner, "new@example.org", PASSWORD).await;
    assert!(!is_fresh(&letter).await);

    let letter = link().await;
    owner.change_password(PASSWORD, NEW_PASSWORD, true).await.expect(303);
    assert!(!is_fresh(&letter).await);

    let letter = link().await;
    join_all((0..4).map(async |_| site.browser().use_link(&letter, "walnut mirror sparrow").await)).await;
    assert_eq!(site.count("events WHERE kind = 'password-reset'").await, 1);
}

under_both!(asking_for_a_reset_shows_nothing_and_a_flood_sends_three);
async fn asking_for_a_reset_shows_nothing_and_a_flood_sends_three(strategy: &'static str) {
    let (site, mailbox) = Site::with_mail(strategy, &[]).await;
    let mut owner = mailbox.owner(&site).await;
    site.browser().registered("ipek").await;
    let names = ["deniz", "ipek", "nobody", "nobody@example.org", "a\0b"];
    let answers = join_all(names.iter().cycle().take(60).map(async |name| {
        let reply = site.browser().forget_password(name).await;
        (reply.location().to_owned(), reply.header("set-cookie").to_owned())
    }))
    .await;
    assert!(answers.iter().all(|answer| *answer == answers[0]));
    site.browser().forget_password(" ").await.expect(422);
    assert_eq!(mailbox.take(&site).await.len(), 3);

    owner.change_password(PASSWORD, NEW_PASSWORD, true).await.expect(303);
    assert_eq!(mailbox.only(&site).await.subject(), "Your password was changed");
}

under_both!(a_pasted_address_finds_its_mailbox_and_a_link_survives_its_punctuation);
async fn a_pasted_address_finds_its_mailbox_and_a_link_survives_its_punctuation(strategy: &'static str) {
    let (site, mailbox) = Site::with_mail(strategy, &[]).await;
    let mut owner = site.owner().await;
    let unfinished = owner.post("email", &[("email", "veli@example"), ("current_password", PASSWORD)]).await;
    assert_has!(unfinished.expect(422).text("#email-error"), "looks unfinished");
    assert_has!(
        site.command(&["user", "set-email", "deniz", "<veli@example>"], "").unwrap(),
        "veli@example. The"
    );
    mailbox.confirm(&site, &mut owner, "İpek Yılmaz <İpek@example.org>", PASSWORD).await;
    assert_eq!(owner.get("email").await.text("[data-email]"), "ipek@example.org");
    let mistyped = owner.forget_password("ipek@example,org").await;
    assert_has!(owner.follow(mistyped).await.text(".notice"), "looks mistyped");
    owner.forget_password("mailto:ipek@example.org.\u{200b}").await;
    let link = mailbox.only(&site).await.link();

    for end in [".", ")", ").", "%3E", "/", "%E2%80%9D,", "%FF", ".That"] {
        assert_eq!(owner.get(&format!("{link}{end}")).await.expect(200).text("h1"), "Choose a new password");
    }
    for length in [link.len() - 1, link.len() - 32] {
        assert_eq!(owner.get(&link[..length]).await.expect(404).text("h1"), "This link is incomplete");
    }
    assert_eq!(owner.get("devices).").await.location(), owner.path("devices"));
    owner.post(&format!("{link})."), &[("new_password", NEW_PASSWORD)]).await.expect(303);
    owner.sign_in("deniz", NEW_PASSWORD).await.expect(303);
}

under_both!(a_reset_leads_on_to_the_wanted_page_and_names_its_account);
async fn a_reset_leads_on_to_the_wanted_page_and_names_its_account(strategy: &'static str) {
    let (site, mailbox) = Site::with_mail(strategy, &[]).await;
    mailbox.owner(&site).await;
    let mut laptop = site.browser();
    let sent_away = laptop.get("activity").await;
    let forgot = laptop.follow(sent_away).await.attributes("a[href*=forgot]", "href").remove(0);
    let form = laptop.fill(&forgot, "Send the link", &[("username", "deniz")]).await;
    laptop.submit(&form).await.expect(303);
    let mut laptop = laptop.registered("ipek").await;

    let done = laptop.use_link(&mailbox.only(&site).await, NEW_PASSWORD).await;
    let page = laptop.follow(done).await;
    assert_has!(page.text(".notice"), "The password of deniz was reset");
    assert_has!(page.text(".notice"), "This browser is signed in as ipek");
    assert_eq!(page.attributes("#username, [name=next]", "value"), [laptop.path("activity"), "deniz".into()]);
}
