-- The latest time at which this credential can have been exchanged for a service token.
ALTER TABLE endings ADD COLUMN last_token_at BIGINT;
CREATE INDEX endings_by_last_token ON endings (last_token_at);

-- Service tokens with this lifetime, in seconds, may be valid until then. Servers may differ in their lifetimes.
CREATE TABLE service_token_lifetimes (
    lifetime    BIGINT PRIMARY KEY,
    valid_until BIGINT NOT NULL
);

-- As list_stamp, for the list of revoked service tokens.
ALTER TABLE change_head ADD COLUMN service_list_stamp BIGINT NOT NULL DEFAULT 0;
