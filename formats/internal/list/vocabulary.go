package list

import (
	"regexp"
	"strings"

	"github.com/cutplan/cutplan/formats/internal/table"
)

// vocabulary holds words as table.Fold leaves them. The words of a phrase are joined.
type vocabulary map[string]bool

// wordsOf takes words as they are spelt, with _ between the words of a phrase.
func wordsOf(list string) vocabulary {
	v := vocabulary{}
	for word := range strings.FieldsSeq(list) {
		v[joined(word)] = true
	}
	return v
}

func joined(text string) string { return strings.ReplaceAll(table.Fold(text), " ", "") }

// occursIn reports whether a text has one of the words, or is one of the phrases.
func (v vocabulary) occursIn(text string) bool {
	words := strings.Fields(table.Fold(text))
	for _, word := range words {
		if v[word] {
			return true
		}
	}
	return v[strings.Join(words, "")]
}

// rarer holds more headers, among them all the languages of OpenCutList. They count only as guesses.
var rarer = map[field]string{
	lengthField:    "lengte długość dlugosc dł comprimento compr длина довжина délka dĺžka hosszúság hossz dužina längd længde lengde pituus uzunluk boy lungime chiều_dài 长度 长 長さ 길이 가로 אורך الطول lng lg",
	widthField:     "breedte szerokość szer largura ширина šířka szélesség širina bredd bredde leveys genişlik lățime chiều_rộng 宽度 宽 幅 너비 폭 세로 רוחב العرض wid wdt br",
	heightField:    "hoogte wysokość высота висота výška magasság visina höjd højde korkeus yükseklik înălțime chiều_cao 高度 高 高さ 높이 גובה الارتفاع ht hgt",
	depthField:     "depth d deep tiefe profondeur profundidad profondita profundidade diepte głębokość глубина",
	sizeField:      "lxw wxh wxl hxw lxb bxh lxwxt lxwxh txwxl length_x_width width_x_height afmeting afmetingen wymiar wymiary rozměr rozměry размер размеры dimensões 尺寸 规格尺寸 寸法 치수",
	thicknessField: "t th thkns gauge dikte grueso grubość espessura толщина товщина tloušťka hrúbka vastagság debljina tjocklek tykkelse paksuus kalınlık grosime độ_dày 厚度 厚 厚さ 두께 עובי السمك materialstärke plattenstärke materialdicke",
	quantityField: "demand repetition repetitions repeat repeats multiplier instances qnty qnt quant qt qtd qtde quantidade aantal hoeveelheid antal antall ilość sztuk szt " +
		"кол_во количество кількість шт stck units exemplaires počet ks kusů množství mennyiség darab db količina kom kpl määrä adet miktar cantitate số_lượng 数量 수량 כמות العدد",
	materialField: "species wood timber decor dekor substrate essence holzart plattenmaterial plattentyp matéria materia_prima rohstoff grondstof surowiec " +
		"materiaal materiaali materiał materiału materiálu materijal materijala materiaux материал материала матеріал матеріалу anyag malzeme vật_liệu 材质 材料 材質 재질 자재 חומר החומר الخامة",
	labelField: "names title component componentname naam beschrijving omschrijving onderdeel nazwa oznaczenie opis designação descrição peça деталь наименование название " +
		"определение позначення назва označení název megnevezés naziv namn navn tên_gọi 名称 部件名称 零件名称 品名 이름 부품명 תיאור التسمية",
	grainField:     "texture textur fibre fiber nerf usłojenie veio текстура struktur",
	fixedField:     "oriented fixed locked lock norotation norotate donotrotate nichtdrehen lockrotation rotationlocked fixedorientation keeporientation",
	enabledField:   "enabled enable use active include included selected aktiv actif activo attivo optimize optimise include_in_optimization include_in_optimisation",
	skipField:      "disabled disable exclude excluded skip ignore ignored omit inactive cancelled canceled",
	stockField:     "bin binid binno sheetno sheetnumber plateno platenumber boardid boardno panel panelid plattennr",
	costField:      "cena prijs preço цена",
	unlimitedField: "infinite",
}

var rarerFields = func() map[string]field {
	m := map[string]field{}
	for f, names := range rarer {
		for name := range wordsOf(names) {
			m[name] = f
		}
	}
	return m
}()

// These are the words of headers.
var (
	rawWords = wordsOf("cut cutting raw rough blank saw gross brut brute bruta bruto débit coupe corte crudo cruda taglio grezzo grezza roh zuschnitt " +
		"onbewerkt ruw ruwe zaag zaagmaat wstępna brutto cięcia hrubá hrubý nyers пильная пильна thô 原始 开料 חיתוך أولي")
	finishedWords = wordsOf("finish finished final net ready fini finie capable fertig finito finita terminado acabado acabada afgewerkt netto finalna čistá kész " +
		"фактическая фактична dostupna 成品")
	// fillers say nothing of what a column holds.
	fillers = wordsOf("part parts piece item panel board sheet plate stock glass pane component element detail body overall actual of the per de du des del della " +
		"di la le a do da van het bounding box bbox size dim value name code type description teil teile platten zuschnitts komada")
	// These tell a material's name from its type and its description.
	nameWords        = regexp.MustCompile(`na[am]+e?|nom|naz[eiw]|имя|назв|^ten|名称|שם|اسم`)
	typeWords        = regexp.MustCompile(`typ|tip[ou]|kind|categor|kategor|^art$|art$|soort|druh|vrsta|rodzaj|тип|loai|种类|类型|סוג|نوع`)
	descriptionWords = regexp.MustCompile(`descri|beschr|opis|leiras|опис|ghichu|说明|תיאור|وصف`)
	// unrelatedWords shows that a column is about something other than the piece's size and material.
	unrelatedWords = regexp.MustCompile(`edg|band|kante|chant|canto|bord[aeo]|hrana|krawedz|obrzez|кромк|краик|ivice|canh|边|קאנט|حاشية|hole|drill|groov|area|volume|weight|` +
		`waste|trim|kerf|hardware|screw|veneer|laminate|note|comment|remark|bemerk|charge|backside|frontside`)
	// harmless are the things that many lists have, and that never change what is cut: notes, prices, positions and places in the product.
	harmless = wordsOf("note notes info memo hinweis notiz kommentar anmerkung remarque remarques commentaire observation observations nota notas observaciones comentario " +
		"observações obs opmerking opmerkingen uwagi poznámka megjegyzés примечание комментарий примітка 备注 tag tags badges status progress date datum fecha data " +
		"author revision rev version url link file image price cost total sum subtotal amount mass kg m2 rate " +
		"line row index idx seq step lp sr sl číslo sorszám broj ob volgnummer 编号 序号 מס الرقم position pos mark page priority " +
		"room cabinet cab unit module assembly subassembly group parent project job location area zone floor level section furniture product use usage purpose role function " +
		"side face operation process supplier vendor path instance instances raum zimmer schrank korpus modul baugruppe gruppe projekt möbel meuble caisson groupe projet " +
		"mueble módulo grupo proyecto ambiente móvel mobile modulo gruppo stanza kast ruimte szafka moduł изделие модуль")
	// sectionWords name what a bar is cut from.
	sectionWords = wordsOf("profile profil profiel perfil profilo profilé section sección sezione secção querschnitt doorsnede przekrój профиль сечение szelvény " +
		"shape extrusion diameter dia durchmesser diamètre diámetro średnica диаметр ø 规格 型材")
	mitreWords = regexp.MustCompile(`\b(angle|angolo|angulo|mitre|miter|gehrung|winkel|onglet|inglete|verstek|hoek|kat|uhel)s?\d?\b|угол|角度`)
)

// These are the words of cells.
var (
	materialWords = wordsOf("mdf hdf mdp osb mfc hpl ply plywood multiplex chipboard particleboard hardboard melamine melamin melamina mélaminé melaminico oak birch maple walnut " +
		"beech pine spruce poplar cherry cedar spanplatte sperrholz tischlerplatte eiche buche birke fichte kiefer nussbaum contreplaqué aggloméré agglo chêne hêtre bouleau " +
		"sapin noyer peuplier contrachapado aglomerado triplay roble nogal pino haya abedul multistrato compensato truciolare nobilitato rovere noce faggio abete betulla pioppo " +
		"compensado carvalho nogueira pinho spaanplaat eiken berken beuken vuren grenen sklejka wiórowa dąb sosna buk brzoza dtd překližka dub smrk лдсп дсп мдф двп хдф фанера " +
		"дуб сосна acrylic plexiglas pmma polycarbonate float toughened tempered laminated esg vsg steel stainless stahl edelstahl acier acero acciaio aço inox сталь " +
		"aluminium aluminum aluminio alluminio alu brass s235 s235jr s275 s355 a36 6061")
	// sectionCell finds a bar's section, such as 40x40x2, IPE 160 or Ø12.
	sectionCell = regexp.MustCompile(`(?i)[\d./]+"? ?[x×] ?[\d./]+(?:"? ?[x×] ?[\d./]+)?|\b(?:HE[ABM]|IP[EN]|U[PN][ENP]|UB|UC|[RSC]HS|PFC|HSS|DN) ?\d+|[Ø⌀] ?\d+`)
	partWords   = wordsOf("part parts piece pieces item cut demand required panel teil zuschnitt pièce pieza pezzo peça onderdeel formatka деталь")
	stockWords  = wordsOf("stock stock_sheet stock_panel raw_stock supply offcut remnant lager bestand vorrat rohplatte existencia almacén magazzino estoque voorraad magazyn склад")
	sheetWords  = wordsOf("sheet board plate bar platte tafel panneau plaque tablero placa lastra chapa plaat płyta лист")
	// uncutWords are the types of part that are bought, and not cut from stock.
	uncutWords = wordsOf("hardware accessory edge_banding edgeband edging input_hardware input_edging input_labour zubehör beschlag kantenband accessoire quincaillerie " +
		"bande_de_chant accesorio herraje canto accessori ferramenta bordatura acessório fita_de_borda dopasowywanie okleina kování hrana vasalat élzáró dodaci kantovanje " +
		"фурнитура кромочный фурнітура крайооблицювальний phụ_kiện dải_cạnh 五金 封边 אבזר קאנט عتاد شريط_حاشية")
	totalWord = regexp.MustCompile(`^(grand |sub ?|sous |zwischen|tussen)?(totals?|totale|totales|totaux|totaal|sum|summe|gesamt|gesamtsumme|insgesamt|somme|suma|somma|soma|razem|` +
		`celkem|osszesen|toplam|итого|всего|разом|合计|小计|总计)( |$)`)
)
