// Command client places an order, cuts it and follows its events, through a client that is generated.
// It works on a line of its own, named example.
//
//	export CUTPLAN_URL=http://127.0.0.1:8080 # and CUTPLAN_TOKEN, if the server has tokens
//	go generate ./api
//	go run . A7
package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"net/http"
	"os"
	"time"

	"example.com/client/api"
)

const (
	line  = "example"
	pause = 200 * time.Millisecond
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: client ORDER")
	}
	if err := run(context.Background(), os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, id string) error {
	c, err := api.NewClientWithResponses(os.Getenv("CUTPLAN_URL"), api.WithHTTPClient(caller{os.Getenv("CUTPLAN_TOKEN")}))
	if err != nil {
		return err
	}
	if err := setUp(ctx, c); err != nil {
		return err
	}
	door := api.Item{Id: "door", Width: new(1980.5), Height: new(762.25), Quantity: new(4)}
	placed, err := c.PlaceOrderWithResponse(ctx, line, nil, api.Order{Id: id, Items: []api.Item{door}})
	if err != nil {
		return err
	}
	if err := cut(ctx, c); err != nil {
		return err
	}
	return follow(ctx, c, id, placed.JSON201.Position)
}

// setUp defines the line, and gives it two boards.
func setUp(ctx context.Context, c *api.ClientWithResponses) error {
	if _, err := c.PutLineWithResponse(ctx, line, nil, api.Line{Rules: &api.Rules{Kerf: new(3.2)}}); err != nil {
		return err
	}
	boards := api.Stock{Id: "board", Width: new(2800.0), Height: new(2070.0), Quantity: new(2)}
	_, err := c.ReceiveStockWithResponse(ctx, line, nil, api.Delivery{Stock: []api.Stock{boards}})
	return err
}

// cut has the line planned, and then does what a terminal does until there is no work left.
func cut(ctx context.Context, c *api.ClientWithResponses) error {
	if _, err := c.RequestRunWithResponse(ctx, line, &api.RequestRunParams{Wait: new(true)}, api.RunRequest{}); err != nil {
		return err
	}
	for {
		next, err := c.GetNextWithResponse(ctx, line, nil)
		if err != nil || next.StatusCode() == http.StatusNoContent {
			return err
		}
		layout := next.JSON200.Layout
		if *layout.State == api.LayoutStatePlanned {
			_, err = c.StartUnitWithResponse(ctx, line, layout.Stock, nil, api.Start{Version: &next.JSON200.Version})
		}
		if r, ok := errors.AsType[refusal](err); ok && r.Status == http.StatusConflict { // the layout has changed, or awaits repair
			time.Sleep(pause)
			continue
		} else if err != nil {
			return err
		}
		if _, err := c.FinishUnitWithResponse(ctx, line, layout.Stock, nil, api.Finish{}); err != nil {
			return err
		}
	}
}

// follow reads the log after a position, until an order is complete.
func follow(ctx context.Context, c *api.ClientWithResponses, id string, after int64) error {
	query := api.ListEventsParams{Line: new(line), Type: new("UnitFinished,OrderCompleted"), After: &after}
	for ; ; time.Sleep(pause) {
		page, err := c.ListEventsWithResponse(ctx, &query)
		if err != nil {
			return err
		}
		for _, event := range page.JSON200.Events {
			switch query.After = &event.Position; event.Type {
			case "UnitFinished":
				finished, err := event.Data.AsUnitFinished()
				if err != nil {
					return err
				}
				fmt.Println(finished.Stock, "is cut")
			case "OrderCompleted":
				completed, err := event.Data.AsOrderCompleted()
				if err != nil {
					return err
				}
				fmt.Println("order", completed.Order, "is complete")
				if completed.Order == id {
					return nil
				}
			}
		}
	}
}

// caller sends each request with the token, and turns a refusal into an error.
type caller struct{ token string }

type refusal api.Problem

func (r refusal) Error() string { return fmt.Sprint(r.Status, " ", r.Detail) }

func (c caller) Do(req *http.Request) (*http.Response, error) {
	if c.token != "" {
		req.Header.Set("Authorization", "Bearer "+c.token)
	}
	resp, err := http.DefaultClient.Do(req)
	if err != nil || resp.StatusCode < http.StatusBadRequest {
		return resp, err
	}
	defer resp.Body.Close()
	var r refusal
	if json.NewDecoder(resp.Body).Decode(&r) != nil { // a proxy may answer in its own form
		return nil, errors.New(resp.Status)
	}
	return nil, r
}
