openapi: 3.0.3
info:
  title: cutplan
  version: "1"
  description: >-
    Production planning for cutting shops. Ids are percent-encoded in paths. Lengths are exact decimals in the line's
    unit. Each operation's x-role is the least role that may use it: auditor, then terminal, then planner. While the
    database has never had a token, none is needed.
  license: {name: MIT}
security: [{token: []}]

paths:
  /api/v1/lines:
    get:
      operationId: listLines
      summary: List the lines
      x-role: auditor
      parameters: [{$ref: "#/components/parameters/AfterLine"}, {$ref: "#/components/parameters/Archived"}, {$ref: "#/components/parameters/Limit"}]
      responses:
        "200": {description: "A page of lines.", content: {application/json: {schema: {$ref: "#/components/schemas/LinePage"}}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}:
    parameters: [{$ref: "#/components/parameters/LineID"}]
    get:
      operationId: getLine
      summary: Show a line
      x-role: auditor
      responses:
        "200": {description: "The line. The ETag is its revision.", content: {application/json: {schema: {$ref: "#/components/schemas/Line"}}}}
        default: {$ref: "#/components/responses/Refused"}
    put:
      operationId: putLine
      summary: Define a line; a field left out keeps its value
      description: The rules are replaced whole.
      x-role: planner
      parameters: [{$ref: "#/components/parameters/IfMatch"}, {$ref: "#/components/parameters/IfNew"}, {$ref: "#/components/parameters/IdempotencyKey"}]
      requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/Line"}}}}
      responses:
        "200": {description: "Changed.", content: {application/json: {schema: {$ref: "#/components/schemas/Line"}}}}
        "201": {description: "Created.", content: {application/json: {schema: {$ref: "#/components/schemas/Line"}}}}
        "412": {description: "The line exists, and If-None-Match says that it must not.", content: {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}}
        default: {$ref: "#/components/responses/Refused"}
    patch:
      operationId: patchLine
      summary: Change some settings, even within the rules and the calendar; a null brings back the default
      x-role: planner
      parameters: [{$ref: "#/components/parameters/DryRun"}, {$ref: "#/components/parameters/IdempotencyKey"}, {$ref: "#/components/parameters/IfMatch"}]
      requestBody: {content: {application/json: {schema: {type: object, description: A merge patch of the line.}}}}
      responses:
        "200": {description: "The line as it is, or would be.", content: {application/json: {schema: {$ref: "#/components/schemas/Line"}}}}
        default: {$ref: "#/components/responses/Refused"}
    delete:
      operationId: archiveLine
      summary: Archive a line; a PUT brings it back
      x-role: planner
      parameters: [{$ref: "#/components/parameters/IdempotencyKey"}]
      responses:
        "204": {description: "Archived."}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/events/{position}/undo:
    parameters: [{$ref: "#/components/parameters/LineID"}, {$ref: "#/components/parameters/Position"}]
    post:
      operationId: undoEvent
      summary: Take back a start, finish, scrap, breakage, defect, cancellation, removal of stock or edit by hand
      description: The position of an OrderCompleted stands for the event before it.
      x-role: terminal
      parameters: [{$ref: "#/components/parameters/IdempotencyKey"}]
      responses:
        "200": {description: "Undone. A terminal may undo only the floor's events, for 15 minutes.", content: {application/json: {schema: {$ref: "#/components/schemas/Undo"}}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/imports:
    parameters: [{$ref: "#/components/parameters/LineID"}]
    post:
      operationId: importFiles
      summary: Import job files and lists, all or nothing
      x-role: planner
      parameters: [{$ref: "#/components/parameters/Name"}, {$ref: "#/components/parameters/OrderName"}, {$ref: "#/components/parameters/As"}, {$ref: "#/components/parameters/NewUnit"}, {$ref: "#/components/parameters/Column"}, {$ref: "#/components/parameters/RowUse"}, {$ref: "#/components/parameters/Decimal"}, {$ref: "#/components/parameters/Dates"}, {$ref: "#/components/parameters/Encoding"}, {$ref: "#/components/parameters/Sheet"}, {$ref: "#/components/parameters/Angles"}, {$ref: "#/components/parameters/Mirror"}, {$ref: "#/components/parameters/DrawnIn"}, {$ref: "#/components/parameters/LayerUse"}, {$ref: "#/components/parameters/Join"}, {$ref: "#/components/parameters/Band"}, {$ref: "#/components/parameters/NewProcess"}, {$ref: "#/components/parameters/DryRun"}, {$ref: "#/components/parameters/Replace"}, {$ref: "#/components/parameters/Add"}, {$ref: "#/components/parameters/ListedIn"}, {$ref: "#/components/parameters/Customer"}, {$ref: "#/components/parameters/Due"}, {$ref: "#/components/parameters/Rush"}, {$ref: "#/components/parameters/IdempotencyKey"}]
      requestBody:
        required: true
        content:
          multipart/form-data: {schema: {$ref: "#/components/schemas/Upload"}}
          application/octet-stream: {schema: {type: string, format: binary}}
      responses:
        "200": {description: "What a dry run would record.", content: {application/json: {schema: {$ref: "#/components/schemas/Import"}}}}
        "201": {description: "What was recorded.", content: {application/json: {schema: {$ref: "#/components/schemas/Import"}}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/orders:
    parameters: [{$ref: "#/components/parameters/LineID"}]
    get:
      operationId: listOrders
      summary: List the orders
      x-role: auditor
      parameters: [{$ref: "#/components/parameters/After"}, {$ref: "#/components/parameters/Limit"}, {$ref: "#/components/parameters/State"}]
      responses:
        "200": {description: "A page of orders.", content: {application/json: {schema: {$ref: "#/components/schemas/OrderPage"}}}}
        default: {$ref: "#/components/responses/Refused"}
    post:
      operationId: placeOrder
      summary: Place an order
      x-role: planner
      parameters: [{$ref: "#/components/parameters/IdempotencyKey"}]
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Order"}}}}
      responses:
        "201": {description: "Placed.", content: {application/json: {schema: {$ref: "#/components/schemas/OrderProgress"}}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/orders/{id}:
    parameters: [{$ref: "#/components/parameters/LineID"}, {$ref: "#/components/parameters/ID"}]
    get:
      operationId: getOrder
      summary: Show an order with each piece's progress
      x-role: auditor
      responses:
        "200": {description: "The order.", content: {application/json: {schema: {$ref: "#/components/schemas/OrderProgress"}}}}
        default: {$ref: "#/components/responses/Refused"}
    patch:
      operationId: changeOrder
      summary: Change an order's due date or rush
      x-role: planner
      parameters: [{$ref: "#/components/parameters/IdempotencyKey"}]
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/OrderChange"}}}}
      responses:
        "200": {description: "Changed.", content: {application/json: {schema: {$ref: "#/components/schemas/OrderProgress"}}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/orders/{id}/cancel:
    parameters: [{$ref: "#/components/parameters/LineID"}, {$ref: "#/components/parameters/ID"}]
    post:
      operationId: cancelOrder
      summary: Cancel what is not yet started, of an order or of some of its items
      x-role: planner
      parameters: [{$ref: "#/components/parameters/IdempotencyKey"}]
      requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/Cancellation"}}}}
      responses:
        "200": {description: "Cancelled.", content: {application/json: {schema: {$ref: "#/components/schemas/OrderProgress"}}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/orders/{id}/items:
    parameters: [{$ref: "#/components/parameters/LineID"}, {$ref: "#/components/parameters/ID"}]
    get:
      operationId: listItems
      summary: List an order's items as they now are, with their progress
      x-role: auditor
      responses:
        "200": {description: "The items.", content: {application/json: {schema: {$ref: "#/components/schemas/ItemList"}}}}
        default: {$ref: "#/components/responses/Refused"}
    post:
      operationId: addItems
      summary: Add items to an order
      x-role: planner
      parameters: [{$ref: "#/components/parameters/IdempotencyKey"}]
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Items"}}}}
      responses:
        "201": {description: "Added.", content: {application/json: {schema: {$ref: "#/components/schemas/OrderProgress"}}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/orders/{id}/items/{item}:
    parameters: [{$ref: "#/components/parameters/LineID"}, {$ref: "#/components/parameters/ID"}, {$ref: "#/components/parameters/ItemID"}]
    patch:
      operationId: changeItem
      summary: Change an item's pieces that are not yet started
      x-role: planner
      parameters: [{$ref: "#/components/parameters/IdempotencyKey"}]
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/ItemChange"}}}}
      responses:
        "200": {description: "Changed.", content: {application/json: {schema: {$ref: "#/components/schemas/OrderProgress"}}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/stacks/{id}:
    parameters: [{$ref: "#/components/parameters/LineID"}, {$ref: "#/components/parameters/ID"}]
    get:
      operationId: getStack
      summary: List a stack's pieces that are not yet started
      x-role: auditor
      responses:
        "200": {description: "The pieces, in order.", content: {application/json: {schema: {$ref: "#/components/schemas/Stack"}}}}
        default: {$ref: "#/components/responses/Refused"}
    put:
      operationId: reorderStack
      summary: Reorder those pieces; remakes stay in front
      description: The list must hold exactly the pieces that are not yet started.
      x-role: planner
      parameters: [{$ref: "#/components/parameters/IdempotencyKey"}]
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Stack"}}}}
      responses:
        "200": {description: "The new order.", content: {application/json: {schema: {$ref: "#/components/schemas/Stack"}}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/pieces/{id}:
    parameters: [{$ref: "#/components/parameters/LineID"}, {$ref: "#/components/parameters/ID"}]
    get:
      operationId: getPiece
      summary: Show a piece
      x-role: auditor
      responses:
        "200": {description: "The piece.", content: {application/json: {schema: {$ref: "#/components/schemas/Piece"}}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/pieces/{id}/story:
    parameters: [{$ref: "#/components/parameters/LineID"}, {$ref: "#/components/parameters/ID"}]
    get:
      operationId: getPieceStory
      summary: Tell all that happened to a piece
      x-role: auditor
      responses:
        "200": {description: "Its story.", content: {application/json: {schema: {$ref: "#/components/schemas/Story"}}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/pieces/{id}/breakage:
    parameters: [{$ref: "#/components/parameters/LineID"}, {$ref: "#/components/parameters/ID"}]
    post:
      operationId: reportBreakage
      summary: Have a started or cut piece made again
      description: If rush is false, the remake waits for a good place. With block, the rest of its block is made again too.
      x-role: terminal
      parameters: [{$ref: "#/components/parameters/IdempotencyKey"}]
      requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/Breakage"}}}}
      responses:
        "200": {description: "Recorded.", content: {application/json: {schema: {$ref: "#/components/schemas/Piece"}}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/stock:
    parameters: [{$ref: "#/components/parameters/LineID"}]
    get:
      operationId: listStock
      summary: List the stock units
      x-role: auditor
      parameters: [{$ref: "#/components/parameters/After"}, {$ref: "#/components/parameters/Limit"}, {$ref: "#/components/parameters/State"}]
      responses:
        "200": {description: "A page of units.", content: {application/json: {schema: {$ref: "#/components/schemas/UnitPage"}}}}
        default: {$ref: "#/components/responses/Refused"}
    post:
      operationId: receiveStock
      summary: Receive stock
      x-role: planner
      parameters: [{$ref: "#/components/parameters/IdempotencyKey"}]
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Delivery"}}}}
      responses:
        "201": {description: "The new units.", content: {application/json: {schema: {$ref: "#/components/schemas/UnitPage"}}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/stock/{id}:
    parameters: [{$ref: "#/components/parameters/LineID"}, {$ref: "#/components/parameters/ID"}]
    get:
      operationId: getUnit
      summary: Show a stock unit
      x-role: auditor
      responses:
        "200": {description: "The unit.", content: {application/json: {schema: {$ref: "#/components/schemas/Unit"}}}}
        default: {$ref: "#/components/responses/Refused"}
    patch:
      operationId: correctStock
      summary: Correct a unit, or all the units of an entry that are not yet started
      x-role: planner
      parameters: [{$ref: "#/components/parameters/IdempotencyKey"}]
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/UnitChange"}}}}
      responses:
        "200": {description: "The first unit that changed, and the ids of all.", content: {application/json: {schema: {$ref: "#/components/schemas/Unit"}}}}
        "204": {description: "It is so already."}
        default: {$ref: "#/components/responses/Refused"}
    delete:
      operationId: removeStock
      summary: Take a unit, or all the units of an entry that are not yet started, off the books
      x-role: planner
      parameters: [{$ref: "#/components/parameters/IdempotencyKey"}]
      responses:
        "204": {description: "Removed."}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/stock/{id}/story:
    parameters: [{$ref: "#/components/parameters/LineID"}, {$ref: "#/components/parameters/ID"}]
    get:
      operationId: getUnitStory
      summary: Tell all that happened to a stock unit
      x-role: auditor
      responses:
        "200": {description: "Its story.", content: {application/json: {schema: {$ref: "#/components/schemas/Story"}}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/stock/{id}/defects:
    parameters: [{$ref: "#/components/parameters/LineID"}, {$ref: "#/components/parameters/ID"}]
    post:
      operationId: reportDefect
      summary: Report a defect
      x-role: terminal
      parameters: [{$ref: "#/components/parameters/IdempotencyKey"}]
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Rect"}}}}
      responses:
        "201": {description: "Recorded.", content: {application/json: {schema: {$ref: "#/components/schemas/Rect"}}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/stock/{id}/defects/{defect}:
    parameters: [{$ref: "#/components/parameters/LineID"}, {$ref: "#/components/parameters/ID"}, {$ref: "#/components/parameters/DefectID"}]
    delete:
      operationId: withdrawDefect
      summary: Withdraw a defect
      x-role: terminal
      parameters: [{$ref: "#/components/parameters/IdempotencyKey"}]
      responses:
        "204": {description: "Withdrawn."}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/stock/{id}/layout:
    parameters: [{$ref: "#/components/parameters/LineID"}, {$ref: "#/components/parameters/ID"}]
    put:
      operationId: fillUnit
      summary: Have a unit hold exactly some pieces
      x-role: planner
      parameters: [{$ref: "#/components/parameters/IdempotencyKey"}]
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Filling"}}}}
      responses:
        "200": {description: "The layout is pinned, and the rest of the plan repaired.", content: {application/json: {schema: {$ref: "#/components/schemas/Edited"}}}}
        default: {$ref: "#/components/responses/Refused"}
  /api/v1/lines/{line}/stock/{id}/move:
    parameters: [{$ref: "#/components/parameters/LineID"}, {$ref: "#/components/parameters/ID"}]
    post:
      operationId: moveLayout
      summary: Move a layout ahead of another
      x-role: planner
      parameters: [{$ref: "#/components/parameters/IdempotencyKey"}]
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Reordering"}}}}
      responses:
        "200": {description: "The layout is pinned, and the rest of the plan repaired.", content: {application/json: {schema: {$ref: "#/components/schemas/Edited"}}}}
        default: {$ref: "#/components/responses/Refused"}
  /api/v1/lines/{line}/labels:
    parameters: [{$ref: "#/components/parameters/LineID"}]
    get:
      operationId: getUnitLabels
      summary: Print the labels of some stock units, such as remnants
      x-role: auditor
      parameters: [{$ref: "#/components/parameters/LabelledUnits"}, {$ref: "#/components/parameters/LabelFormat"}, {$ref: "#/components/parameters/Labels"}, {$ref: "#/components/parameters/DPI"}, {$ref: "#/components/parameters/Lang"}]
      responses:
        "200": {description: "The labels.", content: {application/pdf: {}, text/plain: {}}}
        default: {$ref: "#/components/responses/Refused"}
  /api/v1/lines/{line}/stock/{id}/pin:
    parameters: [{$ref: "#/components/parameters/LineID"}, {$ref: "#/components/parameters/ID"}]
    post:
      operationId: pinLayout
      summary: Keep a planned layout as it is, for as long as it can be cut
      x-role: planner
      parameters: [{$ref: "#/components/parameters/IdempotencyKey"}]
      requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/Seen"}}}}
      responses:
        "200": {description: "Pinned.", content: {application/json: {schema: {$ref: "#/components/schemas/Pin"}}}}
        default: {$ref: "#/components/responses/Refused"}
    delete:
      operationId: unpinLayout
      summary: Let runs change the layout again
      x-role: planner
      parameters: [{$ref: "#/components/parameters/IdempotencyKey"}]
      responses:
        "204": {description: "It has no pin."}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/stock/{id}/start:
    parameters: [{$ref: "#/components/parameters/LineID"}, {$ref: "#/components/parameters/ID"}]
    post:
      operationId: startUnit
      summary: Freeze the first planned layout, or with ahead a later one
      description: With no version, the layout is started as it now is. It gets 409 if the layout has changed since that version, awaits repair or is not the next, or if too many are under way. With book, so many equal layouts are started at once.
      x-role: terminal
      parameters: [{$ref: "#/components/parameters/IdempotencyKey"}]
      requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/Start"}}}}
      responses:
        "200": {description: "Started.", content: {application/json: {schema: {$ref: "#/components/schemas/Unit"}}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/stock/{id}/release:
    parameters: [{$ref: "#/components/parameters/LineID"}, {$ref: "#/components/parameters/ID"}]
    post:
      operationId: releaseUnit
      summary: Take back the latest start
      description: Of a book, it takes back this unit and those behind it.
      x-role: planner
      parameters: [{$ref: "#/components/parameters/IdempotencyKey"}]
      responses:
        "200": {description: "Released.", content: {application/json: {schema: {$ref: "#/components/schemas/Unit"}}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/stock/{id}/finish:
    parameters: [{$ref: "#/components/parameters/LineID"}, {$ref: "#/components/parameters/ID"}]
    post:
      operationId: finishUnit
      summary: Record that its pieces are cut; its remnants become stock
      description: A remnant whose keep is false is waste.
      x-role: terminal
      parameters: [{$ref: "#/components/parameters/IdempotencyKey"}]
      requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/Finish"}}}}
      responses:
        "200": {description: "Finished.", content: {application/json: {schema: {$ref: "#/components/schemas/Unit"}}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/stock/{id}/scrap:
    parameters: [{$ref: "#/components/parameters/LineID"}, {$ref: "#/components/parameters/ID"}]
    post:
      operationId: scrapUnit
      summary: Record that the unit is lost; its pieces return to demand
      x-role: terminal
      parameters: [{$ref: "#/components/parameters/IdempotencyKey"}]
      responses:
        "200": {description: "Scrapped.", content: {application/json: {schema: {$ref: "#/components/schemas/Unit"}}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/runs:
    parameters: [{$ref: "#/components/parameters/LineID"}]
    get:
      operationId: listRuns
      summary: List the runs
      x-role: auditor
      parameters: [{$ref: "#/components/parameters/After"}, {$ref: "#/components/parameters/Limit"}, {$ref: "#/components/parameters/State"}]
      responses:
        "200": {description: "A page of runs.", content: {application/json: {schema: {$ref: "#/components/schemas/RunPage"}}}}
        default: {$ref: "#/components/responses/Refused"}
    post:
      operationId: requestRun
      summary: Queue a run, or merge with one that is queued
      x-role: planner
      parameters: [{$ref: "#/components/parameters/Wait"}, {$ref: "#/components/parameters/IdempotencyKey"}]
      requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/RunRequest"}}}}
      responses:
        "200": {description: "With wait, the run when it has ended.", content: {application/json: {schema: {$ref: "#/components/schemas/Run"}}}}
        "202": {description: "Queued. Location names the run.", content: {application/json: {schema: {$ref: "#/components/schemas/Run"}}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/runs/{id}:
    parameters: [{$ref: "#/components/parameters/LineID"}, {$ref: "#/components/parameters/ID"}]
    get:
      operationId: getRun
      summary: Show a run with its progress
      x-role: auditor
      responses:
        "200": {description: "The run.", content: {application/json: {schema: {$ref: "#/components/schemas/Run"}}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/runs/{id}/cancel:
    parameters: [{$ref: "#/components/parameters/LineID"}, {$ref: "#/components/parameters/ID"}]
    post:
      operationId: cancelRun
      summary: Cancel a run; it publishes nothing
      x-role: planner
      parameters: [{$ref: "#/components/parameters/IdempotencyKey"}]
      responses:
        "200": {description: "Cancelled.", content: {application/json: {schema: {$ref: "#/components/schemas/Run"}}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/forecast:
    parameters: [{$ref: "#/components/parameters/LineID"}]
    get:
      operationId: getForecast
      summary: Tell when each layout is cut and each order is ready; 409 if the line has no times
      x-role: auditor
      parameters: [{$ref: "#/components/parameters/FromTime"}, {$ref: "#/components/parameters/TableFormat"}]
      responses:
        "200": {description: "The forecast.", content: {application/json: {schema: {$ref: "#/components/schemas/Forecast"}}, text/csv: {}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/timing:
    parameters: [{$ref: "#/components/parameters/LineID"}]
    get:
      operationId: getTiming
      summary: Fit the times to the log's starts and finishes; changes nothing
      x-role: auditor
      responses:
        "200": {description: "The times.", content: {application/json: {schema: {$ref: "#/components/schemas/Timing"}}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/pins:
    parameters: [{$ref: "#/components/parameters/LineID"}]
    post:
      operationId: pinLayouts
      summary: Pin the planned layouts, or some of them, all or none
      x-role: planner
      parameters: [{$ref: "#/components/parameters/IdempotencyKey"}]
      requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/PinRequest"}}}}
      responses:
        "200": {description: "Pinned.", content: {application/json: {schema: {$ref: "#/components/schemas/Pins"}}}}
        default: {$ref: "#/components/responses/Refused"}
    delete:
      operationId: unpinLayouts
      summary: Unpin the planned layouts, or some of them
      x-role: planner
      parameters: [{$ref: "#/components/parameters/OnStock"}, {$ref: "#/components/parameters/Pattern"}, {$ref: "#/components/parameters/Machine"}, {$ref: "#/components/parameters/Until"}, {$ref: "#/components/parameters/Through"}, {$ref: "#/components/parameters/IdempotencyKey"}]
      responses:
        "204": {description: "Unpinned."}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/previews:
    parameters: [{$ref: "#/components/parameters/LineID"}]
    post:
      operationId: previewFiles
      summary: Show how files would be imported, faults and all; records nothing
      x-role: planner
      parameters: [{$ref: "#/components/parameters/BriefPreview"}, {$ref: "#/components/parameters/Name"}, {$ref: "#/components/parameters/OrderName"}, {$ref: "#/components/parameters/As"}, {$ref: "#/components/parameters/NewUnit"}, {$ref: "#/components/parameters/Column"}, {$ref: "#/components/parameters/RowUse"}, {$ref: "#/components/parameters/Decimal"}, {$ref: "#/components/parameters/Dates"}, {$ref: "#/components/parameters/Encoding"}, {$ref: "#/components/parameters/Sheet"}, {$ref: "#/components/parameters/Angles"}, {$ref: "#/components/parameters/Mirror"}, {$ref: "#/components/parameters/DrawnIn"}, {$ref: "#/components/parameters/LayerUse"}, {$ref: "#/components/parameters/Join"}, {$ref: "#/components/parameters/Band"}, {$ref: "#/components/parameters/NewProcess"}, {$ref: "#/components/parameters/Replace"}, {$ref: "#/components/parameters/Add"}, {$ref: "#/components/parameters/ListedIn"}, {$ref: "#/components/parameters/Customer"}, {$ref: "#/components/parameters/Due"}, {$ref: "#/components/parameters/Rush"}]
      requestBody: {required: true, content: {multipart/form-data: {schema: {$ref: "#/components/schemas/Upload"}}, application/octet-stream: {schema: {type: string, format: binary}}}}
      responses:
        "200": {description: "The preview.", content: {application/json: {schema: {$ref: "#/components/schemas/Preview"}}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/quotes:
    parameters: [{$ref: "#/components/parameters/LineID"}]
    post:
      operationId: quote
      summary: Plan items alone, on the line's rules and kinds of stock; records nothing
      x-role: planner
      parameters: [{$ref: "#/components/parameters/Format"}, {$ref: "#/components/parameters/Labels"}, {$ref: "#/components/parameters/Lang"}]
      requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/QuoteRequest"}}}}
      responses:
        "200": {description: "The quote, or in another format its plan.", content: {application/json: {schema: {$ref: "#/components/schemas/Quote"}}, image/svg+xml: {}, application/pdf: {}, image/vnd.dxf: {}, text/csv: {}, text/plain: {}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/needs:
    parameters: [{$ref: "#/components/parameters/LineID"}]
    get:
      operationId: getNeeds
      summary: List the stock to buy for what is out of stock
      description: It is in the sizes that the line has had, or else in a common one. The CSV can be imported as the delivery.
      x-role: auditor
      parameters: [{$ref: "#/components/parameters/TableFormat"}]
      responses:
        "200": {description: "The needs.", content: {application/json: {schema: {$ref: "#/components/schemas/Needs"}}, text/csv: {}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/report:
    parameters: [{$ref: "#/components/parameters/LineID"}]
    get:
      operationId: getReport
      summary: Add up the units that were cut or scrapped
      description: The CSV has the areas in square metres or square feet too.
      x-role: auditor
      parameters: [{$ref: "#/components/parameters/From"}, {$ref: "#/components/parameters/To"}, {$ref: "#/components/parameters/By"}, {$ref: "#/components/parameters/TableFormat"}]
      responses:
        "200": {description: "The report.", content: {application/json: {schema: {$ref: "#/components/schemas/Report"}}, text/csv: {}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/log:
    parameters: [{$ref: "#/components/parameters/LineID"}]
    get:
      operationId: getLog
      summary: Say who did what, the newest first
      x-role: auditor
      parameters: [{$ref: "#/components/parameters/After"}, {$ref: "#/components/parameters/Limit"}, {$ref: "#/components/parameters/Topic"}, {$ref: "#/components/parameters/Actor"}, {$ref: "#/components/parameters/OfOrder"}, {$ref: "#/components/parameters/Text"}]
      responses:
        "200": {description: "A page of the log.", content: {application/json: {schema: {$ref: "#/components/schemas/Log"}}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/search:
    parameters: [{$ref: "#/components/parameters/LineID"}]
    get:
      operationId: search
      summary: Find orders, pieces and stock by a part of an id, label, customer or material
      x-role: auditor
      parameters: [{$ref: "#/components/parameters/Q"}]
      responses:
        "200": {description: "Up to 100 of each.", content: {application/json: {schema: {$ref: "#/components/schemas/Found"}}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/demo:
    post:
      operationId: loadDemo
      summary: Add and plan the example lines that are not there yet
      x-role: planner
      responses:
        "204": {description: "Loaded."}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/tokens:
    get:
      operationId: listTokens
      summary: List the tokens, without their secrets
      x-role: planner
      responses:
        "200": {description: "All that were ever made.", content: {application/json: {schema: {$ref: "#/components/schemas/Tokens"}}}}
        default: {$ref: "#/components/responses/Refused"}
    post:
      operationId: createToken
      summary: Make a token; the first must be a planner's, and be asked for on loopback
      x-role: planner
      requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/Token"}}}}
      responses:
        "201": {description: "The token, with its secret.", content: {application/json: {schema: {$ref: "#/components/schemas/Token"}}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/tokens/{name}:
    parameters: [{$ref: "#/components/parameters/TokenName"}]
    delete:
      operationId: revokeToken
      summary: Revoke a token, unless it is the last planner's
      x-role: planner
      responses:
        "204": {description: "Revoked."}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/job:
    parameters: [{$ref: "#/components/parameters/LineID"}]
    get:
      operationId: getJob
      summary: Show the job that a plan answers
      description: With times or a calendar, its start is the moment of asking or, with version, the moment for which that version was planned.
      x-role: auditor
      parameters: [{$ref: "#/components/parameters/AtVersion"}, {$ref: "#/components/parameters/At"}]
      responses:
        "200": {description: "The job.", content: {application/json: {schema: {$ref: "#/components/schemas/Job"}}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/plan:
    parameters: [{$ref: "#/components/parameters/LineID"}]
    get:
      operationId: getPlan
      summary: Show the plan, now or at a moment
      description: Starting, finishing and pinning change its ETag, and not its version. A file for a machine gets 409 while one of its layouts awaits repair.
      x-role: auditor
      parameters: [{$ref: "#/components/parameters/AtVersion"}, {$ref: "#/components/parameters/At"}, {$ref: "#/components/parameters/Format"}, {$ref: "#/components/parameters/Labels"}, {$ref: "#/components/parameters/DPI"}, {$ref: "#/components/parameters/Since"}, {$ref: "#/components/parameters/OnStock"}, {$ref: "#/components/parameters/Pattern"}, {$ref: "#/components/parameters/Machine"}, {$ref: "#/components/parameters/Until"}, {$ref: "#/components/parameters/Through"}, {$ref: "#/components/parameters/Lang"}, {$ref: "#/components/parameters/IfChanged"}]
      responses:
        "200": {description: "The plan. G-code is one program for each layout that is not yet cut, and several come as a zip.", content: {application/json: {schema: {$ref: "#/components/schemas/Plan"}}, image/svg+xml: {}, application/pdf: {}, image/vnd.dxf: {}, text/csv: {}, text/plain: {}, application/zip: {}}}
        "304": {description: "It still has the ETag given in If-None-Match."}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/next:
    parameters: [{$ref: "#/components/parameters/LineID"}]
    get:
      operationId: getNext
      summary: Show the started layout, or else the next
      x-role: auditor
      parameters: [{$ref: "#/components/parameters/Machine"}]
      responses:
        "200": {description: "The work at hand.", content: {application/json: {schema: {$ref: "#/components/schemas/Next"}}}}
        "204": {description: "There is no work."}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/plans:
    parameters: [{$ref: "#/components/parameters/LineID"}]
    get:
      operationId: listPlans
      summary: List the plan's versions
      x-role: auditor
      parameters: [{$ref: "#/components/parameters/After"}, {$ref: "#/components/parameters/Limit"}]
      responses:
        "200": {description: "A page of versions.", content: {application/json: {schema: {$ref: "#/components/schemas/VersionPage"}}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/lines/{line}/plans/{a}/diff/{b}:
    parameters: [{$ref: "#/components/parameters/LineID"}, {$ref: "#/components/parameters/FromVersion"}, {$ref: "#/components/parameters/ToVersion"}]
    get:
      operationId: getDiff
      summary: Say what moved between two versions, and why
      x-role: auditor
      responses:
        "200": {description: "The difference.", content: {application/json: {schema: {$ref: "#/components/schemas/Diff"}}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/events:
    get:
      operationId: listEvents
      summary: Read the log
      x-role: auditor
      parameters: [{$ref: "#/components/parameters/After"}, {$ref: "#/components/parameters/Limit"}, {$ref: "#/components/parameters/OfLine"}, {$ref: "#/components/parameters/OfType"}]
      responses:
        "200": {description: "A page of events. An empty one is the end.", content: {application/json: {schema: {$ref: "#/components/schemas/EventPage"}}}}
        default: {$ref: "#/components/responses/Refused"}

  /api/v1/events/stream:
    get:
      operationId: streamEvents
      summary: Follow the log as server-sent events
      x-role: auditor
      parameters: [{$ref: "#/components/parameters/After"}, {$ref: "#/components/parameters/OfLine"}, {$ref: "#/components/parameters/OfType"}, {$ref: "#/components/parameters/Brief"}, {$ref: "#/components/parameters/LastEventID"}]
      responses:
        "200": {description: "Each message's data is an Event, and its id that event's position. One beyond the end of the log, as after a restore, gets 409.", content: {text/event-stream: {}}}
        default: {$ref: "#/components/responses/Refused"}

  /healthz:
    get:
      operationId: health
      summary: Say whether the database can be read and written
      security: []
      responses:
        "200": {description: "It can.", content: {application/json: {schema: {$ref: "#/components/schemas/Health"}}}}
        default: {$ref: "#/components/responses/Refused"}

  /metrics:
    get:
      operationId: metrics
      summary: Give the metrics for Prometheus
      x-role: auditor
      responses:
        "200": {description: "The metrics.", content: {text/plain: {}}}
        default: {$ref: "#/components/responses/Refused"}

  /openapi.json:
    get:
      operationId: openAPI
      summary: Give this description
      security: []
      responses:
        "200": {description: "This description.", content: {application/json: {}}}
        default: {$ref: "#/components/responses/Refused"}

# OpenAPI 3.0 has no place for webhooks. This is the form that 3.1 gives them.
x-webhooks:
  event:
    post:
      operationId: receiveEvent
      summary: What a server that was started with --webhook sends for each event, in order and at least once
      description: It is signed as Standard Webhooks describes.
      security: []
      parameters:
        - {name: webhook-id, in: header, required: true, description: The same each time that one event is sent., schema: {type: string}}
        - {name: webhook-timestamp, in: header, required: true, description: "When it was sent, in seconds since 1970.", schema: {type: integer, format: int64}}
        - {name: webhook-signature, in: header, required: true, description: "The signature of the id, the timestamp and the body.", schema: {type: string}}
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Event"}}}}
      responses:
        2XX: {description: "Received."}
        default: {description: "It is sent again later."}

components:
  securitySchemes:
    token: {type: http, scheme: bearer}

  responses:
    Refused:
      description: >-
        400 unreadable, 401 no valid token, 403 not allowed, 404 not found, 409 at odds with the state, 412 the line
        exists already, 413 too large, 422 invalid, 429 too fast or too much heavy work at once, 503 the database is unavailable.
      headers:
        Retry-After: {description: "With 429 and 503, the seconds to wait before asking again.", schema: {type: integer}}
      content: {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}

  parameters:
    LineID: {name: line, in: path, required: true, schema: {type: string}}
    ID: {name: id, in: path, required: true, schema: {type: string}}
    DefectID: {name: defect, in: path, required: true, schema: {type: string}}
    ItemID: {name: item, in: path, required: true, schema: {type: string}}
    Position: {name: position, in: path, required: true, schema: {type: integer, format: int64, minimum: 1}}
    Archived: {name: archived, in: query, description: List the archived lines instead., schema: {type: boolean}}
    Replace: {name: replace, in: query, description: Make an order that the line already has match the file., schema: {type: boolean}}
    Add: {name: add, in: query, description: Add the items to an order that the line already has., schema: {type: boolean}}
    ListedIn: {name: listed_in, in: query, description: "The unit of a list's bare numbers, if not the line's.", schema: {type: string, enum: [mm, cm, m, in, ft]}}
    BriefPreview: {name: brief, in: query, description: "Give the tables and the drawings with their files, and leave out the items and the stock.", schema: {type: boolean}}
    Machine: {name: machine, in: query, description: Only the work of this machine., schema: {type: string}}
    Until: {name: until, in: query, description: Only the layouts that are not yet cut and begin before this time., schema: {type: string, format: date-time}}
    Through: {name: through, in: query, description: "Only the layouts that are not yet cut, up to that on this unit.", schema: {type: string}}
    FromTime: {name: from, in: query, description: "When work goes on, if not now.", schema: {type: string, format: date-time}}
    FromVersion: {name: a, in: path, required: true, schema: {type: integer, minimum: 1}}
    ToVersion: {name: b, in: path, required: true, schema: {type: integer, minimum: 1}}
    IdempotencyKey: {name: Idempotency-Key, in: header, description: A repeat gets the first answer and adds no event., schema: {type: string, maxLength: 200}}
    IfMatch: {name: If-Match, in: header, description: "The ETag that the line must have, or 409.", schema: {type: string}}
    IfNew: {name: If-None-Match, in: header, description: "With *, the line is only created: one that exists gets 412.", schema: {type: string, example: "*"}}
    IfChanged: {name: If-None-Match, in: header, description: The ETag of the plan that the client has., schema: {type: string}}
    LastEventID: {name: Last-Event-ID, in: header, description: Resume after this position., schema: {type: integer, format: int64}}
    After: {name: after, in: query, description: The next of the page before., schema: {type: integer, format: int64, minimum: 0}}
    AfterLine: {name: after, in: query, description: The next of the page before., schema: {type: string}}
    Limit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 10000, default: 1000}}
    State: {name: state, in: query, description: Only those in this state. Removed stock is listed only if it is asked for., schema: {type: string}}
    OfLine: {name: line, in: query, description: Only this line's events., schema: {type: string}}
    OfType: {name: type, in: query, description: "Only the events of these types, parted by commas. An unknown one gets 422.", schema: {type: string, example: "OrderCompleted,PieceBroken"}}
    Brief: {name: brief, in: query, description: "Leave out each event's data, and send an event named alive every 5 s.", schema: {type: boolean}}
    Wait: {name: wait, in: query, description: Answer when the run has ended., schema: {type: boolean}}
    AtVersion: {name: version, in: query, description: As this version was published., schema: {type: integer, minimum: 1}}
    At: {name: at, in: query, description: As it was at this time., schema: {type: string, format: date-time}}
    Format: {name: format, in: query, schema: {type: string, enum: [json, svg, pdf, labels, dxf, csv, cuts, solution, ptx, otd, gcode, picking, zpl], default: json}}
    OnStock: {name: stock, in: query, description: Give only the layout on this unit., schema: {type: string}}
    Labels: {name: labels, in: query, description: "The label sheet: l7160, l7163, 3474, 5160 or 5163, or a roll's size in mm. By default l7160, and for zpl 100x50.", schema: {type: string}}
    DPI: {name: dpi, in: query, description: "Of a Zebra printer: 203, 300 or 600.", schema: {type: integer, default: 203}}
    LabelFormat: {name: format, in: query, description: labels or zpl., schema: {type: string, default: labels}}
    LabelledUnits: {name: stock, in: query, required: true, schema: {type: array, maxItems: 200, items: {type: string}}}
    Since: {name: since, in: query, description: Print only the labels that are new or have changed since this version., schema: {type: integer, minimum: 1}}
    Name: {name: name, in: query, description: The name of a file that is sent as the whole body., schema: {type: string}}
    OrderName: {name: order, in: query, description: "The order's id, if not the file's name.", schema: {type: string}}
    As: {name: as, in: query, description: What a table lists., schema: {type: string, enum: [items, stock, defects]}}
    NewUnit: {name: unit, in: query, description: The unit of a new line., schema: {type: string}}
    Column: {name: column, in: query, description: HEADER=FIELD., schema: {type: array, items: {type: string}}}
    RowUse: {name: row, in: query, description: "Rows of the first file that are kept or left out, whatever they look like.", schema: {type: array, items: {type: string}, example: ["7=keep", "9,12=ignore"]}}
    Decimal: {name: decimal, in: query, schema: {type: string, enum: [point, comma]}}
    Dates: {name: dates, in: query, schema: {type: string, enum: [dmy, mdy]}}
    Encoding: {name: encoding, in: query, description: The code page of a file that is not Unicode., schema: {type: string}}
    Sheet: {name: sheet, in: query, description: The sheet of a workbook., schema: {type: string}}
    Angles: {name: angles, in: query, description: "The degrees at which outlines that list none may lie.", schema: {type: string, example: "0,180"}}
    Mirror: {name: mirror, in: query, description: Let all outlines be mirrored., schema: {type: boolean}}
    DrawnIn: {name: drawn_in, in: query, description: "The unit of a drawing, whatever the file says.", schema: {type: string, example: mm}}
    LayerUse: {name: layer, in: query, description: "The use of a drawing's layer or colour, as NAME=cut, NAME=mark or NAME=ignore.", schema: {type: array, items: {type: string}}}
    Band: {name: band, in: query, description: "The thickness of a list's edge band, as NAME=2, or as 2 for all. With a plus, it is added, as for grinding.", schema: {type: array, items: {type: string}}}
    Join: {name: join, in: query, description: The widest gap in a drawing's outline that is closed., schema: {type: string, example: 0.1mm}}
    NewProcess: {name: process, in: query, description: That of a new line., schema: {type: string}}
    Customer: {name: customer, in: query, description: That of an order whose file names none., schema: {type: string}}
    Due: {name: due, in: query, description: The same for its due date., schema: {type: string, format: date}}
    Rush: {name: rush, in: query, description: Makes the orders rush orders., schema: {type: boolean}}
    Pattern: {name: pattern, in: query, description: "Give only the layout on this unit, and those like it.", schema: {type: string}}
    Lang: {name: lang, in: query, description: "The language of the papers, if not that of Accept-Language.", schema: {type: string, enum: [en, de, fr, es, it, pl]}}
    TableFormat: {name: format, in: query, schema: {type: string, enum: [json, csv], default: json}}
    From: {name: from, in: query, description: The first day that counts., schema: {type: string, format: date}}
    To: {name: to, in: query, description: The last day that counts., schema: {type: string, format: date}}
    By: {name: by, in: query, schema: {type: string, enum: [day, week, material, order, customer, reason], default: day}}
    Topic: {name: topic, in: query, description: "By default, all but the runs.", schema: {type: string, enum: [orders, stock, floor, plans, settings, runs]}}
    Actor: {name: actor, in: query, description: Only what this token did., schema: {type: string}}
    OfOrder: {name: order, in: query, description: Only what is about this order., schema: {type: string}}
    Text: {name: text, in: query, description: Only events whose data has this text., schema: {type: string}}
    Q: {name: q, in: query, required: true, schema: {type: string}}
    TokenName: {name: name, in: path, required: true, schema: {type: string}}
    DryRun: {name: dry_run, in: query, description: Record nothing., schema: {type: boolean}}

  # Generated code has one namespace, so no schema shares its name with a parameter or a response. A field of a request that
  # may be null has x-omitempty, or a generated client would send null, and clear it, whenever it is left unset.
  schemas:
    Date: {type: string, format: date}
    Duration: {type: string, example: 60s}
    Trim:
      oneOf:
        - {$ref: "#/components/schemas/EvenTrim"}
        - {$ref: "#/components/schemas/TrimByEdge"}
    EvenTrim: {type: number, format: double, description: The same on every edge.}
    TrimByEdge:
      type: object
      properties:
        left: {type: number, format: double}
        right: {type: number, format: double}
        bottom: {type: number, format: double}
        top: {type: number, format: double}
    Problem:
      type: object
      required: [type, title, status, detail]
      properties:
        type: {type: string}
        title: {type: string}
        status: {type: integer}
        detail: {type: string}
        errors: {type: array, items: {$ref: "#/components/schemas/Fault"}}
    Fault:
      type: object
      required: [field, message]
      properties:
        field: {type: string}
        message: {type: string}
    Preview:
      type: object
      properties:
        problem: {type: string, description: Why the files could not be imported as they are.}
        summary: {type: array, nullable: true, items: {type: string}}
        notes: {type: array, nullable: true, items: {type: string}}
        items: {type: array, nullable: true, items: {$ref: "#/components/schemas/Item"}}
        stock: {type: array, nullable: true, items: {$ref: "#/components/schemas/Stock"}}
        lacking: {type: array, nullable: true, items: {type: string}, description: The materials of which the line has no stock.}
        warnings:
          type: array
          nullable: true
          items: {$ref: "#/components/schemas/PreviewWarning"}
        unstocked: {type: array, nullable: true, items: {$ref: "#/components/schemas/UnstockedMaterial"}, description: Those of which the files bring none either.}
        receipt: {type: object, description: What an import would answer.}
        tables: {$ref: "#/components/schemas/Tables"}
        drawings: {$ref: "#/components/schemas/Drawings"}
        files: {type: array, items: {$ref: "#/components/schemas/PreviewFile"}}
    PreviewWarning:
      type: object
      properties:
        item: {type: string}
        kind: {type: string, enum: [too_large, no_material, unusual_quantity]}
        message: {type: string}
    UnstockedMaterial:
      type: object
      properties:
        name: {type: string}
        words: {type: string}
    PreviewFile:
      type: object
      properties:
        name: {type: string}
        problem: {type: string}
        notes: {type: array, nullable: true, items: {type: string}}
        pieces: {type: integer}
        stock: {type: integer, description: Its entries of stock.}
        tables: {$ref: "#/components/schemas/Tables"}
        drawings: {$ref: "#/components/schemas/Drawings"}
        drawing_names: {type: array, items: {type: string}, description: "For a zip, the name of each of its drawings."}
    Tables:
      type: array
      nullable: true
      items: {$ref: "#/components/schemas/Table"}
    Table:
      type: object
      properties:
        sheet: {type: string}
        unused: {type: boolean}
        kind: {type: string}
        header: {type: array, items: {type: string}}
        fields: {type: array, items: {type: string}, description: What each column was taken for.}
        guessed: {type: boolean, description: "No header is known, so the fields must be sent back to count."}
        questions:
          type: array
          description: The doubts that a person is to settle. The last choice of each confirms how the table was read.
          items: {$ref: "#/components/schemas/Question"}
        fixed: {type: boolean, description: The rows are the parts of a drawing or a job file.}
        rows: {type: array, nullable: true, items: {$ref: "#/components/schemas/TableRow"}}
        faults: {type: array, items: {$ref: "#/components/schemas/TableFault"}}
    Question:
      type: object
      properties:
        words: {type: string}
        choices:
          type: array
          description: What to add to the table's edit.
          items: {$ref: "#/components/schemas/Choice"}
    Choice:
      type: object
      properties:
        means: {type: string, description: "A field, keep, delete or a unit."}
        fields: {type: object, additionalProperties: {type: string}}
        kept: {type: array, items: {type: integer}}
        deleted: {type: array, items: {type: integer}}
        listed_in: {type: string}
    TableRow:
      type: object
      properties:
        number: {type: integer}
        cells: {type: array, items: {type: string}}
        item: {type: string}
        left: {type: boolean, description: It is left out.}
    TableFault:
      type: object
      properties:
        row: {type: integer}
        column: {type: integer}
        message: {type: string}
    Drawings:
      type: array
      nullable: true
      description: The layers of each drawing, with their lines as points.
      items: {type: array, nullable: true, items: {$ref: "#/components/schemas/DrawingLayer"}}
    DrawingLayer:
      type: object
      properties:
        name: {type: string}
        use: {type: string}
        lines: {type: array, items: {$ref: "#/components/schemas/Outline"}}
    Upload:
      type: object
      properties:
        file: {type: array, maxItems: 2000, description: "Job files, lists, drawings, and zips of those. A list may name the drawings that come with it.", items: {type: string, format: binary}}
        answers: {$ref: "#/components/schemas/Answers"}
    Answers:
      type: object
      description: What a person has corrected in a preview. Rows go by their numbers, and columns count from 0.
      properties:
        wants_items: {type: boolean, description: Read the first file as items if no other has any.}
        files:
          type: array
          description: One for each file, in their order.
          items: {$ref: "#/components/schemas/FileAnswers"}
    FileAnswers:
      type: object
      properties:
        supply: {type: boolean, description: "It lists stock of which each material that has none gets as much as it needs."}
        edits: {type: array, items: {$ref: "#/components/schemas/TableEdit"}}
    TableEdit:
      type: object
      properties:
        sheet: {type: string}
        use: {type: boolean, description: By default the first sheet of each kind is used.}
        as: {type: string, enum: [items, stock, defects]}
        fields: {type: object, additionalProperties: {type: string}}
        cells: {type: object, additionalProperties: {type: object, additionalProperties: {type: string}}}
        deleted: {type: array, items: {type: integer}}
        kept: {type: array, items: {type: integer}, description: "Rows that are entries, whatever they look like."}
        listed_in: {type: string, description: The unit of its bare numbers.}
    Forecast:
      type: object
      required: [layouts, orders]
      properties:
        layouts: {type: array, items: {$ref: "#/components/schemas/LayoutForecast"}}
        orders: {type: array, items: {$ref: "#/components/schemas/OrderForecast"}}
    LayoutForecast:
      type: object
      required: [stock, machine, start, end]
      properties:
        stock: {type: string}
        machine: {type: string, nullable: true}
        material: {type: string}
        start: {type: string, format: date-time}
        end: {type: string, format: date-time}
    OrderForecast:
      type: object
      required: [id, due, ready, late_days]
      properties:
        id: {type: string}
        due: {type: string, format: date, nullable: true, description: The earliest date of its pieces that are not yet cut.}
        start: {type: string, format: date-time}
        ready: {type: string, format: date-time, nullable: true, description: Null if a piece has no place in the plan.}
        late_days: {type: integer}
    Timing:
      type: object
      required: [rules, layouts, error]
      properties:
        rules: {type: object, nullable: true, additionalProperties: {type: number, format: double}, description: "The rules of time that are above 0, or null if there are too few layouts."}
        layouts: {type: integer}
        error: {type: number, format: double, nullable: true, description: The median error in percent.}
        reason: {type: string}
    FieldChanges:
      type: array
      items: {$ref: "#/components/schemas/FieldChange"}
    FieldChange:
      type: object
      required: [field]
      properties:
        item: {type: string}
        field: {type: string}
        from: {type: string}
        to: {type: string}
    Money:
      type: object
      description: What stock costs by the prices that were given, with counts of its units.
      properties:
        amount: {type: number, format: double}
        priced: {type: integer}
        estimated: {type: integer}
        unpriced: {type: integer}
        figure: {type: string}
        caveat: {type: string}
    QuoteRequest:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Item"}}
        stock: {type: array, items: {$ref: "#/components/schemas/Stock"}, description: "Stock that the line does not have, beside its own kinds."}
    Quote:
      type: object
      required: [materials, unplaced, plan]
      properties:
        materials: {type: array, items: {$ref: "#/components/schemas/QuotedMaterial"}}
        unplaced: {type: array, items: {$ref: "#/components/schemas/Unplaced"}}
        plan: {$ref: "#/components/schemas/Plan"}
        priced: {type: boolean, description: "Whether all the stock has prices. If not, a cost may hold areas."}
        ready: {type: string, format: date, nullable: true, description: The earliest day on which the items could be cut with no order getting later.}
        money: {$ref: "#/components/schemas/Money"}
    QuotedMaterial:
      type: object
      properties:
        material: {type: string}
        stock_used: {type: integer}
        to_buy: {type: integer}
        cost: {type: number, format: double}
        money: {$ref: "#/components/schemas/Money"}
    Needs:
      type: object
      required: [needs]
      properties:
        needs: {type: array, items: {$ref: "#/components/schemas/Need"}}
        unit: {type: string}
        assumed: {type: boolean, description: "The line has had no stock, so the size is only a common one."}
    Need:
      type: object
      properties:
        material: {type: string}
        width: {type: number, format: double}
        height: {type: number, format: double}
        length: {type: number, format: double}
        max_weight: {type: number, format: double}
        quantity: {type: integer}
        size: {type: string}
    Report:
      type: object
      required: [rows]
      properties:
        rows: {type: array, items: {$ref: "#/components/schemas/ReportRow"}}
    ReportRow:
      type: object
      properties:
        key: {type: string}
        cost: {type: number, format: double, nullable: true, description: "That of the stock less the remnants, or null if some of the stock has no price."}
        estimated: {type: boolean, description: Some of the prices are.}
        breakages: {type: integer}
        stock_area: {type: number, format: double}
        good_area: {type: number, format: double}
        remnant_area: {type: number, format: double}
        broken_area: {type: number, format: double}
        scrapped_area: {type: number, format: double}
        yield: {type: number, format: double, description: "The good area over that of the stock less the remnants, in percent."}
    Log:
      type: object
      required: [entries]
      properties:
        entries: {type: array, items: {$ref: "#/components/schemas/LogEntry"}}
        next: {type: integer, format: int64}
    LogEntry:
      type: object
      properties:
        position: {type: integer, format: int64}
        type: {type: string}
        at: {type: string}
        actor: {type: string}
        text: {type: string}
        undoable: {type: boolean}
        changes: {$ref: "#/components/schemas/FieldChanges"}
    Found:
      type: object
      properties:
        orders: {type: array, items: {$ref: "#/components/schemas/OrderProgress"}}
        pieces: {type: array, items: {$ref: "#/components/schemas/Piece"}}
        stock: {type: array, items: {$ref: "#/components/schemas/Unit"}}
    ItemList:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Item"}, description: "Each also has progress, the number of its pieces in each state, and may have cancelled."}
    Token:
      type: object
      required: [name, role]
      properties:
        name: {type: string}
        role: {type: string, enum: [auditor, terminal, planner]}
        created: {type: string, format: date-time, readOnly: true}
        revoked: {type: string, format: date-time, readOnly: true}
        secret: {type: string, readOnly: true, description: "Given only once, when the token is made."}
    Tokens:
      type: object
      required: [tokens]
      properties:
        tokens: {type: array, items: {$ref: "#/components/schemas/Token"}}
    Health:
      type: object
      required: [status]
      properties:
        status: {type: string}
    Rules:
      type: object
      properties:
        objective: {type: string, enum: [waste, fill, fit]}
        stock_order: {type: string, enum: [any, fixed]}
        trim: {$ref: "#/components/schemas/Trim"}
        min_remnant: {type: array, items: {type: number, format: double}, minItems: 2, maxItems: 2}
        odd_remnants: {type: boolean, description: "For nesting: what is left of a sheet keeps its true outline."}
        kerf: {type: number, format: double}
        stages: {type: integer}
        trim_cut: {type: boolean}
        first_cut: {type: string, enum: [either, vertical, horizontal]}
        min_stage1: {type: number, format: double}
        max_stage1: {type: number, format: double}
        bars: {type: boolean, description: "The stock is bars. A length is given as width or length, and comes back as width, with a height of 1."}
        book: {type: integer, description: The most sheets that the saw cuts at once.}
        cycle_cost: {type: number, format: double, description: "What a cycle is worth, in percent of a sheet's cost."}
        cut_cost: {type: number, format: double, description: The same for each cut in a cycle.}
        min_stage2: {type: number, format: double}
        min_waste: {type: number, format: double}
        cut_through_defects: {type: boolean}
        gap: {type: number, format: double, description: "Between free rectangles, or nested outlines."}
        max_open_orders: {type: integer, minimum: 1, description: "The most that may be open at once. An order or a stack is open from its first layout to its last."}
        max_open_stacks: {type: integer, minimum: 1}
        max_open_pieces: {type: integer, minimum: 1, description: This and the next bound the sum of the open orders' sizes.}
        max_open_area: {type: number, format: double}
        machines: {type: array, items: {type: string}, description: Like machines that share the stock and the plan.}
        layout_time: {type: number, format: double, description: Seconds to load and clear one layout.}
        cut_time: {type: number, format: double, description: Seconds for each cut.}
        piece_time: {type: number, format: double, description: Seconds for each piece.}
        metre_time: {type: number, format: double, description: "Seconds for each metre of the cuts or, in nesting and rectangles, of the pieces' edges."}
        setup_time: {type: number, format: double, description: Seconds for a change of material.}
        late_cost: {type: number, format: double, description: "What one order being one day late is worth, in percent of a sheet's cost. By default 1000."}
        setup_cost: {type: number, format: double, description: The same for a change of material.}
        max_partitions: {type: integer, description: This and the rest are for slitting.}
        stock_cost: {type: number, format: double}
        area_value: {type: number, format: double}
        inventory_cost: {type: number, format: double}
        tardiness_cost: {type: number, format: double}
    Shifts: {type: array, items: {type: string, example: "06:00-14:00"}}
    Calendar:
      type: object
      nullable: true
      x-omitempty: true
      properties:
        zone: {type: string, example: Europe/Warsaw, description: By default UTC.}
        week: {$ref: "#/components/schemas/Week"}
        closed: {type: array, items: {$ref: "#/components/schemas/Date"}}
    Week:
      type: object
      description: "Without it, work goes on round the clock."
      properties:
        mon: {$ref: "#/components/schemas/Shifts"}
        tue: {$ref: "#/components/schemas/Shifts"}
        wed: {$ref: "#/components/schemas/Shifts"}
        thu: {$ref: "#/components/schemas/Shifts"}
        fri: {$ref: "#/components/schemas/Shifts"}
        sat: {$ref: "#/components/schemas/Shifts"}
        sun: {$ref: "#/components/schemas/Shifts"}
    Process: {type: string, enum: [guillotine, slitting, rectangles, nesting, shaped, loading]}
    MachineFormat: {type: string, enum: ["", ptx, otd, dxf, gcode], description: "That of the files in the outbox. By default it is ptx for guillotine, and otherwise dxf."}
    Cutter:
      type: object
      description: How G-code is written, for nesting and rectangles. Lengths are in the line's unit, and feeds in that unit a minute. Plans do not depend on it.
      properties:
        dialect: {type: string, enum: [grbl, linuxcnc], description: By default grbl.}
        feed: {type: number, format: double, description: By default a metre a minute.}
        power: {type: number, format: double, description: The S word. By default 1000.}
        mark_feed: {type: number, format: double, description: By default the feed.}
        mark_power: {type: number, format: double, description: "By default a fifth of the power. With 0, marks are left out."}
        passes: {type: integer, minimum: 1, maximum: 20}
        kerf: {type: number, format: double}
        lead: {type: number, format: double}
        pierce_time: {type: number, format: double, description: In seconds.}
        tabs: {type: integer, minimum: 0, maximum: 20, description: For each piece.}
        tab_width: {type: number, format: double, description: By default 1 mm.}
    Settings:
      type: object
      properties:
        id: {type: string}
        process: {$ref: "#/components/schemas/Process"}
        unit: {type: string}
        rules: {$ref: "#/components/schemas/Rules"}
        calendar: {$ref: "#/components/schemas/Calendar"}
        schedule: {type: string, example: "0 2 * * *", description: "A cron expression, or off."}
        time_limit: {$ref: "#/components/schemas/Duration"}
        lock_ahead: {type: integer}
        auto_repair: {type: boolean}
        max_started: {type: integer}
        horizon_days: {type: integer, nullable: true, x-omitempty: true}
        change_cost: {type: number, format: double, description: Percent of a stock unit that a repair will waste to leave one layout alone.}
        min_saving: {type: number, format: double, description: Percent of the planned stock that a scheduled run must save.}
        machine_format: {$ref: "#/components/schemas/MachineFormat"}
        cutter: {$ref: "#/components/schemas/Cutter"}
        label: {type: array, maxItems: 10, items: {type: string}, example: ["{label}", "{size} {Room}"], description: The lines of a piece's label.}
        mappings:
          type: array
          description: The answers that were given about the columns of lists, by their sets of headers. An import adds to them.
          maxItems: 100
          items: {$ref: "#/components/schemas/Mapping"}
    Line:
      allOf:
        - {$ref: "#/components/schemas/Settings"}
        - type: object
          properties:
            revision: {type: integer, format: int64, description: Ignored in a request.}
            version: {type: integer, description: Ignored in a request.}
            archived: {type: boolean, description: Ignored in a request.}
            pins_lost: {type: array, readOnly: true, items: {type: string}, description: "After a PATCH, the units whose pinned layouts cannot be cut by its rules."}
    Mapping:
      type: object
      properties:
        headers: {type: array, items: {type: string}}
        columns: {type: object, additionalProperties: {type: string}, example: {Times: quantity}}
    LinePage:
      type: object
      required: [lines]
      properties:
        lines: {type: array, items: {$ref: "#/components/schemas/Line"}}
        next: {type: string}
    Outline: {type: array, description: "Points, as x and y.", items: {type: array, items: {type: number, format: double}, minItems: 2, maxItems: 2}}
    Edge:
      type: object
      properties:
        name: {type: string}
        allowance: {type: number, format: double, description: "Added to the finished size to give the size to cut: below 0 for a band, above 0 for grinding."}
    Edges:
      type: object
      description: As the item lies unturned. Its width and height are the finished size.
      properties: {left: {$ref: "#/components/schemas/Edge"}, right: {$ref: "#/components/schemas/Edge"}, bottom: {$ref: "#/components/schemas/Edge"}, top: {$ref: "#/components/schemas/Edge"}}
    Match:
      type: object
      description: The items of an order with one group are cut as one block, so that the grain runs on. For guillotine and rectangles.
      required: [group]
      properties:
        group: {type: string}
        row: {type: integer, minimum: 1, maximum: 100, default: 1, description: "Along the height, from the bottom."}
        column: {type: integer, minimum: 1, maximum: 100, default: 1, description: "Along the width, from the left."}
        number: {type: integer, description: "Which piece of its block it is. This and the rest are only in a line's job."}
        of: {type: integer}
        alone: {type: boolean, description: It is made again without the rest of its block.}
    Curve:
      type: object
      required: [kind, points]
      properties:
        kind: {type: string, enum: [polyline, arc, spline, text]}
        layer: {type: string}
        mark: {type: boolean, description: "It is drawn on the piece, and is not one of its edges."}
        points: {$ref: "#/components/schemas/Outline"}
        bulges: {type: array, items: {type: number, format: double}, description: "Of a polyline: the tangent of a quarter of the arc from each point."}
        closed: {type: boolean}
        from: {type: number, format: double, description: "Of an arc, in degrees. Its points are its centre, and where it is at 0 and at 90."}
        sweep: {type: number, format: double}
        degree: {type: integer, description: "Of a spline, whose points are its control points."}
        knots: {type: array, items: {type: number, format: double}}
        weights: {type: array, items: {type: number, format: double}}
        text: {type: string, description: "Its points are its start, and one letter's height along it and above it."}
    Item:
      type: object
      required: [id]
      properties:
        id: {type: string}
        label: {type: string}
        fields: {$ref: "#/components/schemas/Fields"}
        remake_waits: {type: boolean, description: Only in a line's job.}
        width: {type: number, format: double}
        height: {type: number, format: double}
        quantity: {type: integer}
        rotate: {type: boolean}
        material: {type: string}
        thickness: {type: number, format: double, description: Tells materials of one name apart.}
        order: {type: string, description: "On a line, the order that it was placed in."}
        set: {type: string, description: Names the product that it is a part of. The parts of each copy get neighbouring slots.}
        stack: {type: string}
        sequence: {type: integer}
        due: {$ref: "#/components/schemas/Date"}
        rush: {type: boolean}
        edges: {$ref: "#/components/schemas/Edges"}
        match: {$ref: "#/components/schemas/Match"}
        broken: {type: integer, description: Only in a line's job.}
        min_length: {type: number, format: double, description: This and the next six are for slitting.}
        max_length: {type: number, format: double}
        min_area: {type: number, format: double}
        max_area: {type: number, format: double}
        area: {type: number, format: double, description: "With tolerance, in place of min_area and max_area."}
        tolerance: {type: number, format: double, description: In percent.}
        treatment: {type: string}
        rejected: {type: array, items: {type: string}, description: Only in a line's job.}
        outline: {$ref: "#/components/schemas/Outline"}
        holes: {type: array, items: {$ref: "#/components/schemas/Outline"}}
        curves: {type: array, items: {$ref: "#/components/schemas/Curve"}, description: "The lines as they were drawn, for machine files. A change of the shape drops them."}
        angles: {type: array, items: {type: number, format: double}, description: In degrees. With none an outline may lie at any.}
        mirror: {type: boolean}
        length: {type: number, format: double, description: This and the rest are for loading.}
        weight: {type: number, format: double}
        pile_code: {type: string}
        nesting_height: {type: number, format: double}
        max_pile: {type: integer}
        orientation: {type: string, enum: [any, lengthwise, widthwise]}
    Order:
      type: object
      required: [id, items]
      properties:
        id: {type: string}
        customer: {type: string}
        fields: {$ref: "#/components/schemas/Fields"}
        due: {$ref: "#/components/schemas/Date"}
        rush: {type: boolean}
        items: {type: array, items: {$ref: "#/components/schemas/Item"}}
    OrderChange:
      type: object
      properties:
        due: {type: string, format: date, nullable: true, x-omitempty: true}
        rush: {type: boolean}
    OrderProgress:
      type: object
      required: [id, rush, state, total, progress, position]
      properties:
        id: {type: string}
        customer: {type: string}
        fields: {$ref: "#/components/schemas/Fields"}
        due: {$ref: "#/components/schemas/Date"}
        rush: {type: boolean}
        state: {type: string, enum: [open, done, cancelled]}
        total: {type: integer}
        progress: {type: object, additionalProperties: {type: integer}, description: The number of pieces in each state.}
        position: {type: integer, format: int64}
        pieces: {type: array, items: {$ref: "#/components/schemas/Piece"}}
    OrderPage:
      type: object
      required: [orders]
      properties:
        orders: {type: array, items: {$ref: "#/components/schemas/OrderProgress"}}
        next: {type: integer, format: int64}
    Piece:
      type: object
      required: [id, order, width, state]
      properties:
        id: {type: string}
        order: {type: string}
        label: {type: string}
        fields: {$ref: "#/components/schemas/Fields"}
        length: {type: number, format: double}
        width: {type: number, format: double}
        height: {type: number, format: double}
        material: {type: string}
        stack: {type: string}
        sequence: {type: integer}
        state: {type: string, enum: [waiting, planned, unplaced, started, cut, cancelled, removed]}
        stock: {type: string}
        breakages: {type: integer}
        group: {type: string, description: Set if it is cut in a block with others.}
        min_area: {type: number, format: double, description: This and the rest are set for a whole slitting item.}
        max_area: {type: number, format: double}
        planned_area: {type: number, format: double}
        delivered_area: {type: number, format: double, description: "On started and cut coils, less what was rejected."}
    Stack:
      type: object
      required: [pieces]
      properties:
        pieces: {type: array, items: {type: string}}
    Rect:
      type: object
      required: [x, "y", height]
      properties:
        id: {type: string, readOnly: true, description: A defect's id on its unit.}
        x: {type: number, format: double}
        "y": {type: number, format: double}
        width: {type: number, format: double, description: Only the rest of a roll has none.}
        height: {type: number, format: double}
    Remnant:
      type: object
      description: One that is no rectangle has an outline, in the unit's coordinates, beside the box that holds it.
      required: [x, "y", height]
      properties:
        x: {type: number, format: double}
        "y": {type: number, format: double}
        width: {type: number, format: double, description: Only the rest of a roll has none.}
        height: {type: number, format: double}
        outline: {$ref: "#/components/schemas/Outline"}
        holes: {type: array, items: {$ref: "#/components/schemas/Outline"}}
    Stock:
      type: object
      required: [id]
      properties:
        id: {type: string}
        width: {type: number, format: double, description: "A roll has none. With an outline, the width and the height are those of the box from the origin that holds it, and may be left out."}
        height: {type: number, format: double}
        length: {type: number, format: double, description: Of a coil or a vehicle.}
        max_weight: {type: number, format: double}
        max_pile_weight: {type: number, format: double}
        max_density: {type: number, format: double}
        quantity: {type: integer}
        unlimited: {type: boolean}
        material: {type: string}
        thickness: {type: number, format: double, description: Tells materials of one name apart.}
        estimated: {type: boolean, description: "Its cost was not given, but worked out from that of other stock."}
        cost: {type: number, format: double}
        remnant: {type: boolean}
        outline: {$ref: "#/components/schemas/Outline"}
        holes: {type: array, items: {$ref: "#/components/schemas/Outline"}}
        location: {type: string}
        reserve: {type: boolean, description: Opened only for a remake or a rush piece.}
        available: {$ref: "#/components/schemas/Date"}
        defects: {type: array, items: {$ref: "#/components/schemas/Rect"}}
        taken: {type: integer, readOnly: true, description: The numbers that an unlimited entry has given out.}
        rules: {$ref: "#/components/schemas/Rules"}
    Delivery:
      type: object
      required: [stock]
      properties:
        stock: {type: array, items: {$ref: "#/components/schemas/Stock"}}
    Unit:
      type: object
      required: [id, state, position]
      properties:
        id: {type: string}
        width: {type: number, format: double}
        height: {type: number, format: double}
        length: {type: number, format: double, description: Of a coil or a vehicle.}
        max_weight: {type: number, format: double}
        max_pile_weight: {type: number, format: double}
        max_density: {type: number, format: double}
        unlimited: {type: boolean}
        material: {type: string}
        thickness: {type: number, format: double, description: Tells materials of one name apart.}
        estimated: {type: boolean, description: "Its cost was not given, but worked out from that of other stock."}
        cost: {type: number, format: double}
        remnant: {type: boolean}
        outline: {$ref: "#/components/schemas/Outline"}
        holes: {type: array, items: {$ref: "#/components/schemas/Outline"}}
        location: {type: string}
        reserve: {type: boolean, description: Opened only for a remake or a rush piece.}
        available: {$ref: "#/components/schemas/Date"}
        defects: {type: array, items: {$ref: "#/components/schemas/Rect"}}
        taken: {type: integer, readOnly: true, description: The numbers that an unlimited entry has given out.}
        state: {type: string, enum: [available, started, cut, scrapped, removed]}
        units: {type: array, items: {type: string}, description: Only in the answer to a correction.}
        position: {type: integer, format: int64}
    UnitPage:
      type: object
      required: [stock]
      properties:
        stock: {type: array, items: {$ref: "#/components/schemas/Unit"}}
        next: {type: integer, format: int64}
    UnitChange: {type: object, additionalProperties: true, description: "Any fields of Stock but its id. A null puts one back to its default."}
    ItemChange: {type: object, additionalProperties: true, description: "Any fields of Item but its id. A null puts one back to its default."}
    Items:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Item"}}
    Cancellation:
      type: object
      properties:
        items: {type: array, items: {type: string}, description: "Their ids. Without it, the whole order is cancelled."}
    Undo:
      type: object
      required: [undone, type, position]
      properties:
        undone: {type: integer, format: int64}
        type: {type: string}
        position: {type: integer, format: int64, description: Of the last event that takes it back.}
    Storage:
      type: object
      required: [id]
      properties:
        id: {type: string, description: "The id that the remnant gets, such as P1.r1. A wrong one is refused with the right ones."}
        location: {type: string}
        keep: {type: boolean, default: true, description: "If false, it is waste."}
    Breakage:
      type: object
      properties:
        reason: {type: string}
        rush: {type: boolean, default: true, description: "If false, the remake waits for a good place."}
        block: {type: boolean, description: "Has the other pieces of its block made again with it. One undo takes back them all."}
    Fields: {type: object, maxProperties: 60, additionalProperties: {type: string}, description: "Texts of the shop's own: up to 30 for an item, and as many for its order."}
    Filling:
      type: object
      required: [pieces]
      properties:
        version: {type: integer, description: The version in which the layout was read.}
        pieces: {type: array, minItems: 1, items: {type: string}}
    Reordering:
      type: object
      required: [before]
      properties:
        version: {type: integer, description: The version in which the layout was read.}
        before: {type: string}
    Edited:
      type: object
      required: [stock, pinned, version, position, before, after]
      properties:
        stock: {type: string}
        pinned: {type: boolean}
        version: {type: integer}
        position: {type: integer, format: int64, description: That of the event to undo.}
        before: {$ref: "#/components/schemas/StockUse"}
        after: {$ref: "#/components/schemas/StockUse"}
    StockUse:
      type: object
      description: What the layouts that are not yet cut take.
      properties:
        new_stock: {type: integer}
        remnants: {type: integer}
        waste: {type: number, format: double}
        waste_percent: {type: number, format: double}
        unplaced: {type: integer}
        money: {$ref: "#/components/schemas/Money"}
    Seen:
      type: object
      properties:
        version: {type: integer, description: The version in which the layout was read.}
    Pin:
      type: object
      required: [stock, pinned, version]
      properties:
        stock: {type: string}
        pinned: {type: boolean}
        version: {type: integer}
    PinRequest:
      type: object
      properties:
        version: {type: integer}
        stock: {type: string}
        pattern: {type: string}
        machine: {type: string}
        until: {type: string, format: date-time}
        through: {type: string}
    Pins:
      type: object
      properties:
        stock: {type: array, items: {type: string}}
        version: {type: integer}
    Start:
      type: object
      properties:
        version: {type: integer, description: The version in which the terminal read the layout.}
        book: {type: integer, minimum: 1, description: "Starts it and the equal layouts behind it, so many in all."}
        ahead: {type: boolean, description: "Start it out of turn, if no stack or rack forbids that."}
        machine: {type: string, description: "The machine that cuts it, by default the first. With ahead, it may take another's layout."}
    Finish:
      type: object
      properties:
        remnants: {type: array, items: {$ref: "#/components/schemas/Storage"}}
        book: {type: integer, minimum: 1, description: "Finishes it and the equal ones started behind it, so many in all."}
    Job:
      type: object
      required: [process, rules, stock, items]
      properties:
        process: {type: string}
        unit: {type: string}
        line: {type: string}
        today: {$ref: "#/components/schemas/Date"}
        horizon: {$ref: "#/components/schemas/Date"}
        start: {type: string, format: date-time, description: "When the work that is not yet cut begins: now, or the moment for which a version was planned."}
        calendar: {$ref: "#/components/schemas/Calendar"}
        rules: {$ref: "#/components/schemas/Rules"}
        stock: {type: array, items: {$ref: "#/components/schemas/Stock"}}
        items: {type: array, items: {$ref: "#/components/schemas/Item"}}
    Placement:
      type: object
      required: [piece, x, "y"]
      properties:
        piece: {type: string}
        x: {type: number, format: double}
        "y": {type: number, format: double}
        width: {type: number, format: double}
        height: {type: number, format: double}
        z: {type: number, format: double, description: "On a vehicle, this and the angle take the place of width and height."}
        angle: {type: number, format: double, description: "An outline is mirrored, turned by this about its origin, and moved by x and y."}
        mirrored: {type: boolean}
        remake: {type: boolean}
        place: {type: integer, description: "With max_open_orders, the trolley of its order. A piece that is carried off by hand has none."}
        slot: {type: integer, description: "With max_open_orders, its number within its order."}
    Cut:
      type: object
      required: [stage, x1, y1, x2, y2]
      properties:
        stage: {type: integer}
        x1: {type: number, format: double}
        y1: {type: number, format: double}
        x2: {type: number, format: double}
        y2: {type: number, format: double}
    Layout:
      type: object
      required: [stock, placements, cuts, remnants]
      properties:
        stock: {type: string}
        state: {type: string, enum: [planned, started, cut], description: Absent only in a quote.}
        machine: {type: string, description: Only where the rules name machines.}
        placements: {type: array, items: {$ref: "#/components/schemas/Placement"}}
        cuts: {type: array, items: {$ref: "#/components/schemas/Cut"}}
        remnants: {type: array, items: {$ref: "#/components/schemas/Remnant"}}
        pinned: {type: boolean}
    Unplaced:
      type: object
      required: [piece, reason]
      properties:
        piece: {type: string}
        reason: {type: string, enum: [too_large, out_of_stock, blocked, not_due, infeasible, not_found]}
        detail: {type: string}
        remake: {type: boolean}
    Totals:
      type: object
      required: [stock_used, placed, unplaced, waste, area, cost]
      properties:
        stock_used: {type: integer}
        placed: {type: integer}
        unplaced: {type: integer}
        waste: {type: number, format: double}
        area: {type: number, format: double}
        weight: {type: number, format: double}
        yield: {type: number, format: double, description: "For guillotine: the pieces' area over that of the stock used, in percent."}
        patterns: {type: integer}
        cycles: {type: integer}
        cuts: {type: integer, description: Those of each cycle count once.}
        cut_length: {type: number, format: double}
        saw_cost: {type: number, format: double, description: What cycle_cost and cut_cost come to. It is not in cost.}
        rejected_area: {type: number, format: double, description: Of partitions that were cut but rejected.}
        cost: {type: number, format: double}
        stock_cost: {type: number, format: double, description: This and the next three split the cost of a slitting plan.}
        area_value: {type: number, format: double}
        inventory_cost: {type: number, format: double}
        tardiness_cost: {type: number, format: double}
        length: {type: number, format: double, description: Used of rolls.}
        density: {type: number, format: double, description: The percentage of that which pieces cover.}
        sheets: {type: number, format: double, description: "For outlines, with the last sheet counted by its share in use."}
        lower_bound: {type: number, format: double}
        open_orders: {type: integer, description: The most at once.}
        open_stacks: {type: integer}
        setups: {type: integer, description: The changes of material that are yet to be made.}
        seconds: {type: number, format: double, description: "Of the work that is not yet cut. This and the next two are there if the rules give times."}
        late_orders: {type: integer}
        late_days: {type: integer}
    Plan:
      type: object
      required: [process, layouts, unplaced, totals, optimal]
      properties:
        process: {type: string}
        version: {type: integer, description: Absent only in a quote.}
        layouts: {type: array, items: {$ref: "#/components/schemas/Layout"}}
        unplaced: {type: array, items: {$ref: "#/components/schemas/Unplaced"}}
        totals: {$ref: "#/components/schemas/Totals"}
        optimal: {type: boolean}
    Next:
      type: object
      required: [version, layout, startable]
      properties:
        version: {type: integer}
        layout: {$ref: "#/components/schemas/Layout"}
        startable: {type: boolean}
        book: {type: integer, description: "How many sheets are cut together with it, if more than one."}
        reason: {type: string}
    Version:
      type: object
      required: [version, at, position, run, cause, based_on, seed, today, changed, totals]
      properties:
        version: {type: integer}
        at: {type: string, format: date-time}
        position: {type: integer, format: int64}
        run: {type: string}
        cause: {type: string}
        based_on: {type: integer, format: int64}
        seed: {type: integer, format: int64}
        today: {$ref: "#/components/schemas/Date"}
        start: {type: string, format: date-time}
        changed: {type: integer}
        changes: {$ref: "#/components/schemas/Changes"}
        totals: {$ref: "#/components/schemas/Totals"}
    Listed:
      type: object
      required: [count]
      properties:
        count: {type: integer}
        ids: {type: array, items: {type: string}, description: The first 500.}
    Changes:
      type: object
      required: [layouts, moved, dropped, unpinned, pieces, reprint]
      properties:
        layouts: {$ref: "#/components/schemas/Listed"}
        moved: {$ref: "#/components/schemas/Listed"}
        dropped: {$ref: "#/components/schemas/Listed"}
        unpinned: {$ref: "#/components/schemas/Listed"}
        pieces: {$ref: "#/components/schemas/Listed"}
        reprint: {$ref: "#/components/schemas/Listed"}
    VersionPage:
      type: object
      required: [plans]
      properties:
        plans: {type: array, items: {$ref: "#/components/schemas/Version"}}
        next: {type: integer, format: int64}
    Move:
      type: object
      required: [piece, text]
      properties:
        piece: {type: string}
        from: {type: string}
        to: {type: string}
        text: {type: string}
    Diff:
      type: object
      required: [from, to, summary, causes, changed, moves]
      properties:
        from: {type: integer}
        to: {type: integer}
        summary: {type: string}
        causes: {type: array, items: {type: string}}
        changed: {type: array, items: {type: string}}
        moves: {type: array, items: {$ref: "#/components/schemas/Move"}}
        reprint: {type: array, items: {type: string}, description: The pieces whose labels are new or out of date.}
    Episode:
      type: object
      required: [position, type, at, actor, text]
      properties:
        position: {type: integer, format: int64}
        type: {type: string}
        at: {type: string, format: date-time}
        actor: {type: string}
        text: {type: string}
    Story:
      type: object
      required: [story]
      properties:
        story: {type: array, items: {$ref: "#/components/schemas/Episode"}}
    RunRequest:
      type: object
      properties:
        mode: {type: string, enum: [repair, full], default: repair}
        time_limit: {$ref: "#/components/schemas/Duration"}
    Progress:
      type: object
      required: [percent]
      properties:
        percent: {type: integer}
        best: {$ref: "#/components/schemas/Totals"}
    RunMode: {type: string, enum: [repair, full, scheduled]}
    RunState: {type: string, enum: [queued, running, done, failed, cancelled]}
    Run:
      type: object
      required: [id, mode, time_limit, state, requested, progress]
      properties:
        id: {type: string}
        mode: {$ref: "#/components/schemas/RunMode"}
        time_limit: {$ref: "#/components/schemas/Duration"}
        state: {$ref: "#/components/schemas/RunState"}
        outside: {type: boolean}
        idle: {type: boolean, description: "A scheduled run that the line asked for because it had nothing else to do."}
        retries: {type: integer}
        requested: {type: string, format: date-time}
        started: {type: string, format: date-time}
        ended: {type: string, format: date-time}
        version: {type: integer}
        error: {type: string}
        progress: {$ref: "#/components/schemas/Progress"}
    RunPage:
      type: object
      required: [runs]
      properties:
        runs: {type: array, items: {$ref: "#/components/schemas/Run"}}
        next: {type: integer, format: int64}
    Event:
      type: object
      required: [position, line, revision, type, schema, at, actor, cause, data, hash]
      properties:
        position: {type: integer, format: int64}
        line: {type: string}
        revision: {type: integer, format: int64}
        type: {type: string, description: The name of the schema of its data. A later release may add types.}
        schema: {type: integer}
        at: {type: string, format: date-time}
        actor: {type: string}
        cause: {type: string}
        data: {$ref: "#/components/schemas/EventData"}
        hash: {type: string}
    EventPage:
      type: object
      required: [events]
      properties:
        events: {type: array, items: {$ref: "#/components/schemas/Event"}}
        next: {type: integer, format: int64}
    OrderReceipt:
      type: object
      required: [id, items, pieces]
      properties:
        id: {type: string}
        items: {type: integer}
        pieces: {type: integer}
    Import:
      type: object
      required: [dry_run, new_line, orders, stock, defects, summary, notes]
      properties:
        dry_run: {type: boolean}
        new_line: {type: boolean}
        orders: {type: array, items: {$ref: "#/components/schemas/OrderReceipt"}}
        stock: {type: integer}
        defects: {type: integer}
        changes: {type: array, items: {type: string}, description: What a replacement does to the orders that the line had.}
        fields: {$ref: "#/components/schemas/FieldChanges"}
        summary: {type: array, items: {type: string}}
        notes: {type: array, items: {type: string}}

    # The data of events. The list is open, and has no discriminator, so that a client still reads a log with a later type in it.
    EventData:
      description: Read it by the schema that the event's type names.
      anyOf:
        - {$ref: "#/components/schemas/LineDefined"}
        - {$ref: "#/components/schemas/ColumnsMapped"}
        - {$ref: "#/components/schemas/LineArchived"}
        - {$ref: "#/components/schemas/LineRestored"}
        - {$ref: "#/components/schemas/OrderPlaced"}
        - {$ref: "#/components/schemas/OrderChanged"}
        - {$ref: "#/components/schemas/OrderCancelled"}
        - {$ref: "#/components/schemas/OrderCompleted"}
        - {$ref: "#/components/schemas/ItemsAdded"}
        - {$ref: "#/components/schemas/ItemsChanged"}
        - {$ref: "#/components/schemas/ItemsResequenced"}
        - {$ref: "#/components/schemas/ItemsCancelled"}
        - {$ref: "#/components/schemas/StackReordered"}
        - {$ref: "#/components/schemas/PieceBroken"}
        - {$ref: "#/components/schemas/StockReceived"}
        - {$ref: "#/components/schemas/StockRescheduled"}
        - {$ref: "#/components/schemas/StockCorrected"}
        - {$ref: "#/components/schemas/StockRemoved"}
        - {$ref: "#/components/schemas/DefectReported"}
        - {$ref: "#/components/schemas/DefectWithdrawn"}
        - {$ref: "#/components/schemas/UnitStarted"}
        - {$ref: "#/components/schemas/UnitReleased"}
        - {$ref: "#/components/schemas/UnitFinished"}
        - {$ref: "#/components/schemas/UnitScrapped"}
        - {$ref: "#/components/schemas/FinishUndone"}
        - {$ref: "#/components/schemas/ScrapUndone"}
        - {$ref: "#/components/schemas/BreakageUndone"}
        - {$ref: "#/components/schemas/CancellationUndone"}
        - {$ref: "#/components/schemas/RemovalUndone"}
        - {$ref: "#/components/schemas/PlanEdited"}
        - {$ref: "#/components/schemas/EditUndone"}
        - {$ref: "#/components/schemas/LayoutPinned"}
        - {$ref: "#/components/schemas/LayoutUnpinned"}
        - {$ref: "#/components/schemas/RunRequested"}
        - {$ref: "#/components/schemas/RunStarted"}
        - {$ref: "#/components/schemas/RunEnded"}
        - {$ref: "#/components/schemas/PlanPublished"}
        - {$ref: "#/components/schemas/PlanConfirmed"}
        - {$ref: "#/components/schemas/OtherData"}
    OtherData: {type: object, additionalProperties: true, description: "That of a later type, or the empty object of a brief stream."}
    LineDefined:
      allOf:
        - {$ref: "#/components/schemas/Settings"}
        - type: object
          properties:
            changes: {$ref: "#/components/schemas/FieldChanges"}
            machines: {$ref: "#/components/schemas/Machines"}
            places: {$ref: "#/components/schemas/Places"}
    ColumnsMapped:
      type: object
      required: [mappings]
      properties:
        mappings: {type: array, items: {$ref: "#/components/schemas/Mapping"}}
    LineArchived:
      type: object
    LineRestored:
      type: object
      required: [lost_up_to]
      properties:
        lost_up_to: {type: integer, description: The last version of the plan that the restore may have lost.}
    OrderPlaced:
      allOf:
        - {$ref: "#/components/schemas/Order"}
    OrderChanged:
      type: object
      required: [order, rush]
      properties:
        order: {type: string}
        due: {$ref: "#/components/schemas/Date"}
        rush: {type: boolean}
        customer: {type: string, description: Absent if it stays as it was.}
        changes: {$ref: "#/components/schemas/FieldChanges"}
    OrderCancelled:
      type: object
      required: [order]
      properties:
        order: {type: string}
    OrderCompleted:
      type: object
      required: [order]
      properties:
        order: {type: string}
    ItemsAdded:
      type: object
      required: [order, items]
      properties:
        order: {type: string}
        items: {type: array, items: {$ref: "#/components/schemas/Item"}}
    ItemsChanged:
      type: object
      required: [order, items]
      properties:
        order: {type: string}
        items: {type: array, items: {$ref: "#/components/schemas/Item"}, description: "Each changed item, whole."}
        changes: {$ref: "#/components/schemas/FieldChanges"}
    ItemsResequenced:
      type: object
      required: [order, sequences]
      properties:
        order: {type: string}
        sequences: {type: object, additionalProperties: {type: integer}, description: The new sequence of each item.}
    ItemsCancelled:
      type: object
      required: [order, items]
      properties:
        order: {type: string}
        items: {type: array, items: {type: string}}
    StackReordered:
      type: object
      required: [stack, pieces]
      properties:
        stack: {type: string}
        pieces: {type: array, items: {type: string}}
    PieceBroken:
      type: object
      required: [piece, stock]
      properties:
        piece: {type: string}
        stock: {type: string}
        reason: {type: string}
        waits: {type: boolean, description: The remake is no rush.}
        block: {type: boolean, description: Its whole block is made again.}
        with: {type: string, description: "The piece that broke, if this one is only given up with it."}
        unwanted: {type: boolean, description: "It was cancelled, so it is not made again."}
    StockReceived:
      type: object
      required: [stock]
      properties:
        stock: {type: array, items: {$ref: "#/components/schemas/Stock"}}
    StockRescheduled:
      type: object
      required: [stock]
      properties:
        stock: {type: string}
        available: {$ref: "#/components/schemas/Date"}
        changes: {$ref: "#/components/schemas/FieldChanges"}
    StockCorrected:
      type: object
      required: [stock, units, fields, to]
      properties:
        stock: {type: string}
        units: {type: array, items: {type: string}}
        fields: {type: array, items: {type: string}, description: The fields that take their values from to.}
        to: {$ref: "#/components/schemas/Stock"}
        changes: {$ref: "#/components/schemas/FieldChanges"}
    StockRemoved:
      type: object
      required: [stock, units]
      properties:
        stock: {type: string}
        units: {type: array, items: {type: string}}
    DefectReported:
      type: object
      required: [stock, id, x, "y"]
      properties:
        stock: {type: string}
        id: {type: string}
        x: {type: number, format: double}
        "y": {type: number, format: double}
        width: {type: number, format: double}
        height: {type: number, format: double}
    DefectWithdrawn:
      type: object
      required: [stock, id]
      properties:
        stock: {type: string}
        id: {type: string}
        undoes: {$ref: "#/components/schemas/Undoes"}
    UnitStarted:
      type: object
      required: [stock, version]
      properties:
        stock: {type: string}
        version: {type: integer}
        ahead: {type: boolean, description: It was started out of turn.}
        machine: {type: string}
        places: {$ref: "#/components/schemas/Places"}
        book: {type: array, items: {type: string}, description: All the units of its book. Absent for a unit by itself.}
    UnitReleased:
      type: object
      required: [stock]
      properties:
        stock: {type: string}
        undoes: {$ref: "#/components/schemas/Undoes"}
        format: {$ref: "#/components/schemas/Edition"}
    UnitFinished:
      type: object
      required: [stock]
      properties:
        stock: {type: string}
        remnants: {type: array, items: {$ref: "#/components/schemas/Stock"}}
        wasted: {type: array, items: {type: integer}, description: "The indexes of the layout's remnants that were not kept."}
        book: {type: array, items: {type: string}, description: All the units of its book. Absent for a unit by itself.}
    UnitScrapped:
      type: object
      required: [stock]
      properties:
        stock: {type: string}
        units: {type: array, items: {type: string}, description: Those that an unlimited entry had given to the plan. They count as removed.}
        format: {$ref: "#/components/schemas/Edition"}
    FinishUndone:
      type: object
      required: [stock]
      properties:
        stock: {type: string}
        undoes: {$ref: "#/components/schemas/Undoes"}
    ScrapUndone:
      type: object
      required: [stock]
      properties:
        stock: {type: string}
        units: {type: array, items: {type: string}}
        undoes: {$ref: "#/components/schemas/Undoes"}
        format: {$ref: "#/components/schemas/Edition"}
    BreakageUndone:
      type: object
      required: [piece, stock]
      properties:
        piece: {type: string}
        stock: {type: string}
        undoes: {$ref: "#/components/schemas/Undoes"}
    CancellationUndone:
      type: object
      required: [order]
      properties:
        order: {type: string}
        items: {type: array, items: {type: string}, description: Absent for a whole order.}
        undoes: {$ref: "#/components/schemas/Undoes"}
    RemovalUndone:
      type: object
      required: [stock, units]
      properties:
        stock: {type: string}
        units: {type: array, items: {type: string}}
        undoes: {$ref: "#/components/schemas/Undoes"}
        format: {$ref: "#/components/schemas/Edition"}
    PlanEdited:
      type: object
      description: The version that carries it out follows.
      required: [stock]
      properties:
        stock: {type: string}
        pieces: {type: array, items: {type: string}}
        before: {type: string}
        keeps_pin: {type: boolean, description: "The layout has the work that it had, and was pinned already."}
    EditUndone:
      type: object
      required: [stock]
      properties:
        stock: {type: string}
        keeps_pin: {type: boolean}
        undoes: {$ref: "#/components/schemas/Undoes"}
    LayoutPinned:
      type: object
      required: [stock, version]
      properties:
        stock: {type: string}
        version: {type: integer}
    LayoutUnpinned:
      type: object
      required: [stock]
      properties:
        stock: {type: string}
    RunRequested:
      type: object
      required: [run, mode, time_limit]
      properties:
        run: {type: string}
        mode: {$ref: "#/components/schemas/RunMode"}
        time_limit: {$ref: "#/components/schemas/Duration"}
        outside: {type: boolean}
        idle: {type: boolean}
        retries: {type: integer}
    RunStarted:
      type: object
      required: [run]
      properties:
        run: {type: string}
    RunEnded:
      type: object
      required: [run, state]
      properties:
        run: {type: string}
        state: {$ref: "#/components/schemas/RunState"}
        error: {type: string}
    PlanPublished:
      allOf:
        - {$ref: "#/components/schemas/PlanConfirmed"}
        - type: object
          required: [totals]
          properties:
            planned: {type: array, items: {type: string}, description: "The units of all the planned layouts, in order."}
            changed: {type: array, items: {$ref: "#/components/schemas/Layout"}, description: Only the layouts that are new.}
            unplaced: {type: array, items: {$ref: "#/components/schemas/Unplaced"}}
            pinned: {type: array, items: {type: string}, description: The units of the new layouts that have a pin.}
            planned_edits: {type: array, items: {$ref: "#/components/schemas/PlannedEdit"}, description: In place of a long planned.}
            unplaced_edits: {type: array, items: {$ref: "#/components/schemas/UnplacedEdit"}, description: In place of a long unplaced.}
            totals: {$ref: "#/components/schemas/Totals"}
            changes: {$ref: "#/components/schemas/Changes"}
            excess: {type: number, format: double, description: "The waste that it adds at the rate of the version before, in layouts."}
            spares_defects: {type: boolean, description: "It is held to cut_through_defects, in a process whose older plans were not."}
    PlanConfirmed:
      type: object
      required: [version, run, cause, based_on, seed, today]
      properties:
        version: {type: integer}
        run: {type: string}
        cause: {type: string}
        based_on: {type: integer, format: int64, description: The position at which the run read the line.}
        seed: {type: integer, format: int64}
        today: {$ref: "#/components/schemas/Date"}
        start: {type: string, format: date-time}
        machines: {$ref: "#/components/schemas/Machines"}
        places: {$ref: "#/components/schemas/Places"}
    PlannedEdit:
      type: object
      properties:
        from: {type: integer}
        keep: {type: integer, description: "So many entries of the version before are kept, from the index from."}
        add: {type: array, items: {type: string}, description: These follow them.}
    UnplacedEdit:
      type: object
      properties:
        from: {type: integer}
        keep: {type: integer, description: "So many entries of the version before are kept, from the index from."}
        add: {type: array, items: {$ref: "#/components/schemas/Unplaced"}, description: These follow them.}
    Undoes: {type: integer, format: int64, description: The position of the event that it takes back.}
    Edition: {type: integer, description: Tells a replay by which release's rules the event is applied.}
    Machines: {type: object, additionalProperties: {type: string}, description: "The units that get another machine, each with that machine."}
    Places: {type: object, additionalProperties: {type: integer}, description: "The orders that get another trolley, each with its number."}
