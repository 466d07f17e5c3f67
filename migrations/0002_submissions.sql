-- A form that has changed something, so that sending it again changes nothing more.
CREATE TABLE submissions (
    -- SHA-256 of the form's address and its random `once` field.
    id      TEXT PRIMARY KEY,
    -- Encrypted under the form's own contents. NULL until it has been answered.
    answer  TEXT,
    made_at BIGINT NOT NULL
);

-- What the readiness check writes.
CREATE TABLE heartbeat (
    id    BIGINT PRIMARY KEY,
    beats BIGINT NOT NULL
);
INSERT INTO heartbeat VALUES (1, 0);
