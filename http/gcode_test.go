package http

import (
	"archive/zip"
	"strings"
	"testing"
)

const laserLine = "/api/v1/lines/laser"

// addLaser adds a line whose plan has two layouts.
func (s *shop) addLaser() {
	s.Expect(201, "PUT", laserLine, `{"process": "nesting", "auto_repair": false, "rules": {"gap": 4}}`)
	s.Expect(201, "POST", laserLine+"/stock", `{"stock": [{"id": "S", "width": 130, "height": 50, "quantity": 3}]}`)
	s.Expect(201, "POST", laserLine+"/orders", `{"id": "A", "items": [{"id": "1", "width": 60, "height": 40, "quantity": 4, "angles": [0]}]}`)
	s.Expect(200, "POST", laserLine+"/runs?wait=true", "")
}

func TestProgramsFollowTheCutterAndThePlanDoesNot(t *testing.T) {
	s := newShop(t, Config{})
	s.addLaser()
	const programs = laserLine + "/plan?format=gcode"
	before := s.Expect(200, "GET", laserLine+"/plan", "").Body
	s.Expect(422, "PATCH", lineL, `{"cutter": {"kerf": 1}}`)
	s.Expect(422, "PATCH", laserLine, `{"cutter": {"tabs": -1}}`)
	s.Expect(200, "PATCH", laserLine, `{"cutter": {"kerf": 1, "lead": 5}}`)
	s.wantBody(s.Expect(422, "GET", programs, ""), "a gap of 4.5 would do")
	s.wantBody(s.Expect(200, "PATCH", laserLine, `{"cutter": {"lead": 3}}`), `"cutter":{"kerf":1,"lead":3}`)
	s.Expect(200, "POST", laserLine+"/runs?wait=true", "")
	if after := s.Expect(200, "GET", laserLine+"/plan", "").Body; after != before {
		t.Errorf("the plan has changed to %s", after)
	}
	s.wantBody(s.Expect(200, "GET", laserLine+"/log", ""), `"field":"cutter.lead","from":"5","to":"3"`)

	all := s.Expect(200, "GET", programs, "")
	archive, err := zip.NewReader(strings.NewReader(all.Body), int64(len(all.Body)))
	if err != nil || len(archive.File) != 2 || archive.File[1].Name != "laser-v1-2.nc" || all.Header.Get("Content-Type") != "application/zip" {
		t.Fatalf("got %v, %v", all.Header, err)
	}
	s.wantBody(s.Expect(200, "GET", programs+"&stock=S~1&version=1", ""), "(kerf 1, lead 3,")

	s.Expect(201, "POST", laserLine+"/stock/S~2/defects", `{"x": 0, "y": 20, "width": 130, "height": 5}`)
	s.Expect(409, "GET", programs, "")
	s.Expect(200, "GET", programs+"&stock=S~1", "")
}

func TestThePagesOfferGCodeOnceALineHasACutter(t *testing.T) {
	b := newBrowser(t)
	b.addLaser()
	for _, page := range []string{"/layouts/S~1", "/terminal"} {
		if body := b.Expect(200, "GET", "/lines/laser"+page, "").Body; strings.Contains(body, `id="path"`) || strings.Contains(body, `id="gcode"`) {
			t.Errorf("%s offers what the line does not use", page)
		}
	}
	b.open("/lines/laser/settings")
	b.click("#cutter summary", "G-code")
	b.fill(`[name="cutter.lead"]`, "9")
	b.click("button.primary", "Save")
	b.recorded("LineDefined")

	b.open("/lines/laser/layouts/S~1")
	b.click("#path", "Show the path")
	b.sees(".alarm", "a gap of 6.3 would do")
	b.Expect(200, "PATCH", laserLine, `{"cutter": {"lead": 2}}`)
	b.sees("#travel", "2 starts")
	b.until(`document.querySelectorAll(".travel").length === 2`)

	b.open("/lines/laser/terminal")
	b.sees("#connection", "●")
	b.until(`document.querySelector("#gcode").disabled`)
	b.tap("#start", 1)
	b.sees(".heading", "Cutting")
	b.until(`URL.createObjectURL = (file) => (file.text().then((text) => (window.saved = text)), "#")`)
	b.click("#gcode", "")
	b.until(`window.saved?.includes("(stock S_1)")`)
}
