package http

import (
	_ "embed"
	"encoding/json"
	"net/http"
	"sync"

	"github.com/labstack/echo/v4"
	"go.yaml.in/yaml/v3"
)

// The description is kept as YAML, which people can read and review.
//
//go:embed openapi.yaml
var openAPISource []byte

var openAPI = sync.OnceValues(func() ([]byte, error) {
	var document map[string]any
	if err := yaml.Unmarshal(openAPISource, &document); err != nil {
		return nil, err
	}
	return json.Marshal(document)
})

func serveOpenAPI(c echo.Context) error {
	data, err := openAPI()
	if err != nil {
		return err
	}
	return c.JSONBlob(http.StatusOK, data)
}
