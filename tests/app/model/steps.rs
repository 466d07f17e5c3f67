//! What can happen next. Most of what is typed is right, so that a sequence gets somewhere.

use proptest::prelude::*;
use proptest::sample::select;

pub const BROWSERS: usize = 3;
pub const ADDRESSES: [&str; 3] = ["home@example.org", "other@example.org", ""];
pub type Name = &'static str;

#[derive(Clone, Debug)]
pub enum Step {
    By(usize, Act),
    /// The first answer is lost, or kept, and the last request goes again.
    DoubleClick {
        by: usize,
        act: Act,
        keeps_first_answer: bool,
    },
    /// Sends the request that is so many back, with this browser's cookies or with none.
    Replay {
        by: usize,
        back: usize,
        has_cookies: bool,
    },
    CopyCookies {
        from: usize,
        to: usize,
    },
    Wait {
        seconds: u64,
    },
    Operator(Name, Command),
}

#[derive(Clone, Copy, Debug)]
pub enum Act {
    Register(Name),
    SignIn {
        name: Name,
        password: Password,
        code: Code,
        is_shared: bool,
        via: Via,
    },
    EnterCode(Code),
    SignOut(Via),
    Open(&'static str),
    ChangePassword {
        password: Password,
        signs_out_others: bool,
        via: Via,
    },
    /// Signs out the device that is so many back, or with none all the others.
    Revoke {
        back: Option<usize>,
        password: Password,
        via: Via,
    },
    RenameAccount,
    RenameDevice,
    AskForServiceToken,
    SetUpPhone {
        password: Password,
        code: Code,
        signs_out_others: bool,
    },
    MakeCodes(Password, Code),
    TurnOff(Password, Code),
    Delete(Password),
    SetEmail(&'static str, Password, Code),
    ForgetPassword(Name),
    /// Uses the link that is so many back, with a recovery code or none.
    UseLink {
        back: usize,
        gives_code: bool,
    },
    GuessPasswords(Name),
    /// With the right password.
    GuessCodes(Name),
    /// Takes the cookies that a copy of the site's data gives, with its passwords overwritten.
    SignInToBackup(Name),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Via {
    Form,
    Api,
}

#[derive(Clone, Copy, Debug)]
pub enum Password {
    Right,
    Former,
    Wrong,
    None,
}

#[derive(Clone, Copy, Debug)]
pub enum Code {
    App,
    Recovery,
    Spent,
    Wrong,
    None,
}

#[derive(Clone, Copy, Debug)]
pub enum Command {
    Add,
    ResetPassword,
    ResetTwoStep,
    SetEmail,
    SignOut,
    SignOutOneDevice,
    SignOutEveryone,
    Delete,
    RotateKeys,
    RetireKeys,
}

pub fn sequence() -> impl Strategy<Value = Vec<Step>> {
    prop::collection::vec(step(), 0..90)
}

fn step() -> impl Strategy<Value = Step> {
    use Command::*;
    let browser = || prop_oneof![2 => Just(0), 3 => 0..BROWSERS];
    let commands = [
        Add,
        ResetPassword,
        ResetTwoStep,
        SetEmail,
        SignOut,
        SignOutOneDevice,
        SignOutEveryone,
        Delete,
        RotateKeys,
        RetireKeys,
    ];
    // On either side of each limit: a code's step, a repeat, a half-done sign-in, the counts, a device.
    let waits = [5, 31, 31, 31, 120, 360, 660, 960, 3600, 25 * 3600, 7 * 86_400, 15 * 86_400];
    prop_oneof![
        18 => (browser(), act()).prop_map(|(by, act)| Step::By(by, act)),
        4 => (browser(), act(), any::<bool>())
            .prop_map(|(by, act, keeps_first_answer)| Step::DoubleClick { by, act, keeps_first_answer }),
        9 => (browser(), prop_oneof![0..3usize, 0..40usize], any::<bool>())
            .prop_map(|(by, back, has_cookies)| Step::Replay { by, back, has_cookies }),
        3 => (browser(), browser()).prop_map(|(from, to)| Step::CopyCookies { from, to }),
        3 => select(waits.to_vec()).prop_map(|seconds| Step::Wait { seconds }),
        1 => (name(), select(commands.to_vec())).prop_map(|(name, command)| Step::Operator(name, command)),
    ]
}

fn act() -> impl Strategy<Value = Act> {
    let pages = [
        "two-step",
        "two-step/replace",
        "devices?lang=tr",
        "activity?lang=en",
        "account",
        "login/code",
        "/compare",
    ];
    let flag = any::<bool>;
    prop_oneof![
        2 => name().prop_map(Act::Register),
        14 => (name(), password(), code(), prop::bool::weighted(0.2), via())
            .prop_map(|(name, password, code, is_shared, via)| Act::SignIn { name, password, code, is_shared, via }),
        3 => code().prop_map(Act::EnterCode),
        3 => via().prop_map(Act::SignOut),
        4 => select(pages.to_vec()).prop_map(Act::Open),
        2 => select(pages[..2].to_vec()).prop_map(Act::Open),
        5 => (password(), flag(), via())
            .prop_map(|(password, signs_out_others, via)| Act::ChangePassword { password, signs_out_others, via }),
        3 => (prop::option::of(0..4usize), password(), via())
            .prop_map(|(back, password, via)| Act::Revoke { back, password, via }),
        2 => select(vec![Act::RenameAccount, Act::RenameDevice, Act::AskForServiceToken]),
        9 => (password(), code(), flag())
            .prop_map(|(password, code, signs_out_others)| Act::SetUpPhone { password, code, signs_out_others }),
        3 => (password(), code()).prop_map(|(password, code)| Act::MakeCodes(password, code)),
        1 => (password(), code()).prop_map(|(password, code)| Act::TurnOff(password, code)),
        1 => password().prop_map(Act::Delete),
        4 => (select(ADDRESSES.to_vec()), password(), code())
            .prop_map(|(address, password, code)| Act::SetEmail(address, password, code)),
        2 => prop_oneof![name(), Just(ADDRESSES[0])].prop_map(Act::ForgetPassword),
        7 => (prop_oneof![0..1usize, 0..6usize], flag()).prop_map(|(back, gives_code)| Act::UseLink { back, gives_code }),
        1 => name().prop_map(Act::GuessPasswords),
        4 => name().prop_map(Act::GuessCodes),
        1 => name().prop_map(Act::SignInToBackup),
    ]
}

fn name() -> impl Strategy<Value = Name> {
    prop_oneof![7 => Just("deniz"), 1 => Just("ipek")]
}

fn via() -> impl Strategy<Value = Via> {
    prop_oneof![3 => Just(Via::Form), 1 => Just(Via::Api)]
}

fn password() -> impl Strategy<Value = Password> {
    use Password::*;
    prop_oneof![5 => Just(Right), 1 => select(vec![Former, Wrong, None])]
}

fn code() -> impl Strategy<Value = Code> {
    use Code::*;
    prop_oneof![2 => Just(App), 3 => Just(Recovery), 2 => select(vec![Spent, Wrong, None])]
}
