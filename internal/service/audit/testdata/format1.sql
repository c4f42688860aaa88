-- A database of format 1, as the sqlite3 shell dumps it. Every later version must open it, so it never changes.
PRAGMA application_id = 1129665616;
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE goose_db_version (
		id INTEGER PRIMARY KEY AUTOINCREMENT,
		version_id INTEGER NOT NULL,
		is_applied INTEGER NOT NULL,
		tstamp TIMESTAMP DEFAULT (datetime('now'))
	);
INSERT INTO goose_db_version VALUES(1,0,1,'2026-12-21 09:05:24');
INSERT INTO goose_db_version VALUES(2,1,1,'2026-12-21 09:05:24');
CREATE TABLE events (
    position INTEGER PRIMARY KEY, -- from 1, with no gaps
    line     TEXT    NOT NULL,
    revision INTEGER NOT NULL,    -- within the line, from 1
    type     TEXT    NOT NULL,
    schema   INTEGER NOT NULL,    -- the version of the form of data
    at       TEXT    NOT NULL,    -- UTC, and never earlier than the event before
    actor    TEXT    NOT NULL,
    cause    TEXT    NOT NULL,
    data     TEXT    NOT NULL,
    hash     TEXT    NOT NULL     -- SHA-256 of the hash before and the columns above
) STRICT;
INSERT INTO events VALUES(1,'glass',1,'LineDefined',1,'2026-12-21T09:05:25.068643Z','http:local','PUT /api/v1/lines/glass','{"id":"glass","process":"guillotine","unit":"mm","rules":{"stock_order":"fixed","trim":{"left":10,"right":10,"bottom":10,"top":10},"min_remnant":[600,400],"kerf":2.5,"stages":3,"trim_cut":true,"first_cut":"vertical","min_waste":20},"schedule":"0 2 * * *","time_limit":"60s","lock_ahead":0,"auto_repair":false,"max_started":1,"horizon_days":3650,"change_cost":2,"min_saving":0.25}','f7337ecb24b23a343cf262b6533292c0d728e54cb02c9349d69d064ef78548d7');
INSERT INTO events VALUES(2,'glass',2,'StockReceived',1,'2026-12-21T09:05:25.090123Z','http:local','POST /api/v1/lines/glass/stock','{"stock":[{"id":"P1","width":3210,"height":2250,"cost":90,"defects":[{"x":3100,"y":2100,"width":3,"height":2}]},{"id":"J","width":3210,"height":2250,"quantity":3,"cost":90},{"id":"U","width":3210,"height":2250,"unlimited":true,"cost":90}]}','5d30860c08115cf93e3252302848f76fbe56dc6d735374cdfadaeeabce7bf1a0');
INSERT INTO events VALUES(3,'glass',3,'OrderPlaced',1,'2026-12-21T09:05:25.114211Z','http:local','POST /api/v1/lines/glass/orders','{"id":"2027/114","customer":"Café Ωμέγα","due":"2027-03-04","items":[{"id":"1","label":"Door","width":1400,"height":2000,"quantity":2,"rotate":false,"stack":"rack"},{"id":"2","width":1500.5,"height":1800,"stack":"rack"},{"id":"3","width":1400,"height":1900,"stack":"rack"},{"id":"4","width":9000,"height":100}]}','0237cb4491a1c65f6f85735abf7115dd81b6d192cbf74e43c6e62454af3b82c2');
INSERT INTO events VALUES(4,'glass',4,'RunRequested',1,'2026-12-21T09:05:25.137273Z','http:local','POST /api/v1/lines/glass/runs','{"run":"1","mode":"repair","time_limit":"0.2s"}','ebe6b0021f433bc2f8164bc0d1d64679ea59602c21950ad0b820e38dc55e20e3');
INSERT INTO events VALUES(5,'glass',5,'RunStarted',1,'2026-12-21T09:05:25.138782Z','cutplan:scheduler','run 1','{"run":"1"}','52d51b2576e1e7912bb9737777cad6da96f133ba8e524bef9947ea64b9a4a8d9');
INSERT INTO events VALUES(6,'glass',6,'PlanPublished',1,'2026-12-21T09:05:25.233214Z','cutplan:planner','run 1','{"version":1,"run":"1","cause":"order 2027/114 was placed","based_on":5,"seed":5,"today":"2026-12-21","planned":["P1","J~1"],"changed":[{"stock":"P1","placements":[{"piece":"2027/114:1~1","x":10,"y":10,"width":1400,"height":2000},{"piece":"2027/114:1~2","x":1412.5,"y":10,"width":1400,"height":2000}],"cuts":[{"stage":0,"x1":7.5,"y1":0,"x2":7.5,"y2":2250},{"stage":0,"x1":3200,"y1":0,"x2":3200,"y2":2250},{"stage":0,"x1":10,"y1":7.5,"x2":3200,"y2":7.5},{"stage":0,"x1":10,"y1":2240,"x2":3200,"y2":2240},{"stage":1,"x1":2812.5,"y1":10,"x2":2812.5,"y2":2240},{"stage":2,"x1":10,"y1":2010,"x2":2812.5,"y2":2010},{"stage":3,"x1":1410,"y1":10,"x2":1410,"y2":2010}],"remnants":[]},{"stock":"J~1","placements":[{"piece":"2027/114:2","x":10,"y":10,"width":1500.5,"height":1800},{"piece":"2027/114:3","x":1513,"y":10,"width":1400,"height":1900}],"cuts":[{"stage":0,"x1":7.5,"y1":0,"x2":7.5,"y2":2250},{"stage":0,"x1":3200,"y1":0,"x2":3200,"y2":2250},{"stage":0,"x1":10,"y1":7.5,"x2":3200,"y2":7.5},{"stage":0,"x1":10,"y1":2240,"x2":3200,"y2":2240},{"stage":1,"x1":1510.5,"y1":10,"x2":1510.5,"y2":2240},{"stage":2,"x1":10,"y1":1810,"x2":1510.5,"y2":1810},{"stage":1,"x1":2913,"y1":10,"x2":2913,"y2":2240},{"stage":2,"x1":1513,"y1":1910,"x2":2913,"y2":1910}],"remnants":[{"x":10,"y":1812.5,"width":1500.5,"height":427.5}]}],"unplaced":[{"piece":"2027/114:4","reason":"too_large","detail":"9000 x 100 fits no stock; the largest is 3210 x 2250"}],"totals":{"stock_used":2,"placed":4,"unplaced":1,"waste":2842636.25,"area":10960900,"cost":180}}','2a58b8e663375052464a3211530c02de7f89fb1cb1b622a4b6a8997eb56124aa');
INSERT INTO events VALUES(7,'glass',7,'RunEnded',1,'2026-12-21T09:05:25.234934Z','cutplan:planner','run 1','{"run":"1","state":"done"}','d82c7af57739d8285aea80af10138b8465b44ab1df2070389d808b83a4e471a3');
INSERT INTO events VALUES(8,'glass',8,'UnitStarted',1,'2026-12-21T09:05:25.257148Z','http:local','POST /api/v1/lines/glass/stock/P1/start','{"stock":"P1","version":1}','de8b203b3707c740fb14817ac389d24dd656a745d59bc80c68b8f0e44f2bfc55');
INSERT INTO events VALUES(9,'glass',9,'UnitReleased',1,'2026-12-21T09:05:25.278239Z','http:local','POST /api/v1/lines/glass/stock/P1/release','{"stock":"P1"}','d31c3a3bd355120bb5d78555f85d0da15156ecc8153fff36f128bc9ad2adb04d');
INSERT INTO events VALUES(10,'glass',10,'UnitStarted',1,'2026-12-21T09:05:25.301113Z','http:local','POST /api/v1/lines/glass/stock/P1/start','{"stock":"P1","version":1}','051453f62910d189bf41ce4b85e77d458a5abe1915aeedf13ba772625d6ce0a7');
INSERT INTO events VALUES(11,'glass',11,'UnitFinished',1,'2026-12-21T09:05:25.322371Z','http:local','POST /api/v1/lines/glass/stock/P1/finish','{"stock":"P1"}','de7ce3c9db814f2334454bca258f481c0c865a10d65ab1968d463351f8de5671');
INSERT INTO events VALUES(12,'glass',12,'OrderPlaced',1,'2026-12-21T09:05:25.344659Z','http:local','POST /api/v1/lines/glass/orders','{"id":"B","rush":true,"items":[{"id":"1","width":500,"height":400}]}','29b110b1c87b9ec6cfe282737554bbbaa91566301eac50fffcedcfd8b6fab0d7');
INSERT INTO events VALUES(13,'glass',13,'OrderChanged',1,'2026-12-21T09:05:25.366605Z','http:local','PATCH /api/v1/lines/glass/orders/B','{"order":"B","due":"2027-03-01","rush":true}','58881d17d164797a990530640cd173b4a53b60bc0b3875f8ee9495a4154b452e');
INSERT INTO events VALUES(14,'glass',14,'OrderCancelled',1,'2026-12-21T09:05:25.392142Z','http:local','POST /api/v1/lines/glass/orders/B/cancel','{"order":"B"}','4994f65d83f2e2f6feccb1b1b412cf654df93d6160a6c561e019cc3919d08d8c');
INSERT INTO events VALUES(15,'glass',15,'StackReordered',1,'2026-12-21T09:05:25.416881Z','http:local','PUT /api/v1/lines/glass/stacks/rack','{"stack":"rack","pieces":["2027/114:3","2027/114:2"]}','e3831c9d30dc8f370ac3fa35a804a80edc3cdc21c6a7b42f791410a9efe39b77');
INSERT INTO events VALUES(16,'glass',16,'UnitScrapped',1,'2026-12-21T09:05:25.440462Z','http:local','POST /api/v1/lines/glass/stock/J~1/scrap','{"stock":"J~1"}','65bf351810dbca15808ac832260de78d90b43d7816a6ce7b6de7be7f12b1a324');
INSERT INTO events VALUES(17,'glass',17,'StockRescheduled',1,'2026-12-21T09:05:25.463594Z','http:local','PATCH /api/v1/lines/glass/stock/J~3','{"stock":"J~3","available":"2099-01-01"}','4a60393ee12c50dd644687b0f205c2fe980b6a9d96e97aa12ca23e5f62a3ac37');
INSERT INTO events VALUES(18,'glass',18,'DefectReported',1,'2026-12-21T09:05:25.486632Z','http:local','POST /api/v1/lines/glass/stock/J~2/defects','{"stock":"J~2","id":"1","x":3190,"y":2230,"width":2,"height":2}','ee0c611fd2014c1d7ef023de452147d91277b996380dbb25be2d888b0642d165');
INSERT INTO events VALUES(19,'glass',19,'PieceBroken',1,'2026-12-21T09:05:25.508157Z','http:local','POST /api/v1/lines/glass/pieces/2027%2F114:1~1/breakage','{"piece":"2027/114:1~1","stock":"P1"}','70dd8b4321706f448d1a228650b22b2091d3085c1a2668f32b9fcfeb6e85f993');
INSERT INTO events VALUES(20,'glass',20,'RunRequested',1,'2026-12-21T09:05:25.530115Z','http:local','POST /api/v1/lines/glass/runs','{"run":"2","mode":"repair","time_limit":"0.2s"}','8998fda7dcdb629feb2b0ed8b5138c81d17fba7e3bfaf907438ccf3d6731a75b');
INSERT INTO events VALUES(21,'glass',21,'RunStarted',1,'2026-12-21T09:05:25.531362Z','cutplan:scheduler','run 2','{"run":"2"}','bd0e75b37b36ae7650166b3a861e1a7434d9bfb9e95ae82951dd6a020f268b62');
INSERT INTO events VALUES(22,'glass',22,'PlanPublished',1,'2026-12-21T09:05:25.568781Z','cutplan:planner','run 2','{"version":2,"run":"2","cause":"order B was cancelled; stack rack was reordered; J~1 was scrapped; the date of J~3 changed; piece 2027/114:1~1 broke; and 2 more","based_on":21,"seed":21,"today":"2026-12-21","planned":["J~2","U~1"],"changed":[{"stock":"J~2","placements":[{"piece":"2027/114:1~1","x":10,"y":10,"width":1400,"height":2000,"remake":true},{"piece":"2027/114:3","x":1412.5,"y":10,"width":1400,"height":1900}],"cuts":[{"stage":0,"x1":7.5,"y1":0,"x2":7.5,"y2":2250},{"stage":0,"x1":3200,"y1":0,"x2":3200,"y2":2250},{"stage":0,"x1":10,"y1":7.5,"x2":3200,"y2":7.5},{"stage":0,"x1":10,"y1":2240,"x2":3200,"y2":2240},{"stage":1,"x1":2812.5,"y1":10,"x2":2812.5,"y2":2240},{"stage":2,"x1":10,"y1":2010,"x2":2812.5,"y2":2010},{"stage":3,"x1":1410,"y1":10,"x2":1410,"y2":2010},{"stage":4,"x1":1412.5,"y1":1910,"x2":2812.5,"y2":1910}],"remnants":[]},{"stock":"U~1","placements":[{"piece":"2027/114:2","x":10,"y":10,"width":1500.5,"height":1800}],"cuts":[{"stage":0,"x1":7.5,"y1":0,"x2":7.5,"y2":2250},{"stage":0,"x1":3200,"y1":0,"x2":3200,"y2":2250},{"stage":0,"x1":10,"y1":7.5,"x2":3200,"y2":7.5},{"stage":0,"x1":10,"y1":2240,"x2":3200,"y2":2240},{"stage":1,"x1":1510.5,"y1":10,"x2":1510.5,"y2":2240},{"stage":2,"x1":10,"y1":1810,"x2":1510.5,"y2":1810}],"remnants":[{"x":10,"y":1812.5,"width":1500.5,"height":427.5},{"x":1513,"y":10,"width":1687,"height":2230}]}],"unplaced":[{"piece":"2027/114:4","reason":"too_large","detail":"9000 x 100 fits no stock; the largest is 3210 x 2250"}],"totals":{"stock_used":3,"placed":5,"unplaced":1,"waste":3503126.25,"area":13760900,"cost":270}}','9400779e5274512a621cb600192f7cb99c43e6b4cdf8384a71c421dc73f894ad');
INSERT INTO events VALUES(23,'glass',23,'RunEnded',1,'2026-12-21T09:05:25.570100Z','cutplan:planner','run 2','{"run":"2","state":"done"}','ac93963c6d6ba63f17aee2aec002c671883abef171e2850aed76afba742b155d');
INSERT INTO events VALUES(24,'glass',24,'DefectReported',1,'2026-12-21T09:05:25.592492Z','http:local','POST /api/v1/lines/glass/stock/J~2/defects','{"stock":"J~2","id":"2","x":1,"y":1,"width":2,"height":2}','2211cdfd3901895ab37d4dc27f71855a3b46448a2fb88278f0be49a2707ea93d');
INSERT INTO events VALUES(25,'glass',25,'DefectWithdrawn',1,'2026-12-21T09:05:25.615354Z','http:local','DELETE /api/v1/lines/glass/stock/J~2/defects/2','{"stock":"J~2","id":"2"}','59f2ae8d4a794521bb2a3f39efe1393a69e0a5aa16ed562b45ca841408d8693a');
INSERT INTO events VALUES(26,'glass',26,'RunRequested',1,'2026-12-21T09:05:25.638544Z','http:local','POST /api/v1/lines/glass/runs','{"run":"3","mode":"repair","time_limit":"0.2s"}','a092e26e3a8cdf600a2290772ffccfcc9d4b1c07d58e5c6d6e26de8bcd98b423');
INSERT INTO events VALUES(27,'glass',27,'RunStarted',1,'2026-12-21T09:05:25.639619Z','cutplan:scheduler','run 3','{"run":"3"}','f322b6bbee9c898ef8c8af0643cd6ca8392c3869c9206dc62584bb8fc5bdf6de');
INSERT INTO events VALUES(28,'glass',28,'PlanConfirmed',1,'2026-12-21T09:05:25.641973Z','cutplan:planner','run 3','{"version":2,"run":"3","cause":"a defect was found on J~2; a defect on J~2 was withdrawn","based_on":27,"seed":27,"today":"2026-12-21"}','65e1c8c0ea876d2152ae49e5f176ec4123e4f3f2d08bec812d71d6d4b2d1dfea');
INSERT INTO events VALUES(29,'glass',29,'RunEnded',1,'2026-12-21T09:05:25.642752Z','cutplan:planner','run 3','{"run":"3","state":"done"}','3889d4a6e8f4ece0c3fa1cc39af8a4b5f913e7ece2e0339ee9a347cd5595bfd8');
INSERT INTO events VALUES(30,'glass',30,'UnitStarted',1,'2026-12-21T09:05:25.666293Z','http:local','POST /api/v1/lines/glass/stock/J~2/start','{"stock":"J~2","version":2}','bab1db8dcd8de9a313e68bacb87d13f9dca4e9b6b6d26f326b978eadee2a756f');
INSERT INTO events VALUES(31,'glass',31,'UnitFinished',1,'2026-12-21T09:05:25.689023Z','http:local','POST /api/v1/lines/glass/stock/J~2/finish','{"stock":"J~2"}','b56a89c7bdcd3944b69117f30f9098ae38e49f7d888b60be3022274a000dbd38');
CREATE TABLE projections (
    line   TEXT    NOT NULL,
    kind   TEXT    NOT NULL,
    parent TEXT    NOT NULL,
    rank   INTEGER NOT NULL,
    id     TEXT    NOT NULL,
    state  TEXT    NOT NULL,
    data   TEXT    NOT NULL,
    PRIMARY KEY (line, kind, parent, rank)
) STRICT, WITHOUT ROWID;
INSERT INTO projections VALUES('glass','line','',1,'glass','','{"id":"glass","process":"guillotine","unit":"mm","rules":{"stock_order":"fixed","trim":{"left":10,"right":10,"bottom":10,"top":10},"min_remnant":[600,400],"kerf":2.5,"stages":3,"trim_cut":true,"first_cut":"vertical","min_waste":20},"schedule":"0 2 * * *","time_limit":"60s","lock_ahead":0,"auto_repair":false,"max_started":1,"horizon_days":3650,"change_cost":2,"min_saving":0.25}');
INSERT INTO projections VALUES('glass','order','',9,'2027/114','open','{"id":"2027/114","customer":"Café Ωμέγα","due":"2027-03-04","rush":false,"state":"open","total":5,"progress":{"cut":3,"planned":1,"unplaced":1},"position":3}');
INSERT INTO projections VALUES('glass','order','',15,'B','cancelled','{"id":"B","due":"2027-03-01","rush":true,"state":"cancelled","total":1,"progress":{"cancelled":1},"position":12}');
INSERT INTO projections VALUES('glass','piece','2027/114',10,'2027/114:1~1','cut','{"id":"2027/114:1~1","order":"2027/114","label":"Door","width":1400,"height":2000,"stack":"rack","sequence":1,"state":"cut","stock":"J~2","breakages":1}');
INSERT INTO projections VALUES('glass','piece','2027/114',11,'2027/114:1~2','cut','{"id":"2027/114:1~2","order":"2027/114","label":"Door","width":1400,"height":2000,"stack":"rack","sequence":1,"state":"cut","stock":"P1"}');
INSERT INTO projections VALUES('glass','piece','2027/114',12,'2027/114:2','planned','{"id":"2027/114:2","order":"2027/114","width":1500.5,"height":1800,"stack":"rack","sequence":5,"state":"planned","stock":"U~1"}');
INSERT INTO projections VALUES('glass','piece','2027/114',13,'2027/114:3','cut','{"id":"2027/114:3","order":"2027/114","width":1400,"height":1900,"stack":"rack","sequence":4,"state":"cut","stock":"J~2"}');
INSERT INTO projections VALUES('glass','piece','2027/114',14,'2027/114:4','unplaced','{"id":"2027/114:4","order":"2027/114","width":9000,"height":100,"state":"unplaced"}');
INSERT INTO projections VALUES('glass','piece','B',16,'B:1','cancelled','{"id":"B:1","order":"B","width":500,"height":400,"state":"cancelled"}');
INSERT INTO projections VALUES('glass','plan','',1,'1','','{"version":1,"at":"2026-12-21T09:05:25.233214Z","position":6,"run":"1","cause":"order 2027/114 was placed","based_on":5,"seed":5,"today":"2026-12-21","changed":2,"totals":{"stock_used":2,"placed":4,"unplaced":1,"waste":2842636.25,"area":10960900,"cost":180}}');
INSERT INTO projections VALUES('glass','plan','',2,'2','','{"version":2,"at":"2026-12-21T09:05:25.568781Z","position":22,"run":"2","cause":"order B was cancelled; stack rack was reordered; J~1 was scrapped; the date of J~3 changed; piece 2027/114:1~1 broke; and 2 more","based_on":21,"seed":21,"today":"2026-12-21","changed":2,"totals":{"stock_used":3,"placed":5,"unplaced":1,"waste":3503126.25,"area":13760900,"cost":270}}');
INSERT INTO projections VALUES('glass','run','',1,'1','done','{"id":"1","mode":"repair","time_limit":"0.2s","state":"done","requested":"2026-12-21T09:05:25.137273Z","started":"2026-12-21T09:05:25.138782Z","ended":"2026-12-21T09:05:25.234934Z","version":1}');
INSERT INTO projections VALUES('glass','run','',2,'2','done','{"id":"2","mode":"repair","time_limit":"0.2s","state":"done","requested":"2026-12-21T09:05:25.530115Z","started":"2026-12-21T09:05:25.531362Z","ended":"2026-12-21T09:05:25.5701Z","version":2}');
INSERT INTO projections VALUES('glass','run','',3,'3','done','{"id":"3","mode":"repair","time_limit":"0.2s","state":"done","requested":"2026-12-21T09:05:25.638544Z","started":"2026-12-21T09:05:25.639619Z","ended":"2026-12-21T09:05:25.642752Z","version":2}');
INSERT INTO projections VALUES('glass','stock','',2,'P1','cut','{"id":"P1","width":3210,"height":2250,"cost":90,"state":"cut","defects":[{"id":"1","x":3100,"y":2100,"width":3,"height":2}],"position":2}');
INSERT INTO projections VALUES('glass','stock','',4,'J~1','scrapped','{"id":"J~1","width":3210,"height":2250,"cost":90,"state":"scrapped","defects":[],"position":2}');
INSERT INTO projections VALUES('glass','stock','',5,'J~2','cut','{"id":"J~2","width":3210,"height":2250,"cost":90,"state":"cut","defects":[{"id":"1","x":3190,"y":2230,"width":2,"height":2}],"position":2}');
INSERT INTO projections VALUES('glass','stock','',6,'J~3','available','{"id":"J~3","width":3210,"height":2250,"cost":90,"available":"2099-01-01","state":"available","defects":[],"position":2}');
INSERT INTO projections VALUES('glass','stock','',8,'U','available','{"id":"U","width":3210,"height":2250,"unlimited":true,"cost":90,"taken":1,"state":"available","defects":[],"position":2}');
INSERT INTO projections VALUES('glass','stock','',17,'U~1','available','{"id":"U~1","width":3210,"height":2250,"cost":90,"state":"available","defects":[],"position":22}');
CREATE TABLE snapshots (
    line     TEXT    NOT NULL,
    position INTEGER NOT NULL,
    version  INTEGER NOT NULL, -- of the plan
    data     BLOB    NOT NULL,
    PRIMARY KEY (line, position)
) STRICT;
CREATE TABLE idempotency (
    actor       TEXT    NOT NULL,
    key         TEXT    NOT NULL,
    fingerprint TEXT    NOT NULL,
    at          TEXT    NOT NULL,
    refused     INTEGER NOT NULL, -- 1: answer is the message of a conflict
    answer      BLOB    NOT NULL,
    PRIMARY KEY (actor, key)
) STRICT;
INSERT INTO idempotency VALUES('http:local','order-B','59a4212fcb2e7859211d385a8cfc5d2b4b9465d25d0848dd0909896a8e8ffbad','2026-12-21T09:05:25.344927Z',0,X'7b22737461747573223a3230312c226c6f636174696f6e223a222f6170692f76312f6c696e65732f676c6173732f6f72646572732f42222c22626f6479223a7b226964223a2242222c2272757368223a747275652c227374617465223a226f70656e222c22746f74616c223a312c2270726f6772657373223a7b2277616974696e67223a317d2c22706f736974696f6e223a31327d7d');
CREATE TABLE tokens (
    hash    TEXT PRIMARY KEY, -- SHA-256 of the secret
    name    TEXT NOT NULL,
    role    TEXT NOT NULL,
    created TEXT NOT NULL,
    revoked TEXT
) STRICT;
INSERT INTO tokens VALUES('a77660ae866eed29378a146d1ae1ffc3c1112de355e968869cdcbc57e383111d','table-1','terminal','2026-12-21T09:05:26.081719Z',NULL);
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES('goose_db_version',2);
CREATE INDEX events_by_line ON events (line);
CREATE TRIGGER events_no_update BEFORE UPDATE ON events
BEGIN SELECT RAISE(ABORT, 'events are never updated'); END;
CREATE TRIGGER events_no_delete BEFORE DELETE ON events
BEGIN SELECT RAISE(ABORT, 'events are never deleted'); END;
CREATE TRIGGER events_no_replace BEFORE INSERT ON events
WHEN EXISTS (SELECT 1 FROM events WHERE position = NEW.position)
BEGIN SELECT RAISE(ABORT, 'events are never replaced'); END;
CREATE INDEX projections_by_id ON projections (line, kind, id);
CREATE UNIQUE INDEX tokens_in_use ON tokens (name) WHERE revoked IS NULL;
COMMIT;
