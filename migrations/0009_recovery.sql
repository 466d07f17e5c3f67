-- For a link that replaces a notice's stale link: that notice's number.
ALTER TABLE mails ADD COLUMN renews BIGINT;
UPDATE mails SET renews = CAST(subject AS BIGINT), subject = NULL
    WHERE kind IN ('reset-asked', 'undo-asked') AND subject IS NOT NULL;

-- For the notice of an undo: the two_step_version that the undo replaced, and what it left, as JSON.
ALTER TABLE mails ADD COLUMN replaced_two_step_version BIGINT;
ALTER TABLE mails ADD COLUMN undo_result TEXT;

-- When this very link set a password.
ALTER TABLE links ADD COLUMN used_at BIGINT;

-- When the authenticator was set up, and the recovery codes were made. NULL if that is not known. The history
-- tells, unless an undo has brought back an earlier second step since.
ALTER TABLE users ADD COLUMN phone_set_up_at BIGINT;
ALTER TABLE users ADD COLUMN codes_made_at BIGINT;
ALTER TABLE former_second_steps ADD COLUMN phone_set_up_at BIGINT;
ALTER TABLE former_second_steps ADD COLUMN codes_made_at BIGINT;
UPDATE users SET
    phone_set_up_at = (SELECT CASE WHEN kind <> 'taken-back' THEN happened_at END FROM events
        WHERE user_id = users.id AND kind IN ('two-step-on', 'two-step-replaced', 'taken-back')
        ORDER BY number DESC LIMIT 1),
    codes_made_at = (SELECT CASE WHEN kind <> 'taken-back' THEN happened_at END FROM events
        WHERE user_id = users.id AND kind IN ('two-step-on', 'two-step-replaced', 'recovery-codes-made', 'taken-back')
        ORDER BY number DESC LIMIT 1)
    WHERE authenticator IS NOT NULL;

-- A set of recovery codes that an undo restored has a newer copy, to which its rights now point. The older copy
-- may hold codes that have been used since, and nothing could restore it.
DELETE FROM former_second_steps WHERE NOT EXISTS (SELECT 1 FROM mails
    WHERE mails.user_id = former_second_steps.user_id AND mails.two_step_version = former_second_steps.two_step_version);

-- The description of the actor's browser, and for an event that signed a device out, that device's description
-- and IP address. `actor` and `subject` hold a device's name if it has one.
ALTER TABLE events ADD COLUMN actor_browser TEXT;
ALTER TABLE events ADD COLUMN subject_browser TEXT;
ALTER TABLE events ADD COLUMN subject_address TEXT;
