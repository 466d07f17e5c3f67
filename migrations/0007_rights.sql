-- Set while a deleted account waits to be erased: until then, a mailbox can still take it back.
ALTER TABLE users ADD COLUMN closed_until BIGINT;
CREATE INDEX closed_users ON users (closed_until) WHERE closed_until IS NOT NULL;

-- The language in which the address was confirmed. Nobody who signs in can change it.
ALTER TABLE users ADD COLUMN email_language TEXT;
UPDATE users SET email_language = language WHERE email IS NOT NULL;

-- The recipient, in the form that is compared. SQL cannot work that out, so here it is left empty, as is
-- users.email_key, and the program fills both in when it opens the database.
ALTER TABLE mails ADD COLUMN mailbox TEXT NOT NULL DEFAULT '';
CREATE INDEX mails_by_mailbox ON mails (mailbox);
UPDATE users SET email_key = '' WHERE email IS NOT NULL;

-- When the right that this message gives runs out. NULL if it gives none.
ALTER TABLE mails ADD COLUMN right_until BIGINT;
UPDATE mails SET right_until = made_at + 604800 WHERE kind NOT IN ('email-asked', 'reset-asked', 'email-put-back');

-- The account's, just before the event.
ALTER TABLE mails ADD COLUMN password_hash TEXT;
UPDATE mails SET password_hash =
    (SELECT password_hash FROM users WHERE id = mails.user_id AND password_version = mails.password_version);
ALTER TABLE mails ADD COLUMN email_language TEXT;
UPDATE mails SET email_language = language;

-- A new password now cancels these messages, so the version need not be compared.
UPDATE mails SET cancelled = 1, due_at = NULL WHERE kind IN ('email-asked', 'reset-asked') AND password_hash IS NULL;
ALTER TABLE mails DROP COLUMN password_version;

-- 1 once the mail server has refused it for good.
ALTER TABLE mails ADD COLUMN refused BIGINT NOT NULL DEFAULT 0;

-- The link in one copy of a message.
CREATE TABLE links (
    -- SHA-256 of its token.
    fingerprint TEXT PRIMARY KEY,
    user_id     TEXT NOT NULL,
    number      BIGINT NOT NULL,
    sent_at     BIGINT NOT NULL,
    -- 1 once it, or another link to its mailbox, has set a password.
    spent       BIGINT NOT NULL,
    FOREIGN KEY (user_id, number) REFERENCES mails (user_id, number) ON DELETE CASCADE
);
CREATE INDEX links_by_mail ON links (user_id, number);
INSERT INTO links SELECT fingerprint, user_id, number, made_at, 0 FROM mails WHERE fingerprint IS NOT NULL;
DROP INDEX mails_by_fingerprint;
ALTER TABLE mails DROP COLUMN fingerprint;

-- Passwords and wrong codes that were tried on a link's page.
CREATE TABLE link_guesses (
    user_id TEXT NOT NULL REFERENCES users (id) ON DELETE CASCADE,
    mailbox TEXT NOT NULL,
    -- 'password' or 'code'.
    kind    TEXT NOT NULL,
    made_at BIGINT NOT NULL
);
CREATE INDEX link_guesses_by_mailbox ON link_guesses (user_id, mailbox);
