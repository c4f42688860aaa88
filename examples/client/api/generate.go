// Package api is generated from the description that the server at CUTPLAN_URL gives.
package api

//go:generate go tool oapi-codegen -generate types,client -package api -o api.gen.go $CUTPLAN_URL/openapi.json
