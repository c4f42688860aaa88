package machine

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
)

// insertionUnits holds the values of $INSUNITS.
var insertionUnits = map[string]string{"in": "1", "ft": "2", "mm": "4", "cm": "5", "m": "6", "dm": "14"}

// begin writes all that comes before the entities. Release 2000 needs every table, and both spaces, even if they are empty.
func (f *dxf) begin(job domain.Job, layers []layer) {
	version := "1 AC1009"
	if f.modern {
		version = "1 AC1015"
	}
	f.tags("0 SECTION", "2 HEADER", "9 $ACADVER", version, "9 $DWGCODEPAGE", "3 ANSI_1252")
	f.tags("9 $INSUNITS", "70 "+cmp.Or(insertionUnits[table.Unit(cmp.Or(job.Unit, "mm"))], "0"))
	f.modernTags("9 $HANDSEED", "5 7FFFFFFF", "0 ENDSEC", "0 SECTION", "2 CLASSES")
	f.tags("0 ENDSEC", "0 SECTION", "2 TABLES")
	lineTypes := []string{"CONTINUOUS"}
	if f.modern {
		f.table("VPORT", "", nil, nil)
		lineTypes = append(lineTypes, "ByBlock", "ByLayer")
	}
	f.table("LTYPE", "Linetype", lineTypes, func(int) { f.tags("3 Solid", "72 65", "73 0", "40 0") })
	names := make([]string, len(layers))
	for i, l := range layers {
		names[i] = dxfText(l.name)
	}
	f.table("LAYER", "Layer", names, func(i int) {
		f.tags("62 "+strconv.Itoa(layers[i].colour), "6 CONTINUOUS")
		f.modernTags("390 0") // no plot style
	})
	if f.modern {
		f.spaces()
	}
	f.tags("0 ENDSEC", "0 SECTION", "2 ENTITIES")
}

// spaces writes the rest of the tables, and then the blocks of the model space and the paper space.
func (f *dxf) spaces() {
	f.table("STYLE", "TextStyle", []string{"Standard"}, func(int) { f.tags("40 0", "41 1", "50 0", "71 0", "42 2.5", "3 txt") })
	f.table("VIEW", "", nil, nil)
	f.table("UCS", "", nil, nil)
	f.table("APPID", "RegApp", []string{"ACAD"}, func(int) {})
	f.object("TABLE", "0", "AcDbSymbolTable", "2 DIMSTYLE")
	f.tags("70 0", "100 AcDbDimStyleTable", "0 ENDTAB")
	spaces, owners := []string{"*Model_Space", "*Paper_Space"}, make([]string, 2)
	f.table("BLOCK_RECORD", "Block", spaces, func(i int) { owners[i] = f.handle() })
	f.tags("0 ENDSEC", "0 SECTION", "2 BLOCKS")
	for i, name := range spaces {
		f.object("BLOCK", owners[i], "AcDbEntity")
		f.tags("8 0", "100 AcDbBlockBegin", "2 "+name, "70 0", "10 0", "20 0", "30 0", "3 "+name, "1 ")
		f.object("ENDBLK", owners[i], "AcDbEntity")
		f.tags("8 0", "100 AcDbBlockEnd")
	}
	f.model = owners[0]
}

// table writes a table. It calls rest for what each entry has beside its name.
func (f *dxf) table(kind, class string, names []string, rest func(i int)) {
	f.object("TABLE", "0", "AcDbSymbolTable", "2 "+kind)
	f.tags("70 " + strconv.Itoa(len(names)))
	owner := f.handle()
	for i, name := range names {
		f.object(kind, owner, "AcDbSymbolTableRecord")
		f.modernTags("100 AcDb" + class + "TableRecord")
		f.tags("2 "+name, "70 0")
		rest(i)
	}
	f.tags("0 ENDTAB")
}

// object begins anything that has a handle in release 2000. The tags in first go before the handle.
func (f *dxf) object(kind, owner, class string, first ...string) {
	f.handles++
	f.tags("0 " + kind)
	f.tags(first...)
	f.modernTags("5 "+f.handle(), "330 "+owner, "100 "+class)
}

// handle returns the handle of the last object.
func (f *dxf) handle() string { return fmt.Sprintf("%X", f.handles) }

func (f *dxf) end() {
	if f.tags("0 ENDSEC"); f.modern {
		f.tags("0 SECTION", "2 OBJECTS")
		f.object("DICTIONARY", "0", "AcDbDictionary")
		f.tags("3 ACAD_GROUP", fmt.Sprintf("350 %X", f.handles+1))
		f.object("DICTIONARY", f.handle(), "AcDbDictionary")
		f.tags("0 ENDSEC")
	}
	f.tags("0 EOF")
}
