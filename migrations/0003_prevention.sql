-- 1 for a shared computer, which is signed out sooner.
ALTER TABLE devices ADD COLUMN shared BIGINT NOT NULL DEFAULT 0;
-- Written along with last_active_at. NULL until then.
ALTER TABLE devices ADD COLUMN last_address TEXT;

DROP INDEX devices_check;
CREATE INDEX devices_check
    ON devices (fingerprint, id, user_id, signed_in_at, last_active_at, key_bound_at, shared);

-- The authenticator app's secret, encrypted under the key file. NULL while two-step sign-in is off.
ALTER TABLE users ADD COLUMN authenticator TEXT;
-- The 30-second step of the last code that was accepted.
ALTER TABLE users ADD COLUMN last_code_step BIGINT NOT NULL DEFAULT 0;

CREATE TABLE recovery_codes (
    user_id     TEXT NOT NULL REFERENCES users (id) ON DELETE CASCADE,
    -- SHA-256 of the code, which has 120 random bits.
    fingerprint TEXT NOT NULL,
    PRIMARY KEY (user_id, fingerprint)
);

CREATE TABLE wrong_codes (
    user_id TEXT NOT NULL REFERENCES users (id) ON DELETE CASCADE,
    made_at BIGINT NOT NULL
);
CREATE INDEX wrong_codes_by_user ON wrong_codes (user_id, made_at);
