// Package api is generated from the description that the server at CUTPLAN_URL gives.
package api

//go:generate go run github.com/oapi-codegen/oapi-codegen/v2/cmd/oapi-codegen -generate types,client -package api -o api.gen.go $CUTPLAN_URL/openapi.json
