-- One schema for SQLite and PostgreSQL. Times are Unix seconds and ids are random.

CREATE TABLE users (
    id               TEXT PRIMARY KEY,
    username         TEXT NOT NULL,
    username_key     TEXT NOT NULL UNIQUE,
    display_name     TEXT NOT NULL,
    password_hash    TEXT NOT NULL,
    password_version BIGINT NOT NULL,
    last_event       BIGINT NOT NULL,
    created_at       BIGINT NOT NULL
);

-- One row for each sign-in, under every strategy.
CREATE TABLE devices (
    id                TEXT PRIMARY KEY,
    user_id           TEXT NOT NULL REFERENCES users (id) ON DELETE CASCADE,
    strategy          TEXT NOT NULL,
    -- SHA-256 of the random part of the credential.
    fingerprint       TEXT NOT NULL,
    name              TEXT,
    browser           TEXT,
    system            TEXT,
    address           TEXT NOT NULL,
    signed_in_at      BIGINT NOT NULL,
    last_active_at    BIGINT NOT NULL,
    password_given_at BIGINT NOT NULL,
    -- Event numbers: this sign-in, and the newest sign-in that this device has been shown.
    sign_in_event     BIGINT NOT NULL,
    seen_event        BIGINT NOT NULL,
    key_bound_at      BIGINT,
    public_key        TEXT
);
CREATE INDEX devices_by_user ON devices (user_id);
-- Covers the check on each request. SQLite would prefer a UNIQUE index on the fingerprint
-- to this one and then read the table too, so there is none.
CREATE INDEX devices_check
    ON devices (fingerprint, id, user_id, signed_in_at, last_active_at, key_bound_at);

-- Why a device was signed out, to tell its browser.
CREATE TABLE endings (
    fingerprint TEXT PRIMARY KEY,
    reason      TEXT NOT NULL,
    ended_at    BIGINT NOT NULL
);

CREATE TABLE refresh_tokens (
    fingerprint TEXT PRIMARY KEY,
    device_id   TEXT NOT NULL REFERENCES devices (id) ON DELETE CASCADE,
    spent_at    BIGINT
);
CREATE INDEX refresh_tokens_by_device ON refresh_tokens (device_id);

CREATE TABLE spent_challenges (
    id         TEXT PRIMARY KEY,
    expires_at BIGINT NOT NULL
);

CREATE TABLE events (
    user_id     TEXT NOT NULL REFERENCES users (id) ON DELETE CASCADE,
    number      BIGINT NOT NULL,
    kind        TEXT NOT NULL,
    actor       TEXT,
    address     TEXT,
    subject     TEXT,
    happened_at BIGINT NOT NULL,
    PRIMARY KEY (user_id, number)
);

CREATE TABLE wrong_guesses (
    -- A hash of the username, because people type passwords into that field.
    account   TEXT NOT NULL,
    network   TEXT NOT NULL,
    device_id TEXT,
    made_at   BIGINT NOT NULL
);
CREATE INDEX wrong_guesses_by_account ON wrong_guesses (account, made_at);
CREATE INDEX wrong_guesses_by_network ON wrong_guesses (network, made_at);

CREATE TABLE registrations (
    network TEXT NOT NULL,
    made_at BIGINT NOT NULL
);
CREATE INDEX registrations_by_network ON registrations (network, made_at);

-- The log of changed accounts that device caches follow. It is written while `cached` is 1.
CREATE TABLE change_head (
    id     BIGINT PRIMARY KEY,
    number BIGINT NOT NULL,
    cached BIGINT NOT NULL
);
INSERT INTO change_head VALUES (1, 0, 0);

CREATE TABLE changes (
    number  BIGINT PRIMARY KEY,
    nonce   BIGINT NOT NULL,
    user_id TEXT
);
