//! The stories of theft that can be played.

use proptest::prelude::*;
use proptest::sample::select;

pub const THIEFS_ADDRESSES: [&str; 2] = ["thief@example.org", "fence@example.org"];

#[derive(Clone, Debug)]
pub struct Story {
    pub before: Vec<Chore>,
    pub theft: Vec<Step>,
    pub way_back: WayBack,
}

/// What an honest owner does, before the theft or during it. They throw away whatever they replace.
#[derive(Clone, Copy, Debug)]
pub enum Chore {
    SignIn,
    SignInElsewhere,
    SignOthersOut,
    ChangePassword,
    NewPhone,
    NewRecoveryCodes,
    TurnOffTwoStep,
    NewAddress,
    MoveAddressHome,
    /// Takes the account back, though there may be no need.
    TakeBack(WayBack),
    Wait(u64),
}

#[derive(Clone, Copy, Debug)]
pub enum Step {
    Steal(Loot),
    Thief(Act),
    Owner(Chore),
    Wait(u64),
}

#[derive(Clone, Copy, Debug)]
pub enum Loot {
    /// Also the four recovery codes at the top of the owner's list.
    Password,
    /// Every cookie of the owner's browser, which is as good as sitting at it.
    Cookies,
    /// Every link that is in the owner's mailbox now.
    Links,
    /// Every phone and every sheet of recovery codes that the owner has thrown away.
    Discarded,
}

#[derive(Clone, Copy, Debug)]
pub enum Act {
    SignIn,
    SignOthersOut,
    ChangePassword,
    /// An empty address removes the account's.
    SetAddress {
        address: &'static str,
        confirms: bool,
    },
    NewPhone,
    NewRecoveryCodes,
    TurnOffTwoStep,
    Delete,
    RegisterTheName,
    SwitchLanguage,
    Forget(&'static str),
    /// Uses the link that is so many back.
    UseLink {
        is_copied: bool,
        back: usize,
        request: Request,
    },
    Flood(Flood),
}

/// What the thief posts to a link. They do not keep to the controls that its page shows.
#[derive(Clone, Copy, Debug)]
pub enum Request {
    PasswordAlone,
    /// The event with this index on the page.
    Event(usize),
    TwoStep(&'static str),
}

#[derive(Clone, Copy, Debug)]
pub enum Flood {
    SignIns,
    Resets,
    PasswordChanges,
    Confirmations,
    WrongPasswords,
    WrongCodes,
    GuessesAtLink { is_copied: bool },
}

#[derive(Clone, Copy, Debug)]
pub struct WayBack {
    /// Which notice the owner opens, counted round their mailbox. With none, they use "Forgot your password?".
    pub notice: Option<usize>,
    pub uses_recovery_code: bool,
}

pub fn story() -> impl Strategy<Value = Story> {
    let wait = select(vec![3600, 2 * 86_400, 8 * 86_400]).prop_map(Chore::Wait);
    let before = prop::collection::vec(prop_oneof![6 => chore(), 1 => wait], 0..5);
    // Most thieves begin by getting in, so that a story gets somewhere.
    let opening = prop::bool::weighted(0.85)
        .prop_map(|gets_in| [Step::Steal(Loot::Password), Step::Thief(Act::SignIn)].repeat(gets_in.into()));
    let rest = prop::collection::vec(step(), 1..22);
    (before, opening, rest, way_back()).prop_map(|(before, opening, rest, way_back)| Story {
        before,
        theft: [opening, rest.concat()].concat(),
        way_back,
    })
}

fn way_back() -> impl Strategy<Value = WayBack> {
    (prop::option::weighted(0.7, 0..12usize), prop::bool::weighted(0.25))
        .prop_map(|(notice, uses_recovery_code)| WayBack { notice, uses_recovery_code })
}

fn chore() -> impl Strategy<Value = Chore> {
    use Chore::*;
    let plain = [SignIn, SignInElsewhere, SignOthersOut, ChangePassword, TurnOffTwoStep, NewAddress];
    prop_oneof![
        6 => select(plain.to_vec()),
        5 => Just(NewPhone),
        2 => Just(NewRecoveryCodes),
        2 => Just(MoveAddressHome),
        1 => way_back().prop_map(TakeBack),
    ]
}

fn step() -> impl Strategy<Value = Vec<Step>> {
    let one = prop_oneof![
        4 => select(vec![Loot::Password, Loot::Cookies, Loot::Links, Loot::Discarded]).prop_map(Step::Steal),
        20 => act().prop_map(Step::Thief),
        8 => chore().prop_map(Step::Owner),
        2 => select(vec![31, 181, 660, 3600, 86_400, 4 * 86_400]).prop_map(Step::Wait),
    ];
    // The thief uses the newest link in either mailbox, with whatever the owner has thrown away.
    let raid = (any::<bool>(), request()).prop_map(|(is_copied, request)| {
        let use_it = Act::UseLink { is_copied, back: 0, request };
        let loot = [Loot::Links, Loot::Discarded].map(Step::Steal);
        [loot, [use_it, Act::SignIn].map(Step::Thief)].concat()
    });
    prop_oneof![8 => one.prop_map(|step| vec![step]), 1 => raid]
}

fn request() -> impl Strategy<Value = Request> {
    prop_oneof![
        1 => Just(Request::PasswordAlone),
        1 => (0..4usize).prop_map(Request::Event),
        2 => select(vec!["code", "code", "off", "keep"]).prop_map(Request::TwoStep),
    ]
}

fn act() -> impl Strategy<Value = Act> {
    use Flood::*;
    let [first, second] = THIEFS_ADDRESSES;
    let plain = [Act::SignOthersOut, Act::NewRecoveryCodes, Act::TurnOffTwoStep, Act::SwitchLanguage];
    let floods = [SignIns, Resets, PasswordChanges, Confirmations, WrongPasswords, WrongCodes, WrongCodes];
    prop_oneof![
        4 => Just(Act::SignIn),
        3 => Just(Act::ChangePassword),
        3 => Just(Act::NewPhone),
        4 => select(plain.to_vec()),
        2 => select(vec![Act::Delete, Act::RegisterTheName]),
        5 => (select(vec![first, first, second, ""]), prop::bool::weighted(0.8))
            .prop_map(|(address, confirms)| Act::SetAddress { address, confirms }),
        2 => select(vec!["deniz", first, super::OWNERS_FIRST_ADDRESS]).prop_map(Act::Forget),
        3 => (any::<bool>(), 0..3usize, request())
            .prop_map(|(is_copied, back, request)| Act::UseLink { is_copied, back, request }),
        3 => select(floods.to_vec()).prop_map(Act::Flood),
        1 => any::<bool>().prop_map(|is_copied| Act::Flood(GuessesAtLink { is_copied })),
    ]
}
