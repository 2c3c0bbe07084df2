PRAGMA application_id = 1296843086;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE allocations (
    plan_name TEXT NOT NULL REFERENCES blinds,
    live INTEGER NOT NULL,
    position INTEGER NOT NULL,
    subject TEXT REFERENCES subjects ON DELETE SET NULL,
    code TEXT NOT NULL,
    PRIMARY KEY (plan_name, live, position),
    UNIQUE (plan_name, subject)
);
CREATE TABLE answers (
    form INTEGER NOT NULL REFERENCES forms ON DELETE CASCADE,
    question TEXT NOT NULL,
    answered_at TEXT NOT NULL,
    value TEXT,
    text TEXT NOT NULL,
    PRIMARY KEY (form, question)
);
CREATE TABLE blinds (
    plan_name TEXT PRIMARY KEY,
    seed INTEGER NOT NULL,
    block INTEGER NOT NULL,
    sham_code TEXT NOT NULL,
    unblinded_at TEXT,
    reason TEXT NOT NULL DEFAULT ''
);
CREATE TABLE forms (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
    questionnaire TEXT NOT NULL,
    definition TEXT NOT NULL,
    classes TEXT NOT NULL,
    language TEXT NOT NULL,
    started_at TEXT NOT NULL,
    finished_at TEXT
);
CREATE TABLE logbook (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
    written_at TEXT NOT NULL,
    topic TEXT NOT NULL,
    text TEXT NOT NULL
);
INSERT INTO "logbook" VALUES(1,1,'2026-12-20T03:58:41+00:00','note','Simulated; not a person.');
CREATE TABLE models (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    subject TEXT NOT NULL REFERENCES subjects ON DELETE CASCADE,
    created_at TEXT NOT NULL,
    version TEXT NOT NULL,
    pipeline TEXT NOT NULL,
    origin TEXT NOT NULL,
    note TEXT NOT NULL,
    path TEXT NOT NULL,
    borrowed INTEGER NOT NULL
);
INSERT INTO "models" VALUES(1,'Íñigo','2026-12-20T03:58:41+00:00','6c863bbdb320','fused','simulated','simulated calibration','subjects/inigoxc0760262631f/models/0001-model.mlmodel',0);
CREATE TABLE plans (
    hash TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    definition TEXT NOT NULL
);
CREATE TABLE recordings (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    subject TEXT NOT NULL REFERENCES subjects ON DELETE CASCADE,
    session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
    run INTEGER REFERENCES runs ON DELETE CASCADE,
    created_at TEXT NOT NULL,
    kind TEXT NOT NULL,
    source TEXT NOT NULL,
    origin TEXT NOT NULL,
    path TEXT NOT NULL
);
INSERT INTO "recordings" VALUES(1,'Íñigo',1,1,'2026-12-20T03:58:41+00:00','play','sim','simulated','subjects/inigoxc0760262631f/recordings/0001-play.mleeg');
CREATE TABLE runs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    subject TEXT NOT NULL REFERENCES subjects ON DELETE CASCADE,
    session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
    started_at TEXT NOT NULL,
    software TEXT NOT NULL,
    state TEXT NOT NULL,
    start TEXT NOT NULL,
    outcome TEXT NOT NULL,
    level TEXT NOT NULL,
    yoked_run INTEGER
);
INSERT INTO "runs" VALUES(1,'Íñigo',1,'2026-12-20T03:58:41+00:00','0.1.0','stopped','{"scenario":"highway","level_definition":"{\"version\":1,\"name\":\"first_lap\",\"scenario\":\"highway\",\"title\":{\"en\":\"First lap\",\"es\":\"Primera vuelta\"},\"how_to\":{\"en\":\"A short lap with your two best movements. Imagine the one that is shown to drive on. A miss only costs time.\",\"es\":\"Una vuelta corta con tus dos mejores movimientos. Imagina el que aparece para avanzar. Un fallo solo cuesta tiempo.\"},\"classes\":[\"left_hand\",\"right_hand\"],\"best_pair\":true,\"cues\":12,\"time_limit_s\":1800.0,\"order\":20}","source":"sim","origin":"simulated","pace":"classic","seed":1,"classes":["left_hand","right_hand"],"class_map":{"left_hand":"left_hand","right_hand":"right_hand"},"device":"Simulated person","model_version":"6c863bbdb320","plan_hash":"","plan_step":null}','{"completed":false,"time_s":8.0,"decisions":4,"score":2,"hit_rate":0.5,"mean_hit_rate":0.5,"pooled_hit_rate":0.5,"class_scores":[{"name":"left_hand","hits":0,"decisions":2},{"name":"right_hand","hits":2,"decisions":2}],"chance_hit_rate":0.5,"chance_time_s":48.0,"chance_score":null,"par_time_s":30.0,"par_score":null,"p_value":0.6874999999999998,"verdict":"too_short","stars":0}','first_lap',NULL);
INSERT INTO "runs" VALUES(2,'Íñigo',1,'2026-12-20T03:58:41+00:00','0.1.0','finished','{"scenario":"dodge","level_definition":"{\"version\":1,\"name\":\"dodge\",\"scenario\":\"dodge\",\"title\":{\"en\":\"Dodge the cars\",\"es\":\"Esquiva los coches\"},\"how_to\":{\"en\":\"Twenty cars are coming. Imagine the movement that is shown to steer into the free lane. One wrong move ends the run.\",\"es\":\"Vienen veinte coches. Imagina el movimiento que aparece para pasar al carril libre. Un solo error termina la partida.\"},\"classes\":[\"left_hand\",\"right_hand\"],\"best_pair\":true,\"cars\":20,\"lives\":1,\"time_limit_s\":1800.0,\"order\":80}","source":"scripted:0.8","origin":"scripted","pace":"classic","seed":1,"classes":["left_hand","right_hand"],"class_map":{"left_hand":"left_hand","right_hand":"right_hand"},"device":"","model_version":"","plan_hash":"","plan_step":null}','{"completed":false,"time_s":14.0,"decisions":7,"score":6,"hit_rate":0.8571428571428571,"mean_hit_rate":0.8333333333333333,"pooled_hit_rate":0.8571428571428571,"class_scores":[{"name":"left_hand","hits":4,"decisions":4},{"name":"right_hand","hits":2,"decisions":3}],"chance_hit_rate":0.5,"chance_time_s":null,"chance_score":0.9999990463256823,"par_time_s":null,"par_score":20,"p_value":0.015625000000000007,"verdict":"above_chance","stars":1}','dodge',NULL);
CREATE TABLE sessions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    subject TEXT NOT NULL REFERENCES subjects ON DELETE CASCADE,
    number INTEGER NOT NULL,
    started_at TEXT NOT NULL,
    UNIQUE (subject, number)
);
INSERT INTO "sessions" VALUES(1,'Íñigo',1,'2026-12-20T03:58:41+00:00');
CREATE TABLE subjects (
    id TEXT PRIMARY KEY,
    folder TEXT NOT NULL UNIQUE,
    created_at TEXT NOT NULL,
    age INTEGER,
    sex TEXT NOT NULL DEFAULT '',
    handedness TEXT NOT NULL DEFAULT '',
    note TEXT NOT NULL DEFAULT '',
    consent_at TEXT,
    frozen INTEGER NOT NULL DEFAULT 0
);
INSERT INTO "subjects" VALUES('Íñigo','inigoxc0760262631f','2026-12-20T03:58:40+00:00',NULL,'','','',NULL,0);
CREATE TABLE turns (
    run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    number INTEGER NOT NULL,
    time_s REAL NOT NULL,
    signal_s REAL NOT NULL,
    cue TEXT,
    true_choice TEXT,
    shown_choice TEXT,
    PRIMARY KEY (run, number)
) WITHOUT ROWID;
INSERT INTO "turns" VALUES(1,1,2.0,2.0,'right_hand','{"command":"right_hand","probabilities":{"left_hand":0.0020470229459509655,"right_hand":0.9979529770540491},"hold":null}','{"command":"right_hand","probabilities":{"left_hand":0.0020470229459509655,"right_hand":0.9979529770540491},"hold":null}');
INSERT INTO "turns" VALUES(1,2,4.0,4.0,'right_hand','{"command":"right_hand","probabilities":{"left_hand":0.003255157160145133,"right_hand":0.9967448428398549},"hold":null}','{"command":"right_hand","probabilities":{"left_hand":0.003255157160145133,"right_hand":0.9967448428398549},"hold":null}');
INSERT INTO "turns" VALUES(1,3,6.0,6.0,'left_hand','{"command":"right_hand","probabilities":{"left_hand":0.12191381348579239,"right_hand":0.8780861865142077},"hold":null}','{"command":"right_hand","probabilities":{"left_hand":0.12191381348579239,"right_hand":0.8780861865142077},"hold":null}');
INSERT INTO "turns" VALUES(1,4,8.0,8.0,'left_hand','{"command":"right_hand","probabilities":{"left_hand":0.12239739493716108,"right_hand":0.8776026050628389},"hold":null}','{"command":"right_hand","probabilities":{"left_hand":0.12239739493716108,"right_hand":0.8776026050628389},"hold":null}');
INSERT INTO "turns" VALUES(2,1,2.0,2.0,'left_hand','{"command":"left_hand","probabilities":{"left_hand":0.8887119699875394,"right_hand":0.11128803001246056},"hold":null}','{"command":"left_hand","probabilities":{"left_hand":0.8887119699875394,"right_hand":0.11128803001246056},"hold":null}');
INSERT INTO "turns" VALUES(2,2,4.0,4.0,'left_hand','{"command":"left_hand","probabilities":{"left_hand":0.8811370125880151,"right_hand":0.11886298741198481},"hold":null}','{"command":"left_hand","probabilities":{"left_hand":0.8811370125880151,"right_hand":0.11886298741198481},"hold":null}');
INSERT INTO "turns" VALUES(2,3,6.0,6.0,'left_hand','{"command":"left_hand","probabilities":{"left_hand":0.9062323277084019,"right_hand":0.09376767229159817},"hold":null}','{"command":"left_hand","probabilities":{"left_hand":0.9062323277084019,"right_hand":0.09376767229159817},"hold":null}');
INSERT INTO "turns" VALUES(2,4,8.0,8.0,'left_hand','{"command":"left_hand","probabilities":{"left_hand":0.9125742302038774,"right_hand":0.08742576979612256},"hold":null}','{"command":"left_hand","probabilities":{"left_hand":0.9125742302038774,"right_hand":0.08742576979612256},"hold":null}');
INSERT INTO "turns" VALUES(2,5,10.0,10.0,'right_hand','{"command":"right_hand","probabilities":{"left_hand":0.11685430647499885,"right_hand":0.8831456935250012},"hold":null}','{"command":"right_hand","probabilities":{"left_hand":0.11685430647499885,"right_hand":0.8831456935250012},"hold":null}');
INSERT INTO "turns" VALUES(2,6,12.0,12.0,'right_hand','{"command":"right_hand","probabilities":{"left_hand":0.10636680780367472,"right_hand":0.8936331921963253},"hold":null}','{"command":"right_hand","probabilities":{"left_hand":0.10636680780367472,"right_hand":0.8936331921963253},"hold":null}');
INSERT INTO "turns" VALUES(2,7,14.0,14.0,'right_hand','{"command":"left_hand","probabilities":{"left_hand":0.9007696162768013,"right_hand":0.09923038372319877},"hold":null}','{"command":"left_hand","probabilities":{"left_hand":0.9007696162768013,"right_hand":0.09923038372319877},"hold":null}');
CREATE TABLE visit_steps (
    visit INTEGER NOT NULL REFERENCES visits ON DELETE CASCADE,
    step INTEGER NOT NULL,
    skipped INTEGER NOT NULL,
    ended_at TEXT NOT NULL,
    PRIMARY KEY (visit, step)
);
CREATE TABLE visits (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    subject TEXT NOT NULL REFERENCES subjects ON DELETE CASCADE,
    plan TEXT NOT NULL REFERENCES plans,
    after_run INTEGER NOT NULL,
    started_at TEXT NOT NULL,
    finished_at TEXT
);
CREATE INDEX logbook_by_session ON logbook (session);
CREATE INDEX runs_by_subject ON runs (subject);
CREATE INDEX runs_by_session ON runs (session);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('models',1);
INSERT INTO "sqlite_sequence" VALUES('sessions',1);
INSERT INTO "sqlite_sequence" VALUES('runs',2);
INSERT INTO "sqlite_sequence" VALUES('recordings',1);
INSERT INTO "sqlite_sequence" VALUES('logbook',1);
COMMIT;
