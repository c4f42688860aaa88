-- A database of format 2, as the sqlite3 shell dumps it. Every later version must open it, so it never changes.
PRAGMA application_id = 1129665616;
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE goose_db_version (
		id INTEGER PRIMARY KEY AUTOINCREMENT,
		version_id INTEGER NOT NULL,
		is_applied INTEGER NOT NULL,
		tstamp TIMESTAMP DEFAULT (datetime('now'))
	);
INSERT INTO goose_db_version VALUES(1,0,1,'2026-12-25 02:36:57');
INSERT INTO goose_db_version VALUES(2,1,1,'2026-12-25 02:36:57');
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
INSERT INTO events VALUES(1,'glass',1,'LineDefined',1,'2026-12-25T02:36:57.877582Z','http:local','PUT /api/v1/lines/glass','{"id":"glass","process":"guillotine","unit":"mm","rules":{"min_remnant":[600,400],"kerf":2.5},"schedule":"off","time_limit":"60s","lock_ahead":0,"auto_repair":false,"max_started":3,"horizon_days":null,"change_cost":15,"min_saving":0.25}','bf61a5fd4b85304325c1c223b1a0ce1131915a8e3c0479fd245d545dae6de56d');
INSERT INTO events VALUES(2,'glass',2,'StockReceived',1,'2026-12-25T02:36:57.880275Z','http:local','POST /api/v1/lines/glass/stock','{"stock":[{"id":"J","width":3210,"height":2250,"quantity":8}]}','4d4ce09a6298bbac761d97073c45512111df0cc7ec1b61ef56395f214ba4ca2e');
INSERT INTO events VALUES(3,'glass',3,'OrderPlaced',1,'2026-12-25T02:36:57.882476Z','http:local','POST /api/v1/lines/glass/orders','{"id":"A","customer":"Café Ωμέγα","items":[{"id":"1","width":2000,"height":2250,"rotate":false,"stack":"s"},{"id":"2","width":2100,"height":2250,"rotate":false,"stack":"s"},{"id":"3","width":2900,"height":2250,"rotate":false},{"id":"4","width":3000,"height":2250,"rotate":false},{"id":"5","width":9000,"height":2250,"rotate":false}]}','6e7ddd35885529781e811a92612a1e60ac97510f4ac65744826f4faf6b5242a4');
INSERT INTO events VALUES(4,'glass',4,'ItemsAdded',1,'2026-12-25T02:36:57.884538Z','http:local','POST /api/v1/lines/glass/orders/A/items','{"order":"A","items":[{"id":"6","width":3100,"height":2250,"rotate":false}]}','ee6f1bd27913f2b72ee05a479d0aae70a4bb9c277690146fa3786a9bf8e26ed3');
INSERT INTO events VALUES(5,'glass',5,'ItemsChanged',1,'2026-12-25T02:36:57.886659Z','http:local','PATCH /api/v1/lines/glass/orders/A/items/1','{"order":"A","items":[{"id":"1","width":2050.5,"height":2250,"rotate":false,"stack":"s","sequence":7}]}','77e26922e0600b29921255fa5153051cfb530853b631b70c8c750b17f641cd0d');
INSERT INTO events VALUES(6,'glass',6,'ItemsResequenced',1,'2026-12-25T02:36:57.886698Z','http:local','PATCH /api/v1/lines/glass/orders/A/items/1','{"order":"A","sequences":{"1":7,"2":2}}','8307925f988829550971de9261fe995bbb47f14709094022046ea5ed7cc7594d');
INSERT INTO events VALUES(7,'glass',7,'StackReordered',1,'2026-12-25T02:36:57.888542Z','http:local','PUT /api/v1/lines/glass/stacks/s','{"stack":"s","pieces":["A:1","A:2"]}','33f2ab9538b7930749bf44f2c4f0e6977ef628f21191e5875925ed22d9d65304');
INSERT INTO events VALUES(8,'glass',8,'StockRescheduled',1,'2026-12-25T02:36:57.890144Z','http:local','PATCH /api/v1/lines/glass/stock/J~8','{"stock":"J~8","available":"2099-01-01"}','7c2505c7080937bee9645d09d2f815cfb172c5cebc98ec501e2444d464222812');
INSERT INTO events VALUES(9,'glass',9,'StockCorrected',1,'2026-12-25T02:36:57.891971Z','http:local','PATCH /api/v1/lines/glass/stock/J~7','{"stock":"J~7","units":["J~7"],"fields":["width"],"to":{"id":"","width":3200}}','b7722aaa943a195501769f3070e5b8de59d3d57aa986fff55bcc931201b0833a');
INSERT INTO events VALUES(10,'glass',10,'RunRequested',1,'2026-12-25T02:36:57.893445Z','http:local','POST /api/v1/lines/glass/runs','{"run":"1","mode":"full","time_limit":"0.2s"}','0fc5c1d73da1cc12a3e3ad81fc5d644bc76a128339a11dc0094f0cc019a87604');
INSERT INTO events VALUES(11,'glass',11,'RunStarted',1,'2026-12-25T02:36:57.896513Z','cutplan:scheduler','run 1','{"run":"1"}','edb96356c40f1cfe37338f993a6e5a3b35581905d5585f6f336b658f042ffc35');
INSERT INTO events VALUES(12,'glass',12,'PlanPublished',1,'2026-12-25T02:36:57.901956Z','cutplan:planner','run 1','{"version":1,"run":"1","cause":"item A:1 was changed; the pieces of order A changed places; stack s was reordered; the date of J~8 changed; stock J~7 was corrected; and 2 more; a full replan was made","based_on":11,"seed":11,"today":"2026-12-25","planned":["J~7","J~1","J~2","J~3","J~4"],"changed":[{"stock":"J~7","placements":[{"piece":"A:6","x":0,"y":0,"width":3100,"height":2250}],"cuts":[{"stage":1,"x1":3100,"y1":0,"x2":3100,"y2":2250}],"remnants":[]},{"stock":"J~1","placements":[{"piece":"A:4","x":0,"y":0,"width":3000,"height":2250}],"cuts":[{"stage":1,"x1":3000,"y1":0,"x2":3000,"y2":2250}],"remnants":[]},{"stock":"J~2","placements":[{"piece":"A:3","x":0,"y":0,"width":2900,"height":2250}],"cuts":[{"stage":1,"x1":2900,"y1":0,"x2":2900,"y2":2250}],"remnants":[]},{"stock":"J~3","placements":[{"piece":"A:1","x":0,"y":0,"width":2050.5,"height":2250}],"cuts":[{"stage":1,"x1":2050.5,"y1":0,"x2":2050.5,"y2":2250}],"remnants":[{"x":2053,"y":0,"width":1157,"height":2250}]},{"stock":"J~4","placements":[{"piece":"A:2","x":0,"y":0,"width":2100,"height":2250}],"cuts":[{"stage":1,"x1":2100,"y1":0,"x2":2100,"y2":2250}],"remnants":[{"x":2102.5,"y":0,"width":1107.5,"height":2250}]}],"unplaced":[{"piece":"A:5","reason":"too_large","detail":"9000 x 2250 fits no stock; the largest is 3210 x 2250"}],"totals":{"stock_used":5,"placed":5,"unplaced":1,"waste":1406250,"area":29588625,"cost":36090000,"yield":81.985661,"patterns":5,"cycles":5,"cuts":5,"cut_length":11250},"changes":{"layouts":{"count":5,"ids":["J~7","J~1","J~2","J~3","J~4"]},"moved":{"count":0},"dropped":{"count":0},"unpinned":{"count":0},"pieces":{"count":0},"reprint":{"count":5,"ids":["A:6","A:4","A:3","A:1","A:2"]}}}','e074694a4d9b32a6f135eeb3f1eecfaf17c4061acdc3728db75c37054c925db1');
INSERT INTO events VALUES(13,'glass',13,'RunEnded',1,'2026-12-25T02:36:57.903156Z','cutplan:planner','run 1','{"run":"1","state":"done"}','fd19e3f33b938292b0453a89900695786641253adabc9c3d97b140b93d212579');
INSERT INTO events VALUES(14,'glass',14,'OrderPlaced',1,'2026-12-25T02:36:57.906402Z','http:local','POST /api/v1/lines/glass/orders','{"id":"B","rush":true,"items":[{"id":"1","width":500,"height":2250,"rotate":false}]}','636df08df07da364a7ef00232a02a517513d8c92d87a8929f4b471d254ac36d5');
INSERT INTO events VALUES(15,'glass',15,'OrderChanged',1,'2026-12-25T02:36:57.908035Z','http:local','PATCH /api/v1/lines/glass/orders/B','{"order":"B","due":"2027-03-01","rush":true}','b420c36c82ad93fc51a15e0d59f5c6ee76c0426dc5830cf8bf1c64afb13f3380');
INSERT INTO events VALUES(16,'glass',16,'OrderCancelled',1,'2026-12-25T02:36:57.909455Z','http:local','POST /api/v1/lines/glass/orders/B/cancel','{"order":"B"}','08ebeedc39de1504339521007a33989160e3f3a8eddea31ee7ff96a3d265dbe7');
INSERT INTO events VALUES(17,'glass',17,'ItemsCancelled',1,'2026-12-25T02:36:57.910712Z','http:local','POST /api/v1/lines/glass/orders/A/cancel','{"order":"A","items":["6"]}','adb1fdfcc4559c96dd2b63a07d7ec17714730fa7dcf6b12781802ece4b1f0f4e');
INSERT INTO events VALUES(18,'glass',18,'CancellationUndone',1,'2026-12-25T02:36:57.913454Z','http:local','POST /api/v1/lines/glass/events/17/undo','{"order":"A","items":["6"],"undoes":17}','bb1fcd4981fb82756e856e26c326be57c011a99cb7664be722148a9db1f52d81');
INSERT INTO events VALUES(19,'glass',19,'DefectReported',1,'2026-12-25T02:36:57.915757Z','http:local','POST /api/v1/lines/glass/stock/J~2/defects','{"stock":"J~2","id":"1","x":1,"y":1,"width":2,"height":2}','205bfef2c201c32f22ea6502988aff7268a0040c0cb2f56496223edc49be638c');
INSERT INTO events VALUES(20,'glass',20,'DefectWithdrawn',1,'2026-12-25T02:36:57.917925Z','http:local','POST /api/v1/lines/glass/events/19/undo','{"stock":"J~2","id":"1","undoes":19}','aa121bb6272c24e03f4cf13fbcadb79efe28b520555b599221eb1ee884ca7c5d');
INSERT INTO events VALUES(21,'glass',21,'RunRequested',1,'2026-12-25T02:36:57.919194Z','http:local','POST /api/v1/lines/glass/runs','{"run":"2","mode":"repair","time_limit":"0.2s"}','8f5de0fe4825d439fbc0e5c5a852e22cb4cf1950679b57cc06eada6b3a279183');
INSERT INTO events VALUES(22,'glass',22,'RunStarted',1,'2026-12-25T02:36:57.919951Z','cutplan:scheduler','run 2','{"run":"2"}','bb288bd5f3670ba06f2553daba95c04b5a869c82d3109e26c5602ebdb587c3c9');
INSERT INTO events VALUES(23,'glass',23,'PlanConfirmed',1,'2026-12-25T02:36:57.921765Z','cutplan:planner','run 2','{"version":1,"run":"2","cause":"order B was cancelled; item A:6 was cancelled; a cancellation in order A was undone; a defect was found on J~2; a defect on J~2 was withdrawn; and 2 more","based_on":22,"seed":22,"today":"2026-12-25"}','6a1c10ff84c7a4bd71fbf37fc6a588d4fdd96a3055aec5f1ca5c5f7c9077b672');
INSERT INTO events VALUES(24,'glass',24,'RunEnded',1,'2026-12-25T02:36:57.922217Z','cutplan:planner','run 2','{"run":"2","state":"done"}','bd7cac15239d1e995d51d55d590309db50de632f975d5cedac4697c671788cfb');
INSERT INTO events VALUES(25,'glass',25,'UnitStarted',1,'2026-12-25T02:36:57.925255Z','http:local','POST /api/v1/lines/glass/stock/J~3/start','{"stock":"J~3","version":1,"ahead":true}','786290b92ec064712fba1e0f820cc200191f0a4361fcc9c1884ca3e7b53084dc');
INSERT INTO events VALUES(26,'glass',26,'PieceBroken',1,'2026-12-25T02:36:57.927878Z','http:local','POST /api/v1/lines/glass/pieces/A:1/breakage','{"piece":"A:1","stock":"J~3"}','208019e3a00b97aaae211ccedcc3d1963fcb6e7f0dc92fa0c9ddc7cb1fba47ce');
INSERT INTO events VALUES(27,'glass',27,'BreakageUndone',1,'2026-12-25T02:36:57.930177Z','http:local','POST /api/v1/lines/glass/events/26/undo','{"piece":"A:1","stock":"J~3","undoes":26}','7e0726c73ac459db86a42955fdda15fdee4fe14f44fadc903e247bd5b78f754a');
INSERT INTO events VALUES(28,'glass',28,'UnitScrapped',1,'2026-12-25T02:36:57.931571Z','http:local','POST /api/v1/lines/glass/stock/J~3/scrap','{"stock":"J~3"}','8d853e606f149677a25c697689437ba621335766c712f390e8d309338d2c885e');
INSERT INTO events VALUES(29,'glass',29,'ScrapUndone',1,'2026-12-25T02:36:57.933869Z','http:local','POST /api/v1/lines/glass/events/28/undo','{"stock":"J~3","undoes":28}','fc218b6f72ff06f7717437eca4dcd3d0c17fb05910965b6ea3d96040d0f3b0e8');
INSERT INTO events VALUES(30,'glass',30,'UnitFinished',1,'2026-12-25T02:36:57.935289Z','http:local','POST /api/v1/lines/glass/stock/J~3/finish','{"stock":"J~3","remnants":[{"id":"J~3.r1","width":1157,"height":2250,"remnant":true}]}','4af01706db904b91e954c1b8133d1a74e48f79918c73b3fe8c6726c555dc3d30');
INSERT INTO events VALUES(31,'glass',31,'FinishUndone',1,'2026-12-25T02:36:57.937804Z','http:local','POST /api/v1/lines/glass/events/30/undo','{"stock":"J~3","undoes":30}','dd982927fb04f188e8e1e4a14ba49f224c064c3f6f0805e848c61a35c42df64c');
INSERT INTO events VALUES(32,'glass',32,'UnitFinished',1,'2026-12-25T02:36:57.939015Z','http:local','POST /api/v1/lines/glass/stock/J~3/finish','{"stock":"J~3","remnants":[{"id":"J~3.r1","width":1157,"height":2250,"remnant":true}]}','e93fc918fbf3f4dbf3f866fb03d4af8d23735484522848fd4c25a10f5aaaa8df');
INSERT INTO events VALUES(33,'glass',33,'PieceBroken',1,'2026-12-25T02:36:57.940281Z','http:local','POST /api/v1/lines/glass/pieces/A:1/breakage','{"piece":"A:1","stock":"J~3"}','559041d99ceb92b8ce4fb0ab52791fc2e56c2f6907f44cfc302c77b962a898be');
INSERT INTO events VALUES(34,'glass',34,'RunRequested',1,'2026-12-25T02:36:57.941577Z','http:local','POST /api/v1/lines/glass/runs','{"run":"3","mode":"repair","time_limit":"0.2s"}','bacbe64b89f3bf016f3eb0304fe5b513cb8f8515a9319a95cae355f190e8dd75');
INSERT INTO events VALUES(35,'glass',35,'RunStarted',1,'2026-12-25T02:36:57.942215Z','cutplan:scheduler','run 3','{"run":"3"}','c20db3ac210c1154b6c68d29b25b8a1a45d0a479ef093f6487d84e024950adf5');
INSERT INTO events VALUES(36,'glass',36,'PlanPublished',1,'2026-12-25T02:36:57.948612Z','cutplan:planner','run 3','{"version":2,"run":"3","cause":"J~3 left a remnant; piece A:1 broke","based_on":35,"seed":35,"today":"2026-12-25","planned":["J~5","J~7","J~1","J~2","J~4"],"changed":[{"stock":"J~5","placements":[{"piece":"A:1","x":0,"y":0,"width":2050.5,"height":2250,"remake":true}],"cuts":[{"stage":1,"x1":2050.5,"y1":0,"x2":2050.5,"y2":2250}],"remnants":[{"x":2053,"y":0,"width":1157,"height":2250}]}],"unplaced":[{"piece":"A:5","reason":"too_large","detail":"9000 x 2250 fits no stock; the largest is 3210 x 2250"}],"totals":{"stock_used":6,"placed":6,"unplaced":1,"waste":1411875,"area":34202250,"cost":43312500,"yield":78.966234,"patterns":5,"cycles":6,"cuts":6,"cut_length":13500},"changes":{"layouts":{"count":1,"ids":["J~5"]},"moved":{"count":0},"dropped":{"count":0},"unpinned":{"count":0},"pieces":{"count":0},"reprint":{"count":1,"ids":["A:1"]}},"excess":-0.038663015298354475}','beced8577c48faccfce56982a3b465a0dd7f64275339d9c2ee23f172b53eed8c');
INSERT INTO events VALUES(37,'glass',37,'RunEnded',1,'2026-12-25T02:36:57.949438Z','cutplan:planner','run 3','{"run":"3","state":"done"}','f6ee89775a8374272ac0fd27321108ca005592c3e8f0ce1b1e04384039eb9378');
INSERT INTO events VALUES(38,'glass',38,'UnitScrapped',1,'2026-12-25T02:36:57.952804Z','http:local','POST /api/v1/lines/glass/stock/J~7/scrap','{"stock":"J~7"}','2c519c33bf5928e18185a5d3cb2b8cd2bf85029bff862e7d13f7a2ab30edcde1');
INSERT INTO events VALUES(39,'glass',39,'ScrapUndone',1,'2026-12-25T02:36:57.955634Z','http:local','POST /api/v1/lines/glass/events/38/undo','{"stock":"J~7","undoes":38}','c7f0e863d93a771016341fba1570539729905b10d87c3542d4d66c2efaa0bf13');
INSERT INTO events VALUES(40,'glass',40,'StockRemoved',1,'2026-12-25T02:36:57.958414Z','http:local','DELETE /api/v1/lines/glass/stock/J~1','{"stock":"J~1","units":["J~1"]}','cdeaeaaec69ae045a6c778ed20d32f56eb343d68db6895b8508dcf7445dce682');
INSERT INTO events VALUES(41,'glass',41,'RemovalUndone',1,'2026-12-25T02:36:57.960855Z','http:local','POST /api/v1/lines/glass/events/40/undo','{"stock":"J~1","units":["J~1"],"undoes":40}','fce30767791ae84a5fff189749b3b150553e639d97e3f69ab481ee0bd76f6a1c');
INSERT INTO events VALUES(42,'glass',42,'UnitStarted',1,'2026-12-25T02:36:57.970823Z','http:local','POST /api/v1/lines/glass/stock/J~7/start','{"stock":"J~7","version":2,"ahead":true}','f4f3cd960b5774fc01e1307670795125be48c25755658515bf286483f646ecc6');
INSERT INTO events VALUES(43,'glass',43,'UnitStarted',1,'2026-12-25T02:36:57.973776Z','http:local','POST /api/v1/lines/glass/stock/J~1/start','{"stock":"J~1","version":2,"ahead":true}','1b1c3a49bbeba6b68cb8077c266899c320a7903a3b4d4a8feaeb91d94abd497e');
INSERT INTO events VALUES(44,'glass',44,'UnitReleased',1,'2026-12-25T02:36:57.976367Z','http:local','POST /api/v1/lines/glass/events/42/undo','{"stock":"J~7","undoes":42}','bd9d724b8f671201dc6200c94396e5bb31fe155b440fbbd7ae34af182121bbb9');
INSERT INTO events VALUES(45,'glass',45,'UnitReleased',1,'2026-12-25T02:36:57.977718Z','http:local','POST /api/v1/lines/glass/events/43/undo','{"stock":"J~1","undoes":43}','f1fd7a326a581b184208cd126802206a74e75abd134387ad663d7a62547a8f78');
INSERT INTO events VALUES(46,'glass',46,'LayoutPinned',1,'2026-12-25T02:36:57.979662Z','http:local','POST /api/v1/lines/glass/stock/J~7/pin','{"stock":"J~7","version":2}','a553835cc55ada5eb74d31b14d767786fd6ceaeb26d97bef245d9613f0cb89b6');
INSERT INTO events VALUES(47,'glass',47,'LayoutUnpinned',1,'2026-12-25T02:36:57.980736Z','http:local','DELETE /api/v1/lines/glass/stock/J~7/pin','{"stock":"J~7"}','94bbaf3b51445827aeeb6f52e9a0293fc9923bb2cdc9e80e69a0a25f04514367');
INSERT INTO events VALUES(48,'glass',48,'LayoutPinned',1,'2026-12-25T02:36:57.981737Z','http:local','POST /api/v1/lines/glass/stock/J~1/pin','{"stock":"J~1","version":2}','59753cfd7dc64f0a6b5a1f6604c3473930619ff921eb6b55fd8eaa85bc4cf752');
INSERT INTO events VALUES(49,'old',1,'LineDefined',1,'2026-12-25T02:36:57.982988Z','http:local','PUT /api/v1/lines/old','{"id":"old","process":"guillotine","unit":"mm","rules":{},"schedule":"off","time_limit":"60s","lock_ahead":0,"auto_repair":true,"max_started":1,"horizon_days":null,"change_cost":15,"min_saving":0.25}','04f8d81c69cb33671ab0077ae9a2eac054c6eadf4bc54407be3fc9bff12c4bfb');
INSERT INTO events VALUES(50,'old',2,'LineArchived',1,'2026-12-25T02:36:57.984170Z','http:local','DELETE /api/v1/lines/old','{}','ed030e4e7b409e99293b6b98e236ab407222b473b0a708086a3fb7a7db56acaa');
INSERT INTO events VALUES(51,'glass',49,'LineRestored',1,'2026-12-25T02:36:58.079602Z','cutplan:restore','a backup was opened','{"lost_up_to":2}','7d3088aeecae03516b8a4d6d2fa926fd40a2831e9acf36ab5e4151b02045b824');
INSERT INTO events VALUES(52,'old',3,'LineRestored',1,'2026-12-25T02:36:58.080785Z','cutplan:restore','a backup was opened','{"lost_up_to":0}','667dbb1614644be9e1c7960ef9da2fca4e6be4c218d6e37daba5ba6b270d1d94');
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
INSERT INTO projections VALUES('glass','line','',1,'glass','','{"id":"glass","process":"guillotine","unit":"mm","rules":{"min_remnant":[600,400],"kerf":2.5},"schedule":"off","time_limit":"60s","lock_ahead":0,"auto_repair":false,"max_started":3,"horizon_days":null,"change_cost":15,"min_saving":0.25}');
INSERT INTO projections VALUES('glass','order','',10,'A','open','{"id":"A","customer":"Café Ωμέγα","rush":false,"state":"open","total":6,"progress":{"planned":5,"unplaced":1},"position":3}');
INSERT INTO projections VALUES('glass','order','',17,'B','cancelled','{"id":"B","due":"2027-03-01","rush":true,"state":"cancelled","total":1,"progress":{"cancelled":1},"position":14}');
INSERT INTO projections VALUES('glass','piece','A',11,'A:1','planned','{"id":"A:1","order":"A","width":2050.5,"height":2250,"stack":"s","sequence":5,"state":"planned","stock":"J~5","breakages":1}');
INSERT INTO projections VALUES('glass','piece','A',12,'A:2','planned','{"id":"A:2","order":"A","width":2100,"height":2250,"stack":"s","sequence":6,"state":"planned","stock":"J~4"}');
INSERT INTO projections VALUES('glass','piece','A',13,'A:3','planned','{"id":"A:3","order":"A","width":2900,"height":2250,"state":"planned","stock":"J~2"}');
INSERT INTO projections VALUES('glass','piece','A',14,'A:4','planned','{"id":"A:4","order":"A","width":3000,"height":2250,"state":"planned","stock":"J~1"}');
INSERT INTO projections VALUES('glass','piece','A',15,'A:5','unplaced','{"id":"A:5","order":"A","width":9000,"height":2250,"state":"unplaced"}');
INSERT INTO projections VALUES('glass','piece','A',16,'A:6','planned','{"id":"A:6","order":"A","width":3100,"height":2250,"state":"planned","stock":"J~7"}');
INSERT INTO projections VALUES('glass','piece','B',18,'B:1','cancelled','{"id":"B:1","order":"B","width":500,"height":2250,"state":"cancelled"}');
INSERT INTO projections VALUES('glass','plan','',1,'1','','{"version":1,"at":"2026-12-25T02:36:57.901956Z","position":12,"run":"1","cause":"item A:1 was changed; the pieces of order A changed places; stack s was reordered; the date of J~8 changed; stock J~7 was corrected; and 2 more; a full replan was made","based_on":11,"seed":11,"today":"2026-12-25","changed":5,"totals":{"stock_used":5,"placed":5,"unplaced":1,"waste":1406250,"area":29588625,"cost":36090000,"yield":81.985661,"patterns":5,"cycles":5,"cuts":5,"cut_length":11250},"changes":{"layouts":{"count":5,"ids":["J~7","J~1","J~2","J~3","J~4"]},"moved":{"count":0},"dropped":{"count":0},"unpinned":{"count":0},"pieces":{"count":0},"reprint":{"count":5,"ids":["A:6","A:4","A:3","A:1","A:2"]}}}');
INSERT INTO projections VALUES('glass','plan','',2,'2','','{"version":2,"at":"2026-12-25T02:36:57.948612Z","position":36,"run":"3","cause":"J~3 left a remnant; piece A:1 broke","based_on":35,"seed":35,"today":"2026-12-25","changed":1,"totals":{"stock_used":6,"placed":6,"unplaced":1,"waste":1411875,"area":34202250,"cost":43312500,"yield":78.966234,"patterns":5,"cycles":6,"cuts":6,"cut_length":13500},"changes":{"layouts":{"count":1,"ids":["J~5"]},"moved":{"count":0},"dropped":{"count":0},"unpinned":{"count":0},"pieces":{"count":0},"reprint":{"count":1,"ids":["A:1"]}}}');
INSERT INTO projections VALUES('glass','run','',1,'1','done','{"id":"1","mode":"full","time_limit":"0.2s","state":"done","requested":"2026-12-25T02:36:57.893445Z","started":"2026-12-25T02:36:57.896513Z","ended":"2026-12-25T02:36:57.903156Z","version":1}');
INSERT INTO projections VALUES('glass','run','',2,'2','done','{"id":"2","mode":"repair","time_limit":"0.2s","state":"done","requested":"2026-12-25T02:36:57.919194Z","started":"2026-12-25T02:36:57.919951Z","ended":"2026-12-25T02:36:57.922217Z","version":1}');
INSERT INTO projections VALUES('glass','run','',3,'3','done','{"id":"3","mode":"repair","time_limit":"0.2s","state":"done","requested":"2026-12-25T02:36:57.941577Z","started":"2026-12-25T02:36:57.942215Z","ended":"2026-12-25T02:36:57.949438Z","version":2}');
INSERT INTO projections VALUES('glass','stock','',2,'J~1','available','{"id":"J~1","width":3210,"height":2250,"state":"available","defects":[],"position":2}');
INSERT INTO projections VALUES('glass','stock','',3,'J~2','available','{"id":"J~2","width":3210,"height":2250,"state":"available","defects":[],"position":2}');
INSERT INTO projections VALUES('glass','stock','',4,'J~3','cut','{"id":"J~3","width":3210,"height":2250,"state":"cut","defects":[],"position":2}');
INSERT INTO projections VALUES('glass','stock','',5,'J~4','available','{"id":"J~4","width":3210,"height":2250,"state":"available","defects":[],"position":2}');
INSERT INTO projections VALUES('glass','stock','',6,'J~5','available','{"id":"J~5","width":3210,"height":2250,"state":"available","defects":[],"position":2}');
INSERT INTO projections VALUES('glass','stock','',7,'J~6','available','{"id":"J~6","width":3210,"height":2250,"state":"available","defects":[],"position":2}');
INSERT INTO projections VALUES('glass','stock','',8,'J~7','available','{"id":"J~7","width":3200,"height":2250,"state":"available","defects":[],"position":2}');
INSERT INTO projections VALUES('glass','stock','',9,'J~8','available','{"id":"J~8","width":3210,"height":2250,"available":"2099-01-01","state":"available","defects":[],"position":2}');
INSERT INTO projections VALUES('glass','stock','',20,'J~3.r1','available','{"id":"J~3.r1","width":1157,"height":2250,"remnant":true,"state":"available","defects":[],"position":32}');
INSERT INTO projections VALUES('old','line','',1,'old','archived','{"id":"old","process":"guillotine","unit":"mm","rules":{},"schedule":"off","time_limit":"60s","lock_ahead":0,"auto_repair":true,"max_started":1,"horizon_days":null,"change_cost":15,"min_saving":0.25}');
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
INSERT INTO idempotency VALUES('http:local','order-B','f03c9746e6444781b650075e4932a0fc949e42773232c49e4d958ac9523ed17c','2026-12-25T02:36:57.906481Z',0,X'7b22737461747573223a3230312c226c6f636174696f6e223a222f6170692f76312f6c696e65732f676c6173732f6f72646572732f42222c22626f6479223a7b226964223a2242222c2272757368223a747275652c227374617465223a226f70656e222c22746f74616c223a312c2270726f6772657373223a7b2277616974696e67223a317d2c22706f736974696f6e223a31347d7d');
CREATE TABLE tokens (
    hash    TEXT PRIMARY KEY, -- SHA-256 of the secret
    name    TEXT NOT NULL,
    role    TEXT NOT NULL,
    created TEXT NOT NULL,
    revoked TEXT
) STRICT;
INSERT INTO tokens VALUES('584228661ba38e709ba10e7d45fff9abad5e68e4c7409b36db62e00f54cde2eb','table-1','terminal','2026-12-25T02:36:58.156803Z',NULL);
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES('goose_db_version',2);
CREATE INDEX events_by_line ON events (line);
CREATE INDEX projections_by_id ON projections (line, kind, id);
CREATE UNIQUE INDEX tokens_in_use ON tokens (name) WHERE revoked IS NULL;
CREATE TRIGGER events_no_update BEFORE UPDATE ON events
BEGIN SELECT RAISE(ABORT, 'events are never updated'); END;
CREATE TRIGGER events_no_delete BEFORE DELETE ON events
BEGIN SELECT RAISE(ABORT, 'events are never deleted'); END;
CREATE TRIGGER events_no_replace BEFORE INSERT ON events
WHEN EXISTS (SELECT 1 FROM events WHERE position = NEW.position)
BEGIN SELECT RAISE(ABORT, 'events are never replaced'); END;
COMMIT;
