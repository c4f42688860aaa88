package list

import (
	"maps"
	"slices"
	"strings"
)

// field is what a column means.
type field string

const (
	// The sides keep the names that the file gives them until all are known:
	// beside a length, the width is the second side; beside a height, the first.
	lengthField field = "length"
	widthField  field = "width"
	heightField field = "height"
	sizeField   field = "size" // both, as 1200 x 600
	depthField  field = "depth"

	idField         field = "id"
	labelField      field = "label"
	quantityField   field = "quantity"
	materialField   field = "material"
	unitField       field = "unit"
	rotateField     field = "rotate"
	grainField      field = "grain"
	fixedField      field = "fixed" // it may not turn
	enabledField    field = "enabled"
	edgeLeftField   field = "edge_left"
	edgeRightField  field = "edge_right"
	edgeBottomField field = "edge_bottom"
	edgeTopField    field = "edge_top"
	skipField       field = "skip"
	kindField       field = "kind" // tells parts from stock and hardware
	mitreField      field = "mitre"
	stackField      field = "stack"
	setField        field = "set"
	matchField      field = "match"
	sequenceField   field = "sequence"
	dueField        field = "due"
	rushField       field = "rush"
	orderField      field = "order"
	customerField   field = "customer"
	stockField      field = "stock"
	costField       field = "cost"
	remnantField    field = "remnant"
	reserveField    field = "reserve"
	availableField  field = "available"
	unlimitedField  field = "unlimited"
	xField          field = "x"
	yField          field = "y"
	ignoreField     field = "ignore"
	locationField   field = "location"
	ownField        field = "field" // one of the shop's own, named by its header

	minLengthField field = "min_length"
	maxLengthField field = "max_length"
	minAreaField   field = "min_area"
	maxAreaField   field = "max_area"
	areaField      field = "area"
	toleranceField field = "tolerance"
	treatmentField field = "treatment"
	coilField      field = "coil"
	thicknessField field = "thickness"

	polygonField field = "polygon"
	pointField   field = "point"
	holeField    field = "hole"
	anglesField  field = "angles"
	mirrorField  field = "mirror"
	drawingField field = "drawing"

	weightField        field = "weight"
	pileCodeField      field = "pile_code"
	nestingField       field = "nesting_height"
	maxPileField       field = "max_pile"
	orientationField   field = "orientation"
	vehicleField       field = "vehicle"
	maxWeightField     field = "max_weight"
	maxPileWeightField field = "max_pile_weight"
	maxDensityField    field = "max_density"
)

// synonyms holds headers as table.Fold leaves them, less their spaces: English, then German, French, Spanish and Italian. If a file
// has two headers for one field, the earlier one here is taken, except for sides and quantities.
var synonyms = map[field]string{
	lengthField: "length len l cutlength cuttinglength lange laenge longueur long largo longitud lunghezza lungh",
	widthField:  "width w b cutwidth cuttingwidth breadth breite largeur larg ancho anchura larghezza largh base",
	heightField: "height h hohe hoehe hauteur haut alto altura altezza",
	sizeField:   "size dimensions dimension masse abmessung abmessungen grosse format taille medidas dimensiones tamano misure dimensioni",
	idField: "id itemid iditem partid pieceid partno partnumber itemno itemnumber pos posnr position no nr number ref reference code " +
		"nummer teilenummer teilnr artikelnr n num numero repere codigo referencia codice riferimento posicion posizione",
	labelField: "label name partname itemname piecename part item piece designation designacion designazione description desc bezeichnung benennung teil bauteil beschreibung " +
		"nom libelle nombre pieza descripcion denominacion etiqueta nome pezzo descrizione etichetta",
	quantityField: "quantity qty q count pcs pieces copies amount numberofpieces nooff off required reqd anzahl anz menge stuck stueck stk stuckzahl stueckzahl " +
		"quantite qte nb nbre cantidad cant unidades uds piezas quantita qta pezzi",
	materialField: "material mat glass glasstype werkstoff glas glasart materiau matiere verre vidrio materiale vetro",
	unitField:     "unit units uom einheit unite unidad unita",
	rotateField: "rotate rotation canrotate allowrotation rotatable turn drehen drehbar drehung pivoter tourner " +
		"rotar girar giro rotacion ruotare ruota rotazione ruotabile",
	grainField:     "grain graindirection maserung faser faserrichtung fil sensdufil veinage veta venatura vena",
	stackField:     "stack rack stackid trolley stapel gestell bock pile chevalet pila caballete cavalletto",
	setField:       "set setno setid igu igunit satz einheitnr ensemble conjunto insieme",
	matchField:     "match matchgroup matchedgrain grainmatch grainmatching graingroup continuousgrain maserbild maserabwicklung furnierabwicklung raccorddefil filcontinu vetacontinua venaturacontinua",
	sequenceField:  "sequence seq reihenfolge folge ordre secuencia sequenza",
	dueField:       "due duedate deliverydate delivery deadline termin liefertermin lieferdatum fallig echeance datedelivraison livraison delai fechadeentrega entrega vencimiento scadenza datadiconsegna consegna",
	rushField:      "rush urgent eilig eil eilauftrag dringend urgente",
	orderField:     "order orderid orderno ordernumber auftrag auftragsnr auftragsnummer bestellung commande pedido orden ordine commessa",
	customerField:  "customer client kunde cliente",
	stockField:     "stock stockid plate plateid sheet sheetid board platte tafel plaque plateau panneau placa tablero lastra pannello",
	costField:      "cost price unitcost unitprice preis kosten prix cout precio coste costo prezzo",
	reserveField:   "reserve reserva riserva rezerwa",
	remnantField:   "remnant offcut rest reststuck chute retal sobrante sfrido ritaglio",
	availableField: "available availablefrom verfugbar verfugbarab disponible disponibile",
	unlimitedField: "unlimited unbegrenzt illimite ilimitado illimitato",
	xField:         "x xpos posx",
	yField:         "y ypos posy",
	locationField:  "location bay lagerort lagerplatz emplacement ubicacion ubicazione lokalizacja",
	ownField:       "room raum habitacion stanza cabinet schrank",

	// These are only ever guessed from a header, or given by a person. They are listed so that their names are known.
	ignoreField: "", depthField: "", fixedField: "", enabledField: "", skipField: "", kindField: "", mitreField: "",
	edgeLeftField: "", edgeRightField: "", edgeBottomField: "", edgeTopField: "",

	minLengthField: limits("min minimum minimale minima mindest", "length lange laenge longueur longitud largo lunghezza"),
	maxLengthField: limits("max maximum maximale maxima massima hochst", "length lange laenge longueur longitud largo lunghezza"),
	minAreaField:   limits("min minimum minimale minima mindest", areaWords),
	maxAreaField:   limits("max maximum maximale maxima massima hochst", areaWords),
	areaField:      areaWords,
	coilField:      "coil coilid coilno bobine bobina",
	thicknessField: "thickness thick thk dicke starke staerke epaisseur ep espesor grosor spessore",
	toleranceField: "tolerance tol toleranz tolerancia tolleranza",
	treatmentField: "treatment finish coating temper behandlung traitement tratamiento trattamento",

	polygonField: "polygon polygonid polygonno polyno polyid poly outline outlineid shape shapeid shapeno kontur contour contorno polygone poligono",
	pointField:   "point pointno pointid vertex vertexno vertexid corner punkt sommet punto vertice",
	holeField:    "hole holeno holeid ring loch trou agujero foro",
	drawingField: "drawing file filename drawingfile drawingname dxf dxffile svg svgfile zeichnung datei dateiname dessin fichier dibujo archivo disegno rysunek plik",
	anglesField:  "angles winkel angulos angoli",
	mirrorField:  "mirror flip canmirror spiegeln miroir espejo specchio",

	weightField:        weightWords,
	pileCodeField:      "pilecode stackabilitycode stackingcode stackcode stapelcode codedegerbage codegerbage codigodeapilado codiceimpilamento",
	nestingField:       "nestingheight nesting nesthohe nesthoehe eintauchtiefe emboitement encaje incastro",
	maxPileField:       "maxpile maxstackability maxstack stacklimit stapelfaktor gerbagemax maxapilado maximpilamento",
	orientationField:   "orientation forcedorientation ausrichtung orientacion orientamento",
	vehicleField:       "vehicle vehicleid idvehicle truck truckid idtruck lorry fahrzeug lkw vehicule camion vehiculo veicolo",
	maxWeightField:     limits("max maximum maximal maximo massimo", weightWords) + " payload maxload nutzlast zuladung chargeutile cargautil portata",
	maxPileWeightField: "maxpileweight maxweightpile maxstackweight maxweightstack maxstapelgewicht poidsmaxpile pesomaxpila",
	maxDensityField:    limits("max maximum", "density dichte densite densidad densita") + " floorload bodenbelastung",
}

const (
	areaWords   = "area flache flaeche surface superficie"
	weightWords = "weight grossweight gewicht poids peso"
)

// limits returns headers such as "minlength" and "lengthmin", for each bound and each noun.
func limits(bounds, nouns string) string {
	var names []string
	for bound := range strings.FieldsSeq(bounds) {
		for noun := range strings.FieldsSeq(nouns) {
			names = append(names, bound+noun, noun+bound)
		}
	}
	return strings.Join(names, " ")
}

type meaning struct {
	field field
	rank  int // among the field's synonyms
}

var meanings = func() map[string]meaning {
	m := map[string]meaning{}
	for f, names := range synonyms {
		for rank, name := range strings.Fields(names) {
			m[name] = meaning{f, rank}
		}
	}
	return m
}()

func fieldNames() (names []string) {
	for _, f := range slices.Sorted(maps.Keys(synonyms)) {
		names = append(names, string(f))
	}
	return names
}
