//! The stories of theft that can be played.

use proptest::prelude::*;
use proptest::sample::select;

pub const THIEFS_ADDRESSES: [&str; 2] = ["thief@example.org", "fence@example.org"];

#[derive(Clone, Debug)]
pub struct Story {
    pub before: Vec<Habit>,
    pub theft: Vec<Step>,
    pub way_back: WayBack,
}

/// What the owner does before the theft. Each leaves a right that the thief may use through a copied link.
#[derive(Clone, Copy, Debug)]
pub enum Habit {
    SignInElsewhere,
    ChangePassword,
    /// The old phone and its codes are thrown away.
    NewPhone,
    TurnOffTwoStep,
    Wait(u64),
}

#[derive(Clone, Copy, Debug)]
pub enum Step {
    Steal(Loot),
    Thief(Act),
    Owner(Repair),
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
    /// Uses the link that is so many back, and picks the event with that index on its page.
    UseLink {
        is_copied: bool,
        back: usize,
        event: Option<usize>,
    },
    Flood(Flood),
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

/// What an owner who is still signed in may try first.
#[derive(Clone, Copy, Debug)]
pub enum Repair {
    SignOthersOut,
    MoveAddressHome,
    SignIn,
}

#[derive(Clone, Copy, Debug)]
pub enum WayBack {
    Notice,
    /// The notices have been deleted.
    Forgot,
}

pub fn story() -> impl Strategy<Value = Story> {
    use Habit::*;
    let habits = [SignInElsewhere, ChangePassword, NewPhone, NewPhone, TurnOffTwoStep, Wait(8 * 86_400)];
    let before = prop::collection::vec(select(habits.to_vec()), 0..4);
    // Most thieves begin by getting in, so that a story gets somewhere.
    let opening = prop::bool::weighted(0.85)
        .prop_map(|gets_in| [Step::Steal(Loot::Password), Step::Thief(Act::SignIn)].repeat(gets_in.into()));
    let rest = prop::collection::vec(step(), 1..22);
    let way_back = select(vec![WayBack::Notice, WayBack::Forgot]);
    (before, opening, rest, way_back).prop_map(|(before, opening, rest, way_back)| Story {
        before,
        theft: [opening, rest.concat()].concat(),
        way_back,
    })
}

fn step() -> impl Strategy<Value = Vec<Step>> {
    let repairs =
        vec![Repair::SignOthersOut, Repair::MoveAddressHome, Repair::MoveAddressHome, Repair::SignIn];
    let one = prop_oneof![
        3 => select(vec![Loot::Password, Loot::Cookies, Loot::Links]).prop_map(Step::Steal),
        20 => act().prop_map(Step::Thief),
        3 => select(repairs).prop_map(Step::Owner),
        2 => select(vec![11, 31, 660, 3600, 86_400, 4 * 86_400]).prop_map(Step::Wait),
    ];
    let raid = prop::option::of(0..4usize).prop_map(|event| {
        let use_it = Act::UseLink { is_copied: true, back: 0, event };
        vec![Step::Steal(Loot::Links), Step::Thief(use_it), Step::Thief(Act::SignIn)]
    });
    prop_oneof![12 => one.prop_map(|step| vec![step]), 1 => raid]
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
        2 => select(vec!["deniz", first, super::OWNERS_ADDRESS]).prop_map(Act::Forget),
        3 => (any::<bool>(), 0..3usize, prop::option::of(0..4usize))
            .prop_map(|(is_copied, back, event)| Act::UseLink { is_copied, back, event }),
        3 => select(floods.to_vec()).prop_map(Act::Flood),
        1 => any::<bool>().prop_map(|is_copied| Act::Flood(GuessesAtLink { is_copied })),
    ]
}
