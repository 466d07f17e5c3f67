-- A random number that changes with the denylist, so that a poll need not read an unchanged list.
ALTER TABLE change_head ADD COLUMN list_stamp BIGINT NOT NULL DEFAULT 0;

-- The queue in the order that it is sent, so that finding the next message sorts nothing.
DROP INDEX mails_by_due_at;
CREATE INDEX mail_queue ON mails (due_at, made_at, number) WHERE due_at IS NOT NULL;
