package pages

import (
	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
)

type settingsView struct {
	Line               domain.Line
	Planning, Calendar []field
}

var planningFields = []field{
	choice("time_limit", "Time to improve the plan", option{"10s", "10 seconds"}, option{"60s", "1 minute"}, option{"300s", "5 minutes"}, option{"1800s", "Half an hour"}),
	check("auto_repair", "Repair the plan by itself when something changes"),
	number("change_cost", "Waste to accept for a steady plan").help("In percent of a unit of stock, for each layout that a repair can then leave alone."),
	number("min_saving", "Least saving for which the night changes the plan").help("In percent of the stock that is planned."),
	number("horizon_days", "Days to plan ahead").help("Pieces that are due later only fill waste.").unless("All"),
	number("lock_ahead", "Layouts to hold still at the front").help("They change only if they can no longer be cut.").unless("0"),
	number("max_started", "Layouts under way at once"),
}

var calendarFields = []field{
	text("calendar.zone", "Time zone").help("That of the shifts and the due dates, such as Europe/Warsaw.").unless("UTC"),
	list("calendar.closed", "Closed days").help("Days with no work, such as 2027-05-01, 2027-05-03."),
	list("calendar.week.mon", "Shifts on Monday").help("Such as 06:00-14:00, 14:30-22:00. With no shift in the week, work goes on round the clock."),
	list("calendar.week.tue", "Tuesday"), list("calendar.week.wed", "Wednesday"), list("calendar.week.thu", "Thursday"),
	list("calendar.week.fri", "Friday"), list("calendar.week.sat", "Saturday"), list("calendar.week.sun", "Sunday"),
}

func (s *site) settingsPage(c echo.Context) error {
	v := settingsView{Calendar: calendarFields}
	p, err := s.linePage(c, "settings", "Settings", func(state *domain.State) { v.Line = state.Line() })
	v.Planning, p.Script = p.Trade.planning(), "settings"
	return show(c, p, v, err)
}
